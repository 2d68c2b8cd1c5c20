"""The T0 axis cut at a box's breakpoints, with the sets that each retailer may be in."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from ...core.algorithms.enumeration import Box
from ...core.arrays import Array
from ...core.text import plural
from ..primitives.marks import Mark, Panel, Ticks, bars, in_turn, uprights
from ..primitives.scales import round_numbers
from ..primitives.styles import GREEN, ORANGE, RED, SKY, area, dots, line, text

SETS = {
    "G": ("G: interval greater than T₀", SKY),
    "E": ("E: equal to T₀", GREEN),
    "L": ("L: less than T₀", ORANGE),
}
"""The legend's words and the colour of each set."""
LETTER = text("#000000", 12.5, align="centre")
MAX_LETTERED = 6
"""With more retailers than this, the ranges are too narrow for letters."""
MAX_NAMED = 12
"""With more retailers than this, only some rows are named, and the ranges have no lines."""
MAX_WORDS = 9
"""The most combinations that a sentence lists."""
BAR = 0.28
"""The height of a bar, where a retailer's row has the height 1."""
FAR_AWAY = 1e6
"""Steps that belong to no range are put this far along the axis, so that no click reaches them."""

Sets = Sequence[str]
"""For each retailer, the letters of the sets that it may be in."""


def count_of(sets: Sets) -> int:
    """How many combinations one range has."""
    return math.prod(map(len, sets))


def count_in_all(ranges: Sequence[Sets]) -> int:
    """How many different combinations all the ranges have together.

    The ranges in which a combination occurs are next to each other. So it is enough to subtract
    the combinations that each range shares with the one before it.
    """
    total = sum(map(count_of, ranges))
    for before, after in itertools.pairwise(ranges):
        shared = (set(one) & set(other) for one, other in zip(before, after, strict=True))
        total -= math.prod(map(len, shared))
    return total


def many(count: int, noun: str) -> str:
    """A count with its noun, as a power of ten if it is too long to read."""
    if count < 1e9:
        return plural(count, noun)
    return f"about 10^{round(math.log10(count))} {noun}s"


def range_text(cuts: Array, index: int) -> str:
    """Which values of T0 are in a range."""
    if index == 0:
        return f"T₀ below {cuts[0]:.3g}"
    if index == len(cuts):
        return f"T₀ above {cuts[-1]:.3g}"
    return f"T₀ from {cuts[index - 1]:.3g} to {cuts[index]:.3g}"


def combinations_text(sets: Sets) -> str:
    """How many combinations a range has. If they are few and short, it lists them too."""
    count = count_of(sets)
    words = many(count, "combination")
    if count <= MAX_WORDS and len(sets) <= MAX_LETTERED:
        combinations = map("".join, itertools.product(*sets))
        words += f" ({', '.join(combinations)})"
    return words


class RangesChart:
    """Three bars for each retailer, over ranges that are all drawn with the width 1.

    Retailer i has the row from y = i - 1 to y = i, and y grows downwards. With few retailers, a
    footer shows the breakpoints' values.

    Parameters
    ----------
    box : Box
    names : list of str
        The retailers' names.
    ranges : list of lists of str
        The possible sets in each range. It is empty if the ranges get no steps of their own.
    """

    def __init__(self, box: Box, names: Sequence[str], ranges: Sequence[Sets]) -> None:
        self.box = box
        self.names = names
        self.ranges = ranges
        self.n = len(names)
        self.cuts = box.cuts()
        self.width = len(self.cuts) + 1
        self.edges = 1 + self.cuts.searchsorted(box.breakpoints)  # The x of each breakpoint.
        self.has_letters = self.n <= MAX_LETTERED
        self.footer = 0.14 * self.n if self.has_letters else 0

    def panel(self, first: int, length: int) -> Panel:
        """The chart, for a scene of `length` steps in which step `first` shows the first range."""
        marks = self._bars()
        if self.n <= MAX_NAMED:
            marks.append(Mark("", uprights(range(1, self.width), 0, self.n), line(0.3, 0.6, 1)))
        if self.ranges:
            marks += self._current_range(first)

        values = [f"{cut:.3g}" for cut in self.cuts]
        x_ticks: Ticks = []
        if self.has_letters:
            marks.append(self._breakpoint_values(values))
        else:
            x_ticks = list(enumerate(values, 1))[:: math.ceil(len(values) / 6)]
        return Panel(
            marks,
            [(0, self.n + self.footer), (self.width, 0)],
            "The sets that each retailer may be in",
            "the DC's relaxed interval T₀ (not to scale)",
            x_ticks=x_ticks,
            y_ticks=self._row_names(),
            seek=self._x_of_each_step(first, length) if self.ranges else None,
        )

    def _bars(self) -> list[Mark]:
        first_low, first_high, second_low, second_high = self.edges
        spans = {"G": (0, first_high), "E": (first_low, second_high), "L": (second_low, self.width)}
        marks = []
        for position, (letter, (words, colour)) in enumerate(SETS.items()):
            left, right = np.broadcast_arrays(*spans[letter])
            top = np.arange(self.n) + 0.5 + BAR * (position - 1.5)
            marks.append(Mark(words, bars(left, right, top, top + 0.92 * BAR), area(colour)))
            if self.has_letters:
                places = [
                    (x + 0.5, top[row] + BAR / 2)
                    for row in range(self.n)
                    for x in range(left[row], right[row])
                ]
                marks.append(Mark(words, places, LETTER, labels=[letter] * len(places)))
        return marks

    def _breakpoint_values(self, values: list[str]) -> Mark:
        """The values take two lines in turn, so that there is room for all of them."""
        lower_line = self.n + self.footer
        upper_line = self.n + 0.52 * self.footer
        places = [(x, upper_line if x % 2 else lower_line) for x in range(1, self.width)]
        return Mark("", places, text(), labels=values)

    def _current_range(self, first: int) -> list[Mark]:
        """A frame around the range of each step, and a pointer for T0."""
        columns = np.arange(len(self.ranges))
        steps = first + np.column_stack([columns, columns + 1])
        frames = [bars(x, x + 1, 0, self.n) for x in columns]
        pointers = [np.array([(x + 0.5, self.n * 0.985)]) for x in columns]
        return [
            in_turn("", frames, steps, line(RED, 2.5, 6)),
            in_turn("T₀", pointers, steps, dots("up", 15, RED, 7)),
        ]

    def _row_names(self) -> Ticks:
        numbers = round_numbers(1, self.n, MAX_NAMED, whole=True)
        return [(number - 0.5, self.names[int(number) - 1][:16]) for number in numbers]

    def _x_of_each_step(self, first: int, length: int) -> Array:
        """With this, a click on a range goes to its step."""
        x = np.arange(length) - first + 0.5
        x[:first] = -FAR_AWAY
        x[first + self.width :] = FAR_AWAY
        return x
