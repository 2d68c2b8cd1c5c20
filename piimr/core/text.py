"""Numbers and lists as people read them."""

import math
from collections.abc import Sequence

from .arrays import Array


def money(value: float) -> str:
    """An amount with two decimals, or with four digits if it is very small or very large."""
    if value == math.inf:
        return "∞"
    if value == 0 or 1 <= abs(value) < 1e15:
        return f"{value:,.2f}"
    return f"{value:.4g}"


def told_apart(first: float, second: float) -> tuple[str, str]:
    """Two different numbers, with as many digits as it takes to see that they differ.

    >>> told_apart(45281.41, 45281.4137)
    ('45,281.410', '45,281.414')
    """
    texts = money(first), money(second)
    decimals = 2
    while texts[0] == texts[1] and first != second:
        decimals += 1
        if decimals > 12:
            return repr(float(first)), repr(float(second))
        texts = f"{first:,.{decimals}f}", f"{second:,.{decimals}f}"
    return texts


def percent(value: float, reference: float) -> str:
    """How far `value` is above `reference`. Differences that are only rounding read as 0."""
    excess = 100 * (value / reference - 1)
    if excess == math.inf:
        return "∞%"
    if abs(excess) < 2e-7:
        return "0%"
    if abs(excess) < 0.01:
        return f"{excess:.7f}".rstrip("0") + "%"
    return f"{excess:,.2f}%"


def gap_text(cost: float, bound: float) -> str:
    """How far `cost` is above a lower bound. It is rounded up, so that "at most" stays true."""
    if percent(cost, bound) == "0%" or cost < bound:
        return "0%"
    gap = 100 * (cost / bound - 1)
    digits = 2 if gap >= 0.1 else 1 - math.floor(math.log10(gap))
    rounded_up = math.ceil(round(gap * 10**digits, 6)) / 10**digits
    return f"{rounded_up:,.{digits}f}%"


def proof_text(cost: float, bound: float) -> str:
    """What a lower bound proves about a plan of this cost."""
    gap = gap_text(cost, bound)
    verdict = "optimal" if gap == "0%" else f"at most {gap} above the optimum"
    return f"{verdict}, since no plan costs less than the lower bound {money(bound)}"


def place(point: Array, geographic: bool = False) -> str:
    """A point as (x, y), or as latitude and longitude."""
    x, y = point.tolist()
    if geographic:
        north_or_south = "S" if y < 0 else "N"
        east_or_west = "W" if x < 0 else "E"
        return f"{abs(y):.4f}°{north_or_south}, {abs(x):.4f}°{east_or_west}"
    if max(abs(x), abs(y)) < 1:
        return f"({x:z.4g}, {y:z.4g})"
    return f"({x:z.2f}, {y:z.2f})"


def plural(count: int, noun: str) -> str:
    """The count and the noun, as in "1 retailer" or "2 retailers"."""
    ending = "" if count == 1 else "s"
    return f"{count:,} {noun}{ending}"


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"


def clipped(text: str, most: int) -> str:
    """At most `most` characters, ending in an ellipsis if the text was cut."""
    return text if len(text) <= most else text[: most - 1] + "…"
