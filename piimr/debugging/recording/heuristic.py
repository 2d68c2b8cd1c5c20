"""One face for whatever is passed as an algorithm: ours, or any callable of a user's."""

import functools
import inspect
import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from ...core.algorithms.declaration import Control, Ring, declaration_of
from ...core.errors import InputError, choice
from ...core.model.instance import Instance
from ...core.model.steps import Step
from ...network.given import allowed_locations
from ...network.heuristics import as_steps
from ...network.problem import Problem
from ..one_dc.checks import OneDcChecks
from ..one_dc.runner import OneDcRunner
from ..reading.sources import Listing, is_ours
from ..running.deadline import OutOfTime
from ..running.runner import Keeper, Runner
from ..running.seeding import Options, draws_random_numbers
from ..running.subjects import Subject, random_start
from ..several_dcs.checks import PlanChecks
from ..several_dcs.runner import PlanRunner

STOP_AFTER = 30.0
"""Seconds after which a run that someone is waiting for is stopped."""

Checks = OneDcChecks | PlanChecks


class Outcome(NamedTuple):
    """How a run ended. If it failed, `error` says why, `cost` is NaN and there is no `answer`.

    `cost` is the true cost, even if the heuristic rounded it. `evaluations` is NaN if the effort
    is unknown, and `evaluations_seen` is the number that piimr made for it in any case. `ending`
    is "answer", "error" or "time limit". A run that ends with a faulty answer has the first.
    """

    answer: Any
    cost: float
    steps: int
    evaluations: float
    seconds: float
    error: str
    evaluations_seen: int = 0
    ending: str = "answer"


class Heuristic:
    """A callable of an instance that yields steps or returns an answer, with options bound.

    Attributes
    ----------
    function : callable
    bound : dict
        The options that `functools.partial` has set.
    declaration : Declaration or None
        What it says about itself. A plain function has none.
    is_ours : bool
        Whether it is part of piimr. Its steps then need no checking.
    parameters : dict of str to inspect.Parameter
        Those after the instance.
    """

    def __init__(self, function: Any) -> None:
        if not callable(function):
            raise InputError(
                f"The algorithm is a {type(function).__name__}",
                "pass the function itself, such as piimr.perturb, without calling it",
                argument="algorithm",
            )
        self.bound: dict[str, Any] = {}
        while isinstance(function, functools.partial) and not function.args:
            self.bound = function.keywords | self.bound
            function = function.func
        self.name: str = getattr(function, "__name__", type(function).__name__)
        self.function: Callable[..., Any] = as_steps(function)
        self.declaration = declaration_of(self.function)
        self.is_ours = is_ours(self.function)
        self.title = self.declaration.title if self.declaration else self.name
        try:
            rest = list(inspect.signature(self.function).parameters.values())[1:]
        except ValueError:  # Compiled code may have no signature.
            rest = []
        named = [p for p in rest if p.kind not in (p.VAR_KEYWORD, p.VAR_POSITIONAL)]
        self.parameters = {parameter.name: parameter for parameter in named}
        self._takes_any_option = any(p.kind is p.VAR_KEYWORD for p in rest)
        self.check(self.bound)

    # What it is

    @property
    def label(self) -> str:
        """The title with the bound options, as in "Perturb (step=5)"."""
        options = ", ".join(f"{k}={getattr(v, '__name__', v)}" for k, v in self.bound.items())
        return f"{self.title} ({options})" if options else self.title

    @property
    def places_several(self) -> bool:
        """Whether it is declared to place several DCs."""
        return self.declaration is not None and self.declaration.kind == "several DCs"

    @property
    def has_watched_values(self) -> bool:
        """Whether its steps may have locals or named values to keep."""
        return not self.is_ours or bool(self.declaration and self.declaration.watched)

    @functools.cached_property
    def is_random(self) -> bool:
        """Whether it is a user's heuristic whose code uses random numbers."""
        return not self.is_ours and draws_random_numbers(self.function, self.bound.values())

    @property
    def controls(self) -> Mapping[str, Control]:
        """The controls that it declares."""
        return getattr(self.declaration, "controls", None) or {}

    @property
    def rings(self) -> dict[str, type]:
        """The options that are set by dragging a ring, and the geometry that has each ring."""
        marks = self.declaration.marks if self.declaration else ()
        return {mark.option: mark.geometry for mark in marks if isinstance(mark, Ring)}

    @functools.cached_property
    def listing(self) -> Listing:
        """A user's source, and the place in it of each line that runs."""
        return Listing(self.function, self.bound.values())

    @property
    def code(self) -> Sequence[str]:
        """The pseudocode, or the source and then that of its helpers, where it can be found."""
        return self.declaration.pseudocode if self.declaration else self.listing.lines

    def takes(self, name: str) -> bool:
        """Whether it can be given this option."""
        return name in self.parameters or self._takes_any_option

    def is_relaxed(self, options: Mapping[str, Any]) -> bool:
        """Whether its intervals are allowed to be other than powers of two."""
        return self.policy(options) != "power-of-two"

    def policy(self, options: Mapping[str, Any]) -> str:
        """The policy of `solve` whose optimum it is to be measured by."""
        usual = "relaxed" if getattr(self.function, "relaxed", False) else "power-of-two"
        # A plain function's own `policy` may mean anything.
        return options.get("policy", usual) if self.declaration else usual

    @property
    def needs_start(self) -> bool:
        """Whether it takes a start, and no bound option has settled where it begins."""
        return "start" in self.parameters and not self.bound.keys() & {"start", "random_vector"}

    # Its arguments

    def check(self, names: Iterable[str]) -> None:
        """Refuse an option that the function does not take."""
        for name in names:
            if not self.takes(name):
                choice(f"An option of {self.name}", name, self.parameters or ["(it has none)"])

    def check_kind(self, subject: Subject) -> None:
        """Refuse an algorithm for one DC where several are wanted, or the other way around."""
        if self.declaration is None or self.places_several == isinstance(subject, Problem):
            return
        if self.places_several:
            problem = f"{self.title} places several DCs"
            raise InputError(problem, "give dcs=, or a network", argument="algorithm")
        raise InputError(
            f"{self.title} places one DC",
            "for several, use piimr.lessons.cooper, or a function that gives their locations",
            argument="algorithm",
        )

    def check_options(self, subject: Subject, options: Mapping[str, Any]) -> None:
        """Raise the error that one of our algorithms has for a bad option.

        That is the caller's mistake, and must not be shown as a fault of the algorithm.
        """
        self.check_kind(subject)
        if self.is_ours and not isinstance(subject, Problem):
            next(self.steps(subject, options))

    def options(
        self, subject: Subject, given: Mapping[str, Any], seed: int = 0, start: Any = None
    ) -> Options:
        """The arguments for a run: `given`, then the bound ones, then those that piimr fills in.

        Those are `seed` and `start`, and for several DCs `dcs`, if the function names them.
        """
        if isinstance(subject, Problem):
            offered = self._offered_for_several(subject, seed, start)
        else:
            offered = self._offered_for_one(subject, seed, start)
        if "seed" in self.parameters:
            offered["seed"] = seed
        options = Options(offered | self.bound | dict(given))
        own_seed = options.get("seed")
        options.seed = int(own_seed) if isinstance(own_seed, Integral) else seed
        return options

    def _offered_for_one(self, instance: Instance, seed: int, start: Any) -> dict[str, Any]:
        """A start is drawn only for a function that has no default for it."""
        parameter = self.parameters.get("start")
        if parameter is None:
            return {}
        if start is None and parameter.default is parameter.empty:
            start = random_start(instance, seed)
        return {} if start is None else {"start": np.array(start, dtype=float)}

    def _offered_for_several(self, problem: Problem, seed: int, start: Any) -> dict[str, Any]:
        if not self.parameters.keys() & {"start", "dcs"}:
            return {}
        if start is None:
            start = random_start(problem, seed)
        start = np.array(allowed_locations(problem, "start", start))
        offered = {"start": start, "dcs": problem.dcs or len(start)}
        return {name: value for name, value in offered.items() if name in self.parameters}

    def missing(self, subject: Subject, options: Mapping[str, Any]) -> list[str]:
        """The parameters that have no default, and that nobody fills in."""
        filled = {*options, "cost"} if isinstance(subject, Problem) else set(options)
        required = [name for name, p in self.parameters.items() if p.default is p.empty]
        return [name for name in required if name not in filled]

    def to_explore(self, seed: int, start: Any, frame: int, stop_after: float) -> dict[str, Any]:
        """The keywords with which `explore` opens one run, leaving its own parameters to it."""
        wanted: dict[str, Any] = {"frame": frame}
        if stop_after != STOP_AFTER:
            wanted["stop_after"] = stop_after
        keywords = {name: value for name, value in wanted.items() if name not in self.parameters}
        if "seed" not in self.bound:
            keywords["seed"] = seed
        if start is not None:
            keywords["start"] = start
        return keywords

    # Running it

    def runner(self, subject: Subject, keeper: Keeper | None = None) -> Runner:
        """What runs it once on this subject."""
        self.check_kind(subject)
        if isinstance(subject, Problem):
            return PlanRunner(subject, self, keeper or Keeper())
        return OneDcRunner(subject, self, keeper or Keeper())

    def checks(self, subject: Subject, options: Mapping[str, Any]) -> Checks:
        """What finds the faults in its steps."""
        if isinstance(subject, Problem):
            return PlanChecks(subject)
        return OneDcChecks(subject, self.is_relaxed(options), self.is_random)

    def steps(self, instance: Instance, options: Mapping[str, Any]) -> Iterator[Step]:
        """Its steps for one DC: a declared algorithm's as they come, and others' at the end."""
        self.check_kind(instance)
        if self.declaration:
            algorithm: Any = self.function
            return algorithm.steps(instance, **options)
        collector = _Collector()
        _finish(self.runner(instance, collector), options)
        return iter(collector.steps)

    def answer(self, subject: Subject, options: Mapping[str, Any]) -> tuple[Any, int]:
        """The answer, unchecked, and how many steps there were. Errors pass through."""
        runner = self.runner(subject)
        _finish(runner, options)
        return runner.last, runner.count

    def attempt(
        self, subject: Subject, options: Mapping[str, Any], stop_after: float = STOP_AFTER
    ) -> Outcome:
        """Run it and check its answer. Only an interrupt passes through."""
        runner = self.runner(subject)
        checks = self.checks(subject, options)
        ending = "answer"
        try:
            runner.run(options, stop_after)
            error = " ".join(checks.faults(runner.last).values())
        except (Exception, SystemExit, OutOfTime) as problem:
            error = " ".join(why_stopped(problem, stop_after).split())
            ending = ending_by(problem)
        return Outcome(
            answer=None if error else runner.last,
            cost=math.nan if error else checks.true_costs([runner.last]).item(),
            steps=runner.count,
            evaluations=math.nan if runner.unknown_effort else runner.evaluations,
            seconds=runner.seconds,
            error=error,
            evaluations_seen=runner.evaluations,
            ending=ending,
        )


class _Collector(Keeper):
    def __init__(self) -> None:
        self.steps: list[Step] = []

    def keep(self, step: Step, evaluations: int, seconds: float) -> None:
        self.steps.append(step)

    def forget(self) -> None:
        self.steps.clear()


def _finish(runner: Runner, options: Mapping[str, Any]) -> None:
    try:
        runner.run(options, STOP_AFTER)
    except OutOfTime as problem:
        raise InputError(f"{runner.name}: {why_stopped(problem, STOP_AFTER)}") from None


def ending_by(problem: BaseException) -> str:
    """What to call the end of a run that raised this."""
    if isinstance(problem, OutOfTime):
        return "time limit"
    return "interrupt" if isinstance(problem, KeyboardInterrupt) else "error"


def why_stopped(problem: BaseException, stop_after: float) -> str:
    """A sentence about what ended a run early."""
    if isinstance(problem, OutOfTime):
        return f"Stopped at the time limit of {stop_after:g} s, before its end."
    return f"{type(problem).__name__}: {problem}"


def labelled(algorithms: Any) -> dict[str, Any]:
    """Algorithms by label, from a dict, a list or a single one."""
    if isinstance(algorithms, Mapping):
        pairs = [(str(label), function) for label, function in algorithms.items()]
    elif isinstance(algorithms, Iterable) and not isinstance(algorithms, str):
        pairs = [(Heuristic(each).label, each) for each in algorithms]
    else:
        pairs = [(Heuristic(algorithms).label, algorithms)]
    if not pairs or len(dict(pairs)) < len(pairs):
        raise InputError(
            "algorithms is empty or repeats a name",
            "give a dict of labels to functions",
            argument="algorithms",
        )
    return dict(pairs)
