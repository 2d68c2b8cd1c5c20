"""The sites' points, and the signs that they were misread."""

from typing import Any

import numpy as np

from ...core.arrays import Array
from ..geography.land import at_sea
from ..geography.towns import town_distances
from ..remedies import give_columns
from .evidence import SLOW_SAMPLE
from .table import Table

MAP_SAMPLE = 200
NEAR_TOWN = 15.0
"""Shops are seldom more km than this from a town."""
NEAR_FARMLAND = 60.0
"""And farms are seldom more than this."""
ODDS = 4
"""Another reading of the coordinates is suggested if it is this many times nearer to towns."""
STRAY = 8
"""A site is far from the others if it is this many times further out than most of them."""
FEW_SITES = 4
"""Fewer sites than this do not show where most of them lie."""
LARGEST_ANGLES = (360, 90)
# Other readings of the coordinates: from the field that a column gives to the one that it could.
SWAPPED = {"lon": "lat", "lat": "lon", "lat_lon": "lon_lat", "lon_lat": "lat_lon"}
AS_FLAT = {"lon": "x", "lat": "y"}
AS_DEGREES = {"y": "lat", "x": "lon", "x_y": "lon_lat"}


def points_of(table: Table, sites: Array, metric: Any) -> Array:
    """The sites' points: longitude and latitude, or x and y."""
    points = table.points()[sites]
    are_angles = "lat" in table.values or metric == "great-circle"
    for field, values, limit in zip(table.axes, points.T, LARGEST_ANGLES, strict=True):
        remedy = "fill it in, or delete the row"
        table.refuse(sites[np.isnan(values)], field, f"{field} is blank", remedy)
        if are_angles:
            remedy = (
                "check whether it lacks a decimal mark, or latitude and longitude are swapped. If "
                "they are not degrees, head them x and y"
            )
            problem = f"{field} is past {limit} degrees"
            table.refuse(sites[abs(values) > limit], field, problem, remedy)
    return points


def check_degrees(table: Table, sites: Array) -> None:
    """Warn about latitudes and longitudes that are unlikely to be right."""
    points = table.points()[sites]
    warnings = table.remarks.warnings
    at_zero = sites[~points.any(axis=1)]
    if len(at_zero):
        warnings.append(
            f"Kept {table.labels(at_zero)} at 0, 0, which is in the Atlantic: correct the "
            "coordinates, or delete the row."
        )
    if len(strays := sites[_is_stray(points)]):
        warnings.append(
            f"Check the coordinates of {table.labels(strays)}. Such a site lies far from the "
            "others, and would lie among them with another sign, or with lat and lon swapped."
        )
    sample = _sample(points, MAP_SAMPLE)
    as_read = np.median(town_distances(sample))
    if as_read <= NEAR_TOWN:
        return

    def is_likelier(other: Array) -> bool:
        return bool(np.median(town_distances(other)) < min(NEAR_TOWN, as_read / ODDS))

    where = f"as they stand, the sites are typically {as_read:,.0f} km from any town"
    if (abs(sample[:, 0]) <= 90).all() and is_likelier(sample[:, ::-1]):
        warnings.append(
            f"Latitude and longitude look swapped: {where}. If they are, "
            f"{_give_as(table, SWAPPED)}."
        )
    elif (sample[:, 0] > 0).all() and is_likelier(sample * [-1, 1]):
        warnings.append(
            f"The longitudes look as if they were degrees west: {where}. If they are, put a minus "
            "before each, or (W) in their header."
        )
    elif "lat" in table.columns and _looks_flat(points):
        warnings.append(
            "The latitudes and longitudes may not be degrees, since sites would lie at sea. If "
            f"they are x and y on a flat map, {_give_as(table, AS_FLAT)}."
        )


def _sample(points: Array, size: int) -> Array:
    return points[:: len(points) // size + 1]


def _share_at_sea(points: Array) -> float:
    return at_sea(_sample(points, SLOW_SAMPLE)).mean()


def _looks_flat(points: Array) -> bool:
    """Whether most sites lie at sea, or some do and all coordinates are whole numbers."""
    allowed = 0.5 if (points % 1).any() else 0
    return len(points) >= FEW_SITES and _share_at_sea(points) > allowed


def _is_stray(points: Array) -> Array:
    """Whether each site lies far from the others, perhaps only because of a typing mistake."""
    middle = np.median(points, axis=0)
    readings = np.array([points, points[:, ::-1], points * [-1, 1], points * [1, -1]])
    away, *corrected = abs(readings - middle).max(axis=2)
    # Most sites are within `usual` degrees of the middle, also if a quarter of them are wrong.
    usual = max(np.quantile(away, 0.75, method="lower"), 0.5)
    could_be_near = np.min(corrected, axis=0) <= 2 * usual
    return (away > STRAY * usual) & could_be_near & (len(points) >= FEW_SITES)


def check_flat_units(table: Table, sites: Array) -> None:
    """Warn if x and y, which were taken for flat units, would lie at towns as degrees."""
    points = _sample(table.points()[sites], SLOW_SAMPLE)
    has_two_decimals = ~np.isclose(points, points.round(1), rtol=0)
    if has_two_decimals.mean() < 0.5:
        return
    if _could_be_degrees(points) or _could_be_degrees(points[:, ::-1]):
        table.remarks.warnings.append(
            "The values of x and y look like degrees, since they would lie near towns, but were "
            "taken for flat units, so distances are not in km. If x is the longitude and y the "
            f"latitude, {_give_as(table, AS_DEGREES)}. Otherwise, name them the other way round."
        )


def _could_be_degrees(points: Array) -> bool:
    is_in_range = (abs(points) <= (180, 90)).all(axis=1)
    if is_in_range.mean() < 0.9 or _share_at_sea(points[is_in_range]) > 0.1:
        return False
    return bool(np.median(town_distances(points)) <= NEAR_FARMLAND)


def _give_as(table: Table, reading: dict[str, str]) -> str:
    """The remedy that reads the table's columns of coordinates as other fields."""
    columns = {new: table.columns[old] for old, new in reading.items() if old in table.columns}
    return give_columns(table.header, **columns)
