"""An algorithm declares its controls and marks, and the explorer needs nothing else."""

import functools
import types

import ipywidgets as w
import numpy as np
import pytest
from gestures import drag, shown

import piimr
from piimr.core.algorithms.algorithm import algorithm
from piimr.core.algorithms.declaration import Control, Ring, Watched
from piimr.core.algorithms.moves import optimise_intervals
from piimr.core.algorithms.pseudocode import Line
from piimr.core.model.steps import Disc
from piimr.lessons import alternation
from piimr.widgets import kernel_facts

FIVE = piimr.example("stops-early")
TRY = Line("evaluate a DC at each site", piimr.Event.LOOK)
STOP = Line("stop with the cheapest", piimr.Event.DONE)


@pytest.fixture(autouse=True)
def close_widgets():
    yield
    w.Widget.close_all()


@algorithm(
    "Best site",
    [TRY, STOP],
    controls={"sites": Control("Sites tried", "How many", values=[1, 2, 4, 6], symbol="k")},
    marks=[Watched("left"), Watched("count")],
)
def best_site(instance, sites=4, hidden=1):
    states = [optimise_intervals(instance, site) for site in instance.locations[:sites]]
    for k, state in enumerate(states):
        yield TRY(state, left=instance.locations[k:sites], count=k, unlisted=hidden)
    yield STOP(min(states, key=lambda state: state.cost))


def test_its_controls_and_marks_are_as_declared():
    view = piimr.explore(FIVE, best_site)
    control = view.controls["sites"]
    assert control.description == "Sites tried" and view.controls["hidden"].value == 1
    control.value = 6
    assert shown(view, "dots of left", 2).tolist() == FIVE.locations[2:].tolist()
    assert "count = 2" in view.text(2) and "unlisted" not in view.text(2)
    assert "1: evaluate a DC at each site" in view.text(2)
    assert piimr.plot.parameter_map(FIVE, best_site, {"sites": [1, 2]}).get_xlabel() == "k"


def test_any_option_can_be_set_by_a_ring():
    @algorithm("Wide", [TRY, STOP], marks=[Ring(Disc, "reach")])
    def wide(instance, reach=20.0):
        _, disc, *_ = piimr.circle.steps(instance, reach, 1, start=(50, 50))
        state = optimise_intervals(instance, disc.location)
        yield TRY(state)
        yield TRY(state, geometry=disc.geometry)
        yield STOP(state)

    view = piimr.explore(FIVE, wide, frame=1)
    drag(view, "reach", (50, 57))
    assert view.controls["reach"].value == 7 == view.run.steps[1].geometry.radius


@pytest.mark.parametrize(
    ("function", "name"),
    [
        (best_site, "best_site"),
        (alternation, "piimr.lessons.alternation"),
        (piimr.lbfgsb, "piimr.lbfgsb"),
    ],
)
def test_show_python_names_it_as_the_user_can(function, name):
    view = piimr.explore(FIVE, function, frame=1)
    assert view.python().startswith(f"piimr.explore(piimr.example('stops-early'), {name}, ")
    assert eval(view.python(), {"piimr": piimr, "best_site": best_site}).text() == view.text()


def test_show_python_finds_a_lambda_and_an_array_by_their_variables(monkeypatch):
    names = {"piimr": piimr, "weights": np.ones(6)}
    names["mine"] = lambda instance, t=None, most=1.0: instance.best_location(t)
    monkeypatch.setattr(kernel_facts, "get_ipython", lambda: types.SimpleNamespace(user_ns=names))
    view = piimr.explore(FIVE, names["mine"], t=names["weights"], most=np.inf)
    assert 'mine, t=weights, most=float("inf")' in view.python()
    assert eval(view.python(), names).run.costs[-1] == view.run.costs[-1]


def test_show_python_is_valid_python_for_a_method_an_object_and_a_lambda(monkeypatch):
    class Solver:
        def __call__(self, instance):
            return instance.locations[1]

        def solve(self, instance):
            return instance.locations[2]

    names = {"solver": Solver()}
    monkeypatch.setattr(kernel_facts, "get_ipython", lambda: types.SimpleNamespace(user_ns=names))
    assert ", solver.solve, " in piimr.explore(FIVE, names["solver"].solve).python()
    for unnamed in Solver(), Solver().solve, lambda instance: instance.locations[1]:
        assert ", your_heuristic, " in piimr.explore(FIVE, unnamed).python()


def test_a_wrapper_does_not_inherit_a_declaration():
    @functools.wraps(piimr.perturb)
    def moved(instance, **options):
        return piimr.perturb(instance).location + 1

    assert piimr.explore(FIVE, moved).run.is_source
