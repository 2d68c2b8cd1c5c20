"""Rows that are orders of one retailer, summed into one site."""

import numpy as np

from ...core.model.validation import COSTS
from ...core.text import plural
from .dates import date_span
from .headers import has_word
from .roles import roles_of
from .sheets import text_of
from .table import Table
from .units import check_span
from .vocabulary import ORDER_WORDS


def sum_order_lines(table: Table) -> None:
    """Sum the demand of rows that agree in name, site code, role, place and costs."""
    repeats = _repeats(table) if "demand" in table.values else {}
    if not repeats:
        return
    demand = table.values["demand"]
    np.add.at(demand, list(repeats.values()), demand[list(repeats)])
    heads = sorted(set(repeats.values()))
    note = (
        f"Summed the demand of {len(repeats) + len(heads):,} rows into "
        f"{plural(len(heads), 'site')}, since they repeat the name and place of "
        f"{table.labels(heads)}."
    )
    if span := date_span(table.column("date")):
        first, last = span
        days = (last - first).days + 1
        note += f" The dates run from {first} to {last}, which is {plural(days, 'day')}."
        check_span(table, days / 365)
    elif "name" in table.columns:
        apart = table.give_none("name")
        table.remarks.warnings.append(
            f"Took rows that repeat {table.labels(heads, 3)} for orders of one retailer. If they "
            f"are separate retailers, name them apart, or {apart}."
        )
    table.remarks.notes.append(note)
    table.merged += len(repeats)
    table.remove(repeats)


def _repeats(table: Table) -> dict[int, int]:
    """For each row that repeats a site, the position of the site's first row.

    Rows with no name repeat a site only if they have a date or an order's number, since two shops
    may share a building.
    """
    names = list(map(text_of, table.column("name")))
    is_numbered = has_word(table.headers.get("name", ""), ORDER_WORDS)
    if is_numbered:  # The "names" tell orders apart, and not sites.
        names = [""] * len(names)
    if len(set(names)) == len(names):
        return {}
    are_orders = is_numbered or "date" in table.cells
    has_demand = ~np.isnan(table.values["demand"])
    sites = zip(names, table.column("code"), roles_of(table), _facts(table), strict=True)
    first: dict[object, int] = {}
    repeats = {}
    for position, site in enumerate(sites):
        if (names[position] or are_orders) and has_demand[position]:
            head = first.setdefault(site, position)
            if head != position:
                repeats[position] = head
    return repeats


def _facts(table: Table) -> list[tuple[float, ...]]:
    """Each row's place and costs. A blank is infinite, since NaN does not equal itself."""
    fields = [field for field in ("x", "y", "lat", "lon", *COSTS) if field in table.values]
    columns = [np.nan_to_num(table.values[field], nan=np.inf).tolist() for field in fields]
    return list(zip(*columns, strict=True))
