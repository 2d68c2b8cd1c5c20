"""Plain alternation between the best intervals and the best location: Perturb's first half."""

from collections.abc import Generator, Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..model.instance import Instance
from ..model.steps import Event, Step
from ..text import money
from .algorithm import TOLERANCE, algorithm, first_location, generator_for
from .moves import State, changes, optimise_intervals, optimise_location, saving, starting, where

PSEUDOCODE = """
    pick a start X;  T ← best intervals at X
    X ← Weber point for T
    T ← best intervals at X;  if T changed, go to 2
    stop with X and T
"""


@algorithm("Alternation", PSEUDOCODE)
def alternation(
    instance: Instance, start: ArrayLike | None = None, seed: int = 0
) -> Iterator[Step]:
    """Take turns until the intervals repeat."""
    now = optimise_intervals(instance, first_location(instance, start, generator_for(seed)))
    yield Step(*now, starting(instance, now), Event.START, 1)
    now = yield from alternate(instance, now)
    yield Step(*now, f"Stop at {where(instance, now)} with cost {money(now.cost)}.", Event.DONE, 4)


def alternate(instance: Instance, now: State) -> Generator[Step, None, State]:
    """Lines 2 and 3: the best location for the intervals and the reverse, until T repeats."""
    while True:
        moved = optimise_location(instance, now.intervals, now.location)
        if np.array_equal(moved.location, now.location):
            yield Step(*moved, "The DC is already at the Weber point for T.", Event.LOOK, 2)
        else:
            text = f"Move to the Weber point {where(instance, moved)}: {saving(now, moved)}."
            yield Step(*moved, text, Event.MOVE, 2)
        now = optimise_intervals(instance, moved.location)
        if now.cost >= moved.cost * (1 - TOLERANCE):
            text = (
                f"The intervals are still the best here: alternation stops at {money(moved.cost)}."
            )
            yield Step(*moved, text, Event.LOOK, 3)
            return moved
        yield Step(*now, f"Change {changes(moved, now)}: {saving(moved, now)}.", Event.MOVE, 3)
