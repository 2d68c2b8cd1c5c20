"""The fingerprints in study files of the first release, and how far they can be trusted.

Such a fingerprint saw numbers, texts, arrays, tuples and the source of functions in one module. Of
a list, a dict, an object or a helper from another module it saw only the name.
"""

import ast
import hashlib
import inspect
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..core.algorithms.algorithm import Algorithm
from ..debugging.reading.sources import enclosed, is_library, is_ours, names_in
from ..debugging.recording.heuristic import Heuristic
from .fingerprint import Fingerprint, fingerprint


def first_fingerprint(
    algorithm: Any, metric: Any, ranges: Mapping[str, Any], warm_start: bool
) -> Fingerprint:
    """The `setting` that such a file has for this study, and what that setting did not cover."""
    heuristic = Heuristic(algorithm)
    doubts = [fingerprint(algorithm).doubt]
    options = {name: _describe(each, (), doubts) for name, each in sorted(heuristic.bound.items())}
    limits = {name: np.ravel(each).astype(float).tolist() for name, each in sorted(ranges.items())}
    facts = str(metric), limits, warm_start, _describe(heuristic.function, (), doubts), options
    digest = hashlib.sha256(repr(facts).encode()).hexdigest()[:8]
    return Fingerprint(digest, next(filter(None, doubts), ""))


def _describe(value: Any, callers: tuple[Any, ...], doubts: list[str]) -> Any:
    """The value as the first release saw it. What it did not see is added to `doubts`.

    `callers` are the user's functions through which the value was reached, the heuristic first.
    """
    if value is None or isinstance(value, int | float | str | np.ndarray | np.generic):
        return np.asarray(value).tolist()
    if isinstance(value, tuple):
        return [_describe(part, callers, doubts) for part in value]
    if is_ours(value) and isinstance(value, Algorithm):
        return value.name
    name = getattr(value, "__name__", type(value).__name__)
    is_from_elsewhere = not inspect.isfunction(value) or (
        callers and value.__module__ != callers[0].__module__
    )
    if is_from_elsewhere:
        if not _is_fixed(value):
            doubts.append(f"the file has no record of the {name} that it uses")
        return name
    return name if value in callers else _describe_function(value, callers, doubts)


def _describe_function(function: Any, callers: tuple[Any, ...], doubts: list[str]) -> Any:
    try:
        source = inspect.getsource(function)
    except OSError:
        source = function.__code__.co_code.hex()
    doubts.append(_unseen_in(function, source))
    scope = function.__globals__
    used = [scope[name] for name in names_in(function.__code__) if name in scope]
    reached = (*enclosed(function), *used, function.__defaults__)
    return source, _describe(reached, (*callers, function), doubts)


def _is_fixed(value: Any) -> bool:
    """Whether it is a library's module, class or plain function, which its name is enough for."""
    if isinstance(value, np.ufunc):
        return True
    if inspect.isbuiltin(value):
        return inspect.ismodule(value.__self__)
    value = inspect.unwrap(value)
    if inspect.isfunction(value):
        return is_library(value.__code__.co_filename) and "<locals>" not in value.__qualname__
    if not (inspect.ismodule(value) or inspect.isclass(value)):
        return False
    module = inspect.getmodule(value)
    if module is None or module.__name__ == "__main__":
        return False
    file = getattr(module, "__file__", None)
    return not file or is_library(file)  # A module with no file is built into Python.


def _unseen_in(function: Any, source: str) -> str:
    """What that release left out of this function, as a doubt; empty if it left out nothing."""
    name = function.__name__
    try:
        nodes = list(ast.walk(ast.parse(textwrap.dedent(source))))
    except SyntaxError:
        nodes = []
    if not any(isinstance(node, ast.FunctionDef | ast.Lambda) for node in nodes):
        return f"the file has no record of the source of {name}"
    imports = any(isinstance(node, ast.Import | ast.ImportFrom) for node in nodes)
    if imports or function.__kwdefaults__ or vars(function).keys() - {"relaxed"}:
        return f"the file has no record of the imports, attributes or keyword defaults of {name}"
    returns = any(isinstance(node, ast.Return) and node.value for node in nodes)
    if returns and inspect.isgeneratorfunction(function):
        return f"the file's rows leave out the answer that {name} returns after it yields"
    return ""
