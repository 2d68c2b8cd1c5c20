"""Land, borders and large lakes at 1:50 million, from Natural Earth. Lakes lie on the land."""

from functools import cache
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.geometry.globe import EARTH_RADIUS
from ..bundled import DATA

PER_DEGREE = 100
"""The file's coordinates are whole hundredths of a degree."""
OFFSHORE = 12.0
"""How many km from any shore a point must be to be clearly at sea."""
OFF_LAKESIDE = 4.0
"""The same for a lake. Most lakes are too narrow for more."""
MARGIN = 2.0
"""Degrees kept around a window, so that the lines which cross its edge keep their direction."""


def land(window: Any, detail: int = 800) -> list[Array]:
    """The land in a window, as closed rings of (longitude, latitude).

    Parameters
    ----------
    window : array_like
        [[west, south], [east, north]] in degrees. Longitudes may run past 180 or -180.
    detail : int
        Points closer than the window's longer side over `detail` are merged.

    Returns
    -------
    list of ndarray
        Fill them as one path: a hole runs against its ring, so either fill rule works. They are
        cut off `MARGIN` degrees outside the window.

    Examples
    --------
    >>> len(land([[-40, 30], [-35, 35]])), len(land([[8, 48], [9, 49]]))
    (0, 1)
    """
    return [ring for ring in _within(window, "rings", detail) if len(ring) > 3]


def borders(window: Any, detail: int = 800) -> list[Array]:
    """The borders between countries in a window, as lines. The arguments are those of `land`."""
    return _within(window, "borders", detail)


def at_sea(points: Any) -> Array:
    """Whether each (longitude, latitude) is clearly at sea: over `OFFSHORE` km from any shore.

    >>> at_sea([(-30, 40), (12.34, 45.44), (73.51, 4.18)]).tolist()  # Atlantic, Venice, Malé
    [True, False, False]
    """
    return _depths(points, "rings") < -OFFSHORE


def in_lake(points: Any) -> Array:
    """Whether each (longitude, latitude) is in a large lake, over `OFF_LAKESIDE` km from its shore.

    >>> in_lake([(-87.0, 43.5), (-87.63, 41.88)]).tolist()  # Lake Michigan, Chicago
    [True, False]
    """
    return _depths(points, "lakes") > OFF_LAKESIDE


def _depths(points: Any, kind: str) -> Array:
    """How many km each point is inside the rings of one kind. Outside, it is negative."""
    points = np.asarray(points, dtype=float)
    found = [_depth(lon, lat, kind) for lon, lat in points.reshape(-1, 2).tolist()]
    return np.reshape(found, points.shape[:-1])


def _depth(lon: float, lat: float, kind: str) -> float:
    lon = (lon + 180) % 360 - 180
    # The ends of each edge of the shore, with the point as the origin.
    x0, y0, x1, y1 = _shores_near(round(lat), kind) - np.array([[lon], [lat], [lon], [lat]])
    # From a point inside, a ray to the east crosses the shore an odd number of times.
    crosses = (y0 > 0) != (y1 > 0)
    eastward = (x0 * y1 - x1 * y0) * (y1 - y0) > 0
    sign = 1 if np.count_nonzero(crosses & eastward) % 2 else -1
    shrink = np.cos(np.radians(lat))  # A degree of longitude is shorter away from the equator.
    dx = (x1 - x0) * shrink
    dy = y1 - y0
    x0 = x0 * shrink
    # How far along each edge its nearest point is.
    along = np.clip(-(x0 * dx + y0 * dy) / np.maximum(dx**2 + dy**2, 1e-12), 0, 1)
    degrees = np.hypot(x0 + along * dx, y0 + along * dy).min(initial=180)
    return sign * EARTH_RADIUS * np.radians(degrees)


@cache
def _shores_near(lat: int, kind: str) -> Array:
    """The shore's edges within a degree of a parallel, and their copies a turn to either side."""
    edges = _shores(kind)
    latitudes = edges[:, 1::2]
    edges = edges[(latitudes.min(axis=1) < lat + 1) & (latitudes.max(axis=1) > lat - 1)]
    return np.concatenate([edges + np.array([turn, 0, turn, 0]) for turn in (-360, 0, 360)]).T


@cache
def _shores(kind: str) -> Array:
    """Rows of x0, y0, x1, y1. An islet too small for the rings is an edge of no length."""
    edges = [np.hstack([ring[:-1], ring[1:]]) for ring in _lines(kind)[0]]
    return np.concatenate([*edges, np.tile(_lines("islets")[0][0], 2)])


def _within(window: Any, kind: str, detail: int) -> list[Array]:
    """The lines of one kind that show in a window, also a whole turn to the east or west."""
    low, high = np.asarray(window, dtype=float)
    pixel = max((high - low).max() / detail, 1e-9)
    low, high = low - MARGIN, high + MARGIN
    lines, least, most = _lines(kind)
    found = []
    for turn in np.array([[-360, 0], [0, 0], [360, 0]]):
        seen = ((most + turn >= low) & (least + turn <= high)).all(axis=1)
        for index in np.flatnonzero(seen & ((most - least).max(axis=1) > pixel)):
            found.append(_simplified(np.clip(lines[index] + turn, low, high), low, high, pixel))
    return found


def _simplified(line: Array, low: Array, high: Array, pixel: float) -> Array:
    """A line without the points that stay in one pixel, or that run along the window's edge."""
    enters_a_pixel = np.asarray(np.diff(line // pixel, axis=0).any(axis=1))
    line = _without_idle_points(line, enters_a_pixel[:-1])
    inner = line[1:-1]
    is_on_edge = (inner == low) | (inner == high)
    is_level_with_both = (line[:-2] == inner) & (line[2:] == inner)
    return _without_idle_points(line, ~(is_on_edge & is_level_with_both).any(axis=1))


def _without_idle_points(line: Array, needed: Array) -> Array:
    """The two ends of a line, and those points between them that are needed."""
    return line[np.concatenate([[True], needed, [True]])]


@cache
def _lines(kind: str) -> tuple[list[Array], Array, Array]:
    """The lines of one kind, and the lower and upper corners of the box around each."""
    with np.load(DATA / "land.npz") as file:
        points = file[kind].T.cumsum(axis=0) / PER_DEGREE  # The file holds steps between points.
        starts = file[f"{kind}_starts"]
    corners = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    return np.split(points, starts[1:]), *corners
