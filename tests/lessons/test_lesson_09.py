"""Right and wrong answers to the exercises of notebooks 9 and 9b."""

import itertools
from functools import cache, partial

import numpy as np
import pytest

import piimr
from piimr import Step
from piimr.experiments.resuming import instances_run
from piimr.lessons import alternation, check, stored
from piimr.lessons.checks import lesson_09


def hint(exercise, answer):
    verdict = check(exercise, answer)
    assert verdict.kind == "wrong"
    return verdict.remark


@pytest.mark.parametrize("number", range(1, 5))
def test_a_blank_is_untried_and_nonsense_is_wrong(number):
    assert check(f"9.{number}", ...).kind == "untried"
    for nonsense in ("a lot", None, True, float("nan"), [], len, -1):
        assert check(f"9.{number}", nonsense).kind == "wrong"


def test_a_function_with_its_blank_is_untried():
    assert check("9.2", lambda instance, start: ...).kind == "untried"
    assert check("9.3", lambda heuristic: ...).kind == "untried"


# 9.1


@pytest.mark.parametrize(
    "factor", [10**-0.004, np.exp(np.log(1e-4) / 1000), 0.9908, 0.99083, 0.991, "0.9908"]
)
def test_the_cooling_factor_may_be_rounded(factor):
    assert check("9.1", factor)


@pytest.mark.parametrize(
    ("factor", "words"),
    [
        (0.999, "subtracts the same"),
        (1e-4, "whole run"),
        (0.0092, "takes away"),
        (1.0093, "rises"),
        (0.99, "rounded too much"),
        (0.9907, "four decimals"),
        (1e-3 ** (1 / 1000), "must be 0.0001"),
    ],
)
def test_a_wrong_cooling_factor_gets_its_hint(factor, words):
    assert words in hint("9.1", factor)


def test_a_fall_by_equal_amounts_gets_its_hint():
    assert "subtracts the same amount" in hint("9.1", 1 - 0.9999 / 1000)


# 9.2


def rounds(instance, start):
    """Alternation without end."""
    while True:
        intervals = instance.best_intervals(start)
        start = instance.best_location(intervals)
        yield Step(start, intervals, instance.cost(start, intervals))


def until_the_intervals_repeat(instance, start):
    for step in rounds(instance, start):
        yield step
        if np.array_equal(instance.best_intervals(step.location), step.intervals):
            return


def until_the_cost_stops_falling(instance, start):
    least = np.inf
    for step in rounds(instance, start):
        if step.cost >= least:
            return
        least = step.cost
        yield step


def with_a_first_step(instance, start):
    yield Step(start, instance.best_intervals(start), instance.cost(start), "The start.")
    yield from until_the_intervals_repeat(instance, start)


def changing_the_start(instance, start):
    while not np.allclose(start, instance.best_location(instance.best_intervals(start))):
        start[:] = instance.best_location(instance.best_intervals(start))
        print(start)
        yield Step(start.copy(), instance.best_intervals(start), instance.cost(start))


def as_a_list(instance, start):
    return list(until_the_intervals_repeat(instance, start))


def only_the_end(instance, start):
    return as_a_list(instance, start)[-1].location.round(2)


def with_a_safe_limit(instance, start):
    return itertools.islice(until_the_intervals_repeat(instance, start), 50)


def with_other_names(shops, X):
    yield from until_the_intervals_repeat(shops, X)


def recursive(shops, start):
    step = next(rounds(shops, start))
    yield step
    if (shops.best_intervals(step.location) != step.intervals).any():
        yield from recursive(shops, step.location)


@pytest.mark.parametrize(
    "tidy",
    [
        until_the_intervals_repeat,
        until_the_cost_stops_falling,
        with_a_first_step,
        changing_the_start,
        as_a_list,
        only_the_end,
        with_a_safe_limit,
        with_other_names,
        recursive,
        alternation,
    ],
    ids=lambda function: function.__name__,
)
def test_alternation_may_be_written_in_any_way(tidy, capsys):
    verdict = check("9.2", tidy)
    assert verdict, verdict
    assert capsys.readouterr().out == ""


@pytest.mark.parametrize("count", [1, 2, 3, 5, 8, 9, 10, 11, 20, 50])
def test_no_fixed_number_of_rounds_passes(count):
    def every_round(instance, start):
        yield from itertools.islice(rounds(instance, start), count)

    def last_round(instance, start):
        yield list(every_round(instance, start))[-1]

    assert not check("9.2", every_round)
    wanted = f"after {count} round" if count < 22 else f"`best_location` {count} times"
    assert wanted in hint("9.2", last_round)


def five_rounds(instance, start):
    yield from itertools.islice(rounds(instance, start), 5)


def one_round_late(instance, start):
    earlier = None
    for step in rounds(instance, start):
        yield step
        if np.array_equal(step.intervals, earlier):
            return
        earlier = step.intervals


def until_the_location_repeats(instance, start):
    for step in rounds(instance, start):
        yield Step(
            step.location, instance.best_intervals(step.location), instance.cost(step.location)
        )
        if np.allclose(step.location, start):
            return
        start = step.location


def five_rounds_at_most(instance, start):
    yield from itertools.islice(until_the_intervals_repeat(instance, start), 5)


def twenty_rounds_at_most(instance, start):
    yield from itertools.islice(until_the_intervals_repeat(instance, start), 20)


def with_an_old_cost(instance, start):
    for step in until_the_intervals_repeat(instance, start):
        yield Step(step.location, step.intervals, instance.cost(start))


def on_the_notebooks_instance(instance, start):
    yield from until_the_intervals_repeat(piimr.example("stops-early"), start)


def at_the_optimum(instance, start):
    return piimr.solve(instance).location


def with_an_error(instance, start):
    yield next(rounds(instance, start))
    raise ZeroDivisionError("by nothing")


@pytest.mark.parametrize(
    ("tidy", "words"),
    [
        (five_rounds, "after the DC has settled"),
        (one_round_late, "goes on for 1 round after"),
        (until_the_location_repeats, "goes on for 1 round after"),
        (five_rounds_at_most, "after 5 rounds, but this run needs 7"),
        (twenty_rounds_at_most, "after 20 rounds, but this run needs 22"),
        (lambda shops, X: five_rounds(shops, X), "name its arguments `instance, start`"),
        (with_an_old_cost, '"cost is not Z"'),
        (on_the_notebooks_instance, "random_instance(2, 0"),
        (at_the_optimum, "but alternation settles at"),
        (with_an_error, "ZeroDivisionError: by nothing"),
        (lambda instance, start: None, "`return`"),
        (lambda instance: instance.locations[0], "TypeError"),
    ],
)
def test_a_wrong_alternation_is_told_what_happened(tidy, words):
    assert words in hint("9.2", tidy)


def test_the_hint_says_where_alternation_settles():
    x, y = as_a_list(piimr.example("stops-early"), (50, 60))[-1].location
    assert f"settles at ({x:.2f}, {y:.2f})" in hint("9.2", at_the_optimum)


def test_the_hint_opens_the_run_that_went_wrong():
    line = hint("9.2", five_rounds_at_most).splitlines()[-1].strip("`")
    view = eval(line, {"piimr": piimr, "five_rounds_at_most": five_rounds_at_most})
    assert len(view.show.run.steps) == 5 and len(as_a_list(view.instance, (0, 0))) == 7
    view.close()


def test_a_loop_without_end_is_stopped(monkeypatch):
    monkeypatch.setattr(lesson_09, "SECONDS", 0.2)
    assert "still running after 0.2 s" in hint("9.2", rounds)


# 9.3

ONE_SHOP = piimr.Instance([(80, 100), (80, 20)], [100], [20, 1], 0, [100, 9], [9, 14])
HARD_RANGES = {"distance_cost": 60, "dc_distance_cost": 60, "skew": 2}
UNEVEN = piimr.random_instance(5, 0, "manhattan", **HARD_RANGES)
SQUARED = piimr.random_instance(5, 0)


def ratio(heuristic, instance=ONE_SHOP):
    return instance.cost(heuristic(instance)) / piimr.solve(instance).cost


def from_every_site(instance, move):
    visited = []
    for location in instance.locations:
        for _ in range(3):
            location = move(instance.best_intervals(location))
            visited.append(location)
    return min(visited, key=instance.cost)


def fixed(instance):
    return from_every_site(instance, instance.best_location)


def by_a_study(heuristic):
    runs = piimr.study(instances=[ONE_SHOP], algorithms=heuristic, workers=1, progress=False)
    return (runs.excess <= 1).all()


@pytest.mark.parametrize(
    "passes",
    [
        lambda heuristic: ratio(heuristic) <= 1.01,
        lambda heuristic: bool(ratio(heuristic, UNEVEN) < 1.01),
        lambda heuristic: 1 / ratio(heuristic) >= 0.99,
        lambda heuristic: np.isclose(ratio(heuristic), 1, rtol=0.01),
        lambda heuristic: ONE_SHOP.cost(heuristic(ONE_SHOP)) <= 1.01 * 1441,
        lambda heuristic: ratio(heuristic) <= 1.01 * ratio(fixed),
        lambda heuristic: all(ratio(heuristic, each) <= 1.01 for each in (SQUARED, UNEVEN)),
        lambda heuristic: int(ratio(heuristic) <= 1.01),
        by_a_study,
    ],
)
def test_a_test_may_be_written_in_any_way(passes):
    verdict = check("9.3", passes)
    assert verdict, verdict


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        (2, "`from_every_site` with an excess of 41.71%, and your test returned True"),
        (1.1, "1.05%, and your test returned True"),
        (1.0106, "1.05%, and your test returned True"),
        (1.0094, "0.95%, and your test returned False"),
        (1.001, "0.95%, and your test returned False"),
        (0.99, "0.00%, and your test returned False"),
    ],
)
def test_a_test_must_allow_1_percent_and_no_more(limit, words):
    assert words in hint("9.3", lambda heuristic: ratio(heuristic) <= limit)


@pytest.mark.parametrize(
    ("passes", "words"),
    [
        (lambda heuristic: ratio(heuristic, SQUARED) <= 1.01, "bug does not show"),
        (lambda heuristic: ratio(heuristic) > 1.01, "returned True"),
        (lambda heuristic: ratio(fixed) <= 1.01, "never calls"),
        (lambda heuristic: heuristic is fixed, "never calls"),
        (ratio, "Return True or False"),
        (lambda heuristic: heuristic(ONE_SHOP).cost < 1500, "AttributeError"),
    ],
)
def test_a_wrong_test_is_told_what_happened(passes, words):
    assert words in hint("9.3", passes)


# 9.4


@cache
def study(count=100, n=5, metric="manhattan", warm_start=False, **changes):
    """Notebook 9b's study. The optimum stands in for `fixed`, because it is quicker."""
    algorithms = {"fixed": piimr.solve, "Local Search": piimr.local_search}
    ranges = HARD_RANGES | changes
    options = {"metric": metric, "ranges": ranges, "warm_start": warm_start}
    return piimr.study([n], count, algorithms, workers=1, progress=False, **options)


compared = partial(piimr.compare, first="fixed", second="Local Search")


def test_a_comparison_may_be_made_in_any_way():
    assert "100 pairs show" in check("9.4", compared(study())).remark
    swapped = piimr.compare(study(), "Local Search", "fixed", column="gap")
    assert "100 pairs show" in check("9.4", swapped).remark


def test_a_comparison_may_be_of_a_list_of_instances():
    own = [piimr.random_instance(5, seed, "manhattan", **HARD_RANGES) for seed in range(1, 90)]
    algorithms = {"fixed": piimr.solve, "Local Search": piimr.local_search}
    options = {"warm_start": False, "workers": 1, "progress": False}
    assert check("9.4", compared(piimr.study(instances=own, algorithms=algorithms, **options)))
    repeated = piimr.study(instances=own[:3] * 4, algorithms=algorithms, **options)
    assert "again and again" in hint("9.4", compared(repeated))
    single = piimr.study(instances=own[:1], algorithms=algorithms, repeats=3, **options)
    assert "again and again" in hint("9.4", compared(single))
    twice = piimr.study(instances=own[:3], algorithms=algorithms, repeats=2, **options)
    assert "With 3 pairs" in hint("9.4", compared(twice))


def test_a_study_whose_instances_are_forgotten():
    own = [piimr.random_instance(5, seed, "manhattan", **HARD_RANGES) for seed in range(3)]
    algorithms = {"fixed": piimr.solve, "Local Search": piimr.local_search}
    options = {"warm_start": False, "workers": 1, "progress": False}
    comparison = compared(piimr.study(instances=own, algorithms=algorithms, **options))
    instances_run.clear()
    assert "your study again" in hint("9.4", comparison)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "With 12 pairs, no difference"),
        ({"warm_start": True}, "`warm_start=False`"),
        ({"metric": "sqeuclidean"}, 'metric "sqeuclidean"'),
        ({"n": 6}, "with 6 retailers"),
        ({"distance_cost": 6}, "not all 60"),
        ({"dc_distance_cost": 2}, "not all 60"),
        ({"skew": 0}, "skew of about 0.1"),
        ({"skew": 1}, "and not 2"),
        ({"skew": 3}, "and not 2"),
    ],
)
def test_another_study_is_told_how_it_differs(changes, words):
    assert words in hint("9.4", compared(study(12, **changes)))


def test_another_comparison_is_told_how_it_differs():
    assert "`piimr.compare` returns" in hint("9.4", study())
    assert 'column "seconds"' in hint("9.4", compared(study(), column="seconds"))
    table11 = stored("table11").query("seed < 3")
    assert '"Circle" with "Perturb"' in hint("9.4", piimr.compare(table11, "Circle", "Perturb"))
    renamed = table11.replace({"algorithm": {"Circle": "fixed"}})
    assert 'metric "sqeuclidean"' in hint("9.4", compared(renamed))
