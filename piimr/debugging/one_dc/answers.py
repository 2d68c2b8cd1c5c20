"""Turning what a heuristic for one DC returns or yields into a Step."""

import math
import reprlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from ...core.errors import InputError
from ...core.model.instance import Instance
from ...core.model.solution import Solution
from ...core.model.steps import Event, Step
from ..running.claims import is_right

FORMS = "a location, (location, intervals), a Step, a Solution or SciPy's OptimizeResult"
NO_INTERVALS = (
    " It has no intervals, so it gets the best powers of two. For relaxed ones, return (X, T)."
)


class Optimised(Step):
    """An answer that was read from SciPy's result: the location is `x`, and the cost is `fun`."""


class _Parts(NamedTuple):
    location: Any
    intervals: Any = None
    cost: Any = None


def answer_step(
    instance: Instance, name: str, value: Any, tried: Sequence[Any] = (), relaxed: bool = False
) -> Step:
    """The answer of the heuristic `name`. What it leaves out is worked out for its location.

    `tried` has the intervals of its latest evaluation and of its best, or None. A cost that comes
    with no intervals may be the cost with those, or with `relaxed` intervals.
    """
    if isinstance(value, Step):
        return checked_step(instance, name, value)
    if isinstance(value, Solution):
        facts = value.location, value.intervals, value.cost, value.explanation, Event.DONE
        return checked_step(instance, name, Step(*facts, lower_bound=value.lower_bound))

    kind = Step
    text = f"{name} returns its answer."
    if is_optimiser_result(value):
        kind = Optimised
        text += optimiser_remark(value)
        fun = optimiser_cost(value)
        value = value.x if fun is None else (value.x, fun)
    parts = _parts(value, instance.n + 1)
    if parts is None:
        raise InputError(
            f"{name} returned {reprlib.repr(value)}: return {FORMS}, or make it yield "
            f"piimr.Step(...). A location has 2 numbers and intervals {instance.n + 1}, DC first."
            " If it places several DCs, give dcs=."
        )
    if relaxed and parts.intervals is None:
        text += NO_INTERVALS
    try:
        parts = _completed(instance, parts, tried, relaxed)
    except InputError:  # The checks will say what is wrong with it.
        intervals = np.ones(instance.n + 1) if parts.intervals is None else parts.intervals
        parts = _Parts(parts.location, intervals, math.nan)
    return kind(*parts, text, Event.DONE)


def _completed(instance: Instance, parts: _Parts, tried: Sequence[Any], relaxed: bool) -> _Parts:
    location, intervals, cost = parts
    if intervals is None:
        intervals = instance.best_intervals(location)
        others = [each for each in tried if np.ndim(each) == 1]
        if relaxed:
            others.append(instance.best_intervals(location, "relaxed"))
        costs = (instance.cost(location, each) for each in others)
        if cost is not None and any(is_right(float(cost), each) for each in costs):
            cost = None  # The claim is right. Now find the cost with the best intervals.
    if cost is None:
        cost = instance.cost(location, intervals)
    return _Parts(location, intervals, cost)


def _parts(value: Any, sites: int) -> _Parts | None:
    """The location, intervals and cost in X, (X, T), (X, cost) or (X, T, cost)."""
    if shape_of(value) == (2,):
        return _Parts(value)
    if not isinstance(value, tuple | list):
        return None
    shapes = [shape_of(part) for part in value]
    if shapes == [(2,), ()]:
        return _Parts(value[0], cost=value[1])
    if shapes in ([(2,), (sites,)], [(2,), (sites,), ()]):
        return _Parts(*value)
    return None


def is_optimiser_result(value: Any) -> bool:
    """Whether it is SciPy's OptimizeResult, which is a dict with attributes."""
    return isinstance(value, dict) and hasattr(value, "x")


def optimiser_cost(result: Any) -> float | None:
    """The result's `fun`, unless that is missing or is no single number, as in `least_squares`."""
    fun = result.get("fun")
    return float(fun) if shape_of(fun) == () else None


def optimiser_remark(result: Any) -> str:
    """A sentence with a space before it, if the optimiser says that it failed."""
    if result.get("success", True):
        return ""
    return f" The optimiser says: {result.get('message', 'it has not converged.')}"


def shape_of(value: Any) -> tuple[int, ...] | None:
    """The shape of an array of numbers; None for anything else."""
    try:
        array = np.asarray(value)
    except (TypeError, ValueError):
        return None
    return array.shape if array.dtype.kind in "fiu" else None


def checked_step(instance: Instance, name: str, step: Any) -> Step:
    """`step`, if it is a Step whose arrays fit the instance."""
    if not isinstance(step, Step):
        raise InputError(
            f"{name} yielded a {type(step).__name__}",
            "yield piimr.Step(location, intervals, cost). If it places several DCs, give dcs=",
        )
    if step.location.shape != (2,) or step.intervals.shape != (instance.n + 1,):
        raise InputError(
            f"{name} gave a location of shape {step.location.shape} and intervals "
            f"of shape {step.intervals.shape}",
            f"give (2,) and ({instance.n + 1},), DC first",
        )
    return step


def holds_steps(result: Any) -> bool:
    """Whether it is a generator or a collection of steps, and not an answer."""
    if isinstance(result, Iterator):
        return True
    if not isinstance(result, Iterable) or isinstance(result, np.ndarray | Mapping):
        return False
    return isinstance(next(iter(result), None), Step)
