"""Reading a heuristic's own numbers and points while it runs."""

from collections import deque
from collections.abc import Iterable, Mapping
from numbers import Real
from types import CodeType, FrameType
from typing import Any

import numpy as np

from ..arrays import Array
from .sources import Listing

MOST_POINTS = 2_000
MOST_LISTED = 128
"""A longer list is taken for a history, and left out: copying it at each step would be slow."""
BORROWED = {"_minimize_neldermead": {"sim": "simplex"}}
"""The locals of library functions that are worth seeing, and what to call them."""
_NUMBERS = frozenset({float, int, bool, np.float64, np.float32, np.int64, np.int32, np.bool_})
_LISTS = (list, tuple, deque)


class Watcher:
    """Takes snapshots of locals. Points that have not changed share the last snapshot's array."""

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        self.size = 0
        """Bytes of arrays that the latest snapshot added."""
        self._owns: dict[str, bool] = {}
        self._owners: dict[str, str] = {}
        self._points: dict[str, tuple[bytes, Array]] = {}

    def look(self, frames: Iterable[FrameType]) -> tuple[int | None, dict[str, Any]]:
        """The current line and the locals, from frames that go from the outermost inwards."""
        found: dict[str, Any] = {}
        innermost, self.size = None, 0
        for frame in frames:
            code = frame.f_code
            if (own := self._owns.get(code.co_filename)) is None:
                own = self._owns[code.co_filename] = self.listing.owns(code)
            if own:
                innermost, values = frame, frame.f_locals
                self._read(code, values.items(), found)
                if attributes := getattr(values.get("self"), "__dict__", None):
                    self._read(None, [(f"self.{k}", v) for k, v in attributes.items()], found)
            elif code.co_name in BORROWED:
                wanted, values = BORROWED[code.co_name], frame.f_locals
                self._read(code, [(wanted[k], values.get(k)) for k in wanted], found)
        return innermost and self.listing.line(innermost.f_code, innermost.f_lineno), found

    def named(self, watch: Mapping[str, Any]) -> dict[str, Any]:
        """A copy of a step's `watch`. What is neither a number nor points is kept as text."""
        found: dict[str, Any] = {}
        for name, value in watch.items():
            value = value.item() if isinstance(value, np.ndarray) and not value.ndim else value
            kept = value if isinstance(value, Real | np.bool_) else self._as_points(name, value)
            found[str(name)] = _brief(value) if kept is None else kept
        return found

    def _read(self, code: CodeType | None, items: Iterable[Any], found: dict[str, Any]) -> None:
        for name, value in items:
            kind = type(value)
            if kind not in _NUMBERS:
                if kind is not np.ndarray and (kind not in _LISTS or len(value) > MOST_LISTED):
                    continue
                if (value := self._as_points(name, value)) is None:
                    continue
            # The first function to use a name keeps it. Another's is `helper.name`.
            if code and self._owners.setdefault(name, code.co_name) != code.co_name:
                if found.get(name) is value:
                    continue
                name = f"{code.co_name}.{name}"
            found[name] = value

    def _as_points(self, name: str, value: Any) -> Array | None:
        """A read-only copy of one point, of shape (2,), or of several, of shape (k, 2)."""
        if type(value) is not np.ndarray:
            try:
                if isinstance(value, _LISTS) and len(value) != 2 and len(value[0]) != 2:
                    return None
                value = np.asarray(value)
            except (TypeError, ValueError, LookupError):
                return None
        shape = value.shape
        if shape[-1:] != (2,) or len(shape) > 2 or not 0 < shape[0] <= MOST_POINTS:
            return None
        if value.dtype.kind not in "fiu":
            return None
        content = value.astype(float, copy=False).tobytes()
        before = self._points.get(name)
        if before is None or before[0] != content or before[1].ndim != len(shape):
            before = self._points[name] = content, np.ndarray(shape, float, content)
            self.size += len(content) + 150
        return before[1]


def _brief(value: Any, most: int = 80) -> str:
    text = " ".join(str(value).split())
    return text if len(text) <= most else text[: most - 1] + "…"


def kind_of(value: Any) -> str:
    """What a watched value is: "number", "point", "points" or "text"."""
    if isinstance(value, np.ndarray):
        return "point" if value.ndim == 1 else "points"
    return "text" if isinstance(value, str) else "number"
