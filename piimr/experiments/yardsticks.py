"""What the runs on an instance are measured against: the best cost known, and a lower bound."""

import functools
import math
from collections import defaultdict
from typing import NamedTuple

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
    """`optimum` is proven for one DC. For several it is the cost of a plan with `dcs` DCs."""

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
    # The generator is used, since a plain `solve` would catch an interrupt too.
    return Yardsticks(last(solve.steps(subject)).cost, _relaxed_bound(subject, seed))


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
    """Rows for several DCs, measured against the best plan that any run on their instance found.

    The solver's plan is not always optimal, so a heuristic can beat it.
    """
    best: dict[tuple[int, int], float] = defaultdict(lambda: math.inf)
    for row in rows.values():
        instance = row["n"], row["instance"]
        best[instance] = min(best[instance], row["optimum"])
        if row["cost"] < best[instance]:  # This is false for the NaN of a failed run.
            best[instance] = row["cost"]
    return {each: _measured(row, best[row["n"], row["instance"]]) for each, row in rows.items()}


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
