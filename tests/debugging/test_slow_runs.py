"""`counterexample` tells a slow run from an endless one, and goes on searching after either.

The search and the heuristics share a made-up clock, so these tests wait for nothing.
"""

from functools import partial
from types import SimpleNamespace

import pytest

import piimr
from piimr.debugging.counterexamples import judge, patience
from piimr.debugging.running.deadline import OutOfTime

search = partial(piimr.counterexample, excess=1e6, metrics="sqeuclidean", progress=False)


@pytest.fixture
def work(monkeypatch):
    """A function that spends seconds, or is stopped at the run's limit."""
    clock = SimpleNamespace(now=0.0, deadline=0.0)
    clock.monotonic = lambda: clock.now
    record = judge.record

    def record_by_the_clock(subject, heuristic, options, limit):
        clock.deadline = clock.now + limit
        return record(subject, heuristic, options, None)

    def spend(seconds):
        clock.now += seconds
        if clock.now > clock.deadline:
            clock.now = clock.deadline
            raise OutOfTime

    monkeypatch.setattr(judge, "record", record_by_the_clock)
    monkeypatch.setattr(judge, "time", clock)
    monkeypatch.setattr(patience, "time", clock)
    return spend


def taking(work, seconds, fails=lambda n: False):
    def mine(instance):
        work(seconds(instance.n))
        if fails(instance.n):
            raise IndexError("a real bug")
        return piimr.solve(instance).location

    return mine


def test_a_correct_run_of_seven_seconds_is_only_slow(work):
    with pytest.warns(UserWarning, match=r"only be slow.*2 runs ended, the slowest after 7 s"):
        assert search(taking(work, lambda n: 7)) is None


@pytest.mark.parametrize("least", [2, 3])
def test_slowness_hides_no_bug(work, least):
    found = search(taking(work, lambda n: 7, fails=lambda n: n >= least))
    assert "raises IndexError: a real bug" in found.reason


def test_code_that_never_ended_is_not_called_endless(work):
    with pytest.warns(UserWarning, match=r"5 runs of mine, after 10 s.*may only be slow"):
        assert search(taking(work, lambda n: 1e9)) is None


@pytest.mark.parametrize("least", [3, 5, 8])
def test_code_that_is_far_quicker_elsewhere_is_endless_and_is_shrunk(work, least):
    found = search(taking(work, lambda n: 1e9 if n >= least else 0.002), tries=60)
    assert found.instance.n == least
    assert found.reason.startswith("mine probably does not end. It was stopped after 1")
    assert found.reason.endswith("other runs, each within 0.002 s.") and not found.notes


def test_a_slow_first_run_or_an_endless_one_does_not_hide_how_quick_it_is(work):
    for first in (2, 1e9):
        times = iter([first])  # A fresh copy does not put an iterator back.
        mine = taking(work, lambda n, times=times: next(times, 1e9 if n > 4 else 0.002))
        assert "probably does not end" in search(mine, tries=30).reason


def test_the_search_goes_on_after_a_run_that_was_stopped(work):
    mine = taking(work, lambda n: 1e9 if n >= 6 else 0.002, fails=lambda n: n == 4)
    found = search(mine, shrink=False)
    assert "raises IndexError" in found.reason and "The search stopped" in found.notes[0]


@pytest.mark.parametrize(
    "seconds",
    [lambda n: 1e-5 * 8.0**n, lambda n: 7 if n > 2 else 0.001, lambda n: 3 if n == 8 else 0.001],
    ids=["brute force", "quick only if trivial", "slow at one size"],
)
def test_code_that_is_slow_on_larger_instances_is_not_endless(work, seconds):
    with pytest.warns(UserWarning, match="may only be slow"):
        assert search(taking(work, seconds), tries=60) is None


def test_a_flag_before_the_stop_is_a_find(work):
    def wrong_then_slow(instance):
        here = instance.locations[0]
        yield piimr.Step(here, instance.best_intervals(here), 1.5)
        yield piimr.Step(here, instance.best_intervals(here), instance.cost(here))
        work(1e9)

    assert "flagged at step 0, cost is not Z" in search(wrong_then_slow).reason


@pytest.mark.parametrize(("seconds", "ended", "endless"), [(25, 3, 1), (24.9, 3, 0), (25, 2, 0)])
def test_the_edge_of_endless(seconds, ended, endless):
    clock = patience.Patience(20)
    for _ in range(ended):
        clock.note_answer(1.0)
    assert clock.shows_endless(seconds) == endless
