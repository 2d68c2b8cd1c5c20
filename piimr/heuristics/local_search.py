"""Local Search (section IV.6.2.3 in Keskin, 2007): halve or double one interval at a time."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from piimr.core.algorithms.algorithm import algorithm
from piimr.core.algorithms.declaration import Control
from piimr.core.algorithms.moves import (
    State,
    cheaper,
    optimise_intervals,
    optimise_location,
    pick_start,
    random_generator,
)
from piimr.core.algorithms.pseudocode import Action, Line
from piimr.core.arrays import Array
from piimr.core.errors import InputError
from piimr.core.geometry.weber import reweighted_weber_points
from piimr.core.model.instance import Instance
from piimr.core.model.steps import Event, Neighbours
from piimr.core.wording import named

START = Line("T ← best intervals at a start, or a random vector", Event.START)
LOCATE = Line("X ← Weber point for T", Event.MOVE)
EVALUATE = Line(
    "halve or double each Tᵢ within its bounds, and give each neighbour its Weber point",
    Event.SWEEP,
)
MOVE = Line("if the best neighbour is cheaper: move to it and go to 3", Event.MOVE)
STOP = Line("stop with X and T", Event.DONE)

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


def interval_bounds(instance: Instance) -> tuple[Array, Array]:
    """Theorem 6: two vectors between which the best intervals lie, anywhere in the hull.

    Parameters
    ----------
    instance : Instance
        The problem.

    Returns
    -------
    lower, upper : ndarray, shape (n + 1,)
        The best intervals if every distance were 0, and if each were as long as it can be.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> lower, upper = interval_bounds(shops)
    >>> bool((lower <= piimr.solve(shops).intervals).all())
    True
    """
    longest_distances = instance.space.distance_for(instance.space.reach)
    lower = instance.lots.power_of_two(instance.fixed_cost)
    upper = instance.lots.power_of_two(instance.setup_for(longest_distances))
    return lower, upper


def _evaluate_neighbours(instance: Instance, now: State, lower: Array, upper: Array) -> Neighbours:
    """Every neighbour within the bounds, with its Weber point and its change in cost."""
    others = now.intervals * FACTORS  # One row of halved intervals, and one of doubled ones.
    allowed = (others >= lower) & (others <= upper)
    rows, sites = allowed.nonzero()
    factors = FACTORS.take(rows)

    # First find the change with the DC where it is. Then subtract what moving the DC saves.
    distances = instance.space.distances(now.location)
    setup = instance.setup_for(distances)
    change_in_place = instance.lots.changes(setup, now.intervals, others)[allowed]
    weights = instance.weber_weights(now.intervals)
    locations, saved = reweighted_weber_points(
        instance.space, weights, now.location, distances, sites, 1 / factors
    )
    return Neighbours(now.location, sites, factors, locations, change_in_place - saved)


def _cheapest(now: State, neighbours: Neighbours) -> State:
    k = neighbours.changes.argmin()
    intervals = now.intervals.copy()
    intervals[neighbours.sites[k]] *= neighbours.factors[k]
    return State(neighbours.locations[k], intervals, now.cost + neighbours.changes.item(k))
