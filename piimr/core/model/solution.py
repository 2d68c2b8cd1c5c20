"""The result of running an algorithm."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from numpy.typing import ArrayLike

from ..arrays import Array, frozen
from ..errors import InputError, number
from ..text import money, place, told_apart
from .instance import Instance, checked_instance
from .lots import are_powers_of_two
from .steps import Event, Step
from .summary import solution_table


@dataclass(frozen=True)
class _OneStep:
    """The run of a solution that a user built."""

    step: Step

    def __call__(self) -> list[Step]:
        return [self.step]


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Where the DC goes, how often each site orders, and what that costs.

    Every algorithm returns one. Build your own to hand a choice to `Plan` or to `plot`.

    Parameters
    ----------
    instance : Instance
        The problem that it solves.
    algorithm : str
        What found it, for reports.
    location : array_like, shape (2,)
        X. It is required.
    intervals : array_like, shape (n + 1,), optional
        T, the DC's first. By default, the best powers of two at X.
    cost : float, optional
        Z(X, T). It is computed, and a figure that you give is checked.
    lower_bound : float, optional
        A cost that no solution beats. `solve` proves one; heuristics leave it None.
    explanation : str
        A sentence on how the search ended.

    Raises
    ------
    InputError
        If X or T does not fit the instance, the cost is not Z, or the bound is above it.

    Examples
    --------
    >>> shop = Instance([(0, 0), (30, 40)], [700], [800, 150], 100, 20, [2, 7])
    >>> Solution(shop, "a guess", (0, 0))
    <Solution by a guess: DC at (0, 0), cost 4,600.00>
    """

    instance: Instance
    algorithm: str
    location: Array
    intervals: Array
    cost: float
    lower_bound: float | None
    explanation: str
    _replay: Callable[[], Iterable[Step]] = field(kw_only=True)

    def __init__(
        self,
        instance: Instance,
        algorithm: str = "the user",
        location: ArrayLike | None = None,
        intervals: ArrayLike | None = None,
        cost: float | None = None,
        lower_bound: float | None = None,
        explanation: str = "",
        *,
        _replay: Callable[[], Iterable[Step]] | None = None,
    ) -> None:
        # An algorithm passes `_replay`, and its figures need no check. A user's do.
        if _replay is None or isinstance(_replay, _OneStep):
            if not isinstance(algorithm, str) or location is None:
                problem = "Name the location, as in Solution(instance, location=(50, 50))."
                raise InputError(problem, argument="location")
            intervals, cost = _checked(checked_instance(instance), location, intervals, cost)
            if lower_bound is not None:
                lower_bound = number("lower_bound", lower_bound, 0, cost, above=True)
            answer = Step(frozen(location), frozen(intervals), cost, explanation, Event.DONE)
            _replay = _OneStep(answer)
        vars(self).update(
            instance=instance,
            algorithm=algorithm,
            location=frozen(location),
            intervals=frozen(intervals),
            cost=cost,
            lower_bound=lower_bound,
            explanation=explanation,
            _replay=_replay,
        )

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Every step of the run. A heuristic's are replayed on first use, to save memory."""
        return tuple(self._replay())

    @property
    def base_period(self) -> float | None:
        """The T_b of which every interval is a power-of-two multiple; None if there is none.

        A freely chosen base is given as the one nearest to the instance's own.
        """
        dc_interval = float(self.intervals[0])
        if not are_powers_of_two(self.intervals, dc_interval).all():
            return None
        doublings = round(math.log2(dc_interval / self.instance.base_period))
        return math.ldexp(dc_interval, -doublings)

    @property
    def is_proven(self) -> bool:
        """Whether `lower_bound` shows it to be optimal. It never is with your own costs."""
        if self.instance.has_own_costs:
            return False
        return self.lower_bound is not None and self.cost <= self.lower_bound * (1 + 2e-9)

    def __repr__(self) -> str:
        where = place(self.location, self.instance.space.geographic)
        return f"<Solution by {self.algorithm}: DC at {where}, cost {money(self.cost)}>"

    def _repr_html_(self) -> str:
        return solution_table(self)


def _checked(
    instance: Instance, location: ArrayLike, intervals: ArrayLike | None, cost: float | None
) -> tuple[ArrayLike, float]:
    """The intervals and the true cost."""
    if intervals is None:
        intervals = instance.best_intervals(location)
    true_cost = instance.cost(location, intervals)
    if not isinstance(true_cost, float):
        raise InputError("A Solution has one location and one vector of intervals, not many.")
    if cost is not None and not math.isclose(number("cost", cost, 0), true_cost, rel_tol=1e-6):
        given, true = told_apart(cost, true_cost)
        raise InputError(f"cost is {given}, but Z is {true}", "leave cost out", argument="cost")
    return intervals, true_cost
