"""The small charts beside a run's map: its intervals, or a sweep, a disc or neighbours.

Each sweep has axes of its own. The others hold still for the whole run.
"""

import re

import numpy as np

from ...core.model.steps import Disc, Sweep
from ..maps.intervals import interval_text
from ..primitives.marks import Mark, Panel, Ticks, bars, in_turn, moving, spans_from, uprights
from ..primitives.scales import amount_ticks, count_axis, round_numbers, with_room
from ..primitives.styles import GREEN, GREY, INK, ORANGE, PINK, RED, SKY, area, dots, line
from .progress_charts import level
from .rounds import Round, spans_of
from .search_marks import facts, probe_tip
from .shown_run import Show

SLOT = "detail"


def details(show: Show) -> list[Panel]:
    """The panels that take turns in the detail slot."""
    panels = [_intervals(show)] if show.track else []
    panels += [_sweep(show, each) for each in show.rounds.of(Sweep)]
    if discs := show.rounds.of(Disc):
        panels.append(_discs(show, discs))
    if near := show.rounds.neighbourhoods():
        panels.append(_neighbours(show, near))
    return panels


def _power_ticks(show: Show, low: float, high: float) -> Ticks:
    instance = show.instance
    powers = round_numbers(low, high, 5, whole=True)
    texts = (interval_text(instance, instance.base_period * 2.0**v) for v in powers)
    short = [re.sub(" days?", " d", re.sub(" weeks?", " wk", text)) for text in texts]
    return list(zip(powers, short, strict=True))


def _intervals(show: Show) -> Panel:
    track = show.track
    assert track is not None
    n = show.instance.n
    heights = track.heights[np.isfinite(track.heights)].tolist() or [0]
    low, high = min(heights) - 0.6, max(heights) + 0.6
    left, right, x_ticks = count_axis(n, "DC")
    ids = np.arange(n + 1)
    style = dots("circle", 8 if n < 20 else 4, INK)
    tip = "Site {0}\nInterval {state}", ids
    sites = Mark("", np.outer(ids, [1, 0]), style, ids=ids, track=track, rises=True, tip=tip)
    return Panel(
        [sites],
        [(left, low), (right, high)],
        "Intervals, by site",
        slot=SLOT,
        x_ticks=x_ticks,
        y_ticks=_power_ticks(show, low, high),
    )


def _sweep(show: Show, each: Round) -> Panel:
    sweep = each.shape
    born = show.rounds.tried_at(each)
    low, high = with_room(np.append(sweep.changes, 0), 1 / 7)
    window = [(-10, low), (375, high)]
    points = np.column_stack([sweep.angles, sweep.changes])
    tried = points[: sweep.tried]
    is_forbidden = tried[:, 1] == np.inf
    at_the_top = [(angle, high - (high - low) / 14) for angle in tried[is_forbidden, 0]]
    marks = [
        Mark("", points, line(GREY, 1, 1)),
        Mark("tried", tried, dots("circle", 4.5, INK), born=born, tip=probe_tip([sweep])),
        Mark("now", tried, dots("circle", 8, RED, 6), born=born, dies=spans_from(born)[:, 1]),
        Mark("cheaper", bars(-10, 375, low, 0), area(GREEN, 0.25)),
        Mark("not allowed", at_the_top, dots("cross", 7, PINK), born=born[is_forbidden]),
    ]
    return Panel(
        marks,
        window,
        "Cost change against θ",
        slot=SLOT,
        steps=spans_of([each]),
        x_ticks=[(angle, f"{angle}°") for angle in range(0, 361, 90)],
        y_ticks=amount_ticks(low, high, 4),
    )


def _discs(show: Show, discs: list[Round]) -> Panel:
    n = show.instance.n
    base = show.instance.base_period
    spans = spans_of(discs)
    powers = np.log2(np.array([each.shape.breakpoints for each in discs]) / base)
    dc = np.log2(np.array([step.intervals[0] for step in show.run.steps]) / base)
    finite = np.append(powers[np.isfinite(powers)], dc)
    low, high = finite.min() - 0.2, finite.max() + 0.2
    rows = np.arange(1, n + 1)
    marks = []
    kinds = [("limits of τ′", 0, SKY, 0.2), ("of τ", 2, ORANGE, -0.2)]
    for layer, first, colour, lift in kinds:
        limits = np.minimum(powers[:, first : first + 2], high + 1)
        # Swapping x and y lays each retailer's line on its side.
        lines = [uprights(rows + lift, *ends).reshape(-1, 2)[:, ::-1] for ends in limits]
        style = line(colour, float(np.clip(25 / n, 0.4, 5)))
        ids = np.tile(rows.repeat(3), len(discs))
        marks.append(in_turn(layer, lines, spans, style, ids=ids))
    marks.append(moving("T₀", uprights(dc, 0, n + 1)[:, :2], line(RED, 2, 6)))
    window = [(low, 0.3), (high, n + 0.7)]
    return Panel(
        marks,
        window,
        "Breakpoints in the disc",
        "",
        "retailer",
        slot=SLOT,
        steps=spans,
        x_ticks=_power_ticks(show, low, high),
        y_ticks=amount_ticks(1, n, 4, whole=True),
    )


def _neighbours(show: Show, rounds: list[Round]) -> Panel:
    spans = spans_of(rounds)
    parts = [np.column_stack([each.shape.sites, each.shape.changes]) for each in rounds]
    low, high = with_room(np.append(np.vstack(parts)[:, 1], 0), 0.1)
    left, right, x_ticks = count_axis(show.instance.n, "DC")
    window = [(left, low), (right, high)]
    size = 8 if show.instance.n < 20 else 4.5
    halved = np.concatenate([each.shape.factors < 1 for each in rounds])
    marks = [level(window)]
    for layer, marker, colour, own in (
        ("halve", "down", SKY, halved),
        ("double", "up", ORANGE, ~halved),
    ):
        marks.append(in_turn(layer, parts, spans, dots(marker, size, colour), **facts(rounds)))
        marks[-1].points[~own] = np.nan
    return Panel(
        marks,
        window,
        "Cost change, by site",
        slot=SLOT,
        steps=spans,
        x_ticks=x_ticks,
        y_ticks=amount_ticks(low, high),
    )
