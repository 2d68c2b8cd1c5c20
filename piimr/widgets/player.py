"""Scrubbing and saving a recorded Show: what the explorer and the race have in common."""

import ipywidgets as w
from PIL import Image

from ..arrays import Array
from ..errors import InputError, whole
from ..io.writing import PathLike, suffix_of, write_whole
from ..plot.scene import Scene, encoded
from ..plot.show import Show
from . import exports, side
from .canvas import STILL_DENSITY, Canvas, View, button, row


class Player(View):
    """`slider.value` is the step on show."""

    show: Show

    def __init__(self) -> None:
        super().__init__()
        self.add_class("piimr-player")
        self._scene: Scene | None = None
        self._ahead: dict[int, bytes] = {}
        self._loading = False
        self.inspected: int | None = None
        self.canvas = Canvas(self._clicked, self.step_by, self._draw_ahead)
        self.side, self.message = w.HTML().add_class("piimr-beside"), w.HTML()
        self.slider = w.IntSlider(
            description="Step", tooltip="The step on show; arrow keys work too"
        )
        self.play = w.ToggleButton(
            description="Play", tooltip="Play or pause, at ten steps a second"
        )
        self.format = w.Dropdown(options=exports.FORMATS, tooltip="What the Save button downloads")
        self.transport = [
            button("◀", "One step back", lambda: self.step_by(-1)),
            self.play,
            button("▶", "One step forward", lambda: self.step_by(1)),
            self.slider,
        ]
        self.saving = [
            self.format,
            button("Save", "Download the run or this frame", self._download),
        ]
        self.stage = row(self.canvas, self.side, kind="piimr-stage")
        self.slider.observe(lambda _: self._show_step(), "value")
        self.play.observe(self._toggled, "value")
        self.canvas.observe(self._rescreened, "screen")

    def load(self, show: Show, index: int | None = None) -> None:
        """Put on a new show, by default at its last step."""
        self.show, self._loading, last = show, True, show.length - 1
        try:
            self.play.value = False
            with self.slider.hold_sync():
                self.slider.max = last
                self.slider.value = last if index is None else min(index, last)
        finally:
            self._loading = False
        self.draw()

    def draw(self) -> None:
        """Redraw after any change other than the step's."""
        self._ahead = {}
        self._show_step()

    def _show_step(self) -> None:
        if self._loading:
            return
        index = self.slider.value
        label = f"Map and charts at step {index} of {self.slider.max}"
        self.canvas.show(self._ahead.pop(index, b"") or self._jpeg(index), label)
        self.side.value = self.text(index)
        self.message.value = ""

    def _draw_ahead(self, direction: int) -> None:
        """Draw the next step's picture while the user looks at this one."""
        if 0 <= (index := self.slider.value + direction) <= self.slider.max:
            self._ahead = {index: self._jpeg(index)}
            self.canvas.preload(self._ahead[index])

    def _jpeg(self, index: int) -> bytes:
        self.scene.map.inspected = self.inspected
        return encoded(self.scene.image(self.show, index), "jpeg")

    @property
    def scene(self) -> Scene:
        if self._scene is None:
            self._scene = Scene(self.show.race, **self.canvas.screen)
        return self._scene

    def text(self, index: int) -> str:
        """The HTML beside the picture."""
        raise NotImplementedError

    def click(self, point: Array, retailer: int | None) -> None:
        """Respond to a click at a point of the map, on a retailer or not."""
        raise NotImplementedError

    def _clicked(self, across: float, down: float, shift: bool) -> None:
        point, retailer = self.scene.pick(across, down)
        if point is not None:
            self.click(point, None if shift else retailer)

    def step_by(self, steps: int) -> None:
        self.slider.value = min(max(self.slider.value + steps, 0), self.slider.max)
        if self.slider.value == self.slider.max:
            self.play.value = False

    def _toggled(self, _: object) -> None:
        if self.play.value and self.slider.value == self.slider.max:
            self.slider.value = 0
        self.play.description = "Pause" if self.play.value else "Play"
        self.canvas.playing = self.play.value

    def _rescreened(self, _: object) -> None:
        self._scene = None
        self.draw()

    def still(self) -> Image.Image:
        scene = Scene(self.show.race, density=STILL_DENSITY, caption=True)
        return scene.image(self.show, self.show.length - 1)

    def save(self, path: PathLike, frame: int | None = None) -> None:
        """Save the run as .gif or .html, or a frame (by default, this one) as .png or .svg."""
        suffix = suffix_of(path, tuple(exports.FORMATS.values()))
        index = self.slider.value if frame is None else whole("frame", frame, 0)
        if index > self.slider.max:
            raise InputError(f"frame is {index}: this run's steps are 0 to {self.slider.max}.")
        write_whole(path, exports.content(self.show, suffix, index, self.text))

    def _download(self) -> None:
        self.message.value = side.hint("Drawing the frames…")
        name = (
            f"piimr-{'race' if self.show.race else self.show.run.heuristic.name}{self.format.value}"
        )
        self.canvas.download(
            name, exports.content(self.show, self.format.value, self.slider.value, self.text)
        )
        self.message.value = side.hint(f"Sent {name} to your browser's downloads.")

    def close(self) -> None:
        self._scene, self._ahead = None, {}
        super().close()
