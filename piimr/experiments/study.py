"""Many instances, many algorithms, one table."""

import contextlib
import hashlib
import math
import time
from collections.abc import Generator, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..algorithms.algorithm import last
from ..algorithms.circle import circle
from ..algorithms.iterative_relaxed import iterative_relaxed
from ..algorithms.lbfgsb import lbfgsb
from ..algorithms.local_search import local_search
from ..algorithms.optimum import solve
from ..algorithms.perturb import perturb
from ..debugging.checks import faults
from ..debugging.heuristic import Heuristic, labelled
from ..errors import InputError, choice, whole
from ..io.writing import PathLike, suffix_of
from ..model.instance import Instance
from ..model.table10 import RANGES, random_instance
from .journal import Journal
from .workers import describe, share

if TYPE_CHECKING:
    import pandas as pd

SIZES = (5, 20, 35, 50)
PUBLISHED = (iterative_relaxed, perturb, circle, local_search)
COLUMNS = {
    **{"n": int, "seed": int, "algorithm": str},
    **dict.fromkeys(["cost", "bound", "optimum", "gap", "excess"], float),
    **{"steps": int, "seconds": float, "error": str, "setting": str},
}
BATCH = 5
"""Instances in one task."""

Row = dict[str, Any]
Job = tuple[int, int, list[str]]
"""An instance's size and seed, and the algorithms still to run on it."""


def study(
    sizes: Iterable[int] = SIZES,
    instances: int = 500,
    algorithms: Any = PUBLISHED,
    *,
    metric: str | float = "sqeuclidean",
    ranges: Mapping[str, Any] | None = None,
    warm_start: bool = True,
    seed: int = 0,
    out: PathLike | None = None,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> "pd.DataFrame":
    """Run algorithms on random instances, and measure them against the bound and the optimum.

    The defaults repeat Table 11 of Keskin (2007). The result has a row for each run; `gap` is the
    percentage above the relaxed `bound`, and `excess` the percentage above the proven `optimum`.
    A run that fails has its reason in `error`. Only `seconds` depends on how the work is shared.

    Parameters
    ----------
    sizes, instances : for each size, that many instances, with seeds from `seed` upwards.
    algorithms : a list, or a dict by label. Set options with `functools.partial`.
    ranges : keywords for `random_instance`, such as {"distance_cost": (10, 20)}.
    warm_start : give IterativeRelaxed's location to each heuristic whose `start` is not set.
    out : a CSV file, written as the study goes. The same call resumes from it.
    workers, executor : how many processes (default: one a core), or any executor of your own.

    >>> results = study([5], 3, [perturb], workers=1, progress=False)
    >>> results.shape[0], bool((results.excess > -1e-7).all())
    (3, True)
    """
    import pandas as pd
    from tqdm import tqdm

    sizes = list(dict.fromkeys(whole("A size", n, 1) for n in np.ravel(_items(sizes)).tolist()))
    seeds = range(whole("seed", seed, 0), seed + whole("instances", instances, 1))
    design = _Design(labelled(algorithms), metric, dict(ranges or {}), bool(warm_start))
    for name in design.ranges:
        choice("A key of ranges", name, [*RANGES, "skew"])
    random_instance(1, seed, metric, **design.ranges)  # Bad ranges fail now, not in every run.
    workers = None if workers is None else whole("workers", workers, 1)

    settings = {label: design.setting(label) for label in design.algorithms}
    journal = Journal(out, COLUMNS) if out is not None and suffix_of(out, (".csv",)) else None
    done = {_key(row): row for row in (journal.load() if journal else [])}
    for row in done.values():
        if settings.get(row["algorithm"], row["setting"]) != row["setting"]:
            raise InputError(
                f"{out} holds results for {row['algorithm']} with another metric, ranges, start or "
                "code: name another file, or give the algorithm another label."
            )
    jobs = [(n, s, [a for a in settings if (n, s, a) not in done]) for s in seeds for n in sizes]
    total, jobs = len(jobs) * len(settings), [job for job in jobs if job[2]]
    resumed = total - sum(len(labels) for *_, labels in jobs)

    with (
        tqdm(total=total, initial=resumed, unit=" runs", disable=not progress) as bar,
        contextlib.closing(_results(design, jobs, workers, executor)) as results,
    ):
        for rows in results:
            rows = [row | {"setting": settings[row["algorithm"]]} for row in rows]
            if journal:
                journal.append(rows)
            done |= {_key(row): row for row in rows}
            bar.update(len(rows))
    rows = [done[n, s, label] for n in sizes for s in seeds for label in settings]
    return pd.DataFrame(rows, columns=list(COLUMNS)).drop(columns="setting")


def _items(values: Any) -> list[Any]:
    return list(values) if isinstance(values, Iterable) else [values]


def _key(row: Row) -> tuple[int, int, str]:
    return row["n"], row["seed"], row["algorithm"]


@dataclass
class _Design:
    algorithms: dict[str, Any]
    metric: str | float
    ranges: dict[str, Any]
    warm_start: bool

    def setting(self, label: str) -> str:
        """A fingerprint of all that decides an algorithm's results, to check before resuming."""
        heuristic = Heuristic(self.algorithms[label])
        options = {k: describe(v) for k, v in sorted(heuristic.bound.items())}
        ranges = {k: np.ravel(v).astype(float).tolist() for k, v in sorted(self.ranges.items())}
        facts = str(self.metric), ranges, self.warm_start, describe(heuristic.function), options
        return hashlib.sha256(repr(facts).encode()).hexdigest()[:8]

    def batch(self, jobs: list[Job]) -> list[Row]:
        return [row for job in jobs for row in self.rows(*job)]

    def rows(self, n: int, seed: int, labels: list[str]) -> Iterator[Row]:
        # Generators are used throughout, since a plain `solve` would swallow an interrupt.
        instance = random_instance(n, seed, self.metric, **self.ranges)
        optimum, bound = last(solve.steps(instance)).cost, _relaxed_bound(instance, seed)
        warm = None
        for label in labels:
            heuristic, start = Heuristic(self.algorithms[label]), None
            cost, count, error, began = math.nan, 0, "", time.perf_counter()
            try:
                if self._wants_warm_start(heuristic):
                    warm = iterative_relaxed(instance, seed=seed) if warm is None else warm
                    start, began = warm.location, time.perf_counter()
                options = heuristic.options(instance, {}, seed, start)
                answer, count = heuristic.answer(instance, options)
                error = " ".join(faults(instance, answer, heuristic.is_relaxed(options)).values())
                cost = math.nan if error else answer.cost
            except (Exception, SystemExit) as problem:
                error = " ".join(f"{type(problem).__name__}: {problem}".split())
            seconds = round(time.perf_counter() - began, 6)
            gap, excess = 100 * (cost / bound - 1), 100 * (cost / optimum - 1)
            values = n, seed, label, cost, bound, optimum, gap, excess, count, seconds, error
            yield dict(zip(COLUMNS, values, strict=False))

    def _wants_warm_start(self, heuristic: Heuristic) -> bool:
        settled = heuristic.bound.keys() & {"start", "random_vector"}
        free = "start" in heuristic.parameters and not settled
        return self.warm_start and free and heuristic.function not in (iterative_relaxed, lbfgsb)


def _relaxed_bound(instance: Instance, seed: int) -> float:
    """The source's L-BFGS-B bound where that is sure to be one; otherwise the proven relaxation."""
    if instance.metric == "sqeuclidean" and instance.n <= (lbfgsb.limit or 0):
        return lbfgsb(instance, seed=seed).cost
    return last(solve.steps(instance, "relaxed")).cost


def _results(
    design: _Design, jobs: list[Job], workers: int | None, executor: Executor | None
) -> Generator[list[Row], None, None]:
    """The rows of each instance, or of a few, as they finish."""
    if executor is None and workers == 1:
        yield from (design.batch([job]) for job in jobs)
        return
    batches = [jobs[i : i + BATCH] for i in range(0, len(jobs), BATCH)]
    crashed: list[list[Job]] = []
    with contextlib.closing(share(design.batch, batches, workers, executor)) as results:
        for batch, rows in results:
            if rows is None:
                crashed += [[(n, seed, [label])] for n, seed, labels in batch for label in labels]
            yield rows or []
    with contextlib.closing(share(design.batch, crashed, workers, executor)) as results:
        for single, rows in results:
            yield rows or replace(design, algorithms=dict.fromkeys(design.algorithms, _died)).batch(
                single
            )


def _died(instance: Instance) -> None:
    raise ChildProcessError("its worker process died")
