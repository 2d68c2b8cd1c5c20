"""Copies of a heuristic, for a worker or for a search that must not change the user's data."""

import functools
import io
import pickle
import pkgutil
import sys
from collections.abc import Callable
from typing import Any

import cloudpickle

from ...core.errors import InputError
from ..reading.sources import entry, is_library
from .seeding import GLOBAL_GENERATORS

_CACHED = type(functools.cache(print))


class _Pickler(cloudpickle.Pickler):
    def reducer_override(self, value: Any) -> Any:
        # After `from random import gauss`, the copy must still draw from the generator we seed.
        for name, generator in GLOBAL_GENERATORS.items():
            if value is generator:
                return pkgutil.resolve_name, (name,)
        # Python would save a cached function by its name, and the copy would share the cache.
        if isinstance(value, _CACHED) and _own_module(value):
            return _cached, (value.__wrapped__, value.cache_parameters())
        return super().reducer_override(value)


def _cached(function: Any, parameters: dict[str, Any]) -> Any:
    return functools.lru_cache(**parameters)(function)


def _own_module(value: Any) -> Any:
    """The module of a user's function; None for a library's."""
    function = entry(value)
    if function is None or is_library(function.__code__.co_filename):
        return None
    return sys.modules.get(function.__module__)


def pickled(value: Any) -> bytes:
    """As `cloudpickle.dumps`, but with the global generators kept, and with empty caches."""
    file = io.BytesIO()
    _Pickler(file).dump(value)
    return file.getvalue()


def copier(algorithm: Any) -> Callable[[], Any]:
    """A function that makes a new copy of the algorithm, with its data as it is now."""
    module = _own_module(algorithm)
    if module:  # Otherwise a function from the user's file is saved by its name, without its data.
        cloudpickle.register_pickle_by_value(module)
    try:
        return functools.partial(pickle.loads, pickled(algorithm))
    except (TypeError, pickle.PicklingError) as error:
        raise InputError(
            f"The search runs a copy of the algorithm, and cannot make one ({error})",
            "make that object inside the function",
            argument="algorithm",
        ) from None
    finally:
        if module:
            cloudpickle.unregister_pickle_by_value(module)
