"""The Weber point: the location with the least weighted distance to the sites."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, chunks, in_chunks, reciprocal
from ..errors import InputError, floats
from .metrics import LARGEST, checked_metric, checked_points, space_for
from .plane import SquaredEuclidean
from .space import Space

FLAT = 1e-11
"""A point is optimal once its slope is below this share of the total weight."""


def weber(points: ArrayLike, weights: ArrayLike, metric: Any = "euclidean") -> Array:
    """The location X that minimises the sum of weights[i] * d(X, points[i]).

    >>> weber([(0, 0), (0, 0), (0, 12)], [1, 1, 1])
    array([0., 0.])
    >>> weber([(0, 0), (0, 0), (0, 12)], [1, 1, 1], "sqeuclidean")
    array([0., 4.])
    """
    metric = checked_metric(metric)
    sites, w = (
        checked_points("points", points, metric == "great-circle"),
        floats("weights", weights),
    )
    if sites.ndim != 2 or w.shape != (len(sites),):
        raise InputError(f"weights has shape {w.shape} and points {sites.shape}: give one a point.")
    if not (valid := (w >= 0) & (w <= LARGEST)).all():
        index = int(valid.argmin())
        raise InputError(f"weights[{index}] is {w[index]}: give a finite number of at least 0.")
    if not w.any():
        raise InputError("No weight is above 0, so every location ties: give a positive weight.")
    return weber_points(space_for(metric, sites[w > 0]), w[w > 0])


def weber_points(space: Space, weights: Array, start: Array | None = None) -> Array:
    """The Weber point for each row of weights. It is never worse than `start`."""
    if not weights.any():  # Distance is free, so anywhere will do.
        anywhere = space.sites[0] if start is None else start
        return np.broadcast_to(anywhere, (*weights.shape[:-1], 2)).copy()
    if (exact := space.closed_form_weber(weights)) is not None:
        return exact

    def locate(rows: Array) -> Array:
        rows = rows / rows.sum(axis=1, keepdims=True)
        starts = space.centre_of_gravity(rows) if start is None else np.tile(start, (len(rows), 1))
        return _descend(space, rows, starts) if space.convex else _best_of_many(space, rows, starts)

    width = weights.shape[-1]
    return in_chunks(locate, weights.reshape(-1, width), width).reshape(*weights.shape[:-1], 2)


def nearby_weber_point(space: Space, weights: Array, start: Array) -> Array:
    """The Weber point; or, for sites spread over the globe, the local minimum below `start`."""
    if space.convex or not weights.any():
        return weber_points(space, weights, start)
    return _descend(space, weights[None] / weights.sum(), start[None].copy())[0]


def reweighted(
    space: Space, weights: Array, point: Array, d: Array, sites: Array, factors: Array
) -> tuple[Array, Array]:
    """The Weber point if one site's weight is multiplied by a factor, for each such pair.

    `point` is the Weber point for `weights`, at distances `d`. Also returns what each move saves.
    """
    if isinstance(space, SquaredEuclidean):  # A weighted mean can be updated.
        extra = weights[sites] * (factors - 1)
        pull = extra / ((weights.sum() or 1.0) + extra)
        return point + pull[:, None] * (space.sites.take(sites, 0) - point), extra * pull * d[sites]
    points, saved = np.empty((len(sites), 2)), np.empty(len(sites))
    for part in chunks(len(sites), len(weights)):
        rows = np.tile(weights, (len(sites[part]), 1))
        rows[np.arange(len(rows)), sites[part]] *= factors[part]
        points[part] = weber_points(space, rows, point)
        saved[part] = np.vecdot(rows, d - space.distances(points[part]))
    return points, saved


def _totals(space: Space, weights: Array, points: Array) -> Array:
    return np.vecdot(weights, space.distances(points))


def _descend(space: Space, weights: Array, points: Array) -> Array:
    """Newton's method with backtracking, which also tries the nearest site at each step."""
    rows, stuck = np.arange(len(points)), np.zeros(len(points), dtype=bool)
    for _ in range(15 if space.creased else 200):
        x, w = points[rows], weights[rows]
        d, gx, gy = space.gradient(x)
        gradient = np.stack([np.vecdot(w, gx), np.vecdot(w, gy)], axis=-1)
        uphill = space.steepest(gradient)
        held = np.vecdot(w, d == 0)  # The weight on x itself resists a move in any direction.
        slope = np.vecdot(gradient, uphill) - held
        if not (going := slope > FLAT).any():
            rows = rows[going]
            break
        hessian = _hessian(space, w, x, d, gx, gy)
        curvature = np.einsum("ri,rij,rj->r", uphill, hessian, uphill)
        off_site = -uphill * (slope * reciprocal(curvature))[:, None]
        newton = -np.linalg.solve(hessian, gradient[..., None])[..., 0]
        step = np.where(held[:, None] > 0, off_site, newton)[going]
        rows, x, w, d = rows[going], x[going], w[going], d[going]
        points[rows], moved = _advance(space, w, x, d, step)
        stuck[rows[~moved]] = True
        if not len(rows := rows[moved]):
            break
    stuck[rows] = True
    if space.creased and stuck.any():
        points[stuck] = _ellipsoid(space, weights[stuck], points[stuck])
    return points


def _hessian(space: Space, w: Array, x: Array, d: Array, gx: Array, gy: Array) -> Array:
    """The Hessian of the weighted distance, shifted just enough to be positive definite."""
    bend, ux, uy = space.bends(x, d, gx, gy)
    wx, wy = w * bend * ux, w * bend * uy
    xx, xy, yy = np.vecdot(wy, uy), -np.vecdot(wx, uy), np.vecdot(wx, ux)
    smallest = (xx + yy) / 2 - np.hypot((xx - yy) / 2, xy)
    shift = np.maximum(-2 * smallest, 0) + 1e-13 * (abs(xx + yy) + 1 / space.size)
    return np.stack([xx + shift, xy, xy, yy + shift], axis=-1).reshape(-1, 2, 2)


def _advance(space: Space, w: Array, x: Array, d: Array, step: Array) -> tuple[Array, Array]:
    """Take as much of each step as helps, or go to the nearest site. Also says which moved."""
    length = np.linalg.norm(step, axis=1)
    step *= (space.size / np.maximum(length, space.size))[:, None]
    before = np.vecdot(w, d)
    new = space.move(x, step)
    after = _totals(space, w, new)
    slack = np.where(length < 1e-6 * space.size, 1 + 1e-14, 1)  # Tiny gains drown in rounding.
    for _ in range(25):
        if not (worse := after >= before * slack).any():
            break
        step[worse] /= 3
        new[worse] = space.move(x[worse], step[worse])
        after[worse] = _totals(space, w[worse], new[worse])
    if len(near := np.flatnonzero((d.min(axis=1) < 2 * length) & (d.min(axis=1) > 0))):
        sites = space.sites[d[near].argmin(axis=1)]
        at_site = _totals(space, w[near], sites)
        wins = at_site <= after[near]
        new[near[wins]], after[near[wins]] = sites[wins], at_site[wins]
    apart = abs(new - x).max(axis=1) > 1e-14 * abs(x).max(axis=1)
    moved = (after < before * slack) & apart
    return np.where(moved[:, None], new, x), moved


def _ellipsoid(space: Space, weights: Array, best: Array) -> Array:
    """The ellipsoid method: slower than Newton's, but no crease can stall it."""
    least = _totals(space, weights, best)
    x = best.copy()
    axes = np.tile(np.eye(2) * space.size, (len(x), 1, 1))
    for _ in range(400):
        d, gx, gy = space.gradient(x)
        total = np.vecdot(weights, d)
        best, least = np.where((total < least)[:, None], x, best), np.minimum(total, least)
        gradient = np.stack([np.vecdot(weights, gx), np.vecdot(weights, gy)], axis=-1)
        local = np.einsum("rij,ri->rj", axes, gradient)
        possible_gain = np.linalg.norm(local, axis=1)
        axes[settled := possible_gain <= 1e-13 * least] = 0
        if settled.all():
            break
        local *= reciprocal(possible_gain)[:, None]
        reach = np.einsum("rij,rj->ri", axes, local)
        x = x - reach / 3
        axes = (4 / 3) ** 0.5 * axes + (2 / 3 - (4 / 3) ** 0.5) * reach[..., None] * local[:, None]
    sites = space.sites[space.distances(best).argmin(axis=1)]
    return np.where((_totals(space, weights, sites) <= least)[:, None], sites, best)


def _best_of_many(space: Space, weights: Array, starts: Array) -> Array:
    """Over the whole globe there are local minima: descend from the best of many trial points."""
    index = np.arange(256)
    spiral = [index * 137.50776 % 360 - 180, np.degrees(np.arcsin((index + 0.5) / 128 - 1))]
    trials = np.concatenate([np.transpose(spiral), space.sites[np.argsort(-weights[0])[:256]]])
    totals = in_chunks(lambda p: space.distances(p) @ weights.T, trials, len(space.sites))
    tries = 32 if len(weights) == 1 else 3
    found = np.concatenate([starts[None], trials[totals.argsort(axis=0)[:tries]]]).reshape(-1, 2)
    costs = np.empty(len(found))
    for part in chunks(len(found), len(space.sites)):
        rows = weights[np.arange(len(found))[part] % len(weights)]
        found[part] = _descend(space, rows, found[part])
        costs[part] = _totals(space, rows, found[part])
    costs[: len(weights)] *= 1 - 1e-13  # On a tie, stay with the start.
    best = costs.reshape(-1, len(weights)).argmin(axis=0)
    return found.reshape(-1, len(weights), 2)[best, np.arange(len(weights))]
