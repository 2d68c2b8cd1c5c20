"""The steps of a heuristic for one DC: what it yields, or else what it asks of the instance."""

from __future__ import annotations

import math
import time
from collections import deque
from collections.abc import Iterator, Mapping
from itertools import zip_longest
from types import FrameType
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance
from ...core.model.solution import Solution
from ...core.model.steps import Step
from ..running.effort import HOW_TO_COUNT
from ..running.runner import Keeper, Runner
from .answers import FORMS, LATEST_TRIED, answer_step, checked_step, holds_steps
from .drawable import why_undrawable
from .probes import Context, Found, Probe, batch_fields, is_about, snapshot
from .stalls import Stall, StallWatch

if TYPE_CHECKING:
    from ..recording.heuristic import Heuristic


class OneDcRunner(Runner):
    """Runs a heuristic on an instance."""

    how_to_count = HOW_TO_COUNT

    def __init__(self, instance: Instance, heuristic: Heuristic, keeper: Keeper) -> None:
        super().__init__(instance, heuristic, keeper)
        self._stalls = StallWatch(self.metered)
        self._least_claimed = math.inf
        self._latest_probes: deque[Probe] = deque(maxlen=LATEST_TRIED)
        self._cheapest_probe: Probe | None = None
        self._found: Found | None = None
        """A solution that the heuristic has found, and may be about to evaluate."""
        self._always_evaluated: dict[tuple[int, int], Context | None] = {}
        """The calls in the source whose result has been evaluated next, every time so far."""

    @property
    def evaluations(self) -> int:
        return self.metered.lots.evaluations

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

    def _declared_steps(self, options: Mapping[str, Any]) -> Iterator[Step]:
        algorithm: Any = self.heuristic.function
        steps = algorithm.steps(self.metered, **options)
        return map(self._checked, steps) if self.heuristic.has_watched_values else steps

    def _checked(self, step: Step) -> Step:
        step = checked_step(self.instance, self.name, step)
        return self._annotated(step, (step.line, {}))

    def _call(self, options: Mapping[str, Any]) -> None:
        self.metered.listen(self._asked)
        result = self.heuristic.function(self.metered, **options)
        if not holds_steps(result):
            self._answer(result, has_yielded=False)
            return
        self._found = None
        self._stop_listening()
        returned = self._follow(iter(result))
        if returned is not None:
            self._answer(returned, has_yielded=self.count > 0)

    def _yielded(self, value: Any, generator: Any) -> Step:
        step = checked_step(self.instance, self.name, value)
        if step.cost < self._least_claimed:
            self._least_claimed = step.cost
            self._improvements_claimed += 1
        if self.watcher is None:
            return step
        noted = self._annotated(step, self._context_of(generator), may_stall=True)
        self._stalls.listen(noted)
        return noted

    def _annotated(self, step: Step, context: Context, may_stall: bool = False) -> Step:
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
        has_stalled = may_stall and self._stalls.has_stalled(watch)
        # `dataclasses.replace` would copy every watched array again.
        noted = object.__new__(Stall if has_stalled else type(step))
        vars(noted).update(vars(step), line=line, geometry=geometry, watch=watch)
        return noted

    def _answer(self, result: Any, has_yielded: bool) -> None:
        """Take what the function has returned as its last step."""
        seconds = self._elapsed()
        self._deadline = math.inf
        self._stop_listening()
        tried = list(self._latest_probes)
        if self._cheapest_probe is not None:
            tried.insert(0, self._cheapest_probe)
        relaxed = self.heuristic.is_relaxed({})
        try:
            answer = answer_step(self.instance, self.name, result, tried, relaxed)
        except InputError:
            if not has_yielded:
                raise
            self.notes.append(f"What {self.name} returned is not {FORMS}: its last step stands.")
            return
        is_solution = isinstance(result, Solution)
        if is_solution and not has_yielded:
            self._retrace(result, seconds)
        if not (is_solution and self.last and _same(self.last, answer)):
            self._take(self._annotated(answer, self._context_of(None)), self.evaluations, seconds)
        self._resume(seconds)

    def _retrace(self, solution: Solution, seconds: float) -> None:
        """Take the steps of the algorithm that found a Solution, as the run's last effort."""
        spent = self.evaluations
        began = time.perf_counter()
        trail = [(step, self.evaluations, time.perf_counter()) for step in solution._replay()]
        total = self.evaluations
        ended = time.perf_counter()
        self.metered.lots.evaluations = spent  # The replay is our work, not the heuristic's.
        # The replay's clock is scaled down if it took longer than the whole run.
        scale = min(1, seconds / (ended - began))
        for step, evaluations, then in trail:
            checked = checked_step(self.instance, self.name, step)
            evaluations_left = total - evaluations
            seconds_left = (ended - then) * scale
            self._take(
                self._annotated(checked, self._context_of(None)),
                max(spent - evaluations_left, 0),
                seconds - seconds_left,
            )

    # What it asks of the instance

    def _asked(self, frame: FrameType, location: Any, intervals: Any, costs: Any) -> None:
        """Make a step of a call. Finding X or T and then evaluating just that is one step.

        This runs at every call, so it is written for speed.
        """
        seconds = time.perf_counter() - self._began
        evaluations = self.metered.lots.evaluations
        found = self._found
        if found and is_about(found, location, intervals):
            location, intervals = found.location, found.intervals
            self._found = None
            self._always_evaluated.setdefault(found.call, found.context)
        else:
            if found:
                self._take_what_was_found()
            is_a_batch = type(costs) is np.ndarray  # Then only parts of it will be copied.
            if not is_a_batch:
                location = snapshot(location)
                intervals = None if intervals is None else snapshot(intervals)
        if costs is None:
            call = id(frame.f_code), frame.f_lasti
            known = self._always_evaluated.get(call)  # If so, its locals will not be needed.
            context = (known[0], {}) if known else self._context_at(frame)
            self._found = Found(location, intervals, context, evaluations, seconds, call)
        else:
            context = self._context_at(frame)
            self._probe(location, intervals, context, evaluations, seconds, costs)
        self._resume(seconds)

    def _take_what_was_found(self) -> None:
        """Make a step of a solution that the heuristic found, but did not go on to evaluate."""
        found = self._found
        if found is None:
            return
        self._found = None
        self._always_evaluated[found.call] = None
        setup = self.instance.setup_for(self.instance.space.distances(found.location))
        cost = self.instance.lots.cost(setup, found.intervals)
        self._probe(
            found.location, found.intervals, found.context, found.evaluations, found.seconds, cost
        )

    def _stop_listening(self) -> None:
        super()._stop_listening()
        self._take_what_was_found()

    def _probe(
        self,
        location: Array,
        intervals: Any,
        context: Context,
        evaluations: int,
        seconds: float,
        cost: Any,
    ) -> None:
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
            self._cheapest_probe = probe
            fields["event"] = self._probe_event(fields["cost"])
            fields.setdefault("explanation", "Evaluate a solution: the cheapest so far.")
        object.__setattr__(probe, "__dict__", fields)
        self._latest_probes.append(probe)
        self._take(probe, evaluations, seconds)


def _same(step: Step, other: Step) -> bool:
    return (
        not isinstance(step, Probe)
        and step.cost == other.cost
        and np.array_equal(step.location, other.location)
        and np.array_equal(step.intervals, other.intervals)
    )
