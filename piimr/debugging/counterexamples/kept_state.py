"""The data that a heuristic can keep from one run to the next, and a fresh copy of it.

A function cannot be copied whole: its helpers, classes and modules would have to be copied too. So
its data is saved instead, and is put back in place for the length of a run.
"""

import contextlib
import enum
import functools
import inspect
import io
import operator
import random
import sys
from collections import defaultdict, deque
from collections.abc import Callable, Iterator
from types import CellType, FunctionType, MethodType, ModuleType, SimpleNamespace
from typing import Any, NamedTuple

import numpy as np

from ..reading.sources import enclosed, entry, is_library, names_in

UNSET = object()
"""The value of a name that has none."""
_PLAIN = (type(None), bool, int, float, complex, str, bytes)
_IMMUTABLE_TYPE = 1 << 8
"""The flag that Python gives to a class which is compiled."""


class _Slot(NamedTuple):
    """One piece of data that can change: how to `read` a copy of it, and to `write` that back."""

    read: Callable[[], Any]
    write: Callable[[Any], Any]


class Container(NamedTuple):
    """A dict, list, set or deque that the heuristic reaches by `name`, and its first `size`."""

    name: str
    value: Any
    size: int


class KeptState:
    """What a user's function can reach and change, as it is when this object is made.

    That is its globals, closure, defaults and attributes, those of its helpers and classes, and the
    containers, arrays and random generators in them. Files and libraries' own data are left out.
    """

    def __init__(self, function: Any) -> None:
        finder = _Finder(function)
        self.containers = finder.containers
        self.iterators = finder.iterators
        """The names of those that it can reach. An iterator cannot be put back as it was."""
        self.caches: list[Container] = []
        """The containers that a fresh copy has empty, even if earlier runs had filled them."""
        self._cached_functions = finder.cached_functions
        self._slots = finder.slots
        self._saved = self._read()

    def may_be_caches(self) -> list[Container]:
        """The containers that were not empty. A defaultdict is left out, as reading it fills it."""
        filled = (each for each in self.containers if each.size)
        return [each for each in filled if not isinstance(each.value, defaultdict)]

    def changed(self) -> list[str]:
        """The names of the containers and cached functions that runs are known to have changed."""
        names = [each.name for each in self.caches]
        names += [each.name for each in self.containers if len(each.value) != each.size]
        names += [name for name, each in self._cached_functions if each.cache_info().currsize]
        return list(dict.fromkeys(names))

    def restore(self) -> None:
        """Put the data back as it was."""
        self._write(self._saved)
        for _, function in self._cached_functions:
            function.cache_clear()

    @contextlib.contextmanager
    def fresh(self) -> Iterator[None]:
        """Within the block, the function is as it was, and its caches are empty."""
        now = self._read()
        try:
            self.restore()
            for cache in self.caches:
                cache.value.clear()
            yield
        finally:
            self._write(now)

    def _read(self) -> list[Any]:
        return [slot.read() for slot in self._slots]

    def _write(self, values: list[Any]) -> None:
        for slot, value in zip(self._slots, values, strict=True):
            slot.write(value)


class _Finder:
    """Follows everything that a function can reach, and notes each piece that can change."""

    def __init__(self, function: Any) -> None:
        self.slots: list[_Slot] = []
        self.containers: list[Container] = []
        self.iterators: list[str] = []
        self.cached_functions: list[tuple[str, Any]] = []
        main = entry(function)
        self._home = main.__code__.co_filename if main else None
        self._names: set[str] = set()
        self._scopes: dict[int, dict[str, Any]] = {}  # Those of the user's imported modules.
        self._seen_globals: set[tuple[int, str]] = set()
        self._waiting: deque[tuple[str, Any]] = deque([("", function)])
        seen: dict[int, Any] = {}  # The value is held, so that its id stays its own.
        while self._waiting:
            name, value = self._waiting.popleft()
            if id(value) not in seen:
                seen[id(value)] = value
                self._visit(name, value)
            if not self._waiting:
                for scope in self._scopes.values():
                    self._globals(scope, sorted(self._names))

    def _follow(self, name: str, *values: Any) -> None:
        self._waiting.extend((name, each) for each in values if not isinstance(each, _PLAIN))

    def _visit(self, name: str, value: Any) -> None:
        if isinstance(value, FunctionType):
            self._function(value)
        elif isinstance(value, ModuleType):
            if _is_users(value):
                self._scopes[id(value)] = vars(value)
        elif isinstance(value, type):
            if _is_users_class(value):
                self._attributes(value)
                self._follow("", *value.__bases__)
        else:
            self._data(name, value)
            self._wrapped(name, value)
            if isinstance(value, SimpleNamespace) or _is_users_class(type(value)):
                self._attributes(value)
                self._follow("", type(value))

    def _function(self, function: FunctionType) -> None:
        code = function.__code__
        for name, value in zip(code.co_freevars, enclosed(function), strict=True):
            if self._owns(function) or callable(value):  # A decorator encloses the user's function.
                self._follow(name, value)
        if not self._owns(function):
            return
        self.slots += [_cell_slot(cell) for cell in function.__closure__ or ()]
        self._names.update(names_in(code))
        self._globals(function.__globals__, names_in(code))
        self._attributes(function)
        parameters = reversed(code.co_varnames[: code.co_argcount])
        defaults = zip(parameters, reversed(function.__defaults__ or ()), strict=False)
        for name, value in [*defaults, *(function.__kwdefaults__ or {}).items()]:
            self._follow(name, value)

    def _owns(self, function: FunctionType) -> bool:
        file = function.__code__.co_filename
        return file == self._home or not is_library(file)

    def _globals(self, scope: dict[str, Any], names: list[str]) -> None:
        for name in names:
            if (id(scope), name) not in self._seen_globals and not name.startswith("__"):
                self._seen_globals.add((id(scope), name))
                self.slots.append(_global_slot(scope, name))
                self._follow(name, scope.get(name))

    def _attributes(self, owner: Any) -> None:
        self.slots.append(_attributes_slot(owner))
        for name, value in _attributes_of(owner).items():
            if callable(value) or not name.startswith("__"):
                self._follow(name, value)

    def _data(self, name: str, value: Any) -> None:
        if isinstance(value, dict | list | set | deque):
            self.slots.append(_container_slot(value))
            if name:
                self.containers.append(Container(name, value, len(value)))
        elif slot := _numbers_slot(value) or _table_slot(value):
            self.slots.append(slot)
        elif name and isinstance(value, Iterator) and not isinstance(value, io.IOBase):
            self.iterators.append(name)
        if isinstance(value, dict):
            self._follow("", *value.values())
        elif isinstance(value, list | tuple | deque):
            self._follow("", *value)

    def _wrapped(self, name: str, value: Any) -> None:
        """Follow a partial, a method, a property or a decorator to the function inside it."""
        if isinstance(value, functools.partial):
            self._follow("", value.func, *value.args)
            for keyword, option in value.keywords.items():
                self._follow(keyword, option)
        elif isinstance(value, MethodType):
            self._follow("", value.__func__, value.__self__)
        elif isinstance(value, staticmethod | classmethod):
            self._follow(name, value.__func__)
        elif isinstance(value, property):
            self._follow("", value.fget)
        elif callable(value) and "__wrapped__" in getattr(value, "__dict__", ()):
            inner = entry(value)
            if inner and self._owns(inner) and hasattr(value, "cache_clear"):
                self.cached_functions.append((inner.__name__, value))
            self._follow("", value.__wrapped__)


def _is_users(module: ModuleType) -> bool:
    file = getattr(module, "__file__", None)
    if module.__name__ == "__main__":
        return True
    return not is_library(file) if file else module.__spec__ is None


def _is_users_class(kind: type) -> bool:
    if issubclass(kind, enum.Enum):  # Its data is Python's own, and does not change.
        return False
    if kind.__module__ == "builtins":  # So is that of a class from `exec` with no module name.
        return any(isinstance(member, FunctionType) for member in vars(kind).values())
    module = sys.modules.get(kind.__module__)
    is_compiled = kind.__flags__ & _IMMUTABLE_TYPE
    return not is_compiled and (module is None or _is_users(module))


# One slot for each kind of data.


def _container_slot(container: Any) -> _Slot:
    def read() -> list[Any]:
        if isinstance(container, dict):
            return [*container.keys(), *container.values()]
        return list(container)

    def write(items: list[Any]) -> None:
        if len(items) == len(now := read()) and all(map(operator.is_, items, now)):
            return
        container.clear()
        if isinstance(container, dict):
            half = len(items) // 2
            for key, value in zip(items[:half], items[half:], strict=True):
                container[key] = value
        elif isinstance(container, set):
            container.update(items)
        else:
            container.extend(items)

    return _Slot(read, write)


def _numbers_slot(value: Any) -> _Slot | None:
    """That of an array or a random generator; None for anything else."""
    if type(value) is np.ndarray and value.flags.writeable:
        return _Slot(value.copy, functools.partial(np.copyto, value))
    if isinstance(value, np.random.Generator):
        bits = value.bit_generator
        return _Slot(lambda: bits.state, functools.partial(setattr, bits, "state"))
    if isinstance(value, np.random.RandomState):
        return _Slot(functools.partial(value.get_state, legacy=False), value.set_state)
    if type(value) is random.Random:
        return _Slot(value.getstate, value.setstate)
    return None


def _table_slot(value: Any) -> _Slot | None:
    """That of a pandas Series or DataFrame; None for anything else."""
    pandas = sys.modules.get("pandas")
    if pandas is None or type(value) not in (pandas.Series, pandas.DataFrame):
        return None

    def write(saved: Any) -> None:
        if not value.equals(saved):
            value.__init__(saved.copy())  # This replaces the contents of the same object.

    return _Slot(value.copy, write)


def _global_slot(scope: dict[str, Any], name: str) -> _Slot:
    def write(value: Any) -> None:
        if value is UNSET:
            scope.pop(name, None)
        else:
            scope[name] = value

    return _Slot(lambda: scope.get(name, UNSET), write)


def _cell_slot(cell: CellType) -> _Slot:
    def read() -> Any:
        try:
            return cell.cell_contents
        except ValueError:
            return UNSET

    def write(value: Any) -> None:
        if value is not UNSET:
            cell.cell_contents = value

    return _Slot(read, write)


def _attributes_of(owner: Any) -> dict[str, Any]:
    attributes = dict(getattr(owner, "__dict__", {}))
    if not isinstance(owner, type):
        for name, member in inspect.getmembers_static(type(owner), inspect.ismemberdescriptor):
            if not name.startswith("__"):  # It is named in `__slots__`.
                with contextlib.suppress(AttributeError):
                    attributes[name] = member.__get__(owner)
    return attributes


def _attributes_slot(owner: Any) -> _Slot:
    # These go past a class's own `__setattr__`, which a frozen dataclass has.
    base: Any = type if isinstance(owner, type) else object

    def write(saved: dict[str, Any]) -> None:
        now = _attributes_of(owner)
        for name in now.keys() - saved.keys():
            base.__delattr__(owner, name)
        for name, value in saved.items():
            if now.get(name, UNSET) is not value:
                base.__setattr__(owner, name, value)

    return _Slot(lambda: _attributes_of(owner), write)
