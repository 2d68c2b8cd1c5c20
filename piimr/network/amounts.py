"""The options of a network that are numbers, or give a number to each place, checked."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.arrays import Array, frozen
from ..core.errors import InputError, bad_argument, floats, number
from ..core.geometry.metrics import LARGEST
from ..core.text import listed, plural
from ..core.wording import named
from .places import Places

BY_SITE = {"dc_cost": 0.0, "dc_capacity": math.inf}
"""The options that may have a number for each site, and their value at a site that has none."""
OTHERS = None
"""In such an option, the key of the number for all the sites that are not named."""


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
    name: str, values: Any, sites: Places, rows: Mapping[str, float], warnings: list[str]
) -> float | BySite:
    """`dc_cost` or `dc_capacity`: one number for every site, or a number for each site's name.

    A number that `values` gives for a name comes first, then that in the site's row among `rows`,
    and then the one for all the others. `warnings` is told if that last one is never used.
    """
    known = set(sites.names)
    if isinstance(values, BySite):
        return BySite({site: value for site, value in values.items() if site in known})
    checked = checked_cost if name == "dc_cost" else checked_capacity
    given = dict(values.items()) if hasattr(values, "items") else {OTHERS: values}
    has_others = hasattr(values, "items") and OTHERS in given
    others = checked(name, given.pop(OTHERS, BY_SITE[name]))
    by_name = {**rows, **{str(site): value for site, value in given.items()}}
    if not by_name:
        return others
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
    if others == BY_SITE[name] and not has_others:
        return numbers
    if known <= numbers.keys():
        warnings.append(
            f"{named(name)} {others:,.10g} was not used, since every site has its own figure. To "
            f"change the figure of a site, give its name too, as in {site}={others:.10g}."
        )
    return BySite(dict.fromkeys(sites.names, others) | numbers)


def retailer_rows(limits: Mapping[str, Any], name: str, sites: Sequence[str]) -> dict[str, float]:
    """One option of `retailer_limits`, by the name of each retailer's site. NaN is left out."""
    if name not in limits:
        return {}
    values = floats("retailer_limits", limits[name])
    if values.shape != (len(sites),):
        remedy = f"give {name} one number for each of the {len(sites):,} retailers"
        raise bad_argument("retailer_limits", limits, remedy)
    return {site: value for site, value in zip(sites, values, strict=True) if not np.isnan(value)}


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
