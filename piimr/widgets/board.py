"""A picture with a few controls, redrawn whole: for views that have no steps."""

from collections.abc import Callable
from typing import Any

import ipywidgets as w
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..arrays import Array
from ..errors import InputError
from ..geometry.space import Space
from ..plot.scene import encoded, point_at
from ..plot.style import PAPER
from . import side
from .canvas import STILL_DENSITY, Canvas, View, row

WIDTH = 880


class Board(View):
    """`draw(axes, **values)` paints the axes of `mosaic`, and may return HTML to go beneath.

    Given a `space`, a click on the first axes sets `point`, which `draw` receives too.
    """

    def __init__(
        self,
        draw: Callable[..., str | None],
        controls: dict[str, Any],
        height: int = 340,
        mosaic: str = "a",
        space: Space | None = None,
        point: Array | None = None,
    ) -> None:
        super().__init__()
        self._draw, self._height, self._mosaic = draw, height, mosaic
        self.controls, self.space, self.point = controls, space, point
        self.canvas, self.caption = Canvas(self._clicked), w.HTML()
        self.canvas.width = WIDTH
        self.canvas.layout.max_width, self.canvas.layout.flex = f"{WIDTH}px", "none"
        self.children = [row(*controls.values()), self.canvas, self.caption]
        for control in controls.values():
            control.observe(self.redraw, "value")
        self.canvas.observe(self.redraw, "screen")
        self.redraw()

    def _painted(self, dark: bool, density: float) -> tuple[Image.Image, list[Axes], str]:
        size = WIDTH / 100, self._height / 100
        figure = Figure(size, 100 * density, facecolor=PAPER[dark], layout="constrained")
        canvas = FigureCanvasAgg(figure)
        axes = list(
            figure.subplot_mosaic(self._mosaic, subplot_kw={"facecolor": PAPER[dark]}).values()
        )
        values = {name: control.value for name, control in self.controls.items()}
        text = self._draw(*axes, **values, **({"point": self.point} if self.space else {}))
        figure.draw_without_rendering()  # A map's fixed aspect needs a second pass of layout.
        canvas.draw()
        return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"), axes, text or ""

    def redraw(self, _: object = None) -> None:
        try:
            image, self._axes, self.caption.value = self._painted(**self.canvas.screen)
        except InputError as error:
            self.caption.value = side.alert(str(error))
        else:
            self.canvas.show(encoded(image, "jpeg"), self._axes[0].get_title("left"))

    def _clicked(self, across: float, down: float, shift: bool) -> None:
        ax = self._axes[0]
        pixel = np.array([across, 1 - down]) * ax.figure.bbox.size
        if self.space and (point := point_at(ax, pixel, self.space)) is not None:
            self.point = point
            self.redraw()

    def still(self) -> Image.Image:
        return self._painted(False, STILL_DENSITY)[0]
