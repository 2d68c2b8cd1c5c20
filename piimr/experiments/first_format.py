"""Study files of version 0.1.0: their columns, and how far their fingerprints can be trusted.

Such a fingerprint saw numbers, texts, arrays, tuples and the source of functions in one module. Of
a list, a dict, an object or a helper from another module it saw only the name.
"""

import ast
import hashlib
import inspect
import math
import textwrap
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..debugging.heuristic import Heuristic
from ..debugging.sources import enclosed, is_library, is_ours, names_in
from .fingerprint import Fingerprint, fingerprint

HEADER = "n,seed,algorithm,cost,bound,optimum,gap,excess,steps,seconds,error,setting"
Row = dict[str, Any]


def upgraded(row: Row) -> Row:
    """The row with the columns that it lacks. What was not measured stays unknown."""
    unknown = {"start": "", "start_excess": math.nan, "evaluations": math.nan, "recipe": ""}
    return {"instance": row["seed"], "repeat": 0, **unknown} | row


def first_fingerprint(
    algorithm: Any, metric: Any, ranges: Mapping[str, Any], warm_start: bool
) -> Fingerprint:
    """The `setting` that such a file has for this study, and what it cannot vouch for."""
    heuristic, unseen = Heuristic(algorithm), [fingerprint(algorithm).doubt]
    options = {k: _describe(v, (), unseen) for k, v in sorted(heuristic.bound.items())}
    limits = {k: np.ravel(v).astype(float).tolist() for k, v in sorted(ranges.items())}
    facts = str(metric), limits, warm_start, _describe(heuristic.function, (), unseen), options
    doubt = next(filter(None, unseen), "")
    return Fingerprint(hashlib.sha256(repr(facts).encode()).hexdigest()[:8], doubt)


def _describe(value: Any, seen: tuple[Any, ...], unseen: list[str]) -> Any:
    if value is None or isinstance(value, int | float | str | np.ndarray | np.generic):
        return np.asarray(value).tolist()
    if isinstance(value, tuple):
        return [_describe(part, seen, unseen) for part in value]
    if is_ours(value):
        return value.name
    is_own = inspect.isfunction(value) and (not seen or value.__module__ == seen[0].__module__)
    if not is_own or value in seen:
        name = getattr(value, "__name__", type(value).__name__)
        if not is_own and not _is_fixed(value):
            unseen.append(f"the file has no record of the {name} that it uses")
        return name
    try:
        source = inspect.getsource(value)
    except OSError:
        source = value.__code__.co_code.hex()
    unseen.append(_unseen_in(value, source))
    scope = value.__globals__
    used = [scope[name] for name in names_in(value.__code__) if name in scope]
    return source, _describe((*enclosed(value), *used, value.__defaults__), (*seen, value), unseen)


def _is_fixed(value: Any) -> bool:
    """Whether it is a library's module, class or plain function, which its name is enough for."""
    if isinstance(value, np.ufunc):
        return True
    if inspect.isbuiltin(value):
        return inspect.ismodule(value.__self__)
    value = inspect.unwrap(value)
    if inspect.isfunction(value):
        return is_library(value.__code__.co_filename) and "<locals>" not in value.__qualname__
    module = inspect.getmodule(value) if inspect.ismodule(value) or inspect.isclass(value) else None
    is_main = module is None or module.__name__ == "__main__"
    return not is_main and is_library(getattr(module, "__file__", None) or "<frozen>")


def _unseen_in(function: Any, source: str) -> str:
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
