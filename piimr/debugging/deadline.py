"""Stopping any Python code at a time limit, at no cost until then.

A timer thread has the interpreter raise an exception in the working thread, much as Ctrl-C does.
A call into compiled code, such as `time.sleep`, is stopped when it returns.
"""

import contextlib
import ctypes
import math
import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any

GRACE = 0.1
"""Seconds past the limit before the first try, and between tries."""


class OutOfTime(BaseException):
    """Not an Exception, so that a heuristic's own `except Exception` cannot swallow it."""


class _Insistent(OutOfTime):
    """For code with a bare `except`: once caught, it is raised again at the handler's next line."""

    def __init__(self) -> None:
        frames, frame = [], sys._getframe().f_back
        while frame and frame.f_code is not _guarded.__code__:
            frames.append(frame)
            frame = frame.f_back
        if frame and frames:
            for each in frames:
                each.f_trace = _raise_at_a_line
            sys.settrace(lambda *_: None)


def _raise_at_a_line(frame: FrameType, event: str, argument: Any) -> Any:
    if event == "line":
        raise OutOfTime
    return _raise_at_a_line


def within(seconds: float, work: Callable[[], None]) -> None:
    """Do `work`, and raise OutOfTime from wherever it is if it takes longer than `seconds`."""
    if seconds == math.inf:
        work()
        return
    thread, done, working = ctypes.c_ulong(threading.get_ident()), threading.Event(), [True]

    def watch() -> None:
        wait = min(seconds + GRACE, threading.TIMEOUT_MAX)
        error: type[OutOfTime] = OutOfTime
        while not done.wait(wait):
            raise_in, what = ctypes.pythonapi.PyThreadState_SetAsyncExc, ctypes.py_object(error)
            if working[0]:
                raise_in(thread, what)
            wait, error = GRACE, _Insistent

    tracer = sys.gettrace()
    try:
        with contextlib.suppress(RuntimeError):  # Python in a browser has no threads.
            threading.Thread(target=watch, daemon=True).start()
        _guarded(work)
    finally:
        working[0] = False  # Before any call, since a call is where the exception could arrive.
        done.set()
        if sys.gettrace() is not tracer:
            sys.settrace(tracer)


def _guarded(work: Callable[[], None]) -> None:
    """The frame that marks how far up the stack the work reaches."""
    work()
