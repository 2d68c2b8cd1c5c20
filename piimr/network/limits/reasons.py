"""A first plan that keeps the limits. If there is none, an error that says why."""

import math

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.text import listed, plural
from ...core.wording import named
from ..effort import Effort
from ..places import retailer_places
from ..problem import ALLOWANCE, Problem
from ..refusals import NoPlan, NoPlanExists, NoPlanFound, amount_text, length_text
from .packing import MAX_PAIRS, Room, find_packing
from .remedies import remedies

PATIENCE = 60
"""Seconds that the search for a first plan may take if there is no time limit."""

Reason = tuple[str, str, str]
"""Why no plan can exist, what to do if no single change is found to be enough, and the argument."""


def first_packing(problem: Problem, seconds: float, is_held: bool = False) -> Array:
    """Each retailer's site, in some plan that keeps every limit.

    Raises NoPlan if there is none or none is found in `seconds`. Up to a few more seconds are
    spent on finding out what would be enough, unless the problem is one of DCs held in place.
    """
    room = Room.of(problem)
    effort = Effort(PATIENCE if seconds == math.inf else seconds)
    outcome = find_packing(room, effort)
    if outcome.packing is not None:
        return outcome.packing
    if not outcome.is_impossible:
        raise _not_searched(room) if effort.seconds_left else _out_of_time(seconds)
    reason, remedy, argument = (
        _no_way(problem)
        or _out_of_reach(problem)
        or _too_large(problem, room)
        or _too_much_demand(problem, room)
        or _crowded_area(problem, room)
        or _no_fit(problem, room)
    )
    if is_held:
        reason = f"These DCs cannot keep the limits. {reason}"
        raise NoPlanExists(reason, "choose other sites, or more of them", argument=argument)
    remedy = ", or ".join(remedies(problem)) or remedy
    raise NoPlanExists(f"No plan can exist. {reason}", remedy, argument=argument)


def check_assignment(problem: Problem, sites: Array) -> None:
    """Refuse to serve the retailers from these sites, one for each, if that breaks a limit."""
    fault = _broken_reach(problem, sites) or _broken_capacity(problem, sites)
    if fault:
        raise InputError(f"The assignment breaks a limit: {fault}.", argument="assignment")


def _broken_reach(problem: Problem, sites: Array) -> str | None:
    if problem.may_serve is None:
        return None
    lengths = problem.site_lengths[sites, np.arange(len(sites))]
    farthest = int(lengths.argmax())
    retailer = problem.instance.name(farthest + 1)
    site = problem.sites.names[sites[farthest]]
    if np.isinf(lengths[farthest]):
        return f"{named('distances')} has no way from {site} to {retailer}"
    if problem.max_distance is None or lengths[farthest] <= problem.max_distance * ALLOWANCE:
        return None
    space = problem.instance.space
    return (
        f"{retailer} is {length_text(lengths[farthest], space, up=True)} from {site}, and "
        f"{named('max_distance')} is {length_text(problem.max_distance, space)}"
    )


def _broken_capacity(problem: Problem, sites: Array) -> str | None:
    loads = np.bincount(sites, problem.instance.demand)
    capacities = problem.capacities(np.arange(len(loads)))
    overloads = loads - capacities * ALLOWANCE
    worst = overloads.argmax()
    if overloads[worst] <= 0:
        return None
    return (
        f"{problem.sites.names[worst]} would serve a demand of "
        f"{amount_text(loads[worst], up=True)}, but can hold {amount_text(capacities[worst])}"
    )


def _out_of_time(seconds: float) -> NoPlan:
    within = f"{PATIENCE} seconds" if seconds == math.inf else "the time limit"
    return NoPlanFound(
        f"No plan that keeps the limits was found in {within}, though one may exist",
        f"give a longer {named('time_limit')}, allow more DCs, or loosen a limit",
        argument="time_limit",
    )


def _not_searched(room: Room) -> NoPlan:
    """The error for a search that has nothing more to try, though it has time left."""
    pairs = room.allowed.sum()
    reason = "The best that HiGHS found passes a capacity by a rounding error"
    if pairs > MAX_PAIRS:
        reason = (
            f"The quick rules failed, and the full search takes at most {MAX_PAIRS:,} pairs of a "
            f"site and a retailer, where there are {pairs:,}"
        )
    return NoPlanFound(
        f"No plan that keeps the limits was found, though one may exist. {reason}",
        "list fewer sites, allow more DCs, or loosen a limit",
        argument="candidates",
    )


def _lengths(problem: Problem) -> Array:
    return problem.site_lengths[: len(problem.usable_sites)]


def _names(problem: Problem, retailers: Array) -> str:
    names = retailer_places(problem.instance).names
    return listed([names[retailer] for retailer in retailers])


def _any_site(problem: Problem) -> str:
    """The word for a site that can have a DC."""
    return "site" if problem.new_dcs else "open DC"


def _no_way(problem: Problem) -> Reason | None:
    cut_off = np.flatnonzero(np.isinf(_lengths(problem)).all(axis=0))
    if not len(cut_off):
        return None
    reason = (
        f"No {_any_site(problem)} can serve {_names(problem, cut_off)}, since "
        f"{named('distances')} is blank or infinite there"
    )
    return reason, "give each retailer a distance from at least one site", "distances"


def _out_of_reach(problem: Problem) -> Reason | None:
    lengths = _lengths(problem)
    space = problem.instance.space
    nearest = lengths.min(axis=0)
    if problem.max_distance is None or nearest.max() <= problem.max_distance * ALLOWANCE:
        return None
    count = (nearest > problem.max_distance * ALLOWANCE).sum()
    farthest_first = np.argsort(-nearest, kind="stable")[:count]
    farthest = farthest_first[0]
    site = problem.sites.names[lengths[:, farthest].argmin()]
    needed = length_text(nearest[farthest], space, up=True)
    reason = (
        f"No {_any_site(problem)} is within {length_text(problem.max_distance, space)} of "
        f"{_names(problem, farthest_first)}. The nearest to {_names(problem, farthest_first[:1])} "
        f"is {site}, at {needed}"
    )
    remedy = f"add a nearer site, or raise {named('max_distance')} to at least {needed}"
    return reason, remedy, "max_distance"


def _too_large(problem: Problem, room: Room) -> Reason | None:
    """A retailer that is larger than every site that reaches it."""
    homeless = np.flatnonzero(~room.allowed.any(axis=0))
    if not len(homeless) or _too_much_demand(problem, room):
        return None
    retailer = homeless[room.demand[homeless].argmax()]
    lengths = _lengths(problem)[:, retailer]
    longest = np.finfo(float).max if problem.max_distance is None else problem.max_distance
    sites = np.flatnonzero(lengths / ALLOWANCE <= longest)
    largest = sites[problem.capacities(sites).argmax()]
    demand = amount_text(room.demand[retailer], up=True)
    reason = (
        f"Each retailer has one DC, and {_names(problem, np.array([retailer]))} has a demand of "
        f"{demand}. The largest {_any_site(problem)} that reaches it, "
        f"{problem.sites.names[largest]}, holds {amount_text(room.capacities[largest])}"
    )
    remedy = f"raise {named('dc_capacity')} to at least {demand}, or enter that retailer in parts"
    return reason, remedy, "dc_capacity"


def _too_much_demand(problem: Problem, room: Room) -> Reason | None:
    if room.most_demand >= room.demand.sum():
        return None
    dcs = room.existing + room.new_dcs
    holders = plural(dcs, "DC")
    if dcs == len(problem.sites.names) > 1:
        holders = "both sites together" if dcs == 2 else f"all {dcs:,} sites together"
    reason = (
        f"The total demand is {amount_text(room.demand.sum(), up=True)}, but {holders} can hold "
        f"at most {amount_text(room.most_demand)}"
    )
    return reason, _loosen(problem), "dc_capacity"


def _crowded_area(problem: Problem, room: Room) -> Reason | None:
    """Retailers whose only sites cannot hold them all. The smallest such areas are tried."""
    areas = np.unique(room.allowed.T, axis=0)
    for sites in areas[areas.sum(axis=1).argsort(kind="stable")[:200]]:
        confined = np.flatnonzero(~room.allowed[~sites].any(axis=0))
        demand, capacity = room.demand[confined].sum(), room.capacities[sites].sum()
        if demand > capacity:
            names = listed([problem.sites.names[site] for site in np.flatnonzero(sites)])
            reason = (
                f"Only {names} can serve {_names(problem, confined)}. Their demand is "
                f"{amount_text(demand, up=True)}, and the capacity there is {amount_text(capacity)}"
            )
            return reason, _loosen(problem), "dc_capacity"
    return None


def _no_fit(problem: Problem, room: Room) -> Reason:
    dcs = plural(room.existing + room.new_dcs, "DC")
    if problem.has_capacities:
        reason = (
            f"The total demand is {amount_text(room.demand.sum())} and the capacity is "
            f"{amount_text(room.most_demand)}, but each retailer has one DC, and there is no way "
            f"to fit them all into {dcs}"
        )
        if problem.max_distance is not None:
            reason += f" within {length_text(problem.max_distance, problem.instance.space)}"
        return reason, _loosen(problem), "dc_capacity"
    reason = f"Every retailer has a site that can serve it, but {dcs} cannot reach them all"
    if problem.max_distance is not None:
        reason += f" within {length_text(problem.max_distance, problem.instance.space)}"
    return reason, _loosen(problem), "dcs"


def _loosen(problem: Problem) -> str:
    options = [
        named(option)
        for option in ("dc_capacity", "max_distance")
        if getattr(problem, option) is not None
    ]
    if len(problem.existing.names) + problem.new_dcs < len(problem.sites.names):
        options.append(named("dcs"))
    return f"add sites, or raise {' or '.join(options)}" if options else "add sites"
