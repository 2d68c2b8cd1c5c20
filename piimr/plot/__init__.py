"""Matplotlib pictures. Each function draws on `ax`, or on a new figure, and returns the axes."""

from .curves import bound_slice, breakdown, dc_interval, stock
from .maps import landscape, near_optimal, solution
from .paths import path
from .results import effort, gaps, together
from .surveys import basins, parameter_map

__all__ = [
    "basins",
    "bound_slice",
    "breakdown",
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
