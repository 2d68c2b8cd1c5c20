"""What can be wrong with a heuristic's steps."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..model.instance import Instance
from ..model.lots import are_powers_of_two
from ..model.steps import Event, Step
from ..text import money, place


class Flag(NamedTuple):
    step: int
    kind: str
    message: str


def faults(instance: Instance, step: Step, relaxed: bool) -> dict[str, str]:
    """The ways in which a step is no true solution, each with a sentence."""
    try:
        true_cost = instance.cost(step.location, step.intervals)
    except InputError as error:
        return {"invalid": str(error)}
    found = {}
    if not math.isclose(step.cost, true_cost, rel_tol=1e-9):
        found["cost is not Z"] = f"The step says {money(step.cost)}, but Z is {money(true_cost)}."
    if not relaxed and not (valid := are_powers_of_two(step.intervals, instance.base_period)).all():
        site = int(valid.argmin())
        found["not a power of two"] = (
            f"T{site} is {step.intervals[site]:.4g}, not the base period times a power of two. "
            "If that is meant, set relaxed = True on the function."
        )
    return found


def check(instance: Instance, steps: Sequence[Step], relaxed: bool) -> list[Flag]:
    """Every fault of a run. Only a MOVE can repeat a state, and a RESTART forgets the past."""
    flags: list[Flag] = []
    seen: dict[bytes, int] = {}
    previous = None
    for index, step in enumerate(steps):
        state = np.append(step.location, step.intervals).tobytes()
        if step.event is Event.RESTART:
            seen.clear()
        if (state, step.cost) != previous:
            found = faults(instance, step, relaxed)
            if "invalid" not in found and not instance.space.hull.contains(step.location):
                where = place(step.location, instance.space.geographic)
                found["outside the hull"] = f"{where} is outside the sites' convex hull."
            flags += [Flag(index, kind, message) for kind, message in found.items()]
        if seen.setdefault(state, index) != index and step.event is Event.MOVE:
            flags.append(Flag(index, "repeated state", f"X and T are as in step {seen[state]}."))
        previous = state, step.cost
    return flags
