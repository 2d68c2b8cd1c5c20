"""Reorder intervals as colours, short texts and a track."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...core.arrays import Array, chunks
from ...core.model.instance import Instance
from ...report.periods import every, periods_per_year
from ..primitives.styles import BLUE, GREEN, GREY, ORANGE, PINK, RED, SKY, YELLOW
from ..primitives.words import Track

COLOURS = np.array([GREY, RED, BLUE, SKY, GREEN, ORANGE, PINK, YELLOW])
"""From the shortest intervals to the longest."""
TYPICAL = 3
"""The place in COLOURS of an interval that is typical of the instance."""


def exponents(instance: Instance, intervals: Array) -> Array:
    """The nearest v in T = base * 2^v. An interval that makes no sense counts as v = 0."""
    sensible = np.where((intervals > 0) & (intervals < np.inf), intervals, instance.base_period)
    return np.log2(sensible / instance.base_period).round().astype(int)


def interval_colours(instance: Instance, powers: Any) -> Array:
    """A colour for each exponent v, centred on the intervals that are typical of the instance."""
    typical = np.median(instance.lots.breakpoints(instance.fixed_cost)[0]) / instance.base_period
    typical_power = int(np.log2(typical).round())
    return COLOURS.take(np.asarray(powers) - typical_power + TYPICAL, mode="clip")


def interval_text(instance: Instance, interval: float) -> str:
    """A short form: "2 weeks", "1/4" or "0.37"."""
    if not 0 < interval < np.inf:
        return f"{interval:g}"
    if periods_per_year(instance):
        return every(instance, interval)
    is_power_of_two = np.frexp(interval)[0] == 0.5
    is_fraction = interval < 1 and is_power_of_two
    return f"1/{1 / interval:g}" if is_fraction else f"{interval:.3g}"


def interval_track(instance: Instance, vectors: Sequence[Array]) -> Track:
    """The track of one vector of intervals for each step. Item 0 is the DC."""
    steps, items, values = _changes(instance, vectors)
    kinds, states = np.unique(values, return_inverse=True)
    with np.errstate(all="ignore"):
        heights = np.log2(kinds / instance.base_period)
    later = steps > 0
    return Track(
        states[steps == 0],
        steps[later],
        items[later],
        states[later],
        [interval_text(instance, interval) for interval in kinds.tolist()],
        interval_colours(instance, exponents(instance, kinds)).tolist(),
        heights,
        _keys(instance, kinds[np.unique(states[items > 0])]),
    )


def _changes(instance: Instance, vectors: Sequence[Array]) -> tuple[Array, ...]:
    """The step, site and rounded interval of each change. At step 0, every site changes."""
    # Most steps share their vector with the step before, and need no comparison.
    fresh = [k for k in range(len(vectors)) if not k or vectors[k] is not vectors[k - 1]]
    found = []
    before = np.full(len(vectors[0]), np.nan)
    for part in chunks(len(fresh), len(before)):
        block = np.array([before, *(vectors[k] for k in fresh[part])])
        rows, sites = np.nonzero(block[1:] != block[:-1])
        old, new = _to_three_digits(instance, block[[rows, rows + 1], sites])
        shows = old != new  # After rounding, some changes change nothing.
        found.append((np.array(fresh[part])[rows[shows]], sites[shows], new[shows]))
        before = block[-1]
    return tuple(np.concatenate(column) for column in zip(*found, strict=True))


def _to_three_digits(instance: Instance, intervals: Array) -> Array:
    """Powers of two stay exact. Rounding the rest to what is shown leaves few distinct values."""
    with np.errstate(all="ignore"):
        unit = 10 ** (np.floor(np.log10(abs(intervals))) - 2)
        rounded = (intervals / unit).round() * unit
        exact = instance.base_period * 2.0 ** exponents(instance, intervals) == intervals
    return np.where(exact | ~np.isfinite(rounded), intervals, rounded)


def _keys(instance: Instance, intervals: Array) -> dict[str, str]:
    """Words for each colour. The shortest intervals may share one, and so may the longest."""
    powers = exponents(instance, intervals)
    are_exact = np.allclose(instance.base_period * 2.0**powers, intervals, atol=0)
    powers = np.unique(powers)
    colours = interval_colours(instance, powers)
    keys = {}
    for colour in dict.fromkeys(colours.tolist()):
        own = powers[colours == colour]
        sign, power = ("≤", own[-1]) if colour == GREY else ("≥", own[0])
        if len(own) == 1:
            sign = "=" if are_exact else "≈"
        keys[colour] = f"T {sign} {interval_text(instance, instance.base_period * 2.0**power)}"
    return keys
