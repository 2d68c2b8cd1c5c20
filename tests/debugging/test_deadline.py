"""The time limit stops any Python code, and prints nothing."""

import gc
import sys
import time

import pytest

from piimr.debugging.running.deadline import OutOfTime, within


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


def test_a_bare_except_does_not_hold_it_off():
    def stubborn():
        while True:
            try:  # noqa: SIM105
                spin(60)
            except:  # noqa: E722
                pass

    with pytest.raises(OutOfTime):
        within(0.01, stubborn)
