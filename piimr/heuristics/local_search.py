"""Local Search (section IV.6.2.3 in Keskin, 2007): halve or double one interval at a time."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from piimr.core import (
    Action,
    Array,
    Control,
    Event,
    Facts,
    InputError,
    Instance,
    Line,
    Neighbours,
    State,
    algorithm,
    cheaper,
    interval_bounds,
    named,
    optimise_intervals,
    optimise_location,
    pick_start,
    plural,
    random_generator,
)


def _started(f: Facts) -> str:
    return f"Start at {f.where}, where the best intervals cost {f.cost}."


def _located(f: Facts) -> str:
    if f.is_first:
        return f"A random vector costs {f.cost} at its Weber point {f.where}."
    return f"At {f.best_point} {f.where}, {f.saving}."


def _evaluated(f: Facts) -> str:
    count = plural(len(f.geometry.sites), "neighbour")
    least = f.geometry.changes.min()
    return f"Of {count}, the best changes the cost by {least:+z,.2f}."


def _moved(f: Facts) -> str:
    site = int(np.argmax(f.now.intervals != f.before.intervals))
    verb = "Double" if f.now.intervals[site] > f.before.intervals[site] else "Halve"
    whose = f.instance.name(site) if site else "the DC"
    return f"{verb} the interval of {whose}: {f.saving}."


START = Line("T ← best intervals at a start, or a random vector", Event.START, _started)
LOCATE = Line("X ← Weber point for T", Event.MOVE, _located)
EVALUATE = Line(
    "halve or double each Tᵢ within its bounds, and give each neighbour its Weber point",
    Event.SWEEP,
    _evaluated,
)
MOVE = Line("if the best neighbour is cheaper: move to it and go to 3", Event.MOVE, _moved)
STOP = Line(
    "stop with X and T", Event.DONE, lambda f: f"No neighbour is cheaper: stop at {f.answer}."
)

FACTORS = np.array([[0.5], [2.0]])

CONTROLS = {
    "random_vector": Control(
        "Random vector", "Begin with random intervals instead of a location", replaces_start=True
    )
}


@algorithm("Local Search", [START, LOCATE, EVALUATE, MOVE, STOP], limit=1_000, controls=CONTROLS)
def local_search(
    instance: Instance,
    start: ArrayLike | None = None,
    seed: int = 0,
    *,
    random_vector: bool = False,
) -> Iterator[Action]:
    """Move to the best vector that differs in one interval, for as long as that is cheaper.

    Parameters
    ----------
    instance : Instance
        With at most 1,000 retailers.
    start : array_like, optional
        Begin with the best intervals here. By default, at a random point of the sites' convex hull.
    seed : int
        Fixes the random choices.
    random_vector : bool
        Begin instead with intervals drawn from within Theorem 6's bounds.

    Returns
    -------
    Solution
        A solution that no neighbour beats.

    Raises
    ------
    InputError
        If both `start` and `random_vector` are given, or the instance is too large.

    References
    ----------
    B. B. Keskin, dissertation, Texas A&M University, 2007, section IV.6.2.3.

    Examples
    --------
    >>> import piimr
    >>> local_search(piimr.random_instance(5), start=(50, 50)).steps[0].location
    array([50., 50.])
    """
    if random_vector and start is not None:
        problem = f"{named('start')} and {named('random_vector')} both say where to begin"
        raise InputError(problem, "give only one", argument="random_vector")
    rng = random_generator(seed)

    if instance.has_own_costs and not random_vector:  # Theorem 6 does not hold for such costs.
        lower, upper = np.zeros(1), np.full(1, np.inf)
    else:
        lower, upper = interval_bounds(instance)
    if random_vector:
        choices = np.log2(upper / lower).round().astype(int) + 1
        exponents = rng.integers(choices)
        now = optimise_location(instance, lower * 2.0**exponents)
        yield LOCATE(now)
    else:
        now = optimise_intervals(instance, pick_start(instance, start, rng))
        yield START(now)
        now = optimise_location(instance, now.intervals, near=now.location)
        yield LOCATE(now)
    while True:
        neighbours = _evaluate_neighbours(instance, now, lower, upper)
        if len(neighbours.sites) == 0:  # The bounds allow only this one vector.
            break
        yield EVALUATE(now, neighbours)
        best = _cheapest(now, neighbours)
        if not cheaper(best.cost, now.cost):
            break
        now = best
        yield MOVE(now, neighbours)
    yield STOP(now)


def _evaluate_neighbours(instance: Instance, now: State, lower: Array, upper: Array) -> Neighbours:
    """Every neighbour within the bounds, with its Weber point and its change in cost."""
    others = now.intervals * FACTORS  # One row of halved intervals, and one of doubled ones.
    allowed = (others >= lower) & (others <= upper)
    rows, sites = allowed.nonzero()
    factors = FACTORS.take(rows)
    locations, changes = instance.evaluate_neighbours(now.location, now.intervals, sites, factors)
    return Neighbours(now.location, sites, factors, locations, changes)


def _cheapest(now: State, neighbours: Neighbours) -> State:
    k = neighbours.changes.argmin()
    intervals = now.intervals.copy()
    intervals[neighbours.sites[k]] *= neighbours.factors[k]
    return State(neighbours.locations[k], intervals, now.cost + neighbours.changes.item(k))
