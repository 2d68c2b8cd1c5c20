"""The widget that holds the browser's player."""

from collections.abc import Callable
from typing import Any

import anywidget
import traitlets

from .scripts import CSS, script


class Canvas(anywidget.AnyWidget):
    """Shows a packed scene. `answer` gets each request from the browser, and may return bytes."""

    _esm = script("widget")
    _css = CSS
    payload = traitlets.Bytes().tag(sync=True)
    scene_number = traitlets.Int().tag(sync=True)
    """Goes up with each new scene. The browser gives it back when it reports a step."""
    step = traitlets.Int().tag(sync=True)
    hidden: Any = traitlets.List(traitlets.Unicode()).tag(sync=True)
    footer = traitlets.Unicode().tag(sync=True)
    """HTML of ours under the player, for a host that cannot show the widgets round it."""

    def __init__(self, answer: Callable[[dict[str, Any]], bytes | None]) -> None:
        super().__init__()
        self._answer = answer
        self.on_msg(self._receive)

    def download(self, name: str, content: bytes) -> None:
        """Ask the browser to save a file."""
        self.send({"download": name}, [content])

    def _receive(self, _: Any, request: dict[str, Any], __: Any) -> None:
        reply = None
        try:
            reply = self._answer(request)
        finally:  # The browser sends nothing more until it has an answer.
            buffers = [reply] if reply else []
            self.send({"answers": request.get("id")}, buffers)

    def close(self) -> None:
        super().close()
        # Let go of the view and its scene, so that their memory is freed.
        self._answer = lambda _: None
        self.payload = b""
