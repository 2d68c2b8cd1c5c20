"""The planner's controls for the number of DCs and the limits, and the solve that they ask for."""

import functools
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager
from typing import Any

import ipywidgets as w
import numpy as np

from ...core.errors import number
from ...core.model.instance import PER_YEAR, Instance
from ...core.wording import worded_for
from ...io.remedies import SEVERAL
from ...network.problem import Problem
from ...network.result import Network
from ...network.solver import solve_problem
from ...report.periods import periods_per_year
from ...report.plan import Plan
from ...report.site_options import typed_amounts, with_amounts, without_sites
from ...scene.maps.intervals import interval_text
from ..building_blocks import row, set_visible
from .distances_control import DistancesControl
from .table_form import number_in, text_box
from .units import Units

LABELS = {
    "dcs": "DCs",
    "dc_cost": "Cost of a DC",
    "time_limit": "Search for",
    "candidates": "Build at any retailer",
    "dc_capacity": "Capacity of a DC",
    "max_distance": "Longest distance",
    "distances": "Your own distances",
    "min_interval": "Shortest interval",
    "max_interval": "Longest interval",
    "truck_capacity": "Truck holds",
    "freight_cost": "Freight to retailers",
    "dc_freight_cost": "Freight to DCs",
    "road_factor": "Road factor",
}
"""The control for each argument of the solver."""
IN_THE_TABLE = {
    "candidates": "candidate sites in the table",
    "existing": "the table",
    "suppliers": "a row with the role supplier",
}
"""What a message calls the arguments that come from the uploaded table."""
SECONDS = 5.0
BOXES = {
    "dc_cost": "0",
    "time_limit": f"{SECONDS:g}",
    "dc_capacity": "no limit",
    "max_distance": "no limit",
    "truck_capacity": "any load",
    "freight_cost": "0",
    "dc_freight_cost": "0",
    "road_factor": "1",
}
"""Each box's value while it is blank."""
MAIN = ("dcs", "dc_cost", "time_limit")
SITES = ("candidates", "dc_capacity", "max_distance", "distances")
"""These two groups apply only while several DCs are planned."""
INTERVALS = ("min_interval", "max_interval")
LIMITS = (*INTERVALS, "truck_capacity", "freight_cost", "dc_freight_cost", "road_factor")
COUNTS = (*range(1, 13), 15, 20, 25, 30, 40, 50)
UNSET = 0
"""A menu's value for no limit. With None, it would show no choice at all."""
YEARS = 1 / 800, 2.1
"""The span of the intervals on the menus."""


def worded_for_the_form() -> AbstractContextManager[None]:
    """Messages that are made inside this block name the planner's controls."""
    controls = {name: f"“{label}”" for name, label in LABELS.items()}
    return worded_for("form", controls | IN_THE_TABLE)


class PlanSettings(w.VBox):
    """Calls `changed` after each edit. `controls` has one for each of `LABELS`."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed = changed
        self._is_fitting = False
        self.status = w.Label()
        self.several = w.Checkbox(description=SEVERAL, indent=False)
        self.controls = _controls()
        for control in (self.several, *self.controls.values()):
            control.observe(self._edited, "value")

        limits = self._folded("Limits: intervals, trucks, freight and roads", LIMITS)
        self._sites = self._folded("Sites: capacity, longest distance, your own distances", SITES)
        main = row(self.several, *(self.controls[name] for name in MAIN), self.status)
        super().__init__([limits, main, self._sites])
        self._show_what_applies()

    def _folded(self, title: str, names: Iterable[str]) -> w.Accordion:
        folded = w.Accordion([row(*(self.controls[name] for name in names))], selected_index=None)
        folded.set_title(0, title)
        return folded

    def _show_what_applies(self) -> None:
        for widget in (self._sites, *(self.controls[name] for name in MAIN)):
            set_visible(widget, self.several.value)

    def _edited(self, _: object) -> None:
        if not self._is_fitting:
            self._show_what_applies()
            self._changed()

    def show_units(self, units: Units) -> None:
        """Write the unit beside each box."""
        for name in BOXES:
            self.controls[name].description = units.label(LABELS[name], name)

    def fit(self, instance: Instance, existing: int) -> None:
        """Offer the intervals that suit this instance, and no fewer DCs than exist."""
        span = np.multiply(YEARS, periods_per_year(instance) or 1)
        low, high = np.log2(span / instance.base_period)
        intervals = instance.base_period * 2.0 ** np.arange(np.ceil(low), np.floor(high) + 1)
        options = [("any", UNSET), *((interval_text(instance, t), t) for t in intervals.tolist())]
        self._is_fitting = True
        for name in INTERVALS:
            _offer(self.controls[name], options)
        _offer(self.controls["dcs"], _counts(existing))
        self._is_fitting = False

    def plan(self, instance: Instance, **sites: Any) -> Plan:
        """Solve, with the table's suppliers, candidates and existing DCs as `sites`."""
        with worded_for_the_form():
            options = self._filled(LIMITS)
            road_factor = options.pop("road_factor", 1)
            if self.several.value:
                options |= self._network_options({"instance": instance, **sites})
                instance = options.pop("instance")
            elif options:  # Only the solver of networks knows these limits.
                options["dcs"] = 1
            else:
                return Plan.by_road(instance, road_factor)
            seconds = number("time_limit", options.pop("time_limit", SECONDS), 0)
            solver = functools.partial(_solved, seconds=seconds)
            return Plan.by_road(instance, road_factor, solver, **options)

    def _network_options(self, table: dict[str, Any]) -> dict[str, Any]:
        """The table's arguments of `solve_network`, with the controls for several DCs applied."""
        if self.controls["candidates"].value:
            table = without_sites(table, "candidates") | {"candidates": "retailers"}
        periods = PER_YEAR[table["instance"].period or "year"]
        for name, divisor in [("dc_cost", periods), ("dc_capacity", 1)]:
            texts = [text for text in self.controls[name].value.split(";") if text.strip()]
            typed = {site: value / divisor for site, value in typed_amounts(name, texts).items()}
            table = with_amounts(table, name, typed)
        options = table | self._filled(["dcs", "time_limit", "max_distance"])
        distances = self.controls["distances"].table_for(table["instance"])
        if distances is not None:
            options["distances"] = distances
        return options

    def limits_state(self) -> list[Any]:
        """A value that changes whenever a control does, other than those in the main row."""
        return [self.controls[name].value for name in (*SITES, *LIMITS)]

    def _filled(self, names: Iterable[str]) -> dict[str, Any]:
        """The value of each of these boxes and menus that is set."""
        values = {}
        for name in names:
            control = self.controls[name]
            if name in BOXES and control.value.strip():
                values[name] = number_in(control)
            elif name not in BOXES and control.value != UNSET:
                values[name] = control.value
        return values


def _controls() -> dict[str, Any]:
    controls: dict[str, Any] = {name: text_box(LABELS[name], hint) for name, hint in BOXES.items()}
    controls["dcs"] = w.Dropdown(options=_counts(0), value=3, description=LABELS["dcs"])
    for name in INTERVALS:
        controls[name] = w.Dropdown(options=[("any", UNSET)], description=LABELS[name])
    controls["candidates"] = w.Checkbox(description=LABELS["candidates"], indent=False)
    controls["distances"] = DistancesControl(LABELS["distances"])
    return controls


def _solved(instance: Instance, seconds: float, **options: Any) -> Network:
    """`solve_network` without its progress bar, which a widget's callback cannot show."""
    problem = Problem(instance, **options)
    return solve_problem(problem, time_limit=seconds, progress=False, keeps_best=True)


def _counts(existing: int) -> list[tuple[str, int]]:
    """The options of the menu for the most DCs."""
    counts = sorted({max(count, existing) for count in (*COUNTS, existing + 1)})
    limits = [(f"at most {count}", count) for count in counts]
    return [("the number that costs least", UNSET), *limits]


def _offer(menu: Any, options: list[tuple[str, Any]]) -> None:
    """Change a menu's options, and keep the choice or take the nearest to it."""
    if tuple(options) == tuple(menu.options):
        return
    chosen = menu.value
    menu.options = options
    if chosen == UNSET:
        menu.value = UNSET
    else:
        values = [value for _, value in options if value != UNSET]
        menu.value = min(values, key=lambda value: abs(np.log(value / chosen)))
