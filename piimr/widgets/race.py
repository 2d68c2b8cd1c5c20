"""Several algorithms from one start, on one map."""

from dataclasses import replace
from html import escape
from typing import Any

import ipywidgets as w
import numpy as np
from numpy.typing import ArrayLike

from ..algorithms.algorithm import checked_instance
from ..algorithms.circle import circle
from ..algorithms.local_search import local_search
from ..algorithms.moves import pick_start, random_generator
from ..algorithms.optimum import solve
from ..algorithms.perturb import perturb
from ..arrays import Array
from ..debugging.heuristic import Heuristic, labelled
from ..debugging.recording import Run, record
from ..model.instance import Instance
from ..model.steps import Event
from ..plot.show import Show
from ..plot.style import SERIES
from ..text import percent
from . import side
from .canvas import row
from .player import Player


def race(
    instance: Instance,
    algorithms: Any = (perturb, circle, local_search),
    start: ArrayLike | None = None,
    seed: int = 0,
) -> "Race":
    """Run algorithms (a list, or a dict by label) from one start, one improvement at a time.

    >>> import piimr
    >>> view = race(piimr.example("stops-early"))
    >>> list(view.show.runs)
    ['Perturb', 'Circle', 'Local Search']
    >>> view.close()
    """
    first = pick_start(checked_instance(instance), start, random_generator(seed))
    return Race(instance, {k: Heuristic(a) for k, a in labelled(algorithms).items()}, first, seed)


class Race(Player):
    def __init__(
        self, instance: Instance, heuristics: dict[str, Heuristic], start: Array, seed: int
    ) -> None:
        super().__init__()
        self._best, self._heuristics, self._seed = solve(instance), heuristics, seed
        hint = w.HTML(side.hint("Click the map to start there. Arrow keys step."))
        self.children = [row(*self.transport), self.stage, row(*self.saving, hint), self.message]
        self.click(start, None)

    def click(self, point: Array, retailer: int | None) -> None:
        instance = self._best.instance
        self._runs = {
            label: record(instance, each, each.options(instance, {}, self._seed, point))
            for label, each in self._heuristics.items()
        }
        self.load(
            Show({k: _improvements(run) for k, run in self._runs.items()}, self._best, race=True)
        )

    def text(self, index: int) -> str:
        rows, alerts = ["<tr><th></th><th>Above the optimum</th><th>Steps in all</th></tr>"], []
        for lane, (label, run) in enumerate(self._runs.items()):
            costs = self.show.runs[label].costs[: index + 1]
            excess = percent(costs[-1], self._best.cost) if len(costs) else "no step"
            name = f'<span style="color:{SERIES[lane % 8]}">◆</span>&nbsp;{escape(label)}'
            rows.append(f"<tr><th>{name}</th><td>{excess}</td><td>{len(run.steps):,}</td></tr>")
            alerts += [f"{label}: {text}" for text in (run.error, side.flag_summary(run)) if text]
        return side.panel(
            f"<table>{''.join(rows)}</table>", *(side.paragraph(a, "alert") for a in alerts)
        )


def _improvements(run: Run) -> Run:
    """The start, each step that beats all before it, and the answer."""
    if not run.steps:
        return run
    steps = [run.steps[index] for index in [0, *run.landmarks["improvement"]]]
    if not np.isclose(run.steps[-1].cost, steps[-1].cost, rtol=1e-11):
        steps.append(run.steps[-1])
    return replace(run, steps=[replace(step, event=Event.MOVE) for step in steps])
