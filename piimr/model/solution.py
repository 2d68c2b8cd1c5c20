"""The result of running an algorithm."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property

from ..arrays import Array
from ..text import money, place
from . import outlets
from .instance import Instance
from .lots import are_powers_of_two
from .steps import Step


@dataclass(frozen=True, eq=False, repr=False)
class Solution:
    """Where the DC goes, how often each site orders (the DC first), and what that costs.

    `lower_bound` is a cost that no solution beats. `solve` proves one; heuristics leave it None.
    """

    instance: Instance
    algorithm: str
    location: Array
    intervals: Array
    cost: float
    lower_bound: float | None
    explanation: str
    _replay: Callable[[], Iterable[Step]] = field(kw_only=True, default=tuple)

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """Every step of the run. A heuristic's are replayed on first use, to save memory."""
        return tuple(self._replay())

    @property
    def base_period(self) -> float | None:
        """The T_b of which every interval is a power-of-two multiple; None if there is none.

        A freely chosen base is given as the one nearest to the instance's own.
        """
        dc, own = float(self.intervals[0]), self.instance.base_period
        if not are_powers_of_two(self.intervals, dc).all():
            return None
        return math.ldexp(dc, -round(math.log2(dc / own)))

    @property
    def is_proven(self) -> bool:
        """Whether `lower_bound` shows it to be optimal. It may not if `solve` was cut short."""
        return self.lower_bound is not None and self.cost <= self.lower_bound * (1 + 2e-9)

    def __repr__(self) -> str:
        where = place(self.location, self.instance.space.geographic)
        return f"<Solution by {self.algorithm}: DC at {where}, cost {money(self.cost)}>"

    def _repr_html_(self) -> str:
        return outlets.to_html(self)
