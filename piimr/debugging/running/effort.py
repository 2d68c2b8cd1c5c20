"""A run's evaluations: their count, the budget for them, and the best solution among them.

One evaluation is one solution whose cost is asked for. piimr cannot see the costs that a heuristic
works out itself.
"""

import math
from typing import Any

import numpy as np

from ...core.errors import whole
from .deadline import insist

HOW_TO_COUNT = (
    "To have its evaluations counted, call instance.cost for every solution that it tries, on the "
    "instance that it is given."
)
HOW_TO_COUNT_PLANS = (
    "To have its evaluations counted, give it a parameter called cost, and call cost(locations) "
    "for every plan that it tries."
)
MAX_IMPROVEMENTS = 100

Improvements = tuple[tuple[int, float], ...]
"""Each new least cost of a run, after the number of its evaluation, which counts from 1."""


class OutOfBudget(BaseException):
    """Not an Exception, so that a heuristic's own `except Exception` cannot catch it."""


def checked_budget(max_evaluations: int | None) -> int | None:
    """`max_evaluations`, if it is None or a whole number of at least 1."""
    return None if max_evaluations is None else whole("max_evaluations", max_evaluations, 1)


class Effort:
    """Counts the evaluations of one run, and ends the run when it asks for one too many.

    Attributes
    ----------
    best : Step or NetworkStep or None
        The cheapest true solution that was evaluated within the budget. Its cost is `least`.
    is_cut : bool
        Whether the run has asked for more than its budget.
    """

    def __init__(self, max_evaluations: int | None = None) -> None:
        self.budget: Any = checked_budget(max_evaluations) or math.inf
        self.evaluations = 0
        self.is_cut = False
        self.best: Any = None
        self.least = math.inf
        self._improvements: dict[int, float] = {}

    def spend(self, count: int) -> None:
        """Count so many evaluations, or raise OutOfBudget."""
        self.evaluations += count
        if self.evaluations > self.budget:
            self.evaluations = self.budget
            if self.is_cut:  # The heuristic has caught the first one.
                insist(OutOfBudget)
            self.is_cut = True
            raise OutOfBudget

    def improves(self, number: int, cost: float) -> bool:
        """Whether the evaluation with this number is the best within the budget. It is noted."""
        if number > self.budget or not cost < self.least:
            return False
        self.least = self._improvements[number] = float(cost)
        if len(self._improvements) > 20 * MAX_IMPROVEMENTS:
            self._improvements = dict(self.improvements)
        return True

    @property
    def improvements(self) -> Improvements:
        """At most MAX_IMPROVEMENTS, with the first and the last.

        They are thinned where they lie closest together on a log scale of evaluations.
        """
        pairs = list(self._improvements.items())
        numbers = np.array(list(self._improvements), dtype=float)
        while len(pairs) > MAX_IMPROVEMENTS:
            closest = 1 + int((numbers[2:] / numbers[:-2]).argmin())
            numbers = np.delete(numbers, closest)
            del pairs[closest]
        return tuple(pairs)
