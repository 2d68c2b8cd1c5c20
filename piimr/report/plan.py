"""A result as an analyst hands it on: where, how often, how much, and how sure."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ..core.algorithms.optimum import solve
from ..core.arrays import Array
from ..core.errors import InputError, floats, number, yes_or_no
from ..core.model.instance import Instance
from ..core.model.solution import Solution
from ..core.writing import PathLike
from ..io.geography.towns import Town
from ..network.given import evaluate
from ..network.refusals import lengths_times
from ..network.result import Network
from . import display, roads
from .export import save_plan
from .one_dc import OneDC
from .places import named_places, point_of, sites_called, warn_if_swapped
from .report import Report
from .sensitivity import Trial
from .several_dcs import SeveralDCs

if TYPE_CHECKING:
    import pandas as pd

OWN_COSTS = (
    "its tables split the cost into ordering, transport and holding, with no room for others"
)


class Plan:
    """The report on a solution or a network. Print it, show it in a notebook, or `save` it.

    Parameters
    ----------
    solution : Solution or Network
    within : list of float, optional
        Distances for which the report gives the share of demand that is served within them.
    compare : bool
        False leaves out of the report what takes further solves: the savings, `sensitivity` and
        `cost_of_limits`. So does a network whose search was interrupted.
    time_limit : float, optional
        Seconds for those further solves of a network, in all. The report says if it was reached.

    Attributes
    ----------
    solution : Solution or Network
    instance : Instance

    Raises
    ------
    InputError
        If `solution` is neither kind of result or has your own costs, or if a distance or
        `time_limit` is negative.

    Examples
    --------
    >>> import piimr
    >>> plan = Plan(piimr.solve(piimr.example("us-cities")))
    >>> round(sum(plan.totals.values()) / plan.solution.cost, 12)
    1.0
    """

    def __init__(
        self,
        solution: Solution | Network,
        *,
        within: ArrayLike | None = None,
        compare: bool = True,
        time_limit: float | None = None,
    ) -> None:
        if not isinstance(solution, Solution | Network):
            remedy = "write Plan(piimr.solve(instance))"
            raise InputError("Plan takes a solution", remedy, argument="solution")
        solution.instance.refuse_own_costs("Plan", OWN_COSTS)
        self.solution: Any = solution
        self.instance = solution.instance
        kind = OneDC if isinstance(solution, Solution) else SeveralDCs
        seconds = None if time_limit is None else number("time_limit", time_limit, 0)
        was_interrupted = isinstance(solution, Network) and solution.stopped_by == "interrupt"
        compare = yes_or_no("compare", compare) and not was_interrupted
        self._report: Report = kind(solution, _checked_distances(within), compare, seconds)

    @classmethod
    def by_road(
        cls,
        instance: Instance,
        road_factor: float,
        algorithm: Callable[..., Solution | Network] = solve,
        *,
        within: ArrayLike | None = None,
        compare: bool = True,
        **options: Any,
    ) -> Plan:
        """Solve and report with every distance multiplied by a road factor.

        Parameters
        ----------
        instance : Instance
        road_factor : float
            The length of a road over that of the straight line.
        algorithm : callable
            `solve`, `solve_network` or a heuristic. It is called with `options`. A `time_limit`
            among them is the plan's too.
        within, compare
            As for `Plan`.

        Returns
        -------
        Plan
            Its distances are by road, and so is a `max_distance` among the options. Its
            `instance` has the factor in its `distance_cost`.

        Raises
        ------
        InputError
            If `road_factor` is not a positive number, or `options` has your own `distances` too.

        Examples
        --------
        >>> import piimr
        >>> plan = Plan.by_road(piimr.example("us-cities"), 1.2, piimr.solve_network, dcs=2)
        >>> str(plan).splitlines()[0]
        'Plan for 50 retailers, great-circle distance × 1.2'
        """
        if not isinstance(instance, Instance):
            remedy = "write Plan.by_road(instance, 1.2)"
            raise InputError("by_road takes an instance", remedy, argument="instance")
        instance.refuse_own_costs("Plan", OWN_COSTS)
        road_factor = number("road_factor", road_factor, 0, 1e6, above=True)
        within = _checked_distances(within)  # Before the solve, which may take long.
        scaled, options = roads.by_road(instance, options, road_factor)
        with lengths_times(road_factor):
            solution = algorithm(scaled, **options)
        plan = cls(solution, within=within, compare=compare, time_limit=options.get("time_limit"))
        plan._report.road_factor = road_factor
        plan._report.given = options
        return plan

    @property
    def warnings(self) -> list[str]:
        """What could make the plan wrong: the reader's doubts, absurd intervals, a DC in water."""
        return self._report.warnings()

    @cached_property
    def sites(self) -> pd.DataFrame:
        """A row for each DC, then one for each retailer. A DC's order quantity is an average."""
        import pandas as pd

        return pd.DataFrame(self._report.columns)

    @property
    def totals(self) -> dict[str, float]:
        """The cost per period by kind: ordering, transport, holding; a network's fixed, freight."""
        return self._report.totals

    @property
    def towns(self) -> list[tuple[Town, float]]:
        """The town nearest each DC, and its distance in km. Empty for sites with x and y."""
        return self._report.towns

    @property
    def savings(self) -> dict[str, Any]:
        """What the plan saves per period over simpler plans, by their names.

        The saving is None if no such plan was found that keeps to a network's limits.
        """
        return self._report.savings

    @property
    def saving(self) -> Any:
        """The saving over a DC at the flows' centre of gravity; for a network, over one DC."""
        return next(iter(self.savings.values()))

    @property
    def cost_of_limits(self) -> float | None:
        """What `dc_capacity` and `max_distance` add to the cost per period. None without them.

        It is this plan's cost, minus that of the best plan that is found without those limits.
        """
        return self._report.cost_of_limits if isinstance(self._report, SeveralDCs) else None

    @property
    def sensitivity(self) -> pd.DataFrame:
        """A row for each assumed `cost` times each `factor` (0.1 and 10), solved again.

        `moves` is how far the best site moves, `extra_percent` how much more it then costs not to
        move, and `dcs` how many DCs the best plan has. It has no rows if no cost was assumed.
        """
        import pandas as pd

        table = pd.DataFrame(self._report.trials, columns=list(Trial._fields))
        return table.astype(Trial.__annotations__)  # With no rows, the columns are numbers too.

    @property
    def nearest(self) -> tuple[str, float]:
        """The name of the site nearest the DC, and its distance. For one DC."""
        return self._one_dc("nearest", "see `towns` and `sites`").nearest()

    @property
    def weber_point(self) -> Array:
        """The classical site, with the least demand times distance to the retailers. For one DC."""
        return self._one_dc("weber_point", "see `savings`").weber_point

    @property
    def policy(self) -> str:
        """The kind of intervals that the solution has, so that other locations get the same."""
        return self._report.policy if isinstance(self._report, OneDC) else "power-of-two"

    def coverage(self, within: ArrayLike | None = None) -> dict[float, float]:
        """The share of demand that is within each distance of its DC.

        Parameters
        ----------
        within : float or list of float, optional
            By default the plan's own, or else four round distances.

        Returns
        -------
        dict
            From each distance to a share from 0 to 1.

        Examples
        --------
        >>> import piimr
        >>> Plan(piimr.solve(piimr.example("us-cities"))).coverage([1, 5000])
        {1.0: 0.0, 5000.0: 1.0}
        """
        distances = self._report.within if within is None else _checked_distances(within)
        return self._report.coverage(distances)

    def cost_at(self, location: Any) -> float:
        """The cost per period with the DC elsewhere, and the best intervals for there.

        Parameters
        ----------
        location : point or str
            Whatever `locate` takes. For a network, a list of these: one for each DC.

        Returns
        -------
        float

        Raises
        ------
        InputError
            If such DCs cannot keep to a network's limits. Also if a point is not a listed site,
            and the network has your own distances, or costs or capacities by site.

        Examples
        --------
        >>> import piimr
        >>> plan = Plan(piimr.solve(piimr.example("us-cities")))
        >>> plan.cost_at("Dayton, Ohio") > plan.solution.cost
        True
        """
        is_list = isinstance(location, list | tuple)
        if isinstance(self.solution, Network):
            # Two sites may share a point, and still differ in their costs or distances.
            sites = sites_called(location if is_list else [location], self.solution.problem.sites)
            if sites:
                points = self.solution.problem.sites.points[sites]
                return evaluate(self.solution.problem, points, sites=sites).cost
        if is_list and any(isinstance(each, str) for each in location):
            location = [self.locate(each) for each in location]
        return self._report.cost_at(self.locate(location))

    def rank(self, candidates: Any) -> pd.DataFrame:
        """Candidate sites for one DC, the cheapest first.

        Parameters
        ----------
        candidates : dict, list, DataFrame or path
            Names with their points, a list of what `locate` takes, or a table of sites.

        Returns
        -------
        DataFrame
            Each `name`, its `cost`, the `extra` and `extra_percent` over this plan's cost, and its
            `distance` from this plan's DC.

        Examples
        --------
        >>> import piimr
        >>> plan = Plan(piimr.solve(piimr.example("us-cities")))
        >>> plan.rank(["Seattle", "Atlanta, GA"]).name.tolist()
        ['Atlanta, GA', 'Seattle']
        """
        report = self._one_dc("rank", "give solve_network the sites as candidates")
        named, doubts = named_places(self.instance, candidates)
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=2)
        return report.ranking([name for name, _ in named], [self.locate(at) for _, at in named])

    def locate(self, location: Any) -> Array:
        """The point that a location stands for.

        Parameters
        ----------
        location : point or str
            (x, y) or (longitude, latitude); a site's name; a town, with its state or country unless
            it is near the sites; or text such as "40.7, -74.0", with the latitude first.

        Returns
        -------
        ndarray

        Raises
        ------
        InputError
            If it names no place, or several.

        Examples
        --------
        >>> import piimr
        >>> Plan(piimr.solve(piimr.example("us-cities"))).locate("40.7, -74.0")
        array([-74. ,  40.7])
        """
        dc_sites = self.solution.problem.sites if isinstance(self.solution, Network) else None
        point = point_of(self.instance, location, dc_sites)
        warn_if_swapped(point, self.instance.space, self._report.legs.locations)
        return point

    def save(self, path: PathLike) -> None:
        """Write the plan to a file. A failure leaves an existing file whole.

        Parameters
        ----------
        path : str or path
            Ending in .csv, .xlsx or .geojson. GeoJSON warns if the sites have x and y.

        Raises
        ------
        InputError
            If the ending is another, or the file cannot be written.
        """
        save_plan(path, self._report)

    def facts(self) -> list[tuple[str, str]]:
        """The warnings, what was read, the summary and the notes, each as a label and a text."""
        return self._report.facts()

    def _one_dc(self, member: str, remedy: str) -> OneDC:
        if not isinstance(self._report, OneDC):
            raise InputError(f"`{member}` is for the plan of one DC. For a network, {remedy}.")
        return self._report

    def __repr__(self) -> str:
        return display.printed(self._report)

    def _repr_html_(self) -> str:
        return display.html(self._report)


def _checked_distances(within: ArrayLike | None) -> Array | None:
    """The distances of `within`, sorted and without repeats."""
    if within is None:
        return None
    return np.unique([number("within", limit, 0) for limit in floats("within", within).ravel()])
