"""Running any heuristic as a stream of steps, whether or not it yields them.

`Runner` has the clock, the seeds and the loop. Its two subclasses know what a heuristic for one DC,
or for several, may give and ask.
"""

from __future__ import annotations

import contextlib
import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from types import FrameType
from typing import TYPE_CHECKING, Any

from ...core.errors import InputError
from ...core.model.instance import Instance
from ...core.model.steps import Event
from ..one_dc.checks import Flag
from ..one_dc.probes import Context
from ..reading.variables import Watcher
from .deadline import OutOfTime, within
from .effort import has_its_own_copy, why_unknown
from .metering import metered
from .seeding import seeded

if TYPE_CHECKING:
    from ..recording.heuristic import Heuristic


class Keeper:
    """Receives the steps of a run. This one keeps none of them."""

    watcher: Watcher | None = None
    """Reads the heuristic's locals and current line, if those are wanted."""

    def keep(self, step: Any, evaluations: int, seconds: float) -> None:
        """Called with each step, and the effort that had been spent by then."""

    def forget(self) -> None:
        """Called when the probes so far turn out not to be the steps."""


class Runner(ABC):
    """Runs a heuristic once, and hands each step to a Keeper.

    Attributes
    ----------
    last : Step or NetworkStep
        The latest step. At the end, it is the answer.
    count : int
        The number of steps so far.
    seconds : float
        The heuristic's own time, without ours.
    notes : list of str
        What the user should know about the run.
    seems_for_one_dc : bool
        Whether it was run for several DCs, but behaved as a heuristic for one DC does.
    """

    how_to_count: str
    """A sentence on how to make the evaluations visible."""

    def __init__(self, instance: Instance, heuristic: Heuristic, keeper: Keeper) -> None:
        self.instance = instance
        self.metered = metered(instance)
        self.heuristic = heuristic
        self.name = heuristic.name
        self.keeper = keeper
        self.watcher = keeper.watcher
        self.notes: list[str] = []
        self.last: Any = None
        self.count = 0
        self.seconds = 0.0
        self.seems_for_one_dc = False
        self.line: int | None = None
        """The line that gave the latest value, which is at fault if that value is refused."""
        self._best = math.inf
        self._improvements_claimed = 0
        """How many yielded steps gave a cost of their own that was the least so far."""
        self._has_a_copy = False
        self._began = math.inf
        self._deadline = math.inf

    # What differs between one DC and several

    @property
    @abstractmethod
    def evaluations(self) -> int:
        """The evaluations that have been seen so far."""

    @property
    def uncounted(self) -> bool:
        """Whether it asked piimr for costs that `evaluations` leaves out."""
        return self.metered.has_made_a_network

    @abstractmethod
    def size_of(self, step: Any) -> int:
        """About how many bytes of arrays the next step adds to a record."""

    @abstractmethod
    def _declared_steps(self, options: Mapping[str, Any]) -> Iterator[Any]:
        """The steps of an algorithm that has a Declaration."""

    @abstractmethod
    def _call(self, options: Mapping[str, Any]) -> None:
        """Call a plain function, and take its steps and its answer."""

    @abstractmethod
    def _yielded(self, value: Any, generator: Any) -> Any:
        """The step for a value that a plain function has yielded."""

    def _stop_listening(self) -> None:
        """Make no more steps from what the heuristic asks."""
        self.metered.listen(None)

    def flags(self) -> list[Flag]:
        """Faults that only the whole run shows, by the step's number in the whole run."""
        return []

    # The run

    def run(self, options: Mapping[str, Any], stop_after: float = math.inf) -> None:
        """Run to the end, or raise what the heuristic raises, or OutOfTime."""
        seeding: Any = seeded(getattr(options, "seed", 0))
        timer = stop_after
        if self.heuristic.is_ours and not self.heuristic.places_several:
            # These take a seed of their own, and their steps come often enough to stop a run.
            seeding = contextlib.nullcontext()
            timer = math.inf
        if not self.heuristic.is_ours:
            function = self.heuristic.function
            self._has_a_copy = has_its_own_copy(self.instance, function, options.values())
        with seeding:
            self._began = time.perf_counter()
            self._deadline = self._began + stop_after
            try:
                within(timer, lambda: self._work(options))
            finally:
                self.seconds = self._elapsed()
                self._deadline = math.inf
                self._stop_listening()
        if self.last is None:
            raise InputError(f"{self.name} yielded no step", "yield at least its start")

    @property
    def unknown_effort(self) -> str:
        """Sentences on why its evaluations are unknown and what to do; empty if they are known."""
        if self.heuristic.is_ours:
            if self.heuristic.places_several and self.count and not self.evaluations:
                return "Its effort is unknown, since a proof is not counted in evaluations."
            return ""
        if getattr(self.heuristic.function, "counted", False):
            return ""
        reason = why_unknown(
            seen=self.evaluations,
            claimed=self._improvements_claimed,
            has_the_data=self.metered.has_given_data,
            has_a_copy=self._has_a_copy,
            uncounted=self.uncounted,
        )
        return f"Its effort is unknown, since {reason}. {self.how_to_count}" if reason else ""

    def _work(self, options: Mapping[str, Any]) -> None:
        if self.heuristic.declaration is None:
            self._call(options)
            return
        for step in self._declared_steps(options):
            seconds = self._elapsed()
            self._take(step, self.evaluations, seconds)
            if step.event is not Event.DONE:  # An answer counts even if it is late.
                self._resume(seconds)

    def _follow(self, generator: Iterator[Any]) -> Any:
        """Take each step that a plain function yields, and give what it returns."""
        self.last = None
        self.count = 0
        self.keeper.forget()
        while True:
            try:
                value = next(generator)
            except StopIteration as end:
                return end.value
            seconds = self._elapsed()
            self._take(self._yielded(value, generator), self.evaluations, seconds)
            self._resume(seconds)

    def _take(self, step: Any, evaluations: int, seconds: float) -> None:
        self.keeper.keep(step, evaluations, seconds)
        self.last = step
        self.count += 1

    def _elapsed(self) -> float:
        return time.perf_counter() - self._began

    def _resume(self, seconds: float) -> None:
        """Go back to the heuristic, with its clock where it was."""
        now = time.perf_counter()
        self._began = now - seconds
        if now > self._deadline:
            raise OutOfTime

    def _probe_event(self, cost: float) -> Event:
        """A probe is a move if it is the cheapest so far, and otherwise a look."""
        if not cost < self._best:
            return Event.LOOK
        self._best = cost
        return Event.MOVE if self.count else Event.START

    # Its line and its locals

    def _context_at(self, frame: FrameType) -> Context:
        """The line and the locals of a heuristic that has made a call from this frame."""
        if self.watcher is None:
            return None, {}
        frames = []
        above: FrameType | None = frame
        while above and above.f_code is not _OUTERMOST:
            frames.append(above)
            above = above.f_back
        return self.watcher.look(reversed(frames))

    def _context_of(self, generator: Any) -> Context:
        """The line and the locals of a generator that has just yielded."""
        if self.watcher is None:
            return None, {}
        return self.watcher.look(_suspended(generator))


_OUTERMOST = Runner._work.__code__
"""Every frame of the heuristic is below the frame of this code."""


def _suspended(generator: Any) -> Iterator[FrameType]:
    """The frames of a generator, and of those that it yields from."""
    while frame := getattr(generator, "gi_frame", None):
        yield frame
        generator = generator.gi_yieldfrom
