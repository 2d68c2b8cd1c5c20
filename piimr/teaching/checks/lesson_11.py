"""How many DCs, and where?"""

from functools import cache
from typing import Any

import numpy as np

from ...debugging.heuristic import STOP_AFTER, Heuristic
from ...debugging.network_run import BLANK, record_network
from ...errors import InputError
from ...io.bundled import example
from ...network.costs import Costs
from ...network.heuristics import cooper
from ...network.problem import Problem
from ...network.result import Network
from ...network.solver import solve_problem
from ...network.starts import random_dcs
from ...text import percent
from ..exercises import Hint, Untried, expect_number

STUCK, GOOD = 0.08, 0.015
"""Shares above the bound: where a start must leave Cooper's method, and a heuristic must end."""
CASES = ("stores", 3), ("stores", 2), ("europe-cities", 2)


@cache
def _solved(name: str, dcs: int) -> Network:
    return solve_problem(Problem(example(name), dcs), 3e-4, progress=False)


def exercise_1(answer: Any) -> str:
    """The cost of a DC at which the second American one stops paying."""
    one, two, three = (_solved("us-cities", dcs).cost for dcs in (1, 2, 3))
    mistakes = {
        "One DC is paid for either way, so the whole saving goes to the second.": (one - two) / 2,
        "That is what the third DC saves.": two - three,
        "That is what the second and the third save together.": one - three,
        "The sign is the wrong way round.": two - one,
    }
    hint = "Solve with dcs=1 and with dcs=2. What does the second DC save?"
    expect_number(answer, one - two, mistakes, otherwise=hint)
    return f"The third stops paying much sooner, at about {two - three:,.0f}."


def exercise_2(answer: Any) -> str:
    """A start from which Cooper's alternation ends far above the bound."""
    best = _solved("us-cities", 3)
    assert best.lower_bound is not None
    try:
        *_, end = cooper(best.problem, answer)
    except InputError as error:
        raise Hint(f"Give three points as (longitude, latitude). {error}") from None
    points = np.reshape(answer, (-1, 2))
    if len(points) < 3:
        raise Hint("Give three points, one for each DC.")
    low, high = best.instance.locations.min(axis=0), best.instance.locations.max(axis=0)
    if ((points < low - 5) | (points > high + 5)).any():
        raise Hint("Start within the map. Points are (longitude, latitude), and west is negative.")
    gap = percent(end.cost, best.lower_bound)
    if end.cost < (1 + STUCK) * best.lower_bound:
        raise Hint(
            f"From there it ends only {gap} above the bound. A DC that serves nobody is lost for "
            "good: where would one be nobody's cheapest?"
        )
    return f"It is stuck {gap} above the bound, with {len(end.locations)} of the 3 DCs."


def exercise_3(answer: Any) -> str:
    """A heuristic that ends near the bound."""
    if not callable(answer):
        raise Hint("Pass the function itself, without calling it.")
    gaps = []
    for name, dcs in CASES:
        best = _solved(name, dcs)
        assert best.lower_bound is not None
        start = random_dcs(Costs(best.problem), dcs, np.random.default_rng(0)).locations
        run = record_network(best, Heuristic(answer), {}, start, 0, STOP_AFTER)
        if run.error and run.error.endswith(BLANK):
            raise Untried
        watch = f'Watch it with piimr.explore(piimr.example("{name}"), {run.title}, dcs={dcs}).'
        if run.error:
            raise Hint(f"{run.error}\n{watch}")
        gaps.append(percent(run.steps[-1].cost, best.lower_bound))
        if run.steps[-1].cost > (1 + GOOD) * best.lower_bound:
            advice = "Can a DC that is placed early still jump to another region later?"
            if run.steps[-1].cost > min(step.cost for step in run.steps):
                advice = "It met a cheaper plan on the way: end with the best."
            raise Hint(f"It ends {gaps[-1]} above the bound. {advice}\n{watch}")
    return f"It ends {', '.join(gaps)} above the bounds."
