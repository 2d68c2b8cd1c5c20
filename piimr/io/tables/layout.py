"""Where a table stands on its sheet: the row of its header, and the columns that it spans."""

import dataclasses
import statistics
from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise, zip_longest
from typing import Any

from . import headers
from .dates import is_year
from .evidence import Column, columns_of
from .headers import PAIRS, PLACES, Chosen, key, meaning
from .numbers import is_number, split_pair
from .sheets import SPACES, Row, Sheet, text_of
from .vocabulary import ADDRESS_NAMES

MOST_BLOCKS = 20
"""A row with more groups of headers than this does not head tables side by side."""
Found = dict[str, list[int]]
"""For each field, the columns that may hold it, the likeliest first."""


@dataclass
class Layout:
    """One way to see a sheet as a table."""

    sheet: Sheet
    rows: range
    """The rows of the header, counted from 0. A table with no header has none."""
    header: list[str]
    found: Found
    first_rows: list[Row]
    """The first rows below the header."""
    span: range
    """The table's columns. Something else may stand beside them."""
    neighbour: "Layout | None" = None
    """Another table with coordinates, beside this one."""

    @property
    def has_coordinates(self) -> bool:
        return headers.has_coordinates(self.found)

    @property
    def is_placed(self) -> bool:
        """Whether the header has coordinates or towns."""
        return self.has_coordinates or "town" in self.found

    @property
    def has_amounts(self) -> bool:
        """Whether a header speaks of a demand or of goods."""
        return any(column.kind in ("demand", "goods") for column in self.columns)

    @property
    def score(self) -> tuple[bool, int]:
        return self.has_coordinates, len(self.found)

    @cached_property
    def columns(self) -> list[Column]:
        """The columns within the span, judged by the first rows."""
        return [Column(index, self.header[index], self.first_rows) for index in self.span]

    @cached_property
    def site_rows(self) -> list[Row]:
        """Those of the first rows that have coordinates."""
        return list(filter(self.is_site, self.first_rows)) if self.has_coordinates else []

    @property
    def is_aligned(self) -> bool:
        """Whether spaces, if they are the separator, split the header as they do the rows."""
        widths = {len(row) for row in self.site_rows}
        return self.sheet.separator not in SPACES or len(self.header) in widths

    @property
    def evenness(self) -> float:
        """The share of the sheet's first rows that have as many cells as the header."""
        widths = Counter(len(row) for row in self.sheet.head() if any(row))
        return widths[len(self.header)] / max(widths.total(), 1)

    def is_site(self, row: Row) -> bool:
        """Whether the row has numbers where the coordinates go."""

        def is_filled(field: str) -> bool:
            if field not in self.found or self.found[field][0] >= len(row):
                return False
            cell = row[self.found[field][0]]
            return bool(split_pair(cell)) if field in PAIRS else is_number(cell)

        return any(is_filled(pair) or all(map(is_filled, both)) for pair, both in PAIRS.items())

    def within(self, span: range) -> "Layout":
        """The same header, cut to some of its columns."""
        found = {field: [i for i in among if i in span] for field, among in self.found.items()}
        found = {field: among for field, among in found.items() if among}
        return dataclasses.replace(self, found=found, span=span)


def find_layout(sheet: Sheet, chosen: Chosen) -> Layout:
    """The header, of one row or two, that is most like that of a table of sites."""
    head = [[text_of(cell)[: headers.LONGEST_HEADER] for cell in row] for row in sheet.head()]
    if not head:
        return Layout(sheet, range(1), [], {}, [], range(0))

    def layout_at(rows: range, header: list[str]) -> Layout:
        below = head[rows.stop :]
        return Layout(sheet, rows, header, _found(header, below, chosen), below, range(len(header)))

    singles = [layout_at(range(number, number + 1), row) for number, row in enumerate(head)]
    doubles = []
    for upper, lower in pairwise(singles):
        if _could_be_one_header(upper, lower):
            both = layout_at(range(upper.rows.start, lower.rows.stop), _merged(upper, lower))
            if _is_one_header(both, upper, lower):
                doubles.append(both)
    # Where columns are chosen by position, every row "has" them. Only the first can start a table.
    with_numbers = [each.rows for each in singles if each.is_site(each.header)]
    singles = [each for each in singles if each.rows not in with_numbers[1:]]
    tables = [table for each in (*doubles, *singles) for table in _side_by_side(each, chosen)]
    usual_width = statistics.median(sum(map(bool, row)) for row in head)
    best = max(tables, key=lambda table: _likelihood(table, usual_width))
    return _finished(best, tables, chosen)


def _found(header: list[str], below: list[Row], chosen: Chosen) -> Found:
    """The columns of each field: by the headers, and for the places by the values too."""
    found = headers.candidates(header, chosen)
    columns = columns_of(header, below)
    # A column "Position" may hold a job title, and a column "Long" may say yes or no.
    fitting = dict(found)
    for field in (found.keys() & set(PLACES)) - chosen.keys():
        fitting[field] = [index for index in found[field] if _has_right_form(columns[index], field)]
        if not fitting[field]:
            del fitting[field]
    is_data = any(is_number(cell) and not cell.isdecimal() for cell in header)
    if not headers.has_coordinates(fitting) and not is_data:
        fitting = _with_hinted_coordinates(fitting, columns, chosen)
    if headers.has_coordinates(fitting):
        return fitting
    # Headed coordinates with blank or faulty cells stay, so that a message can name the cell.
    found = {
        field: among for field, among in found.items() if field not in PAIRS or field in chosen
    }
    if headers.has_coordinates(found):
        return found
    return found | headers.address_columns(header, chosen)


def has_numbers(header: list[str]) -> bool:
    """Whether a row has numbers other than years, and so is unlikely to be a header."""
    return any(is_number(cell) and not is_year(cell) for cell in header)


def _has_right_form(column: Column, field: str) -> bool:
    return column.holds_pairs if field in PAIRS else column.holds_numbers


def _with_hinted_coordinates(found: Found, columns: list[Column], chosen: Chosen) -> Found:
    taken = {index for field in chosen for index in found.get(field, ())}
    hinted: Found = {}
    for column in columns:
        field = _hinted_place(column)
        if field and field not in chosen and column.index not in taken:
            hinted.setdefault(field, []).append(column.index)
    if not headers.has_coordinates(hinted | found):
        return found
    used = {index for among in hinted.values() for index in among}
    if names := [index for index in found.get("name", []) if index not in used]:
        return hinted | found | {"name": names}
    return hinted | {field: among for field, among in found.items() if field != "name"}


def _hinted_place(column: Column) -> str | None:
    # A "Location" column may hold "40.7, -74.0". A depot's place may be repeated in every row.
    field = "lat_lon" if column.kind == "name" else column.kind
    if field is not None and field in PLACES and column.fits(field) and column.varies:
        return field
    return None


def _likelihood(table: Layout, usual_width: float) -> tuple[Any, ...]:
    """The evidence that this is the table of sites, with the strongest first."""
    filled = [cell for cell in table.header if cell]
    is_text = not has_numbers(table.header[table.span.start : table.span.stop])
    sites = len(table.site_rows) + table.is_site(table.header)
    is_like_a_header = is_text and len(filled) >= max(usual_width - 1, 1)
    # One field is no evidence: a cell such as "Store 1" names a field too.
    fields = len(table.found) if table.is_placed or len(table.found) > 1 else 0
    if table.has_coordinates:
        named = sum(meaning(cell) is not None for cell in filled)
        lists_demand = sites > 0 and table.has_amounts and is_text
        return 2, lists_demand, sites, is_text, fields, named, is_like_a_header
    return int(table.is_placed), is_like_a_header, fields, bool(filled)


def _finished(best: Layout, tables: list[Layout], chosen: Chosen) -> Layout:
    if best.is_site(best.header):  # There is no header, and the columns were given by position.
        unnamed = [f"column {index + 1}" for index in range(len(best.header))]
        no_rows = range(best.rows.start, best.rows.start)
        rows = [best.header, *best.first_rows]
        return Layout(best.sheet, no_rows, unnamed, best.found, rows, best.span)
    if not best.has_coordinates and not any(map(is_number, best.header)):
        best.found = _hinted_address(best.columns, chosen) | best.found
    best = _without_side_notes(best, chosen)
    beside = (each for each in tables if each.site_rows and _places_of(each).isdisjoint(best.span))
    best.neighbour = next(beside, None)
    return best


def _hinted_address(columns: list[Column], chosen: Chosen) -> Found:
    """The columns such as "customer_city" whose values are towns, states or countries."""
    found: Found = {}
    for column in columns:
        field = headers.hint(column.header)
        if field in ADDRESS_NAMES and field not in chosen and column.fits(field):
            found.setdefault(field, []).append(column.index)
    return found


def _places_of(table: Layout) -> set[int]:
    fields = PLACES if table.has_coordinates else ("town",)
    return {table.found[field][0] for field in fields if field in table.found}


# A header of two rows


def _could_be_one_header(upper: Layout, lower: Layout) -> bool:
    return any(upper.header) and any(lower.header) and not any(map(is_number, lower.header))


def _merged(upper: Layout, lower: Layout) -> list[str]:
    pairs = zip_longest(upper.header, lower.header, fillvalue="")
    return [_merged_cell(above, below) for above, below in pairs]


def _merged_cell(upper: str, lower: str) -> str:
    """One header from two cells, such as "Location" over "Lat", or "Demand" over "units"."""
    above = meaning(upper)
    is_heading = above is None or above.field in (*PAIRS, "name")
    if not upper or (is_heading and meaning(lower)):
        return lower
    if lower in ("", upper):
        return upper
    return f"{upper} ({lower.strip('()[]')})"


def _is_one_header(both: Layout, upper: Layout, lower: Layout) -> bool:
    if not both.has_coordinates:
        return False
    says_more = both.score > max(upper.score, lower.score) and not lower.has_coordinates
    cells = zip_longest(upper.header, lower.header, fillvalue="")
    lower_has_gaps = len(upper.found) > 1 and any(above and not below for above, below in cells)
    fills_gaps = lower.has_coordinates and lower_has_gaps and both.score > lower.score
    adds_units = both.score >= upper.score and _holds_units(upper, lower.header)
    return says_more or fills_gaps or adds_units


def _holds_units(upper: Layout, row: list[str]) -> bool:
    """Whether the row under a header explains it, as opposed to being a site with no numbers."""
    names = [row[index] for index in upper.found.get("name", [])[:1] if index < len(row)]
    has_no_name = all(
        key(name) in ("", "text", "string", "unit", "units", "einheit") for name in names
    )
    return upper.has_coordinates and has_no_name and not upper.is_site(row)


# Tables side by side


def _blocks(table: Layout, rows: list[Row]) -> list[range]:
    """The runs of columns between those that are empty in the header and in these rows."""

    def is_filled(index: int) -> bool:
        return bool(table.header[index]) or any(index < len(row) and row[index] for row in rows)

    runs = [list(run) for filled, run in groupby(table.span, is_filled) if filled]
    return [range(run[0], run[-1] + 1) for run in runs]


def _side_by_side(table: Layout, chosen: Chosen) -> list[Layout]:
    """The tables under one row of headers. Each has coordinates of its own."""
    if not table.has_coordinates:
        return [table]

    def alone(span: range) -> Layout:
        """What the headers of some columns would mean, if the others were not there."""
        header = [text if index in span else "" for index, text in enumerate(table.header)]
        found = _found(header, table.first_rows, chosen)
        return dataclasses.replace(table, found=found).within(span)

    blocks = _blocks(table, table.site_rows)
    if not 1 < len(blocks) <= MOST_BLOCKS:
        return [table]
    starts = [block.start for block in blocks if alone(block).has_coordinates]
    if len(starts) < 2:
        return [table]
    edges = [0, *starts[1:], len(table.header)]
    return [alone(range(start, stop)) for start, stop in pairwise(edges)]


def _without_side_notes(table: Layout, chosen: Chosen) -> Layout:
    """The table without what stands beyond an empty column and does not describe its sites."""
    places = _places_of(table)
    if not places:
        return table
    sites = table.site_rows or [row for row in table.first_rows if _has_any(row, places)]
    needed = {*places, *(i for field in chosen for i in table.found.get(field, ()))}
    blocks = _blocks(table, sites)
    joined = [block for block in blocks if needed.intersection(block)]
    if not joined:
        return table
    if "demand" not in table.within(_spanning(joined)).found:
        needed.update(table.found.get("demand", []))
    for block in blocks:
        if needed.intersection(block) or _describes_the_sites(table, block, sites, min(places)):
            joined.append(block)
    return table.within(_spanning(joined))


def _spanning(blocks: list[range]) -> range:
    return range(min(block.start for block in blocks), max(block.stop for block in blocks))


def _describes_the_sites(table: Layout, block: range, sites: list[Row], first_place: int) -> bool:
    """Whether a block of columns belongs to the same rows as the places do."""
    is_full = all(_has_any(row, block) for row in sites)
    if block.start < first_place:  # To the left, a title or a footnote may stand in the block.
        return is_full or bool(table.within(block).found)
    before = range(table.span.start, block.start)
    overhangs = any(_has_any(row, block) and not _has_any(row, before) for row in table.first_rows)
    return is_full and not overhangs


def _has_any(row: Row, columns: set[int] | range) -> bool:
    return any(row[index] for index in columns if index < len(row))
