"""A digest of everything that decides what a heuristic does, the same from process to process.

It covers the user's code as it is loaded, and every value that the code can reach. Libraries count
by name and version. Whatever cannot be read is a doubt, and a study with a doubt does not resume.

A digest of code holds only within one version of piimr. That of an instance's or a network's data
must never change, since `replay` finds a saved row's instance by it.
"""

import contextlib
import copyreg
import functools
import hashlib
import importlib
import inspect
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from types import CodeType, FunctionType, MappingProxyType, MethodType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from ..core.model.instance import Instance
from ..debugging.reading.sources import (
    enclosed,
    entry,
    instructions_in,
    is_library,
    names_in,
)
from ..debugging.recording.heuristic import Heuristic
from ..debugging.running.seeding import GLOBAL_GENERATORS
from ..network.problem import Problem
from .outside import is_reading_name, may_read

INSTANCE_FIELDS = (
    *("locations", "demand", "order_cost", "trip_cost", "distance_cost", "holding_cost"),
    *("metric", "base_period", "has_supplier"),
)
"""What decides an instance's costs, in the order that saved digests have."""
_FIXED = (*GLOBAL_GENERATORS.values(), getattr)
"""These need no reading: each run seeds the generators, and pickle saves methods by `getattr`."""
_BOOKKEEPING = re.compile(
    r"__(dict|weakref|doc|module|slotnames|firstlineno|annotat\w+|classdictcell|dataclass_\w+"
    r"|orig_bases|parameters|builtins|spec|loader|cached|file|path|name|package|warningregistry)__"
    r"|_abc_impl"
)
"""Members of a class or a module that Python keeps for itself."""
_ORIGINS: dict[str, str] = {}
"""For the digest of a heuristic that our runs have changed, the digest that it had before."""


class Fingerprint(NamedTuple):
    digest: str
    doubt: str
    """Why the digest may miss a change, as the end of a sentence; empty if it cannot."""


def fingerprint(algorithm: Any) -> Fingerprint:
    """Of an algorithm and its options. What it does to itself within `running` is no change."""
    heuristic = Heuristic(algorithm)
    main = entry(heuristic.function)
    reader = _Reader(_package(main.__module__) if main else "")
    digest, doubt = reader.fingerprint((heuristic.function, sorted(heuristic.bound.items())))
    return Fingerprint(_ORIGINS.get(digest, digest), doubt)


def modules_of(values: Iterable[Any]) -> set[str]:
    """The names of the user's modules that these values use, but for values with a doubt."""
    names: set[str] = set()
    for value in values:
        reader = _Reader()
        if not reader.fingerprint(value).doubt:
            names |= reader.own
    return (names & sys.modules.keys()) - {"__main__"}


@contextlib.contextmanager
def running(algorithms: Iterable[Any]) -> Iterator[None]:
    """A heuristic may count its calls or fill a cache, and still be the one that the study ran."""
    before = [(algorithm, fingerprint(algorithm).digest) for algorithm in algorithms]
    try:
        yield
    finally:
        for algorithm, digest in before:
            _ORIGINS.setdefault(digest, digest)
            _ORIGINS.setdefault(fingerprint(algorithm).digest, digest)


def subject_fingerprint(subject: Instance | Problem) -> Fingerprint:
    """Of all that decides the costs of an instance, or of a problem with several DCs."""
    if isinstance(subject, Problem):
        instance = subject_fingerprint(subject.instance)
        options = _Reader().fingerprint(_options_of(subject))
        return Fingerprint(_hashed((instance.digest, options.digest)), instance.doubt)
    return _Reader().fingerprint(_what_decides_costs(subject))


def _what_decides_costs(instance: Instance) -> list[Any]:
    values = [getattr(instance, field) for field in INSTANCE_FIELDS]
    if type(instance) is not Instance:
        values.append(type(instance))
    if instance.has_own_costs:
        values += [instance.extra_cost, instance.location_cost, instance.names]
    usual = {*dir(Instance), *Instance.__dataclass_fields__}
    return values + [item for item in vars(instance).items() if item[0] not in usual]


def _options_of(problem: Problem) -> dict[str, Any]:
    """The options that are set, so that one which is added later changes no saved digest."""
    names = sorted(problem.__dataclass_fields__.keys() - {"instance"})
    return {
        name: tuple(value) if isinstance(value, tuple) else value
        for name in names
        if (value := getattr(problem, name)) is not None
    }


def _hashed(facts: Any) -> str:
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


def _package(module: str | None) -> str:
    return (module or "").partition(".")[0]


class _Reader:
    """Makes one fingerprint.

    `home` is the heuristic's own package, which is the user's even if it is installed.
    """

    def __init__(self, home: str = "") -> None:
        self.home = "" if home == "piimr" else home
        self.own: set[str] = set()
        """The names of the user's modules whose functions, classes or members it has read."""
        self._doubts: list[str] = []
        # Each value is held, so that its id stays its own.
        self._known = {id(each): (each, "always the same") for each in _FIXED}
        self._names: set[str] = set()
        self._modules: list[ModuleType] = []

    def fingerprint(self, value: Any) -> Fingerprint:
        """Of the value, and of each member of the user's modules that any of its code names."""
        digest = self.digest(value)
        members: dict[tuple[str, str], str] = {}
        while unread := self._unread_members(members):  # Reading one may bring in more.
            for module, name in unread:
                members[module.__name__, name] = self.digest(vars(module)[name])
        return Fingerprint(_hashed((digest, members)), self._doubts[0] if self._doubts else "")

    def _unread_members(self, read: Mapping[tuple[str, str], str]) -> list[tuple[ModuleType, str]]:
        return [
            (module, name)
            for module in self._modules
            for name in sorted(self._names & vars(module).keys())
            if (module.__name__, name) not in read and not _BOOKKEEPING.fullmatch(name)
        ]

    def _doubt(self, user: str, name: str) -> None:
        self._doubts.append(f"{user} uses `{name}`, and piimr cannot see what that reads")

    def _doubt_unless_safe(self, module: str, name: str = "") -> None:
        if may_read(module, name):
            self._doubt("it", f"{module}.{name}".removesuffix("."))

    # The facts about each kind of value

    def digest(self, value: Any) -> str:
        if value is None or type(value) in (bool, float, complex, str, bytes):
            return ascii(value)
        if type(value) is int:
            return hex(value)
        if id(value) not in self._known:
            self._known[id(value)] = value, "itself"  # In case it contains itself.
            try:
                facts = self._facts(value)
            except Exception:
                facts = type(value).__name__
                self._doubts.append(f"it uses a {facts}, whose state cannot be read")
            self._known[id(value)] = value, _hashed(facts)
        return self._known[id(value)][1]

    def _each(self, *values: Any) -> list[str]:
        return [self.digest(value) for value in values]

    def _facts(self, value: Any) -> Any:
        kind = type(value)
        if kind in (list, tuple):
            return kind.__name__, self._each(*value)
        if kind in (set, frozenset):
            return "set", sorted(self._each(*value))
        if kind in (dict, MappingProxyType):
            return "dict", self._each(*value, *value.values())
        if (kind is np.ndarray or isinstance(value, np.generic)) and not value.dtype.hasobject:
            return str(value.dtype), value.shape, hashlib.sha256(value.tobytes()).hexdigest()
        if kind is Instance:
            return self._each(*_what_decides_costs(value), value.names)
        return self._program(value)

    def _program(self, value: Any) -> Any:
        """The facts about what is not plain data."""
        if isinstance(value, CodeType):
            names = value.co_names, value.co_varnames, value.co_freevars, value.co_argcount
            return value.co_code, value.co_exceptiontable, names, self._each(*value.co_consts)
        if isinstance(value, FunctionType):
            return self._function(value)
        if isinstance(value, MethodType):
            return self._each(value.__func__, value.__self__)
        if isinstance(value, ModuleType):
            return self._module(value)
        if isinstance(value, type):
            return self._class(value)
        return self._object(value)

    def _function(self, function: FunctionType) -> Any:
        code = function.__code__
        module = function.__globals__.get("__name__", "")
        if library := self._library(module):
            self._doubt_unless_safe(module, function.__name__)
            # A library's decorator makes a local function, which encloses the user's.
            inside = enclosed(function) if "<locals>" in code.co_qualname else []
            return library, code.co_qualname, self._each(*inside)
        self.own.add(module)
        self._names.update(names_in(code))
        for name in filter(is_reading_name, names_in(code)):
            self._doubt(function.__name__, name)
        own = code, function.__defaults__, function.__kwdefaults__, vars(function)
        return self._each(*own, *enclosed(function), *_globals_and_imports(function))

    def _module(self, module: ModuleType) -> Any:
        library = self._library(module.__name__)
        if library:
            self._doubt_unless_safe(module.__name__)
        else:
            self.own.add(module.__name__)
            self._modules.append(module)
        return module.__name__, library

    def _class(self, kind: type) -> Any:
        if library := self._library(kind.__module__):
            self._doubt_unless_safe(kind.__module__, kind.__name__)
            return kind.__qualname__, library
        self.own.add(kind.__module__)
        bases = self._each(*kind.__bases__)
        members = vars(kind)
        names = sorted(name for name in members if not _BOOKKEEPING.fullmatch(name))
        return kind.__qualname__, (bases, (names, self._each(*(members[name] for name in names))))

    def _object(self, value: Any) -> Any:
        if isinstance(value, property):
            return self._each(value.fget, value.fset)
        if isinstance(value, functools.cached_property):
            return self._each(value.func)
        if inspect.ismemberdescriptor(value) or inspect.isgetsetdescriptor(value):
            return value.__name__
        if not self._library(type(value).__module__):
            return self._pickled(value, getattr(value, "__dict__", None))
        if hasattr(value, "__wrapped__") and not isinstance(value, functools.partial):
            return self._each(type(value), value.__wrapped__)
        return self._pickled(value, None)

    def _pickled(self, value: Any, attributes: dict[str, Any] | None) -> Any:
        """What `pickle` would save, and the `attributes`, which it might leave out."""
        reducer = copyreg.dispatch_table.get(type(value))
        saved = reducer(value) if reducer else value.__reduce_ex__(4)
        if isinstance(saved, str):  # Only a name is saved, as for a compiled function.
            module = getattr(value, "__module__", None) or type(value).__module__
            self._doubt_unless_safe(module, saved)
            return saved, self._each(type(value), attributes)
        items = [list(part or ()) for part in saved[3:5]]
        return self._each(*saved[:3], *items, attributes)

    def _library(self, module: str | None) -> tuple[str, str] | None:
        """The name and version of a module's library; None if the module is the user's."""
        name = _package(module)
        if name in (self.home, "__main__", ""):
            return None
        if name == "piimr":  # A row has its version apart from the digests.
            return name, ""
        if name not in sys.modules:
            return (name, "") if name in sys.stdlib_module_names else None
        package = sys.modules[name]
        if _is_installed(name, package):
            return name, str(getattr(package, "__version__", ""))
        return None


def _is_installed(name: str, package: Any) -> bool:
    """Whether the package came with Python or was installed, and is not one of the user's files."""
    places = [getattr(package, "__file__", None), *getattr(package, "__path__", ())]
    for place in filter(None, places):
        # pip leaves a record beside what it installs, in whichever folder that is.
        folder = Path(place.removesuffix("__init__.py")).parent
        return is_library(place) or any(folder.glob("*.dist-info"))
    return name in sys.builtin_module_names


def _globals_and_imports(function: FunctionType) -> Iterator[Any]:
    """The value of each global that the function loads, and each module that it imports."""
    scope = function.__globals__
    instructions = list(instructions_in(function.__code__))
    for index, instruction in enumerate(instructions):
        if instruction.opname in ("LOAD_GLOBAL", "LOAD_NAME"):
            yield scope.get(instruction.argval)
        elif instruction.opname == "IMPORT_NAME":
            level = instructions[index - 2].argval  # It is 2 for `from .. import x`.
            dots = "".ljust(level, ".")
            yield importlib.import_module(dots + instruction.argval, scope.get("__package__"))
