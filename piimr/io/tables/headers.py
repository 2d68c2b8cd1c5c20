"""What a header says about its column.

A header either *names* a field, as "Latitude" does, or only *hints* at one, as "depot_latitude"
does. A hint counts only if the column's values fit it: see `evidence.py`.
"""

import re
import unicodedata
from collections.abc import Collection, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from ...core.text import listed
from . import vocabulary as known
from .sheets import quoted

FIELDS = (*known.OTHER_NAMES, *known.ADDRESS_NAMES)
PAIRS = {"lat_lon": ("lat", "lon"), "lon_lat": ("lon", "lat"), "x_y": ("x", "y")}
"""The fields that hold two coordinates in one cell."""
PLACES = ("x", "y", "lat", "lon", *PAIRS)
LIMITS = ("capacity", "fixed_cost")
"""The fields that only candidate sites and existing DCs have."""
LONGEST_HEADER = 500
_FILLERS = {"de", "du", "del", "of"}
_BRACKETS = re.compile(r"\(.*?\)|\[.*?\]|\{.*?\}|【.*?】")
_ANGLE = re.compile(
    r"(?P<lat>latitud|\bbreitengrad|lat\d?\b|\blat(?=lo?ng?))"
    r"|(?P<lon>longitud|\bla?engengrad|(?:lon|lng|long)\d?\b|\blo?ng?(?=lat))"
)
_OVER_TIME = {"annual", "yearly", "quarterly", "monthly", "weekly", "daily", *known.PERIOD_NOUNS}

Chosen = Mapping[str, Any]
"""The argument `columns`: the user's choice of a column for some fields."""


class Meaning(NamedTuple):
    """The field that a header names. The lower the rank, the more surely it does."""

    field: str
    rank: int


def words(text: Any, brackets: bool = False) -> list[str]:
    """A header's words, without case, accents or, unless asked for, bracketed text."""
    decomposed = unicodedata.normalize("NFKD", str(text))
    plain = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    if not brackets:
        plain = _BRACKETS.sub(" ", plain)
    plain = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).casefold()  # As in "storeName".
    found = re.findall(r"[^\W_]+", plain)
    return [word.replace("costs", "cost") for word in found if word not in _FILLERS]


@lru_cache(maxsize=4096, typed=True)
def key(text: Any) -> str:
    """A header or a cell in the form in which it is compared."""
    return "".join(words(text))


def has_word(header: str, among: Collection[str]) -> bool:
    """Whether one of a header's words, in brackets or not, is among these."""
    return any(word in among for word in words(header, brackets=True))


ALIASES = {
    field: [key(name) for name in [field, *others.split(",")] if name.strip()]
    for field, others in (known.OTHER_NAMES | known.ADDRESS_NAMES).items()
}
_MEANINGS = {
    name: Meaning(field, rank)
    for field in known.OTHER_NAMES
    for rank, name in enumerate(ALIASES[field])
}


@lru_cache(maxsize=4096)
def meaning(header: str) -> Meaning | None:
    """The field that a header names, if any.

    >>> meaning("Annual Demand (kg)").field, meaning("X (longitude)").field
    ('demand', 'lon')
    """
    parts = words(header)
    whole = _MEANINGS.get("".join(parts))
    bracketed = _MEANINGS.get("".join(words(header, brackets=True)[len(parts) :]))
    is_vague = not parts or (whole is not None and whole.field in ("x", "y", "name", *PAIRS))
    if is_vague and bracketed and bracketed.field in PLACES:
        return bracketed  # As in "Location (lon, lat)".
    return whole or _without_qualifiers(parts) or _by_one_word(parts)


def says_name(header: str) -> bool:
    """Whether a header says "name" outright. "Store" and "City" give names without saying so."""
    named = meaning(header)
    return named is not None and named.field == "name" and named.rank < _MEANINGS["store"].rank


def _without_qualifiers(parts: list[str]) -> Meaning | None:
    core = [word for word in parts if word not in known.QUALIFIERS and not word.isdigit()]
    found = _MEANINGS.get("".join(core))
    if found is None or _is_money_spent(found.field, parts):
        return None
    return Meaning(found.field, 1 if found.rank == 0 else found.rank + 100)


def _is_money_spent(field: str, parts: list[str]) -> bool:
    """Whether it is a sum spent, such as "Annual ordering cost", where the field is a rate."""
    if not field.endswith("cost") or field == "fixed_cost":
        return False
    is_per_period = field != "holding_cost" and not _OVER_TIME.isdisjoint(parts)
    return is_per_period or "total" in parts or "sum" in parts


def _by_one_word(parts: list[str]) -> Meaning | None:
    if len(parts) > 1 and parts[-1] == "name" and known.NOT_SITES.isdisjoint(parts):
        return _MEANINGS["location"]
    if len(parts) > 1 and parts[-1] in ("id", "code") and known.NOT_SITES.isdisjoint(parts):
        return Meaning("name", 200)
    return Meaning("demand", 1) if len(parts) <= 4 and _says_demand(parts) else None


def _says_demand(parts: list[str]) -> bool:
    """Whether the words are those of "Demand A", and not of "Demand ID" or "Demand zone"."""
    has_ending = any(word.rstrip("0123456789").endswith(known.DEMAND_ENDINGS) for word in parts)
    is_numbering = parts[-1:] in (["no"], ["num"], ["number"])
    return has_ending and not is_numbering and known.NOT_DEMAND.isdisjoint(parts)


@lru_cache(maxsize=4096)
def hint(header: str) -> str | None:
    """What one word of a header suggests that the column holds.

    This is a field, or one of three kinds of number that are not read unasked: "goods", a
    "stand-in" for demand, or some other "cost".

    >>> hint("DEPOT_LATITUDE"), hint("Monthly rent"), hint("pallets_2024")
    ('lat', 'fixed_cost', 'goods')
    """
    parts = words(header, brackets=True)
    if not parts:
        return None
    return _money_hint(words(header)) or _amount_hint(parts) or _place_hint(parts)


def _money_hint(parts: list[str]) -> str | None:
    costs = [word for word in parts if _is_cost_word(word)]
    if not costs and known.RENTS.isdisjoint(parts):
        return None
    if not known.RATIO_WORDS.isdisjoint(parts):  # A "cost index" is no sum of money.
        return None
    harmless = known.SITE_WORDS | known.MONEY_WORDS | known.RENTS | known.FIXED_WORDS | _OVER_TIME
    others = [word for word in parts if word not in harmless and not word.isdigit()]
    is_plain_cost = set(others) <= {"cost", "costo", "coste", "custo", "cout", "kosten"}
    says_fixed = not {"fixed", "fixkosten"}.isdisjoint(parts)
    is_of_vehicles = not (known.VEHICLES | known.ORDER_WORDS).isdisjoint(parts)
    return "fixed_cost" if (is_plain_cost or says_fixed) and not is_of_vehicles else "cost"


def _is_cost_word(word: str) -> bool:
    return word in ("costo", "costos", "coste", "costes") or word.endswith(known.COST_STEMS)


def _amount_hint(parts: list[str]) -> str | None:
    if "cap" in parts[1:] or any(stem in word for word in parts for stem in known.CAPACITY_STEMS):
        return "capacity" if known.VEHICLES.isdisjoint(parts) else None
    is_numbering = parts[-1] in known.CODE_WORDS - {"year"}  # But not "number of pallets".
    if is_numbering or not known.NOT_DEMAND.isdisjoint(parts):
        return None
    if "per" in parts:  # A "penalty per pallet" counts no pallets.
        parts = parts[: parts.index("per")] or parts
    stems = {word.rstrip("0123456789") for word in parts} | set(parts)  # As in "pop2020".
    if stems & known.DEMAND_WORDS or _says_demand(parts):
        return "demand"
    if stems & known.GOODS:
        return "goods"
    return "stand-in" if stems & known.STAND_INS else None


def _place_hint(parts: list[str]) -> str | None:
    angles = dict.fromkeys(str(match.lastgroup) for match in _ANGLE.finditer(" ".join(parts)))
    if angles:
        return "_".join(angles)
    others = [word for word in parts if word not in known.SITE_WORDS | known.AXIS_WORDS]
    if others in (["x"], ["y"], ["x", "y"]):
        return "_".join(others)
    axes = [word for word in others if word in ("x", "y")]
    if len(axes) == 1 and any(word.startswith("coord") for word in parts):  # As in "x_coord_ft".
        return axes[0]
    ends = {parts[0], parts[-1]}
    for field, names in known.ADDRESS_WORDS.items():
        if ends & names:
            return field
    return "name" if ends & known.NAME_WORDS and known.NOT_SITES.isdisjoint(parts) else None


def candidates(row: list[str], chosen: Chosen) -> dict[str, list[int]]:
    """For each field, the columns whose headers name it, the surest first. `chosen` overrides."""
    found = _chosen_columns(row, chosen)
    # A column of towns may give the names too, so choosing it as the towns does not use it up.
    taken = {i for field in found if field not in known.ADDRESS_NAMES for i in found[field]}
    meanings = {index: meaning(header) for index, header in enumerate(row) if index not in taken}
    for (field, _), index in sorted((hit, index) for index, hit in meanings.items() if hit):
        if field not in chosen:
            found.setdefault(field, []).append(index)
    return found


def _chosen_columns(row: list[str], chosen: Chosen) -> dict[str, list[int]]:
    found = {}
    for field, choice in chosen.items():
        named = [columns_named(row, header) for header in parts_of(choice)]
        if named and all(named):
            found[field] = [index for columns in named for index in columns]
    return found


def parts_of(choice: Any) -> list[Any]:
    """The headers that an entry of `columns` names: none, one, or several to be summed."""
    if choice is None:
        return []
    return list(choice) if isinstance(choice, list | tuple) else [choice]


def columns_named(row: list[str], header: Any) -> list[int]:
    """The columns that a user may mean by a position or a header. An exact match comes first."""
    if isinstance(header, int) and 1 <= header <= len(row):
        return [header - 1]
    for form in (str.strip, _key_with_brackets, key):
        wanted = form(str(header))
        hits = [index for index, cell in enumerate(row) if form(cell) == wanted]
        if wanted and hits:
            return hits
    return []


def _key_with_brackets(text: str) -> str:
    return "".join(words(text, brackets=True))


def has_coordinates(fields: Collection[str]) -> bool:
    """Whether these fields give both coordinates, in two columns or in one."""
    return any(pair in fields or set(parts) <= set(fields) for pair, parts in PAIRS.items())


def address_columns(row: list[str], chosen: Chosen) -> dict[str, list[int]]:
    """For each part of an address that the user has not chosen, the columns that name it."""
    keys = list(map(key, row))
    found = {}
    for field in known.ADDRESS_NAMES:
        columns = [keys.index(name) for name in ALIASES[field] if name in keys]
        if columns and field not in chosen:
            found[field] = columns
    return found


def shown(row: list[str]) -> str:
    """The headers, for a message."""
    return listed([quoted(text, 30)[1:-1] for text in row if text], 20)
