"""The few lines on what was read, with which every plan starts."""

import numpy as np

from ..core.arrays import Array
from ..core.model.instance import Instance
from ..core.text import plural
from .geography.towns import nearest_town

CLOSE = 15
"""A site within this many km of a town is described by that town's name."""


def what_was_read(instance: Instance) -> list[tuple[str, str]]:
    """Pairs of a label and a line of plain text, from which a user can see a misreading.

    The first two are worked out from the instance. If it was read from a table, the others say
    which column gave each field, and what became of the rows.

    >>> shops = Instance([(0, 0), (30, 40), (5, 2)], [700, 500], 100, 100, 20, 2, period="week")
    >>> for label, line in what_was_read(shops):
    ...     print(f"{label}: {line}")
    Demand: 2 retailers, with a total demand of 1,200 a week
    Area: x from 5 to 30, y from 2 to 40
    """
    lines = [("Demand", _demand(instance)), ("Area", _area(instance))]
    return lines + list(instance.origin)


def _demand(instance: Instance) -> str:
    total = _amount(float(instance.demand.sum()))
    period = instance.period or "period"
    return f"{plural(instance.n, 'retailer')}, with a total demand of {total} a {period}"


def _area(instance: Instance) -> str:
    points = instance.locations[1:]
    if not instance.space.geographic:
        return ", ".join(
            f"{axis} from {_amount(values.min())} to {_amount(values.max())}"
            for axis, values in zip("xy", points.T, strict=True)
        )
    first, second = _two_ends(instance)
    if _town_near(first) == _town_near(second):
        return f"at or near {_town_near(first)}"
    kilometres = _amount(round(float(instance.space.between(first, second))))
    return f"from {_town_near(first)} to {_town_near(second)}, {kilometres} km apart"


def _two_ends(instance: Instance) -> tuple[Array, Array]:
    """Two retailers that are far apart, the more northern first.

    One is the farthest from the first retailer, and the other is the farthest from that one.
    """
    points = instance.locations[1:]

    def farthest_from(point: Array) -> Array:
        return points[np.argmax(instance.space.distances(point)[1:])]

    one = farthest_from(points[0])
    other = farthest_from(one)
    return (one, other) if one[1] >= other[1] else (other, one)


def _town_near(point: Array) -> str:
    town, kilometres = nearest_town(point)
    name = f"{town.name} ({town.country})"
    return name if kilometres <= CLOSE else f"a place {kilometres:,.0f} km from {name}"


def _amount(value: float) -> str:
    """A number with thousands marks, and with decimals only where it is small."""
    if 1e5 <= abs(value) < 1e15:
        return f"{value:,.0f}"
    return f"{value:z,.6g}"
