"""Several algorithms from one start, on one map."""

from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..algorithms.circle import circle
from ..algorithms.local_search import local_search
from ..algorithms.moves import pick_start, random_generator
from ..algorithms.optimum import solve
from ..algorithms.perturb import perturb
from ..arrays import Array
from ..debugging.heuristic import Heuristic, labelled
from ..debugging.recording import Run, record
from ..model.instance import Instance, checked_instance
from ..model.steps import Event
from ..scene.runs import race_scene
from ..scene.show import Show
from .canvas import row
from .player import Drag, Player


def race(
    instance: Instance,
    algorithms: Any = (perturb, circle, local_search),
    start: ArrayLike | None = None,
    seed: int = 0,
) -> "Race":
    """Run algorithms from one start, and show them one improvement at a time.

    Parameters
    ----------
    instance : Instance
    algorithms : list of functions, or dict of label to function
        Anything that `explore` takes.
    start : (x, y), optional
        By default, a point of the hull drawn with `seed`. Drag it, or click the map, to move it.
    seed : int

    Returns
    -------
    Race
        A widget with `slider` and `save(path)`.

    Raises
    ------
    InputError
        If there is no algorithm, two have one name, or `start` is no point of the map.

    Examples
    --------
    >>> import piimr
    >>> view = race(piimr.example("stops-early"))
    >>> list(view.show.runs)
    ['Perturb', 'Circle', 'Local Search']
    >>> view.close()
    """
    first = pick_start(checked_instance(instance), start, random_generator(seed))
    return Race(instance, {k: Heuristic(a) for k, a in labelled(algorithms).items()}, first, seed)


class Race(Player):
    """`runs` holds each recorded run by label, and `show.runs` only their improvements."""

    name = "race"

    def __init__(
        self, instance: Instance, heuristics: dict[str, Heuristic], start: Array, seed: int
    ) -> None:
        super().__init__()
        self._best, self._heuristics, self._seed = solve(instance), heuristics, seed
        self.children = [self.canvas, row(*self.saving), self.message]
        self.clicked(start, None)

    def clicked(self, point: Array, item: int | None) -> None:
        instance = self._best.instance
        self.runs = {
            label: record(instance, each, each.options(instance, {}, self._seed, point))
            for label, each in self._heuristics.items()
        }
        self.show = Show(
            {k: _improvements(run) for k, run in self.runs.items()}, self._best, race=True
        )
        scene = race_scene(self.show, self.runs)
        scene.hint = "Drag the start, or click the map to start there. Arrow keys step."
        self.load(scene)

    def dragged(self, drag: Drag) -> None:
        self.clicked(drag.point, None)


def _improvements(run: Run) -> Run:
    """The start, each step that beats all before it, and the answer."""
    if not run.steps:
        return run
    kept = [0, *run.landmarks["improvement"]]
    if not np.isclose(run.costs[-1], run.costs[kept[-1]], rtol=1e-11):
        kept.append(len(run.steps) - 1)
    effort = {name: getattr(run, name)[kept] for name in ("numbers", "evaluations", "seconds")}
    return replace(run, steps=[replace(run.steps[k], event=Event.MOVE) for k in kept], **effort)
