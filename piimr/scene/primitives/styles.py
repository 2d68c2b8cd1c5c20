"""One look for every mark: Okabe and Ito's colour-blind-safe palette, on light or dark paper."""

from dataclasses import dataclass, replace
from typing import Any, Literal

import numpy as np

from ...core.arrays import directions

BLUE = "#0072B2"
SKY = "#56B4E9"
GREEN = "#009E73"
YELLOW = "#F0E442"
ORANGE = "#E69F00"
RED = "#D55E00"
PINK = "#CC79A7"
GREY = "#8A8A8A"
SERIES = (RED, BLUE, GREEN, PINK, ORANGE, SKY, YELLOW, GREY)
PAPER = 0.0
INK = 1.0
STRONG_BLUE = (BLUE, SKY)
FAINT_BLUE = (SKY, BLUE)
BROWN = ("#9A7B4F", "#B39B72")

Colour = str | float | tuple[str, str]
"""A colour such as "#0072B2"; a grey from PAPER to INK; or one colour for each of the themes."""

MARKERS = {
    "square": 0.62 * directions(np.arange(45, 360, 90)),
    "diamond": 0.66 * directions(np.arange(0, 360, 90)),
    "up": 0.6 * directions(np.arange(90, 360, 120)),
    "down": 0.6 * directions(np.arange(30, 360, 120)),
    "star": np.tile([[0.55], [0.22]], (5, 1)) * directions(np.arange(90, 450, 36)),
    "cross": np.tile([[0.2], [0.6], [0.6]], (4, 1))
    * directions((np.arange(0, 360, 90)[:, None] + [0, 31, 59]).ravel()),
}
"""The corners of each marker besides "circle", for a size of 1."""


@dataclass(frozen=True)
class Style:
    """How a mark is painted. Lengths are in pixels, and a higher `z` lies on top."""

    kind: Literal["points", "line", "area", "text", "field"]
    stroke: Colour | None = None
    fill: Colour | None = None
    width: float = 1
    dash: tuple[float, ...] = ()
    marker: str = "circle"
    size: float = 8
    opacity: float = 1
    z: float = 5
    align: Literal["above", "left", "centre"] = "above"
    """Where a text stands. A text "above" its point is left out if it would hit an earlier one."""
    glides: bool = False
    """Whether points slide from one step's place to the next."""
    label: str = ""
    """The words in the legend, where they differ from the layer's name."""

    def but(self, **changes: Any) -> "Style":
        """A copy with some fields changed."""
        return replace(self, **changes)


def dots(marker: str, size: float, fill: Colour | None, z: float = 5, **more: Any) -> Style:
    """A style for points."""
    return Style("points", fill=fill, marker=marker, size=size, z=z, **more)


def line(stroke: Colour, width: float = 1.5, z: float = 5, **more: Any) -> Style:
    """A style for a line, which breaks at each point that is not a number."""
    return Style("line", stroke=stroke, width=width, z=z, **more)


def area(fill: Colour, opacity: float = 1, z: float = 0.5, **more: Any) -> Style:
    """A style for polygons, separated like a line's pieces. A hole runs the other way around."""
    return Style("area", fill=fill, opacity=opacity, z=z, **more)


def text(fill: Colour = INK, size: float = 11.5, z: float = 3.5, **more: Any) -> Style:
    """A style for a mark's `labels`."""
    return Style("text", fill=fill, size=size, z=z, **more)


DASHED = (5, 3)
STYLES = {
    "optimum": dots("star", 26, None, 7, stroke=INK, width=1.3),
    "start": dots("circle", 11, PAPER, 6, stroke=RED, width=2),
    "DC": dots("diamond", 12, RED, 8, stroke=PAPER, glides=True),
    "DC as planned": dots("diamond", 12, PAPER, 6, stroke=RED, width=1.5),
    "path": line(RED, 2.2, label="DC's path"),
    "your site": dots("cross", 16, STRONG_BLUE, 8, stroke=PAPER),
    "probes": dots("circle", 5.5, INK, label="probes at λ"),
    "disc": line(INK, 2, label="disc of radius R"),
    "elite set": dots("up", 17, GREEN, 6, stroke=PAPER),
    "neighbours": dots("cross", 8, INK),
    "cloud": dots("circle", 5, None, stroke=INK, label="points evaluated together"),
    "priced": dots("circle", 4, INK, 4.5, opacity=0.8, label="points evaluated"),
    "open cells": line(INK, 1.3),
    "dropped cells": line(0.5, 1, 4, dash=DASHED),
    "within 1%": line(RED, 2.4, 3.2),
    "within 5%": line(RED, 1.6, 3.2, dash=DASHED),
    "demand changed": dots("circle", 33, None, 7, stroke=INK, width=1.3),
    "selected": dots("circle", 30, None, 7, stroke=STRONG_BLUE, width=2),
    "retailers": dots("circle", 10, GREY, 3, stroke=PAPER, width=0.8, label="retailer"),
    "supplier": dots("square", 12, INK, 4, stroke=PAPER),
    "names": text(stroke=PAPER),
    "deliveries": line(0.35, 0.7, 1.5),
    "forbidden": area(("#93A9C4", "#3D4F69"), 0.9, 1.7, label="forbidden ground"),
    "cost": area(INK, 0.14, label="cost, low to high"),
    "borders": line(FAINT_BLUE, 0.9, 1.5, opacity=0.6, label="an interval changes"),
    "region": line(STRONG_BLUE, 2.4, 1.6, label="T is best in here"),
    "hull": line(0.6, 1.1, 2, dash=DASHED, label="convex hull"),
    "land": area(("#D9EAF5", "#10283A"), z=0, label="sea and land"),
    "countries": line(0.42, 0.8, 1),
    "towns": text(BROWN, 10, 3.4),
}
"""The style of each layer of a map, in the order of the legend."""
INTERVALS = "intervals"
DETAIL_CHART = "detail chart"
COST_CHART = "cost chart"
ZOOM = "zoom"
"""These four layers have no marks. They switch the retailers' colours, a chart, or the window."""
SEARCHING = ("probes", "disc", "neighbours", "cloud", "open cells", "dropped cells")
"""The layers that show what a step looks at. The player magnifies them if they are too small."""


def resolved(colour: Colour, dark: bool) -> str:
    """The colour as "#rrggbb" in one of the two themes.

    >>> resolved(PAPER, dark=False), resolved(STRONG_BLUE, dark=True)
    ('#ffffff', '#56B4E9')
    """
    if isinstance(colour, tuple):
        return colour[dark]
    if isinstance(colour, str):
        return colour
    paper, ink = (17, 242) if dark else (255, 26)
    grey = round(paper + colour * (ink - paper))
    return f"#{grey:02x}{grey:02x}{grey:02x}"
