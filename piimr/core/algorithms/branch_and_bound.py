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
from ..model.steps import Cells, Event
from ..text import gap_text, money, percent, plural
from .bounds import CORNERS, corner_cost_function
from .moves import State, cheaper, optimise_intervals
from .pseudocode import Action, Line
from .sentences import Facts


def _pruned(f: Facts) -> str:
    dropped = plural(len(f.geometry.dropped), "cell")
    kept = len(f.geometry.kept)
    gap = percent(f.now.cost, f.lower_bound)
    return f"Drop {dropped} and keep {kept:,}: the bounds are {gap} apart."


def _verdict(f: Facts) -> str:
    gap = gap_text(f.now.cost, f.lower_bound)
    if not f["unfinished"] and gap == "0%":
        return f"{f.answer} is optimal: the proof took {plural(f['cells'], 'cell')}."
    reason = {
        None: "The tolerance was reached",
        "time": "The time limit was reached",
        "flat": "The cost is too flat to bound more closely",
        "interrupt": "Interrupted",
    }[f["unfinished"]]
    return f"{reason}: the best so far is at most {gap} above the optimum."


START = Line(
    "make one cell; best ← alternation from the centroid",
    Event.START,
    lambda f: f"Alternation gives {f.cost}. Free distance gives a bound of {money(f.lower_bound)}.",
)
SPLIT = Line(
    "split every cell",
    Event.SWEEP,
    lambda f: f"Split {plural(f['parents'], 'cell')} into {len(f.geometry.kept):,}.",
)
BOUND = Line(
    "bound each by its tangent costs at the four corners",
    Event.LOOK,
    lambda f: f"The lowest of the cells' bounds is {money(f.geometry.bounds.min())}.",
)
IMPROVE = Line(
    "try the best-looking cell; alternate if it is cheaper",
    Event.MOVE,
    lambda f: f"Its corner leads to {f.where}: {f.saving}.",
)
PRUNE = Line("drop the cells that cannot beat best; if any are left, go to 2", Event.LOOK, _pruned)
STOP = Line("stop: best is optimal", Event.DONE, _verdict)
PSEUDOCODE = [START, SPLIT, BOUND, IMPROVE, PRUNE, STOP]

ROUNDING = 1e-13
"""Bounds are lowered by this share, to cover floating-point error."""
MAX_CELLS = 400_000
"""The most cells in one level. Only a cost that is flat over a whole area needs more."""
MAX_ALTERNATIONS = 200


def branch_and_bound(
    instance: Instance,
    rule: Rule,
    tolerance: float = 1e-9,
    deadline: float = math.inf,
    start: Array | None = None,
) -> Iterator[Action]:
    """Find the best location for the intervals that `rule` allows, and prove that it is best.

    Every lower bound that it yields is valid, so the caller may stop at any step.
    """
    if start is None:
        start = instance.space.centre_of_gravity(np.ones(instance.n + 1))
    best = _alternate(instance, rule, optimise_intervals(instance, start, rule), deadline)

    # No plan costs less than one in which every distance is 0.
    floor = float(instance.lots.cost(instance.fixed_cost, rule(instance.fixed_cost)))
    cells = instance.space.box[None]
    bounds = np.array([floor * (1 - ROUNDING)])
    no_cells = cells[:0]
    yield START(best, Cells(cells, no_cells, bounds), bounds.item())

    sites = _only_candidates(instance)
    if sites:
        states = [optimise_intervals(instance, site, rule) for site in sites]
        best = min(states, key=lambda state: state.cost)
        cells = no_cells
        bounds = np.empty(0)

    least_dropped = math.inf  # The lowest bound of any cell that was dropped.
    cells_bounded = 0
    unfinished = None  # Why the search stops while cells are left.

    def lower_bound() -> float:
        least_of_any_cell = float(bounds.min(initial=least_dropped))
        return min(least_of_any_cell, best.cost * (1 - ROUNDING))

    while len(cells) > 0 and unfinished is None:
        parents = len(cells)
        cells, bounds = split_cells(instance.space, cells, bounds)
        yield SPLIT(best, Cells(cells, no_cells, bounds), lower_bound(), parents=parents)

        bounds, best_corner = _bound(instance, rule, cells, bounds, deadline)
        cells_bounded += len(cells)
        level = Cells(cells, no_cells, bounds)
        yield BOUND(best, level, lower_bound())

        trial = optimise_intervals(instance, best_corner, rule)
        too_small_to_split = len(cells) == parents
        if trial.cost < best.cost * (1 - ROUNDING):
            best = _alternate(instance, rule, trial, deadline)
            yield IMPROVE(best, level, lower_bound())
        elif too_small_to_split or len(cells) > MAX_CELLS:
            unfinished = "flat"

        keep = bounds * (1 + tolerance) < best.cost
        level = Cells(cells[keep], cells[~keep], np.concatenate([bounds[keep], bounds[~keep]]))
        least_dropped = float(bounds[~keep].min(initial=least_dropped))
        cells = level.kept
        bounds = bounds[keep]
        yield PRUNE(best, level, lower_bound())
        if time.monotonic() >= deadline:
            unfinished = "time"

    if len(cells) == 0:  # The proof is whole, even if the time ran out in its last level.
        unfinished = None
    yield STOP(best, None, lower_bound(), cells=cells_bounded, unfinished=unfinished)


def _bound(
    instance: Instance, rule: Rule, cells: Array, inherited: Array, deadline: float
) -> tuple[Array, Array]:
    """Each cell's lower bound, and the corner that gave the lowest bound of all.

    A cell that is not reached before the deadline keeps the bound of its parent.
    """
    bounds = inherited.copy()
    corners = np.zeros(len(cells), dtype=int)
    corner_costs = corner_cost_function(instance, rule, cells)
    for part in chunks(len(cells), 4 * (instance.n + 1)):
        if time.monotonic() >= deadline:
            break
        costs = corner_costs(cells[part])
        corners[part] = costs.argmin(axis=0)
        bounds[part] = np.maximum(bounds[part], costs.min(axis=0) * (1 - ROUNDING))
    lowest = bounds.argmin()
    low, high = cells[lowest]
    return bounds, np.where(CORNERS[corners[lowest]], high, low)


def split_cells(space: Space, cells: Array, bounds: Array) -> tuple[Array, Array]:
    """Cut each cell into four, or a long cell into two. Children start with their parent's bound.

    A cell is its lower left corner, then its upper right corner.
    """
    low = cells[:, 0]
    high = cells[:, 1]
    cuts = space.cuts(cells)
    sides = (high - low) * space.stretch(cuts)
    is_long_enough = 2 * sides >= sides[:, ::-1]  # At least half as long as the other side.
    is_cut = is_long_enough & (low < cuts) & (cuts < high)
    cuts = np.where(is_cut, cuts, high)

    # Make a child for each corner, then drop the upper children along a side that is not cut.
    is_upper = CORNERS[:, None]
    children = np.empty((4, *cells.shape))
    children[:, :, 0] = np.where(is_upper, cuts, low)
    children[:, :, 1] = np.where(is_upper, high, cuts)
    exists = (is_cut | ~is_upper).all(axis=-1)
    parents = exists.nonzero()[1]
    return children[exists], bounds[parents]


def _alternate(instance: Instance, rule: Rule, now: State, deadline: float) -> State:
    """Alternate until the cost stops falling.

    The optimum is often exactly on a site. No corner of a cell is, but the Weber point can be.
    """
    for _ in range(MAX_ALTERNATIONS):
        before = now
        weights = instance.weber_weights(before.intervals)
        location = nearby_weber_point(instance.space, weights, before.location)
        now = optimise_intervals(instance, location, rule)
        repeated = np.array_equal(now.intervals, before.intervals)
        if repeated or not cheaper(now.cost, before.cost) or time.monotonic() >= deadline:
            break
    return now


def _only_candidates(instance: Instance) -> list[Array]:
    """One or two places of which one must be optimal, or an empty list if there are none such.

    This is so when distance has a cost for two places at most. On the line between two places the
    cost is concave, so an end is best, and by the triangle inequality no point off the line is
    better. Cells could not prove that for two opposite points of the globe, since every point lies
    on a shortest line between them.
    """
    paying = instance.locations[instance.distance_cost > 0]
    if len(paying) == 0:
        return [instance.locations[0]]
    first = paying[0]
    others = paying[(paying != first).any(axis=1)]
    if len(others) == 0:
        return [first]
    second = others[0]
    if instance.space.triangle_inequality and (others == second).all():
        return [first, second]
    return []
