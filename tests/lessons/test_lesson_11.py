"""Right and wrong answers to the exercises of notebooks 11, 11b and 11c."""

import itertools
import re
from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import brentq

import piimr
from piimr.core.text import money
from piimr.lessons import check, cooper, relocation_search
from piimr.lessons.checks import lesson_11
from piimr.network.given import evaluate
from piimr.network.problem import Problem

STORES = piimr.example("stores")


def hint(exercise, answer):
    verdict = check(exercise, answer)
    assert verdict.kind == "wrong"
    return verdict.remark


@pytest.mark.parametrize("number", range(1, 7))
def test_a_blank_is_untried_and_nonsense_is_wrong(number):
    assert check(f"11.{number}", ...).kind == "untried"
    for nonsense in ("a lot", None, True, float("nan"), [], -1, [np.nan] * 3, [np.inf] * 6):
        assert check(f"11.{number}", nonsense).kind == "wrong"


def test_a_function_with_its_blank_is_untried():
    assert check("11.3", lambda instance, start, cost: ...).kind == "untried"
    assert check("11.5", lambda serving, dc_cost, prices, k: ...).kind == "untried"


# 11.1


def test_the_second_dc_may_cost_what_it_saves():
    cities = piimr.example("us-cities")
    one, two, three = (piimr.solve_network(cities, k, tolerance=1e-3).cost for k in (1, 2, 3))
    saving = one - two
    two_digits = float(f"{saving:.2g}")
    for answer in (saving, round(saving, -3), two_digits, f"{saving:,.0f}", 0.991 * saving):
        assert f"about {round(two - three, -3):,.0f}" in check("11.1", answer).remark
    for answer, words in [
        (saving / 2, "half of"),
        (two - three, "third DC saves. What"),
        (one - three, "together"),
        (-saving, "sign"),
        (0.989 * saving, "Solve with"),
        (1.011 * saving, "Solve with"),
    ]:
        assert words in hint("11.1", answer)


# 11.2

NORTH = [(-4, 42), (0, 43), (-8, 42)]


@pytest.mark.parametrize(
    "start",
    [
        NORTH,
        NORTH[::-1],
        np.array(NORTH),
        list(np.array(NORTH)),
        set(NORTH),
        np.ravel(NORTH).tolist(),
        dict(zip("abc", NORTH, strict=True)),
        pd.DataFrame(NORTH),
        str(NORTH),
    ],
    ids=lambda start: type(start).__name__,
)
def test_a_bad_start_may_come_in_any_form(start):
    assert "stuck with 3 DCs, which cost 2.22% more" in check("11.2", start).remark


def test_the_explorer_itself_may_be_the_answer():
    view = piimr.explore(lesson_11._solved(STORES, 3), cooper, start=NORTH)
    assert check("11.2", view) and check("11.2", view.start)
    view.close()


@pytest.mark.parametrize(
    ("start", "words"),
    [
        ([(-4, 42), (-5, 37), (1, 41)], "Palma"),
        (np.flip(NORTH, axis=1), "Swap the two numbers"),
        ([(4, 42), (0, 43), (80, 42)], "far from Spain"),
        ([(-4, 42), (0, 43), (-8, 24)], "far from Spain"),
        (NORTH[:2], "yours has 4"),
        ([*NORTH, (0, 40)], "yours has 8"),
        ([(-8, 42)] * 3, "only one DC"),
    ],
)
def test_another_start_is_told_what_happened(start, words):
    assert words in hint("11.2", start)


def test_a_start_passes_just_when_its_end_costs_more_than_one_dc():
    single = piimr.solve(STORES).cost
    verdicts = set()
    for start in np.random.default_rng(0).uniform((-9, 41), (1, 44), (30, 3, 2)):
        *_, end = cooper(Problem(STORES, 3), start)
        verdict = check("11.2", start)
        assert bool(verdict) == (end.cost > single and len(end.locations) > 1)
        assert verdict or len(end.locations) == 1 or money(end.cost) in verdict.remark
        verdicts.add(verdict.kind)
    assert verdicts == {"right", "wrong"}


# 11.3


def swapped(plan, sites):
    for dc, site in itertools.product(range(len(plan)), sites):
        yield [*plan[:dc], site, *plan[dc + 1 :]]


def best_swap(instance, start, cost):
    plan = start
    while True:
        yield plan
        best = min(swapped(plan, instance.locations), key=cost)
        if cost(best) >= cost(plan):
            return
        plan = best


def first_swap(instance, start, cost):
    plan = start
    while True:
        now = cost(plan)
        cheaper = (each for each in swapped(plan, instance.locations) if cost(each) < now)
        better = next(cheaper, None)
        if better is None:
            return plan
        plan = better


def one_dc_at_a_time(instance, dcs, cost):
    """It ignores the start, and uses only the retailers' sites, from the last to the first."""
    plan = instance.locations[1 : dcs + 1].copy()
    changed = True
    while changed:
        changed = False
        for dc, site in itertools.product(range(dcs), instance.locations[:0:-1]):
            trial = plan.copy()
            trial[dc] = site
            if cost(trial) < cost(plan) - 1:
                plan, changed = trial, True
    return plan, cost(plan)


def by_relocation(instance, start):
    *_, end = relocation_search(Problem(instance, len(start)), start)
    return end.locations


@pytest.mark.parametrize("heuristic", [best_swap, first_swap, one_dc_at_a_time, by_relocation])
def test_any_sound_search_passes(heuristic):
    verdict = check("11.3", heuristic)
    assert verdict, verdict


def k_means(instance, start):
    shops, plan = instance.locations[1:], start
    for _ in range(20):
        nearest = np.linalg.norm(shops[:, None] - plan, axis=2).argmin(axis=1)
        areas = [nearest == dc for dc in np.unique(nearest)]
        plan = [np.average(shops[own], axis=0, weights=instance.demand[own]) for own in areas]
    return plan


def by_alternation(instance, start):
    *_, end = cooper(Problem(instance, len(start)), start)
    return end.locations


def one_swap(instance, start, cost):
    return min(swapped(start, instance.locations), key=cost)


def at_the_supplier(instance):
    return [instance.locations[0]]


@cache
def best_plan(instance, dcs):
    return lesson_11._solved(instance, dcs)


def good_only_on_the_globe(instance, start):
    if instance.metric == "great-circle":
        return best_plan(instance, len(start)).locations
    return start


def loses_its_best(instance, start):
    yield best_plan(instance, len(start)).locations
    yield instance.locations[:1]


@pytest.mark.parametrize(
    ("heuristic", "words"),
    [
        (k_means, "One swap would still save"),
        (by_alternation, "One swap would still save"),
        (one_swap, "One swap would still save"),
        (at_the_supplier, "put an unused DC at"),
        (good_only_on_the_globe, "random_instance(12"),
        (loses_its_best, "End with the best"),
        (lambda instance: None, "no plan"),
        (lambda instance: instance.locations, "dcs is 3"),
        (lambda instance: 1 / 0, "ZeroDivisionError"),
    ],
)
def test_a_poor_search_is_told_what_happened(heuristic, words):
    remark = hint("11.3", heuristic)
    assert words in remark and ("End with the best" in remark) == (heuristic is loses_its_best)


def test_the_arguments_may_have_other_names():
    assert check("11.3", lambda shops, plan, cost_of: best_plan(shops, len(plan)).locations)
    remark = hint("11.3", lambda shops, plan, cost_of: plan)
    assert "One swap would still save" in remark and "`instance, start, cost`" in remark


def test_the_line_in_the_hint_is_python_even_for_a_lambda():
    assert ", my_heuristic, dcs=3)" in hint("11.3", lambda instance, start: start)


def test_the_swap_in_the_hint_saves_what_the_hint_says():
    plan, problem = STORES.locations[[2, 3, 5]], Problem(STORES, 3)
    cost = evaluate(problem, plan).cost
    least = min(evaluate(problem, each).cost for each in swapped(plan, STORES.locations[1:]))
    remark = hint("11.3", lambda instance: plan)
    assert f"save {money(cost - least)}: " in remark
    assert f"ends {cost / best_plan(STORES, 3).lower_bound - 1:.2%} above" in remark


@pytest.mark.parametrize(("gap", "passes"), [(0.0149, True), (0.0151, False), (0.149, False)])
def test_the_pass_mark_is_one_and_a_half_percent(gap, passes):
    def at_this_gap(instance, dcs, cost):
        best = best_plan(instance, dcs)
        if dcs != 3:
            return best.locations

        def moved(degrees):
            return best.locations + np.array([0, degrees])

        target = (1 + gap) * best.lower_bound
        return moved(brentq(lambda degrees: cost(moved(degrees)) - target, 0, 9, xtol=1e-5))

    assert bool(check("11.3", at_this_gap)) == passes


@pytest.mark.parametrize(("saving", "passes"), [(0, True), (0.9e-4, True), (1.1e-4, False)])
def test_a_plan_that_no_swap_improves_passes_with_a_larger_gap(saving, passes):
    """With two DCs, stores 4 and 16 are such a plan. Here one of its DCs is moved a little."""

    def near_a_local_minimum(instance, dcs, cost):
        if instance != STORES or dcs != 2:
            return best_plan(instance, dcs).locations

        def moved(degrees):
            return instance.locations[[4, 16]] + np.array([(0, 0), (0, degrees)])

        target = cost(moved(0)) / (1 - saving)
        return moved(brentq(lambda degrees: cost(moved(degrees)) - target, 0, -2))

    verdict = check("11.3", near_a_local_minimum)
    assert bool(verdict) == passes and re.search(r"2\.(09|10|11)%", verdict.remark)


# 11.4


def road(far=100, spare=0):
    """Two retailers close together and two far apart, with any number of spare ones."""
    points = [(0, 0), (0, 0), (10, 0), (200, 0), (200 + far, 0), *[(0, 0)] * spare]
    n = len(points) - 1
    return piimr.Instance(points, 100, [1] + [50] * n, 0, [0] + [1] * n, [1] + [2] * n)


STUCK = [(0, 0), (10, 0), (200, 0)]


def cooper_excess(instance):
    *_, end = cooper(Problem(instance, 3), STUCK)
    return 100 * (end.cost / piimr.solve_network(instance, 3, tolerance=3e-4).cost - 1)


def test_a_counterexample_for_three_dcs_may_come_in_any_form():
    assert check("11.4", (road(), STUCK)) and check("11.4", [np.array(STUCK), road()])
    found = piimr.counterexample(cooper, excess=10, dcs=3, tries=30, time_limit=600, progress=False)
    assert check("11.4", found)


def test_a_counterexample_must_be_small_and_have_three_dcs():
    assert "start too" in hint("11.4", road())
    assert "3 points" in hint("11.4", (road(), STUCK[:2]))
    assert check("11.4", (road(190, spare=2), STUCK))
    assert "has 7 retailers" in hint("11.4", (road(190, spare=3), STUCK))
    assert "ends 0% above" in hint("11.4", (road(), [(0, 0), (200, 0), (300, 0)]))


@pytest.mark.parametrize(("excess", "passes"), [(9.9, False), (10.1, True)])
def test_cooper_must_end_over_10_percent_too_high(excess, passes):
    far = brentq(lambda far: cooper_excess(road(far)) - excess, 10, 100, xtol=0.01)
    assert bool(check("11.4", (road(far), STUCK))) == passes


# 11.5


def with_arrays(serving, dc_cost, prices, k):
    return prices.sum() - k * max(0, (np.clip(prices - serving, 0, None).sum(1) - dc_cost).max())


def with_loops(table, rent, offers, most):
    highest = 0
    for row in table:
        gains = [offer - cost for offer, cost in zip(offers, row, strict=True) if offer > cost]
        highest = max(highest, sum(gains) - rent)
    return sum(offers) - most * highest


def with_losses_in_place(serving, dc_cost, prices, k):
    serving -= prices
    serving[serving > 0] = 0
    return round(prices.sum() + k * min(0, dc_cost + serving.sum(axis=1).min()))


@pytest.mark.parametrize("function", [with_arrays, with_loops, with_losses_in_place])
def test_the_bound_may_be_written_in_any_way(function):
    assert check("11.5", function)


def profits(serving, dc_cost, prices):
    return np.maximum(prices - serving, 0).sum(axis=1) - dc_cost


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda s, f, u, k: u.sum() - k * profits(s, f, u).max(), "V is 0"),
        (lambda s, f, u, k: with_arrays(s, f, u, 1), "k times V"),
        (lambda s, f, u, k: with_arrays(s, 0, u, k), "Subtract `dc_cost`"),
        (lambda s, f, u, k: u.sum() - k * max(0, (u - s).sum(1).max() - f), "only the retailers"),
        (lambda s, f, u, k: u.sum() - k * profits(s, f, u).clip(0).sum(), "not the sum"),
        (lambda s, f, u, k: with_arrays(s, f, u, 2), "k = 1"),
        (lambda s, f, u, k: with_arrays(s, 30, u, k), "It should return"),
        (lambda s, f, u, k: with_arrays(s[:3], f, u, k), "It should return"),
        (lambda s, f, u, k: with_arrays(s.T, f, u, k), "ValueError"),
        (lambda s, f, u, k: 100, "returns 100. It should return 60."),
    ],
)
def test_a_wrong_bound_gets_its_hint(function, words):
    assert words in hint("11.5", function)


# 11.6


@pytest.mark.parametrize(
    "prices",
    [
        (30, 30, 30),
        [40, 30, 40],
        np.array([35, 30, 35]),
        {"A": 30, "B": 50, "C": 50},
        "30, 30, 30",
        (30, 30, 30.004),
    ],
)
def test_any_prices_that_prove_70_pass(prices):
    assert "They prove 70" in check("11.6", prices).remark


@pytest.mark.parametrize(
    ("prices", "words"),
    [
        ((15, 35, 20), "add up to 70, and the profits at the three sites are [0, 15, 0]"),
        ((15, 35, 20), "a bound of 40"),
        ((0, 0, 0), "a bound of 0"),
        ((100, 100, 100), "profits at the three sites are [170, 190, 140]"),
        ((30, 30, 30.01), "a bound of 69.99"),
        ((20, 20, 20), "it costs 30 to serve B, so B must pay at least"),
        ((40, 70, 50), "The DC at C gains from B"),
        ((90, 30, 90), "The DC at C gains from A"),
        ((30, 30, 40), "both have the highest profit"),
        ((30, 30), "three finite numbers"),
    ],
)
def test_other_prices_are_told_what_they_prove(prices, words):
    assert words in hint("11.6", prices)


def test_the_hint_for_a_bad_start_leads_to_one():
    palma_coruna_madrid = np.array([(2.7, 39.6), (-8.4, 43.4), (-3.7, 40.4)])
    for shifts in np.random.default_rng(0).uniform(-0.5, 0.5, (8, 3, 2)):
        assert check("11.2", palma_coruna_madrid + shifts)
