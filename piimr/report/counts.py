"""The best plan for each number of DCs, also for more DCs than the cheapest plan has."""

import dataclasses

import numpy as np

from ..network.alternation import alternate
from ..network.costs import Costs, Facilities
from ..network.places import ANYWHERE
from ..network.problem import Problem
from ..network.refusals import NoPlan
from ..network.result import Network, network_at
from ..network.solver import BUDGET, solve_problem
from ..network.starts import random_dcs
from ..network.steps import NetworkStep
from .sampling import sampler

TOLERANCE = 1e-3
SAMPLE = 150
"""With more retailers, the search is made on a sample, and one alternation fits it to them all."""
MAX_TRIES = 20
TRIED_PAIRS = 10_000
"""An alternation gets several starts. Together they have about so many (DC, retailer) pairs."""
MAX_REFILLS = 8
"""Times that DCs which came to serve nobody are replaced, if no start kept them all."""
MAX_COUNTS = 7
"""Bars in the chart of cost against the number of DCs."""


class PlansByCount:
    """Solves a problem for one number of DCs after another, quickly, and remembers the plans.

    With the number fixed, a `dc_cost` that is the same everywhere only adds to the cost, so one
    search serves for any such cost.

    Parameters
    ----------
    problem : Problem
        Its `dcs` is not used. Its `dc_cost` is used only if it differs by site.

    Attributes
    ----------
    over_the_limits : set of int
        The numbers for which no plan was found that keeps to the problem's limits.

    Examples
    --------
    >>> import piimr
    >>> plans = PlansByCount(Problem(piimr.random_instance(20)))
    >>> round(plans.exactly(2, dc_cost=50).cost - plans.exactly(2).cost)
    100
    """

    def __init__(self, problem: Problem) -> None:
        self._has_site_costs = not isinstance(problem.dc_cost, float)
        self._problem = problem.replace(dcs=None)
        if not self._has_site_costs:
            self._problem = self._problem.replace(dc_cost=0)
        self._found: dict[int, Network | None] = {}
        self.over_the_limits: set[int] = set()

    def counts_near(self, count: int) -> list[int]:
        """A few numbers of DCs that the sites allow, from the fewest to some way past `count`."""
        existing = len(self._problem.existing.names)
        fewest = max(existing, 1)
        wanted = max(fewest + 5, count + 1, round(1.3 * count))
        most = min(wanted, existing + self._problem.new_dcs)
        if most - fewest < MAX_COUNTS:
            return list(range(fewest, most + 1))
        # The cost changes fastest among the small numbers, so the bars are closer together there.
        spread = np.linspace(fewest**0.5, most**0.5, MAX_COUNTS - 1) ** 2
        return sorted({count, *spread.round().astype(int).tolist()})

    def exactly(self, count: int, dc_cost: float = 0) -> Network | None:
        """The best plan found with exactly so many DCs, each of which costs `dc_cost` to run.

        None if some DC always serves nobody, or if the limits cannot be kept. The `lower_bound`
        holds for plans with that number of DCs. A plan from a sample has none.
        """
        if count not in self._found:
            self._found[count] = self._search(count)
        network = self._found[count]
        if network is None:
            return None
        if self._has_site_costs:
            return network
        rent = count * dc_cost
        return dataclasses.replace(
            network,
            problem=network.problem.replace(dc_cost=dc_cost),
            cost=network.cost + rent,
            lower_bound=None if network.lower_bound is None else network.lower_bound + rent,
            steps=(),
        )

    def _search(self, count: int) -> Network | None:
        problem = self._problem.replace(dcs=count)
        try:
            if problem.instance.n > SAMPLE and not problem.needs_sites:
                return _from_a_sample(problem, count)
            return _from_all_retailers(problem, count)
        except NoPlan:
            self.over_the_limits.add(count)
            return None


def _from_all_retailers(problem: Problem, count: int) -> Network | None:
    best = solve_problem(problem, TOLERANCE, budget=BUDGET / 100, progress=False)
    if len(best.locations) == count:
        return best
    try:
        forced = _cheapest_alternation(problem, count, _serving(best))
    except NoPlan:  # Only a random start was over the limits: `best` shows that they can be kept.
        return None
    return None if forced is None else dataclasses.replace(forced, lower_bound=best.lower_bound)


def _from_a_sample(problem: Problem, count: int) -> Network | None:
    sample = sampler(problem.instance, max(SAMPLE, 5 * count))(problem.instance)
    # A retailer of the sample stands for several, so it would need too many trucks.
    small = problem.replace(instance=sample, truck_capacity=None)
    rough = solve_problem(small, tolerance=1, budget=BUDGET / 200, progress=False)
    return _cheapest_alternation(problem, count, _serving(rough))


def _serving(network: Network) -> Facilities:
    """The DCs that serve somebody."""
    return Facilities(network.locations, network.dc_intervals, network.sites)[network.flows > 0]


def _cheapest_alternation(problem: Problem, count: int, kept: Facilities) -> Network | None:
    """The best of several alternations that end with exactly `count` DCs.

    Alternation keeps any DC that some retailer prefers, even if closing it would cost less. Every
    other start is `kept`, with random DCs to make up the number. The rest are wholly random.
    """
    costs = Costs(problem)
    rng = np.random.default_rng(0)
    new = count - len(problem.existing.names)

    def filled_up(dcs: Facilities) -> Facilities:
        drawn = random_dcs(costs, new, rng)
        is_taken = np.isin(drawn.sites, dcs.sites) & (drawn.sites != ANYWHERE)
        missing = new - problem.is_new(dcs.sites).sum()
        return dcs + drawn[problem.is_new(drawn.sites) & ~is_taken][:missing]

    def end_from(dcs: Facilities) -> NetworkStep:
        *_, end = alternate(costs, dcs, TOLERANCE / 10)
        return end

    tries = 1
    if problem.is_new(kept.sites).sum() < new:
        tries = int(np.clip(TRIED_PAIRS // (count * problem.instance.n), 2, MAX_TRIES))
    ends = [
        end_from(random_dcs(costs, new, rng) if attempt % 2 else filled_up(kept))
        for attempt in range(tries)
    ]
    for _ in range(MAX_REFILLS):  # Of many DCs, a few are nearly always left with nobody.
        if any(len(end.locations) == count for end in ends):
            break
        ends.append(end_from(filled_up(ends[-1].working)))
    complete = [end for end in ends if len(end.locations) == count]
    return network_at(costs, min(complete, key=lambda end: end.cost)) if complete else None
