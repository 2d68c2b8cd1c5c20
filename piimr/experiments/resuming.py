"""Marking each row with what made it, and checking those marks before a study goes on."""

import math
from collections.abc import Sequence
from typing import Any

from ..core.errors import InputError
from ..core.wording import by_place
from .columns import Key, Row, facts_in, is_of_this_version, setting_of, stopped_at
from .fingerprint import fingerprint
from .journal import Journal
from .own_instances import Own
from .trials import Design
from .yardsticks import has_the_optimum

MAX_REMEMBERED = 200
algorithms_run: dict[str, Any] = {}
"""The latest studies' algorithms by digest, so that `replay` need not be given them again."""
instances_run: dict[str, Own] = {}


class Marks:
    """The `recipe` and `setting` of a study's rows."""

    def __init__(self, design: Design, own: Sequence[Own]) -> None:
        self.design = design
        self.recipes = {label: design.recipe(label) for label in design.algorithms}
        self.starts = {label: design.start(label) for label in design.algorithms}
        self.codes = {label: fingerprint(each) for label, each in design.algorithms.items()}
        self.instances = [each.fingerprint() for each in own]
        code_digests = (each.digest for each in self.codes.values())
        _remember(algorithms_run, dict(zip(code_digests, design.algorithms.values(), strict=True)))
        instance_digests = (each.digest for each in self.instances)
        _remember(instances_run, dict(zip(instance_digests, own, strict=True)))

    def marked(self, row: Row, stopped_at: float | None) -> Row:
        """The row with this study's marks, and with the time limit if that stopped its run."""
        label = row["algorithm"]
        instance = self.instances[row["instance"]].digest if self.instances else None
        setting = setting_of(self.codes[label].digest, instance, stopped_at)
        return row | {
            "start": self.starts[label],
            "recipe": self.recipes[label],
            "setting": setting,
        }

    def resumable(self, journal: Journal, trust: bool) -> dict[Key, Row]:
        """The file's rows, if they are sure to be this study's. Rows of other labels are kept.

        A run that was stopped at another time limit is left out, so that it is run again.
        """
        own = {key: row for key, row in journal.rows.items() if row["algorithm"] in self.recipes}
        # The rows of a label that have the same recipe are from one design, so one speaks for all.
        for row in {(row["algorithm"], row["recipe"]): row for row in own.values()}.values():
            if not self._has_this_design(row):
                how = "with another metric, ranges, dcs, start or options"
                raise _refusal(journal, row["algorithm"], how)
        for row in journal.rows.values():
            self._check(journal, row, trust)
        rows = dict(journal.rows)
        for key, row in own.items():
            limit = stopped_at(row)
            # The second release saved the limit to six digits.
            if limit and not math.isclose(limit, self.design.stop_after, rel_tol=1e-5):
                del rows[key]
            elif not self.instances or row["instance"] < len(self.instances):
                rows[key] = self.marked(row, limit)
        return rows

    def _has_this_design(self, row: Row) -> bool:
        if row["recipe"]:
            return row["recipe"] == self.recipes[row["algorithm"]]
        # A row of the first release has no recipe, but its optimum shows which instance it had.
        return not self.instances and has_the_optimum(
            self.design.drawn(row["n"], row["instance"]), row
        )

    def _check(self, journal: Journal, row: Row, trust: bool) -> None:
        label, place, saved = row["algorithm"], row["instance"], facts_in(row)
        if not trust and not is_of_this_version(row):
            raise _refusal(journal, label, "from another version of piimr", trust_helps=True)
        if label not in self.codes:
            return
        digest, doubt = self.codes[label]
        if place < len(self.instances):
            if saved.get("instance") != self.instances[place].digest:
                raise _refusal(journal, label, f"on another instance than instances[{place}]")
            doubt = doubt or self.instances[place].doubt
        if not trust and saved.get("code") != digest:
            how = "with other code, options or values, or another version of Python or a library"
            raise _refusal(journal, label, how, trust_helps=True)
        if not trust and doubt:
            raise _refusal(
                journal, label, f"that may be out of date, since {doubt}", trust_helps=True
            )


def _refusal(journal: Journal, label: str, how: str, trust_helps: bool = False) -> InputError:
    remedy = "name another file, or give the algorithm another label"
    if trust_helps:
        remedy += ". If you are sure that its results would be the same, add trust=True"
    remedy = by_place(remedy, terminal="name another file", form=remedy)
    problem = f"{journal.path} holds results for {label} {how}"
    return InputError(problem, remedy, argument="out", file=str(journal.path))


def _remember(memory: dict[str, Any], latest: dict[str, Any]) -> None:
    """Add the latest study's entries, and forget the oldest of the others."""
    others = [digest for digest in memory if digest not in latest]
    for digest in others[:-MAX_REMEMBERED]:
        del memory[digest]
    memory.update(latest)
