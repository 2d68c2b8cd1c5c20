"""Where is the best point?"""

from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...core.text import plural
from ...heuristics.alternation import alternation
from ...io.examples import example
from ..algorithm_exercises import RUGGED, Case, WriteIt
from ..answers import Hint, as_words, borrowed_instance, result_of
from ..marking import Trial, expect_function, numbers_text
from .long_runs import TWO_TOWNS, USUAL_LIMITS

LONGEST = Case(TWO_TOWNS)
MOST_ROUNDS = 22
"""How many rounds the longest case needs."""
CASES = [
    Case("stops-early"),
    *(Case(seed) for seed in range(20)),
    *(Case(seed, n=n) for n in (1, 2, 3, 8, 20, 50) for seed in range(3)),
    *(Case(seed, n=8, settings=RUGGED) for seed in range(3)),
    Case(1, n=200),
    Case(17, n=200, settings=RUGGED),
    LONGEST,
]

GO_ON = (
    "Go on until the intervals repeat, with no limit on the number of rounds. "
    "`np.array_equal(T, before)` tells you when they do."
)
ROUNDS = {"stays": 0} | {plural(rounds, "round"): rounds for rounds in USUAL_LIMITS}
"""For each version that stops too soon, the number of rounds after which it stops."""
HINTS = {
    "stays": "returns its start. In each round, set X to the Weber point.",
    **{name: f"stops after {name} at most. {GO_ON}" for name, rounds in ROUNDS.items() if rounds},
    "any": "stops as soon as one interval repeats. All of them must repeat.",
    "mean": "always moves to the weighted mean, which is right only for squared distance. "
    "`instance.best_location(T)` is right for every metric.",
}


def flawed(mistake: str, instance: Instance, start: Array) -> Array:
    """Alternation with one of the mistakes in HINTS."""
    location = start
    for _ in range(ROUNDS.get(mistake, 10 * MOST_ROUNDS)):
        intervals = instance.best_intervals(location)
        if mistake == "mean":
            weights = instance.weber_weights(intervals)
            location = np.average(instance.locations, axis=0, weights=weights)
        else:
            location = instance.best_location(intervals)
        repeats = instance.best_intervals(location) == intervals
        if repeats.all() or (mistake == "any" and repeats.any()):
            break
    return location


class _CountingInstance:
    """It behaves as an instance, and counts the calls of `best_location`."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.rounds = 0

    def best_location(self, intervals: Any) -> Array:
        self.rounds += 1
        return self._instance.best_location(intervals)

    def __getattr__(self, name: str) -> Any:
        return getattr(self._instance, name)


def _rounds_made(function: Any, case: Case) -> int:
    """How often the function calls `best_location`. It is 0 if the calls cannot be counted."""
    counting = _CountingInstance(case.instance)
    try:
        result_of(function, counting, np.array(case.start))
    except Hint:  # The function needs a real instance.
        return 0
    return counting.rounds


def _expect_a_stopping_test(function: Any) -> None:
    """Very many fixed rounds end in the right place too, but they are not what was asked for."""
    rounds = _rounds_made(function, CASES[0])
    if rounds >= MOST_ROUNDS and rounds == _rounds_made(function, LONGEST):
        raise Hint(
            f"Your function ends in the right places, but it made {rounds} rounds both on an "
            "instance that needs few and on one that needs many. No fixed number is enough for "
            f"every instance. {GO_ON}"
        )


exercise_1 = WriteIt(
    alternation, "alternation", CASES, flawed, HINTS, also=_expect_a_stopping_test, go_on=GO_ON
)


def exercise_2(answer: Any) -> str:
    """The sites from which L-BFGS-B ends in a local minimum that is not the best.

    L-BFGS-B needs SciPy, and this check must not. So the sites are named here, and a test runs it.
    """
    given = {word.casefold() for word in as_words(answer)} - {"and", "the"}
    if not given <= {"factory", "city", "town", "village"}:
        raise Hint("Give a list of names from `costly_trips.names`.")
    if given == {"city", "village"}:
        raise Hint("Those are the starts that reach the least cost. Name the others.")
    if given != {"factory", "town"}:
        raise Hint(
            "For each site, print its name and the cost at which `piimr.lbfgsb` ends. "
            "Name every site whose cost is clearly above the least. Compare with `np.isclose`."
        )
    return "From these two it ends in a higher bowl. So one run proves nothing here."


def _weiszfeld_trial(points: Array, weights: Array, rounds: int) -> Trial:
    start = np.array([15.0, 60.0])

    def end(rounds: int = rounds, weights: Any = weights, power: int = 1) -> Array:
        location = start
        for _ in range(rounds):
            distances = np.linalg.norm(points - location, axis=1)
            location = np.average(points, axis=0, weights=weights / distances**power)
        return location

    mistakes = {
        "That is always one round. Measure the distances again from each new point.": end(1),
        "That is one round too few.": end(rounds - 1),
        "That is one round too many.": end(rounds + 1),
        "That leaves out the weights. Use each weight divided by its distance.": end(weights=1),
        "That is the mean weighted by w alone. Divide each weight by its distance.": end(power=0),
        "That divides by the squared distance. Use the distance itself.": end(power=2),
        "That multiplies by the distance. Divide by it.": end(power=-1),
    }
    description = f"weights = {numbers_text(weights)}, start = (15, 60) and rounds = {rounds}"
    return Trial((points, weights, start, rounds), description, end(), mistakes)


def exercise_3(function: Any) -> str:
    """Weiszfeld's method, for a given number of rounds."""
    shops = example("three-shops")
    trials = [_weiszfeld_trial(shops.locations, shops.distance_cost, rounds) for rounds in (1, 3)]
    for n in (2, 5, 9):
        points = random_instance(n, seed=n).locations
        trials.append(_weiszfeld_trial(points, np.arange(1.0, n + 2), rounds=2))
    advice = "Make exactly `rounds` rounds. In each, use the weights `weights / distances`."
    expect_function(function, trials, otherwise=advice, note=borrowed_instance(function))
    return "With more rounds, it comes as near to the Weber point as you like."
