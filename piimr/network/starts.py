"""Where a search places its DCs at first."""

import numpy as np

from ..arrays import Array, reciprocal
from .costs import Costs, Facilities
from .problem import ANYWHERE, Problem

FEW = 8
"""The DCs in a first random start."""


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
    retailers, listed = problem.retailers, problem.sites.points
    locations, sites = list(problem.existing.points), list(range(existing))
    nearest = np.full(problem.instance.n, np.inf if existing else 1.0)
    for dc in range(existing + count):
        if dc >= existing:
            odds = problem.instance.demand * nearest
            odds = odds if odds.any() else problem.instance.demand
            location, site = retailers.sites[rng.choice(len(odds), p=odds / odds.sum())], ANYWHERE
            if problem.candidates.names:
                distances = costs.space.around(listed).distances(location)
                distances[sites] = np.inf
                site = int(distances.argmin())
                location = listed[site]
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


def rounded_dcs(
    costs: Costs, pool: Facilities, opened: Array, prices: Array, rng: np.random.Generator
) -> Facilities:
    """A plan drawn from facilities that are partly `opened`, with few retailers paying twice."""
    likely = opened >= min(0.001, opened.max())
    pool, odds = pool[likely], opened[likely] + 1e-300
    pays = np.maximum(prices - costs.serving(pool), 0)
    income = pays.sum(axis=1)
    is_new, chosen = costs.problem.is_new(pool.sites), list[int]()
    left, unserved = income.copy(), np.ones(len(prices), dtype=bool)
    wanted = odds
    while not chosen or wanted.sum() > 0.25:
        chosen.append(dc := rng.choice(len(pool), p=wanted / wanted.sum()))
        odds[dc] = 0
        odds[(pool.sites == pool.sites[dc]) & (pool.sites != ANYWHERE)] = 0
        if is_new[chosen].sum() == costs.problem.new_dcs:
            odds[is_new] = 0
        taken = unserved & (pays[dc] > 0)
        left -= pays[:, taken].sum(axis=1)
        unserved &= ~taken
        wanted = odds * (left * reciprocal(income)) ** 4
    return pool[chosen]
