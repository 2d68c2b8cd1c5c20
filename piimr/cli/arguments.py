"""What the commands' flags have in common."""

import argparse
from fractions import Fraction
from typing import Any


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def number(text: str) -> float:
    """A decimal, or a fraction such as 1/52."""
    try:
        return float(Fraction(text)) if "/" in text else float(text)
    except (ZeroDivisionError, OverflowError):
        raise ValueError(text) from None


def metric(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text


def given(args: argparse.Namespace, names: Any) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}
