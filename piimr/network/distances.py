"""The user's own distances, such as by road: checked, and matched to the sites by name."""

import dataclasses
import os
from collections import Counter
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array, frozen
from ..core.errors import InputError, floats
from ..core.geometry.metrics import LARGEST
from ..core.model.instance import Instance
from ..core.text import listed, plural
from ..core.wording import named
from .places import Places, retailer_places

MAX_ENTRIES = 10_000_000
"""In a table of distances."""
ABSENT = -1
"""The row or column of a name that the table does not have."""


class DistanceTable(NamedTuple):
    """A table as it was read, before its names are matched.

    Attributes
    ----------
    rows, columns : tuple of str
    values : array of shape (rows, columns)
        Plain lengths, in the instance's unit. NaN is a blank.
    is_pairs : bool
        Whether the source had one line for each pair. A pair that it leaves out is then looked
        for the other way round.
    warnings : tuple of str
    file : str or None
    notes : tuple of str
        What was assumed or converted in reading it.
    """

    rows: tuple[str, ...]
    columns: tuple[str, ...]
    values: Array
    is_pairs: bool = False
    warnings: tuple[str, ...] = ()
    file: str | None = None
    notes: tuple[str, ...] = ()


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Distances:
    """The user's distances for the sites, retailers and suppliers of one problem.

    Attributes
    ----------
    outbound : array of shape (sites, retailers)
        Plain lengths. Infinity means that the site cannot serve the retailer.
    inbound : array of shape (sites, suppliers)
        Plain lengths. NaN means that the length comes from the metric.
    """

    sites: Places
    retailers: Places
    suppliers: Places
    outbound: Array
    inbound: Array
    warnings: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    file: str | None = None


def check_size(rows: int, columns: int) -> None:
    """Refuse a table of distances that is too large."""
    if rows * columns > MAX_ENTRIES:
        raise _error(
            f"would have {rows:,} by {columns:,} entries, and the most is {MAX_ENTRIES:,}",
            "list fewer sites, or merge retailers that are close together",
        )


def checked_distances(
    source: Any, instance: Instance, sites: Places, suppliers: Places
) -> Distances:
    """The distances in an array, a file, a DataFrame or another problem, for these places."""
    retailers = retailer_places(instance)
    check_size(len(sites.names), instance.n)
    if isinstance(source, Distances):
        return _carried_over(source, sites, retailers, suppliers)
    if isinstance(source, str | bytes | os.PathLike) or _is_a_frame(source):
        from ..io.distances import read_distances  # That module imports this one.

        source = read_distances(source, instance)
    if not isinstance(source, DistanceTable):
        return _from_array(source, sites, retailers, suppliers)
    try:
        return _from_table(source, sites, retailers, suppliers)
    except InputError as error:
        if source.file is None:
            raise
        raise error.in_file(source.file) from None


def _is_a_frame(source: Any) -> bool:
    return hasattr(source, "columns") and not isinstance(source, DistanceTable)


def _error(fault: str, remedy: str) -> InputError:
    return InputError(f"{named('distances')} {fault}", remedy, argument="distances")


def _from_array(source: Any, sites: Places, retailers: Places, suppliers: Places) -> Distances:
    lengths = floats("distances", source)
    lengths = np.where(np.ma.getmaskarray(np.ma.asarray(source)), np.nan, lengths)
    rows, columns = len(sites.names), len(retailers.names)
    if lengths.shape != (rows, columns):
        raise _error(
            f"has shape {lengths.shape}",
            f"give {plural(rows, 'row')} (each existing site, then each candidate) and "
            f"{plural(columns, 'column')} (each retailer)",
        )
    _check_lengths(lengths, sites, retailers)
    if np.array_equal(sites.points[-columns:], retailers.points):
        _mirror_a_triangle(lengths[-columns:])
    outbound = frozen(np.where(np.isnan(lengths), np.inf, lengths))
    by_metric = frozen(np.full((rows, len(suppliers.names)), np.nan))
    return Distances(sites, retailers, suppliers, outbound, by_metric)


def _mirror_a_triangle(square: Array) -> None:
    """If one half of the distances between the retailers is blank, fill it from the other."""
    is_given = ~np.isnan(square)
    if np.triu(is_given, 1).any() != np.tril(is_given, -1).any():
        square[:] = _filled(square, square.T)
        np.fill_diagonal(square, np.nan_to_num(square.diagonal(), posinf=np.inf))


def _check_lengths(lengths: Array, sites: Places, others: Places) -> None:
    is_too_long = np.isfinite(lengths) & (lengths > LARGEST)
    is_bad = (lengths < 0) | is_too_long
    if is_bad.any():
        site, other = np.argwhere(is_bad)[0]
        raise _error(
            f"has {lengths[site, other]:g} between {sites.names[site]} and {others.names[other]}",
            f"give a length from 0 to {LARGEST:g}, or leave it blank if there is no way",
        )


# A table with names


def _from_table(
    table: DistanceTable, sites: Places, retailers: Places, suppliers: Places
) -> Distances:
    check_size(len(table.rows), len(table.columns))
    _check_names_differ(sites, "site")
    _check_names_differ(retailers, "retailer")
    table = _with_sites_in_rows(table, sites, retailers)
    unknown = _unknown_names(table, sites.names + retailers.names + suppliers.names)
    _check_nobody_is_missing(table, sites, retailers, unknown)

    warnings = list(table.warnings)
    if unknown:
        warnings.append(
            f"{named('distances')} has {plural(len(unknown), 'name')} of no site, retailer or "
            f"supplier, whose distances were not used: {listed(unknown)}."
        )
    outbound = _looked_up(table, sites.names, retailers.names)
    if table.is_pairs:
        outbound = _filled(outbound, _looked_up(table, retailers.names, sites.names).T)
    _check_lengths(outbound, sites, retailers)
    warnings += _settle_blanks(outbound, sites, retailers, table.is_pairs)

    inbound = _inbound(table, sites, suppliers)
    warnings += _inbound_warnings(inbound, sites, suppliers)
    lengths = frozen(outbound), frozen(inbound)
    return Distances(
        sites, retailers, suppliers, *lengths, tuple(warnings), table.notes, table.file
    )


def _plain(name: str) -> str:
    """A name without the capitals and spaces that often differ between two files."""
    return " ".join(name.casefold().split())


def _positions(names: Sequence[str], headers: Sequence[str]) -> Array:
    """Where each name is among the headers, or ABSENT. The same spelling is preferred."""
    exact: dict[str, list[int]] = {}
    loose: dict[str, list[int]] = {}
    for position, header in enumerate(headers):
        exact.setdefault(header, []).append(position)
        loose.setdefault(_plain(header), []).append(position)
    spelt_exactly = set(names)
    positions = []
    for name in names:
        similar = [k for k in loose.get(_plain(name), []) if headers[k] not in spelt_exactly]
        found = exact.get(name, similar)
        if len(found) > 1:
            raise _error(f"has {name} {len(found)} times", "keep one of them")
        positions.append(found[0] if found else ABSENT)
    return np.array(positions, dtype=int)


def _check_names_differ(places: Places, noun: str) -> None:
    """Two places may share a name only if they share a point, and so their distances."""
    distinct = set(zip(places.names, map(tuple, places.points.tolist()), strict=True))
    counts = Counter(name for name, _ in distinct)
    repeated = sorted(name for name, count in counts.items() if count > 1)
    if repeated:
        raise _error(
            f"is matched by name, but more than one {noun} is called {listed(repeated)}",
            f"give each {noun} a name of its own",
        )


def _with_sites_in_rows(table: DistanceTable, sites: Places, retailers: Places) -> DistanceTable:
    """The table, turned if more names match that way. In a tie, a row is where a trip starts."""

    def matches(rows: Sequence[str], columns: Sequence[str]) -> int:
        found = np.append(_positions(sites.names, rows), _positions(retailers.names, columns))
        return int((found != ABSENT).sum())

    if table.is_pairs or matches(table.rows, table.columns) >= matches(table.columns, table.rows):
        return table
    return table._replace(rows=table.columns, columns=table.rows, values=table.values.T)


def _unknown_names(table: DistanceTable, known: Sequence[str]) -> list[str]:
    plain = {_plain(name) for name in known}
    headers = dict.fromkeys((*table.rows, *table.columns))
    return [header for header in headers if _plain(header) not in plain]


def _check_nobody_is_missing(
    table: DistanceTable, sites: Places, retailers: Places, unknown: list[str]
) -> None:
    rows, columns = table.rows, table.columns
    if table.is_pairs:
        rows = columns = tuple(dict.fromkeys((*rows, *columns)))
    faults = []
    for noun, places, headers in (("retailer", retailers, columns), ("site", sites, rows)):
        absent = np.flatnonzero(_positions(places.names, headers) == ABSENT)
        if len(absent):
            names = listed([places.names[k] for k in absent])
            faults.append(f"{plural(len(absent), noun)} ({names})")
    if not faults:
        return
    fault = f"has nothing for {' and '.join(faults)}"
    remedy = "spell the names as the lists of retailers and sites do, or add them"
    if unknown:
        fault += f". It has names that match nothing ({listed(unknown)})"
        remedy += (
            ". If it uses another column of those lists, such as an ID, make that the only column "
            "that is headed name"
        )
    raise _error(fault, remedy)


def _looked_up(table: DistanceTable, starts: Sequence[str], ends: Sequence[str]) -> Array:
    """The entries for these rows and columns. NaN where the table has none."""
    rows, columns = _positions(starts, table.rows), _positions(ends, table.columns)
    lengths = np.array(table.values[np.ix_(rows, columns)], dtype=float)
    lengths[rows == ABSENT] = np.nan
    lengths[:, columns == ABSENT] = np.nan
    return lengths


def _filled(lengths: Array, others: Array) -> Array:
    return np.where(np.isnan(lengths), others, lengths)


def _settle_blanks(outbound: Array, sites: Places, retailers: Places, is_pairs: bool) -> list[str]:
    """Make each blank infinite, in place, and return the warnings about that.

    Tables often leave out the distance from a place to itself, which is 0.
    """
    columns = {name: column for column, name in enumerate(retailers.names)}
    for row, name in enumerate(sites.names):
        column = columns.get(name)
        if column is None or not np.isnan(outbound[row, column]):
            continue
        if np.array_equal(sites.points[row], retailers.points[column]):
            outbound[row, column] = 0
    is_blank = np.isnan(outbound)
    outbound[is_blank] = np.inf
    if not is_pairs or not is_blank.any():
        return []
    row, column = np.argwhere(is_blank)[0]
    return [
        f"{named('distances')} has no length for {is_blank.sum():,} of the {is_blank.size:,} pairs "
        f"of a site and a retailer, such as {sites.names[row]} and {retailers.names[column]}. "
        "In such a pair, the site cannot serve the retailer."
    ]


def _inbound(table: DistanceTable, sites: Places, suppliers: Places) -> Array:
    """The length from each supplier to each site, or else back. NaN where there is neither."""
    towards_site = _looked_up(table, suppliers.names, sites.names).T
    inbound = _filled(towards_site, _looked_up(table, sites.names, suppliers.names))
    _check_lengths(inbound, sites, suppliers)
    inbound[np.isinf(inbound)] = np.nan
    return inbound


def _inbound_warnings(inbound: Array, sites: Places, suppliers: Places) -> list[str]:
    is_blank = np.isnan(inbound)
    if is_blank.all() or not is_blank.any():
        return []
    site, supplier = np.argwhere(is_blank)[0]
    return [
        f"{named('distances')} has no length for {is_blank.sum():,} of the {is_blank.size:,} pairs "
        f"of a supplier and a site, such as {suppliers.names[supplier]} and {sites.names[site]}. "
        "For those, the length comes from the coordinates."
    ]


# The distances of another problem


def _carried_over(old: Distances, sites: Places, retailers: Places, suppliers: Places) -> Distances:
    """The distances for some of the same sites and retailers, in any order."""
    rows, columns = _same_places(sites, old.sites), _same_places(retailers, old.retailers)
    for places, positions in ((sites, rows), (retailers, columns)):
        if (positions == ABSENT).any():
            name = places.names[positions.argmin()]
            remedy = "keep the sites and retailers where they were, or give new distances"
            raise _error(f"has nothing for {name}, which is new or has moved", remedy)
    sources = _same_places(suppliers, old.suppliers)
    inbound = np.full((len(rows), len(sources)), np.nan)
    is_known = sources != ABSENT
    inbound[:, is_known] = old.inbound[np.ix_(rows, sources[is_known])]
    lengths = frozen(old.outbound[np.ix_(rows, columns)]), frozen(inbound)
    return Distances(sites, retailers, suppliers, *lengths, old.warnings, old.notes, old.file)


def _same_places(places: Places, old: Places) -> Array:
    """Where each place is in the old list, or ABSENT. Of several at one point, the name decides."""
    if places.names == old.names and np.array_equal(places.points, old.points):
        return np.arange(len(old.names))
    by_point, by_name_and_point = {}, {}
    for position, (name, (x, y)) in enumerate(zip(old.names, old.points.tolist(), strict=True)):
        by_point[x, y] = position
        by_name_and_point[name, x, y] = position
    positions = [
        by_name_and_point.get((name, x, y), by_point.get((x, y), ABSENT))
        for name, (x, y) in zip(places.names, places.points.tolist(), strict=True)
    ]
    return np.array(positions, dtype=int)
