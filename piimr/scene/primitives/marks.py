"""What a scene is made of: panels of marks in data coordinates, each shown in certain steps."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, bad_argument
from ...core.text import clipped
from .styles import COST_CHART, DETAIL_CHART, INTERVALS, STYLES, ZOOM, Style, dots
from .words import Block, Track

FOR_GOOD = 2**31 - 1
"""A step that no run reaches. A point that dies at this step stays to the end."""
FADED = 0.25
"""The opacity of points that have died, in a mark whose past is "faded"."""
AGES = ((25, 1.0), (120, 0.3), (800, 0.09))
"""A trail's opacity: full for its newest 25 points, then less up to each older limit."""
BREAK = np.full((1, 2), np.nan)
"""A point that separates two pieces of a line."""
POINTS_IN_A_RECTANGLE = 6
"""Four corners, the first corner again, and a break. Each of them needs its own tip."""

Ticks = Sequence[tuple[float, str]]
Layers = Collection[str] | Mapping[str, bool] | None


@dataclass(eq=False)
class Mark:
    """Points, a line, polygons or labels, in one style and one layer.

    Parameters
    ----------
    layer : str
        What the legend switches. A mark of the layer "" is always on show, and has no entry.
    points : array of shape (k, 2)
    style : Style, optional
        By default, the layer's own in `STYLES`.
    born, dies : int, or k ints that never fall
        A point shows from the step `born` up to, but not at, the step `dies`.
    past : "hidden", "faded" or "trail"
        Whether points that have died stay, faded; or whether a line fades behind its head.
    sizes : k floats, optional
        Each point's size in pixels. For labels, the size of what each stands above.
    labels : k str, optional
    ids : k ints, optional
        Which item each point is. Hovering an item lights it in every panel.
    track : Track, optional
        Gives each item's colour at each step, and with `rises` its y too.
    colours : str, optional
        The layer that switches the colours of `track`.
    tip : (str, column, ...), optional
        What hovering a point says: "{0}" is its entry in the first column of k numbers or texts,
        and "{state}" its label in `track`. For a "field", `points` are two opposite corners, and
        the one column is a grid of values between them.
    drag : str, optional
        Makes the points handles of this name. A line is dragged as a ring, in and out.
    along : "xy", "x" or "y"
        The directions in which a handle moves.

    Examples
    --------
    >>> dc = Mark("DC", [(0, 0), (3, 4)], born=[0, 5], dies=[5, FOR_GOOD])
    >>> dc.pieces(4), dc.pieces(5)
    ([(0, 1, 1.0)], [(1, 2, 1.0)])
    """

    layer: str
    points: Any
    style: Style = None  # type: ignore[assignment]
    _: KW_ONLY
    born: Any = 0
    dies: Any = FOR_GOOD
    past: str = "hidden"
    sizes: Array | None = None
    labels: Sequence[str] | None = None
    ids: Array | None = None
    track: Track | None = None
    rises: bool = False
    colours: str | None = None
    tip: tuple[Any, ...] | None = None
    drag: str | None = None
    along: str = "xy"

    def __post_init__(self) -> None:
        self.points = np.asarray(self.points, dtype=float).reshape(-1, 2)
        self.style = self.style or STYLES[self.layer]

    def pieces(self, step: int) -> list[tuple[int, int, float]]:
        """The runs of points on show at a step, as (first, stop, opacity)."""
        first = self._count_reached(self.dies, step)
        stop = self._count_reached(self.born, step)
        if self.past == "trail":
            pieces = _trail(first, stop)
        elif self.past == "faded":
            pieces = [(0, first, FADED), (first, stop, 1.0)]
        else:
            pieces = [(first, stop, 1.0)]
        return [piece for piece in pieces if piece[0] < piece[1]]

    def _count_reached(self, steps: Any, step: int) -> int:
        """For how many points `steps` is at most `step`. It is one for all, or one for each."""
        if np.ndim(steps):
            return int(np.searchsorted(steps, step, "right"))
        return len(self.points) if steps <= step else 0


def _trail(first: int, stop: int) -> list[tuple[int, int, float]]:
    """The pieces of a trail, the oldest first."""
    pieces = []
    end = stop
    for age, opacity in AGES:
        pieces.append((max(stop - age, first), end, opacity))
        end = stop - age + 1  # The pieces share a point, so that a line has no gap.
    return pieces[::-1]


@dataclass(eq=False)
class Panel:
    """A rectangle of marks with axes.

    Parameters
    ----------
    marks : list of Mark
    window : array of shape (2, 2)
        The lower left corner, then the upper right.
    x_ticks, y_ticks : (value, label) pairs, optional
        By default, round numbers.
    stretch : two floats, optional
        The length in `unit` of 1 in x and in y. It makes the panel a map: true to scale, and
        zoomable. `degrees` says that x and y are longitude and latitude.
    ground : function of a window, optional
        Gives the marks that are made again for each zoom. Its second argument is the detail
        wanted, from 0 to 1.
    focus : (steps, windows), optional
        From each of these steps on, the window that follows the search.
    action : array of shape (2, 2), optional
        The window that holds the whole search. A map opens on it if the layer "zoom" is on.
    slot, steps, layer
        Panels with the same `slot` share one place on the screen. A panel can be shown if all its
        layers are on, and the step is in one of its (first, stop) `steps`. Of those that can be
        shown, the last one is.
    seek : array, optional
        The x of each step, so that a click goes to that step.
    """

    marks: list[Mark]
    window: Any
    title: str = ""
    x_label: str = ""
    y_label: str = ""
    _: KW_ONLY
    x_ticks: Ticks | None = None
    y_ticks: Ticks | None = None
    log_x: bool = False
    stretch: Array | None = None
    unit: str = ""
    degrees: bool = False
    ground: Callable[[Array, float], list[Mark]] | None = None
    focus: tuple[Array, Array] | None = None
    action: Array | None = None
    slot: str = ""
    steps: Sequence[tuple[int, int]] = ((0, FOR_GOOD),)
    layer: str | tuple[str, ...] = ""
    seek: Array | None = None

    def __post_init__(self) -> None:
        self.window = np.asarray(self.window, dtype=float)

    @property
    def layers(self) -> tuple[str, ...]:
        """The layers that must all be on for it to show."""
        return (self.layer,) if isinstance(self.layer, str) else self.layer

    def can_show(self, step: int, hidden: Collection[str]) -> bool:
        """Whether its layers are on, and this is one of its steps."""
        if any(layer in hidden for layer in self.layers):
            return False
        return any(first <= step < stop for first, stop in self.steps)

    def first_window(self, hidden: Collection[str]) -> Array:
        """The window that it opens on."""
        return self.window if self.action is None or ZOOM in hidden else self.action

    def widened(self, ratio: float, window: Array | None = None) -> Array:
        """A map's window, grown about its middle to be `ratio` times as wide as it is high."""
        window = self.window if window is None else window
        half = (window[1] - window[0]) / 2 * self.stretch
        half = np.maximum(half, half[::-1] * [ratio, 1 / ratio])
        return window.mean(axis=0) + np.outer([-1, 1], half / self.stretch)


@dataclass(eq=False)
class Scene:
    """Everything that a view shows, at every step.

    Parameters
    ----------
    panels : list of Panel
        The first is the large one.
    text : list of Words, Listing, Chips or Values
        What stands beside it.
    length : int
        The number of steps. With more than one, the player has a slider.
    jumps : dict of str to list of int
        A button for each name, which goes to the next of its steps.
    hides : dict of str to list of str
        The layers that go off when a layer is switched off, since they give it away.
    optional : list of str
        The layers that are off until they are switched on.
    switches : list of str
        Layers with no marks, such as "cost chart". The legend has them behind "more".
    rivals : list of str
        Layers of which only one may be on at a time.
    hint : str
        What the user can do with the picture. It is shown only while there is a kernel.
    caption : function of a step, optional
        The sentence under a picture that is saved.
    """

    panels: list[Panel]
    text: list[Block] = field(default_factory=list)
    length: int = 1
    _: KW_ONLY
    jumps: Mapping[str, Sequence[int]] = field(default_factory=dict)
    hides: Mapping[str, Sequence[str]] = field(default_factory=dict)
    optional: Sequence[str] = ()
    switches: Sequence[str] = ()
    rivals: Sequence[str] = ()
    hint: str = ""
    caption: Callable[[int], str] | None = None

    def slots(self) -> list[list[Panel]]:
        """The panels, in groups that take turns."""
        groups: dict[object, list[Panel]] = {}
        for panel in self.panels:
            groups.setdefault(panel.slot or id(panel), []).append(panel)
        return list(groups.values())

    def on_show(self, step: int, hidden: Collection[str] = ()) -> list[Panel | None]:
        """The panel in each slot at a step."""
        shown: list[Panel | None] = []
        for slot in self.slots():
            possible = [panel for panel in slot if panel.can_show(step, hidden)]
            shown.append(possible[-1] if possible else None)
        return shown

    def words(self, step: int = 0) -> str:
        """The text at a step, without its markup."""
        return "\n".join(filter(None, (block.plain(step) for block in self.text)))


def legend(marks: Iterable[Mark], hidden: Collection[str] = ()) -> list[tuple[str, Style]]:
    """Each layer with the style of its first mark, then each colour of a track. None is hidden."""
    entries: dict[str, Style] = {}
    colours: dict[str, Style] = {}
    for mark in marks:
        if not mark.layer or mark.layer in hidden:
            continue
        if len(mark.points):
            entries.setdefault(mark.layer, mark.style)
        if mark.track and mark.colours not in hidden:
            colours |= {key: dots("circle", 9, colour) for colour, key in mark.track.keys.items()}
    ranks = {layer: rank for rank, layer in enumerate(STYLES)}
    return [*sorted(entries.items(), key=lambda entry: ranks.get(entry[0], -1)), *colours.items()]


def switched_off(
    layers: Layers, main: Sequence[Mark], others: Iterable[Mark] = (), more: Iterable[str] = ()
) -> list[str]:
    """The layers to hide: those of `main` that a list leaves out, or that a dict sets to False.

    A dict may also name the layers of `others`, and those in `more`.

    >>> switched_off({"DC": False, "path": True}, [Mark("DC", (0, 0))])
    ['DC']
    """
    own = (mark.layer for mark in main if mark.layer)
    known = list(dict.fromkeys([*STYLES, INTERVALS, DETAIL_CHART, COST_CHART, *own]))
    switches = _as_switches(layers, known)
    in_legend = [layer for layer, _ in legend([*main, *others])]
    allowed = list(dict.fromkeys([*known, *in_legend, *more]))
    for name in switches:
        if name not in allowed:
            remedy = f"choose from {', '.join(allowed)}"
            raise InputError(f"A layer is {clipped(repr(name), 80)}", remedy, argument="layers")
    return [name for name, is_on in switches.items() if not is_on]


def _as_switches(layers: Layers, known: list[str]) -> Mapping[str, bool]:
    """Whether each layer is on. A list switches off every known layer that it does not name.

    Only forbidden ground stays, since a map without it would mislead.
    """
    if layers is None:
        return {}
    if isinstance(layers, Mapping):
        return layers
    if not isinstance(layers, Collection):
        raise bad_argument("layers", layers, 'give names, such as ["DC", "retailers"]')
    named = [layers] if isinstance(layers, str) else layers
    return dict.fromkeys(known, False) | dict.fromkeys(["forbidden", *named], True)


def joined(pieces: Iterable[Any]) -> Array:
    """Lines or polygons as one array, with a break after each."""
    return np.vstack([np.empty((0, 2)), *(part for piece in pieces for part in (piece, BREAK))])


def rectangles(cells: Any) -> Array:
    """The outlines of windows of shape (k, 2, 2), as six points each, the last a break."""
    cells = np.asarray(cells, dtype=float).reshape(-1, 2, 2)
    # For each point, which of the two corners gives its x, and which its y.
    way_around = [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0], [0, 0]]
    corners = cells[:, way_around, [0, 1]]
    corners[:, -1] = np.nan
    return corners.reshape(-1, 2)


def bars(left: Any, right: Any, bottom: Any, top: Any) -> Array:
    """Rectangles with these sides. Each side is one number for all, or one number for each."""
    return rectangles(np.stack(np.broadcast_arrays(left, bottom, right, top), axis=-1))


def segments(starts: Any, ends: Any) -> Array:
    """A straight line from each start to its end, with a break after each."""
    return np.stack(np.broadcast_arrays(starts, ends, np.nan), axis=1).reshape(-1, 2)


def uprights(xs: Any, low: Any, high: Any) -> Array:
    """For each x, three points: the two ends of an upright line, and a break."""
    return np.stack(np.broadcast_arrays(xs, low, xs, high, xs, np.nan), axis=-1).reshape(-1, 3, 2)


def spans_from(starts: Any) -> Array:
    """For each of these steps, its (first, stop): it lasts until the next one."""
    return np.column_stack([starts, np.append(starts, FOR_GOOD)[1:]])


def changes(values: Array) -> Array:
    """The first step, and each at which `values` differ from the step before."""
    differs = (values[1:] != values[:-1]).any(axis=tuple(range(1, values.ndim)))
    return np.flatnonzero(np.append(True, differs)[: len(values)])


def moving(layer: str, places: Array, style: Any = None, **options: Any) -> Mark:
    """A mark of what is at `places[step]`, which is one point or the same number at each step."""
    starts = changes(places)
    points_in_step = int(np.prod(places.shape[1:-1]))
    born, dies = spans_from(starts).repeat(points_in_step, axis=0).T
    return Mark(layer, places[starts], style, born=born, dies=dies, **options)


def in_turn(
    layer: str, parts: Sequence[Array], spans: Any, style: Any = None, **options: Any
) -> Mark:
    """A mark that shows each array of points in `parts` during its (first, stop) in `spans`."""
    counts = [len(part) for part in parts]
    born, dies = np.repeat(np.reshape(spans, (-1, 2)), counts, axis=0).T
    points = np.vstack([np.empty((0, 2)), *parts])
    options = {"born": born, "dies": dies} | options
    return Mark(layer, points, style, **options)
