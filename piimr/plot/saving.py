"""Pictures as files."""

from __future__ import annotations

import io
import sys
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from ..core.model.solution import Solution
from ..core.writing import PathLike, suffix_of, write_whole
from . import maps
from .fonts import MissingFontWarning

if TYPE_CHECKING:
    from ..network.result import Network

FLAT_COLOURS = 40
BLENDED_COLOURS = 216
"""Together, the 256 colours that a GIF can hold."""


def figure_bytes(figure: Figure, kind: str, **options: object) -> bytes:
    """A figure as the content of a file of this kind, such as "svg"."""
    content = io.BytesIO()
    figure.savefig(content, format=kind, **options)  # type: ignore[arg-type]
    return content.getvalue()


def save_map(solution: Solution | Network, path: PathLike) -> None:
    """The map of `piimr solve --plot`: the service areas, or where one DC costs little more."""
    suffix = suffix_of(path, (".png", ".svg", ".pdf", ".jpg"))
    figure = Figure((8, 5.5))
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", MissingFontWarning)
        draw = maps.near_optimal if isinstance(solution, Solution) else maps.solution
        draw(solution, figure.add_subplot())
    for note in notes:
        print(f"Note: {note.message}", file=sys.stderr)
    write_whole(path, figure_bytes(figure, suffix[1:], dpi=150, bbox_inches="tight"))


def palette_of(image: Image.Image) -> Image.Image:
    """256 colours for this image: its flat ones exactly, then a spread for the blended edges."""
    counts = sorted(image.getcolors(image.width * image.height) or [], reverse=True)
    flat = np.ravel([colour for _, colour in counts[:FLAT_COLOURS]]).tolist()
    spread = image.quantize(BLENDED_COLOURS, Image.Quantize.MAXCOVERAGE).getpalette() or []
    palette = Image.new("P", (1, 1))
    palette.putpalette(flat + spread[: 3 * BLENDED_COLOURS])
    return palette


def reduced(image: Image.Image, palette: Image.Image) -> Image.Image:
    """The image in the colours of a palette."""
    return image.quantize(palette=palette, dither=Image.Dither.NONE)


def gif_bytes(images: Iterable[Image.Image], milliseconds: list[int], sample: Image.Image) -> bytes:
    """An animation in `sample`'s colours. With one palette, only what changes is stored."""
    palette = palette_of(sample)
    first, *rest = (reduced(image, palette) for image in images)
    content = io.BytesIO()
    first.save(content, "gif", save_all=True, append_images=rest, duration=milliseconds, loop=0)
    return content.getvalue()


def png_bytes(image: Image.Image) -> bytes:
    """An image as the content of a PNG file."""
    content = io.BytesIO()
    image.save(content, "png")
    return content.getvalue()
