"""The steps that are made from the calls of a heuristic that does not yield."""

import math
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.steps import Step
from ..reading.variables import Context

MAX_IN_CLOUD = 2_000


class Cloud(NamedTuple):
    """The geometry of a batch that was evaluated in one call: points (k, 2), and their costs."""

    points: Array
    costs: Array


class Probe(Step):
    """A step made from a call. It is a question and not a claim, so it is never flagged."""

    explanation: Any = "Evaluate a solution."


class Call(NamedTuple):
    """The solution that a call is about, where the call was made, and the effort by then."""

    location: Array
    intervals: Any
    context: Context
    evaluations: int
    seconds: float


def batch_fields(instance: Instance, points: Any, intervals: Any, costs: Array) -> dict[str, Any]:
    """A step's fields for a batch: its best solution, and the whole as a cloud. All are copies."""
    best = int(costs.argmin())
    points = rows(points, costs.shape, 2)
    location = snapshot(points[best])
    if intervals is None:
        intervals = instance.best_intervals(location)
    else:
        intervals = rows(intervals, costs.shape, instance.n + 1)[best]
    every = math.ceil(costs.size / MAX_IN_CLOUD)
    return {
        "location": location,
        "intervals": snapshot(intervals),
        "cost": costs.item(best),
        "explanation": f"Evaluate {costs.size:,} solutions at once. This is the cheapest.",
        "geometry": Cloud(snapshot(points[::every]), snapshot(costs.ravel()[::every])),
    }


def rows(values: Any, batch: tuple[int, ...], length: int) -> Array:
    """A row of `values` for each solution of a batch. One row alone stands for them all."""
    values = np.asarray(values)
    if values.shape[:-1] != batch:
        values = np.broadcast_to(values, (*batch, length))
    return values.reshape(-1, length)


def is_about(found: Call, location: Any, intervals: Any) -> bool:
    """Whether a call asks about just that solution."""
    return (
        intervals is not None
        and np.asarray(location, float).tobytes() == found.location.tobytes()
        and np.asarray(intervals, float).tobytes() == found.intervals.tobytes()
    )


def snapshot(values: Any) -> Array:
    """A read-only copy."""
    array = np.array(values, float)
    array.setflags(write=False)
    return array
