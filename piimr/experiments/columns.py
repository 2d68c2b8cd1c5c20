"""The columns of a study's results, and reading them from any version of its CSV file."""

import json
import math
import re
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
}
"""Each column, and how to read its cells."""
HEADER = ",".join(COLUMNS)
FIRST_HEADER = "n,seed,algorithm,cost,bound,optimum,gap,excess,steps,seconds,error,setting"
"""That of a file from the first release."""
_SAVED_STOP = re.compile(r"Stopped at the time limit of (\S+) s")
"""The second release saved a run's time limit only in these words, in the column `error`."""


def key(row: Row) -> Key:
    """What tells one run from another."""
    return row["n"], row["instance"], row["seed"], row["algorithm"]


def upgraded(row: Row) -> Row:
    """A saved row with the columns that it lacks. What was not measured stays unknown."""
    unknown = {"start": "", "start_excess": math.nan, "evaluations": math.nan, "recipe": ""}
    row = {"instance": row["seed"], "repeat": 0, **unknown} | row
    if row["evaluations"] == 0:  # The second release saved this for effort that it did not see.
        row["evaluations"] = math.nan
    return row


def percent_above(cost: float, reference: float) -> float:
    """A row's `gap` or `excess`. A network's bound may be 0, and then the gap is infinite."""
    if reference <= 0:
        return math.nan if math.isnan(cost) else math.inf
    return 100 * (cost / reference - 1)


def recipes_of(results: "pd.DataFrame") -> list[dict[str, Any]]:
    """The different recipes in a study's results. Stored results and the first format have none."""
    texts = results.recipe.dropna().unique() if "recipe" in results else ()
    return [json.loads(text) for text in texts if text]


def places_several_dcs(results: "pd.DataFrame") -> bool:
    """Whether the results come from a study with `dcs=` or with networks."""
    return any("dcs" in recipe for recipe in recipes_of(results))


def dcs_asked_for(results: "pd.DataFrame") -> list[int | None]:
    """For each row, the `dcs` that its study was given; None if it was given none."""
    texts = results.recipe.fillna("") if "recipe" in results else [""] * len(results)
    return [json.loads(text or "{}").get("dcs") for text in texts]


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
    if seconds := facts_in(row).get("stopped"):
        return float(seconds)
    saved = _SAVED_STOP.match(row["error"])
    return float(saved[1]) if saved else None
