"""Python that rebuilds an instance, or a problem with several DCs."""

import dataclasses
import math
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.model.instance import Instance
from ...core.model.validation import COSTS
from ..running.subjects import Subject, instance_of

if TYPE_CHECKING:
    from ...network.problem import Problem


@dataclasses.dataclass
class _Table:
    """The arguments of a DataFrame."""

    data: Any
    index: tuple[str, ...]
    columns: tuple[str, ...]


def code_for(subject: Subject) -> list[str]:
    """Lines that make `instance`, and for several DCs also `dcs` and `network`."""
    instance = instance_of(subject)
    arguments = [*_arguments(_instance_fields(instance)), *_own_costs(instance)]
    lines = ["instance = piimr.Instance(", *arguments, ")"]
    if isinstance(subject, Instance):
        return lines
    lines.append(f"dcs = {literal(subject.dcs)}")
    if options := _options(subject):
        if isinstance(options.get("distances"), _Table):
            lines.insert(0, "import pandas as pd")
        call = "network = piimr.solve_network("
        return [*lines, call, "    instance,", "    dcs,", *_arguments(options), ")"]
    return [*lines, "network = piimr.solve_network(instance, dcs)"]


def literal(value: Any) -> str:
    """Python for a number, a text, or a list or dict of them."""
    if isinstance(value, _Table):
        return f"pd.DataFrame(**{literal(vars(value))})"
    if isinstance(value, Mapping):
        pairs = (f"{literal(key)}: {literal(each)}" for key, each in value.items())
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, np.ndarray | tuple):
        return f"[{', '.join(map(literal, value))}]"
    if isinstance(value, str):
        is_plain = value.isprintable() and not set(value) & set("\"'\\")
        return f'"{value}"' if is_plain else repr(value)
    if value is None or isinstance(value, bool):
        return str(value)
    if not math.isfinite(value):
        return f'float("{value}")'
    return repr(float(value) + 0).removesuffix(".0")  # Adding 0 turns -0.0 into 0.0.


def _arguments(values: dict[str, Any]) -> list[str]:
    return [f"    {name}={literal(value)}," for name, value in values.items()]


def _instance_fields(instance: Instance) -> dict[str, Any]:
    names = ["locations", "demand", *COSTS, "metric", "base_period"]
    if instance.names:
        names.append("names")
    if not instance.has_supplier:
        names.append("has_supplier")
    return {name: getattr(instance, name) for name in names}


def _own_costs(instance: Instance) -> Iterator[str]:
    """Each function by its name. One that has no name is left for the user to fill in."""
    for argument in ("extra_cost", "location_cost"):
        if function := getattr(instance, argument):
            name = getattr(function, "__name__", "")
            yield f"    {argument}={name if name.isidentifier() else f'your_{argument}'},"


def _options(problem: "Problem") -> dict[str, Any]:
    """The options of `solve_network` that are not at their defaults, apart from `dcs`."""
    plain = type(problem)(problem.instance)
    options = {}
    for field in dataclasses.fields(problem):
        if field.name not in ("instance", "dcs"):
            value = _option(problem, field.name)
            if literal(value) != literal(_option(plain, field.name)):
                options[field.name] = value
    return options


def _option(problem: "Problem", name: str) -> Any:
    from ...network.places import Places

    value = getattr(problem, name)
    if isinstance(value, Places):
        return dict(zip(value.names, value.points, strict=True))
    if name != "distances" or value is None:
        return value
    if np.isnan(value.inbound).all():
        return value.outbound
    # Only a table with names can hold the distances from the suppliers too.
    lengths = np.hstack([value.outbound, value.inbound])
    return _Table(lengths, value.sites.names, value.retailers.names + value.suppliers.names)
