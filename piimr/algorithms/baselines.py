"""Three ways to decide the location and the intervals one after the other. They are piimr's own."""

from collections.abc import Iterator

import numpy as np

from ..geometry.weber import weber_points
from ..model.instance import Instance
from ..model.steps import Event, Step
from .algorithm import algorithm
from .moves import optimise_intervals, optimise_location


@algorithm("Centre of gravity", "X ← centre of gravity of the flows;  T ← best intervals at X")
def gravity_first(instance: Instance) -> Iterator[Step]:
    """The centre of gravity weighted by flow (all of it at the supplier), then its intervals."""
    flows = np.append(instance.demand.sum() * instance.has_supplier, instance.demand)
    state = optimise_intervals(instance, instance.space.centre_of_gravity(flows))
    yield Step(*state, "The centre of gravity, with its best intervals.", Event.DONE, 1)


@algorithm("Location first", "X ← Weber point with weights rᵢ;  T ← best intervals at X")
def location_first(instance: Instance) -> Iterator[Step]:
    """The Weber point weighted by distance cost alone, then its intervals."""
    state = optimise_intervals(instance, weber_points(instance.space, instance.distance_cost))
    yield Step(*state, "The Weber point for one trip each, with its best intervals.", Event.DONE, 1)


@algorithm("Intervals first", "T ← best intervals if distance were free;  X ← Weber point for T")
def intervals_first(instance: Instance) -> Iterator[Step]:
    """The intervals that ignore distance, then their Weber point."""
    state = optimise_location(instance, instance.lots.power_of_two(instance.fixed_cost))
    yield Step(*state, "Intervals that ignore distance, at their Weber point.", Event.DONE, 1)
