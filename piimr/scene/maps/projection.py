"""Where an instance's points go on a map."""

from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.geometry.globe import wrapped
from ...core.model.instance import Instance

MAX_ASPECT = 2.2
"""A window is at most this many times as wide as it is high, or as high as it is wide."""


class Chart:
    """How an instance's points go onto a map. Longitudes are kept in one piece."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.space = instance.space
        self.middle = self.space.centre_of_gravity(np.ones(instance.n + 1))
        if self.space.geographic:
            self.middle[0] = _middle_longitude(instance.locations[:, 0])
        self.sites = self.xy(instance.locations)
        latitude = np.clip((self.sites[:, 1].min() + self.sites[:, 1].max()) / 2, -75, 75)
        self.stretch = self.space.stretch(np.array([0, latitude]))
        """The length of one unit of x and of y in the middle of the map."""

    def xy(self, points: Any) -> Array:
        """Where these locations are on the map. One that is not finite becomes NaN."""
        points = np.array(points, dtype=float)
        points[~np.isfinite(points)] = np.nan
        if self.space.geographic:
            points[..., 0] = wrapped(points[..., 0], self.middle[0])
        return points

    def line(self, points: Any) -> Array:
        """The points of a line, broken where it leaves one side of the globe for the other."""
        points = self.xy(np.reshape(points, (-1, 2)))
        if not self.space.geographic:
            return points
        jumps = abs(np.diff(points[:, 0])) > 180
        return np.insert(points, np.flatnonzero(jumps) + 1, np.nan, axis=0)

    def window(self, margin: float = 0.08, also: Any = ()) -> Array:
        """The lower left and upper right corners of a view of the sites and the points `also`."""
        return self.around(np.vstack([self.sites, self.xy(np.reshape(also, (-1, 2)))]), margin)

    def around(self, points: Array, margin: float = 0.08) -> Array:
        """A window on these points of the map."""
        low = np.nanmin(points, axis=0)
        high = np.nanmax(points, axis=0)
        half_sides = (high - low) / 2 * self.stretch
        longer = half_sides.max()
        shortest_allowed = longer / MAX_ASPECT if longer > 0 else 1.0
        half_sides = np.maximum(half_sides, shortest_allowed) + 2 * margin * longer
        return (low + high) / 2 + np.outer([-1, 1], half_sides / self.stretch)

    def on_globe(self, window: Array) -> Array:
        """The window without what lies past a pole."""
        if not self.space.geographic:
            return window
        return np.clip(window, [-np.inf, -90], [np.inf, 90])


def _middle_longitude(longitudes: Array) -> Array:
    """The longitude opposite the widest gap between the sites, so that the map is cut there."""
    ordered = np.sort(longitudes % 360)
    gaps = np.diff(ordered, append=ordered[0] + 360)
    return wrapped(ordered[gaps.argmax()] + gaps.max() / 2 + 180)
