"""The exercises of notebooks 8, 8b and 8c: the experiments."""

import math
from functools import cache
from typing import Any

import pandas as pd

from ...core.algorithms.optimum import solve
from ...core.errors import InputError
from ...core.model.instance import Instance
from ...core.text import percent, place, plural
from ...debugging.running.subjects import instance_of
from ...experiments.comparison import Comparison, compare
from ...experiments.designs import stored
from ...experiments.rerun import rerun
from ...experiments.study import study
from ...experiments.summaries import FOUND
from ...heuristics.baselines import location_first
from ...heuristics.perturb import perturb
from ..answers import Hint, as_number
from ..marking import expect_count, expect_number
from .counterexamples import as_instance_and_start, as_points

EXPENSIVE_DISTANCE = {"distance_cost": 60, "dc_distance_cost": 60}
LONG_PROBE = 20
LONG_PROBE_EXCESS = 20
"""In exercise 3, Perturb must end more than this many percent above the optimum."""
MANY_RETAILERS = 20
BASELINE_EXCESS = 5
"""In exercise 6, the baseline must end more than this many percent above the optimum."""


def _excess(cost: float, optimum: float) -> float:
    return 100 * (cost / optimum - 1)


# 8. How much does the method matter?


def exercise_1(answer: Any) -> str:
    """The label of the row in which Perturb is furthest above the optimum."""
    results = stored("table11")
    runs = results[results.algorithm == "Perturb"]
    worst = runs.excess.idxmax()
    label = as_number(answer)
    if label != worst:
        raise Hint(_why_not_the_worst_row(label, runs))
    row, instance, _, start = rerun(results, worst)
    longer_run = perturb(instance_of(instance), 5, start=start)
    with_longer_probes = _excess(longer_run.cost, row["optimum"])
    return (
        f"Perturb ends {row['excess']:.2f}% above the optimum there. "
        f"With λ = 5, it ends {with_longer_probes:z.2f}% above."
    )


def _why_not_the_worst_row(label: float, runs: pd.DataFrame) -> str:
    if label == runs.gap.idxmax():
        return (
            "That row has Perturb's largest `gap`, which is measured from the lower bound. "
            "Use `excess`, which is measured from the optimum."
        )
    if label == runs.excess.argmax():
        return "That is the row's position among Perturb's rows. `idxmax()` gives its label."
    if math.isclose(label, runs.excess.max(), rel_tol=0.01):
        return "That is the largest excess itself. `idxmax()` gives the label of its row."
    return 'Keep the rows whose `algorithm` is "Perturb", and take `excess.idxmax()`.'


@cache
def _misses() -> int:
    """How many runs of exercise 2's study miss the optimum."""
    runs = study(
        [5], 30, perturb, metric="euclidean", ranges=EXPENSIVE_DISTANCE, workers=1, progress=False
    )
    return int((runs.excess > FOUND).sum())


def exercise_2(answer: Any) -> str:
    """On how many of 30 instances Perturb misses the optimum when distance is expensive."""
    right = _misses()
    mistakes = {
        "That is how often Perturb finds the optimum. Count the other rows.": 30 - right,
        "That is the share of the runs. `.sum()` gives their number.": right / 30,
        "That is all of the runs. Use `excess`, and not `gap`. Even the optimum has a gap.": 30,
    }
    advice = (
        "Study 30 instances with five retailers. Give the study `algorithms=piimr.perturb`, the "
        "`metric` and the `ranges`, and keep the warm start. Then count the rows with "
        "`excess > 1e-6`. Do not use `excess > 0`, which also counts the computer's rounding."
    )
    expect_count(answer, right, mistakes, otherwise=advice)
    return (
        "When distance is expensive, the best intervals depend more on the location. "
        "So there are more regions in which Perturb can get stuck."
    )


# 8b. The worst case


def exercise_3(answer: Any) -> str:
    """An instance on which Perturb with long probes ends over 20% above the optimum."""
    instance, start = as_instance_and_start(answer)
    # With no start given, any of the sites may be the one from which Perturb fails.
    starts = instance.locations if start is None else as_points(start, 1)
    try:
        cost = max(perturb(instance, LONG_PROBE, start=each).cost for each in starts)
    except InputError as error:
        raise Hint(str(error)) from None
    optimum = solve(instance).cost
    if _excess(cost, optimum) <= LONG_PROBE_EXCESS:
        where = "the worst of the sites" if start is None else place(starts[0])
        raise Hint(
            f"With λ = {LONG_PROBE}, and starting at {where}, Perturb ends "
            f"{percent(cost, optimum)} above the optimum. It must be more than "
            f"{LONG_PROBE_EXCESS}%. Give what `search` returns for "
            f"`partial(piimr.perturb, step={LONG_PROBE})` and `excess={LONG_PROBE_EXCESS}`."
        )
    return (
        f"Perturb ends {percent(cost, optimum)} above the optimum. "
        "No single probe distance suits every instance."
    )


TRAP = Instance(
    locations=[(90, 60), (80, 80), (20, 30)],
    demand=[2000, 100],
    order_cost=[50, 2, 4],
    trip_cost=0,
    distance_cost=[2, 200, 200],
    holding_cost=[3, 7, 4],
    names=["Factory", "City", "Village"],
)
"""The trap of notebook 8b. Perturb gets stuck at the Village."""


def exercise_4(answer: Any) -> str:
    """The smallest whole probe distance with which Perturb gets out of the trap."""
    distance = as_number(answer)
    if not 1 <= distance <= 1e6 or distance != round(distance):
        raise Hint("Give a whole number from 1 to 100.")
    if not _escapes(distance):
        raise Hint(f"With λ = {distance:g}, Perturb does not reach the optimum from the Village.")
    if any(_escapes(shorter) for shorter in range(1, int(distance))):
        raise Hint(f"With λ = {distance:g}, Perturb reaches the optimum. A smaller λ does too.")
    return "A probe must go far enough to reach a point that is cheaper than the Village."


def _escapes(distance: float) -> bool:
    cost = perturb(TRAP, distance, start=TRAP.locations[2]).cost
    return _excess(cost, solve(TRAP).cost) < FOUND


# 8c. Is it worth deciding together?


def exercise_5(answer: Any) -> str:
    """The mean excess of "Location first" in the setting that is worst for it."""
    results = stored("together")
    baseline = results[results.algorithm == "Location first"]
    hardest = baseline[(baseline.distance_factor == 10) & (baseline["skew"] == 2)]
    few, many = hardest[hardest.n == 5], hardest[hardest.n == 50]
    right = few.excess.mean()
    mistakes = {
        "That is the mean for 50 retailers. Keep the rows with `n == 5`.": many.excess.mean(),
        "That is the mean of both sizes. Keep the rows with `n == 5`.": hardest.excess.mean(),
        "That is the mean `gap`. Use `excess`, which is measured from the optimum.": few.gap.mean(),
        "That is the median. Give the mean.": few.excess.median(),
        "That is the largest excess. Give the mean.": few.excess.max(),
        "That is a share. Give it in percent, as the column `excess` does.": right / 100,
    }
    advice = (
        "Keep the rows with that `algorithm`, `n`, `distance_factor` and `skew`, and take "
        'the mean of `excess`. Write `["skew"]`, because `.skew` is a method of pandas.'
    )
    expect_number(answer, right, mistakes, otherwise=advice, digits=2)
    return f"With 50 retailers it is only {many.excess.mean():.1f}%."


def exercise_6(answer: Any) -> str:
    """A large instance on which "Location first" ends over 5% above the optimum."""
    if not isinstance(answer, Instance):
        raise Hint("Give an instance, such as one that `piimr.random_instance` returns.")
    if answer.n < MANY_RETAILERS:
        raise Hint(
            f"Your instance has {plural(answer.n, 'retailer')}. It needs {MANY_RETAILERS} or more."
        )
    cost, optimum = location_first(answer).cost, solve(answer).cost
    ending = f'"Location first" ends {percent(cost, optimum)} above the optimum there.'
    if _excess(cost, optimum) <= BASELINE_EXCESS:
        raise Hint(
            f"{ending} It must be more than {BASELINE_EXCESS}%. It does worst with a high "
            "`distance_cost` and a high `skew`. Try several seeds."
        )
    return f"{ending} A small mean does not protect every instance."


# 8b. Which heuristic is better?


def exercise_7(answer: Any) -> str:
    """In how many pairs of the stored study Circle is lower than Local Search."""
    results = stored("table11")
    right = compare(results, "Circle", "Local Search")
    if isinstance(answer, Comparison):
        raise Hint("That is a whole comparison. Read the number in it, and give only that number.")
    excess = results.pivot(index=["n", "seed"], columns="algorithm", values="excess")
    mistakes = {
        "That also counts differences that come only from the computer's rounding. Count a pair "
        "only if Circle is lower by more than 1e-6.": (
            (excess["Circle"] < excess["Local Search"]).sum()
        ),
        "That is the number of pairs in which the two are equal.": right.ties,
        "That is the number of pairs in which Circle is higher.": right.losses,
        "That is the number of all pairs.": right.wins + right.ties + right.losses,
        "That is the number against Perturb. Compare Circle with Local Search.": (
            compare(results, "Circle", "Perturb").wins
        ),
    }
    advice = 'Read it in `piimr.compare(results, "Circle", "Local Search")`.'
    expect_count(answer, right.wins, mistakes, otherwise=advice)
    return "Circle found the optimum every time, so these are the misses of Local Search."


def exercise_8(answer: Any) -> str:
    """The percentage of Perturb's cold runs that end within 0.01% of the optimum."""
    cold, warm = _near_the_optimum("cold-starts"), _near_the_optimum("table11")
    right = 100 * cold.mean()
    mistakes = {
        "That is a share. Multiply it by 100 to get percent.": cold.mean(),
        "That is the number of such runs. Give it in percent of Perturb's runs.": cold.sum(),
        "That is the percentage of the other runs, which end higher.": 100 - right,
        'That is the percentage with a warm start. Use `stored("cold-starts")`.': 100 * warm.mean(),
    }
    advice = "Keep Perturb's rows, and take 100 times the mean of `excess <= 0.01`."
    expect_number(answer, right, mistakes, otherwise=advice, within=0.001, digits=2)
    return f"With a warm start it is {100 * warm.mean():.0f}%."


def _near_the_optimum(experiment: str) -> pd.Series:
    """For each of Perturb's runs, whether it ended within 0.01% of the optimum."""
    results = stored(experiment)
    return results[results.algorithm == "Perturb"].excess <= 0.01
