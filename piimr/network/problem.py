"""An instance together with the options of a network, checked."""

import dataclasses
import math
from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.arrays import Array, frozen, in_chunks
from ..core.errors import choice, whole
from ..core.geometry.space import Space
from ..core.model.instance import Instance, checked_instance
from ..core.text import listed, plural
from ..core.wording import named
from .amounts import (
    checked_by_site,
    checked_cost,
    checked_limit,
    checked_longest,
    checked_shares,
    retailer_rows,
)
from .conflicts import check_options_agree, check_size, unused_rows
from .distances import Distances, checked_distances
from .places import (
    ANYWHERE,
    Places,
    Points,
    checked_candidates,
    checked_places,
    checked_suppliers,
    numbered_apart,
    site_names,
    unbuilt,
)
from .straight_lines import unlike_roads

ALLOWANCE = 1 + 1e-12
"""A limit is kept if it is passed by no more than this factor, which is only rounding."""


@dataclasses.dataclass(frozen=True, init=False, eq=False, repr=False)
class Problem:
    """An instance and the options of `solve_network`, which describes the parameters.

    Attributes
    ----------
    suppliers, candidates, existing : Places
        Each has `names` and `points`, which are empty if there are none. `suppliers` holds the
        instance's own unless others were given.
    supplier_shares : array or None
        Scaled to add up to 1.
    dc_cost, dc_capacity : number or dict
        As they were given. `fixed_costs` and `capacities` give them for any DCs.
    distances : Distances or None
        The user's own, matched to the sites and the retailers.

    Raises
    ------
    InputError
        If an option is invalid or contradicts another, or the problem is too large.

    Examples
    --------
    >>> import piimr
    >>> Problem(piimr.random_instance(8), 3, existing={"Leeds": (20, 30)}).existing.names
    ('Leeds',)
    """

    instance: Instance
    dcs: int | None
    dc_cost: float | Mapping[str, float]
    candidates: Places
    existing: Places
    suppliers: Places
    supplier_shares: Array | None
    min_interval: float | None
    max_interval: float | None
    truck_capacity: float | None
    freight_cost: float
    dc_freight_cost: float
    dc_capacity: float | Mapping[str, float] | None
    max_distance: float | None
    distances: Distances | None

    def __init__(
        self,
        instance: Instance,
        dcs: int | None = None,
        *,
        dc_cost: float | Mapping[str, float] = 0,
        candidates: Points | None = None,
        existing: Points | None = None,
        suppliers: Points | None = None,
        supplier_shares: ArrayLike | Mapping[str, float] | None = None,
        min_interval: float | None = None,
        max_interval: float | None = None,
        truck_capacity: float | None = None,
        freight_cost: float = 0,
        dc_freight_cost: float = 0,
        dc_capacity: float | Mapping[str, float] | None = None,
        max_distance: float | None = None,
        distances: Any = None,
        retailer_limits: Mapping[str, ArrayLike] | None = None,
    ) -> None:
        check_size(checked_instance(instance))
        instance.refuse_own_costs(
            "A network", "its search and its proof hold only for the published costs"
        )
        doubts: list[str] = []
        offered = checked_candidates(candidates, instance)
        built = checked_places("existing", existing, "Existing DC", instance)
        if retailer_limits and not isinstance(candidates, str):
            doubts.append(unused_rows(retailer_limits))
            retailer_limits = None
        if retailer_limits:
            offered = numbered_apart(offered)
        # Sites that the user has named, or given distances, can differ though they share a point.
        by_point = distances is None and not isinstance(candidates, Mapping | Places)
        names = site_names(offered, built, by_point, doubts)

        fields = vars(self)  # The class is frozen, so its fields are set through this.
        fields.update(
            instance=instance,
            dcs=None if dcs is None else whole("dcs", dcs, 1),
            candidates=unbuilt(offered, names, built),
            existing=built,
            suppliers=checked_suppliers(suppliers, instance),
            min_interval=checked_limit("min_interval", min_interval),
            max_interval=checked_limit("max_interval", max_interval),
            truck_capacity=checked_limit("truck_capacity", truck_capacity),
            freight_cost=checked_cost("freight_cost", freight_cost),
            dc_freight_cost=checked_cost("dc_freight_cost", dc_freight_cost),
            max_distance=checked_longest(max_distance),
            distances=distances,
            _doubts=doubts,
        )
        fields["supplier_shares"] = checked_shares(supplier_shares, self.suppliers.names)
        for name, values in [("dc_cost", dc_cost), ("dc_capacity", dc_capacity)]:
            rows = retailer_rows(retailer_limits or {}, name, names)
            fields[name] = checked_by_site(name, values, self.sites, rows, doubts)
        if self.dc_capacity == math.inf:
            fields["dc_capacity"] = None
        check_options_agree(self)
        if distances is not None:
            # An array has a row for every candidate that was given.
            given = checked_distances(distances, instance, built.then(offered), self.suppliers)
            fields["distances"] = checked_distances(given, instance, self.sites, self.suppliers)

    def replace(self, **changes: Any) -> "Problem":
        """A copy with some options, or the instance, changed.

        Costs, capacities and distances by site stay with their sites, even if some are left out.
        """
        options = {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}
        for name in changes:
            choice("The option to replace", name, options)
        options["candidates"] = self.candidates if self.candidates.names else None
        own_supplier = self.instance.locations[:1]
        if self.instance.has_supplier and np.array_equal(self.suppliers.points, own_supplier):
            # The instance's own supplier goes with the instance.
            options["suppliers"] = None
        return Problem(**options | changes)

    def held_at(self, locations: Array, sites: Array) -> "Problem":
        """The same problem with just these DCs, as existing ones. A site may be ANYWHERE."""
        names = []
        points = np.array(locations)
        for dc, site in enumerate(sites):
            names.append(f"DC {dc + 1}" if site == ANYWHERE else self.sites.names[site])
            if site != ANYWHERE and self.distances is not None:
                points[dc] = self.sites.points[site]  # Its distances are found by its exact point.
        return self.replace(dcs=len(names), existing=Places(tuple(names), points), candidates=None)

    def without_limits(self) -> "Problem":
        """The same problem with no `dc_capacity` and no `max_distance`."""
        return self.replace(dc_capacity=None, max_distance=None)

    @property
    def has_limits(self) -> bool:
        """Whether there is a `dc_capacity` or a `max_distance`."""
        return self.dc_capacity is not None or self.max_distance is not None

    @property
    def site_options(self) -> list[str]:
        """The options given that apply only to listed sites."""
        is_given = {
            "distances": self.distances is not None,
            "dc_capacity": self.dc_capacity is not None,
            "max_distance": self.max_distance is not None,
            "dc_cost": isinstance(self.dc_cost, Mapping),
        }
        return [option for option, given in is_given.items() if given]

    @property
    def needs_sites(self) -> bool:
        """Whether an option is given that applies only to listed sites."""
        return bool(self.site_options)

    @property
    def knows_only_sites(self) -> bool:
        """Whether a DC away from the listed sites has no known distances, cost or capacity."""
        by_site = isinstance(self.dc_cost, Mapping) or isinstance(self.dc_capacity, Mapping)
        return by_site or self.distances is not None

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or converted in reading the distances."""
        return self.distances.notes if self.distances else ()

    @cached_property
    def odd_distances(self) -> list[str]:
        """A warning if some of the user's distances are too short or too long for a road."""
        return unlike_roads(self.distances, self.instance.space) if self.distances else []

    @property
    def warnings(self) -> tuple[str, ...]:
        """What could make a plan wrong, in the distances and the numbers by site."""
        warnings = list(vars(self)["_doubts"])
        if self.distances:
            warnings += self.distances.warnings
        warnings += self.odd_distances
        defaults = {"dc_cost": "costs nothing to run", "dc_capacity": "can hold any demand"}
        for option, default in defaults.items():
            values = getattr(self, option)
            if not isinstance(values, Mapping):
                continue
            missing = [name for name in self.sites.names if name not in values]
            if missing:
                text = f"{named(option)} has no number for {listed(missing)}"
                warnings.append(f"{text}, so a DC there {default}.")
        return tuple(warnings)

    @cached_property
    def interval_limits(self) -> tuple[float, float]:
        """The shortest and the longest power-of-two interval allowed: 0 and infinity if any is."""
        base = self.instance.base_period
        shortest = 0.0
        longest = math.inf
        if self.min_interval:
            shortest = math.ldexp(base, math.ceil(math.log2(self.min_interval / base) - 1e-9))
        if self.max_interval:
            longest = math.ldexp(base, math.floor(math.log2(self.max_interval / base) + 1e-9))
        return shortest, longest

    @cached_property
    def sites(self) -> Places:
        """The existing DCs, then the candidates. A DC's site is its index here, or ANYWHERE."""
        return self.existing.then(self.candidates)

    @property
    def new_dcs(self) -> int:
        """The most DCs that can be built, besides the existing ones."""
        room = self.instance.n if self.dcs is None else self.dcs - len(self.existing.names)
        if self.candidates.names:
            room = min(room, len(self.candidates.names))
        return min(room, self.instance.n)

    @property
    def builds_anywhere(self) -> bool:
        """Whether a DC may be built away from the listed sites."""
        return self.new_dcs > 0 and not self.candidates.names

    def is_new(self, sites: Array) -> Array:
        """Whether a DC on each site has to be built."""
        return (sites == ANYWHERE) | (sites >= len(self.existing.names))

    def fixed_costs(self, sites: Array | int) -> Array:
        """What a DC on each of these sites costs to run, per period."""
        return self._fixed_costs[sites]

    def capacities(self, sites: Array) -> Array:
        """The most demand that a DC on each of these sites may serve. Infinity is no limit."""
        return self._capacities[sites]

    @cached_property
    def _fixed_costs(self) -> Array:
        return self._for_each_site(self.dc_cost, 0)

    @cached_property
    def _capacities(self) -> Array:
        return self._for_each_site(self.dc_capacity, math.inf)

    def _for_each_site(self, option: float | Mapping[str, float] | None, default: float) -> Array:
        """An option's value at each listed site, and last at ANYWHERE."""
        if isinstance(option, Mapping):
            return frozen([*(option.get(name, default) for name in self.sites.names), default])
        return frozen(np.full(len(self.sites.names) + 1, default if option is None else option))

    @property
    def usable_sites(self) -> Array:
        """The listed sites that can have a DC. No candidate can if `dcs` leaves no room."""
        return np.arange(len(self.sites.names if self.new_dcs else self.existing.names))

    @cached_property
    def has_capacities(self) -> bool:
        """Whether some site cannot hold the whole demand."""
        return bool((self.capacities(self.usable_sites) < self.instance.demand.sum()).any())

    @cached_property
    def site_lengths(self) -> Array:
        """The plain distance from each listed site to each retailer: the user's, if given."""
        if self.distances is not None:
            return self.distances.outbound
        return in_chunks(self.retailers.lengths, self.sites.points, self.instance.n)

    @cached_property
    def may_serve(self) -> Array | None:
        """Whether each listed site may serve each retailer. None if every site may serve all."""
        if self.distances is None and not self.has_limits:
            return None
        allowed = np.isfinite(self.site_lengths)
        if self.max_distance is not None:
            allowed &= self.site_lengths <= self.max_distance * ALLOWANCE
        capacities = self.capacities(np.arange(len(allowed)))
        allowed &= self.instance.demand <= capacities[:, None] * ALLOWANCE
        return None if allowed.all() else allowed

    def supplier_lengths(self, locations: Array, sites: Array) -> Array:
        """The plain distance to each of these DCs from each supplier: the user's, if given."""
        lengths = self.sources.lengths(locations)
        if self.distances is None or not self.suppliers.names:
            return lengths
        given = self.distances.inbound[sites]
        return np.where(np.isnan(given), lengths, given)

    def supplier_distances(self, locations: Array, sites: Array) -> Array:
        """The same, as the costs use it: squared for "sqeuclidean"."""
        if self.distances is None:
            return self.sources.distances(locations)
        return self.sources.distance_for(self.supplier_lengths(locations, sites))

    @cached_property
    def retailers(self) -> Space:
        """Distances to the retailers."""
        return self.instance.space.around(self.instance.locations[1:])

    @cached_property
    def sources(self) -> Space:
        """Distances to the suppliers. Site 0 stands in if there is none, as it does in `solve`."""
        points = self.suppliers.points if self.suppliers.names else self.instance.locations[:1]
        return self.instance.space.around(points)

    def inbound(self, distances: Array) -> Array:
        """d0, from the distances to each supplier: the least, or the mean weighted by shares."""
        shares = self.supplier_shares
        return distances.min(axis=-1) if shares is None else distances @ shares

    def trucks(self, intervals: Array) -> Array:
        """m: the trucks in each retailer's delivery. A load that is full but for rounding fits."""
        if self.truck_capacity is None:
            return np.ones_like(intervals)
        return np.ceil(self.instance.demand * intervals / self.truck_capacity * (1 - 1e-12))

    def __repr__(self) -> str:
        most = "any number of DCs" if self.dcs is None else f"at most {plural(self.dcs, 'DC')}"
        return f"<Problem: {plural(self.instance.n, 'retailer')}, {most}>"
