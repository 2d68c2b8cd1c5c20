"""The way that one run takes over the landscape."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from matplotlib.axes import Axes

from ..core.algorithms.optimum import solve
from ..core.errors import InputError
from ..core.model.instance import Instance
from ..core.model.solution import Solution
from ..core.model.steps import Event, Step
from ..core.text import clipped, percent
from ..debugging.recording.heuristic import Heuristic
from ..debugging.recording.recorder import record
from ..report.solution_facts import policy_of
from ..scene.maps.site_map import Map, best_name
from ..scene.primitives.marks import Layers, Panel
from ..scene.runs import search_marks
from ..scene.runs.following import action
from ..scene.runs.rounds import Rounds
from .painter import paint

if TYPE_CHECKING:
    from ..network.result import Network


class _Way(NamedTuple):
    """A run to draw. `trouble` is the end of a sentence on what went wrong, if anything did."""

    instance: Instance
    title: str
    steps: list[Step]
    cost: float
    policy: str
    trouble: str = ""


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
        policy = policy_of(solution)
        steps = list(solution.steps)
        way = _Way(solution.instance, solution.algorithm, steps, solution.cost, policy)
    elif isinstance(solution, Instance) and algorithm is not None:
        way = _recorded(solution, algorithm, options)
    else:
        problem = "path takes a Solution, or an instance and an algorithm to run on it."
        raise InputError(problem, argument="solution")
    return paint(_panel(way), ax, len(way.steps) - 1, layers=layers)


def _recorded(instance: Instance, algorithm: Any, options: dict[str, Any]) -> _Way:
    seed = options.pop("seed", 0)
    heuristic = Heuristic(partial(algorithm, **options) if callable(algorithm) else algorithm)
    given = heuristic.options(instance, {}, seed)
    run = record(instance, heuristic, given)
    if not run.steps:
        raise InputError(f"{run.title} gave no step. {run.error}", argument="algorithm")
    trouble = ""
    if run.error:
        trouble = clipped(f"stops. {run.error}", 70)
    elif not run.feasible[-1]:
        trouble = f"ends with a flag: {next(iter(run.checks.faults(run.steps[-1])))}"
    return _Way(instance, run.title, run.steps, run.costs[-1], heuristic.policy(given), trouble)


def _panel(way: _Way) -> Panel:
    steps = way.steps
    best = solve(way.instance, way.policy)
    visited = [step.location for step in steps if step.event is not Event.LOOK]
    page = Map(way.instance, also=[*visited, best.location], policy=way.policy)
    page.shade()
    page.add_best(best)
    search_marks.add_way(page, steps)
    rounds = Rounds(steps)
    search_marks.add_rounds(page, rounds)
    page.marks = [mark for mark in page.marks if mark.pieces(len(steps) - 1)]
    title = f"{way.title} {way.trouble or _ending(way.cost, best)}"
    panel = page.panel(title, steps[-1].intervals)
    panel.action = action(page, steps, rounds, best.location)
    return panel


def _ending(cost: float, best: Solution) -> str:
    excess = percent(cost, best.cost)
    if excess == "0%":
        return "finds the optimum" if best.is_proven else "matches the best found"
    side = "above" if cost > best.cost else "below"
    return f"ends {excess.lstrip('-')} {side} the {best_name(best)}"
