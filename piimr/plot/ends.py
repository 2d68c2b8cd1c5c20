"""Sorting the ends of many runs into a few groups that a legend can name."""

from collections.abc import Hashable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.model.solution import Solution
from ..core.text import clipped, percent
from ..debugging.recording.heuristic import Outcome
from ..scene.maps.site_map import best_name
from ..scene.primitives.styles import GREEN, GREY, INK, ORANGE, PINK, RED, SKY, YELLOW, Colour

WAYS = ("cost", "intervals", "excess")
COLOURS = (SKY, ORANGE, PINK, GREEN, YELLOW, RED)
"""The first is kept for the optimum."""
BANDS = (0.001, 0.01, 0.1, 1, 10)
"""In percent above the optimum."""
MAX_ELSEWHERE = 0.2


class Group(NamedTuple):
    """The indices of some runs, what they have in common, and where the cheapest ends."""

    runs: list[int]
    words: str
    colour: Colour
    location: Array | None = None


def grouped(outcomes: Sequence[Outcome], best: Solution, by: str | None) -> list[Group]:
    """The groups, cheapest first. By default, in the finest way that leaves few runs elsewhere."""
    ended = {k: each for k, each in enumerate(outcomes) if each.answer}
    for way in [by] if by else WAYS:
        groups = _bands(ended, best) if way == "excess" else _alike(ended, best, way)
        if sum(len(g.runs) for g in groups if g.colour == GREY) <= MAX_ELSEWHERE * len(ended):
            break
    failed = [k for k in range(len(outcomes)) if k not in ended]
    if failed:
        error = outcomes[failed[0]].error
        groups.append(Group(failed, f"fail, such as: {clipped(error, 37)}", INK))
    return groups


def _bands(ended: dict[int, Outcome], best: Solution) -> list[Group]:
    bands = np.searchsorted(BANDS, [100 * (each.cost / best.cost - 1) for each in ended.values()])
    words = [f"within {BANDS[0]}% of the {best_name(best)}"]
    words += [f"{low}% to {high}% above" for low, high in pairwise(BANDS)]
    words += [f"over {BANDS[-1]}% above"]
    runs = np.array(list(ended))
    colours = SKY, GREEN, YELLOW, ORANGE, PINK, RED
    return [
        Group(runs[bands == k].tolist(), f"end {words[k]}", colours[k]) for k in np.unique(bands)
    ]


def _alike(ended: dict[int, Outcome], best: Solution, way: str) -> list[Group]:
    """The runs that share a cost or their intervals: the optimum's, and the most common others."""

    def key(cost: float, intervals: Array) -> Hashable:
        return round(cost / best.cost, 7) if way == "cost" else intervals.tobytes()

    keys = {k: key(each.cost, each.answer.intervals) for k, each in ended.items() if each.answer}
    members: dict[Hashable, list[int]] = {}
    for run, shared in keys.items():
        members.setdefault(shared, []).append(run)
    optimal = key(best.cost, best.intervals)
    by_size = sorted(members, key=lambda each: (each != optimal, -len(members[each])))
    colours = COLOURS if optimal in members else COLOURS[1:]
    named = by_size[: len(colours)]
    named.sort(key=lambda each: (each != optimal, min(ended[k].cost for k in members[each])))

    groups = []
    for each, colour in zip(named, colours, strict=False):
        outcomes = [ended[k] for k in members[each]]
        cheapest = min(outcomes, key=lambda outcome: outcome.cost)
        words = _words(outcomes, best, way, is_optimal=each == optimal)
        groups.append(Group(members[each], f"end {words} (◆)", colour, cheapest.answer.location))
    rest = [run for run, shared in keys.items() if shared not in named]
    if rest:
        groups.append(Group(rest, "end elsewhere", GREY))
    return groups


def _words(outcomes: list[Outcome], best: Solution, way: str, is_optimal: bool) -> str:
    """What a group of runs has in common."""
    costs = [outcome.cost for outcome in outcomes]
    if way == "cost":
        excess = percent(min(costs), best.cost)
        return f"at the {best_name(best)}" if excess == "0%" else f"{excess} above"
    whose = "the best" if is_optimal else "another"
    return f"with {whose} T, up to {percent(max(costs), best.cost)} above"
