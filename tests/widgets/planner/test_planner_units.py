"""The planner's units, its names of places, and what it gives after a failed upload."""

import ipywidgets as w
import pytest

import piimr
from piimr.core.text import money
from piimr.widgets.planner import planner

STORES = [
    ("Vigo", 42.24, -8.72, 5200),
    ("Soria", 41.77, -2.47, 10400),
    ("Jaen", 37.78, -3.79, 7800),
]


def table(period="year", times=1, more=""):
    rows = [f"{name},retailer,{lat},{lon},{units / times}" for name, lat, lon, units in STORES]
    return "\n".join([f"name,role,lat,lon,demand per {period}", *rows, more]).encode()


@pytest.fixture
def view():
    yield planner()
    w.Widget.close_all()


def test_money_is_typed_by_the_year_whatever_the_period(view):
    view.form.amounts["holding_cost"].value = "6"
    view.settings.controls["dc_cost"].value = "5000"
    view.settings.several.value = True
    costs = []
    for period, times in [("year", 1), ("week", 52), ("month", 12)]:
        view.form.load("stores.csv", table(period, times))
        network = view.plan.solution
        costs.append(network.cost * times)
        assert network.costs["fixed"] * times == pytest.approx(5000 * len(network.locations))
        assert view.instance.holding_cost[1] * times == pytest.approx(6)
        assert view.form.amounts["holding_cost"].description.endswith("(per unit and year)")
        assert view.settings.controls["dc_cost"].description == "Cost of a DC (per year)"
        assert view.settings.controls["dc_capacity"].description.endswith(f"(units a {period})")
    assert costs == pytest.approx([costs[0]] * 3)


def test_a_saved_instance_takes_money_by_the_year_too(view, tmp_path):
    piimr.read(table("week", 52)).save(tmp_path / "weekly.json")
    view.form.amounts["holding_cost"].value = "520"
    view.form.load("weekly.json", (tmp_path / "weekly.json").read_bytes())
    assert view.instance.holding_cost[1] == pytest.approx(10)


def test_every_box_for_a_number_shows_its_unit(view):
    view.form.load("flat.csv", b"name,x (m),y (m),demand\na,0,0,900\nb,50000,9000,700")
    boxes = [box for box in view.settings.controls.values() if isinstance(box, w.Text)]
    assert all(box.description.endswith(")") for box in [*boxes, *view.form.amounts.values()])
    assert view.settings.controls["max_distance"].description == "Longest distance (m)"
    box = view.form.amounts["distance_cost"]
    assert box.description == "distance_cost (per trip and m)"
    assert float(box.placeholder) == pytest.approx(view.instance.distance_cost[1])


def test_a_site_is_tried_by_the_name_of_a_town_or_of_a_candidate(view):
    view.form.load("stores.csv", table(more="Plot 7,candidate,40.5,-5.0,"))
    for text, point in [("plot 7", (-5, 40.5)), ("Toledo", view.plan.locate("Toledo, ES"))]:
        view.site.value = text
        assert money(view.instance.cost(point)) in view.board.text()


def test_a_second_column_is_added_to_a_demand_that_was_recognised(view):
    view.form.load("two.csv", b"name,x,y,demand,web\na,0,0,900,30\nb,50,9,700,20")
    assert view.instance.demand.tolist() == [900, 700] and view.form.sum.layout.display != "none"
    view.form.sum.value = True
    view.form.columns[4].value = "demand"
    assert view.instance.demand.tolist() == [930, 720]


def test_a_failed_upload_leaves_no_old_plan(view):
    view.form.load("broken.csv", b"name,x,y\na,0,0\nb,1,1")
    for member in ("plan", "instance"):
        with pytest.raises(piimr.InputError, match=r"has no plan for broken\.csv"):
            getattr(view, member)
    assert "Madrid" not in view.as_html()
    view.form.load("stores.csv", table())
    assert view.plan.instance.n == view.instance.n == 3
