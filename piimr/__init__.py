"""Where should a distribution centre go, and how often should it and each retailer reorder?

>>> import piimr
>>> piimr.solve(piimr.example("three-shops")).intervals.shape
(4,)
"""

import importlib
from typing import TYPE_CHECKING, Any

from .core.algorithms.optimum import solve
from .core.errors import InputError
from .core.geometry.weber import weber
from .core.model.instance import Instance
from .core.model.solution import Solution
from .core.model.steps import Event, Step
from .core.model.table10 import random_instance
from .heuristics.circle import circle
from .heuristics.iterative_relaxed import iterative_relaxed
from .heuristics.lbfgsb import lbfgsb
from .heuristics.local_search import local_search
from .heuristics.perturb import perturb

if TYPE_CHECKING:
    from . import lessons, plot
    from .debugging.counterexamples.counterexample import counterexample
    from .experiments.comparison import compare
    from .experiments.study import study
    from .io.examples import example
    from .io.reading import read, read_network
    from .network.solver import solve_network
    from .report.plan import Plan
    from .widgets.explorer.explore import explore
    from .widgets.explorer.race import race
    from .widgets.explorer.replay import replay

__version__ = "0.4.0"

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
    "counterexample": ".debugging.counterexamples.counterexample",
    "compare": ".experiments.comparison",
    "study": ".experiments.study",
    "example": ".io.examples",
    "read": ".io.reading",
    "read_network": ".io.reading",
    "Plan": ".report.plan",
    "solve_network": ".network.solver",
    "explore": ".widgets.explorer.explore",
    "race": ".widgets.explorer.race",
    "replay": ".widgets.explorer.replay",
}


def __getattr__(name: str) -> Any:
    """Load all but the core and the heuristics only when it is first needed."""
    if name in ("lessons", "plot"):
        return importlib.import_module(f".{name}", __name__)
    if name in _LAZY:
        return getattr(importlib.import_module(_LAZY[name], __name__), name)
    raise AttributeError(f"module 'piimr' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "core", "__version__"]
