"""`solve`: the branch and bound, with a time limit, interrupts and a progress bar."""

import functools
import math
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from ..errors import number
from ..model.instance import Instance
from ..model.solution import Solution
from ..model.steps import Event, Step
from .algorithm import Algorithm, P, instance_in
from .branch_and_bound import PSEUDOCODE, search, unfinished

PATIENCE = 2.0
"""Seconds before a progress bar appears."""


class Anytime(Algorithm[P]):
    """An algorithm whose every step is a usable answer, so an interrupt loses nothing."""

    def __init__(self, generator: Callable[P, Iterator[Step]]) -> None:
        super().__init__(generator, "Branch and bound", PSEUDOCODE)

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Solution:
        steps: list[Step] = []
        began, bar = time.monotonic(), None
        try:
            for step in self.steps(*args, **kwargs):
                steps.append(step)
                if bar is None and time.monotonic() - began > PATIENCE:
                    bar = _progress_bar()
                if bar is not None and step.lower_bound:
                    bar.set_postfix_str(f"gap {step.cost / step.lower_bound - 1:.1e}")
        except KeyboardInterrupt:
            if not steps:
                raise
            text = unfinished("Interrupted", steps[-1].cost, steps[-1].lower_bound or math.nan)
            steps.append(replace(steps[-1], explanation=text, event=Event.DONE))
        finally:
            if bar is not None:
                bar.close()
        return self._solution(instance_in(args, kwargs), steps[-1], functools.partial(tuple, steps))


def _progress_bar() -> Any:
    from tqdm import tqdm

    return tqdm(bar_format="Proving the optimum: {elapsed}{postfix}", leave=False)


@Anytime
def solve(
    instance: Instance,
    policy: str = "power-of-two",
    tolerance: float = 1e-9,
    time_limit: float | None = None,
) -> Iterator[Step]:
    """The cheapest location and intervals, with a `lower_bound` that proves it.

    Parameters
    ----------
    policy : "power-of-two" keeps the instance's base period T_b; "free-base" chooses it too, and
        reports it as the solution's `base_period`; "relaxed" allows any positive intervals.
    tolerance : stop once cost <= lower_bound * (1 + tolerance).
    time_limit : in seconds. At the limit, or on an interrupt, the best solution so far comes back
        with the bound proven so far.

    >>> import piimr
    >>> best = solve(piimr.random_instance(50))
    >>> best.lower_bound <= best.cost <= best.lower_bound * (1 + 1e-9)
    True
    """
    rule, tolerance = instance.lots.rule(policy), number("tolerance", tolerance, 1e-12)
    seconds = math.inf if time_limit is None else number("time_limit", time_limit, 0)
    return search(instance, rule, tolerance, time.monotonic() + seconds)
