"""All that the notebooks import besides `piimr`. The manual's API page lists it."""

from ..core.algorithms.enumeration import Box
from ..experiments.designs import stored
from ..experiments.summaries import by_metric, by_size, errors, gaps
from ..heuristics.alternation import alternation
from ..heuristics.local_search import interval_bounds
from ..network.heuristics import cooper, relocation_search
from ..widgets.planner import planner, what_if
from .algorithm_exercises import watch
from .boards.bowls import show_the_bowls
from .boards.discs import inside_the_disc, sweep_the_ranges
from .boards.guessing import guess_the_dc
from .boards.one_dc import move_the_dc, size_the_lots, split_the_line
from .boards.several_dcs import count_the_dcs, limit_the_capacity, price_the_retailers
from .boards.small_study import small_study
from .exercises import check
from .folding import folded
from .source_claims import claims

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
