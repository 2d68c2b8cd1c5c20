"""What the explorer, the race and the plots show of a user's heuristic."""

import functools
import re

import ipywidgets as w
import numpy as np
import pytest
from gestures import drag, shown
from matplotlib.figure import Figure
from metaheuristics import Tabu, anneal, nelder_mead, swarm
from scipy.optimize import OptimizeResult
from scipy.spatial import ConvexHull

import piimr
from piimr import Step
from piimr.debugging.recording import recorder
from piimr.scene.runs import watches
from piimr.widgets.explorer import run_view

FIVE = piimr.example("stops-early")
BEST = piimr.solve(FIVE)
SHORT = functools.partial(anneal, rounds=60, cooling=0.9)


@pytest.fixture(autouse=True)
def close_widgets():
    yield
    w.Widget.close_all()


@pytest.fixture
def ax():
    return Figure().add_subplot()


def legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_locals_are_listed_at_each_step_and_a_number_is_plotted():
    view = piimr.explore(FIVE, SHORT, start=(50, 60), layers={"plot of temperature": True})
    first = 0.02 * FIVE.cost((50, 60))
    assert "temperature is not set" in view.text(0) and "start = (50, 60)" in view.text(0)
    for step in (1, 30, 61):  # The answer keeps the last values.
        assert f"temperature = {first * 0.9 ** (min(step, 60) - 1):,.7g};" in view.text(step)
    plot = view.scene.on_show(0, view.canvas.hidden)[1]
    assert plot.title == "temperature" and plot.marks[0].style.label.endswith("log scale")
    assert 10 ** plot.marks[0].points[1:61, 1] == pytest.approx(first * 0.9 ** np.arange(60))
    assert "layers={'plot of temperature': True}" in view.python()
    view.controls["rounds"].value = 20
    assert {"plot of cost", "dots of x"} < set(view.canvas.hidden)
    assert "plot of temperature" not in view.canvas.hidden


def test_points_are_drawn_as_dots_or_as_their_hull():
    view = piimr.explore(FIVE, swarm, rounds=3)
    for step in range(4):
        particles = view.show.run.steps[step].watch["particles"]
        assert shown(view, "dots of particles", step).tolist() == particles.tolist()
        assert shown(view, "cloud", step).tolist() == particles.tolist()
        outline = ConvexHull(shown(view, "outline of particles", step))
        assert outline.volume == pytest.approx(ConvexHull(particles).volume, rel=0.005)


def test_named_values_come_first_and_odd_ones_do_no_harm():
    def odd(instance):
        for k, value in enumerate([np.nan, np.inf, 10**400, "text", -1e308, 1e308]):
            nowhere = np.full((5, 2), np.nan)
            watch = {"<b>{0}": value, "ring": [(k, 1), (2, 3)], "even": k % 2 == 0, "n": nowhere}
            yield Step(BEST.location, BEST.intervals, BEST.cost, geometry="square", watch=watch)

    view = piimr.explore(FIVE, odd, layers={"plot of <b>{0}": True, "outline of n": True})
    assert "\n<b>{0} = nan; ring = 2 pts; even = True" in view.text(0)
    assert "dots of ring" not in view.canvas.hidden and "dots of nowhere" in view.canvas.hidden
    assert "cannot be drawn" in view.text() and view.still().width > 600
    assert not re.search(rb"[:,\[](NaN|-?Infinity)", view.canvas.payload)


def test_a_long_run_is_thinned_and_sampled_and_says_so(monkeypatch):
    monkeypatch.setattr(recorder, "MAX_BYTES", 400_000)
    monkeypatch.setattr(watches, "MAX_BYTES", 3_000)
    view = piimr.explore(FIVE, anneal, rounds=600)
    run, text = view.show.run, view.text(50)
    assert "of 602 steps were kept" in text and f"whole run's step {run.numbers[50]}." in text
    assert "601 evaluations" in text and "Only some values of" in text
    value, step = re.search(r"trial_cost = ([\d,.]+) at step (\d+)", text).groups()
    assert value == f"{run.steps[int(step)].watch['trial_cost']:,.7g}"


def test_the_best_so_far_and_the_counts_stand_beside_the_cost():
    view = piimr.explore(FIVE, SHORT)
    costs = view.show.run.costs[:-1]
    moves = int((np.diff(np.minimum.accumulate(costs)) < 0).sum())
    assert f"{moves} moves, {60 - moves} looks, 61 evaluations" in view.text()
    assert f"Best so far {costs[:41].min():,.2f}" in view.text(40)
    assert FIVE.cost(shown(view, "path", 60)) == pytest.approx(np.unique(view.show.run.best)[::-1])


def test_jumping_to_a_predicate():
    view = piimr.explore(FIVE, SHORT, start=(50, 60), frame=59)
    rounds = np.log(100 / (0.02 * FIVE.cost((50, 60)))) / np.log(0.9)
    assert view.jump(lambda step: step.watch["temperature"] < 100) == np.ceil(rounds) + 1
    assert view.jump(lambda step: step.cost < 0) is None and "no such step" in view.message.value
    assert view.slider.value == np.ceil(rounds) + 1


def test_a_slow_run_shows_progress_and_waits_for_the_mouse_to_let_go(monkeypatch):
    for module, name in (
        (run_view, "PATIENCE"),
        (run_view, "SLOW"),
        (recorder, "REPORT_EVERY"),
    ):
        monkeypatch.setattr(module, name, 0)
    view, said = piimr.explore(FIVE, SHORT), []
    view.message.observe(lambda change: said.append(change.new), "value")
    drag(view, "start", (10, 10), (20, 20), (30, 30))
    assert sum("Recording anneal: 5 steps" in each for each in said) == 1 and said[-1] == ""
    assert not view.controls["cooling"].continuous_update


def test_a_race_gives_each_the_same_evaluations_and_finds_where_versions_part():
    def walk(instance, start, turn=4):
        for k in range(8):
            instance.cost(start + np.array([k if k < turn else -k, -6 * k]))
        return start

    view = piimr.race(FIVE, {"a": walk, "b": functools.partial(walk, turn=6), "c": piimr.circle})
    view.jump("difference")
    assert "a and b first differ at their step 4" in view.text()
    assert shown(view, "first difference").tolist() == [view.runs["a"].locations[4].tolist()]
    assert re.search(r"a: The answer, .* worse than step", view.text())
    for step in range(1, view.scene.length - 1):
        spent = int(re.search(r"\d+", view.scene.caption(step).replace(",", ""))[0])
        for label, run in view.runs.items():
            if 1 < spent < run.evaluations[-1] and label != "c":
                cost = FIVE.cost(shown(view, label, step, slot=0)[-1])
                assert cost == pytest.approx(run.costs[:spent].min())
    for unit in ("evaluations", "seconds"):
        view.set_layers({"seconds": unit == "seconds"})
        assert view.scene.on_show(0, view.canvas.hidden)[1].x_label == unit
    assert "exactly the same steps" in piimr.race(FIVE, {"a": walk, "b": walk}).text()
    assert "KeyError" in piimr.race(FIVE, [lambda instance: {}[1]]).text()


class Answering:
    def __init__(self, answer):
        self.answer = answer

    def __call__(self, instance, start, size=1):
        return self.answer

    def after_a_yield(self, instance, start, size=1):
        yield Step(start, instance.best_intervals(start), instance.cost(start))
        return self.answer


ANSWERS = {
    "location": Answering(tuple(BEST.location)),
    "pair": Answering((BEST.location, BEST.intervals)).after_a_yield,
    "step": Answering(Step(BEST.location, BEST.intervals, BEST.cost)).__call__,
    "solution": Answering(piimr.local_search(FIVE, start=BEST.location)),
    "scipy": functools.partial(Answering(OptimizeResult(x=BEST.location)), size=2),
}


@pytest.mark.parametrize("function", ANSWERS.values(), ids=ANSWERS)
def test_every_view_takes_every_callable_and_every_answer(function, ax):
    assert " 0% above the optimum" in piimr.explore(FIVE, function, frame=99).text()
    assert f"{BEST.cost:,.2f} 0%" in piimr.race(FIVE, {"mine": function}).text()
    assert piimr.plot.path(FIVE, function, ax=ax).get_title("left").endswith("finds the optimum")
    assert legend(piimr.plot.basins(FIVE, function, 2, ax))[0] == "100% end at the optimum (◆)"
    piimr.plot.parameter_map(FIVE, function, {"size": [1]}, starts=1, ax=ax)
    assert ax.texts[-1].get_text() == "0.00"


def test_a_path_says_how_a_run_went_wrong(ax):
    def title(function):
        return piimr.plot.path(FIVE, function, ax).get_title("left")

    assert "flag: cost is not Z" in title(lambda instance: ((50, 50), 1.0))
    assert "ZeroDivisionError" in title(lambda instance: instance.cost((50, 50)) / 0)
    assert title(Tabu(rounds=1)).startswith("Tabu ends")
    with pytest.raises(piimr.InputError, match="an instance and an algorithm"):
        piimr.plot.path(FIVE)


def test_basins_group_a_noisy_heuristic_and_count_its_failures(ax):
    def noisy(instance, start):
        if start[0] < 20:
            raise ValueError("too far west")
        return (start, -1.0) if start[0] > 80 else BEST.location + start / 500

    for by, first in ((None, "with the best T"), ("excess", "within 0.001%")):
        words = legend(piimr.plot.basins(FIVE, noisy, 4, ax, by=by))
        assert first in words[0] and "elsewhere" not in str(words)
        assert "50% fail, such as: ValueError: too far west" in words


def test_a_parameter_map_leaves_out_runs_that_fail(ax):
    def unreliable(instance, start, bad=0, seed=0):
        return (start, 1.0) if seed < bad else nelder_mead(instance, BEST.location)

    piimr.plot.parameter_map(FIVE, unreliable, {"bad": [0, 1, 2]}, starts=2, ax=ax)
    assert [text.get_text() for text in ax.texts] == ["0.00", "0.00\n1 fail", "2 fail"]
