"""Several algorithms from one start, on one map."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from ...core.algorithms.moves import pick_start, random_generator
from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.errors import choice
from ...core.model.instance import Instance
from ...core.model.solution import Solution
from ...debugging.recording.heuristic import Heuristic, labelled
from ...debugging.running.deadline import STOP_AFTER
from ...debugging.running.subjects import Subject, subject_of
from ...heuristics.circle import circle
from ...heuristics.local_search import local_search
from ...heuristics.perturb import perturb
from ...scene.primitives.marks import Layers
from ...scene.runs.race_scene import race_scene
from ...scene.runs.shown_run import Show
from ..building_blocks import row
from ..controls import options_text
from ..player import Drag
from .instance_chooser import instance_text
from .one_dc import check_start
from .run_view import RunView

if TYPE_CHECKING:
    from ...network.result import Network

FOR_ONE_DC = (perturb, circle, local_search)
FOR_OWN_COSTS = (perturb, local_search)


def race(
    instance: Instance | Network,
    algorithms: Any = None,
    start: ArrayLike | None = None,
    seed: int = 0,
    *,
    dcs: int | None = None,
    layers: Layers = None,
    stop_after: float | None = STOP_AFTER,
    max_evaluations: int | None = None,
) -> Race:
    """Run algorithms from one start, and show the best of each so far against its effort.

    A step of the race is a count of evaluations at which one of them improves or ends. For two
    versions of a heuristic, it also finds the first step at which they differ. If the evaluations
    of some algorithm are unknown, the race goes by seconds.

    Parameters
    ----------
    instance : Instance or Network
        A network brings its options, and makes it a race for several DCs.
    algorithms : list of functions, or dict of label to function, optional
        Anything that `explore` takes. The default is Perturb, Circle and Local Search, without
        Circle if the instance has your own costs. For several DCs, it is Cooper's alternation and
        the relocation search.
    start : (x, y), or one for each DC, optional
        By default, it is drawn with `seed`. Drag it to move it, or for one DC click the map.
    seed : int
    dcs : int, optional
        The most DCs. It makes this a race for several.
    layers : list of str, or dict of str to bool, optional
        The only layers on show at first, or those to switch, as in `explore`.
    stop_after : float or None
        Seconds after which each run is stopped; None for never.
    max_evaluations : int, optional
        Each run ends when it has asked for this many costs. Its answer is the best of them.

    Returns
    -------
    Race
        A widget with `runs`, `slider`, `jump(kind)` and `save(path)`.

    Raises
    ------
    InputError
        If there is no algorithm, two have one name, one is for another number of DCs or cannot use
        your own costs, or `start` is not on allowed ground.

    Examples
    --------
    >>> import piimr
    >>> view = race(piimr.example("stops-early"))
    >>> list(view.show.runs)
    ['Perturb', 'Circle', 'Local Search']
    >>> view.close()
    """
    subject = subject_of(instance, dcs)
    best: Solution | Network
    default: Any
    if isinstance(subject, Instance):
        default = FOR_OWN_COSTS if subject.has_own_costs else FOR_ONE_DC
        first = pick_start(subject, start, random_generator(seed))
        best = solve(subject)
    else:
        from .network_arguments import RACERS, best_and_start  # One DC has no need of them.

        default = RACERS
        best, first = best_and_start(instance, subject, start, seed)
    racers = labelled(default if algorithms is None else algorithms)
    heuristics = {label: Heuristic(each) for label, each in racers.items()}
    for heuristic in heuristics.values():
        heuristic.check_kind(subject)
    view = Race(subject, best, heuristics, first, seed, stop_after, max_evaluations)
    view.set_layers(layers)
    return view


class Race(RunView):
    """What `race` returns. `runs` holds each recorded run by label."""

    name = "race"

    def __init__(
        self,
        subject: Subject,
        best: Solution | Network,
        heuristics: dict[str, Heuristic],
        start: Array,
        seed: int,
        stop_after: float | None,
        max_evaluations: int | None,
    ) -> None:
        super().__init__(stop_after, max_evaluations)
        self._subject = subject
        self._best = best
        self._heuristics = heuristics
        self._seed = seed
        self.children = [self.canvas, row(*self.saving), self.message]
        self._run_from(start)

    @property
    def _takes_start(self) -> bool:
        return any("start" in each.parameters for each in self._heuristics.values())

    @property
    def _takes_clicks(self) -> bool:
        return self._takes_start and isinstance(self._subject, Instance)

    def _run_from(self, start: Array) -> None:
        runs = {}
        for label, heuristic in self._heuristics.items():
            options = heuristic.options(self._subject, {}, self._seed, start)
            if isinstance(self._subject, Instance) and self._subject.has_own_costs:
                check_start(heuristic, self._subject, options)
            run = self._recorded(self._subject, heuristic, options, label)
            # With the user's own costs, `solve` runs a search that has another title.
            runs[run.title if label == heuristic.title else label] = run
        self.start = start
        self.runs = runs
        self.show = Show(runs, self._best)
        scene = race_scene(self.show, start)
        scene.hint = "Arrow keys step."
        if self._takes_clicks:
            scene.hint = f"Drag the start, or click the map to start there. {scene.hint}"
        elif self._takes_start:
            scene.hint = f"Drag a ring to start that DC elsewhere. {scene.hint}"
        self.load(scene)

    def clicked(self, point: Array, item: int | None) -> None:
        if self._takes_clicks:
            self._run_from(point)

    def dragged(self, drag: Drag) -> None:
        if not self._takes_start or (self._was_slow and not drag.done):
            return
        if isinstance(self._subject, Instance):
            self._run_from(drag.point)
        else:
            from .several_dcs import dragged_start

            self._run_from(dragged_start(self._subject, self.start, drag))

    def about(self) -> str:
        instance = self.show.instance
        lines = [f"{instance_text(instance)}, seed {self._seed}."]
        for label, heuristic in self._heuristics.items():
            if options := options_text(heuristic, heuristic.bound, instance):
                lines.append(f"{label}: {options}.")
        return "\n".join(lines)

    def jump(self, kind: str = "difference") -> None:
        """Go to the first "difference" between two versions, or to the next run's "finish"."""
        self.go_to_next(self.scene.jumps.get(choice("kind", kind, ("difference", "finish")), ()))
