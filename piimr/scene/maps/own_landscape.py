"""The landscape of an instance with the user's own costs, and its forbidden ground.

There is no formula for its borders. So each is found between two neighbours on the grid that have
different intervals, by halving the gap between them a few times.
"""

from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...core.arrays import Array
from ..primitives.marks import Mark, joined
from .intervals import exponents
from .landscape import Landscape, between, contour

HALVINGS = 3
FORBIDDEN = -9999
"""What stands for the exponents of the intervals at a place that is forbidden."""


class OwnLandscape(Landscape):
    """A Landscape that asks the instance only for `cost` and `best_intervals`."""

    def _plans(self, points: Array) -> tuple[Array, Array]:
        """The least cost at each point, and the exponents of its intervals."""
        instance = self.instance
        locations = instance.space.move(points, np.zeros(2))  # This wraps the longitudes.
        intervals = instance.best_intervals(locations)
        costs = instance.cost(locations, intervals)
        powers = exponents(instance, intervals)
        powers[np.isinf(costs)] = FORBIDDEN
        return costs, powers

    @cached_property
    def _grid(self) -> tuple[Array, Array]:
        return self._plans(self.points)

    @cached_property
    def costs(self) -> Array:
        """The least cost of a DC at each point. It is infinite on forbidden ground."""
        return self._grid[0]

    def _shaded_costs(self) -> Array:
        """The shading must reach the shore, so a forbidden point takes its neighbours' cost."""
        neighbours = sliding_window_view(np.pad(self.costs, 1, "edge"), (3, 3))
        return np.where(np.isinf(self.costs), neighbours.min(axis=(2, 3)), self.costs)

    @cached_property
    def _crossings(self) -> Array:
        """The grid with a point between each two neighbours: where their plans change, if so."""
        x, y = (np.linspace(low, high, 2 * len(self.x) - 1) for low, high in self.window.T)
        crossings = np.stack(np.meshgrid(x, y), axis=-1)
        costs, powers = self._grid
        index = np.moveaxis(np.indices(costs.shape), 0, -1)
        pairs = np.vstack([
            np.stack([index[:-1], index[1:]], axis=2).reshape(-1, 2, 2),
            np.stack([index[:, :-1], index[:, 1:]], axis=2).reshape(-1, 2, 2),
        ])  # fmt: skip
        ends = powers[pairs[..., 0], pairs[..., 1]]
        pairs = pairs[(ends[:, 0] != ends[:, 1]).any(axis=1)]
        if len(pairs) == 0:
            return crossings

        # Look for the edge of the dearer end's plan. So a shore is found even beside a border.
        is_swapped = costs[tuple(pairs[:, 0].T)] < costs[tuple(pairs[:, 1].T)]
        pairs[is_swapped] = pairs[is_swapped, ::-1]
        dearer, cheaper = tuple(pairs[:, 0].T), tuple(pairs[:, 1].T)
        step = (self.points[cheaper] - self.points[dearer]) / 2
        points = self.points[dearer] + step
        for _ in range(HALVINGS):
            step /= 2
            is_same = (self._plans(points)[1] == powers[dearer]).all(axis=1, keepdims=True)
            points += np.where(is_same, step, -step)
        crossings[tuple(pairs.sum(axis=1).T)] = points
        return crossings

    def _on_map(self, outline: Array) -> Array:
        """An outline in whole and half steps of the grid, as points of the map."""
        columns, rows = np.rint(2 * np.nan_to_num(outline)).astype(int).T
        return np.where(np.isnan(outline), np.nan, self._crossings[rows, columns])

    @cached_property
    def borders(self) -> Array:
        """Where some site's best interval changes."""
        lines = []
        for powers in np.moveaxis(self._grid[1], -1, 0):
            levels = np.unique(powers[powers != FORBIDDEN])[:-1]
            lines += [contour(powers > level, 0.5) for level in levels]
        return self._on_map(joined(lines))

    def _region(self, powers: Array) -> Array:
        return self._on_map(contour((self._grid[1] == powers).all(axis=2), 0.5))

    @cached_property
    def forbidden(self) -> list[Mark]:
        """The ground on which no DC may stand."""
        is_forbidden = np.isinf(self.costs)
        if not is_forbidden.any():
            return []
        return [Mark("forbidden", self._on_map(between(is_forbidden, 0.5, 1.5)))]
