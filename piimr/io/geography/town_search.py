"""The towns that a cell of a table may mean, and how closely they match what it says."""

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from .towns import Town, find_towns, folded, is_state

SAME_PLACE = 0.05
"""Namesakes within so many degrees, such as a town and its old quarter, are one place."""
KNOWN_ABROAD = 100_000
"""A town of this many people has names in other languages, as Munich has München."""
KNOWN_IN_SHORT = 500_000
"""A town of this many people is known by a part of its name, as Frankfurt am Main is."""
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "Ä": "Ae", "Ö": "Oe", "Ü": "Ue"})


class Match(NamedTuple):
    """What was found for a cell."""

    towns: list[Town]
    """The largest first."""
    name: str
    """The part of the cell that was taken for the town's name."""
    regions: list[str]
    """The parts that were taken for its state or country."""
    left_out: list[str]
    """The parts that were not understood, other than a street and a postcode."""


@lru_cache(maxsize=2**16)
def search(text: str, state: str = "", country: str = "") -> Match:
    """The towns that a name or an address may mean.

    >>> match = search("4 Oak St, Peoria, IL 61602")
    >>> [str(town) for town in match.towns], match.regions
    (['Peoria, Illinois, US'], ['IL'])
    """
    unknown_state = [state] if state and not is_state(state) else []  # Perhaps it is a county.
    for parts, left_out in _readings(text):
        towns = find_towns(",".join(parts), "" if unknown_state else state, country)
        if towns:
            return Match(_apart(towns), parts[0], parts[1:], left_out + unknown_state)
    return Match([], text, [], [])


def choices(towns: Sequence[Town], most: int = 3) -> str:
    """Namesakes for a message, with the facts that tell them apart."""
    shown = [f"{town} ({town.population:,} people, at {town.lat}, {town.lon})" for town in towns]
    more = [f"{len(towns) - most} more"] if len(towns) > most else []
    return " or ".join(shown[:most] + more)


def is_town(text: str) -> bool:
    """Whether a name or an address gives a town anywhere."""
    return bool(search(text).towns)


def is_own_name(name: str, town: Town) -> bool:
    """Whether a name that finds a town is truly its own, as opposed to a short or an old one.

    >>> miranda_de_ebro = search("Miranda", country="Spain").towns[0]
    >>> is_own_name("Miranda", miranda_de_ebro), is_own_name("MIRANDA DE EBRO", miranda_de_ebro)
    (False, True)
    """
    asked = folded(name)
    spellings = (folded(town.name), folded(town.name.translate(_UMLAUTS)))
    if asked in spellings or f"{asked}city" in spellings:
        return True
    if asked in _parts_of(town.name):
        return town.population >= KNOWN_IN_SHORT
    is_other_script = not asked.isascii()
    return is_other_script or town.population >= KNOWN_ABROAD


def _parts_of(name: str) -> set[str]:
    """Each run of words in a name."""
    words = [folded(word) for word in re.split(r"[\s/()-]+", name)]
    ends = range(len(words) + 1)
    return {"".join(words[start:stop]) for stop in ends for start in range(stop)}


def _readings(text: str) -> Iterator[tuple[list[str], list[str]]]:
    """Ways to read a cell as a town and its regions, each with the parts that it leaves out."""
    if not text.strip():
        return
    yield [part.strip() for part in text.split(",")], []
    if bracketed := re.fullmatch(r"([^(]+)\((.+)\)\s*", text):  # A state, or perhaps a landscape.
        name, region = map(str.strip, bracketed.groups())
        yield [name, region], []
        yield [name], [region]
    # A code needs no comma before it, as in "Austin TX", and a dash may stand for a comma.
    marked = re.sub(r"(?<=[^,-]) (?=[A-Z]{2,3}\s*(,|$|\d))| [-–] |\n", ",", text)
    parts = [part.strip() for part in marked.split(",")][:12]
    names = [" ".join(word for word in part.split() if not _has_digit(word)) for part in parts]
    starts = list(range(len(parts) if _has_digit(text) else 1))
    if len(parts) > 2 and re.fullmatch(r"\d{1,3}\w?", parts[1]):
        starts = starts[2:]  # It is a street and a house number, as in "Via Alta, 3, Verona".
    for start in starts:
        rest = list(filter(None, names[start:]))
        left_out = _after_the_street(parts[:start])
        # In "Oak St 4, Smallville, Washington", the town is not Washington.
        if names[start] and (not left_out or _is_town_with_region(rest)):
            yield rest, left_out


def _after_the_street(parts: list[str]) -> list[str]:
    """The parts after the last one that has a number."""
    numbered = [position for position, part in enumerate(parts) if _has_digit(part)]
    street_ends = max(numbered, default=-1) + 1
    if numbered == [0] and parts[0].isdecimal():  # The street follows, as in "12, rue Haute".
        street_ends += 1
    return parts[street_ends:]


def _is_town_with_region(parts: list[str]) -> bool:
    return len(parts) > 1 and (not is_state(parts[0]) or is_state(parts[1]))


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))


def _apart(towns: tuple[Town, ...]) -> list[Town]:
    largest, *others = towns
    centre = largest.lon, largest.lat
    return [largest, *(t for t in others if math.dist(centre, (t.lon, t.lat)) > SAME_PLACE)]
