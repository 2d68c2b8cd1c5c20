"""What the explorer's scene is drawn from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from ...core.model.instance import Instance
from ...core.model.solution import Solution
from ...core.text import money, percent
from ...debugging.recording.recorded_run import Run
from ..maps.intervals import interval_track
from ..maps.site_map import best_name
from ..primitives.marks import Panel, changes
from ..primitives.words import Block, Series, Track, Words
from .rounds import Rounds

GIVEAWAYS = {"optimum": ["cost"]}
"""The landscape shows where the optimum is, so it is switched off with it."""


@dataclass(frozen=True, eq=False)
class Show:
    """One recorded run, or several in a race, with the best solution to measure them by.

    `best` is a Solution for one DC. For several it is a Network with a lower bound, or None while
    a site is being dragged.
    """

    runs: dict[str, Run]
    best: Any
    policy: str = "power-of-two"

    @property
    def run(self) -> Run:
        """The first run, which outside a race is the only one."""
        return next(iter(self.runs.values()))

    @property
    def instance(self) -> Instance:
        return self.run.instance

    @property
    def length(self) -> int:
        return max(1, *(len(run.steps) for run in self.runs.values()))

    @property
    def best_name(self) -> str:
        """What to call `best`. It is the optimum only if that is proven."""
        return best_name(self.best) if isinstance(self.best, Solution) else "best plan known"

    @cached_property
    def track(self) -> Track | None:
        """The intervals of the first run, for one DC."""
        vectors = [step.intervals for step in self.run.steps]
        return interval_track(self.instance, vectors) if vectors else None

    @cached_property
    def rounds(self) -> Rounds:
        """What the first run looks at, for one DC."""
        return Rounds(self.run.steps)


@dataclass(eq=False)
class Picture:
    """The parts of the explorer's scene that differ between one DC and several.

    Attributes
    ----------
    map : Panel
    details, costs : list of Panel
        The charts beside the map.
    standing : list of Block
        The words on how good each step is.
    sweep_name : str
        What a step with the event SWEEP is called.
    jumps : dict of str to list of int
        Steps to jump to, besides those that every run has.
    """

    map: Panel
    details: list[Panel]
    costs: list[Panel]
    standing: list[Block]
    sweep_name: str
    jumps: Mapping[str, Sequence[int]] = field(default_factory=dict)


def compared(cost: float, reference: float) -> str:
    """How far a cost is from another.

    >>> compared(98, 100)
    '2.00% below'
    """
    excess = percent(cost, reference)
    return f"{excess[1:]} below" if excess.startswith("-") else f"{excess} above"


def standing(run: Run, template: str, references: Mapping[str, float], **fields: Any) -> Words:
    """A paragraph on each step's cost, which ends with the best so far if that differs.

    `template` may use {cost}, the `fields`, and the name of a reference for the way from it.
    """
    starts = changes(run.costs)
    costs = run.costs[starts].tolist()
    fields["cost"] = Series(starts, [money(cost) for cost in costs])
    for name, reference in references.items():
        fields[name] = Series(starts, [compared(cost, reference) for cost in costs])
    if run.wanders:
        template += " Best so far <b data-changes>{least}</b>."
        starts = changes(np.nan_to_num(run.best, nan=np.inf))
        texts = ["none" if np.isnan(cost) else money(cost) for cost in run.best[starts].tolist()]
        fields["least"] = Series(starts, texts)
    return Words(f"<p>{template}</p>", fields)


def about_retailer(name: str, starts: Any, facts: list[str]) -> Words:
    """A paragraph on the retailer that is selected. Its facts change at the steps in `starts`."""
    fields: dict[str, Any] = {"name": name, "facts": Series(np.array(starts), facts)}
    return Words("<p><b>{name}</b>: {facts}.</p>", fields)
