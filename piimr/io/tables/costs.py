"""Each site's demand and costs: from its cell, else from an argument, else the default."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.model.validation import COSTS
from ..lengths import in_units, unit_in
from ..remedies import give
from .periods import in_periods
from .table import Table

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
"""The middles of the ranges in the source's Table 10, taken as per year and per km."""
EQUATOR = 40_000
"""In km. An x or a y beyond this is in a smaller unit."""
UNUSED_INBOUND_COST = "Did not use dc_distance_cost, since there is no supplier."
FREE_INBOUND = "There is no supplier, so inbound distance is free."


def default_costs(
    period: str | None, length_unit: str | None, metric: object = None
) -> dict[str, float]:
    """The default costs for one period and for one unit of length.

    >>> costs = default_costs("quarter", "m")
    >>> costs["holding_cost"], costs["distance_cost"]
    (2.25, 0.0015)
    """
    factors = {
        "holding_cost": in_periods(period or "year", "year"),
        "distance_cost": in_units(length_unit, "km", metric),
    }
    return {
        name: value * factors.get(name.removeprefix("dc_"), 1) for name, value in DEFAULTS.items()
    }


def per_period(given: Mapping[str, Any], period: str | None) -> dict[str, Any]:
    """The arguments, with holding costs that are per a `holding_period` made per `period`."""
    converted = dict(given)
    own = converted.pop("holding_period", None)
    if own and period:
        for name in converted.keys() & {"holding_cost", "dc_holding_cost"}:
            converted[name] *= in_periods(period, own)
    return converted


class Amounts:
    """Fills blank cells, and keeps count of what it filled them with."""

    def __init__(self, table: Table, given: Mapping[str, Any]) -> None:
        self.table = table
        self.given = per_period(given, table.period)
        self.defaults = default_costs(table.period, table.length_unit, given.get("metric"))
        self.assumed: dict[str, float] = {}
        self._as_given: list[str] = []
        self._by_default: list[str] = []

    def filled(self, argument: str, positions: list[int] | Array, default: float = np.nan) -> Array:
        """The values of these sites. With no positions: of a DC that has no row."""
        table = self.table
        field = argument.removeprefix("dc_")
        sites = np.asarray(positions, dtype=int)
        values = table.numbers(field)[sites] if len(sites) else np.array([np.nan])
        table.refuse(
            sites[np.flatnonzero(values < 0)], field, f"{field} is negative", "make it 0 or more"
        )
        is_blank = np.isnan(values)
        fallback = self.given.get(argument, default)
        if is_blank.any():
            whom = "" if is_blank.all() else f" for {table.labels(sites[is_blank], 3)}"
            text = f"{argument} = {fallback:g}{self._unit_of(field)}{whom}"
            if argument in self.given:
                self._as_given.append(text)
            else:
                self._by_default.append(text)
                self.assumed[argument] = fallback
        elif argument in self.given:
            table.remarks.notes.append(
                f"Did not use {argument} = {fallback:g}, since the table gives it."
            )
        return np.where(is_blank, fallback, values)

    def costs(self, supplier: list[int], retailers: Array) -> list[Array]:
        """The four cost arrays of an Instance. The supplier's row, if any, has the DC's costs."""
        costs = [self._cost(field, supplier, retailers) for field in COSTS]
        self._check(costs, np.append(supplier or -1, retailers))
        notes = self.table.remarks.notes
        if self._as_given:
            notes.append(f"Assumed, as given: {'; '.join(self._as_given)}.")
        if self.assumed:
            notes.append(
                f"Assumed the default costs {'; '.join(self._by_default)}. To use your own, put "
                f"them in the table or, for example, {give(order_cost=300)}."
            )
        self._doubt_length_unit()
        return costs

    def _unit_of(self, field: str) -> str:
        units = {
            "demand": f" per {self.table.period}",
            "holding_cost": f" per {self.table.period}",
            "distance_cost": f" per {self.table.length_unit or 'unit of x and y'}",
        }
        return units.get(field, "")

    def _doubt_length_unit(self) -> None:
        """If the cost of distance is per km, it matters what x and y are in."""
        table = self.table
        is_by_default = any(name.endswith("distance_cost") for name in self.assumed)
        is_per_km = is_by_default or unit_in(table.headers.get("distance_cost", "")) == "km"
        if table.length_unit or not is_per_km or self.given.get("metric") == "great-circle":
            return
        text = "Took x and y to be in km, as the cost of distance is"
        remedy = "If they are in metres, head them 'x (m)' and 'y (m)'"
        if np.nanmax(abs(table.points())) > EQUATOR:
            table.remarks.warnings.append(f"{text}, but they are too large for that. {remedy}.")
        else:
            table.remarks.notes.append(f"{text}. {remedy}.")

    def _cost(self, field: str, supplier: list[int], retailers: Array) -> Array:
        if field == "holding_cost":
            return self._holding_cost(supplier, retailers)
        own = self.filled(field, retailers, self.defaults[field])
        if field == "distance_cost" and not supplier:
            if "dc_distance_cost" in self.given:
                self.table.remarks.notes.append(UNUSED_INBOUND_COST)
            return np.append(0, own)
        return np.append(self.filled(f"dc_{field}", supplier, self.defaults[f"dc_{field}"]), own)

    def _holding_cost(self, supplier: list[int], retailers: Array) -> Array:
        """A default moves as far as it must for the DC to hold stock most cheaply."""
        at_dc = self.table.numbers("holding_cost")[supplier[0]] if supplier else np.nan
        if np.isnan(at_dc):
            at_dc = self.given.get("dc_holding_cost", 0)
        own = self.filled("holding_cost", retailers, max(self.defaults["holding_cost"], at_dc))
        dc_default = min(self.defaults["dc_holding_cost"], own.min())
        return np.append(self.filled("dc_holding_cost", supplier, dc_default), own)

    def _check(self, costs: list[Array], sites: Array) -> None:
        """The rules that Instance checks too, here with the row at fault. -1 stands for no row."""
        order, trip, _, holding = costs
        refuse = self.table.refuse
        has_row = sites >= 0
        problem = "order_cost and trip_cost are both 0"
        refuse(sites[(order + trip == 0) & has_row], "order_cost", problem, "raise one of them")
        refuse(sites[(holding == 0) & has_row], "holding_cost", "holding_cost is 0", "raise it")
        problem = (
            f"holding_cost is below the DC's {holding[0]:.12g}, but a retailer cannot hold stock "
            "more cheaply than the DC"
        )
        refuse(sites[holding < holding[0]], "holding_cost", problem, "raise it, or lower the DC's")
