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
    if declaration_of(function) is None:
        return False
    code = getattr(inspect.unwrap(function), "__code__", None)
    return code is not None and code.co_filename.startswith(PACKAGE)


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
        self._blocks: list[tuple[str, range, int]] = []  # File, its lines, and the shift to ours.
        self._tried: set[tuple[str, int]] = set()
        function = entry(heuristic)
        self.main = function.__code__ if function else None
        self._home = self.main and self.main.co_filename
        if self.main:
            self._add(self.main, self.main.co_firstlineno)

    def owns(self, code: CodeType) -> bool:
        """Whether the code is the user's."""
        return code.co_filename == self._home or not is_library(code.co_filename)

    def line(self, code: CodeType, line_in_file: int | None) -> int | None:
        """The place in `lines`, from 1, of a line of the user's code."""
        if line_in_file is None:
            return None
        return self._find(code, line_in_file) or self._add(code, line_in_file)

    def _find(self, code: CodeType, line_in_file: int) -> int | None:
        for filename, span, shift in self._blocks:
            if line_in_file in span and filename == code.co_filename:
                return line_in_file + shift
        return None

    def _add(self, code: CodeType, line_in_file: int) -> int | None:
        key = code.co_filename, code.co_firstlineno
        if key in self._tried or self._find(code, line_in_file):
            return None
        self._tried.add(key)
        try:
            source, first = inspect.getsourcelines(code)
        except Exception:  # No file, or one that has changed or cannot be split into blocks.
            return None
        if self.lines:
            self.lines.append("")
        span = range(first, first + len(source))
        self._blocks.append((code.co_filename, span, len(self.lines) + 1 - first))
        self.lines += textwrap.dedent("".join(source)).removesuffix("\n").split("\n")
        return self._find(code, line_in_file)
