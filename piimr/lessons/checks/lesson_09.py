"""The exercises of notebooks 9 and 9b: debugging a heuristic of your own."""

import copy
import itertools
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance
from ...core.model.steps import Event, Step
from ...core.model.table10 import random_instance
from ...core.text import place, plural
from ...debugging.recording.heuristic import Heuristic
from ...debugging.recording.recorder import record
from ...debugging.running.subjects import instance_of
from ...experiments.comparison import Comparison
from ...experiments.rerun import rerun
from ...io.examples import example
from ..algorithm_exercises import MadeCase
from ..answers import Hint, as_number, result_of
from ..marking import expect_number, same_place
from .long_runs import TWO_TOWNS

SECONDS = 10.0
"""How long one run may take. It should need a thousandth of that."""


# 9.1: the cooling factor

ROUNDS = 1_000
FALL = 1e-4


def exercise_1(answer: Any) -> str:
    """The cooling factor with which 1,000 rounds end at a ten-thousandth of the temperature."""
    right = FALL ** (1 / ROUNDS)
    mistakes = {
        "That is the factor for the whole run. What is the factor for one round?": FALL,
        "That is the share that each round takes away. Give the share that it keeps.": 1 - right,
        "That is what you get if each round subtracts the same amount. But each round "
        "multiplies the temperature.": 1 - (1 - FALL) / ROUNDS,
        "With that factor the temperature rises. The factor must be below 1.": 1 / right,
    }
    advice = (
        "After 1,000 rounds, the temperature has been multiplied by `cooling ** 1000`. "
        "That must be 0.0001. Give four decimals."
    )
    # Everything is rounded to the four decimals that the exercise asks for.
    mistakes = {hint: round(value, 4) for hint, value in mistakes.items()}
    given = round(as_number(answer), 4)
    expect_number(given, right, mistakes, otherwise=advice, within=1e-4, digits=3)
    return "If your code works out the factor like this, it stays right when `rounds` changes."


# 9.2: alternation that stops when it has settled


def _random_case(n: int, seed: int, metric: str) -> MadeCase:
    instance = random_instance(n, seed, metric, distance_cost=60, skew=2)
    code = f'piimr.random_instance({n}, {seed}, "{metric}", distance_cost=60, skew=2)'
    return MadeCase(instance, code, (0, 0))


def _cases() -> list[MadeCase]:
    """Runs of several sizes and metrics. The last three need 7, 8 and 22 rounds."""
    instance = example("stops-early")
    code = 'piimr.example("stops-early")'
    return [
        *(MadeCase(instance, code, start) for start in [(50, 60), (10, 20), (90, 10), (45, 78)]),
        _random_case(2, 0, "sqeuclidean"),
        _random_case(12, 18, "euclidean"),
        _random_case(30, 13, "manhattan"),
        TWO_TOWNS,
    ]


MOST_IDLE_CALLS = 8
"""From a settled start, one round is enough. Even a wasteful round needs fewer Weber points than
this, while a fixed number of rounds that is enough for every case needs more."""


def exercise_2(answer: Any) -> str:
    """Alternation that stops when it has settled: no sooner, and no later."""
    cases = _cases()
    # A plain call finds a blank or a missing function, which the recorder would not tell apart.
    result_of(answer, cases[0].instance, np.array(cases[0].start, float), seconds=SECONDS)

    def by_position(instance: Instance, start: Array) -> Any:
        return answer(instance, start)

    has_our_names = Heuristic(answer).takes("start")
    for case in cases:
        if fault := _fault_in_run(answer if has_our_names else by_position, case):
            if not has_our_names:
                raise Hint(f"{fault}\nTo watch it, name its arguments `instance, start`.")
            name = getattr(answer, "__name__", "tidy")
            raise Hint(
                f"{fault}\nTo see that run, put this line in a cell:\n"
                f"`piimr.explore({case.code}, {name}, start={case.start})`"
            )
    _expect_no_idle_rounds(answer, cases[0])
    return f"In all {len(cases)} runs, it stops as soon as the DC has settled, and has no flag."


def _path_of_alternation(case: MadeCase) -> list[Array]:
    """The location after each round, until the intervals stay the same."""
    instance = case.instance
    intervals = instance.best_intervals(case.start)
    path = []
    while True:
        path.append(instance.best_location(intervals))
        next_intervals = instance.best_intervals(path[-1])
        if np.array_equal(next_intervals, intervals):
            return path
        intervals = next_intervals


def _fault_in_run(function: Any, case: MadeCase) -> str:
    """What is wrong with the function's run on this case. The text is empty if nothing is."""
    heuristic = Heuristic(function)
    options = heuristic.options(case.instance, {}, start=case.start)
    run = result_of(record, case.instance, heuristic, options, SECONDS, seconds=np.inf)
    if run.ending == "time limit":
        return (
            f"It was still running after {SECONDS:g} s, so the check stopped it. "
            "Leave the loop when the intervals are the same as before."
        )
    if run.error:
        return f"It stops with an error. {run.error}"
    if run.flags:
        step, kind, message = run.flags[0]
        return f'Step {step} has the flag "{kind}". {message}'
    end = run.locations[-1]
    path = _path_of_alternation(case)
    if same_place(end, path[-1]):
        return _repeated_steps(function, case)
    for rounds, location in enumerate(path, start=1):
        if same_place(end, location):
            return (
                f"It ends where the DC is after {plural(rounds, 'round')}, but this run needs "
                f"{len(path)} rounds. Go on for as long as the best intervals change, with no "
                "limit on the number of rounds."
            )
    return f"It ends at {place(end)}, but alternation settles at {place(path[-1])}."


def _to_the_end(function: Any, instance: Instance, start: ArrayLike) -> Any:
    """What the function returns, or a list of all that it yields."""

    def run() -> Any:
        result = function(instance, np.array(start, float))
        return list(result) if isinstance(result, Iterator) else result

    return result_of(run, seconds=SECONDS)


def _repeated_steps(function: Any, case: MadeCase) -> str:
    """A hint if it yields the same plan twice in a row, which means that it stops too late."""
    result = _to_the_end(function, case.instance, case.start)
    steps = result if isinstance(result, list) else []
    moves = [step for step in steps if isinstance(step, Step) and step.event is Event.MOVE]
    repeats = sum(
        np.allclose(first.location, second.location)
        and np.array_equal(first.intervals, second.intervals)
        for first, second in itertools.pairwise(moves)
    )
    if not repeats:
        return ""
    return (
        f"It goes on for {plural(repeats, 'round')} after the DC has settled, and yields the same "
        "plan again. Compare the intervals before you yield the next step."
    )


def _expect_no_idle_rounds(function: Any, case: MadeCase) -> None:
    """Count the Weber points that it asks for, since a round need not yield a step."""
    calls = []

    def best_location(intervals: ArrayLike) -> Array:
        calls.append(intervals)
        return case.instance.best_location(intervals)

    counting = copy.copy(case.instance)
    vars(counting)["best_location"] = best_location
    _to_the_end(function, counting, _path_of_alternation(case)[-1])
    if len(calls) > MOST_IDLE_CALLS:
        raise Hint(
            f"From a start where the DC has already settled, it calls `best_location` "
            f"{len(calls):,} times. Leave the loop as soon as the intervals are the same as before."
        )


# 9.3: a test made from the counterexample

ALLOWED_EXCESS = 1.0
EDGE = 0.05
"""The test is tried on answers that are this far on each side of the allowed excess."""
Locator = Callable[[Instance], Array]


def exercise_3(answer: Any) -> str:
    """A test that a heuristic passes only if it ends within 1% of the optimum."""
    passed, excess = _try_test(answer, _from_every_site)
    if excess <= ALLOWED_EXCESS:
        raise Hint(
            f"The bug does not show on your instance: `from_every_site` ends {excess:z.2f}% above "
            "the optimum there. Use an instance such as `found.instance`."
        )
    if passed:
        raise Hint(_wrong_verdict("`from_every_site`", excess, passed))
    for target in (0, ALLOWED_EXCESS - EDGE, ALLOWED_EXCESS + EDGE):
        passed, excess = _try_test(answer, _ending_at(target))
        if passed != (excess <= ALLOWED_EXCESS):
            raise Hint(_wrong_verdict("a heuristic", excess, passed))
    return "The bug fails your test and a good heuristic passes, so you will see if it comes back."


def _wrong_verdict(heuristic: str, excess: float, passed: bool) -> str:
    return (
        f"The check gave your test {heuristic} with an excess of {excess:z.2f}%, and your test "
        f"returned {passed}. It must return True only up to {ALLOWED_EXCESS:g}% above the cost "
        "that `piimr.solve` finds, and False above that."
    )


def _try_test(test: Any, heuristic: Locator) -> tuple[bool, float]:
    """What the test says of the heuristic, and its largest excess on the test's instances."""
    excesses = []

    def watched(instance: Instance) -> Array:
        location = heuristic(instance)
        excesses.append(100 * (instance.cost(location) / solve(instance).cost - 1))
        return location

    verdict = result_of(test, watched)
    if not isinstance(verdict, int | np.integer | np.bool_) or verdict not in (False, True):
        raise Hint(f"Return True or False. Your test returns a `{type(verdict).__name__}`.")
    if not excesses:
        raise Hint("Your test never calls the heuristic that it is given.")
    return bool(verdict), max(excesses)


def _from_every_site(instance: Instance) -> Array:
    """The heuristic of notebook 9b, with its bug."""
    visited = []
    for location in instance.locations:
        for _ in range(3):
            weights = instance.weber_weights(instance.best_intervals(location))
            location = np.average(instance.locations, axis=0, weights=weights)
            visited.append(location)
    return min(visited, key=instance.cost)


def _ending_at(excess: float) -> Locator:
    """A heuristic that ends this many percent above the optimum, on any instance where it can."""

    def heuristic(instance: Instance) -> Array:
        best = solve(instance)
        target = best.cost * (1 + excess / 100)
        expensive = max([*instance.locations, _from_every_site(instance)], key=instance.cost)
        if excess == 0 or instance.cost(expensive) <= target:
            return best.location

        # The cost is continuous, so it meets the target on the line between these two points.
        def point(share: float) -> Array:
            return best.location + share * (expensive - best.location)

        return point(brentq(lambda share: instance.cost(point(share)) - target, 0, 1))

    return heuristic


# 9.4: enough instances to tell two heuristics apart

SKEW = 2
SAMPLE_SIZE = 30
"""How many of a study's instances are rebuilt and inspected. Each takes a little time."""


def exercise_4(answer: Any) -> str:
    """A paired comparison that shows a difference between `fixed` and Local Search."""
    if not isinstance(answer, Comparison) or answer._rows is None:
        raise Hint("Give what `piimr.compare` returns.")
    if {answer.first, answer.second} != {"fixed", "Local Search"}:
        raise Hint(
            f'You compared "{answer.first}" with "{answer.second}". '
            'Compare "fixed" with "Local Search".'
        )
    if answer.column not in ("excess", "gap", "cost"):
        raise Hint(f'You compared the column "{answer.column}". Compare "excess".')
    rows = answer._rows
    searches = rows[rows.algorithm == "Local Search"]
    _expect_the_same_kind(searches)
    if (searches.start != "random").any():
        raise Hint(
            f'In your study, Local Search has the start "{searches.start.iloc[0]}". In the study '
            "above, it starts at a random location. Give `warm_start=False`."
        )
    pairs = plural(answer.wins + answer.ties + answer.losses, "pair")
    if not answer.shows_difference:
        raise Hint(f"With {pairs}, no difference is shown. Use more instances.")
    return f"{pairs} show a difference. When misses are rare, it takes many instances to see them."


def _expect_the_same_kind(runs: pd.DataFrame) -> None:
    """Expect instances that are drawn as notebook 9b's are, with any seeds."""
    advice = 'Draw them as above: `piimr.random_instance(5, seed, "manhattan", **hard_ranges)`.'
    runs = runs.drop_duplicates(["n", "instance"]).reset_index(drop=True)  # Leave out repeats.
    if len(runs) == 1 or runs.optimum.duplicated().any():
        raise Hint(f"Your study uses the same instance again and again. {advice}")
    sample = runs.sample(min(len(runs), SAMPLE_SIZE), random_state=0)
    try:
        instances = [instance_of(rerun(runs, label).instance) for label in sample.index]
    except InputError:
        raise Hint(
            "The check cannot find the instances of your study. piimr keeps only those of the "
            "latest studies. Run your study again, and then the check."
        ) from None
    if difference := _difference_in_kind(instances):
        raise Hint(f"Your study has instances {difference}. {advice}")


def _difference_in_kind(instances: list[Instance]) -> str:
    """How the instances differ from notebook 9b's. The text is empty if they do not."""
    for instance in instances:
        if instance.metric != "manhattan":
            return f'with the metric "{instance.metric}"'
        if instance.n != 5:
            return f"with {plural(instance.n, 'retailer')}"
        if (instance.distance_cost != 60).any():
            return "whose distance costs are not all 60"
    # The skew is the standard deviation of the logarithm of demand. A sample shows it only roughly,
    # so it counts as different only if it is four standard errors away.
    logarithms = np.log([instance.demand for instance in instances])
    standard_error = SKEW / np.sqrt(2 * logarithms.size)
    if abs(logarithms.std() - SKEW) > 4 * standard_error:
        return f"whose demand has a skew of about {logarithms.std():.1f}, and not {SKEW}"
    return ""
