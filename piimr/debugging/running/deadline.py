"""Stopping any Python code at a time limit.

A tracer, which Python calls at each line, raises an exception when the time is up. That needs no
thread, process or signal, so it works in a browser. But tracing slows the code down. So where there
are threads, a timer thread does the waiting, and the code runs at full speed until the limit.

A call into compiled code, such as `time.sleep`, is stopped when it returns.
"""

import ctypes
import dis
import functools
import math
import os
import sys
import threading
import time
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any, TypeVar

from ...core.errors import number
from ..reading.sources import PACKAGE, is_library

T = TypeVar("T")

STOP_AFTER = 30.0
"""Seconds after which a run that someone is waiting for is stopped."""
GRACE = 0.1
"""Seconds past the limit before the first try, and then for the code to clean up."""
RECORDER = os.path.join(PACKAGE, "debugging", "")
"""The code in this folder is never stopped between two lines, so a record stays whole."""


class OutOfTime(BaseException):
    """Not an Exception, so that a heuristic's own `except Exception` cannot catch it."""


def time_limit(stop_after: float | None) -> float:
    """`stop_after` as seconds, checked."""
    if stop_after is None or stop_after == math.inf:
        return math.inf
    return number("stop_after (in seconds)", stop_after, 0, above=True)


def within(seconds: float, work: Callable[[], T]) -> T:
    """The result of `work`. If it takes over `seconds`, OutOfTime is raised from wherever it is."""
    timer = _Timer(seconds + GRACE)
    earlier_tracer = sys.gettrace()
    try:
        if seconds < math.inf:
            timer.start()
        return _guarded(work)
    finally:
        timer.is_armed = False  # Before any call, since a call is where the exception can arrive.
        if sys.gettrace() is not earlier_tracer:
            sys.settrace(earlier_tracer)
        timer.finished.set()


def _guarded(work: Callable[[], T]) -> T:
    """The frame that marks how far up the stack the work reaches."""
    return work()


def insist(error: type[BaseException]) -> None:
    """Raise the error at each line of the work from now on, so that no `except` can hold it."""
    _Tracer(error, seconds=0, grace=0).watch(sys._getframe(1))


class _Tracer:
    """Raises an error at a line after so many `seconds`, and at every line after the `grace`."""

    def __init__(self, error: type[BaseException], seconds: float, grace: float) -> None:
        self.error = error
        self.due = time.perf_counter() + seconds
        self.grace = grace

    def watch(self, frame: FrameType | None) -> None:
        """Trace this frame and its callers, if they are part of the work."""
        frames = []
        while frame and frame.f_code is not _guarded.__code__:
            frames.append(frame)
            frame = frame.f_back
        if frame:
            for each in frames:
                each.f_trace = self.at_a_line
            sys.settrace(self.at_a_call)

    def at_a_call(self, frame: FrameType, event: str, argument: Any) -> Any:
        """To save time, a library's lines are traced only for the first try."""
        if not is_library(frame.f_code.co_filename):
            frame.f_trace_opcodes = _jumps_on_the_spot(frame.f_code)
            return self.at_a_line
        return self.at_a_line if self.grace and time.perf_counter() >= self.due else None

    def at_a_line(self, frame: FrameType, event: str, argument: Any) -> None:
        if event not in ("line", "opcode") or time.perf_counter() < self.due:
            return
        if frame.f_code.co_filename.startswith(RECORDER):
            return
        self.due = time.perf_counter() + self.grace
        self.grace = 0
        _hide_lost_tries()
        frame.f_trace = _Restarter(self, frame)  # type: ignore[assignment]
        raise self.error


@functools.lru_cache
def _jumps_on_the_spot(code: CodeType) -> bool:
    """Whether the code has `while True: pass`, in which Python 3.11 reports no new line."""
    jumps = (each for each in dis.get_instructions(code) if each.opname == "JUMP_BACKWARD")
    return any(jump.argval == jump.offset for jump in jumps)


class _Restarter:
    """When a tracer raises, Python ends all tracing and drops this. It then starts it again."""

    def __init__(self, tracer: _Tracer, frame: FrameType) -> None:
        self.tracer = tracer
        self.frame = frame

    def __del__(self) -> None:
        self.tracer.watch(self.frame)


class _Timer:
    """Raises OutOfTime in the thread that made it, again and again until the work has stopped."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.is_armed = True
        self.finished = threading.Event()
        self._worker = ctypes.c_ulong(threading.get_ident())

    def start(self) -> None:
        try:
            threading.Thread(target=self._wait, daemon=True).start()
        except RuntimeError:  # Python in a browser has no threads.
            sys.settrace(_Tracer(OutOfTime, self.seconds, GRACE).at_a_call)

    def _wait(self) -> None:
        wait = min(self.seconds, threading.TIMEOUT_MAX)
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
    """The timer's later tries. The working thread makes this exception, and so starts to trace."""

    def __init__(self) -> None:
        insist(OutOfTime)


def _unless_out_of_time(hook: Callable[[Any], Any], ignored: Any) -> None:
    if not issubclass(ignored.exc_type, OutOfTime):
        hook(ignored)


def _hide_lost_tries() -> None:
    """Keep "Exception ignored ... OutOfTime" off the screen.

    A try can arrive in code that may not raise, such as a `__del__` method or a callback of the
    garbage collector. Python then prints the exception and goes on. No harm is done, since another
    try follows. The filter stays in place, because several threads may rely on it at once.
    """
    if getattr(sys.unraisablehook, "func", None) is not _unless_out_of_time:
        sys.unraisablehook = functools.partial(_unless_out_of_time, sys.unraisablehook)
