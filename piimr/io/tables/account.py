"""The account that an instance keeps of its table: its columns and its rows."""

from collections.abc import Mapping

from ...core.text import listed, plural
from ..lengths import UNIT_OF_X_AND_Y
from .headers import FIELDS
from .roles import roles_of
from .table import Table

WORDS = {
    "name": "names",
    "role": "roles",
    "town": "towns",
    "state": "states",
    "country": "countries",
    "date": "dates",
}


def account(table: Table, used: Mapping[str, int]) -> list[tuple[str, str]]:
    """The entries of `Instance.origin`. `used` counts the sites of each kind in the plan."""
    lines = [("Columns", columns_used(table)), ("Rows", _rows(table, used))]
    if table.length_unit and "x" in table.values:
        lines.append((UNIT_OF_X_AND_Y, table.length_unit))
    return lines


def columns_used(table: Table) -> str:
    """Such as "names from 'Store', lat from 'Y', lon from 'X', demand from 'Pallets'"."""
    sources: dict[str, object] = {field: table.column_of(field) for field in table.columns}
    if table.summed:
        parts = [sources[field] for field in ("demand", *table.summed)]
        sources["demand"] = f"the sum of {listed(parts, 3)}"
    fields = [field for field in (*FIELDS, "date") if field in sources]
    clauses = [f"{WORDS.get(field, field)} from {sources[field]}" for field in fields]
    if "demand" not in sources and "retailer" in roles_of(table):
        clauses.append("the same demand for all")
    text = ", ".join(clauses)
    unused = [column for column in table.unused if column.header]
    return f"{text}; not used: {listed(unused, 5)}" if unused else text


def _rows(table: Table, used: Mapping[str, int]) -> str:
    """Such as "6 read: 4 retailers, 1 supplier; 1 dropped (zero demand)"."""
    total = sum(used.values()) + table.merged + sum(map(len, table.dropped.values()))
    kinds = ", ".join(plural(count, noun) for noun, count in used.items() if count)
    clauses = [f"{total:,} read, which give {kinds}"]
    if table.merged:
        clauses.append(f"{table.merged:,} added to an earlier row of the same site")
    clauses += [f"{len(rows):,} dropped ({reason})" for reason, rows in table.dropped.items()]
    return "; ".join(clauses)
