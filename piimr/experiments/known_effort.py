"""A study's effort as far as it is known. Effort that was not seen is unknown, and never zero."""

from typing import TYPE_CHECKING

from ..debugging.running.effort import HOW_TO_COUNT, HOW_TO_COUNT_PLANS
from .columns import any_recipe_has

if TYPE_CHECKING:
    import pandas as pd


def known_values(results: "pd.DataFrame", column: str) -> "pd.Series":
    """A column of a study's results, with NaN for each effort that is unknown."""
    values = results[column]
    if column not in ("evaluations", "steps") or "evaluations" not in results:
        return values
    is_known = results.evaluations > 0  # A saved file may have 0 for a count that was not seen.
    if column == "steps":  # A run that shows nothing has only its answer, and perhaps its cost.
        is_known |= results.steps > 2
    return values.where(is_known)


def how_to_count(unknown: "pd.DataFrame") -> str:
    """A sentence on how to make the effort of these rows visible."""
    return HOW_TO_COUNT_PLANS if any_recipe_has(unknown, "dcs") else HOW_TO_COUNT


def note_on_unknown_effort(results: "pd.DataFrame") -> str:
    """Which algorithms gave answers with unknown effort, and the remedy; empty if none did."""
    unknown = results[results.evaluations.isna() & results.cost.notna()]
    if unknown.empty:
        return ""
    labels = ", ".join(unknown.algorithm.unique())
    return f"The evaluations of {labels} are unknown (NaN). {how_to_count(unknown)}"
