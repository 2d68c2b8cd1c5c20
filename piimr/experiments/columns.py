"""The columns of a study's results, and reading them from any version of its CSV file."""

import json
import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import piimr

from ..io.spreadsheet_text import unguarded

if TYPE_CHECKING:
    import pandas as pd

Row = dict[str, Any]
Key = tuple[int, int, int, str]


def _count(cell: str) -> float:
    return math.nan if cell == "nan" else int(cell)


COLUMNS: dict[str, Callable[[str], Any]] = {
    "n": int,
    "seed": int,
    "algorithm": unguarded,
    "cost": float,
    "bound": float,
    "optimum": float,
    "gap": float,
    "excess": float,
    "steps": int,
    "seconds": float,
    "error": unguarded,
    "evaluations": _count,
    "instance": int,
    "repeat": int,
    "start": str,
    "start_excess": float,
    "recipe": str,
    "setting": str,
    "improvements": str,
}
"""Each column, and how to read its cells. A column for each of the algorithms' options follows."""


def key(row: Row) -> Key:
    """What tells one run from another."""
    return row["n"], row["instance"], row["seed"], row["algorithm"]


def upgraded(row: Row) -> Row:
    """A saved row with the columns that it lacks. What was not measured stays unknown."""
    texts = {"start": "", "recipe": "", "setting": "", "improvements": "[]"}
    row = {"instance": row["seed"], "repeat": 0, "start_excess": math.nan, **texts} | row
    # The second release saved 0 for effort that it did not see.
    return row | {"evaluations": row.get("evaluations") or math.nan}


def percent_above(cost: float, reference: float) -> float:
    """A row's `gap` or `excess`. A network's bound may be 0, and then the gap is infinite."""
    if reference <= 0:
        return math.nan if math.isnan(cost) else math.inf
    return 100 * (cost / reference - 1)


def recipes_of(results: "pd.DataFrame") -> list[dict[str, Any]]:
    """The recipe of each row. It is empty in the stored results, and in the first release's."""
    texts = results.reindex(columns=["recipe"]).recipe
    return [json.loads(text) if isinstance(text, str) and text else {} for text in texts]


def any_recipe_has(results: "pd.DataFrame", entry: str) -> bool:
    """The entry "dcs" marks a study of several DCs, and "own_costs" one with the user's costs."""
    return any(entry in recipe for recipe in recipes_of(results))


def setting_of(code: str, instance: str | None, stopped_at: float | None) -> str:
    """A row's `setting`: what ran, and the time limit if that stopped the run."""
    facts = {"piimr": piimr.__version__, "code": code, "instance": instance, "stopped": stopped_at}
    return " ".join(f"{name}:{fact}" for name, fact in facts.items() if fact is not None)


def facts_in(row: Row) -> dict[str, str]:
    """The parts of a row's `setting`, by "piimr", "code", "instance" and "stopped"."""
    parts = (part.partition(":") for part in row["setting"].split())
    return {name: fact for name, _, fact in parts}


def is_of_this_version(row: Row) -> bool:
    """Whether this version of piimr made the row, or resumed it with `trust`."""
    return facts_in(row).get("piimr") == piimr.__version__


def stopped_at(row: Row) -> float | None:
    """The time limit at which a row's run was stopped; None if it was not."""
    seconds = facts_in(row).get("stopped")
    return float(seconds) if seconds else None
