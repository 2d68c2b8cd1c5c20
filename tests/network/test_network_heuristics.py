"""Cooper's alternation, the relocation search, DCs held in place, and the baseline."""

import itertools

import numpy as np
import pytest
from helpers import METRICS, distance
from network_answers import best_split, cost_of, example

import piimr
from piimr.network.costs import Costs
from piimr.network.given import allowed_locations, evaluate
from piimr.network.heuristics import cooper, relocation_search
from piimr.network.problem import Problem
from piimr.network.result import network_at, step_of
from piimr.network.solver import by_distance_alone
from piimr.network.steps import RELOCATE

TOWNS = np.array([(0, 0), (100, 0), (130, 0)])
PAIRS = [(x, y) for y in (2, -2) for x in TOWNS[:, 0]]
THREE_TOWNS = Problem(
    piimr.Instance([(0, 0), *PAIRS], 700, 50, 0, [0, *[50] * 6], [2, *[9] * 6]), 3
)
TWO_IN_THE_FIRST = [(0, 2), (0, -2), (115, 0)]


def test_alternation_gets_stuck_and_a_relocation_frees_it():
    *_, stuck = cooper(THREE_TOWNS, TWO_IN_THE_FIRST)
    steps = list(relocation_search(THREE_TOWNS, TWO_IN_THE_FIRST))
    assert (stuck.locations[:, 0] == 0).sum() == 2 and steps[-1].cost < 0.8 * stuck.cost
    np.testing.assert_allclose(np.sort(steps[-1].locations[:, 0]), TOWNS[:, 0], atol=1e-6)
    leaves, arrives = next(step.trial for step in steps if step.line == RELOCATE)
    assert leaves[0] == 0 and arrives[0] >= 100


@pytest.mark.parametrize("metric", [*METRICS, "worldwide"])
def test_every_step_costs_what_the_model_says_and_alternation_never_rises(metric):
    instance, options = example(3, metric, ["existing", "suppliers", "trucks", "freight"], n=25)
    problem = Problem(instance, **options | {"dcs": 6})
    assert (np.diff([step.cost for step in cooper(problem)]) <= 0).all()
    for step in relocation_search(problem):
        plan = network_at(Costs(problem), step)
        assert step.cost == pytest.approx(cost_of(instance, options, plan), rel=1e-10)


@pytest.mark.parametrize("metric", [*METRICS, "worldwide"])
def test_dcs_held_in_place_get_the_best_split(metric):
    instance, options = example(5, metric, ["only_existing", "trucks"], n=8)
    network = evaluate(
        Problem(instance, truck_capacity=options["truck_capacity"]), options["existing"]
    )
    np.testing.assert_array_equal(network.locations, options["existing"])
    assert network.cost == pytest.approx(cost_of(instance, options, network), rel=1e-10)
    assert network.cost == pytest.approx(best_split(instance, options, side=2), rel=1e-10)
    assert network.lower_bound is None and not network.is_existing.any()


def test_a_dc_dragged_nowhere_costs_the_same_and_one_dragged_far_is_priced_exactly():
    instance = piimr.random_instance(60, skew=1)
    network = piimr.solve_network(instance, 5)
    still = evaluate(network.problem, network.locations, network.dc_intervals)
    assert still.cost == pytest.approx(network.cost, rel=1e-12)
    assert evaluate(network.problem, [(5e4, 0)]).cost == pytest.approx(instance.cost((5e4, 0)))


def test_a_new_dc_that_serves_nobody_is_not_built():
    problem = THREE_TOWNS.replace(dcs=4, existing=[(0, 0)], dc_cost=10)
    step = step_of(evaluate(problem, allowed_locations(problem, "plan", [(115, 0), (9000, 0)])))
    assert step.locations.tolist() == [[0, 0], [115, 0]]
    assert step.cost == pytest.approx(evaluate(problem, step.locations).cost)
    assert step.assignment.tolist() == [0, 1, 1] * 2


@pytest.mark.parametrize(
    ("options", "plan", "message"),
    [
        ({"dcs": 2}, TOWNS, "has 3 DCs, but dcs is 2"),
        ({"candidates": TOWNS}, [(0, 0), (0, 0)], "no candidate site is free"),
        ({}, [], "is empty"),
    ],
)
def test_a_plan_that_breaks_the_limits_is_refused(options, plan, message):
    problem = THREE_TOWNS.replace(**options)
    with pytest.raises(piimr.InputError, match=message):
        next(cooper(problem, plan))


def test_the_baseline_is_the_p_median_on_the_same_sites():
    instance, options = example(1, "euclidean", ["candidates", "trucks"], n=30)
    network = piimr.solve_network(instance, **options | {"dcs": 3, "existing": [(50, 50)]})
    baseline = by_distance_alone(network)

    def demand_times_distance(dcs):
        d = distance("euclidean", np.array(dcs)[:, None], instance.locations[1:])
        return d.min(axis=0) @ instance.demand

    choices = itertools.combinations(options["candidates"], 2)
    least = min(demand_times_distance([(50, 50), *pair]) for pair in choices)
    assert demand_times_distance(baseline.locations) == pytest.approx(least)
    assert baseline.cost == pytest.approx(cost_of(instance, options, baseline))
    assert baseline.cost >= network.lower_bound and baseline.is_existing.tolist() == [1, 0, 0]
