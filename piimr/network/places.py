"""Lists of named places, checked."""

from collections import Counter
from collections.abc import Mapping
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array, frozen
from ..core.errors import InputError, bad_argument, floats
from ..core.geometry.metrics import checked_points
from ..core.model.instance import Instance
from ..core.text import listed
from ..core.wording import named

ANYWHERE = -1
"""The site of a DC that stands on no existing or candidate site."""
MAX_SITES = 2_000
"""Of each kind: suppliers, candidates and existing DCs."""
MAX_RETAILER_SITES = 3_162
"""The most retailers that can all be candidates. They make ten million pairs."""


class Places(NamedTuple):
    """Named points: `points` has one row for each of `names`."""

    names: tuple[str, ...]
    points: Array

    def then(self, others: "Places") -> "Places":
        """These places, and then the others."""
        points = np.concatenate([self.points, others.points])
        return Places(self.names + others.names, frozen(points))


Points = ArrayLike | Mapping[str, ArrayLike] | Places


def checked_locations(name: str, values: Any, instance: Instance, most: int = MAX_SITES) -> Array:
    """A list of points, with shape (points, 2). One point alone will do."""
    if not floats(name, values).size:
        return frozen(np.empty((0, 2)))
    points = np.atleast_2d(checked_points(name, values, instance.space.geographic))
    if points.ndim != 2:
        problem = f"{named(name)} has shape {points.shape}"
        raise InputError(problem, "give a list of points", argument=name)
    if len(points) > most:
        problem = f"{named(name)} has {len(points):,} points"
        raise InputError(problem, f"give at most {most:,}", argument=name)
    return frozen(points)


def checked_places(name: str, values: Any, noun: str, instance: Instance) -> Places:
    """The places in an argument. Those without names are numbered, as in "Candidate 1"."""
    names: tuple[str, ...] = ()
    most = MAX_SITES
    if values is None:
        values = []
    elif isinstance(values, Places):
        names, values = values
        most = MAX_SITES + MAX_RETAILER_SITES  # They come from a problem, and may be its retailers.
    elif isinstance(values, Mapping):
        names = tuple(map(str, values))
        values = list(values.values())
    points = checked_locations(name, values, instance, most)
    if not names:
        names = tuple(f"{noun} {k + 1}" for k in range(len(points)))
    if len(names) != len(points):
        problem = f"{named(name)} must give each name one point, such as {{'Leeds': (20, 30)}}."
        raise InputError(problem, argument=name)
    return Places(names, points)


def retailer_places(instance: Instance) -> Places:
    """The retailers' names and points."""
    names = tuple(instance.name(site) for site in range(1, instance.n + 1))
    return Places(names, instance.locations[1:])


def checked_candidates(values: Any, instance: Instance) -> Places:
    """The candidate sites. The word "retailers" makes every retailer one."""
    if not isinstance(values, str):
        candidates = checked_places("candidates", values, "Candidate", instance)
        if values is not None and not candidates.names:
            remedy = "give a site, or leave it out to build anywhere"
            raise InputError(f"{named('candidates')} is empty", remedy, argument="candidates")
        return candidates
    if values != "retailers":
        raise bad_argument("candidates", values, 'give points, or the word "retailers"')
    if instance.n > MAX_RETAILER_SITES:
        raise InputError(
            f"At most {MAX_RETAILER_SITES:,} retailers can all be candidate sites, and there are "
            f"{instance.n:,}",
            f"give a shorter list as {named('candidates')}",
            argument="candidates",
        )
    return retailer_places(instance)


def checked_suppliers(values: Any, instance: Instance) -> Places:
    """The suppliers given, or else the instance's own."""
    given = checked_places("suppliers", values, "Supplier", instance)
    if instance.has_supplier and not given.names:
        return Places((instance.name(0),), instance.locations[:1])
    return given


def numbered_apart(places: Places) -> Places:
    """The places with names that all differ: a name that is repeated gets its place's number."""
    counts = Counter(places.names)
    numbered = enumerate(places.names, 1)
    names = (name if counts[name] == 1 else f"{name} ({number})" for number, name in numbered)
    return Places(tuple(names), places.points)


def site_names(
    candidates: Places, existing: Places, by_point: bool, warnings: list[str]
) -> list[str]:
    """The name of each candidate's site, which is an existing DC's name if that is the same site.

    It is the same site if it has the same name or, with `by_point`, the same point.
    """
    dc_called = {name.casefold(): dc for dc, name in enumerate(existing.names)}
    dc_at = {(x, y): dc for dc, (x, y) in enumerate(existing.points.tolist()) if by_point}
    names = []
    elsewhere = []
    for name, point in zip(candidates.names, candidates.points.tolist(), strict=True):
        dc = dc_called.get(name.casefold(), dc_at.get(tuple(point)))
        names.append(name if dc is None else existing.names[dc])
        if dc is not None and point != existing.points[dc].tolist():
            elsewhere.append(name)
    if elsewhere:
        warnings.append(
            f"No DC was allowed at the candidate {listed(elsewhere)}, since an existing DC at "
            "another point has that name. If they are two sites, give each a name of its own."
        )
    return names


def unbuilt(candidates: Places, names: list[str], existing: Places) -> Places:
    """The candidates whose sites, which have these `names`, hold no existing DC."""
    is_free = ~np.isin(names, existing.names)
    if names and not is_free.any():
        problem = f"Every site in {named('candidates')} has an existing DC already"
        raise InputError(problem, "add a site where one can be built", argument="candidates")
    return Places(tuple(compress(names, is_free)), frozen(candidates.points[is_free]))
