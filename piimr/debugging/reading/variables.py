"""Reading a heuristic's own numbers and points while it runs."""

import functools
from collections import deque
from collections.abc import Iterable, Mapping
from numbers import Real
from types import CodeType, FrameType
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.text import clipped
from .comprehensions import keep_hidden, unhidden
from .sources import Listing, entry, names_in

MAX_POINTS = 2_000
MAX_LISTED = 128
"""A longer list is taken for a history, and left out: copying it at each step would be slow."""
MAX_NUMBERS = 64
"""In a row of numbers, such as a chromosome."""
BORROWED = {"_minimize_neldermead": {"sim": "simplex"}}
"""The locals of library functions that are worth seeing, and what to call them."""
_NUMBERS = frozenset({float, int, bool, np.float64, np.float32, np.int64, np.int32, np.bool_})
_LISTS = frozenset({list, tuple, deque})
_WATCHED = _NUMBERS | _LISTS | {np.ndarray}
_POINTS = (np.ndarray, list, tuple)
ARRAY_BYTES = 150
"""What an array takes besides its numbers."""

Context = tuple[int | None, dict[str, Any]]
"""The current line of source, and the locals."""


class _Code(NamedTuple):
    """What is known of a function: whose it is, and its locals' other names."""

    code: CodeType
    is_own: bool
    hides_locals: bool
    renamed: dict[str, str]


class Watcher:
    """Takes snapshots of locals. Arrays that have not changed share the last snapshot's copy.

    This runs at every step, so it is written for speed.
    """

    def __init__(self, listing: Listing) -> None:
        self.listing = listing
        if listing.main:
            keep_hidden(listing.main)
        self.size = 0
        """Bytes of arrays that the latest snapshot added."""
        self.given_names: dict[str, None] = {}
        """The names that steps have given in `watch`, in order."""
        self._codes: dict[int, _Code] = {}
        self._owners: dict[str, str] = {}
        self._attributes: dict[type, dict[str, str]] = {}
        self._arrays: dict[str, tuple[Any, Array | None]] = {}
        """For each name, what it held at the last look, and the copy that was made of that."""

    def look(self, frames: Iterable[FrameType]) -> Context:
        """The current line and the locals, from frames that go from the outermost inwards."""
        found: dict[str, Any] = {}
        line = None
        owner = None
        self.size = 0
        for frame in frames:
            known = self._codes.get(id(frame.f_code)) or self._meet(frame)
            code, is_own, hides_locals, renamed = known
            if is_own:
                values = unhidden(frame) if hides_locals else frame.f_locals
                self._read(values, renamed, found)
                if "self" in values and values["self"] is not owner:
                    owner = values["self"]
                    attributes = getattr(owner, "__dict__", {})
                    self._read_only(attributes, self._named_by(type(owner)), found)
                line = self.listing.line(code, frame.f_lineno)
            elif renamed:
                self._read_only(frame.f_locals, renamed, found)
        found.pop("_", None)  # By custom, a value of no interest.
        return line, found

    def named(self, watch: Mapping[str, Any]) -> dict[str, Any]:
        """A copy of a step's `watch`. What is no number or short array is kept as text."""
        found: dict[str, Any] = {}
        for name, value in watch.items():
            self.given_names[name] = None
            if isinstance(value, Real | np.bool_ | np.ndarray) and not getattr(value, "ndim", 0):
                found[name] = value.item() if isinstance(value, np.ndarray) else value
            else:
                self._read({name: _as_array(value)}, {}, found)
                if name not in found:
                    found[name] = clipped(" ".join(str(value).split()), 80)
        return found

    def _named_by(self, kind: type) -> dict[str, str]:
        """The attributes that the user's methods name. Others belong to a library's base class."""
        if kind not in self._attributes:
            members = (each for base in kind.__mro__ for each in vars(base).values())
            codes = (each.__code__ for each in map(entry, members) if each)
            names = (name for code in filter(self.listing.owns, codes) for name in names_in(code))
            self._attributes[kind] = {name: f"self.{name}" for name in names}
        return self._attributes[kind]

    def _meet(self, frame: FrameType) -> _Code:
        """The first function to have a name keeps it. Another's is called `helper.name`."""
        code = frame.f_code
        function = code.co_name
        renamed = BORROWED.get(function, {})
        is_own = self.listing.owns(code)
        if is_own:
            names = code.co_varnames + code.co_cellvars
            taken = (name for name in names if self._owners.setdefault(name, function) != function)
            renamed = {name: f"{function}.{name}" for name in taken}
        known = _Code(code, is_own, is_own and keep_hidden(code), renamed)
        return self._codes.setdefault(id(code), known)

    def _read_only(self, values: Any, renamed: dict[str, str], found: dict[str, Any]) -> None:
        """Add those of the values that are in `renamed`."""
        self._read({name: values[name] for name in values if name in renamed}, renamed, found)

    def _read(self, values: Any, renamed: dict[str, str], found: dict[str, Any]) -> None:
        """Add the numbers, and copies of the short arrays and lists."""
        arrays = self._arrays
        for name, value in values.items():
            kind = type(value)
            if kind not in _WATCHED:
                continue
            name = renamed.get(name, name)
            if kind in _NUMBERS:
                found[name] = value
                continue
            if kind is not np.ndarray:
                content = _content_of_list(value)
                if content is None:
                    continue
            elif value.size <= 2 * MAX_POINTS:
                content = value.tobytes(), value.shape
            else:
                continue
            before = arrays.get(name)
            if before is None or before[0] != content:
                before = arrays[name] = content, self._copy(value)
            if before[1] is not None:
                found[name] = before[1]

    def _copy(self, value: Any) -> Array | None:
        """A read-only copy in floats; or None if it is no row of numbers, point or points."""
        array = np.asarray(value)
        if array.dtype.kind not in "fiub" or not _is_short(array.shape):
            return None
        self.size += 8 * array.size + ARRAY_BYTES
        return np.ndarray(array.shape, float, array.astype(float).tobytes())


@functools.lru_cache
def _is_short(shape: tuple[int, ...]) -> bool:
    """Whether an array of this shape is a row of numbers, a point or some points."""
    if len(shape) == 1:
        return 0 < shape[0] <= MAX_NUMBERS
    return len(shape) == 2 and shape[1] == 2 and 0 < shape[0] <= MAX_POINTS


def _content_of_list(values: Any) -> Any:
    """What tells whether a list of numbers or of points has changed; None for any other list."""
    if not 0 < len(values) <= MAX_LISTED:
        return None
    first = values[0]
    if type(first) in _NUMBERS:
        return list(values) if _NUMBERS.issuperset(map(type, values)) else None
    is_a_point = isinstance(first, _POINTS) and getattr(first, "ndim", 1) == 1 and len(first) == 2
    array = _as_array(values) if is_a_point else None
    return None if array is None else array.tobytes()


def _as_array(value: Any) -> Array | None:
    """An array of the value, if one can be made."""
    try:
        return np.asarray(value)
    except (TypeError, ValueError):
        return None


def kind_of(value: Any) -> str:
    """What a watched value is: "number", "point", "points", "numbers" or "text"."""
    if not isinstance(value, np.ndarray):
        return "text" if isinstance(value, str) else "number"
    if value.ndim == 2:
        return "points"
    return "point" if len(value) == 2 else "numbers"
