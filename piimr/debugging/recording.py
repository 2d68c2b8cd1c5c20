"""Recording a run so that it can be scrubbed, even if the heuristic raises or never ends."""

import contextlib
import sys
import time
import traceback
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import FrameType
from typing import Any

import numpy as np

from ..algorithms.algorithm import TOLERANCE
from ..arrays import Array
from ..model.instance import Instance
from ..model.steps import Event, Step
from .checks import Flag, check
from .heuristic import Heuristic

MOST_STEPS = 5_000
"""For a user's heuristic. The built-in ones are sure to end."""
MOST_SECONDS = 5.0
JUMPS = ("improvement", "sweep", "restart", "flag")


@dataclass(frozen=True, eq=False)
class Run:
    instance: Instance
    heuristic: Heuristic
    steps: list[Step]
    relaxed: bool
    error: str | None = None
    """Why the run stopped before its end."""
    error_line: int | None = None

    @cached_property
    def costs(self) -> Array:
        return np.array([step.cost for step in self.steps])

    @cached_property
    def locations(self) -> Array:
        return np.array([step.location for step in self.steps]).reshape(-1, 2)

    @cached_property
    def flags(self) -> list[Flag]:
        return check(self.instance, self.steps, self.relaxed)

    @cached_property
    def landmarks(self) -> dict[str, list[int]]:
        """The steps that each kind of jump stops at."""
        record = np.fmin.accumulate(self.costs)
        improved = 1 + np.flatnonzero(record[1:] < record[:-1] * (1 - TOLERANCE))
        sweeps, restarts = (
            [index for index, step in enumerate(self.steps) if step.event is event]
            for event in (Event.SWEEP, Event.RESTART)
        )
        flagged = sorted({flag.step for flag in self.flags})
        return dict(zip(JUMPS, (improved.tolist(), sweeps, restarts, flagged), strict=True))


class _OutOfTime(BaseException):
    """Not an Exception, so that the heuristic's own `except Exception` cannot swallow it."""


def record(instance: Instance, heuristic: Heuristic, options: Mapping[str, Any]) -> Run:
    steps: list[Step] = []
    error, line, deadline = None, None, time.monotonic() + MOST_SECONDS
    code = getattr(heuristic.function, "__code__", None)
    try:
        with _watchdog(code.co_filename if code else None, deadline):
            for step in heuristic.steps(instance, options):
                if len(steps) == MOST_STEPS and not heuristic.built_in:
                    error = f"Stopped at the step limit of {MOST_STEPS:,}: it may never end."
                    break
                steps.append(step)
                if time.monotonic() > deadline:
                    raise _OutOfTime
    except (Exception, _OutOfTime, KeyboardInterrupt, SystemExit) as problem:
        error = f"{type(problem).__name__}: {problem}"
        if isinstance(problem, _OutOfTime):
            error = f"Stopped at the time limit of {MOST_SECONDS:g} s, before its end."
        for frame, number in traceback.walk_tb(problem.__traceback__):
            if frame.f_code is code:
                line = heuristic.line_in_code(number)
    if not steps and not error:
        error = f"{heuristic.name} yielded no step: yield at least its start."
    return Run(instance, heuristic, steps, heuristic.is_relaxed(options), error, line)


@contextlib.contextmanager
def _watchdog(filename: str | None, deadline: float) -> Iterator[None]:
    """Check the clock at each line run from this file, to stop a loop that never yields."""
    if filename is None:
        yield
        return

    def each_line(frame: FrameType, event: str, argument: Any) -> Any:
        if event == "line" and time.monotonic() > deadline:
            raise _OutOfTime
        return each_line

    previous = sys.gettrace()
    sys.settrace(lambda frame, *_: each_line if frame.f_code.co_filename == filename else None)
    try:
        yield
    finally:
        sys.settrace(previous)
