"""The convex hull of the sites, in the plane and on the sphere, and uniform sampling in it."""

import numpy as np

from ..arrays import Array
from .globe import frames, to_degrees, to_vectors, unit
from .quickhull import corner_indices


class Hull:
    """A polygon with its corners anticlockwise; it may be only a segment or a point."""

    def __init__(self, sites: Array) -> None:
        self.corners = sites[corner_indices(sites)]

    def contains(self, points: Array) -> Array:
        """Whether each point is inside or, to within rounding, on the edge."""
        return _contains(self.corners, points)

    def outline(self) -> Array:
        """Points along the edge, ending where they began."""
        return np.concatenate([self.corners, self.corners[:1]])

    def sample(self, rng: np.random.Generator) -> Array:
        """A point drawn uniformly."""
        first = self.corners[0]
        if len(self.corners) < 3:
            return first + rng.random() * (self.corners[-1] - first)
        # Cut the polygon into triangles that share its first corner, and pick one by its area.
        spokes = self.corners[1:] - first
        areas = abs(_cross(spokes[:-1], spokes[1:]))
        which = _pick(areas, rng)
        return first + _shares(rng)[1:] @ spokes[which : which + 2]


class SphericalHull(Hull):
    """Edges are great circles. If no hemisphere holds the sites, the hull is the whole globe."""

    def __init__(self, sites: Array) -> None:
        vectors = to_vectors(sites)
        pole = _hemisphere(vectors)
        self.everywhere = pole is None
        self.corners = sites[:0]
        if pole is not None:
            self._frame = frames(to_degrees(pole))
            self.corners = sites[corner_indices(self._flattened(vectors))]
        self._vectors = to_vectors(self.corners)

    def _flattened(self, vectors: Array) -> Array:
        """The gnomonic projection, which makes great circles straight."""
        local = vectors @ self._frame.T
        return local[..., 1:] / local[..., :1]

    def contains(self, points: Array) -> Array:
        if self.everywhere:
            return np.ones(points.shape[:-1], dtype=bool)
        vectors = to_vectors(points)
        pole = self._frame[0]
        near_side = vectors @ pole > 0
        flat = self._flattened(np.where(near_side[..., None], vectors, pole))
        return near_side & _contains(self._flattened(self._vectors), flat, slack=1e-13)

    def outline(self) -> Array:
        share = np.linspace(0, 1, 33)[:, None]
        starts = self._vectors[:, None]
        ends = np.roll(self._vectors, -1, axis=0)[:, None]
        return to_degrees(starts + share * (ends - starts)).reshape(-1, 2)

    def sample(self, rng: np.random.Generator) -> Array:
        if self.everywhere:
            return to_degrees(rng.normal(size=3))
        if len(self._vectors) < 3:
            return _point_of_arc(self._vectors[[0, -1]], rng)
        return _point_of_polygon(self._vectors, rng)


def _point_of_arc(ends: Array, rng: np.random.Generator) -> Array:
    """A uniform point on the shortest arc between two unit vectors."""
    angle = 2 * np.arcsin(np.linalg.norm(ends[1] - ends[0]) / 2)
    share = rng.random()
    shares = np.array([1 - share, share])
    # Each end gets the weight sin(share * angle) / angle. With sinc, an angle of 0 works too.
    return to_degrees(shares * np.sinc(shares * angle / np.pi) @ ends)


def _point_of_polygon(corners: Array, rng: np.random.Generator) -> Array:
    """A uniform point in a polygon on the sphere, by rejection sampling.

    Draw a point p in one of the flat triangles under the polygon. The area of the sphere above p
    is in proportion to |det| / |p|^3, so keep the draw with a chance in proportion to that.
    """
    first = np.broadcast_to(corners[0], corners[2:].shape)
    fan = np.stack([first, corners[1:-1], corners[2:]], axis=1)
    triangles = _quartered(_quartered(fan))  # Small ones are nearly flat, so few draws are lost.
    # No |p| is less than its triangle's `depth`.
    depth = np.einsum("tkx,tx->tk", triangles, unit(triangles.sum(axis=1))).min(axis=1)
    edges = triangles - triangles[:, :1] * np.array([0, 1, 1])[:, None]
    weights = abs(np.linalg.det(edges)) / depth**3
    while True:
        which = _pick(weights, rng)
        point = _shares(rng) @ triangles[which]
        if rng.random() * np.linalg.norm(point) ** 3 <= depth[which] ** 3:
            return to_degrees(point)


def _hemisphere(vectors: Array) -> Array | None:
    """The pole of an open hemisphere that holds all the vectors, if there is one."""
    from scipy.optimize import nnls

    # Take the vectors' convex hull in space. Its point nearest the origin is under the best pole.
    mix, _ = nnls(np.vstack([vectors.T, np.ones(len(vectors))]), np.array([0.0, 0, 0, 1]))
    nearest = mix @ vectors
    return unit(nearest) if (vectors @ nearest).min() > 1e-12 else None


def _contains(corners: Array, points: Array, slack: float = 0.0) -> Array:
    """Whether each point is in a flat polygon. The box matters when that is only a segment."""
    slack += 1e-7 * np.ptp(corners, axis=0).max() + 1e-14 * abs(corners).max()
    edges = np.roll(corners, -1, axis=0) - corners
    spokes = points[..., None, :] - corners
    left_of_edges = _cross(edges, spokes) >= -slack * np.linalg.norm(edges, axis=1)
    in_box = (corners.min(axis=0) - slack <= points) & (points <= corners.max(axis=0) + slack)
    return left_of_edges.all(axis=-1) & in_box.all(axis=-1)


def _cross(first: Array, second: Array) -> Array:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def _pick(weights: Array, rng: np.random.Generator) -> int:
    """An index, drawn with a chance in proportion to its weight."""
    running = weights.cumsum()
    return int(np.searchsorted(running, rng.random() * running[-1]))


def _shares(rng: np.random.Generator) -> Array:
    """The barycentric coordinates of a uniform point in a triangle."""
    low, high = sorted(rng.random(2))
    return np.array([low, high - low, 1 - high])


def _quartered(triangles: Array) -> Array:
    """Each triangle on the sphere, cut into four at the middles of its edges."""
    middles = unit(triangles + np.roll(triangles, -1, axis=1))
    points = np.concatenate([triangles, middles], axis=1)
    return points[:, [[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]]].reshape(-1, 3, 3)
