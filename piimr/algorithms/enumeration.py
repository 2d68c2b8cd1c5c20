"""RestrictedEnumeration: the best of the intervals that a range of setup costs allows."""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ..arrays import Array, in_chunks
from ..geometry.weber import weber_points
from ..model.instance import Instance
from ..model.lots import LotSizing
from .bounds import interval_range
from .branch_and_bound import PRUNE, branch_and_bound
from .moves import State, optimise_intervals

MAX_LISTED = 2_048
FEW_VECTORS = 64
"""Branch and bound stops once its open cells allow only this many vectors."""


class Box(NamedTuple):
    """The power-of-two vectors from TL to TU, and each retailer's tau'L, tau'U, tauL and tauU."""

    lower: Array
    upper: Array
    breakpoints: Array

    @classmethod
    def between(cls, lots: LotSizing, least_setup: Array, most_setup: Array) -> "Box":
        """The box for setup costs from SL to SU."""
        setup = np.array([least_setup, most_setup], dtype=float)
        lower, upper = lots.power_of_two(setup)
        return cls(lower, upper, np.concatenate(lots.breakpoints(setup)))

    @classmethod
    def over_disc(cls, instance: Instance, centre: Array, radius: float) -> "Box":
        """The box for a DC anywhere within `radius` of `centre`."""
        nearest, farthest = instance.space.span(centre, radius)
        return cls.between(instance.lots, instance.setup_for(nearest), instance.setup_for(farthest))

    def _choices(self) -> list[int]:
        return (np.log2(self.upper / self.lower).round().astype(int) + 1).tolist()

    def size(self) -> int:
        """How many vectors the box holds."""
        return math.prod(self._choices())

    def vectors(self) -> Array:
        """Every vector in the box."""
        vectors = np.tile(self.lower, (self.size(), 1))
        rest = np.arange(len(vectors))
        for site, choices in enumerate(self._choices()):
            if choices > 1:
                rest, doublings = np.divmod(rest, choices)
                vectors[:, site] *= 2.0**doublings
        return vectors

    def combinations(self) -> list[str]:
        """The ways to put the retailers in sets G, E and L, over all ranges of T0."""
        first_low, first_high, second_low, second_high = self.breakpoints
        cuts = np.unique(self.breakpoints[np.isfinite(self.breakpoints)])
        found: set[str] = set()
        for t in [cuts[0] / 2, *(cuts[1:] + cuts[:-1]) / 2, cuts[-1] * 2]:
            allowed = zip(
                t < first_high, (first_low <= t) & (t <= second_high), t > second_low, strict=True
            )
            sets = [itertools.compress("GEL", flags) for flags in allowed]
            found.update(map("".join, itertools.product(*sets)))
        return sorted(found)

    def obeying(self, combination: str, strict: bool = False) -> Array:
        """The vectors that obey a combination. `strict` forbids Ti = T0 in G and L."""
        vectors = self.vectors()
        side = np.sign(vectors[:, 1:] - vectors[:, :1])
        wanted = np.array([{"G": 1, "E": 0, "L": -1}[letter] for letter in combination])
        return vectors[((side == wanted) | ((side == 0) & (not strict))).all(axis=1)]

    def admitted(self) -> Array:
        """The vectors that obey some combination, found without listing up to 3^n of those.

        A vector needs one range of T0 below tau'U for each retailer that orders less often than
        the DC, and above tauL for each that orders more often.
        """
        vectors = self.vectors()
        own, dc = vectors[:, 1:], vectors[:, :1]
        above = np.where(own < dc, self.breakpoints[2], 0).max(axis=1)
        below = np.where(own > dc, self.breakpoints[1], np.inf).min(axis=1)
        return vectors[(above <= below) & (above < np.inf)]


def restricted_enumeration(instance: Instance, box: Box, near: Array) -> tuple[State, int | None]:
    """The box's best solution, and how many vectors were listed (None if too many to list)."""
    if box.size() > MAX_LISTED:
        return optimise_intervals(instance, _best_location(instance, box, near)), None
    locations = _weber_points(instance, box.admitted(), near)
    return optimise_intervals(instance, locations[instance.cost(locations).argmin()]), len(
        locations
    )


def _best_location(instance: Instance, box: Box, near: Array) -> Array:
    """Branch and bound, then list what its open cells allow."""
    rule = instance.lots.within(box.lower, box.upper)
    for line, best, cells, *_ in branch_and_bound(instance, rule, start=near):
        if line is PRUNE and len(cells.dropped) and len(cells.kept):
            lower, upper = interval_range(instance, rule, cells.kept)
            left = box._replace(lower=lower, upper=upper)
            if left.size() <= FEW_VECTORS:
                vectors = left.vectors()
                locations = _weber_points(instance, vectors, best.location)
                costs = instance.cost(locations, vectors)
                return locations[costs.argmin()] if costs.min() < best.cost else best.location
    return best.location


def _weber_points(instance: Instance, vectors: Array, near: Array) -> Array:
    return in_chunks(
        lambda rows: weber_points(instance.space, instance.weber_weights(rows), near),
        vectors,
        instance.n + 1,
    )
