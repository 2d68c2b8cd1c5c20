"""The clock, the count of work done and the progress bar of one solve."""

import math
import time
from typing import Any

PATIENCE = 2.0
"""Seconds of computing before a progress bar appears. A busy machine does not bring it on."""


class OutOfTime(Exception):
    """The time limit was reached."""


class Effort:
    """Work is counted in costs looked at, so a budget of it ends every run at the same point."""

    def __init__(self, seconds: float = math.inf, shows_progress: bool = False) -> None:
        self.work = 0.0
        self.status = ""
        """What the progress bar says."""
        self.deadline = time.monotonic() + seconds
        self._next_report = time.process_time() + PATIENCE if shows_progress else math.inf
        self._bar: Any = None

    def spend(self, work: float) -> None:
        """Count some work. Raises OutOfTime past the deadline, but not before the first plan."""
        self.work += work
        if self.status and time.monotonic() >= self.deadline:
            raise OutOfTime
        if (now := time.process_time()) >= self._next_report:
            if self._bar is None:
                from tqdm import tqdm

                self._bar = tqdm(bar_format="Placing the DCs: {elapsed}{postfix}", leave=False)
            self._bar.set_postfix_str(self.status)
            self._next_report = now + 0.5

    def close(self) -> None:
        """Remove the progress bar."""
        if self._bar is not None:
            self._bar.close()
