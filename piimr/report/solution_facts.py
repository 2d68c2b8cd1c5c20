"""Two facts about a solution for one DC, which reports and pictures both need."""

import numpy as np

from ..core.arrays import Array
from ..core.model.instance import Instance
from ..core.model.solution import Solution


def policy_of(solution: Solution) -> str:
    """The kind of intervals that the solution has, as `solve` names it."""
    if solution.base_period is None:
        return "relaxed"
    if solution.base_period == solution.instance.base_period:
        return "power-of-two"
    return "free-base"


def cost_parts(instance: Instance, location: Array, intervals: Array) -> dict[str, Array]:
    """What each site pays per period for ordering, transport and the stock that it holds."""
    trips = instance.trip_cost + instance.distance_cost * instance.space.distances(location)
    # Goods wait at the DC only for a retailer that orders more often than the DC does.
    waiting = np.maximum(intervals[0] - intervals[1:], 0)
    mean_stock = np.append(instance.demand @ waiting, instance.demand * intervals[1:]) / 2
    return {
        "ordering": instance.order_cost / intervals,
        "transport": trips / intervals,
        "holding": instance.holding_cost * mean_stock,
    }
