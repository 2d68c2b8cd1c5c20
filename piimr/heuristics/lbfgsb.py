"""The source's benchmark: the relaxed cost, minimised over the location by L-BFGS-B."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from piimr.core import (
    Action,
    Array,
    Event,
    Instance,
    Line,
    State,
    algorithm,
    cheaper,
    optimise_intervals,
    pick_start,
    random_generator,
)

START = Line(
    "pick a start X;  T ← best relaxed intervals at X",
    Event.START,
    lambda f: f"Start at {f.where}, where the best intervals cost {f.cost}.",
)
DESCEND = Line(
    "while the cost falls:  take a quasi-Newton step against the gradient Σ (rᵢ/Tᵢ) ∇d(X, Pᵢ)",
    Event.MOVE,
    lambda f: f"Step to {f.where}: {f.saving}.",
)
STOP = Line(
    "stop with X and T",
    Event.DONE,
    lambda f: f"No step helps: the relaxed cost is {f.cost} at {f.where}.",
)


@algorithm("L-BFGS-B", [START, DESCEND, STOP], limit=20_000, relaxed=True)
def lbfgsb(instance: Instance, start: ArrayLike | None = None, seed: int = 0) -> Iterator[Action]:
    """Minimise the relaxed cost with SciPy's L-BFGS-B.

    Parameters
    ----------
    instance : Instance
        With at most 20,000 retailers.
    start : array_like, optional
        The first location X. By default, a random point of the sites' convex hull.
    seed : int
        Fixes the random choices.

    Returns
    -------
    Solution
        Under squared Euclidean distance the relaxation is convex, so its cost is a lower bound.
        Otherwise it may be a local minimum: `solve(instance, "relaxed")` proves the bound.

    Raises
    ------
    InputError
        If an argument is out of range, or the instance is too large.

    Examples
    --------
    >>> import piimr
    >>> instance = piimr.random_instance(5)
    >>> round(lbfgsb(instance).cost / piimr.solve(instance, "relaxed").cost, 9)
    1.0
    """
    instance.refuse_own_costs("L-BFGS-B", "it needs Roundy's relaxed intervals")
    relaxed = instance.lots.relaxed
    first = pick_start(instance, start, random_generator(seed))
    now = optimise_intervals(instance, first, relaxed)
    yield START(now)
    for location in _iterates(instance, now):
        new = optimise_intervals(instance, location, relaxed)
        if cheaper(new.cost, now.cost):
            now = new
            yield DESCEND(now)
    yield STOP(now)


def _iterates(instance: Instance, first: State) -> list[Array]:
    """The locations that SciPy's iterations reach."""
    from scipy.optimize import minimize

    space = instance.space
    lots = instance.lots

    # Measure moves against the sites' spread and costs against the first, so units do not matter.
    spread = float(np.ptp(space.box, axis=0).max())
    scale = spread if spread > 0 else 1.0

    def cost_and_gradient(shift: Array) -> tuple[float, Array]:
        location = first.location + scale * shift
        distances, slope_x, slope_y = space.gradient(location)
        setup = instance.setup_for(distances)
        intervals = lots.relaxed(setup)
        gradient = np.array([slope_x, slope_y]) @ instance.weber_weights(intervals)
        cost = float(instance.evaluate(location, intervals, setup))
        return cost / first.cost, gradient * space.stretch(location) * scale / first.cost

    shifts: list[Array] = []
    minimize(
        cost_and_gradient,
        np.zeros(2),
        method="L-BFGS-B",
        jac=True,
        options={"ftol": 1e-15, "gtol": 1e-12, "maxiter": 200},
        callback=lambda shift: shifts.append(shift.copy()),
    )
    # A move of no length brings a point that has passed a pole back onto the map.
    return [space.move(first.location + scale * shift, np.zeros(2)) for shift in shifts]
