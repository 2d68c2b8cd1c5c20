"""The explorer: record a run, show it, and record it again whenever something is changed."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, choice
from ...core.model.instance import Instance
from ...core.model.saving import instance_to_json
from ...core.model.solution import Solution
from ...core.model.steps import Disc, Event, Sweep
from ...core.text import plural
from ...debugging.recording.heuristic import Heuristic
from ...debugging.recording.recorded_run import Run
from ...debugging.running.deadline import STOP_AFTER
from ...scene.discs.enumeration import disc_on_show
from ...scene.maps.projection import Chart
from ...scene.runs.run_scene import run_scene
from .. import exports, messages
from ..building_blocks import button, row
from ..controls import options_text
from ..player import DRAG_DETAIL, Drag
from .edit_controls import Editor
from .instance_chooser import instance_text
from .instance_edits import Edit
from .kinds import Kind
from .python_text import algorithm_text, call_text, source_text
from .run_view import RunView

if TYPE_CHECKING:
    from ...network.result import Network

EXPLORES_OWN = ("dcs", "frame", "warm_start")
"""`explore` keeps these keywords for itself, so a heuristic can get them only from `partial`."""


class Explorer(RunView):
    """What `explore` returns, for one DC or several.

    Attributes
    ----------
    instance : Instance
        With the user's edits.
    controls : dict of str to widget
    show : Show
        `show.run` is the recorded run, and so is `run`.
    start : array or None
        Where the run began: a point, or for several DCs a point for each.
    network : Network
        For several DCs, the best plan known, with the bound that each step is measured by.
    """

    def __init__(
        self,
        kind: Kind,
        start: Any,
        frame: int,
        edits: Iterable[Edit],
        stop_after: float | None,
        max_evaluations: int | None,
    ) -> None:
        super().__init__(stop_after, max_evaluations)
        self.kind = kind
        self.name = kind.heuristic.name
        self.chooser = kind.chooser
        self.tuning = kind.tuning
        self.editor = Editor(self._edited, self.refuse)
        self.chooser.changed = self._chosen
        self.chooser.refuse = self.refuse
        self.tuning.changed = self._tuned
        kind.changed = self._tuned
        kind.message = self.message
        self._lay_out()
        self._python_shown = ""
        self.canvas.observe(self._update_python, ["step", "hidden"])

        self._ring: tuple[int, Array] | None = None
        """While a ring is dragged: which of the run's rings it is, and its centre."""
        self._outside: int | None = None
        """While the inside of a disc is on show, the step of the run to go back to."""
        self._sites = np.empty((0, 2))
        """The unedited sites for which the window was chosen."""
        self.editor.begin(self.chooser.choice, start, edits)
        self.rerun(frame)

    def _lay_out(self) -> None:
        self.format.options = [*exports.FORMATS.items(), ("Instance as JSON", ".json")]
        code = button("Show Python", "The line that reproduces this view", self._show_python)
        source = button("Show source", "The heuristic's code, ready to paste", self._show_source)
        self.children = [
            row(*self.kind.controls.values(), *self.chooser.controls.values()),
            self.tuning.row,
            self.canvas,
            row(*self.editor.controls, *self.saving, code, source),
            self.message,
        ]

    @property
    def heuristic(self) -> Heuristic:
        return self.kind.heuristic

    @property
    def instance(self) -> Instance:
        return self.editor.instance

    @property
    def run(self) -> Run:
        return self.show.run

    @property
    def start(self) -> Array | None:
        return self.kind.start

    @property
    def network(self) -> Network:
        if isinstance(self.show.best, Solution):
            raise AttributeError("Only an explorer for several DCs has a network.")
        return self.show.best

    @property
    def controls(self) -> dict[str, Any]:
        shared = self.chooser.controls | {"warm_start": self.tuning.warm}
        every = shared | self.tuning.controls | self.kind.controls
        return {name: each for name, each in every.items() if each.layout.display != "none"}

    # Recording and drawing

    def rerun(self, step: int | None = None, settled: bool = True) -> None:
        """Record the run again, and show this step or else the last. Mid-drag is not `settled`."""
        self._record(settled)
        self.redraw(step, settled)

    def _record(self, settled: bool) -> None:
        self.chooser.show(self.editor.choice, self.instance.n)
        if settled:
            self.tuning.fit(self.instance)
        subject, options = self.kind.prepare(self.editor, settled)
        run = self._recorded(subject, self.heuristic, options)
        self.tuning.follow_the_mouse(not self._was_slow)
        self.show = self.kind.measured(run, options, settled)

    def redraw(self, step: int | None = None, settled: bool = True) -> None:
        """Make the scene again from the run that is recorded."""
        if settled:
            self._fit_the_window()
        picture = self.kind.picture(self.show, self.editor.selected, self._window)
        self._landmarks = self.run.landmarks | dict(picture.jumps)
        self._outside = None
        scene = run_scene(self.show, picture)
        scene.hint = self.kind.hint()
        if set(scene.optional) - set(scene.switches):
            scene.hint = f"Click a value to plot or draw it. {scene.hint}"
        self.load(scene, step, 1 if settled else DRAG_DETAIL)

    def _fit_the_window(self) -> None:
        """It holds still, unless there are other sites, or an edit has put one outside it."""
        unedited = self.chooser.instance
        if not np.array_equal(self._sites, unedited.locations):
            self._sites = unedited.locations
            self._window = self.kind.window(unedited)
        sites = Chart(self.instance).sites
        if ((sites < self._window[0]) | (sites > self._window[1])).any():
            self._window = self.kind.window(self.instance)

    # What the controls ask for

    def _chosen(self, keeps_the_sites: bool) -> None:
        """Edits outlast a change of metric or of the start's seed, but not of the sites."""
        had_edits = bool(self.editor.edits)
        self.editor.choose(self.chooser.choice, keeps_the_sites)
        self._edited()
        if had_edits and not self.editor.edits:
            self.message.value = messages.hint("These sites are new. Undo brings your edits back.")

    def _tuned(self, forgets_the_start: bool) -> bool:
        """Run again with other options, and return whether they could be used."""
        start = self.editor.start
        self.editor.start = None if forgets_the_start else start
        try:
            self.rerun()
        except InputError as error:
            self.editor.start = start
            self.refuse(str(error))
            return False
        if forgets_the_start:
            self.editor.forget_the_start()
        return True

    def _edited(self, settled: bool = True) -> None:
        """Run again after a change. One that leaves no possible run is taken back."""
        try:
            self.rerun(settled=settled)
        except InputError as error:
            self.editor.undo()
            self.refuse(str(error))

    # What the browser asks for

    def clicked(self, point: Array, item: int | None) -> None:
        if self._outside is not None:
            return
        if self.editor.adding.value:
            self.editor.adding.value = False
            self.editor.make(("add", tuple(point.tolist())))
            self._edited()
        elif item:
            self.editor.select(None if item == self.editor.selected else item)
            self.redraw(self.slider.value)
        elif self.kind.starts_at_a_click:
            self.dragged(Drag("start", 0, point))

    def dragged(self, drag: Drag) -> None:
        can_follow = self.kind.can_follow_a_drag and not self._was_slow
        if drag.name in self.heuristic.rings:
            self._resize_ring(drag)
        elif drag.done or can_follow:
            if drag.name == "start":
                self.editor.start_at(self.kind.moved_start(drag), drag.done)
            else:
                self.editor.make(("move", drag.item, tuple(drag.point.tolist())), drag.done)
            self._edited(settled=drag.done)

    def _resize_ring(self, drag: Drag) -> None:
        """Set the ring's option, and stay on the same ring, or on the last that there is."""
        geometry = self.heuristic.rings[drag.name]
        if self._ring is None:
            begun = [each for each in self.show.rounds.of(geometry) if each.first <= drag.step]
            if not begun:
                return
            self._ring = len(begun) - 1, begun[-1].shape.centre
        number, centre = self._ring
        if drag.done:
            self._ring = None
        space = self.instance.space
        if geometry is Sweep and not space.geographic:  # Probes lie on a circle in any metric.
            radius = np.hypot(*drag.point - centre)
        else:
            radius = space.between(centre, drag.point)
        if radius > 0:
            self.tuning.set(drag.name, float(f"{radius:.3g}"))
            self._record(settled=False)
            rounds = self.show.rounds.of(geometry)[: number + 1]
            self.redraw(rounds[-1].stop - 1 if rounds else None)

    def pressed(self, name: str, item: int | None = None) -> None:
        if name == "undo":
            self.editor.undo()
        elif name == "delete":
            self.editor.remove(item)
        elif name == "inside" and self._outside is None and self.show.rounds.of(Disc):
            self._outside = self.slider.value
            self.load(disc_on_show(self.instance, self.show.rounds, self._outside), 0)
        elif name == "outside" and self._outside is not None:
            self.redraw(self._outside)

    # What Python asks for

    def jump(self, kind: str | Callable[[Any], Any]) -> int | None:
        """Go to a step, and give its index; or stay, and give None, if there is no such step.

        Parameters
        ----------
        kind : str or function of a Step
            "improvement", "sweep", "restart" or "flag" for the next of those, and for several DCs
            also "relocation" or "bound". Or a predicate, such as
            `lambda step: step.watch["temperature"] < 1`, for the first step that meets it.
        """
        self.pressed("outside")
        if callable(kind):
            first = self.run.first(kind)
            stops = [] if first is None else [first]
        else:
            stops = list(self._landmarks[choice("kind", kind, self._landmarks)])
        self.message.value = "" if stops else messages.hint("This run has no such step.")
        self.go_to_next(stops)
        return self.slider.value if stops else None

    def python(self) -> str:
        """The line that reproduces the current view."""
        keywords = self.kind.arguments(self.editor)
        algorithm = algorithm_text(self.heuristic)
        imports = ""
        taken = [name for name in EXPLORES_OWN if name in self.tuning.options and name in keywords]
        if taken:
            bound = {name: keywords.pop(name) for name in taken}
            algorithm = call_text("functools.partial", [algorithm], bound)
            imports = "import functools; "
        frame = self.slider.value if self._outside is None else self._outside
        shared = {"frame": frame, "layers": self._switched_layers(), "edits": self.editor.edits}
        keywords |= {name: value for name, value in shared.items() if value}
        seed = self.chooser.seed.value
        if seed or not self.heuristic.is_ours:  # A user's own default may be other than 0.
            keywords["seed"] = seed
        if self.stop_after != STOP_AFTER:
            keywords["stop_after"] = self.stop_after
        if self.max_evaluations and not self.heuristic.takes("max_evaluations"):
            keywords["max_evaluations"] = self.max_evaluations
        return imports + call_text("piimr.explore", [self.chooser.code(), algorithm], keywords)

    def _switched_layers(self) -> dict[str, bool]:
        """The layers that are not as they are at first."""
        off = self.canvas.hidden
        hidden = [name for name in off if name not in self._optional]
        # A layer that would go off with a hidden one is named, so that it stays as it is.
        kept = [each for name in hidden for each in self.scene.hides.get(name, ())]
        kept += [name for name in self.scene.optional if name not in off]
        return dict.fromkeys(kept, True) | dict.fromkeys(hidden, False)

    def _show_python(self) -> None:
        self._python_shown = messages.code(self.python())
        self.message.value = self._python_shown

    def _update_python(self, _: object) -> None:
        if self._python_shown and self.message.value == self._python_shown:
            self._show_python()

    def source(self) -> str:
        """The code of the heuristic on show, ready to paste into a cell.

        Raises
        ------
        InputError
            If Python cannot find the code.
        """
        return source_text(self.run.heuristic)

    def _show_source(self) -> None:
        name = self.run.heuristic.name
        advice = f"Paste this into a cell, change it and run it. Then give {name} to piimr.explore."
        try:
            self.message.value = messages.code_to_copy(advice, self.source())
        except InputError as error:
            self.refuse(str(error))

    def about(self) -> str:
        facts = [instance_text(self.instance, self.chooser.choice.source)]
        if self.editor.edits:
            facts.append(plural(len(self.editor.edits), "edit"))
        facts.append(f"seed {self.chooser.seed.value}")
        options = options_text(self.heuristic, self.kind.arguments(self.editor), self.instance)
        return f"{', '.join(facts)}.\n{self.run.heuristic.label}: {options or 'no settings'}."

    def quick_steps(self) -> Collection[int]:
        looks = [k for k, step in enumerate(self.run.steps) if step.event is Event.LOOK]
        return {k for k in looks if getattr(self.run.steps[k], "geometry", None)}

    def _content(self, suffix: str, step: int) -> bytes:
        if suffix == ".json":
            return instance_to_json(self.instance)
        return super()._content(suffix, step)
