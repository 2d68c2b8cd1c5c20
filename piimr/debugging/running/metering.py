"""An instance that counts evaluations, and reports what it is asked to evaluate.

The rule, for every algorithm alike: one evaluation is one solution whose cost is worked out. Every
evaluation ends in `LotSizing.cost` or `LotSizing.changes`, so that is where it is counted.
"""

import functools
import os
import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

from numpy.typing import ArrayLike

from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.lots import LotSizing
from ..reading.sources import PACKAGE

NETWORK = os.path.join(PACKAGE, "network", "")
Listener = Callable[[FrameType, ArrayLike, ArrayLike | None, Any], None]
"""Takes the caller's frame, locations, their intervals if known, and their costs if worked out."""


class CountingLots(LotSizing):
    """Lot sizing that counts the solutions that it evaluates."""

    def __init__(self, lots: LotSizing) -> None:
        vars(self).update(vars(lots), evaluations=0, latest=None)

    evaluations: int
    latest: Array | None
    """The intervals that were evaluated last."""

    def cost(self, setup: Array, intervals: Array) -> Array:
        costs = super().cost(setup, intervals)
        self.evaluations += costs.size
        self.latest = intervals
        return costs

    def changes(self, setup: Array, intervals: Array, others: Array) -> Array:
        changes = super().changes(setup, intervals, others)
        self.evaluations += changes.size
        return changes


class Metered(Instance):
    """The same problem, which tells its `listener` of each call that is not the core's own."""

    lots: CountingLots
    listener: Listener | None
    has_given_data: bool
    """Whether the heuristic has taken what it needs to work out costs where we cannot see."""
    has_made_a_network: bool
    """Whether the heuristic has handed it to the code for several DCs, which counts nothing."""
    has_given_locations: bool
    """Whether the heuristic has read where the sites are."""

    def listen(self, listener: Listener | None) -> None:
        """Tell this listener from here on, or nobody."""
        vars(self)["listener"] = listener

    @property
    def holding_cost(self) -> Array:  # type: ignore[override]
        if not sys._getframe(1).f_code.co_filename.startswith(PACKAGE):
            vars(self)["has_given_data"] = True
        return vars(self)["holding_cost"]

    @property
    def locations(self) -> Array:  # type: ignore[override]
        caller = sys._getframe(1).f_code.co_filename
        if not caller.startswith(PACKAGE):
            vars(self)["has_given_locations"] = True
        elif caller.startswith(NETWORK):
            vars(self)["has_made_a_network"] = True
        return vars(self)["locations"]

    @functools.cached_property
    def n(self) -> int:
        """The number of retailers. It is kept, because every evaluation asks for it."""
        return len(self.locations) - 1

    def replace(self, **changes: Any) -> Instance:
        vars(self)["has_given_data"] = True
        return super().replace(**changes)

    def __reduce__(self) -> tuple[Any, ...]:
        vars(self)["has_given_data"] = True
        return super().__reduce__()

    def cost(self, location: ArrayLike, intervals: ArrayLike | None = None) -> Any:
        costs = super().cost(location, intervals)
        if intervals is None:
            latest = self.lots.latest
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


def metered(instance: Instance) -> Metered:
    """A copy of the instance with a count of its own, which shares the arrays and the geometry."""
    kind: type = type(instance)
    copy = object.__new__(_metered_class(kind))
    vars(copy).update(vars(instance))
    vars(copy).update(space=instance.space, lots=CountingLots(instance.lots), listener=None)
    vars(copy).update(has_given_data=False, has_made_a_network=False, has_given_locations=False)
    return copy


@functools.cache
def _metered_class(kind: type[Instance]) -> type[Metered]:
    """A user's own kind of instance keeps its methods."""
    if issubclass(kind, Metered):
        return kind
    return Metered if kind is Instance else type(kind.__name__, (Metered, kind), {})
