"""A table of sites: a column of cells for each field, and where in the file each row stood."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.text import listed
from ..remedies import give, give_no_column
from .evidence import Column
from .headers import Chosen
from .sheets import Row, quoted, text_of

Positions = Sequence[int] | Array
"""Some of a table's sites, counted from 0."""


@dataclass
class Remarks:
    """What was assumed or left out, and among that what could make the plan wrong."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass
class Table:
    """The cells of each field, for the rows that are sites."""

    header: list[str]
    columns: dict[str, int]
    """The position of each field's column."""
    rows: list[int]
    """Each site's row in the file, counted from 1."""
    whole_rows: list[Row]
    """Each site's cells, in the used and the unused columns."""
    separator: str
    remarks: Remarks
    chosen: Chosen
    unused: Sequence[Column] = ()
    summed: Sequence[str] = ()
    """The further columns that are added to demand, under the names they have in `columns`."""
    values: dict[str, Array] = field(default_factory=dict)
    """The numeric fields once they are parsed, with NaN for a blank cell."""
    dropped: dict[str, list[int]] = field(default_factory=dict)
    """For each reason, the rows of the file that were dropped for it."""
    closing: set[int] = field(default_factory=set)
    """The rows of the file that have no place and stand apart, below the last site."""
    merged: int = 0
    """How many rows were added to an earlier row of the same site."""
    sheets: dict[int, str] = field(default_factory=dict)
    """The sheet of each site that came from another one, by position."""
    period: str = "year"
    """What the demand, the holding cost and the limits are per, once they are parsed."""
    is_period_stated: bool = False
    length_unit: str | None = None
    """The unit of distances, if it is known."""

    def __post_init__(self) -> None:
        self.headers = {name: self.header[index] for name, index in self.columns.items()}
        self.cells: dict[str, list[Any]] = {
            name: [row[index] for row in self.whole_rows] for name, index in self.columns.items()
        }

    @property
    def is_saved_plan(self) -> bool:
        """Whether piimr wrote the table, as the export of a plan."""
        return "interval" in self.header and "order_quantity" in self.header

    @property
    def axes(self) -> tuple[str, str]:
        """The fields of the two coordinates."""
        return ("x", "y") if "x" in self.values else ("lon", "lat")

    def column(self, name: str) -> list[Any]:
        """A field's cells, which are blank if it has no column."""
        return self.cells.get(name) or [""] * len(self.rows)

    def column_of(self, name: str) -> Column:
        """The column that gives a field."""
        return Column(self.columns[name], self.headers[name], self.whole_rows)

    def numbers(self, name: str) -> Array:
        """A field's values, which are NaN if it has no column."""
        return self.values[name] if name in self.values else np.full(len(self.rows), np.nan)

    def points(self) -> Array:
        """Each site's longitude and latitude, or its x and y."""
        return np.column_stack([self.numbers(axis) for axis in self.axes])

    # Naming rows in messages

    def row(self, position: int) -> str:
        """Such as "row 4"."""
        sheet = f" of the sheet {self.sheets[position]}" if position in self.sheets else ""
        return f"row {self.rows[position]}{sheet}"

    def label(self, position: int) -> str:
        """Such as "row 4 (Lyon)"."""
        name = text_of(self.cells["name"][position]) if "name" in self.cells else ""
        return self.row(position) + (f" ({name[:60]})" if name else "")

    def labels(self, positions: Positions, most: int = 5) -> str:
        """The first few of these sites, and how many more there are."""
        shown = [self.label(int(position)) for position in positions[:most]]
        return listed([*shown, *positions[most:]], most)

    def error(self, position: int, name: str, problem: str, remedy: str) -> InputError:
        """The error for a site's cell in the column of a field."""
        header = self.headers.get(name) if position not in self.sheets else None
        where = sentence_case(self.label(position))
        if header is not None:
            where += f", column {quoted(header)}"
        return InputError(f"{where}: {problem}", remedy, row=self.rows[position], column=header)

    def refuse(self, faulty: Array, name: str, problem: str, remedy: str) -> None:
        """Raise for the first of these positions, if there is any."""
        count = len(set(faulty))  # With no supplier, a retailer is site 0 too.
        if count > 1:
            problem += f" (and so in {count - 1:,} more of the rows)"
        if count:
            raise self.error(int(faulty[0]), name, problem, remedy)

    def give_none(self, name: str) -> str:
        """The remedy that leaves a field's column unused."""
        return give_no_column(self.header, name, self.columns[name])

    def give_supplier(self, position: int) -> str:
        """The remedy that makes one row the supplier."""
        return give(supplier=self.row(position))

    # Changing the table

    def ignore(self, name: str) -> None:
        """Leave a field's column unused, before the numbers are parsed."""
        self.unused = [*self.unused, self.column_of(name)]
        del self.cells[name], self.columns[name], self.headers[name]

    def note_dropped(self, positions: Positions, reason: str) -> None:
        """Account for sites that the plan does not use."""
        if len(positions):
            self.dropped.setdefault(reason, []).extend(self.rows[i] for i in positions)
            self.remarks.notes.append(f"Dropped {self.labels(positions)}: {reason}.")

    def remove(self, positions: Collection[int]) -> None:
        if not positions:
            return
        kept = [position for position in range(len(self.rows)) if position not in positions]
        self.rows = [self.rows[position] for position in kept]
        self.whole_rows = [self.whole_rows[position] for position in kept]
        for name, column in self.cells.items():
            self.cells[name] = [column[position] for position in kept]
        for name, values in self.values.items():
            self.values[name] = values[kept]

    def extend(self, other: "Table", sheet: str) -> None:
        """Add the sites of another sheet."""
        for name in {*self.cells, *other.cells}:
            self.cells[name] = self.column(name) + other.column(name)
        for name in {*self.values, *other.values}:
            self.values[name] = np.append(self.numbers(name), other.numbers(name))
        self.sheets |= {len(self.rows) + i: sheet for i in range(len(other.rows))}
        self.rows = self.rows + other.rows
        for reason, numbers in other.dropped.items():
            self.dropped.setdefault(reason, []).extend(numbers)


def rows_text(numbers: Sequence[int]) -> str:
    """Such as "rows 4, 7 and 12 more"."""
    return f"row{'s' if len(numbers) > 1 else ''} {listed(numbers)}"


def sentence_case(text: str) -> str:
    """The text with a capital first letter, and the others as they are."""
    return text[:1].upper() + text[1:]


def share_text(left_out: float, kept: float) -> str:
    """How much demand a plan leaves out, as a share of the demand with it.

    >>> share_text(250, 750)
    'a demand of 250, which is 25% of the total'
    """
    share = 100 * left_out / (left_out + kept)
    return f"a demand of {left_out:,.10g}, which is {share:.3g}% of the total"
