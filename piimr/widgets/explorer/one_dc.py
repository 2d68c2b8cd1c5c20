"""The explorer's search for one DC: its start, its optimum and its picture."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.algorithms.moves import pick_start, random_generator
from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.solution import Solution
from ...debugging.recording.heuristic import Heuristic
from ...debugging.recording.recorded_run import Run
from ...debugging.running.seeding import Options
from ...heuristics.iterative_relaxed import iterative_relaxed
from ...scene.discs.enumeration import way_in
from ...scene.maps.projection import Chart
from ...scene.runs.one_dc_picture import one_dc_picture
from ...scene.runs.shown_run import Picture, Show
from ..building_blocks import set_visible
from ..player import Drag
from .edit_controls import Editor
from .instance_chooser import Chooser
from .kinds import Kind
from .parameter_row import Tuning


def check_start(heuristic: Heuristic, instance: Instance, options: Mapping[str, Any]) -> None:
    """Refuse a start or an option with which the run cannot begin."""
    pick_start(instance, options.get("start"), random_generator(0))
    taken = {name: value for name, value in options.items() if name in heuristic.parameters}
    heuristic.check_options(instance, taken)


class OneDc(Kind):
    """A heuristic on an instance. With no instance, the controls make a random one."""

    def __init__(
        self, instance: Instance | None, heuristic: Heuristic, options: dict[str, Any], warm: bool
    ) -> None:
        own_seed = getattr(heuristic.parameters.get("seed"), "default", 0)
        seed = options.pop("seed", own_seed if isinstance(own_seed, int) else 0)
        options.pop("start", None)  # The editor keeps it.
        self.heuristic = heuristic
        self.chooser = Chooser(instance, seed)
        self.tuning = Tuning(heuristic, options, warm)
        self.controls = {}
        self._optima: dict[str, Solution] = {}

    @property
    def starts_at_a_click(self) -> bool:
        return self.takes_start

    def prepare(self, editor: Editor, settled: bool) -> tuple[Instance, Options]:
        instance = editor.instance
        seed = self.chooser.seed.value
        start = editor.start
        if start is None and self.tuning.warm.value:
            instance.refuse_own_costs("A warm start", "it solves the relaxed published model")
            start = iterative_relaxed(instance, seed=seed).location
        elif start is None and editor.edits and self._draws_its_start():
            start = self.chooser.instance.random_location(seed)  # So that edits do not move it.
            if instance.has_own_costs and np.isinf(instance.cost(start)):
                start = None
        options = self.heuristic.options(instance, self.tuning.options, seed, start)
        if instance.has_own_costs:  # They can forbid a start, and some options cannot use them.
            check_start(self.heuristic, instance, options)
        self.start = options.get("start")
        # A user's function may draw from the global generators, which the seed also sets.
        takes_seed = "seed" in self.heuristic.parameters or not self.heuristic.is_ours
        set_visible(self.chooser.seed, takes_seed or self.takes_start or self.chooser.is_random)
        return instance, options

    def _draws_its_start(self) -> bool:
        """Whether it begins at a random point when it is given no start."""
        if not self.takes_start:
            return False
        if self.heuristic.declaration:
            return not self.tuning.replaces_start
        parameter = self.heuristic.parameters["start"]
        return parameter.default is parameter.empty

    def measured(self, run: Run, options: Options, settled: bool) -> Show:
        policy = self.heuristic.policy(options)
        wanted = {policy, "power-of-two"}
        # The relaxed bound can wait for the end of a drag. Own costs have none.
        if settled and not run.instance.has_own_costs:
            wanted.add("relaxed")
        self._optima = {
            each: best
            for each, best in self._optima.items()
            if best.instance is run.instance and (best.is_proven or run.instance.has_own_costs)
        }
        for each in wanted - self._optima.keys():
            self._optima[each] = solve(run.instance, each)
        return Show({run.title: run}, self._optima[policy], policy)

    def picture(self, show: Show, selected: int | None, window: Array) -> Picture:
        picture = one_dc_picture(show, self._optima, selected, window)
        picture.standing += way_in(show.rounds)
        return picture

    def window(self, instance: Instance) -> Array:
        # With the user's own costs, the best place may be far from every site.
        return Chart(instance).window(also=solve(instance).location if instance.own else ())

    def hint(self) -> str:
        if not self.takes_start:
            return "Drag a site. Click a retailer to inspect it."
        handles = "a site, the start or a ring" if self.heuristic.rings else "a site or the start"
        return f"Drag {handles}. Click a retailer to inspect it, or the map to start there."

    def moved_start(self, drag: Drag) -> Any:
        self.tuning.begin_by("start")
        return tuple(drag.point.tolist())

    def arguments(self, editor: Editor) -> dict[str, Any]:
        arguments = dict(self.tuning.options)
        if editor.start is not None:
            arguments["start"] = tuple(np.asarray(editor.start).tolist())
        if self.tuning.warm.value:
            arguments["warm_start"] = True
        return arguments
