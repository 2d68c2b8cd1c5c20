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
from .lengths import length_unit
from .remedies import by_editing, give
from .source import Source
from .tables.account import columns_used
from .tables.costs import FREE_INBOUND, UNUSED_INBOUND_COST, default_costs
from .tables.limits import limits_of
from .tables.roles import DC_SITES
from .tables.sheets import quoted
from .tables.side_tables import read_side_table
from .tables.sites import Point, by_name, names_of, points_by_name, shares_of

ROLES = {"candidates": "candidate", "existing": "existing", "suppliers": "supplier"}
NOUNS = DC_SITES | {"supplier": "supplier"}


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
    existing: set[str] = field(default_factory=set)
    """The sites that are open already. One file may hold these and candidates."""


def read_places(source: Any, role: str, instance: Instance, name: str = "") -> Places:
    """Read a side file.

    Parameters
    ----------
    source : str, path, bytes or DataFrame
        A table with a row for each site.
    role : {"candidates", "existing", "suppliers"}
        What its sites are. If a column gives some rows this role, only those are read, but
        rows that are marked candidate or existing go together, and each keeps its own role.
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
            f"{give(dc_distance_cost=4)}."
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
    layout = source.layout({}, role)
    units = {"period": instance.period or "year", "length_unit": length_unit(instance)}
    retailers = instance.locations[1:] if instance.space.geographic else np.empty((0, 2))
    remarks = source.first_remarks(layout)
    table = read_side_table(layout, role, {**layout.sheet.settings, **units}, remarks, retailers)
    if "lat" in table.values and not instance.space.geographic:
        problem = "It has lat and lon, or towns, but the retailers have x and y"
        raise InputError(problem, "give x and y here too")
    if costs := [quoted(table.headers[cost]) for cost in COSTS if cost in table.columns]:
        remarks.warnings.append(
            f"Did not use {listed(costs)}, since the DCs have the costs that the retailers' table "
            "gives. To use them, make the supplier a row or a sheet of that table."
        )
    sites = by_name(table, names_of(table), range(len(table.rows)))
    roles = table.cells["role"]
    counts = [plural(roles.count(each), noun) for each, noun in NOUNS.items() if each in roles]
    limits = limits_of(table, sites)
    has_shares = role == "supplier" and len(sites) > 1
    shares = shares_of(table, list(sites.values())) if has_shares else None
    return Places(
        points_by_name(table, sites, instance.metric),
        limits.get("dc_capacity", {}),
        limits.get("dc_cost", {}),
        shares,
        [f"Read {' and '.join(counts)}, with {columns_used(table)}.", *remarks.notes],
        remarks.warnings,
        {name for name, position in sites.items() if roles[position] == "existing"},
    )
