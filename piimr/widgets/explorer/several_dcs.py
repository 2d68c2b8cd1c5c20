"""The explorer's search for several DCs: its method, its start, its bound and its picture."""

from typing import Any

import ipywidgets as w
import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance
from ...debugging.recording.heuristic import Heuristic
from ...debugging.recording.recorded_run import Run
from ...debugging.running.seeding import Options
from ...debugging.running.subjects import random_start
from ...network.given import allowed_locations
from ...network.heuristics import SEARCHES, search_and_proof
from ...network.places import Places
from ...network.problem import Problem
from ...network.result import Network
from ...network.solver import BUDGET, solve_problem
from ...scene.maps.projection import Chart
from ...scene.networks.network_runs import network_picture
from ...scene.runs.shown_run import Picture, Show
from .. import messages
from ..building_blocks import set_visible, tipped
from ..player import Drag
from .edit_controls import Editor
from .instance_chooser import Chooser
from .kinds import Kind
from .parameter_row import Tuning

FILLED_IN = ("dcs", "cost")
"""The parameters that get no control, besides the start and the seed."""
MAX_ON_SLIDER = 12
PROOF_SECONDS = 10


class SeveralDcs(Kind):
    """A heuristic on a network's problem.

    Parameters
    ----------
    problem : Problem
    changes : dict
        The options of the problem that the user gave to `explore`.
    solved : Network or None
        The problem's solution, if the user has it already.
    chooser : Chooser
    heuristic : Heuristic
    options : dict
        The heuristic's own.
    """

    def __init__(
        self,
        problem: Problem,
        changes: dict[str, Any],
        solved: Network | None,
        chooser: Chooser,
        heuristic: Heuristic,
        options: dict[str, Any],
    ) -> None:
        self._base = problem
        self._problem = problem
        self._changes = changes
        self._networks = {(problem.instance, problem.dcs): solved} if solved else {}
        """Each solved network, so that Undo and the slider need no new proof."""
        self._network: Network | None = None
        self._is_first_run = True
        self.chooser = chooser
        self.heuristic = heuristic
        self.tuning = Tuning(heuristic, options, warm=None, filled_in=FILLED_IN)

        methods = {each.title: each for each in map(Heuristic, SEARCHES.values())}
        self._methods = methods | {heuristic.title: heuristic}
        menu = w.Dropdown(options=list(self._methods), value=heuristic.title, description="Method")
        menu.observe(self._method_chosen, "value")
        count = problem.dcs or len(self._solved(problem).locations)
        self._count = count
        fewest = max(len(problem.existing.names), 1)
        dcs = w.IntSlider(count, min=fewest, max=max(MAX_ON_SLIDER, count), description="DCs")
        dcs.continuous_update = False
        dcs.observe(self._count_chosen, "value")
        self.controls = {
            "method": tipped(menu, "All have the same start, except the search and proof"),
            "dcs": tipped(dcs, "The most DCs"),
        }

    @property
    def can_follow_a_drag(self) -> bool:
        return self.heuristic.function is not search_and_proof

    @property
    def _own_options(self) -> dict[str, Any]:
        """The options belong to the heuristic that the user gave, and not to other methods."""
        return self.tuning.options if self.heuristic is self.tuning.heuristic else {}

    def _method_chosen(self, change: Any) -> None:
        self.heuristic = self._methods[change.new]
        set_visible(self.tuning.row, self.heuristic is self.tuning.heuristic)
        self.changed(False)

    def _count_chosen(self, change: Any) -> None:
        if change.new == self._count:  # The slider has been put back.
            return
        self.message.value = messages.hint("Proving a lower bound…")
        try:
            self._solved(self._problem.replace(dcs=change.new))
        except InputError as error:  # Such as too few DCs for the capacities.
            self.controls["dcs"].value = self._count
            self.message.value = messages.alert(str(error))
            return
        self._count = change.new
        self._base = self._base.replace(dcs=change.new)
        self._changes = self._changes | {"dcs": change.new}
        self.changed(True)

    def _on(self, instance: Instance) -> Problem:
        """The problem with this instance, which may have been edited."""
        if instance is self._base.instance:
            return self._base
        candidates = self._changes.get("candidates")
        if isinstance(candidates, str):  # It says "retailers", so the candidates move with them.
            return self._base.replace(instance=instance, candidates=candidates)
        return self._base.replace(instance=instance)

    def _solved(self, problem: Problem) -> Network:
        key = problem.instance, problem.dcs
        if key not in self._networks:
            self._networks[key] = best_plan_known(problem)
        return self._networks[key]

    def prepare(self, editor: Editor, settled: bool) -> tuple[Problem, Options]:
        problem = self._on(editor.instance)
        seed = self.chooser.seed.value
        if editor.start is None:  # It is drawn without the edits, so that they do not move it.
            start = random_start(self._on(self.chooser.instance), seed, self._count)
        elif self._is_first_run:
            start = allowed_locations(problem, "start", editor.start)
            editor.start = _as_points(start)
        else:
            start = np.array(editor.start)
        known = self._networks.get((problem.instance, problem.dcs))
        self._network = self._solved(problem) if settled else known
        self._problem = problem
        self._is_first_run = False
        self.start = on_free_sites(problem, start)

        given = self._own_options
        if self.heuristic.function is search_and_proof and seed == 0 and not given:
            given = {"solved": self._network}  # It would only do the same work again.
        return problem, self.heuristic.options(problem, given, seed, self.start)

    def measured(self, run: Run, options: Options, settled: bool) -> Show:
        return Show({run.title: run}, self._network)

    def picture(self, show: Show, selected: int | None, window: Array) -> Picture:
        assert self.start is not None
        return network_picture(show, self.start, selected, window)

    def window(self, instance: Instance) -> Array:
        problem = self._on(instance)
        listed = np.vstack([problem.sites.points, problem.suppliers.points])
        return Chart(instance).window(also=listed)

    def hint(self) -> str:
        sentences = []
        if self._problem.distances is None:
            sentences.append("Drag a site.")
        if self.takes_start:
            sentences.append("Drag a ring to start that DC elsewhere.")
        return " ".join([*sentences, "Click a retailer to inspect it."])

    def moved_start(self, drag: Drag) -> Any:
        assert self.start is not None
        return _as_points(dragged_start(self._problem, self.start, drag))

    def arguments(self, editor: Editor) -> dict[str, Any]:
        arguments = self._changes | self._own_options
        for name, value in arguments.items():
            if isinstance(value, Places):
                arguments[name] = dict(zip(value.names, value.points.tolist(), strict=True))
        # With no limit on the DCs, the start has as many as the first instance's plan had.
        is_first_instance = self.chooser.instance is self._base.instance
        depends_on_the_past = self._base.dcs is None and not is_first_instance
        if self.takes_start and (editor.start is not None or depends_on_the_past):
            arguments["start"] = _as_points(self.start)
        return arguments


def _as_points(start: Any) -> list[tuple[float, ...]]:
    return [tuple(point) for point in start.tolist()]


def best_plan_known(problem: Problem) -> Network:
    """The plan and the lower bound that a view measures each step by."""
    return solve_problem(problem, time_limit=PROOF_SECONDS, budget=BUDGET, progress=False)


def dragged_start(problem: Problem, start: Array, drag: Drag) -> Array:
    """The start with one DC moved. Where DCs need candidate sites, it takes the nearest free."""
    dc = len(problem.existing.names) + drag.item
    moved = start.copy()
    if dc < len(start):
        moved[dc] = _nearest_free(problem, drag.point, np.delete(start, dc, axis=0), start[dc])
    return moved


def on_free_sites(problem: Problem, start: Array) -> Array:
    """The start with every new DC on a candidate site, in case an edit has moved one."""
    existing = len(problem.existing.names)
    if not problem.candidates.names:
        return start
    placed = start[: existing + len(problem.candidates.names)].copy()
    for dc in range(existing, len(placed)):
        placed[dc] = _nearest_free(problem, placed[dc], placed[existing:dc], placed[dc])
    return placed


def _nearest_free(problem: Problem, point: Array, taken: Array, otherwise: Array) -> Array:
    if not problem.candidates.names:
        return point
    sites = problem.candidates.points
    is_free = ~(sites[:, None] == taken).all(axis=2).any(axis=1)
    if not is_free.any():
        return otherwise
    away = problem.instance.space.around(sites[is_free]).lengths(point)
    return sites[is_free][away.argmin()]
