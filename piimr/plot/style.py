"""Axes, titles and legends in piimr's style, on light or dark paper."""

from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgb

from ..scene.primitives.styles import INK, Colour, resolved
from .fonts import drawable

SMALL = 8.5


def axes(ax: Axes | None, width: float = 7.0, height: float = 3.2) -> Axes:
    """The given axes or new ones, in piimr's style."""
    if ax is None:
        import matplotlib.pyplot as plt

        ax = plt.subplots(figsize=(width, height), layout="compressed")[1]
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[:].set_color(shade(ax, 0.45))
    ax.tick_params(colors=shade(ax, 0.75), labelsize=SMALL, length=2, pad=2)
    return ax


def shade(ax: Axes, colour: Colour | None) -> str:
    """A scene's colour, in the theme that suits the axes' background."""
    is_dark = sum(to_rgb(ax.get_facecolor())) < 1.5
    return "none" if colour is None else resolved(colour, is_dark)


def label(ax: Axes, title: str = "", x: str = "", y: str = "", size: float = 10.5) -> None:
    """Give the axes a title and labels, which may hold a user's words."""
    small = min(size, 9.5) - 0.5
    ax.set_title("", loc="left", fontsize=size, pad=4, y=1).set(**as_typed(ax, title))
    ax.set_xlabel("", fontsize=small, labelpad=1).set(**as_typed(ax, x))
    ax.set_ylabel("", fontsize=small).set(**as_typed(ax, y))


def as_typed(ax: Axes, text: str) -> dict[str, Any]:
    """Text properties that show a user's words as they are: no mathematics, any script."""
    shown, families = drawable(text)
    return {"text": shown, "color": shade(ax, INK), "parse_math": False, "fontfamily": families}


def set_ticks(axis: Any, ticks: Iterable[tuple[float, str]]) -> None:
    """Put (value, label) pairs on one of the axes."""
    ticks = list(ticks)
    # All labels share their fonts, so look those up for one joined text, and split it again.
    labels, families = drawable("\0".join(label for _, label in ticks))
    texts = labels.split("\0")[: len(ticks)]
    axis.set_ticks([value for value, _ in ticks], texts, parse_math=False, fontfamily=families)


def legend(ax: Axes, entries: Iterable[tuple[Any, str]], **options: Any) -> None:
    """A legend of (handle, text) pairs; by default, right of the axes."""
    defaults: dict[str, Any] = {
        "loc": "upper left",
        "bbox_to_anchor": (1.01, 1),
        "borderaxespad": 0,
        "frameon": False,
        "fontsize": SMALL,
        "handletextpad": 0.5,
        "handlelength": 1.6,
    }
    box = ax.legend(*zip(*entries, strict=True), **defaults | options)
    for text in box.get_texts():
        text.set(**as_typed(ax, text.get_text()))
