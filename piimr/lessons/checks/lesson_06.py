"""What if we change one interval at a time?"""

import math
from typing import Any

import numpy as np

from ...core import interval_bounds
from ...core.algorithms.moves import cheaper
from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...core.text import money, plural
from ...heuristics.local_search import local_search
from ...io.examples import example
from ..algorithm_exercises import RUGGED, Case, WriteIt
from ..answers import Hint, as_numbers
from ..marking import expect_count
from .long_runs import FAR_START, USUAL_LIMITS

RARE_SEEDS = 64, 94, 137
"""On these seeds, some mistakes change the end that seldom do so."""
LONGEST = Case(FAR_START)
CASES = [
    Case("one-at-a-time"),
    *(Case(seed) for seed in (*RARE_SEEDS, *range(20))),
    *(Case(seed, n=n) for n in (8, 12, 3, 1) for seed in range(2)),
    Case(0, n=4, settings=RUGGED),
    Case(1, n=30),
    LONGEST,
]

GO_ON = "Go on for as long as any neighbour is cheaper, even by a little, with no limit on moves."
MOVES = {"no move": 0} | {plural(count, "move"): count for count in USUAL_LIMITS}
"""For each version that stops too soon, the number of moves after which it stops."""
HINTS = {
    "no move": "never leaves its first vector. Make each neighbour from a copy of T, and replace "
    "T by the cheapest neighbour.",
    "only doubles": "only doubles intervals. Try halving each interval too.",
    "only halves": "only halves intervals. Try doubling each interval too.",
    "first improvement": "takes the first neighbour that is cheaper. Evaluate all the neighbours, "
    "and move to the cheapest.",
    "not the DC": "never changes T[0]. The DC's interval can be halved and doubled too.",
    "not the last": "never changes the last interval. There are n + 1 intervals.",
    "held still": "evaluates the neighbours without moving the DC. Give each its Weber point.",
    "best intervals": "evaluates each Weber point with its best intervals. Pass the vector too: "
    "`instance.cost(X, T)`.",
    **{name: f"stops after {name} at most. {GO_ON}" for name, count in MOVES.items() if count},
}


def _flawed_changes(mistake: str, n: int) -> Array:
    """One row for each neighbour, with the factors by which the intervals are multiplied."""
    sites = np.arange(n + 1)
    changed = {"not the DC": sites[1:], "not the last": sites[:-1]}.get(mistake, sites)
    factors = {"only doubles": [2.0], "only halves": [0.5]}.get(mistake, [0.5, 2.0])
    return np.array([np.where(sites == i, factor, 1) for i in changed for factor in factors])


def flawed(mistake: str, instance: Instance, start: Array) -> Array:
    """Local Search with one of the mistakes in HINTS."""

    def cost_of(points: Array, vectors: Array) -> Any:
        return instance.cost(points, None if mistake == "best intervals" else vectors)

    changes = _flawed_changes(mistake, instance.n)
    intervals = instance.best_intervals(start)
    moves = 0
    while True:
        location = instance.best_location(intervals)
        cost_now = cost_of(location, intervals)
        neighbours = intervals * changes
        points = location if mistake == "held still" else instance.best_location(neighbours)
        costs = cost_of(points, neighbours)
        better = [k for k, cost in enumerate(costs) if cheaper(cost, cost_now)]
        if not better or moves == MOVES.get(mistake):
            return location
        intervals = neighbours[better[0] if mistake == "first improvement" else costs.argmin()]
        moves += 1


exercise_1 = WriteIt(local_search, "piimr.local_search", CASES, flawed, HINTS, go_on=GO_ON)


def _choices(instance: Instance) -> Array:
    """How many intervals Theorem 6 allows for each site."""
    lower, upper = interval_bounds(instance)
    return np.log2(upper / lower) + 1


def exercise_2(answer: Any) -> str:
    """How many vectors lie within Theorem 6's bounds."""
    choices = _choices(example("one-at-a-time"))
    doublings = choices - 1
    example_count = "From ½ to 2 there are three intervals: ½, 1 and 2."
    mistakes = {
        "That is the sum of the sites' choices. Any choice for one site goes with any choice for "
        "the others, so multiply them.": choices.sum(),
        f"That counts only one of each site's two bounds. {example_count}": doublings.prod(),
        f"That multiplies the ratios `upper / lower`. {example_count}": 2 ** doublings.sum(),
    }
    advice = "Count each site's powers of two from `lower` to `upper`, and multiply the counts."
    expect_count(answer, round(choices.prod()), mistakes, otherwise=advice)
    digits = math.log10(_choices(random_instance(50)).prod())
    return f"A computer can try them all. But with 50 retailers there are about 10^{digits:.0f}."


def _changes_from_the_optimum(seed: int) -> int:
    """How many halvings and doublings Local Search ends from the optimum. A Hint, if none."""
    instance = random_instance(5, seed)
    best = solve(instance)
    # Local Search may keep its default seed, or get the instance's seed.
    for found in local_search(instance), local_search(instance, seed=seed):
        if cheaper(best.cost, found.cost):
            return round(abs(np.log2(found.intervals / best.intervals)).sum())
    raise Hint(
        f"For seed {seed}, Local Search and the optimum both cost {money(best.cost)}. Try "
        "other seeds in a loop, with no `start` for Local Search. Compare the costs with "
        "`np.isclose`, because the computer's rounding can make equal costs differ in their last "
        "digits."
    )


def exercise_3(answer: Any) -> str:
    """A seed on whose instance Local Search misses the optimum. Several such seeds pass too."""
    seeds = as_numbers(answer).tolist()
    if not seeds or not all(seed >= 0 and seed.is_integer() for seed in seeds):
        raise Hint("Give the seed: a whole number of at least 0.")
    changes = [_changes_from_the_optimum(int(seed)) for seed in seeds]
    return (
        f"For seed {seeds[0]:.0f}, it takes {changes[0]} halvings or doublings to get from Local "
        "Search's answer to the optimum. So the optimum is not a neighbour."
    )
