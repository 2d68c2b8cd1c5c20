"""Circle (Display 4 in Keskin, 2007): solve over all that a disc allows, then move the disc."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import frozen
from ..errors import number, whole
from ..geometry.metrics import LARGEST
from ..model.instance import Instance
from ..model.steps import Disc, Event, Step
from ..text import money, plural
from .algorithm import algorithm, first_location, generator_for
from .enumeration import MOST_LISTED, Box, restricted_enumeration
from .moves import State, optimise_intervals, starting, where

PSEUDOCODE = """
    pick a centre X
    bound each Sᵢ over the disc of radius R
    X′, T′ ← RestrictedEnumeration
    if X′ is in the disc: keep it as elite, go to 1
    otherwise: X ← X′, go to 2
    at the iteration limit, stop with the best elite
"""
DEFAULT_RADIUS = 0.1
"""As a share of the largest distance between sites."""


@algorithm("Circle", PSEUDOCODE, limit=2_000)
def circle(
    instance: Instance,
    radius: float | None = None,
    max_iter: int = 20,
    start: ArrayLike | None = None,
    seed: int = 0,
) -> Iterator[Step]:
    """Search `max_iter` discs of radius R, restarting at random when one holds its own answer.

    `radius` is R, a plain length in the instance's metric (km for great-circle). The default is
    10% of the largest distance between sites. `start` is the first centre.

    >>> import piimr
    >>> instance = piimr.random_instance(5)
    >>> round(circle(instance, radius=200, max_iter=1).cost / piimr.solve(instance).cost, 9)
    1.0
    """
    space, rng, max_iter = instance.space, generator_for(seed), whole("max_iter", max_iter, 1)
    radius = (
        DEFAULT_RADIUS * space.diameter if radius is None else number("radius", radius, 0, LARGEST)
    )
    elite: list[State] = []
    seen: list[State] = []
    now: State | None = None
    for _ in range(max_iter):
        if now is None:
            now = optimise_intervals(
                instance, first_location(instance, None if seen else start, rng)
            )
            yield Step(*now, starting(instance, now), Event.RESTART if seen else Event.START, 1)

        box = Box.between(instance.lots, *instance.setup_for(space.span(now.location, radius)))
        kept = frozen([state.location for state in elite]).reshape(-1, 2)
        size = box.size()
        disc = Disc(now.location, radius, box.breakpoints, kept, size, size <= MOST_LISTED)
        yield Step(*now, f"Over this disc the intervals span {_count(size)}.", Event.SWEEP, 2, disc)

        found, listed = restricted_enumeration(instance, box, now.location)
        seen.append(found)
        how = (
            f"Listing {plural(listed, 'vector')}"
            if listed
            else "Too many to list: branch and bound"
        )
        event = Event.LOOK if np.array_equal(found.location, now.location) else Event.MOVE
        text = f"{how} finds {where(instance, found)} with cost {money(found.cost)}."
        yield Step(*found, text, event, 3, disc)

        distance = space.between(now.location, found.location)
        text = f"That is {distance:,.2f} from the centre and R is {radius:,.2f}, so "
        if distance <= radius + 1e-9 * space.size:
            elite.append(found)
            disc = disc._replace(elite=frozen([state.location for state in elite]))
            yield Step(*found, text + "it joins the elite set.", Event.LOOK, 4, disc)
            now = None
        else:
            yield Step(*found, text + "the disc moves there.", Event.LOOK, 5, disc)
            now = found
    best = min(elite or seen, key=lambda state: state.cost)
    which = (
        f"best of {plural(len(elite), 'elite solution')}" if elite else "best seen (none is elite)"
    )
    text = f"The {which} is {where(instance, best)} with cost {money(best.cost)}."
    yield Step(*best, text, Event.DONE, 6, disc)


def _count(vectors: int) -> str:
    if vectors < 10**9:
        return plural(vectors, "vector")
    return f"about 10^{round(math.log10(vectors))} vectors"
