"""A plan names every option that shaped it, and refuses what it cannot report."""

import json

import openpyxl
import pandas as pd
import pytest

import piimr
from piimr.cli import main
from piimr.core.text import money
from piimr.network.problem import Problem

STORES = piimr.example("stores")


def test_every_option_is_in_the_report_and_its_files(tmp_path):
    options = {"dcs": 2, "truck_capacity": 900, "min_interval": 1 / 52, "max_interval": 2 / 52}
    options |= {"dc_cost": 500, "dc_capacity": 3e5, "max_distance": 900, "candidates": "retailers"}
    options |= {"freight_cost": 0.001, "dc_freight_cost": 0.002, "tolerance": 0.1, "seed": 4}
    options |= {"suppliers": [(-0.3, 39.4), (-3, 43.3)], "supplier_shares": [3, 1]}
    plan = piimr.Plan.by_road(STORES, 1.25, piimr.solve_network, compare=False, **options)
    line = dict(plan.facts())["Options"]
    assert line == (
        "metric = great-circle; road_factor = 1.25; base_period = 1 week; dcs = 2; "
        "truck_capacity = 900; min_interval = 1 week; max_interval = 2 weeks; "
        "dc_cost = 500 a year; dc_capacity = 300,000 a year; max_distance = 900; "
        "freight_cost = 0.001; dc_freight_cost = 0.002; supplier_shares = 75.0%, 25.0%; "
        "tolerance = 0.1; seed = 4"
    )
    assert line in str(plan) and line in plan._repr_html_() and "Deliveries" not in str(plan)
    for suffix in ("csv", "geojson", "xlsx"):
        plan.save(tmp_path / f"plan.{suffix}")
    assert line in (tmp_path / "plan.csv").read_text("utf-8")
    assert line in (tmp_path / "plan.geojson").read_text("utf-8")
    assert ("Options", line) in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values


def test_the_options_for_one_dc_reach_the_json(tmp_path, capsys):
    STORES.save(tmp_path / "stores.json")
    flags = ["--algorithm", "perturb", "--step", "30", "--road-factor", "1.2", "--json"]
    assert main(["solve", str(tmp_path / "stores.json"), *flags]) == 0
    answer = json.loads(capsys.readouterr().out)
    for option in ("algorithm = Perturb", "step = 30", "road_factor = 1.2", "seed = 0"):
        assert option in answer["read"]["Options"]
    assert answer["largest_delivery"] == max(STORES.demand * answer["intervals"][1:])


@pytest.mark.parametrize("dcs", [None, 2])
def test_the_largest_delivery_is_given_if_no_truck_size_is(dcs):
    result = piimr.solve_network(STORES, dcs, tolerance=1) if dcs else piimr.solve(STORES)
    loads = STORES.demand * result.intervals[-STORES.n :]
    text = dict(piimr.Plan(result, compare=False).facts())["Deliveries"]
    assert f"{money(loads.max())} units, to {STORES.name(loads.argmax() + 1)}" in text


def test_a_dc_in_a_lake_is_warned_of():
    towns = ["Milwaukee, WI", "Muskegon, MI", "Manitowoc, WI", "Manistee, MI"]
    shores = piimr.read(pd.DataFrame({"town": towns, "demand": 900}))
    for result in (piimr.solve(shores), piimr.solve_network(shores, 1)):
        assert "The DC lies in a lake" in piimr.Plan(result).warnings[-1]


def test_with_no_assumed_cost_the_trials_are_an_empty_table_of_numbers():
    plan = piimr.Plan(piimr.solve(piimr.random_instance(5)))
    assert plan.sensitivity.nlargest(5, "extra_percent").empty


@pytest.mark.parametrize(
    "use",
    [
        Problem,
        piimr.solve_network,
        lambda mine: Problem(STORES).replace(instance=mine),
        lambda mine: piimr.Plan(piimr.Solution(mine, location=(-3, 40))),
        lambda mine: piimr.Plan.by_road(mine, 1.2),
    ],
)
def test_the_users_own_costs_are_refused(use):
    mine = STORES.replace(location_cost=lambda _, points: points[:, 1])
    with pytest.raises(piimr.InputError, match="cannot use your location_cost, since its"):
        use(mine)


def test_an_interrupt_ends_the_search_and_starts_no_other(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr("piimr.network.search.Search._one_pass", interrupt)
    plan = piimr.Plan(piimr.solve_network(STORES, 2))
    assert "Interrupted" in str(plan) and "Saving" not in str(plan)
    with pytest.raises(KeyboardInterrupt):
        _ = plan.savings
