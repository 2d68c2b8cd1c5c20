"""The proof with capacities: raise L(u) by a subgradient ascent with averaged directions.

A retailer that the chosen facilities leave unserved should pay more, and one that is served twice
should pay less. Averaging those directions over the steps stops the prices from zigzagging.

References
----------
F. Barahona and R. Anbil, "The volume algorithm", Mathematical Programming 87, 2000.
"""

from typing import NamedTuple

import numpy as np

from ...core.arrays import Array, frozen
from ..bound import first_prices, paid
from ..costs import Costs, Facilities
from ..steps import NetworkStep
from .capacity_bound import SiteChoice, bound_with_capacities
from .knapsack import Offers, fill_whole
from .packing import holdable

STEPS = 80
"""In one climb, which looks only at a pool of facilities."""
MAX_CLIMBS = 2
"""In one round. It climbs again only if the last climb closed much of the gap."""
STEP_WORK, PAIR_WORK = 60_000, 4
"""The work that a step counts as, and each pair in it."""
NEWEST = 0.1
"""The weight of the newest direction in the average."""
FIRST_STRIDE, LONGEST_STRIDE = 0.1, 2.0
"""A step aims to close this share of the gap."""
LENGTHEN, SHORTEN = 1.2, 0.66
"""The factors on the stride: after a step that gains, and after MISSES that do not."""
MISSES = 8
RADIUS = 0.5
"""How far a price may rise in one round, as a share of its scale."""
POOL_PER_DC, SMALLEST_POOL = 6, 100
"""A round looks only at this many facilities: those with the least loss."""
PATIENCE = 3
"""The proof ends after this many rounds in a row that close under 2% of the gap."""


class Point(NamedTuple):
    """Some prices, their L(u) over the pool, the facilities it opens, and who is left unserved."""

    prices: Array
    bound: float
    opened: Array
    unserved: Array


class Ascent:
    """Each call of `tighten` is one round. The attributes are those of `Proof`."""

    def __init__(self, costs: Costs) -> None:
        self._costs = costs
        self._choice = SiteChoice(costs)
        self._all = costs.listed.with_each(costs.menu)
        self.prices = self.trial = frozen(costs.floor)
        self.bound = paid(costs, self.prices)
        self.pool = costs.listed[:0]
        self.is_stalled = False
        self._stride = FIRST_STRIDE
        self._idle_rounds = 0
        self._direction: Array | None = None
        self._opened = np.zeros(len(self._all))

    def tighten(self, plan: NetworkStep, budget: float) -> float:
        """Set new prices with the help of the best plan so far, and return their L(u)."""
        if not len(self.pool):
            self.trial, self._scale = first_prices(self._costs, plan)
            self._loss = bound_with_capacities(self._costs, self.trial)[1]
        first_gap = plan.cost - self.bound
        for _ in range(MAX_CLIMBS):
            gap = plan.cost - self.bound
            self._choose_pool(plan)
            self._climb(plan.cost)
            bound, self._loss = bound_with_capacities(self._costs, self.trial)
            if bound > self.bound:
                self.bound = bound
                self.prices = frozen(self.trial)
            if plan.cost - self.bound >= 0.85 * gap:
                break
        has_gained = plan.cost - self.bound < 0.98 * first_gap
        self._idle_rounds = 0 if has_gained else self._idle_rounds + 1
        self.is_stalled = self._idle_rounds >= PATIENCE
        return self.bound

    def resume(self) -> None:
        """Go on after a stall, with longer steps."""
        self._stride = max(self._stride, FIRST_STRIDE)
        self._idle_rounds = 0
        self.is_stalled = False

    def start(self) -> Facilities:
        """A plan that the prices point to: the sites that were opened most."""
        by_site = self._opened.reshape(-1, len(self._costs.menu))
        how_open = by_site.sum(axis=1)
        is_new = self._costs.problem.is_new(self._costs.listed.sites)
        most = self._costs.problem.new_dcs
        count = np.clip(round(how_open[is_new].sum()), self._choice.fewest, most)
        most_open = np.flatnonzero(is_new)[np.argsort(-how_open[is_new], kind="stable")[:count]]
        sites = np.append(np.flatnonzero(~is_new), np.sort(most_open))
        return self._all[sites * by_site.shape[1] + by_site[sites].argmax(axis=1)]

    def _choose_pool(self, plan: NetworkStep) -> None:
        """The plan's facilities, those lately opened, and the best two at each good site."""
        costs = self._costs
        levels = len(self._costs.menu)
        by_site = self._loss
        least = by_site.min(axis=1)
        size = max(POOL_PER_DC * len(plan.working), SMALLEST_POOL)
        sites = np.union1d(
            np.argsort(least, kind="stable")[:size], np.flatnonzero(self._choice.best(least))
        )
        sites = np.union1d(sites, np.arange(len(costs.problem.existing.names)))
        best_two = sites[:, None] * levels + by_site[sites].argsort(axis=1, kind="stable")[:, :2]
        planned = plan.working.sites * levels + costs.levels(plan.working.intervals)
        lately_opened = np.flatnonzero(self._opened > 1e-3)
        self._members = np.unique(np.concatenate([best_two.ravel(), planned, lately_opened]))
        self.pool = self._all[self._members]
        self._ceilings = self.trial + RADIUS * np.maximum(self._scale, self.trial - costs.floor)
        self._pairs = costs.pairs_below(self.pool, self._ceilings)
        self._opening = costs.opening(self.pool)
        self._capacities = holdable(costs.problem, self.pool.sites)

    def _climb(self, cost: float) -> None:
        best = self._point(self.trial)
        direction = best.unserved if self._direction is None else self._direction
        misses = 0
        for _ in range(STEPS):
            steepness = direction @ (self._scale * direction)
            if best.bound >= cost or steepness <= 0:
                break
            step = self._stride * (cost - best.bound) / steepness * self._scale * direction
            point = self._point((best.prices + step).clip(self._costs.floor, self._ceilings))
            if point.bound > best.bound:
                best = point
                misses = 0
                if point.unserved @ step >= 0:
                    self._stride = min(self._stride * LENGTHEN, LONGEST_STRIDE)
            else:
                misses += 1
                if misses % MISSES == 0:
                    self._stride *= SHORTEN
            direction = NEWEST * point.unserved + (1 - NEWEST) * direction
            self._opened *= 1 - NEWEST / 2
            self._opened[self._members[point.opened]] += NEWEST / 2
        self.trial = best.prices
        self._direction = direction

    def _point(self, prices: Array) -> Point:
        costs = self._costs
        facility, retailer, serving = self._pairs
        costs.effort.spend(STEP_WORK + PAIR_WORK * len(serving))
        gains = prices[retailer] - serving
        pays = np.flatnonzero(gains > 0)
        facility, retailer = facility[pays], retailer[pays]
        demand = costs.problem.instance.demand[retailer]
        filled = fill_whole(Offers(facility, gains[pays], demand), self._capacities)
        loss = self._opening - filled.profits

        least = np.full(len(costs.listed), np.inf)
        best_at_site = np.zeros(len(least), dtype=int)
        worst_first = np.argsort(-loss)  # Of the entries written for one site, the last one stays.
        least[self.pool.sites[worst_first]] = loss[worst_first]
        best_at_site[self.pool.sites[worst_first]] = worst_first
        opened = best_at_site[self._choice.best(least)]
        is_open = np.bincount(opened, minlength=len(loss))
        served = np.bincount(retailer, filled.shares * is_open[facility], len(prices))
        return Point(prices, costs.sunk + prices.sum() + loss[opened].sum(), opened, 1 - served)
