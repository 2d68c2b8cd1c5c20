"""Three ways to decide the location and the intervals one after the other. They are piimr's own."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from piimr.core import (
    Action,
    Event,
    Instance,
    Line,
    algorithm,
    optimise_intervals,
    optimise_location,
)

GRAVITY = Line(
    "X ← centre of gravity of the flows;  T ← best intervals at X",
    Event.DONE,
    lambda f: "The centre of gravity, with its best intervals.",
)
LOCATION = Line(
    "X ← Weber point with weights rᵢ;  T ← best intervals at X",
    Event.DONE,
    lambda f: "The Weber point for one trip each, with its best intervals.",
)
INTERVALS = Line(
    "T ← best intervals if distance were free;  X ← Weber point for T",
    Event.DONE,
    lambda f: "Intervals that ignore distance, at their Weber point.",
)


@algorithm("Centre of gravity", [GRAVITY])
def gravity_first(instance: Instance) -> Iterator[Action]:
    """The centre of gravity weighted by flow (all of it at the supplier), then its intervals."""
    inbound = instance.demand.sum() if instance.has_supplier else 0.0
    flows = np.append(inbound, instance.demand)
    yield GRAVITY(optimise_intervals(instance, instance.space.centre_of_gravity(flows)))


@algorithm("Location first", [LOCATION])
def location_first(instance: Instance) -> Iterator[Action]:
    """The Weber point weighted by distance cost alone, then its intervals."""
    location = instance.best_location(np.ones(instance.n + 1))
    yield LOCATION(optimise_intervals(instance, location))


@algorithm("Intervals first", [INTERVALS])
def intervals_first(instance: Instance) -> Iterator[Action]:
    """The intervals that ignore distance, then their Weber point."""
    intervals = instance.lots.power_of_two(instance.fixed_cost)
    yield INTERVALS(optimise_location(instance, intervals))
