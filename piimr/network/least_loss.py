"""The least loss of a facility anywhere: the branch and bound of `solve`, once for each T0.

The loss is concave and increasing in the distances, and each distance lies above its tangent
plane. So with tangents for distances, the least loss at a cell's corners bounds the whole cell.
That holds for the nearest supplier too, since the least of several planes is concave.
"""

from collections import deque
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..core.algorithms.branch_and_bound import split_cells
from ..core.arrays import CHUNK, Array
from ..core.geometry.space import Space
from .costs import Costs, Facilities, lowest_line
from .places import ANYWHERE

SMALLEST = 1e-13
"""A cell is not split once it is this small a share of the largest coordinate."""
BATCH_WORK, CELL_WORK = 15_000, 50
"""The work that a batch and a cell count as, however few the retailers."""


class Batch(NamedTuple):
    """Neighbouring cells with one T0, their bounds, and the retailers who may pay in them."""

    level: int
    cells: Array
    bounds: Array
    retailers: Array


def least_loss(
    costs: Costs, prices: Array, known: float | None, slack: float, budget: float
) -> tuple[float, Facilities, Array]:
    """A bound on min(0, the loss anywhere); and the facilities that beat `known`, with losses.

    Without `known`, the bound is within `slack` of the truth unless the work `budget` runs out.
    With it, the aim is to find new facilities too. So every area that beats `known` is searched,
    but only as closely as it matters beside the `surprise` of how far `known` is beaten.
    """
    queue = first_batches(costs)
    limit = costs.effort.work + budget
    best = known or 0.0  # The least loss met at a cell's centre.
    proven = 0.0  # The least bound of a cell that was dropped.
    found = [Facilities.at(np.empty((0, 2)), 0)]
    found_losses = [np.empty(0)]
    while queue and costs.effort.work < limit:
        level, cells, bounds, retailers = queue.popleft()
        cells, bounds = split_cells(costs.space, cells, bounds)
        opening, excess = corner_terms(costs, prices, level, cells, retailers)
        loss = opening + excess.sum(axis=-1)
        central = loss[0]
        bounds = np.maximum(bounds, loss[1:].min(axis=0))
        best = min(best, central.min())
        to_beat = best if known is None else known
        is_good = central < to_beat
        if is_good.any():
            found.append(Facilities.at(cells[is_good].mean(axis=1), costs.menu[level]))
            found_losses.append(central[is_good])

        surprise = to_beat - best
        may_beat_best = bounds < best - slack - surprise / 10
        may_beat_known = bounds < to_beat - slack
        is_rough = central - bounds > slack + surprise / 2
        keep = (may_beat_best | (may_beat_known & is_rough)) & can_split(costs, cells)
        proven = min(proven, bounds[~keep].min(initial=0))
        queue += next_batches(Batch(level, cells, bounds, retailers), keep, excess)
    proven = min([proven, *(batch.bounds.min() for batch in queue)])
    return proven, Facilities.joined(found), np.concatenate(found_losses)


def first_batches(costs: Costs) -> deque[Batch]:
    """The whole box, once for each T0."""
    everyone, unknown = np.arange(costs.problem.instance.n), np.array([-np.inf])
    levels = range(len(costs.menu))
    return deque(Batch(level, costs.box[None], unknown, everyone) for level in levels)


def can_split(costs: Costs, cells: Array) -> Array:
    """Whether each cell is still larger than the rounding of its coordinates."""
    return (cells[:, 1] - cells[:, 0]).max(axis=1) > SMALLEST * abs(costs.box).max()


def corner_terms(
    costs: Costs, prices: Array, level: int, cells: Array, retailers: Array
) -> tuple[Array, Array]:
    """The terms of the loss at each cell's centre and four corners: f, and each min(0, c_i - u_i).

    Their shapes are (5, cells) and (5, cells, retailers).
    """
    problem = costs.problem
    inbound = problem.inbound(_tangent_distances(problem.sources, cells))
    opening = problem.fixed_costs(ANYWHERE) + costs.dc_setup(inbound) / costs.menu[level]
    costs.effort.spend(BATCH_WORK + len(cells) * (CELL_WORK + 5 * len(retailers)))
    if not len(retailers):
        return opening, np.zeros((5, len(cells), 0))
    distances = _tangent_distances(costs.space.around(problem.retailers.sites[retailers]), cells)
    intercepts = costs.intercepts[:, level, retailers] - prices[retailers]
    excess = lowest_line(intercepts, costs.slopes[:, level, retailers], distances)
    if problem.dc_freight_cost:
        excess += inbound[..., None] * costs.inbound_slopes[retailers]
    return opening, np.minimum(excess, 0, out=excess)


def _tangent_distances(space: Space, cells: Array) -> Array:
    """Each site's distance from the centre, then its tangent at the corners: (5, cells, sites)."""
    middle, across, along = space.tangents(cells)
    rising, falling = across + along, across - along
    centre = space.distances(cells.mean(axis=1)) if space.geographic else middle
    return np.array([centre, middle - rising, middle + rising, middle - falling, middle + falling])


def next_batches(batch: Batch, keep: Array, excess: Array) -> Iterator[Batch]:
    """The cells to `keep`, in batches that fit the cache, with only the retailers who pay there.

    A retailer's cost is concave too, so one who pays at no corner pays nowhere in the cell.
    """
    if keep.any():
        pays = excess[1:].min(axis=0)[keep] < 0
        kept = batch._replace(cells=batch.cells[keep], bounds=batch.bounds[keep])
        yield from _in_parts(kept, pays)


def _in_parts(batch: Batch, pays: Array) -> Iterator[Batch]:
    level, cells, bounds, retailers = batch
    paying = pays.any(axis=0)
    if len(cells) == 1 or 10 * len(cells) * (paying.sum() + 1) <= CHUNK:
        yield Batch(level, cells, bounds, retailers[paying])
        return
    corners = cells[:, 0]
    longer_axis = np.ptp(corners, axis=0).argmax()
    order = corners[:, longer_axis].argsort(kind="stable")
    for half in (order[: len(order) // 2], order[len(order) // 2 :]):
        yield from _in_parts(Batch(level, cells[half], bounds[half], retailers), pays[half])
