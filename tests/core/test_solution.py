"""Solutions that users build, and steps."""

import copy
import dataclasses
import pickle

import numpy as np
import pytest
from helpers import z

import piimr
from piimr.core.algorithms.algorithm import algorithm
from piimr.core.algorithms.moves import optimise_intervals
from piimr.core.algorithms.pseudocode import Line
from piimr.core.text import proof_text

SHOPS = piimr.example("three-shops")


def test_a_user_builds_a_solution_and_hands_it_on():
    mine = piimr.Solution(SHOPS, location=(50, 50))
    assert mine.intervals.tolist() == SHOPS.best_intervals((50, 50)).tolist()
    assert mine.cost == pytest.approx(z(SHOPS, (50, 50), mine.intervals))
    assert [step.cost for step in pickle.loads(pickle.dumps(mine)).steps] == [mine.cost]
    assert piimr.Plan(mine).sites.cost.sum() == pytest.approx(mine.cost) and not mine.is_proven
    odd = piimr.Solution(SHOPS, "by eye", [50, 50], [3, 1, 1, 1])
    assert odd.cost == pytest.approx(z(SHOPS, (50, 50), [3, 1, 1, 1])) and odd.base_period is None


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({}, "Name the location"),
        ({"location": (1, 2, 3)}, "location has shape"),
        ({"location": [(1, 2), (3, 4)]}, "one location"),
        ({"location": (1, 2), "intervals": [1, 1]}, "intervals has shape"),
        ({"location": (1, 2), "cost": 5}, "leave cost out"),
        ({"location": (1, 2), "lower_bound": 1e9}, "lower_bound"),
    ],
)
def test_a_solution_that_is_not_one_is_refused(arguments, cause):
    with pytest.raises(piimr.InputError, match=cause):
        piimr.Solution(SHOPS, **arguments)


def test_a_step_keeps_its_own_copy_of_what_it_watches():
    swarm, path = np.zeros((2, 2)), [np.zeros(2)]
    step = piimr.Step((1, 2), [1], 3, watch={"swarm": swarm, "path": path, "t": 5})
    swarm += 1
    path[0] += 1
    path.append(None)
    assert not step.watch["swarm"].any() and not np.any(step.watch["path"]) and step.watch["t"] == 5
    with pytest.raises(piimr.InputError, match="watch"):
        piimr.Step((1, 2), [1], 3, watch=[5])


def test_a_step_takes_its_event_as_a_word_and_any_explanation_as_text():
    step = piimr.Step((1, 2), [1], 3, 42, "look")
    assert (step.explanation, step.event) == ("42", piimr.Event.LOOK)


def test_a_sentence_is_made_once_and_only_when_read():
    calls = []
    go = Line("go", piimr.Event.DONE, lambda f: calls.append(1) or f"Start at {f.where}")

    @algorithm("In the middle", [go])
    def middle(instance):
        yield go(optimise_intervals(instance, (50, 50)))

    [step] = middle.steps(SHOPS)
    assert not calls and step.explanation.startswith("Start at (50.00, 50.00)")
    copies = copy.deepcopy(step), pickle.loads(pickle.dumps(step)), dataclasses.replace(step)
    assert {each.explanation for each in copies} == {step.explanation} and len(calls) == 1


def test_a_line_with_no_sentence_is_quoted():
    go = Line("go to the supplier", piimr.Event.DONE)

    @algorithm("At the supplier", [go])
    def at_supplier(instance):
        yield go(optimise_intervals(instance, instance.locations[0]))

    assert at_supplier(SHOPS).explanation.startswith("go to the supplier: (")


@pytest.mark.parametrize("name", ["step", "angle", "seed"])
def test_a_number_too_long_to_print_is_named(name):
    with pytest.raises(piimr.InputError, match=f"{name}.* over 300 digits"):
        piimr.perturb(SHOPS, **{name: -(10**5000)})


@pytest.mark.parametrize(
    ("cost", "words"),
    [
        (101.231, "most 1.24%"),
        (101.5, "most 1.50%"),
        (100.004712, "most 0.0048%"),
        (100, "optimal"),
    ],
)
def test_a_proven_gap_is_rounded_up(cost, words):
    assert words in proof_text(cost, 100)
