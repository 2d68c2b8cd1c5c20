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
from ..one_dc.checks import MISPLACED, Flag, is_inside
from ..running.cycles import Cycle
from .plans import PlanStep


class PlanChecks:
    """The checks for several DCs. They answer the same questions as `OneDcChecks`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def faults(self, step: NetworkStep) -> dict[str, str]:
        """The ways in which a step is no true plan. They were found when it was evaluated."""
        return dict(step.faults) if isinstance(step, PlanStep) else {}

    def true_costs(self, steps: Sequence[NetworkStep]) -> Array:
        """Each step's cost; NaN for a step that has `faults`."""
        return np.array([np.nan if self.faults(step) else step.cost for step in steps])

    def flags(self, steps: Sequence[NetworkStep], true_costs: Array) -> list[Flag]:
        """Every fault of a run, in the order of its steps."""
        flags = []
        previous = None
        for index, step in enumerate(steps):
            if not isinstance(step, PlanStep) or step.is_probe:
                continue
            state = step.given.tobytes(), step.faults
            if state != previous:  # Staying at a faulty plan is no new fault.
                flags += [Flag(index, kind, message) for kind, message in step.faults.items()]
            previous = state
            if index == len(steps) - 1 and not step.faults:
                flags += self._outside_the_hull(index, step)
        return flags

    def causes(self, steps: Sequence[NetworkStep]) -> list[int]:
        """The steps that flags refer back to. For several DCs there are none."""
        return []

    def _outside_the_hull(self, index: int, answer: PlanStep) -> list[Flag]:
        """A flag if the answer builds a DC outside the hull, and could clearly do better."""
        problem = self.problem
        if not problem.builds_anywhere:
            return []
        sites = np.vstack([problem.retailers.sites, problem.sources.sites])
        space = problem.instance.space.around(sites)
        built = answer.working.locations[problem.is_new(answer.working.sites)]
        outside = [point for point in built if not is_inside(space, point)]
        if not outside or self._saving_at_weber_points(answer) <= MISPLACED:
            return []
        where = place(outside[0], space.geographic)
        message = f"The DC at {where} is outside the sites' convex hull."
        return [Flag(index, "outside the hull", message)]

    def _saving_at_weber_points(self, answer: PlanStep) -> float:
        """The share of the cost that is saved by fitting each DC to its retailers once."""
        try:
            _, fitted = islice(cooper(self.problem, answer.locations), 2)
        except InputError:
            return 0.0
        return 1 - fitted.cost / answer.cost


def cycle_flags(cycle: Cycle | None) -> list[Flag]:
    """A yielded plan cannot say that it is only a trial. So only a cycle is a repeated state."""
    if cycle is None:
        return []
    message = (
        f"The plan is as in step {cycle.closes_at - cycle.period:,}. From here to its end, the run "
        f"goes around the same {cycle.period:,} plans."
    )
    return [Flag(cycle.closes_at, "repeated state", message)]
