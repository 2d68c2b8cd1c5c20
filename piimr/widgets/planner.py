"""From an uploaded table to a plan: check it, solve, try sites, ask what if, export."""

import tempfile
from pathlib import Path
from typing import Any

import ipywidgets as w
import numpy as np
from matplotlib.axes import Axes
from PIL import Image

from ..algorithms.optimum import solve
from ..arrays import Array
from ..errors import InputError
from ..model.instance import Instance
from ..plot.maps import near_optimal_map
from ..report.export import SUFFIXES
from ..report.plan import Plan
from ..text import money, percent, place
from . import side
from .board import Board
from .canvas import View, button, row, set_visible
from .table_form import TableForm


def planner() -> "Planner":
    """An upload form with the plan beneath it. It opens on the bundled list of stores."""
    return Planner()


class Planner(View):
    """`instance` and `plan` are those of the last table that could be read."""

    instance: Instance
    plan: Plan

    def __init__(self) -> None:
        super().__init__()
        self.board: Board | None = None
        self.problem, self.report = w.HTML(), w.HTML()
        self.site = w.Text(
            description="Try a site", placeholder="a name, or lat, lon", continuous_update=False,
            tooltip="A site's name, or two coordinates (lat, lon or x, y); or click the map",
        )  # fmt: skip
        self.site.observe(self._named, "value")
        self.format = w.Dropdown(options=SUFFIXES, description="Plan as", tooltip="The file type")
        save = button("Download", "Save the plan through your browser", self._download)
        self._map = w.VBox()
        self._answer = w.VBox([row(self.site, self.format, save), self._map, self.report])
        self.form = TableForm(self._read)
        self.children = [self.form, self.problem, self._answer]
        self._read()

    def _read(self) -> None:
        try:
            self.instance = self.form.instance()
        except InputError as error:
            self.problem.value = side.alert(str(error))
            set_visible(self._answer, False)
            return
        self.plan = Plan(solve(self.instance))
        self.problem.value, self.report.value = "", side.panel(self.plan._repr_html_())
        set_visible(self._answer, True)
        if self.board is None:
            self.board = Board(self._draw, {}, 400, space=self.instance.space)
            self._map.children = [self.board]
        else:
            self.board.space, self.board.point = self.instance.space, None
            self.board.redraw()

    def _draw(self, ax: Axes, point: Array | None) -> str:
        solution = self.plan.solution
        page = near_optimal_map(solution, ax)
        if point is not None:
            page.mark("your site", page.chart.xy(point))
        page.finish(
            "Within 1% and 5% of the optimum; click to price a site", solution.intervals, hull=False
        )
        if point is None:
            return ""
        cost, where = self.plan.cost_at(point), place(point, self.instance.space.geographic)
        excess = percent(cost, solution.cost)
        text = f"A DC at {where} costs {money(cost)}: {excess} above the optimum."
        return side.panel(side.paragraph(text))

    def _named(self, _: object) -> None:
        assert self.board is not None
        try:
            self.board.point = (
                self.plan.locate(self.site.value) if self.site.value.strip() else None
            )
        except InputError as error:
            self.board.caption.value = side.alert(str(error))
        else:
            self.board.redraw()

    def _download(self) -> None:
        assert self.board is not None
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / f"plan{self.format.value}"
            self.plan.save(path)
            self.board.canvas.download(path.name, path.read_bytes())

    def still(self) -> Image.Image | None:
        return self.board.still() if self.board else None


def what_if(instance: Instance) -> Board:
    """Scale demand, distance cost and holding cost, and see how far the best location drifts.

    It opens with more demand at a large, far retailer, where the drift is likely to show.
    """
    before = solve(instance)
    largest = np.argsort(-instance.demand)[:200].tolist()
    away = instance.space.lengths(before.location)[1:]
    pulling = max(largest, key=lambda i: instance.demand[i] * away[i])
    options = [("every retailer", -1), *((instance.name(i + 1), i) for i in largest)]

    def draw(ax: Axes, who: int, demand: float, distance: float, holding: float) -> str:
        scaled = np.where((np.arange(instance.n) == who) | (who < 0), demand, 1) * instance.demand
        rates = {
            "distance_cost": instance.distance_cost * distance,
            "holding_cost": instance.holding_cost * holding,
        }
        changed = instance.replace(demand=scaled, **rates)
        after, page = solve(changed), near_optimal_map(before, ax, "DC as planned")
        page.mark("demand changed", page.chart.sites[1:][np.arange(instance.n) == who])
        page.mark("DC's path", page.chart.line([before.location, after.location]))
        page.mark("DC", page.chart.xy(after.location))
        drift = instance.space.between(before.location, after.location)
        page.finish(
            f"The best location drifts {drift:,.1f} {instance.space.unit}",
            after.intervals,
            hull=False,
        )
        stay = percent(changed.cost(before.location), after.cost)
        text = f"The best cost goes from {money(before.cost)} to {money(after.cost)}. "
        return side.panel(
            side.paragraph(f"{text}Leaving the DC where it was would cost {stay} more.")
        )

    def factor(what: str, value: float = 1) -> w.FloatLogSlider:
        return w.FloatLogSlider(
            value, base=2, min=-3, max=3, step=0.25, readout_format=".2f",
            continuous_update=instance.n < 500,
            description=f"{what}, ×", tooltip=f"{what} is multiplied by this",
        )  # fmt: skip

    controls: dict[str, Any] = {
        "who": w.Dropdown(
            options=options, value=pulling, description="Demand at", tooltip="Whose demand changes"
        ),
        "demand": factor("Demand", 4),
        "distance": factor("Distance cost"),
        "holding": factor("Holding cost"),
    }
    return Board(draw, controls, 400)
