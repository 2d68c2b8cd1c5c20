"""The capacity and fixed cost of candidate sites and existing DCs."""

import math
from collections.abc import Mapping

import numpy as np

from ...core.text import listed
from . import vocabulary as known
from .headers import LIMITS, has_word, key, words
from .numbers import is_blank
from .periods import period_in
from .roles import roles_of
from .sheets import quoted
from .table import Table

ARGUMENTS = {"capacity": "dc_capacity", "fixed_cost": "dc_cost"}
"""The argument of `solve_network` that each field gives."""
UNLIMITED = {"unlimited", "nolimit", "inf", "infinite", "infinity"}


def keep_limits_of_dcs(table: Table) -> None:
    """Blank the capacities and fixed costs that cannot be used, with a warning."""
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
            _blank_other_rows(table, field)


def _wrong_unit(field: str, header: str) -> str | None:
    if field == "capacity" and has_word(header, known.AREAS):
        return "it is an area, but a capacity is the demand that a DC can serve in one period"
    if field == "fixed_cost" and has_word(header, known.AREAS | known.GOODS | {"unit"}):
        return "it is a rate, but a fixed cost is what a whole DC costs in one period"
    return None


def _blank_other_rows(table: Table, field: str) -> None:
    cells = table.cells[field]
    is_dc = [role in ("candidate", "existing", "depot") for role in roles_of(table)]
    others = [i for i, cell in enumerate(cells) if not (is_dc[i] or _says_nothing(cell))]
    if others:
        table.remarks.warnings.append(
            f"Did not use the column {quoted(table.headers[field])} for {table.labels(others, 3)}, "
            f"since only a candidate site or an existing DC has a {field.replace('_', ' ')}. If "
            "such a row is one, give it the role candidate or existing."
        )
    if not any(is_dc):
        table.ignore(field)
        return
    table.cells[field] = [
        cell if is_dc[i] and key(cell) not in UNLIMITED else "" for i, cell in enumerate(cells)
    ]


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


def limits_of(table: Table, sites: Mapping[str, int]) -> dict[str, dict[str, float]]:
    """`dc_capacity` and `dc_cost`, where the table has them, for the sites at these positions."""
    found = {}
    positions = np.array(list(sites.values()), dtype=int)
    for field, argument in ARGUMENTS.items():
        values = table.numbers(field)[positions]
        table.refuse(values < 0, positions, field, f"{field} is negative", "make it 0 or more")
        pairs = zip(sites, values.tolist(), strict=True)
        if given := {name: value for name, value in pairs if not math.isnan(value)}:
            found[argument] = given
    return found
