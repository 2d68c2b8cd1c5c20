"""The controls that choose the instance: its source, size, seed and metric."""

from collections.abc import Callable
from typing import Any

import ipywidgets as w

from ...core.geometry.metrics import METRICS, metric_label
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...io.examples import example, example_names
from ..building_blocks import set_visible, tipped
from ..stops import Stops
from .python_text import variable_for

RANDOM = "random"
OWN = "your instance"
LP = "ℓp"
SIZES = (1, 2, 3, 5, 8, 12, 20, 35, 50, 100, 200, 500)


class Chooser:
    """Keeps `instance`, and calls `changed` once for each change.

    Attributes
    ----------
    controls : dict of str to widget
    own_code : str or None
        A Python expression for the given instance, if its variable's name will not do.
    """

    changed: Callable[[], None]

    def __init__(self, given: Instance | None, seed: int) -> None:
        self._given = given
        self._is_quiet = False
        self._fixed_code: str | None = None
        self.own_code: str | None = None
        source = _source_of(given)
        sources = [RANDOM, *example_names()]
        if source == OWN:
            sources.insert(0, OWN)
        self.source = w.Dropdown(options=sources, value=source, description="Instance")
        self.size = Stops(5, SIZES, "Retailers").add_class("piimr-short")
        self.seed = w.BoundedIntText(seed, min=0, max=max(10**6, seed), description="Seed")
        self.metric = w.Dropdown(description="Distance")
        self.p = w.BoundedFloatText(1.5, min=1, max=1e6, step=0.25, description="p")
        tipped(self.source, "The sites and costs")
        tipped(self.size, "The number of retailers; moving it makes a random instance")
        tipped(self.seed, "Fixes the random start, and the instance if that is random")
        tipped(self.metric, "How distance is measured")
        tipped(self.p, "The exponent of ℓp")
        self.controls: dict[str, Any] = {
            "instance": self.source,
            "size": self.size,
            "seed": self.seed,
            "metric": self.metric,
            "p": self.p,
        }
        self._adopt()
        self.instance = self._chosen()
        for control in self.controls.values():
            control.observe(self._moved, "value")

    @property
    def is_random(self) -> bool:
        return self.source.value == RANDOM

    def fix(self, code: str | None = None) -> None:
        """Offer only the seed. `code` is then what Show Python prints for the first argument."""
        self._fixed_code = code or self._fixed_code
        for control in (self.source, self.size, self.metric, self.p):
            set_visible(control, False)

    def _adopt(self) -> None:
        """Set the other controls to suit the source. Points in a plane are not on the globe."""
        self._base = self._instance_of_the_source()
        metric: str | float = "sqeuclidean"
        names = list(METRICS)
        if self._base is not None:
            metric = self._base.metric
            self.size.value = self._base.n
            is_on_the_globe = self._base.space.geographic
            names = [name for name in names if METRICS[name].geographic == is_on_the_globe]
        if len(names) > 1:
            names.append(LP)
        if not isinstance(metric, str):
            self.p.value = metric
            metric = LP
        self.metric.options = [(metric_label(name), name) for name in names]
        self.metric.value = metric

    def _instance_of_the_source(self) -> Instance | None:
        if self.is_random:
            return None
        return self._given if self.source.value == OWN else example(self.source.value)

    def _metric(self) -> Any:
        return self.p.value if self.metric.value == LP else self.metric.value

    def _chosen(self) -> Instance:
        set_visible(self.p, self.metric.value == LP)
        if self._base is None:
            return random_instance(self.size.value, self.seed.value, self._metric())
        same = self._metric() == self._base.metric
        return self._base if same else self._base.replace(metric=self._metric())

    def _moved(self, change: Any) -> None:
        if self._is_quiet:
            return
        self._is_quiet = True
        try:
            if change.owner is self.size and not self.is_random:
                self.source.value = RANDOM
                self._adopt()
            elif change.owner is self.source:
                self._adopt()
        finally:
            self._is_quiet = False
        if change.owner is not self.seed or self.is_random:
            self.instance = self._chosen()
        self.changed()

    def code(self) -> str:
        """A Python expression for the instance."""
        if self._fixed_code:
            return self._fixed_code
        if self._base is None:
            options = f"seed={self.seed.value}, metric={self._metric()!r}"
            return f"piimr.random_instance({self.size.value}, {options})"
        source = f"piimr.example({self.source.value!r})"
        if self.source.value == OWN:
            source = self.own_code or variable_for(self._given) or "instance"
        if self.instance is self._base:
            return source
        return f"{source}.replace(metric={self._metric()!r})"


def _source_of(given: Instance | None) -> str:
    """The entry of the menu for an instance: the example that it equals, if there is one."""
    if given is None:
        return RANDOM
    # Reading the table of stores is slow, and only a map that came from a table can equal it.
    may_be_stores = given.space.geographic and given.origin
    names = [name for name in example_names() if name != "stores" or may_be_stores]
    return next((name for name in names if example(name) == given), OWN)
