"""One face for whatever is passed as an algorithm: ours, a user's generator, or a partial."""

import functools
import inspect
import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..algorithms.algorithm import Algorithm
from ..errors import InputError, choice
from ..model.instance import Instance
from ..model.solution import Solution
from ..model.steps import Step

MOST_STEPS = 500_000
"""A run that is not shown and has taken this many steps is taken never to end."""


class Heuristic:
    """A function of an instance that yields Steps (or returns a Solution), with options bound."""

    def __init__(self, function: Any) -> None:
        if not callable(function):
            raise InputError(
                f"The algorithm is a {type(function).__name__}: pass the function itself, such as "
                "piimr.perturb, without calling it."
            )
        self.bound: dict[str, Any] = {}
        while isinstance(function, functools.partial) and not function.args:
            self.bound, function = function.keywords | self.bound, function.func
        self.function: Callable[..., Any] = function
        self.built_in = isinstance(function, Algorithm)
        self.name: str = getattr(function, "__name__", type(function).__name__)
        self.title: str = function.title if self.built_in else self.name
        rest = list(inspect.signature(function).parameters.values())[1:]
        named = [p for p in rest if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]
        self.parameters = {parameter.name: parameter for parameter in named}
        self._open_ended = any(p.kind is p.VAR_KEYWORD for p in rest)
        self.check(self.bound)

    def check(self, names: Iterable[str]) -> None:
        """Refuse an option that the function does not take."""
        for name in () if self._open_ended else names:
            choice(f"An option of {self.name}", name, self.parameters or ["(it has none)"])

    @property
    def label(self) -> str:
        """The title with the bound options, as in "Perturb (step=5)"."""
        options = ", ".join(f"{k}={getattr(v, '__name__', v)}" for k, v in self.bound.items())
        return f"{self.title} ({options})" if options else self.title

    @functools.cached_property
    def _source(self) -> tuple[list[str], int]:
        try:
            lines, first = inspect.getsourcelines(self.function)
        except (OSError, TypeError):
            return [], 1
        return textwrap.dedent("".join(lines)).splitlines(), first

    @property
    def code(self) -> list[str]:
        """The pseudocode, or the source where it can be found."""
        return self.function.pseudocode if isinstance(self.function, Algorithm) else self._source[0]

    def line_in_code(self, line_in_file: int) -> int | None:
        line = line_in_file - self._source[1] + 1
        return line if 1 <= line <= len(self.code) else None

    def options(
        self, instance: Instance, given: Mapping[str, Any], seed: int = 0, start: Any = None
    ) -> dict[str, Any]:
        """The arguments for a run: `given`, then the bound ones, then `seed` and `start` if taken.

        A `start` that has no default is drawn from the hull.
        """
        offered: dict[str, Any] = {"seed": seed} if "seed" in self.parameters else {}
        if parameter := self.parameters.get("start"):
            if start is None and parameter.default is parameter.empty:
                start = instance.random_location(seed)
            offered |= {} if start is None else {"start": np.array(start, dtype=float)}
        return offered | self.bound | dict(given)

    def is_relaxed(self, options: Mapping[str, Any]) -> bool:
        """Whether its intervals are allowed to be other than powers of two."""
        other_policy = self.built_in and options.get("policy", "power-of-two") != "power-of-two"
        return other_policy or bool(getattr(self.function, "relaxed", False))

    def steps(self, instance: Instance, options: Mapping[str, Any]) -> Iterator[Step]:
        if isinstance(self.function, Algorithm):
            yield from self.function.steps(instance, **options)
            return
        result = self.function(instance, **options)
        steps = result.steps if isinstance(result, Solution) else result
        if not isinstance(steps, Iterable):
            raise InputError(f"{self.name} returned {result!r}: make it yield piimr.Step(...).")
        for step in steps:
            if not isinstance(step, Step):
                raise InputError(
                    f"{self.name} yielded a {type(step).__name__}: yield "
                    "piimr.Step(location, intervals, cost)."
                )
            if step.location.shape != (2,) or step.intervals.shape != (instance.n + 1,):
                raise InputError(
                    f"{self.name} yielded a location of shape {step.location.shape} and intervals "
                    f"of shape {step.intervals.shape}: give (2,) and ({instance.n + 1},), DC first."
                )
            frame = getattr(steps, "gi_frame", None)
            yield replace(step, line=self.line_in_code(frame.f_lineno) if frame else None)

    def answer(self, instance: Instance, options: Mapping[str, Any]) -> tuple[Step, int]:
        """The last step, and how many steps there were."""
        step, count = None, 0
        for step in self.steps(instance, options):  # noqa: B007
            if (count := count + 1) > MOST_STEPS:
                raise InputError(f"{self.name} has not ended after {MOST_STEPS:,} steps.")
        if step is None:
            raise InputError(f"{self.name} yielded no step: yield at least its start.")
        return step, count


def labelled(algorithms: Any) -> dict[str, Any]:
    """Algorithms by label, from a dict, a list or a single one."""
    if isinstance(algorithms, Mapping):
        pairs = [(str(label), function) for label, function in algorithms.items()]
    else:
        many = isinstance(algorithms, Iterable) and not isinstance(algorithms, str)
        pairs = [(Heuristic(each).label, each) for each in (algorithms if many else [algorithms])]
    if not pairs or len(dict(pairs)) < len(pairs):
        raise InputError(
            "algorithms is empty or repeats a name: give a dict of labels to functions."
        )
    return dict(pairs)
