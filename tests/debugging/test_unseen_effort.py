"""Effort that piimr did not see is unknown, and not zero."""

import copy
import dataclasses

import ipywidgets as w
import numpy as np
import pytest
from helpers import z
from metaheuristics import nelder_mead

import piimr
from piimr.debugging.recording.heuristic import Heuristic
from piimr.debugging.recording.recorder import record

FIVE = piimr.example("stops-early")
T = np.ones(6)


@pytest.fixture(autouse=True)
def close_widgets():
    yield
    w.Widget.close_all()


def own_sums(instance):
    return min(instance.locations, key=lambda x: z(instance, x, T))


def checks_at_the_end(instance):
    x = own_sums(FIVE)
    return x, instance.cost(x)


def reports_each_round(instance):
    for _ in range(30):
        x = own_sums(instance)
        yield piimr.Step(x, T, instance.cost(x, T))


reports_each_round.counted = False


@pytest.mark.parametrize(
    ("function", "seen", "reason"),
    [
        (own_sums, 0, "no cost"),
        (checks_at_the_end, 1, "only one cost"),
        (reports_each_round, 30, "counted = False"),
    ],
)
def test_it_is_unknown_in_the_record_the_outcome_and_the_explorer(function, seen, reason):
    view = piimr.explore(FIVE, function)
    assert np.isnan(view.run.evaluations).all() and view.run.evaluations_seen[-1] == seen
    assert "evaluations unknown" in view.text() and reason in view.text()
    assert ("call instance.cost for every solution" in view.text()) == (seen < 2)
    outcome = Heuristic(function).attempt(FIVE, {})
    assert np.isnan(outcome.evaluations) and outcome.error == ""


@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy])
def test_a_copy_of_the_instance_is_counted_whatever_else_is_read(copied):
    def on_a_copy(instance):
        assert instance.holding_cost.tolist() == FIVE.holding_cost.tolist()
        return min(instance.locations, key=copied(instance).cost)

    assert Heuristic(on_a_copy).attempt(FIVE, {}).evaluations == 6


@pytest.mark.parametrize("replace", [piimr.Instance.replace, dataclasses.replace])
def test_a_changed_instance_is_another_problem(replace):
    def on_another(instance):
        return min(instance.locations, key=replace(instance, base_period=2).cost)

    outcome = Heuristic(on_another).attempt(FIVE, {})
    assert outcome.error == "" and np.isnan(outcome.evaluations)


@pytest.mark.parametrize("algorithm", [piimr.solve, piimr.circle, piimr.local_search])
def test_our_own_algorithms_are_counted_even_inside_a_users_function(algorithm):
    run = record(FIVE, Heuristic(lambda instance: algorithm(instance)), {})
    assert run.is_effort_known and run.evaluations[-1] > 1


def test_a_race_with_unknown_effort_goes_by_seconds():
    view = piimr.race(FIVE, [own_sums, nelder_mead])
    assert view.scene.on_show(0, view.canvas.hidden)[1].x_label == "seconds"
    spent = view.runs["nelder_mead"].evaluations[-1]
    table = view.text().splitlines()[0]
    assert table.split("◆")[1].split()[-1] == "unknown" and table.split()[-1] == str(spent)
    assert "goes by seconds" in view.text() and "own_sums: Its effort is unknown" in view.text()
    alone = piimr.race(FIVE, [own_sums, checks_at_the_end])
    assert "Plot against evaluations" not in alone.text() and alone.still()
