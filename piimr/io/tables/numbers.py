"""Numbers as people type them: decimal commas, thousands marks, currency signs, degrees."""

import contextlib
import math
import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError

ANGLES = ("lat", "lon")
NO_VALUE = {"", "-", "—", "na", "n/a", "nan", "null", "none", "#n/a"}
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")
"""Such as 1,234: a thousand and more, or little more than one."""
_SHAPES = {
    mark: re.compile(
        rf"[+-]?(?:(?:\d+|[1-9]\d{{0,2}}(?:{group}\d{{2,3}})*{group}\d{{3}})(?:{point}\d*)?|{point}\d+)"
        r"(?:[eE][+-]?\d+)?"
    )
    for mark, point, group in ((".", r"\.", ","), (",", ",", r"\."))
}
"""A number with each decimal mark, where the other mark may group the thousands."""
_PLAIN = re.compile(r"[+-]?\d*[.,]?\d+")
_SCIENTIFIC = re.compile(r"[+-]?\d+[.,]?\d*[eE][+-]?\d+")
_CURRENCY = r"(?:(?:US|R)?\$|[€£¥₹元]|USD|EUR|GBP|CHF|CNY|RMB)"
_DRESSING = re.compile(
    rf"^'|^{_CURRENCY}\s*|(?<=^-){_CURRENCY}\s*|\s*{_CURRENCY}$|(?<=\d)[ '’](?=\d{{3}}(?!\d))"
)
"""What people put around a number: an apostrophe, a currency, spaces between the thousands."""
_DEGREES = re.compile(
    r"""([NSEW]?)\s*([+-]?)(\d+(?:[.,]\d+)?)\s*[°o]?\s*
    (?:(?<=[°o\s])(\d+(?:[.,]\d+)?)\s*(?:['′’]|\b(?=.*[NSEW]))\s*
    (?:(\d+(?:[.,]\d+)?)\s*(?:"|''|′′|”|(?=[NSEW]))\s*)?)?([NSEW]?)""",
    re.VERBOSE,
)
"""An angle: a letter, a sign, degrees, minutes, seconds and a letter. It needs only the degrees."""
_PAIR = re.compile(
    r"\s*[;/|]\s*|\s*,\s+|(?<![NSEW°'′,;\s])\s+(?![NSEW°\s])|(?<=\d[NS])\s+|(?<=[°\"\s][NS])\s+"
)
"""What stands between two coordinates in one cell."""


def is_blank(cell: Any) -> bool:
    """Whether a cell is empty, or says that it has no value."""
    return isinstance(cell, str) and cell.strip().casefold() in NO_VALUE


def bare(cell: Any) -> Any:
    """The cell without currency signs, spaces between thousands or typographic variants."""
    if not isinstance(cell, str) or _PLAIN.fullmatch(cell):
        return cell
    text = unicodedata.normalize("NFKC", cell).replace("\u200b", "").strip()
    text = text.replace("−", "-").replace("–", "-")
    text = re.sub(r'^="(.*)"$', r"\1", text)  # Excel's way to keep a number as it was typed.
    text = _DRESSING.sub("", text)
    text = re.sub(r"(?<=\d)[.,]-$", "", text)  # As in 150,-.
    text = re.sub(r"^(.*\d)-$", r"-\1", text)  # A minus sign at the end.
    return re.sub(r"^\((.*)\)$", r"-\1", text)  # Accountants' minus sign.


def bare_column(cells: list[Any]) -> list[Any]:
    """`bare` for each cell; a column of nothing but digits and marks needs no change."""
    if re.fullmatch(r"(?:[-+]?[0-9.,]*\n)*+", _joined(cells, "\n") + "\n"):
        return cells
    return [bare(cell) for cell in cells]


def _joined(cells: Sequence[Any], separator: str = "") -> str:
    try:
        return separator.join(cells)
    except TypeError:  # Some are floats.
        return separator.join(map(str, cells))


def _only_digits(cells: Sequence[Any], marks: str) -> bool:
    return re.fullmatch(f"[-+0-9{marks}]*", _joined(cells)) is not None


@lru_cache(maxsize=4096)
def is_number(cell: Any) -> bool:
    """Whether a cell is a number or an angle, with either decimal mark."""
    text = bare(cell)
    if not isinstance(text, str):
        return True
    is_a_code = re.fullmatch(r"[NSEW]\d+", text)  # W1 is far more often a name than an angle.
    return not is_a_code and any(shape.fullmatch(text) for shape in (*_SHAPES.values(), _DEGREES))


def marks_shown(cells: Sequence[Any], angle: bool) -> dict[str, int]:
    """The decimal marks that these bare cells prove, each with the first position that does."""
    shown: dict[str, int] = {}
    text = _joined(cells)
    kinds = {mark for mark in _SHAPES if mark in text}
    if not kinds:
        return shown
    for position, cell in enumerate(cells):
        if isinstance(cell, str) and not cell.isdigit():
            for mark in _marks_proved_by(cell, angle):
                shown.setdefault(mark, position)
        if shown and len(kinds) == 1:  # Any cell that disagrees will fail to parse.
            break
    return shown


def _marks_proved_by(cell: str, angle: bool) -> list[str]:
    signs = [sign for sign in cell if sign in _SHAPES]
    if len(signs) == 1:
        is_proof = _SHAPES[signs[0]].fullmatch(cell) and (angle or not is_either(cell))
        return signs if is_proof else []
    # With two signs, as in 1,234.5 or 1.234.567, only one decimal mark can fit.
    return [mark for mark, shape in _SHAPES.items() if signs and shape.fullmatch(cell)]


def is_either(cell: Any) -> bool:
    """Whether a cell could hold either decimal mark, as 1,234 could."""
    return isinstance(cell, str) and _EITHER.fullmatch(cell) is not None


def first_either(cells: Sequence[Any]) -> int | None:
    """The position of the first cell that could hold either mark."""
    if _only_digits(cells, ""):
        return None
    return next((i for i, cell in enumerate(cells) if is_either(cell)), None)


def parse(cells: Sequence[Any], mark: str, field: str) -> Array:
    """The bare cells as floats, with NaN for each that is blank or no number."""
    if _only_digits(cells, mark):
        with contextlib.suppress(ValueError):  # A blank or faulty cell takes the slow way.
            return np.fromiter(map(float, _joined(cells, " ").replace(",", ".").split(" ")), float)
    if field in ANGLES:
        values = [_degrees(cell, field) if isinstance(cell, str) else cell for cell in cells]
    else:
        values = [_amount(cell, mark) if isinstance(cell, str) else cell for cell in cells]
    return np.array(values, dtype=float)


def numbers_of(cells: list[Any]) -> Array:
    """Cells as floats, with NaN for each that is blank or no number.

    Pass all the numbers of a table at once, since together they settle the decimal mark.

    >>> numbers_of(["1,5", "2.000,25", ""]).tolist()
    [1.5, 2000.25, nan]
    """
    if str not in map(type, cells):  # As from a DataFrame.
        return np.array(cells, dtype=float)
    cells = bare_column(cells)
    shown = marks_shown(cells, angle=False)
    if len(shown) > 1:
        first, second = (cells[position] for position in shown.values())
        problem = f"{first[:20]} and {second[:20]} have different decimal marks"
        raise InputError(problem, "use one throughout")
    doubtful = [] if shown else [cell for cell in cells if is_either(cell) and "," in cell]
    if doubtful:
        problem = f"{doubtful[0]} is ambiguous, since its comma may mark thousands or decimals"
        raise InputError(problem, "write the numbers with a decimal point and no thousands mark")
    return parse(cells, next(iter(shown), "."), "any")


def _amount(text: str, mark: str) -> float:
    if not _SHAPES[mark].fullmatch(text):
        return math.nan
    thousands_mark = "," if mark == "." else "."
    return float(text.replace(thousands_mark, "").replace(",", "."))


def _degrees(text: str, field: str) -> float:
    """An angle such as 40.7 or 40°42'46"N."""
    if _PLAIN.fullmatch(text) or _SCIENTIFIC.fullmatch(text):
        return float(text.replace(",", "."))
    match = _DEGREES.fullmatch(text)
    if not match:
        return math.nan
    before, sign, *parts, after = match.groups()
    degrees, minutes, seconds = (float((part or "0").replace(",", ".")) for part in parts)
    letter = before + after
    positive, negative = "NS" if field == "lat" else "EW"
    has_two_signs = bool(letter and sign)
    if letter not in ("", positive, negative) or has_two_signs or max(minutes, seconds) >= 60:
        return math.nan
    size = degrees + minutes / 60 + seconds / 3600
    return -size if sign == "-" or letter == negative else size


@lru_cache(maxsize=4096)
def split_pair(cell: Any) -> tuple[str, str] | None:
    """The two coordinates in a cell such as "40.7, -74.0"."""
    text = re.sub(r"(?i)^point", "", str(cell).strip()).strip("()[] ")
    parts = _PAIR.split(text)
    if len(parts) != 2 and text.count(",") in (1, 3):  # As in 40.7,-74.0 or 40,7,-74,0.
        pieces = text.split(",")
        middle = len(pieces) // 2
        parts = [",".join(pieces[:middle]), ",".join(pieces[middle:])]
    return (parts[0], parts[1]) if len(parts) == 2 and all(map(is_number, parts)) else None
