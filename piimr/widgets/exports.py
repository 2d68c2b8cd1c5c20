"""A scene as HTML that needs no kernel."""

import base64
import json
from collections.abc import Sequence
from html import escape
from string import Template
from typing import NamedTuple

from ..scene.primitives.marks import Scene
from ..scene.primitives.payload import packed
from .scripts import CSS, HERE, script

FORMATS = {
    "Run as GIF": ".gif",
    "Run as HTML player": ".html",
    "Frame as PNG": ".png",
    "Frame as SVG": ".svg",
    "Frame as PDF": ".pdf",
}
STILL_DENSITY = 1.5
"""A still picture has this many pixels for each pixel of its size on the page."""
NEEDS = "The player needs JavaScript, and Chrome 105, Firefox 113, Safari 16.4 or later."


class Still(NamedTuple):
    """A picture that stands in for a live view, and its width on the page in pixels."""

    png: bytes
    width: int

    def as_html(self) -> str:
        """The picture as an element."""
        source = f"data:image/png;base64,{base64.b64encode(self.png).decode()}"
        words = "A still picture of the view"
        return f'<img class="piimr-still" src="{source}" width="{self.width}" alt="{words}">'


def element(
    scene: Scene, step: int, hidden: Sequence[str], note: str, still: Still | None = None
) -> str:
    """HTML that holds a scene, for a page that also has `script()` and `CSS`.

    `note` stands under the player. `still` is shown on paper, and where the player cannot start.
    """
    data = {
        "piimr": base64.b64encode(packed(scene, for_file=True)).decode(),
        "step": str(step),
        "hidden": json.dumps(list(hidden)),
        "note": note,
    }
    attributes = " ".join(f'data-{name}="{escape(value)}"' for name, value in data.items())
    inside = f'<p class="piimr-alert piimr-why">{NEEDS}</p>'
    if still is not None:
        inside += still.as_html()
    return f'<div class="piimr piimr-player" {attributes}>{inside}</div>'


def page(title: str, view: str, about: str = "") -> bytes:
    """A whole page around an `element`, with the words `about` above it."""
    template = Template((HERE / "player.html").read_text(encoding="utf-8"))
    words = {"title": escape(title), "about": escape(about)}
    filled = template.substitute(words, css=CSS, view=view, script=script())
    return filled.encode("utf-8", "replace")
