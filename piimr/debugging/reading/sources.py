"""Telling a user's code from a library's, and listing it with its helpers."""

import dis
import functools
import inspect
import os
import sys
import textwrap
import traceback
from collections.abc import Iterator
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any

from ...core.algorithms.declaration import declaration_of

PACKAGE = os.path.join(Path(__file__).parents[2], "")


@functools.cache
def is_library(filename: str) -> bool:
    """Whether the file belongs to Python, to an installed package or to piimr."""
    folders = [PACKAGE, os.path.dirname(inspect.__file__), *filter(_has_packages, sys.path)]
    is_inside = any(Path(filename).is_relative_to(folder) for folder in folders)
    return is_inside or filename.startswith("<frozen")


@functools.cache
def _has_packages(folder: str) -> bool:
    """Whether packages are installed there. An installer leaves a record beside each one."""
    return os.path.isabs(folder) and any(Path(folder).glob("*.dist-info"))


def own_line(problem: BaseException) -> str:
    """The innermost line of the user's code that an error came through, to add to its message."""
    for frame in reversed(traceback.extract_tb(problem.__traceback__)):
        if not is_library(frame.filename):
            return f" (in {frame.name}, line {frame.lineno}: {frame.line})"
    return ""


def is_ours(function: Any) -> bool:
    """Whether it is one of piimr's algorithms, and not one that a user has declared."""
    return declaration_of(function) is not None and str(function.__module__).startswith("piimr.")


def names_in(code: CodeType) -> list[str]:
    """The globals and attributes that the code, or code inside it, refers to."""
    inner = (name for each in code.co_consts if inspect.iscode(each) for name in names_in(each))
    return [*code.co_names, *inner]


def instructions_in(code: CodeType) -> Iterator[dis.Instruction]:
    """Those of the code, and of the functions and comprehensions inside it."""
    yield from (each for each in dis.get_instructions(code) if each.opname != "EXTENDED_ARG")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from instructions_in(constant)


def enclosed(function: FunctionType) -> list[Any]:
    """The values in a function's closure; None for one that is not set yet."""
    values = []
    for cell in function.__closure__ or ():
        try:
            values.append(cell.cell_contents)
        except ValueError:
            values.append(None)
    return values


def entry(function: Any) -> FunctionType | None:
    """The Python function that calling this runs first, under any decorators."""
    while isinstance(function, functools.partial):
        function = function.func
    for candidate in (function, type(function).__call__):
        candidate = inspect.unwrap(getattr(candidate, "__func__", candidate))
        if inspect.isfunction(candidate):
            return candidate
    return None


class Listing:
    """The source of a heuristic, then that of each helper in which a step or an error has been.

    `lines` is the text. It grows while the heuristic runs.
    """

    def __init__(self, heuristic: Any) -> None:
        self.lines: list[str] = []
        self._places: dict[tuple[str, Any], int | None] = {}
        """For a file and a line in it, the place in `lines`."""
        function = entry(heuristic)
        self.main = function.__code__ if function else None
        self._home = self.main and self.main.co_filename
        if self.main:
            self._add(self.main)

    def owns(self, code: CodeType) -> bool:
        """Whether the code is the user's."""
        return code.co_filename == self._home or not is_library(code.co_filename)

    def line(self, code: CodeType, line_in_file: int | None) -> int | None:
        """The place in `lines`, from 1, of a line of the user's code."""
        key = code.co_filename, line_in_file
        if key not in self._places:
            self._add(code)
        return self._places.setdefault(key, None)

    def _add(self, code: CodeType) -> None:
        try:
            source, first = inspect.getsourcelines(code)
        except Exception:  # No file, or one that has changed or cannot be split into blocks.
            return
        if (code.co_filename, first + len(source) - 1) in self._places:
            return
        if self.lines:
            self.lines.append("")
        for k, text in enumerate(textwrap.dedent("".join(source)).removesuffix("\n").split("\n")):
            self.lines.append(text)
            self._places[code.co_filename, first + k] = len(self.lines)
