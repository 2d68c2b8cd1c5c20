"""All that the notebooks import besides `piimr`. The manual's API page lists it."""

from .algorithms.alternation import alternation
from .algorithms.enumeration import Box
from .algorithms.local_search import interval_bounds
from .experiments.claims import claims
from .experiments.designs import stored
from .experiments.summaries import by_metric, by_size, errors, gaps
from .network.heuristics import cooper, relocation_search
from .teaching.algorithms import watch
from .teaching.exercises import check
from .widgets.answers import folded
from .widgets.enumeration import inside_the_disc, sweep_the_ranges
from .widgets.guessing import guess_the_dc
from .widgets.lessons import move_the_dc, size_the_lots, small_study, split_the_line
from .widgets.network_lessons import count_the_dcs, price_the_retailers
from .widgets.planner import planner, what_if

__all__ = [
    "Box",
    "alternation",
    "by_metric",
    "by_size",
    "check",
    "claims",
    "cooper",
    "count_the_dcs",
    "errors",
    "folded",
    "gaps",
    "guess_the_dc",
    "inside_the_disc",
    "interval_bounds",
    "move_the_dc",
    "planner",
    "price_the_retailers",
    "relocation_search",
    "size_the_lots",
    "small_study",
    "split_the_line",
    "stored",
    "sweep_the_ranges",
    "watch",
    "what_if",
]
