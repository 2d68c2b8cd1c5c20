"""A control for each of an algorithm's parameters."""

import inspect
import math
import typing
from bisect import bisect_left
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

import ipywidgets as w

from ..algorithms.circle import DEFAULT_RADIUS
from ..debugging.heuristic import Heuristic
from ..model.instance import Instance
from ..model.lots import POLICIES

RESERVED = ("start", "seed")
"""The explorer sets these itself."""
ROUND = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
ANGLES = (0.5, 1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 24, 30, 36, 40, 45, 60, 72, 90, 120, 180, 360)


def control_for(heuristic: Heuristic, name: str, value: Any, instance: Instance) -> Any:
    """The control, or None for a parameter that can only be set from Python."""
    if name in RESERVED:
        return None
    if heuristic.built_in:
        return _built_in(name, value, instance)
    return _guessed(heuristic.parameters[name], value)


def _slider(value: float, values: Iterable[float], **words: str) -> w.SelectionSlider:
    """A slider over round numbers and `value`. A float slider would snap `value` to its grid."""
    stops = sorted({value, *(stop for stop in values if f"{stop:.4g}" != f"{value:.4g}")})
    return w.SelectionSlider(
        options=[(f"{stop:.4g}", stop) for stop in stops], value=value, **words
    )


def _round_numbers(low: float, high: float) -> list[float]:
    """Ten to a decade, from `low` to the first that reaches `high`."""
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    numbers = [float(f"{digits}e{decade}") for decade in decades for digits in ROUND]
    return numbers[bisect_left(numbers, low) : bisect_left(numbers, high) + 1]


def _count(value: int, low: int, high: int, **words: str) -> w.IntSlider:
    return w.IntSlider(value, min=min(low, value), max=max(high, value), **words)


def _built_in(name: str, value: Any, instance: Instance) -> Any:
    unit, across = instance.space.unit, instance.space.size or 1.0
    match name:
        case "step":
            tip = "lambda, or step: how far each probe is from the DC"
            stops = _round_numbers(min(across / 20_000, 0.1), across / 2)
            return _slider(value, stops, description=f"Probes at λ, {unit}", tooltip=tip)
        case "angle":
            tip = "delta: the angle between one probe and the next"
            return _slider(value, ANGLES, description="Angle δ, degrees", tooltip=tip)
        case "radius":
            tip = "R: the disc's radius; by default 10% of the largest distance between sites"
            value = DEFAULT_RADIUS * instance.space.diameter if value is None else value
            stops = [0, *_round_numbers(across / 200, instance.space.diameter or 1)]
            return _slider(value, stops, description=f"Radius R, {unit}", tooltip=tip)
        case "max_iter":
            return _count(
                value, 1, 50, description="Limit, discs", tooltip="How many discs are searched"
            )
        case "restarts":
            return _count(value, 1, 50, description="Starts", tooltip="How many starts are tried")
        case "random_vector":
            tip = "Begin with random intervals instead of a location"
            return w.Checkbox(value, description="Random vector", indent=False, tooltip=tip)
        case "policy":
            return w.Dropdown(
                options=POLICIES, value=value, description="Intervals", tooltip="Which are allowed"
            )
        case "tolerance":
            tip = "The search ends when the bound is this close to the cost"
            return _slider(
                value,
                [10.0**-k for k in range(1, 11)],
                description="Tolerance, share of cost",
                tooltip=tip,
            )
    return None


def _guessed(parameter: inspect.Parameter, value: Any) -> Any:
    """From the annotation if it is a Literal, else from the type and size of the default."""
    words = {"description": parameter.name, "tooltip": f"The heuristic's argument {parameter.name}"}
    if typing.get_origin(parameter.annotation) is typing.Literal:
        options = dict.fromkeys([*typing.get_args(parameter.annotation), value])
        return w.Dropdown(options=[(str(o), o) for o in options], value=value, **words)
    if isinstance(value, bool):
        return w.Checkbox(value, indent=False, **words)
    if isinstance(value, str):
        return w.Text(value, continuous_update=False, **words)
    if not isinstance(value, Real) or not math.isfinite(value):
        return None
    size = float(value)
    if isinstance(value, Integral) and parameter.annotation not in (float, "float"):
        return _count(
            int(value), 1 if size > 0 else 4 * int(value), max(10, 4 * abs(int(value))), **words
        )
    if size > 0:
        return _slider(size, _round_numbers(size / 100, size * 100), **words)
    stops = _round_numbers((abs(size) or 1) / 10, (abs(size) or 1) * 10)
    return _slider(size, [0, *stops, *(-stop for stop in stops if size)], **words)
