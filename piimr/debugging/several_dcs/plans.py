"""Turning what a heuristic for several DCs returns or yields into a step."""

import dataclasses
import reprlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.text import plural
from ...network.given import allowed_locations, evaluate
from ...network.problem import Problem
from ...network.refusals import NoPlanFound
from ...network.result import Network, step_of
from ...network.starts import sites_at
from ...network.steps import NetworkStep
from ..one_dc.answers import is_optimiser_result, optimiser_cost, shape_of

BLANK = "Put a plan in place of the three dots."
BROKEN_LIMIT = "breaks a limit"
DOUBTFUL_LIMIT = "may break a limit"
"""The kinds of flag. The second means that no assignment was found, though one may exist."""


@dataclasses.dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PlanStep(NetworkStep):
    """A plan that a user's heuristic gave or asked about. Its `cost` is always the true cost.

    Attributes
    ----------
    given : array of shape (DCs, 2)
        The existing DCs, then all the locations that it named, even those that serve nobody.
    has_own_assignment : bool
    faults : dict of str to str
        The ways in which it is no true plan, each with a sentence.
    is_probe : bool
        Whether the heuristic only asked for its cost.
    """

    given: Array
    has_own_assignment: bool = False
    faults: Mapping[str, str] = dataclasses.field(default_factory=dict)
    is_probe: bool = False

    @property
    def keeps_the_limits(self) -> bool:
        return BROKEN_LIMIT not in self.faults and DOUBTFUL_LIMIT not in self.faults


class Parts(NamedTuple):
    """What a heuristic says about a plan."""

    locations: Any
    assignment: Any = None
    cost: float | None = None


def parts_of(value: Any) -> Parts:
    """The parts of locations, (locations, assignment), (locations, cost), or all three."""
    if value is ...:
        raise InputError(BLANK)
    if isinstance(value, Network | NetworkStep):
        return Parts(value.locations)
    if is_optimiser_result(value):
        return Parts(value.x, cost=optimiser_cost(value))
    if not isinstance(value, tuple | list) or len(value) not in (2, 3):
        return Parts(value)
    dimensions = [_dimensions(part) for part in value]
    if dimensions in ([2, 0], [1, 0]):
        return Parts(value[0], cost=float(value[1]))
    are_two_points = dimensions == [1, 1] and len(value[1]) == 2
    if dimensions in ([2, 1], [1, 1]) and not are_two_points:
        return Parts(*value)
    if dimensions in ([2, 1, 0], [1, 1, 0]):
        return Parts(value[0], value[1], float(value[2]))
    if dimensions[0] == 2:
        raise InputError(
            f"The locations are followed by {reprlib.repr(value[1:])}",
            "give (locations, assignment), (locations, cost) or (locations, assignment, cost). An "
            "assignment is one list, with an index into the locations for each retailer",
        )
    return Parts(value)


def _dimensions(value: Any) -> int | None:
    shape = shape_of(value)
    return None if shape is None else len(shape)


def checked_plan(
    problem: Problem, name: str, locations: Any, assignment: Any = None
) -> tuple[Array, Array | None]:
    """The plan's locations with the existing DCs first, and its assignment in that order.

    An optimiser works on one flat vector, so x1, y1, x2, y2, ... is read as a list of points.
    """
    shape = shape_of(locations)
    if shape is not None:
        locations = np.asarray(locations)  # It may be a DataFrame.
        if len(shape) == 1 and shape[0] % 2 == 0:
            locations = locations.reshape(-1, 2)
    if shape and np.isnan(locations).any():
        raise InputError(
            f"{name} has a location that is NaN, as the mean of an empty cluster is",
            "give finite numbers, or leave that DC out",
        )
    points = allowed_locations(problem, name, locations)
    if assignment is None:
        return points, None
    own = _checked_assignment(name, assignment, len(locations), problem.instance.n)
    return points, _numbers_among_all(problem, np.asarray(locations, dtype=float))[own]


def _checked_assignment(name: str, assignment: Any, dcs: int, retailers: int) -> Array:
    if shape_of(assignment) != (retailers,):
        raise InputError(
            f"{name} has an assignment of shape {np.shape(assignment)}, and there are "
            f"{plural(retailers, 'retailer')}",
            "give one DC for each retailer, and none for the supplier",
        )
    values = np.asarray(assignment)
    is_a_dc = np.isin(values, np.arange(dcs))
    if not is_a_dc.all():
        retailer = int(is_a_dc.argmin())
        raise InputError(
            f"{name} assigns retailer {retailer + 1} to DC {values[retailer]:g}, and has "
            f"{plural(dcs, 'location')}",
            f"give whole numbers from 0 to {dcs - 1}",
        )
    return values.astype(int)


def _numbers_among_all(problem: Problem, locations: Array) -> Array:
    """The place of each of these DCs in a list that has the existing ones first."""
    sites = sites_at(problem, locations)
    is_new = problem.is_new(sites)
    return np.where(is_new, len(problem.existing.names) + is_new.cumsum() - 1, sites)


def plan_at(problem: Problem, locations: Array, assignment: Array | None = None) -> PlanStep:
    """The plan with DCs at these checked locations. By default it has the best assignment.

    A plan that breaks a limit says so in its `faults`, and has the cost that it would have with
    no limits. One that needs a distance which the user left blank has no cost, and is refused.
    """
    faults = {}
    try:
        network = evaluate(problem, locations, assignment=assignment)
    except InputError as error:
        if not problem.has_limits:
            raise
        faults[DOUBTFUL_LIMIT if isinstance(error, NoPlanFound) else BROKEN_LIMIT] = str(error)
        network = evaluate(problem.without_limits(), locations, assignment=assignment)
    step = step_of(network)
    return PlanStep(
        problem,
        step.working,
        step.served_by,
        step.cost,
        given=locations,
        has_own_assignment=assignment is not None,
        faults=faults,
    )
