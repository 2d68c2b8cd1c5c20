"""Can a small move escape?"""

import functools
import math
from typing import Any

import numpy as np

from ...core.algorithms.moves import cheaper
from ...core.algorithms.optimum import solve
from ...core.arrays import Array, directions
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...core.text import percent, plural
from ...heuristics.alternation import alternation
from ...heuristics.perturb import perturb
from ...io.examples import example
from ..algorithm_exercises import RUGGED, Case, WriteIt
from ..answers import Hint, as_number
from ..marking import expect_count
from .long_runs import LONG_ROAD, TWO_TOWNS, USUAL_LIMITS

RARE_SEEDS = 49, 51, 60, 74, 140, 164, 232, 271, 306
"""On these seeds, some mistakes change the end that seldom do so."""
LONGEST = Case(LONG_ROAD, {"step": 5, "angle": 90})
CASES = [
    Case("sweep-escapes", {"step": 5, "angle": 15}),
    *(Case(seed, {"step": 10, "angle": 30}) for seed in RARE_SEEDS),
    *(
        Case(seed, {"step": (2, 5, 10)[seed % 3], "angle": (15, 45)[seed % 2]})
        for seed in range(22)
    ),
    *(Case(seed, {"step": 3, "angle": 20}, n=n) for n in (2, 3, 8, 20) for seed in range(3)),
    Case(123, {"step": 4, "angle": 15}, n=12, settings=RUGGED),
    # Its only probe points backwards, so no escape can finish an alternation that was cut short.
    Case(TWO_TOWNS, {"step": 5, "angle": 360}),
    LONGEST,
]

GO_ON = (
    "Alternate until the intervals repeat, and sweep again until no probe is cheaper. "
    "Neither loop may have a fixed limit, and even a small saving counts."
)
ESCAPES = {"no escape": 0} | {plural(count, "escape"): count for count in USUAL_LIMITS}
"""For each version that stops too soon, the number of escapes after which it stops."""
HINTS = {
    "no escape": "never escapes, like plain alternation. Evaluate each probe with its own best "
    "intervals, `instance.cost(probe)`, and go on from the first probe that is cheaper.",
    "radians": "gives degrees to `np.cos` and `np.sin`. Convert them with `np.radians`.",
    "best probe": "takes the best probe of a sweep. Perturb takes the first that is cheaper.",
    "last probe": "takes the last cheaper probe of a sweep. Perturb takes the first.",
    **{
        name: f"stops after {name} at most. Alternate and sweep again until no probe is cheaper, "
        "however many escapes that takes."
        for name, count in ESCAPES.items()
        if count
    },
    "stops at the probe": "returns the cheaper probe. Alternate from there, then sweep again.",
    "alternates once": "does not alternate after an escape. Alternate first, then sweep again.",
    "one round": "sweeps after only one round. Alternate until the intervals repeat.",
    "swapped": "has sine and cosine swapped. The probe is X + step * (cos θ, sin θ).",
    "half a sweep": "sweeps only half of the circle. θ goes up to 360°, which is 2π.",
    "no zero": "leaves out the probe at θ = 0. The sweep must begin there.",
    "no last": "leaves out the last probe. The sweep goes on for every θ below 360°.",
    "unit step": "probes at a distance of 1. Multiply the direction by `step`.",
    "fixed step": "always probes at a distance of 5. Use the argument `step`.",
    "fixed angle": "always probes every 15°. Use the argument `angle`.",
}


def _flawed_offsets(mistake: str, step: float, angle: float) -> Array:
    """Where the probes are, as seen from the DC."""
    angles = np.arange(0, 360, angle)
    wrong_angles = {
        "radians": np.degrees(angles),
        "swapped": 90 - angles,
        "half a sweep": angles[angles < 180],
        "no zero": angles[1:],
        "no last": angles[:-1],
        "fixed angle": np.arange(0, 360, 15),
    }
    wrong_steps = {"unit step": 1, "fixed step": 5}
    return wrong_steps.get(mistake, step) * directions(wrong_angles.get(mistake, angles))


def flawed(mistake: str, instance: Instance, start: Array, step: float, angle: float) -> Array:
    """Perturb with one of the mistakes in HINTS."""
    offsets = _flawed_offsets(mistake, step, angle)
    location = start
    escapes = 0
    while True:
        if mistake == "one round":
            location = instance.best_location(instance.best_intervals(location))
        elif mistake != "alternates once" or escapes == 0:
            location = alternation(instance, location).location
        cost_now = instance.cost(location)
        costs = instance.cost(location + offsets)
        better = [k for k, cost in enumerate(costs) if cheaper(cost, cost_now)]
        if not better or escapes == ESCAPES.get(mistake):
            return location
        wrong_choices = {"best probe": costs.argmin(), "last probe": better[-1]}
        location = location + offsets[wrong_choices.get(mistake, better[0])]
        escapes += 1
        if mistake == "stops at the probe":
            return location


exercise_1 = WriteIt(perturb, "piimr.perturb", CASES, flawed, HINTS, go_on=GO_ON)


def exercise_2(answer: Any) -> str:
    """The smallest probe distance among 0.5, 1, 1.5, ... that reaches the optimum."""
    instance = example("sweep-escapes")
    least = solve(instance).cost
    given = as_number(answer)
    if not 0 < given < 1e6:
        raise Hint("Give one of the distances 0.5, 1, 1.5 and so on.")

    def cost_with(distance: float) -> float:
        return perturb(instance, step=distance, angle=15).cost

    distances = np.arange(0.5, 10, 0.5).tolist()
    smallest = next(each for each in distances if not cheaper(least, cost_with(each)))
    if math.isclose(given, smallest):
        return "The probes must reach across the border, to where the next bowl is lower."
    if cheaper(least, cost_with(given)):
        raise Hint(
            f"With λ = {given:g}, the run ends {percent(cost_with(given), least)} above the "
            "optimum. Try 0.5, 1, 1.5 and so on, with `angle=15`."
        )
    if given > smallest:
        raise Hint("That reaches the optimum, but a smaller λ does too.")
    raise Hint("That reaches the optimum, but the exercise asks for a multiple of 0.5.")


@functools.cache
def _costs_of_both(own_seeds: bool, distance: float = 0.1) -> list[tuple[float, float]]:
    """The costs of Perturb and of alternation from the same start, on 100 random instances."""
    pairs = []
    for seed in range(100):
        instance = random_instance(5, seed)
        start = instance.random_location(seed if own_seeds else 0)
        with_probes = perturb(instance, step=distance, start=start).cost
        pairs.append((with_probes, alternation(instance, start).cost))
    return pairs


def _wins(own_seeds: bool, distance: float = 0.1) -> int:
    return sum(cheaper(*pair) for pair in _costs_of_both(own_seeds, distance))


def exercise_3(answer: Any) -> str:
    """On how many of 100 random instances Perturb, as published, beats alternation."""
    # Both methods may keep their default seed, or both may get the instance's seed.
    own_seeds = as_number(answer) == _wins(own_seeds=True)
    published = _wins(own_seeds)
    longer = _wins(own_seeds, distance=5)
    mistakes = {
        "That is the count for λ = 5. Do not pass `step` or `angle`.": longer,
        "That counts equal costs too. Count only the runs in which Perturb is cheaper.": 100,
        "That is how often Perturb is not cheaper. Count the other runs.": 100 - published,
    }
    advice = (
        "Count the instances with `piimr.perturb(instance).cost < alternation(instance).cost`. "
        "Both methods must have the same start."
    )
    expect_count(answer, published, mistakes, otherwise=advice)
    remark = (
        f"A probe at the source's λ = 0.1 seldom leaves its region. With λ = 5, the count is "
        f"{longer}."
    )
    if own_seeds:
        return f"That is the count if each run starts with its instance's own seed. {remark}"
    return remark
