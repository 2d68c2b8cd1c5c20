"""`solve`: the proven optimum."""

from __future__ import annotations

import math
import time
from collections.abc import Iterator

from ..errors import number
from ..model.instance import Instance
from ..model.lots import POLICIES
from .algorithm import algorithm
from .branch_and_bound import PSEUDOCODE, branch_and_bound
from .declaration import Control
from .grid_search import grid_search
from .pseudocode import Action

CONTROLS = {
    "policy": Control("Intervals", "Which are allowed", POLICIES),
    "tolerance": Control(
        "Tolerance, share of cost",
        "The search ends when the bound is this close to the cost",
        [10.0**-k for k in range(1, 11)],
    ),
}


@algorithm(
    "Branch and bound", PSEUDOCODE, anytime=True, controls=CONTROLS, for_own_costs=grid_search
)
def solve(
    instance: Instance,
    policy: str = "power-of-two",
    tolerance: float = 1e-9,
    time_limit: float | None = None,
) -> Iterator[Action]:
    """The cheapest location and intervals, with a lower bound that proves it.

    If the instance has your own costs, there is no proof. It then searches, and gives the best
    found, with the optimum of the published model as its lower bound.

    Parameters
    ----------
    instance : Instance
        The problem to solve.
    policy : {"power-of-two", "free-base", "relaxed"}
        Which intervals are allowed: the base period T_b times powers of two; the same with T_b
        chosen too, and reported as the solution's `base_period`; or any positive intervals.
    tolerance : float
        Stop once cost <= lower_bound * (1 + tolerance). At least 1e-12.
    time_limit : float, optional
        In seconds.

    Returns
    -------
    Solution
        With its `lower_bound`. At the time limit, or on an interrupt, it is the best so far with
        the bound proven so far, and `is_proven` is False.

    Raises
    ------
    InputError
        If an argument is out of range.

    Examples
    --------
    >>> import piimr
    >>> best = solve(piimr.random_instance(50))
    >>> best.lower_bound <= best.cost <= best.lower_bound * (1 + 1e-9)
    True
    """
    rule = instance.lots.rule(policy)
    tolerance = number("tolerance", tolerance, 1e-12)
    seconds = math.inf if time_limit is None else number("time_limit", time_limit, 0)
    return branch_and_bound(instance, rule, tolerance, time.monotonic() + seconds)
