"""Running any heuristic as a stream of steps, whether or not it yields them.

`Runner` has the clock, the seeds and the loop. Its two subclasses know what a heuristic for one DC,
or for several, may give and ask.
"""

import contextlib
import dataclasses
import math
import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from types import FrameType
from typing import Any

from ...core.errors import InputError
from ...core.model.steps import Event
from ...core.text import money, plural
from ..reading.sources import own_line
from ..reading.variables import Context, Watcher
from .cycles import CycleWatch
from .deadline import OutOfTime, within
from .description import Description
from .effort import Effort, Improvements, OutOfBudget
from .flags import Checks
from .seeding import generator_like, seeded
from .subjects import Subject, instance_of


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
    ending : str
        "answer", "budget", "error", "time limit" or "interrupt".
    raised, error : BaseException and str, or None
        What ended the run early, and a sentence about it.
    notes : list of str
        What the user should know about the run.
    line : int or None
        The line that gave the latest value, which is at fault if that value is refused.
    """

    checks: Checks
    how_to_count: str
    """A sentence on how to make the evaluations visible."""

    def __init__(
        self,
        subject: Subject,
        heuristic: Description,
        options: Mapping[str, Any],
        keeper: Keeper,
        effort: Effort,
    ) -> None:
        self.instance = instance_of(subject)
        self.heuristic = heuristic
        self.name = heuristic.name
        self.seed = getattr(options, "seed", 0)
        self.options = dict(options)
        if rng := heuristic.parameters.get("rng"):
            self.options.setdefault("rng", generator_like(rng.default, self.seed))
        self.keeper = keeper
        self.watcher = keeper.watcher
        self.effort = effort
        self.cycles = CycleWatch()
        self.notes: list[str] = []
        self.last: Any = None
        self.count = 0
        self.seconds = 0.0
        self.ending = "answer"
        self.raised: BaseException | None = None
        self.error: str | None = None
        self.line: int | None = None
        self._best = math.inf
        self._began = math.inf
        self._deadline = math.inf
        self._prepare(subject)

    # What differs between one DC and several

    @abstractmethod
    def _prepare(self, subject: Any) -> None:
        """Set `checks`, and whatever else this kind of run needs."""

    @abstractmethod
    def size_of(self, step: Any) -> int:
        """About how many bytes of arrays the next step adds to a record."""

    @abstractmethod
    def _declared_steps(self) -> Iterator[Any]:
        """The steps of an algorithm that has a Declaration."""

    @abstractmethod
    def _call(self) -> None:
        """Call a plain function, and take its steps and its answer."""

    @abstractmethod
    def _yielded(self, value: Any, generator: Any) -> Any:
        """The step for a value that a plain function has yielded."""

    @abstractmethod
    def _stop_listening(self) -> None:
        """Make no more steps from what the heuristic asks."""

    # The run

    def run(self, stop_after: float) -> None:
        """Run to the end or to the budget. Whatever goes wrong is noted, and not raised."""
        try:
            self._run(stop_after)
        except (Exception, OutOfTime, KeyboardInterrupt, SystemExit) as raised:
            self.raised = raised
            self.ending = "interrupt" if isinstance(raised, KeyboardInterrupt) else "error"
            if isinstance(raised, OutOfTime):
                self.ending = "time limit"
            self.error = why_stopped(raised, stop_after)
            if self.heuristic.declaration:  # Pseudocode cannot mark the user's line.
                self.error += own_line(raised)

    def _run(self, stop_after: float) -> None:
        effort = self.effort
        try:
            # Ours take a seed of their own.
            with contextlib.nullcontext() if self.heuristic.is_ours else seeded(self.seed):
                self._run_against_the_clock(stop_after)
        except (Exception, OutOfBudget, OutOfTime, SystemExit):
            if not effort.is_cut:  # Otherwise it may have turned OutOfBudget into any error.
                raise
        if effort.evaluations == effort.budget:
            self._end_at_the_budget()
        if self.last is None:
            raise InputError(f"{self.name} yielded no step", "yield at least its start")

    def _run_against_the_clock(self, stop_after: float) -> None:
        # The steps of our own code for one DC come often enough to stop a run between them.
        is_all_ours = self.heuristic.is_ours and not self.instance.has_own_costs
        timer = math.inf if is_all_ours and not self.heuristic.places_several else stop_after
        self._began = time.perf_counter()
        self._deadline = self._began + stop_after
        try:
            within(timer, self._work)
        finally:
            self.seconds = self._elapsed()
            self._deadline = math.inf
            self._stop_listening()

    def _end_at_the_budget(self) -> None:
        budget = plural(self.effort.budget, "evaluation")
        best = self.effort.best
        if best is None:
            raise InputError(
                f"{self.name} evaluated no allowed solution within its budget of {budget}",
                "raise max_evaluations. If its intervals need not be powers of two, set "
                "relaxed = True on the function",
            )
        self.ending = "budget"
        text = f"Stop at the budget of {budget}. The best of them costs {money(best.cost)}."
        self._end_with(best, text)

    def _end_with(self, step: Any, text: str) -> None:
        """Make an earlier solution the answer."""
        answer = dataclasses.replace(step, explanation=text, event=Event.DONE, line=None)
        self._take(answer, self.effort.evaluations, self.seconds or self._elapsed())

    @property
    def improvements(self) -> Improvements:
        """Those of its effort, unless that is unknown."""
        return () if self.unknown_effort else self.effort.improvements

    @property
    def unknown_effort(self) -> str:
        """Sentences on why its evaluations are unknown and what to do; empty if they are known."""
        if not getattr(self.heuristic.function, "counted", True):
            return "Its effort is unknown, since it sets counted = False."
        if self.effort.evaluations > 1 or self.effort.is_cut:
            return ""
        if self.heuristic.declaration and self.heuristic.places_several:
            return "Its effort is unknown, since a proof is not counted in evaluations."
        asked = "only one" if self.effort.evaluations else "no"
        return f"Its effort is unknown, since it asked piimr for {asked} cost. {self.how_to_count}"

    def _work(self) -> None:
        if self.heuristic.declaration is None:
            self._call()
            return
        for step in self._declared_steps():
            seconds = self._elapsed()
            self._take(step, self.effort.evaluations, seconds)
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
            self._take(self._yielded(value, generator), self.effort.evaluations, seconds)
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
        if self.effort.is_cut:
            raise OutOfBudget
        if now > self._deadline:
            raise OutOfTime

    def _probe_event(self, cost: float) -> Event:
        """A probe is a move if it is the cheapest so far, and otherwise a look."""
        if self.count and not cost < self._best:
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


def why_stopped(problem: BaseException, stop_after: float) -> str:
    """A sentence about what ended a run early."""
    if isinstance(problem, OutOfTime):
        return f"Stopped at the time limit of {stop_after:g} s, before its end."
    return f"{type(problem).__name__}: {problem}"


def _suspended(generator: Any) -> Iterator[FrameType]:
    """The frames of a generator, and of those that it yields from."""
    while frame := getattr(generator, "gi_frame", None):
        yield frame
        generator = generator.gi_yieldfrom
