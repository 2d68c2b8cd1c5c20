"""Where should a distribution centre go, and how often should it and each retailer reorder?

>>> import piimr
>>> piimr.solve(piimr.example("three-shops")).intervals.shape
(4,)
"""

import importlib
from typing import TYPE_CHECKING, Any

from .algorithms.circle import circle
from .algorithms.iterative_relaxed import iterative_relaxed
from .algorithms.lbfgsb import lbfgsb
from .algorithms.local_search import local_search
from .algorithms.optimum import solve
from .algorithms.perturb import perturb
from .errors import InputError
from .experiments.study import study
from .geometry.weber import weber
from .io.bundled import example
from .io.reading import read
from .model.instance import Instance
from .model.solution import Solution
from .model.steps import Event, Step
from .model.table10 import random_instance
from .report import narration, progress, summaries  # noqa: F401 (they fill the core's outlets)
from .report.plan import Plan

if TYPE_CHECKING:
    from . import plot
    from .widgets.explorer import explore
    from .widgets.race import race

__all__ = [
    "Event",
    "InputError",
    "Instance",
    "Plan",
    "Solution",
    "Step",
    "circle",
    "example",
    "explore",
    "iterative_relaxed",
    "lbfgsb",
    "local_search",
    "perturb",
    "plot",
    "race",
    "random_instance",
    "read",
    "solve",
    "study",
    "weber",
]

_LAZY = {
    "compare": ".experiments.comparison",
    "counterexample": ".debugging.counterexample",
    "explore": ".widgets.explorer",
    "race": ".widgets.race",
    "read_network": ".io.reading",
    "replay": ".widgets.replay",
    "solve_network": ".network.solver",
}


def __getattr__(name: str) -> Any:
    """Load matplotlib and ipywidgets only when they are first needed."""
    if name == "plot":
        return importlib.import_module(".plot", __name__)
    if name in _LAZY:
        return getattr(importlib.import_module(_LAZY[name], __name__), name)
    raise AttributeError(f"module 'piimr' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
