"""The sentence for each step of the built-in algorithms, made from the step's facts."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from ..core.algorithms import branch_and_bound
from ..core.algorithms.moves import State
from ..core.algorithms.pseudocode import Action, Line
from ..core.model.instance import Instance
from ..core.model.outlets import narrate
from ..core.text import gap_text, money, percent, place, plural
from ..heuristics import (
    alternation,
    baselines,
    circle,
    iterative_relaxed,
    lbfgsb,
    local_search,
    perturb,
)


class Facts:
    """What a sentence can draw on: the state now and before, and the phrases that all share."""

    def __init__(self, action: Action, instance: Instance, before: State | None) -> None:
        self.instance = instance
        self.now = action.state
        self.is_first = before is None
        self.before = before or action.state
        self.geometry = action.geometry
        self.lower_bound = action.lower_bound or math.nan
        self.given = action.facts
        self.where = place(self.now.location, instance.space.geographic)
        self.cost = money(self.now.cost)
        self.answer = f"{self.where} with cost {self.cost}"

    def __getitem__(self, name: str) -> Any:
        return self.given[name]

    @property
    def stayed(self) -> bool:
        return self.now.equals(self.before)

    @property
    def changed(self) -> str:
        return plural(int((self.before.intervals != self.now.intervals).sum()), "interval")

    @property
    def saving(self) -> str:
        saved = self.before.cost - self.now.cost
        if saved < 1e-7 * self.now.cost:
            return f"the cost stays at about {self.cost}"
        return f"the cost falls by {money(saved)} to {self.cost}"


def _start(f: Facts) -> str:
    return f"Start at {f.where}, where the best intervals cost {f.cost}."


def _locate(f: Facts) -> str:
    if f.stayed:
        return "The DC is already at the Weber point for T."
    return f"Move to the Weber point {f.where}: {f.saving}."


def _size_lots(f: Facts) -> str:
    if f.stayed:
        return f"The intervals are still the best here: alternation stops at {f.cost}."
    return f"Change {f.changed}: {f.saving}."


def _sweep(f: Facts) -> str:
    probes = plural(len(f.geometry.angles), "probe")
    return f"Sweep {probes} at a distance of {f.geometry.radius:g} from the DC."


def _probe(f: Facts) -> str:
    sweep = f.geometry
    probe = f"The probe at {sweep.angles[sweep.tried - 1]:g}°"
    if f.stayed:
        return f"{probe} costs {money(max(sweep.changes[sweep.tried - 1], 0))} more."
    return f"{probe} changes {f.changed}: {f.saving}."


def _bound_disc(f: Facts) -> str:
    size = f.geometry.vectors
    count = plural(size, "vector") if size < 1e9 else f"about 10^{round(math.log10(size))} vectors"
    return f"Over this disc the intervals span {count}."


def _enumerate(f: Facts) -> str:
    if f["listed"]:
        return f"Listing {plural(f['listed'], 'vector')} finds {f.answer}."
    return f"Too many to list: branch and bound finds {f.answer}."


def _from_centre(f: Facts) -> str:
    distance = f.instance.space.between(f.geometry.centre, f.now.location)
    return f"That is {distance:,.2f} from the centre and R is {f.geometry.radius:,.2f}"


def _best_elite(f: Facts) -> str:
    if elite := len(f.geometry.elite):
        return f"The best of {plural(elite, 'elite solution')} is {f.answer}."
    return f"The best seen (none is elite) is {f.answer}."


def _locate_vector(f: Facts) -> str:
    if f.is_first:
        return f"A random vector costs {f.cost} at its Weber point {f.where}."
    return f"At the Weber point {f.where}, {f.saving}."


def _evaluate_neighbours(f: Facts) -> str:
    count = plural(len(f.geometry.sites), "neighbour")
    least = f.geometry.changes.min()
    return f"Of {count}, the best changes the cost by {least:+z,.2f}."


def _move_to_neighbour(f: Facts) -> str:
    site = int(np.argmax(f.now.intervals != f.before.intervals))
    verb = "Double" if f.now.intervals[site] > f.before.intervals[site] else "Halve"
    whose = f.instance.name(site) if site else "the DC"
    return f"{verb} the interval of {whose}: {f.saving}."


def _settle(f: Facts) -> str:
    return f"Start {f['start']} of {f['restarts']} settles after {plural(f['rounds'], 'round')}."


def _first_cell(f: Facts) -> str:
    return f"Alternation gives {f.cost}. Free distance gives a bound of {money(f.lower_bound)}."


def _split(f: Facts) -> str:
    return f"Split {plural(f['parents'], 'cell')} into {len(f.geometry.kept):,}."


def _bound_cells(f: Facts) -> str:
    return f"The lowest of the cells' bounds is {money(f.geometry.bounds.min())}."


def _prune(f: Facts) -> str:
    dropped = plural(len(f.geometry.dropped), "cell")
    kept = len(f.geometry.kept)
    gap = percent(f.now.cost, f.lower_bound)
    return f"Drop {dropped} and keep {kept:,}: the bounds are {gap} apart."


def _verdict(f: Facts) -> str:
    gap = gap_text(f.now.cost, f.lower_bound)
    if not f["unfinished"] and gap == "0%":
        return f"{f.answer} is optimal: the proof took {plural(f['cells'], 'cell')}."
    reason = {
        None: "The tolerance was reached",
        "time": "The time limit was reached",
        "flat": "The cost is too flat to bound more closely",
        "interrupt": "Interrupted",
    }[f["unfinished"]]
    return f"{reason}: the best so far is at most {gap} above the optimum."


SENTENCES: dict[Line, Callable[[Facts], str]] = {
    alternation.START: _start,
    alternation.LOCATE: _locate,
    alternation.SIZE_LOTS: _size_lots,
    alternation.STOP: lambda f: f"Stop at {f.answer}.",
    perturb.SWEEP: _sweep,
    perturb.PROBE: _probe,
    perturb.ESCAPE: _probe,
    perturb.STOP: lambda f: f"No probe is cheaper: stop at {f.answer}.",
    circle.START: _start,
    circle.BOUND: _bound_disc,
    circle.ENUMERATE: _enumerate,
    circle.KEEP: lambda f: f"{_from_centre(f)}, so it joins the elite set.",
    circle.RECENTRE: lambda f: f"{_from_centre(f)}, so the disc moves there.",
    circle.STOP: _best_elite,
    local_search.START: _start,
    local_search.LOCATE: _locate_vector,
    local_search.EVALUATE: _evaluate_neighbours,
    local_search.MOVE: _move_to_neighbour,
    local_search.STOP: lambda f: f"No neighbour is cheaper: stop at {f.answer}.",
    iterative_relaxed.START: _start,
    iterative_relaxed.ALTERNATE: lambda f: f"Move to {f.where}: {f.saving}.",
    iterative_relaxed.REPEAT: _settle,
    iterative_relaxed.STOP: lambda f: f"The best relaxed cost found is {f.cost}, at {f.where}.",
    lbfgsb.DESCEND: lambda f: f"Step to {f.where}: {f.saving}.",
    lbfgsb.STOP: lambda f: f"No step helps: the relaxed cost is {f.cost} at {f.where}.",
    branch_and_bound.START: _first_cell,
    branch_and_bound.SPLIT: _split,
    branch_and_bound.BOUND: _bound_cells,
    branch_and_bound.IMPROVE: lambda f: f"Its corner leads to {f.where}: {f.saving}.",
    branch_and_bound.PRUNE: _prune,
    branch_and_bound.STOP: _verdict,
    baselines.GRAVITY: lambda f: "The centre of gravity, with its best intervals.",
    baselines.LOCATION: lambda f: "The Weber point for one trip each, with its best intervals.",
    baselines.INTERVALS: lambda f: "Intervals that ignore distance, at their Weber point.",
}


@narrate.register
def _sentence(action: Action, instance: Instance, before: State | None) -> str:
    """A line with no sentence of its own is quoted."""
    sentence = SENTENCES.get(action.line, lambda f: f"{action.line.text.strip()}: {f.answer}.")
    return sentence(Facts(action, instance, before))
