"""Maps of an instance or a solution."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.model.instance import Instance, checked_instance
from ...core.model.solution import Solution
from ...core.text import money, place
from ...report.solution_facts import policy_of
from ..primitives.marks import Mark, Panel, segments
from ..primitives.styles import INTERVALS, STYLES
from ..primitives.words import Track
from .intervals import interval_track
from .landscape import Landscape
from .own_landscape import OwnLandscape
from .projection import Chart

FEW = 12
"""With more retailers than this, a map shows no borders, and names only the largest."""
GRID = 90
"""Points along each side of a landscape, at full detail."""
MAX_DELIVERIES = 200
MAX_OUTLINED = 600
"""With more retailers than this, their outlines would hide their colours."""


class Map:
    """A map that is being built: add marks, then take its `panel`.

    Parameters
    ----------
    instance : Instance
        The sites to show.
    margin : float
        The room around the sites, as a share of their extent.
    also : points, optional
        Other points to keep in view.
    policy : str
        Which intervals the landscape allows, as in `solve`.

    Examples
    --------
    >>> import piimr
    >>> page = Map(piimr.example("three-shops"))
    >>> page.shade()
    >>> page.add("DC", (40, 50), drag="dc")
    >>> [mark.layer for mark in page.panel("Drag the DC").marks]
    ['DC', 'hull', 'supplier', 'retailers', 'names']
    """

    def __init__(
        self, instance: Instance, margin: float = 0.08, also: Any = (), policy: str = "power-of-two"
    ) -> None:
        self.instance = checked_instance(instance)
        self.chart = Chart(instance)
        self.window = self.chart.window(margin, also)
        self.policy = policy
        self.marks: list[Mark] = []
        self.named = [0] if instance.names and instance.has_supplier else []
        """The sites whose labels have priority."""
        self.grounds: list[Callable[[Landscape], list[Mark]]] = []
        """Functions that make marks from the landscape of each window that is looked at."""

    def add(self, layer: str, points: Any, style: Any = None, **options: Any) -> None:
        """Add a Mark of locations. A line is broken where it crosses the edge of the globe."""
        is_line = (style or STYLES[layer]).kind == "line" and "born" not in options
        placed = self.chart.line(points) if is_line else self.chart.xy(np.reshape(points, (-1, 2)))
        self.marks.append(Mark(layer, placed, style, **options))

    def shade(self) -> None:
        """Add the cost landscape and, for a few retailers, the borders between regions."""
        self.grounds.append(lambda land: [*land.bands, land.field])
        if self.policy == "power-of-two" and self.instance.n <= FEW:
            self.grounds.append(lambda land: [Mark("borders", land.borders)])

    def add_best(self, best: Solution) -> None:
        """Add the star, which is called the optimum only if that is proven."""
        name = best_name(best)
        where = place(best.location, self.instance.space.geographic)
        tip = (f"The {name}: cost {money(best.cost)} at {where}",)
        self.add("optimum", best.location, STYLES["optimum"].but(label=name), tip=tip)

    def add_deliveries(self, location: Array) -> None:
        """Add a line from the DC to each site, unless there are very many."""
        if self.instance.n <= MAX_DELIVERIES:
            served = self.chart.sites if self.instance.has_supplier else self.chart.sites[1:]
            self.marks.append(Mark("deliveries", segments(self.chart.xy(location), served)))

    def panel(
        self,
        title: str = "",
        intervals: Array | Track | None = None,
        hull: bool = True,
        drag: str | None = None,
    ) -> Panel:
        """The finished map, with retailers coloured by `intervals`.

        If `drag` is given, the sites can be dragged, and each drag is reported under that name.
        """
        instance = self.instance
        chart = self.chart
        if hull:
            self.add("hull", instance.space.hull.outline())
        if isinstance(intervals, np.ndarray):
            intervals = interval_track(instance, [intervals])

        def ground(window: Array, detail: float) -> list[Mark]:
            land = _landscape(instance, self.policy, tuple(window.flat), round(GRID * detail))
            made = [mark for make in self.grounds for mark in make(land)]
            made += land.forbidden
            if instance.space.geographic:
                from .geography import geography  # A flat map loads no coasts and no towns.

                made += geography(chart, window)
            return made

        marks = self.marks + _sites(chart, intervals, drag) + _names(chart, self.named)
        return Panel(
            marks,
            self.window,
            title,
            stretch=chart.stretch,
            ground=ground,
            unit=instance.space.unit,
            degrees=instance.space.geographic,
        )


@lru_cache(maxsize=8)
def _landscape(instance: Instance, policy: str, window: Sequence[float], side: int) -> Landscape:
    """A landscape that is kept, since a new parameter or a dragged DC does not change it."""
    corners = np.reshape(window, (2, 2))
    if instance.has_own_costs:  # Each point takes longer, so there are fewer.
        return OwnLandscape(Chart(instance), corners, policy, 2 * side // 3)
    return Landscape(Chart(instance), corners, policy, side)


def landscape_map(best: Solution, policy: str, also: Any = ()) -> Map:
    """A map of the landscape, with the star at `best`. The points `also` stay in view."""
    page = Map(best.instance, also=[*also, best.location], policy=policy)
    page.shade()
    page.add_best(best)
    return page


def best_name(best: Solution) -> str:
    """What to call the result of `solve`, which may be a search or may have been cut short."""
    return "optimum" if best.is_proven else "best found"


def diameters(instance: Instance) -> Array:
    """Each retailer's size in pixels. Its area is in proportion to its demand."""
    demand = instance.demand
    # Dots are smaller on a crowded map, and the largest is larger where demand is uneven.
    unevenness = min(demand.max() / demand.mean(), 6)
    largest_area = np.clip(5000 / instance.n, 27, 250) * unevenness**0.8
    smallest_area = np.clip(2100 / instance.n, 3, 35)
    return np.sqrt(np.maximum(largest_area * demand / demand.max(), smallest_area))


def _sites(chart: Chart, track: Track | None, drag: str | None) -> list[Mark]:
    """The supplier, if there is one, and the retailers."""
    instance = chart.instance
    ids = np.arange(instance.n + 1)
    names = [instance.name(site) for site in range(instance.n + 1)]
    style = STYLES["retailers"]
    if instance.n > MAX_OUTLINED:
        style = style.but(stroke=None)
    tip = "{0}\nDemand {1}"
    if track:
        tip += "\nInterval {state}"
    retailers = Mark(
        "retailers",
        chart.sites[1:],
        style,
        sizes=diameters(instance),
        ids=ids[1:],
        drag=drag,
        track=track,
        colours=INTERVALS if track and track.keys else None,
        tip=(tip, names[1:], instance.demand),
    )
    if not instance.has_supplier:
        return [retailers]
    supplier = Mark("supplier", chart.sites[0], ids=ids[:1], drag=drag, tip=("{0}", names[:1]))
    return [supplier, retailers]


def _names(chart: Chart, first: list[int]) -> list[Mark]:
    """Labels for the sites in `first`, and then for the largest retailers."""
    instance = chart.instance
    if not instance.names and instance.n > FEW:
        return []
    largest = 1 + np.argsort(-instance.demand)[:FEW]
    sites = list(dict.fromkeys(first + largest.tolist()))  # Each site once, in this order.
    labels = [instance.name(site)[:24] if instance.names else str(site) for site in sites]
    sizes = np.append(STYLES["supplier"].size, diameters(instance))[sites]
    return [Mark("names", chart.sites[sites], labels=labels, sizes=sizes)]


def near_optimal_map(solution: Solution) -> tuple[Map, Solution]:
    """A map of where a DC costs within 1% and 5% of the best solution, and that solution."""
    instance = solution.instance
    policy = policy_of(solution)
    best = solution if solution.lower_bound is not None else solve(instance, policy)

    # The 5% area may reach outside the sites. A coarse, wide grid finds what to keep in view.
    wide_window = Chart(instance).window(margin=0.3)
    coarse = _landscape(instance, policy, tuple(wide_window.flat), GRID // 3)
    page = Map(instance, also=coarse.points[coarse.costs <= 1.05 * best.cost], policy=policy)

    def contour(land: Landscape, percent: int) -> Mark:
        level = best.cost * (1 + percent / 100)
        inside = land.points[land.costs <= level]
        if len(inside) > 0:  # The area may be a small part of the window, so it gets its own grid.
            around = [inside.min(axis=0) - 2 * land.spacing, inside.max(axis=0) + 2 * land.spacing]
            window = np.clip(around, *land.window)
            land = _landscape(instance, policy, tuple(window.flat), 2 * GRID // 3)
        return Mark(f"within {percent}%", land.contour(land.costs, level))

    page.grounds.append(lambda land: [contour(land, 1), contour(land, 5), land.field])
    return page, best
