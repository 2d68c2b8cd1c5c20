"""Turning a choice of DCs into a plan that keeps the limits."""

import numpy as np

from ...core.arrays import Array
from ..costs import Costs, Facilities
from .assignment import Assigner
from .packing import UNSERVED, Room, greedy_packing, holdable


def is_limited(costs: Costs) -> bool:
    """Whether some choices of DCs cannot serve everyone."""
    return costs.problem.may_serve is not None or costs.problem.has_capacities


def assigner_for(costs: Costs, dcs: Facilities, serving: Array | None = None) -> Assigner:
    """The problem of assigning the retailers to these DCs. `serving` saves working it out."""
    problem = costs.problem
    serving = costs.serving(dcs) if serving is None else serving
    return Assigner(serving, problem.instance.demand, holdable(problem, dcs.sites), costs.effort)


def assigned(
    costs: Costs, dcs: Facilities, serving: Array, known: Array | None = None
) -> Array | None:
    """Each retailer's DC: its cheapest, as far as the capacities allow. None if none was found.

    With capacities the assignment is good but not always the best. It is no worse than `known`.
    """
    if is_limited(costs):
        return assigner_for(costs, dcs, serving).best(known)
    return serving.argmin(axis=0)


def completed(costs: Costs, dcs: Facilities) -> Facilities | None:
    """These DCs with as many more as it takes to reach and hold everyone. None if too many."""
    if not is_limited(costs) or assigner_for(costs, dcs).could_fit():
        return dcs
    room = Room.of(costs.problem)
    wanted = dcs.sites.tolist()
    while True:
        sites, packing = greedy_packing(room, wanted)
        costs.effort.spend(len(sites) * (20_000 + len(packing)))
        more = on_sites(costs, np.array(sites), dcs)
        if (packing != UNSERVED).all() or assigner_for(costs, more).could_fit():
            return more
        # Make room for better sites, by giving up the new DC that is needed least.
        new = [site for site in wanted if site >= room.existing]
        if not new or len(dcs) - len(wanted) > 2 + len(dcs) // 4:
            return None
        wanted.remove(_least_needed(room, sites, new))


def _least_needed(room: Room, sites: list[int], new: list[int]) -> int:
    """The site that the fewest retailers depend on. In a tie, the smallest."""
    choices = np.maximum(room.allowed[sites].sum(axis=0), 1)
    needed = room.allowed[new] @ (1 / choices**3)
    return new[np.lexsort((room.capacities[new], needed))[0]]


def on_sites(costs: Costs, sites: Array, like: Facilities) -> Facilities:
    """DCs on these sites. Each has its interval in `like`, or else one that is usual there."""
    intervals = np.full(len(costs.listed), np.sort(like.intervals)[len(like) // 2])
    intervals[like.sites] = like.intervals
    return Facilities(costs.listed.locations[sites], intervals[sites], sites)
