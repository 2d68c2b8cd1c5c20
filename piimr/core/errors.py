"""The package's one error type, and the checks on single arguments that raise it."""

import math
import sys
from collections.abc import Collection
from numbers import Integral, Rational, Real
from typing import Any

import numpy as np

from .arrays import Array
from .text import clipped
from .wording import named


class InputError(ValueError):
    """Bad input. The message says what is wrong and what to do about it.

    The facts of the message are also attributes, so a program never has to read the text. A fact
    that does not apply is None.

    Parameters
    ----------
    problem : str
        What is wrong.
    remedy : str, optional
        What to do about it. The message is then "problem: remedy."
    argument : str, optional
        The argument at fault, by its name in Python.
    file : str, optional
        The file at fault.
    row : int, optional
        The row at fault, counted from 1 as a spreadsheet does.
    column : str, optional
        The header of the column at fault.

    Examples
    --------
    >>> import piimr
    >>> try:
    ...     piimr.random_instance(0)
    ... except piimr.InputError as error:
    ...     print(error)
    ...     print(error.argument)
    n is 0: give a whole number of at least 1.
    n
    """

    def __init__(
        self,
        problem: str = "",
        remedy: str | None = None,
        *,
        argument: str | None = None,
        file: str | None = None,
        row: int | None = None,
        column: str | None = None,
    ) -> None:
        super().__init__(problem if remedy is None else f"{problem}: {remedy}.")
        self.problem = problem
        self.remedy = remedy
        self.argument = argument
        self.file = file
        self.row = row
        self.column = column

    def in_file(self, file: str) -> "InputError":
        """The same error, with the name of the file at the start of its message."""
        if self.file is not None:
            return self
        error = type(self).__new__(type(self), f"{file}: {self}")
        vars(error).update(vars(self), file=file)
        return error


def bad_argument(name: str, value: Any, remedy: str) -> InputError:
    """The error for an argument whose value is not allowed."""
    return InputError(f"{named(name)} is {_shown(value)}", remedy, argument=name)


def number(name: str, value: Any, low: float, high: float = math.inf, above: bool = False) -> float:
    """A finite number from `low` to `high`. With `above`, `low` itself is refused."""
    if _is_finite_number(value):
        is_high_enough = value > low if above else value >= low
        if is_high_enough and value <= high:
            return float(value)
    wanted = f"above {low:g}" if above else f"of at least {low:g}"
    if high < math.inf:
        wanted += f" and at most {high:g}"
    raise bad_argument(name, value, f"give a finite number {wanted}")


def whole(name: str, value: Any, low: int) -> int:
    """A whole number of at least `low`."""
    if isinstance(value, Integral) and not isinstance(value, bool) and int(value) >= low:
        return int(value)
    raise bad_argument(name, value, f"give a whole number of at least {low}")


def yes_or_no(name: str, value: Any) -> bool:
    """True or False."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    raise bad_argument(name, value, "give True or False")


def choice(name: str, value: Any, options: Collection[str]) -> str:
    """One of the given words."""
    if isinstance(value, str) and value in options:
        return value
    raise bad_argument(name, value, f"choose from {', '.join(options)}")


def floats(name: str, values: Any) -> Array:
    """`values` as an array of floats."""
    try:
        return np.asarray(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        problem = f"{named(name)} must hold only numbers, in rows of one length ({error})."
        raise InputError(problem, argument=name) from None


def _is_finite_number(value: Any) -> bool:
    if isinstance(value, bool) or not isinstance(value, Real):
        return False
    return not _is_huge(value) and math.isfinite(value)


def _is_huge(value: Any) -> bool:
    """Whether it is an integer or a fraction that is too large for a float."""
    return isinstance(value, Rational) and abs(value) > sys.float_info.max  # type: ignore[operator]


def _shown(value: Any) -> str:
    if _is_huge(value):
        return "a number of over 300 digits"
    if isinstance(value, np.generic):
        value = value.item()
    return clipped(repr(value), 80)
