"""A scene made by a function of some controls and handles."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from ..core.arrays import Array
from ..core.errors import InputError
from ..scene.primitives.marks import Scene
from .building_blocks import row
from .player import Drag, Player


class Board(Player):
    """A picture that is made again whenever a control or a handle moves.

    Parameters
    ----------
    draw : function
        Returns a Scene. It gets the value of each control and each handle, by name. If it raises
        an InputError, the message shows under the last picture.
    controls : dict of str to widget, optional
    handles : dict of str to array, optional
        Each is a point, several points or None, and is moved by dragging the mark whose `drag` is
        its name. `board.handles` holds them.
    click : str, optional
        The handle that a click on the large panel places.
    step : int, optional
        If the scene has steps, the one to show after each change; by default, the last.

    Examples
    --------
    >>> import piimr
    >>> from piimr.scene.maps.site_map import Map
    >>> shops = piimr.example("three-shops")
    >>> def draw(dc):
    ...     page = Map(shops)
    ...     page.add("DC", dc, drag="dc")
    ...     return Scene([page.panel(f"The DC is at {dc}")])
    >>> board = Board(draw, handles={"dc": (40, 50)}, click="dc")
    >>> board.move("dc", (10, 20))
    >>> board.scene.panels[0].title
    'The DC is at [10. 20.]'
    >>> board.close()
    """

    def __init__(
        self,
        draw: Callable[..., Scene],
        controls: Mapping[str, Any] | None = None,
        handles: Mapping[str, Any] | None = None,
        click: str | None = None,
        step: int | None = None,
    ) -> None:
        super().__init__()
        self._draw = draw
        self._click = click
        self._step = step
        self.controls = dict(controls or {})
        self.handles = {name: _points(value) for name, value in (handles or {}).items()}
        self.children = [row(*self.controls.values()), self.canvas, self.message]
        self.load(self._drawn(), step)
        for control in self.controls.values():
            control.observe(self.redraw, "value")

    def _drawn(self) -> Scene:
        values = {name: control.value for name, control in self.controls.items()}
        return self._draw(**values, **self.handles)

    def redraw(self, _: object = None) -> None:
        """Make the scene again."""
        try:
            self.load(self._drawn(), self._step)
        except InputError as error:
            self.refuse(str(error))

    def move(self, name: str, points: Any) -> None:
        """Put a handle somewhere else."""
        self.handles[name] = _points(points)
        self.redraw()

    def dragged(self, drag: Drag) -> None:
        if drag.name not in self.handles:
            return
        points = _points(self.handles[drag.name])
        if points is None or points.ndim == 1:
            points = drag.point
        elif drag.item < len(points):
            points[drag.item] = drag.point
        self.move(drag.name, points)

    def clicked(self, point: Array, item: int | None) -> None:
        if self._click:
            self.move(self._click, point)


def _points(value: Any) -> Array | None:
    return None if value is None else np.array(value, dtype=float)
