"""Many instances, many algorithms, one table."""

import contextlib
import os
import sys
from collections.abc import Generator, Iterable, Mapping
from concurrent.futures import Executor
from typing import TYPE_CHECKING, Any

import numpy as np

from ..core.errors import InputError, choice, whole, yes_or_no
from ..core.model.instance import Instance
from ..core.model.table10 import RANGES, random_instance
from ..core.writing import PathLike
from ..debugging.recording.heuristic import Heuristic, labelled
from ..debugging.running.deadline import time_limit
from ..debugging.running.effort import checked_budget
from ..debugging.running.subjects import Subject, instance_of, subject_of
from ..heuristics.circle import circle
from ..heuristics.iterative_relaxed import iterative_relaxed
from ..heuristics.local_search import local_search
from ..heuristics.perturb import perturb
from ..network.heuristics import cooper, relocation_search
from ..network.problem import Problem
from ..network.result import Network
from .columns import Key, Row, key
from .fingerprint import modules_of, running
from .journal import Journal, opened
from .known_effort import note_on_unknown_effort
from .own_instances import SUBJECTS, Own, own_subjects
from .resuming import Marks
from .trials import SEEDS_APART, Design, Job
from .workers import Workers, has_threads, share
from .yardsticks import with_best_known

if TYPE_CHECKING:
    import pandas as pd

SIZES = (5, 20, 35, 50)
PUBLISHED = (iterative_relaxed, perturb, circle, local_search)
STUDIES_APART = 1_000_000_000
"""From one study's first instance to that of the study with the next seed."""
BATCH = 5
"""The most jobs in one task."""


def study(
    sizes: Iterable[int] = SIZES,
    instances: int | Iterable[Instance | Network] = 500,
    algorithms: Any = PUBLISHED,
    *,
    dcs: int | None = None,
    repeats: int = 1,
    metric: str | float = "sqeuclidean",
    ranges: Mapping[str, Any] | None = None,
    warm_start: bool = True,
    seed: int = 0,
    max_evaluations: int | None = None,
    stop_after: float | None = 600,
    out: PathLike | None = None,
    trust: bool = False,
    workers: int | None = None,
    executor: Executor | None = None,
    progress: bool = True,
) -> "pd.DataFrame":
    """Run algorithms on many instances, and measure them against the bound and the optimum.

    The defaults repeat Table 11 of Keskin (2007).

    Parameters
    ----------
    sizes : list of int
        The numbers of retailers in the random instances.
    instances : int, list of Instance or list of Network
        How many to draw for each size, or your own. A network from `solve_network` brings its
        options, its plan and its bound.
    algorithms : callable, list or dict by label
        Ours or yours. Set their options with `functools.partial`. For several DCs, the default is
        Cooper's alternation and the relocation search. With costs of your own, it is Perturb and
        Local Search.
    dcs : int, optional
        The most DCs, if the algorithms place several.
    repeats : int
        Runs of each algorithm on each instance, each with a seed of its own.
    metric : str or float
        That of the random instances.
    ranges : dict, optional
        Keywords for `random_instance`, such as {"distance_cost": (10, 20)} or {"hard": True}.
    warm_start : bool
        Give IterativeRelaxed's location to each heuristic whose `start` is not set. There is no
        warm start for several DCs, or with costs of your own. The start is then random.
    seed : int
        Chooses the random instances, and the runs' seeds. No two seeds share an instance.
    max_evaluations : int, optional
        The budget of each run. A run that reaches it answers with the best that it has evaluated.
    stop_after : float or None
        Seconds after which a run is stopped, and counts as failed.
    out : path, optional
        A CSV file, written as the study goes. The same call resumes from it.
    trust : bool
        Resume even if another version of piimr began the file, or your code may have changed.
    workers : int, optional
        How many processes; by default one for each core. In a browser, Python has only one.
    executor : concurrent.futures.Executor, optional
        One of your own, to use in their place.
    progress : bool
        Show a progress bar.

    Returns
    -------
    pandas.DataFrame
        A row for each run. `gap` is the percentage above the relaxed `bound`, and `excess` that
        above the proven `optimum`. `start` says how the run began, and `evaluations` and `seconds`
        what it spent. `evaluations` is NaN if they were not seen. A run that fails has its reason
        in `error`. For several DCs, `bound` is the one that `solve_network` proves, and `optimum`
        is the cost of the best plan known. With costs of your own, they are the optimum without
        those costs, and the best cost found. `improvements` has the run's curve, and each option
        that `partial` sets has a column. `replay` opens any row.

    Raises
    ------
    InputError
        For a bad argument, if `out` holds results that may not be this study's, or if another
        study is writing to it.

    Examples
    --------
    >>> results = study([5], 3, [perturb], workers=1, progress=False)
    >>> results.shape[0], bool((results.excess > -1e-7).all())
    (3, True)
    >>> own = [random_instance(4), random_instance(6)]
    >>> study(instances=own, algorithms=perturb, repeats=2, workers=1, progress=False).n.tolist()
    [4, 4, 6, 6]
    >>> study([6], 1, dcs=2, workers=1, progress=False).algorithm.tolist()
    ["Cooper's alternation", 'Relocation search']
    """
    import pandas as pd

    seed = whole("seed", seed, 0)
    repeats = whole("repeats", repeats, 1)
    dcs = None if dcs is None else whole("dcs", dcs, 1)
    workers = None if workers is None else whole("workers", workers, 1)
    own = own_subjects(instances, dcs)
    describes_random_ones = sizes is not SIZES or ranges or metric != "sqeuclidean"
    if own and describes_random_ones:
        problem = "sizes, metric and ranges are for random instances"
        raise InputError(problem, "leave them out", argument="instances")
    for name in ranges or {}:
        choice("A key of ranges", name, [*RANGES, "skew", "hard"])
    # One instance is drawn here, so that a bad argument fails at once and not in every run.
    subjects = [each.subject for each in own] or [
        subject_of(random_instance(1, 0, metric, **(ranges or {})), dcs)
    ]
    places_several = isinstance(subjects[0], Problem)
    changed = next((each for each in map(instance_of, subjects) if each.has_own_costs), None)
    if algorithms is PUBLISHED and places_several:
        algorithms = (cooper, relocation_search)
    if algorithms is PUBLISHED and changed:
        algorithms = (perturb, local_search)
    design = Design(
        algorithms=_checked_algorithms(algorithms, changed or subjects[0]),
        metric=None if own else metric,
        ranges=dict(ranges or {}),
        warm_start=bool(warm_start) and not (places_several or changed),
        stop_after=time_limit(stop_after),
        max_evaluations=checked_budget(max_evaluations),
        dcs=dcs,
        places_several=places_several,
        has_own_costs=bool(changed),
    )
    marks = Marks(design, own)
    # A worker must run the code that the rows describe, even if its files have been edited since.
    used = [*design.algorithms.values(), *subjects] if out and executor is None else []
    pool = Workers(workers if has_threads() else 1, executor, modules_of(used))

    with contextlib.nullcontext() if out is None else opened(out) as journal:
        first_jobs = _own_jobs(own, seed) if own else _random_jobs(sizes, instances, seed, journal)
        jobs = _repeated(first_jobs, repeats, tuple(design.algorithms))
        rows = _run(marks, jobs, journal, trust, pool, progress)
    results = pd.DataFrame(rows, columns=marks.columns)
    if progress and (note := note_on_unknown_effort(results)):
        print(note, file=sys.stderr)
    return results


def _run(
    marks: Marks,
    jobs: list[Job],
    journal: Journal | None,
    trust: bool,
    workers: Workers,
    progress: bool,
) -> list[Row]:
    """A row for each run, in the order of the jobs. Those that the file holds are not run again."""
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # Its monitor is a thread, and a browser has none.
    design = marks.design
    order = [job.key(label) for job in jobs for label in job.labels]
    done = marks.resumable(journal, order, yes_or_no("trust", trust)) if journal else {}

    def finished() -> dict[Key, Row]:
        rows = {each: done[each] for each in order if each in done}
        return with_best_known(rows) if design.places_several or design.has_own_costs else rows

    with contextlib.ExitStack() as stack:
        if journal:
            journal.begin(marks.columns)
            stack.callback(lambda: journal.end(finished()))
        stack.enter_context(running(design.algorithms.values()))
        bar = tqdm(total=len(order), initial=len(finished()), unit=" runs", disable=not progress)
        stack.enter_context(bar)
        batches = _results(design, _unfinished(jobs, done), workers)
        for batch in stack.enter_context(contextlib.closing(batches)):
            rows = [marks.marked(row, row["stopped_at"]) for row in batch]
            if journal:
                journal.append(rows)
            done.update({key(row): row for row in rows})
            bar.update(len(rows))
    return list(finished().values())


def _checked_algorithms(algorithms: Any, subject: Subject) -> dict[str, Any]:
    """The algorithms by label. One that cannot run on this subject is refused."""
    by_label = labelled(algorithms)
    instance = instance_of(subject)
    for label, algorithm in by_label.items():
        heuristic = Heuristic(algorithm)
        heuristic.check_kind(subject)
        if heuristic.is_relaxed(heuristic.bound):  # Its cost would become the best found.
            instance.refuse_own_costs(label, "it is relaxed, and the best found uses powers of two")
        if instance.has_own_costs:
            heuristic.check_options(instance, heuristic.bound)
    return by_label


def _own_jobs(own: list[Own], seed: int) -> list[Job]:
    """The first repeat on each of the user's instances."""
    return [
        Job(instance_of(each.subject).n, place, each, seed + place)
        for place, each in enumerate(own)
    ]


def _random_jobs(sizes: Any, count: Any, seed: int, journal: Journal | None) -> list[Job]:
    """The first repeat on each random instance."""
    listed = np.ravel(list(sizes) if isinstance(sizes, Iterable) else [sizes]).tolist()
    if any(isinstance(size, SUBJECTS) for size in listed):
        remedy = "write study(instances=[...], algorithms=[...])"
        raise InputError("sizes holds an instance or a network", remedy, argument="sizes")
    # In a file of an earlier release the instances count up from the seed, and they go on so.
    is_older = journal and min((row["instance"] for row in journal.rows), default=0) == seed
    first = seed if is_older else seed * STUDIES_APART
    seeds = range(first, first + whole("instances", count, 1))
    distinct = dict.fromkeys(whole("sizes", n, 1) for n in listed)
    # Many libraries take only seeds below 2**32, and the repeats need room too.
    return [Job(n, each, None, each % 2**31) for n in distinct for each in seeds]


def _repeated(first_jobs: list[Job], repeats: int, labels: tuple[str, ...]) -> list[Job]:
    return [
        job._replace(repeat=repeat, seed=job.seed + repeat * SEEDS_APART, labels=labels)
        for job in first_jobs
        for repeat in range(repeats)
    ]


def _unfinished(jobs: list[Job], done: Mapping[Key, Row]) -> list[Job]:
    """The runs that have no row yet."""
    left = []
    for job in jobs:
        labels = tuple(label for label in job.labels if job.key(label) not in done)
        if labels:
            left.append(job._replace(labels=labels))
    # The sizes take turns, so that the bar's estimate holds and a part of a study is of use.
    return sorted(left, key=lambda job: job.instance)


def _results(design: Design, jobs: list[Job], workers: Workers) -> Generator[list[Row], None, None]:
    """The rows of each job, or of a few, as they finish."""
    if workers.executor is None and workers.processes == 1:
        yield from (design.batch([job]) for job in jobs)
        return
    processes = workers.processes or os.cpu_count() or 1
    size = max(1, min(BATCH, len(jobs) // processes))
    batches = [jobs[first : first + size] for first in range(0, len(jobs), size)]
    yield from _shared(design, batches, workers)


def _shared(
    design: Design, batches: list[list[Job]], workers: Workers
) -> Generator[list[Row], None, None]:
    """The rows of each batch. If one kills its worker, each of its runs is tried alone."""
    with contextlib.closing(share(design.batch, batches, workers)) as results:
        for batch, rows in results:
            singles = [[job._replace(labels=(label,))] for job in batch for label in job.labels]
            if rows is None and len(singles) > 1:
                yield from _shared(design, singles, workers)
            else:
                yield rows or design.rows(batch[0], worker_died=True)
