"""The way that one run takes over the landscape."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any

from matplotlib.axes import Axes

from ..core.algorithms.optimum import solve
from ..core.errors import InputError
from ..core.model.instance import Instance
from ..core.model.solution import Solution
from ..core.model.steps import Event
from ..core.text import clipped, percent
from ..debugging.recording.heuristic import Heuristic
from ..debugging.recording.recorded_run import Run
from ..debugging.recording.recorder import record
from ..report.solution_facts import policy_of
from ..scene.maps.site_map import best_name, landscape_map
from ..scene.primitives.marks import Layers
from ..scene.runs import search_marks
from ..scene.runs.following import action
from ..scene.runs.rounds import Rounds
from ..scene.runs.shown_run import compared
from .painter import paint

if TYPE_CHECKING:
    from ..network.result import Network


def path(
    solution: Solution | Network | Instance,
    algorithm: Any = None,
    ax: Axes | None = None,
    *,
    layers: Layers = None,
    **options: Any,
) -> Axes:
    """The way that an algorithm took over the cost landscape, and the optimum.

    Call it as `path(solution)`, or as `path(instance, algorithm)` to run one. For a network, it
    shows the start and each place that a DC had during the search.

    Parameters
    ----------
    solution : Solution, Network or Instance
    algorithm : function, optional
        For an instance: one of piimr's, or anything else that `explore` takes.
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default, on a new figure. With no `algorithm`, it may come second.
    layers : list of str, or dict of str to bool, optional
        The only layers to show, or those to switch, as in `explore`.
    **options
        Passed to the algorithm. `seed` also draws its start, if it needs one.

    Returns
    -------
    matplotlib.axes.Axes

    Raises
    ------
    InputError
        If an instance comes with no algorithm, or the algorithm gives no step.

    Examples
    --------
    >>> import piimr
    >>> shops = piimr.example("three-shops")
    >>> path(piimr.perturb(shops)).get_title("left")[:7]
    'Perturb'
    >>> def nearest(instance):
    ...     return min(instance.locations, key=instance.cost)
    >>> path(shops, nearest).get_title("left")
    'nearest finds the optimum'
    """
    if isinstance(algorithm, Axes):
        ax, algorithm = algorithm, ax
    if not isinstance(solution, Solution | Instance):
        from . import networks  # A picture of one DC does not load the networks.

        return paint(networks.path_panel(solution), ax, layers=layers)
    if isinstance(solution, Solution) and algorithm is None and not options:
        steps = list(solution.steps)
        policy = policy_of(solution)
        best = solve(solution.instance, policy)
        title = f"{solution.algorithm} {_ending(solution.cost, best)}"
    elif isinstance(solution, Instance) and algorithm is not None:
        run, policy = _recorded(solution, algorithm, options)
        steps = run.steps
        best = solve(solution, policy)
        title = f"{run.title} {_trouble(run) or _ending(run.costs[-1], best)}"
    else:
        problem = "path takes a Solution, or an instance and an algorithm to run on it."
        raise InputError(problem, argument="solution")

    visited = [step.location for step in steps if step.event is not Event.LOOK]
    page = landscape_map(best, policy, visited)
    search_marks.add_way(page, steps)
    rounds = Rounds(steps)
    search_marks.add_rounds(page, rounds)
    last = len(steps) - 1
    page.marks = [mark for mark in page.marks if mark.pieces(last)]
    panel = page.panel(title, steps[last].intervals)
    panel.action = action(page, steps, rounds, best.location)
    return paint(panel, ax, last, layers=layers)


def _recorded(instance: Instance, algorithm: Any, options: dict[str, Any]) -> tuple[Run, str]:
    """The run, and the policy that it keeps to."""
    seed = options.pop("seed", 0)
    heuristic = Heuristic(partial(algorithm, **options) if callable(algorithm) else algorithm)
    given = heuristic.options(instance, {}, seed)
    run = record(instance, heuristic, given)
    if not run.steps:
        raise InputError(f"{run.title} gave no step. {run.error}", argument="algorithm")
    return run, heuristic.policy(given)


def _trouble(run: Run) -> str:
    """The end of a sentence on what went wrong, if anything did."""
    if run.error:
        return clipped(f"stops. {run.error}", 70)
    if not run.feasible[-1]:
        return f"ends with a flag: {next(iter(run.checks.faults(run.steps[-1])))}"
    return ""


def _ending(cost: float, best: Solution) -> str:
    if percent(cost, best.cost) == "0%":
        return "finds the optimum" if best.is_proven else "matches the best found"
    return f"ends {compared(cost, best.cost)} the {best_name(best)}"
