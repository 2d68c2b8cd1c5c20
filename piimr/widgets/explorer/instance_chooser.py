"""The controls that choose the instance: its source, size, seed and metric."""

import contextlib
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import ipywidgets as w

from ...core.errors import InputError
from ...core.geometry.metrics import METRICS, metric_label
from ...core.model.instance import Instance
from ...core.model.table10 import random_instance
from ...core.text import plural
from ...io.examples import example, example_names
from ..building_blocks import set_visible, tipped
from ..kernel_facts import variable_for
from ..stops import Stops

RANDOM = "random"
OWN = "your instance"
LP = "ℓp"
SIZES = (1, 2, 3, 5, 8, 12, 20, 35, 50, 100, 200, 500)
OWN_COSTS = ("extra_cost", "location_cost")


class Choice(NamedTuple):
    """The settings of the controls, and the instance that they give, which has no edits."""

    source: str
    seed: int
    instance: Instance


class Chooser:
    """Keeps the `choice`. Each instance that it makes has the given one's own costs.

    After a control has moved it calls `changed`, with whether the sites are still the same; or
    else `refuse`, with the reason.

    Attributes
    ----------
    controls : dict of str to widget
    own_code : str or None
        A Python expression for the given instance, if its variable's name will not do.
    """

    changed: Callable[[bool], None]
    refuse: Callable[[str], None]

    def __init__(self, given: Instance | None, seed: int) -> None:
        self._given = given
        self._is_quiet = False
        self._fixed_code: str | None = None
        self.own_code: str | None = None
        costs = {name: getattr(given, name, None) for name in OWN_COSTS}
        self._costs = {name: cost for name, cost in costs.items() if cost is not None}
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
        self.show(Choice(source, seed, given or random_instance(self.size.value, seed)))
        for control in self.controls.values():
            control.observe(self._moved, "value")

    @property
    def instance(self) -> Instance:
        return self.choice.instance

    @property
    def is_random(self) -> bool:
        return self.source.value == RANDOM

    def fix(self, code: str | None = None) -> None:
        """Offer only the seed. `code` is then what Show Python prints for the first argument."""
        self._fixed_code = code or self._fixed_code
        for control in (self.source, self.size, self.metric, self.p):
            set_visible(control, False)

    def show(self, choice: Choice, retailers: int | None = None) -> None:
        """Take this choice, and set the controls to it. Edits may have changed the `retailers`."""
        self.choice = choice
        instance = choice.instance
        # Points in a plane are not on the globe.
        names = [name for name in METRICS if METRICS[name].geographic == instance.space.geographic]
        if len(names) > 1:
            names.append(LP)
        is_named = isinstance(instance.metric, str)
        with self._quiet():
            self.source.value = choice.source
            self.seed.value = choice.seed
            self.size.value = retailers or instance.n
            self.metric.options = tuple((metric_label(name), name) for name in names)
            self.metric.value = instance.metric if is_named else LP
            if not is_named:
                self.p.value = instance.metric
        set_visible(self.p, not is_named and self.metric.layout.display != "none")

    @contextlib.contextmanager
    def _quiet(self) -> Iterator[None]:
        self._is_quiet = True
        try:
            yield
        finally:
            self._is_quiet = False

    def _moved(self, change: Any) -> None:
        if self._is_quiet:
            return
        control = change.owner
        source = RANDOM if control is self.size else self.source.value
        try:
            self.choice = Choice(source, self.seed.value, self._instance_after(control, source))
        except InputError as error:  # The user's own costs may not suit another instance.
            with self._quiet():
                control.value = change.old
            self.refuse(str(error))
            return
        has_new_seed = control is self.seed and source == RANDOM
        self.changed(control not in (self.source, self.size) and not has_new_seed)

    def _instance_after(self, control: Any, source: str) -> Instance:
        """The instance once this control has moved."""
        old = self.instance
        if control in (self.metric, self.p):
            metric = self.p.value if self.metric.value == LP else self.metric.value
            return old.replace(metric=metric)
        if source == RANDOM:
            size = old.n if control is self.seed else self.size.value
            metric = "sqeuclidean" if old.space.geographic else old.metric
            return random_instance(size, self.seed.value, metric).replace(**self._costs)
        return old if control is self.seed else self._listed(source)

    def _listed(self, source: str) -> Instance:
        """The instance of an entry in the menu, other than the random one."""
        if source == OWN and self._given:
            return self._given
        return example(source).replace(**self._costs)

    def code(self) -> str:
        """A Python expression for the instance."""
        if self._fixed_code:
            return self._fixed_code
        source, seed, instance = self.choice
        given = self.own_code or variable_for(self._given) or "instance"
        changes = [
            f"{name}={variable_for(cost) or f'{given}.{name}'}"
            for name, cost in self._costs.items()
            if source != OWN
        ]
        if source == RANDOM:
            code = f"piimr.random_instance({instance.n}, seed={seed}, metric={instance.metric!r})"
        else:
            code = given if source == OWN else f"piimr.example({source!r})"
            if instance.metric != self._listed(source).metric:
                changes.append(f"metric={instance.metric!r}")
        return f"{code}.replace({', '.join(changes)})" if changes else code


def _source_of(given: Instance | None) -> str:
    """The entry of the menu for an instance: the example that it equals, if there is one."""
    if given is None:
        return RANDOM
    plain = given.replace(**dict.fromkeys(OWN_COSTS)) if given.has_own_costs else given
    # Reading the table of stores is slow, and only a map that came from a table can equal it.
    may_be_stores = given.space.geographic and given.origin
    names = [name for name in example_names() if name != "stores" or may_be_stores]
    return next((name for name in names if example(name) == plain), OWN)


def instance_text(instance: Instance, source: str | None = None) -> str:
    """Its name and its main facts, for a saved file. `source` is its entry in the menu."""
    name = source or _source_of(instance)
    if name == OWN:
        name = variable_for(instance) or "your own"
    facts = f"{plural(instance.n, 'retailer')}, {metric_label(instance.metric)} distance"
    return f"Instance: {name}, {facts}" + (", your own costs" if instance.has_own_costs else "")
