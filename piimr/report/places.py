"""Places as users give them: a point, a site's name, a town, or a table of candidates."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.geometry.metrics import checked_points
from ..core.geometry.space import Space
from ..core.model.instance import Instance
from ..core.text import listed, place
from ..io.geography.town_search import choices, search
from ..io.side_files import read_places
from ..io.tables.numbers import parse, split_pair
from ..network.places import Places

NEAR = 200
"""In km. A town is near the sites if it is within this of one, or within the size of their map."""


def point_of(instance: Instance, location: Any, dc_sites: Places | None = None) -> Array:
    """A point, from a point, a site's name, "40.7, -74.0" (latitude first) or a town's name.

    A name is looked up among the `dc_sites` first, and then among the instance's own sites.
    """
    geographic = instance.space.geographic
    if not isinstance(location, str):
        return checked_points("location", location, geographic)

    own = Places(tuple(map(instance.name, range(instance.n + 1))), instance.locations)
    lists = [own] if dc_sites is None else [dc_sites, own]
    for places in lists:
        points = np.unique(places.points[_matches(location, places)], axis=0)
        if len(points) == 1:
            return points[0]
        if len(points):
            raise InputError(f"{location!r} names {len(points)} of the sites", "give a point")
    point = _town_point(location, instance.space) if geographic else None
    if point is None:
        point = _typed_point(location, geographic)
    if point is not None:
        return point

    names = [name for places in lists for name in places.names]
    remedy = "give a point"
    if geographic:
        remedy += ', or a town with its state or country, such as "Lyon, France"'
    raise InputError(f"{location!r} names none of the sites {listed(names)}", remedy)


def listed_sites(options: Mapping[str, Any]) -> Places:
    """The candidates, existing DCs and suppliers among the arguments from `read_network`."""
    sites: dict[str, Any] = {}
    for role in ("suppliers", "candidates", "existing"):
        sites |= options.get(role, {})
    return Places(tuple(sites), np.reshape(list(sites.values()), (-1, 2)))


def warn_if_swapped(point: Array, space: Space, dc_locations: Array) -> None:
    """Warn of a point far from the sites that would lie among them as (latitude, longitude)."""
    if not (space.geographic and point.shape == (2,) and abs(point[0]) <= 90):
        return
    dcs = space.around(dc_locations)
    as_given = dcs.lengths(point).min()
    if dcs.lengths(point[::-1]).min() < space.size and as_given > 2 * space.size:
        far = f"{tuple(point.tolist())} is {as_given:,.0f} km from the DC"
        warnings.warn(f"{far}: points are (longitude, latitude).", stacklevel=4)


def sites_called(names: Sequence[Any], sites: Places) -> list[int] | None:
    """The index of each name among the sites; or None unless each names a site of its own."""
    matches = [_matches(name, sites) if isinstance(name, str) else [] for name in names]
    if any(len(found) != 1 for found in matches):
        return None
    indices = [found[0] for found in matches]
    return indices if len(set(indices)) == len(indices) else None


def _matches(name: str, places: Places) -> list[int]:
    wanted = name.strip().casefold()
    return [index for index, each in enumerate(places.names) if each.casefold() == wanted]


def _town_point(text: str, space: Space) -> Array | None:
    """The centre of the town that `text` names, if it names one.

    With no state or country, the town must be near the sites, so that a mistyped site is not
    taken for a town on the other side of the world.
    """
    if any(map(str.isdigit, text)):
        return None
    towns = search(text).towns
    reach = max(space.size, NEAR)
    near = [town for town in towns if space.lengths(np.array([town.lon, town.lat])).min() < reach]
    if near or "," not in text:
        towns = near
    if len(towns) > 1:
        remedy = f"give the coordinates of {choices(towns)}"
        raise InputError(f"{text!r} names {len(towns)} towns", remedy)
    return np.array([towns[0].lon, towns[0].lat]) if towns else None


def _typed_point(text: str, geographic: bool) -> Array | None:
    """The point in a text of two numbers: latitude and longitude, or x and y."""
    pair = split_pair(text)
    if pair is None:
        return None
    values = []
    for number, field in zip(pair, ("lat", "lon") if geographic else ("x", "y"), strict=True):
        decimal_mark = "," if "," in number else "."
        values.append(parse([number], decimal_mark, field)[0])
    if np.isnan(values).all():
        return None
    return checked_points("location", values[::-1] if geographic else values, geographic)


def named_places(instance: Instance, places: Any) -> tuple[list[tuple[str, Any]], list[str]]:
    """Pairs of a name and what `point_of` takes, and the reader's warnings about them.

    `places` is a dict, a list, a table or the path of a table.
    """
    if isinstance(places, Mapping):
        return [(str(name), point) for name, point in places.items()], []
    is_series = getattr(places, "ndim", 0) == 1
    if isinstance(places, list | tuple | np.ndarray) or is_series:
        return [(_name_for(instance, each), each) for each in places], []
    table = read_places(places, "candidates", instance)
    return list(table.points.items()), table.warnings


def _name_for(instance: Instance, location: Any) -> str:
    if isinstance(location, str):
        return location
    return place(point_of(instance, location), instance.space.geographic)
