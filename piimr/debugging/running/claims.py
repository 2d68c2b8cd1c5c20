"""Whether the cost that a heuristic claims is the true one, perhaps rounded."""

import math
from decimal import Decimal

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
    """Whether `claimed` is `true`, rounded up or down to the digits that it has.

    >>> is_right(45281.41, 45281.4137), is_right(45281.6, 45281.4137), is_right(45000, 45281.4137)
    (True, False, False)
    """
    if not (math.isfinite(claimed) and math.isfinite(true)):
        return claimed == true
    coarsest = max(CENT, 10.0 ** math.floor(math.log10(COARSEST * true)))
    # Arithmetic such as `cents * 0.01` leaves noise in the 16th digit.
    last_digit = 10.0 ** int(Decimal(f"{claimed:.15g}").normalize().as_tuple().exponent)
    return abs(claimed - true) < max(min(last_digit, coarsest), SINGLE_PRECISION * true)


def difference(claimed: float, true: float, subject: str = "The step says") -> str:
    """A sentence that gives a wrong cost and the true one, printed so that they differ."""
    said, actual = told_apart(claimed, true)
    return f"{subject} {said}, but Z is {actual}."


def optimiser_difference(fun: float, true: float) -> str:
    """The same for SciPy's result, whose `x` need not be a location at all."""
    return (
        f"{difference(fun, true, 'The optimiser gives fun =')} Z is the cost with its x taken as "
        "the answer. If the optimiser failed, its fun may be from another point. If you scaled the "
        "variables or the cost, or added a penalty, return the answer itself and not the "
        "optimiser's result."
    )
