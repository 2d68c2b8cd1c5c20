"""`counterexample`: a small instance on which a heuristic goes wrong."""

import functools
import math
import sys
import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.arrays import Array
from ...core.errors import InputError, number, whole, yes_or_no
from ...core.geometry.metrics import checked_metric
from ...core.model.instance import Instance
from ...core.text import listed
from ...network.problem import Problem
from ...network.result import Network
from ..recording.heuristic import STOP_AFTER, Heuristic
from ..running.subjects import Subject, instance_of
from .cases import DrawnCase
from .failure_search import Draw, FailureSearch
from .judge import STOPPED, Judge, Verdict
from .kept_state import KeptState
from .network_parts import NetworkPart
from .patience import Patience
from .printed_code import code_for, literal

METRICS = ("euclidean", "sqeuclidean", "manhattan", 1.5, "great-circle")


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
        Percent above the optimum, or for several DCs above the best plan known. It is NaN if the
        algorithm goes wrong in another way.
    step : int
        The step that matters: the flagged one, the last before an error, or the last improvement.
    algorithm : callable
    notes : tuple of str
        What else the search saw: slow runs, or state that is kept between runs.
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
        return self._subject.dcs if isinstance(self._subject, Problem) else None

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
    dcs: int | Network | None = None,
    warm_start: bool = False,
    metrics: Iterable[str | float] = METRICS,
    tries: int | None = None,
    shrink: bool = True,
    progress: bool = True,
) -> Counterexample | None:
    """Search for a small instance on which an algorithm raises, is flagged, or ends too high.

    It draws uneven instances, climbs towards worse ones, then shrinks the worst to few retailers
    and round numbers. Each find is run again on a fresh copy of the algorithm. The result depends
    only on `seed`, unless the time limit cuts the search or a run short.

    Parameters
    ----------
    algorithm : callable
        Ours or yours. Set its options with `functools.partial`.
    excess : float
        How many percent above the proven optimum an answer may be. Several DCs are measured
        against the plan of `solve_network`, and 0.01% is always allowed.
    seed : int
        For the search.
    time_limit : float
        In seconds. The runs that confirm a find may go past it.
    dcs : int or Network, optional
        The most DCs, if the algorithm places several. With a network, the search keeps its sites
        and options, and tries a few of its retailers at a time.
    warm_start : bool
        Start from IterativeRelaxed's location, and not from a point that the search picks. This is
        only for one DC.
    metrics : list of str or float
        Those to try.
    tries : int, optional
        How many instances to try before shrinking. By default, 600 more after the first find.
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
        For a bad argument, or an option that the algorithm needs and lacks.

    Warns
    -----
    UserWarning
        If it found nothing, and had to stop some runs because they were slow.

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
    if yes_or_no("warm_start", warm_start) and dcs is not None:
        raise InputError("Several DCs have no warm start", "leave it out", argument="warm_start")
    draw = _drawing(metrics, dcs)
    heuristic = Heuristic(algorithm)
    _check_options(heuristic, draw)

    judge = Judge(heuristic, KeptState(algorithm), excess, bool(warm_start), Patience(seconds))
    layout = "{percentage:3.0f}%|{bar}| {elapsed} {desc}"
    with tqdm(total=1, bar_format=layout, leave=False, disable=not progress) as bar:

        def report(share: float, text: str) -> None:
            bar.set_description_str(text, refresh=False)
            bar.update(max(0, min(share, 0.999) - bar.n))

        search = FailureSearch(judge, draw, seed, report)
        found = search.find(tries, shrink)
    if judge.keeps_state:  # What the search left there would change the user's next run.
        judge.state.restore()
    if found:
        return _result(algorithm, judge, found, is_confirmed=True)
    if search.unrepeated:
        return _result(algorithm, judge, search.unrepeated, is_confirmed=False)
    if note := judge.patience.note(heuristic.label):
        warnings.warn(f"No counterexample was found. {note}", stacklevel=2)
    return None


def _drawing(metrics: Any, dcs: Any) -> Draw:
    """What draws the search's cases."""
    if isinstance(dcs, Network | Problem):
        if metrics is not METRICS:
            problem = "A network has its own metric"
            raise InputError(problem, "leave metrics out", argument="metrics")
        whole_problem = dcs.problem if isinstance(dcs, Network) else dcs
        return functools.partial(NetworkPart.draw, whole=whole_problem)
    if isinstance(metrics, str) or not np.iterable(metrics):
        metrics = [metrics]
    checked = [checked_metric(metric) for metric in metrics]
    if not checked:
        remedy = 'give at least one, such as "euclidean"'
        raise InputError("metrics is empty", remedy, argument="metrics")
    count = None if dcs is None else whole("dcs", dcs, 1)
    return functools.partial(DrawnCase.draw, metrics=checked, dcs=count)


def _check_options(heuristic: Heuristic, draw: Draw) -> None:
    """A missing or bad option is the caller's mistake, and must not be reported as a find."""
    example = draw(np.random.default_rng(0)).subject()
    heuristic.check_kind(example)
    options = heuristic.options(example, {})
    for name in heuristic.missing(example, options):
        remedy = "set it by functools.partial"
        if name in ("dcs", "cost"):
            remedy += ", or give dcs= if it places several DCs"
        raise InputError(f"{heuristic.name} needs {name}", remedy, argument="algorithm")
    heuristic.check_options(example, options)


def _result(algorithm: Any, judge: Judge, verdict: Verdict, is_confirmed: bool) -> Counterexample:
    label = judge.heuristic.label
    notes = [judge.why_unrepeatable, judge.patience.note(label)]
    excess = verdict.excess
    if not is_confirmed:
        excess = math.nan
        reason = (
            f"{notes.pop(0)} A fresh copy of it does not repeat this failure, which the search saw "
            f"on the instance below: it {verdict.reason}"
        )
    elif verdict.kind == STOPPED:
        notes.pop()
        reason = (
            f"{label} probably does not end. It was stopped after {verdict.limit:.2g} s. "
            f"{judge.patience.evidence()}"
        )
    else:
        reason = f"{label} {verdict.reason}"
        if judge.state.iterators:
            names = listed([f"`{name}`" for name in judge.state.iterators], 4)
            reason = (
                f"{reason.rstrip('.')}. This find is not confirmed: the code may keep state "
                f"between runs in {names}, and an iterator cannot be put back as it was."
            )
    return Counterexample(
        _subject=verdict.trial.subject,
        start=verdict.trial.start,
        seed=verdict.trial.options.seed,
        reason=reason,
        excess=excess,
        step=verdict.step,
        algorithm=algorithm,
        notes=tuple(filter(None, notes)),
        _stop_after=verdict.limit or max(STOP_AFTER, 20 * verdict.seconds),
    )
