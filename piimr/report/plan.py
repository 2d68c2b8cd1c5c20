"""A solution as an analyst hands it on: where, how often, how much, and how sure."""

import warnings
from collections.abc import Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from ..algorithms.baselines import gravity_first
from ..arrays import Array
from ..errors import InputError
from ..geometry.metrics import checked_points, metric_label
from ..io.reading import read
from ..io.tables.numbers import parse, split_pair
from ..io.writing import PathLike
from ..model.instance import PER_YEAR, Instance
from ..model.solution import Solution
from ..text import listed, money, place, plural, proof_text
from .export import save_plan
from .html import html_facts, html_table

if TYPE_CHECKING:
    import pandas as pd

SHOWN = 60
"""How many sites a printed plan lists."""


class Plan:
    """The report on a solution. Print it, show it in a notebook, or `save` it.

    >>> import piimr
    >>> plan = Plan(piimr.solve(piimr.example("us-cities")))
    >>> round(sum(plan.totals.values()) / plan.solution.cost, 12)
    1.0
    """

    def __init__(self, solution: Solution) -> None:
        if not isinstance(solution, Solution):
            raise InputError("Plan takes a solution: write Plan(piimr.solve(instance)).")
        self.solution, self.instance = solution, solution.instance

    @cached_property
    def _columns(self) -> dict[str, Any]:
        """The DC's entry, then each retailer's."""
        instance, intervals = self.instance, self.solution.intervals
        demand = np.append(instance.demand.sum(), instance.demand)
        distance = instance.space.lengths(self.solution.location)
        distance[0] *= instance.has_supplier
        places = np.vstack([self.solution.location, instance.locations[1:]])
        first, second = ("lon", "lat") if instance.space.geographic else ("x", "y")
        columns = {
            "name": ["Distribution centre", *map(instance.name, range(1, instance.n + 1))],
            "role": ["dc"] + ["retailer"] * instance.n,
            first: places[:, 0],
            second: places[:, 1],
            "demand": demand,
            "interval": intervals,
        }
        if per_year := periods_per_year(instance):
            columns["interval_weeks"] = intervals * 52 / per_year
            columns["interval_days"] = intervals * 365 / per_year
        parts = cost_parts(instance, self.solution.location, intervals)
        columns |= {"order_quantity": demand * intervals, "distance": distance}
        return columns | parts | {"cost": sum(parts.values())}

    @cached_property
    def sites(self) -> "pd.DataFrame":
        """One row for the DC and one for each retailer. The DC's order quantity is an average."""
        import pandas as pd

        return pd.DataFrame(self._columns)

    @property
    def totals(self) -> dict[str, float]:
        """The cost per period of ordering, transport and holding."""
        return {
            part: float(self._columns[part].sum()) for part in ("ordering", "transport", "holding")
        }

    @property
    def nearest(self) -> tuple[str, float]:
        """The name of the site nearest the DC, and its distance."""
        lengths = self.instance.space.lengths(self.solution.location)
        first = int(not self.instance.has_supplier)
        site = first + int(lengths[first:].argmin())
        return self.instance.name(site), float(lengths[site])

    @cached_property
    def saving(self) -> float:
        """What the plan saves per period over a DC at the centre of gravity of the flows."""
        return self.cost_at(gravity_first(self.instance).location) - self.solution.cost

    def cost_at(self, location: Any) -> float:
        """The cost with the DC at a point or a named site, and the best intervals for there."""
        point = self.locate(location)
        return self.instance.cost(point, self.instance.best_intervals(point, self.policy))

    @cached_property
    def policy(self) -> str:
        """The kind of intervals that the solution has, so that other locations get the same."""
        base = self.solution.base_period
        return {None: "relaxed", self.instance.base_period: "power-of-two"}.get(base, "free-base")

    def rank(self, candidates: Any) -> "pd.DataFrame":
        """Candidate sites, the cheapest first.

        Give a dict of names to points, a list of points or site names, or a table or its path.
        """
        import pandas as pd

        if isinstance(candidates, Mapping):
            named = list(candidates.items())
        elif isinstance(candidates, list | tuple | np.ndarray | pd.Series):
            geographic = self.instance.space.geographic
            named = [
                (c if isinstance(c, str) else place(self.locate(c), geographic), c)
                for c in candidates
            ]
        else:
            table = read(candidates, {"role": None, "demand": None}, demand=1)
            if table.space.geographic and not self.instance.space.geographic:
                raise InputError(
                    "The candidates have lat and lon but the sites x and y: use x and y."
                )
            named = [(table.name(i), table.locations[i]) for i in range(1, table.n + 1)]
        costs = np.array([self.cost_at(point) for _, point in named])
        away = [
            self.instance.space.between(self.locate(p), self.solution.location) for _, p in named
        ]
        extra = costs - self.solution.cost
        ranking = pd.DataFrame(
            {"name": [str(name) for name, _ in named], "cost": costs, "extra": extra}
        )
        ranking["extra_percent"], ranking["distance"] = 100 * extra / self.solution.cost, away
        return ranking.sort_values("cost", kind="stable", ignore_index=True)

    def locate(self, location: Any) -> Array:
        """A point, from a point, a site's name, or text such as "40.7, -74.0" (latitude first)."""
        if not isinstance(location, str):
            point = checked_points("location", location, self.instance.space.geographic)
            self._warn_if_swapped(point)
            return point
        names = [self.instance.name(site) for site in range(self.instance.n + 1)]
        hits = [i for i, name in enumerate(names) if name.casefold() == location.strip().casefold()]
        if not hits and (pair := split_pair(location)):
            fields = ("lat", "lon") if self.instance.space.geographic else ("x", "y")
            values = [
                parse([text], "," if "," in text else ".", f)[0]
                for text, f in zip(pair, fields, strict=True)
            ]
            return self.locate(values[::-1] if self.instance.space.geographic else values)
        points = np.unique(self.instance.locations[hits], axis=0)
        if len(points) != 1:
            raise InputError(
                f"{location!r} names {len(points)} of the sites {listed(names)}: give a point."
            )
        return points[0]

    def _warn_if_swapped(self, point: Array) -> None:
        space, centre = self.instance.space, self.solution.location
        if space.geographic and point.shape == (2,) and abs(point[0]) <= 90:
            given, swapped = (space.between(p, centre) for p in (point, point[::-1]))
            if swapped < space.size < given / 2:
                far = f"{tuple(point.tolist())} is {given:,.0f} km from the DC"
                warnings.warn(f"{far}: points are (longitude, latitude).", stacklevel=4)

    def save(self, path: PathLike) -> None:
        """Write the plan as .csv, .xlsx or .geojson. A failure leaves an existing file whole."""
        save_plan(path, self.solution, self._columns, self.facts())

    def facts(self) -> list[tuple[str, str]]:
        """The summary, as pairs of a label and a sentence."""
        solution, instance, (name, distance) = self.solution, self.instance, self.nearest
        near = f"{distance:,.2f} {instance.space.unit} from {name}" if distance else f"at {name}"
        proof = f"none: {solution.algorithm} is a heuristic"
        if solution.lower_bound is not None:
            proof = proof_text(solution.cost, solution.lower_bound)
        share = 100 * self.saving / (solution.cost + self.saving)
        facts = [
            ("Location", f"{place(solution.location, instance.space.geographic)}, {near}"),
            ("Cost", f"{money(solution.cost)} a {instance.period or 'period'}"),
            (
                "Made up of",
                ", ".join(f"{part} {money(cost)}" for part, cost in self.totals.items()),
            ),
            ("Proof", proof),
            ("Saving", f"{self.saving:z,.2f} ({share:z.2f}%) over a DC at the centre of gravity"),
            ("DC orders", f"every {every(instance, solution.intervals[0])}"),
        ]
        if self.policy == "free-base" and solution.base_period:
            facts.append(("Base period", every(instance, solution.base_period)))
        return facts + [("Note", note) for note in instance.notes]

    def _title(self) -> str:
        retailers = plural(self.instance.n, "retailer")
        return f"Plan for {retailers}, {metric_label(self.instance.metric)} distance"

    def _schedule(self, most: int) -> list[list[str]]:
        fields = "name", "interval", "order_quantity", "distance", "cost"
        rows = [["Site", "Interval", "Order quantity", "Distance", "Cost"]]
        for name, interval, *amounts in zip(
            *(self._columns[f][:most] for f in fields), strict=True
        ):
            rows.append(
                [" ".join(name.split()), every(self.instance, interval), *map(money, amounts)]
            )
        if (rest := self.instance.n + 1 - most) > 0:
            rows.append([f"and {rest:,} more; a saved plan lists all", "", "", "", ""])
        return rows

    def __repr__(self) -> str:
        rows = self._schedule(SHOWN)
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = [self._title(), *(f"{label + ':':<13}{text}" for label, text in self.facts()), ""]
        for name, *rest in rows:
            cells = [name.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]
            lines.append("  ".join(cells).rstrip())
        return "\n".join(lines)

    def _repr_html_(self) -> str:
        return html_facts(self._title(), self.facts()) + html_table(self._schedule(8))


def cost_parts(instance: Instance, location: Array, intervals: Array) -> dict[str, Array]:
    """What each site pays per period for ordering, transport and the stock that it holds."""
    trips = instance.trip_cost + instance.distance_cost * instance.space.distances(location)
    at_dc = instance.demand @ np.maximum(intervals[0] - intervals[1:], 0)
    stock = np.append(at_dc, instance.demand * intervals[1:]) / 2
    ordering, holding = instance.order_cost / intervals, instance.holding_cost * stock
    return {"ordering": ordering, "transport": trips / intervals, "holding": holding}


def periods_per_year(instance: Instance) -> float | None:
    """A base period of 1/12, 1/52 or 1/365 shows that an unnamed period is a year."""
    if instance.period:
        return PER_YEAR[instance.period]
    return (
        1 if np.isclose(instance.base_period * np.array([12, 52, 365, 365 / 7]), 1).any() else None
    )


def every(instance: Instance, interval: float) -> str:
    """An interval in calendar time, where that is known."""
    if not (per_year := periods_per_year(instance)):
        return f"{interval:.4g} period{'' if interval == 1 else 's'}"
    weeks, days = 52 * interval / per_year, 365 * interval / per_year
    in_weeks = (weeks > 0.999 and abs(days - round(days)) > 1e-9) or weeks > 10
    amount, unit = (weeks, "week") if in_weeks else (days, "day")
    return f"{amount:.4g} {unit}{'' if round(amount, 3) == 1 else 's'}"
