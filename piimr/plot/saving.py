"""Pictures as files."""

import io
from collections.abc import Iterable

from matplotlib.figure import Figure
from PIL import Image

from ..model.solution import Solution
from ..model.writing import PathLike, suffix_of, write_whole
from .maps import near_optimal


def figure_bytes(figure: Figure, kind: str, **options: object) -> bytes:
    content = io.BytesIO()
    figure.savefig(content, format=kind, **options)  # type: ignore[arg-type]
    return content.getvalue()


def save_map(solution: Solution, path: PathLike) -> None:
    suffix = suffix_of(path, (".png", ".svg", ".pdf", ".jpg"))
    figure = Figure((8, 5.5))
    near_optimal(solution, figure.add_subplot())
    write_whole(path, figure_bytes(figure, suffix[1:], dpi=150, bbox_inches="tight"))


def gif_bytes(
    images: Iterable[Image.Image], milliseconds: list[int], palette: Image.Image
) -> bytes:
    """An animation in `palette`'s colours. With one palette, only what changes is stored."""
    colours = palette.quantize(255, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    first, *rest = (image.quantize(palette=colours, dither=Image.Dither.NONE) for image in images)
    content = io.BytesIO()
    first.save(content, "gif", save_all=True, append_images=rest, duration=milliseconds, loop=0)
    return content.getvalue()
