"""A digest of everything that decides what a heuristic does, the same from process to process.

It covers the user's code as it is loaded, and every value that the code can reach. Libraries count
by name and version. Whatever cannot be read is a doubt, and a study with a doubt does not resume.
"""

import contextlib
import copyreg
import dis
import functools
import hashlib
import importlib
import importlib.util
import inspect
import re
import sys
from collections.abc import Iterable, Iterator, Mapping
from types import CodeType, FunctionType, MappingProxyType, MethodType, ModuleType
from typing import Any, NamedTuple

import numpy as np

from ..algorithms.algorithm import Algorithm
from ..debugging.heuristic import Heuristic
from ..debugging.sources import enclosed, entry, is_library, is_ours, names_in
from ..model.instance import COSTS, Instance

_READS_OUTSIDE = re.compile(
    r"read|readlines?|read_[a-z]+|load|loadtxt|genfromtxt|fromfile|environ|getenv|argv"
    r"|input|eval|exec|globals|modules|import_module|__import__"
)
"""Names by which code gets at what no digest can see."""
_BOOKKEEPING = re.compile(
    r"__(dict|weakref|doc|module|slotnames|firstlineno|annotat\w+|dataclass_\w+|orig_bases"
    r"|parameters|builtins|spec|loader|cached|file|path|name|package|warningregistry)__|_abc_impl"
)
_ORIGINS: dict[str, str] = {}
"""For the digest of a heuristic that our runs have changed, the digest that it had before."""


class Fingerprint(NamedTuple):
    digest: str
    doubt: str
    """What could not be read; empty if all could."""


def fingerprint(algorithm: Any) -> Fingerprint:
    """Of an algorithm and its options. What it does to itself within `running` is no change."""
    heuristic = Heuristic(algorithm)
    main = entry(heuristic.function)
    reader = _Reader(_package(main.__module__) if main else "")
    digest = reader.digest((heuristic.function, sorted(heuristic.bound.items())))
    return Fingerprint(_ORIGINS.get(digest, digest), reader.doubt)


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


def instance_digest(instance: Instance) -> str:
    """Of all that decides an instance's costs."""
    fields = ("locations", "demand", *COSTS, "metric", "base_period", "has_supplier")
    kind = [] if type(instance) is Instance else [type(instance)]
    return _Reader("").digest([*(getattr(instance, field) for field in fields), *kind])


def _hashed(facts: Any) -> str:
    return hashlib.sha256(ascii(facts).encode()).hexdigest()[:16]


def _package(module: str | None) -> str:
    return (module or "").partition(".")[0]


class _Reader:
    """`home` is the heuristic's own package, which is the user's even if it is installed."""

    def __init__(self, home: str) -> None:
        self.home, self.doubt = "" if home == "piimr" else home, ""
        self._known: dict[int, tuple[Any, str]] = {}  # The value is held, so its id stays its own.

    def digest(self, value: Any) -> str:
        if value is None or type(value) in (bool, float, complex, str, bytes):
            return ascii(value)
        if type(value) is int:
            return hex(value)
        if id(value) not in self._known:
            self._known[id(value)] = value, "itself"
            try:
                facts = self._facts(value)
            except Exception:
                facts = type(value).__name__
                self.doubt = self.doubt or f"it uses a {facts}, whose state cannot be read"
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
        if isinstance(value, Algorithm):
            return value.name, is_ours(value) or self._each(inspect.unwrap(value), value.relaxed)
        if kind is Instance:
            return instance_digest(value), value.names
        if isinstance(value, CodeType):
            names = value.co_names, value.co_varnames, value.co_freevars, value.co_argcount
            return value.co_code, value.co_exceptiontable, names, self._each(*value.co_consts)
        if isinstance(value, FunctionType):
            return self._function(value)
        if isinstance(value, MethodType):
            return self._each(value.__func__, value.__self__)
        if isinstance(value, ModuleType):
            return self._library(value.__name__) or self._members(vars(value))
        if isinstance(value, type):
            own = self._library(value.__module__)
            return value.__qualname__, own or (
                self._each(*value.__bases__),
                self._members(vars(value)),
            )
        return self._object(value)

    def _object(self, value: Any) -> Any:
        """What `pickle` would save, and any attributes that it would leave out."""
        if isinstance(value, property):
            return self._each(value.fget, value.fset)
        if isinstance(value, functools.cached_property):
            return self._each(value.func)
        if inspect.ismemberdescriptor(value) or inspect.isgetsetdescriptor(value):
            return value.__name__
        library = self._library(type(value).__module__)
        if library and hasattr(value, "__wrapped__") and not isinstance(value, functools.partial):
            return self._each(type(value), value.__wrapped__)
        reducer = copyreg.dispatch_table.get(type(value))
        saved = reducer(value) if reducer else value.__reduce_ex__(4)
        attributes = None if library else getattr(value, "__dict__", None)
        if isinstance(saved, str):
            return saved, self._each(type(value), attributes)
        items = [list(part or ()) for part in saved[3:5]]
        return self._each(*saved[:3], *items, attributes)

    def _members(self, members: Mapping[str, Any]) -> Any:
        kept = sorted(name for name in members if not _BOOKKEEPING.fullmatch(name))
        return kept, self._each(*(members[name] for name in kept))

    def _library(self, module: str | None) -> tuple[str, str] | None:
        """The name and version of a module's library; None if the module is the user's."""
        name = _package(module)
        if name in (self.home, "__main__", ""):
            return None
        if name == "piimr" or (name in sys.stdlib_module_names and name not in sys.modules):
            return name, ""
        package = sys.modules.get(name)
        file = getattr(package, "__file__", None) or next(
            iter(getattr(package, "__path__", ())), ""
        )
        if is_library(file) if file else name in sys.builtin_module_names:
            return name, str(getattr(package, "__version__", ""))
        return None

    def _function(self, function: FunctionType) -> Any:
        code, scope = function.__code__, function.__globals__
        if library := self._library(scope.get("__name__")):  # A decorator encloses the user's.
            inside = enclosed(function) if "<locals>" in code.co_qualname else []
            return library, code.co_qualname, self._each(*inside)
        names = names_in(code)
        instructions = list(_instructions(code))
        self._check_reach(
            function,
            names,
            {
                i.argval
                for i in instructions
                if i.opname == "LOAD_CONST" and isinstance(i.argval, str)
            },
        )
        loaded = (i.argval for i in instructions if i.opname in ("LOAD_GLOBAL", "LOAD_NAME"))
        used = [scope.get(name) for name in loaded] + enclosed(function)
        for index, instruction in enumerate(instructions):
            if instruction.opname == "IMPORT_NAME":
                dots = "." * instructions[index - 2].argval
                name = importlib.util.resolve_name(
                    dots + instruction.argval, scope.get("__package__")
                )
                used.append(importlib.import_module(name))
        own = self._each(code, function.__defaults__, function.__kwdefaults__, vars(function))
        return own, [self._as_used(value, names, ()) for value in used]

    def _as_used(self, value: Any, names: list[str], above: tuple[Any, ...]) -> Any:
        """Of a user's module, only the members that the code names."""
        is_own = isinstance(value, ModuleType) and not self._library(value.__name__)
        if not is_own or {"getattr", "vars", "__dict__"} & set(names):
            return self.digest(value)
        members = {} if value in above else vars(value)
        return [self._as_used(members[n], names, (*above, value)) for n in names if n in members]

    def _check_reach(self, function: FunctionType, names: list[str], texts: set[str]) -> None:
        outside = [name for name in names if _READS_OUTSIDE.fullmatch(name)]
        if "open" in names and not texts & {"a", "w", "ab", "wb"}:  # Writing a log is harmless.
            outside.append("open")
        if outside and not self.doubt:
            self.doubt = f"{function.__name__} uses `{outside[0]}`, which may read from outside it"


def _instructions(code: CodeType) -> Iterator[dis.Instruction]:
    yield from (each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _instructions(constant)
