"""The built-in algorithms, by the names that the command line and the lessons use."""

from typing import Any

from piimr.core import Algorithm, solve
from piimr.heuristics.circle import circle
from piimr.heuristics.iterative_relaxed import iterative_relaxed
from piimr.heuristics.lbfgsb import lbfgsb
from piimr.heuristics.local_search import local_search
from piimr.heuristics.perturb import perturb

_ALL: list[Algorithm[Any]] = [solve, perturb, circle, local_search, iterative_relaxed, lbfgsb]
ALGORITHMS = {each.name: each for each in _ALL}
