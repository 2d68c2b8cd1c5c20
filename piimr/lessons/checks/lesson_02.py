"""How often should each site order?"""

from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...core.text import place, plural
from ...io.examples import example
from ..answers import Hint, as_words, borrowed_instance
from ..marking import Trial, expect_function, numbers_text

INSTANCES = 50
ROUNDINGS = [
    ([0.3, 0.73, 1.45, 3.1], [1 / 4, 1, 2, 4]),
    ([1.4141, 1.4143, 1, 8], [1, 2, 1, 8]),
    ([0.004, 0.05, 21, 700], [1 / 256, 1 / 16, 16, 512]),
    ([5e-8, 2e7], [2.0**-24, 2.0**24]),
]
"""Relaxed intervals and their powers of two: a first case, a close one, and two wide ones."""


def _rounding_trial(relaxed: Array, right: Any) -> Trial:
    exponents = np.log2(relaxed)
    below = 2 ** np.floor(exponents)
    on_plain_scale = np.where(relaxed < 1.5 * below, below, 2 * below)
    mistakes = {
        "That rounds on the ordinary scale, where 1.5 is halfway from 1 to 2. "
        "Round the logarithm instead.": on_plain_scale,
        "That always rounds down. Take the nearer power.": below,
        "That always rounds up. Take the nearer power.": 2 ** np.ceil(exponents),
        "That cuts off the exponent's decimals. Round it instead.": 2 ** np.trunc(exponents),
        "Those are the exponents. Return 2 to the power of each.": exponents.round(),
        "That uses the natural logarithm. Use base 2: `np.log2`.": 2 ** np.log(relaxed).round(),
        "That rounds to whole numbers. Round to ¼, ½, 1, 2, 4 and so on.": relaxed.round(),
    }
    return Trial((relaxed,), f"relaxed = {numbers_text(relaxed, 5)}", right, mistakes)


def exercise_1(function: Any) -> str:
    """Roundy's rounding."""
    trials = [_rounding_trial(np.array(relaxed), right) for relaxed, right in ROUNDINGS]
    for seed in range(INSTANCES):
        instance = random_instance(1 + seed % 10, seed, skew=1)
        location = instance.random_location(seed)
        relaxed = instance.best_intervals(location, "relaxed")
        trials.append(_rounding_trial(relaxed, instance.best_intervals(location)))
    advice = "Take the logarithm to base 2, round it, and return 2 to that power."
    expect_function(function, trials, otherwise=advice)
    return f"It gives the best power-of-two intervals on all {INSTANCES} instances."


def exercise_2(answer: Any) -> str:
    """The set that is empty if every retailer has the DC's holding cost."""
    letters = {word.upper() for word in as_words(answer)}
    if letters == {"L"}:
        return (
            "τ is infinite, so no retailer orders more often than the DC, and the DC holds nothing."
        )
    if letters == {"G"}:
        first, _ = example("three-shops").replace(holding_cost=2).breakpoints((40, 40))
        raise Hint(f"The Village still has τ′ = {first[-1]:.2f}, so any shorter T0 puts it in G.")
    if letters == {"E"}:
        raise Hint("E needs T0 between τ′ and τ. Put hi = 0 in both formulas. What happens to τ?")
    raise Hint('Give one letter in quotation marks: "G", "E" or "L".')


def _dc_interval_trial(instance: Instance, location: Array) -> Trial:
    relaxed = instance.best_intervals(location, "relaxed")
    mistakes = {
        "That is A / B. Take its square root.": relaxed[0] ** 2,
        "That is rounded to a power of two. Return the relaxed T0.": (
            instance.best_intervals(location)[0]
        ),
        "Those are all the intervals. Return only the DC's.": relaxed,
    }
    description = f"X = {place(location)}, with {plural(instance.n, 'retailer')}"
    return Trial((instance, location), description, relaxed[0], mistakes)


def exercise_3(function: Any) -> str:
    """The DC's relaxed interval."""
    shops = example("three-shops")
    instances = [shops, shops.replace(order_cost=[50_000, 50, 50, 50])]  # T0 is in the last piece.
    instances += [random_instance(1 + seed, seed, skew=1) for seed in range(12)]
    trials = [_dc_interval_trial(each, np.array([40.0, 40.0])) for each in instances]
    advice = (
        "Print A, B and T0 for each piece, and compare them with the notebook's table. "
        "The last piece has no right end, and T0 can lie in it too."
    )
    expect_function(function, trials, otherwise=advice, note=borrowed_instance(function))
    return "It never searches for T0: one formula for each piece is enough."
