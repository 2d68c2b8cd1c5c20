"""The model with the user's own costs: its best intervals, and a search for its best location.

Z'(X, T) = Z(X, T) + sum of extra_cost(lengths(X), T) + location_cost(X)
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array, chunks
from ..errors import InputError
from ..geometry.weber import weber_points
from ..geometry.zoom import coarse_grids, zoom
from .own_functions import call, check_extra_cost, check_location_cost

if TYPE_CHECKING:
    from .instance import Instance

MARGINS = (2, 6, 30)
"""By how many doublings the menu of intervals reaches past those of the published model."""
MOST_SITES = 200
"""A search tries the DC on this many sites, those with the most demand."""
ROUGH = 3e-3
FINE = 1e-7
"""How small a search's grids get, as a share of the map: for several tries, and for the best."""


class OwnCosts:
    """All that changes when an instance has `extra_cost` or `location_cost`."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.space = instance.space
        self.lots = instance.lots
        if instance.extra_cost is not None:
            check_extra_cost(instance)
        if instance.location_cost is not None:
            check_location_cost(instance)

    # Costs

    def of_sites(self, lengths: Array, intervals: Array) -> Array:
        """Each site's extra cost."""
        lengths, intervals = np.broadcast_arrays(lengths, intervals)
        if self.instance.extra_cost is None:
            return np.zeros(lengths.shape)
        return call(self.instance, "extra_cost", lengths.shape, lengths, intervals)

    def of_places(self, points: Array) -> Array:
        """The cost of putting the DC at each point."""
        if self.instance.location_cost is None:
            return np.zeros(points.shape[:-1])
        on_the_map = points
        if self.space.geographic:  # Give every longitude from -180 to 180.
            on_the_map = points - np.round(points / 360) * (360, 0)
        return call(self.instance, "location_cost", points.shape[:-1], on_the_map)

    def added(self, points: Array, intervals: Array) -> Array:
        """What the user's costs add to Z."""
        extra = self.of_sites(self.space.lengths(points), intervals)
        return extra.sum(axis=-1) + self.of_places(points)

    def total(self, points: Array, intervals: Array) -> Array:
        """Z', for the searches in this class and in `solve`."""
        lengths = self.space.lengths(points)
        setup = self.instance.setup_for(self.space.distance_for(lengths))
        extra = self.of_sites(lengths, intervals).sum(axis=-1)
        return self.lots.cost(setup, intervals) + extra + self.of_places(points)

    # The best intervals for a location

    def best_intervals(self, points: Array) -> Array:
        """The best powers of two. Where all are forbidden, those of the published model."""
        lengths = self.space.lengths(points).reshape(-1, self.instance.n + 1)
        setup = self.instance.setup_for(self.space.distance_for(lengths))
        published = self.lots.power_of_two(setup)
        best = published.copy()
        rows = np.arange(len(setup))  # Those for which the menu may still be too short.
        for margin in MARGINS if self.instance.extra_cost is not None else ():
            if len(rows) == 0:
                break
            menu = self._menu(setup[rows], published[rows], margin)
            is_last = margin == MARGINS[-1]
            for part in chunks(len(rows), len(menu) * lengths.shape[1]):
                some = rows[part]
                extra = self.of_sites(lengths[some], menu[:, None, None]).copy()
                # Each end of the menu stands for all the intervals beyond it. None of those costs
                # less than the end with no extra cost. So if no end is chosen, the menu is enough.
                if not is_last:
                    extra[[0, -1]] = 0
                chosen, is_allowed = self._best_on_menu(menu, setup[some], extra)
                best[some] = np.where(is_allowed[:, None], chosen, published[some])
            rows = rows[np.isin(best[rows], menu[[0, -1]]).any(axis=1)]
        return best.reshape(*points.shape[:-1], self.instance.n + 1)

    def _menu(self, setup: Array, published: Array, margin: int) -> Array:
        """Powers of two, past whose ends the published cost can only rise."""
        base = self.lots.base
        shortest = min(self.lots.breakpoints(setup)[0].min(), published.min())
        first = math.floor(math.log2(shortest / base)) - margin + 1
        last = round(math.log2(published.max() / base)) + margin - 1
        return base * 2.0 ** np.arange(first - 1, last + 2)

    def _best_on_menu(self, menu: Array, setup: Array, extra: Array) -> tuple[Array, Array]:
        """Each row's best intervals, and whether they are allowed. `extra` goes by the menu."""
        intervals = menu[:, None, None]
        central = self.lots.central * intervals
        own = setup / intervals + self.lots.echelon * intervals + extra

        # Given T0, a retailer pays the least of own(T) + g0 max(T0, T): over T <= T0, or T >= T0.
        shorter = own.copy()
        longer = own + central
        for k in range(1, len(menu)):
            np.minimum(shorter[k], shorter[k - 1], out=shorter[k])
            np.minimum(longer[-k - 1], longer[-k], out=longer[-k - 1])
        paid = np.minimum(shorter + central, longer)
        totals = own[..., 0] + paid[..., 1:].sum(axis=-1)

        dc_intervals = menu[totals.argmin(axis=0)]
        covered = np.maximum(intervals, dc_intervals[:, None])
        chosen = menu[(own + self.lots.central * covered).argmin(axis=0)]
        chosen[:, 0] = dc_intervals
        return chosen, np.isfinite(totals.min(axis=0))

    # The best location for intervals

    def trials(self, side: int) -> tuple[Array, Array]:
        """Where a search begins, and how far to look around each point: grids, then sites."""
        parts = 1 if self.instance.location_cost is None else 7
        points, radii = coarse_grids(self.space, side, parts, self.of_places)
        largest = np.argsort(-self.instance.demand)[:MOST_SITES] + 1
        sites = self.space.sites[[0, *largest]]
        return np.concatenate([points, sites]), np.append(radii, np.full(len(sites), radii[0]))

    @cached_property
    def _trials(self) -> tuple[Array, Array]:
        return self.trials(side=11)

    def best_location(self, intervals: Array, near: Array | None = None) -> Array:
        """The best location found for each vector. It is never worse than `near`."""
        vectors = intervals.reshape(-1, intervals.shape[-1])
        found = weber_points(self.space, self.instance.weber_weights(vectors), near)
        # The user's costs are never below 0. So where they are 0, the Weber point is still best.
        rows = np.flatnonzero(self.added(found, vectors))
        for part in chunks(len(rows), 40 * vectors.shape[1]):
            some = rows[part]
            found[some] = self._search(vectors[some], found[some], near)
        return found.reshape(*intervals.shape[:-1], 2)

    def _search(self, vectors: Array, weber: Array, near: Array | None, tries: int = 3) -> Array:
        """Zoom in on the best few of the trial points, and then further on the best of those."""
        points, radii = self._trials
        if near is not None:
            points, radii = np.vstack([near, points]), np.append(radii[0], radii)
        points = np.concatenate([weber[:, None], np.tile(points, (len(weber), 1, 1))], axis=1)
        radii = np.append(radii[0], radii)
        rows = np.arange(len(vectors))

        best = self.total(points, vectors[:, None]).argsort(axis=1, kind="stable")[:, :tries]
        repeated = vectors.repeat(tries, axis=0)[:, None]
        points, radii, costs = zoom(
            self.space,
            lambda trials: self.total(trials, repeated),
            points[rows[:, None], best].reshape(-1, 2),
            radii[best].ravel(),
            ROUGH,
        )
        best = rows * tries + costs.reshape(-1, tries).argmin(axis=1)
        return zoom(
            self.space,
            lambda trials: self.total(trials, vectors[:, None]),
            points[best],
            radii[best],
            FINE,
        )[0]

    # Allowed ground

    def least(self, points: Array) -> Array:
        """Z' with the best intervals. It is infinite on forbidden ground."""
        return self.total(points, self.best_intervals(points))

    def random_location(self, rng: np.random.Generator) -> Array:
        """A random point of allowed ground: in the hull, unless all of it seems forbidden."""
        for _ in range(50):
            point = self.space.hull.sample(rng)
            if np.isfinite(self.least(point)):
                return point
        points, radii = self.trials(side=25)
        is_allowed = np.isfinite(self.least(points))
        if not is_allowed.any():
            raise nowhere_allowed()
        is_nearest = is_allowed & (radii == radii[is_allowed].min())
        return rng.choice(points[is_nearest])


def nowhere_allowed() -> InputError:
    """The error for costs that forbid every place that a search has tried."""
    problem = (
        "Your own costs are infinite at every point that was tried, near the sites and far out"
    )
    return InputError(problem, "allow a larger area, or more lengths and intervals")
