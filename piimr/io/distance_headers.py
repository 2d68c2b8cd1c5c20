"""What the headers of a table of distances say: which column is which, and the unit."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from .lengths import UNITS
from .tables.headers import words

DISTANCES = words("distance distances dist length distancia entfernung distanz strecke 距离 距離")
QUALIFIERS = words("road driving drive route travel total in by one way")
DIRECTIONS = words(
    """from to origin destination dest source target start end site dc depot warehouse facility
    candidate retailer store shop customer origen destino von nach desde hasta origine 起点 终点"""
)
LABELS = words("name id code no number")
NOT_LENGTHS = words(
    """time times duration minutes minute min mins hours hour hrs seconds cost price rate zeit dauer
    minuten kosten tiempo minutos costo coste durée coût"""
)
SHORT_UNITS = ("m", "mi", "ft")
"""Alone in a header, these may as well be the name of a site."""


class Unit(NamedTuple):
    """The unit of a table's numbers, as far as its headers state it."""

    length: str | None = None
    """Such as "km". None if no unit of length is stated."""
    header: str = ""
    """The text that states it, or that says that the numbers are not lengths at all."""


def is_direction(header: str) -> bool:
    """Whether a header such as "From" or "Store ID" names one end of a pair."""
    rest = [word for word in words(header) if word not in LABELS]
    return bool(rest) and all(word in DIRECTIONS for word in rest)


def names_a_distance(header: str) -> bool:
    """Whether a header says only that its column holds distances.

    >>> [names_a_distance(header) for header in ("Road distance (mi)", "km", "Miles City", "M")]
    [True, True, False, False]
    """
    rest = [word for word in words(header, brackets=True) if word not in QUALIFIERS]
    if all(word in SHORT_UNITS for word in rest):
        return False
    return all(word in DISTANCES or word in UNITS for word in rest)


def unit_of_table(headers: Iterable[str]) -> Unit:
    """The unit that the first of these texts to mention one states."""
    for header in headers:
        parts = words(header, brackets=True)
        # In a title such as "From M&S depots", a single letter is no unit.
        set_apart = words(" ".join(re.findall(r"[(\[](.*?)[)\]]", header))) + parts[-1:]
        lengths = [
            UNITS.get(word) for word in parts if word not in SHORT_UNITS or word in set_apart
        ]
        is_something_else = any(word in NOT_LENGTHS for word in parts)
        if is_something_else:
            return Unit(None, header)
        if any(lengths):
            return Unit(next(filter(None, lengths)), header)
    return Unit()


def unit_remarks(unit: Unit, wanted: str | None) -> tuple[list[str], list[str]]:
    """The notes and the warnings about a table's unit. `wanted` is the instance's, if known."""
    expected = wanted or "the unit of x and y"
    if unit.length is None and unit.header:
        return [], [
            f"{unit.header!r} does not seem to be a distance, but its numbers were taken as "
            f"distances in {expected}. The cost for each unit of distance must fit them."
        ]
    if unit.length is None:
        return [f"Assumed that the distances are in {expected}; a header can state a unit."], []
    if unit.length == (wanted or "km"):
        return [], []
    converted = f"Converted {unit.header!r} to {wanted or 'km'}."
    if wanted:
        return [converted], []
    return [], [
        f"{converted} That is right only if x and y, the cost of distance and any limit on "
        "distance are in km too. If they are not, state their unit in the headers of x and y."
    ]
