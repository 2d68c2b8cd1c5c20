"""Random instances with the ranges of Table 10 in Keskin (2007)."""

from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import bad_argument, choice, floats, number, whole, yes_or_no
from ..geometry.sphere import GreatCircle
from .instance import Instance

RANGES = {
    "coordinates": (0.0, 100.0),
    "demand": (630.0, 770.0),
    "order_cost": (135.0, 165.0),
    "trip_cost": (180.0, 220.0),  # Misprinted in the source as 180 to 120.
    "distance_cost": (1.35, 1.65),
    "echelon_holding_cost": (6.3, 7.7),
    "dc_order_cost": (720.0, 880.0),
    "dc_trip_cost": (765.0, 935.0),
    "dc_distance_cost": (1.8, 2.2),
    "dc_holding_cost": (1.8, 2.2),
}
HARD = {
    name: np.divide(RANGES[name], 100)
    for name in RANGES
    if name.endswith(("order_cost", "trip_cost"))
}
"""With such low fixed costs, distance decides the intervals, and that makes many local minima."""
ORIGIN = np.array([7.0, 48.5])
"""Great-circle instances measure their coordinates in km from here, in Alsace."""


def random_instance(
    n: int,
    seed: int = 0,
    metric: str | float = "sqeuclidean",
    *,
    skew: float | None = None,
    hard: bool = False,
    **ranges: Any,
) -> Instance:
    """An instance with `n` retailers, every value drawn uniformly from its range in Table 10.

    Parameters
    ----------
    n : int
        How many retailers.
    seed : int
        Fixes the draw.
    metric : str or float
        As in `Instance`. For "great-circle", the coordinates are km east and north in Alsace.
    skew : float, optional
        From 0 to 5. It makes demand uneven: each is multiplied by a lognormal factor of mean 1,
        whose logarithm has this standard deviation. By default it is 0, or 0.5 if `hard`.
    hard : bool
        Draw an instance on which local searches get stuck. The sites form three clusters that are
        evenly spaced on a ring, demand is uneven, and orders and trips cost a hundredth as much.
    **ranges : (low, high) or float
        In place of the table's `coordinates`, `demand`, `order_cost`, `trip_cost`, `distance_cost`
        or `echelon_holding_cost`, or the DC's `dc_order_cost`, `dc_trip_cost`, `dc_distance_cost`
        or `dc_holding_cost`.

    Returns
    -------
    Instance

    Raises
    ------
    InputError
        If a range is unknown, or gives an instance that is not valid.

    References
    ----------
    B. B. Keskin, dissertation, Texas A&M University, 2007, Table 10.

    Examples
    --------
    >>> random_instance(5, seed=1, distance_cost=(10, 20))
    <Instance: 5 retailers, squared Euclidean distance>
    """
    n = whole("n", n, 1)
    hard = yes_or_no("hard", hard)
    usual_skew = 0.5 if hard else 0.0
    skew = usual_skew if skew is None else number("skew", skew, 0, 5)
    rng = np.random.default_rng([whole("seed", seed, 0), n])
    given = HARD | ranges if hard else ranges
    limits = RANGES | {name: _checked(name, value) for name, value in given.items()}

    def for_dc_and_retailers(name: str) -> Array:
        return np.append(rng.uniform(*limits[f"dc_{name}"]), rng.uniform(*limits[name], n))

    # The order of these draws decides which instance a seed gives, so it must never change.
    locations = rng.uniform(*limits["coordinates"], (n + 1, 2))
    if hard:
        locations = _in_three_clusters(locations, *limits["coordinates"], rng.uniform())
    if metric == "great-circle":
        locations = GreatCircle(ORIGIN[None]).move(ORIGIN, locations)
    demand = rng.uniform(*limits["demand"], n)
    order_cost = for_dc_and_retailers("order_cost")
    trip_cost = for_dc_and_retailers("trip_cost")
    distance_cost = for_dc_and_retailers("distance_cost")
    echelon = np.append(0, rng.uniform(*limits["echelon_holding_cost"], n))
    holding_cost = rng.uniform(*limits["dc_holding_cost"]) + echelon
    demand *= rng.lognormal(-(skew**2) / 2, skew, n)
    return Instance(locations, demand, order_cost, trip_cost, distance_cost, holding_cost, metric)


def _in_three_clusters(points: Array, low: float, high: float, turn: float) -> Array:
    """The points, shrunk to a tenth of their spread, and dealt to three places on a ring."""
    angles = 2 * np.pi * (turn + np.arange(len(points)) / 3)
    middle = (low + high) / 2
    ring = 0.4 * (high - low) * np.column_stack([np.cos(angles), np.sin(angles)])
    return middle + ring + (points - middle) / 10


def _checked(name: str, value: Any) -> tuple[float, float]:
    choice("The range to replace", name, RANGES)
    ends = floats(name, value).ravel()
    if len(ends) not in (1, 2) or not np.isfinite(ends).all() or ends[0] > ends[-1]:
        raise bad_argument(name, value, "give one number, or (low, high)")
    return float(ends[0]), float(ends[-1])
