"""A live scene with its requests and its files: what the explorer, race and boards share."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

import ipywidgets as w
import numpy as np
import traitlets

from ..core.arrays import Array
from ..core.errors import InputError, bad_argument, floats, whole
from ..core.writing import PathLike, suffix_of, write_whole
from ..scene.primitives.marks import Layers, Scene, switched_off
from ..scene.primitives.payload import packed, packed_patch
from . import exports, messages
from .building_blocks import button, discard, settings_text, tipped
from .canvas import Canvas
from .kernel_facts import variable_for
from .stops import Stops
from .view import View

if TYPE_CHECKING:
    from PIL import Image

DRAG_DETAIL = 0.45
"""The ground is coarser while a drag changes it."""
NO_KERNEL = "Dragging, clicking the map and any settings need Python: open the notebook for them."
NO_CONTROLS = "This host shows the picture without its controls. Change the settings in the code."


class Drag(NamedTuple):
    """A handle that the user is moving.

    Attributes
    ----------
    name : str
        The `drag` of its mark.
    item : int
        Its id. If the mark has no ids, its place among the mark's points that are on show.
    point : array
        Where it is.
    step : int
        The step that was on show when the drag began.
    done : bool
        Whether the user has let go.
    """

    name: str
    item: int
    point: Array
    step: int = 0
    done: bool = True


class Player(View):
    """A view of a Scene. A subclass calls `load`, and overrides `clicked`, `dragged` or `pressed`.

    Attributes
    ----------
    scene : Scene
    slider : ipywidgets.IntSlider
        Its value is the step on show. The browser draws its own, so that no step waits for Python.
    """

    scene: Scene
    name = "view"
    """The stem of a downloaded file's name."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("piimr-player")
        self.canvas = Canvas(self._answer)
        self.message = w.HTML()
        self.slider = w.IntSlider(description="Step")
        traitlets.link((self.slider, "value"), (self.canvas, "step"))
        self.format = tipped(
            w.Dropdown(options=list(exports.FORMATS.items())), "What the Save button downloads"
        )
        self.saving = [self.format, button("Save", "Download this file", self._download)]
        self._close_up: Array | None = None
        """The window that the user has zoomed to, if it needs a finer ground."""
        self._optional: set[str] = set()
        """The optional layers of every scene so far. Each is switched off when it is first met."""

    def load(self, scene: Scene, step: int | None = None, detail: float = 1) -> None:
        """Show a new scene, by default at its last step."""
        last = scene.length - 1
        before = getattr(self, "scene", scene)
        if not np.array_equal(before.panels[0].window, scene.panels[0].window):
            self._close_up = None
        close_ups = [] if self._close_up is None else [self._close_up]
        payload = packed(scene, detail, close_ups)
        fresh = [layer for layer in scene.optional if layer not in self._optional]
        self.scene = scene
        self.message.value = ""
        self._optional.update(fresh)
        with self.canvas.hold_sync():
            self.slider.max = last
            self.slider.value = last if step is None else min(step, last)
            self.canvas.hidden = [*self.canvas.hidden, *fresh]
            if payload != self.canvas.payload:  # Or else the browser keeps the scene that it has.
                self.canvas.scene_number += 1
                self.canvas.payload = payload

    def text(self, step: int | None = None) -> str:
        """The words beside the picture, by default at the step on show."""
        return self.scene.words(self.slider.value if step is None else step)

    def set_layers(self, layers: Layers) -> None:
        """Show only the layers in a list, or switch those in a dict to True or False."""
        main, *others = self.scene.panels
        beside = (mark for panel in others for mark in panel.marks)
        off = switched_off(layers, main.marks, beside, self.scene.optional)
        giveaways = [each for name in off for each in self.scene.hides.get(name, ())]
        named = layers or ()
        unasked = [name for name in (*giveaways, *self.scene.optional) if name not in named]
        self.canvas.hidden = list(dict.fromkeys(off + unasked))

    def go_to_next(self, stops: Sequence[int]) -> None:
        """Show the next of these steps; after the last, the first."""
        if stops:
            later = (stop for stop in stops if stop > self.slider.value)
            self.slider.value = next(later, stops[0])

    def _display_(self) -> Canvas:
        """What marimo shows. It can show an anywidget, but no other widget, not even a box."""

        def pass_on(_: object = None) -> None:
            self.canvas.footer = self.message.value or messages.hint(NO_CONTROLS)

        if not self.canvas.footer:
            self.message.observe(pass_on, "value")
            pass_on()
        return self.canvas

    # What the browser asks for. Nothing that it sends is ever evaluated.

    def clicked(self, point: Array, item: int | None) -> None:
        """Respond to a click at a point of the large panel, on an item or not."""

    def dragged(self, drag: Drag) -> None:
        """Respond to a handle that has moved."""

    def pressed(self, name: str, item: int | None = None) -> None:
        """Respond to "undo", "delete", or a click on an element of the text with `data-send`."""

    def _answer(self, request: dict[str, Any]) -> bytes | None:
        try:
            if request.get("kind") == "zoom":
                return self._zoomed(request["window"])
            if request.get("kind") == "still" and (still := self._small_still()):
                return still.png
            self._act_on(request)
        except InputError as error:
            self.refuse(str(error))
        return None

    def _act_on(self, request: dict[str, Any]) -> None:
        item = None if request.get("item") is None else whole("item", request["item"], 0)
        match request.get("kind"):
            # A step of a scene that has since been replaced means nothing in the new one.
            case "step" if request["scene"] == self.canvas.scene_number:
                self.slider.value = whole("step", request["step"], 0)
            case "layers":
                self.canvas.hidden = [str(layer) for layer in request["hidden"]]
            case "click" if request["slot"] == 0:
                self.clicked(self._point(request), item)
            case "drag":
                self.dragged(self._drag_in(request, item or 0))
            case "press":
                self.pressed(str(request["name"]), item)
            case "typed" if request["name"] in Stops.by_model:
                Stops.by_model[request["name"]].take(str(request["text"]))

    def refuse(self, reason: str) -> None:
        """Say under the picture why something was not done."""
        self.message.value = messages.alert(reason)

    def _zoomed(self, window: Any) -> bytes | None:
        self._close_up = None if window is None else floats("window", window).reshape(2, 2)
        if self._close_up is None or self.scene.panels[0].ground is None:
            return None
        return packed_patch(self.scene.panels[0], self._close_up)

    def _drag_in(self, request: dict[str, Any], item: int) -> Drag:
        point = self._point(request)
        return Drag(str(request["name"]), item, point, int(request["step"]), bool(request["done"]))

    def _point(self, request: dict[str, Any]) -> Array:
        """The request's point, in the units of the panel's data."""
        panel = self.scene.on_show(self.slider.value, self.canvas.hidden)[request["slot"]]
        x, y = floats("point", request["point"])
        if panel and panel.degrees:  # The map goes on past the date line and the poles.
            x = round((x + 180) % 360 - 180, 10)
            y = np.clip(y, -90, 90)
        if panel and panel.log_x:  # The browser knows only linear scales.
            x = np.exp(x)
        return np.array([x, y])

    # Files

    def still(self, density: float = exports.STILL_DENSITY) -> Image.Image:
        """The step on show; but the last in place of the first, which shows nothing yet."""
        from ..plot.sheet import Sheet

        step = self.slider.value or self.scene.length - 1
        return Sheet(self.scene, self.canvas.hidden).image(step, density)

    def about(self) -> str:
        """What a saved file says that it shows. By default, that is the controls' settings."""
        return settings_text(getattr(self, "controls", {}).values())

    def quick_steps(self) -> Collection[int]:
        """The steps that a GIF hurries through."""
        return ()

    def as_html(self) -> str:
        """The view as one element for a page with no kernel.

        It plays, steps, zooms and shows tips. The page needs `piimr.widgets.scripts.CSS` in a
        <style>, and after its last such element `scripts.script()` in a <script type="module">.
        """
        still = self._small_still()
        return exports.element(self.scene, self.slider.value, self.canvas.hidden, NO_KERNEL, still)

    def save(self, path: PathLike, frame: int | None = None) -> None:
        """Save the run or one frame of it, with the layers that are on show.

        Parameters
        ----------
        path : str or path
            Ending in .gif or .html for the run, or in .png, .svg or .pdf for a frame. The explorer
            also saves its instance, with any edits, as .json.
        frame : int, optional
            The step to save; by default, the one on show.

        Raises
        ------
        InputError
            If the ending is unknown, or the run has no such step.
        """
        suffix = suffix_of(path, tuple(dict(self.format.options).values()))
        step = self.slider.value if frame is None else whole("frame", frame, 0)
        if step > self.slider.max:
            raise bad_argument("frame", step, f"this run's steps are 0 to {self.slider.max}")
        write_whole(path, self._content(suffix, step))

    def _content(self, suffix: str, step: int) -> bytes:
        if suffix == ".html":
            still = self._small_still(density=1)  # It is seldom seen, and the file should be small.
            element = exports.element(self.scene, 0, self.canvas.hidden, "", still)
            return exports.page(f"piimr: {self.name}", element, self.about())
        try:
            from ..plot.sheet import Sheet
            from . import painted
        except ImportError as error:
            problem = f"A {suffix} file needs matplotlib, which is missing"
            raise InputError(problem, "install it, or save the run as .html") from error
        sheet = Sheet(replace(self.scene, caption=self._caption), self.canvas.hidden)
        if suffix == ".gif":
            return painted.gif(sheet, self.quick_steps())
        return painted.frame(sheet, step, suffix)

    def _caption(self, step: int) -> str:
        own = self.scene.caption(step) if self.scene.caption else ""
        return f"{self.about()}\n{own}".strip()

    def _download(self) -> None:
        self.message.value = messages.hint("Drawing…")
        suffix = self.format.value
        try:
            self.offer(f"piimr-{self.name}{suffix}", self._content(suffix, self.slider.value))
        except InputError as error:
            self.refuse(str(error))

    def offer(
        self, name: str, content: bytes, owner: object = None, method: str = "save", notes: str = ""
    ) -> None:
        """Ask the browser to download a file, and say under the picture how else to get it.

        Parameters
        ----------
        name : str
        content : bytes
        owner, method : optional
            `owner.method(name)` saves the same file from Python. By default, the owner is this
            view. Some hosts forbid downloads in silence, so the user is given that line.
        notes : str, optional
            HTML to keep under the message.
        """
        self.canvas.download(name, content)
        variable = variable_for(owner or self)
        advice = "run this in a cell" if variable else "keep this view as view = ..., and run"
        words = f"Asked your browser to download {name}. If no file arrives, {advice}:"
        line = f'{variable or "view"}.{method}("{name}")'
        self.message.value = messages.hint(words) + messages.code(line) + notes

    def close(self) -> None:
        if self.comm is not None:
            for part in (self.slider, *self.saving):
                discard(part)
        super().close()
