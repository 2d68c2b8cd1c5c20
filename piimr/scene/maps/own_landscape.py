"""The landscape of an instance with the user's own costs, and its forbidden ground.

There is no formula for its borders. So each is found between two neighbours on the grid that have
different plans, by halving the gap between them a few times.
"""

from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...core.arrays import Array
from ..primitives.marks import Mark
from .landscape import Landscape, areas

HALVINGS = 3


class OwnLandscape(Landscape):
    """A Landscape that asks the instance only for `cost` and `best_intervals`."""

    def _plans(self, points: Array) -> Array:
        """For each point a row: the least cost of a DC there, and then its intervals."""
        locations = self.instance.space.move(points, np.zeros(2))  # This wraps the longitudes.
        intervals = self.instance.best_intervals(locations)
        return np.insert(intervals, 0, self.instance.cost(locations, intervals), axis=-1)

    @cached_property
    def _grid(self) -> Array:
        return self._plans(self.points)

    @cached_property
    def costs(self) -> Array:
        """The least cost of a DC at each point. It is infinite on forbidden ground."""
        return self._grid[..., 0]

    @cached_property
    def _powers(self) -> Array:
        return np.moveaxis(np.log2(self._grid[..., 1:] / self.instance.base_period), -1, 0)

    def _shaded_costs(self) -> Array:
        """The shading must reach the shore, so a forbidden point takes its neighbours' cost."""
        neighbours = sliding_window_view(np.pad(self.costs, 1, "edge"), (3, 3))
        return np.where(np.isinf(self.costs), neighbours.min(axis=(2, 3)), self.costs)

    @cached_property
    def _crossings(self) -> Array:
        """The grid at half its spacing. A point between two different plans is on their border."""
        halves = np.arange(2 * len(self.points) - 1)
        crossings = self._on_map(np.stack(np.meshgrid(halves, halves), axis=-1) / 2)
        # These points lie between two neighbours: one of their two indices is odd.
        rows, columns = np.nonzero((halves[:, None] + halves) % 2)
        before = self._grid[rows // 2, columns // 2]
        after = self._grid[(rows + 1) // 2, (columns + 1) // 2]
        is_shore = np.isinf(before[:, 0]) != np.isinf(after[:, 0])
        wanted = _differ(before, after, is_shore)
        if wanted.any():
            rows, columns = rows[wanted], columns[wanted]
            step = np.column_stack([columns, rows]) % 2 * self.spacing / 2
            for _ in range(HALVINGS):
                step /= 2
                plans = self._plans(crossings[rows, columns])
                is_past = _differ(before[wanted], plans, is_shore[wanted])
                crossings[rows, columns] += np.where(is_past[:, None], -step, step)
        return crossings

    def _on_borders(self, steps: Array) -> Array:
        known = np.nan_to_num(steps)
        columns, rows = (np.floor(known) + np.ceil(known)).astype(int).T
        return np.where(np.isnan(steps), np.nan, self._crossings[rows, columns])

    @cached_property
    def forbidden(self) -> list[Mark]:  # type: ignore[override]
        """The ground on which no DC may stand."""
        (outlines,) = areas(np.isinf(self.costs), [0.5, 1.5])
        return [Mark("forbidden", self._on_borders(outlines))] if len(outlines) else []


def _differ(plans: Array, others: Array, is_shore: Array) -> Array:
    """At a shore, whether only one of two plans is allowed. Elsewhere, whether their T differ."""
    one_is_allowed = np.isinf(plans[:, 0]) != np.isinf(others[:, 0])
    return np.where(is_shore, one_is_allowed, (plans[:, 1:] != others[:, 1:]).any(axis=1))
