"""Recording a run so that it can be scrubbed, even if the heuristic raises or never ends."""

import math
import time
import traceback
from collections import Counter
from collections.abc import Callable, Mapping
from itertools import compress
from typing import Any, NamedTuple

import numpy as np

from ...core.algorithms.declaration import algorithm_for
from ...core.arrays import Array
from ...core.model.steps import Event
from ..reading.variables import Watcher
from ..running.deadline import STOP_AFTER, time_limit
from ..running.flags import Flag, best_so_far
from ..running.runner import Keeper, Runner
from ..running.subjects import Subject, instance_of
from .heuristic import Heuristic
from .recorded_run import Run

MAX_BYTES = 150_000_000
"""The bound on a record's memory. Past it, the record is thinned to about half."""
STEP_BYTES, NAME_BYTES = 600, 60
"""About what a step takes, and a watched name, without their arrays."""
REPORT_EVERY = 0.25
"""Seconds between reports of progress."""


class Progress(NamedTuple):
    """How far a run has got. `best` is the least cost that any step has claimed."""

    steps: int
    evaluations: int
    seconds: float
    best: float


def record(
    subject: Subject,
    heuristic: Heuristic,
    options: Mapping[str, Any],
    stop_after: float | None = STOP_AFTER,
    progress: Callable[[Progress], None] | None = None,
    max_evaluations: int | None = None,
) -> Run:
    """Run a heuristic and keep its steps. Whatever goes wrong in it is kept too, and not raised.

    Parameters
    ----------
    subject : Instance or Problem
        An instance for one DC, or a network's problem for several.
    heuristic : Heuristic
    options : mapping
        Its arguments, as `heuristic.options` gives them.
    stop_after : float or None
        Seconds after which it is stopped; None for never.
    progress : callable, optional
        Called with a `Progress` four times a second, as long as steps come.
    max_evaluations : int, optional
        A run that reaches so many ends there. Its last step is then the best that it evaluated.

    Returns
    -------
    Run

    Raises
    ------
    InputError
        If a limit is not a positive number, or the algorithm is declared for the other kind of
        subject.

    Examples
    --------
    >>> import piimr
    >>> def corners(instance):
    ...     return min(instance.locations, key=instance.cost)
    >>> run = record(piimr.random_instance(3), Heuristic(corners), {})
    >>> len(run.steps), run.evaluations.tolist()
    (5, [1, 2, 3, 4, 4])
    """
    seconds = time_limit(stop_after)
    function = algorithm_for(heuristic.function, instance_of(subject))
    if function is not heuristic.function:
        heuristic = Heuristic(function)
    recorder = _Recorder(subject, heuristic, options, progress, max_evaluations)
    recorder.runner.run(seconds)
    return recorder.result()


def _line_at_fault(runner: Runner) -> int | None:
    """The innermost line of the user's source that the run's error passed through."""
    if runner.raised is None or runner.heuristic.declaration:
        return None
    listing = runner.heuristic.listing
    places = traceback.walk_tb(runner.raised.__traceback__)
    lines = [listing.line(each.f_code, line) for each, line in places if listing.owns(each.f_code)]
    return next(filter(None, reversed(lines)), runner.line)


class _Recorder(Keeper):
    """Keeps the steps of a run, and thins them when they take too much memory."""

    def __init__(
        self,
        subject: Subject,
        heuristic: Heuristic,
        options: Mapping[str, Any],
        progress: Callable[[Progress], None] | None,
        max_evaluations: int | None,
    ) -> None:
        self.subject = subject
        self.heuristic = heuristic
        self.progress = progress
        if heuristic.has_watched_values or not heuristic.is_ours:
            self.watcher = Watcher(heuristic.listing)
        self.runner = heuristic.runner(subject, options, self, max_evaluations)
        self.checks = self.runner.checks
        self.next_report = time.perf_counter() + REPORT_EVERY
        self.forget()

    def forget(self) -> None:
        self.steps: list[Any] = []
        self.facts: list[tuple[int, int, float, int]] = []
        """For each step: its number, the evaluations and seconds so far, and its bytes."""
        self.dropped: Counter[Event] = Counter()
        self.size = 0
        self.stride = 1
        self.least = math.inf
        self.has_lost_landmarks = False

    def keep(self, step: Any, evaluations: int, seconds: float) -> None:
        number = self.runner.count
        size = STEP_BYTES + NAME_BYTES * len(step.watch) + self.runner.size_of(step)
        if self.watcher:
            size += self.watcher.size
        # The time limit can strike at any call. `+=` makes none, so the two lists stay in step.
        self.facts += ((number, evaluations, seconds, size),)
        self.steps += (step,)
        self.size += size
        if step.cost < self.least:
            self.least = step.cost
        if self.size > MAX_BYTES:
            self._thin(MAX_BYTES / 2)
        if self.progress and time.perf_counter() > self.next_report:
            self.progress(Progress(number + 1, evaluations, seconds, self.least))
            self.next_report = time.perf_counter() + REPORT_EVERY

    def _thin(self, room: float) -> None:
        """Keep the landmarks, and every `stride`-th step, with a stride long enough to fit."""
        numbers, _, _, sizes = np.array(self.facts).astype(int).T
        kept = np.zeros(len(self.steps), dtype=bool)
        kept[[0, -1]] = True
        for indices in self._landmarks(numbers):
            # Each kind of landmark may take an eighth of the memory.
            every = max(math.ceil(sizes[indices].sum() / (MAX_BYTES / 8)), 1)
            if every > 1 and len(indices) > 2:
                self.has_lost_landmarks = True
            kept[indices[::every]] = True
            kept[indices[-1:]] = True
        while sizes[kept | (numbers % self.stride == 0)].sum() > room:
            if self.stride > self.runner.count:
                break
            self.stride *= 2
        kept |= numbers % self.stride == 0

        steps = list(compress(self.steps, kept))
        facts = list(compress(self.facts, kept))
        dropped = self.dropped + Counter(step.event for step in compress(self.steps, ~kept))
        size = int(sizes[kept].sum())
        # No call comes between these four, for the same reason as in `keep`.
        self.steps = steps
        self.facts = facts
        self.dropped = dropped
        self.size = size

    def _landmarks(self, numbers: Array) -> list[Array]:
        """The indices of improvements, of restarts, and of flags."""
        steps = self.steps
        true_costs = self.checks.true_costs(steps)
        best = np.nan_to_num(best_so_far(true_costs))
        improved = np.flatnonzero(np.diff(best, prepend=0))
        restarts = [index for index, step in enumerate(steps) if step.event is Event.RESTART]
        flags = self.checks.flags(steps, true_costs) + self._flags_of_the_whole(numbers)
        flagged = [flag.step for flag in flags]
        return [improved, np.array(restarts, dtype=int), np.unique(flagged).astype(int)]

    def _flags_of_the_whole(self, numbers: Array) -> list[Flag]:
        """The runner's flags, each at the first kept step from the one that it is about."""
        return [
            flag._replace(step=min(int(np.searchsorted(numbers, flag.step)), len(numbers) - 1))
            for flag in self.runner.cycles.flags()
        ]

    def result(self) -> Run:
        """The record as it stands."""
        runner = self.runner
        if self.dropped:
            self._thin(MAX_BYTES)
        counts = self.dropped + Counter(step.event for step in self.steps)
        remarks = list(runner.notes)
        if self.dropped:
            remarks.append(self._on_thinning(counts.total()))
        numbers, evaluations, seconds, _ = np.maximum.accumulate(np.reshape(self.facts, (-1, 4))).T
        return Run(
            self.subject,
            self.heuristic,
            self.steps,
            self.checks,
            numbers=numbers.astype(int),
            evaluations_seen=evaluations.astype(int),
            seconds=seconds.copy(),
            counts={event: counts[event] for event in Event if counts[event]},
            remarks=tuple(remarks),
            unknown_effort=runner.unknown_effort,
            named=tuple(self.watcher.given_names) if self.watcher else (),
            improvements=runner.improvements,
            _flags_of_the_whole=tuple(self._flags_of_the_whole(numbers)),
            ending=runner.ending,
            error=runner.error,
            error_line=_line_at_fault(runner),
        )

    def _on_thinning(self, total: int) -> str:
        landmarks = "the improvements, restarts and flags"
        if self.has_lost_landmarks:
            landmarks = f"a sample of {landmarks}"
        return (
            f"To save memory, {len(self.steps):,} of {total:,} steps were kept: the ends, "
            f"{landmarks}, and one step in {self.stride:,}."
        )
