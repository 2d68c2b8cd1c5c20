"""The rules that an instance's fields obey. A message names the field, the site and the remedy."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, frozen
from ..errors import InputError, bad_argument, choice, floats, number
from ..geometry.metrics import LARGEST

COSTS = ("order_cost", "trip_cost", "distance_cost", "holding_cost")
NO_SUPPLIER = "(no supplier)"
"""What site 0 is called where there is none."""


class SiteChecks:
    """Checks the fields that have a value for each of n retailers, and perhaps for the DC first."""

    def __init__(self, n: int, names: Sequence[str] | None = None) -> None:
        self.n = n
        self.names = names
        if names is not None and len(names) != n + 1:
            problem = f"names has {len(names)} entries"
            raise InputError(problem, self._one_each(first=0), argument="names")

    def column(self, field: str, values: ArrayLike, first: int) -> Array:
        """A number of at least 0 for each site from `first` on. One number is used for all."""
        column = floats(field, values)
        size = self.n + 1 - first
        if column.ndim == 0:
            column = np.full(size, column)
        if column.shape != (size,):
            problem = f"{field} has shape {column.shape}"
            raise InputError(problem, self._one_each(first), argument=field)
        valid = (column >= 0) & (column <= LARGEST)
        self._require(field, column, valid, f"give a number from 0 to {LARGEST:g}")
        return frozen(column)

    def check_model(self, demand: Array, fixed_cost: Array, holding: Array) -> None:
        """D_i > 0, K_i + p_i > 0, h_0 > 0 and h_i >= 0."""
        least = 1 / LARGEST
        self._require("demand", demand, demand >= least, "make it positive, or drop the site")
        remedy = "make one of them positive, or the best interval would be 0"
        self._require("order_cost + trip_cost", fixed_cost, fixed_cost >= least, remedy)
        self._require("holding_cost", holding, holding >= least, "make it positive")
        remedy = f"make it at least the DC's {holding[0]:g}; "
        remedy += "give the full rate, not the echelon rate"
        self._require("holding_cost", holding, holding >= holding[0], remedy)

    def intervals(self, intervals: ArrayLike) -> Array:
        """One vector T, or an array of them."""
        values = floats("intervals", intervals)
        if values.shape[-1:] != (self.n + 1,):
            problem = f"intervals has shape {values.shape}"
            raise InputError(problem, self._one_each(first=0), argument="intervals")
        valid = (values > 0) & (values < np.inf)
        if not valid.all():
            index = int(valid.argmin())
            problem = f"intervals[{index % (self.n + 1)}] is {values.flat[index]:g}"
            raise InputError(problem, "give a finite number above 0", argument="intervals")
        return values

    def _one_each(self, first: int) -> str:
        """The remedy for a field of the wrong length."""
        whose = "one for each retailer" if first else "the supplier's or DC's, then each retailer's"
        return f"with {self.n + 1} locations, give {self.n + 1 - first} ({whose})"

    def _require(self, field: str, values: Array, valid: Array, remedy: str) -> None:
        """Refuse the first value that is not valid, and name its site."""
        if valid.all():
            return
        index = int(valid.argmin())
        first_site = self.n + 1 - len(values)  # 1 for demand, which the DC does not have.
        problem = f"{field} of {self._who(first_site + index)} is {values[index]:g}"
        raise InputError(problem, remedy, argument=field)

    def _who(self, site: int) -> str:
        if site == 0:
            return "the DC"
        if self.names:
            return f"retailer {site} ({self.names[site]})"
        return f"retailer {site}"


def assumptions(assumed: Any) -> tuple[tuple[str, float], ...]:
    """Pairs of a cost's name and the value that was guessed for it."""
    try:
        values = dict(assumed)
    except (TypeError, ValueError):
        problem = "assumed must map the names of costs to their assumed values."
        raise InputError(problem, argument="assumed") from None
    costs = [*COSTS, *(f"dc_{field}" for field in COSTS)]
    return tuple(
        (choice("A key of assumed", cost, costs), number(f"The assumed {cost}", value, 0))
        for cost, value in values.items()
    )


def labelled_lines(field: str, lines: Any) -> tuple[tuple[str, str], ...]:
    """Pairs of a label and a line of text."""
    try:
        return tuple((str(label), str(line)) for label, line in dict(lines).items())
    except (TypeError, ValueError):
        raise bad_argument(field, lines, "give a dict from labels to lines of text") from None


def texts(field: str, values: Any) -> tuple[str, ...]:
    """A list of texts. One text alone is refused, since it would be split into its letters."""
    if isinstance(values, str) or not np.iterable(values):
        raise bad_argument(field, values, "give a list of texts")
    return tuple(str(value) for value in values)
