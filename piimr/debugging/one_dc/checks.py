"""What can be wrong with the steps of a heuristic for one DC."""

import math
from collections.abc import Sequence

import numpy as np

from ...core.arrays import Array, chunks
from ...core.errors import InputError
from ...core.geometry.hull import Hull
from ...core.geometry.space import Space
from ...core.model.instance import Instance
from ...core.model.lots import are_powers_of_two
from ...core.model.steps import Step
from ...core.text import place
from ..running.claims import SAME_COST, WRONG_COST, difference, is_right, optimiser_difference
from ..running.flags import MISPLACED, Flag
from .answers import Optimised
from .probes import Probe

FORBIDDEN = "forbidden"
"""The kind of flag for an answer that the user's own costs make infinite."""


class OneDcChecks:
    """The `Checks` for one DC. `relaxed` allows intervals that are not powers of two."""

    def __init__(self, instance: Instance, relaxed: bool) -> None:
        self.instance = instance
        self.relaxed = relaxed

    def faults(self, step: Step) -> dict[str, str]:
        try:
            true_cost = self.instance.cost(step.location, step.intervals)
        except InputError as error:
            return {"invalid": str(error)}
        found = {}
        if not is_right(step.cost, true_cost):
            describe = optimiser_difference if isinstance(step, Optimised) else difference
            found[WRONG_COST] = describe(step.cost, true_cost)
        if true_cost == math.inf:
            where = place(step.location, self.instance.space.geographic)
            found[FORBIDDEN] = f"Your own costs are infinite at {where}, with these intervals."
        if not self.relaxed:
            is_allowed = are_powers_of_two(step.intervals, self.instance.base_period)
            if not is_allowed.all():
                site = int(is_allowed.argmin())
                found["not a power of two"] = (
                    f"T{site} is {step.intervals[site]:.10g}, not the base period "
                    f"({self.instance.base_period:.10g}) times a power of two. If other intervals "
                    "are meant, set relaxed = True on the function."
                )
        return found

    def true_costs(self, steps: Sequence[Step]) -> Array:
        costs = np.full(len(steps), np.nan)
        for part in chunks(len(steps), self.instance.n + 1):
            try:
                costs[part] = self._true_costs(steps[part])
            except InputError:  # One invalid step spoils a batch, so take them one by one.
                if len(steps) > 1:
                    costs[part] = [self.true_costs([step]).item() for step in steps[part]]
        return costs

    def _true_costs(self, steps: Sequence[Step]) -> Array:
        costs = np.array([step.cost for step in steps])
        intervals = np.array([step.intervals for step in steps])
        # A probe's cost is our own, so it is right.
        claims = [index for index, step in enumerate(steps) if not isinstance(step, Probe)]
        if claims:
            true = self.instance.cost([steps[k].location for k in claims], intervals[claims])
            for k in np.flatnonzero(~np.isclose(costs[claims], true, rtol=SAME_COST, atol=0)):
                index = claims[k]
                costs[index] = true[k] if is_right(costs[index], true[k]) else np.nan
        if not self.relaxed:
            costs[~are_powers_of_two(intervals, self.instance.base_period).all(axis=1)] = np.nan
        costs[np.isinf(costs)] = np.nan
        return costs

    def flags(self, steps: Sequence[Step], true_costs: Array) -> list[Flag]:
        flags = []
        previous = None
        for index in np.flatnonzero(np.isnan(true_costs)).tolist():
            step = steps[index]
            state = step.location.tobytes(), step.intervals.tobytes(), step.cost
            # Staying at a faulty solution is no new fault.
            if not isinstance(step, Probe) and previous != (index - 1, state):
                faults = self.faults(step)
                faults.pop(FORBIDDEN, None)  # A search may cross forbidden ground.
                flags += [Flag(index, *fault) for fault in faults.items()]
            previous = index, state
        return flags

    def doubts(self, answer: Step) -> dict[str, str]:
        instance = self.instance
        faults = self.faults(answer)
        if FORBIDDEN in faults:
            return {FORBIDDEN: faults[FORBIDDEN]}
        # The user's own costs can push the optimum out of the hull.
        if "invalid" in faults or instance.has_own_costs:
            return {}
        if is_inside(instance.space, answer.location):
            return {}
        # A numerical method may end just outside the hull. With ties, an optimum may be there.
        here = instance.cost(answer.location, answer.intervals)
        there = instance.cost(instance.best_location(answer.intervals), answer.intervals)
        if here - there <= MISPLACED * here:
            return {}
        where = place(answer.location, instance.space.geographic)
        return {"outside the hull": f"{where} is outside the sites' convex hull."}


def is_inside(space: Space, point: Array) -> bool:
    """Whether the point is in the sites' convex hull.

    On the globe, a mean of latitudes and longitudes can lie just outside it, since the hull's edges
    are great circles. Many heuristics take such means, so that is no fault.
    """
    if space.hull.contains(point):
        return True
    return space.geographic and bool(Hull(space.sites).contains(point))
