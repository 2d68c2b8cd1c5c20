"""Assigning the retailers to given DCs within their capacities: generalised assignment.

If a retailer could be split between DCs, this would be a linear program. Its solution splits few
retailers, and its dual gives each full DC a *toll* for each unit of demand. Rounding that solution,
then exchanging the retailers near the borders, gives a whole assignment that costs little more.
"""

import dataclasses
from typing import NamedTuple

import numpy as np
import scipy

from ...core.arrays import Array
from ..effort import Effort
from .exchanges import Exchanges

CHOICES = 4
"""The linear program starts with this many of each retailer's cheapest DCs."""
OVERLOAD_COST = 1e5
"""In the linear program, for an average retailer's demand, against an average retailer's cost."""
LP_WORK, LP_PAIR_WORK = 400_000, 1_000
"""The work that a linear program counts as, and each of its pairs."""
LP_SECONDS = 2
"""The time that a linear program always gets, since even the first plan needs one."""
LARGE = 4
"""A retailer is large if its demand is this many times the median."""
DIVES = 3
"""Times that the large split retailers are settled and the linear program is solved again."""
ROUNDS = 40
"""Of exchanges."""


class Split(NamedTuple):
    """The best assignment if retailers can be split.

    Attributes
    ----------
    shares : array of shape (DCs, retailers)
    tolls : for each DC.
    prices : each retailer's least cost, with tolls.
    bound : no assignment costs less. It is huge if the demand does not fit.
    """

    shares: Array
    tolls: Array
    prices: Array
    bound: float


@dataclasses.dataclass(frozen=True, eq=False)
class Assigner:
    """The DCs' capacities, and what each would cost each retailer: infinity if it may not serve."""

    serving: Array
    demand: Array
    capacities: Array
    effort: Effort

    def fits(self, served_by: Array) -> bool:
        """Whether this assignment keeps every capacity."""
        loads = np.bincount(served_by, self.demand, len(self.capacities))
        return bool((loads <= self.capacities).all())

    def cost(self, served_by: Array) -> float:
        """What the retailers cost with this assignment."""
        return float(self.serving[served_by, np.arange(len(served_by))].sum())

    def could_fit(self) -> bool:
        """Whether every retailer has a DC, and the DCs together have room for the demand."""
        has_a_dc = np.isfinite(self.serving).any(axis=0)
        return bool(has_a_dc.all() and self.capacities.sum() >= self.demand.sum())

    def best(self, known: Array | None = None) -> Array | None:
        """A good assignment, no worse than a `known` one that fits. None if none was found."""
        if known is not None and not (self.fits(known) and np.isfinite(self.cost(known))):
            known = None
        if not self.could_fit():
            return known
        cheapest = self.serving.argmin(axis=0)
        if self.fits(cheapest):
            return cheapest
        settled = self._with_large_retailers_settled(self.split())
        found = [known, self._exchanged(settled.shares.argmax(axis=0), settled.tolls)]
        if found[-1] is None:
            found.append(self._exchanged(self._largest_first(settled.tolls), settled.tolls))
        return min((plan for plan in found if plan is not None), key=self.cost, default=None)

    def split(self, tolls: Array | None = None) -> Split:
        """Solve the linear program, adding pairs until none would help. `tolls` is a guess."""
        with_tolls = self.serving if tolls is None else self._with_tolls(tolls)
        choices = min(CHOICES if tolls is None else 2, len(with_tolls))
        cheapest = np.argpartition(with_tolls, choices - 1, axis=0)[:choices]
        is_offered = np.zeros(with_tolls.shape, dtype=bool)
        np.put_along_axis(is_offered, cheapest, True, axis=0)
        is_offered |= self.serving == self.serving.min(axis=0)
        is_offered &= np.isfinite(with_tolls)
        while True:
            shares, tolls = self._solve_program(is_offered)
            with_tolls = self._with_tolls(tolls)
            least_offered = with_tolls.min(axis=0, where=is_offered, initial=np.inf)
            would_help = with_tolls < least_offered * (1 - 1e-9)
            if not would_help.any():
                break
            is_offered |= would_help
        prices = with_tolls.min(axis=0)
        return Split(shares, tolls, prices, float(prices.sum() - tolls @ self.capacities))

    def _with_tolls(self, tolls: Array) -> Array:
        return self.serving + tolls[:, None] * self.demand

    def _solve_program(self, is_offered: Array) -> tuple[Array, Array]:
        """The shares and the tolls.

        Each retailer starts at its cheapest DC, which leaves the solver little to do. The variables
        are the shares that move to the other DCs, and then the overloads.
        """
        dcs, n = self.serving.shape
        cheapest = self.serving.argmin(axis=0)
        shares = (np.arange(dcs)[:, None] == cheapest).astype(float)
        dc, retailer = np.nonzero(is_offered & (shares == 0))
        self.effort.spend(LP_WORK + LP_PAIR_WORK * len(dc))
        extra = self.serving[dc, retailer] - self.serving[cheapest[retailer], retailer]
        cost_unit = extra.mean() if extra.any() else 1.0
        demand_unit = self.demand.mean()

        # The rows are the DCs' loads, and then the share of each retailer that moves.
        moves, overloads = np.arange(len(dc)), np.arange(dcs)
        amounts = self.demand[retailer] / demand_unit
        entries = np.concatenate([amounts, -amounts, np.ones(len(dc)), -np.ones(dcs)])
        rows = np.concatenate([dc, cheapest[retailer], dcs + retailer, overloads])
        columns = np.concatenate([moves, moves, moves, len(dc) + overloads])
        room = (self.capacities - shares @ self.demand) / demand_unit
        result = scipy.optimize.linprog(
            np.append(extra / cost_unit, np.full(dcs, OVERLOAD_COST)),
            A_ub=scipy.sparse.coo_matrix((entries, (rows, columns)), (dcs + n, len(dc) + dcs)),
            b_ub=np.append(room, np.ones(n)),
            method="highs-ds",
            options={"presolve": False, "time_limit": max(self.effort.seconds_left, LP_SECONDS)},
        )
        if not result.success:
            # The time is up, or the numbers differ too much in size. No tolls are a safe guess.
            return shares, np.zeros(dcs)
        shares[dc, retailer] = result.x[moves]
        shares[cheapest, np.arange(n)] -= np.bincount(retailer, result.x[moves], n)
        return shares, np.maximum(-result.ineqlin.marginals[:dcs], 0) * cost_unit / demand_unit

    def _with_large_retailers_settled(self, split: Split) -> Split:
        """Give each large split retailer wholly to one DC, and let the small ones make room."""
        assigner = dataclasses.replace(self, serving=self.serving.copy())
        is_large = self.demand > LARGE * np.median(self.demand)
        room = self.capacities.copy()
        for _ in range(DIVES):
            unsettled = np.flatnonzero(is_large & (split.shares.max(axis=0) < 1 - 1e-6))
            if not len(unsettled):
                break
            for retailer in unsettled[np.argsort(-self.demand[unsettled])]:
                shares = np.where(room >= self.demand[retailer], split.shares[:, retailer], 0)
                if shares.any():
                    dc = shares.argmax()
                    room[dc] -= self.demand[retailer]
                    assigner.serving[np.arange(len(room)) != dc, retailer] = np.inf
            split = assigner.split(split.tolls)
        return split

    def _largest_first(self, tolls: Array) -> Array:
        """Each retailer in turn takes its cheapest DC with room. The small ones fill the gaps."""
        with_tolls = self._with_tolls(tolls)
        room = self.capacities.copy()
        served_by = with_tolls.argmin(axis=0)
        for retailer in np.argsort(-self.demand, kind="stable"):
            demand = self.demand[retailer]
            if room[served_by[retailer]] < demand:
                offers = np.where(room >= demand, with_tolls[:, retailer], np.inf)
                if np.isfinite(offers.min()):
                    served_by[retailer] = offers.argmin()
            room[served_by[retailer]] -= demand
        self.effort.spend(200 * len(served_by))
        return served_by

    def _exchanged(self, start: Array, tolls: Array) -> Array | None:
        exchanges = Exchanges(self.serving, self.demand, self.capacities, start, tolls)
        return exchanges.best(ROUNDS, self.effort)
