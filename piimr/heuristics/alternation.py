"""Plain alternation between the best intervals and the best location: Perturb's first half."""

from __future__ import annotations

from collections.abc import Iterator

from numpy.typing import ArrayLike

from piimr.core import (
    LOCATE,
    SIZE_LOTS,
    START,
    Action,
    Event,
    Instance,
    Line,
    algorithm,
    alternate,
    optimise_intervals,
    pick_start,
    random_generator,
)

STOP = Line("stop with X and T", Event.DONE, lambda f: f"Stop at {f.answer}.")


@algorithm("Alternation", [START, LOCATE, SIZE_LOTS, STOP])
def alternation(
    instance: Instance, start: ArrayLike | None = None, seed: int = 0
) -> Iterator[Action]:
    """Take turns to optimise the location and the intervals, until neither can be improved.

    Parameters
    ----------
    instance : Instance
        The problem to solve.
    start : array_like, optional
        The first location X. By default, a random point of the sites' convex hull.
    seed : int
        Fixes the random choices.

    Returns
    -------
    Solution
        Where that stops, which need not be the optimum.

    Raises
    ------
    InputError
        If an argument is out of range.

    Examples
    --------
    >>> import piimr
    >>> instance = piimr.example("stops-early")
    >>> alternation(instance).cost > piimr.solve(instance).cost
    True
    """
    location = pick_start(instance, start, random_generator(seed))
    now = optimise_intervals(instance, location)
    yield START(now)
    now = yield from alternate(instance, now)
    yield STOP(now)
