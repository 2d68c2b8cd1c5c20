"""What turns a generator into a function that returns a Solution."""

import copy
import functools
import inspect
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, ParamSpec, Protocol, TypeVar, cast

from ..errors import InputError
from ..model.instance import Instance, checked_instance
from ..model.solution import Solution
from ..model.steps import Step
from .declaration import Control, Declaration, Ring, Watched
from .moves import State
from .progress import with_progress
from .pseudocode import Action, Line, as_step, as_steps

P = ParamSpec("P")
T = TypeVar("T")


class Algorithm(Protocol[P]):
    """The type of a function that `algorithm` has made."""

    __name__: str
    __call__: Callable[P, Solution]
    steps: Callable[P, Iterator[Step]]
    declaration: Declaration
    name: str
    title: str
    limit: int | None
    relaxed: bool


def algorithm(
    title: str,
    pseudocode: Sequence[Line],
    limit: int | None = None,
    relaxed: bool = False,
    *,
    anytime: bool = False,
    controls: Mapping[str, Control] | None = None,
    marks: Sequence[Ring | Watched] = (),
    for_own_costs: Algorithm[...] | None = None,
) -> Callable[[Callable[P, Iterator[Action]]], Algorithm[P]]:
    """Declare a generator to be an algorithm.

    Parameters
    ----------
    title : str
        Its name in reports and pictures.
    pseudocode : list of Line
        The lines that the generator yields. The last one that it yields holds its answer.
    limit : int, optional
        The most retailers that it takes.
    relaxed : bool
        Whether its intervals may be other than powers of two.
    anytime : bool
        Whether an interrupt should return its best so far, through its last Line.
    controls : dict of str to Control, optional
        How the explorer offers its options. Any other option gets a control from its default.
    marks : list of Ring or Watched
        What the explorer shows besides the DC's way, or lets the user drag.
    for_own_costs : function, optional
        Another algorithm with the same arguments, which runs if the instance has your own costs.

    Returns
    -------
    callable
        A decorator. It gives a function that returns a Solution. That function's attribute `steps`
        takes the same arguments, and gives the run one Step at a time.

    Raises
    ------
    InputError
        If the pseudocode is not a list of Lines. The algorithm raises it when it is given no
        instance or too large a one.

    Examples
    --------
    >>> import piimr
    >>> from piimr.core import optimise_intervals
    >>> STOP = Line("stop at the supplier", piimr.Event.DONE)
    >>> @algorithm("At the supplier", [STOP])
    ... def at_supplier(instance):
    ...     yield STOP(optimise_intervals(instance, instance.locations[0]))
    >>> at_supplier(piimr.example("three-shops")).algorithm
    'At the supplier'
    """
    lines = list(pseudocode)
    if not all(isinstance(line, Line) for line in lines):
        remedy = 'give a list of Lines, such as [Line("stop", Event.DONE)]'
        raise InputError("The pseudocode holds other things", remedy, argument="pseudocode")
    texts = [line.text for line in lines]
    declaration = Declaration(title, texts, "one DC", controls, marks, for_own_costs)

    def decorate(generator: Callable[P, Iterator[Action]]) -> Algorithm[P]:
        @functools.wraps(generator)
        def steps(*args: Any, **kwargs: Any) -> Iterator[Step]:
            instance = _instance(args, kwargs, title, limit)
            if for_own_costs and instance.has_own_costs:
                return for_own_costs.steps(*args, **kwargs)
            return as_steps(instance, lines, generator(*args, **kwargs), declaration.watched)

        @functools.wraps(generator)
        def run(*args: Any, **kwargs: Any) -> Solution:
            instance = _instance(args, kwargs, title, limit)
            if for_own_costs and instance.has_own_costs:
                return for_own_costs(*args, **kwargs)
            if anytime:
                kept = _until_interrupted(instance, lines, steps(*args, **kwargs))
                return _solution(instance, title, kept[-1], functools.partial(tuple, kept))
            answer = as_step(instance, lines, last(generator(*args, **kwargs)), None)
            options = {key: _snapshot(value) for key, value in kwargs.items()}
            replay = functools.partial(steps, *map(_snapshot, args), **options)
            return _solution(instance, title, answer, replay)

        steps.__qualname__ += ".steps"  # This is where pickle finds it.
        vars(run).update(
            __signature__=inspect.signature(generator).replace(return_annotation="Solution"),
            steps=steps,
            declaration=declaration,
            name=generator.__name__,
            title=title,
            limit=limit,
            relaxed=relaxed,
        )
        return cast(Algorithm[P], run)

    return decorate


def last(items: Iterable[T]) -> T:
    """The last item, without keeping the others."""
    return deque(items, maxlen=1)[0]


def _instance(
    args: tuple[Any, ...], kwargs: dict[str, Any], title: str, limit: int | None
) -> Instance:
    """The instance among an algorithm's arguments, if the algorithm takes it."""
    instance = checked_instance(args[0] if args else kwargs.get("instance"))
    if limit and instance.n > limit:
        raise InputError(
            f"{title} takes at most {limit:,} retailers, and this instance has "
            f"{instance.n:,}. Use piimr.solve, which proves the optimum and is faster."
        )
    return instance


def _until_interrupted(instance: Instance, lines: list[Line], steps: Iterator[Step]) -> list[Step]:
    """All the steps. After an interrupt, they end with the last line and the best so far."""
    kept: list[Step] = []
    try:
        for step in with_progress(steps):
            kept.append(step)
    except KeyboardInterrupt:
        if not kept:
            raise
        best = State(kept[-1].location, kept[-1].intervals, kept[-1].cost)
        stop = lines[-1](best, None, kept[-1].lower_bound, unfinished="interrupt")
        kept.append(as_step(instance, lines, stop, best))
    return kept


def _solution(
    instance: Instance, title: str, step: Step, replay: Callable[[], Iterable[Step]]
) -> Solution:
    facts = step.location, step.intervals, step.cost, step.lower_bound, step.explanation
    return Solution(instance, title, *facts, _replay=replay)


def _snapshot(argument: Any) -> Any:
    """A copy that the caller cannot change before the steps are replayed."""
    return argument if isinstance(argument, Instance) else copy.deepcopy(argument)
