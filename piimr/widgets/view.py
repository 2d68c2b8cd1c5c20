"""The box that every view is built on."""

from __future__ import annotations

import base64
import gc
from string import Template
from typing import TYPE_CHECKING, Any, ClassVar

import anywidget
import ipywidgets as w
from IPython.display import display

from .building_blocks import discard
from .exports import Still
from .kernel_facts import Execution, current_execution
from .scripts import HERE

if TYPE_CHECKING:
    from PIL import Image

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
"""The kind of output that names a widget."""
ASLEEP = Template((HERE / "asleep.html").read_text(encoding="utf-8"))


class View(w.VBox):
    """Leaves a picture in the saved notebook, and is closed when its cell runs again."""

    children: Any
    _by_cell: ClassVar[dict[str, tuple[str, list[View]]]] = {}
    """For each cell, its last run and the views that this run made."""

    def __init__(self) -> None:
        super().__init__()
        self.add_class("piimr")
        execution = current_execution()
        if execution is not None:
            self._replace_earlier_views(execution)

    def _replace_earlier_views(self, execution: Execution) -> None:
        last_run, views = self._by_cell.get(execution.cell, (execution.run, []))
        if last_run != execution.run:
            while views:
                views.pop().close()
            gc.collect()  # Views and figures are large, and they refer to one another.
        self._by_cell[execution.cell] = execution.run, [*views, self]

    def still(self) -> Image.Image:
        """What a viewer with no kernel should see."""
        raise NotImplementedError

    def _small_still(self, **options: Any) -> Still | None:
        """The still picture for a page, or None if matplotlib is not installed."""
        try:
            from .painted import small_still
        except ImportError:
            return None
        return small_still(self.still(**options))

    def _ipython_display_(self) -> None:
        """Show the live view at once. Then add the still picture, for when the kernel is gone."""
        # The box holds an anywidget, so it needs the same metadata. Without it, Colab would not
        # load the widget manager that can show one.
        data, metadata = anywidget.AnyWidget._repr_mimebundle_(self)  # type: ignore
        display(data | {"text/plain": repr(self)}, metadata=metadata, raw=True)
        still = self._small_still()
        data = {"text/html": ASLEEP.substitute(picture=still.as_html() if still else "")}
        metadata = {}
        if still:
            data["image/png"] = base64.b64encode(still.png).decode()
            metadata["image/png"] = {"width": still.width}
        display(data, metadata=metadata, raw=True)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: run this cell to use it>"

    def close(self) -> None:
        children = self.children
        self.children = ()
        for child in children:
            discard(child)
        if self.comm is not None:
            self.layout.close()
        super().close()
