"""An instructor's own exercise: any function against a reference."""

import numpy as np
import pytest

import piimr
from piimr.heuristics.perturb import perturb as by_another_name
from piimr.lessons import check_function

INSTANCES = [piimr.random_instance(n, n) for n in (2, 3, 5)]


def kind_of(answer, right):
    return check_function(lambda x: answer, lambda x: right, [1]).kind


@pytest.mark.parametrize(
    ("answer", "right"),
    [
        (0.1 + 0.2, 0.3),
        (2.0000000001, 2),
        ((1, 2), np.array([1.0, 2.0])),
        ((np.array([1, 2]), [3, 4, 5], 6), ([1.0, 2.0], np.arange(3, 6), np.float64(6))),
        (iter([1, 2]), [1, 2]),
        ({"a": 1 / 3}, {"a": 0.33333333}),
        ({1, 2}, {2, 1}),
        ("GEL", "GEL"),
        (np.True_, True),
        (np.inf, np.inf),
    ],
)
def test_equal_results_pass_in_any_form(answer, right):
    assert kind_of(answer, right) == "right"


@pytest.mark.parametrize(
    ("answer", "right"),
    [
        (0.3001, 0.3),
        (1e-7, 2e-7),
        (1_000_001, 1_000_000),
        (1, [1, 1]),
        ([1, 1], 1),
        ([1, 2], [1, 2, 3]),
        ([[1, 2]], [1, 2]),
        ("3", 3.0),
        ({"a": 1}, {"a": 1, "b": 2}),
        (np.nan, 1.0),
        (None, 1),
    ],
)
def test_other_results_fail(answer, right):
    assert kind_of(answer, right) == "wrong"


def test_an_algorithm_may_answer_in_any_form():
    def point(instance):
        return piimr.perturb(instance).location.tolist()

    for answer in (piimr.perturb, piimr.perturb.steps, point):
        for reference in (piimr.perturb, piimr.perturb.steps):
            assert check_function(answer, reference, INSTANCES)


def test_the_first_case_that_differs_is_shown():
    def wrong_from_three_on(instance):
        return piimr.solve(instance).location + (instance.n >= 3)

    remark = check_function(wrong_from_three_on, piimr.solve, INSTANCES).remark
    x, y = piimr.solve(INSTANCES[1]).location
    assert f"should end at ({x:.2f}, {y:.2f})" in remark and "case 2 of 3" in remark


def test_a_case_may_hold_several_arguments_which_the_answer_may_change():
    def in_place(values, factor):
        values *= factor
        return values

    cases = [(np.ones(2), 3), {"factor": 2, "values": np.ones(3)}]
    assert check_function(in_place, lambda values, factor: values * factor, cases)
    assert cases[0][0].tolist() == [1, 1]


def test_a_blank_an_error_and_an_endless_loop_each_get_their_verdict():
    def endless(instance):
        while True:
            pass

    for blank in (..., lambda instance: ...):
        assert check_function(blank, piimr.solve, INSTANCES).kind == "untried"
    assert "ZeroDivisionError" in check_function(lambda i: 1 / 0, piimr.solve, INSTANCES).remark
    stopped = check_function(endless, piimr.solve, INSTANCES, time_limit=0.2)
    assert not stopped and "after 0.2 s" in stopped.remark and "case 1" in stopped.remark


@pytest.mark.parametrize(
    "answer",
    [
        piimr.perturb,
        lambda instance: by_another_name(instance).location,
        lambda instance: list(piimr.perturb.steps(instance))[-1],
        lambda instance: list(piimr.perturb.__wrapped__(instance))[-1].state.location,
    ],
)
def test_a_forbidden_function_is_seen_by_any_way(answer):
    assert check_function(answer, piimr.perturb, INSTANCES, without=[piimr.circle])
    verdict = check_function(answer, piimr.perturb, INSTANCES, without=[piimr.perturb])
    assert not verdict and "calls `perturb`" in verdict.remark


@pytest.mark.parametrize("cases", [[], INSTANCES[0]])
def test_a_check_needs_cases(cases):
    with pytest.raises(piimr.InputError, match="list of instances"):
        check_function(piimr.solve, piimr.solve, cases)
