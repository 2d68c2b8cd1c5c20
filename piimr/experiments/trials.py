"""The runs of a study: how each starts, and the row that it gives."""

import functools
import json
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Array
from ..core.errors import InputError
from ..core.geometry.metrics import checked_metric
from ..core.model.table10 import random_instance
from ..debugging.recording.heuristic import Heuristic, Outcome
from ..debugging.running.runner import why_stopped
from ..debugging.running.subjects import Subject, instance_of, random_start, subject_of
from ..debugging.several_dcs.plans import plan_at
from ..heuristics.iterative_relaxed import iterative_relaxed
from ..heuristics.lbfgsb import lbfgsb
from ..network.problem import Problem
from .columns import Key, Row, percent_above
from .own_instances import Own
from .yardsticks import yardsticks

SEEDS_APART = 1_000_000
"""From one repeat's seed to the next's, so that more instances or repeats change no earlier run."""
DIED = "ChildProcessError: its worker process died"


class Job(NamedTuple):
    """One repeat on one instance, and the algorithms that are still to run."""

    n: int
    instance: int
    """The seed of a random instance, or the place of the user's `own` in their list."""
    own: Own | None
    seed: int
    repeat: int = 0
    labels: tuple[str, ...] = ()

    def key(self, label: str) -> Key:
        return self.n, self.instance, self.seed, label


class Starts:
    """The starts of one job. Each is worked out once, and all the algorithms share it."""

    def __init__(self, subject: Subject, seed: int, dcs: int | None) -> None:
        self.subject = subject
        self.seed = seed
        self.dcs = dcs

    @functools.cached_property
    def warm(self) -> Array:
        """The source's warm start."""
        return iterative_relaxed(instance_of(self.subject), seed=self.seed).location

    @functools.cached_property
    def random(self) -> Array:
        return random_start(self.subject, self.seed, self.dcs)

    def offered(self, kind: str) -> Array | None:
        """The start to offer a run of this kind. For one DC, a run draws its own random start."""
        if isinstance(self.subject, Problem):
            return None if kind == "given" else self.random
        return self.warm if kind == "warm" else None

    def cost(self, kind: str, start: Any) -> float:
        """The cost at a run's start with the best intervals there; NaN if it is not known."""
        if kind == "random":
            start = self.random
        try:
            if isinstance(self.subject, Problem):
                return math.nan if start is None else plan_at(self.subject, start).cost
            return float(self.subject.cost(start))
        except (InputError, TypeError):
            return math.nan


@dataclass(frozen=True)
class Design:
    """All that a worker needs besides its jobs. `metric` is None for the user's own instances."""

    algorithms: dict[str, Any]
    metric: str | float | None
    ranges: dict[str, Any]
    warm_start: bool
    stop_after: float
    max_evaluations: int | None
    dcs: int | None
    places_several: bool
    has_own_costs: bool

    def recipe(self, label: str) -> str:
        """As JSON, how to make the instances, the starts and, if it is ours, the algorithm."""
        heuristic = Heuristic(self.algorithms[label])
        recipe: dict[str, Any] = {"warm_start": self.warm_start}
        if self.metric is not None:
            ranges = {
                name: np.asarray(each, dtype=bool if name == "hard" else float)
                for name, each in self.ranges.items()
            }
            recipe |= {"metric": checked_metric(self.metric), "ranges": ranges}
        if self.places_several:
            recipe["dcs"] = self.dcs
        if self.has_own_costs:
            recipe["own_costs"] = True
        if self.max_evaluations:
            recipe["max_evaluations"] = self.max_evaluations
        if heuristic.is_ours:
            recipe |= {"algorithm": heuristic.name, "options": heuristic.bound}
        return json.dumps(recipe, sort_keys=True, default=_plain)

    def start(self, label: str) -> str:
        """How the algorithm's runs start, in a word or two."""
        return start_kind(Heuristic(self.algorithms[label]), self.warm_start, self.places_several)

    def batch(self, jobs: list[Job]) -> list[Row]:
        return [row for job in jobs for row in self.rows(job)]

    def rows(self, job: Job, worker_died: bool = False) -> list[Row]:
        """Run each algorithm of a job. If they have killed a worker, only say so."""
        subject, solved = job.own or Own(self.drawn(job.n, job.instance))
        first_seed = job.seed - job.repeat * SEEDS_APART
        optimum, bound, dcs = solved or yardsticks(subject, first_seed)
        starts = Starts(subject, job.seed, dcs)
        rows = []
        for label in job.labels:
            outcome, start_cost = _not_run(DIED) if worker_died else self._run(label, starts)
            row = {
                "n": job.n,
                "instance": job.instance,
                "repeat": job.repeat,
                "seed": job.seed,
                "algorithm": label,
                "cost": outcome.cost,
                "bound": bound,
                "optimum": optimum,
                "gap": percent_above(outcome.cost, bound),
                "excess": percent_above(outcome.cost, optimum),
                "start_excess": percent_above(start_cost, optimum),
                "steps": outcome.steps,
                "evaluations": outcome.evaluations or math.nan,  # 0 would mean "not seen".
                "seconds": round(outcome.seconds, 6),
                "error": outcome.error,
                "improvements": json.dumps([] if outcome.error else outcome.improvements),
                "stopped_at": self.stop_after if outcome.ending == "time limit" else None,
            }
            rows.append(row)
        return rows

    def drawn(self, n: int, seed: int) -> Subject:
        """One of the study's random instances."""
        assert self.metric is not None
        return subject_of(random_instance(n, seed, self.metric, **self.ranges), self.dcs)

    def _run(self, label: str, starts: Starts) -> tuple[Outcome, float]:
        """How the run ended, and the cost of its start."""
        heuristic = Heuristic(self.algorithms[label])
        kind = self.start(label)
        try:
            options = heuristic.options(starts.subject, {}, starts.seed, starts.offered(kind))
        except InputError as problem:
            return _not_run(why_stopped(problem, self.stop_after))
        start_cost = starts.cost(kind, options.get("start"))  # The run may change its start.
        outcome = heuristic.attempt(starts.subject, options, self.stop_after, self.max_evaluations)
        return outcome, start_cost


def _not_run(error: str) -> tuple[Outcome, float]:
    """What is known of a run that could not begin, or whose worker died."""
    return Outcome(None, math.nan, 0, math.nan, 0.0, error), math.nan


def start_kind(heuristic: Heuristic, warm_start: bool, places_several: bool = False) -> str:
    """One of "warm", "random", "random vector", "given", and "own" if it is handed no start."""
    makes_the_warm_start = heuristic.function in (iterative_relaxed, lbfgsb)
    if warm_start and heuristic.needs_start and not makes_the_warm_start:
        return "warm"
    if heuristic.bound.get("start") is not None:
        return "given"
    parameter = heuristic.parameters.get("start")
    if parameter is None:
        return "own"
    if heuristic.declaration:  # It draws the random start itself, as `pick_start` does.
        return "random vector" if heuristic.bound.get("random_vector") else "random"
    needs_one = places_several or parameter.default is parameter.empty
    # A start that is bound to None is passed on.
    return "random" if needs_one and "start" not in heuristic.bound else "own"


def _plain(value: Any) -> Any:
    """What JSON saves for an array or any other value that it does not know."""
    plain = np.asarray(value)
    return type(value).__name__ if plain.dtype.hasobject else plain.tolist()
