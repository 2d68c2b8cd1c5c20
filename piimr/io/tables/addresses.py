"""Rows with no coordinates, placed at their towns.

A town matches by its own name, in the country or state that its row gives or that the other rows
share. Any looser match is listed in a warning or an error.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...core.errors import InputError, bad_argument
from ...core.text import listed, plural
from ..geography.town_search import Match, choices, is_own_name, search
from ..geography.towns import Town, is_country, is_state
from ..remedies import give
from .sheets import quoted, text_of
from .table import Table

DOMINANT = 20
"""A town this many times larger than all its namesakes is the one that is meant."""
CITY = 250_000
"""Within its country, a dominant town of this many people is taken with no warning."""
MOST_SHOWN = 8
MOSTLY = 0.75
"""If this share of the rows is in one town, the distances within it decide the plan."""


class Address(NamedTuple):
    town: str
    state: str
    country: str


class Region(NamedTuple):
    """A country, or one state of it, that most rows share."""

    country: str
    state: str | None
    is_unanimous: bool

    def holds(self, town: Town) -> bool:
        return town.country == self.country and self.state in (None, town.state)


@dataclass
class Placing:
    """The rows with one address, and the towns that it may mean."""

    address: Address
    match: Match
    positions: list[int] = field(default_factory=list)
    town: Town | None = None
    doubt: str = ""
    """Why the user should check the town."""


def address_of(table: Table, position: int, country: str | None = None) -> Address:
    """A site's town, state and country. `country` stands for a blank or missing cell."""
    town, state, own_country = (
        text_of(table.cells[part][position]) if part in table.cells else ""
        for part in Address._fields
    )
    return Address(town, state, own_country or country or "")


def place_by_name(table: Table, country: str | None, nearby: Sequence[Town] = ()) -> None:
    """Fill the blank latitudes and longitudes.

    `nearby` are towns of the same problem from another table, which count as other rows do.
    """
    if "town" not in table.cells or "x" in table.values:
        return
    if country is not None and not is_country(country):
        raise bad_argument("country", country, "give a name or code, such as GB")
    points = table.points()
    by_address: dict[Address, Placing] = {}
    for position in np.flatnonzero(np.isnan(points).all(axis=1)).tolist():
        address = address_of(table, position, country)
        placing = by_address.setdefault(address, Placing(address, search(*address)))
        placing.positions.append(position)
    placings = list(by_address.values())
    _settle_all(placings, nearby)
    guesses = [f"{_where(table, p)} at {p.town}, {p.doubt}" for p in placings if p.town and p.doubt]
    _refuse_unplaced(table, placings, guesses)
    rows_at = Counter[Town]()
    for placing in placings:
        if town := placing.town:
            points[placing.positions] = town.lon, town.lat
            rows_at[town] += len(placing.positions)
    table.values["lon"], table.values["lat"] = points.T
    if rows_at:
        _tell(table, rows_at, guesses)


def _settle_all(placings: list[Placing], nearby: Sequence[Town]) -> None:
    clear = [each for each in placings if _is_clear(each.match.towns)]
    regions = _shared_regions([*(each.match.towns[0] for each in clear), *nearby])
    by_state = {each.match.towns[0].country for each in clear if _gives_state(each.match)}
    for placing in placings:
        _settle(placing, regions)
        if placing.town:
            _check_country(placing, placing.town, regions, by_state)


def _is_clear(towns: list[Town]) -> bool:
    return len(towns) == 1 or (len(towns) > 1 and _dominates(towns[0], towns[1]))


def _dominates(town: Town, other: Town) -> bool:
    return town.population >= DOMINANT * other.population


def _gives_state(match: Match) -> bool:
    return any(is_state(region, match.towns[0].country) for region in match.regions)


def _shared_regions(towns: list[Town]) -> list[Region]:
    """The state of all these towns, if they share one, then the country of two thirds of them."""
    if len(towns) < 2:
        return []
    country, count = Counter(town.country for town in towns).most_common(1)[0]
    if count < max(2, len(towns) * 2 / 3):
        return []
    regions = [Region(country, None, is_unanimous=count == len(towns))]
    if len(towns) > 2 and len({(town.country, town.state) for town in towns}) == 1:
        regions.insert(0, Region(country, towns[0].state, is_unanimous=True))
    return regions


def _settle(placing: Placing, regions: list[Region]) -> None:
    """Choose among the namesakes, and say what is doubtful about the choice."""
    namesakes = placing.match.towns
    region = next((each for each in regions if any(map(each.holds, namesakes))), None)
    towns = list(filter(region.holds, namesakes)) if region else namesakes
    if not _is_clear(towns) or _dominates(namesakes[0], towns[0]):
        return
    placing.town = towns[0]
    placing.doubt = _doubt(placing.match, towns, region)


def _doubt(match: Match, towns: list[Town], region: Region | None) -> str:
    """Why the first of `towns`, which are the match's within the region, may be the wrong one."""
    town = towns[0]
    namesakes = match.towns
    is_largest = town == namesakes[0]
    is_sure_of_region = region is None or region.is_unanimous or _is_clear(namesakes)
    is_the_city = town.population >= CITY and len({each.country for each in towns}) == 1
    if not is_own_name(match.name, town):
        return "although only a longer name or another name of it matched"
    if match.left_out:
        return f"without using {listed(list(map(quoted, match.left_out)))}"
    if is_largest and is_sure_of_region and (len(towns) == 1 or is_the_city):
        return ""
    return f"and not at {choices([other for other in namesakes if other != town])}"


def _check_country(placing: Placing, town: Town, regions: list[Region], by_state: set[str]) -> None:
    """Doubt a town abroad, unless its row names the country.

    `by_state` are the countries where rows give a state after the town. There, the TN of
    "Carthage, TN" is a state too, and not Tunisia.
    """
    home = regions[-1].country if regions else None
    codes = placing.match.regions
    meant = {c for c in by_state - {town.country} if any(is_state(code, c) for code in codes)}
    if placing.address.country or _gives_state(placing.match._replace(towns=[town])):
        return
    if home in meant:
        placing.town = None
        placing.match = placing.match._replace(towns=[])
        placing.doubt = f" in that state of {home}"
    elif meant:
        placing.doubt = f"but {codes[-1]} is also a state of {min(meant)}"
    elif home not in (None, town.country) and not codes:
        placing.doubt = f"but most towns are in {home}"


def _some(clauses: list[str]) -> str:
    more = f"; and {len(clauses) - MOST_SHOWN:,} more" if len(clauses) > MOST_SHOWN else ""
    return "; ".join(clauses[:MOST_SHOWN]) + more


def _where(table: Table, placing: Placing) -> str:
    return f"{quoted(placing.address.town)} in {table.row(placing.positions[0])}"


def _refuse_unplaced(table: Table, placings: list[Placing], guesses: list[str]) -> None:
    demand = table.numbers("demand")
    # A row with zero demand is dropped later, so it needs no place.
    unplaced = [p for p in placings if not p.town and (demand[p.positions] != 0).any()]
    if not unplaced:
        return
    clauses = []
    for placing in unplaced:
        found = choices(placing.match.towns) or f"a name that was not found{placing.doubt}"
        clauses.append(f"{_where(table, placing)} is {found}")
    problem = f"{plural(len(unplaced), 'town')} cannot be placed for sure ({_some(clauses)})"
    # The remedy must cover the doubtful rows too, or following it would leave them misplaced.
    if guesses:
        problem += f", and others can only be guessed ({_some(guesses)})"
    remedy = "add columns lat and lon, and fill them in for these rows, or correct the spelling"
    if any(len({(t.state, t.country) for t in p.match.towns}) > 1 for p in unplaced):
        remedy += (
            ", or give their state and country in columns of those names. If all are in one "
            f"country, for example, {give(country='GB')}"
        )
    raise InputError(
        problem,
        remedy,
        row=table.rows[unplaced[0].positions[0]],
        column=table.headers["town"],
    )


def _tell(table: Table, rows_at: Counter[Town], guesses: list[str]) -> None:
    shown = listed([f"({town})" for town in rows_at], 4)
    table.remarks.notes.append(
        f"Placed {plural(rows_at.total(), 'row')} at the centres of towns, from GeoNames: {shown}."
    )
    if guesses:
        table.remarks.warnings.append(
            f"Placed {_some(guesses)}. If that is wrong, add columns for the state and country, or "
            "for lat and lon."
        )
    # A town's centre is near enough for a plan across a country, but not for one within a town.
    town, count = rows_at.most_common(1)[0]
    if count > 1 and count >= MOSTLY * len(table.rows):
        table.remarks.warnings.append(
            f"Placed {count:,} rows at one point, the centre of {town}, since piimr knows towns "
            "but not streets. The distances within that town are then 0. To tell the sites apart, "
            "add columns lat and lon."
        )
