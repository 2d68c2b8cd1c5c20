"""Perturb (Display 3 in Keskin, 2007): alternate, then look for a way out on a small circle."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from piimr.core import (
    LARGEST,
    LOCATE,
    SIZE_LOTS,
    START,
    Action,
    Control,
    Event,
    Facts,
    Instance,
    Line,
    Ring,
    State,
    Sweep,
    algorithm,
    alternate,
    cheaper,
    directions,
    money,
    number,
    optimise_intervals,
    pick_start,
    plural,
    random_generator,
)


def _swept(f: Facts) -> str:
    probes = plural(len(f.geometry.angles), "probe")
    return f"Sweep {probes} at a distance of {f.geometry.radius:g} from the DC."


def _probed(f: Facts) -> str:
    sweep = f.geometry
    probe = f"The probe at {sweep.angles[sweep.tried - 1]:g}°"
    change = sweep.changes[sweep.tried - 1]
    if math.isinf(change):
        return f"{probe} is on forbidden ground."
    if f.stayed:
        return f"{probe} costs {money(max(change, 0))} more."
    return f"{probe} changes {f.changed}: {f.saving}."


# Lines 1 to 3 are START, LOCATE and SIZE_LOTS. They are the lines of plain alternation.
SWEEP = Line("for θ = 0, δ, 2δ, … below 360°:", Event.SWEEP, _swept)
PROBE = Line("    probe X + λ(cos θ, sin θ)", Event.LOOK, _probed)
ESCAPE = Line("    if it is cheaper: take its T and go to 2", Event.MOVE, _probed)
STOP = Line("stop with X and T", Event.DONE, lambda f: f"No probe is cheaper: stop at {f.answer}.")

ANGLES = (0.5, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 24, 30, 36, 40, 45, 60, 72, 90, 120, 180, 360)


def _probe_distances(instance: Instance) -> tuple[float, float]:
    across = instance.space.size or 1.0
    return min(across / 20_000, 0.1), across * 0.6


CONTROLS = {
    "step": Control(
        "Probes at λ, {unit}",
        "lambda, the argument step: how far each probe is from the DC",
        limits=_probe_distances,
        symbol="λ",
    ),
    "angle": Control(
        "Angle δ, degrees",
        "delta: the angle between one probe and the next",
        ANGLES,
        symbol="δ, in degrees",
    ),
}


@algorithm(
    "Perturb",
    [START, LOCATE, SIZE_LOTS, SWEEP, PROBE, ESCAPE, STOP],
    limit=20_000,
    controls=CONTROLS,
    marks=[Ring(Sweep, "step")],
)
def perturb(
    instance: Instance,
    step: float = 0.1,
    angle: float = 5,
    start: ArrayLike | None = None,
    seed: int = 0,
) -> Iterator[Action]:
    """Alternate between intervals and location, and probe around each point where that stops.

    Parameters
    ----------
    instance : Instance
        With at most 20,000 retailers.
    step : float
        λ, the probe distance (km for great-circle). Above 0.
    angle : float
        δ, the degrees between probes. From 0.01 to 360.
    start : array_like, optional
        The first location X. By default, a random point of the sites' convex hull.
    seed : int
        Fixes the random choices.

    Returns
    -------
    Solution
        The first point around which no probe is cheaper.

    Raises
    ------
    InputError
        If an argument is out of range, or the instance is too large.

    References
    ----------
    B. B. Keskin, dissertation, Texas A&M University, 2007, Display 3.

    Examples
    --------
    >>> import piimr
    >>> instance = piimr.example("sweep-escapes")
    >>> perturb(instance, step=5, angle=15).cost < perturb(instance).cost
    True
    """
    step = number("step", step, 0, LARGEST, above=True)
    angle = number("angle", angle, 0.01, 360)

    location = pick_start(instance, start, random_generator(seed))
    now = optimise_intervals(instance, location)
    yield START(now)
    while True:
        now = yield from alternate(instance, now)
        sweep = _evaluate_probes(instance, now, step, angle)
        yield SWEEP(now, sweep)
        for k, change in enumerate(sweep.changes.tolist()):
            sweep = sweep._replace(tried=k + 1)
            if cheaper(now.cost + change, now.cost):
                now = optimise_intervals(instance, sweep.probes[k])
                yield ESCAPE(now, sweep)
                break
            yield PROBE(now, sweep)
        else:  # No probe was cheaper.
            yield STOP(now)
            return


def _evaluate_probes(instance: Instance, now: State, step: float, angle: float) -> Sweep:
    """Every probe of a sweep, evaluated in one call."""
    count = math.ceil(360 / angle - 1e-9)  # Rounding must not add a probe at 360 degrees.
    angles = angle * np.arange(count, dtype=float)
    probes = instance.space.move(now.location, step * directions(angles))
    changes = instance.cost(probes) - now.cost
    return Sweep(now.location, step, angles, probes, changes, tried=0)
