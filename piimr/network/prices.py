"""Good prices: those that maximise a smoothed L(u) over a pool of facilities.

L has a kink wherever a retailer just pays or two facilities tie. With both rounded off it suits
L-BFGS-B. Nothing here needs to be exact, since any prices prove a bound.
"""

import numpy as np
import scipy

from ..core.arrays import Array
from .costs import Costs, Facilities
from .places import ANYWHERE

MAX_STEPS = 60
FLAT = 1e-3
"""L-BFGS-B stops after this many steps, or when no slope is steeper than this."""
STEP_WORK = 10_000
"""The work that a step of L-BFGS-B counts as, however small the pool."""


def best_prices(
    costs: Costs, pool: Facilities, start: Array, radius: Array, widths: Array, temperature: float
) -> tuple[Array, Array, Array]:
    """The best prices within `radius` of `start`, the slope left, and how open each facility is.

    Each retailer's kink is rounded off over its entry of `widths`; ties between facilities, over
    `temperature`.
    """
    facility, retailer, serving = costs.pairs_below(pool, start + radius + widths / 2)
    opening = costs.opening(pool)
    width = widths[retailer]
    margin = (start[retailer] - serving) / width + 0.5
    unit = np.sqrt(widths * temperature)  # In these units the curvature is about 1.
    opened = np.zeros(len(pool))

    def negative_bound(change: Array) -> tuple[float, Array]:
        costs.effort.spend(STEP_WORK + len(serving))
        # The gain is in widths, and the kink of max(gain, 0) is rounded off by a parabola.
        gain = margin + (change * unit / widths)[retailer]
        served = gain.clip(0, 1)
        loss = opening - np.bincount(facility, width * served * (gain - served / 2), len(pool))
        total, opened[:] = _soft_choice(costs, pool.sites, loss / temperature)
        unserved = 1 - np.bincount(retailer, opened[facility] * served, len(start))
        return -(change @ unit / temperature + total), -unserved * unit / temperature

    most_fall = np.minimum(radius, start - costs.floor)
    limits = np.column_stack([-most_fall, radius]) / unit[:, None]
    options = {"maxiter": MAX_STEPS, "ftol": 0, "gtol": FLAT}
    best = scipy.optimize.minimize(
        negative_bound,
        np.zeros(len(start)),
        jac=True,
        method="L-BFGS-B",
        bounds=limits,
        options=options,
    )
    return start + best.x * unit, -best.jac * temperature / unit, opened


def _soft_choice(costs: Costs, sites: Array, loss: Array) -> tuple[float, Array]:
    """The least total loss of the DCs allowed, softened; and how far each facility is open.

    Each site makes a soft choice among its facilities and staying idle, and so does each DC that
    may go anywhere. Candidate sites pay a rent, just high enough that not too many are used.
    """
    problem = costs.problem
    existing = len(problem.existing.names)
    count = len(problem.sites.names) + 1
    least = np.full(count, 1e300)
    np.minimum.at(least, sites, loss)
    odds = np.exp(least[sites] - loss)
    totals = np.maximum(np.bincount(sites % count, odds, count), 1)
    soft = least - np.log(totals)  # Each site's softened least loss. The last is for anywhere.

    rent = 0.0
    candidates = soft[existing:ANYWHERE]

    def too_many(rent: float) -> float:
        return scipy.special.expit(-candidates - rent).sum() - problem.new_dcs

    if too_many(0) > 0:
        rent = scipy.optimize.brentq(too_many, 0, 50 - 2 * min(candidates.min(), 0), disp=False)
        candidates += rent
    room = np.append(np.ones(count - 1), problem.new_dcs)
    total = -room @ np.logaddexp(0, -soft) - rent * problem.new_dcs
    return total, (room * scipy.special.expit(-soft) / totals)[sites] * odds
