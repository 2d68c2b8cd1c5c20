"""A few retailers that stand for a long list, so that further solves stay quick."""

from collections.abc import Callable

import numpy as np

from ..core.arrays import Array
from ..core.model.instance import Instance
from ..core.model.validation import COSTS


def sampler(instance: Instance, most: int) -> Callable[[Instance], Instance]:
    """A function that cuts this instance, or a variant of it, down to about `most` retailers.

    Each retailer that is drawn stands for several, so its demand and setup costs are multiplied by
    its weight. That keeps its interval the same.
    """
    if instance.n <= most:
        return lambda variant: variant
    retailers, retailer_weights = _drawn(instance, most)
    sites = np.append(0, retailers + 1)
    weights = np.append(1, retailer_weights)

    def sample_of(variant: Instance) -> Instance:
        costs = {field: getattr(variant, field)[sites] * weights for field in COSTS}
        costs["holding_cost"] = variant.holding_cost[sites]  # This one is for each unit.
        return variant.replace(
            **costs,
            locations=variant.locations[sites],
            demand=variant.demand[retailers] * retailer_weights,
            names=None,
        )

    return sample_of


def _drawn(instance: Instance, most: int) -> tuple[Array, Array]:
    """The retailers of the sample, counted from 0, and how many retailers each stands for.

    A retailer's chance goes with the square root of its demand, as its cost does.
    """
    # Walk through the map in vertical strips, so that the sample is spread evenly over it.
    x, y = instance.locations[1:].T
    rank_from_the_left = x.argsort().argsort()
    strips = rank_from_the_left * round(most**0.5) // instance.n
    order = np.lexsort((y, strips))

    chance = np.sqrt(instance.demand[order])
    chance *= most / chance.sum()
    # A retailer is drawn each time that the running sum of the chances rounds to a higher number.
    draws = np.diff(np.round(chance.cumsum()), prepend=0)
    is_drawn = draws > 0
    return order[is_drawn], (draws / chance)[is_drawn]
