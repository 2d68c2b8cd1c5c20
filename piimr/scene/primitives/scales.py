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
    values = round_numbers(low + margin, high - margin, 6)
    if not panel.degrees:
        return [(value, f"{value:z,.10g}") for value in values]
    if axis:
        return [(value, _degrees(value, "S", "N")) for value in values if abs(value) <= 90]
    return [(value, _degrees(value, "W", "E")) for value in values]


def amount_ticks(low: float, high: float, most: int = 5) -> Ticks:
    """Ticks at round amounts, with a comma between thousands."""
    return [(value, f"{value:,.10g}") for value in round_numbers(low, high, most)]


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


def signed(value: float) -> str:
    """A number with its sign.

    >>> signed(1200), signed(-0.5), signed(0)
    ('+1,200', '−0.5', '0')
    """
    if value == 0:
        return "0"
    text = f"{value:+,g}" if 1e-3 <= abs(value) < 1e5 else f"{value:+.1e}"
    return text.replace("-", "−")


class PercentScale:
    """A scale fitted to `percent`: linear within FINEST of 0, and logarithmic beyond."""

    def __init__(self, percent: Array) -> None:
        self.low, self.high = with_room(self(np.append(percent, [0, 2 * FINEST])), 0.1)

    def __call__(self, percent: Any) -> Array:
        return np.arcsinh(np.asarray(percent) / FINEST)

    def ticks(self) -> Ticks:
        """0, and as many powers of ten on each side of it as fit without crowding."""
        found = [(0.0, "0")]
        for sign in (1, -1):
            previous = 0.0
            for power in range(round(np.log10(FINEST)), 12):
                value = sign * 10.0**power
                height = float(self(value))
                spaced = abs(height - previous) > (self.high - self.low) / 4.8
                if self.low <= height <= self.high and spaced:
                    found.append((height, f"{value:+,.10g}%".replace("-", "−")))
                    previous = height
        return found
