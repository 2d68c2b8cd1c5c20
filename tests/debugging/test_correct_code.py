"""Ordinary research code is not accused."""

import math
import random

import numpy as np
import pytest

import piimr
from piimr.debugging.recording.heuristic import Heuristic
from piimr.debugging.recording.recorder import record
from piimr.debugging.running.claims import is_right
from piimr.network.problem import Problem

FOUR = piimr.random_instance(4, 3)
SIX = Problem(piimr.random_instance(6, 2), 2)
STRIPES = np.arange(6) % 2


def step_for(instance, intervals):
    x = instance.best_location(intervals)
    return piimr.Step(x, intervals, instance.cost(x, intervals))


def test_annealing_may_go_back_to_a_state():
    def anneal(instance):
        now = step_for(instance, np.ones(5))
        for _ in range(80):
            intervals = now.intervals.copy()
            intervals[random.randrange(5)] *= random.choice((0.5, 2))
            trial = step_for(instance, intervals)
            if math.log(random.random()) < (now.cost - trial.cost) / 2000:
                now = trial
                yield now

    run = record(FOUR, Heuristic(anneal), {})
    assert len({step.cost for step in run.steps}) < len(run.steps) and run.flags == []


def test_a_random_walk_may_leave_the_hull_but_not_end_far_outside():
    def walk(instance, comes_back):
        places = [*np.random.normal(300, 9, (5, 2)), *([(50, 50)] if comes_back else [])]
        for x in places:
            yield piimr.Step(x, instance.best_intervals(x), instance.cost(x))

    assert record(FOUR, Heuristic(walk), {"comes_back": True}).flags == []
    (flag,) = record(FOUR, Heuristic(walk), {"comes_back": False}).flags
    assert flag[:2] == (4, "outside the hull")


def test_a_random_search_that_ends_in_a_cycle_is_flagged():
    def swings(instance):
        intervals = 2.0 ** np.random.default_rng(0).integers(2, size=5)
        for turn in range(8):
            yield step_for(instance, intervals * 2 ** (turn % 2))

    assert record(FOUR, Heuristic(swings), {}).flags[0][:2] == (2, "repeated state")


def test_a_cost_may_be_cut_to_a_whole_number():
    assert is_right(45281, 45281.9) and not is_right(45281, 45282.1)
    assert not is_right(45283, 45281.9) and not is_right(45, 45.9)


def test_a_cost_may_be_that_of_an_assignment_which_was_evaluated():
    def stripes(instance, cost):
        plan = instance.locations[1:3]
        return plan, cost(plan, STRIPES)

    run = record(SIX, Heuristic(stripes), {})
    assert run.flags == [] and run.steps[-1].assignment.tolist() == STRIPES.tolist()


def test_a_flat_vector_may_come_with_an_assignment():
    run = record(SIX, Heuristic(lambda instance: (instance.locations[1:3].ravel(), STRIPES)), {})
    assert run.steps[-1].assignment.tolist() == STRIPES.tolist()


@pytest.mark.parametrize("other", [[[0, 1], [2, 3, 4, 5]], {0: 1}, np.eye(2)[STRIPES]])
def test_another_form_of_assignment_is_told_the_right_one(other):
    run = record(SIX, Heuristic(lambda instance: (instance.locations[1:3], other)), {})
    assert "an index into the locations for each retailer" in run.error
