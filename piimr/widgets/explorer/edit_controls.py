"""The explorer's edits to its instance, with the controls that make and undo them."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import ipywidgets as w

from ...core.errors import InputError
from ...core.model.instance import Instance
from ..building_blocks import button, set_visible, tipped
from .instance_chooser import Choice
from .instance_edits import Edit, edited


class _State(NamedTuple):
    choice: Choice
    instance: Instance
    start: Any
    edits: list[Edit]


class Editor:
    """Keeps `instance`, the `choice` and `edits` that led to it, `start` and the `selected` site.

    It calls `changed` after each of its own buttons, and `refuse` with the reason for a bad edit.
    """

    def __init__(self, changed: Callable[[], None], refuse: Callable[[str], None]) -> None:
        self._changed = changed
        self._refuse = refuse
        self._quiet = False
        self.adding = w.ToggleButton(description="Add retailer", tooltip="Then click the map")
        self.demand = w.FloatText(description="Demand").add_class("piimr-brief")
        tipped(self.demand, "The selected retailer's demand").observe(self._typed, "value")
        self._remove = button("Remove", "Remove the selected retailer (Delete)", self.remove)
        self._undo = button(
            "Undo", "Take back the last change (Ctrl-Z, or Cmd-Z on a Mac)", self.undo
        )
        self._reset = button("Reset", "Take back every edit and move", self.reset)
        self.controls = [self.adding, self.demand, self._remove, self._undo, self._reset]

    def begin(self, choice: Choice, start: Any = None, edits: Iterable[Edit] = ()) -> None:
        """Begin with no history."""
        self._history: list[_State] = []
        self._moving = False
        """Whether a drag is under way, whose state before it is the last in the history."""
        self._choosing = False
        """The same for choices, so that one Undo takes back a slider's whole way."""
        self._first_start = start
        self.choice = choice
        self.instance = choice.instance
        self.start = start
        self.edits: list[Edit] = []
        self.selected: int | None = None
        for edit in edits:
            self.make(edit)
        self.select(None)

    def choose(self, choice: Choice, keeps_edits: bool) -> None:
        """Go to another instance or seed. Undo comes back."""
        edits = self.edits if keeps_edits else []
        instance = edited(choice.instance, edits)
        if not self._choosing:
            self._remember(done=True)
        self._choosing = True
        self._first_start = None
        self._go_to(_State(choice, instance, None, edits))

    def make(self, edit: Edit, done: bool = True) -> None:
        """Make an edit. One that is not `done`, as in a drag, is replaced by the next."""
        before = self._history[-1] if self._moving else self._now()
        changed = edited(before.instance, [edit])
        self._remember(done)
        self.instance = changed
        self.edits = [*before.edits, tuple(edit)]
        if edit[0] == "add":
            self.select(changed.n)
        else:
            self.select(None if edit[0] == "remove" else self.selected)

    def start_at(self, start: Any, done: bool = True) -> None:
        """Set the start. One that is not `done`, as in a drag, is replaced by the next."""
        self._remember(done)
        self.start = start
        self.select(self.selected)

    def forget_the_start(self) -> None:
        """Forget it in the history too, since it may not suit the settings any more."""
        self.start = self._first_start = None
        self._history = [state._replace(start=None) for state in self._history]

    def _now(self) -> _State:
        return _State(self.choice, self.instance, self.start, self.edits)

    def _remember(self, done: bool) -> None:
        if not self._moving:
            self._history.append(self._now())
        self._moving = not done
        self._choosing = False

    def _go_to(self, state: _State) -> None:
        # The retailers have other numbers once one has come or gone.
        is_selected = state.instance.n == self.instance.n and state.choice is self.choice
        self.choice, self.instance, self.start, self.edits = state
        self.select(self.selected if is_selected else None)

    def select(self, retailer: int | None) -> None:
        """Choose the retailer that the controls act on."""
        self.selected = retailer if retailer and retailer <= self.instance.n else None
        if self.selected:
            self._quiet = True
            self.demand.value = float(f"{self.instance.demand[self.selected - 1]:.6g}")
            self._quiet = False
        for control in (self.demand, self._remove):
            set_visible(control, bool(self.selected))
        self._undo.disabled = not self._history
        self._reset.disabled = not self.edits and self.start is self._first_start

    def undo(self) -> None:
        """Take back the last edit, move, choice or reset."""
        if self._history:
            self._moving = self._choosing = False
            self._go_to(self._history.pop())
            self._changed()

    def reset(self) -> None:
        """Take back every edit and move. Undo brings them back."""
        self._remember(done=True)
        self._go_to(_State(self.choice, self.choice.instance, self._first_start, []))
        self._changed()

    def remove(self, retailer: int | None = None) -> None:
        """Remove this retailer, or else the selected one."""
        retailer = retailer or self.selected
        if retailer:
            self._try(("remove", retailer))

    def _typed(self, change: Any) -> None:
        if not self._quiet and self.selected:
            self._try(("demand", self.selected, change.new))

    def _try(self, edit: Edit) -> None:
        try:
            self.make(edit)
        except InputError as error:
            self.select(self.selected)
            self._refuse(str(error))
        else:
            self._changed()
