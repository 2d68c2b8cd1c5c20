"""The steps from a sheet to a table of numbers, which every table of sites goes through."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...core.errors import InputError
from ..geography.towns import Town
from .addresses import place_by_name
from .limits import doubt_capacity, keep_limits_of_dcs
from .table import Table
from .totals import drop_totals
from .units import reconcile
from .unused import warn_of_unused_facts_of_dcs
from .values import parse_numbers


def understand(
    table: Table, given: Mapping[str, Any], nearby: Sequence[Town] = (), is_network: bool = False
) -> None:
    """Turn a table's cells into numbers in common units.

    `given` holds the arguments of `read`, and `nearby` is as in `place_by_name`.
    """
    if not table.rows:
        raise InputError("The table has a header but no sites", "add one row for each")
    warn_of_unused_facts_of_dcs(table)
    keep_limits_of_dcs(table, is_network)
    parse_numbers(table, given.get("decimal"))
    drop_totals(table)
    place_by_name(table, given.get("country"), nearby)
    reconcile(table, given)
    doubt_capacity(table)
