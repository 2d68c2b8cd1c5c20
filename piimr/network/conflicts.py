"""Options of a network that contradict each other, and problems that are too large."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from ..core.errors import InputError
from ..core.model.instance import Instance
from ..core.wording import by_place, named
from .distances import MAX_ENTRIES

if TYPE_CHECKING:
    from .problem import Problem

MAX_RETAILERS = 20_000


def check_size(instance: Instance) -> None:
    """Refuse an instance with too many retailers."""
    if instance.n > MAX_RETAILERS:
        one_dc = by_place("use piimr.solve for one DC", "plan one DC", "plan one DC")
        raise InputError(
            f"A network takes at most {MAX_RETAILERS:,} retailers, and this instance has "
            f"{instance.n:,}",
            f"merge neighbours, or {one_dc}",
            argument="instance",
        )


def check_options_agree(problem: Problem) -> None:
    """Refuse options that are each valid, but do not go together."""
    _check_count(problem)
    _check_intervals(problem)
    _check_suppliers(problem)
    _check_sites(problem)


def _check_count(problem: Problem) -> None:
    existing = len(problem.existing.names)
    if problem.dcs is not None and problem.dcs < existing:
        raise InputError(
            f"{named('dcs')} is {problem.dcs}, but {named('existing')} holds {existing} DCs, "
            "which count towards it",
            f"raise {named('dcs')}, or make those that may close candidates",
            argument="dcs",
        )


def _check_intervals(problem: Problem) -> None:
    shortest, longest = problem.interval_limits
    if shortest <= longest:
        return
    low, high = problem.min_interval or 0, problem.max_interval or 0
    first, second = named("min_interval"), named("max_interval")
    if low > high:
        raise InputError(f"{first} is longer than {second}", "change one", argument="min_interval")
    raise InputError(
        f"{first} {low:g} and {second} {high:g} have no power of two between them",
        f"intervals are the base period {problem.instance.base_period:g} times a power of two, "
        f"such as {longest:g} and {shortest:g}",
        argument="min_interval",
    )


def _check_suppliers(problem: Problem) -> None:
    instance = problem.instance
    freight = named("dc_freight_cost")
    if problem.dc_freight_cost and not problem.suppliers.names:
        raise InputError(
            f"{freight} is charged on the distance from a supplier, and the instance has none",
            f"give {named('suppliers')}, or leave {freight} out",
            argument="dc_freight_cost",
        )
    inbound_is_free = not (problem.dc_freight_cost or instance.distance_cost[0])
    if problem.suppliers.names and not instance.has_supplier and inbound_is_free:
        raise InputError(
            f"{named('suppliers')} would change nothing, since the instance has no supplier "
            "and so no inbound distance cost",
            f"give {freight}, or an instance with a supplier",
            argument="suppliers",
        )


def _check_sites(problem: Problem) -> None:
    if problem.needs_sites and problem.builds_anywhere:
        raise _no_sites_error(problem)
    sites = len(problem.sites.names)
    n = problem.instance.n
    if problem.has_limits and sites * n > MAX_ENTRIES:
        argument = "max_distance" if problem.dc_capacity is None else "dc_capacity"
        raise InputError(
            f"{named(argument)} takes at most {MAX_ENTRIES:,} pairs of a site and a retailer, "
            f"and there are {sites:,} sites and {n:,} retailers",
            "list fewer sites, or merge retailers that are close together",
            argument=argument,
        )


def _no_sites_error(problem: Problem) -> InputError:
    argument = problem.site_options[0]
    option = f"{named(argument)} by site" if argument == "dc_cost" else named(argument)
    remedy = f"give {named('candidates')}, or {_at_retailers()}"
    if problem.existing.names:
        remedy += f", or set {named('dcs')} to {len(problem.existing.names)} to build nothing"
    fault = f"{option} needs every DC to stand on a listed site"
    return InputError(fault, remedy, argument=argument)


def unused_rows(limits: Iterable[str]) -> str:
    """The warning that the retailers have these options of a site, though none is a candidate."""
    figures = " and ".join("fixed costs" if name == "dc_cost" else "capacities" for name in limits)
    give = by_place("give ", "add ", "")
    return (
        f"Did not use the {figures} in the retailers' rows, since the retailers are not the "
        f"candidates. To use them, {give}{_at_retailers()}."
    )


def _at_retailers() -> str:
    return by_place(
        'candidates="retailers" to build at any retailer',
        f"{named('candidates')} retailers to build at any retailer",
        "tick “Build at any retailer”",
    )
