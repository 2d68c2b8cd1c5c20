"""`explore`: checks its arguments, and opens the explorer."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ...core.algorithms.moves import pick_start, random_generator
from ...core.errors import InputError, whole
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...debugging.recording.heuristic import STOP_AFTER, Heuristic
from ...debugging.recording.recorder import time_limit
from ...heuristics.perturb import perturb
from ...scene.primitives.marks import Layers
from .explorer import Explorer
from .instance_edits import Edit
from .kinds import Kind, check_size
from .one_dc import OneDc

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

    Returns
    -------
    Explorer
        A widget with the edited `instance`, `controls`, `slider`, `jump(kind)`, `python()` and
        `save(path)`.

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
    is_network = instance is not None and not isinstance(instance, Instance)
    is_for_several = is_network or "dcs" in options
    if algorithm is not None:
        is_for_several = is_for_several or Heuristic(algorithm).places_several
    view_options = {"layers": layers, "stop_after": stop_after, "edits": edits}
    whole("frame", frame, 0)

    kind: Kind
    if is_for_several:
        from . import network_arguments  # One DC has no need of the network solver.

        if warm_start:
            remedy = "leave it out"
            raise InputError("Several DCs take no warm_start", remedy, argument="warm_start")
        if algorithm is None:
            algorithm = network_arguments.default_search(instance)
        heuristic, options = _with_its_options(algorithm, options, view_options)
        start = options.pop("start", None)
        kind = network_arguments.several_dcs(instance, heuristic, options)
    else:
        algorithm = perturb if algorithm is None else algorithm
        heuristic, options = _with_its_options(algorithm, options, view_options)
        _check_for_one_dc(instance, heuristic, options)
        start = options.pop("start", None)
        kind = OneDc(instance, heuristic, options, bool(warm_start))

    view = Explorer(kind, start, int(frame), view_options["stop_after"], view_options["edits"])
    view.set_layers(view_options["layers"])
    return view


def _with_its_options(
    algorithm: Any, options: dict[str, Any], view_options: dict[str, Any]
) -> tuple[Heuristic, dict[str, Any]]:
    """The heuristic and all of its options. It takes those of `view_options` that it names too."""
    heuristic = Heuristic(algorithm)
    options = heuristic.bound | options
    heuristic.bound = {}  # The controls take them over.
    for name, default in {"layers": None, "stop_after": DEFAULT_STOP_AFTER, "edits": None}.items():
        if name in heuristic.parameters and view_options[name] is not default:
            options[name] = view_options[name]
            view_options[name] = default
    whole("seed", options.get("seed", 0), 0)
    time_limit(view_options["stop_after"])
    return heuristic, options


def _check_for_one_dc(instance: Any, heuristic: Heuristic, options: dict[str, Any]) -> None:
    heuristic.check(options.keys() - {"seed"})
    example = random_instance(1) if instance is None else instance
    check_size(example, "piimr.solve")
    pick_start(example, options.get("start"), random_generator(0))
    taken = {name: value for name, value in options.items() if name in heuristic.parameters}
    heuristic.check_options(example, taken)
