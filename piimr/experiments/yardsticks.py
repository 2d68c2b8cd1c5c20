"""What the runs on an instance are measured against: the best cost known, and a lower bound."""

import functools
import math
from collections import defaultdict
from typing import Any, NamedTuple

import numpy as np

from ..core.algorithms.algorithm import last
from ..core.algorithms.optimum import solve
from ..core.model.instance import Instance
from ..debugging.running.subjects import Subject
from ..heuristics.lbfgsb import lbfgsb
from ..network.problem import Problem
from ..network.result import Network
from ..network.solver import solve_problem
from .columns import Key, Row, percent_above


class Yardsticks(NamedTuple):
    """`optimum` is proven only for one DC with no own costs. For several, its plan has `dcs`."""

    optimum: float
    bound: float
    dcs: int | None = None


@functools.lru_cache(maxsize=1)  # The repeats on an instance come one after another.
def yardsticks(subject: Subject, seed: int) -> Yardsticks:
    """Solve the instance or the problem. `seed` is for the source's way of finding a bound."""
    if isinstance(subject, Problem):
        network = solve_problem(subject, progress=False)
        if network.is_cut_short:  # It had no time limit, so it has caught an interrupt.
            raise KeyboardInterrupt
        return yardsticks_of(network)
    best = last(solve.steps(subject))  # A plain `solve` would catch an interrupt too.
    bound: Any = best.lower_bound if subject.has_own_costs else _relaxed_bound(subject, seed)
    return Yardsticks(best.cost, bound)


def yardsticks_of(network: Network) -> Yardsticks:
    """Those of a network that has a proven bound."""
    assert network.lower_bound is not None
    return Yardsticks(network.cost, network.lower_bound, len(network.locations))


def _relaxed_bound(instance: Instance, seed: int) -> float:
    """The source's bound from L-BFGS-B where that is sure to be a bound, else the proven one."""
    if instance.metric == "sqeuclidean" and instance.n <= (lbfgsb.limit or 0):
        return lbfgsb(instance, seed=seed).cost
    return last(solve.steps(instance, "relaxed")).cost


def with_best_known(rows: dict[Key, Row]) -> dict[Key, Row]:
    """The rows, measured against the least cost that any run on their instance found.

    For several DCs, or with the user's own costs, a heuristic can beat the solver.
    """
    costs: dict[tuple, list] = defaultdict(
        list
    )  # A key begins with the instance: n and its number.
    for each, row in rows.items():
        costs[each[:2]] += row["optimum"], row["cost"]
    return {each: _measured(row, np.nanmin(costs[each[:2]])) for each, row in rows.items()}


def _measured(row: Row, best: float) -> Row:
    if best == row["optimum"]:
        return row
    start_cost = row["optimum"] * (1 + row["start_excess"] / 100)
    return row | {
        "optimum": best,
        "excess": percent_above(row["cost"], best),
        "start_excess": percent_above(start_cost, best),
    }


def has_the_optimum(subject: Subject, row: Row) -> bool:
    """Whether a row for one DC has this instance's optimum, and so is from this instance."""
    if isinstance(subject, Problem):
        return False
    return math.isclose(last(solve.steps(subject)).cost, row["optimum"], rel_tol=1e-8)
