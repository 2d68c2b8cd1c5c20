"""The steps of a heuristic for one DC: what it yields, or else what it asks of the instance."""

import math
import time
from collections.abc import Iterator
from itertools import zip_longest
from types import FrameType
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.model.instance import Instance
from ...core.model.solution import Solution
from ...core.model.steps import Event, Step
from ..reading.variables import Context
from ..running.effort import HOW_TO_COUNT, Effort
from ..running.runner import Runner
from .answers import FORMS, answer_step, checked_step, holds_steps
from .checks import OneDcChecks
from .drawable import why_undrawable
from .metering import metered
from .probes import Call, Probe, batch_fields, is_about, snapshot


class OneDcRunner(Runner):
    """Runs a heuristic on an instance."""

    how_to_count = HOW_TO_COUNT

    def _prepare(self, instance: Instance) -> None:
        relaxed = self.heuristic.is_relaxed(self.options)
        self.metered = metered(instance, self.effort, relaxed)
        self.instance = self.metered.plain  # They differ if one run is inside another.
        self.checks = OneDcChecks(self.instance, relaxed)
        self._state: Step | None = None
        """The latest step that it yielded, apart from those that only look."""
        self._found: Call | None = None
        """A solution that the heuristic has found, and may be about to evaluate."""
        self._always_evaluated: dict[int | None, bool] = {None: False}
        """The lines whose find has been evaluated next, every time so far."""

    def size_of(self, step: Step) -> int:
        last = self.last
        size = 0
        if last is None or step.intervals is not last.intervals:
            size += 2 * step.intervals.nbytes  # A scene takes as much again for their changes.
        if step.geometry is None:
            return size
        # A round's steps share most of their geometry, which then takes no more room.
        earlier = last.geometry if last is not None and last.geometry else ()
        for part, before in zip_longest(step.geometry, earlier):
            if part is not before and isinstance(part, np.ndarray):
                size += part.nbytes
        return size

    # What it yields and returns

    def _declared_steps(self) -> Iterator[Step]:
        steps = self.heuristic.function.steps(self.metered, **self.options)
        if self.heuristic.is_ours and not self.heuristic.has_watched_values:
            return steps
        return (self._checked(step, (step.line, {})) for step in steps)

    def _call(self) -> None:
        self.metered.listen(self._asked)
        result = self.heuristic.function(self.metered, **self.options)
        if not holds_steps(result):
            self._answer(result, has_yielded=False)
            return
        self._found = None
        self._stop_listening()
        returned = self._follow(iter(result))
        if returned is not None:
            self._answer(returned, has_yielded=self.count > 0)
        if self._state and self.last.event is Event.LOOK:
            self._end_with(self._state, f"{self.name} ends with the solution of its last move.")

    def _yielded(self, value: Any, generator: Any) -> Step:
        return self._checked(value, self._context_of(generator))

    def _checked(self, value: Any, context: Context) -> Step:
        """The step for what a user's heuristic has yielded."""
        step = self._annotated(checked_step(self.instance, self.name, value), context)
        if step.event is not Event.LOOK:
            self._state = step
        if step.event in (Event.START, Event.RESTART, Event.MOVE):
            self.cycles.see(self.count, (step.location.tobytes(), step.intervals.tobytes()))
        return step

    def _annotated(self, step: Step, context: Context) -> Step:
        """A user's step with its line and its locals, and with no geometry that is malformed."""
        if self.watcher is None:
            return step
        line, watch = context
        if step.watch:
            watch |= self.watcher.named(step.watch)
        geometry = step.geometry
        if geometry is not None and (why := why_undrawable(self.instance, geometry)):
            geometry = None
            if why not in self.notes:
                self.notes.append(why)
        # `dataclasses.replace` would copy every watched array again.
        noted = object.__new__(type(step))
        vars(noted).update(vars(step), line=line, geometry=geometry, watch=watch)
        return noted

    def _answer(self, result: Any, has_yielded: bool) -> None:
        """Take what the function has returned as its last step."""
        seconds = self._elapsed()
        self._deadline = math.inf
        self._stop_listening()
        tried = [self.metered.latest, self.effort.best and self.effort.best.intervals]
        try:
            answer = answer_step(self.instance, self.name, result, tried, self.metered.relaxed)
        except InputError:
            if not has_yielded:
                raise
            self.notes.append(f"What {self.name} returned is not {FORMS}: its last step stands.")
            return
        is_solution = isinstance(result, Solution)
        if is_solution and not has_yielded:
            self._retrace(result, seconds)
        is_given = self.last and self.last.event is Event.DONE and self.last.cost == answer.cost
        if not (is_solution and is_given):
            self._take(self._annotated(answer, (None, {})), self.effort.evaluations, seconds)
        self._resume(seconds)

    def _retrace(self, solution: Solution, seconds: float) -> None:
        """Take the steps of the algorithm that found a Solution, as the run's last effort."""
        replay = Effort()  # It is our work, not the heuristic's.
        self.metered.count_in(replay)
        trail = [(step, replay.evaluations) for step in solution._replay()]
        spent = self.effort.evaluations
        for step, so_far in trail:
            evaluations = max(spent - replay.evaluations + so_far, 0)
            checked = self._annotated(checked_step(self.instance, self.name, step), (None, {}))
            self._take(checked, evaluations, seconds * evaluations / max(spent, 1))

    # What it asks of the instance

    def _asked(self, frame: FrameType, location: Any, intervals: Any, costs: Any) -> None:
        """Make a step of a call. Finding X or T and then evaluating just that is one step.

        This runs at every call, so it is written for speed.
        """
        seconds = time.perf_counter() - self._began
        evaluations = self.effort.evaluations
        found = self._found
        if found and is_about(found, location, intervals):
            location, intervals = found.location, found.intervals
            self._found = None
            self._always_evaluated.setdefault(found.context[0], True)
        else:
            if found:
                self._take_what_was_found()
            is_a_batch = type(costs) is np.ndarray  # Then only parts of it will be copied.
            if not is_a_batch:
                location = snapshot(location)
                intervals = None if intervals is None else snapshot(intervals)
        context: Context = self._line_of(frame) if costs is None else None, {}
        if not self._always_evaluated.get(context[0]):  # Otherwise its locals will not be needed.
            context = self._context_at(frame)
        call = Call(location, intervals, context, evaluations, seconds)
        if costs is None:
            self._found = call
        else:
            self._probe(call, costs)
        self._resume(seconds)

    def _line_of(self, frame: FrameType) -> int | None:
        listing = self.heuristic.listing
        is_listed = self.watcher and listing.owns(frame.f_code)
        return listing.line(frame.f_code, frame.f_lineno) if is_listed else None

    def _take_what_was_found(self) -> None:
        """Make a step of a solution that the heuristic found, but did not go on to evaluate."""
        if found := self._found:
            self._found = None
            self._always_evaluated[found.context[0]] = False
            self._probe(found, self.instance.cost(found.location, found.intervals))

    def _stop_listening(self) -> None:
        self.metered.listen(None)
        self._take_what_was_found()

    def _probe(self, call: Call, cost: Any) -> None:
        location, intervals, context, evaluations, seconds = call
        fields: dict[str, Any] = {
            "location": location,
            "intervals": intervals,
            "line": context[0],
            "watch": context[1],
        }
        if isinstance(cost, float):
            fields["cost"] = float(cost)
        elif cost.size:
            fields |= batch_fields(self.instance, location, intervals, cost)
        else:
            return
        probe = object.__new__(Probe)  # Its fields are checked and copied already.
        if fields["cost"] < self._best:
            fields.setdefault("explanation", "Evaluate a solution: the cheapest so far.")
        fields["event"] = self._probe_event(fields["cost"])
        object.__setattr__(probe, "__dict__", fields)
        self._take(probe, evaluations, seconds)
