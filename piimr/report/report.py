"""What the reports on one DC and on several share: the table of sites, warnings and summary."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.geometry.metrics import metric_label
from ..core.model.instance import Instance
from ..core.text import money, plural
from ..core.wording import by_place, named
from ..io.geography.towns import Town, nearest_town
from ..io.lengths import length_unit
from ..io.summary import what_was_read
from .options import options_text
from .periods import calendar_advice, every, in_days, in_weeks, periods_per_year
from .sensitivity import Trial, verdict
from .tables import Table

Facts = list[tuple[str, str]]
"""Pairs of a label and a sentence."""


class Legs(NamedTuple):
    """Every delivery leg: to each DC from its supplier, then to each retailer from its DC."""

    dc_names: list[str]
    locations: Array
    """Of the DCs alone."""
    flows: Array
    intervals: Array
    """NaN at a DC that never orders."""
    lengths: Array
    costs: dict[str, Array]


@dataclass(eq=False)
class Report(ABC):
    """The figures behind a Plan, which describes the fields."""

    result: Any
    within: Array | None
    compare: bool
    time_limit: float | None = None
    road_factor: float = 1.0
    given: dict[str, Any] = field(default_factory=dict)
    """The options with which the algorithm was called, where they are known."""

    @property
    def instance(self) -> Instance:
        return self.result.instance

    @property
    def unit(self) -> str:
        """Of distance."""
        return length_unit(self.instance) or self.instance.space.unit

    # What differs between one DC and several

    @cached_property
    @abstractmethod
    def legs(self) -> Legs:
        """The figures of each DC and each retailer."""

    @property
    @abstractmethod
    def savings(self) -> dict[str, Any]:
        """What the plan saves per period over each simpler plan, the main one first."""

    @property
    @abstractmethod
    def trials(self) -> list[Trial]:
        """What follows if an assumed cost is wrong."""

    @abstractmethod
    def cost_at(self, points: Array) -> float:
        """The cost with the DC, or the DCs, at other points."""

    @abstractmethod
    def suppliers(self) -> list[tuple[str, Array]]:
        """Each supplier's name and point."""

    @abstractmethod
    def warnings(self) -> list[str]:
        """What could make the plan wrong."""

    @abstractmethod
    def summary(self, compare: bool) -> Facts:
        """What the plan is. With `compare`, also the savings and the trials of assumed costs."""

    @abstractmethod
    def options(self) -> dict[str, Any]:
        """The options of the algorithm."""

    @abstractmethod
    def answer(self) -> dict[str, Any]:
        """The result's own fields, for JSON."""

    @abstractmethod
    def tables(self, most: int) -> list[Table]:
        """The tables of sites, with about `most` rows each."""

    # The figures

    @cached_property
    def columns(self) -> dict[str, Any]:
        """The table of sites. Each column has an entry for each DC, then for each retailer."""
        instance = self.instance
        legs = self.legs
        points = np.vstack([legs.locations, instance.locations[1:]])
        across, up = ("lon", "lat") if instance.space.geographic else ("x", "y")
        columns = {
            "name": [*legs.dc_names, *map(instance.name, range(1, instance.n + 1))],
            "role": ["dc" for _ in legs.dc_names] + ["retailer" for _ in instance.demand],
            across: points[:, 0],
            up: points[:, 1],
            "demand": legs.flows,
            "interval": legs.intervals,
        }
        if periods_per_year(instance):
            columns["interval_weeks"] = in_weeks(instance, legs.intervals)
            columns["interval_days"] = in_days(instance, legs.intervals)
        columns["order_quantity"] = legs.flows * legs.intervals
        columns["distance"] = legs.lengths * self.road_factor
        return columns | legs.costs | {"cost": sum(legs.costs.values())}

    @property
    def totals(self) -> dict[str, float]:
        """The cost per period by kind."""
        return {kind: float(costs.sum()) for kind, costs in self.legs.costs.items()}

    @cached_property
    def towns(self) -> list[tuple[Town, float]]:
        """The town nearest each DC, and its distance."""
        if not self.instance.space.geographic:
            return []
        nearest = map(nearest_town, self.legs.locations)
        return [(town, km * self.road_factor) for town, km in nearest]

    @property
    def retailer_lengths(self) -> Array:
        """The distance from each retailer to its DC, by road."""
        return self.legs.lengths[-self.instance.n :] * self.road_factor

    @property
    def deliveries(self) -> Array:
        """The units in each retailer's delivery."""
        return self.columns["order_quantity"][-self.instance.n :]

    def coverage(self, within: Array | None) -> dict[float, float]:
        """For each distance, the share of demand that is no farther from its DC."""
        demand = self.instance.demand
        lengths = self.retailer_lengths
        limits = _round_distances(lengths.max()) if within is None else within.tolist()
        return {limit: float(demand[lengths <= limit].sum() / demand.sum()) for limit in limits}

    # The words

    def title(self) -> str:
        return f"Plan for {plural(self.instance.n, 'retailer')}, {self.kind_of_distance()}"

    def kind_of_distance(self) -> str:
        kind = f"{metric_label(self.instance.metric)} distance"
        return kind if self.road_factor == 1 else f"{kind} × {self.road_factor:g}"

    def what_was_read(self) -> Facts:
        """The lines from which a user can see that the input or an option was misread."""
        options = {
            "metric": self.instance.metric,
            "road_factor": None if self.road_factor == 1 else self.road_factor,
            "base_period": every(self.instance, self.instance.base_period),
        }
        return [*what_was_read(self.instance), ("Options", options_text(options | self.options()))]

    def notes(self) -> list[str]:
        """What was assumed or left out."""
        return list(self.instance.notes)

    def findings(self, compare: bool) -> Facts:
        """The summary, and then the notes."""
        return self.summary(compare) + [("Note", note) for note in self.notes()]

    def facts(self) -> Facts:
        """Everything that is said in words, in the order in which it is shown."""
        warnings = [("Warning", text) for text in self.warnings()]
        return warnings + self.what_was_read() + self.findings(self.compare)

    def length(self, length: float) -> str:
        """A distance with its unit."""
        shown = f"{length:,.0f}" if length >= 100 else f"{length:.3g}"
        return f"{shown} {self.unit}"

    def cost_facts(self) -> Facts:
        parts = (f"{kind} {money(cost)}" for kind, cost in self.totals.items() if cost)
        cost = f"{money(self.result.cost)} a {self.instance.period or 'period'}"
        return [("Cost", cost), ("Made up of", ", ".join(parts))]

    def delivery_fact(self) -> tuple[str, str]:
        """The largest delivery, since with no truck size it costs as little as the smallest."""
        retailer = self.instance.name(int(self.deliveries.argmax()) + 1)
        give = by_place("give solve_network a", "add", "fill in")
        return "Deliveries", (
            f"the largest is {money(self.deliveries.max())} units, to {retailer}, and is charged "
            f"as one trip. If a truck holds less, {give} {named('truck_capacity')}"
        )

    def saving_text(self, over: str) -> str:
        """A saving, and its share of what the simpler plan costs."""
        saving = self.savings[over]
        simpler_cost = self.result.cost + saving
        return f"{saving:z,.2f} ({saving / simpler_cost:z.2%})"

    def coverage_fact(self) -> tuple[str, str]:
        first, *rest = [
            (percent_rounded_down(share), f"within {limit:,.10g} {self.unit}")
            for limit, share in self.coverage(self.within).items()
        ]
        parts = [f"{first[0]} of the demand is {first[1]}", *map(" ".join, rest)]
        return "Coverage", ", ".join(parts)

    def guess_facts(self, sample: int) -> Facts:
        """What the trials of assumed costs show. They use at most `sample` retailers."""
        if not self.trials:
            return []
        text = verdict(self.trials, self.length)
        if self.instance.n > sample:
            text += f" (judged on a sample of {sample:,} retailers)"
        return [("Guesses", text)]

    def calendar_facts(self) -> Facts:
        intervals = self.legs.intervals
        advice = calendar_advice(self.instance, intervals[~np.isnan(intervals)])
        return [("Calendar", advice)] if advice else []

    def table(self, headers: dict[str, str], sites: range, most: int, names: int = 1) -> Table:
        """The first few of these rows of `columns`. `headers` has a heading for each column."""
        rows = [[self.cell(column, site) for column in headers] for site in sites[:most]]
        remark = ""
        if len(sites) > most:
            remark = f"and {len(sites) - most:,} more; a saved plan lists all"
        return Table([list(headers.values()), *rows], names, remark)

    def cell(self, column: str, site: int) -> str:
        """One entry of `columns`, as text on one line."""
        value = self.columns[column][site]
        if value is None:
            return ""
        if isinstance(value, str):
            return " ".join(value.split())
        if column == "interval":
            return "never" if np.isnan(value) else every(self.instance, value)
        return f"{value:,}" if isinstance(value, int) else money(value)


def percent_rounded_down(share: float) -> str:
    """A share to a tenth of a percent. It is rounded down, so that 100% means all.

    >>> percent_rounded_down(0.99996)
    '99.9%'
    """
    return f"{np.floor(1000 * share + 1e-9) / 10:g}%"


def _round_distances(farthest: float) -> list[float]:
    """The first round distance that takes in every retailer, and the three before it."""
    if not farthest:
        return [0.0]
    power = int(np.floor(np.log10(farthest)))
    ladder = [float(f"{digit}e{k}") for k in range(power - 2, power + 2) for digit in (1, 2, 5)]
    last = int(np.searchsorted(ladder, farthest))
    return ladder[last - 3 : last + 1]
