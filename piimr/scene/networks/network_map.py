"""The map of several DCs: one plan, or each plan of a search in turn."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.arrays import Array, directions
from ...core.geometry.space import Space
from ...core.text import money, place, plural
from ...network.places import Places
from ...network.problem import Problem
from ...network.result import Network
from ...network.steps import NetworkStep
from ...report.several_dcs import dc_names
from ..maps.intervals import interval_text
from ..maps.site_map import MAX_DELIVERIES, Map
from ..primitives.marks import Mark, Panel, in_turn, joined, segments, spans_from
from ..primitives.styles import BLUE, GREEN, INK, ORANGE, PAPER, PINK, RED, SKY, STYLES, area, dots
from ..primitives.words import Track

COLOURS = (RED, BLUE, GREEN, PINK, ORANGE, SKY, "#7A5195", "#8C6D31")
"""Of the first DCs. Each further one takes the colour that is in use farthest from it."""
DC = STYLES["DC"].but(size=16, stroke=INK, width=1.4)
NETWORK_STYLES = {
    "service areas": area(RED, 0.16, 0.8),
    "existing DCs": dots("square", 22, PAPER, 4.5, stroke=INK, width=1.6, label="existing DC"),
    "candidates": dots("diamond", 9, PAPER, 4.5, stroke=INK, label="candidate site"),
    "full DCs": dots("circle", 32, None, 4.6, stroke=INK, width=2.2, label="full DC"),
}
RINGED = dots("circle", 12, None, 4.2, stroke=INK, width=1.2)
"""Around retailers that are singled out."""
SUPPLIER = STYLES["supplier"].but(size=9, z=DC.z + 2)
"""On top, since a DC often goes to its supplier."""
LABEL = STYLES["names"].but(z=3.3)
"""Of two labels that would overlap, the lower one stays."""
ROUND = directions(np.arange(0, 360, 7.5))
"""The outline of a service area touches its farthest retailer in each of these directions."""
MARGIN = 0.02
"""Around a service area, as a share of the map's longer side."""
MAX_NAMED = 16
"""With more DCs, candidates or suppliers than this, those get no labels."""
MAX_LINES = 30_000
"""The most deliveries that are drawn, over all the steps."""
LABEL_LENGTH = 24

Layout = Network | NetworkStep


class NetworkMap(Map):
    """A map on which each retailer has the colour of its DC.

    Parameters
    ----------
    problem : Problem
    plans : list of Network or NetworkStep
        One for each step.
    drag : str, optional
        Makes the DCs handles of this name.
    also : points, optional
        DCs to keep in view, and to choose the colours by; by default, the last plan's.
    steps : list of int, optional
        The step at which each plan comes on show, if some steps have no plan of their own.

    Examples
    --------
    >>> import piimr
    >>> network = piimr.solve_network(piimr.random_instance(20), 2)
    >>> sorted({mark.layer for mark in NetworkMap(network.problem, [network]).finished().marks})
    ['DC', 'deliveries', 'retailers', 'service areas', 'supplier']
    """

    def __init__(
        self,
        problem: Problem,
        plans: Sequence[Layout],
        drag: str | None = None,
        also: Any = None,
        steps: Sequence[int] = (),
    ) -> None:
        if also is None:
            also = plans[-1].locations if plans else np.empty((0, 2))
        listed = problem.sites.points, problem.suppliers.points
        super().__init__(problem.instance, 0.085, np.vstack([also, *listed]))
        self.problem = problem
        self.plans = plans
        self.named = []
        self._steps = np.array(steps or range(len(plans)))
        self._assignments = [plan.assignment for plan in plans]
        self._points = [self.chart.xy(plan.locations) for plan in plans]
        self._most = max(map(len, self._points), default=0)
        self._colours = _colours(self.instance.space, also, self._most)
        if plans:
            self._add_areas()
            self._add_deliveries()
            self._add_dcs(drag)
            self._ring_full_dcs()
        self._add_places("existing DCs", problem.existing, "an existing DC")
        self._add_candidates()

    def finished(self, title: str = "") -> Panel:
        """The panel, with the problem's suppliers in place of the instance's."""
        panel = self.panel(title, hull=False)
        panel.marks = [mark for mark in panel.marks if mark.layer != "supplier"]
        suppliers = self.problem.suppliers
        if self.problem.supplier_shares is None:
            roles = ["a supplier" for _ in suppliers.names]
        else:
            roles = [f"supplies {share:.1%}" for share in self.problem.supplier_shares]
        points = self.chart.xy(suppliers.points)
        panel.marks.append(
            Mark("supplier", points, SUPPLIER, tip=("{0}: {1}", suppliers.names, roles))
        )
        if self.instance.names and len(points) <= MAX_NAMED:
            panel.marks.append(self._labels(points, suppliers.names, SUPPLIER.size))
        if self.plans:
            retailers = next(mark for mark in panel.marks if mark.layer == "retailers")
            retailers.track = self._track()
            retailers.tip = self._retailer_tip()
        return panel

    def _changing(self, layer: str, parts: Sequence[Array], style: Any) -> None:
        """Add a mark with a part for each plan. It holds a part once while that stays the same."""
        fresh = [
            k
            for k, part in enumerate(parts)
            if k == 0 or not np.array_equal(part, parts[k - 1], equal_nan=True)
        ]
        spans = spans_from(self._steps[fresh])
        self.marks.append(in_turn(layer, [parts[k] for k in fresh], spans, style))

    def _add_areas(self) -> None:
        """Each DC's retailers, wrapped as if in an elastic band."""
        sites = self.chart.sites[1:]
        stretch = self.chart.stretch
        rim = MARGIN * (np.ptp(self.window, axis=0) * stretch).max() * ROUND / stretch
        reach = (sites * stretch) @ ROUND.T
        known: dict[bytes, Array] = {}  # Most areas stay the same from one step to the next.

        def outline(served: Array) -> Array:
            key = served.tobytes()
            if key not in known:
                farthest = served[reach[served].argmax(axis=0)]
                known[key] = sites[farthest] + rim
            return known[key]

        outlines = [
            {dc: outline(np.flatnonzero(assignment == dc)) for dc in np.unique(assignment).tolist()}
            for assignment in self._assignments
        ]
        for colour in COLOURS[: self._most]:
            parts = [
                joined(ring for dc, ring in step.items() if self._colours[dc] == colour)
                for step in outlines
            ]
            self._changing("service areas", parts, NETWORK_STYLES["service areas"].but(fill=colour))

    def _add_deliveries(self) -> None:
        """A line from each retailer to its DC, unless there are very many."""
        n = self.instance.n
        if n > MAX_DELIVERIES or n * len(self.plans) > MAX_LINES:
            return
        parts = [
            segments(dcs[assignment], self.chart.sites[1:])
            for dcs, assignment in zip(self._points, self._assignments, strict=True)
        ]
        self._changing("deliveries", parts, STYLES["deliveries"])

    def _add_dcs(self, drag: str | None) -> None:
        """Each DC in its colour. A hollow mark over them all holds the tips and the handles."""
        spans = spans_from(self._steps)
        for colour in COLOURS[: self._most]:
            parts = [points[self._colours[: len(points)] == colour] for points in self._points]
            self._changing("DC", parts, DC.but(fill=colour))
        tips = [tip for plan in self.plans for tip in _dc_tips(plan)]
        hollow = DC.but(fill=None, z=DC.z + 1)
        self.marks.append(in_turn("DC", self._points, spans, hollow, tip=("{0}", tips), drag=drag))
        if self._most <= MAX_NAMED:
            names = [name[:LABEL_LENGTH] for plan in self.plans for name in dc_names(plan)]
            style = LABEL.but(size=12.5)
            ring = NETWORK_STYLES["full DCs"].size
            is_full = np.concatenate([_is_full(plan) for plan in self.plans])
            sizes = np.where(is_full, ring, DC.size + 6)
            self.marks.append(in_turn("DC", self._points, spans, style, labels=names, sizes=sizes))

    def _ring_full_dcs(self) -> None:
        parts = [dcs[_is_full(plan)] for dcs, plan in zip(self._points, self.plans, strict=True)]
        if any(map(len, parts)):
            self._changing("full DCs", parts, NETWORK_STYLES["full DCs"])

    def _add_candidates(self) -> None:
        names, points = self.problem.candidates
        if np.array_equal(points, self.instance.locations[1:]):
            return  # Every retailer is a candidate, and the marks would only hide the retailers.
        self._add_places("candidates", self.problem.candidates, "a candidate site")
        if 0 < len(names) <= MAX_NAMED:
            self.marks.append(self._labels(self.chart.xy(points), names, DC.size + 6))

    def _add_places(self, layer: str, places: Places, role: str) -> None:
        if places.names:
            self.add(
                layer, places.points, NETWORK_STYLES[layer], tip=(f"{{0}}: {role}", places.names)
            )

    def _labels(self, points: Array, names: Sequence[str], size: float) -> Mark:
        labels = [name[:LABEL_LENGTH] for name in names]
        return Mark(
            "names", points, LABEL.but(z=3.35), labels=labels, sizes=np.full(len(labels), size)
        )

    def _track(self) -> Track:
        """Each retailer's DC. Item 0 stands for the supplier, and never changes."""
        states = np.pad(np.array(self._assignments, dtype=np.int16), [(0, 0), (1, 0)])
        before, items = np.nonzero(states[1:] != states[:-1])
        labels = dc_names(self.plans[0]) if len(self.plans) == 1 else []
        labels += [f"DC {dc + 1}" for dc in range(len(labels), self._most)]
        changes = self._steps[before + 1], items, states[before + 1, items]
        return Track(states[0], *changes, labels, self._colours.tolist(), np.zeros(self._most), {})

    def _retailer_tip(self) -> tuple[Any, ...]:
        """A template, then the values for its fields."""
        instance = self.instance
        plan = self.plans[0]
        names = [instance.name(site) for site in range(1, instance.n + 1)]
        template = "{0}\nDemand {1}\nServed by {state}"
        if not isinstance(plan, Network):
            return template, names, instance.demand
        template += "\nInterval {2}"
        if self.problem.truck_capacity is not None:
            template += ", trucks {3}"
        texts = {each: interval_text(instance, each) for each in np.unique(plan.intervals)}
        intervals = [texts[each] for each in plan.intervals]
        return template, names, instance.demand, intervals, plan.trucks


def _colours(space: Space, points: Array, count: int) -> Array:
    """A colour for each of `count` DCs, of which the first stand at `points`."""
    chosen = np.arange(count) % len(COLOURS)
    for dc in range(len(COLOURS), min(count, len(points))):
        to_earlier_dcs = space.around(points[:dc]).lengths(points[dc])
        to_each_colour = np.full(len(COLOURS), np.inf)
        np.minimum.at(to_each_colour, chosen[:dc], to_earlier_dcs)
        chosen[dc] = to_each_colour.argmax()
    return np.array(COLOURS)[chosen]


def _is_full(plan: Layout) -> Array:
    """Whether each DC is full. In the step of a search, that means no room at all."""
    if isinstance(plan, Network):
        return plan.is_full
    return _flows(plan) >= plan.problem.capacities(plan.sites) * (1 - 1e-9)


def _flows(plan: Layout) -> Array:
    return np.bincount(plan.assignment, plan.problem.instance.demand, len(plan.locations))


def _dc_tips(plan: Layout) -> list[str]:
    instance = plan.problem.instance
    counts = np.bincount(plan.assignment, minlength=len(plan.locations)).tolist()
    flows = _flows(plan)
    capacities = plan.problem.capacities(plan.sites)
    is_full = _is_full(plan)
    tips = []
    for dc, name in enumerate(dc_names(plan)):
        lines = [f"{name}, at {place(plan.locations[dc], instance.space.geographic)}"]
        if counts[dc]:
            lines.append(f"{plural(counts[dc], 'retailer')}, demand {money(flows[dc])}")
            lines.append(f"Interval {interval_text(instance, float(plan.dc_intervals[dc]))}")
        else:
            lines.append("It serves nobody")
        if np.isfinite(capacities[dc]):
            room = "it is full" if is_full[dc] else f"{money(capacities[dc] - flows[dc])} is free"
            lines.append(f"Capacity {money(capacities[dc])}: {room}")
        tips.append("\n".join(lines))
    return tips


def network_title(network: Network) -> str:
    """How many DCs there are, and what they cost."""
    cost = f"cost {money(network.cost)} a {network.instance.period or 'period'}"
    return f"{plural(len(network.locations), 'DC')}: {cost}"
