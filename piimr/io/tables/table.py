"""The rows of a sheet that are sites, cut into a column of cells for each field."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from ...errors import InputError
from ...text import listed
from .headers import PAIRS, PLACES, key, words
from .layout import Layout, choose_columns
from .numbers import is_number, split_pair
from .sheets import Row, check_rows, text_of
from .vocabulary import TOTALS

_TOTAL = re.compile(TOTALS)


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
    header: list[str]
    suspects: set[int] = field(default_factory=set)
    """The rows, as in `rows`, that are totals if their numbers add up."""

    def label(self, position: int) -> str:
        name = text_of(self.cells["name"][position]) if "name" in self.cells else ""
        return f"row {self.rows[position]}" + (f" ({name[:60]})" if name else "")

    def error(self, position: int, name: str, problem: str) -> InputError:
        column = f", column {self.headers[name]!r}" if name in self.headers else ""
        return InputError(f"R{self.label(position)[1:]}{column}: {problem}.")

    def remove(self, positions: Collection[int]) -> None:
        if positions:
            self.rows = [number for i, number in enumerate(self.rows) if i not in positions]
            for name, column in self.cells.items():
                self.cells[name] = [cell for i, cell in enumerate(column) if i not in positions]


def read_table(layout: Layout, chosen: dict[str, Any], notes: list[str]) -> Table:
    header, above, numbers, rows = layout.header, [], [], []
    for number, row in enumerate(layout.sheet.rows(), 1):
        if row.count("") == len(row):
            continue
        if number > layout.rows.stop:
            numbers.append(number)
            rows.append(row if len(row) >= len(header) else row + [""] * (len(header) - len(row)))
        elif number <= layout.rows.start:
            if layout.is_site(row) and not _is_total(row):
                raise InputError(f"Row {number} has coordinates but is above the header: move it.")
            above.append(number)
    check_rows(len(rows))
    if above:
        notes.append(f"Skipped {_rows(above)} above the header.")
    if len(layout.rows) > 1:
        notes.append(f"Read {_rows([row + 1 for row in layout.rows])} as one header.")

    columns, width = choose_columns(layout, rows, chosen, notes)
    cells = {name: [row[index] for row in rows] for name, index in columns.items()}
    names = {name: header[index] for name, index in columns.items()}
    table = Table(cells, numbers, names, layout.sheet.separator, columns, header)
    if table.separator:
        _check_quoting(table, rows)
    used = {*columns.values(), *_add_hemispheres(table, rows, notes)}
    if ignored := [repr(text) for index, text in enumerate(header) if text and index not in used]:
        notes.append(f"Ignored the columns {listed(ignored, 30)}.")
    _keep_sites(table, rows, width, notes)
    _split_pairs(table, notes)
    return table


def _check_quoting(table: Table, rows: list[Row]) -> None:
    """An unquoted separator shifts a row's cells; an unclosed quote swallows the rows below."""
    header, separator = table.header, table.separator
    end = max(
        index + 1 for index, text in enumerate(header) if text or index in table.columns.values()
    )
    lengths = Counter(map(len, rows))
    usual = min(lengths, key=lambda length: (-lengths[length], length), default=0)
    unheaded = [i for i in table.columns.values() if header[i + 1 : i + 2] == [""]]
    for number, row in zip(table.rows, rows, strict=True):
        if "\n" in (text := "".join(row)) or "\r" in text:
            lines = (line for cell in row for line in cell.splitlines()[1:])
            if any(sum(map(is_number, line.split(separator))) > 1 for line in lines):
                raise InputError(f"Row {number} opens a quote that runs over later rows: close it.")
        if len(row) <= min(len(header), usual) and not unheaded:
            continue
        spills = len(row) > len(header) and row[end].strip() and sum(map(is_number, row)) > 1
        split = separator == "," and any(
            re.fullmatch(r"\d{1,3},\d{3}(\.\d+)?", ",".join(row[i : i + 2]))
            for i in (table.columns.values() if len(row) > usual else unheaded)
        )
        if spills or split:
            raise InputError(
                f"Row {number} has more cells than the header: put quotes around any name or "
                f"number that holds {separator!r}, or give the extra column a header."
            )


def _add_hemispheres(table: Table, rows: list[Row], notes: list[str]) -> list[int]:
    """Apply an S or W that stands in the header or in the next column. Returns those columns."""
    used = []
    for name, sides in (("lat", "NS"), ("lon", "EW")):
        if name not in table.columns:
            continue
        after, cells = table.columns[name] + 1, table.cells[name]
        allowed = {*sides, ""}
        lettered = after < len(table.header) and all(text_of(r[after]) in allowed for r in rows)
        letters = [text_of(row[after]) for row in rows] if lettered else []
        header = words(table.headers[name], brackets=True)
        if any(letters):
            used.append(after)
        elif {sides[1].lower(), "south", "west"} & set(header) and sides[0].lower() not in header:
            if any(text_of(cell).startswith(("-", "−")) for cell in cells):
                continue  # The signs say it already.
            letters = [sides[1]] * len(cells)
            notes.append(f"Took the column {table.headers[name]!r} as degrees {sides[1]}.")
        else:
            continue
        pairs = zip(cells, letters, strict=True)
        table.cells[name] = [
            f"{text_of(c)} {side}" if is_number(c) and side else c for c, side in pairs
        ]
    return used


def _keep_sites(table: Table, rows: list[Row], width: int, notes: list[str]) -> None:
    """Drop the rows that are plainly not sites. Any other faulty row is reported later."""
    cells = table.cells
    places = [cells[name] for name in cells if name in PLACES]
    placed = list(map(all, zip(*(map(_has_digit, column) for column in places), strict=True)))
    sites = (i for i in reversed(range(len(rows))) if placed[i] and _has_numbers(rows[i]))
    last = next(sites, -1)
    labels = [index for index in range(min(width, 3)) if index not in table.columns.values()]
    labels += [table.columns[name] for name in ("name", "role") if name in table.columns]
    texts_in_labels = {row[k] for k in labels for row in rows if isinstance(row[k], str)}
    if totals := set(filter(_TOTAL.search, texts_in_labels)):
        numbered = zip(table.rows, rows, strict=True)
        table.suspects.update(n for n, row in numbered if any(row[k] in totals for k in labels))
    dropped: dict[int, str] = {}
    for i, row in enumerate(rows):
        remark = str(row[0]).startswith("#") and not _has_numbers(row)
        nameless = "name" in cells and cells["name"][i] == ""
        after_totals = dropped.get(i - 1) == "a totals row"
        if (nameless and i == last) or after_totals:
            table.suspects.add(table.rows[i])
        if placed[i] and i <= last and not remark:
            continue
        if not placed[i] and i > last:
            table.suspects.add(table.rows[i])
        texts = [text for cell in row[:width] if (text := text_of(cell))]
        has_demand = "demand" in cells and is_number(cells["demand"][i])
        apart = i - 1 in dropped or table.rows[i] > table.rows[i - 1] + 1
        sentence = (
            not _has_numbers(texts) and len(texts) < 3 and re.search(r":|( .*){3}", " ".join(texts))
        )
        if set("".join(texts)) <= set("-=_:` "):
            dropped[i] = ""
        elif _is_total(texts):
            dropped[i] = "a totals row"
        elif all(key(cells[name][i]) == key(table.headers[name]) for name in cells):
            dropped[i] = "the header again"
        elif remark or (i > last >= 0 and not has_demand and (apart or sentence)):
            dropped[i] = "a remark"
    for reason in dict.fromkeys(filter(None, dropped.values())):
        numbers = [table.rows[i] for i, why in dropped.items() if why == reason]
        notes.append(f"Dropped {_rows(numbers)}: {reason}.")
    table.remove(dropped)


def _has_digit(cell: Any) -> bool:
    return not isinstance(cell, str) or cell[-1:].isdigit() or any(map(str.isdigit, cell))


def _has_numbers(row: Row) -> bool:
    return any(is_number(cell) or split_pair(cell) for cell in reversed(row))


def _is_total(row: Row) -> bool:
    return any(isinstance(cell, str) and _TOTAL.search(cell) for cell in row)


def _split_pairs(table: Table, notes: list[str]) -> None:
    """Split a column such as "lat, lon" in two."""
    for pair in set(PAIRS) & set(table.cells):
        cells, header = table.cells[pair], table.headers[pair]
        halves = [split_pair(cell) if cell != "" else ("", "") for cell in cells]
        if None in halves:
            position = halves.index(None)
            problem = f"{cells[position]!r} is not two coordinates, such as 40.7, -74.0"
            raise table.error(position, pair, problem)
        is_wkt = pair != "x_y" and any(str(cell).upper().startswith("POINT") for cell in cells[:1])
        order = PAIRS["lon_lat" if is_wkt else pair]
        notes.append(f"Read the column {header!r} as {', '.join(order)}.")
        for side, name in enumerate(order):
            table.cells[name], table.headers[name] = [half[side] for half in halves if half], header
        del table.cells[pair]


def _rows(numbers: list[int]) -> str:
    return f"row{'s' if len(numbers) > 1 else ''} {listed(numbers, len(numbers))}"
