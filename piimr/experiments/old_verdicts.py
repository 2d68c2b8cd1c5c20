"""Saved rows whose verdict is false, because the release that made them judged answers wrongly.

It failed a correct cost that was rounded. It also took SciPy's `x` for the location without
checking `fun`. A row does not say which release made it, so these rows are known by their content.
"""

import math
import re
from collections.abc import Iterable, Sequence
from types import FunctionType, ModuleType

from ..core.text import plural
from ..debugging.one_dc.answers import Optimised
from ..debugging.reading.sources import names_in, values_used
from ..debugging.recording.heuristic import Heuristic
from ..debugging.recording.recorded_run import Run
from ..debugging.running.claims import CENT, SINGLE_PRECISION, is_right
from .columns import Key, Row, key
from .fingerprint import running
from .trials import Design, Job

ROUNDING = "an earlier release failed a correct cost because it was rounded"
SCALING = "an earlier release took SciPy's x for the location, although fun is not the cost there"
POOR_EXCESS = 1.0
"""A row with a smaller excess, in percent, does not come from a location on the wrong scale."""
_SAVED_WRONG_COST = re.compile(r"The step says ([\d,]+\.\d\d), but Z is ([\d,]+\.\d\d)\.")
"""Those releases saved the two costs only in these words, in the column `error`."""


def corrected(
    rows: dict[Key, Row], design: Design, jobs: Sequence[Job]
) -> tuple[dict[Key, Row], list[str]]:
    """The saved rows without those that must be run again, and a sentence on each such group."""
    rows = dict(rows)
    sentences: list[str] = []
    if design.places_several:  # Those releases had studies only for one DC.
        return rows, sentences
    for label, algorithm in design.algorithms.items():
        heuristic = Heuristic(algorithm)
        if heuristic.is_ours:
            continue
        job_of = {job.key(label): job for job in jobs}
        own = [row for each, row in rows.items() if each in job_of]
        if not getattr(heuristic.function, "counted", False):
            rows |= _with_unknown_effort(own)
        false, reason = _false_rows(own, heuristic, design, job_of)
        for row in false:
            del rows[key(row)]
        if false:
            sentences.append(f"{plural(len(false), 'run')} of {label} will be redone: {reason}.")
    return rows, sentences


def _with_unknown_effort(rows: list[Row]) -> dict[Key, Row]:
    """The rows that count one evaluation, corrected. One cost is no search, so more was unseen."""
    return {key(row): row | {"evaluations": math.nan} for row in rows if row["evaluations"] == 1}


def _false_rows(
    rows: list[Row], heuristic: Heuristic, design: Design, job_of: dict[Key, Job]
) -> tuple[list[Row], str]:
    """Those of one heuristic's rows that cannot be trusted, and the reason."""
    suspect = _most_suspect(rows) if _uses_scipy(heuristic) else None
    if suspect and _fails_today(design, job_of[key(suspect)], suspect):
        return rows, SCALING
    return [row for row in rows if failed_for_rounding(row)], ROUNDING


def _uses_scipy(heuristic: Heuristic) -> bool:
    for value in values_used(heuristic.function, heuristic.bound.values()):
        if isinstance(value, ModuleType):
            names = [value.__name__]
        elif isinstance(value, FunctionType):  # It may import SciPy in its own body.
            names = [str(value.__module__), *names_in(value.__code__)]
        else:
            continue
        if any(name.partition(".")[0] == "scipy" for name in names):
            return True
    return False


def _fails_today(design: Design, job: Job, saved: Row) -> bool:
    """Whether the run, made once more, takes the same steps and has a fault at its end."""
    label = saved["algorithm"]
    with running([design.algorithms[label]]):
        (row,) = design.rows(job._replace(labels=(label,)))
    return bool(row["error"]) and row["steps"] == saved["steps"]


def failed_for_rounding(row: Row) -> bool:
    """Whether the row's only error is a cost that is right, as far as its cents can show."""
    saved = _SAVED_WRONG_COST.fullmatch(row["error"])
    if saved is None:
        return False
    claimed, true = (float(cost.replace(",", "")) for cost in saved.groups())
    is_close = math.isclose(claimed, true, rel_tol=SINGLE_PRECISION, abs_tol=CENT / 2)
    return is_close or (true > 0 and is_right(claimed, true))


def _most_suspect(rows: Iterable[Row]) -> Row | None:
    """The row that is most likely to have a scaled `x`: a poor one, and worse than its start."""
    poor = [row for row in rows if row["excess"] > POOR_EXCESS]
    # A start_excess that is unknown is NaN, and then the row stays a suspect.
    suspects = [row for row in poor if not row["excess"] <= row["start_excess"]]
    return max(suspects, key=lambda row: row["excess"], default=None)


def why_false(row: Row, run: Run) -> str:
    """Why the row's verdict is false, judged by the same run made again; or "" if it is not."""
    if run.error:
        return ""
    if run.feasible[-1]:
        return ROUNDING if failed_for_rounding(row) else ""
    answer = run.steps[-1]
    if row["error"] or not isinstance(answer, Optimised) or math.isnan(answer.cost):
        return ""
    cost_at_x = run.instance.cost(answer.location, answer.intervals)
    return SCALING if math.isclose(cost_at_x, row["cost"]) else ""
