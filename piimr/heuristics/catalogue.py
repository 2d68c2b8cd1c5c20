"""The built-in algorithms, by the names that the command line and the lessons use."""

from typing import Any

from piimr.core.algorithms.algorithm import Algorithm
from piimr.core.algorithms.optimum import solve

from .circle import circle
from .iterative_relaxed import iterative_relaxed
from .lbfgsb import lbfgsb
from .local_search import local_search
from .perturb import perturb

_ALL: list[Algorithm[Any]] = [solve, perturb, circle, local_search, iterative_relaxed, lbfgsb]
ALGORITHMS = {each.name: each for each in _ALL}
