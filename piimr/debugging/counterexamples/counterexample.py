"""`counterexample`: a small instance on which a heuristic goes wrong."""

import functools
import math
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, number, whole, yes_or_no
from ...core.geometry.metrics import checked_metric
from ...core.model.instance import Instance, checked_instance
from ..recording.heuristic import Heuristic
from ..running.deadline import STOP_AFTER
from ..running.subjects import Subject, instance_of, subject_of
from .cases import DrawnCase
from .failure_search import Draw, FailureSearch
from .judge import Judge, Verdict
from .parts import Part
from .printed_code import code_for, literal

if TYPE_CHECKING:
    from ...network.result import Network

METRICS = ("euclidean", "sqeuclidean", "manhattan", 1.5, "great-circle")
OWN_TRIES = 20
"""How many starts and seeds are tried on the user's own instance."""


@dataclass(frozen=True, eq=False, repr=False)
class Counterexample:
    """An instance on which an algorithm goes wrong. It prints as Python that rebuilds it.

    Attributes
    ----------
    instance : Instance
    dcs : int or None
        The most DCs, if the search was given a number of them.
    start : ndarray or None
        The start that the algorithm was handed, if any. For several DCs it has a row for each.
    seed : int
    reason : str
        What goes wrong.
    excess : float
        Percent above the optimum. With your own costs or several DCs, it is measured from the best
        solution found. It is NaN if the algorithm goes wrong in another way.
    step : int
        The step that matters: the flagged one, the last before an error, or the last improvement.
    algorithm : callable
    notes : tuple of str
        What else the search saw: a failure that a fresh copy did not repeat.
    """

    _subject: Subject
    start: Array | None
    seed: int
    reason: str
    excess: float
    step: int
    algorithm: Any
    notes: tuple[str, ...] = ()
    _stop_after: float = STOP_AFTER

    @property
    def instance(self) -> Instance:
        return instance_of(self._subject)

    @property
    def dcs(self) -> int | None:
        return getattr(self._subject, "dcs", None)

    def explore(self) -> Any:
        """Open the explorer on this run, at the step that matters."""
        heuristic = Heuristic(self.algorithm)
        options = heuristic.to_explore(self.seed, self.start, self.step, self._stop_after)
        # The package hands out `explore` on first use, so this layer needs no widgets.
        return sys.modules["piimr"].explore(self._subject, self.algorithm, **options)

    def __repr__(self) -> str:
        comments = [f"# {' '.join(text.split())}" for text in (self.reason, *self.notes)]
        start = f"start, seed = {literal(self.start)}, {self.seed}"
        return "\n".join([*comments, "import piimr", "", *code_for(self._subject), start])


def counterexample(
    algorithm: Any,
    excess: float = 0.0,
    seed: int = 0,
    time_limit: float = 20,
    *,
    instance: Instance | None = None,
    dcs: "int | Network | None" = None,
    warm_start: bool = False,
    metrics: Iterable[str | float] = METRICS,
    tries: int | None = None,
    stop_after: float | None = None,
    shrink: bool = True,
    progress: bool = True,
) -> Counterexample | None:
    """Search for a small instance on which an algorithm fails, is flagged, or ends too high.

    It draws uneven instances, climbs towards worse ones, then shrinks the worst to few retailers
    and round numbers. It runs a copy of the algorithm, and confirms each find on a fresh copy. The
    result depends only on `seed`, unless the clock cuts the search or a run short.

    Parameters
    ----------
    algorithm : callable
        Ours or yours. Set its options with `functools.partial`.
    excess : float
        How many percent above the proven optimum an answer may be. With your own costs, it is
        measured from the best that `solve` finds. Several DCs are measured from the plan of
        `solve_network`, and 0.01% is always allowed.
    seed : int
        For the search.
    time_limit : float
        In seconds. The last run, and those that confirm a find, may go past it.
    instance : Instance, optional
        It is tried first, and shrunk if the algorithm goes wrong on it. If not, new instances are
        drawn in the same area, with its metric, its `extra_cost` and its `location_cost`.
    dcs : int or Network, optional
        The most DCs, if the algorithm places several. With a network, the search keeps its sites
        and options, and tries a few of its retailers at a time.
    warm_start : bool
        Start from IterativeRelaxed's location, and not from a point that the search picks. This is
        only for one DC and the published costs.
    metrics : list of str or float
        Those to try.
    tries : int, optional
        How many instances to try before shrinking. By default, 600 more after the first find.
    stop_after : float, optional
        Seconds after which one run is stopped, which counts as going wrong. By default, a quarter
        of `time_limit`.
    shrink : bool
        If False, give the worst instance as it was found, which is quicker.
    progress : bool
        Show a progress bar.

    Returns
    -------
    Counterexample or None
        None if the search found nothing, which is no proof that there is nothing.

    Raises
    ------
    InputError
        For a bad argument, an option that the algorithm needs and lacks, or an algorithm that
        cloudpickle cannot copy.

    Examples
    --------
    >>> def at_the_supplier(instance):
    ...     return instance.locations[0]
    >>> found = counterexample(at_the_supplier, excess=10, tries=20, progress=False)
    >>> found.instance.n <= 3, found.excess > 10
    (True, True)
    """
    from tqdm import tqdm

    seconds = number("time_limit", time_limit, 0, above=True)
    excess = number("excess", excess, 0)
    seed = whole("seed", seed, 0)
    tries = None if tries is None else whole("tries", tries, 1)
    shrink = yes_or_no("shrink", shrink)
    stop_after = seconds / 4 if stop_after is None else stop_after
    stop_after = number("stop_after", stop_after, 0, above=True)
    given = None if instance is None else checked_instance(instance)
    if yes_or_no("warm_start", warm_start):
        _check_warm_start(given, dcs)
    stages = _stages(given, dcs, metrics, tries)
    judge = Judge(algorithm, excess, bool(warm_start), stop_after)
    _check_options(judge.heuristic, stages[0][0])

    tqdm.monitor_interval = 0  # It then starts no thread, which a browser does not have.
    layout = "{percentage:3.0f}%|{bar}| {elapsed} {desc}"
    with tqdm(total=1, bar_format=layout, leave=False, disable=not progress) as bar:

        def report(share: float, text: str) -> None:
            bar.set_description_str(text, refresh=False)
            bar.update(max(0, min(share, 0.999) - bar.n))

        search = FailureSearch(judge, seed, seconds, report)
        finds = (search.find(draw, most, shrink) for draw, most in stages)
        found = next(filter(None, finds), None)
    return _result(algorithm, judge, found, search.unrepeated)


def _check_warm_start(given: Instance | None, dcs: Any) -> None:
    if dcs is not None:
        raise InputError("Several DCs have no warm start", "leave it out", argument="warm_start")
    if given is not None:
        given.refuse_own_costs("A warm start", "it comes from the relaxed published model")


def _stages(
    given: Instance | None, dcs: Any, metrics: Any, tries: int | None
) -> list[tuple[Draw, int | None]]:
    """For each stage of the search, what draws its cases and how many it tries."""
    if hasattr(dcs, "instance"):  # A network, or its problem.
        if metrics is not METRICS or given is not None:
            problem = "A network has its own sites and metric"
            raise InputError(problem, "leave metrics and instance out", argument="metrics")
        return [(functools.partial(Part.draw, whole=subject_of(dcs)), tries)]
    count = None if dcs is None else whole("dcs", dcs, 1)
    if given is None:
        return [(functools.partial(DrawnCase.draw, metrics=_checked(metrics), dcs=count), tries)]
    if metrics is not METRICS:
        raise InputError("An instance has its own metric", "leave metrics out", argument="metrics")
    own = functools.partial(Part.draw_all, whole=subject_of(given, count))
    new = functools.partial(DrawnCase.draw, metrics=[given.metric], dcs=count, like=given)
    return [(own, min(tries or OWN_TRIES, OWN_TRIES)), (new, tries)]


def _checked(metrics: Any) -> list[str | float]:
    if isinstance(metrics, str) or not np.iterable(metrics):
        metrics = [metrics]
    checked = [checked_metric(metric) for metric in metrics]
    if not checked:
        remedy = 'give at least one, such as "euclidean"'
        raise InputError("metrics is empty", remedy, argument="metrics")
    return checked


def _check_options(heuristic: Heuristic, draw: Draw) -> None:
    """A missing or bad option is the caller's mistake, and must not be reported as a find."""
    example = draw(np.random.default_rng(0)).subject()
    assert example is not None
    heuristic.check_kind(example)
    options = heuristic.options(example, {})
    for name in heuristic.missing(example, options):
        remedy = "set it by functools.partial"
        if name in ("dcs", "cost"):
            remedy += ", or give dcs= if it places several DCs"
        raise InputError(f"{heuristic.name} needs {name}", remedy, argument="algorithm")
    heuristic.check_options(example, options)


def _result(
    algorithm: Any, judge: Judge, found: Verdict | None, unrepeated: Verdict | None
) -> Counterexample | None:
    """The confirmed find, or else the one that did not repeat, if there is either."""
    label = judge.heuristic.label
    texts = [f"{label} {found.reason}"] if found else []
    if unrepeated:
        texts.append(
            f"A failure of {label} did not repeat on a fresh copy of it. That happens if code "
            "keeps state between runs, reads the clock, or draws random numbers without its "
            f"`seed`. The search saw that it {unrepeated.reason}"
        )
    verdict = found or unrepeated
    if verdict is None:
        return None
    return Counterexample(
        _subject=verdict.trial.subject,
        start=verdict.trial.start,
        seed=verdict.seed,
        reason=texts[0],
        excess=found.excess if found else math.nan,
        step=verdict.step,
        algorithm=algorithm,
        notes=tuple(texts[1:]),
        _stop_after=judge.stop_after if verdict.path is None else max(STOP_AFTER, judge.stop_after),
    )
