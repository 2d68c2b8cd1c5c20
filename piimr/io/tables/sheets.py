"""Rows of cells, which every format is brought to; here from text and from a DataFrame."""

import csv
import io
import itertools
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import numpy as np

from ...core.errors import InputError

MAX_ROWS = 1_000_000
MAX_BYTES = 200_000_000
HEAD = 100
"""How many rows may stand above the header."""

Row = list[Any]
"""Cells are text, or floats where the source stores a number. An empty cell is ""."""
Cell = tuple[int, int]
"""A row and a column, counted from 0."""
SPACES = (" ", "  ")
"""The separators of aligned text: any run of spaces, or a run of two or more."""


@dataclass
class Sheet:
    """A grid of cells, and what its file says about them besides."""

    rows: Callable[[], Iterator[Row]]
    name: str = ""
    separator: str = ""
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    merged: Sequence[tuple[Cell, Cell]] = ()
    """The first and last cell of each merged range."""
    unsaved: frozenset[Cell] = frozenset()
    """The formulas that have no saved value. They are blank in `rows`."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """Arguments of `read` that the format implies, unless the user gives others."""
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()

    def head(self) -> list[Row]:
        """The first rows, among which the header must be."""
        return list(itertools.islice(self.rows(), HEAD + 1))


def check_size(size: int, what: str = "The file") -> None:
    """Refuse more bytes than the reader allows."""
    if size > MAX_BYTES:
        raise InputError(
            f"{what} is over the limit of {MAX_BYTES / 1e6:g} MB",
            "remove unused columns and sheets, or merge nearby sites",
        )


def check_rows(count: int) -> None:
    """Refuse more rows than the reader allows."""
    if count > MAX_ROWS:
        raise InputError(f"The table is over the limit of {MAX_ROWS:,} rows", "merge nearby sites")


def text_sheets(text: str) -> list[Sheet]:
    """The text split at each separator that it may use. The one that yields a header wins."""
    # Excel lets a first line such as sep=; name the separator.
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text, re.IGNORECASE)

    def split(separator: str) -> Sheet:
        def rows() -> Iterator[Row]:
            source = io.TextIOWrapper(io.BytesIO(encoded), "utf-8", newline="")
            reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
            try:
                yield from reader
            except csv.Error as error:
                problem = f"Line {reader.line_num} cannot be read ({error})"
                remedy = "look above it for an unclosed quote"
                raise InputError(problem, remedy, row=reader.line_num) from None

        return Sheet(rows, separator=separator)

    def aligned() -> Iterator[Row]:
        return (re.split(r"\s{2,}", line.strip()) for line in io.StringIO(text, newline=None))

    encoded = text.encode("utf-8", "replace")
    if declared and declared[1] not in '"\r\n':
        return [split(declared[1])]
    return [*map(split, ",;\t| "), Sheet(aligned, separator="  ")]


def cell_of(value: Any) -> Any:
    """Any Python value as a cell."""
    if type(value) in (str, float):
        return value
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, tuple | list | np.ndarray):
        return ", ".join(text_of(cell_of(part)) for part in value)
    if type(value) is int and abs(value) >= 2**53:  # Perhaps a code, whose every digit counts.
        return str(Decimal(value))
    if type(value) in (float, Decimal, int):
        return float(value)
    return "" if value is None else str(value)


def frame_sheet(frame: Any) -> Sheet:
    """A DataFrame's rows, counted as in a file: the header is row 1."""
    check_rows(len(frame))
    index_is_named = any(name is not None for name in frame.index.names)
    if index_is_named or frame.index.inferred_type == "string":  # Then it is a column too.
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None)

    def rows() -> Iterator[Row]:
        for level in range(frame.columns.nlevels):
            names = frame.columns.get_level_values(level)
            yield [re.sub(r"^Unnamed: \d+.*", "", str(name)) for name in names]
        for row in cells.itertuples(index=False):
            yield list(map(cell_of, row))

    return Sheet(rows)


def text_of(cell: Any) -> str:
    """A cell as it was typed."""
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"


def quoted(cell: Any, most: int = 60) -> str:
    """A cell in quotes for a message, cut short if it is long."""
    text = cell if isinstance(cell, str) else text_of(cell)
    return repr(text if len(text) <= most else text[:most] + "…")
