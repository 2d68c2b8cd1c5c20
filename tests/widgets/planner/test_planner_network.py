"""Several DCs and limits in the planner."""

import re

import ipywidgets as w
import numpy as np
import pandas as pd
import pytest
from gestures import click, drag, send

import piimr
from piimr.core.text import money
from piimr.network.given import evaluate
from piimr.widgets.planner.planner_view import planner

SHOPS = "".join(
    f"Shop {k},retailer,{x},{y},4000\n"
    for k, (x, y) in enumerate([(0, 0), (20, 30), (900, 0), (930, 20), (450, 800)])
)


@pytest.fixture
def view():
    view = planner()
    view.form.load("shops.csv", table())
    view.settings.controls["time_limit"].value = "60"
    yield view
    w.Widget.close_all()


def table(more=""):
    return f"name,role,x,y,demand\n{SHOPS}{more}".encode()


def is_shown(view):
    return view._answer.layout.display != "none"


def test_every_control_reaches_the_solver(view):
    view.form.load("shops.csv", table("Port,supplier,400,100,\n"))
    typed = {"dc_cost": 900, "truck_capacity": 300, "freight_cost": 0.01, "dc_freight_cost": 0.002}
    chosen = {"dcs": 2, "min_interval": 2 / 52, "max_interval": 4 / 52}
    for name, value in (typed | {"road_factor": 1.3}).items():
        view.settings.controls[name].value = str(value)
    for name, value in chosen.items():
        view.settings.controls[name].value = value
    assert len(view.plan.solution.locations) == 1
    view.settings.several.value = True
    direct = piimr.Plan.by_road(view.instance, 1.3, piimr.solve_network, **typed, **chosen)
    assert view.plan.solution.cost == direct.solution.cost
    assert money(direct.solution.cost) in view.board.text()
    assert [label for _, label in view.board.scene.panels[1].x_ticks][:3] == ["1", "2", "3"]
    assert "Saving" not in view.report.value
    view.compare.click()
    assert "over one DC" in view.report.value and "× 1.3" in view.opening.value


def test_a_dragged_dc_loses_retailers_and_is_evaluated(view):
    view.settings.several.value = True
    best = view.plan.solution
    dc = int(best.assignment[0])
    drag(view.board, "dc", (300, 300), (3000, 3000), item=dc)
    moved = np.where(np.arange(3)[:, None] == dc, 3000, best.locations)
    assert money(evaluate(best.problem, moved).cost) in view.board.text()
    assert "2 retailers change DC" in view.board.text() and "serves nobody" in view.board.text()
    assert view.plan.solution is best
    send(view.board, "press", name="undo")
    assert "Your DCs" not in view.board.text()
    click(view.board, (5, 90))
    assert view.board.trial.locations[dc].tolist() == [5, 90]
    view.site.value = "Shop 1"
    assert view.board.trial.locations[dc].tolist() == [20, 30]


@pytest.mark.parametrize(
    ("rows", "field", "count"),
    [
        ("A,supplier,0,0,5\nB,supplier,900,0,5\n", "suppliers", 2),
        ("A,candidate,0,0,\nB,candidate,900,0,\n", "candidates", 2),
        ("".join(f"D{k},existing,{200 * k},0,\n" for k in range(4)), "existing", 4),
    ],
)
def test_the_remedy_for_a_table_of_several_sites_works(view, rows, field, count):
    view.form.load("sites.csv", table(rows))
    (label,) = re.findall("tick “(.*?)”", view.problem.value + view.warnings.value)
    assert label == view.settings.several.description
    view.settings.several.value = True
    assert is_shown(view) and "tick" not in view.problem.value + view.warnings.value
    assert len(getattr(view.plan.solution.problem, field).names) == count


@pytest.mark.parametrize(
    ("values", "words"),
    [
        ({"min_interval": 8 / 52, "max_interval": 1 / 52}, "“Shortest interval” is longer"),
        ({"truck_capacity": "big"}, "“Truck holds (units)”"),
        ({"road_factor": "0"}, "“Road factor”"),
        ({"dc_freight_cost": "1"}, "“Freight to DCs”"),
    ],
)
def test_a_refusal_names_the_control_and_takes_the_old_plan_away(view, values, words):
    for name, value in values.items():
        view.settings.controls[name].value = value
    assert words in view.problem.value and not is_shown(view)
    view.settings.controls[name].value = "" if isinstance(value, str) else 0
    assert not view.problem.value and is_shown(view)


def test_no_setting_brings_back_the_plan_after_a_failed_upload(view):
    view.form.load("large.csv", piimr.InputError("Too large."))
    view.settings.several.value = True
    assert "Too large." in view.problem.value and not is_shown(view)


def test_a_search_that_is_cut_short_says_so(view):
    view.settings.controls["time_limit"].value = "0"
    view.settings.several.value = True
    assert "cut short" in view.board.text()


def test_what_was_read_stands_above_the_map(view):
    above = view._answer.children[: view._answer.children.index(view.board)]
    assert "5 retailers, with a total demand of 20,000 a year" in "".join(
        part.value for part in above
    )
    assert "total demand" not in view.report.value and "total demand" in view.as_html()


YARDS = {"West": (0, 10), "East": (900, 10), "North": (450, 790), "Spare": (400, 0)}


@pytest.fixture
def listed(view):
    rows = "".join(f"{name},candidate,{x},{y},\n" for name, (x, y) in YARDS.items())
    view.form.load("sites.csv", table(rows))
    view.settings.several.value = True
    return view


def test_the_controls_for_listed_sites_reach_the_solver(listed):
    controls = listed.settings.controls
    controls["dc_cost"].value = "50; North=70"
    controls["dc_capacity"].value = "12000; West=4000"
    controls["max_distance"].value = "950"
    direct = piimr.solve_network(
        listed.instance,
        3,
        candidates=YARDS,
        dc_cost=dict.fromkeys(YARDS, 50) | {"North": 70},
        dc_capacity=dict.fromkeys(YARDS, 12000) | {"West": 4000},
        max_distance=950,
    )
    assert listed.plan.solution.cost == direct.cost and "Limits cost" in listed.report.value
    assert "No plan with 1 DC was found that keeps to the limits." in listed.board.text()
    controls["dc_capacity"].value = "8000"
    assert "West, East are full" in listed.board.text().replace("East, West", "West, East")
    controls["dc_cost"].value = "50"
    controls["candidates"].value = True
    assert all(name.startswith("Shop") for name in listed.plan.solution.site_names)


def test_the_remedy_for_a_limit_without_sites_works(view):
    view.settings.several.value = True
    view.settings.controls["dc_capacity"].value = "9000"
    assert f"tick “{view.settings.controls['candidates'].description}”" in view.problem.value
    view.settings.controls["candidates"].value = True
    assert is_shown(view) and view.plan.solution.flows.max() <= 9000


def test_with_own_distances_a_dc_moves_only_to_a_listed_site(listed):
    shops = listed.instance
    roads = 1.5 * shops.space.lengths(np.array(list(YARDS.values()), float))[:, 1:]
    roads[[0, 1, 3], 4] = np.nan  # Only North reaches the last shop.
    frame = pd.DataFrame(roads, list(YARDS), shops.names[1:])
    control = listed.settings.controls["distances"]
    control.load("roads.csv", frame.to_csv().encode())
    best = listed.plan.solution
    assert best.cost == pytest.approx(
        piimr.solve_network(shops, 3, candidates=YARDS, distances=roads).cost
    )

    drag(listed.board, "dc", (100, 50), (300, 90), item=best.site_names.index("West"))
    assert set(listed.board.trial.site_names) == {"Spare", "East", "North"}
    moved = listed.plan.cost_at(["Spare", "East", "North"])
    extra = f"{moved - best.cost:,.2f} ({moved / best.cost - 1:.2%}) more than the plan"
    assert f"Your DCs cost {moved:,.2f}: {extra}. 0 retailers change DC." in listed.board.text()
    click(listed.board, (30, 30))
    assert listed.board.trial is None

    drag(listed.board, "dc", (400, 10), item=best.site_names.index("North"))
    assert "North was not moved to Spare" in listed.board.message.value
    assert listed.board.trial is None

    control.remove.click()
    assert listed.plan.solution.problem.distances is None
    control.load("roads.csv", piimr.InputError("Too large."))
    assert "roads.csv: Too large." in listed.problem.value


def test_the_download_is_called_sent_only_once_the_browser_says_so(view):
    view._download()
    assert "plan.save" in view.board.message.value
