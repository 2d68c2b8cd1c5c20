"""Units that headers state, such as "per week" or "per mile", made to agree with each other."""

import itertools
import re
import unicodedata

from ...arrays import Array
from ...errors import InputError
from ...model.instance import PER_YEAR
from .headers import words
from .vocabulary import KILOMETRES, PERIODS


def reconcile(
    headers: dict[str, str], columns: dict[str, Array], period: str | None, notes: list[str]
) -> str:
    """Convert `columns` in place, noting each change, and return the period."""

    def convert(field: str, factor: float, what: str) -> None:
        if field in columns and factor != 1:
            columns[field] = columns[field] * factor
            notes.append(f"Converted the column {headers[field]!r} to {what}.")

    demand, holding = headers.get("demand", ""), headers.get("holding_cost", "")
    if "%" in holding:
        raise InputError(
            f"The column {holding!r} is a percentage, but holding_cost is money for each unit: "
            'multiply it by the value of a unit, or give columns={"holding_cost": None}.'
        )
    stated = {"demand": _period(demand), "holding_cost": _period(holding)}
    common = period or stated["demand"] or stated["holding_cost"] or "year"
    if not period and (unstated := [field for field, own in stated.items() if own is None]):
        remedy = "give period=" if len(unstated) == 2 else "say so in its header"
        notes.append(
            f"Assumed that the period of {' and '.join(unstated)} is a {common}; if not, {remedy}."
        )
    for field, own in stated.items():
        convert(field, PER_YEAR[own or common] / PER_YEAR[common], f"per {common}")
    convert("demand", _multiple(demand), "single units")

    rate = headers.get("distance_cost", "")
    coordinates = 1.0 if "lat" in columns else _length(headers["x"])
    lots = re.search(r"(\d+)\s*(km|mi)", rate)
    per = (_length(rate) or coordinates or 1) * (int(lots[1]) or 1 if lots else 1)
    unit = "km" if "lat" in columns else "unit of x and y"
    convert("distance_cost", (coordinates or _length(rate) or 1) / per, f"per {unit}")
    return common


def _period(header: str) -> str | None:
    """From "weekly" or "per week", but not from "52 week" or "year 2024"."""
    parts = words(header.replace("/", " per ").replace("p.a.", " pa "), brackets=True)
    after_per = {b for a, b in itertools.pairwise(parts) if a in ("per", "pro", "por", "par")}
    for period, (nouns, adjectives, characters) in PERIODS.items():
        stems = adjectives.split()
        described = any(w == s or (len(s) > 3 and w.startswith(s)) for w in parts for s in stems)
        if (
            described
            or after_per & set(nouns.split())
            or re.search(rf"(?<!\d)[{characters}]", header)
        ):
            return period
    return None


def _multiple(header: str) -> float:
    text = unicodedata.normalize("NFKC", header).casefold()
    if "万" in text:
        return 10_000
    if re.search(r"\bmillions?\b|\bmio\b", text):
        return 1_000_000
    return (
        1000
        if re.search(r"(?<![\d.,])(1[,.]?)?000(?!\d)|thousand|\btsd\b|\(k\)|千(?!克)", text)
        else 1
    )


def _length(header: str) -> float | None:
    """The header's unit of length, in km."""
    parts = re.findall(r"[a-z]+", " ".join(words(header, brackets=True)))
    return next((KILOMETRES[part] for part in parts if part in KILOMETRES), None)
