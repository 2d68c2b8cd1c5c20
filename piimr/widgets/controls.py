"""A control for each of an algorithm's parameters: as it declares, or else from the default."""

import inspect
import math
import typing
from collections.abc import Mapping
from numbers import Integral, Real
from typing import Any

import ipywidgets as w

from ..core.algorithms.declaration import Control
from ..core.model.instance import Instance
from ..debugging.reading.option_values import option_values, round_numbers
from ..debugging.recording.heuristic import Heuristic
from .building_blocks import tipped
from .stops import Stops, short

RESERVED = ("start", "seed", "rng")
"""The explorer sets these itself."""
MAX_COUNT = 50


def control_for(heuristic: Heuristic, name: str, value: Any, instance: Instance) -> Any:
    """The control, or None for a parameter that can only be set from Python."""
    if name in RESERVED:
        return None
    declared = heuristic.controls.get(name)
    if declared is not None:
        return tipped(_declared(declared, value, instance), declared.tip)
    control = _guessed(heuristic.parameters[name], value)
    return None if control is None else tipped(control, f"The argument {name}")


def options_text(heuristic: Heuristic, options: Mapping[str, Any], instance: Instance) -> str:
    """The numbers and words that a run is given, such as λ = 5, δ = 15."""
    values = {name: parameter.default for name, parameter in heuristic.parameters.items()}
    settings = []
    for name, value in (values | dict(options)).items():
        declared = heuristic.controls.get(name)
        if value is None and declared and declared.default:
            value = declared.default(instance)
        if name not in RESERVED and isinstance(value, Real | str):
            symbol = declared.symbol.partition(",")[0] if declared and declared.symbol else name
            settings.append(f"{symbol} = {short(value) if isinstance(value, float) else value}")
    return ", ".join(settings)


def _declared(control: Control, value: Any, instance: Instance) -> Any:
    label = control.label.replace("{unit}", instance.space.unit)
    if value is None and control.default:
        value = control.default(instance)
    values = list(control.values)
    if control.limits:
        values += round_numbers(*control.limits(instance))
    if isinstance(value, str):
        return w.Dropdown(options=values, value=value, description=label)
    if values:
        return Stops(value, values, label)
    if isinstance(value, bool):
        return w.Checkbox(value, description=label, indent=False)
    return w.IntSlider(value, min=1, max=max(MAX_COUNT, value), description=label)


def _guessed(parameter: inspect.Parameter, value: Any) -> Any:
    """From the annotation if it is a Literal, else from the type and size of the default."""
    name = parameter.name
    if typing.get_origin(parameter.annotation) is typing.Literal:
        options = dict.fromkeys([*typing.get_args(parameter.annotation), value])
        return w.Dropdown(options=[(str(o), o) for o in options], value=value, description=name)
    if isinstance(value, bool):
        return w.Checkbox(value, indent=False, description=name)
    if isinstance(value, str):
        return w.Text(value, continuous_update=False, description=name)
    if not isinstance(value, Real) or not math.isfinite(value):
        return None
    is_whole = isinstance(value, Integral) and parameter.annotation not in (float, "float")
    number = int(float(value)) if is_whole else float(value)
    return Stops(number, option_values(name, number), name)
