"""What any prices prove, worked out afresh: to check a bound, or to draw it."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.errors import InputError, floats
from ..core.geometry.metrics import LARGEST, checked_points
from ..core.wording import named
from .bound import losses, lower_bound, site_losses
from .costs import Costs, Facilities
from .least_loss import least_loss
from .limits.capacity_bound import bound_with_capacities, capacity_losses
from .limits.knapsack import Offers, fill_whole
from .limits.packing import holdable
from .places import ANYWHERE
from .problem import Problem
from .starts import sites_at

BUDGET = 4e8
"""The most work. Past it the bound is lower than it could be, and still valid."""


def bound_at(problem: Problem, prices: ArrayLike) -> float:
    """L(u): a cost that no plan beats, whatever the prices.

    Parameters
    ----------
    problem : Problem
    prices : array
        u_i for each retailer, such as `network.prices`.

    Returns
    -------
    float

    Raises
    ------
    InputError
        Unless there is one finite price for each retailer.

    Examples
    --------
    >>> import piimr
    >>> network = piimr.solve_network(piimr.random_instance(20), 2)
    >>> bound_at(network.problem, 0.9 * network.prices) < network.lower_bound
    True
    """
    costs = Costs(problem)
    u = _checked(problem, prices)
    if problem.has_capacities:
        return bound_with_capacities(costs, u)[0]
    listed = costs.listed.with_each(costs.menu)
    least = site_losses(costs, listed.sites, losses(costs, listed, u))
    if problem.builds_anywhere:
        slack = 1e-9 * abs(u).sum() / problem.new_dcs
        least[ANYWHERE] = least_loss(costs, u, None, slack, BUDGET)[0]
    return lower_bound(costs, u, least)


def loss_at(problem: Problem, prices: ArrayLike, points: ArrayLike) -> Array:
    """What a new DC at each point would lose, with its best T0, if retailers paid these prices.

    Parameters
    ----------
    problem : Problem
    prices : array
        u_i for each retailer.
    points : array of shape (..., 2)

    Returns
    -------
    array of shape (...)
        Negative where the DC would make a profit.

    Raises
    ------
    InputError
        Unless there is one finite price for each retailer, and every point is on the map. If the
        problem needs its DCs on listed sites, each point must be one.

    Examples
    --------
    >>> import piimr
    >>> network = piimr.solve_network(piimr.random_instance(20), 2)
    >>> loss_at(network.problem, network.prices, network.locations) < 0
    array([ True,  True])
    """
    grid = checked_points("points", points, problem.instance.space.geographic)
    costs, facilities = _facilities_at(problem, grid.reshape(-1, 2))
    loss = _losses(costs, facilities, _checked(problem, prices))
    return loss.reshape(*grid.shape[:-1], len(costs.menu)).min(axis=-1)


def customers_at(problem: Problem, prices: Array, point: Array) -> Array:
    """Whether the best DC at one point would serve each retailer: who pays, if there is room."""
    costs, facilities = _facilities_at(problem, point[None])
    best = facilities[[_losses(costs, facilities, prices).argmin()]]
    gains = prices - costs.serving(best)
    is_served = gains[0] > 0
    filled = fill_whole(
        Offers.in_table(gains, problem.instance.demand), holdable(problem, best.sites)
    )
    is_served[is_served] = filled.shares > 0
    return is_served


def _facilities_at(problem: Problem, points: Array) -> tuple[Costs, Facilities]:
    """Each point with each T0."""
    places = Facilities.at(points, 0)
    if problem.needs_sites:
        sites = np.array([sites_at(problem, point[None])[0] for point in points], dtype=int)
        if (sites == ANYWHERE).any():
            fault = "With limits, distances or costs by site, only a listed site has a loss"
            raise InputError(fault, "give the points of such sites", argument="points")
        places = Facilities.at(points, 0, sites)
    costs = Costs(problem, locations=points)
    return costs, places.with_each(costs.menu)


def _losses(costs: Costs, facilities: Facilities, prices: Array) -> Array:
    if costs.problem.has_capacities:
        return capacity_losses(costs, facilities, prices)[0]
    return losses(costs, facilities, prices)


def _checked(problem: Problem, prices: ArrayLike) -> Array:
    values = floats("prices", prices)
    n = problem.instance.n
    if values.shape != (n,) or not (np.abs(values) <= LARGEST**3).all():
        fault = f"{named('prices')} must hold {n} finite numbers, one for each retailer."
        raise InputError(fault, argument="prices")
    return values
