"""Making a run repeatable even if the heuristic takes no seed."""

import contextlib
import pkgutil
import random
import threading
from collections.abc import Iterator
from types import ModuleType
from typing import Any

import numpy as np

GLOBAL_GENERATORS = {
    name: pkgutil.resolve_name(name) for name in ("random:_inst", "numpy.random.mtrand:_rand")
}
_TURN = threading.RLock()
"""A process has only one pair of global generators, so runs in its threads take turns."""
_SPARE = random.Random()
_DRAWS = set(random.__all__) & set(dir(_SPARE))


class Options(dict[str, Any]):
    """The arguments for a run, and the seed for a heuristic that draws from `np.random`."""

    seed = 0


@contextlib.contextmanager
def seeded(seed: int) -> Iterator[None]:
    """Seed the global generators for a while, as SciPy's optimisers use them by default."""
    with _TURN, _kept_from_other_threads():
        numpy_state, python_state = np.random.get_state(), random.getstate()
        np.random.seed(seed % 2**32)
        random.seed(seed)
        try:
            yield
        finally:
            np.random.set_state(numpy_state)
            random.setstate(python_state)


@contextlib.contextmanager
def _kept_from_other_threads() -> Iterator[None]:
    """For a while, other threads that call `random.choice` and the like use another generator.

    Dask's own threads make such calls at any time, and each would change a seeded run.
    """
    owner = threading.get_ident()

    class Diverted(ModuleType):
        def __getattribute__(self, name: str) -> Any:
            if threading.get_ident() != owner and name in _DRAWS:
                return getattr(_SPARE, name)
            return super().__getattribute__(name)

    usual, random.__class__ = type(random), Diverted
    try:
        yield
    finally:
        random.__class__ = usual


def generator_like(default: Any, seed: int) -> Any:
    """A new generator for a parameter called `rng`: NumPy's, unless its default is another kind."""
    if default is random or isinstance(default, random.Random):
        return random.Random(seed)
    if default is np.random or isinstance(default, np.random.RandomState):
        return np.random.RandomState(seed % 2**32)
    return np.random.default_rng(seed)
