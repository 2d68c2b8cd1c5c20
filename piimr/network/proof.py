"""The proof, round by round: set prices for a pool of facilities, bound, and add to the pool."""

from typing import NamedTuple

import numpy as np

from ..core.arrays import Array, frozen, in_chunks
from .bound import first_prices, losses, lower_bound, paid, site_losses
from .costs import Costs, Facilities
from .least_loss import least_loss
from .places import ANYWHERE
from .prices import best_prices
from .relocation import destinations
from .repair import repaired_anywhere, repaired_at
from .starts import rounded_dcs
from .steps import NetworkStep

FIRST_BLUR = 0.03
"""The error that smoothing may cause at first, as a share of the cost above the floor."""
COOLING = 3
"""By this factor the blur falls whenever the prices are as good as it allows."""
FIRST_RADIUS = 0.3
"""How far a price may move in the first round, as a share of its scale."""
WIDEN, NARROW = 3, 0.7
"""The factors on the radius of a price that reached it, and of one that did not."""
POOL_PER_DC, SMALLEST_POOL = 40, 200
"""Prices are set for this many facilities: those in the pool with the least loss."""
MAX_PAIRS = 10_000_000
"""Of such a facility and a retailer, to bound the memory."""
MANY_DCS, MANY_RETAILERS = 20, 100
"""The prices are repaired if there are more than this of both. With fewer, it saves no time."""
PATIENCE = 8
"""The proof ends after this many rounds in a row without progress."""


class Attempt(NamedTuple):
    """Some prices, the bound that they prove, and what was `hoped` for from the pool alone."""

    prices: Array
    bound: float
    hoped: float


class Proof:
    """Column generation for the prices u. Each call of `tighten` is one round.

    Attributes
    ----------
    bound, prices : the best L(u) so far, and its u. At first each price is the retailer's floor.
    trial : the latest prices.
    pool : every facility met so far.
    is_stalled : whether more rounds would hardly raise the bound.
    """

    def __init__(self, costs: Costs, rng: np.random.Generator) -> None:
        problem = costs.problem
        self._costs = costs
        self._rng = rng
        self.prices = self.trial = frozen(costs.floor)
        self.bound = paid(costs, self.prices)
        self.pool = self._favoured = costs.listed[:0]
        self.is_stalled = False
        self._opened: Array = np.empty(0)
        self._radius: Array = np.empty(0)
        self._least_shortfall = np.inf
        self._idle_rounds = 0
        self._last_bound = -np.inf
        self._repairs = problem.new_dcs > MANY_DCS and problem.instance.n > MANY_RETAILERS
        self._is_one_dc = problem.dcs == 1 and problem.may_serve is None

    def tighten(self, plan: NetworkStep, budget: float) -> float:
        """Set new prices with the help of the best plan so far, and return the bound they prove.

        `budget` is the most work for the branch and bound.
        """
        if not len(self.pool):
            self._begin(plan)
        costs = self._costs
        dcs = len(plan.working)
        size = min(max(POOL_PER_DC * dcs, SMALLEST_POOL), 4 * dcs + MAX_PAIRS // len(self.trial))
        self.pool = (plan.working + self.pool).distinct()
        radius_before = self._radius
        if self._is_one_dc:  # Everyone pays and the DC profits, so L(u) is the optimum.
            self.trial = np.minimum(costs.ceiling, plan.cost) + plan.cost / len(self.trial)
            self._favoured = self.pool
            self._blur = forgone = 0.0
        else:
            forgone = self._set_prices(dcs, size)

        slack = max(self._blur / 10, 1e-10 * plan.cost)
        attempt = self._best_attempt(plan, slack, size // 2, budget)
        if attempt.bound < self._last_bound:  # The prices went too far for what the pool knows.
            self._radius = np.minimum(self._radius, radius_before) / 2
        self._last_bound = attempt.bound
        if attempt.bound > self.bound:
            self.bound = attempt.bound
            self.prices = frozen(attempt.prices)
        falls_just_short = 0 < self.bound - attempt.hoped < 3 * self._blur
        if self._repairs and falls_just_short:
            forgone = 0  # It is the smoothing that holds the bound down, not the radii.
        self._take_stock(attempt.hoped - attempt.bound + forgone, plan.cost)
        return attempt.bound

    def start(self) -> Facilities:
        """A plan that the latest prices point to."""
        costs = self._costs
        if self._is_one_dc:
            return self.pool[[losses(costs, self.pool, self.trial).argmin()]]
        return rounded_dcs(costs, self._favoured, self._opened, self.trial, self._rng)

    def resume(self) -> None:
        """Go on after a stall."""
        self._least_shortfall = np.inf
        self._idle_rounds = 0
        self.is_stalled = False

    def _best_attempt(self, plan: NetworkStep, slack: float, most: int, budget: float) -> Attempt:
        """The bound of the trial prices, as they are or repaired. Up to `most` facilities join."""
        costs, problem = self._costs, self._costs.problem
        listed = costs.listed.with_each(costs.menu)
        loss = losses(costs, listed, self.trial)
        self.pool += listed[loss.argsort(kind="stable")[: 2 * most]]
        known = self._least_losses(self._favoured, self.trial)
        attempts = []
        could_build_more = problem.is_new(plan.working.sites).sum() < problem.new_dcs
        if self._repairs:
            rent = 0.0 if could_build_more else _rent(costs, known)
            profiting = listed[loss < 0]  # No other can profit at lower prices.
            slack_a_dc = slack / len(plan.working)
            attempts.append(self._repaired(profiting, rent, slack_a_dc, most, budget))
        # L(trial) would count a profit for many DCs that are not wanted, so it is skipped.
        skips_trial = self._repairs and could_build_more and problem.builds_anywhere
        if not skips_trial:
            least = site_losses(costs, listed.sites, loss)
            attempts.append(self._unrepaired(least, known, slack, most, budget))
        return max(attempts, key=lambda attempt: attempt.bound)

    def _least_losses(self, facilities: Facilities, prices: Array) -> Array:
        return site_losses(self._costs, facilities.sites, losses(self._costs, facilities, prices))

    def _unrepaired(
        self, least: Array, known: Array, slack: float, most: int, budget: float
    ) -> Attempt:
        """L(trial), from the `least` losses at the listed sites and those `known` in the pool."""
        costs, prices = self._costs, self.trial
        if costs.problem.builds_anywhere:
            slack /= costs.problem.new_dcs
            least[ANYWHERE], found, loss = least_loss(costs, prices, known[ANYWHERE], slack, budget)
            self.pool += self._spread_out(found, loss, most)
        return Attempt(prices, lower_bound(costs, prices, least), lower_bound(costs, prices, known))

    def _repaired(
        self, listed: Facilities, rent: float, slack: float, most: int, budget: float
    ) -> Attempt:
        """The bound of the trial prices, lowered until no facility makes more than the rent."""
        costs = self._costs
        prices = repaired_at(costs, self._favoured, self.trial, rent)
        hoped = lower_bound(costs, prices, self._least_losses(self._favoured, prices))
        prices = repaired_at(costs, listed, prices, rent)
        anywhere = 0.0
        if costs.problem.builds_anywhere:
            prices, anywhere, found, loss = repaired_anywhere(costs, prices, rent, slack, budget)
            self.pool += self._spread_out(found, loss, most)
        least = self._least_losses(listed, prices)
        least[ANYWHERE] = anywhere
        return Attempt(prices, lower_bound(costs, prices, least), hoped)

    def _take_stock(self, shortfall: float, cost: float) -> None:
        """Smooth less once the `shortfall`, what a fuller pool or wider radii may win, is small."""
        self._idle_rounds += 1
        if shortfall < 0.95 * self._least_shortfall:
            self._least_shortfall = shortfall
            self._idle_rounds = 0
        self.is_stalled = self._idle_rounds >= PATIENCE
        if shortfall < self._blur:
            gap = cost - self.bound
            self.is_stalled = self._blur < gap / 50  # No prices would close it.
            self._blur = min(self._blur / COOLING, gap)
            self._least_shortfall = np.inf

    def _begin(self, plan: NetworkStep) -> None:
        self.trial, self._scale = first_prices(self._costs, plan)
        self._radius = FIRST_RADIUS * self._scale
        self._blur = FIRST_BLUR * self._scale.sum()
        self.pool = destinations(self._costs, plan.working, self._rng)

    def _set_prices(self, dcs: int, size: int) -> float:
        """Move the prices within their radii. Returns about what more room would have gained."""
        loss = losses(self._costs, self.pool, self.trial)
        loss[:dcs] = -np.inf  # The plan's own DCs keep the prices finite.
        lowest = self.pool[loss.argsort(kind="stable")[: size // 2]]
        self._favoured = (lowest + self._favoured).distinct()[:size]  # Forgetting would cycle.
        # Rounding off a kink errs by about the square of its width; softening a tie between
        # facilities, by a few temperatures for each DC.
        widths = self._scale * np.sqrt(self._blur / self._scale.sum()) / 2
        temperature = self._blur / (6 * dcs)
        prices, slopes, self._opened = best_prices(
            self._costs, self._favoured, self.trial, self._radius, widths, temperature
        )
        held_back = abs(prices - self.trial) >= 0.99 * self._radius
        self._radius = np.maximum(self._radius * np.where(held_back, WIDEN, NARROW), widths)
        self.trial = prices
        return float(abs(slopes * self._radius) @ held_back)

    def _spread_out(self, found: Facilities, loss: Array, most: int) -> Facilities:
        """The facilities of least loss, but only one with each T0 around each of some sites."""
        if not len(found):
            return found
        space = self._costs.space
        found = found[loss.argsort(kind="stable")[: 100 * most]]
        marks = space.around(space.sites[self._rng.permutation(len(space.sites))[: 2 * most]])
        areas = in_chunks(lambda p: marks.distances(p).argmin(axis=1), found.locations, 2 * most)
        self._costs.effort.spend(len(found) * len(marks.sites) / 4)
        kinds = np.column_stack([areas, found.intervals])
        return found[np.sort(np.unique(kinds, axis=0, return_index=True)[1])[:most]]


def _rent(costs: Costs, least: Array) -> float:
    """The profit of the last new DC that L(u) counts, from the `site_losses`."""
    problem = costs.problem
    if problem.builds_anywhere:
        return float(-least[ANYWHERE])
    candidates = least[len(problem.existing.names) : ANYWHERE]
    return float(-np.sort(candidates)[problem.new_dcs - 1])
