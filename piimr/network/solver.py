"""`solve_network`: the search, with a time limit, interrupts and a progress bar."""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.errors import number, whole
from ..core.geometry.metrics import LARGEST
from ..core.model.instance import Instance
from ..core.model.steps import Event
from ..core.text import money, plural, proof_text
from .costs import Costs
from .effort import Effort, OutOfTime
from .given import evaluate
from .places import Points
from .problem import Problem
from .result import STOP_REASONS, Network, Stop, network_at
from .search import Search
from .steps import ASSIGN, LOCATE, STOP, NetworkStep

BUDGET = 4e9
"""The work after which a search stops, though a gap is left."""
MAX_KEPT = 10_000_000
"""Once the steps hold this many assignments of a retailer, those of alternation are dropped."""


def solve_network(
    instance: Instance,
    dcs: int | None = None,
    *,
    dc_cost: float | Mapping[str, float] = 0,
    candidates: Points | None = None,
    existing: Points | None = None,
    suppliers: Points | None = None,
    supplier_shares: ArrayLike | Mapping[str, float] | None = None,
    min_interval: float | None = None,
    max_interval: float | None = None,
    truck_capacity: float | None = None,
    freight_cost: float = 0,
    dc_freight_cost: float = 0,
    dc_capacity: float | Mapping[str, float] | None = None,
    max_distance: float | None = None,
    distances: Any = None,
    retailer_limits: Mapping[str, ArrayLike] | None = None,
    tolerance: float = 1e-4,
    time_limit: float | None = None,
    seed: int = 0,
) -> Network:
    """How many DCs to run and where, whom each serves and how often everyone orders.

    Parameters
    ----------
    instance : Instance
        With at most 20,000 retailers. Every DC has the costs of its entry 0.
    dcs : int, optional
        The most DCs, counting the existing ones. By default, the number that costs least.
    dc_cost : float, or dict of site name to float
        Per DC and period. A site that the dict leaves out costs 0, with a warning.
    candidates : array of points, dict of name to point, or "retailers", optional
        Build only on these sites, at most one DC on each. By default, anywhere. A candidate with
        the name of an existing DC is that DC, and so is a retailer or a bare point at its point.
    existing : array of points, or dict of name to point, optional
        DCs that are open already. They stay, and pay `dc_cost` even if they serve nobody.
    suppliers : array of points, or dict of name to point, optional
        These replace the instance's supplier. Each DC orders from the nearest.
    supplier_shares : array, or dict of name to number, optional
        Each DC orders from every supplier instead, in these proportions.
    min_interval, max_interval : float, optional
        Limits on every reorder interval, the DCs' too, in periods.
    truck_capacity : float, optional
        Units in a truck to a retailer. Each truck pays the trip and distance costs.
    freight_cost, dc_freight_cost : float
        Per unit and unit of distance, to the retailers and to the DCs.
    dc_capacity : float, or dict of site name to float, optional
        The most demand through a DC in a period. Each retailer still has one DC. A site that the
        dict leaves out has no limit, with a warning.
    max_distance : float, optional
        No retailer is farther than this from its DC.
    distances : array, DataFrame or file, optional
        Your own lengths from the sites to the retailers, such as by road. An array has a row for
        each existing site, then each candidate, and a column for each retailer. A DataFrame or a
        file is matched by name: a matrix either way round, or one row for each pair. Blank, masked
        or infinite means that the site cannot serve the retailer. The distance from a supplier
        comes from the metric, unless the table names the supplier. At most 10,000,000 entries.
    retailer_limits : dict, optional
        From `read_network`: the "dc_cost" and "dc_capacity" in each retailer's row, or NaN. With
        ``candidates="retailers"`` they are those sites' own, and one number given for either
        option is for the sites that have none.
    tolerance : float
        Stop once cost <= lower_bound * (1 + tolerance). The gap does not always close so far; the
        search then ends when it stops gaining, or after a fixed amount of work.
    time_limit : float, optional
        In seconds. It replaces the fixed amount of work, and the search tries harder while a gap
        is left. At the limit, or on an interrupt, the best plan so far comes back with the bound
        proven so far.
    seed : int
        The same seed gives the same answer, unless the time limit is reached.

    Returns
    -------
    Network
        The plan, its `cost`, a `lower_bound` that no plan beats, and what it was `stopped_by`.

    Raises
    ------
    InputError
        If an option is invalid or contradicts another, or the problem is too large. Also if no plan
        can keep the limits, or none was found in time: the error's `is_proven` says which.

    Notes
    -----
    `dc_capacity`, `max_distance`, `distances` and a `dc_cost` by site need every DC to stand on a
    candidate or existing site.

    Examples
    --------
    >>> import piimr
    >>> network = solve_network(piimr.random_instance(20), dcs=2)
    >>> network.locations.shape, network.lower_bound <= network.cost
    ((2, 2), True)
    """
    options = dict(locals())
    search = {name: options.pop(name) for name in ("tolerance", "time_limit", "seed")}
    return solve_problem(Problem(**options), **search, keeps_best=True)


def solve_problem(
    problem: Problem,
    tolerance: float = 1e-4,
    time_limit: float | None = None,
    seed: int = 0,
    *,
    budget: float | None = None,
    progress: bool = True,
    keeps_best: bool = False,
) -> Network:
    """`solve_network` for a Problem.

    Parameters
    ----------
    problem : Problem
    tolerance, time_limit, seed
        As in `solve_network`.
    budget : float, optional
        About the most work to do, counted in costs looked at. By default it is `BUDGET`, or
        unlimited if there is a time limit.
    progress : bool
        Whether a long solve shows a bar.
    keeps_best : bool
        Whether an interrupt gives the best plan so far. Otherwise it stops the caller too.

    Returns
    -------
    Network

    Raises
    ------
    InputError
        If `tolerance`, `time_limit` or `seed` is invalid, or there is no plan.

    Examples
    --------
    >>> import piimr
    >>> two = solve_network(piimr.random_instance(20), dcs=2)
    >>> solve_problem(two.problem.replace(dcs=1)).cost > two.cost
    True
    """
    tolerance = number("tolerance", tolerance, 1e-9)
    seconds = math.inf if time_limit is None else number("time_limit", time_limit, 0)
    if budget is None:
        budget = BUDGET if time_limit is None else math.inf
    effort = Effort(seconds, progress)
    try:
        search = Search(Costs(problem, effort), tolerance, whole("seed", seed, 0), budget)
        steps, stopped_by = _run(search, keeps_best)
    finally:
        effort.close()

    best = search.best
    bound = search.bound
    prices = search.proof.prices
    text = f"{STOP_REASONS[stopped_by]} The plan has {plural(len(best.locations), 'DC')} and costs "
    text += f"{money(best.cost)}: it is {proof_text(best.cost, bound)}."
    last = dataclasses.replace(best.then(Event.DONE, STOP, text), lower_bound=bound, prices=prices)
    return dataclasses.replace(
        network_at(search.costs, last),
        prices=prices,
        steps=(*steps, last),
        is_cut_short=stopped_by in ("time limit", "interrupt"),
        stopped_by=stopped_by,
        search_options={"tolerance": tolerance, "time_limit": time_limit, "seed": seed},
    )


def _run(search: Search, keeps_best: bool) -> tuple[list[NetworkStep], Stop]:
    """The steps that are kept, and why the search stopped."""
    steps: list[NetworkStep] = []
    effort, n = search.costs.effort, search.costs.problem.instance.n
    try:
        for step in search.steps():
            if len(steps) * n < MAX_KEPT or step.line not in (ASSIGN, LOCATE):
                steps.append(step)
            effort.status = f"cost {money(search.best.cost)}, bound {money(search.bound)}"
    except OutOfTime:
        return steps, "time limit"
    except KeyboardInterrupt:
        if not keeps_best:
            raise
        return steps, "interrupt"
    if search.is_closed:
        return steps, "tolerance"
    if not effort.seconds_left:
        return steps, "time limit"
    return steps, "work limit" if search.could_go_on else "no gain"


def by_distance_alone(network: Network, time_limit: float | None = None, seed: int = 0) -> Network:
    """The usual plan: as many DCs as `network` has, placed for the least demand times distance.

    That p-median problem keeps the candidate and existing sites, the limits and the distances. Its
    DCs are then given their best assignment and intervals, and charged in full.

    Parameters
    ----------
    network : Network
    time_limit : float, optional
        In seconds, for the p-median problem.
    seed : int

    Returns
    -------
    Network
        With no `lower_bound`.

    Raises
    ------
    InputError
        If there are limits, and no plan that keeps them is found in time.

    Examples
    --------
    >>> import piimr
    >>> network = solve_network(piimr.random_instance(20), dcs=2)
    >>> by_distance_alone(network).cost > network.cost
    True
    """
    problem, instance = network.problem, network.instance
    nothing = 1 / LARGEST  # With this and intervals of 1, only demand times distance is left.
    by_demand = Instance(
        instance.locations,
        instance.demand,
        order_cost=nothing,
        trip_cost=0,
        distance_cost=np.append(0, instance.demand),
        holding_cost=nothing,
        metric=instance.metric,
        names=instance.names,
    )
    medians = Problem(
        by_demand,
        len(network.locations),
        candidates=problem.candidates if problem.candidates.names else None,
        existing=problem.existing,
        min_interval=1,
        max_interval=1,
        dc_capacity=problem.dc_capacity,
        max_distance=problem.max_distance,
        distances=problem.distances,
    )
    placed = solve_problem(medians, 1e-3, time_limit, seed, budget=BUDGET / 20)
    plan = evaluate(problem, placed.locations, sites=placed.sites)
    text = f"Placed by distance alone, {plural(len(plan.locations), 'DC')} would cost "
    text += f"{money(plan.cost)}."
    return dataclasses.replace(plan, explanation=text, is_cut_short=placed.is_cut_short)
