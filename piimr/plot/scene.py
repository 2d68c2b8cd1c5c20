"""The explorer's picture: panels on one figure, each restored from a cached backdrop."""

import io
from collections.abc import Hashable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure, SubFigure
from PIL import Image

from ..arrays import Array
from ..geometry.space import Space
from . import marks, style
from .details import DetailPanel
from .panels import CaptionPanel, CostPanel, LegendPanel, MapPanel, Panel, ZoomPanel
from .show import Show

WIDTH = 660
"""In pixels at a density of 1, like the rows and columns below."""
COLUMNS = [430, 230]
ROWS = (158, 126, 118, 70)
CAPTION = 40


class Scene:
    """Draws any step of a Show. `density` is device pixels for each nominal one."""

    def __init__(
        self,
        race: bool = False,
        dark: bool = False,
        density: float = 1,
        caption: bool = False,
        figure: Figure | None = None,
    ) -> None:
        rows: list[int] = [*ROWS] + [CAPTION] * caption
        self.figure = figure or Figure(dpi=100 * density)
        self.figure.set_size_inches(WIDTH / 100 + 1e-6, sum(rows) / 100 + 1e-6)
        self.figure.set_facecolor(paper := style.PAPER[dark])
        self._canvas = FigureCanvasAgg(self.figure) if figure is None else None
        grid = self.figure.add_gridspec(len(rows), 2, height_ratios=rows, width_ratios=COLUMNS)

        def add(kind: type[Panel], down: slice, across: slice) -> Any:
            part = self.figure.add_subfigure(grid[down, across], facecolor=paper)
            width, height = sum(COLUMNS[across]), sum(rows[down])
            left, bottom, right, top = kind.margins
            inner = width - left - right, height - bottom - top
            box = left / width, bottom / height, inner[0] / width, inner[1] / height
            panel = kind(style.axes(part.add_axes(box, facecolor=paper)), inner[0] / inner[1])
            self._parts[panel] = part
            return panel

        self._parts: dict[Panel, SubFigure] = {}
        self._cached: dict[Panel, tuple[Hashable, Any]] = {}
        s = np.s_
        self.map: MapPanel = add(MapPanel, s[0:3], s[0:1])
        add(LegendPanel, s[3:4], s[0:2])
        add(CostPanel, s[0:3] if race else s[2:3], s[1:2])
        if not race:
            add(ZoomPanel, s[0:1], s[1:2])
            add(DetailPanel, s[1:2], s[1:2])
        if caption:
            add(CaptionPanel, s[4:5], s[0:2])

    def image(self, show: Show, index: int) -> Image.Image:
        """The step's picture. Only the panels whose key has changed are drawn from scratch."""
        assert self._canvas is not None
        renderer = self._canvas.get_renderer()
        for panel, part in self._parts.items():
            key = panel.key(show, index)
            if panel in self._cached and self._cached[panel][0] == key:
                self._canvas.restore_region(self._cached[panel][1])
            else:
                self._cached.pop(panel, None)
                _backdrop(panel, show, index)
                part.draw(renderer)
                self._cached[panel] = key, self._canvas.copy_from_bbox(part.bbox.padded(0.5))
        for panel in self._parts:
            backdrop = set(_artists(panel.ax))
            panel.marks(show, index)
            for artist in sorted(
                (a for a in _artists(panel.ax) if a not in backdrop), key=Artist.get_zorder
            ):
                artist.draw(renderer)
                artist.remove()
        return Image.fromarray(np.asarray(self._canvas.buffer_rgba())).convert("RGB")

    def compose(self, show: Show, index: int) -> Figure:
        """The same picture as an ordinary figure, for vector formats."""
        self._cached.clear()
        for panel in self._parts:
            panel.key(show, index)
            _backdrop(panel, show, index)
            panel.marks(show, index)
        return self.figure

    def pick(self, across: float, down: float) -> tuple[Array | None, int | None]:
        """The map's point at this fraction of the picture, and the retailer drawn there, if any."""
        ax, chart = self.map.ax, self.map.chart
        pixel = np.array([across, 1 - down]) * self.figure.bbox.size
        point = point_at(ax, pixel, chart.space)
        if point is None:
            return None, None
        away = np.linalg.norm(ax.transData.transform(chart.sites[1:]) - pixel, axis=1)
        away = away * 72 / self.figure.dpi - np.sqrt(marks.areas(chart.instance)) / 2
        return point, 1 + int(away.argmin()) if away.min() < 1 else None


def point_at(ax: Axes, pixel: Array, space: Space) -> Array | None:
    """The location under a pixel, rounded to what a click can mean; None if off the map."""
    if not ax.bbox.contains(*pixel):
        return None
    digits = 3 - int(np.floor(np.log10(np.ptp(ax.get_xlim()))))
    point = ax.transData.inverted().transform(pixel)
    if space.geographic and abs(point[1]) > 90:
        return None
    return space.move(point, np.zeros(2)).round(digits)


def encoded(image: Image.Image, kind: str) -> bytes:
    content = io.BytesIO()
    if kind == "jpeg":
        image.save(content, "jpeg", quality=88, subsampling=0)
    else:
        image.save(content, kind)
    return content.getvalue()


def _artists(ax: Axes) -> list[Artist]:
    return [*ax.lines, *ax.collections, *ax.patches, *ax.texts]


def _backdrop(panel: Panel, show: Show, index: int) -> None:
    for artist in [*_artists(panel.ax), panel.ax.get_legend()]:
        if artist is not None:
            artist.remove()
    panel.backdrop(show, index)
