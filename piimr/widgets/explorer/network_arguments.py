"""What the arguments of `explore` and `race` mean for several DCs."""

import inspect
from typing import Any

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance, checked_instance
from ...core.model.table10 import random_instance
from ...debugging.recording.heuristic import Heuristic
from ...debugging.running.subjects import random_start
from ...network.given import allowed_locations
from ...network.heuristics import cooper, relocation_search
from ...network.problem import Problem
from ...network.result import Network
from ...network.solver import solve_network
from ..kernel_facts import variable_for
from .instance_chooser import Chooser
from .kinds import check_size
from .several_dcs import SeveralDcs, best_plan_known

RACERS = (cooper, relocation_search)
PROBLEM_OPTIONS = tuple(inspect.signature(Problem).parameters)[1:]
"""The options of `solve_network` that describe the problem."""


def default_search(given: Any) -> Any:
    """The algorithm to show when the user names none."""
    return solve_network if isinstance(given, Network) else cooper


def several_dcs(given: Any, heuristic: Heuristic, options: dict[str, Any]) -> SeveralDcs:
    """The search to explore. `options` are the heuristic's and the problem's together."""
    seed = options.pop("seed", 0)
    options.pop("start", None)  # The editor keeps it.
    # An option that the heuristic names is its own, except that dcs is always the problem's.
    own = heuristic.parameters.keys() - {"dcs"}
    changes = {name: options.pop(name) for name in PROBLEM_OPTIONS if name in options.keys() - own}

    problem = _problem(given, changes)
    heuristic.check_kind(problem)
    unknown = options.keys() - own
    if heuristic.is_ours and unknown:
        remedy = f"the options are {', '.join(PROBLEM_OPTIONS)}"
        raise InputError(f"Several DCs take no {min(unknown)}", remedy, argument=min(unknown))
    heuristic.check(options)
    check_size(problem.instance, "piimr.solve_network")

    is_solved = isinstance(given, Network) and len(given.steps) > 0 and not changes
    solved = given if is_solved else None
    if not isinstance(given, Network | Problem):
        changes = {"dcs": None} | changes  # Show Python needs it to ask for several DCs.
    chooser = _chooser(given, problem.instance, changes, seed)
    return SeveralDcs(problem, changes, solved, chooser, heuristic, options)


def _problem(given: Any, changes: dict[str, Any]) -> Problem:
    if isinstance(given, Network):
        given = given.problem
    if isinstance(given, Problem):
        return given.replace(**changes) if changes else given
    return Problem(random_instance(50) if given is None else checked_instance(given), **changes)


def _chooser(given: Any, instance: Instance, changes: dict[str, Any], seed: int) -> Chooser:
    """Options such as listed sites belong to one instance, so then no other is offered."""
    chooser = Chooser(instance, seed)
    if isinstance(given, Network | Problem):
        chooser.fix(code=variable_for(given) or "network")
    elif given is None:
        chooser.own_code = "piimr.random_instance(50)"
    if changes.keys() - {"dcs"}:
        chooser.fix()
    return chooser


def best_and_start(given: Any, problem: Problem, start: Any, seed: int) -> tuple[Network, Array]:
    """The plan that a race is measured by, and its start. A given network may be that plan."""
    is_solved = isinstance(given, Network) and given.problem is problem
    best = given if is_solved and given.lower_bound is not None else best_plan_known(problem)
    if start is None:
        start = random_start(problem, seed, len(best.locations))
    return best, allowed_locations(problem, "start", start)
