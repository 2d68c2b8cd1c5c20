"""Which sites are retailers, suppliers, candidate sites and existing DCs."""

from typing import Any, Literal

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.text import listed, plural
from ...core.wording import named
from ..remedies import give_network
from .headers import key
from .sheets import quoted, text_of
from .table import Table
from .vocabulary import ROLE_HEADERS, ROLES

DC_SITES = {"candidate": "candidate site", "existing": "existing DC"}
DC_ROLES = (*DC_SITES, "depot")
MAX_KINDS = 30
"""A column with more distinct values holds roles only if its header says so."""

DcSites = Literal["refuse", "omit", "keep"]
"""What to do with the rows of candidate sites and existing DCs."""


def holds_roles(header: str, cells: set[Any], is_headed: bool) -> bool:
    """Whether a column with these distinct cells holds roles. `is_headed`: as "Type" is."""
    if key(header) in ROLE_HEADERS:
        return True
    if not is_headed and len(cells) > MAX_KINDS:
        return False
    roles = {ROLES.get(key(cell)) for cell in cells - {""}}  # None stands for any other word.
    only_others_are_marked = "" in cells and None not in roles
    has_others = not roles.isdisjoint({"supplier", "candidate", "existing"})
    if has_others and "retailer" in roles:
        return True
    if has_others and only_others_are_marked:
        return is_headed or roles == {"supplier"}
    return is_headed and (not roles.isdisjoint({"supplier", "depot"}) or roles <= {"retailer"})


def roles_of(table: Table) -> list[str]:
    """Each site's role; "" where its cell holds a word that names none."""
    cells = table.column("role")
    known = {cell: ROLES.get(key(cell), "") if text_of(cell) else "retailer" for cell in set(cells)}
    return [known[cell] for cell in cells]


def settled_roles(table: Table, dc_sites: DcSites) -> Array:
    """Each site's role: retailer, supplier, candidate, existing or dropped."""
    roles = np.array(roles_of(table), dtype="U9")
    is_own = ~np.isin(np.arange(len(roles)), list(table.sheets))  # On the retailers' sheet.
    if table.is_saved_plan:
        table.note_dropped(np.flatnonzero(roles == "depot"), "a saved plan's DC")
        roles[roles == "depot"] = "dropped"
    is_unknown = np.zeros(len(roles), dtype=bool)
    if key(table.headers.get("role", "")) in ROLE_HEADERS:
        is_unknown |= roles == ""
    if dc_sites == "refuse":
        is_unknown |= (roles == "depot") & is_own
    if is_unknown.any():
        _refuse_unknown(table, np.flatnonzero(is_unknown))
    _guess(table, roles, roles == "", "retailer", "retailers")
    _guess(table, roles, roles == "depot", "existing", "existing DCs")
    if "role" in table.columns and "" in table.cells["role"]:
        table.remarks.notes.append("Assumed the role retailer where it is blank.")
    if dc_sites != "keep":
        _leave_out_dc_sites(table, roles, refused=is_own & (dc_sites == "refuse"))
    return roles


def _refuse_unknown(table: Table, unknown: Array) -> None:
    problem = f"the role {quoted(table.cells['role'][unknown[0]])} is unknown"
    remedy = (
        "write supplier, retailer, candidate or existing; or, to make every row a retailer, "
        f"{table.give_none('role')}"
    )
    table.refuse(unknown, "role", problem, remedy)


def _guess(table: Table, roles: Array, is_unclear: Array, role: str, nouns: str) -> None:
    guessed = np.flatnonzero(is_unclear).tolist()
    if guessed:
        marks = dict.fromkeys(quoted(table.cells["role"][position]) for position in guessed)
        table.remarks.warnings.append(
            f"Took the sites marked {listed(list(marks))} for {nouns}: {table.labels(guessed)}. If "
            "any is not, mark it supplier, retailer, candidate or existing."
        )
        roles[guessed] = role


def _leave_out_dc_sites(table: Table, roles: Array, refused: Array) -> None:
    for role, noun in DC_SITES.items():
        reason = f"a plan for one DC takes no {noun}"
        sites = np.flatnonzero(roles == role)
        table.refuse(sites[refused[sites]], "role", reason, f"delete the row, or {give_network()}")
        if len(sites):
            table.note_dropped(sites, reason)
            table.remarks.warnings.append(
                f"Left out {plural(len(sites), noun)}: {table.labels(sites)}. "
                f"To plan with them, {give_network()}."
            )


def the_supplier(table: Table, names: list[str], roles: Array, wanted: Any) -> list[int]:
    """The one supplier of a plan for one DC, or none, with a warning about those left out."""
    suppliers = np.flatnonzero(roles == "supplier").tolist()
    own = [position for position in suppliers if position not in table.sheets]
    if wanted is not None:
        # If the retailers' sheet marks no supplier, any of its rows may be named.
        chosen = [_named(table, names, suppliers if own else range(len(names)), str(wanted))]
    elif len(own) > 1:
        raise InputError(
            f"The table has the suppliers {table.labels(own)}, and a plan for one DC has one",
            f"for the first, {table.give_supplier(own[0])}. For all, {give_network()}",
            argument="supplier",
            row=table.rows[own[1]],
        )
    else:
        chosen = own or (suppliers if len(suppliers) == 1 else [])
    if others := [position for position in suppliers if position not in chosen]:
        table.note_dropped(others, "not the chosen supplier")
        table.remarks.warnings.append(
            f"The plan leaves out {plural(len(others), 'supplier')}: {table.labels(others)}. For "
            f"the first alone, {table.give_supplier(others[0])}. For all, name none and "
            f"{give_network()}."
        )
    return chosen


def _named(table: Table, names: list[str], among: list[int] | range, name: str) -> int:
    wanted = name.strip().casefold()
    hits = [i for i in among if wanted in (names[i].casefold(), table.row(i).casefold())]
    if len(hits) != 1:
        raise InputError(
            f"{named('supplier')} is {quoted(name)}, which names {len(hits)} of "
            f"{table.labels(among)}",
            f"name exactly one, or its row. For example, {table.give_supplier(among[0])}",
            argument="supplier",
        )
    return hits[0]
