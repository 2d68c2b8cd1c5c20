"""The proof, round by round: set prices for a pool of facilities, bound, and add to the pool."""

import numpy as np

from ..arrays import frozen, in_chunks
from .bound import losses, lower_bound, site_losses
from .cells import least_loss
from .costs import Costs, Facilities
from .prices import best_prices
from .problem import ANYWHERE
from .relocation import destinations
from .steps import NetworkStep

FIRST_BLUR = 0.03
"""The error that smoothing may cause at first, as a share of the cost above the floor."""
COOLING = 3
"""By this factor the blur falls whenever the prices are as good as it allows."""
FIRST_RADIUS = 0.3
"""How far a price may move in the first round, as a share of its scale."""
POOL_PER_DC, SMALLEST_POOL = 40, 200
"""Prices are set for this many facilities: those in the pool with the least loss."""
PATIENCE = 8
"""The proof ends after this many rounds that close less than a twentieth of the gap."""
WIDTH=1; POWER=.5; TEMP=3; SHRINK=.7; GROW=3; CONV=1; DEBUG=0


class Proof:
    """Column generation for the prices u. Each call of `tighten` is one round.

    Attributes
    ----------
    bound, prices : the best L(u) so far, and its u. At first each price is the retailer's floor.
    trial : the latest prices.
    pool : every facility met so far.
    favoured, opened : the facilities that the latest prices were set for, and how open each was.
    is_stalled : whether more rounds would hardly raise the bound.
    """

    def __init__(self, costs: Costs, rng: np.random.Generator) -> None:
        self._costs, self._rng = costs, rng
        self.prices = frozen(costs.floor)
        self.bound = lower_bound(costs, self.prices, np.zeros(len(costs.problem.sites.names) + 1))
        self.is_stalled = False
        self._bounds: list[float] = []

    def tighten(self, plan: NetworkStep, budget: float) -> float:
        """Set new prices with the help of the best plan so far, and return their L(u)."""
        if not self._bounds:
            self._begin(plan)
        costs, size = self._costs, max(POOL_PER_DC * len(plan.working), SMALLEST_POOL)
        self.pool = (plan.working + self.pool).distinct()
        if costs.problem.dcs == 1:  # At such prices everyone pays, so L(u) is the optimum.
            self.trial, self._blur, forgone = np.full(len(self.trial), plan.cost), 0.0, 0.0
        else:
            forgone = self._set_prices(len(plan.working), size)

        least = site_losses(costs, self.pool.sites, losses(costs, self.pool, self.trial))
        hoped, known = lower_bound(costs, self.trial, least), least[ANYWHERE]
        listed = costs.listed.with_each(costs.menu)
        loss = losses(costs, listed, self.trial)
        least = site_losses(costs, listed.sites, loss)
        self.pool += listed[loss.argsort(kind="stable")[:size]]
        if costs.problem.builds_anywhere:
            slack = max(self._blur / 10, 1e-10 * plan.cost) / costs.problem.new_dcs
            least[ANYWHERE], found, loss = least_loss(costs, self.trial, known, slack, budget)
            self.pool += self._spread_out(found[loss.argsort(kind="stable")], size // 2)
        bound = lower_bound(costs, self.trial, least)
        if bound > self.bound:
            self.bound, self.prices = bound, frozen(self.trial)
        if costs.problem.dcs == 1:
            cheapest = losses(costs, self.pool, self.trial).argmin()
            self.favoured, self.opened = self.pool[[cheapest]], np.ones(1)

        if DEBUG:
            print(f"blur {self._blur/plan.cost:.1e} hoped {1-hoped/plan.cost:.1e} gap {1-bound/plan.cost:.1e} forgone {forgone/plan.cost:.1e} pool {len(self.pool)} work {costs.effort.work:.1e} t {__import__('time').process_time():.2f} cost {plan.cost:.2f} k {len(plan.working)}")
        self._bounds.append(max([bound, *self._bounds[-1:]]))
        if len(self._bounds) > PATIENCE:
            earlier, latest = self._bounds[-PATIENCE - 1], self._bounds[-1]
            self.is_stalled = plan.cost - latest >= 0.95 * (plan.cost - earlier)
        if hoped - bound + forgone < CONV * self._blur:
            gap = plan.cost - self.bound
            self.is_stalled |= self._blur < gap / 50
            self._blur = min(self._blur / COOLING, gap)
        return bound

    def _begin(self, plan: NetworkStep) -> None:
        """Each retailer pays what it costs in the plan, with a share of its DC's cost."""
        costs, dcs, own = self._costs, plan.working, plan.served_by
        demand = costs.problem.instance.demand
        share = demand / np.bincount(own, demand)[own]
        self.trial = costs.serving(dcs)[own, np.arange(len(own))] + share * costs.opening(dcs)[own]
        above_floor = np.maximum(self.trial - costs.floor, 1e-12 * self.trial)
        self._scale = (above_floor + above_floor.sum() * demand / demand.sum()) / 2
        self._radius, self._blur = FIRST_RADIUS * self._scale, FIRST_BLUR * self._scale.sum()
        self.pool = destinations(costs, dcs, self._rng)

    def _set_prices(self, dcs: int, size: int) -> float:
        """Move the prices within their radii. Returns about what more room would have gained."""
        loss = losses(self._costs, self.pool, self.trial)
        loss[:dcs] = -np.inf  # The plan's own DCs keep the prices finite.
        self.favoured = self.pool[loss.argsort(kind="stable")[:size]]
        widths = self._scale * WIDTH * (self._blur / self._scale.sum()) ** POWER
        prices, slopes, self.opened = best_prices(
            self._costs, self.favoured, self.trial, self._radius, widths, self._blur / dcs / TEMP
        )
        held_back = abs(prices - self.trial) >= 0.99 * self._radius
        self._radius = np.maximum(self._radius * np.where(held_back, GROW, SHRINK), widths)
        self.trial = prices
        return float(abs(slopes * self._radius) @ held_back)

    def _spread_out(self, found: Facilities, most: int) -> Facilities:
        """The first facility with each T0 around each of some random sites."""
        if not len(found):
            return found
        space, found = self._costs.space, found[: 100 * most]
        marks = space.around(space.sites[self._rng.permutation(len(space.sites))[: 2 * most]])
        areas = in_chunks(lambda p: marks.distances(p).argmin(axis=1), found.locations, 2 * most)
        kinds = areas * len(self._costs.menu) + self._costs.levels(found.intervals)
        return found[np.sort(np.unique(kinds, return_index=True)[1])[:most]]
