"""Units of length: the one that a header states, and the one that an instance has."""

from ..core.model.instance import Instance
from .tables.headers import words

KILOMETRES = {"km": 1.0, "m": 0.001, "mi": 1.609344, "ft": 0.0003048}
"""How long each unit is."""
SPELLINGS = {
    "km": words("km kms kilometre kilometres kilometer kilometers"),
    "m": words("m metre metres meter meters"),
    "mi": words("mi mile miles mileage meilen millas"),
    "ft": words("ft foot feet"),
}
UNITS = {word: unit for unit, spellings in SPELLINGS.items() for word in spellings}
UNIT_OF_X_AND_Y = "Unit of x and y"
"""The label under which `Instance.origin` keeps that unit."""


def unit_in(header: str) -> str | None:
    """The unit of length that a header states, if any.

    >>> unit_in("Distance (miles)"), unit_in("Distance")
    ('mi', None)
    """
    parts = (word.strip("0123456789") for word in words(header, brackets=True))
    return next((UNITS[part] for part in parts if part in UNITS), None)


def length_unit(instance: Instance) -> str | None:
    """The unit of an instance's distances. None for a flat map whose table states none."""
    return "km" if instance.space.geographic else dict(instance.origin).get(UNIT_OF_X_AND_Y)


def in_units(length: str | None, unit: str | None, metric: object = None) -> float:
    """One `length` as a number of `unit`s. A unit that is not stated is the same as the other.

    >>> in_units("km", "m"), in_units("km", None), in_units("km", "m", "sqeuclidean")
    (1000.0, 1.0, 1000000.0)
    """
    ratio = KILOMETRES[length] / KILOMETRES[unit] if length and unit else 1.0
    return ratio**2 if metric == "sqeuclidean" else ratio
