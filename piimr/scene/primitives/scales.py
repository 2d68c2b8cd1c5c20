"""Ticks, and a scale for percentages that span many orders of magnitude."""

from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.geometry.globe import wrapped
from .marks import Panel, Ticks

FINEST = 0.01
"""The least percentage that a PercentScale tells from 0."""


def round_numbers(low: float, high: float, most: int = 5, whole: bool = False) -> list[float]:
    """Multiples of 1, 2 or 5 times a power of ten, from `low` to `high`.

    >>> round_numbers(-1, 42)
    [0.0, 10.0, 20.0, 30.0, 40.0]
    """
    least = (high - low) / most
    if not 0 < least < np.inf:
        return [low]
    decade = 10 ** np.floor(np.log10(least))
    gap = next(digit * decade for digit in (1, 2, 5, 10) if digit * decade >= least)
    if whole:
        gap = max(gap, 1)
    multiples = np.arange(np.ceil(low / gap), np.floor(high / gap) + 1)
    return (gap * multiples + 0.0).tolist()  # Adding 0 turns -0 into 0.


def ticks(panel: Panel, axis: int, window: Array) -> Ticks:
    """The panel's own ticks on the x axis (0) or the y axis (1), or else round numbers."""
    given = panel.y_ticks if axis else panel.x_ticks
    if given is not None:
        return given
    low, high = window[:, axis]
    is_map = panel.stretch is not None
    margin = (high - low) / 25 if is_map else 0  # A map has no tick in a corner.
    amounts = amount_ticks(low + margin, high - margin, 6)
    if not panel.degrees:
        return amounts
    if axis:
        return [(value, _degrees(value, "S", "N")) for value, _ in amounts if abs(value) <= 90]
    return [(value, _degrees(value, "W", "E")) for value, _ in amounts]


def amount_ticks(low: float, high: float, most: int = 5, whole: bool = False) -> Ticks:
    """Ticks at round amounts, with a comma between thousands.

    >>> amount_ticks(-1500, 500, 2)
    [(-1000.0, '−1,000'), (0.0, '0')]
    """
    values = round_numbers(low, high, most, whole)
    return [(value, f"{value:,.10g}".replace("-", "−")) for value in values]


def count_axis(last: int, zero: str) -> tuple[float, float, Ticks]:
    """The ends and the ticks of an axis that counts from 0 to `last`. `zero` is its first label."""
    room = 0.4 + last / 40
    return -room, last + room, [(0, zero), *amount_ticks(0, last, whole=True)[1:]]


def with_room(values: Any, share: float = 0.05) -> tuple[float, float]:
    """The ends of an axis that shows all the finite values, with some room at both ends.

    >>> with_room([10, 30, np.inf])
    (9.0, 31.0)
    """
    finite = np.extract(np.isfinite(values), values).tolist() or [0.0]
    low, high = min(finite), max(finite)
    # An axis is never so short that its ticks would need more than seven digits.
    room = max(share * (high - low or abs(high) or 1), abs(high) * 1e-6)
    return low - room, high + room


def _degrees(value: float, negative: str, positive: str) -> str:
    angle = float(wrapped(np.array(value)))
    return f"{abs(angle):.7g}°{positive if angle >= 0 else negative}"


class PercentScale:
    """A scale for how many percent `costs` are above `reference`.

    It is linear within FINEST of 0, and logarithmic beyond.
    """

    def __init__(self, costs: Array, reference: float) -> None:
        self.reference = reference
        self.low, self.high = with_room(np.append(self(costs), [0, np.arcsinh(2)]), 0.1)

    def __call__(self, costs: Any) -> Array:
        return np.arcsinh(100 * (costs / self.reference - 1) / FINEST)

    def ticks(self) -> Ticks:
        """0, and as many powers of ten on each side of it as fit without crowding."""
        found = [(0.0, "0")]
        for sign in (1, -1):
            previous = 0.0
            for power in range(round(np.log10(FINEST)), 12):
                value = sign * 10.0**power
                height = float(np.arcsinh(value / FINEST))
                spaced = abs(height - previous) > (self.high - self.low) / 4.8
                if self.low <= height <= self.high and spaced:
                    found.append((height, f"{value:+,.10g}%".replace("-", "−")))
                    previous = height
        return found
