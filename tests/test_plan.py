"""The report, its exports, and the command line."""

import csv
import json
import os
import subprocess
import sys

import numpy as np
import openpyxl
import pandas as pd
import pytest
from helpers import CASES, OPTIMA, ROOT, distance, z

import piimr
from piimr.cli import main
from piimr.report.plan import every

NAMES = ["=1+1", "<b>x</b>", "$5 store$", "@北京", "01"]
STORES = str(ROOT / "data" / "stores.csv")


@pytest.fixture
def plan():
    table = pd.DataFrame({"name": NAMES, "lat": [40, 41, 45, 43, 44], "lon": [0, 8, 2, 5, 190]})
    table["demand"] = [900, 50, 4000, 700, 10]
    return piimr.Plan(piimr.solve(piimr.read(table, base_period=1 / 52)))


def test_the_figures_agree_with_the_formulas():
    instance = piimr.example("us-cities")
    plan = piimr.Plan(best := piimr.solve(instance))
    away = distance("great-circle", best.location, instance.locations)
    assert plan.sites.cost.sum() == pytest.approx(z(instance, best.location, best.intervals))
    assert plan.sites.distance.tolist() == pytest.approx(away)
    assert plan.sites.order_quantity[1:].tolist() == pytest.approx(
        instance.demand * best.intervals[1:]
    )
    assert plan.totals["ordering"] == pytest.approx((instance.order_cost / best.intervals).sum())
    assert plan.nearest == (instance.names[away.argmin()], pytest.approx(away.min()))
    assert set(plan.sites.interval_weeks.round(9)) <= {1, 2, 4, 8, 16}


def test_the_saving_is_over_the_flow_weighted_mean():
    shops = piimr.example("three-shops")
    centre = np.average(shops.locations, axis=0, weights=[shops.demand.sum(), *shops.demand])
    best = piimr.solve(shops)
    assert piimr.Plan(best).saving == pytest.approx(shops.cost(centre) - best.cost)


@pytest.mark.parametrize(
    ("period", "interval", "text"),
    [
        ("year", 1 / 52, "1 week"),
        ("year", 1 / 104, "3.51 days"),
        ("year", 2 / 365, "2 days"),
        ("week", 1, "1 week"),
        ("day", 4, "4 days"),
        ("year", 0.25, "13 weeks"),
        (None, 2, "2 periods"),
    ],
)
def test_calendar_time(period, interval, text):
    assert every(piimr.example("three-shops").replace(period=period), interval) == text


def test_pricing_and_ranking_sites(plan):
    cost = plan.instance.cost((2, 45))
    assert plan.cost_at("$5 STORE$") == plan.cost_at("45, 2") == plan.cost_at((2, 45)) == cost
    table = pd.DataFrame({"name": ["far", "near"], "lat": [10, 45], "lon": [10, 2]})
    for candidates in ({"far": (10, 10), "near": (2, 45)}, table):
        ranking = plan.rank(candidates)
        assert ranking.name.tolist() == ["near", "far"] and ranking.cost[0] == cost
    with pytest.raises(piimr.InputError, match="names 0"):
        plan.cost_at("Atlantis")


@pytest.mark.parametrize("policy", ["power-of-two", "free-base", "relaxed"])
def test_other_sites_are_priced_under_the_plans_own_policy(policy):
    best = piimr.solve(piimr.example("stops-early"), policy)
    assert piimr.Plan(best).cost_at(best.location) == pytest.approx(best.cost)


def test_names_stay_text_and_every_report_has_the_notes(plan, tmp_path):
    for suffix in ("csv", "xlsx", "geojson"):
        plan.save(tmp_path / f"plan.{suffix}")
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    assert [row["name"] for row in rows[1:]] == ["'=1+1", "<b>x</b>", "$5 store$", "'@北京", "01"]
    assert sum(float(row["cost"]) for row in rows) == pytest.approx(plan.solution.cost)

    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    assert [(c.value, c.data_type) for c in book["Sites"]["A"][2:]] == [(n, "s") for n in NAMES]

    collection = json.loads((tmp_path / "plan.geojson").read_bytes())
    assert [f["properties"]["name"] for f in collection["features"][1:]] == NAMES
    assert collection["features"][-1]["geometry"]["coordinates"] == [-170, 44]

    assert "&lt;b&gt;x" in plan._repr_html_() and "<b>" not in plan._repr_html_()
    summary = [cell.value for cell in book["Summary"]["B"]]
    for report in (rows[0]["notes"], summary, collection["notes"], str(plan), plan._repr_html_()):
        assert all(note in report for note in plan.instance.notes)


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx", "plan.geojson", "instance.json"])
def test_a_failed_write_leaves_the_old_file_whole(name, plan, tmp_path, monkeypatch):
    def disk_fills(path, content):
        with path.open("wb") as file:
            file.write(content[:10])
        raise OSError(28, "No space left on device")

    (tmp_path / name).write_text("old")
    monkeypatch.setattr(type(tmp_path), "write_bytes", disk_fills)
    with pytest.raises(piimr.InputError, match="No space"):
        (plan.instance if name == "instance.json" else plan).save(tmp_path / name)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def run(capsys, *arguments):
    return main([str(argument) for argument in arguments]), *capsys.readouterr()


def test_solve_prints_json(capsys):
    code, out, _ = run(capsys, "solve", CASES / "table10-5.json", "--json")
    answer = json.loads(out)
    assert code == 0 and answer["cost"] == pytest.approx(OPTIMA["table10-5"])
    assert len(answer["intervals"]) == 6 and answer["lower_bound"] <= answer["cost"]


@pytest.mark.parametrize(
    "name", ["perturb", "circle", "local-search", "iterative_relaxed", "lbfgsb"]
)
def test_solve_runs_each_heuristic(name, capsys):
    _, out, _ = run(capsys, "solve", STORES, "--algorithm", name, "--seed", 3, "--json")
    expected = getattr(piimr, name.replace("-", "_"))(piimr.read(STORES), seed=3)
    assert (json.loads(out)["cost"], json.loads(out)["lower_bound"]) == (expected.cost, None)


def test_solve_takes_table_flags_and_writes_files(capsys, tmp_path):
    flags = ["--order-cost", 99, "--base-period", "1/52", "--columns", "demand=Holding cost"]
    files = ["--out", tmp_path / "a.xlsx", "--plot", tmp_path / "a.svg"]
    code, out, _ = run(capsys, "solve", STORES, *flags, *files)
    expected = piimr.read(STORES, {"demand": "Holding cost"}, order_cost=99, base_period=1 / 52)
    assert code == 0 and out.strip() == str(piimr.Plan(piimr.solve(expected)))
    assert len(pd.read_excel(tmp_path / "a.xlsx", engine="openpyxl")) == expected.n + 1
    assert "within 5%" in (tmp_path / "a.svg").read_text("utf-8")


@pytest.mark.parametrize(
    "arguments",
    [
        [],
        ["solve", "missing.csv"],
        ["solve", ROOT],
        ["solve", STORES, "--algorithm", "magic"],
        ["solve", STORES, "--step", 1],
        ["solve", STORES, "--base-period", "1/0"],
        ["solve", STORES, "--metric", "road"],
        ["solve", STORES, "--out", STORES],
        ["solve", STORES, "--out", "plan.doc"],
        ["solve", STORES, "--plot", "no/such/folder/map.png"],
        ["study", "--instances", 0],
    ],
)
def test_errors_are_one_line(arguments, capsys):
    code, out, err = run(capsys, *arguments)
    assert code == 2 and not out and err.startswith("piimr: ") and err.count("\n") == 1


def test_remedies_name_flags(capsys, tmp_path):
    (tmp_path / "a.csv").write_text("x,y,Pallets\n1,2,3\n")
    _, _, err = run(capsys, "solve", tmp_path / "a.csv")
    assert '--columns "demand=HEADER"' in err and "--demand 1000" in err and "Pallets" in err


def test_a_point_that_looks_swapped_gets_a_warning():
    with pytest.warns(UserWarning, match="longitude, latitude"):
        piimr.Plan(piimr.solve(piimr.example("us-cities"))).cost_at((40.7, -74))


def test_an_ascii_console_is_no_trouble():
    env = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run(
        [sys.executable, "-m", "piimr", "solve", STORES], env=env, capture_output=True
    )
    assert done.returncode == 0 and b"Madrid" in done.stdout
