"""Lines of a plan that appear only in some cases, and the edges between those cases."""

import warnings

import numpy as np
import pytest

import piimr
from piimr.network.given import evaluate
from piimr.network.problem import Problem
from piimr.report import comparisons
from piimr.report.limits import capacity_text
from piimr.report.site_options import typed_amounts

SHOPS = piimr.Instance(
    [(0, 50), (0, 3), (10, 0), (30, 0), (100, 0)], [400, 300, 200, 100], 50, 10, 5, [1, 4, 4, 4, 4]
)
SITES = {"West": (0, 0), "East": (100, 0)}


def held(assignment, **options):
    problem = Problem(SHOPS, candidates=SITES, **options)
    return evaluate(problem, list(SITES.values()), assignment=assignment)


@pytest.mark.parametrize(
    ("capacity", "text"),
    [
        ({"West": 900}, "1 of 2 DCs is full: West (100% used)"),
        ({"West": 900, "East": 100}, "2 of 2 DCs are full: West (100% used), East (100% used)"),
        ({"East": 400}, "no DC is full; the fullest is East (25% used)"),
        ({"West": 9000, "East": 400}, "no DC is full; the fullest is East (25% used)"),
    ],
)
def test_the_line_on_capacity(capacity, text):
    network = held([0, 0, 0, 1], dc_capacity=capacity)
    assert capacity_text(network, list(SITES)) == text
    assert ("no limit" in str(piimr.Plan(network, compare=False)).split("\n\n")[-2]) == (
        len(capacity) == 1
    )


def test_two_sites_at_one_point_are_told_apart_by_name():
    twins = {"Cheap": (0, 0), "Costly": (0, 0), "East": (100, 0)}
    rents = {"Cheap": 10, "Costly": 900, "East": 0}
    plan = piimr.Plan(piimr.solve_network(SHOPS, 2, candidates=twins, dc_cost=rents))
    assert plan.cost_at("Costly") == pytest.approx(SHOPS.cost((0, 0)) + 900)
    assert plan.cost_at(["Costly", "East"]) - plan.cost_at(["Cheap", "East"]) == pytest.approx(890)
    assert plan.cost_at(["Cheap", (100, 0)]) == pytest.approx(plan.cost_at(["Cheap", "East"]))


@pytest.mark.parametrize("policy", ["power-of-two", "free-base", "relaxed"])
def test_only_a_free_base_period_is_reported(policy):
    best = piimr.solve(SHOPS, policy)
    said = dict(piimr.Plan(best, compare=False).facts())
    expected = f"{best.base_period:.4g} periods" if policy == "free-base" else None
    assert said.get("Base period") == expected


def test_a_typed_amount_may_be_a_fraction():
    assert typed_amounts("dc_cost", ["5200/52", "A=1/4"]) == {None: 100, "A": 0.25}


def test_a_point_that_is_only_far_away_is_not_called_swapped():
    plan = piimr.Plan(piimr.solve(piimr.example("stores")))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert plan.locate((80, -40)).tolist() == [80, -40]


@pytest.mark.parametrize(
    ("options", "has_column"),
    [
        ({}, False),
        ({"suppliers": [(0, 50), (90, 50)]}, True),
        ({"suppliers": [(0, 50), (90, 50)], "supplier_shares": [1, 1]}, False),
    ],
)
def test_a_dcs_supplier_is_listed_only_if_it_has_a_choice(options, has_column):
    printed = str(piimr.Plan(held([0, 0, 0, 1], **options), compare=False))
    assert ("Supplier" in printed.split("\n\n")[-2]) == has_column


def test_a_move_is_the_farthest_from_either_plan():
    two = evaluate(Problem(SHOPS), [(0, 0), (100, 0)])
    other = evaluate(Problem(SHOPS), [(0, 5), (0, 20)])
    assert comparisons._farthest_move(two, other) == pytest.approx(np.hypot(100, 5))
    assert comparisons._farthest_move(other, two) == pytest.approx(np.hypot(100, 5))


def test_trials_start_from_the_plan_itself_unless_they_use_a_sample(monkeypatch):
    shops = SHOPS.replace(assumed={"order_cost": 50})
    far = evaluate(Problem(shops, 1), [(1000, 0)])
    assert piimr.Plan(far).sensitivity.moves.min() > 890
    monkeypatch.setattr(comparisons, "SAMPLE", 3)
    assert piimr.Plan(far).sensitivity.moves.max() < 100


def test_the_small_tables_of_a_notebook():
    shops = SHOPS.replace(period="week", warnings=["Mind this."])
    table = shops._repr_html_()
    assert "100 to 400 units a week" in table and "DC 1; retailers 4<" in table
    table = piimr.Solution(shops, location=(3, 4), intervals=[2, 1, 1, 1, 2])._repr_html_()
    assert "DC 2; retailers 3 at 1, 1 at 2" in table and "Mind this." in table
    assert f"{shops.cost((3, 4), [2, 1, 1, 1, 2]):,.2f} a week" in table


def test_a_typed_point_may_be_in_degrees_and_minutes():
    plan = piimr.Plan(piimr.solve(piimr.example("stores")))
    assert plan.locate("40°30'N, 3°45'W").tolist() == [-3.75, 40.5]
