"""A box's vectors as a grid of tiles. At some step, each vector is kept or ruled out."""

import math

import numpy as np

from ...core.arrays import Array
from ..primitives.marks import FOR_GOOD, Mark, Panel, in_turn, rectangles, segments
from ..primitives.styles import GREEN, INK, RED, area, dots, line, text

MAX_LETTERS = 44
"""How many letters fit across a small panel."""
MAX_ROWS = 8
"""How many rows of labelled tiles fit into a small panel."""
MAX_WRITTEN = 8
"""The text of a vector shows at most this many intervals."""
FRACTIONS = {0.5: "½", 0.25: "¼", 0.125: "⅛"}


def vector_text(vector: Array) -> str:
    """A vector as a short text.

    >>> vector_text(np.array([2, 0.5, 1 / 16, 0.3]))
    '(2, ½, 1/16, 0.3)'
    """
    texts = [_interval_text(interval) for interval in vector[:MAX_WRITTEN].tolist()]
    if len(vector) > MAX_WRITTEN:
        texts.append("…")
    return f"({', '.join(texts)})"


def _interval_text(interval: float) -> str:
    if interval in FRACTIONS:
        return FRACTIONS[interval]
    if interval < 1 and math.isclose(1 / interval, round(1 / interval)):
        return f"1/{1 / interval:.0f}"
    return f"{interval:.3g}"


class VectorGrid:
    """Call `keep`, `rule_out` and `outline` in the order of the steps, and then `panel`."""

    def __init__(self, vectors: Array) -> None:
        self.texts = [vector_text(vector) for vector in vectors]
        count = len(vectors)
        # A label leaves out the brackets and commas, so it is about 0.7 of the text's length.
        tile_width = 0.7 * max(map(len, self.texts), default=0) + 1
        self.columns = max(min(int(MAX_LETTERS // tile_width), count), 1)
        self.is_labelled = count <= self.columns * MAX_ROWS
        if not self.is_labelled:
            self.columns = int(math.sqrt(3 * count))  # Three times as many columns as rows.
        rows, columns = np.divmod(np.arange(count), self.columns)
        corners = np.column_stack([columns, rows])
        self.tiles = corners[:, None] + [(0.03, 0.06), (0.97, 0.94)]
        self.is_kept = np.zeros(count, dtype=bool)
        # Each of these gives the shapes that appear at a step.
        self._kept: dict[int, Array] = {}
        self._outlined: dict[int, Array] = {}

    def keep(self, which: Array, step: int) -> None:
        """Colour these vectors from this step on."""
        self.is_kept |= which
        self._kept[step] = rectangles(self.tiles[which])

    def rule_out(self, which: Array, step: int) -> None:
        """Cross these vectors out from this step on."""
        crosses = segments(self.tiles[which, 0], self.tiles[which, 1])
        self._ruled_out = Mark("ruled out", crosses, line(RED, 1.5), born=step)

    def outline(self, which: Array | int, step: int) -> None:
        """Outline these vectors during one step."""
        self._outlined[step] = rectangles(self.tiles[which])

    def panel(self) -> Panel:
        middles = self.tiles.mean(axis=1)
        invisible = dots("circle", 14, None)
        for_good = [(step, FOR_GOOD) for step in self._kept]
        for_one_step = [(step, step + 1) for step in self._outlined]
        marks = [
            Mark("", rectangles(self.tiles), area(INK, 0.08)),
            Mark("", middles, invisible, tip=("{0}", self.texts)),
            in_turn("kept", [*self._kept.values()], for_good, area(GREEN, 0.35, 1)),
            self._ruled_out,
            in_turn("", [*self._outlined.values()], for_one_step, line(INK, 1.6)),
        ]
        if self.is_labelled:
            labels = [words.strip("()").replace(",", "") for words in self.texts]
            marks.append(Mark("", middles, text(INK, 12, align="centre"), labels=labels))
        rows = max(math.ceil(len(self.texts) / self.columns), 3)
        window = [(0, rows), (self.columns, 0)]
        return Panel(marks, window, "The box's vectors", x_ticks=[], y_ticks=[])
