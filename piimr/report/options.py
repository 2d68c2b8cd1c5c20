"""The options that shaped a plan."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.text import listed
from ..network.result import Network
from .periods import every
from .roads import PER_DISTANCE


def options_text(options: Mapping[str, Any]) -> str:
    """The options on one line, apart from those that are None.

    >>> options_text({"dcs": 3, "truck_capacity": 1200.0, "time_limit": None})
    'dcs = 3; truck_capacity = 1,200'
    """
    return "; ".join(
        f"{name} = {value:,.10g}" if isinstance(value, float) else f"{name} = {value}"
        for name, value in options.items()
        if value is not None
    )


def network_options(network: Network, road_factor: float) -> dict[str, Any]:
    """A network's options as they were before the road factor, apart from its sites."""
    problem, instance = network.problem, network.instance
    options: dict[str, Any] = {"dcs": problem.dcs, "truck_capacity": problem.truck_capacity}
    for name in ("min_interval", "max_interval"):
        options[name] = getattr(problem, name) and every(instance, getattr(problem, name))
    for name in ("dc_cost", "dc_capacity"):
        value = getattr(problem, name)
        if isinstance(value, Mapping):
            options[name] = "by site"
        elif value:
            options[name] = f"{value:,.10g} a {instance.period or 'period'}"
    if problem.max_distance is not None:
        options["max_distance"] = problem.max_distance * road_factor
    for name in PER_DISTANCE:
        scale = instance.space.distance_for(np.array(road_factor))
        options[name] = float(getattr(problem, name) / scale) or None
    if problem.supplier_shares is not None:
        options["supplier_shares"] = listed([f"{share:.1%}" for share in problem.supplier_shares])
    return options | network.search_options
