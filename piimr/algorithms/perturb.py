"""Perturb (Display 3 in Keskin, 2007): alternate, then look for a way out on a small circle."""

import math
from collections.abc import Generator, Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import directions, frozen
from ..errors import number
from ..geometry.metrics import LARGEST
from ..model.instance import Instance
from ..model.steps import Event, Step, Sweep
from ..text import money, plural
from .algorithm import TOLERANCE, algorithm, first_location, generator_for
from .alternation import alternate
from .moves import State, changes, optimise_intervals, saving, starting, where

PSEUDOCODE = """
    pick a start X;  T ← best intervals at X
    X ← Weber point for T
    T ← best intervals at X;  if T changed, go to 2
    for θ = 0, δ, 2δ, … below 360°:
        probe X + λ(cos θ, sin θ)
        if it is cheaper: take its T and go to 2
    stop with X and T
"""


@algorithm("Perturb", PSEUDOCODE, limit=20_000)
def perturb(
    instance: Instance,
    step: float = 0.1,
    angle: float = 5,
    start: ArrayLike | None = None,
    seed: int = 0,
) -> Iterator[Step]:
    """Alternate between intervals and location, and probe around each point where that stops.

    `step` is lambda, the distance to each probe (km for great-circle), and `angle` is delta, the
    degrees between probes. Without a `start`, one is drawn from the hull with `seed`.

    >>> import piimr
    >>> instance = piimr.random_instance(5)
    >>> perturb(instance).cost >= piimr.solve(instance).lower_bound
    True
    """
    step = number("step (lambda)", step, 0, LARGEST, above=True)
    angle = number("angle (delta, in degrees)", angle, 0.01, 360)
    now = optimise_intervals(instance, first_location(instance, start, generator_for(seed)))
    yield Step(*now, starting(instance, now), Event.START, 1)
    while True:
        now = yield from alternate(instance, now)
        escape = yield from _sweep(instance, now, step, angle)
        if escape is None:
            break
        now = escape
    text = f"No probe is cheaper: stop at {where(instance, now)} with cost {money(now.cost)}."
    yield Step(*now, text, Event.DONE, 7)


def _sweep(
    instance: Instance, now: State, step: float, angle: float
) -> Generator[Step, None, State | None]:
    """Lines 4 to 6: the first probe that is cheaper, if any. All are priced in one call."""
    angles = frozen(angle * np.arange(math.ceil(360 / angle - 1e-9)))
    probes = frozen(instance.space.move(now.location, step * directions(angles)))
    extras = frozen(instance.cost(probes) - now.cost)
    ring = now.location, step, angles, probes, extras
    text = f"Sweep {plural(len(angles), 'probe')} at a distance of {step:g} from the DC."
    yield Step(*now, text, Event.SWEEP, 4, Sweep(*ring, 0))
    for index, (theta, extra) in enumerate(zip(angles.tolist(), extras.tolist(), strict=True)):
        sweep = Sweep(*ring, index + 1)
        if extra < -TOLERANCE * now.cost:
            found = optimise_intervals(instance, probes[index])
            if not np.array_equal(found.intervals, now.intervals):
                text = (
                    f"The probe at {theta:g}° changes {changes(now, found)}: {saving(now, found)}."
                )
                yield Step(*found, text, Event.MOVE, 6, sweep)
                return found
        text = f"The probe at {theta:g}° costs {money(max(extra, 0))} more."
        yield Step(*now, text, Event.LOOK, 5, sweep)
    return None
