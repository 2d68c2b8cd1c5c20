"""Sensible values to offer for an option of a user's heuristic, from its name and default."""

import math
import re
from numbers import Integral

ROUND = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
SHARES = (0, 0.001, 0.002, 0.005, 0.01, 0.02, *(k / 20 for k in range(1, 20)), 0.98, 0.99, 1)
_A_SHARE = re.compile(
    r"prob|chance|share|fraction|cool|decay|damp|shrink|inertia|momentum|crossover|recombination"
    r"|evaporation|^(p|w|cr|rho|alpha)$|^p_",
    re.IGNORECASE,
)


def option_values(name: str, default: float) -> list[float]:
    """The stops of a slider, in order. They include `default`, and are whole if it is.

    A factor close to 1 varies its distance from 1, a share stays from 0 to 1, and anything else
    goes by round numbers from a hundredth of the default upwards. A negative default gets both
    signs.

    >>> cooling = option_values("cooling", 0.9995)
    >>> cooling[0], cooling[-1]
    (0.95, 0.999995)
    >>> option_values("tenure", 3)
    [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12]
    """
    if default < 0:
        sizes = option_values("", -default)
        return sorted({0 * sizes[0], *sizes, *(-size for size in sizes)})
    if isinstance(default, Integral):
        return _counts(int(default))
    distance = float(f"{abs(1 - default):.6g}")
    if 0.9 <= default < 1:
        stops = [1 - gap for gap in round_numbers(distance / 100, min(distance * 100, 0.5))]
    elif 1 < default <= 1.1:
        stops = [1 + gap for gap in round_numbers(distance / 100, min(distance * 100, 1))]
    elif default <= 1 and _A_SHARE.search(name):
        stops = list(SHARES)
    elif default > 0:
        stops = round_numbers(default / 100, default * 100)
    else:
        stops = [0, *round_numbers(0.1, 10)]
    # The default keeps all its digits, and replaces the stop that only rounding tells from it.
    others = {_rounded(stop) for stop in stops} - {_rounded(default)}
    return sorted({float(default), *others})


def _rounded(value: float) -> float:
    return float(f"{value:.13g}")


def _counts(default: int) -> list[float]:
    if default <= 25:
        return list(range(min(default, 1), max(10, 4 * default) + 1))
    stops = round_numbers(max(default / 100, 1), default * 10)
    return sorted({default, *map(math.ceil, stops)})


def round_numbers(low: float, high: float) -> list[float]:
    """Ten to a decade, from `low` to `high`."""
    low = max(low, 1e-300)
    high = min(max(high, 1e-300), 1e300)
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    numbers = [float(f"{digits}e{decade}") for decade in decades for digits in ROUND]
    return [each for each in numbers if low * (1 - 1e-9) <= each <= high * (1 + 1e-9)]
