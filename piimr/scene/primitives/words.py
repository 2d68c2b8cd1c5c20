"""The text of a scene, and values that change from step to step. Only the changes are kept."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from html import unescape
from typing import Any, NamedTuple

import numpy as np

from ...core.arrays import Array


class Series(NamedTuple):
    """A text that is `texts[k]` from the step `starts[k]` on, and empty before the first."""

    starts: Array
    texts: list[str]

    def at(self, step: int) -> str:
        count = int(np.searchsorted(self.starts, step, "right"))
        return self.texts[count - 1] if count else ""


def series(texts: Iterable[str]) -> Series:
    """The Series of one text for each step.

    >>> series(["a", "a", "b"])
    Series(starts=array([0, 2]), texts=['a', 'b'])
    """
    texts = list(texts)
    starts = [step for step, text in enumerate(texts) if not step or text != texts[step - 1]]
    return Series(np.array(starts, dtype=int), [texts[step] for step in starts])


@dataclass(eq=False)
class Track:
    """Which state each of many items is in: at `steps[k]`, `items[k]` goes into `states[k]`.

    `first` has each item's state at step 0. A state has a label, a colour and a height, and `keys`
    gives the legend's words for each colour.
    """

    first: Array
    steps: Array
    items: Array
    states: Array
    labels: Sequence[str]
    colours: Sequence[str]
    heights: Array
    keys: Mapping[str, str]

    def at(self, step: int) -> Array:
        """Each item's state."""
        count = np.searchsorted(self.steps, step, "right")
        states = self.first.copy()
        states[self.items[:count]] = self.states[:count]
        return states


@dataclass(eq=False)
class Words:
    """HTML of ours with gaps such as {cost}, which `fields` fill as plain text.

    Whatever a user wrote belongs in a field. The block is left out while every field is empty.
    An element of the template may have one of these attributes:

    - `data-needs="layer"`: it shows only while that layer is on.
    - `data-layer="layer"`: a click switches that layer.
    - `data-send="name"`: a click calls the view's `pressed(name)`.
    - `data-changes`: a field within it is marked at each step that changes it.

    >>> Words("<b>{who}</b> leads", {"who": series(["<A>", "B"])}).plain(0)
    '<A> leads'
    """

    template: str
    fields: Mapping[str, Series | str] = field(default_factory=dict)

    def plain(self, step: int) -> str:
        texts = {name: _text_at(value, step) for name, value in self.fields.items()}
        if texts and not any(texts.values()):
            return ""
        spaced = re.sub("<br>|</t[dh]>", " ", self.template)
        without_tags = unescape(re.sub("<.*?>", "", spaced))
        return re.sub(r"\{(\w+)\}", lambda gap: texts[gap[1]], without_tags)


def _text_at(value: Series | str, step: int) -> str:
    return value if isinstance(value, str) else value.at(step)


@dataclass(eq=False)
class Listing:
    """Pseudocode or source. `lit` has each step's line, counted from 1, or 0 for none.

    `broken` is a line to mark at the last step.
    """

    lines: Sequence[str]
    lit: Array
    broken: int | None = None
    is_source: bool = False

    def plain(self, step: int) -> str:
        line = self.lit[step] if step < len(self.lit) else 0
        return f"{line}: {self.lines[line - 1].strip()}" if 0 < line <= len(self.lines) else ""


@dataclass(eq=False)
class Chips:
    """A track's labels, each as one item such as "T₁ = 1/2", where T is the `symbol`.

    At most `most` are shown. Those that a step has changed come before the others.
    """

    track: Track
    symbol: str
    most: int = 12

    def plain(self, step: int) -> str:
        states = enumerate(self.track.at(step)[: self.most])
        return ", ".join(f"{self.symbol}{item} = {self.track.labels[s]}" for item, s in states)


@dataclass(eq=False)
class Value:
    """A named value that changes at each step in `starts`, and may not be set.

    `wording` is a template and its columns, as a mark's tip is. `layers` has the layer for each
    way of showing it. `is_sampled` says that only some of its changes were recorded.
    """

    name: str
    starts: Array
    is_set: Array
    wording: tuple[Any, ...]
    layers: Mapping[str, str] = field(default_factory=dict)
    is_sampled: bool = False

    def plain(self, step: int) -> str:
        k = int(np.searchsorted(self.starts, step, "right")) - 1
        if k < 0 or not self.is_set[k]:
            return f"{self.name} is not set"
        template, *columns = self.wording
        entries = [column[k] for column in columns]
        parts = [entry if isinstance(entry, str) else f"{entry:,.7g}" for entry in entries]
        when = f" at step {self.starts[k]}" if self.is_sampled else ""
        return f"{self.name} = {template.format(*parts)}{when}"


@dataclass(eq=False)
class Values:
    """A list under the large panel. A step marks those that it changes; a click shows one."""

    rows: Sequence[Value]

    def plain(self, step: int) -> str:
        return "; ".join(row.plain(step) for row in self.rows)


Block = Words | Listing | Chips | Values


def paragraph(text: Series | str, kind: str = "") -> Words:
    """Plain text. `kind` is "says" for a step's sentence, "alert" or "hint"."""
    return Words(f'<p class="piimr-{kind or "plain"}">{{text}}</p>', {"text": text})
