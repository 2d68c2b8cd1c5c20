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
    """Not an Exception, so that a heuristic's own `except Exception` cannot catch it."""


def within(seconds: float, work: Callable[[], None]) -> None:
    """Do `work`, and raise OutOfTime from wherever it is if it takes longer than `seconds`."""
    if seconds == math.inf:
        work()
        return
    timer = _Timer(seconds)
    tracer = sys.gettrace()
    try:
        timer.start()
        _guarded(work)
    finally:
        timer.is_armed = False  # Before any call, since a call is where the exception can arrive.
        timer.finished.set()
        if sys.gettrace() is not tracer:
            sys.settrace(tracer)


def _guarded(work: Callable[[], None]) -> None:
    """The frame that marks how far up the stack the work reaches."""
    work()


class _Timer:
    """Raises OutOfTime in the thread that made it, again and again until the work has stopped."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.is_armed = True
        self.finished = threading.Event()
        self._worker = ctypes.c_ulong(threading.get_ident())

    def start(self) -> None:
        with contextlib.suppress(RuntimeError):  # Python in a browser has no threads.
            threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        wait = min(self.seconds + GRACE, threading.TIMEOUT_MAX)
        error: type[OutOfTime] = OutOfTime
        while not self.finished.wait(wait):
            _hide_lost_tries()
            raise_in_thread = ctypes.pythonapi.PyThreadState_SetAsyncExc
            argument = ctypes.py_object(error)
            # Nothing is called between this test and the raise, so the worker cannot run between.
            if self.is_armed:
                raise_in_thread(self._worker, argument)
            wait = GRACE
            error = _Insistent


class _Insistent(OutOfTime):
    """For code with a bare `except`: once caught, it is raised again at the handler's next line."""

    def __init__(self) -> None:
        frames = []
        frame = sys._getframe().f_back
        while frame and frame.f_code is not _guarded.__code__:
            frames.append(frame)
            frame = frame.f_back
        is_inside_the_work = frame is not None
        if is_inside_the_work and frames:
            for each in frames:
                each.f_trace = _raise_at_a_line
            sys.settrace(lambda *_: None)  # A frame's own tracer runs only while tracing is on.


def _raise_at_a_line(frame: FrameType, event: str, argument: Any) -> Any:
    if event == "line":
        raise OutOfTime
    return _raise_at_a_line


class _HookWithoutOutOfTime:
    """Passes every exception that Python had to ignore on to `hook`, except OutOfTime."""

    def __init__(self, hook: Callable[[Any], Any]) -> None:
        self.hook = hook

    def __call__(self, ignored: Any) -> None:
        if not issubclass(ignored.exc_type, OutOfTime):
            self.hook(ignored)


def _hide_lost_tries() -> None:
    """Keep "Exception ignored ... OutOfTime" off the screen.

    A try can arrive in code that may not raise, such as a `__del__` method or a callback of the
    garbage collector. Python then prints the exception and goes on. No harm is done, since the
    timer tries again. The filter stays in place, because several threads may rely on it at once.
    """
    if not isinstance(sys.unraisablehook, _HookWithoutOutOfTime):
        sys.unraisablehook = _HookWithoutOutOfTime(sys.unraisablehook)
