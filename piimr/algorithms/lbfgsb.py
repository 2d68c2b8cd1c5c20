"""The source's benchmark: the relaxed cost, minimised over the location by L-BFGS-B."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array
from ..model.instance import Instance
from ..model.steps import Event, Step
from ..text import money
from .algorithm import TOLERANCE, algorithm, first_location, generator_for
from .moves import optimise_intervals, saving, starting, where

PSEUDOCODE = """
    pick a start X;  T ← best relaxed intervals at X
    while the cost falls:  take a quasi-Newton step against the gradient Σ (rᵢ/Tᵢ) ∇d(X, Pᵢ)
    stop with X and T
"""


@algorithm("L-BFGS-B", PSEUDOCODE, limit=20_000, relaxed=True)
def lbfgsb(instance: Instance, start: ArrayLike | None = None, seed: int = 0) -> Iterator[Step]:
    """Minimise the relaxed cost with SciPy's L-BFGS-B.

    Under squared Euclidean distance the relaxation is convex, so the cost is a lower bound. Under
    other metrics it may be a local minimum: `solve(instance, "relaxed")` proves the bound.

    >>> import piimr
    >>> instance = piimr.random_instance(5)
    >>> round(lbfgsb(instance).cost / piimr.solve(instance, "relaxed").cost, 9)
    1.0
    """
    from scipy.optimize import minimize

    space, lots = instance.space, instance.lots
    first = optimise_intervals(
        instance, first_location(instance, start, generator_for(seed)), lots.relaxed
    )
    yield Step(*first, starting(instance, first), Event.START, 1)

    # Measure moves against the sites' spread and costs against the first, so units do not matter.
    scale = float(np.ptp(space.box, axis=0).max()) or 1.0

    def objective(shift: Array) -> tuple[float, Array]:
        location = first.location + scale * shift
        d, gx, gy = space.gradient(location)
        setup = instance.setup_for(d)
        intervals = lots.relaxed(setup)
        gradient = np.array([gx, gy]) @ (instance.weber_weights(intervals))
        cost = float(lots.cost(setup, intervals))
        return cost / first.cost, gradient * space.stretch(location) * scale / first.cost

    shifts: list[Array] = []
    options = {"ftol": 1e-15, "gtol": 1e-12, "maxiter": 200}
    minimize(
        objective, np.zeros(2), method="L-BFGS-B", jac=True, options=options,
        callback=lambda shift: shifts.append(shift.copy()),
    )  # fmt: skip
    now = first
    for shift in shifts:
        on_map = space.move(first.location + scale * shift, np.zeros(2))
        new = optimise_intervals(instance, on_map, lots.relaxed)
        if new.cost < now.cost * (1 - TOLERANCE):
            yield Step(*new, f"Step to {where(instance, new)}: {saving(now, new)}.", Event.MOVE, 2)
            now = new
    text = f"No step helps: the relaxed cost is {money(now.cost)} at {where(instance, now)}."
    yield Step(*now, text, Event.DONE, 3)
