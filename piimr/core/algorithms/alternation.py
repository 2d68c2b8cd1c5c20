"""Plain alternation between the best intervals and the best location: Perturb's first half."""

from collections.abc import Generator

from ..model.instance import Instance
from ..model.steps import Event
from .moves import State, cheaper, optimise_intervals, optimise_location
from .pseudocode import Action, Line
from .sentences import Facts


def _located(f: Facts) -> str:
    if f.stayed:
        return f"The DC is already at {f.best_point} for T."
    return f"Move to {f.best_point} {f.where}: {f.saving}."


def _sized(f: Facts) -> str:
    if f.stayed:
        return f"The intervals are still the best here: alternation stops at {f.cost}."
    return f"Change {f.changed}: {f.saving}."


START = Line(
    "pick a start X;  T ← best intervals at X",
    Event.START,
    lambda f: f"Start at {f.where}, where the best intervals cost {f.cost}.",
)
LOCATE = Line("X ← Weber point for T", Event.MOVE, _located)
SIZE_LOTS = Line("if other intervals are cheaper at X:  T ← the best, go to 2", Event.MOVE, _sized)


def alternate(instance: Instance, now: State) -> Generator[Action, None, State]:
    """Lines 2 and 3 of the pseudocode.

    The source stops when T repeats. We stop when the cost no longer falls. That is the same, except
    that two vectors of equal cost cannot take turns for ever.
    """
    while True:
        now = optimise_location(instance, now.intervals, near=now.location)
        yield LOCATE(now)
        best = optimise_intervals(instance, now.location)
        if not cheaper(best.cost, now.cost):
            yield SIZE_LOTS(now)
            return now
        now = best
        yield SIZE_LOTS(now)
