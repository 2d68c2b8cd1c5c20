"""Capacities, the longest distance, own distances and costs by site, against every assignment."""

import itertools

import numpy as np
import pytest
from helpers import METRICS
from listed_answers import (
    NEW_OPTIONS,
    assert_right_or_refused,
    assignment_costs,
    least_cost,
    listed_example,
    site_points,
)

import piimr
from piimr.network import solver
from piimr.network.certificate import bound_at, loss_at
from piimr.network.given import evaluate
from piimr.network.heuristics import cooper, relocation_search
from piimr.network.limits.knapsack import WHOLE, Offers, fill, fill_whole
from piimr.network.limits.reasons import first_packing
from piimr.network.problem import Problem
from piimr.network.refusals import NoPlanExists, NoPlanFound, lengths_times

EVERYWHERE = [*METRICS, "worldwide"]
OLD_OPTIONS = ["any_number", "dc_cost", "existing", "suppliers", "limits", "trucks", "freight"]


def on_a_line(xs, demand, sites, **options):
    """Options for towns A, B, ... on a line, whose cost is the sum of their distances."""
    points = [(0, 0), *((x, 0) for x in xs)]
    names = ["Plant", *"ABCDEFGH"[: len(xs)]]
    instance = piimr.Instance(points, demand, 1e-30, 0, [0] + [1] * len(xs), 1e-30, names=names)
    candidates = {name: (x, 0) for name, x in sites.items()}
    fixed = {"min_interval": 1, "max_interval": 1}
    return {"instance": instance, "candidates": candidates, **fixed, **options}


TOWNS = on_a_line([0, 10, 100], [60, 50, 20], {"West": 0, "East": 100})


@pytest.mark.parametrize("option", NEW_OPTIONS)
def test_each_option_against_every_assignment(option):
    seed = NEW_OPTIONS.index(option)
    metric = EVERYWHERE[seed % len(EVERYWHERE)]
    assert_right_or_refused(*listed_example(seed, metric, [], [option], n=7))


def mixed_example(seed):
    rng = np.random.default_rng(seed)
    old = [kind for kind in OLD_OPTIONS if rng.random() < 0.3]
    new = [kind for kind in NEW_OPTIONS if rng.random() < 0.45]
    return listed_example(seed, EVERYWHERE[seed % len(EVERYWHERE)], old, new)


def test_mixed_options_against_every_assignment():
    outcomes = [assert_right_or_refused(*mixed_example(seed)) for seed in range(36)]
    refused = sum(isinstance(outcome, NoPlanExists) for outcome in outcomes)
    assert 3 <= refused <= 18


def test_sites_that_hold_the_demand_cheaply_but_are_too_many_are_no_plan():
    kinds = ["capacity", "capacities", "rents", "roads"]
    assert_right_or_refused(*listed_example(146, EVERYWHERE[146 % 6], ["limits", "trucks"], kinds))


@pytest.mark.parametrize("seed", range(3))
def test_any_prices_prove_a_bound_with_capacities(seed):
    instance, options = listed_example(seed, "euclidean", ["any_number"], ["capacities", "rents"])
    problem, best = Problem(instance, **options), least_cost(instance, options)
    rng = np.random.default_rng(seed)
    prices = solver.solve_problem(problem, tolerance=0.02).prices
    bounds = [bound_at(problem, prices * rng.lognormal(0, 0.01 * k, 6)) for k in range(20)]
    assert 0.9 * best < max(bounds) <= best


@pytest.mark.parametrize("size", [WHOLE, WHOLE + 4])
def test_a_knapsacks_profit_is_never_below_that_of_any_whole_choice(size):
    rng = np.random.default_rng(size)
    gains, demand = rng.normal(1, 1, (40, size)), rng.lognormal(0, 1, size)
    capacities = rng.uniform(0.05, 1.1, 40) * demand.sum()
    choices = np.array(list(itertools.product([0, 1], repeat=size)))
    true = np.where(choices @ demand <= capacities[:, None], gains @ choices.T, 0).max(axis=1)
    offers = Offers.in_table(gains, demand)
    split, whole = fill(offers, capacities), fill_whole(offers, capacities)
    assert (true <= whole.profits + 1e-12).all() and (whole.profits <= split.profits).all()
    assert whole.profits.sum() - true.sum() < (split.profits.sum() - true.sum()) / 2
    for filled in (split, whole):
        taken = np.bincount(offers.facility, filled.shares * offers.gains, 40)
        np.testing.assert_allclose(taken, filled.profits, atol=1e-9)
    if size == WHOLE:
        np.testing.assert_allclose(whole.profits, true, atol=1e-9)


def test_a_full_dc_pushes_a_town_to_a_farther_one():
    network = piimr.solve_network(**TOWNS, dc_capacity={"West": 100, "East": 200})
    dcs = [network.site_names.index(name) for name in ("West", "East")]
    assert network.lengths.tolist() == [0, 90, 0] and network.cost == pytest.approx(90)
    assert network.flows[dcs].tolist() == [60, 70] and network.capacities[dcs].tolist() == [
        100,
        200,
    ]
    assert network.is_full[dcs].tolist() == [True, False]
    assert solver.solve_problem(network.problem.without_limits()).cost == pytest.approx(10)


def test_a_limit_that_is_met_exactly_is_kept():
    options = on_a_line([0.1, 0.4], [0.1, 0.2], {"Only": 0.1}, dc_capacity=0.3, max_distance=0.3)
    assert piimr.solve_network(**options).is_full.all()
    for option in ("dc_capacity", "max_distance"):
        with pytest.raises(NoPlanExists):
            piimr.solve_network(**options | {option: 0.3 - 1e-9})


def test_a_larger_plan_keeps_both_limits_even_with_no_time():
    instance = piimr.random_instance(150, metric="euclidean", skew=1)
    limits = {"dc_capacity": instance.demand.sum() / 5, "max_distance": 40}
    for settings in ({"time_limit": 0}, {"tolerance": 0.02}):
        network = piimr.solve_network(instance, 8, candidates="retailers", **limits, **settings)
        assert network.flows.max() <= limits["dc_capacity"] and network.lengths.max() <= 40
        assert len(network.locations) <= 8 and network.site_names[0].startswith("Retailer")
        assert network.cost == pytest.approx(sum(network.costs.values()))
    assert network.gap <= 0.02


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (
            TOWNS | {"max_distance": 4},
            "No site is within 4 of B. The nearest to B is West, at 10: raise max_distance to 10.",
        ),
        (
            TOWNS | {"dc_capacity": 75, "dcs": 1},
            "The total demand is 130, but 1 DC can hold at most 75: raise dcs to 2, or raise "
            "dc_capacity to 130.",
        ),
        (
            TOWNS | {"dc_capacity": {"West": 60, "East": 50}},
            "The total demand is 130, but both sites together can hold at most 110: raise every "
            "dc_capacity by 20%.",
        ),
        (
            TOWNS | {"max_distance": 20, "dcs": 1},
            "1 DC cannot reach them all within 20: raise dcs to 2, or raise max_distance to 100.",
        ),
        (
            TOWNS | {"max_distance": 20, "dc_capacity": 100},
            "Only West can serve A, B. Their demand is 110, and the capacity there is 100: raise "
            "max_distance to 90, or raise dc_capacity to 110.",
        ),
        (
            TOWNS | {"dc_capacity": 66},
            "there is no way to fit them all into 2 DCs: raise dc_capacity to 70.",
        ),
        (
            on_a_line([0, 9], [90, 1], {"West": 0, "East": 9}, dc_capacity=50),
            "A has a demand of 90. The largest site that reaches it, West, holds 50: raise "
            "dc_capacity to 90.",
        ),
        (
            TOWNS | {"distances": [[1, np.nan, 1], [1, np.inf, 1]]},
            "No site can serve B, since distances is blank or infinite there",
        ),
    ],
)
def test_a_refusal_says_why_and_what_would_be_enough(options, message):
    with pytest.raises(NoPlanExists) as refusal:
        piimr.solve_network(**options)
    assert str(refusal.value).startswith("No plan can exist. ") and message in str(refusal.value)


def test_a_refusal_gives_lengths_by_road():
    with lengths_times(1.5), pytest.raises(NoPlanExists, match=r"within 6 of B.* at 15: .* to 15"):
        piimr.solve_network(**TOWNS, max_distance=4)


def test_running_out_of_time_is_not_called_a_proof():
    with pytest.raises(NoPlanFound, match="in the time limit, though one may exist") as refusal:
        piimr.solve_network(**TOWNS, dc_capacity=66, time_limit=0)
    assert not refusal.value.is_proven


@pytest.mark.parametrize("seed", range(4))
def test_dcs_held_in_place_get_the_best_assignment_within_the_limits(seed):
    instance, options = listed_example(seed, "euclidean", ["trucks"], ["capacity", "roads"])
    options |= {"dcs": None, "dc_capacity": 0.6 * instance.demand.sum() + instance.demand.max() / 3}
    network = evaluate(Problem(instance, **options), site_points(options)[[3, 1]])
    assignments = np.array(list(itertools.product([1, 3], repeat=6)))
    assert network.cost == pytest.approx(
        assignment_costs(instance, options, assignments).min(), 1e-5
    )
    assert network.sites.tolist() == [3, 1] and (network.flows <= network.capacities).all()


def test_a_given_assignment_is_evaluated_as_it_is():
    instance, options = listed_example(0, "euclidean", ["any_number"], ["rents", "roads"])
    assignment = np.array([0, 1, 2, 2, 1, 0])
    network = evaluate(
        Problem(instance, **options), site_points(options)[:3], assignment=assignment
    )
    assert network.assignment.tolist() == assignment.tolist()
    assert network.cost == pytest.approx(assignment_costs(instance, options, assignment[None])[0])


@pytest.mark.parametrize(
    ("limits", "points", "assignment", "message"),
    [
        (
            {"dc_capacity": 100},
            [0, 100],
            [0, 0, 1],
            "West would serve a demand of 110, but can .* 100",
        ),
        ({"max_distance": 50}, [0, 100], [0, 1, 1], "B is 90 from East, and max_distance is 50"),
        ({}, [0, 100], [0, 2, 1], "assignment holds 2"),
        ({"dc_capacity": 100}, [0], None, "These DCs cannot keep the limits. The total demand"),
        ({"max_distance": 50}, [0, 20], None, "The nearest to C is DC 2, at 80"),
        ({"distances": np.ones((2, 3))}, [0, 99], None, "distances are known only for the listed"),
        ({"dc_cost": {"West": 1}}, [0, 99], None, "are known only for the listed sites"),
    ],
)
def test_no_evaluated_plan_breaks_a_limit(limits, points, assignment, message):
    with pytest.raises(piimr.InputError, match=message):
        evaluate(Problem(**TOWNS, **limits), [(x, 0) for x in points], assignment=assignment)


def test_no_loss_is_given_for_a_point_off_the_list():
    problem = Problem(**TOWNS, distances=np.ones((2, 3)))
    assert loss_at(problem, [3, 3, 0], [(0, 0)]) == pytest.approx([-4])
    with pytest.raises(piimr.InputError, match="only a listed site has a loss"):
        loss_at(problem, [3, 3, 0], [(1, 0)])


def test_every_step_of_the_heuristics_and_the_baseline_keeps_the_limits():
    instance, options = listed_example(1, "euclidean", ["any_number"], ["capacity", "roads"], n=7)
    problem = Problem(instance, **options)
    baseline = solver.by_distance_alone(solver.solve_problem(problem, 0.01))
    for plan in (*cooper(problem), *relocation_search(problem), baseline):
        least = assignment_costs(instance, options, plan.sites[plan.assignment][None])[0]
        assert least <= plan.cost * (1 + 1e-12)


@pytest.mark.parametrize(("n", "spare"), [(100, 1e-3), (100, 1e-4), (1000, 1e-3)])
def test_a_tight_fit_is_found_without_highs(n, spare, monkeypatch):
    monkeypatch.setattr("scipy.optimize.milp", None)
    monkeypatch.setattr("scipy.optimize.linprog", None)
    demand = np.random.default_rng(n).lognormal(5, 0.5, n)
    capacity = demand.sum() / 10 * (1 + spare)
    shops = piimr.random_instance(n).replace(demand=demand)
    packing = first_packing(Problem(shops, 10, candidates="retailers", dc_capacity=capacity), 60)
    assert len(set(packing)) == 10 and np.bincount(packing, demand).max() <= capacity


def test_a_problem_too_large_for_highs_is_not_blamed_on_the_time():
    shops = piimr.random_instance(801).replace(demand=2)  # 10 DCs hold 80 retailers each.
    with pytest.raises(NoPlanFound, match="at most 500,000 pairs") as refusal:
        first_packing(Problem(shops, 10, candidates="retailers", dc_capacity=161), np.inf)
    assert "time" not in str(refusal.value) and "seconds" not in str(refusal.value)
