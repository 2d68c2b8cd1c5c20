"""Signs that a row which was taken for a retailer is a supplier, a candidate site or a DC."""

import re
from collections import Counter
from itertools import compress

from ...core.arrays import Array
from ...core.text import listed
from .evidence import Column, columns_of
from .headers import ALIASES, has_word, key
from .roles import MAX_KINDS
from .sheets import quoted, text_of
from .table import Table
from .vocabulary import CLOSED, KIND_WORDS, ROLE_STEMS, ROLES, YES_OR_NO

WRITE_ROLES = (
    "write supplier, candidate, existing or retailer for each row, in a column headed role"
)
FEW_KINDS = 3
"""Retailers are seldom given more words than this in a column of roles."""
FEW_SITES = 5
"""With fewer sites than this, one is often the only one of its kind by chance."""
_AROUND_A_NAME = re.compile(r"(?i)^(main|central) |\d+$")
"""What may stand around a role in a name, as in "Main depot" or "Plant 2"."""


def is_headed_as_a_kind(header: str) -> bool:
    """Whether a header is such as "Role" or "Site type"."""
    return has_word(header, KIND_WORDS) or key(header) in ALIASES["role"] or "类型" in header


def warn_of_unread_roles(table: Table, retailers: Array, has_demand: Array) -> None:
    """Warn if a column seems to give another role to some of the rows taken for retailers."""
    if "role" in table.chosen or table.is_saved_plan:
        return
    rows = [table.whole_rows[position] for position in retailers.tolist()]
    for column in columns_of(table.header, rows):
        if marks := _marks(table, column, has_demand):
            marked = retailers[[word in marks for word in column.words]]
            table.remarks.warnings.append(
                f"The column {column} has {listed(sorted(map(quoted, marks)))} in "
                f"{table.labels(marked)}, which may mark a site that is no retailer. If the first "
                f"is the supplier, {table.give_supplier(marked[0])}. For other roles, "
                f"{WRITE_ROLES}."
            )
            return


def _marks(table: Table, column: Column, has_demand: Array) -> set[str]:
    """The cells of a column that may stand for a role other than retailer."""
    has_roles = "role" in table.columns
    if column.index == table.columns.get("demand"):
        # Routing problems number their nodes, and the first is the depot, with zero demand.
        is_numbered = text_of(table.column("name")[0]) in ("", "0", "1")
        is_depot = is_numbered and not has_demand[0] and has_demand[1:].all()
        return {column.words[0]} if is_depot and not has_roles else set()
    # With nothing better, a column "Type" gives the names.
    if column.index == table.columns.get("name") and (has_roles or column.kind != "role"):
        marks = {name for name in column.texts if _is_other_role(_AROUND_A_NAME.sub("", name))}
        return marks if marks != set(column.texts) else set()  # The customers may all be depots.
    is_unused = column.kind == "role" or any(each.index == column.index for each in table.unused)
    if has_roles or not is_unused or len(set(column.texts)) > MAX_KINDS:
        return set()
    marks = _by_meaning(column) | _by_place(column, has_demand, "demand" in table.columns)
    return marks - {""}


def _is_other_role(text: str) -> bool:
    return ROLES.get(key(text), "retailer") != "retailer"


def _by_meaning(column: Column) -> set[str]:
    """The words that name another role, or that stand in a column which is meant for roles."""
    counts = Counter(column.words)
    is_a_flag = {text.casefold() for text in column.texts} <= YES_OR_NO
    if is_a_flag and _is_other_role(key(column.header).removeprefix("is")):  # As in "is_depot".
        return counts.keys() - {counts.most_common(1)[0][0]}
    roles = {word: ROLES.get(key(word)) for word in counts}
    marks = {word for word, role in roles.items() if role in ("supplier", "candidate")}
    if not is_headed_as_a_kind(column.header):
        return marks
    others = {word for word, role in roles.items() if role != "retailer"}
    if 2 * sum(counts[word] for word in others) < counts.total():  # Most say "Store" or the like.
        return others
    return marks | {word for word in counts if any(stem in key(word) for stem in ROLE_STEMS)}


def _by_place(column: Column, has_demand: Array, lists_demand: bool) -> set[str]:
    """The words that only rows with no demand have, or only the first or the last row.

    A list often begins or ends with its DC. This needs no known word, so it works in any language.
    """
    words = list(compress(column.words, has_demand))
    counts = Counter(words)
    is_a_kind = is_headed_as_a_kind(column.header)
    marks = set()
    if not column.holds_numbers and (is_a_kind or len(counts) <= min(FEW_KINDS, len(words) / 2)):
        marks = {word for word in set(column.words) - counts.keys() if key(word) not in CLOSED}
    # With no demands to show which rows are retailers, weaker signs count too.
    is_telling = column.holds_words and (is_a_kind or not (column.kind or lists_demand))
    other_kinds = 1 if lists_demand else FEW_KINDS
    if is_telling and len(words) >= FEW_SITES and len(counts) <= other_kinds + 1:
        marks |= {word for word in (words[0], words[-1]) if counts[word] == 1}
    return marks
