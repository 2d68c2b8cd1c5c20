"""Totals rows, told from sites by two kinds of evidence: their label and their arithmetic.

A row with a place and a demand is a site, unless it is labelled as a total and its demand adds up.
A row with no place is not a site. If its demand does not add up either, it is refused or warned of.
"""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array
from ..geography.town_search import search
from .addresses import address_of
from .roles import roles_of
from .sheets import text_of
from .table import Table, share_text
from .vocabulary import MEANS, SUMS

_SUM = re.compile(SUMS, re.IGNORECASE)
_LABEL = re.compile(f"{SUMS}|{MEANS}", re.IGNORECASE)
_NOTHING = re.compile(r"(?i)[\W\d_]|\b(?:grand|demand|volume|sales|stores|sites|all|of|weighted)\b")
"""What may stand beside a label and leave it a label alone, as in "Total demand (2024):"."""
CHAIN = 50
"""So many rows are enough to tell that a word is part of every name."""
MANY = 4
"""By chance, a site's demand is seldom the sum of this many others."""


def is_labelled(cells: Iterable[Any], alone: bool = False) -> bool:
    """Whether a cell has a word such as "total". With `alone`, "Total Wine" does not count."""
    texts = (cell.strip() for cell in cells if isinstance(cell, str))
    labelled = filter(_LABEL.search, texts)
    if not alone:
        return any(labelled)
    return any(not _NOTHING.sub("", _LABEL.sub("", text)) for text in labelled)


class _Suspect(NamedTuple):
    """A row that may be a total."""

    position: int
    has_place: bool
    has_name: bool
    is_called_total: bool
    """Whether its name is a label alone, or it has no name and such a label elsewhere."""
    mentions_total: bool

    @property
    def may_be_a_site(self) -> bool:
        return self.has_place and not self.is_called_total


def drop_totals(table: Table) -> None:
    """Drop the totals rows, and warn wherever the evidence for or against one is weak."""
    suspects = _suspects(table) if "demand" in table.values else []
    if not suspects:
        return
    adding_up = _adding_up(table, suspects)
    sure, unsure, kept = [], [], []
    for suspect in suspects:
        position = suspect.position
        lacks_name = not suspect.has_name and ("name" in table.cells or not suspect.has_place)
        has_a_sign = suspect.is_called_total or suspect.mentions_total or lacks_name
        is_called_sum = suspect.is_called_total and suspect.mentions_total
        if position in adding_up:
            if is_called_sum or (has_a_sign and not suspect.has_place):
                sure.append(position)
            elif has_a_sign or not suspect.has_place:
                unsure.append(position)
            else:
                kept.append(position)
        elif not suspect.has_place:
            if suspect.is_called_total or table.rows[position] in table.closing:
                unsure.append(position)
        elif is_called_sum:
            kept.append(position)
    table.note_dropped(sure, "a totals row, since its demand adds up")
    table.note_dropped(unsure, "taken for a totals row")
    _warn(table, sure, unsure, kept)
    table.remove({*sure, *unsure})


def _suspects(table: Table) -> list[_Suspect]:
    """The rows with a demand that have no place, have a label, or hold half of all demand."""
    demand = np.nan_to_num(table.values["demand"])
    has_coordinates = ~np.isnan(table.points().sum(axis=1))
    suspected = np.isclose(2 * demand, demand.sum(), rtol=1e-4)
    if "date" in table.cells:  # A row with a date is an order, however large.
        suspected &= np.array([cell == "" for cell in table.cells["date"]])
    if "town" not in table.cells:
        suspected |= ~has_coordinates
    for field in table.cells.keys() & {"name", "town", "role", "code"}:
        cells = table.cells[field]
        odd = _labels_among(cells)
        stands_out_if_blank = field == "town" or (field == "name" and any(cells))
        if stands_out_if_blank:
            odd.add("")
        if not odd.isdisjoint(cells):
            suspected |= np.array([cell in odd for cell in cells], dtype=bool)
    roles = roles_of(table)
    if len(set(roles)) > 1:  # A supplier's volume may well equal all the demand.
        suspected &= np.isin(roles, ("retailer", ""))
    positions = np.flatnonzero(suspected & (demand > 0)).tolist()
    return [_suspect(table, position, has_coordinates[position]) for position in positions]


def _labels_among(cells: list[Any]) -> set[str]:
    """The cells that have a label. In a chain such as Total, where most do, it means nothing."""
    first = [str(cell) for cell in cells[:CHAIN]]
    if len(first) == CHAIN and sum(map(bool, map(_LABEL.search, first))) > 0.9 * CHAIN:
        return set()
    return set(filter(_LABEL.search, map(str, set(cells))))


def _suspect(table: Table, position: int, has_coordinates: bool) -> _Suspect:
    row = table.whole_rows[position]
    name = text_of(table.cells["name"][position]) if "name" in table.cells else ""
    has_name = any(map(str.isalnum, name))
    is_called_total = is_labelled([name] if has_name else row, alone=True)
    has_place = bool(has_coordinates)
    if not has_place and "town" in table.cells and not is_called_total:
        has_place = bool(search(*address_of(table, position)).towns)
    if not has_place:
        is_called_total = is_labelled(row, alone=True)
    mentions_total = any(isinstance(cell, str) and _SUM.search(cell) for cell in row)
    return _Suspect(position, has_place, has_name, is_called_total, mentions_total)


def _running_sums(table: Table, suspects: list[_Suspect]) -> Array:
    """Before each row and at the end: the demand so far and its number of rows, in three ways.

    A total may or may not count the supplier, and a shop whose name has "total" in it.
    """
    demand = table.values["demand"]
    sites = ~np.isnan(demand)
    sites[[each.position for each in suspects if not each.may_be_a_site]] = False
    plain = sites.copy()
    plain[[each.position for each in suspects if each.mentions_total]] = False
    retailers = sites & np.isin(roles_of(table), ("retailer", ""))
    counted = np.column_stack([sites, plain, retailers])
    rows = np.stack([np.where(counted, demand[:, None], 0), counted], axis=1)
    return np.insert(rows, 0, 0, axis=0).cumsum(axis=0)


def _adding_up(table: Table, suspects: list[_Suspect]) -> set[int]:
    """The positions of the suspects whose demand is the sum, or the mean, of other rows."""
    demand = table.values["demand"]
    sums = _running_sums(table, suspects)
    following = [each.position for each in suspects[1:]] + [len(demand)]
    found: set[int] = set()
    previous = 0
    for suspect, stop in zip(suspects, following, strict=True):
        position = suspect.position
        ranges = [(0, len(demand))]
        if suspect.mentions_total or not suspect.may_be_a_site:  # It may be a subtotal.
            ranges += [(previous, position + 1), (0, position + 1), (position, stop)]
        own = sums[position + 1] - sums[position]
        totals, counts = np.hstack([sums[end] - sums[start] - own for start, end in ranges])
        is_equal = np.isclose(totals, demand[position], rtol=1e-4)
        if suspect.is_called_total and not suspect.mentions_total:  # It is called an average.
            is_equal |= abs(totals - counts * demand[position]) <= counts / 2
        if (is_equal & (counts >= _fewest_parts(suspect))).any():
            found.add(position)
            previous = position + 1
    return found


def _fewest_parts(suspect: _Suspect) -> int:
    """How many rows must add up to its demand, for that to be evidence."""
    if suspect.is_called_total or suspect.mentions_total:
        return 2 if suspect.has_place else 1
    return MANY if suspect.has_place and suspect.has_name else 2


def _warn(table: Table, sure: list[int], unsure: list[int], kept: list[int]) -> None:
    demand = np.nan_to_num(table.values["demand"])
    rest = np.delete(demand, sure + unsure).sum()
    if unsure:
        table.remarks.warnings.append(
            f"Took {table.labels(unsure)} for totals, and so left out "
            f"{share_text(demand[unsure].sum(), max(rest, 0))}. If such a row is a site, give it a "
            "place and a name without the word total. If it is not, delete it."
        )
    if kept:
        table.remarks.warnings.append(
            f"Kept {table.labels(kept)} as a site, although its name or its demand is like that of "
            "a totals row. If it is a total, delete the row."
        )
