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
"""A box with more vectors than this is searched by branch and bound, and not listed."""
FEW_VECTORS = 64
"""Branch and bound stops once its open cells allow only this many vectors."""
SIDE_OF_SET = {"G": 1, "E": 0, "L": -1}
"""The sign of Ti - T0 in each set."""


class Box(NamedTuple):
    """The power-of-two vectors of intervals that a range of setup costs allows.

    Make one with `Box.over_disc` or `Box.between`.

    Parameters
    ----------
    lower, upper : ndarray, shape (n + 1,)
        TL and TU, the best vectors for the least and the greatest setup costs.
    breakpoints : ndarray, shape (4, n)
        Each retailer's tau'L, tau'U, tauL and tauU.

    Examples
    --------
    >>> import piimr
    >>> box = Box.over_disc(piimr.example("ruled-out"), np.array([50, 50]), 15)
    >>> len(box.admitted()) < box.size()
    True
    """

    lower: Array
    upper: Array
    breakpoints: Array

    @classmethod
    def between(cls, lots: LotSizing, least_setup: Array, most_setup: Array) -> "Box":
        """The box for setup costs from SL to SU, with `lots` from `instance.lots`."""
        setup = np.array([least_setup, most_setup], dtype=float)
        lower, upper = lots.power_of_two(setup)
        return cls(lower, upper, np.concatenate(lots.breakpoints(setup)))

    @classmethod
    def over_disc(cls, instance: Instance, centre: Array, radius: float) -> "Box":
        """The box for a DC anywhere within `radius` of `centre`."""
        instance.refuse_own_costs("Circle", "its bounds come from Roundy's breakpoints")
        nearest, farthest = instance.space.span(centre, radius)
        return cls.between(instance.lots, instance.setup_for(nearest), instance.setup_for(farthest))

    def _choices(self) -> list[int]:
        """How many intervals each site may have."""
        return (np.log2(self.upper / self.lower).round().astype(int) + 1).tolist()

    def size(self) -> int:
        """How many vectors the box holds."""
        return math.prod(self._choices())

    def can_be_listed(self) -> bool:
        """Whether it has so few vectors that RestrictedEnumeration lists them."""
        return self.size() <= MAX_LISTED

    def vectors(self) -> Array:
        """Every vector in the box."""
        vectors = np.tile(self.lower, (self.size(), 1))
        # Read each row's number as digits, one for each site. A digit counts that site's doublings.
        rest = np.arange(len(vectors))
        for site, choices in enumerate(self._choices()):
            if choices > 1:
                rest, doublings = np.divmod(rest, choices)
                vectors[:, site] *= 2.0**doublings
        return vectors

    def cuts(self) -> Array:
        """The breakpoints in order. They cut the T0 axis into as many as 4n + 1 ranges."""
        return np.unique(self.breakpoints[np.isfinite(self.breakpoints)])

    def middles(self) -> Array:
        """A value of T0 inside each range."""
        cuts = self.cuts()
        return np.concatenate([cuts[:1] / 2, (cuts[1:] + cuts[:-1]) / 2, cuts[-1:] * 2])

    def possible_sets(self, dc_interval: float) -> list[str]:
        """For each retailer, which of G, E and L it may be in at this T0."""
        first_low, first_high, second_low, second_high = self.breakpoints
        may_be_g = dc_interval < first_high
        may_be_e = (first_low <= dc_interval) & (dc_interval <= second_high)
        may_be_l = dc_interval > second_low
        retailers = zip(may_be_g, may_be_e, may_be_l, strict=True)
        return ["".join(itertools.compress("GEL", is_possible)) for is_possible in retailers]

    def combinations(self) -> list[str]:
        """The ways to put the retailers in sets G, E and L, over all ranges of T0."""
        found = set()
        for dc_interval in self.middles():
            for letters in itertools.product(*self.possible_sets(dc_interval)):
                found.add("".join(letters))
        return sorted(found)

    def obeying(self, combination: str, strict: bool = False) -> Array:
        """The vectors that obey a combination. `strict` forbids Ti = T0 in G and L."""
        vectors = self.vectors()
        side = np.sign(vectors[:, 1:] - vectors[:, :1])
        wanted = np.array([SIDE_OF_SET[letter] for letter in combination])
        obeys = side == wanted
        if not strict:
            obeys |= side == 0
        return vectors[obeys.all(axis=1)]

    def needs(self, vectors: Array, strict: bool = False) -> tuple[Array, Array]:
        """For each vector and retailer, the least and greatest T0 at which its set is possible.

        A retailer that orders less often than the DC needs T0 below tau'U, and one that orders
        more often needs it above tauL. One that orders with the DC obeys any set, or if `strict`
        only E.
        """
        first_low, first_high, second_low, second_high = self.breakpoints
        own = vectors[:, 1:]
        dc = vectors[:, :1]
        least = np.where(own < dc, second_low, 0)
        most = np.where(own > dc, first_high, np.inf)
        if strict:
            least = np.where(own == dc, first_low, least)
            most = np.where(own == dc, second_high, most)
        return least, most

    def admits(self, vectors: Array, strict: bool = False) -> Array:
        """Whether each vector obeys some combination.

        There are up to 3^n combinations, so they are not listed. A vector obeys one if some finite
        T0 suits all of its retailers.
        """
        least, most = self.needs(vectors, strict)
        lowest = least.max(axis=1)
        highest = most.min(axis=1)
        return np.isfinite(lowest) & (lowest <= highest)

    def admitted(self) -> Array:
        """The vectors that obey some combination."""
        vectors = self.vectors()
        return vectors[self.admits(vectors)]


class Enumeration(NamedTuple):
    """The winner; and each admitted vector's Weber point, with the least cost of a DC there.

    `locations` and `costs` are empty if the box was too large to list.
    """

    winner: State
    locations: Array
    costs: Array


def enumerate_box(instance: Instance, box: Box, near: Array) -> Enumeration:
    """Give each admitted vector its Weber point, and that point its best intervals."""
    if not box.can_be_listed():
        winner = optimise_intervals(instance, _best_location(instance, box, near))
        return Enumeration(winner, np.empty((0, 2)), np.empty(0))
    locations = _weber_points(instance, box.admitted(), near)
    costs = instance.cost(locations)
    winner = optimise_intervals(instance, locations[costs.argmin()])
    return Enumeration(winner, locations, costs)


def restricted_enumeration(instance: Instance, box: Box, near: Array) -> tuple[State, int | None]:
    """The box's best solution, and how many vectors were listed (None if too many to list)."""
    result = enumerate_box(instance, box, near)
    if len(result.costs) == 0:
        return result.winner, None
    return result.winner, len(result.costs)


def _best_location(instance: Instance, box: Box, near: Array) -> Array:
    """The best location for any vector of a box that is too large to list.

    The branch and bound runs until its open cells allow only a few vectors. Those are then listed.
    """
    rule = instance.lots.within(box.lower, box.upper)
    for action in branch_and_bound(instance, rule, start=near):
        best = action.state
        cells = action.geometry
        has_narrowed = action.line is PRUNE and len(cells.dropped) > 0 and len(cells.kept) > 0
        if not has_narrowed:
            continue
        lower, upper = interval_range(instance, rule, cells.kept)
        remaining = box._replace(lower=lower, upper=upper)
        if remaining.size() <= FEW_VECTORS:
            return _best_of(instance, remaining.vectors(), best)
    return best.location


def _best_of(instance: Instance, vectors: Array, best: State) -> Array:
    """The cheapest of these vectors' Weber points, or the location of `best` if that is cheaper."""
    locations = _weber_points(instance, vectors, best.location)
    costs = instance.cost(locations, vectors)
    if costs.min() < best.cost:
        return locations[costs.argmin()]
    return best.location


def _weber_points(instance: Instance, vectors: Array, near: Array) -> Array:
    return in_chunks(
        lambda rows: weber_points(instance.space, instance.weber_weights(rows), near),
        vectors,
        instance.n + 1,
    )
