"""The explorer: record a run once, then scrub it."""

import functools
from html import escape
from typing import Any

import ipywidgets as w
import numpy as np

from ..algorithms.algorithm import checked_instance
from ..algorithms.iterative_relaxed import iterative_relaxed
from ..algorithms.moves import pick_start, random_generator
from ..algorithms.optimum import solve
from ..algorithms.perturb import perturb
from ..arrays import Array
from ..debugging.heuristic import Heuristic
from ..debugging.recording import JUMPS, record
from ..errors import InputError, choice, whole
from ..model.instance import Instance
from ..model.solution import Solution
from ..model.steps import Cells, Disc, Neighbours
from ..model.table10 import random_instance
from ..plot.show import Show
from . import side
from .canvas import button, discard, row, set_visible
from .chooser import Chooser
from .controls import control_for
from .player import Player

MOST_RETAILERS = 5_000
ROUNDS: dict[type, str] = {Disc: "disc", Neighbours: "round", Cells: "split"}
"""What a sweep is called in the other algorithms."""


def explore(
    instance: Instance | None = None,
    algorithm: Any = perturb,
    *,
    frame: int = 0,
    warm_start: bool = False,
    **options: Any,
) -> "Explorer":
    """Step through an algorithm with pictures, in a notebook.

    `algorithm` is one of piimr's, or your own generator of `piimr.Step`, whose keyword arguments
    become controls. `options` are their first values, and `frame` is the first step on show. With
    no instance, the controls make a random one. The result's `save(path)` writes a file.

    >>> import piimr
    >>> view = explore(piimr.example("sweep-escapes"), step=5)
    >>> view.controls["angle"].value = 15
    >>> view.slider.value = 0
    >>> view.python()
    "piimr.explore(piimr.example('sweep-escapes'), piimr.perturb, step=5, angle=15)"
    >>> view.close()
    """
    heuristic = Heuristic(algorithm)
    options, heuristic.bound = heuristic.bound | options, {}  # The controls take them over.
    heuristic.check(options.keys() - {"seed"})
    whole("seed", options.get("seed", 0), 0)
    if instance is not None and checked_instance(instance).n > MOST_RETAILERS:
        raise InputError(
            f"The explorer takes at most {MOST_RETAILERS:,} retailers: use piimr.solve."
        )
    pick_start(instance or random_instance(1), options.get("start"), random_generator(0))
    if heuristic.built_in:  # Bad options are the caller's error, not a step to show.
        own = {name: value for name, value in options.items() if name in heuristic.parameters}
        next(heuristic.steps(instance or random_instance(1), own))
    return Explorer(instance, heuristic, options, whole("frame", frame, 0), bool(warm_start))


class Explorer(Player):
    """`controls` holds every control by name, and `show.run` the recorded run."""

    def __init__(
        self,
        instance: Instance | None,
        heuristic: Heuristic,
        options: dict[str, Any],
        frame: int,
        warm: bool,
    ) -> None:
        super().__init__()
        self.heuristic, self.start = heuristic, options.pop("start", None)
        default_seed = getattr(heuristic.parameters.get("seed"), "default", 0)
        seed = options.pop("seed", default_seed if isinstance(default_seed, int) else 0)
        self.options, self._quiet = options, False
        self.chooser = Chooser(instance, seed, self._instance_changed)
        self._optimum = functools.cache(self._solve)

        self._takes_start = "start" in heuristic.parameters
        tip = "Start where IterativeRelaxed ends"
        self.warm = w.Checkbox(warm, description="Warm start", indent=False, tooltip=tip)
        self.warm.observe(self._warmed, "value")
        set_visible(self.warm, self._takes_start and not heuristic.is_relaxed(options))
        self._tuning: dict[str, Any] = {}
        self._tuning_row = row()
        self._make_controls()
        self.jumps = {
            kind: button(kind, f"Jump to the next {kind}", functools.partial(self.jump, kind))
            for kind in JUMPS
        }
        clicks = (
            "Click a retailer to inspect it" + ", or the map to start there" * self._takes_start
        )
        code = button("Show Python", "The line that reproduces this view", self._show_python)
        self.children = [
            row(*self.chooser.controls),
            self._tuning_row,
            row(*self.transport, w.Label("Next"), *self.jumps.values()),
            self.stage,
            row(*self.saving, code, w.HTML(side.hint(f"{clicks}. Arrow keys step."))),
            self.message,
        ]
        if not heuristic.built_in:
            self.side.add_class("piimr-roomy")
        self._rerun(frame)

    @property
    def instance(self) -> Instance:
        return self.chooser.instance

    @property
    def controls(self) -> dict[str, Any]:
        names = "instance", "size", "seed", "metric", "p"
        shared = dict(zip(names, self.chooser.controls, strict=True)) | {"warm_start": self.warm}
        return {k: c for k, c in (shared | self._tuning).items() if c.layout.display != "none"}

    def _make_controls(self) -> None:
        """Ranges and units depend on the instance, so each instance gets new controls."""
        old, self._tuning = self._tuning, {}
        for name, parameter in self.heuristic.parameters.items():
            value = self.options.get(name, parameter.default)
            if (control := control_for(self.heuristic, name, value, self.instance)) is not None:
                control.observe(functools.partial(self._tuned, name), "value")
                self._tuning[name] = control
        self._tuning_row.children = [*self._tuning.values(), self.warm]
        for control in old.values():
            discard(control)

    def _solve(self, policy: str) -> Solution:
        return solve(self.instance, policy)

    def _rerun(self, frame: int | None = None) -> None:
        instance, heuristic, seed = self.instance, self.heuristic, self.chooser.seed.value
        start = self.start
        if start is None and self.warm.value:
            start = iterative_relaxed(instance, seed=seed).location
        options = heuristic.options(instance, self.options, seed, start)
        run = record(instance, heuristic, options)

        policy = "relaxed" if run.relaxed else "power-of-two"
        policy = options.get("policy", policy) if heuristic.built_in else policy
        kinds = (ROUNDS.get(type(step.geometry)) for step in run.steps)
        self.jumps["sweep"].description = name = next(filter(None, kinds), "sweep")
        self.jumps["sweep"].tooltip = f"Jump to the next {name}"
        for kind, jump in self.jumps.items():
            set_visible(jump, bool(run.landmarks[kind]))
        seeded = "seed" in heuristic.parameters or self._takes_start or self.chooser.is_random
        set_visible(self.chooser.seed, seeded)
        self.load(Show({heuristic.title: run}, self._optimum(policy), policy), frame)

    def text(self, index: int) -> str:
        optimum, bound = self._optimum("power-of-two"), self._optimum("relaxed").cost
        return side.describe(self.show, index, optimum, bound, self.inspected)

    def _instance_changed(self) -> None:
        self.start = None
        if self.instance is not self.show.instance:
            self.inspected = None
            self._optimum.cache_clear()
            if (
                self.heuristic.built_in
                and self.instance.space.unit != self.show.instance.space.unit
            ):
                self.options.pop("radius", None)
            self._make_controls()
        self._rerun()

    def _tuned(self, name: str, change: Any) -> None:
        self.options[name] = change.new
        if not self._quiet:
            self._begin_by(
                "random_vector"
                if self.heuristic.built_in and self.options.get("random_vector")
                else None
            )

    def _warmed(self, _: object) -> None:
        if not self._quiet:
            self._begin_by("warm" if self.warm.value else None)

    def _begin_by(self, way: str | None) -> None:
        """Run again. A click, a warm start and a random vector exclude each other."""
        self._quiet = True
        try:
            if way:
                self.start = self.start if way == "click" else None
                self.warm.value = way == "warm"
                if self.heuristic.built_in and "random_vector" in self._tuning:
                    self._tuning["random_vector"].value = way == "random_vector"
        finally:
            self._quiet = False
        self._rerun()

    def click(self, point: Array, retailer: int | None) -> None:
        if retailer is not None:
            self.inspected = None if retailer == self.inspected else retailer
            self.draw()
        elif self._takes_start:
            self.start = tuple(point.tolist())
            self._begin_by("click")

    def jump(self, kind: str) -> None:
        """Go to the next improvement, sweep, restart or flag; after the last, to the first."""
        if stops := self.show.run.landmarks[choice("kind", kind, JUMPS)]:
            self.slider.value = next((stop for stop in stops if stop > self.slider.value), stops[0])

    def python(self) -> str:
        """The line that reproduces the current view."""
        start = None if self.start is None else tuple(np.asarray(self.start).tolist())
        shared = {"start": start, "warm_start": self.warm.value, "frame": self.slider.value}
        if (seed := self.chooser.seed.value) or not self.heuristic.built_in:
            shared["seed"] = seed
        options = self.options | {k: v for k, v in shared.items() if v or k == "seed"}
        name = "piimr." * self.heuristic.built_in + self.heuristic.name
        arguments = [self.chooser.code(), name, *(f"{k}={v!r}" for k, v in options.items())]
        return f"piimr.explore({', '.join(arguments)})"

    def _show_python(self) -> None:
        self.message.value = side.panel(f"<code>{escape(self.python())}</code>")
