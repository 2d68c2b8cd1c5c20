"""What `solve` does when the user's own costs take the proof away: it searches."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator

import numpy as np

from ..arrays import Array, chunks
from ..errors import number
from ..geometry.zoom import zoom
from ..model.instance import Instance
from ..model.own_costs import FINE, ROUGH, OwnCosts, nowhere_allowed
from ..model.steps import Event
from ..text import gap_text, money, plural
from .algorithm import algorithm, last
from .branch_and_bound import branch_and_bound
from .declaration import Watched
from .moves import State, optimise_intervals
from .pseudocode import Action, Line
from .sentences import Facts

TRIES = 12
"""How many of the grid's points are refined."""


def _gridded(f: Facts) -> str:
    bound = f"Without your costs the optimum is {money(f.lower_bound)}, which is a lower bound."
    return f"The best of {plural(f['count'], 'point')} is {f.answer}. {bound}"


def _verdict(f: Facts) -> str:
    reason = {None: "", "time": "The time limit was reached. ", "interrupt": "Interrupted. "}
    gap = gap_text(f.now.cost, f.lower_bound)
    return f"{reason[f['unfinished']]}The best found is {f.answer}, at most {gap} above the bound."


GRID = Line("try a grid of points, the sites, and the published optimum", Event.START, _gridded)
REFINE = Line(
    "zoom in on each of the best few, with finer and finer grids",
    Event.MOVE,
    lambda f: f"Zoom in on {plural(len(f['trials']), 'point')}: {f.saving}.",
)
POLISH = Line("zoom in further on the best", Event.MOVE, lambda f: f"At {f.where}, {f.saving}.")
STOP = Line("stop with the best found", Event.DONE, _verdict)


@algorithm(
    "Grid search",
    [GRID, REFINE, POLISH, STOP],
    anytime=True,
    controls={},
    marks=[Watched("trials")],
)
def grid_search(
    instance: Instance,
    policy: str = "power-of-two",
    tolerance: float = 1e-9,
    time_limit: float | None = None,
) -> Iterator[Action]:
    """The best location and intervals that a search finds. The arguments are those of `solve`."""
    instance.refuse_own_policy(policy)
    tolerance = number("tolerance", tolerance, 1e-12)
    seconds = math.inf if time_limit is None else number("time_limit", time_limit, 0)
    deadline = time.monotonic() + seconds

    # The user's costs are never below 0, so a bound for the published model is still a bound.
    published = instance.replace(extra_cost=None, location_cost=None)
    proof = last(branch_and_bound(published, published.lots.power_of_two, tolerance, deadline))
    bound = proof.lower_bound

    own = instance.own
    assert own is not None
    points, radii = own.trials(side=25)
    points, radii = np.vstack([proof.state.location, points]), np.append(radii[0], radii)
    costs = _promising_costs(instance, points, published.cost(points) + own.of_places(points))
    if not np.isfinite(costs).any():
        raise nowhere_allowed()
    tries = _far_apart(instance, points, radii, costs)
    points, radii = points[tries], radii[tries]
    best = optimise_intervals(instance, points[0])
    yield GRID(best, None, bound, count=len(costs), trials=points)

    if time.monotonic() < deadline:
        points, radii, costs = zoom(instance.space, instance.cost, points, radii, ROUGH, side=7)
        kept = costs.argsort(kind="stable")[:2]
        best = optimise_intervals(instance, points[kept[0]])
        yield REFINE(best, None, bound, trials=points)
    if time.monotonic() >= deadline:
        yield STOP(best, None, bound, unfinished="time")
        return
    best = _polished(own, points[kept], radii[kept])
    yield POLISH(best, None, bound)
    yield STOP(best, None, bound, unfinished=None)


def _promising_costs(instance: Instance, points: Array, bounds: Array) -> Array:
    """The cost of each point. It is left infinite where the bound is far above the best cost."""
    costs = np.full(len(points), np.inf)
    order = bounds.argsort()
    for part in chunks(len(points), 256):
        some = order[part]
        if bounds[some[0]] >= 1.05 * costs.min():
            break
        costs[some] = instance.cost(points[some])
    return costs


def _far_apart(instance: Instance, points: Array, radii: Array, costs: Array) -> list[int]:
    """The cheapest points, without those that the zoom on a cheaper one will reach."""
    left = costs.copy()
    chosen: list[int] = []
    while len(chosen) < TRIES and np.isfinite(left).any():
        best = int(left.argmin())
        chosen.append(best)
        left[instance.space.around(points).lengths(points[best]) <= 1.1 * radii[best]] = np.inf
    return chosen


def _polished(own: OwnCosts, points: Array, radii: Array) -> State:
    """Zoom in on the cost with its best intervals, and then on the cost with the winner's."""
    instance = own.instance
    points, radii, costs = zoom(instance.space, instance.cost, points, radii, ROUGH / 10, side=7)
    winner = [costs.argmin()]
    intervals = instance.best_intervals(points[winner])
    points = zoom(
        instance.space,
        lambda trials: own.total(trials, intervals),
        points[winner],
        3 * radii[winner],
        FINE,
        21,
    )[0]
    return optimise_intervals(instance, points[0])
