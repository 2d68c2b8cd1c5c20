"""Which sites are retailers, suppliers, candidate sites and existing DCs."""

from typing import Any, Literal

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.text import listed, plural
from ...core.wording import named
from ..remedies import give, give_columns, give_network
from .headers import key
from .sheets import quoted, text_of
from .table import Table, rows_text, sentence_case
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
    _refuse_unknown(table, is_unknown)
    _guess(table, roles, roles == "", "retailer", "retailers")
    _guess(table, roles, roles == "depot", "existing", "existing DCs")
    _note_blank_roles(table)
    if dc_sites != "keep":
        _leave_out_dc_sites(table, roles, refused=is_own & (dc_sites == "refuse"))
    return roles


def _refuse_unknown(table: Table, is_unknown: Array) -> None:
    if is_unknown.any():
        ignore = give_columns(table.header, {"role": None}, [table.columns["role"]])
        problem = f"the role {quoted(table.cells['role'][is_unknown.argmax()])} is unknown"
        remedy = (
            "write supplier, retailer, candidate or existing; or, to make every row a retailer, "
            f"{ignore}"
        )
        table.refuse(is_unknown, np.arange(len(is_unknown)), "role", problem, remedy)


def _guess(table: Table, roles: Array, is_unclear: Array, role: str, nouns: str) -> None:
    guessed = np.flatnonzero(is_unclear).tolist()
    if guessed:
        marks = dict.fromkeys(quoted(table.cells["role"][position]) for position in guessed)
        table.remarks.warnings.append(
            f"Took the sites marked {listed(list(marks))} for {nouns}: {table.labels(guessed)}. If "
            "any is not, mark it supplier, retailer, candidate or existing."
        )
        roles[guessed] = role


def _note_blank_roles(table: Table) -> None:
    if "role" not in table.columns:
        return
    cells = zip(table.rows, table.cells["role"], strict=True)
    if blank := [number for number, cell in cells if not text_of(cell)]:
        table.remarks.notes.append(
            f"Assumed the role retailer where it is blank ({rows_text(blank)})."
        )


def _leave_out_dc_sites(table: Table, roles: Array, refused: Array) -> None:
    for role, noun in DC_SITES.items():
        problem = f"a plan for one DC takes no {noun}"
        remedy = f"delete the row, or {give_network()}"
        table.refuse((roles == role) & refused, np.arange(len(roles)), "role", problem, remedy)
        omitted = np.flatnonzero(roles == role)
        if len(omitted):
            table.note_dropped(omitted, f"a plan for one DC takes no {noun}")
            table.remarks.warnings.append(
                f"Left out {plural(len(omitted), noun)}: {table.labels(omitted)}. "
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
        shown = listed([f"{quoted(names[position])} ({table.row(position)})" for position in own])
        raise InputError(
            f"The table has {len(own)} suppliers, {shown}, and a plan for one DC has one",
            f"for the first, {_pick(table, names, own[0])}. For all, {give_network()}",
            argument="supplier",
            row=table.rows[own[1]],
        )
    else:
        chosen = own or (suppliers if len(suppliers) == 1 else [])
    if others := [position for position in suppliers if position not in chosen]:
        table.note_dropped(others, "not the chosen supplier")
        table.remarks.warnings.append(
            f"The plan leaves out {plural(len(others), 'supplier')}: {table.labels(others)}. For "
            f"the first alone, {_pick(table, names, others[0])}. For all, name none and "
            f"{give_network()}."
        )
    return chosen


def _pick(table: Table, names: list[str], position: int) -> str:
    """The remedy that makes one row the supplier."""
    name = names[position]
    is_distinct = name != "" and names.count(name) == 1
    return give(supplier=name if is_distinct else sentence_case(table.row(position)))


def _named(table: Table, names: list[str], among: list[int] | range, name: str) -> int:
    wanted = name.strip().casefold()
    hits = [i for i in among if wanted in (names[i].casefold(), table.row(i).casefold())]
    if len(hits) != 1:
        example = give(supplier=sentence_case(table.row((hits or among)[0])))
        raise InputError(
            f"{named('supplier')} is {quoted(name)}, which names {len(hits)} of "
            f"{table.labels(among)}",
            f"name exactly one, or its row. For example, {example}",
            argument="supplier",
        )
    return hits[0]
