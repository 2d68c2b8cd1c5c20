"""The time limit stops any Python code, and prints nothing."""

import gc
import itertools
import json
import sys
import threading
import time

import pytest

from piimr.debugging.running.deadline import OutOfTime, within


@pytest.fixture(autouse=True, params=["threads", "no threads"])
def threads(request, monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    if request.param == "no threads":
        monkeypatch.setattr(threading.Thread, "start", refuse)
    tracer = sys.gettrace()
    yield
    assert sys.gettrace() is tracer


def spin(seconds):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        pass


class SlowToDelete:
    def __del__(self):
        spin(60)


def in_a_destructor():
    SlowToDelete()
    SlowToDelete()


def in_a_generators_cleanup():
    def numbers():
        try:
            yield 1
        finally:
            spin(60)

    next(numbers())


def in_a_callback_of_the_collector():
    def callback(phase, facts):
        gc.callbacks.remove(callback)
        spin(60)

    gc.callbacks.append(callback)
    gc.collect(0)


@pytest.mark.parametrize(
    "lose_a_try", [in_a_destructor, in_a_generators_cleanup, in_a_callback_of_the_collector]
)
def test_a_try_that_python_must_ignore_is_not_shown_and_the_work_still_stops(
    lose_a_try, monkeypatch
):
    shown = []
    monkeypatch.setattr(sys, "unraisablehook", lambda ignored: shown.append(ignored.exc_type))

    def work():
        lose_a_try()
        spin(60)

    with pytest.raises(OutOfTime):
        within(0.01, work)
    assert shown == []

    class Broken:
        def __del__(self):
            raise KeyError

    Broken()
    assert shown == [KeyError]


def one_line():
    while True: pass  # fmt: skip  # noqa: E701


def stubborn():
    while True:
        try:  # noqa: SIM105
            spin(60)
        except:  # noqa: E722
            pass


def twice_stubborn():
    kept = []
    while True:
        try:
            stubborn()
        except BaseException as error:
            kept.append(error)


def in_a_comprehension():
    return [0 for each in itertools.count() if each < 0]


def in_a_library():
    for _ in map(json.dumps, itertools.count()):
        pass


@pytest.mark.parametrize(
    "work", [one_line, stubborn, twice_stubborn, in_a_comprehension, in_a_library]
)
def test_any_loop_is_stopped(work):
    with pytest.raises(OutOfTime):
        within(0.01, work)


def test_work_that_ends_in_time_gives_its_result():
    assert within(60, lambda: within(60, lambda: 7)) == 7


def test_the_code_may_clean_up():
    done = []

    def work():
        try:
            spin(60)
        finally:
            done.append(True)

    with pytest.raises(OutOfTime):
        within(0.01, work)
    assert done
