"""The best plan for each number of DCs, also for numbers that do not pay."""

import dataclasses

import numpy as np

from .alternation import alternate
from .costs import Costs
from .problem import Problem
from .result import Network, network_at
from .solver import BUDGET, solve_problem
from .starts import random_dcs

TOLERANCE = 1e-3
MOST_TRIES, TRIED_PAIRS = 20, 50_000
"""Starts for a number of DCs that does not pay: fewer, the more pairs of a DC and a retailer."""
MOST_COUNTS = 8


class PlansByCount:
    """Solves a problem for one number of DCs after another, and remembers the plans.

    With the number fixed, `dc_cost` only adds to the cost, so one search serves for any.

    Parameters
    ----------
    problem : Problem
        Its `dcs` and `dc_cost` are not used.
    time_limit : float, optional
        In seconds, for each number.

    Examples
    --------
    >>> import piimr
    >>> plans = PlansByCount(Problem(piimr.random_instance(20)))
    >>> round(plans.exactly(2, dc_cost=50).cost - plans.exactly(2).cost)
    100
    """

    def __init__(self, problem: Problem, time_limit: float | None = None) -> None:
        self._problem, self._time_limit = problem.replace(dcs=None, dc_cost=0), time_limit
        self._found: dict[int, Network | None] = {}

    def counts_near(self, count: int) -> list[int]:
        """A few numbers of DCs that the sites allow, from the fewest to some way past `count`."""
        existing = len(self._problem.existing.names)
        fewest = max(existing, 1)
        most = min(max(fewest + 5, count + 2, round(1.4 * count)), existing + self._problem.new_dcs)
        if most - fewest < MOST_COUNTS:
            return list(range(fewest, most + 1))
        return sorted(
            {count, *np.geomspace(fewest, most, MOST_COUNTS - 1).round().astype(int).tolist()}
        )

    def exactly(self, count: int, dc_cost: float = 0) -> Network | None:
        """The best plan found with just so many DCs, or None if some always serve nobody.

        Its `lower_bound` holds for plans with that number.
        """
        if count not in self._found:
            self._found[count] = self._searched(count)
        if (network := self._found[count]) is None:
            return None
        assert network.lower_bound is not None
        return dataclasses.replace(
            network,
            problem=network.problem.replace(dc_cost=dc_cost),
            cost=network.cost + count * dc_cost,
            lower_bound=network.lower_bound + count * dc_cost,
            steps=(),
        )

    def _searched(self, count: int) -> Network | None:
        problem = self._problem.replace(dcs=count)
        best = solve_problem(
            problem, TOLERANCE, self._time_limit, budget=BUDGET / 50, progress=False
        )
        return best if len(best.locations) == count else _forced(best, count)


def _forced(best: Network, count: int) -> Network | None:
    """A plan with more DCs than pay. Alternation keeps any DC that some retailer prefers.

    Half the starts add DCs to the best plan, and half are all new.
    """
    problem, rng = best.problem, np.random.default_rng(0)
    costs, existing = Costs(problem), len(problem.existing.names)
    kept, plans = best.steps[-1].working, []
    for attempt in range(int(np.clip(TRIED_PAIRS / (count * problem.instance.n), 2, MOST_TRIES))):
        dcs = random_dcs(costs, count - existing, rng)
        if attempt % 2:
            free = dcs[problem.is_new(dcs.sites) & ~np.isin(dcs.sites, kept.sites[kept.sites >= 0])]
            dcs = kept + free[: count - len(best.locations)]
        *_, step = alternate(costs, dcs, TOLERANCE / 100)
        plans += [step] * (len(step.locations) == count)
    if not plans:
        return None
    cheapest = min(plans, key=lambda step: step.cost)
    return dataclasses.replace(network_at(costs, cheapest), lower_bound=best.lower_bound)
