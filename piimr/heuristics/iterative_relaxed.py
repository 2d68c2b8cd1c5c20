"""IterativeRelaxed (Keskin, 2007): alternation with any positive intervals, from many starts."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from piimr.core import (
    Action,
    Array,
    Control,
    Event,
    Instance,
    Line,
    State,
    algorithm,
    cheaper,
    chunks,
    pick_start,
    plural,
    random_generator,
    whole,
)

START = Line(
    "pick a start X;  T ← best relaxed intervals at X",
    Event.START,
    lambda f: f"Start at {f.where}, where the best intervals cost {f.cost}.",
)
ALTERNATE = Line(
    "while the cost falls:  X ← Weber point for T;  T ← best relaxed intervals at X",
    Event.MOVE,
    lambda f: f"Move to {f.where}: {f.saving}.",
)
REPEAT = Line(
    "if restarts are left, go to 1",
    Event.LOOK,
    lambda f: (
        f"Start {f['start']} of {f['restarts']} settles after {plural(f['rounds'], 'round')}."
    ),
)
STOP = Line(
    "stop with the cheapest X and T",
    Event.DONE,
    lambda f: f"The best relaxed cost found is {f.cost}, at {f.where}.",
)

MAX_ROUNDS = 500


@algorithm(
    "IterativeRelaxed",
    [START, ALTERNATE, REPEAT, STOP],
    limit=5_000,
    relaxed=True,
    controls={"restarts": Control("Starts", "How many starts are tried")},
)
def iterative_relaxed(
    instance: Instance, restarts: int = 50, seed: int = 0, start: ArrayLike | None = None
) -> Iterator[Action]:
    """Alternate between relaxed intervals and the Weber point, from many starts.

    Parameters
    ----------
    instance : Instance
        With at most 5,000 retailers.
    restarts : int
        How many starts.
    seed : int
        Fixes the random choices.
    start : array_like, optional
        The first location X. By default, a random point of the sites' convex hull.

    Returns
    -------
    Solution
        Its intervals are not powers of two. Its location is the source's warm start for the other
        heuristics.

    Raises
    ------
    InputError
        If an argument is out of range, or the instance is too large.

    References
    ----------
    B. B. Keskin, dissertation, Texas A&M University, 2007, section IV.7.1.

    Examples
    --------
    >>> import piimr
    >>> instance = piimr.random_instance(5)
    >>> iterative_relaxed(instance).cost < piimr.solve(instance).cost
    True
    """
    instance.refuse_own_costs("IterativeRelaxed", "it needs Roundy's relaxed intervals")
    restarts = whole("restarts", restarts, 1)
    rng = random_generator(seed)
    starts = [pick_start(instance, start, rng)]
    starts += [pick_start(instance, None, rng) for _ in range(restarts - 1)]

    best = None
    for k, path in enumerate(_paths(instance, np.array(starts)), 1):
        yield START(path[0])
        for now in path[1:]:
            yield ALTERNATE(now)
        if best is None or path[-1].cost < best.cost:
            best = path[-1]
        yield REPEAT(path[-1], start=k, restarts=restarts, rounds=len(path) - 1)
    assert best is not None
    yield STOP(best)


def _paths(instance: Instance, starts: Array) -> Iterator[list[State]]:
    """The states that line 2 passes through, from each start.

    The starts advance side by side, so that one NumPy call does a round for all of them.
    """
    for part in chunks(len(starts), instance.n + 1):
        locations = starts[part]
        paths: list[list[State]] = [[] for _ in locations]
        going = np.arange(len(paths))  # The paths whose cost is still falling.
        last_costs = np.full(len(paths), np.inf)
        for _ in range(MAX_ROUNDS):
            setup = instance.setup_costs(locations)
            intervals = instance.lots.relaxed(setup)
            costs = instance.evaluate(locations, intervals, setup)
            fell = cheaper(costs, last_costs)
            if not fell.any():
                break
            for row in np.flatnonzero(fell).tolist():
                paths[going[row]].append(State(locations[row], intervals[row], costs.item(row)))
            going = going[fell]
            last_costs = costs[fell]
            locations = instance.best_location(intervals[fell])
        yield from paths
