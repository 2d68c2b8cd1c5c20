"""Whether the cost that a heuristic claims is the true one, perhaps rounded."""

import math
from decimal import Decimal

import numpy as np

from ...core.text import told_apart

SAME_COST = 1e-9
"""Costs that differ by less than this share are the same."""
COARSEST = 1e-3
"""A cost may be rounded to a unit of at most this share of itself, or to cents."""
CENT = 0.01
SINGLE_PRECISION = 1e-6
"""The share by which a sum of 32-bit floats may be off."""
WRONG_COST = "cost is not Z"
"""The kind of flag."""


def is_right(claimed: float, true: float) -> bool:
    """Whether `claimed` is `true` to the digits given, and not coarsely rounded.

    >>> is_right(45281.41, 45281.4137), is_right(45281.42, 45281.4137), is_right(45000, 45281.4137)
    (True, False, False)
    """
    if not (math.isfinite(claimed) and math.isfinite(true)):
        return claimed == true
    if _is_rounded(claimed, true, unit=0):
        return True
    if math.isclose(claimed, true, rel_tol=SINGLE_PRECISION) and _is_single_precision(claimed):
        return True
    coarsest = max(CENT, 10.0 ** math.floor(math.log10(COARSEST * true)))
    if coarsest >= 1 and claimed == math.floor(true):  # `int(cost)` cuts off the decimals.
        return True
    if _is_rounded(claimed, math.floor(true / CENT) * CENT, unit=0):  # It is cut off at the cents.
        return True
    # Zeros at the end may be true digits, as when 45,000.2 is rounded to a whole number.
    return _is_rounded(claimed, true, min(_last_digit(claimed), coarsest))


def difference(claimed: float, true: float, subject: str = "The step says") -> str:
    """A sentence that gives a wrong cost and the true one, printed so that they differ."""
    said, actual = told_apart(claimed, true)
    sentence = f"{subject} {said}, but Z is {actual}."
    if (
        claimed
        and math.isfinite(claimed - true)
        and _is_rounded(claimed, true, _last_digit(claimed))
    ):
        sentence += " If that is rounding, it is too coarse to check: give more digits."
    elif math.isclose(claimed, true, rel_tol=SINGLE_PRECISION):
        sentence += " The difference is very small. If you use 32-bit floats, try 64-bit floats."
    return sentence


def optimiser_difference(fun: float, true: float) -> str:
    """The same for SciPy's result, whose `x` need not be a location at all."""
    return (
        f"{difference(fun, true, 'The optimiser gives fun =')} Z is the cost with its x taken as "
        "the answer. If the optimiser failed, its fun may be from another point. If you scaled the "
        "variables or the cost, or added a penalty, return the answer itself and not the "
        "optimiser's result."
    )


def _is_rounded(claimed: float, true: float, unit: float) -> bool:
    return abs(claimed - true) <= unit / 2 + SAME_COST * true


def _last_digit(value: float) -> float:
    """The value of a 1 in the place of the last digit that is not 0."""
    # Arithmetic such as `cents * 0.01` leaves noise in the 16th digit.
    exponent = Decimal(f"{value:.15g}").normalize().as_tuple().exponent
    return 10.0 ** int(exponent)


def _is_single_precision(value: float) -> bool:
    """Whether it came from a 32-bit float, and not from rounding to a few decimals."""
    with np.errstate(over="ignore"):
        return float(np.float32(value)) == value
