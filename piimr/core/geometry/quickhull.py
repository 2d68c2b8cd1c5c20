"""The corners of a convex hull in the plane, by the Quickhull method.

A seed's random start depends on which corner comes first. So the edges are made in the same order
as in SciPy's `ConvexHull`, with which the starts of saved studies were drawn.
"""

import math
from collections.abc import Iterable

import numpy as np

from ..arrays import Array

Edge = tuple[int, int]
"""The indices of two points. The hull is on the left of the way from the first to the second."""

THIN = 1e-3
"""The first triangle should be at least this high, as a share of the points' spread."""


def corner_indices(points: Array) -> Array:  # noqa: C901
    """Which points are the hull's corners, anticlockwise. Points in a line give its two ends."""
    xs, ys = (points - points[0]).T.tolist()
    width, height = np.ptp(points, axis=0).tolist()
    rounding = 4e-15 * max(width, height)

    def outside(edge: Edge, among: Iterable[int]) -> dict[int, float]:
        """How far each of these points is to the right of an edge."""
        x, y = xs[edge[0]], ys[edge[0]]
        dx, dy = xs[edge[1]] - x, ys[edge[1]] - y
        length = math.hypot(dx, dy) or 1
        return {i: ((xs[i] - x) * dy - (ys[i] - y) * dx) / length for i in among}

    def sees(point: int, edge: Edge) -> bool:
        return outside(edge, [point])[point] > -rounding

    west, south = points.argmin(axis=0).tolist()
    east, north = points.argmax(axis=0).tolist()
    sides = outside((west, east), range(len(points)))
    highest = max(map(abs, sides.values()))
    if highest <= rounding or width <= rounding:
        return np.unique([west, east] if width >= height else [south, north])

    # Begin with a triangle on the line from west to east.
    thin = THIN * max(width, height) * width / math.hypot(width, ys[east] - ys[west])
    third = max(south, north, key=lambda i: abs(sides[i]))
    if abs(sides[third]) < max(thin, rounding):
        enough = min(max(10 * thin, rounding), highest)
        third = next(i for i in sides if abs(sides[i]) >= enough)
    edges = [(west, east), (third, west), (east, third)]
    if sides[third] > 0:
        edges = [(end, begin) for begin, end in edges]
    after = dict(edges)
    before = {end: begin for begin, end in edges}
    age = {west: 0, east: 1, third: 2}

    # Each edge keeps the points that are outside it, with their distances.
    waiting: dict[Edge, dict[int, float]] = {}

    def share_out(loose: Iterable[int], new_edges: list[Edge]) -> None:
        for edge in new_edges:
            waiting[edge] = {i: far for i, far in outside(edge, loose).items() if far > rounding}
            loose = [i for i in loose if i not in waiting[edge]]

    share_out(sides, edges)
    edges.insert(0, max(edges, key=lambda edge: max(waiting[edge].values(), default=0)))
    for edge in edges:  # The list grows as we go.
        if not waiting.get(edge):
            continue
        # The farthest point becomes a corner. Its two edges replace all the edges that it sees.
        loose = waiting.pop(edge)
        corner = max(loose, key=loose.__getitem__)
        begin, end = edge
        while before[begin] != end and sees(corner, (before[begin], begin)):
            loose |= waiting.pop((before[begin], begin))
            begin = before[begin]
        while after[end] != begin and sees(corner, (end, after[end])):
            loose |= waiting.pop((end, after[end]))
            end = after[end]
        new_edges = [(begin, corner), (corner, end)]
        after.update(new_edges)
        before.update({corner: begin, end: corner})
        age[corner] = len(age)
        if (end != edge[1], age[end]) < (begin != edge[0], age[begin]):
            new_edges.reverse()
        share_out(loose, new_edges)
        edges += new_edges

    corners = [next(iter(waiting))[0]]
    while len(corners) < len(waiting):
        corners.append(after[corners[-1]])
    return np.array(corners)
