"""The notebooks' smaller interactive figures."""

from functools import cache
from typing import Any

import ipywidgets as w
import pandas as pd
from matplotlib.axes import Axes

from .. import plot
from ..algorithms.optimum import solve
from ..arrays import Array
from ..errors import InputError
from ..experiments.study import PUBLISHED, SIZES, study
from ..experiments.summaries import errors
from ..model.instance import Instance
from ..plot.maps import deliveries
from ..text import percent, place
from . import side
from .board import Board


def move_the_dc(instance: Instance) -> Board:
    """Click the map to move the DC, and see its costs and the stock over time."""
    best = solve(instance)

    def draw(map_ax: Axes, costs_ax: Axes, stock_ax: Axes, point: Array) -> str:
        intervals = instance.best_intervals(point)
        page = deliveries(instance, point, map_ax)
        page.shade()
        page.finish("Click to move the DC", intervals, hull=False, below=True)
        plot.breakdown(instance, point, costs_ax)
        plot.stock(instance, intervals, stock_ax)
        where, excess = (
            place(point, instance.space.geographic),
            percent(instance.cost(point), best.cost),
        )
        return side.panel(side.paragraph(f"A DC at {where} costs {excess} more than the best one."))

    middle = instance.space.box.mean(axis=0)
    return Board(draw, {}, 430, "ab;ac", instance.space, middle)


def size_the_lots(instance: Instance, location: Any) -> Board:
    """Change the DC's order cost and the base period, and see the best intervals follow."""

    def draw(ax: Axes, order_cost: float, base: float) -> str:
        changed = instance.replace(
            order_cost=[order_cost, *instance.order_cost[1:]], base_period=base
        )
        plot.dc_interval(changed, location, ax)
        relaxed = changed.cost(location, changed.best_intervals(location, "relaxed"))
        price = percent(changed.cost(location), relaxed)
        return side.panel(
            side.paragraph(f"Powers of two cost {price} more than the relaxation here.")
        )

    own, base = instance.order_cost[0] or 1.0, instance.base_period
    controls = {
        "order_cost": w.FloatSlider(
            own, min=own / 10, max=own * 20, step=own / 10, readout_format=",.0f",
            description="K₀, cost per order", tooltip="The DC's order cost",
        ),
        "base": w.FloatSlider(
            base, min=base, max=2 * base, step=base / 50, readout_format=".3g",
            description="Base period, periods", tooltip="Intervals are this times a power of two",
        ),
    }  # fmt: skip
    return Board(draw, controls, 360)


def split_the_line(instance: Instance) -> Board:
    """Cut a line through the optimum into more cells, and see their bounds rise."""

    def draw(ax: Axes, cells: int) -> None:
        plot.bound_slice(instance, cells, ax)

    tip = "How many equal cells the line is cut into"
    return Board(draw, {"cells": w.IntSlider(4, min=1, max=32, description="Cells", tooltip=tip)})


def small_study() -> Board:
    """Run Table 11's experiment live, at a size of your choice."""

    rivals = {each.title: each for each in PUBLISHED[1:]} | {"Optimum": solve}

    @cache
    def rows(n: int, instances: int) -> Any:
        workers = 1 if n * instances < 1000 else None
        return study([n], instances, rivals, workers=workers, progress=False)

    def draw(ax: Axes, instances: int, **ticked: bool) -> str:
        sizes = [int(name) for name, on in ticked.items() if on]
        if not sizes:
            raise InputError("Tick at least one size.")
        results = pd.concat([rows(n, instances) for n in sizes], ignore_index=True)
        plot.gaps(results, ax)
        found = errors(results, each_size=False)["finds the optimum, %"]
        shares = ", ".join(f"{name} {share:.0f}%" for name, share in found.items())
        return side.panel(side.paragraph(f"Runs that find the optimum: {shares}."))

    tip = "Include instances with this many retailers"
    controls: dict[str, Any] = {
        str(n): w.Checkbox(n <= 20, description=f"n = {n}", indent=False, tooltip=tip)
        for n in SIZES
    }
    controls["instances"] = w.IntSlider(
        10, min=2, max=100, continuous_update=False,
        description="Instances of each size", tooltip="More take longer",
    )  # fmt: skip
    return Board(draw, controls, 320)
