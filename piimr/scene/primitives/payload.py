"""A scene as bytes, for the browser.

The first byte says whether the rest is deflated. Then come the length of a JSON header, the header,
and the arrays, each of which the header gives as {"array": type, "at": offset, "count": length}.
An array that also has "planes": k is cut into rows of k bytes, and stored column by column.
"""

import json
import struct
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ...core.arrays import Array
from .marks import AGES, FADED, Mark, Panel, Scene, legend
from .scales import ticks
from .styles import INK, MARKERS, PAPER, SEARCHING, Colour, Style, resolved
from .words import Chips, Listing, Series, Track, Value, Values, Words

TALL = 0.95
WIDE = 1.8
"""A map's first ground covers its window in any shape from TALL to WIDE, as width / height."""
WIDE_ALONE = 2.6
"""The same limit for a map with no chart beside it."""
WORTH_DEFLATING = 1_000_000
"""A scene of more bytes than this is compressed, even for a live view."""
WORTH_PLANES = 64
"""In a file, an array of more floats than this is stored in planes of bytes."""
EXACT = 400
"""An array of up to this many numbers keeps every digit."""
MAX_CLOSE_UPS = 8
"""How many finer grounds a saved file holds. It cannot ask Python for more."""
LINE_PRECISION = 1e-4
"""A saved file has the lines of a ground to this share of its window: far less than a pixel."""


def packed(
    scene: Scene, detail: float = 1, windows: Sequence[Array] = (), for_file: bool = False
) -> bytes:
    """The whole scene.

    Parameters
    ----------
    scene : Scene
    detail : float
        From 0 to 1: how finely the ground is computed.
    windows : list of arrays
        Close-ups of the first panel for which to send a ground too.
    for_file : bool
        Whether to deflate it, and to add close-ups that follow the search.
    """
    main = scene.panels[0]
    wide = WIDE_ALONE if len(scene.panels) == 1 else WIDE
    close_ups = [_patch(main, window, detail) for window in windows if main.ground]
    if for_file and main.ground and main.focus:
        close_ups += [_patch(main, _covering(main, each, wide), 0.5) for each in _close_ups(main)]
    slots = [[_panel(panel, detail, wide) for panel in slot] for slot in scene.slots()]
    slots[0][0]["patches"] += close_ups
    if for_file:
        slots[0][0]["patches"] = [_rounded(patch) for patch in slots[0][0]["patches"]]
    plain = "text", "length", "jumps", "hides", "optional", "switches", "rivals", "hint"
    facts = {name: getattr(scene, name) for name in plain}
    look = {
        "markers": {name: corners.tolist() for name, corners in MARKERS.items()},
        "colours": {"paper": _themed(PAPER), "ink": _themed(INK), "faint": _themed(0.65)},
        "ages": AGES,
        "faded": FADED,
        "searching": SEARCHING,
    }
    return _Packer(for_file).pack({"slots": slots, "look": look} | facts)


def packed_patch(panel: Panel, window: Array) -> bytes:
    """A map's ground for one window."""
    return _Packer().pack(_patch(panel, window, 1))


def _covering(panel: Panel, window: Array, widest: float) -> Array:
    """The least window that holds `window` in every shape from TALL to `widest`."""
    tall = panel.widened(TALL, window)
    wide = panel.widened(widest, window)
    return np.column_stack([wide[:, 0], tall[:, 1]])


def _close_ups(panel: Panel) -> Array:
    """The windows that are followed for the most steps."""
    assert panel.focus is not None
    starts, windows = panel.focus
    distinct, which = np.unique(windows, axis=0, return_inverse=True)
    # The last window counts as a long one, since people look longest at the end of a run.
    durations = np.diff(starts, append=starts[-1] + 1_000)
    steps = np.bincount(which.ravel(), durations)
    return distinct[np.argsort(-steps, kind="stable")[:MAX_CLOSE_UPS]]


def _patch(panel: Panel, window: Array, detail: float) -> dict[str, Any]:
    assert panel.ground is not None
    return {"window": window.ravel().tolist(), "marks": panel.ground(window, detail)}


def _rounded(patch: dict[str, Any]) -> dict[str, Any]:
    """The patch with its lines rounded to a power of two. Deflating removes the bits of 0."""
    low, high = np.reshape(patch["window"], (2, 2))
    unit = 2.0 ** np.floor(np.log2(LINE_PRECISION * (high - low).min()))
    marks = [
        replace(mark, points=np.round(mark.points / unit) * unit) if mark.tip is None else mark
        for mark in patch["marks"]
    ]
    return patch | {"marks": marks}


def _panel(panel: Panel, detail: float, widest: float) -> dict[str, Any]:
    is_map = panel.stretch is not None
    patches = []
    if panel.ground:
        patches.append(_patch(panel, _covering(panel, panel.window, widest), detail))
    entries = legend(panel.marks + [mark for patch in patches for mark in patch["marks"]])
    marks = panel.marks
    window = panel.window
    axes = [] if is_map else [list(ticks(panel, axis, window)) for axis in (0, 1)]
    if panel.log_x:  # The browser knows only linear scales.
        marks = [replace(mark, points=_log_x(mark.points)) for mark in marks]
        window = _log_x(window)
        axes[0] = [(np.log(x), label) for x, label in axes[0]]
    plain = "title", "x_label", "y_label", "stretch", "unit", "degrees", "focus", "layer", "seek"
    return {name: getattr(panel, name) for name in plain} | {
        "marks": marks,
        "window": window.ravel().tolist(),
        "action": None if panel.action is None else panel.action.ravel().tolist(),
        "ticks": axes,
        "steps": panel.steps,
        "patches": patches,
        "legend": entries,
    }


def _log_x(points: Array) -> Array:
    return np.column_stack([np.log(points[:, 0]), points[:, 1]])


def _themed(colour: Colour | None) -> list[str] | None:
    return None if colour is None else [resolved(colour, dark) for dark in (False, True)]


@lru_cache(maxsize=512)
def _style(style: Style) -> dict[str, Any]:
    return vars(style) | {"stroke": _themed(style.stroke), "fill": _themed(style.fill)}


class _Packer:
    """Gathers the arrays while the header is written. Equal arrays and tracks are sent once."""

    def __init__(self, for_file: bool = False) -> None:
        self.for_file = for_file
        self.arrays = bytearray()
        self.tracks: dict[int, Track] = {}
        self.places: dict[bytes, int] = {}
        """Where each array's content begins in `arrays`."""

    def pack(self, content: Mapping[str, Any]) -> bytes:
        written = self._json(content)
        tracks = self._json([vars(track) for track in self.tracks.values()])
        header = f'{{"content":{written},"tracks":{tracks}}}'.encode()
        header += b" " * (-(len(header) + 4) % 8)  # The arrays must begin at a multiple of 8.
        whole = struct.pack("<I", len(header)) + header + self.arrays
        if self.for_file or len(whole) > WORTH_DEFLATING:
            level = 6 if self.for_file else 1  # A file should be small, and a live view quick.
            return b"\1" + zlib.compress(whole, level)
        return b"\0" + whole

    def _json(self, value: Any) -> str:
        return json.dumps(value, default=self._plain, separators=(",", ":"))

    def _plain(self, value: Any) -> Any:
        match value:
            case np.ndarray():
                return self._array(value)
            case np.generic():
                return value.item()
            case Style():
                return _style(value)
            case Track():
                self.tracks[id(value)] = value
                return {"shared": list(self.tracks).index(id(value))}
            case Mark():
                return {name: field for name, field in vars(value).items() if field is not None}
            case Words():
                return _words(value)
            case Listing() | Chips() | Values() | Value():
                return {"kind": type(value).__name__.lower()} | vars(value)
        raise TypeError(f"A scene cannot hold a {type(value).__name__}.")

    def _array(self, values: Array) -> dict[str, Any]:
        kind = _type_of(values)
        content = values.astype(f"<{kind}").tobytes()
        facts: dict[str, Any] = {"array": kind, "count": values.size}
        if self.for_file and values.dtype.kind == "f" and values.size > WORTH_PLANES:
            # Neighbouring numbers share their leading bytes, which deflate well side by side.
            is_points = values.shape[1:] == (2,)
            facts["planes"] = np.dtype(kind).itemsize * (2 if is_points else 1)
            content = np.frombuffer(content, np.uint8).reshape(-1, facts["planes"]).T.tobytes()
        if content not in self.places:
            self.places[content] = len(self.arrays)
            self.arrays += content + bytes(-len(content) % 8)
        return facts | {"at": self.places[content]}


def _words(words: Words) -> dict[str, Any]:
    """A field that is one text is sent as a Series that starts at step 0."""
    fields = {}
    for name, field in words.fields.items():
        fields[name] = Series(np.zeros(1, dtype=int), [field]) if isinstance(field, str) else field
    return {"kind": "words", "template": words.template, "fields": fields}


def _type_of(values: Array) -> str:
    """NumPy's code for the type in which an array is sent."""
    if values.dtype.kind in "iub":
        return "i4"
    return "f4" if _fits_single(values) else "f8"


def _fits_single(values: Array) -> bool:
    """Whether these are many points, which single precision moves by far less than a pixel."""
    if values.size <= EXACT or values.shape[1:] != (2,):
        return values.dtype == np.float32
    low, high = np.fmin.reduce(values), np.fmax.reduce(values)
    largest = np.maximum(-low, high)
    is_spread_out = largest < 100 * (high - low)
    is_in_range = largest < 1e30
    return bool((is_spread_out & is_in_range).all())
