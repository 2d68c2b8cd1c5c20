"""What every algorithm is made of: a start, and optimising one half of a solution for the other."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, frozen
from ..errors import InputError, whole
from ..geometry.metrics import checked_points
from ..geometry.weber import weber_points
from ..model.instance import Instance
from ..model.lots import Rule
from ..text import place
from ..wording import named

TOLERANCE = 1e-12
"""A move must save this share of the cost to count, so rounding cannot make a search cycle."""


class State(NamedTuple):
    """X, T and Z(X, T), in the order that Step takes them."""

    location: Array
    intervals: Array
    cost: float

    def equals(self, other: "State") -> bool:
        """Whether X and T are the same."""
        same_location = np.array_equal(self.location, other.location)
        return same_location and np.array_equal(self.intervals, other.intervals)


def cheaper(cost: Any, than: Any) -> Any:
    """Whether `cost` is lower by more than rounding could explain. It also compares arrays."""
    return cost < than * (1 - TOLERANCE)


def optimise_intervals(instance: Instance, location: ArrayLike, rule: Rule | None = None) -> State:
    """The location with its best intervals: powers of two, unless `rule` says otherwise."""
    location = frozen(location)
    setup = instance.setup_for(instance.space.distances(location))
    if instance.own:
        if rule is not None:
            instance.refuse_own_costs("A rule for the intervals", "it sees only the setup costs")
        intervals = instance.own.best_intervals(location)
    else:
        intervals = (rule or instance.lots.power_of_two)(setup)
    cost = instance.evaluate(location, intervals, setup)
    return State(location, frozen(intervals), float(cost))


def optimise_location(instance: Instance, intervals: ArrayLike, near: Array | None = None) -> State:
    """The intervals with their best location, which is searched for from `near`."""
    intervals = frozen(intervals)
    if instance.own:
        location = instance.own.best_location(intervals, near)
    else:
        location = weber_points(instance.space, instance.weber_weights(intervals), near)
    setup = instance.setup_for(instance.space.distances(location))
    cost = instance.evaluate(location, intervals, setup)
    return State(frozen(location), intervals, float(cost))


def random_generator(seed: int) -> np.random.Generator:
    """A generator of random numbers, once the seed is checked."""
    return np.random.default_rng(whole("seed", seed, 0))


def pick_start(instance: Instance, start: ArrayLike | None, rng: np.random.Generator) -> Array:
    """`start`, or a random point of the hull."""
    if start is None:
        return frozen(instance.random_location(rng))
    point = checked_points("start", start, instance.space.geographic)
    if point.ndim != 1:
        problem = f"{named('start')} has shape {point.shape}"
        raise InputError(problem, "give one point, such as (50, 50)", argument="start")
    if instance.own and np.isinf(instance.own.least(point)):
        where = place(point, instance.space.geographic)
        problem = f"{named('start')} is {where}, which your own costs forbid"
        raise InputError(problem, "start on allowed ground", argument="start")
    return frozen(point)
