"""Whole maps of an instance or a solution."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..algorithms.algorithm import checked_instance
from ..algorithms.optimum import solve
from ..arrays import Array
from ..model.instance import Instance
from ..model.solution import Solution
from ..model.steps import Disc, Event, Sweep
from ..report.plan import Plan
from ..text import money, percent
from . import marks, style
from .chart import FEW, Chart, Landscape


class Map:
    """A map being drawn, which collects its legend on the way."""

    def __init__(
        self, instance: Instance, ax: Axes | None, margin: float = 0.08, also: Any = ()
    ) -> None:
        self.instance, self.chart = checked_instance(instance), Chart(instance)
        self.window = self.chart.window(margin=margin, also=also)
        width, height = (self.window[1] - self.window[0]) * self.chart.stretch
        tall = min(4.2, 6.2 * height / width)
        self.ax = style.axes(ax, tall * width / height + 2.3, tall + 0.5)
        self.chart.frame(self.ax, self.window)
        self.entries: list[tuple[Any, str]] = []
        self.named = [0] * bool(instance.names and instance.has_supplier)
        """The sites whose labels have priority."""

    def mark(self, name: str, points: Array) -> None:
        marks.mark(self.ax, name, points)
        self.note(*[name] * bool(points.size))

    def note(self, *names: str) -> None:
        self.entries += marks.entries(self.ax, names)

    def shade(self, policy: str = "power-of-two") -> None:
        land = Landscape(self.chart, self.window, policy)
        land.fill(self.ax)
        self.note("cost")
        if policy == "power-of-two" and self.instance.n <= FEW:
            self.mark("an interval changes", land.borders())

    def finish(
        self, title: str, intervals: Array | None = None, hull: bool = True, below: bool = False
    ) -> Axes:
        """Add the sites, the title and the legend."""
        ax, instance = self.ax, self.instance
        self.note(*marks.ground(ax, self.chart, self.window, hull), "retailer")
        marks.retailers(ax, self.chart, intervals)
        if intervals is not None:
            powers = style.exponents(instance, intervals[1:])
            rough = not np.allclose(instance.base_period * 2.0**powers, intervals[1:])
            self.entries += marks.interval_entries(ax, instance, np.unique(powers), rough)
        if instance.names or instance.n <= FEW:
            largest = (1 + np.argsort(-instance.demand)[:FEW]).tolist()
            marks.site_names(ax, self.chart, self.named + largest, self.window, not instance.names)
        style.label(ax, title)
        under = {"bbox_to_anchor": (0, -0.07), "ncols": 2, "labelspacing": 0.2}
        style.legend(ax, self.entries, **under if below else {})
        return ax


def landscape(instance: Instance, ax: Axes | None = None, policy: str = "power-of-two") -> Axes:
    """The cost of a DC at every point, with the best intervals for that point."""
    page = Map(instance, ax)
    page.shade(policy)
    page.mark("optimum", page.chart.xy(solve(instance, policy).location))
    return page.finish("What a DC costs at each point")


def deliveries(instance: Instance, location: Array, ax: Axes | None) -> Map:
    """A map of the DC with a line to each site, or for many sites the DC alone."""
    page = Map(instance, ax, 0.13 if instance.n <= FEW else 0.08, location)
    page.mark("DC", page.chart.xy(location))
    if instance.n <= 200:
        served = page.chart.sites[int(not instance.has_supplier) :]
        ends = np.broadcast_arrays(page.chart.xy(location), served, np.nan)
        page.mark("deliveries", np.stack(ends, axis=1))
    return page


def solution(solution: Solution, ax: Axes | None = None) -> Axes:
    """The DC and the sites that it serves, coloured by how often they order."""
    instance = solution.instance
    page = deliveries(instance, solution.location, ax)
    name, distance = Plan(solution).nearest
    page.named += [instance.names.index(name)] if instance.names else []
    where = (
        f"The DC goes {'near' if distance else 'to'} {name[:30]}"
        if instance.names
        else solution.algorithm
    )
    title = f"{where}: cost {money(solution.cost)} a {instance.period or 'period'}"
    return page.finish(title, solution.intervals, hull=False)


def path(solution: Solution, ax: Axes | None = None) -> Axes:
    """The way that an algorithm took over the cost landscape, and the optimum."""
    instance, steps, policy = solution.instance, solution.steps, Plan(solution).policy
    locations, best = np.array([step.location for step in steps]), solve(instance, policy)
    page = Map(instance, ax, also=locations)
    page.shade(policy)
    marks.trail(page.ax, page.chart, steps, locations)
    discs = [s.geometry for s in steps if isinstance(s.geometry, Disc) and s.event is Event.SWEEP]
    escapes = [s.geometry for s in steps if isinstance(s.geometry, Sweep) and s.event is Event.MOVE]
    shapes: list[Any] = [*discs, steps[-1].geometry] if discs else [*escapes]
    for shape in shapes:
        marks.geometry(page.ax, page.chart, shape)
    page.note("start", "DC's path", "DC", *(marks.GEOMETRY[type(shapes[0])] if shapes else ()))
    page.mark("optimum", page.chart.xy(best.location))
    excess = percent(solution.cost, best.cost)
    ends = "finds the optimum" if excess == "0%" else f"ends {excess} above the optimum"
    return page.finish(f"{solution.algorithm} {ends}", solution.intervals)


def near_optimal_map(solution: Solution, ax: Axes | None, dc: str = "DC") -> Map:
    instance, policy = solution.instance, Plan(solution).policy
    best = solution if solution.lower_bound is not None else solve(instance, policy)
    chart = Chart(instance)
    rough = Landscape(chart, chart.window(margin=0.3), policy, side=30)
    page = Map(instance, ax, also=rough.points[rough.costs <= 1.05 * best.cost])
    land = Landscape(page.chart, page.window, policy, side=120)
    page.mark(dc, page.chart.xy(solution.location))
    for share in (1, 5):
        page.mark(f"within {share}%", land.contour(land.costs, best.cost * (1 + share / 100)))
    return page


def near_optimal(solution: Solution, ax: Axes | None = None) -> Axes:
    """The areas in which a DC costs at most 1% and 5% more than the optimum."""
    title = "Where a DC costs within 1% and 5% of the optimum"
    return near_optimal_map(solution, ax).finish(title, solution.intervals, hull=False)
