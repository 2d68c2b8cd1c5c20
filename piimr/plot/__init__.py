"""Matplotlib pictures. Each function draws on `ax`, or on a new figure, and returns the axes."""

from typing import TYPE_CHECKING, Any

from .curves import bound_slice, breakdown, dc_interval, stock
from .maps import landscape, near_optimal, solution
from .paths import path
from .surveys import basins, parameter_map

if TYPE_CHECKING:
    from .results import convergence, effort, gaps, together

__all__ = [
    "basins",
    "bound_slice",
    "breakdown",
    "convergence",
    "dc_interval",
    "effort",
    "gaps",
    "landscape",
    "near_optimal",
    "parameter_map",
    "path",
    "solution",
    "stock",
    "together",
]


def __getattr__(name: str) -> Any:
    """Load the plots of a study, and with them the studies, only when one is first used."""
    if name not in __all__:
        raise AttributeError(f"module 'piimr.plot' has no attribute {name!r}")
    from . import results

    return getattr(results, name)


def __dir__() -> list[str]:
    return __all__
