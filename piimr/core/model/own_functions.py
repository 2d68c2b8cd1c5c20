"""The contract for the user's own cost functions, and the checks that they keep it."""

from __future__ import annotations

import traceback
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Array
from ..errors import InputError

if TYPE_CHECKING:
    from .instance import Instance

FORMS = {
    "extra_cost": (
        "write extra_cost(instance, lengths, intervals) for arrays with a column for each site, "
        "as in np.where(intervals > 2, 50.0, 0.0)"
    ),
    "location_cost": (
        "write location_cost(instance, points) for an array with a row for each point, as in "
        "np.where(np.linalg.norm(points - (60, 60), axis=-1) < 15, np.inf, 0.0)"
    ),
}
"""For each function, how to write it with NumPy."""


def call(instance: Instance, name: str, shape: tuple[int, ...], *arrays: Array) -> Array:
    """The costs that one of the instance's functions gives. They must have this shape.

    The function always gets arrays with two axes, which it cannot change.
    """
    tables = [array.reshape(-1, array.shape[-1]) for array in arrays]
    for table in tables:
        table.flags.writeable = False
    try:
        costs = np.asarray(getattr(instance, name)(instance, *tables), dtype=float)
    except Exception as error:
        raise _failure(name, error) from error
    wanted = tables[0].shape if name == "extra_cost" else tables[0].shape[:1]
    if costs.shape != wanted:
        problem = f"{name} returned the shape {costs.shape} where {wanted} is needed"
        raise InputError(problem, FORMS[name], argument=name)
    if not costs.min(initial=0) >= 0:  # NaN fails this test too.
        raise InputError(
            f"{name} returned {costs.min():g}",
            "return costs of at least 0, with np.inf for what is forbidden",
            argument=name,
        )
    return costs.reshape(shape)


def _failure(name: str, error: Exception) -> InputError:
    """The error inside a user's function, with the user's own line."""
    problem = f'{name} failed with "{type(error).__name__}: {error}"'
    frames = traceback.extract_tb(error.__traceback__)[1:]  # The first is `call`.
    if frames:
        frame = [each for each in frames if each.filename == frames[0].filename][-1]
        problem += f" in {frame.name}, line {frame.lineno}"
        if frame.line:
            problem += f", `{frame.line}`"
    # These are the errors of code that expects one number or one point.
    if isinstance(error, TypeError | ValueError | IndexError):
        return InputError(problem, FORMS[name], argument=name)
    return InputError(f"{problem}.", argument=name)


def check_location_cost(instance: Instance) -> None:
    """Try `location_cost` on a few points."""
    low, high = instance.space.box
    _each_row_alone(instance, "location_cost", np.linspace(low, high, 5))


def check_extra_cost(instance: Instance) -> None:
    """Try `extra_cost` on a few plans, and see that a change at one site leaves the rest alone."""
    distances = instance.space.distances(instance.space.box.mean(axis=0))
    lengths = instance.space.lengths(instance.space.box.mean(axis=0))
    intervals = instance.lots.power_of_two(instance.setup_for(distances))

    # Row 0 is that plan. Each other row has a much longer or much shorter leg and interval.
    sites = np.unique(np.linspace(0, instance.n, 8).astype(int)).repeat(2)
    factors = np.ones((len(sites) + 1, instance.n + 1))
    factors[np.arange(len(sites)) + 1, sites] = np.tile([16, 1 / 16], len(sites) // 2)
    costs = _each_row_alone(instance, "extra_cost", lengths * factors, intervals * factors)
    has_changed = ~np.isclose(costs, costs[0], rtol=1e-9, atol=0) & (factors == 1)
    if has_changed.any():
        row, site = np.argwhere(has_changed)[0]
        raise InputError(
            f"extra_cost changed for site {site} when only site {sites[row - 1]} was changed",
            "let each site's cost depend on that site's own length and interval alone",
            argument="extra_cost",
        )


def _each_row_alone(instance: Instance, name: str, *arrays: Array) -> Array:
    """The costs of a batch, if a row that is given alone costs the same."""
    together = call(instance, name, (len(arrays[0]), -1), *arrays)
    for row in (0, -1):
        alone = call(instance, name, (-1,), *(array[row] for array in arrays))
        if not np.allclose(alone, together[row], rtol=1e-9, atol=0):
            problem = f"{name} gave one row a different cost when other rows came with it"
            raise InputError(problem, FORMS[name], argument=name)
    return together
