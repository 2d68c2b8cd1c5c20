"""What turns a generator of steps into a function that returns a Solution."""

import copy
import functools
import inspect
import textwrap
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Generic, ParamSpec

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Array, frozen
from ..errors import InputError, whole
from ..geometry.metrics import checked_points
from ..model.instance import Instance
from ..model.solution import Solution
from ..model.steps import Step

P = ParamSpec("P")

TOLERANCE = 1e-12
"""A move must save this share of the cost to count, so rounding cannot make a search cycle."""


class Algorithm(Generic[P]):
    """Call it for a Solution, or its `steps` for the generator. The last step is the answer."""

    def __init__(
        self,
        generator: Callable[P, Iterator[Step]],
        title: str,
        pseudocode: str,
        limit: int | None = None,
        relaxed: bool = False,
    ) -> None:
        functools.update_wrapper(self, generator)
        self.__signature__ = inspect.signature(generator).replace(return_annotation=Solution)
        self._generator = generator
        self.name = generator.__name__
        self.title = title
        self.pseudocode = textwrap.dedent(pseudocode).strip().splitlines()
        self.limit = limit
        self.relaxed = relaxed

    def steps(self, *args: P.args, **kwargs: P.kwargs) -> Iterator[Step]:
        instance = instance_in(args, kwargs)
        if self.limit and instance.n > self.limit:
            raise InputError(
                f"{self.title} takes at most {self.limit:,} retailers, and this instance has "
                f"{instance.n:,}. Use piimr.solve, which proves the optimum and is faster."
            )
        return self._generator(*args, **kwargs)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Solution:
        answer = last(self.steps(*args, **kwargs))
        kept = {key: _snapshot(value) for key, value in kwargs.items()}
        replay = functools.partial(self.steps, *map(_snapshot, args), **kept)
        return self._solution(instance_in(args, kwargs), answer, replay)

    def _solution(
        self, instance: Instance, step: Step, replay: Callable[[], Iterable[Step]]
    ) -> Solution:
        facts = step.location, step.intervals, step.cost, step.lower_bound, step.explanation
        return Solution(instance, self.title, *facts, _replay=replay)

    def __reduce__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"<algorithm {self.name}>"


def algorithm(
    title: str, pseudocode: str, limit: int | None = None, relaxed: bool = False
) -> Callable[[Callable[P, Iterator[Step]]], Algorithm[P]]:
    """Declare an algorithm. `limit` is its most retailers; `relaxed`, that any interval will do."""
    return lambda generator: Algorithm(generator, title, pseudocode, limit, relaxed)


def last(steps: Iterable[Step]) -> Step:
    return deque(steps, maxlen=1)[0]


def checked_instance(instance: Any) -> Instance:
    if not isinstance(instance, Instance):
        raise InputError(
            f"instance is a {type(instance).__name__}: make one with piimr.Instance, piimr.read, "
            "piimr.example or piimr.random_instance."
        )
    return instance


def instance_in(args: tuple[Any, ...], kwargs: dict[str, Any]) -> Instance:
    return checked_instance(args[0] if args else kwargs.get("instance"))


def _snapshot(argument: Any) -> Any:
    """A copy that the caller cannot change before the steps are replayed."""
    return argument if isinstance(argument, Instance) else copy.deepcopy(argument)


def generator_for(seed: int) -> np.random.Generator:
    return np.random.default_rng(whole("seed", seed, 0))


def first_location(instance: Instance, start: ArrayLike | None, rng: np.random.Generator) -> Array:
    """`start`, or a random point of the hull."""
    if start is None:
        return frozen(instance.random_location(rng))
    point = checked_points("start", start, instance.space.geographic)
    if point.ndim != 1:
        raise InputError(f"start has shape {point.shape}: give one point, such as (50, 50).")
    return frozen(point)
