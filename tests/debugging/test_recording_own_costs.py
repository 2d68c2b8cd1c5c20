"""Recording, the checks and the search for a counterexample, with the user's own costs."""

import math
from functools import partial

import numpy as np
import pytest

import piimr
from piimr.debugging.recording.heuristic import Heuristic
from piimr.debugging.recording.recorder import record

WET, DRY = (50, 50), (50, 80)
search = partial(piimr.counterexample, time_limit=600, progress=False)


def lake(instance, points):
    return np.where(np.linalg.norm(points - WET, axis=-1) < 20, np.inf, 0)


def handling(instance, lengths, intervals):
    return 50 / intervals


SHOPS = piimr.random_instance(6, 1).replace(location_cost=lake, extra_cost=handling)


def at(point):
    return piimr.Step(point, SHOPS.best_intervals(point), SHOPS.cost(point))


def recorded(function, instance=SHOPS, **limits):
    return record(instance, Heuristic(function), {}, **limits)


@pytest.mark.parametrize(
    "function",
    [lambda instance: [at(WET), at(DRY)], lambda instance: min([WET, DRY], key=instance.cost)],
)
def test_a_search_may_cross_forbidden_ground(function):
    run = recorded(function)
    assert run.flags == [] and run.costs[0] == math.inf and not run.feasible[0]
    assert np.isnan(run.best[0]) and run.best[-1] == SHOPS.cost(DRY)


def test_a_forbidden_answer_is_a_fault():
    assert [flag.kind for flag in recorded(lambda instance: WET).flags] == ["forbidden"]
    assert "infinite" in Heuristic(lambda instance: WET).attempt(SHOPS, {}).error


@pytest.mark.parametrize("point", [WET, DRY])
def test_the_published_cost_is_not_the_users(point):
    published = SHOPS.replace(location_cost=None, extra_cost=None).cost(point)
    assert recorded(lambda instance: (point, published)).flags[0].kind == "cost is not Z"


def test_the_answer_may_be_outside_the_hull():
    assert recorded(lambda instance: (500, 500)).flags == []


@pytest.mark.parametrize("algorithm", [piimr.perturb, piimr.local_search, piimr.solve])
def test_our_algorithms_are_right_also_at_a_budget(algorithm):
    for budget in (None, 30):
        run = recorded(algorithm, max_evaluations=budget)
        answer = run.steps[-1]
        assert (run.error, run.flags) == (None, [])
        assert answer.cost == pytest.approx(SHOPS.cost(answer.location, answer.intervals))
        assert run.improvements[-1][1] == pytest.approx(answer.cost)
    assert (run.title == "Grid search") == (algorithm is piimr.solve)


@pytest.mark.parametrize(
    "function", [partial(piimr.perturb, start=(900, 0)), lambda instance: instance.cost((900, 0))]
)
def test_an_error_in_a_cost_shows_its_line(function):
    def fussy(instance, points):
        assert points.max() < 800
        return np.zeros(len(points))

    heuristic = Heuristic(function)
    instance = SHOPS.replace(location_cost=fussy)
    assert "assert points.max() < 800" in record(instance, heuristic, heuristic.bound).error


def test_a_given_instance_is_shrunk_with_its_costs():
    found = search(lambda instance, start: start, excess=1, instance=SHOPS, tries=3)
    names = {"lake": lake, "handling": handling}
    exec(str(found), names)
    instance = names["instance"]
    assert instance == found.instance and instance.has_own_costs and instance.n < SHOPS.n
    assert "above the best found" in found.reason and "optim" not in found.reason
    ratio = instance.cost(found.start) / piimr.solve(instance).cost
    assert found.excess == pytest.approx(100 * (ratio - 1))


def test_new_instances_have_the_same_costs():
    def right_only_here(instance):
        return piimr.solve(instance) if instance.demand[0] in SHOPS.demand else WET

    found = search(right_only_here, instance=SHOPS, tries=2, shrink=False)
    assert "forbidden" in found.reason and found.instance.extra_cost is handling
    assert not np.isin(found.instance.demand, SHOPS.demand).all()


def test_beating_the_best_found_is_no_fault():
    def pinhole(instance, points):
        return np.where((points == (12.345, 67.891)).all(axis=-1), 0, 1e7)

    instance = SHOPS.replace(location_cost=pinhole)
    assert search(lambda instance: (12.345, 67.891), instance=instance, tries=2) is None


def test_costs_that_fit_only_one_instance_are_not_dropped():
    def fitted(instance, lengths, intervals):
        return np.arange(13) / intervals

    instance = piimr.random_instance(12).replace(extra_cost=fitted)
    with pytest.warns(UserWarning, match="fail on new instances"):
        assert search(piimr.solve, instance=instance, tries=1) is None


@pytest.mark.parametrize(
    ("algorithm", "options"),
    [(piimr.perturb, {"warm_start": True}), (piimr.circle, {}), (piimr.solve_network, {"dcs": 2})],
)
def test_what_cannot_honour_them_refuses(algorithm, options):
    with pytest.raises(piimr.InputError, match="cannot use your extra_cost"):
        search(algorithm, instance=SHOPS, **options)
