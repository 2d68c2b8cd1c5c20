"""An instance that counts evaluations, and reports what it is asked to evaluate.

Every cost, of ours or of a user's heuristic, comes from `Instance.evaluate` or
`Instance.evaluate_neighbours`. So that is where it is counted. The bounds of `solve` count too,
though they belong to no solution.
"""

import functools
import sys
from collections.abc import Callable
from types import FrameType
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.lots import LotSizing, are_powers_of_two
from ...core.model.steps import Step
from ..reading.sources import PACKAGE
from ..running.effort import Effort
from .probes import rows

Listener = Callable[[FrameType, ArrayLike, ArrayLike | None, Any], None]
"""Takes the caller's frame, locations, their intervals if known, and their costs if worked out."""


class _CountingLots(LotSizing):
    """Lot sizing that counts the costs which are asked of it directly, as bounds are."""

    def __init__(self, lots: LotSizing, effort: Effort) -> None:
        vars(self).update(vars(lots))
        self.effort = effort

    def cost(self, setup: Array, intervals: Array) -> Array:
        costs = super().cost(setup, intervals)
        self.effort.spend(costs.size)
        return costs


class Metered(Instance):
    """The same problem, which tells its `listener` of each call that is not the core's own."""

    plain: Instance
    effort: Effort
    relaxed: bool
    """Whether a solution counts as the best so far even if it has other than powers of two."""
    listener: Listener | None
    latest: Array | None
    """The intervals that were evaluated last."""

    def __new__(cls, *args: Any, **fields: Any) -> Any:
        """`dataclasses.replace` calls the class. It gets another problem, which is not counted."""
        return Instance(*args, **fields)

    def listen(self, listener: Listener | None) -> None:
        """Tell this listener from here on, or nobody."""
        vars(self)["listener"] = listener

    def count_in(self, effort: Effort) -> None:
        """Add the evaluations to this effort from here on."""
        vars(self).update(effort=effort, lots=_CountingLots(self.plain.lots, effort))

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: Any) -> Self:
        """An instance never changes, so a copy can be the instance itself, and is then counted."""
        return self

    # Counting

    def evaluate(self, points: Array, intervals: Array, setup: Array) -> Array:
        costs = self.plain.evaluate(points, intervals, setup)
        vars(self)["latest"] = intervals
        if costs.ndim or costs < self.effort.least:
            vectors = rows(intervals, costs.shape, self.n + 1)
            k = self._best_of(costs.ravel(), vectors)
            if k is not None:
                self.effort.best = Step(rows(points, costs.shape, 2)[k], vectors[k], costs.item(k))
        self.effort.spend(costs.size)
        return costs

    def evaluate_neighbours(
        self, location: Array, intervals: Array, sites: Array, factors: Array
    ) -> tuple[Array, Array]:
        locations, changes = self.plain.evaluate_neighbours(location, intervals, sites, factors)
        costs = self.plain.cost(location, intervals) + changes
        k = self._best_of(costs, intervals)
        if k is not None:
            changed = np.array(intervals)
            changed[sites[k]] *= factors[k]
            self.effort.best = Step(locations[k], changed, costs[k])
        self.effort.spend(2 * len(intervals))  # Each interval is tried halved and doubled.
        return locations, changes

    def _best_of(self, costs: Array, vectors: Array) -> int | None:
        """Note a batch's improvements, as if each were asked for alone, and give the last one."""
        if not costs.min(initial=np.inf) < self.effort.least:
            return None
        if not self.relaxed:
            is_allowed = are_powers_of_two(vectors, self.base_period).all(axis=-1)
            costs = np.where(is_allowed, costs, np.inf)
        best = None
        for k in np.flatnonzero(costs == np.fmin.accumulate(costs)).tolist():
            if self.effort.improves(self.effort.evaluations + k + 1, costs[k]):
                best = k
        return best

    # Listening

    def cost(self, location: ArrayLike, intervals: ArrayLike | None = None) -> Any:
        costs = super().cost(location, intervals)
        if intervals is None:
            latest = self.latest
            # A large batch is evaluated in parts, and then these are only the last part's.
            if latest is not None and latest.shape[:-1] == getattr(costs, "shape", ()):
                intervals = latest
        self._tell(location, intervals, costs)
        return costs

    def best_intervals(self, location: ArrayLike, policy: str = "power-of-two") -> Array:
        intervals = super().best_intervals(location, policy)
        self._tell(location, intervals, None)
        return intervals

    def best_location(self, intervals: ArrayLike) -> Array:
        location = super().best_location(intervals)
        self._tell(location, intervals, None)
        return location

    def _tell(self, location: ArrayLike, intervals: ArrayLike | None, costs: Any) -> None:
        if self.listener:
            caller = sys._getframe(2)
            if not caller.f_code.co_filename.startswith(PACKAGE):
                self.listener(caller, location, intervals, costs)


def metered(instance: Instance, effort: Effort, relaxed: bool) -> Metered:
    """A copy of the instance that counts in `effort`. It shares the arrays and the geometry."""
    instance = getattr(instance, "plain", instance)
    kind: type = type(instance)
    copy = object.__new__(_metered_class(kind))
    vars(copy).update(vars(instance), space=instance.space)
    vars(copy).update(plain=instance, relaxed=relaxed, listener=None, latest=None)
    copy.count_in(effort)
    return copy


@functools.cache
def _metered_class(kind: type[Instance]) -> type[Metered]:
    """A user's own kind of instance keeps its methods."""
    return Metered if kind is Instance else type(kind.__name__, (Metered, kind), {})
