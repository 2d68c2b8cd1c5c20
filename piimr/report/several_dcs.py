"""The report on a Network: several DCs."""

from functools import cached_property
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.text import listed, money, place, proof_text
from ..network.given import evaluate
from ..network.places import ANYWHERE
from ..network.refusals import NoPlan
from ..network.result import Network
from ..network.steps import NetworkStep
from . import comparisons, limits
from .comparisons import DISTANCE, EXISTING, ONE, SAMPLE
from .options import network_options
from .plan_warnings import absurd_intervals, dcs_in_water
from .report import Facts, Legs, Report, percent_rounded_down
from .sensitivity import Trial, assumed_cells
from .site_summary import sites_as_read
from .tables import Table

SIMPLER = {
    ONE: "one DC",
    DISTANCE: "as many DCs placed by distance alone",
    EXISTING: "the existing DCs alone",
}
"""How a sentence names each simpler plan."""
SEARCH_SHARE = 1 / 6
TRIALS_SHARE = 1 / 2
"""The shares of the time limit for each of the three further searches, and for all the trials."""
DCS_LISTED = 20
"""The table of DCs may have this many rows, even where that of the retailers has fewer."""


class SeveralDCs(Report):
    """The figures behind the Plan of a Network."""

    result: Network

    # The figures

    @cached_property
    def legs(self) -> Legs:
        network = self.result
        dc_intervals = np.where(network.flows > 0, network.dc_intervals, np.nan)
        costs = {
            kind: np.append(of_dcs, network.retailer_costs[kind])
            for kind, of_dcs in network.dc_costs.items()
        }
        return Legs(
            dc_names(network),
            network.locations,
            np.append(network.flows, self.instance.demand),
            np.append(dc_intervals, network.intervals),
            np.append(network.inbound_lengths, network.lengths),
            costs,
        )

    @cached_property
    def columns(self) -> dict[str, Any]:
        network = self.result
        names = self.legs.dc_names
        columns = super().columns
        columns["dc"] = names + [names[dc] for dc in network.assignment]
        columns["trucks"] = [None for _ in names] + network.trucks.tolist()
        blank_for_retailers = [None for _ in range(self.instance.n)]
        for field, values in self._dc_columns(columns["cost"]).items():
            columns[field] = values + blank_for_retailers
        return columns

    def _dc_columns(self, costs: Array) -> dict[str, list[Any]]:
        """The columns that only the DCs have. `costs` is the column of every site's cost."""
        network = self.result
        count = len(network.locations)
        columns = {
            "retailers": np.bincount(network.assignment, minlength=count).tolist(),
            "area_cost": (costs[:count] + network.per_dc(costs[count:])).tolist(),
        }
        if self.towns:
            columns["town"] = [str(town) for town, _ in self.towns]
            columns["town_distance"] = [km for _, km in self.towns]
        if network.nearest_suppliers is not None:
            suppliers = network.problem.suppliers.names
            columns["supplier"] = [suppliers[nearest] for nearest in network.nearest_suppliers]
        longest = np.full(count, np.nan)
        np.fmax.at(longest, network.assignment, self.retailer_lengths)
        columns["longest_distance"] = _finite_or_none(longest)
        if self._has_capacities:
            columns["capacity"] = _finite_or_none(network.capacities)
            columns["capacity_used"] = _finite_or_none(limits.shares_used(network))
            columns["full"] = network.is_full.tolist()
        return columns

    @property
    def _has_capacities(self) -> bool:
        return self.result.problem.dc_capacity is not None

    def _seconds(self, share: float) -> float | None:
        return None if self.time_limit is None else share * self.time_limit

    @cached_property
    def _simpler(self) -> dict[str, Network | NoPlan]:
        return comparisons.simpler_plans(self.result, self._seconds(SEARCH_SHARE))

    @property
    def savings(self) -> dict[str, float | None]:
        return {
            name: None if isinstance(other, NoPlan) else other.cost - self.result.cost
            for name, other in self._simpler.items()
        }

    @cached_property
    def _without_limits(self) -> Network:
        return comparisons.without_limits(self.result, self._seconds(SEARCH_SHARE))

    @property
    def cost_of_limits(self) -> float | None:
        """What the plan costs more than the best one without its limits, if it has any."""
        if not self.result.problem.has_limits:
            return None
        return limits.extra_cost(self.result, self._without_limits)

    @cached_property
    def _trials(self) -> list[Trial] | str:
        return comparisons.cost_trials(self.result, self._seconds(TRIALS_SHARE), self.road_factor)

    @property
    def trials(self) -> list[Trial]:
        return [] if isinstance(self._trials, str) else self._trials

    def cost_at(self, points: Array) -> float:
        return evaluate(self.result.problem, points).cost

    def suppliers(self) -> list[tuple[str, Array]]:
        names, points = self.result.problem.suppliers
        return list(zip(names, points, strict=True))

    def answer(self) -> dict[str, Any]:
        network = self.result
        fields = "locations", "assignment", "intervals", "trucks", "cost", "lower_bound", "gap"
        return {field: getattr(network, field) for field in fields} | {
            "stopped_by": network.stopped_by,
            "dc_names": self.legs.dc_names,
            "dc_intervals": self.legs.intervals[: len(network.locations)],
            "flows": network.flows,
            "capacities": _finite_or_none(network.capacities),
            "capacity_used": _finite_or_none(limits.shares_used(network)),
            "full": network.is_full.tolist(),
            "longest_distance": float(self.retailer_lengths.max()),
            "cost_of_limits": self.cost_of_limits,
            "dc_costs": network.dc_costs,
            "base_period": self.instance.base_period,
        }

    # The words

    def kind_of_distance(self) -> str:
        if self.result.problem.distances is not None:
            return "with your own distances"
        return super().kind_of_distance()

    def warnings(self) -> list[str]:
        network = self.result
        problem = network.problem
        texts = [*self.instance.warnings, *network.warnings]
        if not problem.odd_distances:  # Those would be the likely cause, and not the demand.
            texts += absurd_intervals(self.instance, network.intervals)
        are_listed = not problem.builds_anywhere
        return texts + dcs_in_water(
            self.instance, self.legs.dc_names, network.locations, are_listed
        )

    def options(self) -> dict[str, Any]:
        return network_options(self.result, self.road_factor)

    def what_was_read(self) -> Facts:
        return super().what_was_read() + sites_as_read(self.result.problem, self.unit)

    def notes(self) -> list[str]:
        return [*super().notes(), *self.result.problem.notes]

    def summary(self, compare: bool) -> Facts:
        facts = [("DCs", self._dcs_text()), *self.cost_facts(), *self._proof_facts()]
        facts += self._limit_facts()
        facts += self._guess_facts(compare)
        if compare:
            facts.append(("Saving", self._savings_text()))
        facts.append(self.coverage_fact())
        if self.result.problem.truck_capacity is None:
            facts.append(self.delivery_fact())
        return facts + self.calendar_facts()

    def _dcs_text(self) -> str:
        network = self.result
        problem = network.problem
        text = f"{len(network.locations):,}"
        if network.is_existing.any():
            text += f" ({network.is_existing.sum():,} existing)"
        if problem.dcs:
            text += f", of at most {problem.dcs:,}"
        else:
            text += ", with no limit on their number"
            if dcs_are_free(network):
                text += " and no cost for running one"
        if self.towns:
            text += f"; near {listed([town.name for town, _ in self.towns])}"
        return text

    def _proof_facts(self) -> Facts:
        network = self.result
        if not network.lower_bound:
            return [("Proof", "none: this plan has no lower bound")]
        facts = [("Proof", proof_text(network.cost, network.lower_bound))]
        if network.stopped_by:
            facts.append(("Search", network.stop_reason))
        return facts

    def _limit_facts(self) -> Facts:
        network = self.result
        facts = []
        if self._has_capacities:
            facts.append(("Capacity", limits.capacity_text(network, self.legs.dc_names)))
        facts.append(("Longest", self._longest_text()))
        if self.compare and network.problem.has_limits:
            facts.append(("Limits cost", limits.cost_text(network, self._without_limits)))
        return facts

    def _longest_text(self) -> str:
        network = self.result
        retailer = int(self.retailer_lengths.argmax())
        dc = self.legs.dc_names[network.assignment[retailer]]
        length = self.retailer_lengths[retailer]
        text = f"{self.cell('distance', len(network.locations) + retailer)} {self.unit}"
        if length:
            text += f", from {dc} to {self.instance.name(retailer + 1)}"
        if network.problem.max_distance is not None:
            limit = network.problem.max_distance * self.road_factor
            text += f" (the limit is {limit:,.10g} {self.unit})"
        return text

    def _guess_facts(self, compare: bool) -> Facts:
        if not assumed_cells(self.instance):
            return []
        obstacle = comparisons.obstacle_to_sampling(self.result.problem)
        if not (compare or obstacle):
            return []
        trials = obstacle or self._trials
        return [("Guesses", trials)] if isinstance(trials, str) else self.guess_facts(SAMPLE)

    def _savings_text(self) -> str:
        has_one_dc = len(self.result.locations) == 1
        names = [name for name in self._simpler if not (name == ONE and has_one_dc)]
        return "; ".join(map(self._saving_over, names))

    def _saving_over(self, name: str) -> str:
        other = self._simpler[name]
        if isinstance(other, NoPlan):
            verdict = "is possible" if other.is_proven else "was found"
            return f"no plan with {SIMPLER[name]} {verdict} within the limits"
        loss = self.result.cost - other.cost
        if loss >= 0.005:  # A heuristic, or a search that was cut short, can be worse.
            return f"none over {SIMPLER[name]}: that plan costs {money(loss)} less than this one"
        text = f"{self.saving_text(name)} over {SIMPLER[name]}"
        if other.is_cut_short:
            text += " (the time limit cut the search for that plan short)"
        return text

    # The tables

    def tables(self, most: int) -> list[Table]:
        return [self._dc_table(max(most, DCS_LISTED)), self._retailer_table(most)]

    def _dc_table(self, most: int) -> Table:
        names = {"name": "DC"}
        if self.towns:
            names["town"] = "Nearest town"
        names["location"] = "Location"
        if len(self.suppliers()) > 1 and "supplier" in self.columns:
            names["supplier"] = "Supplier"
        amounts = {"retailers": "Retailers", "demand": "Flow"}
        if self._has_capacities:
            amounts |= {"capacity": "Capacity", "capacity_used": "Used"}
        amounts |= {"interval": "Interval", "cost": "Own cost", "area_cost": "With retailers"}
        return self.table(names | amounts, range(len(self.legs.dc_names)), most, len(names))

    def _retailer_table(self, most: int) -> Table:
        headers = {
            "name": "Retailer",
            "dc": "DC",
            "interval": "Interval",
            "order_quantity": "Order quantity",
        }
        if self.result.problem.truck_capacity is not None:
            headers["trucks"] = "Trucks"
        headers |= {"distance": "Distance", "cost": "Cost"}
        first = len(self.legs.dc_names)
        return self.table(headers, range(first, first + self.instance.n), most, names=2)

    def cell(self, field: str, site: int) -> str:
        if field == "location":
            return place(self.legs.locations[site], self.instance.space.geographic)
        if field == "capacity" and self.columns[field][site] is None:
            return "no limit"
        if field == "capacity_used" and self.columns[field][site] is not None:
            return percent_rounded_down(self.columns[field][site])
        return super().cell(field, site)


def dc_names(plan: Network | NetworkStep) -> list[str]:
    """What each DC is called: by its site's name, or else by its number."""
    site_names = plan.problem.sites.names
    noun = "DC" if plan.problem.is_new(plan.sites).all() else "New DC"
    return [
        f"{noun} {number}" if site == ANYWHERE else site_names[site]
        for number, site in enumerate(plan.sites.tolist(), 1)
    ]


def dcs_are_free(network: Network) -> bool:
    """Whether no DC, on any site, has a cost for running it."""
    cost = network.problem.dc_cost
    return not (cost if isinstance(cost, float) else any(cost.values()))


def _finite_or_none(values: Array) -> list[float | None]:
    return [value if np.isfinite(value) else None for value in values.tolist()]
