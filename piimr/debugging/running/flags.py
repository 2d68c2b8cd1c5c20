"""The faults of a run, and the questions that the checks for one DC or for several answer."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from ...core.arrays import Array

MISPLACED = 0.01
"""An answer outside the hull is flagged if its Weber point would save this share of the cost."""


class Flag(NamedTuple):
    """A fault of the step at this index."""

    step: int
    kind: str
    message: str


class Checks(Protocol):
    """What finds the faults in the steps of a run."""

    def faults(self, step: Any) -> dict[str, str]:
        """The ways in which a step is no true solution, each with a sentence."""

    def true_costs(self, steps: Sequence[Any]) -> Array:
        """Each step's cost without any rounding; NaN for a step that has `faults`."""

    def flags(self, steps: Sequence[Any], true_costs: Array) -> list[Flag]:
        """The faults of the steps that the heuristic gave itself, in their order."""

    def doubts(self, answer: Any) -> dict[str, str]:
        """What is allowed on the way, but not in the answer."""


def best_so_far(true_costs: Array) -> Array:
    """The least cost of a feasible step up to each step; NaN before the first."""
    return np.fmin.accumulate(true_costs)
