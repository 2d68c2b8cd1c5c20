"""A view that records runs, and shows how far a long one has got."""

import contextlib
import time
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import ipywidgets as w
from IPython import get_ipython
from IPython.display import DisplayHandle

from ...core.text import money, plural
from ...debugging.recording.heuristic import Heuristic
from ...debugging.recording.recorded_run import Run
from ...debugging.recording.recorder import Progress, record
from ...debugging.running.subjects import Subject
from ...scene.runs.shown_run import Show
from .. import messages
from ..player import Player

PATIENCE = 1.0
"""Seconds for which a run may take without a word."""
SLOW = 0.4
"""Seconds past which a run waits for a drag or a slider to be let go."""


class RunView(Player):
    """What the explorer and the race share: their limits on a run, and `show`, its record."""

    show: Show

    def __init__(self, stop_after: float | None, max_evaluations: int | None) -> None:
        super().__init__()
        self.stop_after = stop_after
        self.max_evaluations = max_evaluations
        self._seconds: dict[str, float] = {}

    @property
    def _was_slow(self) -> bool:
        """Whether the latest runs took too long to be made again at each move of the mouse."""
        return sum(self._seconds.values()) > SLOW

    def _recorded(
        self, subject: Subject, heuristic: Heuristic, options: Mapping[str, Any], lane: str = ""
    ) -> Run:
        """A new run. In a race, `lane` is its label."""
        began = time.monotonic()
        message = self.message if lane in self._seconds else None
        with _progress_of(lane or heuristic.title, message) as report:
            run = record(subject, heuristic, options, self.stop_after, report, self.max_evaluations)
        self._seconds[lane] = time.monotonic() - began
        return run

    def __repr__(self) -> str:
        """It has each run's error, so that a test of a notebook's text finds a run that fails."""
        runs = self.show.runs.items()
        errors = [f"{label} failed. {run.error}" for label, run in runs if run.error]
        return "\n".join([super().__repr__(), *errors])


@contextlib.contextmanager
def _progress_of(title: str, message: w.HTML | None) -> Iterator[Callable[[Progress], None]]:
    """A reporter for `record`. It writes in `message`, or in the cell for a view not yet shown."""
    began = time.monotonic()
    output = DisplayHandle()
    has_spoken = False

    def write(html: str) -> None:
        if message is not None:
            message.value = html
        elif hasattr(get_ipython(), "kernel"):
            show = output.update if has_spoken else output.display
            show({"text/html": html}, raw=True)

    def report(progress: Progress) -> None:
        nonlocal has_spoken
        seconds = time.monotonic() - began
        if seconds >= PATIENCE:
            effort = f"{plural(progress.steps, 'step')} in {seconds:.0f} s"
            write(messages.hint(f"Recording {title}: {effort}, the best {money(progress.best)}."))
            has_spoken = True

    try:
        yield report
    finally:
        if has_spoken:
            write("")
