"""The facts of a step, from which an algorithm makes the sentence that explains it."""

import math
from collections.abc import Mapping
from typing import Any

from ..model.instance import Instance
from ..text import money, place, plural
from .moves import State


class Facts:
    """What a line's sentence can use. `facts["name"]` is what was yielded under that name.

    Attributes
    ----------
    instance : Instance
    now, before : State
        After the step and before it. In the first step they are the same, and `is_first` is true.
    geometry : Sweep, Disc, Neighbours or None
        What the step was looking at.
    where, cost, answer : str
        The DC's location, its cost, and both together.
    best_point : str
        What the best location for given intervals is called.
    """

    def __init__(
        self,
        instance: Instance,
        now: State,
        before: State | None,
        geometry: Any,
        lower_bound: float | None,
        given: Mapping[str, Any],
    ) -> None:
        self.instance = instance
        self.now = now
        self.is_first = before is None
        self.before = before or now
        self.geometry = geometry
        self.lower_bound = lower_bound or math.nan
        self.given = given
        self.where = place(now.location, instance.space.geographic)
        self.cost = money(now.cost)
        self.answer = f"{self.where} with cost {self.cost}"
        self.best_point = "the best point found" if instance.has_own_costs else "the Weber point"

    def __getitem__(self, name: str) -> Any:
        return self.given[name]

    @property
    def stayed(self) -> bool:
        """Whether X and T are as they were."""
        return self.now.equals(self.before)

    @property
    def changed(self) -> str:
        """How many intervals changed, as in "2 intervals"."""
        return plural(int((self.before.intervals != self.now.intervals).sum()), "interval")

    @property
    def saving(self) -> str:
        """What happened to the cost, as in "the cost falls by 5.00 to 95.00"."""
        saved = self.before.cost - self.now.cost
        if abs(saved) < 1e-7 * self.now.cost:
            return f"the cost stays at about {self.cost}"
        verb = "falls" if saved > 0 else "rises"
        return f"the cost {verb} by {money(abs(saved))} to {self.cost}"
