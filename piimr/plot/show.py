"""What the explorer's picture is drawn from."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..debugging.recording import Run
from ..model.instance import Instance
from ..model.solution import Solution
from ..model.steps import Event, Geometry
from . import style


@dataclass(frozen=True, eq=False)
class Show:
    """One recorded run, or several in a race, with the optimum to measure them by."""

    runs: dict[str, Run]
    best: Solution
    policy: str = "power-of-two"
    race: bool = False

    @property
    def instance(self) -> Instance:
        return self.best.instance

    @property
    def run(self) -> Run:
        return next(iter(self.runs.values()))

    @property
    def length(self) -> int:
        return max(1, *(len(run.steps) for run in self.runs.values()))

    @cached_property
    def powers(self) -> tuple[int, ...]:
        """The exponents that retailers' intervals take in the run."""
        vectors = {id(step.intervals): step.intervals[1:] for step in self.run.steps[:20_000]}
        if self.race or not vectors:
            return ()
        return tuple(
            np.unique(style.exponents(self.instance, np.array([*vectors.values()]))).tolist()
        )

    def geometry(self, index: int) -> Geometry | None:
        """The step's geometry. The last step keeps the one before it in view."""
        steps = [] if self.race else self.run.steps[max(index - 1, 0) : index + 1]
        if steps and steps[-1].event is Event.DONE:
            return steps[-1].geometry or steps[0].geometry
        return steps[-1].geometry if steps else None
