"""The lower bound L(u) that any prices u prove.

Let retailer i pay its price u_i to every DC that serves it. A facility then serves those who pay
more than they cost, and makes a loss of

    loss(X, T0) = f(X, T0) + sum_i min(0, c_i(X, T0) - u_i).

In a real plan each retailer pays once, so its cost is the sum of the prices plus its DCs' losses.
Hence no plan costs less than L(u): the sum of the prices plus the least losses that DCs can make.
"""

import numpy as np

from ..core.arrays import Array, chunks
from .costs import Costs, Facilities
from .places import ANYWHERE
from .steps import NetworkStep

ROUNDING = 1e-15
"""The share of the prices' sum by which a bound is lowered for each DC, to cover rounding."""


def losses(costs: Costs, facilities: Facilities, prices: Array) -> Array:
    """Each facility's loss at these prices, if it has no capacity."""
    loss = costs.opening(facilities)
    for part in chunks(len(facilities), len(prices)):
        loss[part] += np.minimum(costs.serving(facilities[part]) - prices, 0).sum(axis=1)
    return loss


def site_losses(costs: Costs, sites: Array, loss: Array) -> Array:
    """The least loss at each listed site, then anywhere. A DC that stays idle loses 0."""
    least = np.zeros(len(costs.problem.sites.names) + 1)
    np.minimum.at(least, sites, loss)
    return least


def paid(costs: Costs, prices: Array) -> float:
    """The sum of the prices and of what is sunk, lowered to cover rounding in the losses."""
    dcs = len(costs.problem.existing.names) + costs.problem.new_dcs
    return float((costs.sunk + prices.sum()) * (1 - ROUNDING * (100 + dcs)))


def lower_bound(costs: Costs, prices: Array, least: Array) -> float:
    """L(u), from the `site_losses` of all the facilities there are."""
    problem = costs.problem
    existing = len(costs.problem.existing.names)
    if problem.builds_anywhere:
        new = problem.new_dcs * least[ANYWHERE]
    else:
        new = np.sort(least[existing:ANYWHERE])[: problem.new_dcs].sum()
    return float(paid(costs, prices) - costs.rounding + least[:existing].sum() + new)


def first_prices(costs: Costs, plan: NetworkStep) -> tuple[Array, Array]:
    """What each retailer costs in the plan, with a share of its DC's cost; and each price's scale.

    The scale says how far a price may have to move. It is the mean of what the retailer pays above
    its floor, and of what it would pay above its floor if all paid alike for a unit of demand.
    """
    dcs, own = plan.working, plan.served_by
    demand = costs.problem.instance.demand
    share = demand / np.bincount(own, demand)[own]
    prices = costs.serving(dcs)[own, np.arange(len(own))] + share * costs.opening(dcs)[own]
    above_floor = np.maximum(prices - costs.floor, 1e-12 * prices)
    return prices, (above_floor + above_floor.sum() * demand / demand.sum()) / 2
