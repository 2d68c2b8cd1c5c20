"""What it costs to open a facility, and to serve each retailer from it.

A facility is a DC's location X together with its interval T0. Once both are chosen the retailers
no longer affect each other, so the network is an uncapacitated facility location problem.
"""

import dataclasses
import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..core.arrays import Array, chunks
from ..core.model.lots import doublings
from .effort import Effort
from .places import ANYWHERE
from .problem import Problem

GLOBE = np.array([[-180.0, -90.0], [180.0, 90.0]])


@dataclasses.dataclass(frozen=True, eq=False)
class Facilities:
    """A list of facilities: each has a location, an interval and a site. It adds and slices."""

    locations: Array
    intervals: Array
    sites: Array

    @staticmethod
    def at(locations: Array, intervals: Any, sites: Any = ANYWHERE) -> "Facilities":
        """Facilities at these locations. One interval or site applies to them all."""
        count = len(locations)
        return Facilities(locations, np.full(count, intervals, float), np.full(count, sites, int))

    @staticmethod
    def joined(lists: Iterable["Facilities"]) -> "Facilities":
        """One list after the other."""
        columns = zip(*((f.locations, f.intervals, f.sites) for f in lists), strict=True)
        return Facilities(*map(np.concatenate, columns))

    def with_each(self, intervals: Array) -> "Facilities":
        """Each of these places with each of the intervals."""
        places = self[np.repeat(np.arange(len(self)), len(intervals))]
        return Facilities(places.locations, np.tile(intervals, len(self)), places.sites)

    def distinct(self) -> "Facilities":
        """The same list without repeats."""
        rows = np.column_stack([self.locations, self.intervals, self.sites])
        return self[np.sort(np.unique(rows, axis=0, return_index=True)[1])]

    def __len__(self) -> int:
        return len(self.sites)

    def __getitem__(self, which: Any) -> "Facilities":
        return Facilities(self.locations[which], self.intervals[which], self.sites[which])

    def __add__(self, other: "Facilities") -> "Facilities":
        return Facilities.joined([self, other])


class Costs:
    """A problem's costs, exact for any DC in `box`, on a listed site or at one of `locations`.

    For each T0 and Ti, a retailer's cost is a straight line in its distance from the DC. So its
    cost with the best Ti is the lowest of a few lines: concave, and increasing in the distance.

    Attributes
    ----------
    box : a cell that holds a best location for any set of retailers.
    menu : every T0 that any set of retailers could want.
    intervals, intercepts, slopes : the lines, with shape (lines, menu, retailers).
    listed : the existing and candidate sites that can have a DC.
    sunk : what the existing DCs cost even if they serve nobody.
    floor : what each retailer costs if distance is free. No DC serves it for less.
    ceiling : no DC that may serve a retailer serves it for more than this.
    rounding : the most by which rounding the coordinates can change a plan's cost.
    """

    def __init__(
        self, problem: Problem, effort: Effort | None = None, locations: Array | None = None
    ) -> None:
        self.problem = problem
        self.effort = effort or Effort()
        instance = problem.instance
        self.space = instance.space.around(
            np.concatenate([problem.retailers.sites, problem.sources.sites])
        )
        self.box = self.space.box if self.space.convex else GLOBE
        usable = problem.usable_sites
        self.listed = Facilities.at(problem.sites.points[usable], 0, usable)
        self.sunk = float(problem.fixed_costs(np.arange(len(problem.existing.names))).sum())

        longest_inbound, longest_outbound = self._longest_distances(locations)
        highest_setup = instance.setup_for(np.append(longest_inbound, longest_outbound))
        self.menu = _menu(problem, highest_setup)
        self.intervals = _retailer_intervals(problem, highest_setup, self.menu)
        trips = problem.trucks(self.intervals) / self.intervals
        self.intercepts = (
            instance.order_cost[1:] / self.intervals
            + instance.trip_cost[1:] * trips
            + instance.lots.echelon[1:] * self.intervals
            + instance.lots.central[1:] * np.maximum(self.intervals, self.menu[:, None])
        )
        self.slopes = instance.distance_cost[1:] * trips + problem.freight_cost * instance.demand
        self.inbound_slopes = problem.dc_freight_cost * instance.demand

        self.floor = self.intercepts[:, 0].min(axis=0)
        self.ceiling = lowest_line(self.intercepts[:, -1], self.slopes[:, -1], longest_outbound)
        self.ceiling += self.inbound_slopes * longest_inbound
        self.rounding = self._rounding() if problem.builds_anywhere else 0.0

    def _longest_distances(self, locations: Array | None) -> tuple[float, Array]:
        """The longest d0, and the longest distance to each retailer, that a DC can have."""
        problem, n = self.problem, self.problem.instance.n
        if problem.distances is not None:
            lengths = problem.distances.outbound
            outbound = lengths.max(axis=0, where=np.isfinite(lengths), initial=0)
            return self.inbound(self.listed).max(), self.space.distance_for(outbound)
        longest = self.space.span(self.box.mean(axis=0), self.space.radius(self.box))[1]
        points = problem.sites.points
        if locations is not None:
            points = np.concatenate([points, locations])
        for part in chunks(len(points), n):
            longest = np.maximum(longest, self.space.distances(points[part]).max(axis=0))
        return longest[n:].max(), longest[:n]

    def _rounding(self) -> float:
        """A point is known only to the last digit of its coordinates, however large they are."""
        space, instance = self.space, self.problem.instance
        shift = np.finfo(float).eps * abs(self.box).max() * space.stretch(np.zeros(2)).max()
        # A squared distance changes most where it is longest.
        lengths = np.array([space.size, space.size + max(space.size, shift)])
        steepest = np.diff(space.distance_for(lengths))[0] / max(space.size, shift, 1e-300)
        inbound = self.problem.new_dcs * instance.distance_cost[0] / self.menu[0]
        pull = self.slopes.max(axis=(0, 1)).sum() + self.inbound_slopes.sum() + inbound
        return float(2 * shift * steepest * pull)

    def levels(self, intervals: Array) -> Array:
        """The place on the menu of each interval, or of one near it."""
        return np.searchsorted(self.menu, intervals * 0.75).clip(0, len(self.menu) - 1)

    def dc_setup(self, inbound: Array) -> Array:
        """S0: the cost of one delivery to a DC at these distances d0."""
        instance = self.problem.instance
        return instance.fixed_cost[0] + instance.distance_cost[0] * inbound

    def inbound(self, facilities: Facilities) -> Array:
        """d0 at each facility."""
        if not len(facilities):
            return np.empty(0)
        problem = self.problem
        return problem.inbound(problem.supplier_distances(facilities.locations, facilities.sites))

    def opening(self, facilities: Facilities) -> Array:
        """f(X, T0) for each facility, apart from what is sunk."""
        problem, sites = self.problem, facilities.sites
        building = np.where(problem.is_new(sites), problem.fixed_costs(sites), 0)
        return building + self.dc_setup(self.inbound(facilities)) / facilities.intervals

    def serving(self, facilities: Facilities) -> Array:
        """c_i(X, T0), with shape (facilities, retailers). Infinite where it may not serve."""
        costs = np.empty((len(facilities), len(self.floor)))
        levels = self.levels(facilities.intervals)
        for part in chunks(*costs.shape):
            some, level = facilities[part], levels[part]
            if (level == level[0]).all():
                level = level[0]  # One set of lines serves them all, which is quicker.
            distances = self._outbound(some)
            costs[part] = lowest_line(self.intercepts[:, level], self.slopes[:, level], distances)
            if self.problem.dc_freight_cost:
                costs[part] += self.inbound(some)[:, None] * self.inbound_slopes
            self.effort.spend(distances.size)
        if self.problem.may_serve is not None:
            costs[~self.problem.may_serve[facilities.sites]] = np.inf
        return costs

    def _outbound(self, facilities: Facilities) -> Array:
        """The distance from each facility to each retailer, or 0 where there is no way."""
        problem = self.problem
        if problem.distances is None and not problem.has_limits:
            return problem.retailers.distances(facilities.locations)
        lengths = problem.site_lengths[facilities.sites]
        lengths[np.isinf(lengths)] = 0
        return self.space.distance_for(lengths)

    def pairs_below(self, facilities: Facilities, ceilings: Array) -> tuple[Array, Array, Array]:
        """Each facility, retailer and c_i for which c_i is below the retailer's ceiling."""
        pairs = []
        for part in chunks(len(facilities), len(ceilings)):
            serving = self.serving(facilities[part])
            facility, retailer = np.nonzero(serving < ceilings)
            pairs.append((facility + part.start, retailer, serving[facility, retailer]))
        facility, retailer, serving = map(np.concatenate, zip(*pairs, strict=True))
        return facility, retailer, serving

    def own_distances(self, dcs: Facilities, assignment: Array) -> Array:
        """The distance from each retailer to the DC that it is assigned to."""
        if self.problem.distances is not None:
            lengths = self.problem.site_lengths[dcs.sites[assignment], np.arange(len(assignment))]
            return self.space.distance_for(lengths)
        distances = np.empty(len(assignment))
        for part in chunks(len(assignment), len(dcs)):
            used, own = np.unique(assignment[part], return_inverse=True)
            retailers = self.space.around(self.problem.retailers.sites[part])
            distances[part] = retailers.distances(dcs.locations[used])[own, np.arange(len(own))]
        return distances

    def best_lines(self, dc_intervals: Array, distances: Array) -> tuple[Array, Array, Array]:
        """An index to each retailer's lowest line, given its DC's interval and distance."""
        levels = self.levels(dc_intervals)
        everyone = np.arange(len(distances))
        lines = self.intercepts[:, levels, everyone] + self.slopes[:, levels, everyone] * distances
        return lines.argmin(axis=0), levels, everyone


def lowest_line(intercepts: Array, slopes: Array, distances: Array) -> Array:
    """The least of intercepts[j] + slopes[j] * distances over the lines j."""
    lowest = slopes[0] * distances
    lowest += intercepts[0]
    for intercept, slope in zip(intercepts[1:], slopes[1:], strict=True):
        line = slope * distances
        line += intercept
        np.minimum(lowest, line, out=lowest)
    return lowest


def _menu(problem: Problem, highest_setup: Array) -> Array:
    """The values of T0 outside which halving or doubling it never raises the cost.

    Doubling T0 saves S0 / (2 T0), and adds at most T0 g0_i for each retailer. Halving T0, with
    every Ti that is no shorter, adds S0 / T0. For that, each retailer saves either T0 g0_i / 2 or
    at least T0 (g_i + g0_i) / 2 - S_i / T0, and one retailer's saving has to be enough.
    """
    instance = problem.instance
    echelon, central = instance.lots.echelon[1:], instance.lots.central[1:]
    low = instance.fixed_cost[0] / (2 * central.sum())
    dc_setup, own_setup = highest_setup[0], highest_setup[1:]
    high = 2 * np.maximum(dc_setup / central, (dc_setup + own_setup) / (echelon + central))
    lowest, highest = np.log2(np.sqrt([low, high.max()]) / instance.base_period)
    ends = np.ldexp(instance.base_period, [math.ceil(lowest), math.floor(highest)])
    return np.array(doublings(*np.sort(ends).clip(*problem.interval_limits)))


def _retailer_intervals(problem: Problem, highest_setup: Array, menu: Array) -> Array:
    """Every Ti that can be best at some distance, with shape (lines, menu, retailers).

    Without trucks the best Ti grows with the distance. Trucks never make it longer, since doubling
    Ti then saves one trip in two at most. They can make it shorter, down to a single truckload.
    """
    instance, base = problem.instance, problem.instance.base_period
    shortest = np.array([instance.lots.given(instance.fixed_cost, t0)[1:] for t0 in menu])
    longest = np.array([instance.lots.given(highest_setup, t0)[1:] for t0 in menu])
    if problem.truck_capacity is not None:
        one_truck = np.floor(np.log2(problem.truck_capacity / instance.demand / base))
        shortest = np.minimum(shortest, base * 2**one_truck)
    shortest, longest = np.clip([shortest, longest], *problem.interval_limits)
    factors = np.array(doublings(1, (longest / shortest).max()))
    return np.minimum(shortest * factors[:, None, None], longest)
