"""Every widget is made, and its controls are moved from Python. This runs on ipywidgets 7 and 8."""

import ipywidgets as w
import pytest
from gestures import click, drag, ends, outputs, shown

import piimr
from piimr.heuristics.catalogue import ALGORITHMS
from piimr.io.examples import lessons
from piimr.lessons.boards import one_dc as boards
from piimr.widgets.explorer.demo import demo
from piimr.widgets.planner import planner, what_if
from piimr.widgets.view import WIDGET_VIEW

FIVE = piimr.example("sweep-escapes")
pytestmark = pytest.mark.filterwarnings("error:Passing unrecognized arguments")


def open_widgets():
    return set(w.Widget.widgets if w.__version__ < "8" else w.widgets.widget._instances)


@pytest.fixture(autouse=True)
def close_widgets():
    yield
    w.Widget.close_all()


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_control_goes_to_both_ends_and_the_python_line_keeps_up(name):
    view = piimr.explore(algorithm=ALGORITHMS[name])
    for key in list(view.controls):
        control, before = view.controls[key], view.controls[key].value
        assert control.description
        assert getattr(control, "tooltip", None) or control.description_tooltip
        for value in (1, 35) if key == "size" else ends(control):
            view.controls[key].value = value
            run = view.show.run
            assert run.error is None and run.steps[-1].event is piimr.Event.DONE
            assert f"Cost {run.steps[view.slider.value].cost:,.2f}" in view.text()
        if key in ("size", "instance"):
            view.controls[key].value = before
    view.slider.value = view.slider.max // 2
    twin = eval(view.python())
    assert twin.show.run.costs.tolist() == view.show.run.costs.tolist()
    assert twin.text() == view.text()


def test_the_size_slider_stops_at_the_published_sizes_and_takes_any_other():
    view = piimr.explore()
    stops = [stop for _, stop in view.controls["size"].options]
    assert {5, 20, 35, 50, 500} < set(stops) and len(stops) <= 12
    for size in (9, 10, 20):
        view.controls["size"].value = size
        assert view.instance == piimr.random_instance(size)
        assert view.controls["size"].label == str(size)


def test_a_notebook_keeps_a_picture_beside_the_widget():
    view = piimr.explore(FIVE)
    (live, _), (still, _) = outputs(view)
    assert live[WIDGET_VIEW]["model_id"] == view.model_id and len(still["image/png"]) > 10_000
    assert still["image/png"] in still["text/html"] and "Run All Cells" in still["text/html"]


def test_the_text_of_a_view_has_the_error_of_a_run_that_failed():
    def crashes(instance):
        raise KeyError("oops")

    for show in (piimr.explore, piimr.race):
        assert "failed" not in outputs(show(FIVE, piimr.perturb))[0][0]["text/plain"]
        assert (
            "crashes failed. KeyError: 'oops'" in outputs(show(FIVE, crashes))[0][0]["text/plain"]
        )


def test_a_view_with_no_kernel_says_what_needs_python():
    html = piimr.explore(FIVE, frame=3, layers={"hull": False}).as_html()
    assert 'data-step="3"' in html and "&quot;hull&quot;" in html
    assert "need Python" in html


def test_closing_leaves_no_widget_behind():
    before = open_widgets()
    view = piimr.explore(FIVE)
    view.controls["instance"].value = "us-cities"
    for each in (view, piimr.race(FIVE), planner(), what_if(FIVE)):
        each.close()
    assert open_widgets() == before


def test_the_demo_opens_every_lesson():
    page = demo()
    for lesson in lessons():
        page.children[0].children[0].value = lesson
        assert page.children[1].instance == piimr.example(lesson["example"])
        assert page.children[1].show.run.error is None


@pytest.mark.parametrize(
    "make",
    [
        lambda: boards.size_the_lots(FIVE, (50, 50)),
        lambda: boards.split_the_line(FIVE),
        lambda: what_if(FIVE),
    ],
)
def test_every_control_of_a_board_changes_its_picture(make):
    board = make()
    for control in board.controls.values():
        pictures, (low, high) = set(), ends(control)
        between = [] if hasattr(control, "options") else [low + (high - low) / 3]
        for control.value in (low, *between, high):
            pictures.add(board.canvas.payload)
        assert len(pictures) >= 2 and not board.message.value


def test_the_live_study_follows_its_controls():
    board = piimr.lessons.small_study()
    board.controls["20"].value = False
    for count in (2, 7):
        board.controls["instances"].value = count
        assert len(shown(board, "Perturb")) == count
    board.controls["5"].value = False
    assert "at least one" in board.message.value


def test_a_click_or_a_drag_moves_the_dc():
    board = boards.move_the_dc(FIVE)
    click(board, (75, 40))
    assert board.scene.panels[1].title == f"Cost {FIVE.cost((75, 40)):,.2f} per period"
    drag(board, "dc", (70, 50), (60, 55))
    assert shown(board, "DC").tolist() == [[60, 55]] and "(60.00, 55.00)" in board.text()


def test_what_if_prices_a_dragged_candidate_under_the_changed_figures():
    board = what_if(FIVE)
    board.controls["who"].value = -1
    drag(board, "candidate", (80, 40))
    changed = FIVE.replace(demand=4 * FIVE.demand)
    extra = 100 * (changed.cost((80, 40)) / piimr.solve(changed).cost - 1)
    assert f"(80.00, 40.00) would cost {extra:.2f}% more" in board.text()


def test_the_planner_shows_columns_takes_corrections_and_prices_sites():
    view = planner()
    assert view.plan.solution.cost == piimr.solve(piimr.example("stores")).cost
    drag(view.board, "site", (-3 + 360, 40))
    assert f"{view.instance.cost((-3, 40)):,.2f}" in view.board.text()
    view.form.load("mine.csv", b"Shop,x,y,Volume,Weight\n<b>x</b>,0,0,8,500\n$5 store$,9,9,3,70\n")
    assert "demand" in view.problem.value
    assert [menu.value for menu in view.form.columns] == ["name", "x", "y", "demand", "demand"]
    view.form.columns[3].value = "(ignored)"
    assert view.instance.demand.tolist() == [500, 70] and not view.problem.value
    view.form.amounts["order_cost"].value = "7"
    assert view.instance.order_cost[1] == 7 and "&lt;b&gt;x" in view.report.value
    view.site.value = "$5 store$"
    assert f"{view.instance.cost((9, 9)):,.2f}" in view.board.text()
    view.format.value = ".geojson"
    view._download()
    assert "longitude and latitude only" in view.board.message.value
    view.form.load("bad.xlsx", b"PK\x03\x04")
    assert view.problem.value and not view.form.columns
