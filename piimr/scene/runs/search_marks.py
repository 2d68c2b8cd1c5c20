"""A search on its map: the DC's way, and what each round looks at."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ...core.arrays import Array, directions
from ...core.model.steps import Cells, Disc, Event, Step, Sweep
from ...debugging.one_dc.probes import Cloud, Probe
from ..maps.intervals import exponents
from ..maps.landscape import Landscape
from ..maps.site_map import Map
from ..primitives.marks import (
    BREAK,
    FOR_GOOD,
    POINTS_IN_A_RECTANGLE,
    Mark,
    changes,
    in_turn,
    moving,
    rectangles,
    spans_from,
)
from ..primitives.styles import INK, RED, STYLES, line
from .rounds import Round, Rounds, cheapest, spans_of
from .shown_run import Show

MAX_CELLS = 2_000
"""In one step."""
MAX_REGIONS = 60
RING = line(0.7, 1.4, 4.5)
PROBE = STYLES["probes"].but(label="probes")
ARM = line(INK, 1)
CIRCLE = directions(np.linspace(0, 360, 73))


def add_way(
    page: Map,
    steps: Sequence[Step],
    colour: str = RED,
    lane: str = "",
    width: float = 2.2,
    drag: str | None = None,
) -> None:
    """Add the start, the DC, and its way since the last restart; at the end, from every start.

    A point that was only looked at is a dot beside the way. In a race, `lane` is the run's label.
    `drag` makes the start a handle of that name.
    """
    places = page.chart.xy([step.location for step in steps])
    restarts = [k for k, step in enumerate(steps) if k == 0 or step.event is Event.RESTART]
    shows_every_start = len(restarts) > 1 and steps[-1].event is Event.DONE
    answer = len(steps) - 1 if shows_every_start else FOR_GOOD
    spans = np.column_stack([restarts, [*restarts[1:], answer]])
    is_look = np.array([step.event is Event.LOOK for step in steps])
    held = places[np.maximum.accumulate(np.where(is_look, 0, np.arange(len(steps))))]
    is_aside = is_look & (places != held).any(axis=1)
    is_call = np.array([isinstance(step, Probe) for step in steps])
    way, born, dies = _way(page, held, spans)

    path = STYLES["path"].but(stroke=colour, width=width)
    if lane:
        path = path.but(label="")
    path_layer = lane or "path"
    dc = np.where(is_call[:, None], places, held)  # A call does not say where the DC stays.
    page.marks += [
        Mark(path_layer, way, path, born=born, dies=dies, past="trail"),
        in_turn("start", list(places[restarts, None]), spans, tip=("The start",), drag=drag),
        moving(lane or "DC", dc, STYLES["DC"].but(fill=colour), tip=("The DC",)),
    ]
    called = np.flatnonzero(is_aside & is_call & [step.geometry is None for step in steps])
    if len(called):
        page.marks.append(Mark("priced", places[called], born=called, past="trail"))
    probed = np.flatnonzero(is_aside & ~is_call)
    if len(probed):
        tip = "A probe\nCost {0}", np.array([step.cost for step in steps])[probed]
        page.marks.append(Mark("probes", places[probed], PROBE, born=probed, past="trail", tip=tip))
        page.marks.append(_arms(held[probed], places[probed], probed))
    if shows_every_start:
        page.marks += [
            Mark(path_layer, way, path.but(width=1.2), born=answer),
            Mark("start", places[restarts], born=answer, drag=drag),
        ]


def _arms(centres: Array, probes: Array, born: Array) -> Mark:
    """A line from the DC to each probe, at the step that tries it."""
    arms = np.stack([centres, probes], axis=1)
    return Mark("probes", arms, ARM, born=born.repeat(2), dies=born.repeat(2) + 1)


def _way(page: Map, places: Array, spans: Array) -> tuple[Array, Array, Array]:
    """The line through the places visited, and the steps at which each point comes and goes.

    `spans` has the first step and the end of each start. The line has a gap between starts.
    """
    restarts = spans[:, 0]
    born = np.union1d(changes(places), restarts)
    born = born[born < spans[-1, 1]]  # The answer may come from any start, so no line leads to it.
    which_start = np.searchsorted(restarts, born, "right") - 1
    dies = spans[which_start, 1]
    is_gap = np.diff(which_start) > 0
    if page.instance.space.geographic:  # Do not draw across the whole map at the date line.
        is_gap |= abs(np.diff(places[born, 0])) > 180
    gaps = 1 + np.flatnonzero(is_gap)
    way = np.insert(places[born], gaps, np.nan, axis=0)
    return way, np.insert(born, gaps, born[gaps]), np.insert(dies, gaps, dies[gaps])


def add_rounds(page: Map, rounds: Rounds, rings: Mapping[str, type] | None = None) -> None:
    """Add what each round looks at. `rings` has the geometries that can be dragged, by name."""
    handles = {geometry: name for name, geometry in (rings or {}).items()}
    if sweeps := rounds.of(Sweep):
        page.marks += _sweeps(page, rounds, sweeps, handles.get(Sweep))
    if discs := rounds.of(Disc):
        page.marks += _discs(page, discs, handles.get(Disc))
    if near := rounds.neighbourhoods():
        places = [page.chart.xy(each.shape.locations) for each in near]
        page.marks.append(in_turn("neighbours", places, spans_of(near), **facts(near)))
    if clouds := rounds.of(Cloud):
        page.marks.append(_clouds(page, clouds))
    if levels := rounds.of(Cells):
        page.marks += [_cells(page, levels, kept=True), _cells(page, levels, kept=False)]


def _discs(page: Map, discs: list[Round], drag: str | None) -> list[Mark]:
    chart = page.chart
    balls = [chart.space.ball(each.shape.centre, each.shape.radius) for each in discs]
    edges = [np.vstack([chart.line(ball), BREAK]) for ball in balls]
    elite = [chart.xy(np.reshape(each.shape.elite, (-1, 2))) for each in discs]
    return [
        in_turn("disc", edges, spans_of(discs), past="faded", drag=drag, tip=("The disc",)),
        in_turn("elite set", elite, spans_of(discs), tip=("An elite solution",)),
    ]


def probe_tip(shapes: Sequence[Sweep]) -> tuple[Any, ...]:
    """The tip for a mark of the probes that these sweeps have tried."""
    angles = np.concatenate([shape.angles[: shape.tried] for shape in shapes])
    extras = np.concatenate([shape.changes[: shape.tried] for shape in shapes])
    return "The probe at {0}°\nCost change {1}", angles, extras


def _sweeps(page: Map, rounds: Rounds, sweeps: list[Round], drag: str | None) -> list[Mark]:
    chart = page.chart
    spans = spans_of(sweeps)
    shapes = [each.shape for each in sweeps]
    probes = [chart.xy(shape.probes[: shape.tried]) for shape in shapes]
    born = np.concatenate([rounds.tried_at(each) for each in sweeps])
    tried = in_turn("probes", probes, spans, born=born, past="faded", tip=probe_tip(shapes))
    circles = [chart.space.move(shape.centre, shape.radius * CIRCLE) for shape in shapes]
    rings = [np.vstack([chart.line(circle), BREAK]) for circle in circles]
    centres = np.repeat(chart.xy([s.centre for s in shapes]), [len(p) for p in probes], axis=0)
    return [
        tried,
        in_turn(
            "probes", rings, spans, RING, past="faded", drag=drag, tip=("The ring of radius λ",)
        ),
        _arms(centres, tried.points, born),
    ]


def facts(rounds: Sequence[Round]) -> dict[str, Any]:
    """The ids and the tip for a mark of these rounds' neighbours."""
    sites, factors, extras = (
        np.concatenate([getattr(each.shape, name) for each in rounds])
        for name in ("sites", "factors", "changes")
    )
    return {
        "ids": sites,
        "tip": ("Site {0}'s interval × {1}\nCost change {2}", sites, factors, extras),
    }


def _clouds(page: Map, clouds: list[Round]) -> Mark:
    kept = [(cloud, cheapest(cloud.costs, len(clouds))) for *_, cloud in clouds]
    places = [page.chart.xy(cloud.points[which]) for cloud, which in kept]
    tip = "Cost {0}", np.concatenate([cloud.costs[which] for cloud, which in kept])
    return in_turn("cloud", places, spans_of(clouds), tip=tip)


def _cells(page: Map, levels: list[Round], kept: bool) -> Mark:
    outlines = []
    bounds = []
    for *_, level in levels:
        cells = (level.kept if kept else level.dropped)[:MAX_CELLS]
        middles = cells.mean(axis=1, keepdims=True)
        outlines.append(rectangles(cells + page.chart.xy(middles) - middles))
        first = 0 if kept else len(level.kept)
        bounds.append(level.bounds[first : first + len(cells)].repeat(POINTS_IN_A_RECTANGLE))
    layer, words = ("open cells", "An open") if kept else ("dropped cells", "A dropped")
    tip = words + " cell\nNo DC in it costs less than {0}", np.concatenate(bounds)
    return in_turn(layer, outlines, spans_of(levels), tip=tip)


def regions(land: Landscape, show: Show) -> list[Mark]:
    """The edge of the region in which each step's intervals are best.

    A run with very many vectors has it for its last improvements and its end.
    """
    assert show.track is not None
    starts = np.append(0, np.unique(show.track.steps))
    spans = spans_from(starts)
    if len(starts) > MAX_REGIONS:
        wanted = [0, *show.run.landmarks["improvement"][-MAX_REGIONS:], show.length - 1]
        spans = spans[np.unique(np.searchsorted(starts, wanted, "right") - 1)]
    vectors = (show.run.steps[first].intervals for first in spans[:, 0])
    return [in_turn("region", [land.region(exponents(show.instance, t)) for t in vectors], spans)]
