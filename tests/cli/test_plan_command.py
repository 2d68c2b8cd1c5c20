"""`piimr solve`."""

import json
import os
import re
import subprocess
import sys

import pandas as pd
import pytest
from helpers import CASES, OPTIMA, ROOT

import piimr
from piimr.cli import main
from piimr.cli.solve import LABELS
from piimr.core.wording import worded_for

STORES = str(ROOT / "data" / "stores.csv")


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
    with worded_for("terminal", LABELS):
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
    assert "--columns demand=HEADER" in err and "Pallets" in err and "--demand 1000" in err


def test_an_ascii_console_is_no_trouble():
    env = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = subprocess.run(
        [sys.executable, "-m", "piimr", "solve", STORES], env=env, capture_output=True
    )
    assert done.returncode == 0 and b"Madrid" in done.stdout


CITIES = ROOT / "data" / "instances" / "europe-cities.json"
SHOPS = ROOT / "data" / "instances" / "three-shops.json"


def answer_to(capsys, *arguments):
    code, out, err = run(capsys, "solve", *arguments, "--json")
    assert (code, err) == (0, "")
    return json.loads(out, parse_constant=pytest.fail)


def test_each_flag_of_a_network_reaches_the_solver(capsys, tmp_path):
    (tmp_path / "plots.csv").write_text("name,x,y\nA,10,10\nB,60,20\nA,30,80\n")
    options = {"dc_cost": 50, "min_interval": 0.25, "max_interval": 0.5, "truck_capacity": 40}
    options |= {"freight_cost": 0.01, "dc_freight_cost": 0.02, "tolerance": 1e-6, "seed": 2}
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    flags += ["--candidates", tmp_path / "plots.csv", "--existing", "Far=-900,5", "--dcs", 3]
    flags += ["--suppliers", "0,0", "Mill=90,90", "--supplier-shares", 1, 3, "--within", 30]
    answer = answer_to(capsys, SHOPS, *flags, "--road-factor", 2)
    # Roads twice as long are the same as a map twice as large.
    shops = piimr.read(SHOPS)
    expected = piimr.solve_network(
        shops.replace(locations=2 * shops.locations),
        3,
        candidates=[(20, 20), (120, 40), (60, 160)],
        existing=[(-1800, 10)],
        suppliers=[(0, 0), (180, 180)],
        supplier_shares=[1, 3],
        **options,
    )
    assert answer["totals"] == pytest.approx(expected.costs)
    assert answer["trucks"] == expected.trucks.tolist()
    assert (answer["dc_names"][0], answer["dc_intervals"][0]) == ("Far", None)
    share = piimr.Plan(expected).coverage(30)[30]
    assert answer["coverage"] == [{"within": 30, "share": share}]
    assert next(iter(answer)) == "warnings"


def test_there_is_one_dc_unless_more_are_asked_for(capsys):
    flags = ["--dc-cost", 30_000, "--tolerance", 0.05]
    counts = [
        len(answer_to(capsys, CITIES, *flags, *more)["locations"])
        for more in ([], ["--existing", "Madrid", "Lyon, FR"], ["--dcs", "auto"])
    ]
    assert counts[:2] == [1, 2] and counts[2] > 1


def test_a_table_gives_a_network_its_sites(capsys, tmp_path):
    rows = [
        "a,retailer,0,0,900",
        "b,retailer,99,0,700",
        "Mill,supplier,0,9,1",
        "Port,supplier,99,9,3",
    ]
    rows += ["Old,existing,5,5,", "Plot,candidate,90,0,"]
    (tmp_path / "a.csv").write_text("\n".join(["name,role,x,y,demand", *rows]))
    expected = piimr.solve_network(**piimr.read_network(tmp_path / "a.csv"), dcs=2)
    assert answer_to(capsys, tmp_path / "a.csv", "--dcs", 2)["cost"] == expected.cost
    assert answer_to(capsys, tmp_path / "a.csv", "--dcs", 2, "--suppliers", "a")["cost"] > 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--dcs", "many"], "neither a whole number nor auto"),
        (["--dcs", 0], "--dcs is 0"),
        (["--dcs", 2, "--algorithm", "perturb"], "--algorithm does not go with --dcs"),
        (["--dcs", 2, "--policy", "relaxed"], "--policy does not go with --dcs"),
        (
            ["--min-interval", 0.3, "--max-interval", 0.4],
            "--min-interval 0.3 and --max-interval 0.4",
        ),
        (["--road-factor", -1], "--road-factor is -1"),
        (["--existing", "nowhere.csv"], "Cannot read nowhere.csv"),
        (["--existing", "Nowhere"], "--existing: 'Nowhere' names none"),
        (["--dc-cost", "a lot"], "--dc-cost is 'a lot'"),
        (["--candidates", STORES, "--out", STORES], "would overwrite"),
    ],
)
def test_refusals_about_networks_name_the_flags(flags, message, capsys):
    code, _, err = run(capsys, "solve", SHOPS, *flags)
    assert code == 2 and message in err


def test_a_planar_geojson_warns_in_one_line(capsys, tmp_path):
    code, _, err = run(capsys, "solve", SHOPS, "--out", tmp_path / "a.geojson")
    assert code == 0 and err.startswith("piimr: warning: GeoJSON") and err.count("\n") == 1


def test_the_advice_in_a_plan_works_when_followed(capsys, tmp_path):
    rows = [
        "Dublin,53.35,-6.26,3e4",
        "Blackpool,53.82,-3.05,3e4",
        "Holyhead,53.31,-4.63,3e4",
        "Douglas,54.15,-4.48,3e4",
    ]
    (tmp_path / "a.csv").write_text("\n".join(["name,lat,lon,demand", *rows]), "utf-8")
    _, out, _ = run(capsys, "solve", tmp_path / "a.csv")
    assert out.startswith("Warning:     The DC lies at sea") and "Calendar:" in out
    advice = (
        re.search(r"--candidates \S+\d", out)[0],
        re.search(r"(?m)^Cal.*(--base\S+ \w+)", out)[1],
    )
    code, out, _ = run(capsys, "solve", tmp_path / "a.csv", *" ".join(advice).split())
    assert code == 0 and "Warning:" not in out and "Calendar:" not in out


# Listed sites and their limits

SIDE_FILES = {
    "stores.csv": "name,x,y,demand\nAsh,0,3,400\nBirch,10,0,300\nCedar,30,0,200\nDale,100,0,100\n",
    "yards.csv": "name,x,y,capacity,fixed cost\nWest,0,0,750,10\nEast,100,0,400,\nFar,900,0,,5\n",
    "roads.csv": "km,Ash,Birch,Cedar,Dale\nWest,3,500,30,100\nEast,99,90,70,0\nFar,,,,800\n",
    "depots.csv": "name,x,y\nOld,20,20\n",
    "plants.csv": "name,x,y\nMill,0,500\n",
}
YARDS = {"West": (0, 0), "East": (100, 0), "Far": (900, 0)}


@pytest.fixture
def stores(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The trials of assumed costs are slow, and have tests of their own.
    monkeypatch.setattr("piimr.report.comparisons.cost_trials", lambda *_: [])
    for name, text in SIDE_FILES.items():
        (tmp_path / name).write_text(text)
    return piimr.read("stores.csv")


def test_a_site_gets_its_typed_figure_then_its_rows_then_the_general_one(stores, capsys):
    flags = ["--candidates", "yards.csv", "--dcs", 2, "--dc-cost", 70, "--dc-capacity", "West=700"]
    answer = answer_to(capsys, "stores.csv", *flags)
    costs, capacities = {"West": 10, "East": 70, "Far": 5}, {"West": 700, "East": 400}
    expected = piimr.solve_network(
        stores, 2, candidates=YARDS, dc_cost=costs, dc_capacity=capacities
    )
    assert answer["cost"] == pytest.approx(expected.cost) and answer["totals"]["fixed"] == 80
    assert dict(zip(answer["dc_names"], answer["capacities"], strict=True)) == capacities


def test_a_figure_that_no_site_uses_gets_a_warning(stores, capsys):
    flags = ["--existing", "depots.csv", "--dc-cost", 70, "--dc-cost", "Old=5"]
    answer = answer_to(capsys, "stores.csv", *flags)
    assert answer["dc_names"] == ["Old"] and answer["totals"]["fixed"] == 5
    assert answer["warnings"][0].startswith("--dc-cost 70 was not used")


def test_distances_and_a_longest_distance_reach_the_solver(stores, capsys):
    flags = ["--candidates", "West=0,0", "East=100,0", "--distances", "roads.csv", "--dcs", 2]
    answer = answer_to(capsys, "stores.csv", *flags, "--max-distance", 90)
    assert answer["longest_distance"] == 90
    assert [answer["dc_names"][dc] for dc in answer["assignment"]][:2] == ["West", "East"]
    assert "Far" in answer["warnings"][0] and "--distances" in answer["warnings"][0]
    code, _, err = run(capsys, "solve", "stores.csv", *flags, "--max-distance", 80)
    assert code == 2 and "Birch" in err and "--max-distance" in err


def test_the_offer_to_build_at_any_retailer_works(stores, capsys):
    flags = ["--dcs", 2, "--dc-capacity", 600]
    _, _, err = run(capsys, "solve", "stores.csv", *flags)
    assert "--candidates retailers" in err
    answer = answer_to(capsys, "stores.csv", *flags, "--candidates", "retailers")
    assert set(answer["dc_names"]) <= set(stores.names) and max(answer["flows"]) <= 600


def test_suppliers_for_a_table_with_none_get_the_default_inbound_cost(stores, capsys):
    answer = answer_to(capsys, "stores.csv", "--suppliers", "plants.csv")
    rows = [line + ",retailer" for line in SIDE_FILES["stores.csv"].splitlines()[1:]]
    whole = "\n".join(["name,x,y,demand,role", *rows, "Mill,0,500,,supplier"])
    assert answer["cost"] == pytest.approx(piimr.solve(piimr.read(whole.encode())).cost, rel=1e-4)


def test_the_warnings_of_a_side_file_reach_the_plan(stores, capsys, tmp_path):
    (tmp_path / "odd.csv").write_text("name,x,y,capacity\nMill,0,500,90\n")
    warnings = answer_to(capsys, "stores.csv", "--suppliers", "odd.csv")["warnings"]
    assert any("odd.csv" in text and "capacity" in text for text in warnings)


def test_a_flag_replaces_the_tables_sites_and_their_figures(stores, capsys, tmp_path):
    rows = ["name,role,x,y,demand,capacity", "Ash,retailer,0,3,400,", "Plot,candidate,5,5,,100"]
    (tmp_path / "all.csv").write_text("\n".join(rows))
    assert run(capsys, "solve", "all.csv", "--dcs", 1)[0] == 2
    assert answer_to(capsys, "all.csv", "--candidates", "Plot=9,9")["capacities"] == [None]


@pytest.mark.parametrize(
    ("flags", "names"),
    [
        (["--candidates", "status.csv"], ["Old shed", "West"]),
        (["--existing", "status.csv"], ["Old shed", "West"]),
        (["--candidates", "status.csv", "--existing", "status.csv"], ["Old shed", "West"]),
        (["--candidates", "retailers", "--existing", "ash"], ["ash", "Beech"]),
        (["--candidates", "Ash", "Ash", "--dc-capacity", "Ash=1e9"], ["Ash"]),
    ],
)
def test_an_existing_dc_stays_open_and_is_one_site(flags, names, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "shops.csv").write_text("name,x,y,demand\nAsh,0,0,9000\nBeech,900,0,9000")
    (tmp_path / "status.csv").write_text(
        "name,x,y,status\nOld shed,5,9000,existing\nWest,5,5,candidate"
    )
    assert answer_to(capsys, "shops.csv", *flags, "--dcs", 3)["dc_names"] == names
