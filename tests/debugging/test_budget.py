"""A budget of evaluations ends any run with the best solution that it has evaluated."""

import copy
import itertools

import numpy as np
import pytest
from helpers import z

import piimr
from piimr.debugging.recording.heuristic import Heuristic
from piimr.debugging.recording.recorder import record
from piimr.debugging.running.effort import MAX_IMPROVEMENTS
from piimr.network.heuristics import cooper, relocation_search
from piimr.network.problem import Problem

FIVE = piimr.example("stops-early")
POINTS = np.random.default_rng(0).uniform(0, 100, (400, 2))
COSTS = FIVE.cost(POINTS)
TWO = Problem(piimr.random_instance(20), 3)


def attempted(function, budget, subject=FIVE):
    heuristic = Heuristic(function)
    return heuristic.attempt(subject, heuristic.options(subject, {}), 60, budget)


def improvements_of(costs):
    least = np.minimum.accumulate(costs)
    return [(k + 1, least[k]) for k in range(len(costs)) if k == 0 or least[k] < least[k - 1]]


def never_stops(instance):
    for point in itertools.cycle(POINTS):
        instance.cost(point)


def in_batches(instance):
    for batch in itertools.cycle(POINTS.reshape(-1, 4, 5, 2)):
        instance.cost(batch)


def yields(instance):
    for point in itertools.cycle(POINTS):
        yield piimr.Step(point, instance.best_intervals(point), instance.cost(point))


def catches_everything(instance):
    for point in itertools.cycle(POINTS):
        try:  # noqa: SIM105
            instance.cost(point)
        except:  # noqa: E722
            pass


def changes_the_error(instance):
    try:
        never_stops(instance)
    except BaseException as error:
        raise RuntimeError from error


def answers_anyway(instance):
    try:
        never_stops(instance)
    except BaseException:
        return piimr.solve(FIVE).location


@pytest.mark.parametrize("budget", [1, 7, 33])
@pytest.mark.parametrize(
    "function",
    [never_stops, in_batches, yields, catches_everything, changes_the_error, answers_anyway],
)
def test_the_answer_is_the_best_within_the_budget(function, budget):
    outcome = attempted(function, budget)
    assert (outcome.error, outcome.ending, outcome.evaluations) == ("", "budget", budget)
    assert outcome.answer.location.tolist() == POINTS[COSTS[:budget].argmin()].tolist()
    np.testing.assert_allclose(outcome.improvements, improvements_of(COSTS[:budget]))
    run = record(FIVE, Heuristic(function), {}, max_evaluations=budget)
    assert (run.error, run.flags, run.costs[-1]) == (None, [], outcome.cost)
    assert run.evaluations[-1] == budget and run.improvements == outcome.improvements


def test_a_run_within_its_budget_keeps_its_own_answer():
    def returns_the_first(instance):
        instance.cost(POINTS[:10])
        return POINTS[0]

    assert attempted(returns_the_first, 11).cost == pytest.approx(COSTS[0])
    assert attempted(returns_the_first, 10).cost == pytest.approx(COSTS[:10].min())


def test_only_allowed_intervals_count():
    def relaxes(instance):
        for point in POINTS:
            instance.cost(point, instance.best_intervals(point, "relaxed"))
            instance.cost(point)

    assert attempted(relaxes, 20).cost == pytest.approx(COSTS[:10].min())
    assert "no allowed solution" in attempted(relaxes, 1).error
    relaxes.relaxed = True
    assert attempted(relaxes, 20).cost < COSTS[:10].min()


@pytest.mark.parametrize(
    "algorithm",
    [piimr.perturb, piimr.circle, piimr.local_search, piimr.solve, piimr.iterative_relaxed],
)
def test_our_algorithms_follow_their_own_curve(algorithm):
    instance = piimr.random_instance(8, 1, distance_cost=60, skew=2)
    whole = attempted(algorithm, None, instance)
    assert whole.improvements[-1][1] == pytest.approx(whole.cost)
    for number, cost in whole.improvements:
        outcome = attempted(algorithm, number, instance)
        assert outcome.cost == pytest.approx(cost, rel=1e-12)
        assert z(instance, outcome.answer.location, outcome.answer.intervals) == pytest.approx(cost)
    assert attempted(lambda each: algorithm(each), 3, instance).evaluations == 3


def test_several_dcs():
    seen = []

    def forever(instance, cost, rng):
        while True:
            seen.append(copy.deepcopy(cost)(rng.uniform(0, 100, (3, 2))))

    outcome = attempted(forever, 12, TWO)
    assert (len(seen), outcome.cost, outcome.ending) == (12, min(seen), "budget")
    assert list(outcome.improvements) == improvements_of(seen)


@pytest.mark.parametrize("search", [cooper, relocation_search])
def test_our_searches_for_several_dcs(search):
    whole = attempted(search, None, TWO)
    for number, cost in whole.improvements:
        assert attempted(search, number, TWO).cost == cost
    assert whole.improvements[-1][1] == whole.cost < whole.improvements[0][1]


def test_the_improvements_are_bounded_and_stay_true():
    line = np.linspace((-900, -900), (0, 0), 5000)
    costs = FIVE.cost(line)
    kept = attempted(lambda instance: line[instance.cost(line).argmin()], None).improvements
    numbers = np.array([number for number, _ in kept])
    assert len(kept) == MAX_IMPROVEMENTS and numbers[[0, -1]].tolist() == [1, 5000]
    assert [cost for _, cost in kept] == costs[numbers - 1].tolist()
    assert ((numbers[1:] - 1) / numbers[:-1]).max() < 1.15


@pytest.mark.parametrize("budget", [0, -1, 2.5, "9"])
def test_a_bad_budget_is_refused(budget):
    with pytest.raises(piimr.InputError, match="max_evaluations"):
        attempted(never_stops, budget)
