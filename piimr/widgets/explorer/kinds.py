"""What the explorer asks of its two kinds of search: for one DC, and for several."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any

import ipywidgets as w

from ...core.arrays import Array
from ...core.errors import InputError
from ...core.model.instance import Instance
from ...debugging.recording.heuristic import Heuristic
from ...debugging.recording.recorded_run import Run
from ...debugging.running.seeding import Options
from ...debugging.running.subjects import Subject
from ...scene.runs.shown_run import Picture, Show
from ..player import Drag
from .edit_controls import Editor
from .instance_chooser import Chooser
from .parameter_row import Tuning

MAX_RETAILERS = 5_000


def check_size(instance: Instance, solver: str) -> None:
    """Refuse an instance that is too large to draw, and name the `solver` to use."""
    if instance.n > MAX_RETAILERS:
        problem = f"The explorer takes at most {MAX_RETAILERS:,} retailers"
        raise InputError(problem, f"use {solver}", argument="instance")


class Kind(ABC):
    """The part of the explorer that knows how many DCs there are.

    Attributes
    ----------
    heuristic : Heuristic
        The one on show.
    chooser, tuning
        The controls for the instance, and for the heuristic's options.
    controls : dict of str to widget
        Further controls, which stand before the options.
    start : array or None
        Where the latest run began, if it was given a start.
    changed : function
        The explorer sets this, and a control calls it. It takes whether to forget the start, and
        returns whether a run could be made.
    message : ipywidgets.HTML
        The explorer sets this too. It is the line under the picture.
    """

    heuristic: Heuristic
    chooser: Chooser
    tuning: Tuning
    controls: dict[str, Any]
    start: Array | None = None
    changed: Callable[[bool], bool]
    message: w.HTML

    @abstractmethod
    def prepare(self, editor: Editor, settled: bool) -> tuple[Subject, Options]:
        """What the next run is on, and its arguments. It is not `settled` during a drag."""

    @abstractmethod
    def measured(self, run: Run, options: Options, settled: bool) -> Show:
        """The run, with the best solution to measure it by."""

    @abstractmethod
    def picture(self, show: Show, selected: int | None, window: Array) -> Picture:
        """Its map, charts and standing."""

    @abstractmethod
    def window(self, instance: Instance) -> Array:
        """A window for the map that holds everything."""

    @abstractmethod
    def hint(self) -> str:
        """What can be dragged and clicked."""

    @abstractmethod
    def moved_start(self, drag: Drag) -> Any:
        """The start after this drag of it."""

    @abstractmethod
    def arguments(self, editor: Editor) -> dict[str, Any]:
        """The keywords of `explore` that give the same run, apart from the seed and the edits."""

    @property
    def takes_start(self) -> bool:
        return "start" in self.heuristic.parameters

    @property
    def starts_at_a_click(self) -> bool:
        """Whether a click on the map sets the start."""
        return False

    @property
    def can_follow_a_drag(self) -> bool:
        """Whether a run can be made without waiting for a proof."""
        return True
