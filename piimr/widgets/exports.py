"""A show as a file: a GIF, an HTML player that needs nothing else, or one frame."""

import base64
import json
from collections.abc import Callable
from html import escape
from string import Template

import numpy as np
from PIL import Image

from ..model.steps import Event
from ..plot.saving import figure_bytes, gif_bytes
from ..plot.scene import Scene, encoded
from ..plot.show import Show
from .canvas import CSS, HERE

FORMATS = {
    "Run as GIF": ".gif",
    "Run as HTML player": ".html",
    "Frame as PNG": ".png",
    "Frame as SVG": ".svg",
}
MOST_FRAMES = 400


def content(show: Show, suffix: str, index: int, text: Callable[[int], str]) -> bytes:
    """`text` gives the HTML that stands beside a step."""
    if suffix == ".svg":
        return figure_bytes(Scene(show.race, caption=True).compose(show, index), "svg")
    if suffix == ".png":
        return encoded(Scene(show.race, density=2, caption=True).image(show, index), "png")
    return _gif(show) if suffix == ".gif" else _player(show, text)


def frames(show: Show) -> list[int]:
    """Every step; or, of a long run, as many as fit, leaving out those that only look first."""
    if show.length <= MOST_FRAMES:
        return list(range(show.length))
    acts = (
        [] if show.race else [i for i, s in enumerate(show.run.steps) if s.event is not Event.LOOK]
    )
    acts = acts if len(acts) <= MOST_FRAMES - 2 else []
    spread = np.linspace(0, show.length - 1, MOST_FRAMES - len(acts)).round().astype(int)
    return sorted({*acts, *spread.tolist()})


def _gif(show: Show) -> bytes:
    scene, chosen = Scene(show.race, caption=True), frames(show)
    steps = [] if show.race else show.run.steps
    quick = {i for i, step in enumerate(steps) if step.event is Event.LOOK and step.geometry}
    milliseconds = [100 if index in quick else 800 for index in chosen[:-1]] + [2500]
    samples = [scene.image(show, index) for index in chosen[:: len(chosen) // 4 + 1] + chosen[-1:]]
    images = (scene.image(show, index) for index in chosen)
    return gif_bytes(
        images, milliseconds, Image.fromarray(np.vstack([np.asarray(s) for s in samples]))
    )


def _player(show: Show, text: Callable[[int], str]) -> bytes:
    scene = Scene(show.race, density=1.2)
    data = [
        [index, base64.b64encode(encoded(scene.image(show, index), "jpeg")).decode(), text(index)]
        for index in frames(show)
    ]
    page = Template((HERE / "player.html").read_text(encoding="utf-8"))
    frames_json = json.dumps(data).replace("<", "\\u003c")
    title = escape(", ".join(show.runs))
    return page.substitute(title=title, css=CSS, frames=frames_json).encode("utf-8", "replace")
