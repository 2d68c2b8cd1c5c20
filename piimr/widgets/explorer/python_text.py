"""Python as text: the line that Show Python prints, and a heuristic's source."""

import inspect
import math
import re
import sys
import textwrap
from collections.abc import Mapping
from importlib.util import resolve_name
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...debugging.recording.heuristic import Heuristic
from ..kernel_facts import variable_for

PLACEHOLDER = "your_heuristic"
"""Stands for a callable that has no name."""
RELATIVE_IMPORT = re.compile(r"(?<=\bfrom )\.[\w.]*(?= import )")


def algorithm_text(heuristic: Heuristic) -> str:
    """How the user can name an algorithm: through piimr if it is ours, else as in the notebook."""
    name = heuristic.name
    if not heuristic.is_ours:
        return _users_name(heuristic.function)
    package = sys.modules["piimr"]
    if name in package.__all__:
        return f"piimr.{name}"
    if name in package.lessons.__all__:
        return f"piimr.lessons.{name}"
    return f"{heuristic.function.__module__}.{name}"


def _users_name(function: Any) -> str:
    """An expression for a user's callable, or else a placeholder that is valid Python."""
    if variable := variable_for(function):
        return variable
    name = getattr(function, "__name__", "")
    if inspect.ismethod(function):
        owner = variable_for(function.__self__)
        return f"{owner}.{name}" if owner else PLACEHOLDER
    return name if name.isidentifier() else PLACEHOLDER


def source_text(heuristic: Heuristic) -> str:
    """The whole file of one of our algorithms, or the definition of a user's function."""
    function = heuristic.function
    if heuristic.is_ours:
        module = sys.modules[function.__module__]
        source = inspect.getsource(module)
        return RELATIVE_IMPORT.sub(lambda name: resolve_name(name[0], module.__package__), source)
    try:
        return textwrap.dedent(inspect.getsource(function))
    except (OSError, TypeError) as error:
        raise InputError(f"Python cannot find the source of {heuristic.name}.") from error


def call_text(function: str, arguments: list[str], keywords: Mapping[str, Any]) -> str:
    """A call. `arguments` are already Python, and `keywords` are values."""
    named = [f"{name}={literal(value)}" for name, value in keywords.items()]
    return f"{function}({', '.join(arguments + named)})"


def literal(value: Any) -> str:
    """An expression for a value. An array or an object goes by its variable, if it has one."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        return f'float("{value}")'
    if isinstance(value, Mapping):
        pairs = ", ".join(f"{literal(key)}: {literal(each)}" for key, each in value.items())
        return f"{{{pairs}}}"
    if type(value) in (list, tuple):
        items = ", ".join(map(literal, value))
        if isinstance(value, list):
            return f"[{items}]"
        return f"({items},)" if len(value) == 1 else f"({items})"
    if value is None or isinstance(value, str | int | float):
        return repr(value)
    if isinstance(value, np.ndarray):
        return variable_for(value) or literal(value.tolist())
    return variable_for(value) or getattr(value, "__name__", repr(value))
