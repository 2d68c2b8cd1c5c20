"""Can we prove that a plan is the best?"""

from typing import Any

import numpy as np

from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...core.text import plural
from ...heuristics.perturb import perturb
from ...io.examples import example
from ..answers import Hint, as_numbers, borrowed_instance
from ..marking import FEWEST_DIGITS, Trial, expect_function, expect_number, expect_percent

CELLS = ((30, 30), 4), ((55, 30), 10), ((70, 60), 1), ((40, 20), 25), ((-20, 110), 7.5)
"""The centre and the half-width of each cell on which exercise 2 is tried."""
SIZES = 1, 3, 12
"""The numbers of retailers of its other instances."""


def exercise_1(answer: Any) -> str:
    """The two parts of Perturb's gap, in percent: the cost of powers of two, and its own error."""
    instance = example("stops-early")
    bound = solve(instance, "relaxed").cost
    best = solve(instance).cost
    found = perturb(instance).cost
    powers_of_two = 100 * (best - bound) / bound
    own_error = 100 * (found - best) / bound
    gap = powers_of_two + own_error

    given = as_numbers(answer)
    if len(given) != 2:
        raise Hint("Give two numbers: first the cost of powers of two, then the own error.")
    if np.allclose(given, [own_error, powers_of_two], rtol=0.05):
        raise Hint("The numbers are in the wrong order. Give the cost of powers of two first.")
    mistakes = {"The first number is the whole gap. The first part ends at the optimum.": gap}
    advice = "The first part goes from the relaxed bound up to the optimum's cost."
    expect_percent(given[0], powers_of_two, mistakes, otherwise=advice)

    first_is_right = "The first number is right."
    excess = 100 * (found / best - 1)
    if given[1] == round(excess, 2):  # With one decimal, the own error looks like the excess.
        raise Hint(
            f"{first_is_right} The second is either the excess, or the own error rounded too much. "
            "Divide by the relaxed bound, and give two decimals."
        )
    mistakes = {
        f"{first_is_right} The second is the excess. Divide by the relaxed bound.": excess,
        f"{first_is_right} The second is the whole gap. Subtract the first.": gap,
        f"{first_is_right} The second is a share. Multiply it by 100.": own_error / 100,
    }
    advice = f"{first_is_right} The own error goes from the optimum's cost up to Perturb's cost."
    expect_number(given[1], own_error, mistakes, otherwise=advice, digits=FEWEST_DIGITS)
    return f"The gap is {gap:.2f}%. Even a perfect method leaves a gap of {powers_of_two:.2f}%."


def _floor_trial(instance: Instance, centre: Array, half: float) -> Trial:
    def least_cost(distances: Array, left_out: Any = 0) -> float:
        setup = instance.setup_for(distances) - left_out
        return float(instance.lots.cost(setup, instance.lots.power_of_two(setup)))

    from_centre = abs(instance.locations - centre)  # For each site, in x and in y.
    from_edge = from_centre - half
    nearest = (np.maximum(from_edge, 0) ** 2).sum(axis=1)
    farthest = ((from_centre + half) ** 2).sum(axis=1)
    mistakes = {
        "That is the cost at the centre. A DC elsewhere in the cell may cost less.": (
            instance.cost(centre)
        ),
        "That uses the distance itself. Use its square.": least_cost(np.sqrt(nearest)),
        "That leaves out `order_cost + trip_cost`. Add it to each setup cost.": (
            least_cost(nearest, left_out=instance.order_cost + instance.trip_cost)
        ),
        "If a site's x is between the cell's edges, its distance in x is 0. The same goes for y. "
        "`np.clip` does this for you.": least_cost((from_edge**2).sum(axis=1)),
        "That uses the farthest point of the cell. Use the nearest.": least_cost(farthest),
    }
    x, y = centre
    description = (
        f"centre = ({x:g}, {y:g}) and half = {half:g}, with {plural(instance.n, 'retailer')}"
    )
    return Trial((instance, centre, half), description, least_cost(nearest), mistakes)


def exercise_2(function: Any) -> str:
    """A simpler floor, which takes each site's distance to the nearest point of the cell."""
    instances = [example("stops-early"), *(random_instance(n, seed=n) for n in SIZES)]
    trials = [
        _floor_trial(instance, np.array(centre, dtype=float), half)
        for instance in instances
        for centre, half in CELLS
    ]
    advice = (
        "Test each part alone: the cell's nearest point to each site, the squared distances, the "
        "setup costs `order_cost + trip_cost + distance_cost * squared_distances`, "
        "and their best vector."
    )
    expect_function(function, trials, otherwise=advice, note=borrowed_instance(function))
    return "Halving the cell only halves this floor's error, so a proof needs many more cells."
