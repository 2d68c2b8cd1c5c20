"""Whether the geometry in a user's step can be drawn."""

from typing import Any

import numpy as np

from ...core.model.instance import Instance
from ...core.model.steps import Cells, Disc, Neighbours, Sweep
from .probes import Cloud

_SHAPES: dict[type, dict[str, tuple[int | str, ...]]] = {
    Sweep: {
        "centre": (2,),
        "angles": ("k",),
        "probes": ("k", 2),
        "changes": ("k",),
        "radius": (),
        "tried": (),
    },
    Disc: {"centre": (2,), "radius": (), "breakpoints": (4, "n"), "elite": ("k", 2)},
    Neighbours: {
        "centre": (2,),
        "locations": ("k", 2),
        "sites": ("k",),
        "factors": ("k",),
        "changes": ("k",),
    },
    Cells: {"kept": ("k", 2, 2), "dropped": ("j", 2, 2), "bounds": ("i",)},
    Cloud: {"points": ("k", 2), "costs": ("k",)},
}
"""The shape of each field of each geometry. A letter is a length that must be the same."""


def why_undrawable(instance: Instance, geometry: object) -> str:
    """Why a user's geometry cannot be drawn; empty if it can."""
    kind = type(geometry)
    if kind not in _SHAPES:
        return (
            f"A geometry of type {kind.__name__} cannot be drawn. To see points on the map, give "
            'them as Step(..., watch={"name": points}).'
        )
    lengths: dict[int | str, int] = {"n": instance.n, 2: 2, 4: 4}
    for name, wanted in _SHAPES[kind].items():
        if not _has_shape(getattr(geometry, name), wanted, lengths):
            form = f"an array of shape ({', '.join(map(str, wanted))})" if wanted else "a number"
            return f"A {kind.__name__} cannot be drawn, since its {name} is not {form}."
    return ""


def _has_shape(value: Any, wanted: tuple[int | str, ...], lengths: dict[int | str, int]) -> bool:
    """Whether it holds numbers in that shape. The first use of a letter fixes it in `lengths`."""
    if not isinstance(value, np.ndarray | np.number | int | float):
        return False
    array = np.asarray(value)
    if array.dtype.kind not in "fiu" or array.ndim != len(wanted) or np.isnan(array).any():
        return False
    sides = zip(wanted, array.shape, strict=True)
    return all(lengths.setdefault(letter, length) == length for letter, length in sides)
