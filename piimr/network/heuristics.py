"""Our searches for several DCs, each as a stream of steps for the explorer, a race or a study."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.algorithms.declaration import Declaration
from ..core.errors import whole
from ..core.model.steps import Event
from ..core.text import money
from .alternation import alternate
from .costs import Costs, Facilities
from .given import allowed_locations
from .problem import Problem
from .relocation import relocate
from .result import Network
from .solver import solve_network, solve_problem
from .starts import first_count, likely_interval, random_dcs, sites_at
from .steps import LOCATE, PSEUDOCODE, RELOCATE, NetworkStep


def _up_to(last_line: int) -> list[str]:
    """The pseudocode up to this line, and then "stop"."""
    return [*PSEUDOCODE[:last_line], PSEUDOCODE[-1]]


@Declaration("Cooper's alternation", _up_to(LOCATE), "several DCs", controls={})
def cooper(
    problem: Problem, start: ArrayLike | None = None, seed: int = 0
) -> Iterator[NetworkStep]:
    """Cooper's alternation: assign the retailers, fit the DCs to them, and repeat until stuck.

    Parameters
    ----------
    problem : Problem
        Such as `network.problem`. `explore` makes one from an instance and `dcs`.
    start : array of shape (DCs, 2), optional
        Where the DCs begin; by default, at random. Those on listed sites stay there.
    seed : int

    Yields
    ------
    NetworkStep

    Raises
    ------
    InputError
        If `start` has too many DCs, or one that is not on a candidate site.

    Examples
    --------
    >>> import piimr
    >>> first, *_, last = cooper(Problem(piimr.random_instance(20), 2), [(0, 0), (9, 9)])
    >>> last.cost < first.cost
    True
    """
    costs, dcs = _beginning(problem, start, seed)
    for step in alternate(costs, dcs):
        yield _counted(step, costs)
    text = f"No retailer and no DC can do better alone: stop at {money(step.cost)}."
    yield _counted(step.then(Event.DONE, LOCATE + 1, text), costs)


@Declaration("Relocation search", _up_to(RELOCATE), "several DCs", controls={})
def relocation_search(
    problem: Problem, start: ArrayLike | None = None, seed: int = 0
) -> Iterator[NetworkStep]:
    """Cooper's alternation, which moves, adds or closes one DC whenever it is stuck.

    Parameters
    ----------
    problem, start, seed
        As for `cooper`.

    Yields
    ------
    NetworkStep

    Raises
    ------
    InputError
        As `cooper` does.

    Examples
    --------
    >>> import piimr
    >>> problem = Problem(piimr.random_instance(50), 5)
    >>> list(relocation_search(problem))[-1].cost <= list(cooper(problem))[-1].cost
    True
    """
    costs, dcs = _beginning(problem, start, seed)
    for stuck in alternate(costs, dcs):
        yield _counted(stuck, costs)
    step = stuck
    for step in relocate(costs, stuck, np.random.default_rng(seed)):
        yield _counted(step, costs)
    text = f"No move that was tried saves anything: stop at {money(step.cost)}."
    yield _counted(step.then(Event.DONE, RELOCATE + 1, text), costs)


@Declaration("Search and proof", PSEUDOCODE, "several DCs", controls={})
def search_and_proof(
    problem: Problem,
    tolerance: float = 1e-4,
    time_limit: float | None = None,
    seed: int = 0,
    solved: Network | None = None,
) -> Iterator[NetworkStep]:
    """The steps of `solve_network`. If the problem is `solved` already, those steps are given."""
    network = solved or solve_problem(problem, tolerance, time_limit, seed, progress=False)
    yield from network.steps


SEARCHES = {each.__name__: each for each in (cooper, relocation_search, solve_network)}
"""By the names that users know them by."""


def as_steps(function: Any) -> Any:
    """The function itself; or for `solve_network`, which gives only its end, its steps."""
    return search_and_proof if function is solve_network else function


def _counted(step: NetworkStep, costs: Costs) -> NetworkStep:
    """A move keeps the count at which its plan was evaluated. Other steps get the count so far."""
    if step.event is Event.MOVE:
        return step
    return dataclasses.replace(step, evaluations=costs.effort.evaluations)


def _beginning(problem: Problem, start: ArrayLike | None, seed: int) -> tuple[Costs, Facilities]:
    rng = np.random.default_rng(whole("seed", seed, 0))
    if start is None:
        costs = Costs(problem)
        count = min(problem.new_dcs, problem.dcs or first_count(problem))
        return costs, random_dcs(costs, count, rng)
    points = allowed_locations(problem, "start", start)
    costs = Costs(problem, locations=points)
    interval = likely_interval(costs, len(points))
    return costs, Facilities.at(points, interval, sites_at(problem, points))
