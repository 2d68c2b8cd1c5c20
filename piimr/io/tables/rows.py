"""From a sheet to a table: the rows below the header, without those that only remark on it."""

import bisect
import re
from itertools import chain
from typing import Any

from ...core.errors import InputError
from .columns import Choice
from .coordinates import add_hemispheres, split_pairs
from .headers import PLACES, Chosen, candidates, has_coordinates, key
from .layout import Layout
from .numbers import is_blank, is_number, split_pair
from .roles import roles_of
from .sheets import Row, Sheet, check_rows, text_of
from .table import Remarks, Table, rows_text
from .totals import is_labelled
from .unused import tell_of_unused_columns
from .values import NUMERIC
from .widths import check_widths

SAVE_FORMULAS = "open the workbook in a spreadsheet program and save it, which stores the values"


def read_table(layout: Layout, chosen: Chosen, remarks: Remarks, fills_demand: bool) -> Table:
    """The sheet's sites, with their cells as typed.

    `fills_demand` says that a row with a blank demand is a site too.
    """
    sheet = layout.sheet
    remarks.notes += sheet.notes
    remarks.warnings += sheet.warnings
    numbers, rows = _below_header(layout, remarks.notes)
    if sheet.unsaved and not (rows and layout.is_placed):
        raise InputError("The sheet has formulas with no saved value", SAVE_FORMULAS)
    lengths = list(map(len, rows))
    for row in rows:
        row += [""] * (len(layout.header) - len(row))

    choice = Choice(layout, rows, chosen, remarks)
    columns = {field: column.index for field, column in choice.fields.items()}
    table = Table(layout.header, columns, numbers, rows, sheet.separator, remarks, chosen)
    table.summed = choice.summed
    if sheet.separator:
        check_widths(table, lengths)
    _fill_merged(table, sheet)
    hemispheres = add_hemispheres(table)
    table.unused = [column for column in choice.unused() if column.index not in hemispheres]
    tell_of_unused_columns(table, layout)
    _drop_remarks(table, layout.span, fills_demand)
    _check_formulas(table, sheet)
    if hidden := [number for number in table.rows if number - 1 in sheet.hidden_rows]:
        remarks.notes.append(
            f"Counted the hidden {rows_text(hidden)}; delete a row to leave it out."
        )
    split_pairs(table)
    return table


def _below_header(layout: Layout, notes: list[str]) -> tuple[list[int], list[Row]]:
    """The numbers of the rows that have something in the table's columns, and those rows."""
    above = []
    numbers = []
    rows = []
    is_whole_width = len(layout.span) == len(layout.header)
    for number, row in enumerate(layout.sheet.rows(), 1):
        own = row if is_whole_width else row[layout.span.start : layout.span.stop]
        if own.count("") == len(own):
            continue
        if number > layout.rows.stop:
            numbers.append(number)
            rows.append(row)
            check_rows(len(rows))
        elif number <= layout.rows.start:
            _refuse_site_above_header(layout, number, row)
            above.append(number)
    if above:
        notes.append(f"Skipped {rows_text(above)} above the header.")
    if len(layout.rows) > 1:
        notes.append(f"Read {rows_text([row + 1 for row in layout.rows])} as one header.")
    return numbers, rows


def _refuse_site_above_header(layout: Layout, number: int, row: Row) -> None:
    if layout.is_site(row) and not is_labelled(row):
        raise InputError(
            f"Row {number} has coordinates but is above the header in row {layout.rows.start + 1}",
            "move it below the header, or if it is of another table, to a sheet of its own",
            row=number,
        )


def _fill_merged(table: Table, sheet: Sheet) -> None:
    """A merged cell holds for each of its rows. A demand may instead be theirs together."""
    for (top, left), (bottom, _) in sheet.merged:
        first = bisect.bisect(table.rows, top)
        stop = bisect.bisect(table.rows, bottom + 1)
        if stop - first < 2 or table.rows[first] != top + 1:
            continue
        for name in (name for name, index in table.columns.items() if index == left):
            value = table.cells[name][first]
            if name in ("demand", *table.summed) and is_number(value):
                problem = f"the demand is merged down to row {bottom + 1}"
                raise table.error(first, name, problem, "give each row its own")
            table.cells[name][first:stop] = [value] * (stop - first)


def _check_formulas(table: Table, sheet: Sheet) -> None:
    if not sheet.unsaved:
        return
    for position, number in enumerate(table.rows):
        for name, index in table.columns.items():
            if (number - 1, index) in sheet.unsaved:
                raise table.error(position, name, "the formula has no saved value", SAVE_FORMULAS)


def _drop_remarks(table: Table, span: range, fills_demand: bool) -> None:
    """Drop the rows that have neither a place nor a demand. A faulty site is reported later."""
    unplaced = _without_coordinates(table)
    last_site = _last_site(table, set(unplaced))
    closing_start = _start_of_closing(table, last_site)
    roles = roles_of(table)
    reasons: dict[str, list[int]] = {}
    for position in unplaced:
        cells = table.whole_rows[position][span.start : span.stop]
        is_closing = position >= closing_start
        if roles[position] not in ("retailer", ""):
            continue
        if _has_demand(table, position) and not _is_header_again(table, position):
            _prepare_for_totals(table, position, is_closing, is_labelled(cells))
            continue
        texts = list(map(text_of, cells))
        _refuse_second_header(table, position, texts)
        reason = _reason_to_drop(table, position, texts, position <= last_site, fills_demand)
        if reason or is_closing:
            reasons.setdefault(reason or "a remark", []).append(position)
    for reason, positions in reasons.items():
        table.note_dropped(positions, reason)
    table.remove({position for positions in reasons.values() for position in positions})


def _refuse_second_header(table: Table, position: int, texts: list[str]) -> None:
    is_a_header = has_coordinates(candidates(texts, {})) and not _is_header_again(table, position)
    if is_a_header and any(map(is_number, chain(*table.whole_rows[position + 1 : position + 2]))):
        raise InputError(
            f"Row {table.rows[position]} is the header of a second table",
            "move that table to a sheet or file of its own, as suppliers, candidates or existing",
            row=table.rows[position],
        )


def _without_coordinates(table: Table) -> list[int]:
    places = [cells for name, cells in table.cells.items() if name in PLACES]
    if not places:
        return list(range(len(table.rows)))
    return sorted({i for cells in places for i, cell in enumerate(cells) if not _has_digit(cell)})


def _has_digit(cell: Any) -> bool:
    return not isinstance(cell, str) or cell[-1:].isdigit() or any(map(str.isdigit, cell))


def _has_demand(table: Table, position: int) -> bool:
    parts = (table.cells[name] for name in ("demand", *table.summed) if name in table.cells)
    return any(is_number(cells[position]) for cells in parts)


def _has_town(table: Table, position: int) -> bool:
    return "town" in table.cells and table.cells["town"][position] != ""


def _last_site(table: Table, unplaced: set[int]) -> int:
    """The position of the last row with a place and a number. If none has both, of the last row."""
    for position in reversed(range(len(table.rows))):
        row = table.whole_rows[position]
        has_town = _has_town(table, position) and not is_labelled([table.cells["town"][position]])
        has_place = position not in unplaced or has_town
        if has_place and any(is_number(cell) or split_pair(cell) for cell in reversed(row)):
            return position
    return len(table.rows) - 1


def _start_of_closing(table: Table, last_site: int) -> int:
    """Where the sites have ended for sure: at an empty row or a total below the last of them."""
    for position in range(last_site + 1, len(table.rows)):
        follows_a_gap = table.rows[position] > table.rows[position - 1] + 1
        if follows_a_gap or is_labelled(table.whole_rows[position], alone=True):
            return position
    return len(table.rows)


def _prepare_for_totals(table: Table, position: int, is_closing: bool, labelled: bool) -> None:
    """Clear the words from a row that may be a total, so that its demand can be checked."""
    if is_closing:
        table.closing.add(table.rows[position])
    if is_closing or labelled:
        for name in table.cells.keys() & {*PLACES, *NUMERIC} - {"demand"}:
            if not is_number(table.cells[name][position]):
                table.cells[name][position] = ""


def _is_header_again(table: Table, position: int) -> bool:
    return all(key(cells[position]) == key(table.headers[n]) for n, cells in table.cells.items())


def _reason_to_drop(
    table: Table, position: int, texts: list[str], is_among_sites: bool, fills_demand: bool
) -> str | None:
    """Why a row with no coordinates and no demand is not a site; None if it may be one."""
    if _is_header_again(table, position):
        return "the header again"
    if is_labelled(texts, alone=True):
        return "a totals row"
    text = " ".join(filter(None, texts))
    is_a_line_or_comment = re.fullmatch(r"[-=_:` ]*|#.*", text)
    is_sentence = sum(map(bool, texts)) < 3 and re.search(r":|( .*){3}", text)
    # A long name or address looks like a sentence too, so among the sites it stays.
    could_be_a_site = is_among_sites and (fills_demand or _has_town(table, position))
    is_remark = is_a_line_or_comment or (is_sentence and not could_be_a_site)
    if is_remark and not any(map(is_number, texts)):
        return "a remark"
    fields = table.cells.keys() & {*PLACES, "town", "demand"}
    is_empty = all(is_blank(table.cells[name][position]) for name in fields)
    if is_empty and "demand" in fields and not fills_demand:
        return "no place and no demand"
    return None
