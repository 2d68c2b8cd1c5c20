"""Signs that a row which was taken for a retailer is a supplier, a candidate site or a DC."""

import re
from collections import Counter

import numpy as np

from ...core.arrays import Array
from ...core.text import listed
from ..remedies import give, give_columns
from .evidence import Column
from .headers import has_word, key
from .roles import MAX_KINDS
from .sheets import quoted, text_of
from .table import Table, sentence_case
from .vocabulary import CLOSED, KIND_WORDS, ROLE_STEMS, ROLES, YES_OR_NO

WRITE_ROLES = (
    "write supplier, candidate, existing or retailer for each row, in a column headed role"
)
FEW_KINDS = 3
"""Retailers are seldom given more words than this in a column of roles."""
FEW_SITES = 5
"""With fewer sites than this, one is often the only one of its kind by chance."""


def unused_roles(table: Table) -> str | None:
    """The warning for an unused column that seems to hold roles, if there is one."""
    return _marked_roles(table) or _flagged_roles(table)


def _role_columns(table: Table) -> list[Column]:
    """The columns with so few different values that they could hold roles."""
    if "role" in table.columns or "role" in table.chosen:
        return []
    columns = list(table.unused)
    if "name" in table.columns:  # With nothing better, a column "Type" gives the names.
        names = Column(table.columns["name"], table.headers["name"], table.whole_rows)
        if names.kind == "role":
            columns.append(names)
    return [column for column in columns if len(set(column.texts)) <= MAX_KINDS]


def _marked_roles(table: Table) -> str | None:
    """A column in which a few sites are marked as suppliers or candidates."""
    for column in _role_columns(table):
        counts = Counter(row[column.index] for row in table.whole_rows)
        if len(counts) > MAX_KINDS:
            continue
        marks = [cell for cell in counts if _names_another_role(cell, column)]
        marks = marks or _beside_retailers(counts, column)
        if 0 < sum(counts[mark] for mark in marks) < len(table.rows) / 2:
            remedy = WRITE_ROLES
            if all(key(mark) in ROLES for mark in marks):
                remedy = give_columns(table.header, {"role": column.index})
            return (
                f"The column {column} marks some sites as {quoted(marks[0])}, but was not taken "
                f"for their roles. If it holds them, {remedy}."
            )
    return None


def _names_another_role(cell: object, column: Column) -> bool:
    """Whether a cell says supplier or candidate. Under a header such as "Type", a part may."""
    if ROLES.get(key(cell)) in ("supplier", "candidate"):
        return True
    return _is_headed_as_a_kind(column) and any(stem in key(cell) for stem in ROLE_STEMS)


def _is_headed_as_a_kind(column: Column) -> bool:
    return has_word(column.header, KIND_WORDS) or "类型" in column.header


def _beside_retailers(counts: Counter[object], column: Column) -> list[object]:
    """The other words of a column such as "Type", if most of its rows say "Store" or the like."""
    retailers = [cell for cell in counts if ROLES.get(key(cell)) == "retailer"]
    are_most = 2 * sum(counts[cell] for cell in retailers) > counts.total()
    if not (are_most and _is_headed_as_a_kind(column)):
        return []
    return [cell for cell in counts if text_of(cell) and cell not in retailers]


def _flagged_roles(table: Table) -> str | None:
    """A column such as "is_depot", which says yes for some sites and no for the others."""
    for column in _role_columns(table):
        noun = key(column.header).removeprefix("is")
        answers = {text.casefold() for text in column.texts}
        if ROLES.get(noun, "retailer") != "retailer" and answers <= YES_OR_NO and column.varies:
            return (
                f"The column {column} seems to give some sites another role, but was not used. To "
                "plan with it, add a column role, with supplier, candidate, existing or retailer."
            )
    return None


def warn_of_unread_roles(table: Table, kept: Array, dropped: Array) -> None:
    """Warn if some of the rows that were taken for retailers seem to have another role.

    `kept` are those with a demand, and `dropped` those with none.
    """
    if "role" in table.chosen or table.is_saved_plan:
        return
    warning = _roles_by_demand(table, kept, dropped)
    warning = warning or _roles_by_name(table, np.append(dropped, kept))
    warning = warning or _depot_by_position(table, dropped)
    if not warning and (odd_one := _odd_one_out(table, kept)):
        # If an unused column seems to hold roles, the user has been warned of that already.
        warning = None if unused_roles(table) else odd_one
    if warning:
        table.remarks.warnings.append(warning)


def _texts_in(table: Table, column: Column, positions: Array) -> set[str]:
    return {text_of(table.whole_rows[position][column.index]) for position in positions.tolist()}


def _roles_by_demand(table: Table, kept: Array, dropped: Array) -> str | None:
    """A column whose words for the rows with no demand are never those of the other rows."""
    for column in _role_columns(table) if len(dropped) else ():
        marks = _texts_in(table, column, dropped)
        others = _texts_in(table, column, kept)
        is_few = len(others) <= min(FEW_KINDS, len(kept) / 2)
        is_a_kind = not column.holds_numbers and (is_few or column.kind == "role")
        unexplained = sorted(quoted(mark) for mark in marks if mark and key(mark) not in CLOSED)
        if is_a_kind and unexplained and marks.isdisjoint(others):
            return (
                f"The column {column} seems to hold roles: it marks {table.labels(dropped)} as "
                f"{listed(unexplained)}. Such rows were dropped for their zero demand. To plan "
                f"with them, {WRITE_ROLES}."
            )
    return None


def _depot_by_position(table: Table, dropped: Array) -> str | None:
    """Routing problems number their nodes, and the first is the depot, with zero demand."""
    is_numbered = text_of(table.column("name")[0]) in ("", "0", "1")
    if dropped.tolist() != [0] or not is_numbered or "role" in table.columns:
        return None
    return (
        f"Dropped {table.label(0)} for its zero demand, but such a first row is often the depot. "
        f"If it is the supplier, {give(supplier=sentence_case(table.row(0)))}."
    )


def _odd_one_out(table: Table, retailers: Array) -> str | None:
    """A list often begins or ends with its DC, which is then the only site of its kind.

    This needs no known word, so it works in any language.
    """
    if len(retailers) < FEW_SITES:
        return None
    # With no demands to show which rows are retailers, weaker signs count too.
    has_demands = "demand" in table.columns
    for column in _role_columns(table):
        is_a_kind = _is_headed_as_a_kind(column) or (column.kind is None and not has_demands)
        if not (is_a_kind and column.holds_words):
            continue
        words = [text_of(table.whole_rows[i][column.index]) for i in retailers.tolist()]
        counts = Counter(words)
        lone = [word for word in counts if counts[word] == 1]
        most_kinds = 1 if has_demands else FEW_KINDS
        is_alone = len(lone) == 1 and len(counts) - 1 <= most_kinds and "" not in counts
        if is_alone and lone[0] in (words[0], words[-1]):
            position = int(retailers[words.index(lone[0])])
            return (
                f"Took {table.label(position)} for a retailer, but it is the only site that the "
                f"column {column} marks as {quoted(lone[0])}. If it is the supplier, "
                f"{give(supplier=sentence_case(table.row(position)))}. If it is a DC, "
                f"{WRITE_ROLES}."
            )
    return None


def _roles_by_name(table: Table, retailers: Array) -> str | None:
    """A few rows that are named "Depot" or "Plant 2", where the others are not."""
    names = table.column("name")
    is_role_name = re.compile(r"(?i)(?:main |central )?(\D{2,20}?)[\s_#-]*\d*").fullmatch
    odd = []
    for position in retailers[:1000].tolist():
        match = is_role_name(text_of(names[position]))
        if match and ROLES.get(key(match[1]), "retailer") != "retailer":
            odd.append(position)
    if not 0 < len(odd) <= len(retailers) / 2:
        return None
    return (
        f"By its name, {table.labels(odd)} may not be a retailer, but no role says so. If it is "
        f"the supplier, {give(supplier=sentence_case(table.row(odd[0])))}. For other roles, add a "
        "column role, with supplier, candidate or existing in those rows."
    )
