"""Fitting the retailers into DCs with little room to spare, whatever it costs."""

import numpy as np

from ...core.arrays import Array

MOST_TRIED = 20
"""Of the fullest DC's retailers, for one swap."""
SWAPS_PER_DC = 50
"""It gives up after so many."""


def balanced(allowed: Array, capacities: Array, demand: Array) -> Array | None:
    """Each retailer's DC, or None: the largest first into the emptiest DC, and then swaps.

    Each swap is between the fullest DC and another, and evens out their room as far as it can.
    `allowed` says whether each DC may serve each retailer.
    """
    if not allowed.any(axis=0).all():
        return None
    room = capacities.copy()
    served_by = np.empty(len(demand), dtype=int)
    for retailer in np.argsort(-demand, kind="stable"):
        served_by[retailer] = np.where(allowed[:, retailer], room, -np.inf).argmax()
        room[served_by[retailer]] -= demand[retailer]
    rng = np.random.default_rng(0)
    for _ in range(SWAPS_PER_DC * len(room)):
        room = capacities - np.bincount(served_by, demand, len(room))
        if room.min() >= 0:
            return served_by
        dc = room.argmin()
        own = rng.permutation(np.flatnonzero(served_by == dc))[:MOST_TRIED, None]
        freed = demand[own] - demand
        # The sum of the squares of the two DCs' rooms falls by twice this.
        gains = freed * (room[served_by] - room[dc] - freed)
        may_swap = (served_by != dc) & allowed[dc] & allowed[served_by, own]
        if not may_swap.any():
            break
        if gains[may_swap].max() <= 0:  # It is stuck, so any swap will do.
            gains = rng.random(gains.shape)
        row, coming = divmod(np.where(may_swap, gains, -np.inf).argmax(), len(demand))
        served_by[own[row]] = served_by[coming]
        served_by[coming] = dc
    return None
