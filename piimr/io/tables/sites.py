"""From a table of sites to an Instance or a network, with a remark on all that was assumed."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance
from ...core.model.validation import COSTS, NO_SUPPLIER
from ..remedies import give
from ..spreadsheet_text import unguarded
from .account import account
from .advice import no_demand
from .costs import FREE_INBOUND, Amounts
from .headers import PLACES
from .limits import limits_at, limits_of
from .periods import in_periods
from .places import check_degrees, check_flat_units, points_of
from .roles import DC_SITES, DcSites, settled_roles, the_supplier
from .sheets import text_of
from .table import Table, sentence_case, share_text
from .unread_roles import WRITE_ROLES, is_headed_as_a_kind, warn_of_unread_roles

Point = tuple[float, float]


def names_of(table: Table) -> list[str]:
    """Each site's name as it was typed, which may be blank."""
    return [unguarded(text_of(cell)) for cell in table.column("name")]


def by_name(table: Table, names: list[str], positions: Iterable[int]) -> dict[str, int]:
    """The sites' positions by name. A blank or repeated name is told apart by its row."""
    named: dict[str, int] = {}
    for position in positions:
        name = names[position] or sentence_case(table.row(position))
        if name in named:
            name = f"{name} ({table.row(position)})"
        named[name] = position
    return named


def points_by_name(table: Table, sites: Mapping[str, int], metric: Any) -> dict[str, Point]:
    points = points_of(table, np.array(list(sites.values())), metric).tolist()
    return {name: (x, y) for name, (x, y) in zip(sites, points, strict=True)}


def shares_of(table: Table, suppliers: list[int]) -> list[float] | None:
    """The suppliers' volumes as fractions, or None if they have none."""
    volumes = table.numbers("demand")[suppliers]
    if not np.nan_to_num(volumes).any():
        table.remarks.notes.append(
            "The suppliers have no volumes, so each DC is served by the nearest."
        )
        return None
    problem = "a supplier's volume is blank or negative"
    remedy = "give every supplier one, or none"
    table.refuse(np.array(suppliers)[~(volumes >= 0)], "demand", problem, remedy)
    table.remarks.notes.append("Took the suppliers' volumes as their shares of every DC's supply.")
    return (volumes / volumes.sum()).tolist()


class Sites:
    """A table whose values are understood. `given` holds the arguments of `read`."""

    def __init__(self, table: Table, given: Mapping[str, Any], dc_sites: DcSites) -> None:
        self.table = table
        self.given = given
        self.names = names_of(table)
        self.roles = settled_roles(table, dc_sites)

    def instance(self) -> Instance:
        """The problem of one DC."""
        supplier = the_supplier(self.table, self.names, self.roles, self.given.get("supplier"))
        return self._instance(supplier, [])[0]

    def network(self) -> dict[str, Any]:
        """The arguments of `solve_network`."""
        table = self.table
        metric = self.given.get("metric")
        suppliers = np.flatnonzero(self.roles == "supplier").tolist()
        if "supplier" in self.given:
            suppliers = the_supplier(table, self.names, self.roles, self.given["supplier"])
        network = self._several_suppliers(suppliers) if len(suppliers) > 1 else {}
        is_dc = np.isin(self.roles, ("candidate", "existing"))
        dcs = np.setdiff1d(np.flatnonzero(is_dc), suppliers).astype(int).tolist()
        named = by_name(table, self.names, dcs)
        for role, argument in (("candidate", "candidates"), ("existing", "existing")):
            if sites := {name: i for name, i in named.items() if self.roles[i] == role}:
                network[argument] = points_by_name(table, sites, metric)
        network |= limits_of(table, named)
        instance, retailers = self._instance(suppliers, dcs)
        own = limits_at(table, retailers)
        if any(np.nansum(values) > 0 for values in own.values()):
            network["retailer_limits"] = own
        return {"instance": instance} | network

    def _several_suppliers(self, suppliers: list[int]) -> dict[str, Any]:
        table = self.table
        named = by_name(table, self.names, suppliers)
        network: dict[str, Any] = {
            "suppliers": points_by_name(table, named, self.given.get("metric"))
        }
        if shares := shares_of(table, suppliers):
            network["supplier_shares"] = shares
        costs = np.array([table.numbers(field)[suppliers] for field in COSTS])
        if (~np.isnan(costs) & (costs != costs[:, :1])).any():
            table.remarks.warnings.append(
                f"The suppliers' rows give different costs, and every DC has those of "
                f"{table.label(suppliers[0])}. To use another's, move its row to the top."
            )
        return network

    def _instance(self, suppliers: list[int], dcs: list[int]) -> tuple[Instance, Array]:
        """The instance, and the positions of its retailers.

        The first of `suppliers` is site 0. `dcs` are the candidates and DCs in the plan.
        """
        table = self.table
        amounts = Amounts(table, self.given)
        supplier = suppliers[:1]
        if not supplier:
            table.remarks.notes.append(FREE_INBOUND)
        retailers = np.setdiff1d(np.flatnonzero(self.roles == "retailer"), supplier, True)
        retailers, demand = self._demand(retailers, amounts)
        self._warn_of_uncounted_demand(supplier, demand)
        sites = np.append(supplier or retailers[0], retailers)
        metric = self._metric()
        locations = points_of(table, sites, metric)
        self._check_places(np.unique(sites))
        order, trip, distance, holding = amounts.costs(supplier, retailers)
        names = [self.names[i] or sentence_case(table.row(i)) for i in sites.tolist()]
        if not supplier:
            names[0] = NO_SUPPLIER
        used = {"retailer": len(retailers), "supplier": len(suppliers)}
        used |= {noun: list(self.roles[dcs]).count(role) for role, noun in DC_SITES.items()}
        instance = Instance(
            locations, demand, order, trip, distance, holding, metric, self._base_period(), names,
            period=table.period, has_supplier=bool(supplier), assumed=amounts.assumed,
            notes=table.remarks.notes, warnings=table.remarks.warnings, origin=account(table, used),
        )  # fmt: skip
        return instance, retailers

    def _demand(self, retailers: Array, amounts: Amounts) -> tuple[Array, Array]:
        """The retailers that have a demand, and their demands."""
        table = self.table
        if "demand" not in self.given:
            if "demand" not in table.columns:
                raise no_demand(table)
            self._refuse_blank_demand(retailers)
        demand = amounts.filled("demand", retailers) if len(retailers) else np.zeros(0)
        keep = demand > 0
        if not keep.any():
            raise InputError(
                "The table has no retailer with a demand above 0",
                "add at least one",
                column=table.headers.get("demand"),
            )
        table.note_dropped(retailers[~keep], "zero demand")
        warn_of_unread_roles(table, retailers, keep)
        return retailers[keep], demand[keep]

    def _refuse_blank_demand(self, retailers: Array) -> None:
        blank = retailers[np.isnan(self.table.values["demand"][retailers])]
        remedy = (
            f"fill it in, or to leave such rows out, {give(demand=0)}. Any other number there is "
            f"the demand of each. If such a row is no retailer, {WRITE_ROLES}"
        )
        self.table.refuse(blank, "demand", "demand is blank", remedy)

    def _warn_of_uncounted_demand(self, supplier: list[int], kept: Array) -> None:
        """A supplier's volume is what it supplies, but a DC's row may have a demand of its own."""
        table = self.table
        demand = table.numbers("demand")
        is_left_out = np.isin(self.roles, list(DC_SITES))
        is_left_out[supplier] = [not self._is_declared_supplier(position) for position in supplier]
        rows = np.flatnonzero(is_left_out & (demand > 0))
        if len(rows):
            table.remarks.warnings.append(
                f"Did not count the demand of {table.labels(rows)}, since only retailers have "
                f"demand. That leaves out {share_text(demand[rows].sum(), kept.sum())}. If such a "
                "site is a retailer too, give it a second row with that role."
            )

    def _is_declared_supplier(self, position: int) -> bool:
        """Whether the table says that a row is a supplier, in a column that is meant for roles."""
        table = self.table
        is_meant = "role" in table.chosen or is_headed_as_a_kind(table.headers.get("role", ""))
        return self.roles[position] == "supplier" and (is_meant or position in table.sheets)

    def _check_places(self, sites: Array) -> None:
        is_declared_flat = "metric" in self.given or PLACES & self.table.chosen.keys()
        if "lat" in self.table.values:
            check_degrees(self.table, sites)
        elif not is_declared_flat:
            check_flat_units(self.table, sites)

    def _metric(self) -> Any:
        is_geographic = "lat" in self.table.values
        notes = self.table.remarks.notes
        metric = self.given.get("metric", "great-circle" if is_geographic else "euclidean")
        if "metric" not in self.given:
            notes.append(f"Assumed {metric} distance.")
        elif is_geographic and metric != "great-circle":
            notes.append("Distances are in degrees, not km, since the metric is not great-circle.")
        return metric

    def _base_period(self) -> float:
        table = self.table
        if "base_period" in self.given:
            return in_periods(self.given["base_period"], table.period)
        # With no stated period, the table may not count in calendar time at all.
        base = "week" if table.is_period_stated else table.period
        table.remarks.notes.append(
            f"Assumed a base period of a {base}: intervals are ..., 1/2, 1, 2, 4, ... {base}s."
        )
        return in_periods(base, table.period)
