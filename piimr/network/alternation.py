"""Cooper's alternation: assign the retailers to the DCs, fit the DCs to their retailers, repeat."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..core.arrays import Array, chunks
from ..core.geometry.weber import nearby_weber_point, weber_points
from ..core.model.steps import Event
from ..core.text import money, plural
from .costs import Costs, Facilities, lowest_line
from .limits.opening import assigned, is_limited
from .limits.reasons import first_packing
from .places import ANYWHERE
from .steps import ASSIGN, LOCATE, PLACE, NetworkStep

TOLERANCE = 1e-11
"""A move must save this share of the cost to count, so rounding cannot make a search cycle."""
MAX_ROUNDS = 500
WEBER_WORK = 50_000
"""The work that one search for Weber points counts as, however few the retailers."""
PACKING_SECONDS = 10
"""The longest search for any way in which given DCs can keep the limits."""


def alternate(
    costs: Costs, dcs: Facilities, tolerance: float = TOLERANCE, served_by: Array | None = None
) -> Iterator[NetworkStep]:
    """Alternate from these DCs until a round saves less than `tolerance` of the cost.

    `served_by` is the assignment to start with, which must keep the limits. Without it, NoPlan is
    raised if these DCs cannot keep them.
    """
    serving = costs.serving(dcs)
    if served_by is None:
        served_by = _first_assignment(costs, dcs, serving)
    step, serving = _plan(costs, dcs, serving, served_by)
    text = f"Start with {plural(len(step.locations), 'DC')}, at a cost of {money(step.cost)}."
    yield step.then(Event.START, PLACE, text)

    unsettled = np.ones(len(step.working), dtype=bool)
    for _ in range(MAX_ROUNDS):
        before, old = step.cost, step.working
        dcs = _fitted(costs, old, step.served_by, unsettled)
        changed = (dcs.locations != old.locations).any(axis=1) | (dcs.intervals != old.intervals)
        serving[changed] = costs.serving(dcs[changed])
        cost = _total(costs, dcs, serving, step.served_by)
        if cost >= before * (1 - tolerance):
            return
        text = f"Fit {plural(changed.sum(), 'DC')} to the retailers served: that saves "
        text += f"{money(before - cost)}."
        step = step.then(Event.MOVE, LOCATE, text)
        step = replace(step, working=dcs, cost=cost, evaluations=costs.effort.evaluations)
        yield step

        served_by = assigned(costs, dcs, serving, known=step.served_by)
        assert served_by is not None  # It is no worse than the known one.
        switching = served_by != step.served_by
        if switching.any():
            changed[served_by[switching]] = True
            changed[step.served_by[switching]] = True
            step, serving = _plan(costs, dcs, serving, served_by)
            text = _switching_text(costs, switching.sum(), closed=len(dcs) - len(step.working))
            yield step.then(Event.MOVE, ASSIGN, f"{text}: that saves {money(cost - step.cost)}.")
        unsettled = changed[np.bincount(served_by, minlength=len(dcs)) > 0]


def trial_steps(
    costs: Costs, dcs: Facilities, tolerance: float, known: Array | None = None
) -> list[NetworkStep]:
    """The steps of `alternate`, or none if a quick search finds no way to keep the limits.

    `known` is an assignment that is used if it keeps the limits and no better one is found.
    """
    served_by = None
    if is_limited(costs):
        served_by = assigned(costs, dcs, costs.serving(dcs), known)
        if served_by is None:
            return []
    return list(alternate(costs, dcs, tolerance, served_by))


def with_best_intervals(costs: Costs, dcs: Facilities, served_by: Array) -> NetworkStep:
    """The plan with these DCs and this assignment, in which each DC has its best interval."""
    dcs = _fitted(costs, dcs, served_by, unsettled=np.zeros(len(dcs), dtype=bool))
    return _plan(costs, dcs, costs.serving(dcs), served_by)[0]


def _switching_text(costs: Costs, retailers: int, closed: int) -> str:
    where = "another DC" if costs.problem.has_capacities else "a cheaper DC"
    text = f"Assign {plural(retailers, 'retailer')} to {where}"
    if closed:
        text += f", which leaves {plural(closed, 'DC')} with nobody to serve"
    return text


def _first_assignment(costs: Costs, dcs: Facilities, serving: Array) -> Array:
    served_by = assigned(costs, dcs, serving)
    if served_by is not None:
        return served_by
    held = costs.problem.held_at(dcs.locations, dcs.sites)
    return first_packing(held, min(costs.effort.seconds_left, PACKING_SECONDS), is_held=True)


def _plan(
    costs: Costs, dcs: Facilities, serving: Array, served_by: Array
) -> tuple[NetworkStep, Array]:
    """The plan with this assignment. The DCs that serve nobody leave the plan, and `serving`."""
    used = np.bincount(served_by, minlength=len(dcs)) > 0
    if not used.all():
        dcs, serving = dcs[used], serving[used]
        served_by = (used.cumsum() - 1)[served_by]
    cost = _total(costs, dcs, serving, served_by)
    count = costs.effort.evaluations
    return NetworkStep(costs.problem, dcs, served_by, cost, evaluations=count), serving


def _total(costs: Costs, dcs: Facilities, serving: Array, assignment: Array) -> float:
    costs.effort.evaluations += 1
    served = serving[assignment, np.arange(len(assignment))]
    return float(costs.sunk + costs.opening(dcs).sum() + served.sum())


def _fitted(costs: Costs, dcs: Facilities, assignment: Array, unsettled: Array) -> Facilities:
    """Each DC with the best interval for its retailers and, if free to move, at their Weber point.

    Only the `unsettled` DCs can have a new Weber point.
    """
    distances = costs.own_distances(dcs, assignment)
    by_interval = lowest_line(costs.intercepts, costs.slopes, distances)
    totals = np.array([np.bincount(assignment, row, len(dcs)) for row in by_interval])
    totals = totals + costs.dc_setup(costs.inbound(dcs)) / costs.menu[:, None]
    dcs = Facilities(dcs.locations.copy(), costs.menu[totals.argmin(axis=0)], dcs.sites)
    costs.effort.spend(by_interval.size + len(dcs) * len(assignment) / 4)

    pulls = costs.slopes[costs.best_lines(dcs.intervals[assignment], distances)]
    free = np.flatnonzero(unsettled & (dcs.sites == ANYWHERE))
    for part in chunks(len(free), len(assignment)):
        serves = assignment == free[part, None]
        dcs.locations[free[part]] = _weber_points(costs, dcs[free[part]], serves, pulls)
    return dcs


def _weber_points(costs: Costs, dcs: Facilities, serves: Array, pulls: Array) -> Array:
    """Where each DC is cheapest, if the intervals and its nearest supplier stay as they are."""
    problem, starts = costs.problem, dcs.locations
    shares = problem.supplier_shares
    if shares is None:
        to_suppliers = problem.sources.distances(starts)
        shares = np.arange(to_suppliers.shape[1]) == to_suppliers.argmin(axis=1)[:, None]
    inbound = problem.instance.distance_cost[0] / dcs.intervals + serves @ costs.inbound_slopes
    weights = np.hstack([serves * pulls, inbound[:, None] * shares])
    pulled = weights.any(axis=1)  # The DCs that something pulls on.
    pulling = weights.any(axis=0)  # The sites that pull on some DC.
    if not pulled.any():
        return starts
    space = costs.space.around(costs.space.sites[pulling])
    weights = weights[:, pulling]
    costs.effort.spend(WEBER_WORK + 4 * weights.size)

    points = starts.copy()
    if space.convex:
        points[pulled] = weber_points(space, weights[pulled])
    else:
        points[:] = [nearby_weber_point(space, *dc) for dc in zip(weights, starts, strict=True)]
    before, after = np.vecdot(weights, space.distances(np.array([starts, points])))
    return np.where((after < before * (1 - TOLERANCE))[:, None], points, starts)
