"""One set of options for a network, from a table, its side files and what the user typed.

The terminal and the planner both use this.
"""

from collections.abc import Iterable, Mapping
from typing import Any

from ..core.errors import InputError
from ..core.wording import named
from ..network.amounts import BY_SITE, OTHERS


def typed_amounts(argument: str, texts: Iterable[str]) -> dict[str | None, float]:
    """The amounts in texts such as "500" and "Leeds=900". A later text replaces an earlier one.

    >>> typed_amounts("dc_cost", ["500", "Leeds = 1e3"])
    {None: 500.0, 'Leeds': 1000.0}
    """
    amounts: dict[str | None, float] = {}
    for text in texts:
        name, _, number = text.rpartition("=")
        try:
            numerator, slash, denominator = number.partition("/")
            value = float(numerator) / (float(denominator) if slash else 1)
        except (ValueError, ZeroDivisionError):
            remedy = "give a plain number such as 1234.5, or one for a site such as Leeds=900"
            raise InputError(f"{named(argument)} is {text!r}", remedy, argument=argument) from None
        amounts[name.strip() or OTHERS] = value
    return amounts


def without_sites(options: Mapping[str, Any], role: str) -> dict[str, Any]:
    """The options without the table's "candidates", "existing" or "suppliers", or their figures."""
    kept = dict(options)
    dropped = kept.pop(role, {})
    if role == "suppliers":
        kept.pop("supplier_shares", None)
        return kept
    for argument in BY_SITE:
        values = kept.get(argument, {})
        kept[argument] = {name: value for name, value in values.items() if name not in dropped}
    return kept


def with_amounts(
    options: Mapping[str, Any], argument: str, amounts: Mapping[Any, float]
) -> dict[str, Any]:
    """The options with further costs or capacities by site, which replace those in a table."""
    return {**options, argument: {**options.get(argument, {}), **amounts}}
