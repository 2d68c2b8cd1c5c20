"""Local Search (section IV.6.2.3 in Keskin, 2007): halve or double one interval at a time."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, frozen
from ..errors import InputError
from ..geometry.weber import reweighted_weber_points
from ..model.instance import Instance
from ..model.steps import Event, Neighbours, Step
from ..text import money, plural
from .algorithm import TOLERANCE, algorithm, first_location, generator_for
from .moves import State, optimise_intervals, optimise_location, saving, starting, where

PSEUDOCODE = """
    T ← best intervals at a start, or a random vector
    X ← Weber point for T
    halve or double each Tᵢ within its bounds, and give each neighbour its Weber point
    if the best neighbour is cheaper: move to it and go to 3
    stop with X and T
"""
FACTORS = np.array([[0.5], [2.0]])


@algorithm("Local Search", PSEUDOCODE, limit=1_000)
def local_search(
    instance: Instance,
    start: ArrayLike | None = None,
    seed: int = 0,
    *,
    random_vector: bool = False,
) -> Iterator[Step]:
    """Move to the best vector that differs in one interval, for as long as that is cheaper.

    It begins with the best intervals at `start` (None draws a location from the hull), or with
    `random_vector`, at intervals drawn from within Theorem 6's bounds.

    >>> import piimr
    >>> local_search(piimr.random_instance(5), start=(50, 50)).steps[0].location
    array([50., 50.])
    """
    rng = generator_for(seed)
    lower, upper = interval_bounds(instance)
    if random_vector:
        if start is not None:
            raise InputError("start and random_vector both say where to begin: give only one.")
        doublings = rng.integers(np.log2(upper / lower).round().astype(int) + 1)
        now = optimise_location(instance, lower * 2.0**doublings)
        text = f"A random vector costs {money(now.cost)} at its Weber point {where(instance, now)}."
        yield Step(*now, text, Event.START, 2)
    else:
        first = optimise_intervals(instance, first_location(instance, start, rng))
        yield Step(*first, starting(instance, first), Event.START, 1)
        now = optimise_location(instance, first.intervals, first.location)
        event = Event.LOOK if np.array_equal(now.location, first.location) else Event.MOVE
        yield Step(
            *now, f"At the Weber point {where(instance, now)}, {saving(first, now)}.", event, 2
        )

    while len((around := _neighbours(instance, now, lower, upper)).sites):
        best = int(around.changes.argmin())
        site, factor = around.sites.item(best), around.factors.item(best)
        change = around.changes.item(best)
        text = f"Of {plural(len(around.sites), 'neighbour')}, the best changes the cost by "
        yield Step(*now, f"{text}{change:+z,.2f}.", Event.SWEEP, 3, around)
        if change >= -TOLERANCE * now.cost:
            break
        intervals = now.intervals.copy()
        intervals[site] *= factor
        before, now = (
            now,
            State(frozen(around.locations[best]), frozen(intervals), now.cost + change),
        )
        whose = instance.name(site) if site else "the DC"
        text = (
            f"{'Double' if factor > 1 else 'Halve'} the interval of {whose}: {saving(before, now)}."
        )
        yield Step(*now, text, Event.MOVE, 4, around)
    text = f"No neighbour is cheaper: stop at {where(instance, now)} with cost {money(now.cost)}."
    yield Step(*now, text, Event.DONE, 5)


def interval_bounds(instance: Instance) -> tuple[Array, Array]:
    """Theorem 6: the best intervals anywhere in the hull lie between these two vectors."""
    space, best = instance.space, instance.lots.power_of_two
    return best(instance.fixed_cost), best(instance.setup_for(space.distance_for(space.reach)))


def _neighbours(instance: Instance, now: State, lower: Array, upper: Array) -> Neighbours:
    """Each neighbour's cost is the change with the DC held still, less what moving it saves."""
    others = now.intervals * FACTORS
    allowed = (others >= lower) & (others <= upper)
    rows, sites = allowed.nonzero()
    d = instance.space.distances(now.location)
    held = instance.lots.changes(instance.setup_for(d), now.intervals, others)[allowed]
    weights, factors = instance.weber_weights(now.intervals), FACTORS.take(rows)
    locations, saved = reweighted_weber_points(
        instance.space, weights, now.location, d, sites, 1 / factors
    )
    return Neighbours(now.location, sites, factors, locations, held - saved)
