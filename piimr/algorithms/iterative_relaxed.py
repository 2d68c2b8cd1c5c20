"""IterativeRelaxed (Keskin, 2007): alternation with any positive intervals, from many starts."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, chunks
from ..errors import whole
from ..model.instance import Instance
from ..model.steps import Event, Step
from ..text import money, plural
from .algorithm import TOLERANCE, algorithm, first_location, generator_for
from .moves import State, saving, starting, where

PSEUDOCODE = """
    pick a start X;  T ← best relaxed intervals at X
    while the cost falls:  X ← Weber point for T;  T ← best relaxed intervals at X
    if restarts are left, go to 1
    stop with the cheapest X and T
"""
MOST_ROUNDS = 500


@algorithm("IterativeRelaxed", PSEUDOCODE, limit=5_000, relaxed=True)
def iterative_relaxed(
    instance: Instance, restarts: int = 50, seed: int = 0, start: ArrayLike | None = None
) -> Iterator[Step]:
    """Alternate between relaxed intervals and the Weber point, from `restarts` starts.

    The first start is `start` if given. The intervals are not powers of two; the location is the
    source's warm start for the other heuristics.

    >>> import piimr
    >>> instance = piimr.random_instance(5)
    >>> iterative_relaxed(instance).cost < piimr.solve(instance).cost
    True
    """
    restarts, rng = whole("restarts", restarts, 1), generator_for(seed)
    starts = [first_location(instance, None if k else start, rng) for k in range(restarts)]
    best: State | None = None
    for number, path in enumerate(_paths(instance, np.array(starts)), 1):
        now = path[0]
        yield Step(*now, starting(instance, now), Event.RESTART if best else Event.START, 1)
        for new in path[1:]:
            yield Step(*new, f"Move to {where(instance, new)}: {saving(now, new)}.", Event.MOVE, 2)
            now = new
        best = now if best is None or now.cost < best.cost else best
        text = f"Start {number} of {restarts} settles after {plural(len(path) - 1, 'round')}."
        yield Step(*now, text, Event.LOOK, 3)
    assert best is not None
    text = f"The best relaxed cost found is {money(best.cost)}, at {where(instance, best)}."
    yield Step(*best, text, Event.DONE, 4)


def _paths(instance: Instance, starts: Array) -> Iterator[list[State]]:
    """Line 2 for each start. The starts advance side by side, so a round is one call."""
    for part in chunks(len(starts), instance.n + 1):
        locations = starts[part]
        paths: list[list[State]] = [[] for _ in locations]
        going, costs = np.arange(len(paths)), np.full(len(paths), np.inf)
        for _ in range(MOST_ROUNDS):
            setup = instance.setup_costs(locations)
            intervals = instance.lots.relaxed(setup)
            before, costs = costs, instance.lots.cost(setup, intervals)
            fell = costs < before * (1 - TOLERANCE)
            going, intervals, costs = going[fell], intervals[fell], costs[fell]
            if not len(going):
                break
            for k, *state in zip(going, locations[fell], intervals, costs.tolist(), strict=True):
                paths[k].append(State(*state))
            locations = instance.best_location(intervals)
        yield from paths
