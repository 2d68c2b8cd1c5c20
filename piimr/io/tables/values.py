"""A table's numeric columns as floats, with each decimal mark settled by evidence."""

from typing import Any

import numpy as np

from ...core.geometry.metrics import LARGEST
from ...core.model.validation import COSTS
from ..remedies import give
from .headers import LIMITS
from .numbers import ANGLES, bare_column, first_either, is_blank, is_either, marks_shown, parse
from .sheets import quoted
from .table import Table

NUMERIC = ("x", "y", "lat", "lon", "demand", *COSTS, *LIMITS)
OTHER_MARK = {".": ",", ",": "."}


def parse_numbers(table: Table, decimal: str | None) -> None:
    """Fill in `table.values`."""
    fields = [field for field in (*NUMERIC, *table.summed) if field in table.cells]
    cells = {field: bare_column(table.cells[field]) for field in fields}
    shown = {field: marks_shown(cells[field], field in ANGLES) for field in fields}
    in_file = {mark for marks in shown.values() for mark in marks}
    for field in fields:
        if field in ANGLES:  # An angle has no thousands, so either mark is a decimal mark.
            mark = "."
        else:
            mark = decimal or _mark(table, field, cells[field], shown[field], in_file)
        table.values[field] = parse(cells[field], mark, field)
        _refuse_other_text(table, field, cells[field], mark)
    if table.summed:
        parts = np.array([table.values.pop(field) for field in ("demand", *table.summed)])
        table.values["demand"] = np.where(np.isnan(parts).all(0), np.nan, np.nansum(parts, 0))


def _refuse_other_text(table: Table, field: str, cells: list[Any], mark: str) -> None:
    for position in np.flatnonzero(~(abs(table.values[field]) <= LARGEST)).tolist():
        if not is_blank(cells[position]):
            example = "40.7" if field in ANGLES else f"1234{mark}5"
            problem = f"{quoted(table.cells[field][position])} is not a number such as {example}"
            raise table.error(position, field, problem, "correct it")


def _mark(
    table: Table, field: str, cells: list[Any], shown: dict[str, int], in_file: set[str]
) -> str:
    """The column's own evidence comes first, then the other columns', then the separator's."""
    if len(shown) == 2:
        first, second = sorted(shown.values())
        problem = (
            f"{quoted(cells[second])} has another decimal mark than {quoted(cells[first])} in row "
            f"{table.rows[first]}"
        )
        raise table.error(second, field, problem, "use one throughout")
    if shown:
        return next(iter(shown))
    position = first_either(cells)
    if position is None:
        return "."
    cell = str(cells[position])
    likely = _likely_marks(cells, cell, in_file, table.separator)
    if len(likely) != 1:
        raise table.error(position, field, *_ambiguity(cell))
    mark = likely.pop()
    table.remarks.notes.append(
        f"Took {mark!r} for the decimal mark of {cell} in column {table.headers[field]!r}; if it "
        f"is not, {give(decimal=OTHER_MARK[mark])}."
    )
    return mark


def _likely_marks(cells: list[Any], cell: str, in_file: set[str], separator: str) -> set[str]:
    """The decimal marks that there is some evidence for, in a column with a cell such as 1,234."""
    likely = set(in_file)
    thousands = _thousands_mark(cells)
    if thousands == "," or (thousands == "." and separator == ";"):
        likely.add(OTHER_MARK[thousands])
    if not likely and "." in cell and separator != ";":
        likely.add(".")
    return likely


def _ambiguity(cell: str) -> tuple[str, str]:
    """The problem with a number such as 1,234, and its remedy."""
    mark = cell[-4]
    large = cell.replace(mark, "")
    small = cell.replace(mark, ".")
    problem = f"{cell} is ambiguous, since it could be {large} or the decimal {small}"
    remedy = f"for {large}, {give(decimal=OTHER_MARK[mark])}; for {small}, {give(decimal=mark)}"
    return problem, remedy


def _thousands_mark(cells: list[Any]) -> str | None:
    """In "12,500", "950" the comma marks thousands: a decimal would read 12,5, or else 950,000."""
    either = [cell for cell in cells if is_either(cell)]
    marks = {cell[-4] for cell in either}
    if len(marks) != 1 or not any(cell.endswith("0") for cell in either):
        return None
    plain = [float(cell) for cell in cells if isinstance(cell, float) or cell.isdecimal()]
    are_small = any(plain) and all(value < 1000 and value.is_integer() for value in plain)
    return marks.pop() if are_small else None
