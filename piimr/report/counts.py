"""The best plan for each number of DCs, also for numbers that do not pay."""

import dataclasses

import numpy as np

from ..network.alternation import alternate
from ..network.costs import Costs, Facilities
from ..network.problem import ANYWHERE, Problem
from ..network.result import Network, network_at
from ..network.solver import BUDGET, solve_problem
from ..network.starts import random_dcs
from .sensitivity import sampler

TOLERANCE = 1e-3
SAMPLE = 150
"""With more retailers, the search is made on a sample, and one alternation fits it to them all."""
MAX_TRIES, TRIED_PAIRS = 20, 10_000
"""Starts for a number of DCs that does not pay: fewer, the more pairs of a DC and a retailer."""
MAX_REFILLS = 8
"""Times that DCs which came to serve nobody are replaced, if no start kept them all."""
MAX_COUNTS = 7


class PlansByCount:
    """Solves a problem for one number of DCs after another, quickly, and remembers the plans.

    With the number fixed, `dc_cost` only adds to the cost, so one search serves for any.

    Parameters
    ----------
    problem : Problem
        Its `dcs` and `dc_cost` are not used.

    Examples
    --------
    >>> import piimr
    >>> plans = PlansByCount(Problem(piimr.random_instance(20)))
    >>> round(plans.exactly(2, dc_cost=50).cost - plans.exactly(2).cost)
    100
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem.replace(dcs=None, dc_cost=0)
        self._found: dict[int, Network | None] = {}

    def counts_near(self, count: int) -> list[int]:
        """A few numbers of DCs that the sites allow, from the fewest to some way past `count`."""
        existing = len(self._problem.existing.names)
        fewest = max(existing, 1)
        most = min(max(fewest + 5, count + 1, round(1.3 * count)), existing + self._problem.new_dcs)
        if most - fewest < MAX_COUNTS:
            return list(range(fewest, most + 1))
        spread = np.linspace(fewest**0.5, most**0.5, MAX_COUNTS - 1) ** 2
        return sorted({count, *spread.round().astype(int).tolist()})

    def exactly(self, count: int, dc_cost: float = 0) -> Network | None:
        """The best plan found with just so many DCs, or None if some always serve nobody.

        Its `lower_bound` holds for plans with that number. A plan from a sample has none.
        """
        if count not in self._found:
            problem = self._problem.replace(dcs=count)
            search = _from_a_sample if problem.instance.n > SAMPLE else _searched
            self._found[count] = search(problem, count)
        if (network := self._found[count]) is None:
            return None
        return dataclasses.replace(
            network,
            problem=network.problem.replace(dc_cost=dc_cost),
            cost=network.cost + count * dc_cost,
            lower_bound=network.lower_bound and network.lower_bound + count * dc_cost,
            steps=(),
        )


def _searched(problem: Problem, count: int) -> Network | None:
    best = solve_problem(problem, TOLERANCE, budget=BUDGET / 100, progress=False)
    if len(best.locations) == count:
        return best
    forced = _cheapest_alternation(problem, count, _serving(best))
    return forced and dataclasses.replace(forced, lower_bound=best.lower_bound)


def _from_a_sample(problem: Problem, count: int) -> Network | None:
    """A retailer of the sample stands for several, so it would need too many trucks."""
    sample = sampler(problem.instance, max(SAMPLE, 5 * count))(problem.instance)
    small = problem.replace(instance=sample, truck_capacity=None)
    rough = solve_problem(small, tolerance=1, budget=BUDGET / 200, progress=False)
    return _cheapest_alternation(problem, count, _serving(rough))


def _serving(network: Network) -> Facilities:
    return Facilities(network.locations, network.dc_intervals, network.sites)[network.flows > 0]


def _cheapest_alternation(problem: Problem, count: int, kept: Facilities) -> Network | None:
    """Alternation keeps any DC that some retailer prefers, whether or not it pays.

    Every other start is `kept`, with random DCs to make up the number, and the rest are random.
    """
    costs, rng, plans = Costs(problem), np.random.default_rng(0), []
    new = count - len(problem.existing.names)

    def made_up(dcs: Facilities) -> Facilities:
        drawn = random_dcs(costs, new, rng)
        is_taken = np.isin(drawn.sites, dcs.sites) & (drawn.sites != ANYWHERE)
        missing = new - problem.is_new(dcs.sites).sum()
        return dcs + drawn[problem.is_new(drawn.sites) & ~is_taken][:missing]

    is_full = problem.is_new(kept.sites).sum() == new
    tries = 1 if is_full else np.clip(TRIED_PAIRS // (count * problem.instance.n), 2, MAX_TRIES)
    for attempt in range(tries):
        dcs = random_dcs(costs, new, rng) if attempt % 2 else made_up(kept)
        *_, step = alternate(costs, dcs, TOLERANCE / 10)
        plans += [step] * (len(step.locations) == count)
    for _ in range(MAX_REFILLS):  # Of many DCs, a few are nearly always left with nobody.
        if not plans:
            *_, step = alternate(costs, made_up(step.working), TOLERANCE / 10)
            plans += [step] * (len(step.locations) == count)
    return network_at(costs, min(plans, key=lambda step: step.cost)) if plans else None
