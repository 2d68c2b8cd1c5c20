"""The matplotlib painter: a scene's panel on ordinary axes."""

from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from matplotlib.transforms import IdentityTransform

from ..core.arrays import Array
from ..scene.primitives.marks import Layers, Mark, Panel, legend, switched_off
from ..scene.primitives.scales import ticks
from ..scene.primitives.styles import MARKERS, ZOOM, Style
from . import style as house
from .fonts import warn_of_boxes
from .labels import Room, place_above
from .style import shade

POINT = 0.72
"""Points in one of a scene's pixels."""
SHAPES = {"circle": Path.circle(radius=0.5)} | {
    name: Path(np.vstack([corners, corners[:1]]), closed=True) for name, corners in MARKERS.items()
}


def paint(
    panel: Panel,
    ax: Axes | None = None,
    step: int = 0,
    size: tuple[float, float] = (7, 3.2),
    layers: Layers = None,
) -> Axes:
    """Paint a panel with its legend.

    Parameters
    ----------
    panel : Panel
    ax : Axes, optional
        By default, those of a new figure of `size` inches, or of the size that suits a map.
    step : int
    layers : list of str, or dict of str to bool, optional
        The only layers to show, or those to switch.

    Returns
    -------
    Axes
    """
    marks = marks_in(panel, panel.window)
    hidden = switched_off(layers, marks, more=[] if panel.action is None else [ZOOM])
    window = panel.first_window(hidden if ZOOM in (layers or ()) else [ZOOM])
    if window is not panel.window:
        marks = marks_in(panel, window)
    if panel.stretch is not None:
        width, height = (window[1] - window[0]) * panel.stretch
        tall = min(4.2, 6.2 * height / width)
        size = tall * width / height + 2.3, tall + 0.5  # With room for the legend and the title.
    ax = house.axes(ax, *size)
    frame(ax, panel, window)
    draw(ax, marks, step, hidden)
    found = entries(ax, marks, hidden)
    if found:
        house.legend(ax, found)
    warn_of_boxes([panel.title, *(text for mark in marks for text in mark.labels or ())])
    return ax


def marks_in(panel: Panel, window: Array) -> list[Mark]:
    """The panel's marks, with its ground for this window."""
    return panel.marks + (panel.ground(window, 1) if panel.ground else [])


def frame(ax: Axes, panel: Panel, window: Array, size: float = 10.5) -> None:
    """Set the limits, ticks and titles."""
    if panel.log_x:
        ax.set_xscale("log")
        ax.minorticks_off()
    for number, axis in enumerate((ax.xaxis, ax.yaxis)):
        has_own_ticks = (panel.x_ticks, panel.y_ticks)[number] is not None
        if panel.stretch is not None or has_own_ticks:
            house.set_ticks(axis, ticks(panel, number, window))
    ax.set(xlim=window[:, 0], ylim=window[:, 1])
    if panel.stretch is not None:
        ax.set_aspect(panel.stretch[1] / panel.stretch[0])
        ax.spines[:].set_visible(True)
        for label in ax.get_yticklabels():
            label.set(rotation=90, verticalalignment="center")
    house.label(ax, panel.title, panel.x_label, panel.y_label, size)


def draw(ax: Axes, marks: Iterable[Mark], step: int, hidden: Collection[str] = ()) -> list[Artist]:
    """Add the marks as they are at a step, and return their artists."""
    artists: list[Artist] = []
    taken: list[Room] = []
    for mark in marks:
        if mark.layer in hidden:
            continue
        for first, stop, opacity in mark.pieces(step):
            part = slice(first, stop)
            made: list[Artist] = []  # A field has only tips.
            match mark.style.kind:
                case "text":
                    made = _labels(ax, mark, part, taken)
                case "points":
                    made = [ax.add_collection(_points(ax, mark, part, step, hidden), autolim=False)]
                case "line":
                    made = [ax.add_artist(_line(ax, mark.style, mark.points[part]))]
                case "area":
                    made = [ax.add_artist(_area(ax, mark.style, mark.points[part]))]
            for artist in made:
                artist.set(alpha=opacity * mark.style.opacity, zorder=mark.style.z, gid=mark.layer)
            artists += made
    return artists


def _points(ax: Axes, mark: Mark, part: slice, step: int, hidden: Collection[str]) -> Any:
    style = mark.style
    track = mark.track
    points = mark.points[part].copy()
    sizes = np.array([style.size]) if mark.sizes is None else mark.sizes[part]
    fills: Any = shade(ax, style.fill)
    if track and mark.ids is not None and mark.colours not in hidden:
        states = track.at(step)[mark.ids[part]]
        fills = np.array(track.colours)[states]
        if mark.rises:
            points[:, 1] = track.heights[states]
        hidden_colours = [colour for colour, key in track.keys.items() if key in hidden]
        points[np.isin(fills, hidden_colours)] = np.nan
    return PathCollection(
        [SHAPES[style.marker]],
        (sizes * POINT) ** 2,
        offsets=points,
        offset_transform=ax.transData,
        transform=IdentityTransform(),
        facecolors=fills,
        edgecolors=shade(ax, style.stroke),
        linewidths=style.width * POINT,
    )


def _line(ax: Axes, style: Style, points: Array) -> Line2D:
    dashes: Any = (0, [length / style.width for length in style.dash]) if style.dash else "-"
    look: dict[str, Any] = {"linestyle": dashes, "solid_capstyle": "butt"}
    return Line2D(*points.T, color=shade(ax, style.stroke), lw=style.width * POINT, **look)


def _area(ax: Axes, style: Style, points: Array) -> PathPatch:
    kept = np.isfinite(points.sum(axis=1))
    follows_a_point = np.append(False, kept[:-1])
    codes = np.where(follows_a_point, Path.LINETO, Path.MOVETO)
    return PathPatch(Path(points[kept], codes[kept]), fc=shade(ax, style.fill), linewidth=0)


def _labels(ax: Axes, mark: Mark, part: slice, taken: list[Room]) -> list[Artist]:
    """`taken` has the room of each label on the axes so far."""
    style = mark.style
    made: list[Artist] = []
    named_dots: list[Room] = []
    for index in range(part.start, part.stop):
        text = (mark.labels or ())[index]
        point = mark.points[index]
        if style.align == "above":
            offset = place_above(ax, mark, index, taken, named_dots)
            place: dict[str, Any] = {"ha": "center", "va": "bottom"}
        else:
            offset = np.zeros(2)
            place = {"ha": style.align.replace("centre", "center"), "va": "center"}
        if offset is None:
            continue
        if style.stroke is not None:
            place["bbox"] = {"fc": shade(ax, style.stroke), "alpha": 0.5, "lw": 0, "pad": 0.3}
        label = ax.annotate(
            "", tuple(point), tuple(offset * POINT), textcoords="offset points", **place
        )
        label.set(**house.as_typed(ax, text) | {"color": shade(ax, style.fill)})
        label.set(fontsize=style.size * POINT, in_layout=False)
        made.append(label)
    return made


def entries(ax: Axes, marks: Iterable[Mark], hidden: Collection[str] = ()) -> list[tuple[Any, str]]:
    """The legend's handles and words. Marks of text get no entry."""

    def handle(style: Style) -> Artist:
        if style.kind == "area":
            return Patch(facecolor=shade(ax, style.fill), alpha=style.opacity, linewidth=0)
        if style.kind == "line":
            return _line(ax, style, np.empty((0, 2)))
        shape = SHAPES[style.marker]  # Matplotlib scales a marker to fill its size.
        size = min(style.size, 14) * POINT * 2 * abs(np.asarray(shape.vertices)).max()
        colours: Any = {"mfc": shade(ax, style.fill), "mec": shade(ax, style.stroke)}
        return Line2D([], [], ls="", marker=shape, ms=size, mew=style.width * POINT, **colours)

    shown = [(k, s) for k, s in legend(marks, hidden) if k not in hidden and s.kind != "text"]
    return [(handle(style), style.label or layer) for layer, style in shown]
