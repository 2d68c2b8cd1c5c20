"""The names and the numbers in a table of distances: a matrix, or a row for each pair."""

import re
from dataclasses import dataclass
from itertools import takewhile, zip_longest
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.model.instance import Instance
from ..core.text import listed
from ..network.distances import DistanceTable, check_size
from .distance_headers import Unit, is_direction, names_a_distance, unit_of_table, unit_remarks
from .lengths import in_units, length_unit
from .spreadsheet_text import unguarded
from .tables.numbers import is_number, numbers_of
from .tables.sheets import Row, Sheet, quoted, text_of

NO_ROAD = {"", "-", "–", "—", "x", "na", "n/a", "nan", "none", "null", "inf", "infinity", "∞"}
"""What people write for a pair that cannot be used."""
JUDGED_ROWS = 200
"""The first rows, which are enough to tell a column of names from one of numbers."""
MAX_PAIR_COLUMNS = 30
"""A wider table is a matrix."""
SHAPES = (
    "give a matrix with the names of the sites along one edge and those of the retailers along "
    "the other, or the three columns from, to and distance"
)


def distances_in(sheet: Sheet, instance: Instance, name: str) -> DistanceTable:
    """The table of distances on a sheet, in the instance's unit. Every message calls it `name`."""
    try:
        grid = _grid_of(sheet)
        table, unit = _pairs(grid) if _holds_pairs(grid) else _matrix(grid, instance)
    except InputError as error:
        raise error.in_file(name) from None
    wanted = length_unit(instance)
    notes, warnings = unit_remarks(unit, wanted)
    if not table.is_pairs and _is_triangle(table):
        table = table._replace(is_pairs=True)
        notes.append("Half of the matrix is blank, so each distance was taken for both ways.")
    return table._replace(
        values=table.values * in_units(unit.length, wanted or "km"),
        notes=tuple(f"{name}: {note}" for note in notes),
        warnings=tuple(f"{name}: {warning}" for warning in warnings),
        file=name,
    )


def _is_triangle(table: DistanceTable) -> bool:
    """Whether both edges list the same places, and no two of them have a distance both ways."""
    row_of = {name.casefold(): row for row, name in enumerate(table.rows)}
    column_of = {name.casefold(): column for column, name in enumerate(table.columns)}
    shared = [name for name in row_of if name in column_of]
    # With no diagonal, the first place has no row and the last no column, or the reverse.
    if not shared or len(shared) < max(len(row_of), len(column_of)) - 1:
        return False
    square = np.ix_([row_of[name] for name in shared], [column_of[name] for name in shared])
    is_given = ~np.isnan(table.values[square])
    np.fill_diagonal(is_given, False)
    return bool(np.isnan(table.values).any() and not (is_given & is_given.T).any())


# The cells


@dataclass
class _Grid:
    """The header and the cells under it, without empty rows or columns."""

    titles: list[str]
    """The texts above the header, and the name of the sheet."""
    header: list[str]
    columns: list[Row]
    """The cells below each header."""
    numbers: list[int]
    """Where each row stands in the file, counted from 1."""

    def names(self, column: int) -> list[str]:
        return list(map(_name_in, self.columns[column]))

    def holds_text(self, column: int) -> bool:
        """Whether most of a column's cells are names, and not numbers."""
        cells = [cell for cell in self.columns[column][:JUDGED_ROWS] if not _is_no_road(cell)]
        return sum(map(is_number, cells)) < len(cells) / 2

    def text_columns(self) -> list[int]:
        return [column for column in range(len(self.header)) if self.holds_text(column)]

    def has_repeats(self, column: int) -> bool:
        return len(set(self.names(column))) < len(self.numbers)

    def distances(self, columns: list[int]) -> Array:
        """The numbers in these columns, with NaN where a pair cannot be used."""
        cells = [cell for column in columns for cell in self.columns[column]]
        is_filled = np.array([cell != "" for cell in cells])
        values = np.full(len(cells), np.nan)
        # Without the blanks, plain numbers are read many times faster.
        values[is_filled] = numbers_of([cell for cell in cells if cell != ""])
        for position in np.flatnonzero(is_filled & ~(values >= 0)).tolist():
            if not _is_no_road(cells[position]):
                column, row = divmod(position, len(self.numbers))
                raise self.error(
                    row,
                    columns[column],
                    f"{quoted(cells[position])} is not a distance",
                    "write a number of at least 0, or leave it blank if the pair cannot be used",
                )
        return values.reshape(len(columns), -1).T

    def error(self, row: int, column: int, problem: str, remedy: str) -> InputError:
        header = self.header[column]
        where = f"Row {self.numbers[row]}, column {quoted(header) if header else column + 1}"
        return InputError(f"{where}: {problem}", remedy, row=self.numbers[row], column=header)

    def refuse_blank_names(self, column: int) -> None:
        names = self.names(column)
        if "" in names:
            raise self.error(names.index(""), column, "the name is blank", "fill it in")


def _grid_of(sheet: Sheet) -> _Grid:
    rows = {}
    for number, row in enumerate(sheet.rows(), 1):
        if filled := len(row) - row.count(""):
            rows[number] = row
            check_size(len(rows) - 1, filled - 1)
    titles = []
    for number, row in list(rows.items()):
        if not _is_title(row, next(reversed(rows.values()))):
            break
        titles.append("".join(map(text_of, rows.pop(number))))
    if len(rows) < 2:
        raise InputError("The table has no distances under a header", SHAPES)
    columns = [cells for cells in zip_longest(*rows.values(), fillvalue="") if set(cells) != {""}]
    header = [_name_in(cells[0]) for cells in columns]
    body = [list(cells[1:]) for cells in columns]
    return _Grid([*titles, sheet.name], header, body, list(rows)[1:])


def _is_title(row: Row, last_row: Row) -> bool:
    """Whether a row at the top has only one cell, and cannot be the header of a single column."""
    if len(row) - row.count("") > 1:
        return False
    heads_the_only_column = len(row) == len(last_row) == 2 and row[0] == ""
    return not heads_the_only_column


def _name_in(cell: Any) -> str:
    """A cell as a name. The number 7.0 is the name 7."""
    return unguarded(text_of(cell))


def _is_no_road(cell: Any) -> bool:
    return text_of(cell).casefold() in NO_ROAD


# A row for each pair


def _holds_pairs(grid: _Grid) -> bool:
    """Whether the table has a row for each pair. Otherwise it is a matrix."""
    width = len(grid.header)
    if not 3 <= width <= MAX_PAIR_COLUMNS:
        return False
    if any(map(names_a_distance, grid.header[1:])):  # A matrix has a name above each column.
        return True
    # In a matrix, one column has a different name in each row. The names may be numbers.
    if width == 3:
        return grid.holds_text(1) or grid.has_repeats(0)
    texts = grid.text_columns()
    return len(texts) >= 2 and all(map(grid.has_repeats, texts))


def _columns_of_pairs(grid: _Grid) -> tuple[int, int, int]:
    """The two columns of names, and the column of distances."""
    texts = grid.text_columns()
    ends = [column for column, header in enumerate(grid.header) if is_direction(header)]
    if len(ends) != 2:
        ends = texts
    if len(ends) != 2 and len(grid.header) == 3:  # Some names are numbers.
        ends = [0, 1]
    numeric = sorted(set(range(len(grid.header))) - {*texts, *ends})
    measures = [column for column in numeric if names_a_distance(grid.header[column])] or numeric
    if len(ends) != 2 or len(measures) != 1:
        headers = listed([quoted(header, 30) for header in grid.header], 12)
        raise InputError(
            f"It is not clear which of the columns {headers} hold the two names and the distance",
            "keep only those three, or head them from, to and distance",
        )
    return ends[0], ends[1], measures[0]


def _pairs(grid: _Grid) -> tuple[DistanceTable, Unit]:
    start, end, measure = _columns_of_pairs(grid)
    header = grid.header[measure]
    if is_number(header):  # There is no header, so the first row is a pair too.
        for cells, first in zip(grid.columns, grid.header, strict=True):
            cells.insert(0, first)
        grid.numbers.insert(0, grid.numbers[0] - 1)
    grid.refuse_blank_names(start)
    grid.refuse_blank_names(end)
    row_names, rows = _numbered(grid.names(start))
    column_names, columns = _numbered(grid.names(end))
    check_size(len(row_names), len(column_names))

    # A blank cell forbids its pair. A pair with no row may still be listed the other way round.
    lengths = np.nan_to_num(grid.distances([measure]).ravel(), nan=np.inf, posinf=np.inf)
    values = np.full((len(row_names), len(column_names)), np.nan)
    values[rows, columns] = lengths
    conflicts = np.flatnonzero(values[rows, columns] != lengths)
    if len(conflicts):
        problem = "a later row gives this pair another distance"
        raise grid.error(conflicts[0], measure, problem, "keep one of the two rows")
    table = DistanceTable(row_names, column_names, values, is_pairs=True)
    return table, unit_of_table([header, *grid.titles])


def _numbered(names: list[str]) -> tuple[tuple[str, ...], Array]:
    """The different names in the order in which they come, and the position of each among them."""
    positions = {name: position for position, name in enumerate(dict.fromkeys(names))}
    return tuple(positions), np.array([positions[name] for name in names])


# A matrix


def _matrix(grid: _Grid, instance: Instance) -> tuple[DistanceTable, Unit]:
    # Names stand to the left of the numbers. Further right, a column of text is a mistake.
    others = range(1, len(grid.header))
    labels = [0, *takewhile(grid.holds_text, others)]
    columns = [column for column in others if column not in labels]
    if not columns:
        raise InputError("The table has no column of numbers", SHAPES)

    retailers = {instance.name(site).casefold() for site in range(1, instance.n + 1)}

    def fit(column: int) -> tuple[int, int]:
        names = {name.casefold() for name in grid.names(column)}
        return len(names & retailers), len(names)

    names = max(labels, key=fit)
    headers = [grid.header[column] for column in columns]
    # If the corner is a name that belongs to one edge, the other edge is missing.
    edges = {name.casefold() for name in (*grid.names(names), *headers)}
    corner = grid.header[0].casefold()
    if corner in retailers or (corner and edges.isdisjoint(retailers)):
        if not grid.holds_text(names):
            raise InputError("The rows have no names, but begin with a number", SHAPES)
        if all(map(is_number, headers)):
            raise InputError("The columns have no names, but begin with a number", SHAPES)
    grid.refuse_blank_names(names)
    if "" in headers:
        problem = f"Column {columns[headers.index('')] + 1} has numbers but no name above them"
        raise InputError(problem, SHAPES)
    titles = [grid.header[column] for column in labels] + grid.titles
    column_names, unit = _names_and_unit(headers, titles)
    return DistanceTable(tuple(grid.names(names)), column_names, grid.distances(columns)), unit


def _names_and_unit(headers: list[str], titles: list[str]) -> tuple[tuple[str, ...], Unit]:
    """The names of a matrix's columns, and its unit. Headers may be such as "Leeds (miles)"."""
    parts = [re.fullmatch(r"(.+?)\s*[(\[](.+)[)\]]", header) for header in headers]
    units = [unit_of_table([part[2]]) if part else Unit() for part in parts]
    lengths = {unit.length for unit in units}
    if None in lengths:  # The brackets, if there are any, are part of the names.
        return tuple(headers), unit_of_table(titles)
    if len(lengths) > 1:
        raise InputError("The columns have different units of length", "give them all in one")
    return tuple(part[1] for part in parts if part), units[0]
