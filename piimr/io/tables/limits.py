"""The capacity and fixed cost of candidate sites and existing DCs."""

import math
from collections.abc import Mapping

import numpy as np

from ...core.arrays import Array
from ...core.text import listed
from ...core.wording import by_place
from ..remedies import SEVERAL
from . import vocabulary as known
from .headers import LIMITS, has_word, key, words
from .numbers import is_blank, is_number
from .periods import period_in
from .roles import DC_ROLES, roles_of
from .sheets import quoted
from .table import Table

ARGUMENTS = {"capacity": "dc_capacity", "fixed_cost": "dc_cost"}
"""The argument of `solve_network` that each field gives."""
UNLIMITED = {"unlimited", "nolimit", "inf", "infinite", "infinity"}


def keep_limits_of_dcs(table: Table, is_network: bool) -> None:
    """Blank the capacities and fixed costs that cannot be used, with a warning.

    In a network, the retailers may be the candidates, so they keep theirs.
    """
    for field in LIMITS:
        if field not in table.cells:
            continue
        header = table.headers[field]
        if table.is_saved_plan:
            table.ignore(field)
        elif reason := _wrong_unit(field, header):
            table.remarks.warnings.append(f"Did not use the column {quoted(header)}: {reason}.")
            table.ignore(field)
        else:
            _blank_other_rows(table, field, is_network)


def _wrong_unit(field: str, header: str) -> str | None:
    if field == "capacity" and has_word(header, known.AREAS | known.RETAILERS):
        return (
            "it is an area or a number of retailers, but a capacity is the demand that a DC can "
            "serve in one period"
        )
    if field == "fixed_cost" and has_word(header, known.AREAS | known.GOODS | {"unit"}):
        return "it is a rate, but a fixed cost is what a whole DC costs in one period"
    return None


def _blank_other_rows(table: Table, field: str, is_network: bool) -> None:
    cells = ["" if key(cell) in UNLIMITED else cell for cell in table.cells[field]]
    is_kept = [
        role in DC_ROLES or (is_network and role != "supplier" and is_number(cell))
        for role, cell in zip(roles_of(table), cells, strict=True)
    ]
    if others := [i for i, cell in enumerate(cells) if not (is_kept[i] or _says_nothing(cell))]:
        at_retailers = by_place(
            'call piimr.solve_network(**piimr.read_network(...), candidates="retailers")',
            "add --candidates retailers",
            f"tick “{SEVERAL}” and make the retailers the candidates",
        )
        table.remarks.warnings.append(
            f"Did not use the column {quoted(table.headers[field])} for {table.labels(others, 3)}, "
            f"since only a site for a DC has a {field.replace('_', ' ')}. To let each retailer be "
            f"one, fill the column with numbers and {at_retailers}."
        )
    table.cells[field] = [cell if is_kept[i] else "" for i, cell in enumerate(cells)]
    if not any(is_kept):
        table.ignore(field)


def _says_nothing(cell: object) -> bool:
    return is_blank(cell) or cell in (0, "0", "0.0")


def doubt_capacity(table: Table) -> None:
    """Warn if the capacity does not seem to count what the demand does."""
    header = table.headers.get("capacity", "")
    if has_word(header, ("storage", "stock")) and period_in(header) is None:
        table.remarks.warnings.append(
            f"Took the column {quoted(header)} for the most demand that a DC can serve in a "
            f"{table.period}. If it is the most stock that a DC can hold, delete the column."
        )
    capacity = _goods_in(header)
    demand = _goods_in(table.headers.get("demand", ""))
    if capacity and demand and capacity.isdisjoint(demand):
        table.remarks.warnings.append(
            f"The capacity is in {listed(sorted(capacity))} but the demand is in "
            f"{listed(sorted(demand))}, and neither was converted: give both in one unit."
        )


def _goods_in(header: str) -> set[str]:
    return {word.removesuffix("s") for word in words(header, True) if word in known.GOODS}


def limits_at(table: Table, positions: Array) -> dict[str, list[float]]:
    """`dc_capacity` and `dc_cost` of these sites, where any has one. A blank is NaN."""
    found = {}
    for field, argument in ARGUMENTS.items():
        values = table.numbers(field)[positions]
        table.refuse(positions[values < 0], field, f"{field} is negative", "make it 0 or more")
        if not np.isnan(values).all():
            found[argument] = values.tolist()
    return found


def limits_of(table: Table, sites: Mapping[str, int]) -> dict[str, dict[str, float]]:
    """The same by the sites' names, without the blanks."""
    found = limits_at(table, np.array(list(sites.values()), dtype=int))
    return {
        argument: {name: v for name, v in zip(sites, values, strict=True) if not math.isnan(v)}
        for argument, values in found.items()
    }
