"""A table of only candidate sites, existing DCs or suppliers, from a file or from a sheet."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.model.validation import COSTS
from ...core.text import listed
from ..geography.towns import nearest_town
from .evidence import Column
from .headers import Chosen, key, says_name, words
from .layout import Layout, find_layout
from .places import check_degrees, points_of
from .roles import DC_SITES, roles_of
from .rows import read_table
from .sheets import MAX_ROWS, quoted, text_of
from .table import Remarks, Table
from .understanding import understand
from .vocabulary import ROLES, SITE_WORDS

KEPT = {
    "candidate": {"candidate", "existing"},
    "existing": {"candidate", "existing"},
    "supplier": {"supplier"},
    "depot": {"candidate", "existing", "supplier"},
}
"""For the table of each role, the roles that its rows may give themselves."""


def read_side_table(
    layout: Layout, role: str, given: Mapping[str, Any], remarks: Remarks, retailers: Array
) -> Table:
    """The sites, each with its role, in the units of the retailers' table.

    `given` holds those units and the arguments of `read`. `retailers` are their longitudes and
    latitudes, if they have any, which tell the country of a town.
    """
    chosen = {**_own_names(layout), "role": _role_header(layout, role), **given.get("columns", {})}
    if role in DC_SITES:  # Only a supplier's row has a volume, and the costs of the DCs.
        chosen |= dict.fromkeys(("demand", *COSTS))
    table = read_table(find_layout(layout.sheet, chosen), chosen, remarks, fills_demand=True)
    _settle_roles(table, role)
    sample = retailers[:: len(retailers) // 10 + 1] if "town" in table.cells else ()
    understand(table, given, [nearest_town(point)[0] for point in sample])
    everything = np.arange(len(table.rows))
    points_of(table, everything, given.get("metric"))
    if "lat" in table.values:
        check_degrees(table, everything)
    return table


def _own_names(layout: Layout) -> Chosen:
    """A column such as "Warehouse" names these sites better than their towns do."""
    if any(says_name(header) or words(header)[-1:] == ["name"] for header in layout.header):
        return {}
    for column in layout.columns:
        if (
            key(column.header) in SITE_WORDS - {"city"}
            and column.holds_words
            and column.is_distinct
        ):
            return {"name": column.header}
    return {}


def _role_header(layout: Layout, role: str) -> str | None:
    """The header of the column, such as "Status", in which some rows give their own role."""
    rows = list(islice(layout.sheet.rows(), layout.rows.stop, MAX_ROWS))
    for index in layout.span:
        column = Column(index, layout.header[index], rows)
        marks = {ROLES.get(key(text)) for text in column.texts}
        if column.header and column.kind != "name" and marks & KEPT[role]:
            return column.header
    return None


def _settle_roles(table: Table, role: str) -> None:
    """A row with no role of its own gets the table's, unless other rows are marked with that."""
    roles = roles_of(table)
    marks = list(map(text_of, table.column("role")))
    is_marked = role in roles and role != "depot"
    table.cells["role"] = [own if own in KEPT[role] else role for own in roles]
    others = [position for position, own in enumerate(roles) if own not in KEPT[role]]
    left_out = [
        i for i in others if is_marked or (marks[i] and roles[i] in ("retailer", "supplier"))
    ]
    if unclear := [i for i in others if marks[i] and roles[i] != role and i not in left_out]:
        table.remarks.warnings.append(
            f"Took {table.labels(unclear)} for the role {role}, since "
            f"{listed(sorted({quoted(marks[i]) for i in unclear}))} is not a role. If that is "
            "wrong, write candidate or existing there, or delete the row."
        )
    if doubtful := [i for i in left_out if not marks[i] or roles[i] != "retailer"]:
        table.remarks.warnings.append(
            f"Left out {table.labels(doubtful)}. To use such a row, mark it as {role} in the "
            f"column {quoted(table.headers['role'])}."
        )
    table.note_dropped(left_out, f"not marked as {role}")
    table.remove(set(left_out))
