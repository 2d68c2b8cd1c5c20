"""The global optimum over the location, with a proof: split cells, bound them, drop them."""

import math
import time
from collections.abc import Iterator

import numpy as np

from ..arrays import Array, chunks
from ..geometry.space import Space
from ..geometry.weber import nearby_weber_point
from ..model.instance import Instance
from ..model.lots import Rule
from ..model.steps import Cells, Event, Step
from ..text import money, percent, plural
from .algorithm import TOLERANCE
from .bounds import CORNERS, bounder
from .moves import State, optimise_intervals, saving, where

PSEUDOCODE = """
    best ← alternation from the centre;  one cell covers the sites
    split every cell
    bound each by its tangent costs at the four corners
    try the most promising cell; if cheaper, best ← alternation from there
    drop the cells that cannot beat best;  if any are left, go to 2
    stop: best is optimal
"""
ROUNDING = 1e-13
"""Bounds are lowered by this share, to cover floating-point error."""
MOST_CELLS = 400_000
"""In one level. Only a cost that is flat over a whole area gets here."""


def search(
    instance: Instance,
    rule: Rule,
    tolerance: float = 1e-9,
    deadline: float = math.inf,
    start: Array | None = None,
) -> Iterator[Step]:
    """Search the plane for the intervals that `rule` allows. Every step's lower bound is valid."""
    space, lots = instance.space, instance.lots
    if start is None:
        start = space.centre_of_gravity(np.ones(instance.n + 1))
    best = _polished(instance, rule, optimise_intervals(instance, start, rule), deadline)
    floor = float(lots.cost(instance.fixed_cost, rule(instance.fixed_cost))) * (1 - ROUNDING)
    cells, bounds = space.box[None], np.array([floor])
    text = f"Alternation gives {money(best.cost)}. Free distance gives a bound of {money(floor)}."
    yield Step(*best, text, Event.START, 1, Cells(cells, cells[:0], bounds), floor)

    proven, stopped = math.inf, ""  # `proven` is the least bound among the dropped cells.
    bounded = 0
    if ends := _only_candidates(instance):
        best = min(
            (optimise_intervals(instance, end, rule) for end in ends), key=lambda state: state.cost
        )
        cells, bounds = cells[:0], bounds[:0]

    def lower() -> float:
        return min(proven, float(bounds.min(initial=math.inf)), best.cost * (1 - ROUNDING))

    while len(cells) and not stopped:
        parents = len(cells)
        cells, bounds = _split(space, cells, bounds)
        level, bounded = Cells(cells, cells[:0], bounds), bounded + len(cells)
        text = f"Split {plural(parents, 'cell')} into {len(cells):,}."
        yield Step(*best, text, Event.SWEEP, 2, level, lower())

        bounds, corners = bounds.copy(), np.zeros(len(cells), dtype=int)
        corner_costs = bounder(instance, rule, cells)
        for part in chunks(len(cells), 4 * (instance.n + 1)):
            if time.monotonic() >= deadline:
                stopped = "The time limit was reached"
                break
            costs = corner_costs(cells[part])
            corners[part] = costs.argmin(axis=0)
            bounds[part] = np.maximum(bounds[part], costs.min(axis=0) * (1 - ROUNDING))
        level, lowest = Cells(cells, cells[:0], bounds), bounds.argmin()
        text = f"The lowest of the cells' bounds is {money(bounds[lowest])}."
        yield Step(*best, text, Event.LOOK, 3, level, lower())

        low, high = cells[lowest]
        trial = optimise_intervals(instance, np.where(CORNERS[corners[lowest]], high, low), rule)
        if trial.cost < best.cost * (1 - ROUNDING):
            before, best = best, _polished(instance, rule, trial, deadline)
            text = f"Its corner leads to {where(instance, best)}: {saving(before, best)}."
            yield Step(*best, text, Event.MOVE, 4, level, lower())
        elif len(cells) == parents or len(cells) > MOST_CELLS:
            stopped = stopped or "The cost is too flat to bound more closely"

        keep = bounds * (1 + tolerance) < best.cost
        level = Cells(cells[keep], cells[~keep], np.concatenate([bounds[keep], bounds[~keep]]))
        proven = min(proven, float(bounds[~keep].min(initial=math.inf)))
        cells, bounds = level.kept, bounds[keep]
        text = f"Drop {plural(len(level.dropped), 'cell')} and keep {len(cells):,}: the bounds are "
        yield Step(
            *best, f"{text}{percent(best.cost, lower())} apart.", Event.LOOK, 5, level, lower()
        )

    text = f"{where(instance, best)} with cost {money(best.cost)} is optimal: the proof took "
    text += f"{plural(bounded, 'cell')}."
    if len(cells):
        text = unfinished(stopped, best.cost, lower())
    yield Step(*best, text, Event.DONE, 6, None, lower())


def unfinished(reason: str, cost: float, bound: float) -> str:
    return f"{reason}: the best so far is at most {percent(cost, bound)} above the optimum."


def _split(space: Space, cells: Array, bounds: Array) -> tuple[Array, Array]:
    """Quarter each cell, or halve a long one. Children start with their parent's bound."""
    low, high, cuts = cells[:, 0], cells[:, 1], space.cuts(cells)
    sides = (high - low) * space.stretch(cuts)
    cut = (2 * sides >= sides[:, ::-1]) & (low < cuts) & (cuts < high)
    cuts, upper = np.where(cut, cuts, high), CORNERS[:, None]
    children = np.empty((4, *cells.shape))
    children[:, :, 0], children[:, :, 1] = np.where(upper, cuts, low), np.where(upper, high, cuts)
    real = (cut | ~upper).all(axis=-1)
    return children[real], bounds[real.nonzero()[1]]


def _polished(instance: Instance, rule: Rule, now: State, deadline: float) -> State:
    """Alternate until the cost stops falling. The Weber step lands exactly on an optimal site."""
    for _ in range(200):
        weights = instance.weber_weights(now.intervals)
        new = optimise_intervals(
            instance, nearby_weber_point(instance.space, weights, now.location), rule
        )
        settled = new.cost >= now.cost * (1 - TOLERANCE) or np.array_equal(
            new.intervals, now.intervals
        )
        now = new
        if settled or time.monotonic() >= deadline:
            break
    return now


def _only_candidates(instance: Instance) -> list[Array]:
    """The places whose distance costs anything, if there are so few that one of them is optimal.

    Between two places the cost is concave, and the triangle inequality rules out leaving the line.
    Cells could not show that for antipodes, where every point of the globe lies between the two.
    """
    paying = instance.locations[instance.distance_cost > 0]
    if not len(paying):
        return [instance.locations[0]]
    others = paying[(paying != paying[0]).any(axis=1)]
    if len(others) and not (instance.space.triangle_inequality and (others == others[0]).all()):
        return []
    return [paying[0], *others[:1]]
