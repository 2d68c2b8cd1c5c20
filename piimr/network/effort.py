"""The clock, the count of work done and the progress bar of one solve."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

PATIENCE = 2.0
"""Seconds of computing before a progress bar appears. A busy machine does not bring it on."""


class OutOfTime(Exception):
    """The time limit was reached."""


class Effort:
    """Work is counted in costs looked at, so a budget of it ends every run at the same point.

    Attributes
    ----------
    work : the work so far.
    evaluations : how many whole plans have been evaluated.
    status : what the progress bar says. It is empty until there is a plan.
    """

    def __init__(self, seconds: float = math.inf, shows_progress: bool = False) -> None:
        self.work = 0.0
        self.evaluations = 0
        self.status = ""
        self.deadline = time.monotonic() + seconds
        self._next_report = time.process_time() + PATIENCE if shows_progress else math.inf
        self._bar: Any = None

    @property
    def seconds_left(self) -> float:
        """Until the time limit. Infinite if there is none."""
        return max(self.deadline - time.monotonic(), 0)

    def spend(self, work: float) -> None:
        """Count some work. Raises OutOfTime past the deadline, but not before the first plan."""
        self.work += work
        if self.status and time.monotonic() >= self.deadline:
            raise OutOfTime
        if time.process_time() >= self._next_report:
            self._report()

    @contextmanager
    def overtime(self) -> Iterator[None]:
        """Let the work inside the block go on past the time limit."""
        deadline = self.deadline
        self.deadline = math.inf
        try:
            yield
        finally:
            self.deadline = deadline

    def _report(self) -> None:
        if self._bar is None:
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # Otherwise it starts a thread, which a browser cannot.
            self._bar = tqdm(bar_format="Placing the DCs: {elapsed}{postfix}", leave=False)
        self._bar.set_postfix_str(self.status)
        self._next_report = time.process_time() + 0.5

    def close(self) -> None:
        """Remove the progress bar."""
        if self._bar is not None:
            self._bar.close()
