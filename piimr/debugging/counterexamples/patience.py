"""How long a search waits for each run, and whether a run that it stopped was slow or endless."""

import time

from ...core.text import plural
from ..recording.heuristic import STOP_AFTER

AMPLE, SCARCE = 100, 10
"""A run may take this many times as long as the slowest so far: before and after one is stopped."""
FAR_SLOWER = 25
"""A run is taken to be endless only if it took this many times as long as any that ended."""
FEW = 3
"""At least this many runs must have ended, to show how long a run takes."""


class Patience:
    """The clock of one search, with the times of its runs so far."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.began = time.monotonic()
        self.ended = 0
        self.slowest = 0.0
        """Of the runs that gave an answer. The first counts only while it is alone, since it may
        have had to import libraries."""
        self.stopped = 0
        self.longest_stopped = 0.0

    @property
    def used(self) -> float:
        """The share of the time limit that has gone."""
        return (time.monotonic() - self.began) / self.seconds

    @property
    def left(self) -> float:
        """The seconds that remain, or a moment if none do."""
        return self.seconds * max(1 - self.used, 1e-3)

    @property
    def short_limit(self) -> float:
        """Enough for quick code, even on a busy machine."""
        return min(1.0, self.seconds / 40)

    @property
    def first_limit(self) -> float:
        """For the first run, when nothing is known about its speed."""
        return min(self.seconds / 2, STOP_AFTER)

    @property
    def usual_limit(self) -> float:
        """For a run of the search. It may be longer than the time that is left."""
        if not self.ended:
            return self.seconds
        wanted = max(self.short_limit, AMPLE * self.slowest)
        if self.stopped:  # Then more will be stopped, and each should waste little time.
            wanted = max(self.short_limit / 10, SCARCE * self.slowest)
        most = max(self.seconds / 10, 4 * self.slowest)
        return min(wanted, most)

    @property
    def long_limit(self) -> float:
        """For the run that confirms a find. It may go on past the end of the search."""
        ample = max(STOP_AFTER, AMPLE * self.slowest)
        return max(min(max(self.left, self.seconds / 4), ample), 4 * self.slowest)

    def note_answer(self, seconds: float) -> None:
        self.ended += 1
        self.slowest = seconds if self.ended <= 2 else max(self.slowest, seconds)

    def note_stop(self, seconds: float) -> None:
        self.stopped += 1
        self.longest_stopped = max(self.longest_stopped, seconds)

    def is_far_slower(self, seconds: float) -> bool:
        """Whether the same code is far quicker than this on every instance on which it ended."""
        return self.ended > 0 and seconds >= FAR_SLOWER * self.slowest

    def shows_endless(self, seconds: float) -> bool:
        """Whether a run that was stopped after this long can be called endless."""
        return self.ended >= FEW and self.is_far_slower(seconds)

    def evidence(self) -> str:
        """A sentence about the runs that ended."""
        return f"It ended {plural(self.ended, 'other run')}, each within {self.slowest:.2g} s."

    def note(self, label: str) -> str:
        """What to say about runs that the clock stopped; empty if there were none."""
        if not self.stopped:
            return ""
        stopped = (
            f"The search stopped {plural(self.stopped, 'run')} of {label}, after "
            f"{self.longest_stopped:.2g} s at most."
        )
        remedy = "To check more, raise time_limit or give it options that make it quicker."
        if not self.ended:
            return f"{stopped} No run gave an answer in time, but it may only be slow. {remedy}"
        times = f"{plural(self.ended, 'run')} ended, the slowest after {self.slowest:.2g} s"
        return f"{stopped} It may only be slow there: {times}. {remedy}"
