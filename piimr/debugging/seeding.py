"""Making a run repeatable even if the heuristic takes no seed."""

import contextlib
import random
from collections.abc import Iterator
from typing import Any

import numpy as np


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
