"""The user's own distances against the straight line. No road is shorter, or very much longer."""

import numpy as np

from ..core.arrays import in_chunks
from ..core.geometry.metrics import space_for
from ..core.geometry.space import Space
from ..core.text import listed
from ..core.wording import named
from .distances import Distances
from .refusals import length_text

SHORTEST, LONGEST = 0.95, 4
"""The least and the most that a road is, as a multiple of the straight line."""
ROUGHNESS = 0.02
"""How far off the coordinates may be, as a share of the longest straight line."""


def unlike_roads(distances: Distances, space: Space) -> list[str]:
    """A warning that names the pairs whose distance is too short or too long, the worst first."""
    sites = distances.sites
    ends = distances.retailers.then(distances.suppliers)
    given = np.hstack([distances.outbound, distances.inbound])
    lines = space_for("great-circle" if space.geographic else "euclidean", ends.points)
    straight = in_chunks(lines.lengths, sites.points, len(ends.names))
    error = ROUGHNESS * straight.max()
    too_short = SHORTEST * (straight - error) - given
    too_long = given - LONGEST * (straight + error)
    off = np.maximum(too_short, too_long)
    is_known = np.isfinite(given)
    odd = np.flatnonzero(is_known & (off > 0))
    if not len(odd) or not error:
        return []
    worst = odd[np.argsort(-off.flat[odd], kind="stable")[:4]]
    pairs = [
        f"{sites.names[site]} to {ends.names[end]} is {length_text(given[site, end], space)} "
        f"(straight: {length_text(straight[site, end], space)})"
        for site, end in zip(*np.unravel_index(worst, given.shape), strict=True)
    ]
    return [
        f"In {named('distances')}, {len(odd):,} of {is_known.sum():,} lengths are shorter than the "
        f"straight line, or over {LONGEST} times as long: {listed(pairs)}. They were used as "
        "given. Correct them or the coordinates, and leave a cell blank where there is no road. If "
        "they are in another unit, such as miles or metres, write it in the table's header."
    ]
