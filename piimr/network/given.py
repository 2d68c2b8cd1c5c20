"""What DCs at given locations cost: for a dragged DC, a baseline or anyone's heuristic."""

import dataclasses
from collections import deque

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array
from ..core.errors import InputError, floats
from ..core.text import money, place, plural
from ..core.wording import named
from .alternation import alternate, with_best_intervals
from .costs import Costs
from .limits.opening import is_limited
from .limits.reasons import check_assignment
from .places import ANYWHERE, MAX_RETAILER_SITES, checked_locations
from .problem import Problem
from .relocation import relocate
from .result import Network, network_at
from .search import Search
from .starts import likely_interval, sites_at
from .steps import NetworkStep

TOLERANCE, BUDGET = 1e-5, 3e7
"""For the assignment and the intervals, as in `solve_problem`."""
BUDGET_WITH_CAPACITIES = 1e8
MAX_LISTED = 1_000_000
"""The most pairs of a retailer and a way to give the DCs their intervals that are all evaluated."""


def evaluate(
    problem: Problem,
    locations: ArrayLike,
    dc_intervals: ArrayLike | None = None,
    *,
    assignment: ArrayLike | None = None,
    sites: ArrayLike | None = None,
) -> Network:
    """The network with DCs held at exactly these locations, in this order. It keeps every limit.

    For a few DCs with no capacities, the assignment and the intervals are the best. Otherwise they
    come from the search of `solve_network`, with a small budget of work. For a bound, give the
    locations to that function as `existing`.

    Parameters
    ----------
    problem : Problem
        Its `dcs`, `candidates` and `existing` set no limit here. Every DC pays `dc_cost`.
    locations : array of shape (DCs, 2)
        If the problem has distances, or costs or capacities by site, each must be a listed site.
    dc_intervals : array, optional
        A guess, such as those before a DC was dragged. Then only a local search is made from it,
        which is several times quicker but may miss the best intervals.
    assignment : array of int, optional
        Each retailer's place in `locations`. It is kept, and only the intervals are chosen.
    sites : array of int, optional
        Each DC's index in `problem.sites`, or -1. It tells apart two sites at one point.

    Returns
    -------
    Network
        With no `lower_bound`.

    Raises
    ------
    InputError
        If there is no location, or one is not allowed, or these DCs cannot keep the limits.

    Examples
    --------
    >>> import piimr
    >>> evaluate(Problem(piimr.random_instance(20)), [(25, 50), (75, 50)]).locations.shape
    (2, 2)
    """
    points = checked_locations("locations", locations, problem.instance, MAX_RETAILER_SITES)
    count = len(points)
    if not count:
        fault = f"{named('locations')} is empty"
        raise InputError(fault, "give at least one DC's", argument="locations")
    on_sites = _checked_sites(problem, points, sites)
    costs = Costs(problem.held_at(points, on_sites))
    guess = None if dc_intervals is None else _checked_guess(dc_intervals, count)
    if assignment is not None:
        step = _as_assigned(costs, _checked_assignment(assignment, count, problem.instance.n))
    elif _can_list(costs):
        step = _listed(costs)
    elif guess is not None:
        step = _improved(costs, guess)
    else:
        step = _searched(costs)
    text = f"With {plural(count, 'DC')} held in place, the cost is {money(step.cost)}."
    network = network_at(costs, step)
    return dataclasses.replace(network, problem=problem, sites=on_sites, explanation=text)


def _checked_sites(problem: Problem, points: Array, given: ArrayLike | None) -> Array:
    sites = sites_at(problem, points) if given is None else np.array(given, dtype=int)
    if problem.knows_only_sites and (sites == ANYWHERE).any():
        where = place(points[sites.argmin()], problem.instance.space.geographic)
        known = "costs or capacities" if problem.distances is None else "distances"
        raise InputError(
            f"The {known} are known only for the listed sites, and none is free at {where}",
            "put each DC on a candidate or existing site",
            argument="locations",
        )
    return sites


def _checked_guess(dc_intervals: ArrayLike, count: int) -> Array:
    guess = floats("dc_intervals", dc_intervals)
    if guess.shape != (count,) or not (guess > 0).all() or np.isinf(guess).all():
        fault = f"{named('dc_intervals')} must hold {plural(count, 'positive number')}."
        raise InputError(fault, argument="dc_intervals")
    return guess


def _checked_assignment(assignment: ArrayLike, count: int, n: int) -> Array:
    values = floats("assignment", assignment)
    remedy = f"give each of the {n:,} retailers the number of its DC, from 0 to {count - 1}"
    if values.shape != (n,):
        fault = f"{named('assignment')} has shape {values.shape}"
        raise InputError(fault, remedy, argument="assignment")
    is_valid = np.isin(values, np.arange(count))
    if not is_valid.all():
        fault = f"{named('assignment')} holds {values[is_valid.argmin()]:g}"
        raise InputError(fault, remedy, argument="assignment")
    return values.astype(int)


def _as_assigned(costs: Costs, served_by: Array) -> NetworkStep:
    check_assignment(costs.problem, served_by)
    return with_best_intervals(costs, costs.listed, served_by)


def _can_list(costs: Costs) -> bool:
    """Whether there are few enough ways to give the DCs their intervals, and no capacities."""
    ways = (len(costs.menu) + 1) ** len(costs.listed)
    return ways * costs.problem.instance.n <= MAX_LISTED and not costs.problem.has_capacities


def _listed(costs: Costs) -> NetworkStep:
    """The best of all ways to give each DC an interval, or none if it is to serve nobody."""
    count = len(costs.listed)
    choices = len(costs.menu) + 1
    opening = np.zeros(1)  # Each has a row for every way to choose for the DCs so far.
    serving = np.full((1, len(costs.floor)), np.inf)
    for dc in range(count):
        options = costs.listed[dc : dc + 1].with_each(costs.menu)
        opening = np.add.outer(opening, np.append(costs.opening(options), 0)).ravel()
        offers = np.pad(costs.serving(options), [(0, 1), (0, 0)], constant_values=np.inf)
        serving = np.minimum(serving[:, None], offers).reshape(len(opening), -1)
    levels = np.unravel_index((opening + serving.sum(axis=1)).argmin(), np.full(count, choices))
    intervals = np.append(costs.menu, np.inf)[list(levels)]
    dcs = dataclasses.replace(costs.listed, intervals=intervals)
    return next(alternate(costs, dcs[np.isfinite(intervals)]))


def _searched(costs: Costs) -> NetworkStep:
    start = None
    if is_limited(costs):  # If these DCs cannot keep the limits, this says so.
        interval = likely_interval(costs, len(costs.listed))
        start = next(alternate(costs, costs.listed.with_each(np.array([interval]))))
    budget = BUDGET_WITH_CAPACITIES if costs.problem.has_capacities else BUDGET
    search = Search(costs, TOLERANCE, 0, budget, start)
    deque(search.steps(), maxlen=0)  # Runs it to its end, and keeps no step.
    return search.best


def _improved(costs: Costs, guess: Array) -> NetworkStep:
    """A local search from these intervals. Limits may need a DC that served nobody before."""
    is_working = np.isfinite(guess)
    guess = np.where(is_working, guess, guess[is_working].max())
    dcs = dataclasses.replace(costs.listed, intervals=costs.menu[costs.levels(guess)])
    steps = list(alternate(costs, dcs if is_limited(costs) else dcs[is_working]))
    steps += relocate(costs, steps[-1], np.random.default_rng(0), budget=BUDGET / 10)
    return steps[-1]


def allowed_locations(problem: Problem, name: str, locations: ArrayLike) -> Array:
    """The existing DCs' locations, then the others given, which must keep to the site limits."""
    points = checked_locations(name, locations, problem.instance)
    sites = sites_at(problem, points)
    existing = problem.existing.points
    if problem.candidates.names and (sites == ANYWHERE).any():
        where = place(points[sites.argmin()], problem.instance.space.geographic)
        fault = f"{named(name)} has a DC at {where}, where no candidate site is free."
        raise InputError(fault, argument=name)
    points = np.concatenate([existing, points[problem.is_new(sites)]])
    if not len(points):
        raise InputError(
            f"{named(name)} is empty", "give at least one DC's location", argument=name
        )
    if problem.dcs is not None and len(points) > problem.dcs:
        counted = ", counting the existing ones" if len(existing) else ""
        fault = (
            f"{named(name)} has {len(points)} DCs{counted}, but {named('dcs')} is {problem.dcs}."
        )
        raise InputError(fault, argument=name)
    return points
