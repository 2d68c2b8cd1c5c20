"""One problem: a supplier, retailers, and what ordering, shipping and holding cost."""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, frozen, in_chunks
from ..errors import InputError, bad_argument, choice, number, yes_or_no
from ..geometry.metrics import LARGEST, checked_metric, checked_points, metric_label, space_for
from ..geometry.space import Space
from ..geometry.weber import reweighted_weber_points, weber_points
from ..text import plural
from ..writing import write_whole
from .lots import POLICIES, LotSizing
from .own_costs import OwnCosts
from .saving import instance_to_json
from .summary import instance_table
from .validation import NO_SUPPLIER, SiteChecks, assumptions, labelled_lines, texts

PER_YEAR = {"year": 1, "quarter": 4, "month": 12, "week": 52, "day": 365}
COST_METHODS = (
    "cost",
    "best_intervals",
    "best_location",
    "setup_costs",
    "setup_for",
    "weber_weights",
    "breakpoints",
    "evaluate",
    "evaluate_neighbours",
    "fixed_cost",
    "lots",
    "space",
)


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Instance:
    """One supplier ships to one distribution centre (DC), which ships to n retailers.

    In every array but `demand`, entry 0 is the supplier or the DC and entry i is retailer i.
    One number in place of an array applies to every entry.

    Parameters
    ----------
    locations : array_like, shape (n + 1, 2)
        P_i, as (x, y), or (longitude, latitude) in degrees for "great-circle".
    demand : array_like, shape (n,)
        D_i > 0, in units per period.
    order_cost, trip_cost : array_like, shape (n + 1,)
        K_i per order and p_i per shipment. At each site, one of them must be above 0.
    distance_cost : array_like, shape (n + 1,)
        r_i, per shipment and unit of distance (km for "great-circle").
    holding_cost : array_like, shape (n + 1,)
        Per unit per period, as each site pays it: h_0 > 0, then h_0 + h_i with h_i >= 0.
    metric : str or float
        "sqeuclidean", "euclidean", "manhattan", "great-circle", or the p >= 1 of l_p.
    base_period : float
        T_b. Every reorder interval is T_b times a power of two.
    names : list of str, optional
        n + 1 names, the supplier's first.
    period : {"year", "quarter", "month", "week", "day"}, optional
        Lets reports give calendar time.
    notes, warnings : list of str
        What was assumed or left out in making the instance, and what could make a plan wrong.
    has_supplier : bool
        False if there is no supplier. Site 0 is then a placeholder that maps and plans leave out.
    assumed : dict, optional
        The costs that are guesses, with their values, as in {"dc_order_cost": 800}.
    origin : dict, optional
        How a table was read, as a line of text for each label, such as "Columns". Every plan
        starts with these lines. They do not count when instances are compared.
    extra_cost : function of (instance, lengths, intervals), optional
        Your own cost per period at each site. `lengths` and `intervals` have a row for each plan
        and a column for each site, and so has the result. A site's cost may depend on its own
        length and interval alone. It is at least 0, and infinity forbids.
    location_cost : function of (instance, points), optional
        Your own cost per period of a DC at each row of `points`. It is at least 0, and infinity
        forbids the place.

    Raises
    ------
    InputError
        If a value is not as above. The message names the field and the site.

    Examples
    --------
    >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
    >>> shop.cost((30, 40), [2, 0.25])
    3787.5
    >>> shop.best_intervals((30, 40))
    array([2. , 0.5])
    """

    locations: Array
    demand: Array
    order_cost: Array
    trip_cost: Array
    distance_cost: Array
    holding_cost: Array
    metric: str | float
    base_period: float
    names: tuple[str, ...] | None
    period: str | None
    notes: tuple[str, ...]
    has_supplier: bool
    warnings: tuple[str, ...]
    assumed: tuple[tuple[str, float], ...]
    origin: tuple[tuple[str, str], ...]
    extra_cost: Callable[[Instance, Array, Array], Array] | None
    location_cost: Callable[[Instance, Array], Array] | None

    def __init__(
        self,
        locations: ArrayLike,
        demand: ArrayLike,
        order_cost: ArrayLike,
        trip_cost: ArrayLike,
        distance_cost: ArrayLike,
        holding_cost: ArrayLike,
        metric: str | float = "euclidean",
        base_period: float = 1.0,
        names: Sequence[str] | None = None,
        *,
        period: str | None = None,
        notes: Sequence[str] = (),
        has_supplier: bool = True,
        warnings: Sequence[str] = (),
        assumed: Mapping[str, float] | Iterable[tuple[str, float]] = (),
        origin: Mapping[str, str] | Iterable[tuple[str, str]] = (),
        extra_cost: Callable[[Instance, Array, Array], Array] | None = None,
        location_cost: Callable[[Instance, Array], Array] | None = None,
    ) -> None:
        _refuse_other_methods(type(self))
        fields = vars(self)  # The class is frozen, so its fields cannot be set in the usual way.
        fields["metric"] = checked_metric(metric)
        is_geographic = metric == "great-circle"
        fields["locations"] = frozen(checked_points("locations", locations, is_geographic))
        if self.locations.ndim != 2 or len(self.locations) < 2:
            problem = "locations needs the supplier's point, then at least one retailer's."
            raise InputError(problem, argument="locations")
        fields["base_period"] = number("base_period", base_period, 1 / LARGEST, LARGEST)
        fields["period"] = None if period is None else choice("period", period, PER_YEAR)
        fields["notes"] = texts("notes", notes)
        fields["has_supplier"] = yes_or_no("has_supplier", has_supplier)
        fields["warnings"] = texts("warnings", warnings)
        fields["assumed"] = assumptions(assumed)
        fields["origin"] = labelled_lines("origin", origin)
        fields["names"] = None if names is None else texts("names", names)

        checks = SiteChecks(self.n, self.names)
        fields["demand"] = checks.column("demand", demand, first=1)
        fields["order_cost"] = checks.column("order_cost", order_cost, first=0)
        fields["trip_cost"] = checks.column("trip_cost", trip_cost, first=0)
        fields["distance_cost"] = checks.column("distance_cost", distance_cost, first=0)
        fields["holding_cost"] = checks.column("holding_cost", holding_cost, first=0)
        checks.check_model(self.demand, self.fixed_cost, self.holding_cost)

        fields["extra_cost"] = extra_cost
        fields["location_cost"] = location_cost
        if self.has_own_costs:
            fields["own"] = OwnCosts(self)

    # What it is

    @property
    def n(self) -> int:
        """The number of retailers."""
        return len(self.locations) - 1

    def name(self, site: int) -> str:
        """A site's name, given or made up.

        Parameters
        ----------
        site : int
            0 for the supplier, i for retailer i.

        Returns
        -------
        str

        Examples
        --------
        >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
        >>> shop.name(1)
        'Retailer 1'
        """
        if self.names:
            return self.names[site]
        if site:
            return f"Retailer {site}"
        return "Supplier" if self.has_supplier else NO_SUPPLIER

    @property
    def has_own_costs(self) -> bool:
        """Whether it has an `extra_cost` or a `location_cost`."""
        return self.extra_cost is not None or self.location_cost is not None

    @cached_property
    def own(self) -> OwnCosts | None:
        """The changed model. It is None unless `__init__` has set it."""
        return None

    def refuse_own_costs(self, who: str, why: str) -> None:
        """Raise an InputError if it has the user's own costs, which `who` would leave out."""
        if self.has_own_costs:
            name = "location_cost" if self.extra_cost is None else "extra_cost"
            raise InputError(f"{who} cannot use your {name}, since {why}.", argument=name)

    def refuse_own_policy(self, policy: str) -> None:
        """With the user's own costs, only powers of two of the base period can be found."""
        if choice("policy", policy, POLICIES) != "power-of-two":
            why = "its formulas hold only for the published model"
            self.refuse_own_costs(f"The policy {policy!r}", why)

    @cached_property
    def space(self) -> Space:
        """The metric, tied to the sites."""
        return space_for(self.metric, self.locations)

    @cached_property
    def lots(self) -> LotSizing:
        """The lot-sizing problem that is left once the setup costs are known."""
        return LotSizing(self.demand, self.holding_cost, self.base_period)

    @cached_property
    def fixed_cost(self) -> Array:
        """K_i + p_i."""
        return frozen(self.order_cost + self.trip_cost)

    # What a choice costs. Each method takes one location or vector, or an array of them.

    def setup_costs(self, location: ArrayLike) -> Array:
        """S_i(X) = K_i + p_i + r_i d(X, P_i): the cost of one delivery on each leg.

        Parameters
        ----------
        location : array_like, shape (..., 2)
            One X, or an array of them.

        Returns
        -------
        ndarray, shape (..., n + 1)

        Raises
        ------
        InputError
            If a location is not a point on the map.

        Examples
        --------
        >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
        >>> shop.setup_costs((30, 40))
        array([1900.,  250.])
        """
        points = checked_points("location", location, self.space.geographic)
        return self.setup_for(self.space.distances(points))

    def setup_for(self, distances: Array) -> Array:
        """S_i for these distances d(X, P_i)."""
        return self.fixed_cost + self.distance_cost * distances

    def weber_weights(self, intervals: Array) -> Array:
        """r_i / T_i: what a unit of distance to each site costs per period."""
        return self.distance_cost / intervals

    def cost(self, location: ArrayLike, intervals: ArrayLike | None = None) -> Any:
        """Z(X, T): the cost per period, with your own costs if there are any.

        Parameters
        ----------
        location : array_like, shape (..., 2)
            One X, or an array of them.
        intervals : array_like, shape (..., n + 1), optional
            One T, the DC's first, or an array of them. By default, the best powers of two at X.

        Returns
        -------
        float, or ndarray for many

        Raises
        ------
        InputError
            If a location is not a point on the map, or an interval is not above 0.

        Examples
        --------
        >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
        >>> shop.cost([(0, 0), (30, 40)])
        array([4600., 3725.])
        """
        points = checked_points("location", location, self.space.geographic)
        are_many = points.size > 2
        if intervals is None and are_many:
            costs = in_chunks(self._least_cost, points.reshape(-1, 2), self.n + 1)
            return costs.reshape(points.shape[:-1])
        if intervals is None:
            chosen = self.best_intervals(points)
        else:
            chosen = SiteChecks(self.n).intervals(intervals)
        costs = self.evaluate(points, chosen, self.setup_costs(points))
        return costs if costs.ndim else float(costs)

    def _least_cost(self, points: Array) -> Array:
        setup = self.setup_costs(points)
        intervals = self.own.best_intervals(points) if self.own else self.lots.power_of_two(setup)
        return self.evaluate(points, intervals, setup)

    def evaluate(self, points: Array, intervals: Array, setup: Array) -> Array:
        """Z for checked points, with their intervals and setup costs. All costs are found here."""
        costs = self.lots.cost(setup, intervals)
        return costs + self.own.added(points, intervals) if self.own else costs

    def evaluate_neighbours(
        self, location: Array, intervals: Array, sites: Array, factors: Array
    ) -> tuple[Array, Array]:
        """The best location and the change in cost, for each neighbour of a solution.

        Neighbour k has the interval of `sites[k]` times `factors[k]`.
        `location` must be the best one for `intervals`.
        """
        if self.own:
            vectors = np.tile(intervals, (len(sites), 1))
            vectors[np.arange(len(sites)), sites] *= factors
            locations = self.own.best_location(vectors, location)
            costs = self.own.total(locations, vectors)
            return locations, costs - self.own.total(location, intervals)

        # First find the change with the DC where it is. Then subtract what moving the DC saves.
        distances = self.space.distances(location)
        distinct = np.array(sorted(set(factors.tolist())))
        others = intervals * distinct[:, None]
        in_place = self.lots.changes(self.setup_for(distances), intervals, others)
        weights = self.weber_weights(intervals)
        locations, saved = reweighted_weber_points(
            self.space, weights, location, distances, sites, 1 / factors
        )
        return locations, in_place[distinct.searchsorted(factors), sites] - saved

    def best_intervals(self, location: ArrayLike, policy: str = "power-of-two") -> Array:
        """The cheapest intervals T for a DC at X, by the method of Roundy (1985).

        With your own costs they are still the cheapest powers of two, found from a menu.

        Parameters
        ----------
        location : array_like, shape (..., 2)
            One X, or an array of them.
        policy : {"power-of-two", "free-base", "relaxed"}
            Which intervals are allowed; see `solve`.

        Returns
        -------
        ndarray, shape (..., n + 1)

        Raises
        ------
        InputError
            If a location is not a point on the map, or the policy is unknown.

        Examples
        --------
        >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
        >>> shop.best_intervals((30, 40), "relaxed").round(3)
        array([1.648, 0.378])
        """
        if self.own:
            self.refuse_own_policy(policy)
            return self.own.best_intervals(
                checked_points("location", location, self.space.geographic)
            )
        return self.lots.rule(policy)(self.setup_costs(location))

    def best_location(self, intervals: ArrayLike) -> Array:
        """The cheapest location X for intervals T: the Weber point with weights r_i / T_i.

        With your own costs, it is the best location that a search finds.

        Parameters
        ----------
        intervals : array_like, shape (..., n + 1)
            One T, the DC's first, or an array of them.

        Returns
        -------
        ndarray, shape (..., 2)

        Raises
        ------
        InputError
            If an interval is not above 0.

        Examples
        --------
        >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
        >>> shop.best_location([2, 0.5])
        array([30., 40.])
        """
        checked = SiteChecks(self.n).intervals(intervals)
        if self.own:
            return self.own.best_location(checked)
        return weber_points(self.space, self.weber_weights(checked))

    def breakpoints(self, location: ArrayLike) -> tuple[Array, Array]:
        """Each retailer's τ′ and τ: it orders with the DC when T_0 lies between them.

        Parameters
        ----------
        location : array_like, shape (..., 2)
            One X, or an array of them.

        Returns
        -------
        first, second : ndarray, shape (..., n)
            τ′ and τ. τ is infinite for a retailer that holds stock as cheaply as the DC.

        Raises
        ------
        InputError
            If a location is not a point on the map.

        Examples
        --------
        >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
        >>> np.round(shop.breakpoints((30, 40)), 3).ravel()
        array([0.319, 0.378])
        """
        self.refuse_own_costs("A breakpoint", "Roundy's formula holds only for the published model")
        return self.lots.breakpoints(self.setup_costs(location))

    def random_location(self, seed: int | np.random.Generator = 0) -> Array:
        """A point drawn uniformly from the convex hull of the sites, but never a forbidden one.

        Parameters
        ----------
        seed : int or numpy.random.Generator
            Fixes the draw.

        Returns
        -------
        ndarray, shape (2,)

        Raises
        ------
        InputError
            If the seed is negative or not whole.

        Examples
        --------
        >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
        >>> shop.random_location().shape
        (2,)
        """
        try:
            rng = np.random.default_rng(seed)
        except (TypeError, ValueError):
            raise bad_argument("seed", seed, "give a whole number of at least 0") from None
        return self.own.random_location(rng) if self.own else self.space.hull.sample(rng)

    # Copying, saving and showing

    def _fields(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def replace(self, **changes: Any) -> Instance:
        """A copy with some fields changed.

        Parameters
        ----------
        **changes
            Any arguments of `Instance`.

        Returns
        -------
        Instance

        Raises
        ------
        InputError
            If a field is unknown, or the copy would not be valid.

        Examples
        --------
        >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
        >>> shop.replace(demand=900).demand
        array([900.])
        """
        for field in changes:
            choice("The field to replace", field, self._fields())
        return Instance(**self._fields() | changes)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the instance as JSON, which `piimr.read` reads back exactly.

        Parameters
        ----------
        path : str or path
            The file. If the write fails, an old one stays whole.

        Raises
        ------
        InputError
            If the file cannot be written, or the instance has your own costs.

        Examples
        --------
        >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
        >>> shop.save("shop.json")  # doctest: +SKIP
        """
        write_whole(path, instance_to_json(self))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Instance):
            return False
        compared = self._fields().keys() - {"origin"}
        return all(np.array_equal(getattr(self, key), getattr(other, key)) for key in compared)

    def __hash__(self) -> int:
        return hash((self.n, float(self.demand[0]), float(self.locations.sum()), self.metric))

    def __reduce__(self) -> tuple[Any, ...]:
        return _rebuilt, (self._fields(),)

    def __repr__(self) -> str:
        facts = f"{plural(self.n, 'retailer')}, {metric_label(self.metric)} distance"
        return f"<Instance: {facts}, your own costs>" if self.own else f"<Instance: {facts}>"

    def _repr_html_(self) -> str:
        return instance_table(self)


def checked_instance(instance: Any) -> Instance:
    """The argument, if it is an Instance."""
    if not isinstance(instance, Instance):
        raise InputError(
            f"instance is a {type(instance).__name__}",
            "make one with piimr.Instance, piimr.read, piimr.example or piimr.random_instance",
            argument="instance",
        )
    return instance


def _refuse_other_methods(kind: type) -> None:
    """The algorithms and the proof would not see a cost that a subclass has changed."""
    for name in COST_METHODS:
        if getattr(kind, name) is not getattr(Instance, name):
            raise InputError(
                f"{kind.__name__} overrides {name}, and the algorithms would not follow that",
                "give your own costs to Instance as extra_cost= or location_cost=",
            )


def _rebuilt(fields: dict[str, Any]) -> Instance:
    return Instance(**fields)
