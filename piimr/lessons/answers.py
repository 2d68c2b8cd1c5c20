"""Reading a student's answer, in whatever form it comes: a number, a list, words or a function."""

import contextlib
import dis
import inspect
import io
import numbers
import re
import traceback
from collections.abc import Iterable, Mapping
from decimal import Decimal
from types import CodeType
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.model.instance import Instance
from ..debugging.running import deadline

NUMBER = r"[-+]?(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+|(?=\.\d))(?:\.\d*)?(?:[eE][-+]?\d+)?"
"""A number in a text. It may have commas between its thousands."""
NUMPY_ADVICE = {
    "truth value of an array": "`if`, `while`, `max` and `min` need one answer, but comparing "
    "arrays gives one for each entry. `np.maximum(a, b)` takes the larger of each pair, and "
    "`np.array_equal(a, b)` says whether two arrays are the same.",
    "Integers to negative integer powers": "Write `2.0 ** exponents`, with a decimal point.",
    "bitwise_xor": "In Python, a power is written with `**`, and not with `^`.",
}
"""Words from NumPy's errors that beginners often meet, and what to do about each."""


class Hint(Exception):
    """The answer is wrong. The message says how to get closer to the right one."""


class Untried(Exception):
    """The answer still has its blank, the three dots."""


def filled_in(answer: Any) -> Any:
    """Return the answer, or raise Untried if it or a part of it is still `...`."""
    if isinstance(answer, dict):
        parts = list(answer.values())
    elif isinstance(answer, tuple | list | set):
        parts = list(answer)
    else:
        parts = [answer]
    if any(part is ... for part in parts):
        raise Untried
    return answer


def as_number(answer: Any) -> float:
    """One number: from Python, NumPy or pandas, alone in a list, or in a text such as "2.5%"."""
    if _is_collection(answer):
        parts = _parts_of(answer)
        if len(parts) != 1:
            raise Hint(f"Give one number. Your answer has {len(parts)} parts.")
        return as_number(parts[0])
    if isinstance(answer, np.ndarray):
        answer = answer.item()
    if isinstance(answer, str):
        match = re.fullmatch(rf"\s*({NUMBER})\s*%?\s*", answer)
        if not match:
            raise Hint("Give one number, with a point before its decimals, and no words.")
        return float(match[1].replace(",", ""))
    if isinstance(answer, bool | np.bool_) or answer is None:
        raise Hint(f"Give one number. Your answer is {answer}.")
    if not isinstance(answer, numbers.Real | Decimal):
        raise Hint(f"Give one number. Your answer has the type `{type(answer).__name__}`.")
    try:
        return float(answer)
    except OverflowError:
        raise Hint("Give one number. Yours is too large to work with.") from None


def as_numbers(answer: Any) -> Array:
    """The numbers of a list, tuple, array, dict or text, in their order. One number gives one."""
    if isinstance(answer, str):
        parts = re.findall(NUMBER, answer)
    elif _is_collection(answer):
        parts = _parts_of(answer)
    else:
        parts = [answer]
    try:
        return np.array([as_number(part) for part in parts])
    except Hint:
        raise Hint("Give numbers only, in one list.") from None


def as_words(answer: Any) -> list[str]:
    """The words of a text, or the items of a list, set or array, each as a text.

    A dict gives its keys. So does a pandas Series of costs that are labelled with names.
    """
    if isinstance(answer, str):
        return re.findall(r"\w+", answer)
    if isinstance(answer, Mapping):
        answer = list(answer)
    elif type(answer).__name__ == "Series" and answer.dtype.kind == "f":  # pandas may be missing.
        answer = answer.index
    parts = _parts_of(answer) if _is_collection(answer) else [answer]
    return [str(part).strip() for part in parts]


def _is_collection(answer: Any) -> bool:
    if isinstance(answer, np.ndarray):
        return answer.ndim > 0
    return isinstance(answer, Iterable) and not isinstance(answer, str | bytes)


def _parts_of(collection: Any) -> list[Any]:
    if isinstance(collection, Mapping):
        return list(collection.values())
    if hasattr(collection, "__array__"):
        return np.ravel(collection).tolist()
    return list(collection)


def require_function(answer: Any) -> None:
    """Raise a Hint unless the answer is a function."""
    if not callable(answer):
        raise Hint("Give the function itself: write its name, with no brackets after it.")


def result_of(function: Any, *args: Any, seconds: float = 30) -> Any:
    """What the student's function returns. An error in it, or a very long run, becomes a Hint.

    The function gets copies of any arrays, so it may change them. What it prints is not shown,
    because a check calls it many times.
    """
    require_function(function)
    copies = [arg.copy() if isinstance(arg, np.ndarray) else arg for arg in args]
    results = []
    try:
        with contextlib.redirect_stdout(io.StringIO()):
            deadline.within(seconds, lambda: results.append(function(*copies)))
    except deadline.OutOfTime:
        raise Hint(
            f"Your function was still running after {seconds:g} s, so the check stopped it. "
            "If it has a loop, make sure that the loop can end."
        ) from None
    except (Hint, Untried):
        raise
    except Exception as error:
        raise Hint(_error_text(error)) from None
    if results[0] is None:
        raise Hint("Your function returned nothing. Every way through it needs a `return`.")
    return filled_in(results[0])


def _error_text(error: Exception) -> str:
    """The error, and the last line of the notebook's own code that ran before it."""
    text = f"Your function raised {type(error).__name__}: {error}"
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    summaries = traceback.extract_tb(error.__traceback__)
    own_lines = [
        summary.line
        for frame, summary in zip(frames, summaries, strict=False)
        if frame.f_globals.get("__name__") == "__main__" and summary.line
    ]
    if own_lines:
        text += f"\nThe line was `{own_lines[-1]}`."
    for numpy_words, advice in NUMPY_ADVICE.items():
        if numpy_words in str(error):
            text += f"\n{advice}"
    return text


def borrowed_instance(function: Any) -> str:
    """A hint if the function uses an instance of the notebook's. Otherwise, an empty text.

    It also looks into the function's inner functions, and the notebook's functions that it calls.
    """
    if not inspect.isfunction(function):
        return ""
    notebook = function.__globals__
    codes = [function.__code__]
    for code in codes:  # The list grows as more functions are found.
        found = [each for each in code.co_consts if isinstance(each, CodeType)]
        for name in _global_names(code):
            value = notebook.get(name)
            if isinstance(value, Instance):
                user = code.co_qualname.split(".")[0]  # The outermost function that holds it.
                return (
                    f"`{user}` uses the notebook's `{name}`, but the check tries other data too. "
                    "Use only the arguments that your function is given."
                )
            if inspect.isfunction(value) and value.__globals__ is notebook:
                found.append(value.__code__)
        codes += [each for each in found if each not in codes]
    return ""


def _global_names(code: CodeType) -> list[str]:
    return [each.argval for each in dis.get_instructions(code) if each.opname == "LOAD_GLOBAL"]
