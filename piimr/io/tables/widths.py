"""Rows of text whose cells do not line up with the header, and so must not be read."""

import re
from collections import Counter

from ...core.errors import InputError
from ...core.text import plural
from . import headers
from .numbers import is_number
from .sheets import SPACES, Row
from .table import Table

THOUSANDS = re.compile(r"\d{1,3},\d{3}(\.\d+)?")


def check_widths(table: Table, lengths: list[int]) -> None:
    """The rows are padded to the header's length, and `lengths` are theirs before that."""
    used = table.columns.values()
    width = max(index + 1 for index, text in enumerate(table.header) if text or index in used)
    if table.separator in SPACES:
        _check_aligned_rows(table, width)
    else:
        _check_header_width(table, lengths, width)
    _check_open_quotes(table)
    _check_long_rows(table, width, min(lengths, default=0))


def _count_numbers(cells: Row) -> int:
    return sum(map(is_number, cells))


def _mismatch(header: list[str], number: int, count: int, remedy: str) -> InputError:
    problem = (
        f"The header has {plural(len(header), 'cell')} ({headers.shown(header)}), but row "
        f"{number} has {count}"
    )
    return InputError(problem, remedy, row=number)


def _check_aligned_rows(table: Table, width: int) -> None:
    """Between spaces, a blank cell or a space in a cell shifts all the cells that follow."""
    for number, row in zip(table.rows, table.whole_rows, strict=True):
        cells = [cell for cell in row if cell]
        if len(cells) != width and _count_numbers(cells) > 1:
            remedy = "put commas between the cells"
            raise _mismatch(table.header[:width], number, len(cells), remedy)


def _check_header_width(table: Table, lengths: list[int], width: int) -> None:
    """If every row is shorter than the header, an unknown header may be half of another."""
    used = set(table.columns.values())
    has_unknown_header = bool(set(range(max(used))) - used)
    if 0 < max(lengths, default=0) < width and has_unknown_header:
        remedy = (
            f"put quotes around any header that holds {table.separator!r}, or end each row with "
            "its blank cells"
        )
        raise _mismatch(table.header[:width], table.rows[0], lengths[0], remedy)


def _check_open_quotes(table: Table) -> None:
    """A quote that is not closed makes one cell of the rows below it."""
    for number, row in zip(table.rows, table.whole_rows, strict=True):
        text = "".join(row)
        if "\n" not in text and "\r" not in text:
            continue
        later_lines = (line for cell in row for line in cell.splitlines()[1:])
        if any(_count_numbers(line.split(table.separator)) > 1 for line in later_lines):
            problem = f"Row {number} opens a quote that runs over later rows"
            raise InputError(problem, "close it", row=number)


def _check_long_rows(table: Table, width: int, shortest: int) -> None:
    """A separator in a name or a number, with no quotes around it, shifts the cells after it."""
    header = table.header
    used = list(table.columns.values())
    lengths = Counter(map(len, table.whole_rows))
    usual = min(lengths, key=lambda length: (-lengths[length], length), default=0)
    # An unquoted 1,200 can spill into a column with no header, or into an unused one that the
    # shortest row leaves off.
    spare = {index for index, text in enumerate(header) if not text or index == shortest}
    before_spare = [index for index in used if index + 1 in spare and index + 1 not in used]
    for number, row in zip(table.rows, table.whole_rows, strict=True):
        spills = len(row) > len(header) and row[width].strip() and _count_numbers(row) > 1
        suspects = used if len(row) > usual else before_spare
        if spills or (suspects and table.separator == "," and _splits_a_number(row, suspects)):
            raise InputError(
                f"Row {number} has more cells than the header, or than other rows",
                f"put quotes around any name or number that holds {table.separator!r}, or give "
                "each column a header and each row all its cells",
                row=number,
            )


def _splits_a_number(row: Row, columns: list[int]) -> bool:
    return any(THOUSANDS.fullmatch(",".join(row[index : index + 2])) for index in columns)
