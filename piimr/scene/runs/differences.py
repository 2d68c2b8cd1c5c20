"""Where two versions of a heuristic in a race first differ, and in what."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.model.steps import Step
from ...core.text import place, told_apart
from ...debugging.reading.variables import kind_of
from ...debugging.recording.recorded_run import Run
from ...debugging.running.claims import SAME_COST
from ..maps.projection import Chart
from ..primitives.marks import Mark
from ..primitives.styles import dots

if TYPE_CHECKING:
    from ...network.steps import NetworkStep

MAX_DIFFERENCES = 4
Fact = tuple[str, str, str]
"""The beginning of a sentence, and how it ends in each of the two runs."""


def parting(runs: Mapping[str, Run]) -> dict[str, int]:
    """The two versions that agree for longest, and the step at which each first differs."""
    found = []
    for (first, one), (second, other) in combinations(runs.items(), 2):
        are_compared = len(runs) == 2 or _are_versions(one, other)
        if are_compared and one.steps and other.steps:
            indices = one.first_difference(other)
            if indices:
                found.append({first: indices[0], second: indices[1]})
    return max(found, key=lambda pair: min(pair.values()), default={})


def _are_versions(one: Run, other: Run) -> bool:
    """Any two heuristics of a user's may be versions of each other, but not two of ours."""
    if one.heuristic.function is other.heuristic.function:
        return True
    return not one.heuristic.is_ours and not other.heuristic.is_ours


def sentence(runs: Mapping[str, Run], parted: Mapping[str, int]) -> str:
    """At which step the two runs differ, and the first few things that differ there."""
    one, other = (runs[label].steps[index] for label, index in parted.items())
    numbers = {label: int(runs[label].numbers[index]) for label, index in parted.items()}
    opening = f"{' and '.join(parted)} first differ at their step {max(numbers.values()):,}"
    if len(set(numbers.values())) > 1:
        return f"{opening}, since {min(numbers, key=numbers.__getitem__)} has ended."

    first = runs[next(iter(parted))]
    geographic = first.instance.space.geographic
    if isinstance(one, Step):
        facts = _solution_facts(one, other, geographic)
    else:
        facts = _plan_facts(one, other, geographic)
    if abs(one.cost - other.cost) > SAME_COST * abs(one.cost):
        facts.append(("Z is", *told_apart(one.cost, other.cost)))
    facts += _local_facts(one, other, leave_out=first.heuristic.parameters)
    differing = [
        f"{what} {ours} against {theirs}" for what, ours, theirs in facts if ours != theirs
    ]
    return f"{opening}: {'; '.join(differing[:MAX_DIFFERENCES]) or 'X, in its later digits'}."


def _solution_facts(one: Step, other: Step, geographic: bool) -> list[Fact]:
    facts = [("X is", place(one.location, geographic), place(other.location, geographic))]
    for site in np.flatnonzero(one.intervals != other.intervals)[:1].tolist():
        facts.append((f"T{site} is", f"{one.intervals[site]:.4g}", f"{other.intervals[site]:.4g}"))
    return facts


def _plan_facts(one: NetworkStep, other: NetworkStep, geographic: bool) -> list[Fact]:
    """The number of DCs; or else the first DC, interval and retailer that differ."""
    if len(one.locations) != len(other.locations):
        return [("the number of DCs is", str(len(one.locations)), str(len(other.locations)))]
    facts = []
    for dc in np.flatnonzero((one.locations != other.locations).any(axis=1))[:1].tolist():
        ours, theirs = (place(step.locations[dc], geographic) for step in (one, other))
        facts.append((f"DC {dc + 1} is at", ours, theirs))
    for dc in np.flatnonzero(one.dc_intervals != other.dc_intervals)[:1].tolist():
        ours, theirs = (f"{step.dc_intervals[dc]:.4g}" for step in (one, other))
        facts.append((f"the interval of DC {dc + 1} is", ours, theirs))
    for retailer in np.flatnonzero(one.assignment != other.assignment)[:1].tolist():
        ours, theirs = (f"DC {step.assignment[retailer] + 1}" for step in (one, other))
        facts.append((f"{one.problem.instance.name(retailer + 1)} has", ours, theirs))
    return facts


def _local_facts(one: Any, other: Any, leave_out: Mapping[str, Any]) -> list[Fact]:
    """The watched numbers that both steps have."""
    facts = []
    for name, ours in one.watch.items():
        theirs = other.watch.get(name)
        are_numbers = theirs is not None and kind_of(ours) == kind_of(theirs) == "number"
        if are_numbers and name not in leave_out:
            facts.append((f"{name} is", _number_text(ours), _number_text(theirs)))
    return facts


def _number_text(value: Any) -> str:
    return f"{value:,.7g}" if isinstance(value, float) else str(value)


def rings(
    runs: Mapping[str, Run], parted: Mapping[str, int], step: int, colours: Mapping[str, str]
) -> list[Mark]:
    """Rings around the DCs of both runs, at this step of the race."""
    marks = []
    for label, index in parted.items():
        run = runs[label]
        points = Chart(run.instance).xy(run.locations[index].reshape(-1, 2))
        style = dots("circle", 20, None, 7, stroke=colours[label], width=2.5)
        tip = "{0} at the first difference", [label for _ in points]
        marks.append(Mark("first difference", points, style, born=step, dies=step + 1, tip=tip))
    return marks
