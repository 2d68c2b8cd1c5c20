"""One business gives one plan, whatever period and unit of length its tables use."""

import numpy as np
import pytest
from tabular import has, workbook

import piimr
from piimr.io.side_files import read_places, with_supplier

PER_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52, "day": 365}
PER_KM = {"km": 1, "m": 1000, "miles": 1 / 1.609344, "ft": 1 / 0.0003048}


def business(seed, period="year", unit="km"):
    """A supplier and some shops. An odd seed also states some costs, per year and per km."""
    rng = np.random.default_rng(seed)
    lines = [f"name,role,x ({unit}),y ({unit}),Demand per {period}"]
    if seed % 2:
        lines[0] += ",Holding cost per year,Cost per km"
    for site in range(rng.integers(4, 9)):
        x, y = rng.uniform(0, 600, 2) * PER_KM[unit]
        demand = rng.uniform(500, 20_000) / PER_YEAR[period]
        lines.append(f"S{site},{'retailer' if site else 'supplier'},{x},{y},{demand}")
        if seed % 2:
            lines[-1] += f",{rng.uniform(3, 20)},{rng.uniform(1, 3)}" if site % 2 else ",,"
    return "\n".join(lines).encode()


def plan(table, period="year", unit="km", **options):
    """The cost of a year, the DC's place in km, and the intervals in base periods."""
    instance = piimr.read(table, **options)
    assert not instance.warnings
    best = piimr.solve(instance)
    weeks = best.intervals / instance.base_period
    return best.cost * PER_YEAR[period], np.divide(best.location, PER_KM[unit]), weeks


@pytest.mark.parametrize("period", PER_YEAR)
@pytest.mark.parametrize("seed", range(8))
def test_one_business_gives_one_plan(seed, period):
    unit = list(PER_KM)[(seed // 2 + len(period)) % 4]
    metric = ["euclidean", "sqeuclidean", "manhattan"][seed % 3]
    week = 7 / 365 if period == "day" else 1 / 52
    expected = plan(business(seed), base_period=week, metric=metric)
    cost, location, weeks = plan(business(seed, period, unit), period, unit, metric=metric)
    assert cost == pytest.approx(expected[0], rel=1e-7)
    assert location == pytest.approx(expected[1], abs=0.01)
    assert weeks == pytest.approx(expected[2])


@pytest.mark.parametrize(
    ("header", "options", "base"),
    [
        ("Annual demand", {}, 1 / 52),
        ("Daily demand", {}, 7),
        ("demand", {"period": "month"}, 12 / 52),
        ("demand", {}, 1),
    ],
)
def test_the_base_period_is_a_week_where_the_period_is_stated(header, options, base):
    instance = piimr.read(f"x,y,{header}\n1,2,3\n".encode(), **options)
    assert instance.base_period == pytest.approx(base)


def test_arguments_are_in_the_tables_own_units_and_the_note_says_so():
    table = b"x (m),y (m),Weekly demand\n1,2,3\n"
    instance = piimr.read(table, holding_cost=5, distance_cost=0.25)
    assert (instance.holding_cost[1], instance.distance_cost[1]) == (5, 0.25)
    assert has(instance.notes, "distance_cost = 0.25 per m; holding_cost = 5 per week")
    assert dict(instance.assumed)["dc_holding_cost"] == pytest.approx(2 / 52)


@pytest.mark.parametrize(
    "axes", ["x_m,y_m", "X metres,Y metres", "Easting (m),Northing (m)", "x,y [m]"]
)
def test_ways_to_state_metres(axes):
    instance = piimr.read(f"{axes},demand\n500000,200000,3\n".encode())
    assert instance.distance_cost[1] == pytest.approx(0.0015) and not instance.warnings


def test_coordinates_that_cannot_be_km_are_a_warning():
    table = b"Easting,Northing,demand\n500000,200000,3\n"
    assert has(piimr.read(table).warnings, "head them 'x (m)' and 'y (m)'")
    assert not piimr.read(table, distance_cost=0.0015).warnings


def test_other_tables_are_converted_to_the_retailers_unit(tmp_path):
    shops = [["name", "x (m)", "y (m)", "demand"], ["Ash", 3000, 4000, 50]]
    sites = [["name", "x (km)", "y (km)"], ["Yard", 6, 8]]
    roads = [["km", "Ash"], ["Yard", 7]]
    network = piimr.read_network(workbook(shops=shops, candidates=sites, distances=roads))
    assert network["candidates"] == {"Yard": (6000, 8000)}
    assert network["distances"].values.tolist() == [[7000]]

    network["instance"].save(tmp_path / "shops.json")
    saved = piimr.read(tmp_path / "shops.json")
    suppliers = read_places(workbook(S=sites), "suppliers", saved)
    assert suppliers.points == {"Yard": (6000, 8000)}
    assert with_supplier(saved, suppliers).distance_cost[0] == pytest.approx(0.002)


@pytest.mark.parametrize(
    "header",
    ["Rent (£ pcm)", "Rent (p/m)", "Fixed cost pcm", "Rent (per fortnight)", "Rent", "Cost (mtl.)"],
)
def test_a_cost_with_no_known_period_is_a_warning_that_gives_the_period_used(header):
    weekly = piimr.read(b"x,y,Weekly demand\n1,2,3\n")
    sites = read_places(f"name,x,y,{header}\nYard,1,2,520\n".encode(), "candidates", weekly)
    assert sites.cost == {"Yard": 520} and has(sites.warnings, "taken as per week")


@pytest.mark.parametrize(
    ("header", "is_doubtful"),
    [("Holding cost (pcm)", True), ("Holding cost (EUR/unit)", False), ("Lagerkosten", False)],
)
def test_a_holding_cost_with_an_unknown_word(header, is_doubtful):
    instance = piimr.read(f"x,y,demand,{header}\n1,2,3,4\n".encode())
    assert has(instance.warnings, "taken as per year") == is_doubtful
