"""The further solves that a network is compared with: simpler plans, no limits, other costs."""

import time
from collections.abc import Callable

import numpy as np

from ..network.given import evaluate
from ..network.problem import Problem
from ..network.refusals import NoPlan
from ..network.result import Network
from ..network.solver import BUDGET, by_distance_alone, solve_problem
from .sampling import sampler
from .sensitivity import Trial, assumed_cells, variants

SAMPLE = 150
"""The most retailers in a solve that tries another value for an assumed cost."""
ONE = "one DC"
DISTANCE = "distance alone"
EXISTING = "existing DCs"


def simpler_plans(network: Network, seconds: float | None) -> dict[str, Network | NoPlan]:
    """Each simpler plan by its name, or else the reason why there is none within the limits.

    Each search may take so many `seconds`.
    """
    problem = network.problem
    searches: dict[str, Callable[[], Network]] = {
        ONE: lambda: _with_one_dc(network, seconds),
        DISTANCE: lambda: by_distance_alone(network, seconds),
    }
    if problem.existing.names and not network.is_existing.all():
        existing = np.arange(len(problem.existing.names))
        searches[EXISTING] = lambda: evaluate(problem, problem.existing.points, sites=existing)
    plans: dict[str, Network | NoPlan] = {}
    for name, search in searches.items():
        try:
            plans[name] = search()
        except NoPlan as reason:
            plans[name] = reason
    return plans


def _with_one_dc(network: Network, seconds: float | None) -> Network:
    problem = network.problem
    if problem.dcs == 1:
        return network
    if len(problem.existing.names) < 2:
        single = problem.replace(dcs=1)
    else:  # The existing DCs would have to close, so their sites become candidates.
        must_be_listed = bool(problem.candidates.names) or problem.needs_sites
        sites = problem.sites if must_be_listed else None
        single = problem.replace(dcs=1, existing=None, candidates=sites)
    return solve_problem(single, time_limit=seconds, budget=BUDGET / 100, progress=False)


def without_limits(network: Network, seconds: float | None) -> Network:
    """The best plan that is found with no capacity and no longest distance."""
    problem = network.problem.without_limits()
    return solve_problem(problem, time_limit=seconds, budget=BUDGET / 10, progress=False)


def obstacle_to_sampling(problem: Problem) -> str | None:
    """If there are too many retailers for the trials and a sample would mislead, a sentence on it.

    One retailer of a sample stands for several: it would need too many trucks and too much room.
    And the retailers that are left out could be the ones that decide which sites are usable.
    """
    if problem.instance.n > SAMPLE and (
        problem.truck_capacity or problem.has_limits or problem.distances
    ):
        return (
            f"with over {SAMPLE} retailers and with trucks, limits or your own distances, other "
            "costs are not tried: solve again with your own"
        )
    return None


def cost_trials(network: Network, seconds: float | None, road_factor: float) -> list[Trial] | str:
    """A trial for each other value of each assumed cost, or the reason why one cannot be made.

    Some of the trials alone would mislead, since the one that is missing may matter most.
    """
    problem, instance = network.problem, network.instance
    if not assumed_cells(instance) or obstacle_to_sampling(problem):
        return []
    deadline = time.monotonic() + (np.inf if seconds is None else seconds)
    trials = []
    try:
        if instance.n > SAMPLE:  # The error of the sample must not be blamed on the assumed costs.
            network = _searched(problem.replace(instance=sampler(instance, SAMPLE)(instance)))
        for cost, factor, variant in variants(instance, SAMPLE):
            if time.monotonic() > deadline:
                return "other costs could not be tried within the time limit"
            found = _searched(problem.replace(instance=variant))
            staying = _not_moved(network, found)
            best = min(staying, found, key=lambda plan: plan.cost)
            moves = _farthest_move(network, best) * road_factor
            extra_percent = 100 * (staying.cost / best.cost - 1)
            trials.append(Trial(cost, factor, moves, extra_percent, len(best.locations)))
    except NoPlan:  # Under tight limits, a short search may find none.
        return "a short search with other costs found no plan: solve again with your own"
    return trials


def _not_moved(network: Network, found: Network) -> Network:
    """The network's DCs, left where they are, under the costs for which `found` was found."""
    problem = found.problem
    if not problem.needs_sites:
        return evaluate(problem, network.locations)
    if set(found.sites) == set(network.sites):  # No DC moved, so a second search is not needed.
        return found
    return evaluate(problem, network.locations, sites=network.sites)


def _farthest_move(before: Network, after: Network) -> float:
    """The farthest that a DC of either plan lies from the other plan's DCs."""
    apart = before.instance.space.around(before.locations).lengths(after.locations)
    return float(max(apart.min(axis=0).max(), apart.min(axis=1).max()))


def _searched(problem: Problem) -> Network:
    """A good plan, found with little effort on its proof."""
    # On listed sites a tight gap comes quickly, and the first plans can be far from the best.
    tolerance = 1 if problem.builds_anywhere else 1e-3
    # Capacities make the search harder, and a poor plan would hide what moving could save.
    budget = BUDGET / 40 if problem.has_capacities else BUDGET / 200
    return solve_problem(problem, tolerance, budget=budget, progress=False)
