"""The explorer, the race and the boards, driven from Python."""

import io
import itertools
from typing import Literal

import ipywidgets as w
import numpy as np
import pytest
from helpers import AWKWARD, case
from PIL import Image

import piimr
from piimr import Step
from piimr.algorithms.catalogue import ALGORITHMS
from piimr.debugging import recording
from piimr.debugging.heuristic import Heuristic
from piimr.io.bundled import lessons
from piimr.plot.scene import Scene
from piimr.widgets import lessons as boards
from piimr.widgets.demo import demo
from piimr.widgets.planner import planner, what_if

FIVE = piimr.example("sweep-escapes")


@pytest.fixture(autouse=True)
def close_widgets():
    yield
    w.Widget.close_all()


def ends(control):
    if hasattr(control, "options"):
        values = [option[1] if isinstance(option, tuple) else option for option in control.options]
        return values[0], values[-1]
    if isinstance(control, w.FloatLogSlider):
        return control.base**control.min, control.base**control.max
    return (control.min, control.max) if hasattr(control, "min") else (True, False)


def click(view, ax, point, shift=False):
    across, up = ax.transData.transform(point) / ax.get_figure(root=True).bbox.size
    view.canvas._receive(None, {"click": [across, 1 - up], "shift": shift}, [])


def reproduced(view, **names):
    return eval(view.python(), {"piimr": piimr} | names)


@pytest.mark.parametrize("name", ALGORITHMS)
def test_every_control_goes_to_both_ends_and_the_python_line_keeps_up(name):
    view = piimr.explore(algorithm=ALGORITHMS[name])
    for key in list(view.controls):
        before = view.controls[key].value
        assert view.controls[key].description and view.controls[key].tooltip
        for value in ends(view.controls[key]):
            view.controls[key].value = value
            run = view.show.run
            assert run.error is None and run.steps[-1].event is piimr.Event.DONE
            assert f"<b>{run.steps[view.slider.value].cost:,.2f}</b>" in view.side.value
        if key in ("size", "instance"):
            view.controls[key].value = before
    view.slider.value = view.slider.max // 2
    twin = reproduced(view)
    assert twin.show.run.costs.tolist() == view.show.run.costs.tolist()
    assert twin.side.value == view.side.value


def test_only_the_controls_that_an_algorithm_uses_are_shown():
    shared = {"instance", "size", "metric"}
    assert set(piimr.explore(FIVE).controls) == shared | {"seed", "step", "angle", "warm_start"}
    assert set(piimr.explore(FIVE, piimr.solve).controls) == shared | {"policy", "tolerance"}
    assert {"radius", "max_iter"} < set(piimr.explore(FIVE, piimr.circle).controls)


def test_controls_reach_the_algorithm():
    view = piimr.explore(FIVE, step=1, angle=15)
    view.controls["step"].value = 5
    assert (
        view.show.run.costs[-1] == piimr.perturb(FIVE, 5, 15).cost < piimr.perturb(FIVE, 1, 15).cost
    )
    view.controls["warm_start"].value = True
    assert view.show.run.locations[0].tolist() == piimr.iterative_relaxed(FIVE).location.tolist()
    view.controls["metric"].value = "ℓp"
    view.controls["p"].value = 3
    assert view.instance == FIVE.replace(metric=3.0)
    view.controls["size"].value = 9
    assert view.instance == piimr.random_instance(9)


def test_clicks_set_the_start_or_inspect_a_retailer():
    view = piimr.explore(FIVE, warm_start=True)
    click(view, view.scene.map.ax, (75, 40))
    assert view.show.run.locations[0] == pytest.approx([75, 40], abs=0.1) and not view.warm.value
    click(view, view.scene.map.ax, FIVE.locations[3])
    setup = FIVE.setup_costs(view.show.run.locations[view.slider.value])[3]
    assert "Retailer 3" in view.side.value and f"setup cost {setup:,.2f}" in view.side.value
    click(view, view.scene.map.ax, FIVE.locations[3], shift=True)
    assert view.start == pytest.approx(FIVE.locations[3], abs=0.1)
    assert reproduced(view).show.run.costs.tolist() == view.show.run.costs.tolist()


def test_stepping_playing_and_jumping():
    view = piimr.explore(FIVE, step=5, angle=15)
    steps = view.show.run.steps
    view.jumps["sweep"].click()
    assert steps[view.slider.value].line == 4 and '<li class="piimr-lit"><i>4<' in view.side.value
    view.jumps["improvement"].click()
    assert steps[view.slider.value].line == 6 and view.side.value.count("piimr-changed") >= 1
    view.play.value = True
    view.step_by(10**9)
    assert view.slider.value == len(steps) - 1 and not view.canvas.playing
    view.play.value = True
    assert view.slider.value == 0 and view.canvas.playing


@pytest.mark.parametrize(
    "algorithm", [piimr.perturb, piimr.circle, piimr.local_search, piimr.solve]
)
@pytest.mark.parametrize("density", [1, 1.3])
def test_a_cached_frame_equals_a_fresh_one(algorithm, density):
    show, scene = piimr.explore(FIVE, algorithm).show, Scene(density=density)
    for index in (show.length - 1, 0, 4, 5, 2):
        cached = scene.image(show, index)
    assert np.array_equal(cached, Scene(density=density).image(show, 2))
    assert not np.array_equal(cached, scene.image(show, 0))


@pytest.mark.parametrize(
    "instance",
    [*AWKWARD.values(), *map(case, ["edge-worldwide", "edge-antimeridian", "edge-utm-metres"])],
)
def test_awkward_instances_draw(instance):
    for algorithm in (piimr.perturb, piimr.circle, piimr.local_search, piimr.solve):
        view = piimr.explore(instance, algorithm, frame=2)
        view.step_by(10**9)
        assert view.show.run.error is None
        assert np.asarray(Image.open(io.BytesIO(view.canvas.frame))).std() > 10


@pytest.mark.parametrize(
    "name", ["rugged-manhattan", "rugged-great-circle", "table10-20", "edge-collinear"]
)
def test_the_built_in_algorithms_raise_no_flags(name):
    for algorithm in (
        piimr.perturb,
        piimr.circle,
        piimr.local_search,
        piimr.solve,
        piimr.iterative_relaxed,
    ):
        assert recording.record(case(name), Heuristic(algorithm), {}).flags == []


def faulty(instance, start, size: float = 2, n=3, on=True, way: Literal["a", "b"] = "a", data=None):
    t = instance.best_intervals(start)
    yield Step(start, t, instance.cost(start, t), "<b>fine</b>")
    t[1] *= 3
    yield Step(start, t, instance.cost(start, t))
    t[1] /= 3
    yield Step(start, t, instance.cost(start, t))
    yield Step((-50, 0), t, instance.cost((-50, 0), t))
    yield Step(start + 0.1, t, size)
    yield Step((np.nan, 0), -t, np.inf)
    raise KeyError("<oops>")


def test_a_users_heuristic_gets_controls_source_flags_and_its_error():
    view = piimr.explore(FIVE, faulty)
    assert {"size", "n", "on", "way"} <= set(view.controls) and "data" not in view.controls
    assert [(flag.step, flag.kind) for flag in view.show.run.flags] == [
        (1, "not a power of two"), (2, "repeated state"), (3, "outside the hull"),
        (4, "cost is not Z"), (5, "invalid"),
    ]  # fmt: skip
    assert "&lt;b&gt;fine" in view.side.value and 'piimr-lit"><i>3<' in view.side.value
    view.click(None, 2)
    for flag in view.show.run.flags:
        view.jumps["flag"].click()
        assert view.slider.value == flag.step and flag.kind in view.side.value
    assert "&lt;oops&gt;" in view.side.value and 'piimr-broken"><i>11<' in view.side.value
    view.controls["size"].value = 5
    assert reproduced(view, faulty=faulty).show.run.costs[4] == 5


def endless(instance):
    for k in itertools.count():
        yield Step((60, 50 + k / 1e4), np.ones(6), instance.cost((60, 50 + k / 1e4), np.ones(6)))


def stuck(instance):
    yield next(endless(instance))
    while True:
        pass


@pytest.mark.parametrize(
    ("heuristic", "steps", "reason"),
    [
        (endless, 50, "step limit"),
        (stuck, 1, "time limit"),
        (lambda instance: iter([(1, 2)]), 0, "yielded a tuple"),
        (lambda instance: iter([Step((1, 2), [1], 3)]), 0, "DC first"),
        (lambda instance: None, 0, "make it yield"),
        (lambda instance: iter([]), 0, "no step"),
    ],
)
def test_a_run_that_goes_wrong_keeps_its_steps(heuristic, steps, reason, monkeypatch):
    monkeypatch.setattr(recording, "MOST_STEPS", 50)
    monkeypatch.setattr(recording, "MOST_SECONDS", 0.3 if heuristic is stuck else 60)
    view = piimr.explore(FIVE, heuristic)
    assert len(view.show.run.steps) == steps and reason in view.side.value
    assert view.still().width > 600


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"step": 0}, "step"), ({"radius": 1}, "angle"), ({"frame": -1}, "frame")],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(piimr.InputError, match=cause):
        piimr.explore(FIVE, **options)


def test_saving(tmp_path):
    view = piimr.explore(FIVE, piimr.local_search, frame=2)
    for suffix in ("gif", "html", "png", "svg"):
        view.save(tmp_path / f"run.{suffix}")
    with Image.open(tmp_path / "run.gif") as gif, Image.open(tmp_path / "run.png") as png:
        assert gif.n_frames == view.show.length and png.width == 2 * gif.width
    assert "Local Search, step 2" in (tmp_path / "run.svg").read_text("utf-8")
    page = (tmp_path / "run.html").read_text("utf-8")
    assert (
        page.count("piimr-says") > view.show.length
        and "http" not in page.replace("/9j/", " ").split("const steps")[0]
    )
    with pytest.raises(piimr.InputError, match=r"\.gif"):
        view.save(tmp_path / "run.mp4")


def test_closing_leaves_no_widget_behind():
    from ipywidgets.widgets.widget import _instances

    before = set(_instances)
    view = piimr.explore(FIVE)
    view.controls["size"].value = 7
    for each in (view, piimr.race(FIVE), planner()):
        each.close()
    assert set(_instances) == before


def test_a_race_shares_its_start_and_ends_on_each_answer():
    view = piimr.race(FIVE, {"<i>": piimr.perturb, "Circle": piimr.circle, "mine": faulty})
    click(view, view.scene.map.ax, (75, 40))
    first, second, third = view.show.runs.values()
    assert (
        first.locations[0].tolist() == second.locations[0].tolist() == third.locations[0].tolist()
    )
    assert first.costs[-1] == piimr.perturb(FIVE, start=first.locations[0]).cost
    assert "&lt;i&gt;" in view.side.value and "KeyError" in view.side.value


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
        frames, (low, high) = set(), ends(control)
        between = [] if hasattr(control, "options") else [low + (high - low) / 3]
        for control.value in (low, *between, high):
            frames.add((board.canvas.frame, board.caption.value))
        assert len(frames) >= 2 and "piimr-alert" not in board.caption.value


def test_the_live_study_follows_its_controls():
    board = boards.small_study()
    board.controls["20"].value = False
    for count in ends(board.controls["instances"]):
        board.controls["instances"].value = count
        assert len(board._axes[0].lines[0].get_ydata()) == count
    board.controls["5"].value = False
    assert "at least one" in board.caption.value


def test_a_click_moves_the_dc():
    board = boards.move_the_dc(FIVE)
    click(board, board._axes[0], (75, 40))
    assert board._axes[1].get_title("left") == f"Cost {FIVE.cost(board.point):,.2f} a period"
    assert board.point == pytest.approx([75, 40], abs=0.1)


def test_the_planner_shows_columns_takes_corrections_and_prices_sites():
    view = planner()
    assert view.plan.solution.cost == piimr.solve(piimr.example("stores")).cost
    view.form.load("mine.csv", b"Shop,x,y,Volume,Weight\n<b>x</b>,0,0,1,500\n$5 store$,9,9,2,70\n")
    assert "could each be demand" in view.problem.value
    assert [menu.value for menu in view.form.columns] == ["name", "x", "y", "demand", "demand"]
    view.form.columns[3].value = "(ignored)"
    assert view.instance.demand.tolist() == [500, 70] and not view.problem.value
    view.form.amounts["order_cost"].value = "7"
    assert view.instance.order_cost[1] == 7 and "&lt;b&gt;x" in view.report.value
    view.site.value = "$5 store$"
    assert f"{view.instance.cost((9, 9)):,.2f}" in view.board.caption.value
    view.form.load("bad.xlsx", b"PK\x03\x04")
    assert "XLSX" in view.problem.value and not view.form.columns


@pytest.mark.parametrize(
    "meanwhile",
    [
        lambda view: None,
        lambda view: view.click(FIVE.locations[2], 2),
        lambda view: setattr(view.canvas, "screen", {"dark": True, "density": 1}),
        lambda view: view.load(piimr.explore(FIVE, piimr.circle).show, 3),
    ],
    ids=["nothing", "an inspection", "a new theme", "a new run"],
)
def test_a_step_drawn_ahead_is_the_one_that_would_be_drawn_now(meanwhile):
    frames = []
    for messages in ([], [{"expect": 1}]):
        view = piimr.explore(FIVE, frame=3)
        for message in messages:
            view.canvas._receive(None, message, [])
        meanwhile(view)
        view.step_by(1)
        frames.append(view.canvas.frame)
    assert frames[0] == frames[1]
