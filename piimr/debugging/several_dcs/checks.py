"""What can be wrong with the steps of a heuristic for several DCs."""

from collections.abc import Sequence
from itertools import islice

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.text import place
from ...network.heuristics import cooper
from ...network.problem import Problem
from ...network.steps import NetworkStep
from ..one_dc.checks import is_inside
from ..running.flags import MISPLACED, Flag
from .plans import PlanStep


class PlanChecks:
    """The `Checks` for several DCs."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def faults(self, step: NetworkStep) -> dict[str, str]:
        """The ways in which a step is no true plan. They were found when it was evaluated."""
        return dict(step.faults) if isinstance(step, PlanStep) else {}

    def true_costs(self, steps: Sequence[NetworkStep]) -> Array:
        return np.array([np.nan if self.faults(step) else step.cost for step in steps])

    def flags(self, steps: Sequence[NetworkStep], true_costs: Array) -> list[Flag]:
        flags = []
        previous = None
        for index, step in enumerate(steps):
            if not isinstance(step, PlanStep) or step.is_probe:
                continue
            state = step.given.tobytes(), step.faults
            if state != previous:  # Staying at a faulty plan is no new fault.
                flags += [Flag(index, kind, message) for kind, message in step.faults.items()]
            previous = state
        return flags

    def doubts(self, answer: NetworkStep) -> dict[str, str]:
        """Whether the answer builds a DC outside the hull, and could clearly do better."""
        problem = self.problem
        if not problem.builds_anywhere or not isinstance(answer, PlanStep) or answer.faults:
            return {}
        sites = np.vstack([problem.retailers.sites, problem.sources.sites])
        space = problem.instance.space.around(sites)
        built = answer.working.locations[problem.is_new(answer.working.sites)]
        outside = [point for point in built if not is_inside(space, point)]
        if not outside or self._saving_at_weber_points(answer) <= MISPLACED:
            return {}
        where = place(outside[0], space.geographic)
        return {"outside the hull": f"The DC at {where} is outside the sites' convex hull."}

    def _saving_at_weber_points(self, answer: PlanStep) -> float:
        """The share of the cost that is saved by fitting each DC to its retailers once."""
        try:
            _, fitted = islice(cooper(self.problem, answer.locations), 2)
        except InputError:
            return 0.0
        return 1 - fitted.cost / answer.cost
