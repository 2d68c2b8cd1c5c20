"""Whether the evaluations that were seen are a heuristic's whole effort.

piimr can count only the costs that it is asked for. A heuristic that works out costs itself
would seem to do no work, so its effort is called unknown.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ...core.model.instance import Instance
from ..reading.sources import values_used
from .metering import Metered

HOW_TO_COUNT = (
    "To have its evaluations counted, call instance.cost for every solution that it tries, on the "
    "instance that it is given. If it does so already, set counted = True on the function."
)
HOW_TO_COUNT_PLANS = (
    "To have its evaluations counted, give it a parameter called cost, and call cost(locations) "
    "for every plan that it tries. If it does so already, set counted = True on the function."
)


def why_unknown(
    seen: int, claimed: int, has_the_data: bool, has_a_copy: bool, uncounted: bool
) -> str:
    """The reason not to trust a count of evaluations, as the end of a sentence; or "" if none.

    Parameters
    ----------
    seen : int
        The evaluations that piimr made for the heuristic.
    claimed : int
        How many different costs it has certainly given in its steps.
    has_the_data : bool
        Whether it read the holding costs, or copied the instance. No cost can be worked out
        without doing one of these, unless it has the data already.
    has_a_copy : bool
        Whether it has the data already, as in a global variable.
    uncounted : bool
        Whether it asked for costs that are not counted, as by calling `solve_network`.
    """
    if uncounted:
        return "piimr cannot count some of the costs that it asks for"
    if seen == 0:
        return "it asked piimr for no cost"
    if seen == 1:  # A search has to compare at least two costs.
        return "it asked piimr for only one cost"
    if has_the_data:
        return "it reads the holding costs or copies the instance, so it may work out costs itself"
    if has_a_copy:
        return "it has the instance's data from elsewhere, so it may work out costs itself"
    if claimed > seen:
        return "its steps give more costs than it asked piimr for"
    return ""


def has_its_own_copy(instance: Instance, function: Any, options: Iterable[Any]) -> bool:
    """Whether the heuristic can reach this instance's holding costs without asking for them."""
    return any(_holds_the_costs(value, instance) for value in values_used(function, options))


def _holds_the_costs(value: Any, instance: Instance) -> bool:
    if isinstance(value, Metered):  # An object has kept the instance that it was given.
        return False
    if isinstance(value, Instance):
        value = value.holding_cost
    if isinstance(value, list | tuple) and all(isinstance(each, float) for each in value):
        value = np.array(value)
    return isinstance(value, np.ndarray) and np.array_equal(value, instance.holding_cost)
