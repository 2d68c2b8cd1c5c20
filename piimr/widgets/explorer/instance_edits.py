"""Changes made to an instance by hand. Each is a short tuple, so Show Python can print them."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...core.errors import InputError, whole
from ...core.geometry.metrics import checked_points
from ...core.model.instance import Instance
from ...core.model.validation import COSTS

Edit = tuple[Any, ...]


def edited(instance: Instance, edits: Iterable[Edit]) -> Instance:
    """A copy with each edit made in turn.

    Parameters
    ----------
    instance : Instance
    edits : list of tuples
        ("move", site, point), ("demand", retailer, rate), ("remove", retailer) or ("add", point).
        A new retailer gets the median demand, and the costs of the retailer nearest to it.

    Raises
    ------
    InputError
        If an edit is none of these, or would leave no valid instance.

    Examples
    --------
    >>> import piimr
    >>> edited(piimr.example("three-shops"), [("add", (5, 5)), ("demand", 4, 90)]).demand[-1].item()
    90.0
    """
    for edit in edits:
        instance = instance.replace(**_changes(instance, edit))
    return instance


def _changes(instance: Instance, edit: Edit) -> dict[str, Any]:
    sites = np.arange(instance.n + 1)
    match edit:
        case ("move", site, point):
            locations = instance.locations.copy()
            locations[_site(instance, site, 0)] = _point(instance, point)
            return {"locations": locations}
        case ("demand", site, rate):
            demand: list[Any] = instance.demand.tolist()
            demand[_site(instance, site, 1) - 1] = rate
            return {"demand": demand}
        case ("remove", site):
            if instance.n == 1:
                remedy = "add another before you remove it"
                raise InputError("That is the only retailer", remedy, argument="edits")
            return _columns(instance, np.delete(sites, _site(instance, site, 1)))
        case ("add", point):
            return _with_a_new_retailer(instance, point)
    raise InputError(
        f"An edit is {edit!r}",
        'give ("move", site, point), ("demand", retailer, rate), ("remove", retailer) or '
        '("add", point)',
        argument="edits",
    )


def _with_a_new_retailer(instance: Instance, point: Any) -> dict[str, Any]:
    nearest = 1 + instance.space.lengths(_point(instance, point))[1:].argmin()
    changes = _columns(instance, np.append(np.arange(instance.n + 1), nearest))
    changes["locations"] = [*instance.locations, point]
    changes["demand"] = [*instance.demand, float(f"{np.median(instance.demand):.3g}")]
    if instance.names:
        changes["names"] = [*instance.names, f"New retailer {instance.n + 1}"]
    return changes


def _site(instance: Instance, site: Any, first: int) -> int:
    if whole("An edit's site", site, first) > instance.n:
        remedy = f"there are {instance.n} retailers"
        raise InputError(f"An edit's site is {site}", remedy, argument="edits")
    return int(site)


def _point(instance: Instance, point: Any) -> Any:
    checked = checked_points("An edit's point", point, instance.space.geographic)
    if checked.ndim != 1:
        remedy = "give one point, such as (50, 50)"
        raise InputError(f"An edit's point is {point!r}", remedy, argument="edits")
    return checked


def _columns(instance: Instance, sites: Any) -> dict[str, Any]:
    """The fields that have an entry for each site, for these sites."""
    columns = {name: getattr(instance, name)[sites] for name in ("locations", *COSTS)}
    names = [instance.names[site] for site in sites] if instance.names else None
    return columns | {"demand": instance.demand[sites[1:] - 1], "names": names}
