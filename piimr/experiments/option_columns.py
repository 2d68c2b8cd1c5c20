"""A column in a study's results for each option that `functools.partial` sets."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any

from ..core.text import clipped
from ..debugging.recording.heuristic import Heuristic
from .columns import COLUMNS, Row

LONGEST = 100


def option_cells(algorithms: Mapping[str, Any]) -> dict[str, Row]:
    """For each label, its cell in each of these columns.

    >>> import functools, piimr
    >>> option_cells({"a": piimr.perturb, "b": functools.partial(piimr.perturb, angle=30)})["b"]
    {'angle': 30}
    """
    heuristics = {label: Heuristic(each) for label, each in algorithms.items()}
    names = [name for each in heuristics.values() for name in each.bound]
    return {
        label: {f"option_{name}" if name in COLUMNS else name: _cell(each, name) for name in names}
        for label, each in heuristics.items()
    }


def _cell(heuristic: Heuristic, name: str) -> Any:
    """A number, or else a text, so that pandas can group by it. It is NaN for no such option."""
    parameter = heuristic.parameters.get(name)
    if name in heuristic.bound:
        value = heuristic.bound[name]
    elif parameter and name not in COLUMNS:  # A study fills in `start` and `seed` itself.
        value = parameter.default
    else:
        return math.nan
    if isinstance(value, Real):
        return value
    return clipped(str(getattr(value, "__name__", value)), LONGEST)
