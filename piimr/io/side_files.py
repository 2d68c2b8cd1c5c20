"""A file that lists only candidate sites, existing DCs or suppliers.

It goes through the same steps as the retailers' table. No argument applies to it, so its remedies
are changes to the file, and every message names the file.
"""

import os
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.errors import InputError, choice
from ..core.model.instance import Instance
from ..core.model.validation import COSTS
from ..core.text import listed, plural
from .geography.towns import Town, nearest_town
from .lengths import length_unit
from .remedies import by_editing, give
from .source import Source
from .tables.costs import FREE_INBOUND, UNUSED_INBOUND_COST, default_costs
from .tables.headers import FIELDS, LIMITS, key, says_name, words
from .tables.layout import Layout, find_layout
from .tables.limits import limits_of
from .tables.places import check_degrees
from .tables.roles import roles_of
from .tables.rows import read_table
from .tables.sheets import quoted
from .tables.sites import Point, by_name, names_of, points_by_name, shares_of
from .tables.table import Table
from .tables.understanding import understand
from .tables.vocabulary import SITE_WORDS

ROLES = {"candidates": "candidate", "existing": "existing", "suppliers": "supplier"}
NOUNS = {"candidate": "candidate site", "existing": "existing DC", "supplier": "supplier"}


@dataclass
class Places:
    """The sites of a side file. Every dict is by the site's name, in the file's order."""

    points: dict[str, Point]
    capacity: dict[str, float] = field(default_factory=dict)
    """The most demand through each site in one period of the instance, where the file gives it."""
    cost: dict[str, float] = field(default_factory=dict)
    """What each site costs in one period of the instance, where the file gives it."""
    shares: list[float] | None = None
    """The suppliers' volumes as fractions, if there are several and the file gives them."""
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_places(source: Any, role: str, instance: Instance, name: str = "") -> Places:
    """Read a side file.

    Parameters
    ----------
    source : str, path, bytes or DataFrame
        A table with a row for each site.
    role : {"candidates", "existing", "suppliers"}
        What its sites are. If a column gives some rows this role, only those are read.
    instance : Instance
        The retailers, whose period and kind of coordinates the file must share.
    name : str, optional
        What messages call the file. By default, the last part of its path.

    Examples
    --------
    >>> shop = Instance([(0, 0), (30, 40)], [700], 100, 100, 20, 2, period="year")
    >>> yards = read_places(b"name,x,y,monthly rent\\nQuay,4,5,100", "candidates", shop)
    >>> yards.points, yards.cost
    ({'Quay': (4.0, 5.0)}, {'Quay': 1200.0})
    """
    role = choice("role", role, ROLES)
    if not name:
        is_path = isinstance(source, str | os.PathLike)
        name = os.path.basename(source) if is_path else f"The table of {role}"
    try:
        with by_editing():
            places = _read(Source(source, name=name), ROLES[role], instance)
    except InputError as error:
        raise error.in_file(name) from None
    places.notes = [f"{name}: {note}" for note in places.notes]
    places.warnings = [f"{name}: {warning}" for warning in places.warnings]
    return places


def with_supplier(
    instance: Instance, places: Places, dc_distance_cost: float | None = None
) -> Instance:
    """The instance with the first of these suppliers as its own, if it has none."""
    if instance.has_supplier:
        return instance
    name, point = next(iter(places.points.items()))
    notes = [note for note in instance.notes if note not in (FREE_INBOUND, UNUSED_INBOUND_COST)]
    assumed = dict(instance.assumed)
    if dc_distance_cost is None:
        defaults = default_costs(instance.period, length_unit(instance), instance.metric)
        dc_distance_cost = assumed["dc_distance_cost"] = defaults["dc_distance_cost"]
        notes.append(
            f"Assumed the default cost dc_distance_cost = {dc_distance_cost:g} for the way from "
            f"the supplier. To use your own, for example, "
            f"{give(dc_distance_cost=2 * dc_distance_cost)}."
        )
    return instance.replace(
        locations=np.vstack([point, instance.locations[1:]]),
        distance_cost=np.append(dc_distance_cost, instance.distance_cost[1:]),
        names=[name, *map(instance.name, range(1, instance.n + 1))],
        has_supplier=True,
        notes=notes,
        assumed=assumed,
    )


def _read(source: Source, role: str, instance: Instance) -> Places:
    if not source.sheets:
        raise InputError("It is JSON, and not a table of sites", "save the sites as CSV")
    # Only a supplier's volume means something here, and the DCs' other costs are the main table's.
    chosen: dict[str, Any] = {} if role == "supplier" else {"demand": None}
    layout = source.layout({"columns": chosen}, role)
    chosen |= _own_names(layout)
    layout = find_layout(layout.sheet, chosen)
    table = read_table(layout, chosen, source.first_remarks(layout), fills_demand=True)
    _ignore_costs(table)
    _keep_role(table, role)
    units = {"period": instance.period or "year", "length_unit": length_unit(instance)}
    given = {**layout.sheet.settings, **units}
    understand(table, given, _towns_near(instance) if "town" in table.cells else ())
    if "lat" in table.values and not instance.space.geographic:
        problem = "It has lat and lon, or towns, but the retailers have x and y"
        raise InputError(problem, "give x and y here too")
    sites = by_name(table, names_of(table), range(len(table.rows)))
    points = points_by_name(table, sites, instance.metric)
    if "lat" in table.values:
        check_degrees(table, np.arange(len(sites)))
    limits = limits_of(table, sites)
    if role != "supplier" and len(limits) < len(LIMITS):
        _warn_of_unused_amounts(table)
    has_shares = role == "supplier" and len(sites) > 1
    shares = shares_of(table, list(sites.values())) if has_shares else None
    fields = [name for name in table.columns if name in FIELDS]
    used = listed([f"{name} from {quoted(table.headers[name])}" for name in fields], 8)
    notes = [f"Read {plural(len(sites), NOUNS[role])}, with {used}.", *table.remarks.notes]
    capacity, cost = limits.get("dc_capacity", {}), limits.get("dc_cost", {})
    return Places(points, capacity, cost, shares, notes, table.remarks.warnings)


def _own_names(layout: Layout) -> dict[str, str]:
    """A column such as "Warehouse" names these sites better than their towns do."""
    if any(says_name(header) or words(header)[-1:] == ["name"] for header in layout.header):
        return {}
    for column in layout.columns:
        is_distinct = len(set(column.texts)) == len(column.texts)
        if key(column.header) in SITE_WORDS - {"city"} and column.holds_words and is_distinct:
            return {"name": column.header}
    return {}


def _ignore_costs(table: Table) -> None:
    unused = [cost for cost in COSTS if cost in table.columns]
    if unused:
        table.remarks.warnings.append(
            f"Did not use {listed([quoted(table.headers[cost]) for cost in unused])}, since every "
            "DC has the costs of ordering, shipping and holding that the retailers' table gives. "
            "If a column is what a site costs in a period, head it fixed_cost."
        )
    for cost in unused:
        table.ignore(cost)


def _warn_of_unused_amounts(table: Table) -> None:
    """In a list of DCs, a column of amounts may be a limit under a header that is not known."""
    unknown = [c for c in table.unused if c.kind in (None, "goods") and c.holds_amounts]
    if amounts := [column for column in unknown if not column.has_fine_decimals]:
        table.remarks.warnings.append(
            f"Did not use {listed(amounts, 4)}. If such a column is a site's capacity or its cost "
            "in a period, head it capacity or fixed_cost."
        )


def _keep_role(table: Table, role: str) -> None:
    """Give every row the file's role. If the file marks some rows with it, drop the others."""
    roles = roles_of(table)
    marked = [position for position, own in enumerate(roles) if own == role]
    if marked and len(marked) < len(roles):
        others = [position for position, own in enumerate(roles) if own != role]
        table.note_dropped(others, f"not marked as {role}")
        if {roles[position] for position in others} != {"retailer"}:
            table.remarks.warnings.append(
                f"Read only the rows that are marked as {role}, and left out "
                f"{table.labels(others)}. To use them all, delete the column of roles."
            )
        table.remove(set(others))
    table.cells["role"] = [role] * len(table.rows)


def _towns_near(instance: Instance) -> list[Town]:
    """The towns of some retailers, which tell the country of a town in the side file."""
    if not instance.space.geographic:
        return []
    sample = instance.locations[1 :: instance.n // 10 + 1]
    return [nearest_town(point)[0] for point in sample]
