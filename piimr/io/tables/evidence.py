"""The one judgement of a column: what it can hold, going by its header and its values.

It chooses columns, and between two tables on a sheet.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.text import listed
from ..geography.town_search import is_town
from ..geography.towns import is_country, is_state
from . import headers
from .dates import holds_dates
from .headers import PAIRS
from .numbers import bare_column, is_blank, is_number, marks_shown, parse, split_pair
from .sheets import Row, quoted, text_of

SAMPLE = 1000
"""So many rows are enough to tell what a column holds."""
SLOW_SAMPLE = 30
"""And so many, where each cell is looked up on the map."""
AMOUNTS = ("demand", "goods", "stand-in")
"""The kinds of column that could be demand."""


class Column:
    """A column's header, and a sample of its cells."""

    def __init__(self, index: int, header: str, rows: Sequence[Row]) -> None:
        self.index = index
        self.header = header
        self._rows = rows

    @cached_property
    def cells(self) -> list[Any]:
        """The cell in each of the first rows."""
        return [row[self.index] if self.index < len(row) else "" for row in self._rows[:SAMPLE]]

    @cached_property
    def texts(self) -> list[str]:
        """The cells that are not blank, as they were typed."""
        return [text_of(cell) for cell in self.cells if not is_blank(cell)]

    @cached_property
    def words(self) -> list[str]:
        """The cell in every row, as it was typed."""
        return [text_of(row[self.index]) for row in self._rows]

    @cached_property
    def numbers(self) -> Array:
        """The numbers among the cells. They are for judging only: a doubtful 1,234 is guessed."""
        bare = bare_column(self.cells)
        mark = next(iter(marks_shown(bare, angle=False)), ".")
        values = parse(bare, mark, "any")
        return values[np.isfinite(values)]

    def __str__(self) -> str:
        one_line = " ".join(self.header.split())
        return quoted(one_line, 40) if one_line else f"column {self.index + 1}"

    def with_sample(self) -> str:
        """The header and the first two values, for a message."""
        sample = "; ".join(quoted(text, 20)[1:-1] for text in self.texts[:2])
        return f"{self} ({sample or 'blank'})"

    # What the header says

    @cached_property
    def kind(self) -> str | None:
        """The field that the header names, or else what it hints at."""
        named = headers.meaning(self.header)
        return named.field if named else headers.hint(self.header)

    # What the values say

    def _mostly(self, test: Callable[[str], Any]) -> bool:
        """Whether at least half of the first cells pass. A few may be totals or remarks."""
        passed = [bool(test(text)) for text in self.texts[:SLOW_SAMPLE]]
        return bool(passed) and 2 * sum(passed) >= len(passed)

    @cached_property
    def holds_numbers(self) -> bool:
        return self._mostly(is_number)

    @cached_property
    def holds_pairs(self) -> bool:
        """Whether each cell holds two numbers, as "40.7, -74.0" does."""
        return self._mostly(split_pair)

    @cached_property
    def holds_dates(self) -> bool:
        return holds_dates(self.header, self.cells)

    @property
    def holds_words(self) -> bool:
        """Whether it holds text that could name a site."""
        distinct = {text.upper() for text in self.texts}
        is_a_flag = distinct <= {"N", "S", "E", "W"} or distinct <= {"TRUE", "FALSE", "YES", "NO"}
        return not (self.holds_numbers or self.holds_pairs or self.holds_dates or is_a_flag)

    @property
    def holds_counter_or_years(self) -> bool:
        values = self.numbers
        if len(values) < 2 or (values % 1).any():
            return False
        steps = np.diff(np.sort(values))
        is_counter = (steps == 1).all() and (len(values) > 2 or values.min() <= 1)
        are_years = ((values >= 1900) & (values <= 2050)).all() and (values % 50).any()
        return bool(is_counter or are_years)

    @property
    def holds_amounts(self) -> bool:
        """Whether its numbers could be demands."""
        values = self.numbers
        if not self.holds_numbers or self.holds_counter_or_years or not (values > 0).any():
            return False
        return bool(np.mean(values < 0) < 0.2)  # A few may be returns.

    @property
    def is_mostly_filled(self) -> bool:
        return 2 * len(self.texts) > len(self.cells)

    @property
    def is_distinct(self) -> bool:
        return len(set(self.texts)) == len(self.texts)

    @property
    def varies(self) -> bool:
        return len(self.texts) == 1 or len(set(self.texts)) > 1

    def fits(self, field: str) -> bool:
        """Whether the values are of the kind that a field needs."""
        if field in PAIRS:
            return self.holds_pairs
        if field in ("lat", "lon"):
            return self.holds_numbers and bool(
                np.sum(abs(self.numbers) > 360) < len(self.cells) / 2
            )
        if field in AMOUNTS:
            return self.holds_amounts
        if field == "town":
            return self.holds_words and self._mostly(is_town)
        if field in ("state", "country"):
            return self._mostly(is_state if field == "state" else is_country)
        return self.holds_numbers


def with_samples(columns: Sequence[Column], most: int = 8) -> str:
    """The headers for a message, each with its first values."""
    shown = [column.with_sample() for column in columns[:most]]
    return listed([*shown, *columns[most:]], most)


def columns_of(header: Sequence[str], rows: Sequence[Row]) -> list[Column]:
    return [Column(index, text, rows) for index, text in enumerate(header)]
