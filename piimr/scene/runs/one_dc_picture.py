"""The map, the charts and the standing of a run for one DC."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance
from ...core.model.solution import Solution
from ...core.model.steps import Cells, Disc, Neighbours, Step
from ...core.text import money
from ..maps.intervals import interval_text
from ..maps.site_map import best_name, landscape_map
from ..primitives.marks import changes
from ..primitives.words import Block, Chips, Series, Words, series
from . import search_marks
from .detail_charts import details
from .following import action, focus
from .progress_charts import cost_panels
from .shown_run import Picture, Show, about_retailer, standing

ROUND_NAMES: dict[type, str] = {Disc: "disc", Neighbours: "round", Cells: "split"}
"""What a sweep is called in the other algorithms."""
MAX_INSPECTED = 2_000
"""Steps for which a retailer's numbers are worked out."""


def one_dc_picture(
    show: Show, optima: Mapping[str, Solution], selected: int | None, window: Array
) -> Picture:
    """The picture of a run for one DC.

    Parameters
    ----------
    show : Show
    optima : dict of policy to Solution
        What `solve` gives for "power-of-two" and, if known, "relaxed", to measure each step by.
    selected : int or None
        A retailer to ring and describe.
    window : array
        The map's window.
    """
    run = show.run
    page = landscape_map(show.best, show.policy)
    page.window = window
    words: list[Block] = []
    if run.steps:
        start_handle = "start" if "start" in run.heuristic.parameters else None
        search_marks.add_way(page, run.steps, drag=start_handle)
        search_marks.add_rounds(page, show.rounds, run.heuristic.rings)
        if show.policy == "power-of-two":
            page.grounds.append(partial(search_marks.regions, show=show))
    if show.track:
        words = [_standing(show, optima), Chips(show.track, "T")]
        if selected:
            words.append(_retailer(show, selected))
    if selected:
        page.add("selected", show.instance.locations[selected])
    panel = page.panel(intervals=show.track, drag="site")
    if run.steps:
        panel.focus = focus(page, show)
        panel.action = action(page, run.steps, show.rounds, show.best.location)
    names = [ROUND_NAMES.get(type(each.shape)) for each in show.rounds]
    sweep_name = next(filter(None, names), "sweep")
    return Picture(panel, details(show), cost_panels(show), words, sweep_name)


def _standing(show: Show, optima: Mapping[str, Solution]) -> Words:
    """The cost, and how far it is from each optimum and from the relaxed bound."""
    run = show.run
    space = show.instance.space
    starts = changes(run.locations)
    places = run.locations[starts]
    sensible = np.where(abs(places) < 1e30, places, np.nan)
    distances = space.around(show.best.location[None]).lengths(sensible)[:, 0]
    away = Series(starts, [f"{distance:,.2f}" for distance in distances.tolist()])
    forbidden = series("Forbidden. " if cost == np.inf else "" for cost in run.costs.tolist())

    is_relaxed = show.policy == "relaxed"
    name = f"relaxed {show.best_name}" if is_relaxed else show.best_name
    references = {"best": show.best.cost}
    measured = f", <b>{{best}}</b> the {name}, {{away}} {space.unit} from it"
    if show.policy != "power-of-two":
        rounded = optima["power-of-two"]
        references["rounded"] = rounded.cost
        measured += f"; <b>{{rounded}}</b> the power-of-two {best_name(rounded)}"
    relaxed = optima.get("relaxed")
    if not is_relaxed and relaxed and relaxed.lower_bound:
        references["bound"] = relaxed.cost if relaxed.is_proven else relaxed.lower_bound
        measured += "; <b>{bound}</b> the relaxed bound"
    template = '<b>{forbidden}</b>Cost <b>{cost}</b><span data-needs="optimum">'
    return standing(
        run, f"{template}{measured}</span>.", references, away=away, forbidden=forbidden
    )


def _retailer(show: Show, site: int) -> Words:
    instance = show.instance
    steps: Sequence[Step] = show.run.steps
    own_intervals = [step.intervals[site] for step in steps]
    starts = changes(np.column_stack([show.run.locations, own_intervals]))
    texts = [_described(instance, steps[index], site) for index in starts[:MAX_INSPECTED]]
    if len(starts) > MAX_INSPECTED:
        starts = np.append(starts[: MAX_INSPECTED + 1], len(steps) - 1)
        texts.append("worked out only early in the run and at its end")
        texts.append(_described(instance, steps[-1], site))
    return about_retailer(instance.name(site), starts, texts)


def _described(instance: Instance, step: Step, site: int) -> str:
    """A retailer's setup cost, breakpoints, set and interval at a step."""
    interval = f"interval {interval_text(instance, step.intervals[site])}"
    if instance.has_own_costs:  # Roundy's breakpoints and sets do not describe such a model.
        return interval
    try:
        setup = instance.setup_costs(step.location)
    except InputError:
        return "this step's location is not on the map"
    first, second = (points[site - 1] for points in instance.lots.breakpoints(setup))
    dc_interval = instance.lots.relaxed(setup)[0]
    if dc_interval < first:
        group = "G"  # Its own interval is greater than the DC's.
    elif dc_interval > second:
        group = "L"  # Its own interval is less than the DC's.
    else:
        group = "E"
    return (
        f"setup cost {money(setup[site])}, breakpoints τ′ = {first:.3g} and τ = {second:.3g}, "
        f"set {group} (the relaxed T₀ is {dc_interval:.3g}), {interval}"
    )
