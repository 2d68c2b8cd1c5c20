"""Where a sheet's header is, and which column holds each field."""

from dataclasses import dataclass, field
from itertools import pairwise, zip_longest
from typing import Any

from . import headers
from .headers import PAIRS, PLACES, key, meaning
from .numbers import is_number, split_pair
from .sheets import SPACES, Row, Sheet, text_of


@dataclass
class Layout:
    """The header takes up `rows`, counted from 0. `found` has each field's possible columns."""

    sheet: Sheet
    rows: range
    header: list[str]
    found: dict[str, list[int]]
    first_rows: list[Row] = field(default_factory=list)
    """The first few rows below the header."""

    @property
    def score(self) -> tuple[bool, int]:
        return headers.has_coordinates(self.found), len(self.found)

    @property
    def is_placed(self) -> bool:
        """Whether the header has coordinates or towns."""
        return self.score[0] or "town" in self.found

    @property
    def is_aligned(self) -> bool:
        """Whether spaces, if they are the separator, split the header as they do the rows."""
        widths = {len(row) for row in self.first_rows if self.is_site(row)}
        return self.sheet.separator not in SPACES or len(self.header) in widths

    def is_site(self, row: Row) -> bool:
        """Whether the row has numbers where the coordinates go."""
        numbers = {
            name
            for name, (index, *_) in self.found.items()
            if name in PLACES and index < len(row)
            if (split_pair(row[index]) if name in PAIRS else is_number(row[index]))
        }
        return headers.has_coordinates(numbers)


def find_layout(sheet: Sheet, chosen: dict[str, Any]) -> Layout:
    """The row, or pair of rows, that is most like a header; on a tie, the first."""
    head = [[text_of(cell)[: headers.LONGEST_HEADER] for cell in row] for row in sheet.head()]

    def layout(header: list[str], rows: range) -> Layout:
        found = headers.candidates(header, chosen)
        if not headers.has_coordinates(found):  # A "Location" column may hold "40.7, -74.0".
            for column in found.get("name", [])[:]:
                below = [r[column] for r in head[rows.stop :][:5] if len(r) > column and r[column]]
                if below and all(map(split_pair, below)):
                    found["lat_lon"] = [column]
                    found["name"].remove(column)
        if not headers.has_coordinates(found):
            found |= headers.address_columns(header, chosen)
        return Layout(sheet, rows, header, {f: c for f, c in found.items() if c}, head[rows.stop :])

    singles = [layout(row, range(i, i + 1)) for i, row in enumerate(head)]
    doubles = []
    for upper, lower in pairwise(singles):
        if any(upper.header) and any(lower.header) and not any(map(is_number, lower.header)):
            merged = [
                _merged(*pair) for pair in zip_longest(upper.header, lower.header, fillvalue="")
            ]
            both = layout(merged, range(upper.rows.start, lower.rows.stop))
            gains = both.score > max(upper.score, lower.score) and not lower.score[0]
            completes = both.score > lower.score and _has_gaps(lower, upper)
            if both.score[0] and (
                gains or completes or (both.score >= upper.score and _is_units(upper, lower.header))
            ):
                doubles.append(both)

    def rank(layout: Layout) -> tuple[Any, ...]:
        placed, fields = layout.score
        heads_sites = placed and any(map(layout.is_site, [layout.header, *layout.first_rows]))
        return placed, heads_sites, fields, 0 if fields else sum(map(bool, layout.header))

    best = max([*doubles, *singles], key=rank, default=Layout(sheet, range(1), [], {}))
    if best.is_site(best.header):  # No header, and columns given by position.
        unnamed = [f"column {index + 1}" for index in range(len(best.header))]
        return Layout(sheet, range(best.rows.start, best.rows.start), unnamed, best.found, head)
    return best


def _merged(upper: str, lower: str) -> str:
    """One header from two cells, such as "Location" over "Lat", or "Demand" over "units"."""
    above, below = meaning(upper), meaning(lower)
    if not upper or (below and (not above or above[0] in (*PAIRS, "name"))):
        return lower
    return f"{upper} ({lower.strip('()[]')})" if lower and lower != upper else upper


def _has_gaps(lower: Layout, upper: Layout) -> bool:
    """Whether the upper row heads a column that the lower one leaves blank."""
    cells = zip_longest(upper.header, lower.header, fillvalue="")
    return len(upper.found) > 1 and any(above and not below for above, below in cells)


def _is_units(upper: Layout, row: list[str]) -> bool:
    """Whether the row under a header explains it, as opposed to being a site with no numbers."""
    name = next((row[i] for i in upper.found.get("name", [])[:1] if i < len(row)), "")
    no_name = key(name) in ("", "text", "string", "unit", "units", "einheit")
    return upper.score[0] and no_name and not upper.is_site(row)
