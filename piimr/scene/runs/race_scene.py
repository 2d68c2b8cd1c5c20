"""The scene of a race: every run gets the same effort, and shows its best so far."""

from collections import Counter
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.model.solution import Solution
from ...core.model.steps import Event, Step
from ...core.text import money, percent
from ...debugging.recording.recorded_run import Run
from ..maps.site_map import landscape_map
from ..primitives.marks import Mark, Panel, Scene, moving
from ..primitives.scales import PercentScale, round_numbers, with_room
from ..primitives.styles import SERIES, ZOOM, dots
from ..primitives.words import Block, Words, paragraph, series
from . import differences, search_marks
from .following import action
from .progress_charts import growing, level, references
from .run_scene import flag_summary
from .shown_run import GIVEAWAYS, Show

Moment = tuple[float, int]
"""The effort spent, and a count that orders the steps of a run that spend the same."""
LEAST_EFFORT = {"evaluations": 1, "seconds": 1e-5}
"""Where a logarithmic axis begins."""


class Clock(NamedTuple):
    """When each run does what. A step of the race is a moment at which one improves or ends.

    Attributes
    ----------
    unit : str
        "evaluations", or "seconds" if the evaluations of some run are unknown.
    spent : array
        The effort at each step of the race.
    at : dict of label to array
        For each run that has steps, the one that it shows at each step of the race.
    finishes : list of int
        The steps of the race at which a run ends.
    parting : int or None
        The step of the race at which two versions first differ.
    """

    unit: str
    spent: Array
    at: dict[str, Array]
    finishes: list[int]
    parting: int | None


def race_scene(show: Show, start: Array) -> Scene:
    """Several runs from this start, on one map."""
    parting = differences.parting(show.runs)
    clock = _clock(show.runs, parting)
    panel = _map(show, clock, start)
    text: list[Block] = [_table(show, clock), *_remarks(show.runs)]
    jumps = {"finish": clock.finishes} if clock.finishes else {}
    if clock.parting is not None:
        jumps["difference"] = [clock.parting]
        text.append(paragraph(differences.sentence(show.runs, parting)))
        panel.marks += differences.rings(show.runs, parting, clock.parting, _colours(show))
    elif len(show.runs) == len(clock.at) == 2:
        text.append(paragraph(" and ".join(show.runs) + " take exactly the same steps."))

    # The chart against the other unit takes the first one's place when its layer is on.
    other = "seconds" if clock.unit == "evaluations" else "evaluations"
    charts = _charts(show, clock, clock.unit)
    if any(run.is_effort_known for run in show.runs.values()):
        charts += _charts(show, clock, other)
        text.append(Words(f'<button data-layer="{other}">Plot against {other}</button>'))
    zoom = [] if panel.action is None else [ZOOM]
    return Scene(
        [panel, *charts],
        text,
        len(clock.spent),
        jumps=jumps,
        hides=GIVEAWAYS,
        optional=sorted({"seconds", other}) + zoom,
        switches=zoom,
        caption=lambda step: f"Race, after {_amount(clock.spent[step], clock.unit)} {clock.unit}.",
    )


def _amount(effort: float, unit: str) -> str:
    return f"{effort:,.0f}" if unit == "evaluations" else f"{effort:.4f}"


def _colours(show: Show) -> dict[str, str]:
    return {label: SERIES[k % len(SERIES)] for k, label in enumerate(show.runs)}


def _clock(runs: dict[str, Run], parting: dict[str, int]) -> Clock:
    running = {label: run for label, run in runs.items() if run.steps}
    unit = "evaluations" if all(run.is_effort_known for run in running.values()) else "seconds"
    kept = {label: _milestones(run) for label, run in running.items()}
    moments = {label: _moments(getattr(runs[label], unit), kept[label]) for label in kept}
    every: set[Moment] = {(0, 0)}.union(*moments.values())
    parted = None
    if parting:  # The count puts it after every step that has spent the same.
        parted = max(
            (getattr(runs[label], unit)[k], len(kept[label])) for label, k in parting.items()
        )
        every.add(parted)
    places = {moment: k for k, moment in enumerate(sorted(every))}

    at = {}
    finishes = set()
    for label, own in moments.items():
        begins = [places[moment] for moment in own]
        at[label] = kept[label].repeat(np.diff(begins, append=len(places)))
        finishes.add(begins[-1])
    spent = np.array([effort for effort, _ in places])
    return Clock(unit, spent, at, sorted(finishes), places[parted] if parted else None)


def _milestones(run: Run) -> Array:
    """The start, each step that beats all before it, and the last."""
    return np.unique([0, *run.landmarks["improvement"], len(run.steps) - 1])


def _moments(efforts: Array, indices: Array) -> list[Moment]:
    """When each of these steps comes. All runs have their first at the same moment."""
    moments = []
    seen: Counter[float] = Counter()
    for effort in [0, *efforts[indices[1:]].tolist()]:
        moments.append((effort, seen[effort]))
        seen[effort] += 1
    return moments


def _map(show: Show, clock: Clock, start: Array) -> Panel:
    colours = _colours(show)
    takes_start = {label: "start" in run.heuristic.parameters for label, run in show.runs.items()}
    if not isinstance(show.best, Solution):
        from ..networks import network_runs  # A race for one DC does not load the networks.

        return network_runs.race_map(show, clock.at, colours, start, any(takes_start.values()))
    page = landscape_map(show.best, show.policy)
    shown: list[Step] = []
    for k, (label, run) in enumerate(show.runs.items()):
        if label in clock.at:
            indices = clock.at[label].tolist()
            moves = {i: replace(run.steps[i], event=Event.MOVE) for i in set(indices)}
            # Earlier lanes are thicker, so that a shared way shows them all.
            width = 2.2 + 2 * (len(show.runs) - 1 - k)
            drag = "start" if takes_start[label] else None
            steps = [moves[i] for i in indices]
            search_marks.add_way(page, steps, colours[label], label, width=width, drag=drag)
            shown += moves.values()
    panel = page.panel()
    if shown:
        panel.action = action(page, shown, (), show.best.location)
    return panel


def _remarks(runs: dict[str, Run]) -> list[Block]:
    """What went wrong in each run, and whose effort is unknown."""
    alerts: list[Block] = []
    unknown: list[Block] = []
    for label, run in runs.items():
        notes = [note for note in run.notes if note != run.unknown_effort]
        for problem in filter(None, (run.error, flag_summary(run), *notes)):
            alerts.append(paragraph(f"{label}: {problem}", "alert"))
        if run.steps and run.unknown_effort:
            unknown.append(paragraph(f"{label}: {run.unknown_effort}", "hint"))
    if unknown:
        unknown.append(
            paragraph("So this race goes by seconds, which vary from run to run.", "hint")
        )
    return alerts + unknown


def _table(show: Show, clock: Clock) -> Words:
    needs_best = '<td data-needs="optimum">'
    rows = [f"<td></td><td>Cost</td>{needs_best}Above {show.best_name}</td><td>Evaluations</td>"]
    fields: dict[str, Any] = {}
    for k, (label, colour) in enumerate(_colours(show).items()):
        run = show.runs[label]
        costs = run.costs[clock.at[label]].tolist() if run.steps else []
        excess = [percent(cost, show.best.cost) for cost in costs]
        fields[f"name{k}"] = label
        fields[f"cost{k}"] = series(map(money, costs))
        fields[f"excess{k}"] = series(excess or ["no step"])
        fields[f"spent{k}"] = series(_evaluations(run, clock))
        rows.append(
            f'<th><span style="color:{colour}">◆</span>&nbsp;{{name{k}}}</th>'
            f"<td>{{cost{k}}}</td>{needs_best}{{excess{k}}}</td><td>{{spent{k}}}</td>"
        )
    return Words(f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table>", fields)


def _evaluations(run: Run, clock: Clock) -> list[str]:
    """How many evaluations a run has made at each step of the race."""
    if not run.steps:
        return []
    if not run.is_effort_known:
        return ["unknown"]
    if clock.unit == "evaluations":
        counts = np.minimum(clock.spent, run.evaluations[-1])
    else:
        counts = np.append(0, run.evaluations)[np.searchsorted(run.seconds, clock.spent, "right")]
    return [_amount(count, "evaluations") for count in counts.tolist()]


def _charts(show: Show, clock: Clock, unit: str) -> list[Panel]:
    """The best so far against effort, on a logarithmic scale. Unknown effort is not drawn."""
    runs = {label: show.runs[label] for label in clock.at}
    costs = np.concatenate([[], *(np.append(run.best, run.costs[-1]) for run in runs.values())])
    drawn = {label: run for label, run in runs.items() if unit == "seconds" or run.is_effort_known}
    efforts = np.concatenate([[0], *(getattr(run, unit) for run in drawn.values())])
    left, right = with_room(_logarithms(efforts, unit), 0.03)
    ticks = [(x, f"{10**x:,.10g}") for x in round_numbers(left, right, 6, whole=True)]
    is_first = unit == clock.unit
    panels = []
    for reference, name, layer in references(costs, show):
        scale = PercentScale(costs, reference)
        window = [(left, scale.low), (right, scale.high)]
        marks = [level(window)]
        for label in drawn:
            marks += _curve(show, clock, label, unit, scale)
        panel = Panel(
            marks,
            window,
            f"Excess over the {name}",
            unit,
            x_ticks=ticks,
            y_ticks=scale.ticks(),
            slot="effort",
            layer=layer if is_first else (layer, unit),
            seek=_logarithms(clock.spent, unit) if is_first else None,
        )
        panels.append(panel)
    return panels


def _logarithms(efforts: Array, unit: str) -> Array:
    return np.log10(np.maximum(efforts, LEAST_EFFORT[unit]))


def _curve(show: Show, clock: Clock, label: str, unit: str, scale: PercentScale) -> list[Mark]:
    """One run's best so far, as stairs. A cross is an answer that is worse than the best."""
    run = show.runs[label]
    colour = _colours(show)[label]
    efforts = getattr(run, unit)
    x = _logarithms(efforts, unit)
    points = np.column_stack([x, scale(run.best)])
    kept, born = np.unique(clock.at[label], return_index=True)
    twice = kept.repeat(2)
    now, before = twice[1:], twice[:-1]
    stairs = np.column_stack([x[now], points[before, 1]])
    tip = "Cost {0} after {1} " + unit, run.best[before], efforts[before]
    marks = growing(label, stairs, born.repeat(2)[1:], colour, tip)
    marks.append(moving(label, points[clock.at[label]], dots("circle", 7, colour, 6)))
    if run.better_step is not None:
        answer = x[-1], scale(run.costs[-1])
        marks.append(Mark(label, answer, dots("cross", 10, colour), tip=("The answer",)))
    return marks
