"""Making a run repeatable even if the heuristic takes no seed."""

import contextlib
import random
from collections.abc import Iterable, Iterator
from types import FunctionType
from typing import Any

import numpy as np

from ..reading.sources import is_library, names_in, values_used

GENERATORS = (random.Random, np.random.Generator, np.random.RandomState)
RANDOM_NAMES = frozenset({"random", "default_rng", "Random", "RandomState"})


class Options(dict[str, Any]):
    """The arguments for a run, and the seed for a heuristic that draws from `np.random`."""

    seed = 0


@contextlib.contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed the global generators for a while, as SciPy's optimisers use them by default."""
    numpy_state, python_state = np.random.get_state(), random.getstate()
    np.random.seed(seed % 2**32)
    random.seed(seed)
    try:
        yield
    finally:
        np.random.set_state(numpy_state)
        random.setstate(python_state)


def draws_random_numbers(function: Any, options: Iterable[Any]) -> bool:
    """Whether the function or a helper names a source of random numbers, or holds one."""
    for value in values_used(function, options):
        owner = getattr(value, "__self__", None) if callable(value) else value
        if isinstance(owner, GENERATORS) or value is random or value is np.random:
            return True
        is_own = isinstance(value, FunctionType) and not is_library(value.__code__.co_filename)
        if is_own and not RANDOM_NAMES.isdisjoint(names_in(value.__code__)):
            return True
    return False
