"""Working out, from a row of a study's results, how to make its run again."""

import ast
import json
import math
import os
import warnings
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.geometry.metrics import METRICS
from ..core.model.table10 import random_instance
from ..core.text import money, plural, told_apart
from ..debugging.recording.heuristic import Heuristic, labelled
from ..debugging.recording.recorded_run import Run
from ..debugging.running.deadline import STOP_AFTER
from ..debugging.running.subjects import Subject, subject_of
from ..heuristics.alternation import alternation
from ..heuristics.catalogue import ALGORITHMS
from ..io.spreadsheet_text import unguarded
from ..network.heuristics import SEARCHES
from ..network.problem import Problem
from .columns import Row, facts_in, is_of_this_version, stopped_at, upgraded
from .designs import BASELINES, EXPERIMENTS
from .fingerprint import fingerprint
from .own_instances import Own, own_subjects
from .resuming import algorithms_run, instances_run
from .trials import Starts, start_kind
from .yardsticks import has_the_optimum

FOR_ONE_DC: list[Any] = [*ALGORITHMS.values(), *BASELINES, alternation]
STORED_DESIGNS = [arguments for parts in EXPERIMENTS.values() for _, arguments in parts]
TEXTS = ("algorithm", "error", "start", "recipe", "setting")
NEEDED = {"n", "seed", "algorithm", "cost", "optimum", "steps", "seconds"}
SAME = 1e-10
"""Costs that agree to this share are the same. The stored results have 12 digits."""


class Rerun(NamedTuple):
    """One run of a study.

    For several DCs, `instance` is the Problem. `start` is the one that the run was handed, if any.
    """

    row: Row
    instance: Subject
    algorithm: Any
    start: Array | None

    @property
    def stop_after(self) -> float:
        """The limit at which the run was stopped, or else ample time for it."""
        return stopped_at(self.row) or max(STOP_AFTER, 20 * self.row["seconds"])

    @property
    def max_evaluations(self) -> int | None:
        """The run's budget, if it had one."""
        return json.loads(self.row["recipe"] or "{}").get("max_evaluations")

    def check_dcs(self, dcs: int) -> None:
        """Refuse a number of DCs that the run did not have."""
        had = self.instance.dcs if isinstance(self.instance, Problem) else 1
        if dcs != had:
            what = plural(had, "DC") if had else "no fixed number of DCs"
            problem = f"dcs is {dcs}, but that run had {what}"
            raise InputError(problem, "leave dcs out", argument="dcs")

    def verify(self, run: Run) -> None:
        """Refuse a run that did not end as the row says. For another version's row, only warn."""
        if stopped_at(self.row) is not None or run.ending == "interrupt":
            return
        if difference := self._difference(run):
            then, now = difference
            label = self.row["algorithm"]
            problem = f"{label} does not repeat that run: it gave {then}, and now gives {now}."
            if is_of_this_version(self.row):
                cause = "It keeps state between runs, or draws random numbers without its `seed`."
                raise InputError(f"{problem} {cause}", argument="algorithms")
            warnings.warn(f"{problem} Another version of piimr made this row.", stacklevel=3)

    def _difference(self, run: Run) -> tuple[str, str] | None:
        """What the row says and what the run gave, if they differ."""
        row = self.row
        fault = run.error or ("" if run.feasible[-1] else "an answer that is flagged")
        if row["error"]:
            return None if fault else (f'"{row["error"]}"', money(run.costs[-1]))
        if fault:
            return money(row["cost"]), f'"{fault}"'
        if not math.isclose(run.costs[-1], row["cost"], rel_tol=SAME):
            return told_apart(row["cost"], run.costs[-1])
        # Evaluations may be counted differently from one version to the next.
        then, now = row["evaluations"], run.evaluations_seen[-1]
        if is_of_this_version(row) and abs(then - now) > 0:  # This is false if `then` is NaN.
            return f"its answer after {then:,.0f} evaluations", f"it after {now:,}"
        return None


def rerun(results: Any, index: Any, algorithms: Any = None, instances: Any = None) -> Rerun:
    """The run in row `index`. The arguments are those of `piimr.replay`."""
    row = _row(_table(results), index)
    recipe = json.loads(row["recipe"] or "{}")
    subject, solved = _subject(row, recipe, instances)
    algorithm = _algorithm(row, recipe, algorithms)
    heuristic = Heuristic(algorithm)
    places_several = isinstance(subject, Problem)
    kind = start_kind(heuristic, recipe.get("warm_start", True), places_several)
    start = Starts(subject, row["seed"], solved.dcs if solved else None).offered(kind)
    if kind == "warm" and not recipe and not _fits(row, heuristic, subject, start):
        start = None  # The row does not say how it started, and the warm start does not fit it.
    if not places_several:
        start = heuristic.options(subject, {}, row["seed"], start).get("start")
    return Rerun(row, subject, algorithm, start)


def _fits(row: Row, heuristic: Heuristic, subject: Subject, start: Array | None) -> bool:
    """Whether a run from this start ends as the row says."""
    outcome = heuristic.attempt(subject, heuristic.options(subject, {}, row["seed"], start))
    is_same = math.isclose(outcome.cost, row["cost"], rel_tol=SAME) or row["error"]
    return is_same and outcome.steps == row["steps"]


# The row


def _table(results: Any) -> pd.DataFrame:
    if isinstance(results, str | os.PathLike):
        try:
            results = pd.read_csv(results, converters=dict.fromkeys(TEXTS, str))
        except (OSError, ValueError) as error:
            problem = f"Cannot read {results} as a study's results ({error})."
            raise InputError(problem, argument="results", file=str(results)) from None
    if not isinstance(results, pd.DataFrame) or not NEEDED.issubset(results):
        problem = "results must be a study's DataFrame, with all its columns, or its CSV."
        raise InputError(problem, argument="results")
    return results


def _row(results: pd.DataFrame, index: Any) -> Row:
    places = [place for place, label in enumerate(results.index) if label == index]
    if len(places) != 1:
        problem = f"results has {len(places):,} rows with the index {index!r}"
        remedy = "give one label of its index, such as results.excess.idxmax()"
        raise InputError(problem, remedy, argument="index")
    (cells,) = results.iloc[places].to_dict("records")
    filled = {name: value for name, value in cells.items() if pd.notna(value)}
    row = upgraded({"cost": math.nan} | filled)
    for name in ("n", "seed", "instance"):
        row[name] = int(row[name])
    for name in TEXTS:
        row[name] = unguarded(str(row.get(name, "")))
    return row


# Its instance


def _subject(row: Row, recipe: dict[str, Any], given: Any) -> Own:
    offered = [] if given is None else own_subjects(given, recipe.get("dcs"))
    if digest := facts_in(row).get("instance"):
        known = {each.fingerprint().digest: each for each in offered}
        found = (instances_run if given is None else known).get(digest)
    elif "metric" in recipe:
        found = _drawn(row, recipe)
    else:  # The stored rows, and the first release's, have no recipe. Their optimum decides.
        designs = [*({"metric": metric} for metric in METRICS), *STORED_DESIGNS]
        likely = offered or (_drawn(row, design) for design in designs)
        found = next((each for each in likely if has_the_optimum(each.subject, row)), None)
    if found:
        return found
    if given is None:
        problem = "That run's instance cannot be rebuilt"
        raise InputError(problem, "pass it again, as instances=[...]", argument="instances")
    problem = "None of these instances is the one that the run had"
    raise InputError(problem, "pass it as it was", argument="instances")


def _drawn(row: Row, design: dict[str, Any]) -> Own:
    metric = design.get("metric", "sqeuclidean")
    instance = random_instance(row["n"], row["instance"], metric, **design.get("ranges", {}))
    return Own(subject_of(instance, design.get("dcs")))


# Its algorithm


def _algorithm(row: Row, recipe: dict[str, Any], given: Any) -> Any:
    label = row["algorithm"]
    digest = facts_in(row).get("code") if is_of_this_version(row) else None
    if given is not None:
        return _among(labelled(given), label, digest)
    ours = {each.name: each for each in FOR_ONE_DC} | SEARCHES
    if recipe.get("algorithm") in ours:
        return partial(ours[recipe["algorithm"]], **recipe["options"])
    found = algorithms_run.get(digest or "") if recipe else _by_label(label)
    if found is None:
        problem = f"{label} is not one of piimr's"
        raise InputError(problem, "pass it again, as algorithms=[...]", argument="algorithms")
    return found


def _among(offered: dict[str, Any], label: str, digest: str | None) -> Any:
    """The algorithm with this digest. For a row of another version, the label decides."""
    for name, algorithm in offered.items():
        has_the_label = name == label or len(offered) == 1
        if fingerprint(algorithm).digest == digest if digest else has_the_label:
            return algorithm
    problem = (
        f"None of these algorithms is the {label} that ran (its code, its options, a value that it "
        "uses or a library's version differs)"
    )
    raise InputError(problem, "pass it as it was", argument="algorithms")


def _by_label(label: str) -> Any:
    """A stored experiment's algorithm, or ours with a label such as "Perturb (step=5)"; or None."""
    known = labelled(FOR_ONE_DC)
    for design in STORED_DESIGNS:
        known = labelled(design["algorithms"]) | known
    title, _, options = label.partition(" (")
    try:
        call: Any = ast.parse(f"f({options.removesuffix(')')})", mode="eval").body
        values = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
        # A copy has a name between the brackets, where ours has only options.
        return None if call.args else partial(known[title], **values)
    except (SyntaxError, ValueError, AttributeError, KeyError):
        return None
