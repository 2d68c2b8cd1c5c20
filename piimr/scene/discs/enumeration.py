"""RestrictedEnumeration, step by step: ranges, combinations, vectors, Weber points, the winner."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...core.algorithms import enumeration
from ...core.algorithms.enumeration import Box, Enumeration, enumerate_box
from ...core.arrays import Array
from ...core.model.instance import Instance
from ...core.model.steps import Disc
from ...core.text import money, place, plural
from ..maps.site_map import Map
from ..primitives.marks import Mark, Panel, Scene, in_turn
from ..primitives.styles import INK, STYLES, dots
from ..primitives.words import Block, Words, series
from ..runs.rounds import Rounds
from .ranges import RangesChart, combinations_text, count_in_all, many, range_text
from .vectors import VectorGrid, vector_text

MAX_WALKED = 50
"""With more retailers than this, the ranges get no steps of their own."""
SAYS = '<p class="piimr-says" style="min-height:5.2em">{says}</p>'
"""A step's sentence. It keeps room for four lines, so that the panels below it do not move."""
BUTTON = '<button data-send="{}">{}</button>'


class Story:
    """The steps of one RestrictedEnumeration, each with its sentence.

    A new story has the steps that need no map: the box, each range, and each vector ruled out.
    """

    def __init__(self, box: Box, names: Sequence[str], strict: bool = False) -> None:
        self.box = box
        self.names = names
        self.says: list[str] = []
        self.jumps: dict[str, list[int]] = {}
        self.is_listed = box.size() <= enumeration.MAX_LISTED
        self.vectors = box.vectors() if self.is_listed else np.empty((0, len(box.lower)))
        self.admitted = box.admits(self.vectors, strict)
        # For each vector and retailer, the values between which T0 must lie.
        self.least_t0, self.most_t0 = box.needs(self.vectors, strict)
        self.grid = VectorGrid(self.vectors)
        self.middles = box.middles().tolist() if len(names) <= MAX_WALKED else []
        self.ranges = [box.possible_sets(middle) for middle in self.middles]

        self._tell_of_the_box()
        self._tell_of_each_range()
        self._tell_the_totals()
        self._tell_why_ruled_out()

    def tell(self, sentence: str, jump: str = "") -> int:
        """Add a step, and return its number. `jump` names a button that goes to it."""
        step = len(self.says)
        if jump:
            self.jumps.setdefault(jump, []).append(step)
        self.says.append(sentence)
        return step

    def _tell_of_the_box(self) -> None:
        box = self.box
        cuts = len(box.cuts())
        vectors = many(box.size(), "vector")
        if not self.is_listed:
            vectors += ", too many to list"
        ranges = f"{cuts + 1:,} ranges"
        if not self.ranges:
            ranges += ", too many to step through"
        self.tell(
            f"The box from Tᴸ = {vector_text(box.lower)} to Tᵁ = {vector_text(box.upper)} holds "
            f"{vectors}. {plural(cuts, 'limit')} cut the T₀ axis into {ranges}."
        )

    def _tell_of_each_range(self) -> None:
        cuts = self.box.cuts()
        least = self.least_t0.max(axis=1)
        most = self.most_t0.min(axis=1)
        for index, (middle, sets) in enumerate(zip(self.middles, self.ranges, strict=True)):
            obeys = (least <= middle) & (middle <= most)
            is_new = obeys & ~self.grid.is_kept
            words = f"{range_text(cuts, index)}: {combinations_text(sets)}."
            if obeys.any():
                words += f" Obeyed by {plural(obeys.sum(), 'vector')} ({is_new.sum():,} new)."
            elif self.is_listed:
                words += " No vector obeys."
            step = self.tell(words)
            self.grid.keep(is_new, step)
            if self.grid.is_labelled:
                self.grid.outline(obeys, step)

    def _tell_the_totals(self) -> None:
        words = ""
        if self.ranges:
            words = f"In all, {many(count_in_all(self.ranges), 'combination')}. "
        if not self.is_listed:
            limit = plural(enumeration.MAX_LISTED, "vector")
            self.tell(f"{words}The box is too large to list: the limit is {limit}.", "count")
            return
        kept = self.admitted.sum()
        ruled_out = len(self.vectors) - kept
        step = self.tell(f"{words}Vectors: {kept:,} kept, {ruled_out:,} ruled out.", "count")
        self.grid.keep(self.admitted & ~self.grid.is_kept, step)
        self.grid.rule_out(~self.admitted, step)

    def _tell_why_ruled_out(self) -> None:
        """One retailer needs T0 above some value, and another needs it below a lower value."""
        for index in np.flatnonzero(~self.admitted).tolist():
            vector = self.vectors[index]
            least = self.least_t0[index]
            most = self.most_t0[index]
            reason = self._need(vector, int(least.argmax()), "above", least.max())
            if least.max() < np.inf:
                reason += f", but {self._need(vector, int(most.argmin()), 'below', most.min())}"
            step = self.tell(f"{vector_text(vector)} is ruled out. {reason}.")
            self.grid.outline(index, step)

    def _need(self, vector: Array, retailer: int, side: str, limit: float) -> str:
        """What T0 must be, for a retailer to be in the set that this vector puts it in."""
        own_interval = vector[retailer + 1]
        if own_interval > vector[0]:
            letter, symbol = "G", "τ′ᵁ"
        elif own_interval < vector[0]:
            letter, symbol = "L", "τᴸ"
        elif side == "above":
            letter, symbol = "E", "τ′ᴸ"
        else:
            letter, symbol = "E", "τᵁ"
        if limit == np.inf:
            return f"{self.names[retailer]} is never in {letter}"
        return f"{self.names[retailer]} in {letter} needs T₀ {side} {symbol} = {limit:.3g}"

    def scene(self, *maps: Panel, way_out: bool = False) -> Scene:
        """The scene of the steps told so far. `way_out` adds a button that sends "outside"."""
        length = len(self.says)
        says = series(self.says)
        panels = [RangesChart(self.box, self.names, self.ranges).panel(first=1, length=length)]
        if self.is_listed:
            panels.append(self.grid.panel())
        heading = "<b>RestrictedEnumeration</b>"
        if way_out:
            heading += " " + BUTTON.format("outside", "Back to Circle")
        text: list[Block] = [Words(heading), Words(SAYS, {"says": says})]
        hint = "Drag T₀ along the large chart, or step with ▶." if self.ranges else ""
        return Scene([*panels, *maps], text, length, jumps=self.jumps, hint=hint, caption=says.at)


def box_scene(box: Box, strict: bool = False) -> Scene:
    """The ranges and the vectors of a box that has no map."""
    names = [f"Retailer {number}" for number in range(1, len(box.lower))]
    return Story(box, names, strict).scene()


def disc_scene(instance: Instance, centre: Array, radius: float, way_out: bool = False) -> Scene:
    """All that Circle does with one disc. `way_out` adds a button that sends "outside"."""
    instance.refuse_own_costs("The picture of a disc", "it rests on Roundy's breakpoints")
    box = Box.over_disc(instance, centre, radius)
    found = enumerate_box(instance, box, centre)
    story = Story(box, [instance.name(site) for site in range(1, instance.n + 1)])
    first_point = len(story.says)
    _tell_of_each_weber_point(story, instance, found)
    _tell_of_the_winner(story, instance, found, centre)
    return story.scene(*_maps(instance, centre, radius, found, first_point), way_out=way_out)


def _tell_of_each_weber_point(story: Story, instance: Instance, found: Enumeration) -> None:
    for number, index in enumerate(np.flatnonzero(story.admitted).tolist()):
        where = place(found.locations[number], instance.space.geographic)
        words = (
            f"{vector_text(story.vectors[index])} has its Weber point at {where}. "
            f"With the best intervals there, it costs {money(found.costs[number])}."
        )
        step = story.tell(words, jump="Weber points" if number == 0 else "")
        story.grid.outline(index, step)


def _tell_of_the_winner(
    story: Story, instance: Instance, found: Enumeration, centre: Array
) -> None:
    location, intervals, cost = found.winner
    words = (
        f"the winner: {place(location, instance.space.geographic)}, which costs {money(cost)} "
        f"with its best intervals {vector_text(intervals)}. "
        f"The centre costs {money(instance.cost(centre))}."
    )
    if story.is_listed:
        index = int(np.flatnonzero(story.admitted)[found.costs.argmin()])
        step = story.tell(f"{vector_text(story.vectors[index])} leads to {words}", "winner")
        story.grid.outline(index, step)
    else:
        story.tell(f"Branch and bound over the box finds {words}", "winner")


def _maps(
    instance: Instance, centre: Array, radius: float, found: Enumeration, first: int
) -> list[Panel]:
    """A map of the disc. A close-up replaces it while the Weber points appear, from `first`."""
    page = Map(instance)
    disc = instance.space.ball(centre, radius)
    places = page.chart.xy(found.locations)
    steps = first + np.arange(len(places))
    last = first + len(places)
    winner = found.winner

    page.add("", disc, STYLES["disc"].but(width=1.3))
    cross = dots("cross", 8, INK)
    ring = dots("circle", 14, None, 6, stroke=STYLES["DC"].fill, width=2)
    page.marks += [
        Mark("Weber points", places, cross, born=steps, tip=("Cost {0}", found.costs)),
        in_turn("", list(places[:, None]), np.column_stack([steps, steps + 1]), ring),
    ]
    page.add("winner", winner.location, STYLES["DC"], born=last, tip=(money(winner.cost),))
    panel = page.panel(hull=False)
    in_legend = "Weber points", "winner"  # The legend has no room for other layers.
    marks = [mark if mark.layer in in_legend else replace(mark, layer="") for mark in panel.marks]
    panel = replace(panel, marks=marks, ground=None, slot="map")

    def window_around(points: Array) -> Array:
        room = np.ptp(page.window, axis=0) / 100  # The points may all be the same.
        return panel.widened(1.6, page.chart.around(np.vstack([points - room, points + room])))

    everything = page.chart.xy(np.vstack([disc, found.locations, winner.location]))
    maps = [replace(panel, window=window_around(everything), title="The disc")]
    if len(places):
        close_up = window_around(places)
        maps.append(replace(panel, window=close_up, title="Close-up", steps=[(first, last)]))
    return maps


def way_in(rounds: Rounds) -> list[Block]:
    """A button that sends "inside", if the run has discs."""
    if not rounds.of(Disc):
        return []
    return [Words(BUTTON.format("inside", "Step into this disc"))]


def disc_on_show(instance: Instance, rounds: Rounds, step: int) -> Scene:
    """The inside of the disc that a run is in at this step. Between two discs, it is the next."""
    discs = rounds.of(Disc)
    not_ended = [each for each in discs if step < each.stop]
    disc = (not_ended[0] if not_ended else discs[-1]).shape
    return disc_scene(instance, np.asarray(disc.centre), disc.radius, way_out=True)
