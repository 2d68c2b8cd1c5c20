"""The notebooks' small interactive figures for one DC."""

from typing import Any

import ipywidgets as w
import numpy as np

from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.model.instance import Instance, checked_instance
from ...core.text import percent, place
from ...scene import cost_charts, cost_slices
from ...scene.maps.site_map import Map, best_name
from ...scene.primitives.marks import Scene
from ...scene.primitives.words import paragraph
from ...widgets.board import Board
from ...widgets.building_blocks import tipped


def move_the_dc(instance: Instance) -> Board:
    """Drag the DC, or click the map, and see its costs and the stock over time.

    Parameters
    ----------
    instance : Instance

    Returns
    -------
    Board

    Raises
    ------
    InputError
        If `instance` is not an Instance.

    Examples
    --------
    >>> import piimr
    >>> board = move_the_dc(piimr.example("three-shops"))
    >>> board.move("dc", (70, 20))
    >>> board.text()[:29]
    'A DC at (70.00, 20.00) costs '
    >>> board.close()
    """
    best = solve(instance)

    def draw(dc: Array) -> Scene:
        intervals = instance.best_intervals(dc)
        page = Map(instance, margin=0.13)
        page.shade()
        page.add_deliveries(dc)
        page.add("DC", dc, drag="dc")
        panels = [
            page.panel("", intervals, hull=False),
            cost_charts.breakdown(instance, dc),
            cost_charts.stock(instance, intervals),
        ]
        where = place(dc, instance.space.geographic)
        excess = percent(instance.cost(dc), best.cost)
        words = f"A DC at {where} costs {excess} more than the {best_name(best)}."
        hint = "Drag the DC, or click where it should go."
        return Scene(panels, [paragraph(words, "says")], hint=hint)

    first = instance.space.box.mean(axis=0)
    if instance.cost(first) == np.inf:
        first = instance.random_location(0)
    board = Board(draw, handles={"dc": first}, click="dc")
    board.set_layers({"borders": False})  # The student switches them on in the legend.
    return board


def size_the_lots(instance: Instance, location: Any) -> Board:
    """Change the DC's order cost and the base period, and see how the best intervals change.

    Parameters
    ----------
    instance : Instance
    location : (x, y)
        Where the DC is.

    Returns
    -------
    Board

    Raises
    ------
    InputError
        If `location` is not a point of the map.

    Examples
    --------
    >>> import piimr
    >>> board = size_the_lots(piimr.example("three-shops"), (50, 50))
    >>> board.text()[:24]
    'Powers of two cost 3.17%'
    >>> board.close()
    """

    def draw(order_cost: float, base: float) -> Scene:
        order_costs = [order_cost, *instance.order_cost[1:]]
        changed = instance.replace(order_cost=order_costs, base_period=base)
        relaxed = changed.cost(location, changed.best_intervals(location, "relaxed"))
        extra = percent(changed.cost(location), relaxed)
        words = paragraph(f"Powers of two cost {extra} more than the relaxation here.")
        return Scene([cost_charts.dc_interval(changed, location)], [words])

    checked_instance(instance).refuse_own_costs("size_the_lots", "it shows the relaxation")
    own = instance.order_cost[0] or 1.0  # A slider cannot be scaled to 0.
    base = instance.base_period
    order_cost = w.FloatSlider(
        own, min=own / 10, max=own * 20, step=own / 10, readout_format=",.0f",
        description="K₀, cost per order",
    )  # fmt: skip
    period = w.FloatSlider(
        base, min=base, max=2 * base, step=base / 50, readout_format=".3g",
        description="Base period",
    )  # fmt: skip
    controls = {
        "order_cost": tipped(order_cost, "The DC's order cost"),
        "base": tipped(period, "Every interval is this many periods, times a power of two"),
    }
    return Board(draw, controls)


def split_the_line(instance: Instance) -> Board:
    """Cut a line through the optimum into more cells, and see their lower bounds rise.

    Parameters
    ----------
    instance : Instance

    Returns
    -------
    Board

    Raises
    ------
    InputError
        If `instance` is not an Instance.

    Examples
    --------
    >>> import piimr
    >>> board = split_the_line(piimr.example("stops-early"))
    >>> board.controls["cells"].value = 1
    >>> board.scene.panels[0].title
    '0 of 1 cells cannot hold the optimum'
    >>> board.close()
    """
    best = solve(instance)
    slider = w.IntSlider(4, min=1, max=32, description="Cells")
    controls = {"cells": tipped(slider, "How many equal cells the line is cut into")}
    return Board(lambda cells: Scene([cost_slices.bound_slice(best, cells)]), controls)
