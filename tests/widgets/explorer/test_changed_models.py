"""The explorer and the race with the user's own costs, and with a changed copy of a heuristic."""

import inspect
import linecache

import ipywidgets as w
import numpy as np
import pytest
from gestures import click, drag, send

import piimr

SHOPS = piimr.example("three-shops")
MIDDLE = piimr.solve(SHOPS).location


def safety_stock(instance, lengths, intervals):
    return 0.5 * np.append(0, instance.demand) * np.sqrt(intervals + lengths / 500)


def lake(instance, points):
    return np.where(np.linalg.norm(points - MIDDLE, axis=-1) < 15, np.inf, 0)


MINE = SHOPS.replace(extra_cost=safety_stock, location_cost=lake)


@pytest.fixture(autouse=True)
def close_widgets():
    yield
    w.Widget.close_all()


@pytest.mark.parametrize("algorithm", [piimr.perturb, piimr.local_search, piimr.solve])
def test_a_run_stays_on_allowed_ground_and_nothing_is_called_optimal(algorithm):
    view = piimr.explore(MINE, algorithm)
    assert view.run.error is None and np.isfinite(view.run.costs).all()
    assert view.run.costs[-1] == pytest.approx(algorithm(MINE).cost)
    for step in (0, view.slider.max):
        assert "above the best found" in view.text(step) and "optimal" not in view.text(step)
    assert f"piimr.{algorithm.__name__}" in view.python()
    assert "Branch and bound" not in view.text()


@pytest.mark.parametrize("given", [MINE, MINE.replace(demand=2 * SHOPS.demand)])
def test_every_change_keeps_the_costs_and_so_does_show_python(given):
    view = piimr.explore(given)

    def choose(name, value):
        view.controls[name].value = value

    def add():
        view.editor.adding.value = True
        click(view, (70, 20))

    for change in (
        lambda: drag(view, "site", (50, 50), (40, 45), item=2),
        add,
        lambda: send(view, "press", name="delete", item=1),
        lambda: choose("metric", "manhattan"),
        lambda: choose("size", 8),
        lambda: choose("instance", "overshoot"),
        view.editor.undo,
    ):
        before = view.instance
        change()
        assert view.instance != before
        assert (view.instance.extra_cost, view.instance.location_cost) == (safety_stock, lake)
        twin = eval(view.python(), {"piimr": piimr, "instance": given})
        assert twin.instance == view.instance and twin.run.costs[-1] == view.run.costs[-1]


@pytest.mark.parametrize(
    "attempt",
    [
        lambda: piimr.explore(MINE, piimr.circle),
        lambda: piimr.explore(MINE, piimr.iterative_relaxed),
        lambda: piimr.explore(MINE, piimr.solve, policy="relaxed"),
        lambda: piimr.explore(MINE, warm_start=True),
        lambda: piimr.explore(MINE, dcs=2),
        lambda: piimr.race(MINE, [piimr.perturb, piimr.circle]),
        lambda: piimr.race(MINE, dcs=2),
        lambda: piimr.explore(MINE).save("never-written.json"),
    ],
)
def test_what_cannot_use_the_costs_refuses(attempt):
    with pytest.raises(piimr.InputError, match="your extra_cost"):
        attempt()


@pytest.mark.parametrize(
    ("algorithm", "name", "value"),
    [
        (piimr.perturb, "warm_start", True),
        (piimr.local_search, "random_vector", True),
        (piimr.solve, "policy", "relaxed"),
    ],
)
def test_a_control_that_cannot_use_the_costs_goes_back(algorithm, name, value):
    view = piimr.explore(MINE, algorithm)
    click(view, (5, 5))
    before = view.python(), view.controls[name].value
    view.controls[name].value = value
    assert "your extra_cost" in view.message.value
    assert (view.python(), view.controls[name].value) == before


def test_a_download_or_a_size_that_cannot_use_the_costs_says_why():
    def for_four_sites(instance, lengths, intervals):
        return lengths * np.ones(4)

    view = piimr.explore(SHOPS.replace(extra_cost=for_four_sites))
    view.controls["size"].value = 8
    assert "np.ones(4)" in view.message.value and view.controls["size"].value == 3
    view.format.value = ".json"
    view._download()
    assert "your extra_cost" in view.message.value


@pytest.mark.parametrize("show", [piimr.explore, piimr.race])
def test_a_start_in_the_lake_is_refused(show):
    view = show(MINE)
    click(view, (5, 5))
    click(view, MIDDLE)
    assert "forbid" in view.message.value and view.start.tolist() == [5, 5]


def test_a_race_and_a_replay_use_the_costs():
    view = piimr.race(MINE)
    assert list(view.runs) == ["Perturb", "Local Search"] and "optim" not in view.text()
    assert view.runs["Perturb"].costs[-1] == piimr.perturb(MINE, start=view.start).cost
    assert piimr.race(MINE, [piimr.solve]).runs["Grid search"].costs[-1] == piimr.solve(MINE).cost
    results = piimr.study(instances=[MINE], algorithms=piimr.perturb, workers=1, progress=False)
    assert piimr.replay(results, 0).instance == MINE


def pasted(source, name):
    """The function, after the source has run as a notebook's cell does."""
    cell = f"<cell {hash(source)}>"
    linecache.cache[cell] = len(source), None, source.splitlines(keepends=True), cell
    names = {"__name__": "__main__"}
    exec(compile(source, cell, "exec"), names)
    return names[name]


@pytest.mark.parametrize("algorithm", [piimr.perturb, piimr.circle, piimr.local_search])
def test_the_source_runs_when_it_is_pasted_and_looks_the_same(algorithm):
    ours = piimr.explore(SHOPS, algorithm)
    assert ours.source() == inspect.getsource(inspect.getmodule(algorithm))
    copy = pasted(ours.source(), algorithm.__name__)
    view = piimr.explore(SHOPS, copy)
    assert view.canvas.payload == ours.canvas.payload and list(view.controls) == list(ours.controls)
    for each in (ours, view):
        drag(each, "site", (40, 45), item=2)
    assert view.canvas.payload == ours.canvas.payload
    assert len(piimr.race(SHOPS, [algorithm, copy]).runs) == 2


def test_a_new_argument_of_a_copy_gets_a_control():
    source = piimr.explore(SHOPS).source()
    changed = source.replace("    seed: ", "    shrink: float = 0.5,\n    seed: ")
    view = piimr.explore(SHOPS, pasted(changed, "perturb"))
    view.controls["shrink"].value = 0.25
    assert "shrink=0.25" in view.python() and "λ" in view.controls["step"].description
    assert "shrink: float" in view.source()


def test_the_source_of_any_of_our_algorithms_can_be_pasted():
    for view in (piimr.explore(SHOPS, piimr.solve), piimr.explore(SHOPS, dcs=2)):
        assert callable(pasted(view.source(), view.heuristic.name))
