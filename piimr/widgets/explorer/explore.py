"""`explore`: checks its arguments, and opens the explorer."""

import inspect
from collections.abc import Iterable
from numbers import Integral
from typing import Any

from ...core.algorithms.moves import pick_start, random_generator
from ...core.errors import InputError, whole
from ...core.model.instance import Instance, checked_instance
from ...core.model.table10 import random_instance
from ...debugging.one_dc.probes import Probe
from ...debugging.recording.heuristic import STOP_AFTER, Heuristic
from ...debugging.recording.recorder import Run, time_limit
from ...heuristics.perturb import perturb
from ...network.heuristics import cooper
from ...network.problem import Problem
from ...network.result import Network
from ...network.solver import solve_network
from ...scene.primitives.marks import Layers
from .explorer import Explorer
from .instance_chooser import Chooser
from .instance_edits import Edit
from .kinds import Kind
from .one_dc import OneDc
from .python_text import variable_for
from .several_dcs import SeveralDcs

MAX_RETAILERS = 5_000
PROBLEM_OPTIONS = tuple(inspect.signature(Problem).parameters)[1:]
"""The options of `solve_network` that describe the problem."""


class _Default(float):
    """A default value. Its type shows that the caller did not give it."""


DEFAULT_STOP_AFTER = _Default(STOP_AFTER)


def explore(
    instance: Instance | Network | Problem | None = None,
    algorithm: Any = perturb,
    *,
    frame: int = 0,
    warm_start: bool = False,
    layers: Layers = None,
    stop_after: float | None = DEFAULT_STOP_AFTER,
    edits: Iterable[Edit] | None = None,
    **options: Any,
) -> Any:
    """Step through an algorithm on a map that you can drag and zoom, in a notebook.

    With a Network, or `dcs=` and any option of `solve_network`, it steps through a search for
    several DCs: see docs/debugging.md.

    Parameters
    ----------
    instance : Instance or Network, optional
        It never changes. By default, the controls make a random one.
    algorithm : function
        One of piimr's, or any callable of yours (docs/debugging.md), whose keyword arguments become
        controls. If it has a parameter called `layers`, `stop_after` or `edits`, it gets that
        argument in the explorer's place.
    frame : int
        The first step on show.
    warm_start : bool
        Whether to start where IterativeRelaxed ends. It is only for one DC.
    layers : list of str, or dict of str to bool, optional
        The only layers on show at first, such as ["retailers", "DC", "path"]; or those to switch,
        such as {"optimum": False}. docs/explorer.md lists them.
    stop_after : float or None
        Seconds after which a run is stopped; None for never.
    edits : list of tuples, optional
        Changes to the instance, as Show Python prints them: ("move", site, point),
        ("demand", retailer, rate), ("remove", retailer) or ("add", point).
    **options
        The first values of the algorithm's arguments, and for several DCs the problem's options.

    Returns
    -------
    Explorer
        A widget with the edited `instance`, `controls`, `slider`, `jump(kind)`, `python()` and
        `save(path)`.

    Raises
    ------
    InputError
        If an option, a layer or an edit is unknown or out of range, or there are over 5,000
        retailers.

    Examples
    --------
    >>> import piimr
    >>> view = explore(piimr.example("sweep-escapes"), step=5)
    >>> view.controls["angle"].value = 15
    >>> view.slider.value = 0
    >>> view.python()
    "piimr.explore(piimr.example('sweep-escapes'), piimr.perturb, step=5, angle=15)"
    >>> view.close()
    """
    view_options = {"frame": frame, "layers": layers, "stop_after": stop_after, "edits": edits}
    heuristic = Heuristic(algorithm)
    is_network = isinstance(instance, Network | Problem)
    if not (is_network or heuristic.places_several or "dcs" in options):
        return _for_one_dc(instance, algorithm, options, view_options, warm_start)

    # A heuristic for one DC may have an option of its own that is called dcs.
    may_be_for_one = not is_network and _could_run_for_one_dc(heuristic, options)
    if may_be_for_one and (warm_start or not _is_a_count(options["dcs"])):
        return _for_one_dc(instance, algorithm, options, view_options, warm_start)
    if warm_start:
        raise InputError("Several DCs take no warm_start", "leave it out", argument="warm_start")
    view = _for_several_dcs(instance, algorithm, options, view_options)
    if may_be_for_one and _has_not_run_for_several(view.run):
        other = _for_one_dc(instance, algorithm, options, view_options, warm_start)
        if _has_run_for_one(other.run):
            view.close()
            return other
        other.close()
    return view


# Which kind of heuristic it is


def _could_run_for_one_dc(heuristic: Heuristic, options: dict[str, Any]) -> bool:
    """Whether these options are all its own, and it needs nothing that only several DCs get."""
    if heuristic.is_ours or not all(map(heuristic.takes, options.keys() - {"seed"})):
        return False
    cost = heuristic.parameters.get("cost")
    return cost is None or cost.default is not cost.empty or "cost" in heuristic.bound | options


def _is_a_count(dcs: Any) -> bool:
    return dcs is None or (isinstance(dcs, Integral) and not isinstance(dcs, bool) and int(dcs) > 0)


def _has_not_run_for_several(run: Run) -> bool:
    """Whether it behaved as for one DC, or failed at once, perhaps on a start of several points."""
    fails_at_once = run.ending == "error" and not run.steps
    return run.seems_for_one_dc or (fails_at_once and "start" in run.heuristic.parameters)


def _has_run_for_one(run: Run) -> bool:
    return run.ending != "error" or any(not isinstance(step, Probe) for step in run.steps)


# Opening it


def _for_one_dc(
    instance: Any,
    algorithm: Any,
    options: dict[str, Any],
    view_options: dict[str, Any],
    warm_start: bool,
) -> Explorer:
    heuristic, options, view_options = _sorted_out(algorithm, options, view_options)
    heuristic.check(options.keys() - {"seed"})
    example = random_instance(1) if instance is None else checked_instance(instance)
    _check_size(example, "piimr.solve")
    pick_start(example, options.get("start"), random_generator(0))
    taken = {name: value for name, value in options.items() if name in heuristic.parameters}
    heuristic.check_options(example, taken)
    start = options.pop("start", None)
    return _opened(OneDc(instance, heuristic, options, bool(warm_start)), start, **view_options)


def _for_several_dcs(
    given: Any, algorithm: Any, options: dict[str, Any], view_options: dict[str, Any]
) -> Explorer:
    if algorithm is perturb:  # The default of `explore`.
        algorithm = solve_network if isinstance(given, Network) else cooper
    heuristic, options, view_options = _sorted_out(algorithm, options, view_options)
    start = options.pop("start", None)
    seed = options.pop("seed", 0)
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
    _check_size(problem.instance, "piimr.solve_network")

    is_solved = isinstance(given, Network) and len(given.steps) > 0 and not changes
    solved = given if is_solved else None
    if not isinstance(given, Network | Problem):
        changes = {"dcs": None} | changes  # Show Python needs it to ask for several DCs.
    chooser = _chooser(given, problem.instance, changes, seed)
    kind = SeveralDcs(problem, changes, solved, chooser, heuristic, options)
    return _opened(kind, start, **view_options)


def _problem(given: Any, changes: dict[str, Any]) -> Problem:
    if isinstance(given, Network):
        given = given.problem
    if isinstance(given, Problem):
        return given.replace(**changes) if changes else given
    return Problem(random_instance(50) if given is None else given, **changes)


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


def _sorted_out(
    algorithm: Any, options: dict[str, Any], view_options: dict[str, Any]
) -> tuple[Heuristic, dict[str, Any], dict[str, Any]]:
    """The heuristic, all of its options, and the view's. A name that both have goes to it."""
    heuristic = Heuristic(algorithm)
    options = heuristic.bound | options
    heuristic.bound = {}  # The controls take them over.
    view_options = dict(view_options)
    for name, default in {"layers": None, "stop_after": DEFAULT_STOP_AFTER, "edits": None}.items():
        if name in heuristic.parameters and view_options[name] is not default:
            options[name] = view_options[name]
            view_options[name] = default
    whole("seed", options.get("seed", 0), 0)
    whole("frame", view_options["frame"], 0)
    time_limit(view_options["stop_after"])
    return heuristic, options, view_options


def _check_size(instance: Instance, solver: str) -> None:
    if instance.n > MAX_RETAILERS:
        problem = f"The explorer takes at most {MAX_RETAILERS:,} retailers"
        raise InputError(problem, f"use {solver}", argument="instance")


def _opened(
    kind: Kind,
    start: Any,
    frame: int,
    layers: Layers,
    stop_after: float | None,
    edits: Iterable[Edit] | None,
) -> Explorer:
    view = Explorer(kind, start, int(frame), stop_after, edits or ())
    view.set_layers(layers)
    return view
