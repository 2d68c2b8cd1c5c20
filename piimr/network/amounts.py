"""The options of a network that are numbers, or give a number to each place, checked."""

import math
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..core.arrays import Array, frozen
from ..core.errors import InputError, floats, number
from ..core.geometry.metrics import LARGEST
from ..core.text import listed, plural
from ..core.wording import named
from .places import Places


class BySite(dict[str, float]):
    """A number for each site's name, already checked. It may be used for fewer sites."""


def checked_cost(name: str, value: Any) -> float:
    return number(name, value, 0, LARGEST)


def checked_limit(name: str, value: Any) -> float | None:
    return None if value is None else number(name, value, 1 / LARGEST, LARGEST)


def _is_no_limit(value: Any) -> bool:
    return value is None or (isinstance(value, float) and value == math.inf)


def checked_capacity(name: str, value: Any) -> float:
    return math.inf if _is_no_limit(value) else number(name, value, 0, LARGEST)


def checked_longest(value: Any) -> float | None:
    return None if _is_no_limit(value) else number("max_distance", value, 0, LARGEST)


def checked_by_site(
    name: str, values: Any, sites: Places, checked: Callable[[str, Any], float]
) -> float | BySite:
    """One number for every site, or a number for each site's name. `checked` checks a number."""
    if not hasattr(values, "items"):
        return checked(name, values)
    known = set(sites.names)
    if isinstance(values, BySite):
        return BySite({site: value for site, value in values.items() if site in known})
    by_name = {str(site): value for site, value in values.items()}
    unknown = [site for site in by_name if site not in known]
    if unknown and known:
        raise InputError(
            f"{named(name)} names {listed(unknown)}, but the sites are {listed(sites.names)}",
            "use the names of the candidate and existing sites",
            argument=name,
        )
    numbers = BySite()
    for site, value in by_name.items():
        try:
            numbers[site] = checked(name, value)
        except InputError as error:
            raise InputError(f"For {site}, {error.problem}", error.remedy, argument=name) from None
    return numbers


def checked_shares(values: Any, names: tuple[str, ...]) -> Array | None:
    """Each supplier's share, scaled so that the shares add up to 1."""
    if values is None:
        return None
    argument, remedy = "supplier_shares", "give one share for each supplier"
    if isinstance(values, Mapping):
        by_name = {str(name): share for name, share in values.items()}
        if set(by_name) != set(names):
            problem = (
                f"{named(argument)} names {listed(list(by_name))}, but {named('suppliers')} names "
                f"{listed(names) or 'nobody'}"
            )
            raise InputError(problem, remedy, argument=argument)
        values = [by_name[name] for name in names]
    shares = np.atleast_1d(floats(argument, values))
    if shares.shape != (len(names),):
        problem = (
            f"{named(argument)} has {plural(shares.size, 'share')}, but {named('suppliers')} has "
            f"{plural(len(names), 'point')}"
        )
        raise InputError(problem, remedy, argument=argument)
    in_range = (shares >= 0) & (shares <= LARGEST)
    if not in_range.all() or not shares.any():
        problem = f"{named(argument)} must be finite numbers of at least 0, and not all 0."
        raise InputError(problem, argument=argument)
    return frozen(shares / shares.sum())
