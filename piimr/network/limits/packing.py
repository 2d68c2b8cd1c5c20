"""Finding any plan that keeps the limits, whatever it costs, or proving that there is none.

A *packing* gives each retailer a site. Finding one includes bin packing and set covering, so two
quick rules are tried first, and HiGHS only if they fail.
"""

import dataclasses
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import scipy

from ...core.arrays import Array
from ..effort import Effort
from ..highs import solve_program
from ..problem import ALLOWANCE, Problem
from .assignment import Assigner
from .balancing import balanced

UNSERVED = -1
INFEASIBLE = 2
"""The status with which `scipy.optimize.milp` reports a proof that there is no solution."""
MAX_PAIRS = 500_000
"""The most pairs of a site and a retailer that HiGHS is asked to pack."""


@dataclasses.dataclass(frozen=True, eq=False)
class Room:
    """All that the limits depend on. The sites are the existing DCs, then the candidates.

    Attributes
    ----------
    allowed : whether each site may serve each retailer.
    capacities : for each site, from `holdable`.
    """

    allowed: Array
    capacities: Array
    demand: Array
    existing: int
    new_dcs: int

    @staticmethod
    def of(problem: Problem) -> "Room":
        """The limits of a problem whose DCs all stand on listed sites."""
        sites, demand = problem.usable_sites, problem.instance.demand
        if problem.may_serve is None:
            allowed = np.ones((len(sites), len(demand)), dtype=bool)
        else:
            allowed = problem.may_serve[: len(sites)]
        existing = len(problem.existing.names)
        return Room(allowed, holdable(problem, sites), demand, existing, problem.new_dcs)

    @property
    def most_demand(self) -> float:
        """What the existing DCs and the largest new ones allowed can hold together."""
        largest_first = np.sort(self.capacities[self.existing :])[::-1]
        return float(self.capacities[: self.existing].sum() + largest_first[: self.new_dcs].sum())


class Outcome(NamedTuple):
    """A packing, if one was found. If not, whether it is proven that there is none."""

    packing: Array | None
    is_impossible: bool = False


def holdable(problem: Problem, sites: Array) -> Array:
    """The sites' capacities, with the allowance for rounding. No limit is the whole demand."""
    return np.minimum(problem.capacities(sites), problem.instance.demand.sum()) * ALLOWANCE


def find_packing(room: Room, effort: Effort) -> Outcome:
    """Pack the retailers greedily, or else with HiGHS, until the time limit of `effort`."""
    if not room.allowed.any(axis=0).all() or room.most_demand < room.demand.sum():
        return Outcome(None, is_impossible=True)
    sites, packing = greedy_packing(room)
    if (packing != UNSERVED).all():
        return Outcome(packing)
    found = _packing_on(room, sites, effort)
    if found is not None:
        return Outcome(found)
    # Each program asks for more than the one before, and takes longer.
    for program in (_covering_program, _splitting_program, _assigning_program):
        if not effort.seconds_left:
            break
        outcome = program(room, effort)
        if outcome.packing is not None or outcome.is_impossible:
            return outcome
    return Outcome(None)


def greedy_packing(room: Room, wanted: Sequence[int] = ()) -> tuple[list[int], Array]:
    """Fill the existing and the `wanted` sites, then add sites until all are served or none may be.

    Returns the sites, and each retailer's site or UNSERVED.
    """
    choices = np.maximum(room.allowed.sum(axis=0), 1)
    hardest_first = np.lexsort((-room.demand, choices))
    packing = np.full(len(room.demand), UNSERVED)
    sites = list(dict.fromkeys([*range(room.existing), *wanted]))
    for site in sites:
        _fill(room, site, hardest_first, packing)
    while len(sites) < room.existing + room.new_dcs:
        unserved = hardest_first[packing[hardest_first] == UNSERVED]
        free = np.setdiff1d(np.arange(len(room.allowed)), sites)
        if not len(unserved) or not len(free):
            break
        sites.append(_most_helpful(room, free, unserved, choices))
        _fill(room, sites[-1], hardest_first, packing)
    return sites, packing


def _fill(room: Room, site: int, order: Array, packing: Array) -> None:
    """Give the site, in this order, each unserved retailer that it may serve and has room for."""
    waiting = order[(packing[order] == UNSERVED) & room.allowed[site, order]]
    left = room.capacities[site]
    while len(waiting):
        fits = room.demand[waiting].cumsum() <= left
        packing[waiting[fits]] = site
        left -= room.demand[waiting[fits]].sum()
        waiting = waiting[~fits & (room.demand[waiting] <= left)]


def _most_helpful(room: Room, free: Array, unserved: Array, choices: Array) -> int:
    """The free site that would take most of the unserved. Those with few choices count for more."""
    reaches_hardest = room.allowed[free, unserved[0]]
    if reaches_hardest.any():
        free = free[reaches_hardest]
    reaches = room.allowed[np.ix_(free, unserved)]
    reached_demand = np.maximum(reaches @ room.demand[unserved], 1e-300)
    share_held = np.minimum(room.capacities[free], reached_demand) / reached_demand
    return int(free[np.argmax(share_held * (reaches @ (1 / choices[unserved])))])


def _packing_on(room: Room, sites: Sequence[int] | Array, effort: Effort) -> Array | None:
    """A packing on just these sites, if balancing or the search for an assignment finds one."""
    sites = np.array(sites, dtype=int)
    allowed = room.allowed[sites]
    capacities = room.capacities[sites]
    served_by = balanced(allowed, capacities, room.demand)
    if served_by is None:
        # Costs that differ spread the retailers, and spare the linear program its ties.
        serving = np.where(allowed, np.random.default_rng(0).uniform(1, 2, allowed.shape), np.inf)
        served_by = Assigner(serving, room.demand, capacities, effort).best()
    return None if served_by is None else sites[served_by]


def _covering_program(room: Room, effort: Effort) -> Outcome:
    """Choose sites that reach every retailer, and that together can hold the demand."""
    reached = scipy.sparse.csr_matrix(np.unique(room.allowed.T, axis=0), dtype=float)
    constraints = [
        scipy.optimize.LinearConstraint(reached, lb=1),
        scipy.optimize.LinearConstraint(room.capacities / room.demand.sum(), lb=1),
    ]
    return _solved(room, constraints, np.ones(len(room.allowed)), effort)[0]


def _splitting_program(room: Room, effort: Effort) -> Outcome:
    """Choose sites that can hold the demand if retailers can be split."""
    return _assigning_program(room, effort, is_whole=False)


def _assigning_program(room: Room, effort: Effort, is_whole: bool = True) -> Outcome:
    """Choose the sites, and one of them for each retailer.

    The variables say which sites are open, then which pairs are served.
    """
    if room.allowed.sum() > MAX_PAIRS:
        return Outcome(None)
    count, n = room.allowed.shape
    site, retailer = np.nonzero(room.allowed)
    pairs, width = count + np.arange(len(site)), count + len(site)
    served_once = scipy.sparse.csr_matrix((np.ones(len(site)), (retailer, pairs)), (n, width))
    shares_used = np.append(-np.ones(count), room.demand[retailer] / room.capacities[site])
    rows = np.append(np.arange(count), site)
    # In thousandths of a capacity, so that HiGHS's tolerance lets through hardly any overload.
    loads = scipy.sparse.csr_matrix((1000 * shares_used, (rows, np.arange(width))), (count, width))
    constraints = [
        scipy.optimize.LinearConstraint(served_once, 1, 1),
        scipy.optimize.LinearConstraint(loads, ub=0),
    ]
    integrality = np.append(np.ones(count), np.full(len(site), is_whole))
    outcome, solution = _solved(room, constraints, integrality, effort)
    if solution is None or not is_whole:
        return outcome
    chosen = solution[count:] > 0.5
    packing = np.empty(n, dtype=int)
    packing[retailer[chosen]] = site[chosen]
    is_open = np.bincount(packing, minlength=count) > 0
    keeps_count = is_open[room.existing :].sum() <= room.new_dcs
    fits = (np.bincount(packing, room.demand, count) <= room.capacities).all()
    return Outcome(packing) if fits and keeps_count else outcome


def _solved(
    room: Room,
    constraints: "list[scipy.optimize.LinearConstraint]",
    integrality: Array,
    effort: Effort,
) -> tuple[Outcome, Array | None]:
    """Solve a program whose first variables open the sites, and try to pack those that it opens."""
    count = len(room.allowed)
    is_new = np.zeros(len(integrality))
    is_new[room.existing : count] = 1
    result = solve_program(
        np.zeros(len(integrality)),
        constraints=[*constraints, scipy.optimize.LinearConstraint(is_new, ub=room.new_dcs)],
        integrality=integrality,
        options={"time_limit": effort.seconds_left},
    )
    if result.x is None:
        return Outcome(None, is_impossible=result.status == INFEASIBLE), None
    sites = np.union1d(np.arange(room.existing), np.flatnonzero(result.x[:count] > 0.5))
    return Outcome(_packing_on(room, sites, effort)), result.x
