"""A picture that reports clicks and keys, and the box that every view is built on."""

import base64
import gc
from collections.abc import Callable
from pathlib import Path
from typing import Any, ClassVar

import anywidget
import ipywidgets as w
import traitlets
from IPython import get_ipython
from PIL import Image

from ..plot.saving import palette_of, reduced
from ..plot.scene import WIDTH, encoded

HERE = Path(__file__).parent
CSS = (HERE / "style.css").read_text(encoding="utf-8")
STILL_DENSITY = 1.5


class Canvas(anywidget.AnyWidget):
    _esm = (HERE / "canvas.js").read_text(encoding="utf-8")
    _css = CSS
    frame = traitlets.Bytes().tag(sync=True)
    label = traitlets.Unicode().tag(sync=True)
    playing = traitlets.Bool(False).tag(sync=True)
    width = traitlets.Int(WIDTH).tag(sync=True)
    screen: Any = traitlets.Dict({"dark": False, "density": 1}).tag(sync=True)

    def __init__(
        self,
        click: Callable[..., None],
        step: Callable[[int], None] = lambda _: None,
        expect: Callable[[int], None] = lambda _: None,
    ) -> None:
        super().__init__()
        self._click, self._step, self._expect = click, step, expect
        self.add_class("piimr-picture")
        self.on_msg(self._receive)

    def show(self, jpeg: bytes, label: str) -> None:
        with self.hold_sync():
            self.label, self.frame = label, jpeg

    def preload(self, jpeg: bytes) -> None:
        """Have the browser decode a frame that is likely to be shown next."""
        self.send({"upcoming": True}, [jpeg])

    def download(self, name: str, content: bytes) -> None:
        """Have the browser save a file."""
        self.send({"download": name}, [content])

    def _receive(self, _: Any, message: dict[str, Any], __: Any) -> None:
        if "click" in message:
            self._click(*message["click"], message.get("shift", False))
        elif "expect" in message:
            self._expect(message["expect"])
        else:
            try:
                self._step(message["step"])
            finally:
                self.send({"done": True})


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
                gc.collect()  # Figures are full of cycles, and large.
            self._by_cell[cell] = execution, [*views, self]

    def still(self) -> Image.Image | None:
        """What a viewer with no kernel should see."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **options: Any) -> Any:
        bundle = super()._repr_mimebundle_(**options) | {"text/plain": repr(self)}
        if (image := self.still()) is None:
            return bundle
        small = reduced(image, palette_of(image))
        bundle["image/png"] = base64.b64encode(encoded(small, "png")).decode()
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
