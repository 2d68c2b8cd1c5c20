"""A recorded run, and the questions that can be asked of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...core.algorithms.moves import TOLERANCE
from ...core.arrays import Array
from ...core.errors import choice
from ...core.model.instance import Instance
from ...core.model.steps import Event, Step
from ...core.text import percent, told_apart
from ..reading.variables import kind_of
from ..running.claims import SAME_COST
from ..running.effort import Improvements
from ..running.flags import Checks, Flag, best_so_far
from ..running.subjects import Subject, instance_of
from .heuristic import Heuristic


class Variable(NamedTuple):
    """One watched name over a run: its value becomes `values[k]` at the step `changes[k]`.

    `kind` is "number", "point" (an array of shape (2,)), "points" (k, 2), "numbers" (k,) or "text".
    A value is None where the name is not set, or holds another kind.
    """

    kind: str
    changes: list[int]
    values: list[Any]


@dataclass(frozen=True, eq=False)
class Run:
    """The steps that were kept. Each array has one entry for each, and each index is into them.

    Attributes
    ----------
    subject : Instance or Problem
        What it ran on: an instance for one DC, or a network's problem for several.
    steps : list of Step, or of NetworkStep
        The last is the answer, unless there is an `error`. A user's step has its line of
        `heuristic.code` in `line`, and its locals as well as what it names itself in `watch`.
    numbers : array of int
        Each step's place in the whole run. It differs from the index if the record was thinned.
    evaluations_seen, seconds : array
        The evaluations that piimr made for it, and its own time, up to each step. The seconds leave
        out the time spent on recording.
    counts : dict of Event to int
        How many steps of each kind the whole run had.
    remarks : tuple of str
        What the recorder has to say. `notes` includes them.
    unknown_effort : str
        Why its evaluations are unknown, and how to make them visible. Empty if they are known.
    improvements : tuple of (int, float)
        The number and the cost of each evaluation that was the best so far; at most 100 of them.
    named : tuple of str
        The names that its steps gave in `watch` themselves.
    ending : str
        "answer", "budget", "error", "time limit" or "interrupt".
    error, error_line : str and int, or None
        Why the run stopped before its end, and where in `code`.
    """

    subject: Subject
    heuristic: Heuristic
    steps: list[Any]
    checks: Checks
    numbers: Array
    evaluations_seen: Array
    seconds: Array
    counts: Mapping[Event, int]
    remarks: tuple[str, ...]
    unknown_effort: str
    improvements: Improvements
    named: tuple[str, ...]
    ending: str
    error: str | None
    error_line: int | None
    _flags_of_the_whole: tuple[Flag, ...]

    @property
    def instance(self) -> Instance:
        """The sites and costs."""
        return instance_of(self.subject)

    @property
    def title(self) -> str:
        """The heuristic's title or name."""
        return self.heuristic.title

    @property
    def code(self) -> Sequence[str]:
        """The pseudocode or source, in which each step's `line` counts from 1."""
        return self.heuristic.code

    @property
    def is_source(self) -> bool:
        """Whether `code` is Python, and not pseudocode."""
        return self.heuristic.declaration is None

    @property
    def is_effort_known(self) -> bool:
        """Whether the evaluations that were seen are all that it made."""
        return not self.unknown_effort

    @property
    def evaluations(self) -> Array:
        """The evaluations up to each step. They are all NaN if the effort is unknown."""
        return self.evaluations_seen if self.is_effort_known else np.full(len(self.steps), np.nan)

    @cached_property
    def _true_costs(self) -> Array:
        """NaN at a step that is not feasible. Our own steps are taken on trust, to save time."""
        if self.heuristic.is_ours:
            costs = np.array([step.cost for step in self.steps])
            return np.where(np.isinf(costs), np.nan, costs)
        return self.checks.true_costs(self.steps)

    @cached_property
    def costs(self) -> Array:
        """Each step's cost. One that the heuristic rounded is given in full."""
        return np.where(self.feasible, self._true_costs, [step.cost for step in self.steps])

    @cached_property
    def locations(self) -> Array:
        """Of shape (steps, 2), or for several DCs (steps, DCs, 2) with NaN where one is missing."""
        if isinstance(self.subject, Instance):
            return np.array([step.location for step in self.steps]).reshape(-1, 2)
        plans = [step.locations for step in self.steps]
        locations = np.full((len(plans), max(map(len, plans), default=0), 2), np.nan)
        for index, plan in enumerate(plans):
            locations[index, : len(plan)] = plan
        return locations

    @cached_property
    def is_probe(self) -> Array:
        """Whether each step only looks at a solution, while the DC stays where it was.

        A line of pseudocode that looks may carry the DC's own state. That step is no probe.
        """
        looks = np.array([k > 0 and step.event is Event.LOOK for k, step in enumerate(self.steps)])
        if self.is_source or not looks.any():
            return looks.astype(bool)
        last_move = np.maximum.accumulate(np.where(looks, 0, np.arange(len(looks))))
        places = np.nan_to_num(self.locations).reshape(len(looks), -1)
        return (places != places[last_move]).any(axis=1)

    @cached_property
    def feasible(self) -> Array:
        """Whether each step is a true solution, with its true cost, and not forbidden."""
        return ~np.isnan(self._true_costs)

    @cached_property
    def best(self) -> Array:
        """The best so far: the least cost of a feasible step up to each; NaN before the first."""
        return best_so_far(self._true_costs)

    @cached_property
    def wanders(self) -> bool:
        """Whether some step is more expensive than the best before it."""
        return bool((self.costs > self.best * (1 + SAME_COST)).any())

    @cached_property
    def flags(self) -> list[Flag]:
        """What is wrong, in the order of the steps. Our own steps are checked here too."""
        true_costs = self._true_costs
        if self.heuristic.is_ours:
            true_costs = self.checks.true_costs(self.steps)
        flags = [*self.checks.flags(self.steps, true_costs), *self._flags_of_the_whole]
        if self.ending == "answer":
            doubts = self.checks.doubts(self.steps[-1])
            flags += [Flag(len(self.steps) - 1, *doubt) for doubt in doubts.items()]
        return sorted(flags, key=lambda flag: flag.step)

    @cached_property
    def landmarks(self) -> dict[str, list[int]]:
        """The steps that each kind of jump stops at."""
        before = np.nan_to_num(self.best[:-1], nan=np.inf)
        improved = 1 + np.flatnonzero(self.best[1:] < before * (1 - TOLERANCE))
        return {
            "improvement": improved.tolist(),
            "sweep": self._steps_with(Event.SWEEP),
            "restart": self._steps_with(Event.RESTART),
            "flag": sorted({flag.step for flag in self.flags}),
        }

    def _steps_with(self, event: Event) -> list[int]:
        return [index for index, step in enumerate(self.steps) if step.event is event]

    @cached_property
    def better_step(self) -> int | None:
        """The best step, if the answer is worse than it."""
        if self.error or not self.best[-1] < self.costs[-1] * (1 - SAME_COST):
            return None
        return int(np.argmax(self.best == self.best[-1]))

    @property
    def notes(self) -> list[str]:
        """Sentences for the user that are no errors: on thinning, effort and the answer."""
        notes = list(self.remarks)
        index = self.better_step
        if index is not None:
            answer, seen = told_apart(self.costs[-1], self.costs[index])
            excess = percent(self.costs[-1], self.costs[index])
            notes.append(
                f"The answer, {answer}, is {excess} worse than step {index:,}, which cost {seen}."
            )
        if self.unknown_effort:
            notes.append(self.unknown_effort)
        return notes

    @cached_property
    def variables(self) -> dict[str, Variable]:
        """Each watched name and local, in order of appearance, as its changes."""
        histories: dict[str, tuple[list[int], list[Any]]] = {}
        before: Mapping[str, Any] = {}
        for index, step in enumerate(self.steps):
            for name in _changed(before, step.watch):
                changes, values = histories.setdefault(name, ([], []))
                changes.append(index)
                values.append(step.watch.get(name))
            before = step.watch
        return {name: _variable(*history) for name, history in histories.items()}

    def changed(self, index: int) -> list[str]:
        """The watched names whose values at this step differ from those at the step before."""
        return _changed(self.steps[index - 1].watch if index else {}, self.steps[index].watch)

    def series(self, name: str) -> Array:
        """A watched number at each step, NaN where it is not set."""
        numbers = [key for key, each in self.variables.items() if each.kind == "number"]
        _, changes, values = self.variables[choice("The number to plot", name, numbers)]
        lengths = np.diff([0, *changes, len(self.steps)])
        return np.repeat(np.array([None, *values], dtype=float), lengths)

    def first(self, predicate: Callable[[Any], Any], start: int = 0) -> int | None:
        """The first step from `start` on for which `predicate(step)` holds, if any.

        A step at which a name that the predicate looks up in `watch` is not yet set is passed over.
        """
        for index in range(start, len(self.steps)):
            try:
                if predicate(self.steps[index]):
                    return index
            except KeyError as error:
                if not error.args or error.args[0] not in self.variables:
                    raise
        return None

    def first_difference(self, other: "Run") -> tuple[int, int] | None:
        """The index in each run of the first step, kept by both, at which they differ, if any.

        If one run is the beginning of the other, that is its last step and the other's next.
        """
        _, ours, theirs = np.intersect1d(self.numbers, other.numbers, return_indices=True)
        for here, there in zip(ours.tolist(), theirs.tolist(), strict=True):
            if not _alike(self.steps[here], other.steps[there]):
                return here, there
        if sum(self.counts.values()) == sum(other.counts.values()):
            return None
        if not len(ours):
            return 0, 0
        end = min(self.numbers[-1], other.numbers[-1])
        return self._after(end), other._after(end)

    def _after(self, number: int) -> int:
        return min(int(np.searchsorted(self.numbers, number, "right")), len(self.steps) - 1)


def _variable(changes: list[int], values: list[Any]) -> Variable:
    """A variable of the kind that its first value has."""
    kinds = [None if value is None else kind_of(value) for value in values]
    if kinds[0] in ("point", "numbers") and "numbers" in kinds:
        # A list that grows or shrinks is no point, even while it holds two numbers.
        kinds = ["numbers" if kind == "point" else kind for kind in kinds]
    first = kinds[0] or "number"
    fitting = [value if kind == first else None for value, kind in zip(values, kinds, strict=True)]
    return Variable(first, changes, fitting)


def _changed(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[str]:
    differing = [name for name, value in after.items() if not _equal(before.get(name), value)]
    return differing + [name for name in before if name not in after]


def _equal(first: Any, second: Any) -> bool:
    if first is second:
        return True
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return first.shape == second.shape and first.tobytes() == second.tobytes()
    return type(first) is type(second) and bool(first == second)


def _alike(first: Any, second: Any) -> bool:
    """Whether two steps hold the same solution, apart from rounding."""
    if abs(first.cost - second.cost) > SAME_COST * abs(first.cost):
        return False
    return all(
        _equal(ours, theirs) or (ours.shape == theirs.shape and np.allclose(ours, theirs, 1e-12, 0))
        for ours, theirs in zip(_state(first), _state(second), strict=True)
    )


def _state(step: Any) -> tuple[Array, ...]:
    if isinstance(step, Step):
        return step.location, step.intervals
    return step.locations, step.dc_intervals, step.assignment
