"""What can be wrong with the steps of a heuristic for one DC."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...core.arrays import Array, chunks
from ...core.errors import InputError
from ...core.geometry.hull import Hull
from ...core.geometry.space import Space
from ...core.model.instance import Instance
from ...core.model.lots import are_powers_of_two
from ...core.model.steps import Event, Step
from ...core.text import place
from ..running.claims import SAME_COST, WRONG_COST, difference, is_right, optimiser_difference
from ..running.cycles import CycleWatch
from .answers import GaveUp, NeverAsked, Optimised
from .probes import Probe
from .stalls import Stall

MISPLACED = 0.01
"""An answer outside the hull is flagged if its Weber point would save this share of the cost."""


class Flag(NamedTuple):
    """A fault of the step at this index."""

    step: int
    kind: str
    message: str


def best_so_far(true_costs: Array) -> Array:
    """The least cost of a feasible step up to each step; NaN before the first."""
    return np.fmin.accumulate(true_costs)


class OneDcChecks:
    """The checks for one DC.

    `relaxed` allows intervals that are not powers of two. `is_random` allows what annealing
    does on purpose: a move outside the hull, and a return to a state that it had left.
    """

    def __init__(self, instance: Instance, relaxed: bool, is_random: bool = False) -> None:
        self.instance = instance
        self.relaxed = relaxed
        self.is_random = is_random

    def faults(self, step: Step) -> dict[str, str]:
        """The ways in which a step is no true solution, each with a sentence."""
        try:
            true_cost = self.instance.cost(step.location, step.intervals)
        except InputError as error:
            return {"invalid": str(error)}
        found = {}
        if not is_right(step.cost, true_cost):
            found[WRONG_COST] = _on_a_wrong_cost(step, true_cost)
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
        """Each step's cost without any rounding; NaN for a step that has `faults`."""
        costs = np.empty(len(steps))
        for part in chunks(len(steps), self.instance.n + 1):
            try:
                costs[part] = self._true_costs(steps[part])
            except InputError:  # One invalid step spoils a batch, so take them one by one.
                costs[part] = [self._true_cost(step) for step in steps[part]]
        return costs

    def _true_cost(self, step: Step) -> float:
        try:
            return self._true_costs([step]).item()
        except InputError:
            return np.nan

    def _true_costs(self, steps: Sequence[Step]) -> Array:
        costs = np.array([step.cost for step in steps])
        intervals = np.array([step.intervals for step in steps])
        # A probe's cost is our own, so it is right.
        claims = [index for index, step in enumerate(steps) if not isinstance(step, Probe)]
        if claims:
            true = self.instance.cost([steps[k].location for k in claims], intervals[claims])
            is_exact = abs(costs[claims] - true) <= SAME_COST * true
            for k in np.flatnonzero(~is_exact):
                index = claims[k]
                costs[index] = true[k] if is_right(costs[index], true[k]) else np.nan
        if not self.relaxed:
            costs[~are_powers_of_two(intervals, self.instance.base_period).all(axis=1)] = np.nan
        return costs

    def flags(self, steps: Sequence[Step], true_costs: Array) -> list[Flag]:
        """Every fault of a run, in the order of its steps."""
        is_best = (true_costs <= best_so_far(true_costs)).tolist()
        new = _new_claims(steps)
        flags = [
            Flag(index, kind, message)
            for index in np.array(new, dtype=int)[np.isnan(true_costs[new])].tolist()
            for kind, message in self.faults(steps[index]).items()
        ]
        invalid = {flag.step for flag in flags if flag.kind == "invalid"}
        # Holding on to the best so far is no fault, wherever it was found.
        moves = [index for index in new if not is_best[index] and index not in invalid]
        flags += self._outside_the_hull(steps, [] if self.is_random else moves)
        flags += _repeated_states(steps, is_best, self._futile_returns(steps))
        return sorted(flags, key=lambda flag: flag.step)

    def causes(self, steps: Sequence[Step]) -> list[int]:
        """The steps that flags refer back to."""
        return list(self._futile_returns(steps).values())

    def _futile_returns(self, steps: Sequence[Step]) -> dict[int, int]:
        """The returns that are faults. In a random search, they must be stalls or a cycle."""
        returns = _returns(steps)
        if not (returns and self.is_random) or _ends_in_a_cycle(steps):
            return returns
        return {k: first for k, first in returns.items() if isinstance(steps[k], Stall)}

    def _outside_the_hull(self, steps: Sequence[Step], moves: list[int]) -> list[Flag]:
        """Looking outside is allowed. The answer has a rule of its own."""
        last = len(steps) - 1
        suspects = [k for k in moves if k != last and steps[k].event is not Event.LOOK]
        if steps and not isinstance(steps[last], Probe) and self._is_misplaced(steps[last]):
            suspects.append(last)
        if not suspects:
            return []
        space = self.instance.space
        inside = is_inside(space, np.array([steps[k].location for k in suspects]))
        flags = []
        for index in np.array(suspects)[~inside].tolist():
            where = place(steps[index].location, space.geographic)
            message = f"{where} is outside the sites' convex hull."
            flags.append(Flag(index, "outside the hull", message))
        return flags

    def _is_misplaced(self, answer: Step) -> bool:
        """A numerical method may end just outside the hull. With ties, an optimum may be there."""
        instance = self.instance
        try:
            here = instance.cost(answer.location, answer.intervals)
        except InputError:
            return False
        if instance.space.hull.contains(answer.location):
            return False
        there = instance.cost(instance.best_location(answer.intervals), answer.intervals)
        return bool(here - there > MISPLACED * here)


def is_inside(space: Space, points: Array) -> Array:
    """Whether each point is in the sites' convex hull.

    On the globe, a mean of latitudes and longitudes can lie just outside it, since the hull's edges
    are great circles. Many heuristics take such means, so that is no fault.
    """
    inside = space.hull.contains(points)
    if space.geographic:
        inside = inside | Hull(space.sites).contains(points)
    return inside


def _on_a_wrong_cost(step: Step, true_cost: float) -> str:
    if isinstance(step, NeverAsked):
        return (
            f"The optimiser gives x = {place(step.location, False)}, but piimr did not see that "
            "location among the latest evaluations. If you scaled the variables, return the "
            "location itself and not the optimiser's result."
        )
    if isinstance(step, Optimised):
        return optimiser_difference(step.cost, true_cost, has_failed=isinstance(step, GaveUp))
    return difference(step.cost, true_cost)


def _new_claims(steps: Sequence[Step]) -> list[int]:
    """The steps that the heuristic gave itself, without those that repeat the one before."""
    indices = []
    previous = None
    for index, step in enumerate(steps):
        if isinstance(step, Probe):
            continue
        state = step.location.tobytes(), step.intervals.tobytes(), step.cost
        if state != previous:
            indices.append(index)
        previous = state
    return indices


def _ends_in_a_cycle(steps: Sequence[Step]) -> bool:
    watch = CycleWatch()
    for step in steps:
        if step.event is Event.MOVE:
            watch.see((step.location.tobytes(), step.intervals.tobytes()))
    return watch.cycle is not None


def _repeated_states(
    steps: Sequence[Step], is_best: list[bool], returns: dict[int, int]
) -> list[Flag]:
    flags = []
    for index, first in returns.items():
        ends_with_the_best = index == len(steps) - 1 and is_best[index]
        if isinstance(steps[index], Stall) or not ends_with_the_best:
            flags.append(Flag(index, "repeated state", f"X and T are as in step {first}."))
    return flags


def _returns(steps: Sequence[Step]) -> dict[int, int]:
    """Each MOVE that stalls or goes back to a state, and its first visit. A RESTART forgets."""
    seen: dict[tuple[bytes, bytes], int] = {}
    found = {}
    previous = None
    for index, step in enumerate(steps):
        if step.event is Event.RESTART:
            seen.clear()
        if isinstance(step, Probe):
            continue
        state = step.location.tobytes(), step.intervals.tobytes()
        first = seen.setdefault(state, index)
        is_futile = state != previous or isinstance(step, Stall)
        if first != index and is_futile and step.event is Event.MOVE:
            found[index] = first
        if step.event is not Event.LOOK:
            previous = state
    return found
