"""Working out, from a row of a study's results, how to make its run again."""

import ast
import json
import math
import os
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any, NamedTuple

import pandas as pd

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.geometry.metrics import METRICS
from ..core.model.instance import Instance
from ..core.model.table10 import random_instance
from ..core.text import money, plural, told_apart
from ..debugging.recording.heuristic import STOP_AFTER, Heuristic, labelled
from ..debugging.recording.recorded_run import Run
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

FOR_ONE_DC = {each.name: each for each in [*ALGORITHMS.values(), *BASELINES, alternation]}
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

    def check_dcs(self, dcs: int) -> None:
        """Refuse a number of DCs that the run did not have."""
        had = self.instance.dcs if isinstance(self.instance, Problem) else 1
        if dcs != had:
            what = "no fixed number of DCs" if had is None else plural(had, "DC")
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
        if row["error"]:
            has_failed = run.error or not run.feasible[-1]
            return None if has_failed else (f'"{row["error"]}"', money(run.costs[-1]))
        if run.error:
            return money(row["cost"]), f'"{run.error}"'
        if not run.feasible[-1]:
            return money(row["cost"]), "an answer that is flagged"
        if not math.isclose(run.costs[-1], row["cost"], rel_tol=SAME):
            return told_apart(row["cost"], run.costs[-1])
        # Evaluations may be counted differently from one version to the next.
        if not is_of_this_version(row) or math.isnan(row["evaluations"]):
            return None
        counts = row["evaluations"], run.evaluations_seen[-1]
        then, now = (f"{money(row['cost'])} after {count:,.0f} evaluations" for count in counts)
        return None if then == now else (then, now)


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
    if outcome.error and row["error"]:
        return True
    return math.isclose(outcome.cost, row["cost"], rel_tol=SAME) and outcome.steps == row["steps"]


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
    elif "dcs" in recipe:
        found = Own(subject_of(_drawn(row, recipe), recipe["dcs"]))
    else:
        likely = offered or (Own(instance) for instance in _likely_instances(row, recipe))
        found = next((each for each in likely if has_the_optimum(each.subject, row)), None)
    if found:
        return found
    if given is None:
        problem = "That run's instance cannot be rebuilt"
        raise InputError(problem, "pass it again, as instances=[...]", argument="instances")
    problem = "None of these instances is the one that the run had"
    raise InputError(problem, "pass it as it was", argument="instances")


def _likely_instances(row: Row, recipe: dict[str, Any]) -> Iterator[Instance]:
    """The row's random instance; if it has no recipe, each that it is likely to be."""
    designs = [recipe]
    if not recipe:
        designs = [*({"metric": metric} for metric in METRICS), *_stored_designs()]
    return (_drawn(row, design) for design in designs)


def _drawn(row: Row, design: dict[str, Any]) -> Instance:
    metric = design.get("metric", "sqeuclidean")
    return random_instance(row["n"], row["instance"], metric, **design.get("ranges", {}))


def _stored_designs() -> Iterator[dict[str, Any]]:
    return (arguments for parts in EXPERIMENTS.values() for _, arguments in parts)


# Its algorithm


def _algorithm(row: Row, recipe: dict[str, Any], given: Any) -> Any:
    label = row["algorithm"]
    digest = facts_in(row).get("code") if is_of_this_version(row) else None
    if given is not None:
        return _among(labelled(given), label, digest)
    ours = FOR_ONE_DC | SEARCHES
    if recipe.get("algorithm") in ours:
        return partial(ours[recipe["algorithm"]], **recipe["options"])
    found = algorithms_run.get(digest or "") if recipe else _by_label(label)
    if found is None:
        problem = f"{label} is not one of piimr's"
        raise InputError(problem, "pass it again, as algorithms=[...]", argument="algorithms")
    return found


def _among(offered: dict[str, Any], label: str, digest: str | None) -> Any:
    """The algorithm with this digest. For a row of another version, the label decides."""
    if not digest and label in offered:
        return offered[label]
    if not digest and len(offered) == 1:
        return next(iter(offered.values()))
    for algorithm in offered.values():
        if fingerprint(algorithm).digest == digest:
            return algorithm
    problem = (
        f"None of these algorithms is the {label} that ran (its code, its options, a value that it "
        "uses or a library's version differs)"
    )
    raise InputError(problem, "pass it as it was", argument="algorithms")


def _by_label(label: str) -> Any:
    """The built-in algorithm with a label such as "Perturb (step=5)", or a stored experiment's."""
    title, _, options = label.partition(" (")
    for algorithm in FOR_ONE_DC.values():
        if algorithm.title == title:
            return _with_options(algorithm, options.removesuffix(")"))
    for design in _stored_designs():
        stored = labelled(design["algorithms"])
        if label in stored:
            return stored[label]
    return None


def _with_options(algorithm: Any, options: str) -> Any:
    """The algorithm with options such as "step=5, start=None"; None if they cannot be read."""
    try:
        call: Any = ast.parse(f"f({options})", mode="eval").body
        values = {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}
    except (SyntaxError, ValueError, AttributeError):
        return None
    return partial(algorithm, **values)
