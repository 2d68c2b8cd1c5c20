"""What an algorithm says about itself: its kind, its controls and its marks.

These are plain facts. The recorder and the explorer read them, so neither needs to know any
algorithm by name.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeVar

from ..model.instance import Instance

Function = TypeVar("Function", bound=Callable[..., Any])


@dataclass(frozen=True)
class Control:
    """How the explorer offers one of an algorithm's options.

    Parameters
    ----------
    label : str
        The words beside the control. "{unit}" stands for the instance's unit of distance.
    tip : str
        What the control says when the pointer is on it.
    values : list, optional
        Numbers for a slider, or words for a menu.
    limits : function of an Instance, optional
        The least and the greatest length. The slider gets the round numbers between them. With
        neither `values` nor `limits`, a bool gets a tick box, and a whole number counts from 1.
    default : function of an Instance, optional
        The length that the algorithm uses if the option is None.
    symbol : str, optional
        A short name for the axis of a chart.
    replaces_start : bool
        Whether the algorithm ignores `start` when this option is on.
    """

    label: str
    tip: str
    values: Sequence[Any] = ()
    limits: Callable[[Instance], tuple[float, float]] | None = None
    default: Callable[[Instance], float] | None = None
    symbol: str | None = None
    replaces_start: bool = False


class Ring(NamedTuple):
    """A mark: the circle of this kind of geometry. Dragging it sets the `option` to its radius."""

    geometry: type
    option: str


class Watched(NamedTuple):
    """A mark: a fact that lines carry, as in `yield TRY(now, trials=points)`.

    The explorer lists it under the map. It draws points at once, and plots a number on a click.
    """

    fact: str


@dataclass(frozen=True, eq=False)
class Declaration:
    """All that the recorder and the explorer need to know about an algorithm.

    Parameters
    ----------
    title : str
    pseudocode : list of str
    kind : "one DC" or "several DCs"
    controls : dict of str to Control, optional
        How the explorer offers its options. Any other option gets a control from its default.
    marks : list of Ring or Watched
    for_own_costs : function, optional
        The algorithm that runs in its place on an instance with the user's own costs.
    """

    title: str
    pseudocode: Sequence[str]
    kind: Literal["one DC", "several DCs"] = "one DC"
    controls: Mapping[str, Control] | None = None
    marks: Sequence[Ring | Watched] = ()
    for_own_costs: Any = None

    @property
    def watched(self) -> list[str]:
        """The names of the facts that are marked as Watched."""
        return [mark.fact for mark in self.marks if isinstance(mark, Watched)]

    def __call__(self, function: Function) -> Function:
        """As a decorator, attach this declaration to a generator of steps."""
        vars(function)["declaration"] = self
        return function


def algorithm_for(function: Any, instance: Instance) -> Any:
    """The function, or the one that it has declared for an instance with the user's own costs."""
    declaration = declaration_of(function)
    if declaration and declaration.for_own_costs and instance.has_own_costs:
        return declaration.for_own_costs
    return function


def declaration_of(function: Any) -> Declaration | None:
    """The function's own declaration, if it has one."""
    declaration = getattr(function, "declaration", None)
    # `functools.wraps` copies attributes, but a wrapper need not behave like what it wraps.
    wrapped = getattr(function, "__wrapped__", None)
    is_copied = declaration is getattr(wrapped, "declaration", None)
    if isinstance(declaration, Declaration) and not is_copied:
        return declaration
    return None
