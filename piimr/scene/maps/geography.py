"""Sea, land, borders and towns under a geographic map."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ...core.arrays import Array
from ...io.geography.land import borders, land
from ...io.geography.towns import Town, chief_towns
from ..primitives.marks import Mark, joined, rectangles
from ..primitives.styles import BROWN, STYLES, dots
from .projection import Chart

TOWNS = 14
"""How many towns a window shows."""
TOWN = dots("cross", 4.5, BROWN, 2)
LETTER = np.array([0.0045, 0])
CLEAR = np.array([0.015, 0.035])
"""As shares of a window: half the width of a letter, and the room that a name keeps from a site."""


def geography(chart: Chart, window: Array) -> list[Mark]:
    """The marks for a window."""
    shores, frontiers, towns = _within(tuple(chart.on_globe(window).flat))
    towns = [town for town in towns if _stands_clear(town, chart.sites, window)]
    places = [(town.lon, town.lat) for town in towns]
    return [
        Mark("land", rectangles(chart.on_globe(window)), STYLES["land"]),
        Mark("land", shores, STYLES["land"].but(fill=("#FDFCF7", "#191917"), z=0.1)),
        Mark("countries", np.vstack([shores, frontiers])),
        Mark("towns", places, TOWN),
        Mark("towns", places, labels=[town.name for town in towns]),
    ]


def _stands_clear(town: Town, sites: Array, window: Array) -> bool:
    """Whether its name is too far from every site to be taken for that site's name."""
    room = (CLEAR + LETTER * len(town.name)) * (window[1] - window[0])
    return bool((abs(sites - (town.lon, town.lat)) > room).any(axis=1).all())


@lru_cache(maxsize=4)
def _within(corners: Sequence[float]) -> tuple[Array, Array, list]:
    """The shores, borders and largest towns in a window. A cache needs a tuple, not an array."""
    window = np.reshape(corners, (2, 2))
    return joined(land(window)), joined(borders(window)), chief_towns(window, TOWNS)
