"""The cost along one line through the map: its bowls, and the floors of branch and bound."""

import numpy as np

from ..core.arrays import Array
from ..core.errors import bad_argument, whole
from ..core.model.instance import Instance
from ..core.model.solution import Solution
from ..core.text import money, percent
from .cost_charts import allowed_cost, period_name
from .discs.vectors import vector_text
from .maps.site_map import best_name
from .primitives.marks import Mark, Panel, bars, changes, joined, uprights
from .primitives.scales import amount_ticks, with_room
from .primitives.styles import (
    DASHED,
    GREEN,
    INK,
    ORANGE,
    RED,
    STRONG_BLUE,
    STYLES,
    Colour,
    area,
    line,
)

POINTS_PER_CELL = 121
ROOF = line(STRONG_BLUE, 3.5, 4, label="the roof")
STRAIGHT = line(ORANGE, 1.4, 3, dash=DASHED, label="one vector's straight line")
BEYOND_THE_ENDS = 0.5
"""The line from a plan to the optimum goes on past both ends, by this share of its length."""


def _cells(best: Solution, cells: int) -> tuple[Array, Array]:
    """The line from west to east through `best`: the edges of its cells, and points in each."""
    best.instance.refuse_own_costs("The chart of the floors", "they hold for the published model")
    west, east = best.instance.space.box[:, 0]
    edges = np.linspace(west, east, whole("cells", cells, 1) + 1)
    xs = np.linspace(edges[:-1], edges[1:], POINTS_PER_CELL).T
    return edges, np.stack(np.broadcast_arrays(xs, best.location[1]), axis=-1)


def _cost_panel(
    instance: Instance, xs: Array, costs: Array, lowest: float, title: str, x_label: str
) -> Panel:
    """A chart of the true costs along a line, with room down to the cost `lowest`."""
    low, high = with_room(np.append(costs, lowest))
    width_if_none = 1e-9 * (abs(xs[-1]) + 1)  # All sites may have the same x.
    return Panel(
        [Mark("true cost", np.column_stack([xs, costs]), line(INK, 2.6))],
        [(xs[0], low), (xs[-1] + width_if_none, high)],
        title,
        x_label,
        f"cost per {period_name(instance)}",
        y_ticks=amount_ticks(low, high, 6),
    )


def bound_slice(best: Solution, cells: int) -> Panel:
    """Branch and bound in one dimension: along the line from west to east through `best`."""
    instance = best.instance
    edges, points = _cells(best, cells)
    xs = points[..., 0]
    setup = _setup_with_tangents(instance, points)
    tangent_costs = instance.lots.cost(setup, instance.lots.power_of_two(setup))
    floors = tangent_costs[:, [0, -1]].min(axis=1)
    dropped = np.flatnonzero(floors >= best.cost)

    title = f"{len(dropped)} of {cells} cells cannot hold the optimum"
    costs = instance.cost(points).ravel()
    panel = _cost_panel(instance, xs.ravel(), costs, floors.min(), title, "the DC's x")
    low, high = panel.window[:, 1]
    roofs = joined(np.stack([xs, tangent_costs], axis=-1))
    panel.marks += [
        Mark("cost with tangents", roofs, ROOF.but(width=2)),
        Mark("the cell's floor", bars(edges[:-1], edges[1:], floors, floors), line(GREEN, 4)),
        Mark("best cost known", [(x, best.cost) for x in edges], line(RED, 1.3, dash=DASHED)),
        Mark("dropped", bars(edges[dropped], edges[dropped + 1], low, high), area(INK, 0.1)),
        Mark("", uprights(edges, low, high), line(0.25, 1, 1)),
    ]
    return panel


def one_cell(best: Solution, cells: int, cell: int) -> Panel:
    """One cell of `bound_slice`: a straight line for each vector, their roof, and its floor."""
    instance = best.instance
    lots = instance.lots
    _, points = _cells(best, cells)
    if whole("cell", cell, 1) > cells:
        raise bad_argument("cell", cell, f"the cells are 1 to {cells}, from west to east")
    points = points[cell - 1]
    xs = points[:, 0]
    setup = _setup_with_tangents(instance, points[None])[0]
    vectors = lots.power_of_two(setup)
    roof = lots.cost(setup, vectors)
    floor = roof.min()

    straight = (np.column_stack([xs, lots.cost(setup, t)]) for t in vectors[changes(vectors)])
    title = f"Cell {cell} of {cells}: the roof is the lowest of the straight lines"
    panel = _cost_panel(instance, xs, instance.cost(points), floor, title, "the DC's x")
    panel.marks += [
        Mark("straight lines", joined(straight), STRAIGHT),
        Mark("cost with tangents", np.column_stack([xs, roof]), ROOF),
        Mark("the cell's floor", [(xs[0], floor), (xs[-1], floor)], line(GREEN, 4)),
    ]
    return panel


def bowls(stuck: Array, answer: Solution) -> Panel:
    """The cost on a flat map, along the straight line from the location `stuck` to `answer`."""
    instance = answer.instance
    best = answer.location
    name = best_name(answer)
    shares = np.linspace(-BEYOND_THE_ENDS, 1 + BEYOND_THE_ENDS, 801)
    points = stuck + shares[:, None] * (best - stuck)
    length = float(np.linalg.norm(best - stuck))
    xs = shares * length
    true_costs = instance.cost(points)
    stuck_cost = allowed_cost(instance, stuck)
    best_cost = instance.cost(best)
    title = f"From the side: the DC is stuck {percent(stuck_cost, best_cost)} above the {name}"
    x_label = f"distance from the stuck DC, towards the {name}"
    panel = _cost_panel(instance, xs, true_costs, best_cost, title, x_label)
    low, high = panel.window[:, 1]

    def bowl(layer: str, location: Array, colour: Colour) -> Mark:
        vector = instance.best_intervals(location)
        style = line(colour, 2, 5.5, dash=DASHED, label=f"bowl of {vector_text(vector)}")
        return Mark(layer, np.column_stack([xs, instance.cost(points, vector)]), style)

    # Each forbidden stretch begins and ends where the cost turns from finite to infinite, or back.
    turns = np.flatnonzero(np.diff(np.isinf(true_costs), prepend=False, append=False))
    shores = xs.take(turns, mode="clip")
    diamond = STYLES["DC"].but(label=f"stuck: {money(stuck_cost)}")
    star = STYLES["optimum"].but(label=f"{name}: {money(best_cost)}")
    borders = xs[changes(instance.best_intervals(points))[1:]]
    panel.marks += [
        bowl("stuck bowl", stuck, ORANGE),
        bowl("best bowl", best, STRONG_BLUE),
        Mark("DC", (0, stuck_cost), diamond),
        Mark("optimum", (length, best_cost), star),
        Mark("borders", uprights(borders, low, high), STYLES["borders"].but(opacity=1)),
        Mark("forbidden", bars(shores[::2], shores[1::2], low, high)),
    ]
    return panel


def _setup_with_tangents(instance: Instance, points: Array) -> Array:
    """The setup costs at some points, with each distance replaced by its tangent in the cell.

    `points` has a row for each cell: points at equal distances from its west end to its east.
    """
    middle, change, _ = instance.space.tangents(points[:, [0, -1]])
    along = np.linspace(-1, 1, points.shape[1])[:, None]
    setup = instance.setup_for(middle[:, None] + along * change[:, None])
    # A setup cost must be positive. Where a tangent is too low for that, take the distance as 0.
    stays_positive = setup.min(axis=1, keepdims=True) > 0
    return np.where(stays_positive, setup, instance.fixed_cost)
