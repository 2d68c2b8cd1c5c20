"""Finding the site table on a sheet: its header, its columns and the rows that are sites."""

import re
from dataclasses import dataclass
from typing import Any

from ..model.errors import InputError
from ..model.instance import COSTS
from ..model.text import listed
from . import headers
from .headers import PAIRS, key
from .numbers import is_number, split_pair
from .sheets import HEAD, Row, Sheet, check_rows, text_of

NUMERIC = ("x", "y", "lat", "lon", "demand", *COSTS)
TOTAL = re.compile(
    r"(grand|sub|zwischen)?(totals?|totale?s|totaux|sum|summe|suma|somme|gesamt(summe)?|insgesamt"
    r"|合计|总计|小计|合計|總計)(general|demand)?|average|mean"
)
_ROLE_NAMES = {
    "supplier": """supplier suppliers supply source vendor plant factory origin proveedor oferta
        fabrica lieferant werk angebot fournisseur usine offre 供应商 供应 工厂 供應商""",
    "retailer": """retailer retailers retail demand store shop customer destination minorista tienda
        cliente demanda handler haendler einzelhandler filiale kunde nachfrage detaillant magasin
        client demande 零售商 门店 客户 需求 需求点 門店""",
}
ROLES = {name: role for role, names in _ROLE_NAMES.items() for name in names.split()}


@dataclass
class Table:
    """The cells of each field, for the rows that are sites."""

    cells: dict[str, list[Any]]
    rows: list[int]
    """Each site's row in the file, counted from 1."""
    headers: dict[str, str]
    separator: str
    columns: dict[str, int]
    """The position of each field's column."""

    def label(self, position: int) -> str:
        name = text_of(self.cells["name"][position]) if "name" in self.cells else ""
        return f"row {self.rows[position]}" + (f" ({name[:60]})" if name else "")

    def error(self, position: int, field: str, problem: str) -> InputError:
        column = f", column {self.headers[field]!r}" if field in self.headers else ""
        return InputError(f"R{self.label(position)[1:]}{column}: {problem}.")


@dataclass
class Layout:
    """Where the header is, and the columns that may hold each field."""

    sheet: Sheet
    row: int
    header: list[str]
    found: dict[str, list[int]]

    @property
    def score(self) -> tuple[bool, int]:
        return headers.has_coordinates(self.found), len(self.found)


def find_layout(sheet: Sheet, chosen: dict[str, Any]) -> Layout:
    """The row that is most like a header; on a tie, the first."""
    head = sheet.head()
    layouts = []
    for number, row in enumerate(head):
        header = [text_of(cell) for cell in row]
        found = headers.candidates(header, chosen)
        if not headers.has_coordinates(found):  # A "Location" column may hold "40.7, -74.0".
            for column in found.get("name", [])[:]:
                below = [r[column] for r in head[number + 1 :][:5] if len(r) > column and r[column]]
                if below and all(map(split_pair, below)):
                    found["lat_lon"] = [column]
                    found["name"].remove(column)
        layouts.append(Layout(sheet, number, header, {f: c for f, c in found.items() if c}))

    def rank(layout: Layout) -> tuple[Any, ...]:
        filled = [cell for cell in layout.header if cell]
        return *layout.score, len(filled) if not layout.found else 0

    return max(layouts, key=rank, default=Layout(sheet, 0, [], {}))


def read_table(layout: Layout, chosen: dict[str, Any], notes: list[str]) -> Table:
    header = layout.header
    body = [(n, row) for n, row in enumerate(layout.sheet.rows(), 1) if row.count("") < len(row)]
    above = [n for n, _ in body[: HEAD + 1] if n <= layout.row]
    if not layout.score[0]:
        headers.settle(header, layout.found, chosen, [])
        raise _no_header(layout, bool(body))
    for n, row in body[: len(above)]:
        if sum(is_number(cell) for cell in row) >= 3:
            raise InputError(f"Row {n} looks like a site but is above the header: move it below.")
    if above:
        notes.append(f"Skipped {_rows(above)} above the header.")
    body = body[len(above) + 1 :]
    check_rows(len(body))

    width = _width(layout, body, chosen)
    found = {f: kept for f, c in layout.found.items() if (kept := [i for i in c if i < width])}
    columns = _one_pair(headers.settle(header, found, chosen, notes), chosen, header, notes)
    if layout.sheet.separator:
        _check_quoting(body, header, max(columns.values()), layout.sheet.separator)

    def column(index: int) -> list[Any]:
        return [row[index] if index < len(row) else "" for _, row in body]

    if (
        "role" in columns
        and "role" not in chosen
        and key(header[columns["role"]]) in headers.VAGUE_ROLES
    ):
        kinds = {ROLES.get(key(cell)) for cell in set(column(columns["role"])) - {""}}
        if None in kinds and "supplier" not in kinds:
            del columns["role"]
    spare = [i for i in range(len(header)) if i not in columns.values()]
    if "name" not in columns and "name" not in chosen:
        texts = (i for i in spare if i < width and body and not is_number(column(i)[0] or 0.0))
        if (first := next(texts, None)) is not None:
            columns["name"] = first
            spare.remove(first)
    if ignored := [repr(header[i]) for i in spare if header[i]]:
        notes.append(f"Ignored the columns {listed(ignored, 30)}.")

    cells = {field: column(index) for field, index in columns.items()}
    names = {field: header[index] for field, index in columns.items()}
    table = Table(cells, [n for n, _ in body], names, layout.sheet.separator, columns)
    _keep_sites(table, [row for _, row in body], width, notes)
    return _unpaired(table)


def _no_header(layout: Layout, any_rows: bool) -> InputError:
    if not any_rows:
        return InputError("The table is empty: it needs a header, then one row for each site.")
    filled = [cell for cell in layout.header if cell]
    if not layout.found and any(map(is_number, filled)):
        return InputError(
            "The table has no header: add a first row such as name, lat, lon, demand."
        )
    return InputError(
        f"No coordinates among the headers {listed(filled, 20)} (row {layout.row + 1}): call them "
        'lat and lon, or x and y, or give columns={"lat": ..., "lon": ...}.'
    )


def _width(layout: Layout, body: list[tuple[int, Row]], chosen: dict[str, Any]) -> int:
    """Where the table ends: at an empty column, if what follows is not filled on the same rows."""
    found, header = layout.found, layout.header
    places = [columns[0] for field, columns in found.items() if field in (*NUMERIC[:4], *PAIRS)]
    anchor = min(places)
    needed = max([anchor, *(found[field][0] for field in chosen if field in found)])
    sample = [row + [""] * (len(header) - len(row)) for _, row in body[:1000]]
    sites = [row for row in sample if row[anchor] != ""]
    for gap in range(needed + 1, len(header)):
        left = {field for field, columns in found.items() if min(columns) < gap}
        if header[gap] or any(row[gap] != "" for row in sites) or not headers.has_coordinates(left):
            continue
        right = [i for field, columns in found.items() if field not in left for i in columns]
        if not any(sum(row[i] != "" for row in sites) >= len(sites) - 1 for i in right):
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


def _check_quoting(
    body: list[tuple[int, Row]], header: list[str], last_used: int, separator: str
) -> None:
    """An unquoted separator shifts cells past the header's end; an unclosed quote swallows rows."""
    end = max(last_used + 1, *(i + 1 for i, cell in enumerate(header) if cell))
    for number, row in body:
        if len(row) < len(header) or "\n" in "".join(row):
            for lines in (cell.splitlines() for cell in row):
                if any(sum(map(is_number, line.split(separator))) > 1 for line in lines[1:]):
                    raise InputError(
                        f"Row {number} opens a quote that runs over later rows: close it."
                    )
        spills = len(row) > len(header) and any(map(str.strip, row[end : end + 1]))
        if spills and sum(map(is_number, row)) > 1:
            raise InputError(
                f"Row {number} has {len(row)} cells but the header has {len(header)}: put quotes "
                "around any name or number that holds the separator, or head the extra column."
            )


def _keep_sites(table: Table, rows: list[Row], width: int, notes: list[str]) -> None:
    """Drop the rows that are plainly not sites. Any other faulty row is reported later."""
    cells = table.cells
    places = [cells[field] for field in cells if field in (*NUMERIC[:4], *PAIRS)]
    placed = [any(_has_digit(cell) for cell in pair) for pair in zip(*places, strict=True)]
    last = max((i for i, has in enumerate(placed) if has), default=-1)
    first_seen = placed.index(True) if last >= 0 else 0
    dropped: dict[int, str] = {}
    for i, row in enumerate(rows):
        remark = str(row[0]).startswith("#") and not any(map(is_number, row))
        if placed[i] and not remark and (i < last or sum(map(is_number, row)) or len(places) == 1):
            continue
        texts = [text for cell in row[:width] if (text := text_of(cell))]
        wordy = not any(map(is_number, texts))
        apart = i > last and (i - 1 in dropped or table.rows[i] > table.rows[i - 1] + 1)
        if not texts or set("".join(texts)) <= set("-=_:` "):
            dropped[i] = ""
        elif any(TOTAL.fullmatch(key(text)) for text in texts):
            dropped[i] = "a totals row"
        elif all(key(cells[f][i]) == key(table.headers[f]) for f in cells):
            dropped[i] = "the header again"
        elif wordy and i < first_seen and any(place[i] for place in places):
            dropped[i] = "a row of units"
        elif remark or (wordy and i > last and (apart or _is_sentence(texts))):
            dropped[i] = "a remark"
        elif i > last and not any(text_of(cells[f][i]) for f in ("name", "role") if f in cells):
            dropped[i] = "a last row with no name or coordinates, taken for totals"
    for reason in dict.fromkeys(filter(None, dropped.values())):
        numbers = [table.rows[i] for i, why in dropped.items() if why == reason]
        notes.append(f"Dropped {_rows(numbers)}: {reason}.")
    if dropped:
        table.rows = [number for i, number in enumerate(table.rows) if i not in dropped]
        for field, column in cells.items():
            cells[field] = [cell for i, cell in enumerate(column) if i not in dropped]


def _has_digit(cell: Any) -> bool:
    return not isinstance(cell, str) or cell[-1:].isdigit() or any(map(str.isdigit, cell))


def _is_sentence(texts: list[str]) -> bool:
    return len(texts) == 1 and (":" in texts[0] or len(texts[0].split()) > 3)


def _unpaired(table: Table) -> Table:
    """Split a column such as "lat, lon" in two."""
    for pair in set(PAIRS) & set(table.cells):
        halves = [split_pair(cell) for cell in table.cells[pair]]
        if None in halves:
            position = halves.index(None)
            problem = f"{table.cells[pair][position]!r} is not two coordinates, such as 40.7, -74.0"
            raise table.error(position, pair, problem)
        for side, field in enumerate(PAIRS[pair]):
            table.cells[field] = [half[side] for half in halves if half]
            table.headers[field] = table.headers[pair]
        del table.cells[pair]
    return table


def _rows(numbers: list[int]) -> str:
    return f"row{'s' if len(numbers) > 1 else ''} {listed(numbers, len(numbers))}"
