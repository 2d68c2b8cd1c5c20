"""Checking a student's function against a reference, case by case."""

import copy
import inspect
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from types import FrameType
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.errors import InputError, number
from ..core.model.instance import Instance
from ..core.model.solution import Solution
from ..core.model.steps import Step
from ..core.text import clipped, money, place, plural
from ..debugging.one_dc.answers import answer_step, holds_steps
from .answers import Hint, borrowed_instance, require_function, result_of
from .exercises import Verdict, verdict_on
from .marking import same_place

SECONDS = 10.0
"""The time limit for one case. Even our longest run should need less than a tenth of it."""


class Call:
    """The arguments of one case."""

    def __init__(self, *args: Any, **named: Any) -> None:
        self.args = args
        self.named = named
        given = [*args, *named.values()]
        self.instance: Any = next((each for each in given if isinstance(each, Instance)), None)

    def on(self, function: Callable[..., Any]) -> Any:
        """The function's result. It gets copies of the arguments, so it may change them."""
        kept = {id(self.instance): self.instance}  # An instance never changes.
        args, named = copy.deepcopy((self.args, self.named), kept)
        return function(*args, **named)

    def __str__(self) -> str:
        named = [f"{name}={_shown(value)}" for name, value in self.named.items()]
        return ", ".join([*map(_shown, self.args), *named])


def check_function(
    answer: Any,
    reference: Callable[..., Any],
    instances: Iterable[Any],
    *,
    time_limit: float = SECONDS,
    without: Sequence[Callable[..., Any]] = (),
) -> Verdict:
    """Say whether a function gives the same results as your own. If not, show where it differs.

    If `reference` returns a Solution or yields Steps, the answer must put the DC in the same place.
    It may return a point or a Solution, or yield Steps. Any other results must be equal, and their
    numbers must agree to six digits.

    Parameters
    ----------
    answer : function
        The student's. If it is `...` or returns `...`, it is not tried yet.
    reference : function
        Yours. Its result must depend on its arguments alone.
    instances : list
        The cases. Each is the one argument of a call, or a tuple of arguments, or a dict of named
        arguments.
    time_limit : float
        The seconds after which the answer is stopped, in each case.
    without : list of function
        The answer is wrong if it calls one of these, such as `piimr.perturb`.

    Returns
    -------
    Verdict
        As `check` gives. It is true if the answer is right in every case.

    Raises
    ------
    InputError
        If there is no case.

    Examples
    --------
    >>> import piimr
    >>> cases = [piimr.random_instance(n) for n in (2, 3)]
    >>> check_function(lambda instance: 2, lambda instance: instance.n, cases)
    Not yet. Your function returns 2, but it should return 3.
    That is case 2 of 2, with the arguments <Instance: 3 retailers, squared Euclidean distance>.
    """
    seconds = number("time_limit", time_limit, 0, above=True)
    calls = [] if isinstance(instances, Instance | Mapping) else list(map(_call_for, instances))
    if not calls:
        raise InputError("There is no case", "give a list of instances", argument="instances")

    def judge(function: Any) -> str:
        require_function(function)
        for k, call in enumerate(calls, 1):
            right = _listed(call.on(reference))
            try:
                fault = difference(function, call, right, seconds, without)
            except Hint as hint:
                fault = str(hint)
            if fault:
                where = f"That is case {k} of {len(calls)}, with the arguments {call}."
                raise Hint(f"{fault}\n{where}\n{borrowed_instance(function)}".strip())
        return f"Your function is right in {plural(len(calls), 'case')} of {len(calls)}."

    return verdict_on(answer, judge)


def difference(
    function: Any, call: Call, right: Any, seconds: float, without: Sequence[Any] = ()
) -> str:
    """How the function's result differs from the right one. The text is empty if it does not."""
    last = right[-1] if isinstance(right, list) and right else right
    if isinstance(last, Solution | Step) and call.instance is not None:
        end = end_of(function, call, seconds, without)
        return "" if same_place(end, last.location) else two_ends(call.instance, end, last.location)
    result = _result(lambda: _listed(call.on(function)), seconds, without)
    if _are_equal(result, right):
        return ""
    return f"Your function returns {_shown(result)}, but it should return {_shown(right)}."


def end_of(function: Any, call: Call, seconds: float, without: Sequence[Any] = ()) -> Array:
    """Where the student's algorithm puts the DC."""

    def run() -> Any:
        result = call.on(function)
        return _last_of(result) if holds_steps(result) else result

    result = _result(run, seconds, without)
    if isinstance(result, np.ndarray):
        result = result.squeeze()  # A table with one row is a point too.
    try:
        location = answer_step(call.instance, "", result).location
        call.instance.cost(location)
    except InputError:
        raise Hint("Return the DC's location X: a point with two finite coordinates.") from None
    return location


def two_ends(instance: Instance, theirs: Array, right: Array) -> str:
    """Where two runs end, and what each end costs."""
    first, second = (
        f"{place(end, instance.space.geographic)}, which costs {money(instance.cost(end))}"
        for end in (theirs, right)
    )
    return f"Yours ends at {first}. It should end at {second}."


def _call_for(case: Any) -> Call:
    if isinstance(case, Mapping):
        return Call(**case)
    return Call(*case) if isinstance(case, tuple) else Call(case)


def _result(work: Callable[[], Any], seconds: float, without: Sequence[Any]) -> Any:
    """The result of work that must end in time, and may not call some functions."""
    if not without:
        return result_of(work, seconds=seconds)
    # The code is what counts, so another name for the function makes no difference.
    forbidden = {inspect.unwrap(each).__code__ for each in without}
    called = []

    def watch_calls(frame: FrameType, event: str, _: Any) -> None:
        if event == "call" and frame.f_code in forbidden:
            called.append(frame.f_code.co_name)

    earlier = sys.getprofile()
    sys.setprofile(watch_calls)
    try:
        result = result_of(work, seconds=seconds)
    finally:
        sys.setprofile(earlier)
    if called:
        raise Hint(f"Your function calls `{called[0]}`. Write that part yourself.")
    return result


def _listed(result: Any) -> Any:
    """The result, or all that it yields."""
    return list(result) if isinstance(result, Iterator) else result


def _last_of(steps: Any) -> Any:
    """What a generator returns. If it returns nothing, the last thing that it yields."""
    iterator = iter(steps)
    last = None
    while True:
        try:
            last = next(iterator)
        except StopIteration as end:
            return last if end.value is None else end.value


def _are_equal(given: Any, right: Any) -> bool:
    """Whether two results have the same parts. A list, a tuple and an array are all one kind."""
    given, right = _plain(given), _plain(right)
    if isinstance(right, list):
        is_as_long = isinstance(given, list) and len(given) == len(right)
        return is_as_long and all(map(_are_equal, given, right))
    if isinstance(right, Mapping):
        has_the_keys = isinstance(given, Mapping) and given.keys() == right.keys()
        return has_the_keys and all(_are_equal(given[key], right[key]) for key in right)
    if isinstance(right, float) and isinstance(given, int | float):
        return bool(np.isclose(given, right, rtol=1e-6, atol=1e-12, equal_nan=True))
    if isinstance(right, int) and isinstance(given, float):
        return _are_equal(right, given)
    return bool(given == right)


def _plain(value: Any) -> Any:
    """Python's own lists and numbers, in place of tuples and of NumPy's and pandas' types."""
    if hasattr(value, "__array__"):
        return np.asarray(value).tolist()
    return list(value) if isinstance(value, tuple) else value


def _shown(value: Any) -> str:
    return clipped(repr(_plain(value)), 200)
