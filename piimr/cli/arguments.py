"""What the commands' flags have in common."""

import argparse
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from ..core.errors import InputError
from ..core.writing import is_same_file


def flag(name: str) -> str:
    """The flag for an argument: --dc-cost for dc_cost."""
    return "--" + name.replace("_", "-")


def number(text: str) -> float:
    """A decimal, or a fraction such as 1/52."""
    try:
        return float(Fraction(text)) if "/" in text else float(text)
    except (ZeroDivisionError, OverflowError):
        raise ValueError(text) from None


def metric(text: str) -> str | float:
    """The name of a metric, or the number p."""
    try:
        return float(text)
    except ValueError:
        return text


def given(args: argparse.Namespace, names: Iterable[str]) -> dict[str, Any]:
    """The values of those flags among `names` that the user gave."""
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def refuse_to_overwrite(argument: str, output: str, inputs: Iterable[str]) -> None:
    """Raise if the file that the flag `argument` names is one that the command reads."""
    for path in inputs:
        if is_same_file(output, path):
            raise InputError(
                f"{flag(argument)} {output} would overwrite {path}, which this command reads",
                "name another file",
                argument=argument,
                file=path,
            )
