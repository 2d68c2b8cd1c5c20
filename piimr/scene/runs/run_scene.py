"""The explorer's scene of one recorded run, for one DC or several."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.model.steps import Event
from ...core.text import money, plural
from ...debugging.recording.recorded_run import Run
from ..maps.projection import Chart
from ..primitives.marks import Scene
from ..primitives.styles import COST_CHART, DETAIL_CHART, INTERVALS, ZOOM
from ..primitives.words import Block, Listing, Series, Words, paragraph, series
from .shown_run import GIVEAWAYS, Picture, Show
from .watches import watches

ENDS = Event.START, Event.DONE
ONE_LINE = 42
"""Letters. Longer sentences get room for two lines, so that what follows holds still."""


def run_scene(show: Show, picture: Picture) -> Scene:
    """The picture, with the run's code, sentences, flags and watched values around it."""
    run = show.run
    watched = watches(run, Chart(show.instance))
    picture.map.marks += watched.marks
    says = series(step.explanation or f"The cost is {money(step.cost)}." for step in run.steps)

    text: list[Block] = [_heading(run, picture.sweep_name), *_alerts(run)]
    text += [paragraph(watched.note, "hint"), _listing(run)]
    if any(step.explanation for step in run.steps):
        is_brief = max(map(len, says.texts)) <= ONE_LINE
        text.append(paragraph(says, "brief-says" if is_brief else "says"))
    text += picture.standing
    if run.steps:
        text.append(paragraph(run.unknown_effort, "hint"))
    if watched.values.rows:
        text.append(watched.values)

    def caption(step: int) -> str:
        last = show.length - 1
        words = " ".join(f"Flag, {f.kind}. {f.message}" for f in run.flags if f.step == step)
        if run.error and step == last:
            words = run.error
        return f"{run.title}, step {step} of {last}. {words or says.at(step)}"

    switches = [DETAIL_CHART, COST_CHART]
    for switch, charts in zip(switches, (picture.details, picture.costs), strict=True):
        for chart in charts:
            chart.layer = (*chart.layers, switch)
    zoom = [] if picture.map.action is None else [ZOOM]
    if any(mark.colours for mark in picture.map.marks):
        switches.append(INTERVALS)

    return Scene(
        [picture.map, *picture.details, *watched.panels, *picture.costs],
        text,
        show.length,
        jumps=_jumps(run, picture),
        hides=GIVEAWAYS,
        optional=watched.optional + zoom,
        switches=switches + zoom,
        rivals=[str(plot.layer) for plot in watched.panels],
        caption=caption,
    )


def _jumps(run: Run, picture: Picture) -> dict[str, Sequence[int]]:
    """The steps of each button. A button with no steps is left out."""
    jumps: dict[str, Sequence[int]] = {}
    for kind, steps in (run.landmarks | dict(picture.jumps)).items():
        if steps:
            jumps[picture.sweep_name if kind == "sweep" else kind] = steps
    if run.better_step is not None:
        jumps["best"] = [run.better_step]
    if run.error and run.steps:
        jumps["error"] = [len(run.steps) - 1]
    return jumps


def _heading(run: Run, sweep_name: str) -> Words:
    """The title, the steps by kind of event, and the effort."""
    kinds = [
        plural(count, sweep_name if event is Event.SWEEP else event.value)
        for event, count in run.counts.items()
        if event not in ENDS
    ]
    if not run.is_effort_known:
        kinds.append("evaluations unknown")
    elif not run.heuristic.declaration:  # With declared kinds of step, the line is full.
        kinds.append(plural(run.evaluations.max(initial=0), "evaluation"))
    fields: dict[str, Any] = {"title": run.title, "counts": ", ".join(kinds)}
    hint = "{counts}"
    if len(run.steps) < sum(run.counts.values()):
        numbers = run.numbers.tolist()
        fields["number"] = series(f"This is the whole run's step {k:,}." for k in numbers)
        hint += ". {number}"
    return Words(f'<b>{{title}}</b> <span class="piimr-hint">{hint}</span>', fields)


def _listing(run: Run) -> Listing:
    lit = np.array([step.line or 0 for step in run.steps], dtype=int)
    return Listing(run.code, lit, run.error_line, run.is_source)


def _alerts(run: Run) -> list[Block]:
    """The flags, the error and the notes. The note on effort comes further down."""
    error = run.error or ""
    if run.error_line:
        error += f" (line {run.error_line})"
    alerts: list[Block] = [paragraph(_flag_texts(run), "alert"), paragraph(error, "alert")]
    if run.steps:
        alerts += [paragraph(note, "hint") for note in run.notes if note != run.unknown_effort]
    return alerts


def _flag_texts(run: Run) -> Series | str:
    """At a flagged step its own flags, and at any other step a summary of them all."""
    if not run.flags:
        return ""
    texts = ["" for _ in run.steps]
    for flag in run.flags:
        texts[flag.step] += f"Flag, {flag.kind}. {flag.message} "
    summary = f"Flagged in this run: {flag_summary(run)}. Press “flag” to jump there."
    return series(text.strip() or summary for text in texts)


def flag_summary(run: Run) -> str:
    """Each kind of flag, with how often it was raised."""
    counts = Counter(flag.kind for flag in run.flags)
    return ", ".join(f"{kind} ({count:,}×)" for kind, count in counts.items())
