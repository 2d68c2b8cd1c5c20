"""The two half-steps that every algorithm is made of, and sentences about them."""

from typing import NamedTuple

from ..arrays import Array, frozen
from ..geometry.weber import weber_points
from ..model.instance import Instance
from ..model.lots import Rule
from ..text import money, place, plural


class State(NamedTuple):
    """A solution, with its fields in the order that Step takes them."""

    location: Array
    intervals: Array
    cost: float


def optimise_intervals(instance: Instance, location: Array, rule: Rule | None = None) -> State:
    """The location with its best intervals: powers of two, unless `rule` says otherwise."""
    setup = instance.setup_for(instance.space.distances(location))
    intervals = (rule or instance.lots.power_of_two)(setup)
    return State(frozen(location), frozen(intervals), float(instance.lots.cost(setup, intervals)))


def optimise_location(instance: Instance, intervals: Array, start: Array | None = None) -> State:
    """The intervals with their Weber point."""
    location = weber_points(instance.space, instance.weber_weights(intervals), start)
    setup = instance.setup_for(instance.space.distances(location))
    return State(frozen(location), frozen(intervals), float(instance.lots.cost(setup, intervals)))


def where(instance: Instance, state: State) -> str:
    return place(state.location, instance.space.geographic)


def starting(instance: Instance, state: State) -> str:
    return f"Start at {where(instance, state)}, where the best intervals cost {money(state.cost)}."


def changes(before: State, after: State) -> str:
    return plural(int((before.intervals != after.intervals).sum()), "interval")


def saving(before: State, after: State) -> str:
    saved = before.cost - after.cost
    if saved < 1e-7 * after.cost:
        return f"the cost stays at about {money(after.cost)}"
    return f"the cost falls by {money(saved)} to {money(after.cost)}"


resized = optimise_intervals
"""Another name for it, which released programs import."""
