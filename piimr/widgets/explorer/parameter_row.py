"""The explorer's row of an algorithm's parameters."""

import functools
from collections.abc import Callable, Collection
from typing import Any

import ipywidgets as w

from ...core.model.instance import Instance
from ...debugging.recording.heuristic import Heuristic
from ..building_blocks import discard, row, set_visible, tipped
from ..controls import control_for
from ..stops import Stops

WARM = "warm start"


class Tuning:
    """Keeps `options` in step with `controls`, and calls `changed` when the user moves one.

    A chosen start, a warm start and an option that replaces the start exclude each other.
    `changed` is told whether the control that moved has settled where the run begins. If it
    returns False, the controls go back.

    Parameters
    ----------
    heuristic : Heuristic
    options : dict
    warm : bool or None
        Whether to begin with a warm start; None if there is no such choice.
    filled_in : list of str
        Parameters that get no control, besides `start` and `seed`.
    """

    changed: Callable[[bool], bool]

    def __init__(
        self,
        heuristic: Heuristic,
        options: dict[str, Any],
        warm: bool | None,
        filled_in: Collection[str] = (),
    ) -> None:
        self.heuristic = heuristic
        self.options = options
        self.controls: dict[str, Any] = {}
        self.row = row()
        self._names = [name for name in heuristic.parameters if name not in filled_in]
        self._is_quiet = False
        self._scale: tuple[str, float] | None = None
        """The unit and the size of the map for which the controls were made."""

        self.warm = w.Checkbox(bool(warm), description="Warm start", indent=False)
        tipped(self.warm, "Start where IterativeRelaxed ends")
        self.warm.observe(functools.partial(self._moved, WARM), "value")
        has_choice = warm is not None and "start" in heuristic.parameters
        set_visible(self.warm, has_choice and not heuristic.is_relaxed(options))

    @property
    def replaces_start(self) -> bool:
        """Whether an option is on that makes the algorithm ignore its start."""
        return any(self.options.get(name) for name in self._replacing_the_start())

    def _replacing_the_start(self) -> list[str]:
        return [name for name, each in self.heuristic.controls.items() if each.replaces_start]

    def fit(self, instance: Instance) -> None:
        """Make the controls, or make them again if their lengths no longer suit the instance."""
        unit, size = instance.space.unit, instance.space.size
        defaults = {n: each.default for n, each in self.heuristic.controls.items() if each.default}
        if self._scale is None or not self._suits(unit, size):
            if self._scale and self._scale[0] != unit:
                for name in defaults:  # A length in the old unit means nothing in the new one.
                    self.options.pop(name, None)
            self._make_controls(instance)
            self._scale = unit, size
            return
        for name, default in defaults.items():
            if name not in self.options:
                self._set_quietly(self.controls[name], default(instance))

    def _suits(self, unit: str, size: float) -> bool:
        if not any(each.limits for each in self.heuristic.controls.values()):
            return True
        assert self._scale is not None
        return unit == self._scale[0] and size / 2 < self._scale[1] < size * 2

    def _make_controls(self, instance: Instance) -> None:
        old = self.controls
        self.controls = {}
        for name in self._names:
            value = self.options.get(name, self.heuristic.parameters[name].default)
            control = control_for(self.heuristic, name, value, instance)
            if control is not None:
                control.observe(functools.partial(self._moved, name), "value")
                self.controls[name] = control
        self.row.children = [*self.controls.values(), self.warm]
        for control in old.values():
            discard(control)

    def follow_the_mouse(self, follows: bool) -> None:
        """Have the sliders act as they move, or only when they are let go."""
        for control in self.controls.values():
            if isinstance(control, Stops):
                control.continuous_update = follows

    def set(self, name: str, value: Any) -> None:
        """Change an option and its control, without calling `changed`."""
        self.options[name] = value
        if name in self.controls:
            self._set_quietly(self.controls[name], value)

    def begin_by(self, way: str) -> None:
        """Untick every way of beginning but this one: "start", WARM or the name of an option."""
        self._set_quietly(self.warm, way == WARM)
        for name in self._replacing_the_start():
            if name != way and self.options.get(name):
                self.set(name, False)

    def _set_quietly(self, control: Any, value: Any) -> None:
        self._is_quiet = True
        try:
            control.value = value
        finally:
            self._is_quiet = False

    def _moved(self, name: str, change: Any) -> None:
        if self._is_quiet:
            return
        options = dict(self.options)
        was_warm = change.old if name == WARM else self.warm.value
        if name != WARM:
            self.options[name] = change.new
        begins = change.new is True and name in (WARM, *self._replacing_the_start())
        if begins:
            self.begin_by(name)
        if not self.changed(begins):
            self.options = options
            self._set_quietly(change.owner, change.old)
            self._set_quietly(self.warm, was_warm)
