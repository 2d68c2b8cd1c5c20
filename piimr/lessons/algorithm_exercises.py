"""Exercises in which the student writes an algorithm, and the check compares it with piimr's."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.model.instance import Instance
from ..core.model.table10 import random_instance
from ..core.text import plural
from ..io.examples import example
from ..widgets.explorer.explore import explore
from .answers import Hint, Untried, borrowed_instance, filled_in, require_function
from .exercises import Verdict, judge_of
from .function_check import SECONDS, Call, end_of, two_ends
from .marking import same_place

RUGGED = {"metric": "euclidean", "distance_cost": 500}
"""These settings of `random_instance` give many small regions, and so long runs."""


class MadeCase(NamedTuple):
    """An instance with its start. `code` is the Python that makes the instance in a notebook."""

    instance: Instance
    code: str
    start: tuple[float, float]


@dataclass(frozen=True)
class Case:
    """One run on which the two algorithms are compared.

    Parameters
    ----------
    source : str, int or MadeCase
        The name of an example, the seed of a random instance, or an instance with its start.
    options : dict
        The algorithm's arguments, apart from the instance and the start.
    n : int
        The number of retailers of a random instance.
    settings : dict
        Any other arguments of `random_instance`.
    """

    source: str | int | MadeCase
    options: Mapping[str, Any] = field(default_factory=dict)
    n: int = 5
    settings: Mapping[str, Any] = field(default_factory=dict)

    @cached_property
    def instance(self) -> Instance:
        if isinstance(self.source, MadeCase):
            return self.source.instance
        if isinstance(self.source, str):
            return example(self.source)
        return random_instance(self.n, self.source, **self.settings)

    @cached_property
    def start(self) -> tuple[float, ...]:
        """The given start, or else a random point of the hull, rounded to be short to type."""
        if isinstance(self.source, MadeCase):
            return self.source.start
        seed = 0 if isinstance(self.source, str) else self.source
        return tuple(self.instance.random_location(seed).round(1).tolist())

    def arguments(self) -> dict[str, Any]:
        """The start and the options. The start is a new array, so a function may change it."""
        return {"start": np.array(self.start), **self.options}

    def call(self, by_name: bool = True) -> Call:
        """The call of a student's function. It needs no names for its arguments."""
        options = self.arguments()
        return Call(self.instance, **options) if by_name else Call(self.instance, *options.values())

    def description(self) -> str:
        """What kind of instance it is, in words."""
        metric = "Euclidean" if self.instance.metric == "euclidean" else "squared"
        return f"an instance with {plural(self.instance.n, 'retailer')} and {metric} distance"

    def code(self, function_name: str) -> str:
        """The line of Python that opens this run of a function in the explorer."""
        if isinstance(self.source, MadeCase):
            instance = self.source.code
        elif isinstance(self.source, str):
            instance = f"piimr.example({self.source!r})"
        else:
            given = ", ".join([str(self.n), str(self.source), *_keywords(self.settings)])
            instance = f"piimr.random_instance({given})"
        options = {"start": self.start, **self.options}
        return f"`piimr.explore({instance}, {function_name}, {', '.join(_keywords(options))})`"


def _keywords(values: Mapping[str, Any]) -> list[str]:
    return [f"{name}={value!r}" for name, value in values.items()]


class Ends(NamedTuple):
    """Where the student's function and piimr's put the DC, in one case."""

    case: Case
    theirs: Array
    ours: Array


class Difference(NamedTuple):
    """The first case that a function gets wrong, and what to tell the student about it."""

    case: Case
    hint: str


@dataclass(frozen=True)
class WriteIt:
    """The check of an algorithm: in every case, it must end where piimr's does.

    It runs and compares as `check_function` does, and adds a hint for each common mistake.

    Parameters
    ----------
    ours : Algorithm
    name : str
        What the notebook calls it.
    cases : list of Case
        If the student's function is right, `watch` opens the first of them.
    flawed : function
        A plain version of the algorithm. It makes the mistake that its first argument names.
    hints : dict of str to str
        For each mistake, the words that follow "Your results match a version that". They are used
        only if the student's function ends where that version does in every case.
    also : function, optional
        A further check of a function that ends in the right places. It may raise a Hint.
    go_on : str, optional
        Advice for a function that matches no mistake, and that stops on the way of piimr's run.
    """

    ours: Callable[..., Any]
    name: str
    cases: Sequence[Case]
    flawed: Callable[..., Array]
    hints: Mapping[str, str]
    also: Callable[[Any], None] | None = None
    go_on: str = ""

    def __call__(self, function: Any) -> str:
        difference = self.first_difference(function)
        if difference is None:
            if self.also:
                self.also(function)
            return f"Your function ends where piimr's does on all {len(self.cases)} instances."
        if not self.has_our_names(function):
            raise Hint(f"{difference.hint}\nTo watch it, name its arguments {self.signature()}.")
        lines = [
            difference.hint,
            "To see both runs, put each of these lines in a cell:",
            difference.case.code(getattr(function, "__name__", "your_function")),
            difference.case.code(self.name),
        ]
        raise Hint("\n".join(lines))

    @cached_property
    def our_ends(self) -> list[Array]:
        """Where piimr's algorithm puts the DC in each case."""
        return [self.ours(case.instance, **case.arguments()).location for case in self.cases]

    def option_names(self) -> list[str]:
        return ["start", *self.cases[0].options]

    def signature(self) -> str:
        return f"`instance, {', '.join(self.option_names())}`"

    def has_our_names(self, function: Any) -> bool:
        """Whether the function's arguments have the names that the exercise gives them."""
        return _can_take(function, None, **dict.fromkeys(self.option_names()))

    def first_difference(self, function: Any) -> Difference | None:
        """The first case that the function gets wrong, or None if it gets all of them right."""
        require_function(function)
        by_name = self.has_our_names(function)
        if not by_name and not _can_take(function, None, *self.option_names()):
            raise Hint(f"Your function must take the arguments {self.signature()}.")

        right: list[Ends] = []
        wrong: list[Ends] = []
        for case, ours in zip(self.cases, self.our_ends, strict=True):
            if wrong and isinstance(case.source, MadeCase):
                continue  # These runs are long, and there is already a difference to show.
            try:
                theirs = end_of(function, case.call(by_name), SECONDS)
            except Hint as hint:
                where = f"That happened on {case.description()}."
                return Difference(case, _lines(str(hint), borrowed_instance(function), where))
            ends = Ends(case, theirs, ours)
            if same_place(ends.theirs, ends.ours):
                right.append(ends)
            else:
                wrong.append(ends)
        if not wrong:
            return None
        # The wrong cases come first, because they show soonest that a mistake does not fit.
        advice = borrowed_instance(function) or self._matching_hints([*wrong, *right])
        advice = advice or self._hint_for_another_mistake(wrong)
        tried = len(wrong) + len(right)
        count = f"It differs from piimr's on {len(wrong)} of the {tried} instances tried."
        return Difference(wrong[0].case, _lines(advice, f"{count} {_comparison(wrong[0])}"))

    def _matching_hints(self, all_ends: list[Ends]) -> str:
        """Two mistakes can end in the same places. Then either may be the student's."""
        hints = [
            hint
            for mistake, hint in self.hints.items()
            if all(
                same_place(each.theirs, self.flawed_end(mistake, each.case)) for each in all_ends
            )
        ]
        if not hints:
            return ""
        return "Your results match a version that " + " They also match one that ".join(hints)

    def _hint_for_another_mistake(self, wrong: list[Ends]) -> str:
        if self.go_on and all(self._is_on_our_way(each) for each in wrong):
            return f"Your function stops at a point from which piimr's run goes on. {self.go_on}"
        return "Your function matches none of the common mistakes, so compare the two runs."

    def _is_on_our_way(self, ends: Ends) -> bool:
        run = self.ours(ends.case.instance, **ends.case.arguments())
        return any(same_place(ends.theirs, step.location) for step in run.steps)

    def flawed_end(self, mistake: str, case: Case) -> Array:
        """Where a version with this mistake ends."""
        return self.flawed(mistake, case.instance, **case.arguments())


def _can_take(function: Any, *args: Any, **named: Any) -> bool:
    try:
        inspect.signature(function).bind(*args, **named)
    except (TypeError, ValueError):
        return False
    return True


def _lines(*texts: str) -> str:
    return "\n".join(text for text in texts if text)


def _comparison(ends: Ends) -> str:
    both = two_ends(ends.case.instance, ends.theirs, ends.ours)
    return f"The first is {ends.case.description()}. {both}"


def watch(exercise: str, function: Any) -> Any:
    """Open the explorer on the algorithm that an exercise asks for.

    Parameters
    ----------
    exercise : str
        The notebook's number and the exercise's, as in "4.1".
    function : function
        Your function.

    Returns
    -------
    Explorer or Verdict
        The explorer shows the first instance that the function gets wrong. If there is none, it
        shows the lesson's instance. While the function is still blank, a verdict says so.

    Raises
    ------
    InputError
        If there is no such exercise, or it does not ask for an algorithm.

    Examples
    --------
    >>> watch("4.1", lambda instance, start, step, angle: ...)
    Not tried yet. Write your function above. Then run this cell again to watch it.
    """
    judge = judge_of(exercise)
    if not isinstance(judge, WriteIt):
        raise InputError(
            f"Exercise {exercise} asks for no algorithm, so there is nothing to watch",
            "use `check` for it",
            argument="exercise",
        )
    try:
        difference = judge.first_difference(filled_in(function))
    except Untried:
        remark = "Write your function above. Then run this cell again to watch it."
        return Verdict("untried", remark)
    except Hint as hint:
        return Verdict("wrong", str(hint))
    if not judge.has_our_names(function):
        return Verdict("wrong", f"To watch your function, name its arguments {judge.signature()}.")
    case = difference.case if difference else judge.cases[0]
    layers = ["supplier", "retailers", "hull", "start", "path", "DC", "optimum", "priced"]
    return explore(case.instance, function, layers=layers, stop_after=SECONDS, **case.arguments())
