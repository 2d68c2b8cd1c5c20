"""A whole scene on one figure, for GIFs, saved frames and the picture that a notebook keeps."""

import math
import textwrap
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..core.arrays import Array
from ..scene.primitives.marks import Mark, Panel, Scene
from . import painter, style

# Lengths are in pixels at a density of 1.
WIDTH = 780
HEIGHT = 420
"""Of the panels. The legend and the caption are beneath them."""
SIDE = 360
"""The width of the column of charts."""
LEGEND_ROW = 16
LEGEND_COLUMNS = 5
CAPTION_LINE = 15
GROUND = 1.55
"""Marks with a lower z that never change are painted once for many frames."""


class Box(NamedTuple):
    """A rectangle, measured from the lower left corner of the panels."""

    left: float
    bottom: float
    width: float
    height: float


class Sheet:
    """Paints any step of a scene, without the layers in `hidden`."""

    def __init__(
        self, scene: Scene, hidden: Collection[str] = (), figure: Figure | None = None
    ) -> None:
        self.scene = scene
        self.hidden = hidden
        self.main = scene.panels[0]
        self.figure = figure or Figure(facecolor="white")
        self._key: object = None
        """All that decides how the backdrop looks."""
        self._backdrop: Any = None
        self._caption_height = 0
        if scene.caption:  # Only the last paragraph changes with the step, and it has two lines.
            lines = len(_wrapped(scene.caption(0).rpartition("\n")[0])) + 2
            self._caption_height = CAPTION_LINE * lines + 10
        self._below = 0
        """The height of the legend and the caption."""
        self._panels: list[tuple[Axes, list[Mark]]] = []
        """Each axes, with its marks that are painted again for every step."""

    def compose(self, step: int) -> Figure:
        """The step as an ordinary figure."""
        self._lay_out(step)
        self._add_step(step)
        return self.figure

    def image(self, step: int, density: float = 1) -> Image.Image:
        """The step as pixels. The axes and the ground are painted again only if they change."""
        key = self.scene.on_show(step, self.hidden), density
        if key != self._key:
            self._key = key
            self._canvas = FigureCanvasAgg(self.figure)
            self.figure.set_dpi(100 * density)
            self._lay_out(step)
            self._canvas.draw()
            self._backdrop = self._canvas.copy_from_bbox(self.figure.bbox)
        self._canvas.restore_region(self._backdrop)
        for artist in sorted(self._add_step(step), key=Artist.get_zorder):
            self.figure.draw_artist(artist)
            artist.remove()
        return Image.fromarray(np.asarray(self._canvas.buffer_rgba())).convert("RGB")

    def _lay_out(self, step: int) -> None:
        self.figure.clear()
        self._panels = []
        charts = [panel for panel in self.scene.on_show(step, self.hidden)[1:] if panel]
        side = SIDE if charts else 0
        self._add_main(_inside(self.main, Box(0, 0, WIDTH - side, HEIGHT)))
        for number, panel in enumerate(reversed(charts)):
            row = HEIGHT / len(charts)
            box = _inside(panel, Box(WIDTH - side, number * row, side, row))
            ax = self._add(panel, box, panel.window, panel.marks)
            self._add_key(ax, panel, box.height)

    def _add_main(self, box: Box) -> None:
        """Add the large panel and its legend. The legend's length decides the figure's height."""
        main = self.main
        window = main.first_window(self.hidden)
        if main.stretch is not None:
            window = main.widened(box.width / box.height, window)
        marks = painter.marks_in(main, window)
        count = len(painter.entries(self.figure.add_subplot(), marks, self.hidden))
        self.figure.clear()
        self._below = LEGEND_ROW * math.ceil(count / LEGEND_COLUMNS) + 8
        self._below += self._caption_height
        # The tiny extra keeps a rounding error from costing a whole pixel.
        self.figure.set_size_inches(WIDTH / 100 + 1e-6, (HEIGHT + self._below) / 100 + 1e-6)
        ax = self._add(main, box, window, marks)
        if count:
            style.legend(
                ax,
                painter.entries(ax, marks, self.hidden),
                bbox_to_anchor=(0.02, self._below / (HEIGHT + self._below)),
                bbox_transform=self.figure.transFigure,
                ncols=LEGEND_COLUMNS,
                columnspacing=1.2,
                labelspacing=0.3,
            )

    def _add(self, panel: Panel, box: Box, window: Array, marks: list[Mark]) -> Axes:
        """Add axes with the marks that belong to the backdrop."""
        in_figure = box._replace(bottom=box.bottom + self._below)
        shares = np.divide(in_figure, np.tile([WIDTH, HEIGHT + self._below], 2))
        ax = style.axes(self.figure.add_axes(tuple(shares)))
        painter.frame(ax, panel, window, size=9.5)
        backdrop = [mark for mark in marks if self._is_backdrop(mark)]
        painter.draw(ax, backdrop, 0, self.hidden)
        self._panels.append((ax, [mark for mark in marks if mark not in backdrop]))
        return ax

    def _is_backdrop(self, mark: Mark) -> bool:
        return mark.style.z < GROUND and mark.pieces(0) == mark.pieces(self.scene.length)

    def _add_key(self, ax: Axes, panel: Panel, height: float) -> None:
        """A legend in one line under the x axis, of what the large panel's does not explain."""
        known = {mark.layer for mark in self.main.marks}
        entries = painter.entries(ax, panel.marks, {*known, *self.hidden})
        if entries:
            drop = 30 if panel.x_label else 16
            style.legend(
                ax,
                entries,
                loc="upper right",
                bbox_to_anchor=(1.03, -drop / height),
                ncols=len(entries),
                columnspacing=0.7,
                handlelength=0.8,
                handletextpad=0.3,
                borderpad=0.1,
            )

    def _add_step(self, step: int) -> list[Artist]:
        artists = []
        for ax, marks in self._panels:
            artists += painter.draw(ax, marks, step, self.hidden)
        if self.scene.caption:
            words = "\n".join(_wrapped(self.scene.caption(step)))
            middle = self._caption_height / 2 / (HEIGHT + self._below)
            caption = self.figure.text(0.025, middle, "", va="center")
            caption.set(fontsize=9, **style.as_typed(self._panels[0][0], words))
            artists.append(caption)
        return artists


def _wrapped(caption: str) -> list[str]:
    """The lines of a caption. Each of its paragraphs gets at most two."""
    return [line for part in caption.splitlines() for line in textwrap.wrap(part, 112, max_lines=2)]


def _inside(panel: Panel, box: Box) -> Box:
    """The box of the axes, leaving room for their ticks, their labels and a legend of one line."""
    if panel.stretch is None:
        longest = max((len(label) for _, label in panel.y_ticks or ()), default=6)
        left = max(18 + 6.5 * longest, 56)
        if panel.y_label:
            left += 16
        bottom = 34
    else:
        left = 20
        bottom = 18
    if panel.x_label:
        bottom += 14
    top = 20 if panel.title else 4
    right = 10
    width = box.width - left - right
    return Box(box.left + left, box.bottom + bottom, width, box.height - bottom - top)
