"""Reading the answer to an exercise that asks for an instance on which a heuristic fails."""

from typing import Any

from ...core.arrays import Array
from ...core.model.instance import Instance
from ...debugging.counterexamples.counterexample import Counterexample
from ..answers import Hint, as_numbers


def as_instance_and_start(answer: Any) -> tuple[Instance, Any]:
    """Read a counterexample, an instance with a start, or an instance alone (its start is None)."""
    if answer is None:
        raise Hint(
            "Your answer is None, which is what a search returns when it finds nothing. "
            "Give the search more `tries`, or another `seed`."
        )
    if isinstance(answer, Counterexample):
        return answer.instance, answer.start
    if isinstance(answer, Instance):
        return answer, None
    if isinstance(answer, tuple | list) and len(answer) == 2:
        first, second = answer
        if isinstance(first, Instance):
            return first, second
        if isinstance(second, Instance):
            return second, first
    raise Hint("Give what `piimr.counterexample` returns, or a pair `(instance, start)`.")


def as_points(answer: Any, count: int) -> Array:
    """Read `count` points, from a list, an array, a table, a dict or a text."""
    if isinstance(answer, dict):
        answer = list(answer.values())
    if isinstance(answer, list | tuple | set):
        numbers = [number for part in answer for number in as_numbers(part)]
    else:
        numbers = list(as_numbers(answer))
    if len(numbers) != 2 * count:
        wanted = "one point" if count == 1 else f"{count} points, one for each DC"
        raise Hint(
            f"The start must be {wanted}. That is {2 * count} numbers, and yours has "
            f"{len(numbers)}."
        )
    return as_numbers(numbers).reshape(count, 2)
