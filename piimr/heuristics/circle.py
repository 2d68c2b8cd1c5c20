"""Circle (Display 4 in Keskin, 2007): solve over all that a disc allows, then move the disc."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from piimr.core import (
    LARGEST,
    Action,
    Box,
    Control,
    Disc,
    Event,
    Facts,
    Instance,
    Line,
    Ring,
    State,
    algorithm,
    number,
    optimise_intervals,
    pick_start,
    plural,
    random_generator,
    restricted_enumeration,
    whole,
)


def _started(f: Facts) -> str:
    return f"Start at {f.where}, where the best intervals cost {f.cost}."


def _bounded(f: Facts) -> str:
    size = f.geometry.vectors
    count = plural(size, "vector") if size < 1e9 else f"about 10^{round(math.log10(size))} vectors"
    return f"Over this disc the intervals span {count}."


def _enumerated(f: Facts) -> str:
    if f["listed"]:
        return f"Listing {plural(f['listed'], 'vector')} finds {f.answer}."
    return f"Too many to list: branch and bound finds {f.answer}."


def _from_centre(f: Facts) -> str:
    distance = f.instance.space.between(f.geometry.centre, f.now.location)
    return f"That is {distance:,.2f} from the centre and R is {f.geometry.radius:,.2f}"


def _stopped(f: Facts) -> str:
    if elite := len(f.geometry.elite):
        return f"The best of {plural(elite, 'elite solution')} is {f.answer}."
    return f"The best seen (none is elite) is {f.answer}."


START = Line("pick a centre X", Event.START, _started)
BOUND = Line("bound each Sᵢ over the disc of radius R", Event.SWEEP, _bounded)
ENUMERATE = Line("X′, T′ ← RestrictedEnumeration", Event.MOVE, _enumerated)
KEEP = Line(
    "if X′ is in the disc: keep it as elite, go to 1",
    Event.LOOK,
    lambda f: f"{_from_centre(f)}, so it joins the elite set.",
)
RECENTRE = Line(
    "otherwise: X ← X′, go to 2",
    Event.LOOK,
    lambda f: f"{_from_centre(f)}, so the disc moves there.",
)
STOP = Line("at the limit: stop with the best elite, if any", Event.DONE, _stopped)

DEFAULT_RADIUS = 0.1
"""The default R, as a share of the largest distance between sites."""


def _default_radius(instance: Instance) -> float:
    return DEFAULT_RADIUS * instance.space.diameter


def _radii(instance: Instance) -> tuple[float, float]:
    """Up to a round number that lets one disc cover every site."""
    return (instance.space.size or 1.0) / 200, 1.34 * (instance.space.diameter or 1.0)


CONTROLS = {
    "radius": Control(
        "Radius R, {unit}",
        "R: the disc's radius; by default 10% of the largest distance between sites",
        values=[0],
        limits=_radii,
        default=_default_radius,
        symbol="R",
    ),
    "max_iter": Control("Limit, discs", "How many discs are searched", symbol="iteration limit"),
}


@algorithm(
    "Circle",
    [START, BOUND, ENUMERATE, KEEP, RECENTRE, STOP],
    limit=2_000,
    controls=CONTROLS,
    marks=[Ring(Disc, "radius")],
)
def circle(
    instance: Instance,
    radius: float | None = None,
    max_iter: int = 20,
    start: ArrayLike | None = None,
    seed: int = 0,
) -> Iterator[Action]:
    """Search one disc after another, and restart at random when a disc holds its own answer.

    Parameters
    ----------
    instance : Instance
        With at most 2,000 retailers.
    radius : float, optional
        R, a plain length in the instance's metric (km for great-circle), even where costs use its
        square. By default, 10% of the largest distance between sites.
    max_iter : int
        How many discs to search.
    start : array_like, optional
        The first centre. By default, a random point of the sites' convex hull.
    seed : int
        Fixes the random choices.

    Returns
    -------
    Solution
        The best elite solution or, if there is none, the best seen.

    Raises
    ------
    InputError
        If an argument is out of range, or the instance is too large.

    References
    ----------
    B. B. Keskin, dissertation, Texas A&M University, 2007, Display 4.

    Examples
    --------
    >>> import piimr
    >>> instance = piimr.random_instance(5)
    >>> round(circle(instance, radius=200, max_iter=1).cost / piimr.solve(instance).cost, 9)
    1.0
    """
    instance.refuse_own_costs("Circle", "its bounds come from Roundy's breakpoints")
    space = instance.space
    rng = random_generator(seed)
    max_iter = whole("max_iter", max_iter, 1)
    if radius is None:
        radius = _default_radius(instance)
    radius = number("radius", radius, 0, LARGEST)
    reach = radius + 1e-9 * space.size  # A point on the edge is in the disc, despite rounding.

    elite: list[State] = []
    seen: list[State] = []
    centre: State | None = None
    for _ in range(max_iter):
        if centre is None:
            centre = optimise_intervals(instance, pick_start(instance, start, rng))
            start = None  # Every later start is random.
            yield START(centre)

        box = Box.over_disc(instance, centre.location, radius)
        disc = _disc(centre, radius, box, elite)
        yield BOUND(centre, disc)

        found, listed = restricted_enumeration(instance, box, near=centre.location)
        seen.append(found)
        yield ENUMERATE(found, disc, listed=listed)

        if space.between(centre.location, found.location) <= reach:
            elite.append(found)
            disc = _disc(centre, radius, box, elite)
            centre = None
            yield KEEP(found, disc)
        else:
            centre = found
            yield RECENTRE(found, disc)
    yield STOP(min(elite or seen, key=lambda state: state.cost), disc)


def _disc(centre: State, radius: float, box: Box, elite: list[State]) -> Disc:
    """What a picture of this disc needs."""
    elite_points = np.array([state.location for state in elite]).reshape(-1, 2)
    size = box.size()
    return Disc(centre.location, radius, box.breakpoints, elite_points, size, box.can_be_listed())
