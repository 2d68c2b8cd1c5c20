"""`explore`: checks its arguments, and opens the explorer."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ...core.errors import InputError, whole
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...debugging.recording.heuristic import Heuristic
from ...debugging.running.deadline import STOP_AFTER
from ...heuristics.perturb import perturb
from ...scene.primitives.marks import Layers
from .explorer import Explorer
from .instance_edits import Edit
from .kinds import Kind, check_size
from .one_dc import OneDc, check_start

if TYPE_CHECKING:
    from ...network.problem import Problem
    from ...network.result import Network


class _Default(float):
    """A default value. Its type shows that the caller did not give it."""


DEFAULT_STOP_AFTER = _Default(STOP_AFTER)


def explore(
    instance: Instance | Network | Problem | None = None,
    algorithm: Any = None,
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
    algorithm : function, optional
        One of piimr's, or any callable of yours (docs/debugging.md), whose keyword arguments become
        controls. If it has a parameter called `layers`, `stop_after` or `edits`, it gets that
        argument in the explorer's place; give it an option called `dcs` with `functools.partial`.
        The default is Perturb, Cooper's alternation with `dcs=`, or a network's own search.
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
        `max_evaluations` ends a run as in `race`, unless the algorithm takes that argument itself.

    Returns
    -------
    Explorer
        A widget with the edited `instance`, `controls`, `slider`, `jump(kind)`, `python()`,
        `source()` and `save(path)`.

    Raises
    ------
    InputError
        If an option, a layer or an edit is unknown or out of range, the algorithm is for another
        number of DCs, or there are over 5,000 retailers.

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
    heuristic = Heuristic(perturb if algorithm is None else algorithm)
    settings: dict[str, Any] = {"frame": frame, "warm_start": warm_start}
    for name, value, default in (
        ("layers", layers, None),
        ("stop_after", stop_after, DEFAULT_STOP_AFTER),
        ("edits", edits, None),
    ):
        if value is not default:
            (options if name in heuristic.parameters else settings)[name] = value
    if not heuristic.takes("max_evaluations"):
        settings["max_evaluations"] = options.pop("max_evaluations", None)
    return open_explorer(instance, algorithm, options, **settings)


def open_explorer(
    given: Any,
    algorithm: Any,
    options: dict[str, Any],
    frame: int = 0,
    warm_start: bool = False,
    layers: Layers = None,
    stop_after: float | None = STOP_AFTER,
    edits: Iterable[Edit] | None = None,
    max_evaluations: int | None = None,
) -> Explorer:
    """The same as `explore`, with the algorithm's options apart from the view's own."""
    is_network = given is not None and not isinstance(given, Instance)
    places_several = algorithm is not None and Heuristic(algorithm).places_several
    is_for_several = is_network or places_several or "dcs" in options
    default: Any = perturb
    if is_for_several:
        from . import network_arguments  # One DC has no need of the network solver.

        default = network_arguments.default_search(given)
    heuristic = Heuristic(default if algorithm is None else algorithm)
    options = heuristic.bound | options
    heuristic.bound = {}  # The controls take them over.
    whole("seed", options.get("seed", 0), 0)
    whole("frame", frame, 0)
    start = options.get("start")

    kind: Kind
    if is_for_several:
        if warm_start:
            remedy = "leave it out"
            raise InputError("Several DCs take no warm_start", remedy, argument="warm_start")
        kind = network_arguments.several_dcs(given, heuristic, options)
    else:
        instance = given or random_instance(1)
        heuristic.check(options.keys() - {"seed"})
        check_size(instance, "piimr.solve")
        check_start(heuristic, instance, options)
        kind = OneDc(given, heuristic, options, bool(warm_start))
    view = Explorer(kind, start, int(frame), edits or (), stop_after, max_evaluations)
    view.set_layers(layers)
    return view
