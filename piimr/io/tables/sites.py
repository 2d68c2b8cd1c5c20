"""From a table of sites to an Instance, with a note for everything assumed or dropped."""

from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...model.instance import COSTS, NO_SUPPLIER, Instance
from ...text import listed
from ..cells import unguarded
from .headers import key
from .sheets import text_of
from .table import Table
from .units import reconcile
from .vocabulary import ROLES

DEFAULTS = {
    "order_cost": 150.0,
    "trip_cost": 200.0,
    "distance_cost": 1.5,
    "holding_cost": 9.0,
    "dc_order_cost": 800.0,
    "dc_trip_cost": 850.0,
    "dc_distance_cost": 2.0,
    "dc_holding_cost": 2.0,
}
"""The middles of the ranges in the source's Table 10."""


class Sites:
    """Builds the instance. `columns` holds each numeric field, with NaN for a blank cell."""

    def __init__(
        self, table: Table, columns: dict[str, Array], given: dict[str, Any], notes: list[str]
    ) -> None:
        self.table, self.columns, self.given, self.notes = table, columns, given, notes
        cells = table.cells.get("name", [""] * len(table.rows))
        self.names = [unguarded(text_of(cell)) for cell in cells]

    def instance(self, supplier_name: Any) -> Instance:
        period = reconcile(self.table.headers, self.columns, self.given.get("period"), self.notes)
        supplier, retailers = self._roles(supplier_name)
        retailers, demand = self._demand(retailers)
        sites = np.append(retailers[0] if supplier is None else supplier, retailers)
        locations, metric = self._locations(sites)
        costs = [self._cost(field, supplier, retailers) for field in COSTS]
        self._check_costs(costs, sites, supplier is not None)
        names = [self.names[i] or f"Row {self.table.rows[i]}" for i in sites.tolist()]
        if supplier is None:
            names[0] = NO_SUPPLIER
        if "base_period" not in self.given:
            self.notes.append(f"Assumed base_period = 1: intervals are 1, 1/2, 1/4, ... {period}.")
        order, trip, distance, holding = costs
        base = self.given.get("base_period", 1.0)
        return Instance(
            locations, demand, order, trip, distance, holding, metric, base, names,
            period=period, notes=self.notes, has_supplier=supplier is not None,
        )  # fmt: skip

    def _drop(self, positions: Array, reason: str) -> None:
        if len(positions):
            labels = [self.table.label(i) for i in positions.tolist()]
            self.notes.append(f"Dropped {listed(labels, len(labels))}: {reason}.")

    def _refuse(self, faulty: Array, among: Array, field: str, problem: str) -> None:
        if faulty.any():
            more = f" (and {faulty.sum() - 1:,} more rows like it)" if faulty.sum() > 1 else ""
            raise self.table.error(int(among[faulty.argmax()]), field, problem + more)

    def _roles(self, wanted: Any) -> tuple[int | None, Array]:
        everyone = np.arange(len(self.names))
        cells = self.table.cells.get("role", [""] * len(everyone))
        known = {cell: ROLES.get(key(cell)) if text_of(cell) else "retailer" for cell in set(cells)}
        roles = np.array([known[cell] or "" for cell in cells])
        if (roles == "").any():
            problem = (
                f"the role {cells[(roles == '').argmax()]!r} is unknown: write supplier or retailer"
            )
            self._refuse(
                roles == "", everyone, "role", problem + ', or give columns={"role": None}'
            )
        if "role" in self.table.cells and (
            blank := [i for i, c in enumerate(cells) if not text_of(c)]
        ):
            rows = listed([self.table.rows[i] for i in blank], len(blank))
            self.notes.append(f"Assumed the role retailer where it is blank (row {rows}).")
        suppliers = everyone[roles == "supplier"]
        shown = [f"{self.names[i]!r} (row {self.table.rows[i]})" for i in suppliers.tolist()]
        if wanted is None:
            if len(suppliers) > 1:
                first = self.names[suppliers[0]] or f"Row {self.table.rows[suppliers[0]]}"
                raise InputError(
                    f"The table has {len(suppliers)} suppliers, {listed(shown)}, and the model has "
                    f'one: pick it with supplier="{first}".'
                )
            if not len(suppliers):
                self.notes.append("There is no supplier, so inbound distance is free.")
            return (int(suppliers[0]) if len(suppliers) else None), everyone[roles == "retailer"]
        pool = (suppliers if len(suppliers) else everyone).tolist()
        name = str(wanted).strip().casefold()
        hits = [i for i in pool if name in (self.names[i].casefold(), f"row {self.table.rows[i]}")]
        if len(hits) != 1:
            options = listed(shown or [repr(each) for each in self.names])
            raise InputError(
                f"supplier is {wanted!r}, which names {len(hits)} of {options}: give the name of "
                'exactly one, or its row as "Row 2".'
            )
        self._drop(suppliers[suppliers != hits[0]], "not the chosen supplier")
        return hits[0], everyone[(roles == "retailer") & (everyone != hits[0])]

    def _demand(self, retailers: Array) -> tuple[Array, Array]:
        if "demand" not in self.columns and "demand" not in self.given:
            headers = listed(list(filter(None, self.table.header)), 20)
            raise InputError(
                f"No column is headed demand, among {headers}: "
                'name it with columns={"demand": "HEADER"}, or give every site demand=1000.'
            )
        if "demand" not in self.given:
            blank = np.isnan(self.columns["demand"][retailers])
            problem = "demand is blank: fill it in, give demand=, or make the row the supplier="
            self._refuse(blank, retailers, "demand", problem)
        demand = self._filled("demand", retailers, "demand", None)
        keep = demand > 0
        self._drop(retailers[~keep], "zero demand")
        if not keep.any():
            raise InputError("The table has no retailer with a demand above 0: add at least one.")
        return retailers[keep], demand[keep]

    def _locations(self, sites: Array) -> tuple[Array, Any]:
        geographic = "lat" in self.columns
        metric = self.given.get("metric", "great-circle" if geographic else "euclidean")
        fields = ("lon", "lat") if geographic else ("x", "y")
        for field, limit in zip(fields, (360, 90), strict=True):
            values = self.columns[field][sites]
            self._refuse(np.isnan(values), sites, field, f"{field} is blank: fill it in")
            if (geographic or metric == "great-circle") and (past := abs(values) > limit).any():
                what = f"{'latitude' if limit == 90 else 'longitude'} {values[past][0]:g}"
                remedy = "check whether latitude and longitude are swapped or lack a decimal mark"
                self._refuse(past, sites, field, f"{what} is past {limit} degrees: {remedy}")
        locations = np.column_stack([self.columns[field][sites] for field in fields])
        if geographic and len(unplaced := np.unique(sites[~locations.any(axis=1)])):
            rows = listed([self.table.label(i) for i in unplaced.tolist()])
            self.notes.append(f"Kept {rows} at 0, 0, which is in the Atlantic: check it.")
        if "metric" not in self.given:
            self.notes.append(
                f"Assumed {metric} distance, since the table gives {' and '.join(fields)}."
            )
        elif geographic and metric != "great-circle":
            self.notes.append(
                "Distances are in degrees, not km, since the metric is not great-circle."
            )
        return locations, metric

    def _cost(self, field: str, supplier: int | None, retailers: Array) -> Array:
        default, dc_field = DEFAULTS[field], f"dc_{field}"
        dc_site = np.array([-1 if supplier is None else supplier])
        if field == "holding_cost":  # A default must never break the rule that the DC is cheapest.
            stated = self._column(field, dc_site)[0]
            default = max(default, self.given.get(dc_field, 0) if np.isnan(stated) else stated)
        own = self._filled(field, retailers, field, default)
        if field == "distance_cost" and supplier is None:
            if dc_field in self.given:
                self.notes.append(f"Did not use {dc_field}, since there is no supplier.")
            return np.append(0, own)
        default = DEFAULTS[dc_field]
        default = min(default, own.min()) if field == "holding_cost" else default
        return np.append(self._filled(field, dc_site, dc_field, default), own)

    def _column(self, field: str, positions: Array) -> Array:
        if field not in self.columns or (positions < 0).any():
            return np.full(len(positions), np.nan)
        return self.columns[field][positions]

    def _filled(self, field: str, positions: Array, argument: str, default: float | None) -> Array:
        """The column's values, with the argument or the default for each blank."""
        values = self._column(field, positions)
        self._refuse(values < 0, positions, field, f"{field} is negative: make it 0 or more")
        blank, fallback = np.isnan(values), self.given.get(argument, default)
        source = "as given" if argument in self.given else "the default"
        if blank.any():
            whom = "the DC" if argument != field else "every retailer"
            if not blank.all():
                whom = listed([self.table.label(i) for i in positions[blank].tolist()], blank.sum())
            self.notes.append(f"Assumed {argument} = {fallback:g} for {whom} ({source}).")
            values[blank] = fallback
        elif argument in self.given:
            self.notes.append(f"Did not use {argument} = {fallback:g}, since the table gives it.")
        return values

    def _check_costs(self, costs: list[Array], sites: Array, has_supplier: bool) -> None:
        """The rules that Instance checks too, here with the row at fault."""
        order, trip, _, holding = costs
        in_table = np.arange(len(sites)) >= (not has_supplier)
        problem = "order_cost and trip_cost are both 0: make one of them positive"
        self._refuse((order + trip == 0) & in_table, sites, "order_cost", problem)
        self._refuse(
            (holding == 0) & in_table, sites, "holding_cost", "holding_cost is 0: raise it"
        )
        if (cheaper := holding < holding[0]).any():
            problem = (
                f"holding_cost is {holding[cheaper][0]:g}, below the DC's {holding[0]:g}: a "
                "retailer cannot hold stock more cheaply than the DC, so raise it or lower the DC's"
            )
            self._refuse(cheaper, sites, "holding_cost", problem)
