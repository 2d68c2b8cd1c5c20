"""The explorer and the race, driven from Python."""

import functools
import re
from typing import Literal

import ipywidgets as w
import numpy as np
import pytest
from gestures import click, drag, send, shown
from helpers import AWKWARD, case
from PIL import Image

import piimr
from piimr import Step
from piimr.widgets.explorer import one_dc, race

FIVE = piimr.example("sweep-escapes")
SEARCHES = piimr.perturb, piimr.circle, piimr.local_search, piimr.solve


@pytest.fixture(autouse=True)
def close_widgets():
    yield
    w.Widget.close_all()


def reproduced(view, **names):
    return eval(view.python(), {"piimr": piimr} | names)


def test_only_the_controls_that_an_algorithm_uses_are_shown():
    shared = {"instance", "size", "metric"}
    assert set(piimr.explore(FIVE).controls) == shared | {"seed", "step", "angle", "warm_start"}
    assert set(piimr.explore(FIVE, piimr.solve).controls) == shared | {"policy", "tolerance"}
    assert {"radius", "max_iter"} < set(piimr.explore(FIVE, piimr.circle).controls)


def test_controls_reach_the_algorithm():
    view = piimr.explore(FIVE, step=1, angle=15)
    view.controls["step"].value = 5
    assert view.show.run.costs[-1] == piimr.perturb(FIVE, 5, 15).cost
    view.controls["warm_start"].value = True
    assert view.show.run.locations[0].tolist() == piimr.iterative_relaxed(FIVE).location.tolist()
    view.controls["metric"].value = "ℓp"
    view.controls["p"].value = 3
    assert view.instance == FIVE.replace(metric=3.0)


def test_the_text_measures_a_step_by_the_optimum_and_by_the_relaxed_bound():
    view = piimr.explore(FIVE)
    step, best = view.show.run.steps[0], piimr.solve(FIVE)
    optimum, bound = (100 * (step.cost / s.cost - 1) for s in (best, piimr.solve(FIVE, "relaxed")))
    assert bound > optimum + 1
    away = np.hypot(*step.location - best.location)
    assert f"{optimum:.2f}% above the optimum, {away:.2f} map units from it" in view.text()
    assert f"{bound:.2f}% above the relaxed bound" in view.text()


def test_a_retailers_set_says_whether_it_orders_less_or_more_often_than_the_dc():
    instance = piimr.Instance(
        [(0, 0), (10, 0), (0, 10), (10, 10)],
        [1, 300, 9000],
        [900, 500, 2500, 20],
        0,
        1,
        [2, 7, 7, 30],
    )
    view = piimr.explore(instance, lambda instance: (5, 5))
    relaxed = instance.best_intervals((5, 5), "relaxed")
    sets = []
    for site in (1, 2, 3):
        click(view, instance.locations[site], item=site)
        setup = instance.order_cost[site] + np.hypot(5, 5)
        first, second = instance.breakpoints((5, 5))
        assert f"setup cost {setup:,.2f}, " in view.text()
        assert f"τ′ = {first[site - 1]:.3g} and τ = {second[site - 1]:.3g}" in view.text()
        assert f"the relaxed T₀ is {relaxed[0]:.3g}" in view.text()
        sets.append(re.search(r"set (\w) ", view.text())[1])
    expected = np.select([relaxed > relaxed[0], relaxed < relaxed[0]], ["G", "L"], "E")[1:]
    assert sets == expected.tolist() and {"G", "L"} <= set(sets)


def test_a_relaxed_cost_is_said_to_be_below_the_power_of_two_optimum():
    view = piimr.explore(FIVE, piimr.solve, policy="relaxed")
    saving = 100 * (1 - view.run.costs[-1] / piimr.solve(FIVE).cost)
    assert f"{saving:.2f}% below the power-of-two optimum" in view.text(view.slider.max)


def test_a_solve_that_was_cut_short_is_never_called_the_optimum(monkeypatch):
    for module in (one_dc, race):
        monkeypatch.setattr(module, "solve", functools.partial(piimr.solve, time_limit=0))
    explorer = piimr.explore(FIVE)
    for view in (explorer, piimr.race(FIVE)):
        star = next(mark for mark in view.scene.panels[0].marks if mark.layer == "optimum")
        words = [view.text(), star.style.label, star.tip[0], *(p.title for p in view.scene.panels)]
        assert "best found" in view.text() and "optimum" not in " ".join(words)
    bound = piimr.solve(FIVE, "relaxed", time_limit=0).lower_bound
    assert (
        f"{100 * (explorer.show.run.costs[0] / bound - 1):,.2f}% above the rel" in explorer.text()
    )


@pytest.mark.parametrize("algorithm", [*SEARCHES, piimr.iterative_relaxed])
def test_each_step_shows_its_own_location_and_intervals(algorithm):
    view = piimr.explore(FIVE, algorithm)
    track = view.show.track
    for index, step in enumerate(view.show.run.steps):
        assert shown(view, "DC", index).tolist() == [step.location.tolist()]
        assert 2 ** track.heights[track.at(index)] == pytest.approx(step.intervals, rel=0.005)


def test_probes_appear_as_they_are_tried_and_earlier_sweeps_stay_faded():
    view = piimr.explore(FIVE, step=5, angle=15)
    for index, step in enumerate(view.show.run.steps[:-1]):
        tried = step.geometry.probes[: step.geometry.tried].tolist() if step.geometry else []
        assert shown(view, "probes", index).tolist() == tried
    probes = next(mark for mark in view.scene.panels[0].marks if mark.layer == "probes")
    (*_, faded), (first, stop, _) = probes.pieces(view.slider.max)
    assert faded < 0.5 and first > 0 and stop - first == 24


def test_clicks_set_the_start_or_inspect_a_retailer():
    view = piimr.explore(FIVE, warm_start=True)
    click(view, (75, 40))
    assert view.show.run.locations[0].tolist() == [75, 40]
    assert not view.controls["warm_start"].value
    click(view, FIVE.locations[3], item=3)
    setup = FIVE.setup_costs(view.show.run.locations[-1])[3]
    assert f"Retailer 3: setup cost {setup:,.2f}" in view.text()
    view.controls["warm_start"].value = True
    assert "start=(" not in view.python()


def test_edits_reach_the_run_and_the_python_line_and_can_be_undone(tmp_path):
    given = piimr.example("sweep-escapes").replace(names=list("sabcde"))
    view = piimr.explore(given)
    drag(view, "site", (50, 50), (40, 45), item=2)
    moved = view.instance
    assert moved.locations[2].tolist() == [40, 45] and len(view.editor.edits) == 1
    view.editor.adding.value = True
    click(view, (150, 30))
    view.editor.demand.value = 1234
    send(view, "press", name="delete", item=1)
    edited = view.instance
    assert edited.names == (*"sbcde", "New retailer 6") and edited.demand[-1] == 1234
    assert edited.order_cost.tolist() == given.order_cost[[0, 2, 3, 4, 5, 1]].tolist()
    start = piimr.explore(given).show.run.locations[0]
    assert view.show.run.locations[0].tolist() == start.tolist()
    assert view.show.run.costs[-1] == piimr.perturb(edited, start=start).cost
    assert shown(view, "optimum")[0].tolist() == piimr.solve(edited).location.tolist()
    assert view.scene.panels[0].window[1, 0] > 150

    view.save(tmp_path / "edited.json")
    assert (
        piimr.read(tmp_path / "edited.json") == reproduced(view, instance=given).instance == edited
    )
    for _ in range(3):
        send(view, "press", name="undo")
    assert view.instance == moved
    view.editor.reset()
    assert view.instance is given and given == FIVE.replace(names=list("sabcde"))


@pytest.mark.parametrize(
    ("control", "values"),
    [("size", [8, 12, 5]), ("instance", ["us-cities"]), ("metric", ["manhattan"]), ("seed", [1])],
)
@pytest.mark.parametrize("given", [FIVE, None])
def test_one_undo_takes_back_a_choice_with_all_that_it_discarded(given, control, values):
    view = piimr.explore(given, edits=[("add", (5, 5)), ("move", 1, (9, 9))])
    click(view, (75, 40))
    before = view.python(), view.instance, {k: each.value for k, each in view.controls.items()}
    assert view.controls["size"].value == 6
    for view.controls[control].value in values:
        assert view.controls["size"].value == view.instance.n
        assert reproduced(view).instance == view.instance
    assert view.python() != before[0]
    send(view, "press", name="undo")
    after = view.python(), view.instance, {k: each.value for k, each in view.controls.items()}
    assert after == before
    view.editor.reset()
    assert view.controls["size"].value == view.instance.n == 5
    view.editor.undo()
    assert view.instance == before[1]


def test_the_python_line_follows_the_step_and_the_layers():
    view = piimr.explore(FIVE)
    view._show_python()
    send(view, "step", step=7, scene=view.canvas.scene_number)
    assert "frame=7" in view.message.value
    send(view, "layers", hidden=["hull"])
    assert "hull" in view.message.value
    view.refuse("Another message")
    view.slider.value = 3
    assert "Another message" in view.message.value


def test_a_bad_edit_is_refused_and_nothing_is_lost():
    view = piimr.explore(piimr.random_instance(1))
    click(view, (0, 0), item=1)
    view.editor.demand.value = -5
    assert "demand of retailer 1" in view.message.value and view.editor.demand.value > 0
    send(view, "press", name="delete")
    assert "only retailer" in view.message.value and view.instance == piimr.random_instance(1)


@pytest.mark.parametrize(
    ("algorithm", "name", "metric", "radius"),
    [
        (piimr.perturb, "step", "manhattan", 6.5),
        (piimr.circle, "radius", "euclidean", 6.5),
        (piimr.circle, "radius", "manhattan", 8.5),
    ],
)
def test_dragging_a_ring_sets_its_parameter_and_slider(algorithm, name, metric, radius):
    view = piimr.explore(FIVE.replace(metric=metric), algorithm)
    view.jump("sweep")
    centre = view.show.run.steps[view.slider.value].geometry.centre
    drag(view, name, centre + 1, centre + np.array([2.5, 6]))
    first, stop, geometry = view.show.rounds[0]
    assert first <= view.slider.value < stop
    assert view.controls[name].value == geometry.radius == radius
    assert geometry.centre.tolist() == centre.tolist() and f"{name}={radius}" in view.python()


def test_layers_are_set_at_first_and_reproduced():
    view = piimr.explore(FIVE, layers={"optimum": False})
    assert set(view.canvas.hidden) == {"optimum", "cost", "zoom"}
    assert "optimum" not in view.scene.on_show(0, view.canvas.hidden)[-1].title
    hidden = piimr.explore(FIVE, layers=["retailers", "cost"]).canvas.hidden
    assert {"optimum", "DC", "hull"} < set(hidden) and not {"retailers", "cost"} & set(hidden)
    view.canvas.hidden = ["optimum", "T = 1", "tried", "zoom"]
    assert set(reproduced(view).canvas.hidden) == {"optimum", "T = 1", "tried", "zoom"}


def test_a_users_parameter_wins_over_the_explorers_option():
    def mine(instance, layers=2, stop_after=7):
        yield Step((60, 50), np.ones(6), 1, f"{layers} and {stop_after}")

    assert "2 and 7" in piimr.explore(FIVE, mine).text()
    assert "3 and 30" in piimr.explore(FIVE, mine, layers=3, stop_after=30).text()


@pytest.mark.parametrize(
    "instance",
    [*AWKWARD.values(), *map(case, ["edge-worldwide", "edge-antimeridian", "edge-utm-metres"])],
)
def test_awkward_instances_make_scenes(instance):
    for algorithm in SEARCHES:
        view = piimr.explore(instance, algorithm)
        assert view.show.run.error is None and not view.show.run.flags
        for panel in view.scene.panels:
            assert np.isfinite(panel.window).all() and (panel.window[1] > panel.window[0]).all()
        assert not re.search(rb"[:,\[](NaN|-?Infinity)", view.canvas.payload)


def faulty(instance, start, size: float = 2, n=3, on=True, way: Literal["a", "b"] = "a", data=None):
    t = instance.best_intervals(start)
    yield Step(start, t, instance.cost(start, t), "<b>fine</b>")
    t[1] *= 3
    yield Step(start, t, instance.cost(start, t))
    t[1] /= 3
    yield Step((-50, 0), t, instance.cost((-50, 0), t))
    yield Step(start + 0.1, t, size)
    yield Step((np.nan, 0), -t, np.inf)
    raise KeyError("<oops>")


def test_a_users_heuristic_gets_controls_source_flags_and_its_error():
    view = piimr.explore(FIVE, faulty)
    assert {"size", "n", "on", "way"} <= set(view.controls) and "data" not in view.controls
    assert '3: yield Step(start, t, instance.cost(start, t), "<b>fine</b>")' in view.text()
    assert len(view.show.run.flags) >= 3
    click(view, (0, 0), item=2)
    for flag in view.show.run.flags:
        assert flag.message in view.text(flag.step)
    assert "<oops>" in view.text() and view.still().width > 600
    view.controls["size"].value = 5
    assert reproduced(view, faulty=faulty).show.run.costs[3] == 5


def stuck(instance):
    yield Step((60, 50), np.ones(6), instance.cost((60, 50), np.ones(6)))
    while True:
        pass


@pytest.mark.parametrize(
    ("heuristic", "steps"),
    [(stuck, 1), (lambda instance: iter([]), 0), (lambda instance: 1 / 0, 0)],
)
def test_a_run_that_goes_wrong_keeps_its_steps(heuristic, steps):
    view = piimr.explore(FIVE, heuristic, stop_after=0.3)
    assert len(view.show.run.steps) == steps and view.show.run.error in view.text()
    assert view.still().width > 600 and "stop_after=0.3" in view.python()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"step": 0}, "step"),
        ({"radius": 1}, "angle"),
        ({"frame": -1}, "frame"),
        ({"layers": ["stars"]}, "optimum"),
        ({"layers": 3}, "give names"),
        ({"stop_after": -1}, "stop_after"),
        ({"edits": [("move", 9, (0, 0))]}, "5 retailers"),
        ({"edits": ["move"]}, "An edit"),
    ],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(piimr.InputError, match=cause):
        piimr.explore(FIVE, **options)


def test_saving(tmp_path):
    view = piimr.explore(FIVE, piimr.circle, frame=2, max_iter=1)
    for suffix in ("gif", "png", "svg", "pdf"):
        view.save(tmp_path / f"run.{suffix}")
    with Image.open(tmp_path / "run.gif") as gif, Image.open(tmp_path / "run.png") as png:
        assert gif.n_frames == view.show.length and png.width == 2 * gif.width
    drawing = (tmp_path / "run.svg").read_text("utf-8")
    assert "Circle, step 2" in drawing and "sweep-escapes" in drawing and "R = " in drawing
    pdf = (tmp_path / "run.pdf").read_bytes()
    assert pdf.startswith(b"%PDF") and b"/Subtype /Image" not in pdf
    with pytest.raises(piimr.InputError, match=r"\.gif"):
        view.save(tmp_path / "run.mp4")


def test_a_saved_view_says_what_it_shows(tmp_path):
    view = piimr.explore(FIVE, step=5, edits=[("remove", 1)], seed=2)
    view.controls["angle"].value = 15
    view.save(tmp_path / "run.html")
    page = (tmp_path / "run.html").read_text("utf-8")
    assert "sweep-escapes, 4 retailers" in page and "1 edit, seed 2" in page
    assert "Perturb: λ = 5, δ = 15" in page
    about = piimr.race(FIVE, [piimr.perturb, functools.partial(piimr.circle, radius=7)]).about()
    assert "sweep-escapes" in about and "λ = 0.1" in about and "R = 7" in about


@pytest.mark.parametrize("instance", [FIVE, piimr.random_instance(50)], ids=["5", "50"])
def test_the_saved_player_for_circle_is_small_and_needs_no_network(instance, tmp_path):
    piimr.explore(instance, piimr.circle).save(tmp_path / "run.html")
    page = (tmp_path / "run.html").read_bytes()
    assert len(page) < 375_000 and b"://" not in page


def test_a_race_shares_its_start_and_ends_on_each_answer():
    view = piimr.race(FIVE, {"<i>": piimr.perturb, "Circle": piimr.circle, "mine": faulty})
    drag(view, "start", (75, 40))
    assert all(run.locations[0].tolist() == [75, 40] for run in view.show.runs.values())
    assert f"<i> {piimr.perturb(FIVE, start=(75, 40)).cost:,.2f}" in view.text()
    assert "KeyError" in view.text()


def test_a_race_opens_with_the_layers_asked_for():
    view = piimr.race(piimr.example("three-shops"), [piimr.perturb], layers={"cost": False})
    assert "cost" in view.canvas.hidden and "hull" not in view.canvas.hidden
    view.close()


def never_stops(instance, rng):
    while True:
        instance.cost(rng.uniform(0, 100, (7, 2)))


def test_a_budget_ends_each_run_of_a_race_and_of_a_replay():
    view = piimr.race(FIVE, [piimr.perturb, never_stops], max_evaluations=20)
    assert [(run.evaluations[-1], run.error) for run in view.runs.values()] == [(20, None)] * 2
    with pytest.raises(piimr.InputError, match="max_evaluations"):
        piimr.race(FIVE, max_evaluations=0)
    results = piimr.study([5], 1, never_stops, max_evaluations=20, workers=1, progress=False)
    view = piimr.replay(results, 0, layers={"hull": False})
    assert "hull" in view.canvas.hidden
    twin = reproduced(view, never_stops=never_stops, instance=view.instance)
    assert view.run.costs[-1] == twin.run.costs[-1] == results.cost[0]
