"""From a CSV, TSV or XLSX file, or a DataFrame, to rows of cells."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import Any, NamedTuple

import numpy as np

from ...errors import InputError

MOST_ROWS = 1_000_000
MOST_BYTES = 200_000_000
HEAD = 100
"""How many rows may stand above the header."""

Row = list[Any]
"""Cells are text, or floats where the source stores a number. An empty cell is ""."""


class Sheet(NamedTuple):
    rows: Callable[[], Iterator[Row]]
    name: str = ""
    separator: str = ""
    hidden: bool = False

    def head(self) -> list[Row]:
        return list(itertools.islice(self.rows(), HEAD + 1))


def check_size(size: int, what: str = "The file") -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{what} is over the limit of {MOST_BYTES / 1e6:g} MB: remove unused columns and "
            "sheets, or merge nearby sites."
        )


def check_rows(count: int) -> None:
    if count > MOST_ROWS:
        raise InputError(f"The table is over the limit of {MOST_ROWS:,} rows: merge nearby sites.")


def text_sheets(text: str) -> list[Sheet]:
    """The text split at each separator that it may use. The one that yields a header wins."""
    lines = max(text.count("\n"), text.count("\r"))
    if lines > MOST_ROWS + HEAD:  # Empty rows do not count.
        filled = re.finditer(r'[^\s,;|"][^\r\n]*', text)
        check_rows(sum(1 for _ in itertools.islice(filled, MOST_ROWS + HEAD + 1)) - HEAD)
    declared = re.match(r'"?sep=(.)"?\s*?[\r\n]', text, re.IGNORECASE)

    def split(separator: str) -> Sheet:
        def rows() -> Iterator[Row]:
            source = io.TextIOWrapper(io.BytesIO(encoded), "utf-8", newline="")
            reader = csv.reader(source, delimiter=separator, skipinitialspace=True)
            try:
                yield from reader
            except csv.Error as error:
                where = f"Line {reader.line_num} cannot be read ({error})"
                raise InputError(f"{where}: look above it for an unclosed quote.") from None

        return Sheet(rows, separator=separator)

    encoded = text.encode("utf-8", "replace")
    usable = declared and declared[1] not in '"\r\n'
    return [split(s) for s in (declared[1] if declared and usable else ",;\t| ")]


def workbook_sheets(content: bytes) -> list[Sheet]:
    import openpyxl

    damaged = "The file is not a whole XLSX workbook ({}): save it again as XLSX or CSV."
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_size(sum(part.file_size for part in archive.infolist()), "Unzipped, the file")
            for part in archive.infolist():
                if part.file_size > 20 * MOST_ROWS:
                    check_rows(archive.read(part).count(b"</c></row>") - HEAD)
        with warnings.catch_warnings(action="ignore"):  # About styles and other parts we skip.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    except InputError:
        raise
    except Exception as error:  # A damaged zip or XML part can raise nearly anything.
        raise InputError(damaged.format(error)) from error

    def wrap(sheet: Any) -> Sheet:
        def rows() -> Iterator[Row]:
            sheet.reset_dimensions()  # Some programs declare the wrong size.
            try:
                for row in sheet.iter_rows():
                    yield [_cell(cell) for cell in row]
            except Exception as error:
                raise InputError(damaged.format(error)) from error

        return Sheet(rows, sheet.title, hidden=sheet.sheet_state != "visible")

    return [wrap(sheet) for sheet in book.worksheets]


def _cell(cell: Any) -> Any:
    value = cell.value
    if type(value) is int and re.fullmatch("00+", cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))  # A code such as 01, shown by its format.
    if type(value) in (int, float) and "%" in (cell.number_format or ""):
        return f"{100 * value:g}%"
    return _plain(value)


def _plain(value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, tuple | list | np.ndarray):
        return ", ".join(text_of(_plain(part)) for part in value)
    is_number = type(value) in (float, Decimal) or (type(value) is int and abs(value) < 2**53)
    return float(value) if is_number else "" if value is None else str(value)


def frame_sheet(frame: Any) -> Sheet:
    """A DataFrame's rows, counted as in a file: the header is row 1."""
    check_rows(len(frame))
    if any(name is not None for name in frame.index.names) or frame.index.inferred_type == "string":
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), None)

    def rows() -> Iterator[Row]:
        for level in range(frame.columns.nlevels):
            names = frame.columns.get_level_values(level)
            yield [re.sub(r"^Unnamed: \d+.*", "", str(name)) for name in names]
        for row in cells.itertuples(index=False):
            yield [_plain(value) for value in row]

    return Sheet(rows)


def text_of(cell: Any) -> str:
    """A cell as it was typed."""
    return cell.strip() if isinstance(cell, str) else f"{cell:.15g}"
