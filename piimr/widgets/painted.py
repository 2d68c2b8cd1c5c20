"""A scene as a GIF, one frame or a still picture. Only this part of a view needs matplotlib."""

from collections.abc import Collection

import numpy as np
from PIL import Image

from ..plot.saving import figure_bytes, gif_bytes, palette_of, png_bytes, reduced
from ..plot.sheet import WIDTH, Sheet
from .exports import Still

MAX_FRAMES = 400
# Milliseconds for which a GIF shows a frame.
QUICK = 100
SLOW = 800
LAST = 2500


def small_still(image: Image.Image) -> Still:
    """The image in few colours, so that a notebook full of them stays small."""
    return Still(png_bytes(reduced(image, palette_of(image))), WIDTH)


def frame(sheet: Sheet, step: int, suffix: str) -> bytes:
    """One step as ".png", or as a vector drawing in ".svg" or ".pdf"."""
    if suffix == ".png":
        return png_bytes(sheet.image(step, density=2))
    return figure_bytes(sheet.compose(step), suffix[1:])


def frames(length: int, quick: Collection[int]) -> list[int]:
    """Every step; or, of a long run, as many as fit, leaving out the `quick` ones first."""
    if length <= MAX_FRAMES:
        return list(range(length))
    slow = [step for step in range(length) if step not in quick]
    if len(slow) > MAX_FRAMES - 2:  # The first and the last step must fit too.
        slow = []
    spread = np.linspace(0, length - 1, MAX_FRAMES - len(slow)).round().astype(int)
    return sorted({*slow, *spread.tolist()})


def gif(sheet: Sheet, quick: Collection[int]) -> bytes:
    """The steps as an animation, in which the `quick` ones go by faster."""
    chosen = frames(sheet.scene.length, quick)
    milliseconds = [QUICK if step in quick else SLOW for step in chosen[:-1]] + [LAST]
    # All frames share one palette, which is taken from about five of them.
    stride = len(chosen) // 4 + 1
    samples = [sheet.image(step) for step in [*chosen[::stride], chosen[-1]]]
    sample = Image.fromarray(np.vstack([np.asarray(each) for each in samples]))
    return gif_bytes(map(sheet.image, chosen), milliseconds, sample)
