"""The widget that holds the browser's player, and the box that every view is built on."""

import base64
import gc
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar

import anywidget
import ipywidgets as w
import traitlets
from IPython import get_ipython
from PIL import Image

from ..plot.saving import palette_of, png_bytes, reduced
from .scripts import CSS, script

STILL_DENSITY = 1.5
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
Control = TypeVar("Control")


class Canvas(anywidget.AnyWidget):
    """Shows a packed scene. `answer` gets each request from the browser, and may return bytes."""

    _esm = script("widget")
    _css = CSS
    payload = traitlets.Bytes().tag(sync=True)
    step = traitlets.Int().tag(sync=True)
    hidden: Any = traitlets.List(traitlets.Unicode()).tag(sync=True)

    def __init__(self, answer: Callable[[dict[str, Any]], bytes | None]) -> None:
        super().__init__()
        self._answer = answer
        self.on_msg(self._receive)

    def download(self, name: str, content: bytes) -> None:
        """Have the browser save a file."""
        self.send({"download": name}, [content])

    def _receive(self, _: Any, request: dict[str, Any], __: Any) -> None:
        reply = None
        try:
            reply = self._answer(request)
        finally:
            self.send({"answers": request.get("id")}, [reply] if reply else [])

    def close(self) -> None:
        super().close()
        self._answer, self.payload = lambda _: None, b""


class View(w.VBox):
    """Leaves a picture in the saved notebook, and is closed when its cell runs again."""

    children: Any
    _by_cell: ClassVar[dict[str, tuple[str, list["View"]]]] = {}

    def __init__(self) -> None:
        super().__init__()
        self.add_class("piimr")
        cell, execution = _running_cell()
        if cell:
            earlier, views = self._by_cell.get(cell, (execution, []))
            if earlier != execution:
                while views:
                    views.pop().close()
                gc.collect()  # Views and figures are full of cycles, and large.
            self._by_cell[cell] = execution, [*views, self]

    def still(self) -> Image.Image | None:
        """What a viewer with no kernel should see."""
        raise NotImplementedError

    _ipython_display_ = None  # ipywidgets 7 would use it, and leave the picture out.

    def _repr_mimebundle_(self, **options: Any) -> Any:
        view = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        bundle: dict[str, Any] = {WIDGET_VIEW: view, "text/plain": repr(self)}
        if (image := self.still()) is None:
            return bundle
        bundle["image/png"] = base64.b64encode(
            png_bytes(reduced(image, palette_of(image)))
        ).decode()
        return bundle, {"image/png": {"width": round(image.width / STILL_DENSITY)}}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: run this cell to use it>"

    def close(self) -> None:
        children, self.children = self.children, ()
        for child in children:
            discard(child)
        if self.comm is not None:
            self.layout.close()
        super().close()


def discard(widget: Any) -> None:
    """Close a widget and everything in it. ipywidgets keeps whatever is not closed for good."""
    for part in [
        *getattr(widget, "children", ()),
        *(getattr(widget, a, None) for a in ("layout", "style")),
    ]:
        if isinstance(part, w.Widget):
            discard(part)
    widget.close()


def _running_cell() -> tuple[str, str]:
    """An id of the cell being executed and one of this execution; empty outside a cell."""
    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent() if hasattr(kernel, "get_parent") and kernel else {}
    if request.get("header", {}).get("msg_type") != "execute_request":
        return "", ""
    cell = request.get("metadata", {}).get("cellId") or request["content"]["code"]
    return cell, request["header"]["msg_id"]


def row(*children: Any, kind: str = "piimr-row") -> w.HBox:
    return w.HBox(children).add_class(kind)


def button(text: str, tooltip: str, action: Callable[[], Any]) -> w.Button:
    made = w.Button(description=text, tooltip=tooltip)
    made.on_click(lambda _: action())
    return made


def set_visible(widget: Any, visible: bool) -> None:
    widget.layout.display = None if visible else "none"


def tipped(control: Control, tooltip: str) -> Control:
    """The control with a tooltip, which ipywidgets 7 and 8 call by different names."""
    name = "tooltip" if hasattr(type(control), "tooltip") else "description_tooltip"
    setattr(control, name, tooltip)
    return control
