"""Where a search places its DCs at first."""

import numpy as np

from ..arrays import Array
from .costs import Costs, Facilities
from .problem import ANYWHERE, Problem


def likely_interval(costs: Costs, count: int) -> float:
    """The T0 of a DC with an average inbound distance and one `count`th of the demand."""
    setup = costs.dc_setup(costs.inbound(costs.problem.retailers.sites[:100]).mean())
    economic = np.sqrt(setup * count / costs.problem.instance.lots.central.sum())
    return float(costs.menu[costs.levels(economic)])


def random_dcs(costs: Costs, count: int, rng: np.random.Generator) -> Facilities:
    """The existing DCs and `count` new ones, each at or near a retailer drawn at random.

    A retailer is drawn in proportion to its demand and its distance from the DCs so far.
    """
    problem, existing = costs.problem, len(costs.problem.existing.names)
    retailers, listed = problem.retailers, costs.space.around(problem.sites.points)
    locations, sites = list(problem.existing.points), list(range(existing))
    nearest = np.full(problem.instance.n, np.inf if existing else 1.0)
    for dc in range(existing + count):
        if dc >= existing:
            odds = problem.instance.demand * nearest
            odds = odds if odds.any() else problem.instance.demand
            location, site = retailers.sites[rng.choice(len(odds), p=odds / odds.sum())], ANYWHERE
            if problem.candidates.names:
                distances = listed.distances(location)
                distances[sites] = np.inf
                site = int(distances.argmin())
                location = listed.sites[site]
            locations.append(location)
            sites.append(site)
        distances = retailers.distances(locations[dc])
        nearest = np.minimum(nearest, distances) if dc else distances
    return Facilities.at(np.array(locations), likely_interval(costs, len(sites)), sites)


def sites_at(problem: Problem, locations: Array) -> Array:
    """The listed site at each location, or ANYWHERE. No site is given twice."""
    sites, free = np.full(len(locations), ANYWHERE), np.ones(len(problem.sites.names), dtype=bool)
    for dc, location in enumerate(locations):
        here = free & np.isclose(problem.sites.points, location, rtol=1e-12, atol=0).all(axis=1)
        if here.any():
            sites[dc] = here.argmax()
            free[sites[dc]] = False
    return sites
