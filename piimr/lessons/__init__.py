"""All that the notebooks import besides `piimr`. The manual's API page lists it."""

import importlib
from typing import TYPE_CHECKING, Any

from ..core import interval_bounds
from ..core.algorithms.enumeration import Box
from ..heuristics.alternation import alternation
from .algorithm_exercises import watch
from .boards.bowls import show_the_bowls
from .boards.discs import inside_the_disc, sweep_the_ranges
from .boards.guessing import guess_the_dc
from .boards.one_dc import move_the_dc, size_the_lots, split_the_line
from .exercises import check
from .folding import folded
from .function_check import check_function

if TYPE_CHECKING:
    from ..experiments.designs import stored
    from ..experiments.summaries import by_metric, by_size, errors, gaps
    from ..network.heuristics import cooper, relocation_search
    from ..widgets.planner import planner, what_if
    from .boards.several_dcs import count_the_dcs, limit_the_capacity, price_the_retailers
    from .boards.small_study import small_study
    from .source_claims import claims

__all__ = [
    "Box",
    "alternation",
    "by_metric",
    "by_size",
    "check",
    "check_function",
    "claims",
    "cooper",
    "count_the_dcs",
    "errors",
    "folded",
    "gaps",
    "guess_the_dc",
    "inside_the_disc",
    "interval_bounds",
    "limit_the_capacity",
    "move_the_dc",
    "planner",
    "price_the_retailers",
    "relocation_search",
    "show_the_bowls",
    "size_the_lots",
    "small_study",
    "split_the_line",
    "stored",
    "sweep_the_ranges",
    "watch",
    "what_if",
]

_LAZY = {
    "stored": "..experiments.designs",
    "by_metric": "..experiments.summaries",
    "by_size": "..experiments.summaries",
    "errors": "..experiments.summaries",
    "gaps": "..experiments.summaries",
    "cooper": "..network.heuristics",
    "relocation_search": "..network.heuristics",
    "planner": "..widgets.planner",
    "what_if": "..widgets.planner",
    "count_the_dcs": ".boards.several_dcs",
    "limit_the_capacity": ".boards.several_dcs",
    "price_the_retailers": ".boards.several_dcs",
    "small_study": ".boards.small_study",
    "claims": ".source_claims",
}


def __getattr__(name: str) -> Any:
    """Load studies, the planner and several DCs only when a lesson needs them."""
    if name in _LAZY:
        return getattr(importlib.import_module(_LAZY[name], __name__), name)
    raise AttributeError(f"module 'piimr.lessons' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
