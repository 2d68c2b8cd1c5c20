"""Marking each row with what made it, and checking those marks before a study goes on."""

from collections.abc import Iterable, Sequence
from typing import Any

from ..core.errors import InputError
from ..core.wording import by_place
from .columns import COLUMNS, Key, Row, facts_in, is_of_this_version, key, setting_of, stopped_at
from .fingerprint import Fingerprint, fingerprint
from .journal import Journal
from .option_columns import option_cells
from .own_instances import Own
from .trials import Design
from .yardsticks import has_the_optimum

MAX_REMEMBERED = 200
algorithms_run: dict[str, Any] = {}
"""The latest studies' algorithms by digest, so that `replay` need not be given them again."""
instances_run: dict[str, Own] = {}


class Marks:
    """What a study adds to each row about what ran: its start, `recipe`, `setting` and options."""

    def __init__(self, design: Design, own: Sequence[Own]) -> None:
        self.design = design
        options = option_cells(design.algorithms)
        self.cells = {
            label: {"start": design.start(label), "recipe": design.recipe(label), **options[label]}
            for label in design.algorithms
        }
        self.columns = list(COLUMNS | next(iter(options.values())))
        self.codes = {label: fingerprint(each) for label, each in design.algorithms.items()}
        self.instances = [each.fingerprint() for each in own]
        _remember(algorithms_run, self.codes.values(), design.algorithms.values())
        _remember(instances_run, self.instances, own)

    def marked(self, row: Row, stopped_at: float | None) -> Row:
        """The row with this study's marks, and with the time limit if that stopped its run."""
        label = row["algorithm"]
        instance = self.instances[row["instance"]].digest if self.instances else None
        setting = setting_of(self.codes[label].digest, instance, stopped_at)
        return row | self.cells[label] | {"setting": setting}

    def resumable(self, journal: Journal, order: list[Key], trust: bool) -> dict[Key, Row]:
        """The file's rows for the runs in `order`, if the file is sure to be this study's.

        A run that was stopped at another time limit is left out, so that it is run again.
        """
        own = [row for row in journal.rows if row["algorithm"] in self.cells]
        # The rows of a label that have the same recipe are from one design, so one speaks for all.
        for row in {(row["algorithm"], row["recipe"]): row for row in own}.values():
            if not self._has_this_design(row):
                how = "with another metric, ranges, dcs, start, budget or options"
                raise _refusal(journal, row, how)
        for row in own:
            place, digest = row["instance"], facts_in(row).get("instance")
            if place < len(self.instances) and digest != self.instances[place].digest:
                raise _refusal(journal, row, f"on another instance than instances[{place}]")
        for row in journal.rows:
            if not trust and (how := self._why_unsure(row)):
                word = by_place("trust=True", terminal="--trust", form="trust=True")
                remedy = f"name another file, or add {word} if its results would be the same today"
                raise _refusal(journal, row, how, remedy)
        wanted = set(order)
        return {
            key(row): self.marked(row, stopped_at(row))
            for row in own
            if key(row) in wanted and stopped_at(row) in (None, self.design.stop_after)
        }

    def _has_this_design(self, row: Row) -> bool:
        if row["recipe"]:
            return row["recipe"] == self.cells[row["algorithm"]]["recipe"]
        # A row of the first release has no recipe, but its optimum shows which instance it had.
        return not self.instances and has_the_optimum(
            self.design.drawn(row["n"], row["instance"]), row
        )

    def _why_unsure(self, row: Row) -> str:
        """Why the row may be out of date, as the end of a sentence; empty if it cannot be."""
        if not is_of_this_version(row):
            return "from another version of piimr"
        if row["algorithm"] not in self.codes:
            return ""
        digest, doubt = self.codes[row["algorithm"]]
        if facts_in(row).get("code") != digest:
            how = "with other code, options or values, or another version of Python or a library"
            return f"{how}, and {doubt}" if doubt else how
        if row["instance"] < len(self.instances):
            doubt = doubt or self.instances[row["instance"]].doubt
        return doubt and f"that may be out of date, since {doubt}"


def _refusal(journal: Journal, row: Row, how: str, remedy: str = "name another file") -> InputError:
    problem = f"{journal.path} holds results for {row['algorithm']} {how}"
    return InputError(problem, remedy, argument="out", file=str(journal.path))


def _remember(memory: dict[str, Any], prints: Iterable[Fingerprint], values: Iterable[Any]) -> None:
    """Add the latest study's values by their digests, and forget the oldest of the others."""
    for digest in list(memory)[:-MAX_REMEMBERED]:
        del memory[digest]
    memory.update(zip((each.digest for each in prints), values, strict=True))
