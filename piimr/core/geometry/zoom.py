"""Searching for the lowest point of any cost: try a coarse grid, then zoom in with finer ones."""

from collections.abc import Callable
from functools import cache

import numpy as np

from ..arrays import Array, directions, frozen
from .space import Space

SCALES = (1, 3, 12, 60)
"""The widths of the coarse grids, as multiples of the square around the sites."""
SHRINK = 3
SHRINK_ON_A_SHORE = 1.4
"""A zoom makes the grid this many times smaller. Along forbidden ground, it must go slowly."""
TURN = 137.5
"""In degrees. Every other grid is turned, so that the search can follow a border at any angle."""
MAX_ZOOMS = 100


@cache
def square(side: int) -> Array:
    """A grid of side x side points from (-1, -1) to (1, 1), those nearest the middle first."""
    steps = np.linspace(-1, 1, side)
    points = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
    return frozen(points[np.argsort(np.hypot(*points.T), kind="stable")])


def coarse_grids(
    space: Space, side: int, parts: int, penalty: Callable[[Array], Array]
) -> tuple[Array, Array]:
    """Points over the sites and far around them, and the spacing of each point's grid.

    Each point moves to where `penalty` is least among `parts` x `parts` points around it. So a
    small piece of allowed ground is not missed.
    """
    centre = space.box.mean(axis=0)
    half = ((space.box[1] - space.box[0]) * space.stretch(centre)).max() / 2 or 1.0
    spacing = 2 / (side - 1)
    grid = square(side)[:, None] + square(parts) * spacing * (parts - 1) / (2 * parts)
    halves = half * np.array(SCALES)
    points = space.move(centre, np.multiply.outer(halves, grid)).reshape(-1, *grid.shape[1:])
    least = penalty(points).argmin(axis=1)
    return points[np.arange(len(points)), least], np.repeat(halves * spacing, len(grid))


def zoom(
    space: Space,
    cost: Callable[[Array], Array],
    points: Array,
    radii: Array,
    until: float,
    side: int = 9,
) -> tuple[Array, Array, Array]:
    """Move each point to the best of a grid around it, again and again, as the grid shrinks.

    Parameters
    ----------
    space : Space
    cost : function
        It takes points of shape (searches, tries, 2), and gives the cost of each.
    points, radii : ndarray, shapes (searches, 2) and (searches,)
        Where each search begins, and how far its first grid reaches.
    until : float
        Stop when no grid reaches further than this share of the map's size.
    side : int
        The number of points along a grid's side. It is odd.

    Returns
    -------
    points, radii, costs : ndarray
    """
    grid = square(side)
    is_edge = abs(grid).max(axis=1) == 1
    searches = np.arange(len(points))
    for k in range(MAX_ZOOMS):
        angle = TURN * k if k % 2 else 0
        offsets = grid @ directions(np.array([angle, angle + 90]))
        trials = space.move(points[:, None], radii[:, None, None] * offsets)
        trials[:, 0] = points
        costs = cost(trials)
        costs[:, 1:] *= 1 + 1e-14  # A gain that is only rounding is no reason to move.
        best = costs.argmin(axis=1)
        points = trials[searches, best]
        # If the best point is on the grid's edge, there may be further to go.
        shrink = np.where(np.isinf(costs).any(axis=1), SHRINK_ON_A_SHORE, SHRINK)
        radii = np.where(is_edge[best], radii, radii / shrink)
        if radii.max() <= until * (space.size or 1.0):
            break
    return points, radii, costs[searches, best]
