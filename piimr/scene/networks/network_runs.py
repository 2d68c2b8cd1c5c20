"""The map, the chart and the standing of a run for several DCs, and the map of a race."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from ...core.arrays import Array
from ...core.model.steps import Event
from ...core.text import money, place
from ...debugging.recording.recorded_run import Run
from ...debugging.several_dcs.plans import PlanStep
from ...network.problem import Problem
from ...network.result import Network
from ...network.steps import NetworkStep
from ..maps.site_map import MAX_DELIVERIES
from ..primitives.marks import Panel, changes, in_turn, segments, spans_from, uprights
from ..primitives.scales import round_numbers
from ..primitives.styles import BLUE, GREY, INK, PAPER, STYLES, dots, line
from ..primitives.words import Block, Words, paragraph
from ..runs.detail_charts import SLOT
from ..runs.following import box_around, windows_on
from ..runs.progress_charts import cost_curves, lowest_reached, step_curves
from ..runs.shown_run import Picture, Show, about_retailer, standing
from .network_map import NetworkMap

MOVE = line(INK, 2, 6.5, dash=(6, 3))
START = STYLES["start"].but(fill=None, stroke=INK, size=22, width=1.6)
TARGET = dots("cross", 13, INK, 6.5)
LEFT_OUT = dots("diamond", 13, PAPER, 6.5, stroke=INK, width=1.4, label="DC that is left out")
TRIED = dots("diamond", 10, INK, 8.5, stroke=PAPER, label="this step's DCs")
MAX_DRAWN = 600
"""Plans that are drawn with their service areas. Of the others, only the DCs are drawn."""


def network_picture(show: Show, start: Array, selected: int | None, window: Array) -> Picture:
    """The picture of a run for several DCs.

    Parameters
    ----------
    show : Show
    start : array of shape (DCs, 2)
        Where the run began, with the existing DCs first.
    selected : int or None
        A retailer to ring and describe.
    window : array
        The map's window.
    """
    run = show.run
    problem = _problem(run)
    distinct = _changes_of_plan(run.steps)
    drawn = _sample(run, distinct)
    page = _page(show, drawn)
    page.window = window
    panel = page.finished()
    if problem.distances is None:  # A table of distances cannot follow a drag.
        _let_sites_be_dragged(panel, problem)

    page.marks = panel.marks  # So the marks that are added from here on go to the panel.
    _add_best(page, show.best)
    if "start" in run.heuristic.parameters:
        _add_start(page, problem, start, can_be_dragged=True)
    if selected:
        page.add("selected", run.instance.locations[selected])
    if not run.steps:
        return Picture(panel, [], [], [], "round")
    _add_relocations(page, run.steps)
    _add_left_out(page, run.steps, drawn)
    words: list[Block] = [_standing(run, show.best)]
    if len(drawn) < len(distinct):
        _add_undrawn(page, run, drawn)
        words.append(paragraph(_on_sampling(len(drawn), len(distinct)), "hint"))
    if selected:
        words.append(_retailer(run, selected))
    panel.focus = windows_on(page, _boxes(page, run.steps, drawn))
    details = [_demand_chart(run, drawn)]
    costs = [_cost_chart(run, show.best)]
    return Picture(panel, details, costs, words, "round", _jumps(run.steps))


def _problem(run: Run) -> Problem:
    assert isinstance(run.subject, Problem)
    return run.subject


def _page(show: Show, drawn: list[int]) -> NetworkMap:
    """The map, with the plans of these steps."""
    also = None if show.best is None else show.best.locations
    plans = [show.run.steps[index] for index in drawn]
    return NetworkMap(_problem(show.run), plans, also=also, steps=drawn)


# Which plans are drawn


def _changes_of_plan(steps: Sequence[NetworkStep]) -> list[int]:
    """The first step, and each whose plan is not that of the step before."""

    def is_new(index: int) -> bool:
        now, before = steps[index], steps[index - 1]
        return now.working is not before.working or now.served_by is not before.served_by

    return [index for index in range(len(steps)) if index == 0 or is_new(index)]


def _sample(run: Run, distinct: list[int]) -> list[int]:
    """At most about `MAX_DRAWN`: the ends, the flags, the last improvements and an even spread."""
    if len(distinct) <= MAX_DRAWN:
        return distinct
    spread = np.linspace(0, len(run.steps) - 1, MAX_DRAWN // 2).astype(int).tolist()
    improvements = run.landmarks["improvement"][-(MAX_DRAWN // 3) :]
    flags = run.landmarks["flag"][: MAX_DRAWN // 6]
    # A step is drawn by drawing the change of plan that led to it.
    places = np.searchsorted(distinct, [*spread, *improvements, *flags], "right") - 1
    return [distinct[place] for place in np.unique(places)]


def _on_sampling(drawn: int, distinct: int) -> str:
    return (
        f"The colours and areas are drawn for {drawn:,} of {distinct:,} plans. At the other steps "
        "they are an earlier plan's, and small dark diamonds are the step's own DCs."
    )


# Marks


def _let_sites_be_dragged(panel: Panel, problem: Problem) -> None:
    instance = problem.instance
    has_own_supplier = np.array_equal(problem.suppliers.points, instance.locations[:1])
    for mark in panel.marks:
        if mark.layer == "retailers":
            mark.drag = "site"
        elif mark.layer == "supplier" and has_own_supplier:
            mark.drag = "site"
            mark.ids = np.zeros(1, dtype=int)


def _add_best(page: NetworkMap, best: Network | None) -> None:
    if best is not None:
        style = STYLES["optimum"].but(label="best plan known")
        tip = (f"The best plan known costs {money(best.cost)}",)
        page.add("optimum", best.locations, style, tip=tip)


def _add_start(page: NetworkMap, problem: Problem, start: Array, can_be_dragged: bool) -> None:
    """A ring where each new DC begins."""
    new_dcs = start[len(problem.existing.names) :]
    page.add("start", new_dcs, START, drag="start" if can_be_dragged else None)


def _add_relocations(page: NetworkMap, steps: Sequence[NetworkStep]) -> None:
    """Each relocation that is tried: a line from the DC, and a cross where it would go."""
    tried = {k: page.chart.xy(step.trial) for k, step in enumerate(steps) if step.trial is not None}
    if tried:
        spans = [(k, k + 1) for k in tried]
        ends = list(tried.values())
        page.marks.append(in_turn("relocation", ends, spans, MOVE))
        page.marks.append(in_turn("relocation", [each[1:] for each in ends], spans, TARGET))


def _add_left_out(page: NetworkMap, steps: Sequence[NetworkStep], drawn: list[int]) -> None:
    """The DCs that the heuristic gave, but that serve nobody and so are not built."""
    parts = [page.chart.xy(_left_out(steps[index])) for index in drawn]
    if any(len(part) for part in parts):
        tip = ("This DC is not built, since it would serve nobody",)
        page.marks.append(in_turn("left out", parts, spans_from(drawn), LEFT_OUT, tip=tip))


def _all_dcs(step: NetworkStep) -> Array:
    """A step's DCs, with any that the heuristic gave but that are not built."""
    return step.given if isinstance(step, PlanStep) else step.locations


def _left_out(step: NetworkStep) -> Array:
    dcs = _all_dcs(step)
    is_built = (dcs[:, None] == step.locations).all(axis=2).any(axis=1)
    return dcs[~is_built]


def _add_undrawn(page: NetworkMap, run: Run, drawn: list[int]) -> None:
    """The DCs of each step whose plan is not the one on the map."""
    steps = run.steps
    on_the_map = np.array(drawn)[np.searchsorted(drawn, np.arange(len(steps)), "right") - 1]
    others = [
        k for k, shown in enumerate(on_the_map) if steps[k].working is not steps[shown].working
    ]
    parts = [page.chart.xy(_all_dcs(steps[k])) for k in others]
    page.marks.append(in_turn("this step", parts, [(k, k + 1) for k in others], TRIED))


def _boxes(page: NetworkMap, steps: Sequence[NetworkStep], drawn: list[int]) -> dict[int, Array]:
    """What to follow: the DCs that have just moved, or the relocation that is being tried."""
    boxes = {0: page.window}
    for before, index in pairwise(drawn):
        old, new = steps[before].locations, steps[index].locations
        is_same = (old[:, None] == new).all(axis=2)
        moved = np.vstack([old[~is_same.any(axis=1)], new[~is_same.any(axis=0)]])
        if len(moved):
            boxes[index] = box_around(page.chart.xy(moved))
    for index, step in enumerate(steps):
        if step.trial is not None:
            ends = step.trial[~np.isnan(step.trial).any(axis=1)]
            boxes[index] = box_around(page.chart.xy(ends))
    return boxes


def race_map(
    show: Show, at: Mapping[str, Array], colours: Mapping[str, str], start: Array, drag: bool
) -> Panel:
    """Each run's DCs and deliveries in its colour. `at` has its step at each step of the race."""
    page = _page(show, [])
    _add_best(page, show.best)
    _add_start(page, _problem(show.run), start, drag)
    retailers = page.chart.sites[1:]
    for lane, (label, indices) in enumerate(at.items()):
        starts = changes(indices).tolist()
        plans = [show.runs[label].steps[indices[k]] for k in starts]
        dcs = [page.chart.xy(plan.locations) for plan in plans]
        # Earlier lanes are larger, so that a shared DC or delivery shows them all.
        later_lanes = len(at) - 1 - lane
        diamond = STYLES["DC"].but(fill=colours[label], size=13 + 6 * later_lanes, glides=False)
        page.marks.append(in_turn(label, dcs, spans_from(starts), diamond))
        if len(retailers) <= MAX_DELIVERIES:
            parts = [
                segments(points[plan.assignment], retailers)
                for points, plan in zip(dcs, plans, strict=True)
            ]
            style = line(colours[label], 0.9 + 0.9 * later_lanes, 1.5, opacity=0.55)
            page.marks.append(in_turn(label, parts, spans_from(starts), style))
    return page.finished()


# Charts and words


def _demand_chart(run: Run, drawn: list[int]) -> Panel:
    """A bar for each DC of the plan on the map, with its share of the demand."""
    percents = 100 * run.instance.demand / run.instance.demand.sum()
    shares = [np.bincount(run.steps[index].assignment, percents) for index in drawn]
    most = max(map(len, shares))
    top = 1.1 * max(map(max, shares))
    bars = [uprights(1 + np.arange(len(each)), 0, each).reshape(-1, 2) for each in shares]
    mark = in_turn("", bars, spans_from(drawn), line(GREY, float(np.clip(60 / most, 1, 8))))
    x_ticks = [(x, f"DC {x:,.0f}") for x in round_numbers(1, most, 6, whole=True)]
    y_ticks = [(y, f"{y:g}%") for y in round_numbers(0, top, 4)]
    window = [(0.4, 0), (most + 0.6, top)]
    return Panel([mark], window, "Share of the demand", x_ticks=x_ticks, y_ticks=y_ticks, slot=SLOT)


def _cost_chart(run: Run, best: Network | None) -> Panel:
    curves = cost_curves(run)
    bounds = [step.lower_bound for step in run.steps]
    if any(bounds):  # It takes the place of the best so far.
        curves[1:] = [("bound so far", np.array(bounds, dtype=float), BLUE)]
    if best is None or best.lower_bound is None:
        return step_curves(curves, lowest_reached(run.costs), "Above the lowest reached")
    return step_curves(curves, best.lower_bound, "Above the proven bound")


def _jumps(steps: Sequence[NetworkStep]) -> dict[str, list[int]]:
    moves = [k for k, step in enumerate(steps) if step.event is Event.MOVE]
    return {
        "relocation": [k for k in moves if steps[k].trial is not None],
        "bound": [k for k, step in enumerate(steps) if step.prices is not None],
    }


def _standing(run: Run, best: Network | None) -> Words:
    """The cost against the bound, which no plan beats, and against the best plan known."""
    if best is None or best.lower_bound is None:
        return standing(run, "Cost <b>{cost}</b>. The bound is worked out when you let go.", {})
    template = (
        "Cost <b>{cost}</b>: <b>{gap}</b> the proven bound of {bound}"
        '<span data-needs="optimum">, and <b>{excess}</b> the best plan known</span>.'
    )
    references = {"gap": best.lower_bound, "excess": best.cost}
    return standing(run, template, references, bound=money(best.lower_bound))


def _retailer(run: Run, site: int) -> Words:
    """Which DC serves a retailer at each step, and where that DC is."""
    instance = run.instance
    starts = _changes_of_plan(run.steps)
    texts = []
    for index in starts:
        step = run.steps[index]
        dc = int(step.assignment[site - 1])
        where = place(step.locations[dc], instance.space.geographic)
        texts.append(f"served by DC {dc + 1}, at {where}")
    return about_retailer(instance.name(site), starts, texts)
