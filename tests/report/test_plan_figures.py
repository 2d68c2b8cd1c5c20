"""Figures and words of a plan that show only with a road factor, limits or several DCs."""

import re
import warnings

import numpy as np
import pytest

import piimr
from piimr.network.problem import Problem
from piimr.report.comparisons import cost_trials
from piimr.report.counts import PlansByCount

STORES = piimr.example("stores")
LINE = piimr.Instance([(0, 0), (0, 0), (100, 0), (103, 0)], [400, 300, 300], 150, 200, 2, 5)
APART = LINE.replace(distance_cost=[0, 50, 50, 50])


def figure(pattern, plan):
    return float(re.search(pattern, str(plan))[1].replace(",", ""))


def test_every_distance_in_the_words_is_by_road():
    by_road = piimr.Plan.by_road(STORES, 2)
    straight = piimr.Plan(by_road.solution)  # The same answer, with no factor on its distances.
    for pattern in r"([\d.,]+) km from its centre", r"by demand alone, ([\d.,]+) km away":
        assert figure(pattern, by_road) == pytest.approx(2 * figure(pattern, straight), rel=0.01)


def test_the_move_of_a_dc_under_other_costs_is_by_road():
    network = piimr.solve_network(STORES, 2)
    straight, by_road = (cost_trials(network, None, factor) for factor in (1, 2))
    assert any(trial.moves for trial in straight)
    assert [trial.moves for trial in by_road] == [2 * trial.moves for trial in straight]


def test_rent_adds_as_much_to_a_bound_as_to_the_cost():
    plans = PlansByCount(Problem(piimr.random_instance(8)))
    assert plans.exactly(2, 50).lower_bound == pytest.approx(plans.exactly(2).lower_bound + 100)


def test_the_advice_on_the_calendar_names_the_other_units():
    plan = piimr.Plan(piimr.solve(STORES.replace(base_period=1)))
    assert 'base_period="week" (or day or month)' in str(plan)


@pytest.mark.parametrize(("rent", "is_free"), [(0, True), (10, False)])
def test_dcs_are_called_free_only_if_every_site_is(rent, is_free):
    sites = {"West": (0, 0), "East": (100, 0)}
    network = piimr.solve_network(LINE, None, candidates=sites, dc_cost={"West": 0, "East": rent})
    assert ("no cost for running one" in str(piimr.Plan(network))) == is_free


def test_a_dc_without_a_capacity_has_no_limit_in_its_row():
    sites = {"West": (0, 0), "East": (100, 0)}
    network = piimr.solve_network(APART, 2, candidates=sites, dc_capacity={"East": 800})
    rows = {line.split()[0]: line for line in str(piimr.Plan(network)).splitlines() if line}
    assert "no limit" in rows["West"] and "no limit" not in rows["East"]
    assert "75%" in rows["East"]


@pytest.mark.parametrize("text", ["40,5; -3,25", "40.5, -3.25", "40.5 -3.25"])
def test_a_typed_point_may_have_either_decimal_mark(text):
    assert piimr.Plan(piimr.solve(STORES)).locate(text).tolist() == [-3.25, 40.5]


def test_a_point_is_called_swapped_only_if_it_is_far_from_every_dc():
    plan = piimr.Plan(piimr.solve_network(STORES, 3))
    nearest = STORES.space.around(plan.solution.locations).lengths(np.array([40.4, -3.7])).min()
    with pytest.warns(UserWarning, match=f"{nearest:,.0f} km from the DC"):
        plan.locate((40.4, -3.7))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        plan.locate((-3.7, 40.4))


def test_distances_in_miles_are_warned_of_although_a_retailer_is_at_its_dc():
    towns = piimr.read(b"name,lat,lon,demand\nKiel,54.32,10.13,70\nKassel,51.31,9.49,20")
    miles = towns.space.between(*towns.locations[1:]) / 1.609
    network = piimr.solve_network(
        towns, 1, candidates={"Quay": (10.13, 54.32)}, distances=[[0, miles]]
    )
    pair = f"Quay to Kassel is {miles:.2f} km (straight: {1.609 * miles:.2f} km)"
    assert pair in str(piimr.Plan(network))


def test_a_relaxed_plan_knows_its_policy():
    assert piimr.Plan(piimr.solve(LINE, "relaxed")).policy == "relaxed"
    assert piimr.Plan(piimr.solve_network(LINE, 2)).policy == "power-of-two"


def test_an_instances_table_keeps_the_digits_of_small_and_large_numbers():
    html = LINE.replace(demand=[0.125, 300, 12_345.6])._repr_html_()
    assert "0.125 to 12,346 units" in html
