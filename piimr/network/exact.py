"""The best plan from a list of facilities, as a mixed-integer program for HiGHS.

The prices first rule out most of the list. A plan costs at least L(u) plus a *surcharge* for each
facility that it opens and each retailer that it serves, so no surcharge may exceed the gap. If too
many pairs of a facility and a retailer are still left, those with the least surcharge are kept.
"""

from typing import NamedTuple

import numpy as np
import scipy

from ..core.arrays import Array
from .bound import losses, lower_bound, paid, site_losses
from .costs import Costs, Facilities
from .highs import solve_program
from .limits.capacity_bound import SiteChoice, capacity_losses
from .limits.packing import holdable
from .places import ANYWHERE
from .steps import NetworkStep

SOLVER_ERROR = 1e-4
"""The share of the gap by which HiGHS's bound is lowered, to cover its tolerances."""
LOOKED_AT, MAX_LOOKED_AT = 200, 5_000_000
"""The most pairs that are looked at: for each that HiGHS may be given, and in all."""
PAIR_WORK, NODE_WORK = 20_000, 200
"""The work that each pair counts as: at first, and again at each node of HiGHS's search."""


class Shortlist(NamedTuple):
    """The facilities and pairs that a plan can use, if it costs less than `complete_below`.

    Attributes
    ----------
    facility, retailer, excess : for each pair. The excess is its cost minus the retailer's price.
    bound : L(u) over all the facilities that the list was chosen from.
    """

    options: Facilities
    facility: Array
    retailer: Array
    excess: Array
    prices: Array
    bound: float
    complete_below: float


class Choice(NamedTuple):
    """The DCs that HiGHS chose (none if it found no plan), and a bound on every plan of options.

    With capacities, `served_by` is each retailer's DC. It may pass a capacity by HiGHS's tolerance.
    `is_finished` says whether HiGHS ended its search before a limit stopped it.
    """

    dcs: Facilities
    served_by: Array | None
    bound: float
    is_finished: bool


def shortlist(
    costs: Costs, options: Facilities, prices: Array, plan: NetworkStep, most_pairs: int
) -> Shortlist:
    """About `most_pairs` pairs at most, for plans that beat `plan`. Its own are always listed."""
    dcs = len(plan.working)
    options = (plan.working + options).distinct()
    bound, surcharge = _surcharges(costs, options, prices)
    gap = max(plan.cost - bound, 0)

    surcharge[:dcs] = np.minimum(surcharge[:dcs], gap)
    most_options = dcs + min(LOOKED_AT * most_pairs, MAX_LOOKED_AT) // len(prices)
    cutoff = _cutoff(surcharge, gap, most_options)
    is_kept = (surcharge < cutoff) | (np.arange(len(options)) < dcs)
    options, surcharge = options[is_kept], surcharge[is_kept]

    excess = costs.serving(options) - prices
    of_pairs = surcharge[:, None] + _pair_surcharges(costs, options, prices, excess)
    cutoff = _cutoff(of_pairs.ravel(), cutoff, most_pairs)
    is_listed = of_pairs < cutoff
    is_listed[plan.served_by, np.arange(len(prices))] = True
    is_used = is_listed.any(axis=1)
    facility, retailer = np.nonzero(is_listed[is_used])
    excess = excess[is_used][facility, retailer]
    complete_below = plan.cost if cutoff == gap else bound + cutoff
    return Shortlist(options[is_used], facility, retailer, excess, prices, bound, complete_below)


def _cutoff(surcharges: Array, highest: float, most: int) -> float:
    """The highest cutoff, up to `highest`, with at most `most` of the surcharges below it."""
    if (surcharges < highest).sum() <= most:
        return highest
    return float(np.partition(surcharges, most)[most])


def _surcharges(costs: Costs, options: Facilities, prices: Array) -> tuple[float, Array]:
    """L(u) over the options, and what opening each of them adds to it at least."""
    if costs.problem.has_capacities:
        loss = capacity_losses(costs, options, prices)[0]
        least = np.full(len(costs.listed), np.inf)
        np.minimum.at(least, options.sites, loss)
        choice = SiteChoice(costs)
        bound = paid(costs, prices) + least[choice.by_count(least)].sum()
        return bound, loss - choice.displaced(least)[options.sites]
    loss = losses(costs, options, prices)
    least = site_losses(costs, options.sites, loss)
    surcharge = loss - _displaced(costs, least)[options.sites]
    return lower_bound(costs, prices, least), surcharge


def _pair_surcharges(costs: Costs, options: Facilities, prices: Array, excess: Array) -> Array:
    """What having to serve each retailer adds at least to the loss of each option."""
    if not costs.problem.has_capacities:
        return np.maximum(excess, 0)
    # Tolls tell what it adds if retailers can be split, and that loss starts lower.
    if_split, tolls = capacity_losses(costs, options, prices, splits=True)
    head_start = capacity_losses(costs, options, prices)[0] - if_split
    with_tolls = excess + tolls[:, None] * costs.problem.instance.demand
    return np.maximum(with_tolls - head_start[:, None], 0)


def _displaced(costs: Costs, least: Array) -> Array:
    """The loss that L(u) has to give up to make room for a DC on each site."""
    problem = costs.problem
    existing = len(costs.problem.existing.names)
    displaced = least.copy()
    candidates = least[existing:ANYWHERE]
    if len(candidates) and problem.new_dcs:
        displaced[existing:ANYWHERE] = candidates.clip(max=np.sort(candidates)[problem.new_dcs - 1])
    return displaced


def best_of(
    costs: Costs, short: Shortlist, cost: float, nodes: int, tolerance: float, splits: bool = False
) -> Choice:
    """The best plan on the shortlist, to within `tolerance`. `cost` is that of the best so far.

    A limit on `nodes`, unlike one on time, ends every run at the same point. With `splits`, a
    retailer may be split between DCs. That is far quicker with capacities, and proves less.
    """
    options = short.options
    gap = cost - short.bound
    nothing = Choice(options[:0], None, short.bound, is_finished=gap <= 0)
    if gap <= 0:
        return nothing
    # With the prices taken out and the gap as the unit, HiGHS's tolerances are shares of the gap.
    objective = np.concatenate([costs.opening(options), short.excess]) / gap
    taken_out = costs.sunk + short.prices.sum()
    is_whole = np.arange(len(objective)) < len(options)
    assigns = costs.problem.has_capacities and not splits
    if assigns:
        is_whole[:] = True
    # An early bound can be below 0, and HiGHS refuses a negative gap.
    allowed_gap = tolerance * max(short.bound, 0)
    settings = {
        "node_limit": nodes,
        "time_limit": costs.effort.seconds_left,
        "mip_rel_gap": allowed_gap / (abs(cost - taken_out) + gap),
    }
    result = solve_program(
        objective,
        constraints=_constraints(costs, short),
        integrality=is_whole,
        options=settings,
    )
    costs.effort.work += len(objective) * (PAIR_WORK + NODE_WORK * (result.mip_node_count or 0))
    if result.x is None or result.mip_dual_bound is None:
        return nothing
    proven = min(taken_out + gap * result.mip_dual_bound, short.complete_below)
    error = SOLVER_ERROR * gap + 1e-10 * cost
    is_open, is_served = np.split(result.x > 0.5, [len(options)])
    served_by = None
    if assigns:
        served_by = np.zeros(costs.problem.instance.n, dtype=int)
        served_by[short.retailer[is_served]] = (is_open.cumsum() - 1)[short.facility[is_served]]
    bound = max(short.bound, proven - error)
    return Choice(options[is_open], served_by, bound, result.success and not splits)


def _constraints(costs: Costs, short: Shortlist) -> "list[scipy.optimize.LinearConstraint]":
    """The variables say which facilities are open, then which pairs are served."""
    problem, options = costs.problem, short.options
    facility, retailer = short.facility, short.retailer
    count, pairs = len(options), np.arange(len(facility))

    def matrix(
        rows: Array, columns: Array, height: int, values: Array | float = 1.0
    ) -> scipy.sparse.csr_matrix:
        entries = np.full(len(rows), values), (rows, columns)
        return scipy.sparse.csr_matrix(entries, (height, count + len(pairs)))

    listed = np.flatnonzero(options.sites != ANYWHERE)
    new = np.flatnonzero(problem.is_new(options.sites))
    served_once = matrix(retailer, count + pairs, problem.instance.n)
    only_if_open = matrix(pairs, count + pairs, len(pairs)) - matrix(pairs, facility, len(pairs))
    one_to_a_site = matrix(options.sites[listed], listed, len(problem.sites.names) + 1)
    new_dcs = matrix(np.zeros(len(new), int), new, 1)
    fewest = SiteChoice(costs).fewest if problem.has_capacities else -np.inf
    constraints = [
        scipy.optimize.LinearConstraint(served_once, 1, 1),
        scipy.optimize.LinearConstraint(only_if_open, ub=0),
        scipy.optimize.LinearConstraint(one_to_a_site, ub=1),
        scipy.optimize.LinearConstraint(new_dcs, fewest, problem.new_dcs),
    ]
    if problem.has_capacities:
        used = problem.instance.demand[retailer] / holdable(problem, options.sites)[facility]
        each = np.arange(count)
        overloads = matrix(facility, count + pairs, count, used) - matrix(each, each, count)
        # In thousandths of a capacity, so that HiGHS's tolerance lets through hardly any overload.
        constraints.append(scipy.optimize.LinearConstraint(1000 * overloads, ub=0))
    return constraints
