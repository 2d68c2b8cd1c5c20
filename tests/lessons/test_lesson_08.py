"""Right and wrong answers to the exercises of notebooks 8, 8b and 8c."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import piimr
from piimr.lessons import check, stored
from piimr.lessons.checks.lesson_08 import TRAP

RESULTS = stored("table11")
PERTURB = RESULTS[RESULTS.algorithm == "Perturb"]
WORST = PERTURB.sort_values("excess").tail(1)


def hint(exercise, answer):
    verdict = check(exercise, answer)
    assert verdict.kind == "wrong"
    return verdict.remark


@pytest.mark.parametrize("number", range(1, 9))
def test_a_blank_is_untried_and_nonsense_is_wrong(number):
    assert check(f"8.{number}", ...).kind == "untried"
    for nonsense in ("a lot", None, True, float("nan"), float("inf"), [], {}, len, -1):
        assert check(f"8.{number}", nonsense).kind == "wrong"


@pytest.mark.parametrize(
    "row",
    [
        WORST.index[0],
        int(WORST.index[0]),
        str(WORST.index[0]),
        WORST.index,
    ],
    ids=lambda row: type(row).__name__,
)
def test_the_worst_row_may_come_in_any_form(row):
    remark = check("8.1", row).remark
    assert f"ends {PERTURB.excess.max():.2f}% above" in remark and "ends 0.00% above" in remark


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (PERTURB.gap.idxmax(), "Use `excess`"),
        (PERTURB.excess.argmax(), "position among"),
        (PERTURB.excess.max(), "excess itself"),
        (round(PERTURB.excess.max(), 2), "excess itself"),
        (WORST.index[0] + 1, "Keep the rows"),
        (len(RESULTS), "Keep the rows"),
        (PERTURB, "one number"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_row_is_told_what_it_is(row, words):
    assert words in hint("8.1", row)


def misses(**changes):
    options = {
        "algorithms": piimr.perturb,
        "metric": "euclidean",
        "ranges": {"distance_cost": 60, "dc_distance_cost": 60},
    }
    runs = piimr.study([5], 30, workers=1, progress=False, **options | changes)
    return (runs.excess > 1e-6).sum()


def test_the_misses_are_those_of_the_study_that_was_asked_for():
    right = misses()
    assert [count for count in range(31) if check("8.2", count)] == [right]
    assert check("8.2", float(right)) and check("8.2", pd.Series([right]))
    assert "the share" in hint("8.2", right / 30) and "not `gap`" in hint("8.2", 30)
    assert "Count the other" in hint("8.2", 30 - right)
    published = [piimr.iterative_relaxed, piimr.perturb, piimr.circle, piimr.local_search]
    assert "algorithms=piimr.perturb" in hint("8.2", misses(algorithms=published))
    assert "keep the warm start" in hint("8.2", misses(warm_start=False))
    assert "`ranges`" in hint("8.2", misses(ranges=None))


START = (40, 30)
STUBBORN = piimr.Instance(
    locations=[(62, 27), START, (76.2, 85.4), (60, 100), (50, 100)],
    demand=[10, 1500, 700, 4000],
    order_cost=[500, 30, 2, 90, 2],
    trip_cost=0,
    distance_cost=[20, 3, 200, 134, 14],
    holding_cost=[10, 12, 30, 30, 10.2],
    metric="manhattan",
)


def diluted(instance, cost_of, excess):
    """The instance with one more retailer, whose cost brings the excess down to this value."""

    def with_retailer(order_cost):
        return instance.replace(
            locations=[*instance.locations, instance.locations[1]],
            demand=[*instance.demand, 1e-3],
            order_cost=[*instance.order_cost, 10**order_cost],
            trip_cost=[*instance.trip_cost, 0],
            distance_cost=[*instance.distance_cost, 0],
            holding_cost=[*instance.holding_cost, instance.holding_cost.max()],
        )

    def above_target(order_cost):
        each = with_retailer(order_cost)
        return 100 * (cost_of(each) / piimr.solve(each).cost - 1) - excess

    return with_retailer(brentq(above_target, 0, 14, xtol=1e-4))


def test_a_counterexample_may_come_in_any_form():
    found = piimr.counterexample(
        partial(piimr.perturb, step=20),
        excess=20,
        metrics="manhattan",
        tries=150,
        time_limit=600,
        shrink=False,
        progress=False,
    )
    assert check("8.3", found)
    for answer in [(STUBBORN, START), [np.array(START), STUBBORN], STUBBORN]:
        assert "ends 28.47% above" in check("8.3", answer).remark


def test_a_counterexample_must_defeat_the_long_probes():
    assert "ends 0% above" in hint("8.3", (TRAP, TRAP.locations[2]))
    assert "worst of the sites" in hint("8.3", TRAP)
    assert "finds nothing" in hint("8.3", None)
    assert "one point" in hint("8.3", (STUBBORN, [1, 2, 3]))
    assert "start" in hint("8.3", (STUBBORN, (np.nan, 0)))


@pytest.mark.parametrize(("excess", "passes"), [(19.9, False), (20.1, True)])
def test_the_long_probes_must_end_over_20_percent_too_high(excess, passes):
    instance = diluted(STUBBORN, lambda each: piimr.perturb(each, 20, start=START).cost, excess)
    assert bool(check("8.3", (instance, START))) == passes


def test_only_the_smallest_probe_distance_that_escapes_is_right():
    village = TRAP.locations[2]
    costs = {step: piimr.perturb(TRAP, step, start=village).cost for step in range(1, 13)}
    smallest = min(step for step, cost in costs.items() if cost < TRAP.cost(village) / 2)
    assert [step for step in costs if check("8.4", step)] == [smallest]
    assert "does not reach" in hint("8.4", smallest - 1) and "does not reach" in hint("8.4", 500)
    assert "smaller λ does too" in hint("8.4", smallest + 1)
    assert "whole number" in hint("8.4", smallest - 0.1) and "whole number" in hint("8.4", 0)
    assert "does not reach" in hint("8.4", 1)


def test_the_mean_excess_is_that_of_one_setting():
    rows = stored("together").query(
        "algorithm == 'Location first' and distance_factor == 10 and skew == 2"
    )
    few, many = rows.query("n == 5"), rows.query("n == 50")
    right = few.excess.mean()
    for answer in (right, round(right, 1), f"{right:.2f}%", few[["excess"]].mean()):
        assert f"only {many.excess.mean():.1f}%" in check("8.5", answer).remark
    assert check("8.5", 1.009 * right) and not check("8.5", 1.011 * right)
    for answer, words in [
        (many.excess.mean(), "for 50 retailers"),
        (rows.excess.mean(), "both sizes"),
        (few.gap.mean(), "mean `gap`"),
        (few.excess.median(), "median"),
        (few.excess.max(), "largest"),
        (right / 100, "a share"),
        (round(right), "rounded too much"),
        (1.1 * right, "Keep the rows with that"),
    ]:
        assert words in hint("8.5", answer)


def location_first(instance):
    return instance.cost(instance.best_location(np.ones(instance.n + 1)))


def test_the_baseline_must_fail_on_twenty_retailers():
    assert check("8.6", piimr.random_instance(20, 5, distance_cost=15, skew=2))
    assert "more than 5%" in hint("8.6", piimr.random_instance(20))
    assert "has 19 retailers" in hint("8.6", piimr.random_instance(19, distance_cost=15, skew=2))
    assert "Give an instance" in hint("8.6", 5)


@pytest.mark.parametrize(("excess", "passes"), [(4.95, False), (5.05, True)])
def test_the_baseline_must_end_over_5_percent_too_high(excess, passes):
    hard = piimr.random_instance(20, 5, distance_cost=15, skew=2)
    verdict = check("8.6", diluted(hard, location_first, excess))
    assert bool(verdict) == passes and f"{excess}% above" in verdict.remark


def test_the_pairs_in_which_circle_is_lower():
    excess = RESULTS.pivot(index=["n", "seed"], columns="algorithm", values="excess")
    lead = excess["Local Search"] - excess["Circle"]
    right = (lead > 1e-6).sum()
    assert check("8.7", right) and not check("8.7", right + 1) and not check("8.7", right - 1)
    assert "computer's rounding" in hint("8.7", (lead > 0).sum())
    assert "are equal" in hint("8.7", (lead.abs() < 1e-6).sum())
    assert "is higher" in hint("8.7", 0) and "all pairs" in hint("8.7", len(lead))
    assert "against Perturb" in hint("8.7", (excess.Perturb - excess.Circle > 1e-6).sum())
    assert "whole comparison" in hint("8.7", piimr.compare(RESULTS, "Circle", "Local Search"))


def test_the_percentage_of_cold_runs_near_the_optimum():
    near = stored("cold-starts").query("algorithm == 'Perturb'").excess <= 0.01
    right, warm = 100 * near.sum() / len(near), 100 * (PERTURB.excess <= 0.01).mean()
    for answer in (right, round(right), round(right, 1), f"{right}%"):
        assert f"it is {warm:.0f}%" in check("8.8", answer).remark
    assert not check("8.8", right - 0.2) and not check("8.8", right + 0.2)
    assert "a share" in hint("8.8", near.mean()) and "number of such" in hint("8.8", near.sum())
    assert "other runs" in hint("8.8", 100 - right) and "warm start" in hint("8.8", warm)
