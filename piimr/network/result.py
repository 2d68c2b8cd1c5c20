"""A plan with several DCs, and what it costs by kind."""

import dataclasses
from functools import cached_property
from typing import Literal

import numpy as np

from ..core.arrays import Array, frozen
from ..core.model.instance import Instance
from ..core.text import money, plural
from .costs import Costs, Facilities
from .places import ANYWHERE
from .problem import ALLOWANCE, Problem
from .steps import NetworkStep

KINDS = ("fixed", "ordering", "transport", "freight", "holding")

Stop = Literal["tolerance", "time limit", "interrupt", "no gain", "work limit"]
STOP_REASONS: dict[Stop, str] = {
    "tolerance": "The search stopped once the gap was within the tolerance.",
    "time limit": "The time limit was reached.",
    "interrupt": "Interrupted.",
    "no gain": "The search stopped because neither the plan nor the bound was still improving.",
    "work limit": "The search stopped after a fixed amount of work. A time limit lets it go on.",
}


@dataclasses.dataclass(frozen=True, eq=False, repr=False)
class Network:
    """Where the DCs go, whom each serves, how often everyone orders, and what that costs.

    Arrays have one entry for each DC, from 0, or one for each retailer, with none for the supplier.

    Attributes
    ----------
    problem : Problem
        The instance and the options.
    locations : array of shape (DCs, 2)
    dc_intervals : array
        Each DC's T0. It is infinite at a DC that serves nobody, which never orders.
    sites : array of int
        Each DC's index in `problem.sites` (the existing DCs, then the candidates), or -1.
    assignment : array of int
        Each retailer's DC.
    intervals : array
        Each retailer's Ti.
    distances : array
        From each retailer to its DC, as the costs use it: squared for "sqeuclidean".
    lower_bound : float or None
        A cost that no plan beats. `solve_network` always proves one.
    explanation : str
    prices : array or None
        The price u_i of each retailer that proved the best bound L(u).
    steps : tuple of NetworkStep
    is_cut_short : bool
        Whether a time limit or an interrupt ended the search.
    stopped_by : {"tolerance", "time limit", "interrupt", "no gain", "work limit"} or None
        Why the search ended. None for a plan that was only evaluated.
    search_options : dict
        The `tolerance`, `time_limit` and `seed` of the search.

    Examples
    --------
    >>> import piimr
    >>> network = piimr.solve_network(piimr.random_instance(20), 2)
    >>> list(network.costs)
    ['fixed', 'ordering', 'transport', 'freight', 'holding']
    """

    problem: Problem
    locations: Array
    dc_intervals: Array
    sites: Array
    assignment: Array
    intervals: Array
    distances: Array
    cost: float
    lower_bound: float | None = None
    explanation: str = ""
    prices: Array | None = None
    steps: tuple[NetworkStep, ...] = ()
    is_cut_short: bool = False
    stopped_by: Stop | None = None
    search_options: dict[str, float | None] = dataclasses.field(default_factory=dict)

    @property
    def instance(self) -> Instance:
        """The problem's instance."""
        return self.problem.instance

    @property
    def gap(self) -> float | None:
        """The most by which the cost can exceed the optimum, as a share: cost / lower_bound - 1."""
        if self.lower_bound is None:
            return None
        return max(self.cost / self.lower_bound - 1, 0.0)

    @property
    def stop_reason(self) -> str:
        """Why the search ended, as a sentence. Empty for a plan that was only evaluated."""
        return "" if self.stopped_by is None else STOP_REASONS[self.stopped_by]

    @property
    def warnings(self) -> tuple[str, ...]:
        """What could make the plan wrong, in the distances and the numbers by site."""
        return self.problem.warnings

    @property
    def site_names(self) -> tuple[str | None, ...]:
        """The name of each DC's existing or candidate site; None for one that is on neither."""
        names = self.problem.sites.names
        return tuple(None if site == ANYWHERE else names[site] for site in self.sites)

    @property
    def is_existing(self) -> Array:
        """Whether each DC was open already."""
        return ~self.problem.is_new(self.sites)

    @property
    def flows(self) -> Array:
        """The demand that each DC serves, per period."""
        return self.per_dc(self.instance.demand)

    @property
    def capacities(self) -> Array:
        """The most demand that each DC may serve, per period. Infinity is no limit."""
        return self.problem.capacities(self.sites)

    @cached_property
    def is_full(self) -> Array:
        """Whether each DC has no room left, or none for a retailer that would cost less there."""
        is_full = self.flows * ALLOWANCE >= self.capacities
        if not self.problem.has_capacities:
            return is_full
        # Without its capacity, a DC has a cost even for a retailer that is too large for it.
        held = self.problem.held_at(self.locations, self.sites)
        costs = Costs(held.replace(dc_capacity=None))
        intervals = np.minimum(self.dc_intervals, self.dc_intervals[self.assignment].max())
        dcs = dataclasses.replace(costs.listed, intervals=intervals)
        serving = costs.serving(dcs)
        own = serving[self.assignment, np.arange(self.instance.n)]
        room = self.capacities * ALLOWANCE - self.flows
        turns_away = (serving * ALLOWANCE < own) & (self.instance.demand > room[:, None])
        return is_full | (turns_away.any(axis=1) & (self.flows > 0))

    @property
    def trucks(self) -> Array:
        """The trucks in each retailer's delivery."""
        return self.problem.trucks(self.intervals).astype(int)

    @property
    def lengths(self) -> Array:
        """The plain distance from each retailer to its DC, even where costs use its square."""
        return np.sqrt(self.distances) if self.instance.metric == "sqeuclidean" else self.distances

    @property
    def inbound_lengths(self) -> Array:
        """The plain distance to each DC from its nearest supplier, or the mean by shares."""
        if not self.problem.suppliers.names:
            return np.zeros(len(self.locations))
        return self.problem.inbound(self.problem.supplier_lengths(self.locations, self.sites))

    @property
    def nearest_suppliers(self) -> Array | None:
        """Each DC's index in `problem.suppliers`; None with shares, or with no supplier."""
        if self.problem.supplier_shares is not None or not self.problem.suppliers.names:
            return None
        return self.problem.supplier_distances(self.locations, self.sites).argmin(axis=1)

    def per_dc(self, values: Array) -> Array:
        """The sum of the retailers' `values` at each DC."""
        return np.bincount(self.assignment, values, len(self.locations))

    @cached_property
    def retailer_costs(self) -> dict[str, Array]:
        """Each retailer's own cost per period, by kind: its deliveries and the stock it holds."""
        instance, intervals = self.instance, self.intervals
        trip = instance.trip_cost[1:] + instance.distance_cost[1:] * self.distances
        return {
            "fixed": np.zeros(instance.n),
            "ordering": instance.order_cost[1:] / intervals,
            "transport": self.problem.trucks(intervals) * trip / intervals,
            "freight": self.problem.freight_cost * instance.demand * self.distances,
            "holding": instance.holding_cost[1:] * instance.demand * intervals / 2,
        }

    @cached_property
    def dc_costs(self) -> dict[str, Array]:
        """Each DC's own cost per period, by kind: its inbound leg and the stock it holds."""
        problem, instance = self.problem, self.instance
        inbound = problem.inbound(problem.supplier_distances(self.locations, self.sites))
        trip = instance.trip_cost[0] + instance.distance_cost[0] * inbound
        waiting = np.maximum(self.dc_intervals[self.assignment] - self.intervals, 0)
        return {
            "fixed": problem.fixed_costs(self.sites),
            "ordering": instance.order_cost[0] / self.dc_intervals,
            "transport": trip / self.dc_intervals,
            "freight": problem.dc_freight_cost * self.flows * inbound,
            "holding": instance.holding_cost[0] * self.per_dc(instance.demand * waiting / 2),
        }

    @property
    def costs(self) -> dict[str, float]:
        """The whole cost per period, by kind. They add up to `cost`."""
        dcs, retailers = self.dc_costs, self.retailer_costs
        return {kind: float(dcs[kind].sum() + retailers[kind].sum()) for kind in KINDS}

    def __repr__(self) -> str:
        bound = "" if self.lower_bound is None else f", lower bound {money(self.lower_bound)}"
        return f"<Network: {plural(len(self.locations), 'DC')}, cost {money(self.cost)}{bound}>"

    def _repr_html_(self) -> str:
        from ..report.plan import Plan  # That module imports this one.

        return Plan(self, compare=False)._repr_html_()


def network_at(costs: Costs, step: NetworkStep) -> Network:
    """The plan of a step, with each retailer's best interval."""
    dcs, assignment = step.working, step.served_by
    distances = costs.own_distances(dcs, assignment)
    intervals = costs.intervals[costs.best_lines(dcs.intervals[assignment], distances)]
    return Network(
        problem=step.problem,
        locations=step.locations,
        dc_intervals=step.dc_intervals,
        sites=step.sites,
        assignment=step.assignment,
        intervals=frozen(intervals),
        distances=frozen(distances),
        cost=step.cost,
        lower_bound=step.lower_bound,
        explanation=step.explanation,
    )


def step_of(network: Network) -> NetworkStep:
    """The plan of a network as a step. A new DC that serves nobody is not built, and not paid."""
    problem = network.problem
    is_used = network.flows > 0
    is_unbuilt = ~is_used & ~network.is_existing
    cost = network.cost - float(problem.fixed_costs(network.sites[is_unbuilt]).sum())
    dcs = Facilities(network.locations, network.dc_intervals, network.sites)[is_used]
    return NetworkStep(problem, dcs, (is_used.cumsum() - 1)[network.assignment], cost)
