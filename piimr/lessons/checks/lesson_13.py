"""What if the model is wrong?"""

from functools import partial
from typing import Any

import numpy as np

from ...core.algorithms.optimum import solve
from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...core.text import percent
from ...io.examples import example
from ..algorithm_exercises import Case, MadeCase
from ..answers import Hint
from ..function_check import SECONDS, end_of
from ..marking import Trial, expect_function

LAKES = (3, 20, (0, 100)), (20, 8, (100, 100)), (29, 8, (0, 0)), (37, 12, (100, 100))
"""An instance's seed, the radius of a lake over its optimum, and a start that gets stuck."""


def exercise_1(function: Any) -> str:
    """An extra cost: a hotel for each long trip."""
    lengths = np.array([[10.0, 41, 40, 70], [55, 20, 90, 39]])
    intervals = np.array([[1, 0.5, 2, 4], [2, 1, 0.25, 1]])
    per_delivery = np.where(lengths > 40, 300, 0)
    mistakes = {"That is the cost per delivery. Divide it by the interval.": per_delivery}
    description = f"lengths = {lengths.tolist()} and intervals = {intervals.tolist()}"
    arguments = example("three-shops"), lengths, intervals
    trial = Trial(arguments, description, per_delivery / intervals, mistakes)
    advice = "Use `np.where(lengths > 40, ..., 0)`, and keep one cost for each site of each plan."
    expect_function(function, [trial], otherwise=advice)
    return "This cost jumps at the length 40, so the bowls now have steps in them."


def exercise_2(function: Any) -> str:
    """A location cost: a rent that falls with the distance from a point."""
    points = np.array([[60.0, 30], [63, 34], [60, 10], [0, 90]])
    falling = 3000 - 100 * np.linalg.norm(points - (60, 30), axis=1)
    mistakes = {"That goes below 0 far away. Use `np.maximum(..., 0)`.": falling}
    arguments = example("three-shops"), points
    trial = Trial(arguments, f"points = {points.tolist()}", falling.clip(0), mistakes)
    advice = "Give one cost for each point. `np.linalg.norm(..., axis=1)` measures each row."
    expect_function(function, [trial], otherwise=advice)
    return "The rent is a hill in the middle of the bowls, and it pushes the DC away."


def _lake(_: Instance, points: Array, centre: Any, radius: float) -> Array:
    return np.where(np.linalg.norm(points - centre, axis=1) < radius, np.inf, 0)


def exercise_3(function: Any) -> str:
    """A Perturb that gets round every lake."""
    for seed, radius, start in LAKES:
        dry = random_instance(5, seed)
        centre = solve(dry).location.round().tolist()
        instance = dry.replace(location_cost=partial(_lake, centre=centre, radius=radius))
        code = (
            f"piimr.random_instance(5, {seed})"
            f".replace(location_cost=lambda i, p: lake(i, p, {centre}, {radius}))"
        )
        case = Case(MadeCase(instance, code, start))
        cost = instance.cost(end_of(function, case.call(), SECONDS))
        least = solve(instance).cost
        if cost > 1.001 * least:
            raise Hint(
                f"At a lake that is {2 * radius} wide, your function ends {percent(cost, least)} "
                "above the best found. Stop only when short and long distances, up to 40, have "
                "all failed at the same point. So after each escape, try them all again.\n"
                f"To see that run, put this line in a cell:\n{case.code('my_perturb')}"
            )
    return f"It gets past all {len(LAKES)} lakes. But there is still no proof that it always will."
