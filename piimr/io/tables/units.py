"""Units that headers state, such as "per week" or "per mile", made to agree with each other."""

import re
import unicodedata
from collections.abc import Mapping
from typing import Any

from ...core.errors import InputError
from ...core.text import plural
from ..lengths import UNITS, in_units, unit_in
from ..remedies import give
from . import vocabulary as known
from .headers import ALIASES, LIMITS, has_word, key, words
from .periods import (
    UNCLEAR,
    in_periods,
    is_per_something_else,
    part_of_year,
    period_in,
    period_lasting,
)
from .sheets import quoted
from .table import Table

PER_PERIOD = ("demand", "holding_cost", *LIMITS)
"""The fields that are amounts per period."""
_MULTIPLES = {word: factor for factor, names in known.MULTIPLES.items() for word in names}
_ZEROS = re.compile(r"(?<![\d.,])(?:10*[,. ]?)?(000(?:[,. ]?000)*)(?!\d)|(?<![a-z])[x×] ?1(0+)\b")
"""Such as '000, 1,000,000 or x100."""


def reconcile(table: Table, given: Mapping[str, Any]) -> None:
    """Convert the table's values in place, with a note on each change, and record their units.

    `given` may hold the period, and the `length_unit` of another table that this one must fit.
    """
    _refuse_percentage(table)
    stated = _stated_periods(table, is_given="period" in given)
    period = given.get("period") or stated.get("demand") or stated.get("holding_cost")
    table.is_period_stated = period is not None
    table.period = period or "year"
    if "demand" not in stated:
        if "period" not in given:
            table.remarks.notes.append(
                f"Assumed that the demand is per {table.period}; if it is a week, for example, "
                f"{give(period='week')}."
            )
        _check_parts_of_year(table)
    for field in PER_PERIOD:
        if field in stated:
            _convert(table, field, in_periods(table.period, stated[field]), f"per {table.period}")
        elif field in table.values:
            _doubt_period(table, field)
    for field in (*PER_PERIOD, "order_cost", "trip_cost"):
        _convert_multiple(table, field)
    _convert_coordinates(table, given.get("length_unit"))
    _convert_distance_cost(table, given.get("metric"))


def check_span(table: Table, years: float) -> None:
    """Warn if a demand that covers so many years is far from being that of one period."""
    period = table.period
    fitting = period_lasting(years)
    if fitting != period:
        remedy = give(period=fitting) if fitting else f"scale it to a {period} in the table"
        table.remarks.warnings.append(
            f"The demand is that of {plural(round(years * 365), 'day')}, but was taken for a whole "
            f"{period}'s: {remedy}."
        )


def multiple_in(header: str) -> float | None:
    """How many units each 1 in a column stands for. None if the header says so unclearly.

    >>> multiple_in("Demand ('000)"), multiple_in("Sales (millions)"), multiple_in("Sales (M)")
    (1000.0, 1000000.0, None)
    """
    text = unicodedata.normalize("NFKC", header).casefold()
    parts = words(header, brackets=True) + re.findall("百万|千万|万|亿|千(?!克)", text)
    factors = [_MULTIPLES[word] for word in dict.fromkeys(parts) if word in _MULTIPLES]
    for match in _ZEROS.finditer(text):
        factors.append(10.0 ** min(match[0].count("0"), 300))
    is_a_divisor = re.search(r"(per|/) ?(\d|thousand|million)", text) is not None
    if len(factors) > 1 or (factors and is_a_divisor):
        return None
    if not known.UNCLEAR_MULTIPLES.isdisjoint(parts) and not re.search(r"m\^?3", text):
        return None
    return factors[0] if factors else 1.0


def _convert(table: Table, field: str, factor: float, unit: str) -> None:
    if field in table.values and factor != 1:
        table.values[field] = table.values[field] * factor
        table.remarks.notes.append(f"Converted the column {table.headers[field]!r} to {unit}.")


def _refuse_percentage(table: Table) -> None:
    header = table.headers.get("holding_cost", "")
    if "%" in header or has_word(header, ("percent", "pct")):
        raise InputError(
            f"The column {header!r} is a percentage, but holding_cost is money for each unit",
            f"multiply it by the value of a unit, or {table.give_none('holding_cost')}",
            column=header,
        )


def _demand_headers(table: Table) -> list[str]:
    return [table.headers[part] for part in ("demand", *table.summed) if part in table.headers]


def _stated_periods(table: Table, is_given: bool) -> dict[str, str]:
    """The period of each field whose header states one."""
    parts = _demand_headers(table)
    if len({(period_in(header), multiple_in(header)) for header in parts}) > 1:
        raise InputError("The demand columns to be summed differ in their units", "make them agree")
    stated = {}
    for field in PER_PERIOD:
        period = period_in(table.headers[field]) if field in table.values else None
        if period == UNCLEAR and field == "demand" and not is_given:
            header = table.headers[field]
            raise InputError(_not_understood(header), _state_period(field), column=header)
        if period not in (None, UNCLEAR):
            stated[field] = period
    if sum(part_of_year(header) > 0 for header in parts) > 1:
        stated.pop("demand", None)  # The sum of three monthly demands is not a month's.
    return stated


def _doubt_period(table: Table, field: str) -> None:
    """Say which period was used for a column whose header gives none that is known."""
    header = table.headers[field]
    # Costs are most often quoted by the year, and a bare "Rent" gives no hint that it is not.
    is_bare_cost = field.endswith("cost") and table.period != "year" and key(header) != key(field)
    is_unclear = period_in(header) == UNCLEAR or is_bare_cost
    if is_unclear or (field != "demand" and _has_unknown_word(header, field)):
        table.remarks.warnings.append(
            f"{_not_understood(header)}, so its numbers were taken as per {table.period}. If that "
            f"is wrong, {_state_period(field)}."
        )
    elif field != "demand":
        table.remarks.notes.append(
            f"Assumed that {quoted(header)} is per {table.period}, as the demand is."
        )


def _has_unknown_word(header: str, field: str) -> bool:
    """Whether a word, such as the "pcm" of "Rent (£ pcm)", may be a period that is not known."""
    parts = words(header, brackets=True)
    if key(header) in ALIASES[field] or field == "capacity":  # Only its brackets can hold one.
        parts = parts[len(words(header)) :]
    return any(word not in known.COST_WORDS and not word.isdigit() for word in parts)


def _not_understood(header: str) -> str:
    return f"The period of the column {quoted(header)} was not understood"


def _state_period(field: str) -> str:
    return (
        "give the numbers for a day, week, month, quarter or year, and head the column so, as in "
        f"'{field} per month'"
    )


def _check_parts_of_year(table: Table) -> None:
    parts = list(map(part_of_year, _demand_headers(table)))
    if not parts or not all(parts):
        return
    check_span(table, sum(parts))


def _convert_multiple(table: Table, field: str) -> None:
    if field not in table.values:
        return
    header = table.headers[field]
    multiple = multiple_in(header)
    is_symbol_k = field == "order_cost" and re.search(r"(?<![\w$€£])K\b(?![$€£])", header)
    if is_symbol_k and multiple == 1000:  # K is the order cost's own symbol.
        return
    if multiple is None or (field in PER_PERIOD and is_per_something_else(header)):
        _doubt_unit(table, header, "write the numbers out in full, and take the unit off")
    else:
        _convert(table, field, multiple, "single units")


def _doubt_unit(table: Table, header: str, remedy: str) -> None:
    table.remarks.warnings.append(
        f"The unit in the header {quoted(header)} was not understood, so its numbers were used as "
        f"they are. If that is wrong, {remedy} the header."
    )


def _convert_coordinates(table: Table, wanted: str | None) -> None:
    """Record the unit of the table's distances, after converting x and y to the `wanted` one."""
    if "lat" in table.values:
        table.length_unit = "km"
        return
    x, y = (unit_in(table.headers.get(axis, "")) for axis in "xy")
    if x and y and x != y:
        problem = f"{quoted(table.headers['x'])} and {quoted(table.headers['y'])} differ in units"
        raise InputError(problem, "give x and y in the same unit", column=table.headers["y"])
    table.length_unit = wanted or x or y
    for axis in "xy":
        _convert(table, axis, in_units(x or y, wanted), str(wanted))


def _convert_distance_cost(table: Table, metric: object) -> None:
    header = table.headers.get("distance_cost", "")
    if has_word(header, known.GOODS | known.UNCLEAR_MULTIPLES - UNITS.keys()):
        _doubt_unit(table, header, "give the cost of one shipment for one km, and say so in")
        return
    lots = re.search(r"(\d[\d,]{0,9})\s*(km|mi)", header.casefold())  # As in "per 100 km".
    count = int(lots[1].replace(",", "")) if lots else 1
    factor = in_units(table.length_unit, unit_in(header), metric) / max(count, 1)
    _convert(table, "distance_cost", factor, f"per {table.length_unit or 'unit of x and y'}")
