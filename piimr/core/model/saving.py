"""An instance as JSON. `piimr.io.json_format` reads it back."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import numpy as np

from .validation import COSTS, NO_SUPPLIER

if TYPE_CHECKING:
    from .instance import Instance

FORMAT = 1
REQUIRED = ("locations", "demand", *COSTS)
OPTIONAL = ("metric", "base_period", "names", "period", "notes", "warnings", "assumed", "origin")


def instance_to_json(instance: Instance) -> bytes:
    """Every field exactly, one a line."""
    instance.refuse_own_costs("A JSON file", "it cannot hold a function")
    fields: dict[str, Any] = {"format": FORMAT}
    for key in ("metric", "base_period", *REQUIRED, *OPTIONAL):
        value = getattr(instance, key)
        if key in REQUIRED or value:
            fields[key] = dict(value) if key in ("assumed", "origin") else value
    if not instance.has_supplier or instance.name(0) == NO_SUPPLIER:
        fields["has_supplier"] = instance.has_supplier
    lines = [
        f' "{key}": {json.dumps(value, default=np.ndarray.tolist, ensure_ascii=False)}'
        for key, value in fields.items()
    ]
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode("utf-8", "backslashreplace")
