"""How an algorithm reports: it yields a line of its pseudocode, with the state after that line."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..errors import InputError
from ..model.instance import Instance
from ..model.steps import Deferred, Event, Geometry, Step
from .moves import State
from .sentences import Facts


@dataclass(frozen=True)
class Line:
    """A line of pseudocode. Call it, as in `yield LOCATE(now)`, to say that it was carried out.

    Parameters
    ----------
    text : str
        The line as the explorer shows it.
    event : Event
        What kind of step it is.
    sentence : function of Facts, optional
        It explains one step in words, and is called only if somebody reads that step. By default,
        the line is quoted.
    """

    text: str
    event: Event
    sentence: Callable[[Facts], str] | None = field(default=None, compare=False)

    def __call__(
        self,
        state: State,
        geometry: Geometry | None = None,
        lower_bound: float | None = None,
        **facts: Any,
    ) -> "Action":
        return Action(self, state, geometry, lower_bound, facts)


class Action(NamedTuple):
    """One line as it was carried out. `facts` holds whatever else its sentence needs."""

    line: Line
    state: State
    geometry: Any
    lower_bound: float | None
    facts: dict[str, Any]


def as_steps(
    instance: Instance,
    pseudocode: Sequence[Line],
    actions: Iterable[Action],
    watched: Sequence[str] = (),
) -> Iterator[Step]:
    """A Step for each action. The facts that are named in `watched` go into its `watch`."""
    before = None
    for action in actions:
        yield as_step(instance, pseudocode, action, before, watched)
        before = action.state


def as_step(
    instance: Instance,
    pseudocode: Sequence[Line],
    action: Action,
    before: State | None,
    watched: Sequence[str] = (),
) -> Step:
    """The Step for one action. `before` is the state before it, or None at the run's beginning."""
    if not isinstance(action, Action):
        problem = f"The algorithm yielded a {type(action).__name__}"
        raise InputError(problem, "yield a line of its pseudocode, as in `yield STOP(now)`")
    sentence = Deferred(_sentence, action, instance, before)
    event = _event(action, before)
    number = _number(pseudocode, action.line)
    watch = {name: action.facts[name] for name in watched if name in action.facts}
    return Step(
        *action.state, sentence, event, number, action.geometry, action.lower_bound, watch=watch
    )


def _number(pseudocode: Sequence[Line], line: Line) -> int:
    """The line's number, from 1."""
    try:
        return pseudocode.index(line) + 1
    except ValueError:
        problem = f"The line {line.text.strip()!r} is not in the algorithm's pseudocode"
        raise InputError(problem, "add it to the list in @algorithm") from None


def _sentence(action: Action, instance: Instance, before: State | None) -> str:
    line, state, geometry, lower_bound, given = action
    facts = Facts(instance, state, before, geometry, lower_bound, given)
    if line.sentence is None:
        return f"{line.text.strip()}: {facts.answer}."
    return line.sentence(facts)


def _event(action: Action, before: State | None) -> Event:
    """The kind of step. It is usually that of the line, but it also depends on what came before."""
    event = action.line.event
    if event is Event.DONE:
        return event
    if before is None:
        return Event.START
    if event is Event.START:
        return Event.RESTART
    if event is Event.MOVE and action.state.equals(before):
        return Event.LOOK
    return event
