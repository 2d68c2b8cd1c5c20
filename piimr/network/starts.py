"""Where a search places its DCs at first."""

import numpy as np

from ..core.arrays import Array, reciprocal
from ..core.geometry.metrics import LARGEST
from .costs import Costs, Facilities
from .limits.opening import assigned, completed, is_limited, on_sites
from .limits.reasons import first_packing
from .places import ANYWHERE
from .problem import Problem

MAX_DCS = 1_000
"""In any start. Each DC holds a cost for every retailer in memory."""


def first_count(problem: Problem) -> int:
    """The new DCs in a first start: all that are allowed, or a few if many are."""
    if problem.dcs is not None and problem.new_dcs <= 20:
        return problem.new_dcs
    return min(problem.new_dcs, 4)


def likely_interval(costs: Costs, count: int) -> float:
    """The T0 of a DC with an average inbound distance and one `count`th of the demand."""
    places = costs.listed
    if costs.problem.distances is None:
        places = Facilities.at(costs.problem.retailers.sites[:100], 0)
    setup = costs.dc_setup(costs.inbound(places).mean())
    economic = np.sqrt(setup * count / costs.problem.instance.lots.central.sum())
    return float(costs.menu[costs.levels(economic)])


def random_dcs(costs: Costs, count: int, rng: np.random.Generator) -> Facilities:
    """The existing DCs and `count` new ones at random, changed as the limits need.

    Raises NoPlan if no DCs are found that can keep the limits.
    """
    return random_plan(costs, count, rng)[0]


def random_plan(
    costs: Costs, count: int, rng: np.random.Generator
) -> tuple[Facilities, Array | None]:
    """`random_dcs`, and if there are limits, an assignment to those DCs that keeps them."""
    drawn = drawn_dcs(costs, count, rng)
    if not is_limited(costs):
        return drawn, None
    dcs = completed(costs, drawn)
    served_by = None if dcs is None else assigned(costs, dcs, costs.serving(dcs))
    if dcs is not None and served_by is not None:
        return dcs, served_by
    packing = first_packing(costs.problem, costs.effort.seconds_left)
    sites = np.union1d(np.arange(len(costs.problem.existing.names)), packing)
    dcs = on_sites(costs, sites, drawn)
    return dcs, assigned(costs, dcs, costs.serving(dcs), known=np.searchsorted(sites, packing))


def drawn_dcs(costs: Costs, count: int, rng: np.random.Generator) -> Facilities:
    """The existing DCs and `count` new ones, each at or near a retailer drawn at random.

    A retailer is drawn in proportion to its demand and its distance from the DCs so far.
    """
    problem = costs.problem
    locations = list(problem.existing.points)
    sites = list(range(len(locations)))
    nearest = np.ones(problem.instance.n)
    for dc in range(len(locations) + count):
        if dc == len(locations):
            odds = problem.instance.demand * nearest
            if not odds.any():  # Every retailer has a DC on its own point.
                odds = problem.instance.demand
            retailer = rng.choice(len(odds), p=odds / odds.sum())
            location, site = _place_near(costs, retailer, taken=sites)
            locations.append(location)
            sites.append(site)
        distances = _distances_from(costs, locations[dc], sites[dc])
        nearest = np.minimum(nearest, distances) if dc else distances
    return Facilities.at(np.array(locations), likely_interval(costs, len(sites)), sites)


def _place_near(costs: Costs, retailer: int, taken: list[int]) -> tuple[Array, int]:
    """The location and the site for a DC: the retailer's own point, or its nearest free site."""
    problem = costs.problem
    location = problem.retailers.sites[retailer]
    if not problem.candidates.names:
        return location, ANYWHERE
    if problem.distances is None:
        distances = costs.space.around(problem.sites.points).distances(location)
    else:
        distances = np.minimum(problem.site_lengths[:, retailer], LARGEST)
    distances[taken] = np.inf
    site = int(distances.argmin())
    return problem.sites.points[site], site


def _distances_from(costs: Costs, location: Array, site: int) -> Array:
    if costs.problem.distances is None:
        return costs.problem.retailers.distances(location)
    return np.minimum(costs.problem.site_lengths[site], LARGEST)


def sites_at(problem: Problem, locations: Array) -> Array:
    """The listed site at each location, or ANYWHERE. No site is given twice."""
    sites = np.full(len(locations), ANYWHERE)
    is_free = np.ones(len(problem.sites.names), dtype=bool)
    for dc, location in enumerate(locations):
        is_here = np.isclose(problem.sites.points, location, rtol=1e-12, atol=0).all(axis=1)
        choices = np.flatnonzero(is_here & is_free)
        if len(choices):
            sites[dc] = choices[0]
            is_free[choices[0]] = False
    return sites


def rounded_dcs(
    costs: Costs, pool: Facilities, opened: Array, prices: Array, rng: np.random.Generator
) -> Facilities:
    """A plan drawn from facilities that are partly `opened`.

    A facility's odds fall steeply as those drawn before it take the retailers who would pay it.
    """
    is_likely = opened >= min(1e-3, opened.max())
    pool = pool[is_likely]
    odds = opened[is_likely] + 1e-300  # So that they can be scaled even if all are 0.
    is_new = costs.problem.is_new(pool.sites)
    facility, retailer, serving = costs.pairs_below(pool, prices)
    profit = prices[retailer] - serving
    whole_profit = np.bincount(facility, profit, len(pool)).astype(float)

    chosen: list[int] = []
    wanted = odds
    unserved = np.ones(len(prices))
    while not chosen or wanted.sum() > 0.25:
        dc = rng.choice(len(pool), p=wanted / wanted.sum())
        chosen.append(dc)
        odds[dc] = 0
        if pool.sites[dc] != ANYWHERE:
            odds[pool.sites == pool.sites[dc]] = 0
        if is_new[chosen].sum() == min(costs.problem.new_dcs, MAX_DCS):
            odds[is_new] = 0
        unserved[retailer[facility == dc]] = 0
        profit_left = np.bincount(facility, profit * unserved[retailer], len(pool))
        wanted = odds * (profit_left * reciprocal(whole_profit)) ** 4
    return pool[chosen]
