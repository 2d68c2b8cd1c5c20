"""A cost that a heuristic claims: rounded, wrong, or SciPy's `fun`."""

import re

import numpy as np
import pytest
from scipy import optimize

import piimr
from piimr.debugging.recording.heuristic import Heuristic
from piimr.debugging.recording.recorder import record
from piimr.debugging.running.claims import difference, is_right

FIVE = piimr.example("stops-early")
BEST = piimr.solve(FIVE)
Z = 45281.4137


def recorded(function):
    heuristic = Heuristic(function)
    return record(FIVE, heuristic, heuristic.options(FIVE, {}))


def attempted(function):
    heuristic = Heuristic(function)
    return heuristic.attempt(FIVE, heuristic.options(FIVE, {}))


@pytest.mark.parametrize(
    ("claimed", "true"),
    [
        *((round(Z, digits), Z) for digits in (4, 3, 2, 1, 0, -1)),
        (float(np.float32(Z)), Z),
        (45000, 45000.2),
        (3.14, 3.14159),
        (1000, 1000.4),
        (4.528e12, 4.52814e12),
    ],
)
def test_a_cost_is_right_to_the_digits_given(claimed, true):
    assert is_right(claimed, true)


@pytest.mark.parametrize(
    ("claimed", "true"),
    [
        *((claimed, Z) for claimed in (45281.52, 45283, 45270, 45300, 45000, Z * (1 + 2e-6))),
        *((claimed, Z) for claimed in (-Z, 0, np.nan, np.inf)),
        (999, 999.4),
        (3.1, 3.14159),
    ],
)
def test_a_wrong_or_coarse_cost_is_printed_apart_from_the_true_one(claimed, true):
    assert not is_right(claimed, true)
    sentence = difference(claimed, true)
    said, actual = re.match(r"The step says (\S+), but Z is (\S+)\.( |$)", sentence).groups()[:2]
    assert said != actual and float(actual.replace(",", "")) == pytest.approx(true, abs=0.005)


def rounded_answer(instance):
    return BEST.location, round(BEST.cost, 2)


def rounded_steps(instance):
    for x in (BEST.location + 1, BEST.location):
        yield piimr.Step(x, instance.best_intervals(x), round(instance.cost(x)))


@pytest.mark.parametrize("function", [rounded_answer, rounded_steps])
def test_a_rounded_cost_is_no_fault_and_is_measured_in_full(function):
    run = recorded(function)
    assert run.flags == [] and run.steps[-1].cost != BEST.cost
    assert run.costs[-1] == run.best[-1] == pytest.approx(BEST.cost, rel=1e-13)
    assert attempted(function).cost == run.costs[-1]


def test_scaled_variables_are_not_taken_for_a_location():
    def scaled(instance):
        return optimize.minimize(lambda u: instance.cost(100 * u), [0.5, 0.5], method="Powell")

    result = scaled(FIVE)
    error = attempted(scaled).error
    assert f"fun = {result.fun:,.2f}, but Z is {FIVE.cost(result.x):,.2f}" in error
    assert "scaled the variables" in error and recorded(scaled).flags[0].kind == "cost is not Z"


def test_fun_may_be_the_cost_with_intervals_that_were_held_fixed():
    def weber(instance, start):
        return optimize.minimize(instance.cost, start, args=(np.full(6, 4.0),))

    run = recorded(weber)
    assert run.flags == [] and run.costs[-1] == FIVE.cost(run.locations[-1]) < run.costs[-2]


def test_a_fun_that_is_no_single_number_is_not_a_cost():
    def fitted(instance):
        return optimize.least_squares(lambda x: x - BEST.location, [0, 0])

    assert attempted(fitted).cost == pytest.approx(BEST.cost)


def test_cents_may_be_cut_off_or_carry_the_noise_of_arithmetic():
    for true in np.random.default_rng(0).uniform(1e3, 1e5, 200).tolist():
        assert is_right(int(true * 100) / 100, true) and is_right(round(true * 100) * 0.01, true)
        assert not is_right(true + 0.25, true)


def best_of_several_starts(instance):
    results = []
    for x in instance.locations:
        held = instance.best_intervals(x)
        results.append(optimize.minimize(instance.cost, x, args=(held,), method="Nelder-Mead"))
    return sorted(results, key=lambda result: result.fun)[0]


def best_of_several_vectors(instance):
    found = []
    for interval in 1, 4, 16, 64:
        intervals = np.full(instance.n + 1, float(interval))
        location = instance.best_location(intervals) + interval
        found.append((location, instance.cost(location, intervals)))
    return min(found, key=lambda pair: pair[1])


@pytest.mark.parametrize("function", [best_of_several_starts, best_of_several_vectors])
def test_a_cost_may_be_for_intervals_that_were_evaluated_earlier(function):
    assert attempted(function).error == ""


def test_a_relaxed_heuristic_may_give_its_relaxed_cost_with_no_intervals():
    cost = FIVE.cost((50, 50), FIVE.best_intervals((50, 50), "relaxed"))

    def relaxed(instance):
        return (50, 50), cost

    assert "but Z is" in attempted(relaxed).error
    relaxed.relaxed = True
    assert attempted(relaxed).error == ""
    assert "return (X, T)" in recorded(relaxed).steps[-1].explanation


def test_a_fit_that_asks_for_no_cost_may_follow_a_search_that_does():
    def fit(instance):
        for location in np.random.default_rng(0).uniform(0, 100, (50, 2)):
            instance.cost(location)
        return optimize.least_squares(lambda x: (x - instance.locations).ravel(), (50, 50))

    assert attempted(fit).cost == pytest.approx(FIVE.cost(FIVE.locations.mean(axis=0)))


def test_a_wrong_fun_is_flagged_with_its_usual_causes():
    result = optimize.OptimizeResult(x=BEST.location, fun=0.99 * BEST.cost)
    assert "If you scaled the variables" in attempted(lambda instance: result).error


def test_the_flag_for_an_interval_gives_the_base_period():
    instance = FIVE.replace(base_period=0.1)
    heuristic = Heuristic(lambda instance: ((50, 50), np.ones(6)))
    assert "T0 is 1, not the base period (0.1)" in heuristic.attempt(instance, {}).error
