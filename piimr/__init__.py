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
from .debugging.counterexample import counterexample
from .errors import InputError
from .experiments.comparison import compare
from .experiments.study import study
from .geometry.weber import weber
from .io.bundled import example
from .io.reading import read, read_network
from .model.instance import Instance
from .model.solution import Solution
from .model.steps import Event, Step
from .model.table10 import random_instance
from .report import narration, progress, summaries  # noqa: F401 (they fill the core's outlets)
from .report.plan import Plan

if TYPE_CHECKING:
    from . import lessons, plot
    from .network.solver import solve_network
    from .widgets.explorer import explore
    from .widgets.race import race
    from .widgets.replay import replay

__all__ = [
    "Event",
    "InputError",
    "Instance",
    "Plan",
    "Solution",
    "Step",
    "circle",
    "compare",
    "counterexample",
    "example",
    "explore",
    "iterative_relaxed",
    "lbfgsb",
    "lessons",
    "local_search",
    "perturb",
    "plot",
    "race",
    "random_instance",
    "read",
    "read_network",
    "replay",
    "solve",
    "solve_network",
    "study",
    "weber",
]

_LAZY = {
    "solve_network": ".network.solver",
    "explore": ".widgets.explorer",
    "race": ".widgets.race",
    "replay": ".widgets.replay",
}


def __getattr__(name: str) -> Any:
    """Load matplotlib, ipywidgets and SciPy's optimisers only when they are first needed."""
    if name in ("lessons", "plot"):
        return importlib.import_module(f".{name}", __name__)
    if name in _LAZY:
        return getattr(importlib.import_module(_LAZY[name], __name__), name)
    raise AttributeError(f"module 'piimr' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
