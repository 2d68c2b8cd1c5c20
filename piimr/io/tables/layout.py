"""Where a sheet's header is, and which column holds each field."""

from dataclasses import dataclass
from itertools import pairwise, zip_longest
from typing import Any

from ...errors import InputError
from ...text import listed
from . import headers
from .headers import PAIRS, PLACES, key, meaning
from .numbers import is_number, split_pair
from .sheets import Row, Sheet, text_of
from .vocabulary import DEPOTS, ROLES, VAGUE_ROLES


@dataclass
class Layout:
    """The header takes up `rows`, counted from 0. `found` has each field's possible columns."""

    sheet: Sheet
    rows: range
    header: list[str]
    found: dict[str, list[int]]

    @property
    def score(self) -> tuple[bool, int]:
        return headers.has_coordinates(self.found), len(self.found)

    def is_site(self, row: Row) -> bool:
        """Whether the row has numbers where the coordinates go."""
        numbers = {
            field
            for field, (index, *_) in self.found.items()
            if field in PLACES and index < len(row)
            if (split_pair(row[index]) if field in PAIRS else is_number(row[index]))
        }
        return headers.has_coordinates(numbers)


def find_layout(sheet: Sheet, chosen: dict[str, Any]) -> Layout:
    """The row, or pair of rows, that is most like a header; on a tie, the first."""
    head = [[text_of(cell) for cell in row] for row in sheet.head()]

    def layout(header: list[str], rows: range) -> Layout:
        found = headers.candidates(header, chosen)
        if not headers.has_coordinates(found):  # A "Location" column may hold "40.7, -74.0".
            for column in found.get("name", [])[:]:
                below = [r[column] for r in head[rows.stop :][:5] if len(r) > column and r[column]]
                if below and all(map(split_pair, below)):
                    found["lat_lon"] = [column]
                    found["name"].remove(column)
        return Layout(sheet, rows, header, {f: c for f, c in found.items() if c})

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
        return *layout.score, sum(map(bool, layout.header)) if not layout.found else 0

    best = max([*doubles, *singles], key=rank, default=Layout(sheet, range(1), [], {}))
    if best.is_site(best.header):  # No header, and columns given by position.
        unnamed = [f"column {index + 1}" for index in range(len(best.header))]
        return Layout(sheet, range(best.rows.start, best.rows.start), unnamed, best.found)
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


def choose_columns(
    layout: Layout, rows: list[Row], chosen: dict[str, Any], notes: list[str]
) -> tuple[dict[str, int], int]:
    """Each field's column, and the table's width. `rows` are padded to the header's length."""
    header = layout.header
    if not layout.score[0]:
        headers.settle(header, layout.found, chosen, [])
        raise _no_header(layout, bool(rows) or any(header))
    width = _width(layout, rows[:1000], chosen)
    found = {f: kept for f, c in layout.found.items() if (kept := [i for i in c if i < width])}
    if "role" in found and "role" not in chosen:
        real = [i for i in found.pop("role") if _holds_roles(header[i], {row[i] for row in rows})]
        found |= {"role": real} if real else {}
    columns = _one_pair(headers.settle(header, found, chosen, notes), chosen, header, notes)
    if "name" not in columns and "name" not in chosen and rows:
        spare = (i for i in range(width) if i not in columns.values())
        texts = [i for i in spare if rows[0][i] != "" and not is_number(rows[0][i])]
        columns |= {"name": texts[0]} if texts and key(rows[0][texts[0]]) not in "nsew" else {}
    return columns, width


def _holds_roles(header: str, cells: set[Any]) -> bool:
    kinds = set(map(key, cells - {""}))
    supplies = any(ROLES.get(kind) == "supplier" or kind in DEPOTS.split() for kind in kinds)
    return supplies or key(header) not in VAGUE_ROLES.split() or kinds <= set(ROLES)


def _no_header(layout: Layout, any_rows: bool) -> InputError:
    if not any_rows:
        return InputError("The table is empty: it needs a header, then one row for each site.")
    filled = [cell for cell in layout.header if cell]
    if not layout.found and any(map(is_number, filled)):
        return InputError(
            "The table has no header: add a first row such as name, lat, lon, demand."
        )
    return InputError(
        f"No coordinates among the headers {listed(filled, 20)} (row {layout.rows.stop}): call "
        'them lat and lon, or x and y, or give columns={"lat": "HEADER", "lon": "HEADER"}.'
    )


def _width(layout: Layout, rows: list[Row], chosen: dict[str, Any]) -> int:
    """Where the table ends: at an empty column, if what follows is not filled on the same rows."""
    found, header = layout.found, layout.header
    needed = max([0, *(found[field][0] for field in chosen if field in found)])
    sites = [row for row in rows if layout.is_site(row)]
    for gap in range(needed + 1, len(header)):
        left = {field for field, columns in found.items() if min(columns) < gap}
        if header[gap] or any(row[gap] != "" for row in sites) or not headers.has_coordinates(left):
            continue
        right = {i: f for f, columns in found.items() if f not in left for i in columns}
        beside = [row for row in rows if not any(row[:gap])]
        full = [all(r[i] != "" for r in sites) and not any(r[i] for r in beside) for i in right]
        if not any(full) and "demand" not in right.values():
            return gap
    return len(header)


def _one_pair(
    columns: dict[str, int], chosen: dict[str, Any], header: list[str], notes: list[str]
) -> dict[str, int]:
    """Keep one way of giving the coordinates: the user's choice, else latitude and longitude."""
    ways = [("lat", "lon"), ("x", "y"), *((pair,) for pair in PAIRS)]
    present = [way for way in ways if set(way) <= set(columns)]
    best = max(present, key=lambda way: bool(set(way) & set(chosen)))
    if len(present) > 1:
        used = " and ".join(repr(header[columns[field]]) for field in best)
        notes.append(f"The table gives coordinates in more than one way: used {used}.")
    return {f: i for f, i in columns.items() if f in best or not any(f in way for way in ways)}
