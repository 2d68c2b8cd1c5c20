"""The flags of `piimr solve` for several DCs, listed sites and limits."""

import argparse
import os
from typing import Any

from ..core.errors import InputError
from ..io.distances import read_distances, with_own_distances
from ..io.side_files import Places, read_places, with_supplier
from ..network.amounts import BY_SITE
from ..report.places import listed_sites, point_of
from ..report.site_options import typed_amounts, with_amounts, without_sites
from . import table
from .arguments import flag, given, number

AMOUNTS = {
    "max_distance": "no retailer may be farther from its DC",
    "min_interval": "the shortest reorder interval, in periods, such as 1/52",
    "max_interval": "the longest reorder interval",
    "truck_capacity": "units in a truck to a retailer",
    "freight_cost": "per unit and unit of distance, to the retailers",
    "dc_freight_cost": "the same, to the DCs",
}
SITE_AMOUNTS = {
    "dc_cost": "what a DC costs to run, per period; repeat it with NAME=NUMBER for single sites",
    "dc_capacity": "the most demand through a DC, per period; it can be repeated likewise",
}
ROLES = {
    "candidates": "build only here; `retailers` allows a DC at any retailer",
    "existing": "DCs that are open already",
    "suppliers": "each DC orders from the nearest",
}
NAMES = (
    *("dcs", *SITE_AMOUNTS, *AMOUNTS, *ROLES),
    *("supplier_shares", "distances", "distances_sheet"),
)
"""Any of these flags makes the result a network."""
RETAILERS = "retailers"
TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods", ".geojson", ".json")


def add_flags(parser: argparse.ArgumentParser) -> None:
    """Add the flags in a group of their own."""
    group = parser.add_argument_group(
        "several DCs, and limits",
        'A PLACE is a site\'s name, a town ("Lyon, FR"), NAME=LAT,LON or NAME=X,Y, or a file of '
        "sites. Places given here replace those in the table.",
    )
    amount: dict[str, Any] = {"type": number, "metavar": "NUMBER"}
    group.add_argument("--dcs", type=_dcs, metavar="N", help="the most DCs, or auto")
    for role, text in ROLES.items():
        group.add_argument(flag(role), nargs="+", action="extend", metavar="PLACE", help=text)
    group.add_argument("--supplier-shares", **amount, nargs="+", help="or from all, in shares")
    group.add_argument(
        "--distances",
        metavar="FILE",
        help="your own distances from the sites to the retailers, as a matrix or as pairs",
    )
    group.add_argument("--distances-sheet", metavar="NAME", help="the sheet that holds them")
    for name, text in SITE_AMOUNTS.items():
        group.add_argument(flag(name), action="append", metavar="NUMBER", help=text)
    for name, text in AMOUNTS.items():
        group.add_argument(flag(name), **amount, help=text)


def possible_files(args: argparse.Namespace) -> list[str]:
    """Every text among these flags that is read if it names a file."""
    texts = [text for role in given(args, ROLES) for text in getattr(args, role)]
    return [*texts, args.distances] if args.distances else texts


def network_options(args: argparse.Namespace) -> dict[str, Any]:
    """The arguments of `solve_network`, from the table, its side files and the flags."""
    options = table.read_network_table(args)
    # All go first, since a site of the table may have the name of one that a flag gives.
    for role in given(args, ROLES):
        options = without_sites(options, role)
    at_retailers = args.candidates == [RETAILERS] and not _is_file(RETAILERS)
    for role, texts in given(args, ROLES).items():
        for text in [] if role == "candidates" and at_retailers else texts:
            _add_places(options, role, _places_in(text, role, options), args)
    if at_retailers and "candidates" in options:
        problem = "The file of --existing has candidates, which --candidates retailers leaves out"
        raise InputError(problem, "delete their rows, or that flag", argument="candidates")
    if at_retailers:
        options["candidates"] = RETAILERS

    for name, texts in given(args, BY_SITE).items():
        options = with_amounts(options, name, typed_amounts(name, texts))
    options |= given(args, [*AMOUNTS, "supplier_shares"])
    if args.distances is not None or args.distances_sheet is not None:
        path = args.file if args.distances is None else args.distances
        options["distances"] = read_distances(path, options["instance"], args.distances_sheet)
        if args.distances is None:
            options["instance"] = with_own_distances(options["instance"])

    if args.dcs is None:
        options["dcs"] = max(len(options.get("existing", ())), 1)
    else:
        options["dcs"] = None if args.dcs == "auto" else args.dcs
    return options


def _add_places(
    options: dict[str, Any], role: str, places: Places, args: argparse.Namespace
) -> None:
    """Add places to the options, with their figures. A name that another point has is numbered."""
    options.setdefault(role, {})
    for name, point in places.points.items():
        kind = "existing" if name in places.existing else "candidates"
        sites = options.setdefault(role if role == "suppliers" else kind, {})
        distinct = name if sites.get(name, point) == point else f"{name} ({len(sites) + 1})"
        sites[distinct] = point
        for argument, by_name in [("dc_cost", places.cost), ("dc_capacity", places.capacity)]:
            if name in by_name:
                options.setdefault(argument, {})[distinct] = by_name[name]
    instance = options["instance"]
    if role == "suppliers":
        instance = with_supplier(instance, places, args.dc_distance_cost)
    if places.shares and len(args.suppliers) == 1:
        options["supplier_shares"] = places.shares
    elif places.shares:
        places.warnings.append(
            "The suppliers' volumes were not used as shares, since the suppliers come from more "
            "than one file or place. Put them all in one file, or add --supplier-shares."
        )
    options["instance"] = instance.replace(
        notes=[*dict.fromkeys([*instance.notes, *places.notes])],
        warnings=[*dict.fromkeys([*instance.warnings, *places.warnings])],
    )


def _places_in(text: str, role: str, options: dict[str, Any]) -> Places:
    """The sites in a file, or the one place that the text names."""
    # A file that is missing gets the reader's message, and is not looked up as a town.
    if _is_file(text) or text.lower().endswith(TABLE_ENDINGS):
        return read_places(text, role, options["instance"])
    name, _, where = text.rpartition("=")
    try:
        x, y = point_of(options["instance"], where, listed_sites(options)).tolist()
    except InputError as error:
        raise InputError(f"{flag(role)}: {error.problem}", error.remedy, argument=role) from None
    name = name or text
    return Places({name: (x, y)}, existing={name} if role == "existing" else set())


def _is_file(text: str) -> bool:
    return os.path.isfile(os.path.expanduser(text))


def _dcs(text: str) -> int | str:
    if text == "auto":
        return text
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is neither a whole number nor auto")
    return int(text)
