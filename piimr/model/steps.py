"""What an algorithm reports as it goes. Steps hold facts; drawing them is the plots' job."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, NamedTuple

from ..arrays import Array, frozen
from ..errors import InputError


class Event(Enum):
    """What happened in a step."""

    START = "start"
    RESTART = "restart"
    MOVE = "move"
    """The location or the intervals changed."""
    LOOK = "look"
    """Something was examined, and the solution stayed as it was."""
    SWEEP = "sweep"
    """A new round of looking began: a sweep, a disc, a neighbourhood or a level of cells."""
    DONE = "done"


class Sweep(NamedTuple):
    """Perturb's probes around `centre`. The first `tried` have been looked at."""

    centre: Array
    radius: float
    angles: Array
    probes: Array
    changes: Array
    tried: int


class Disc(NamedTuple):
    """Circle's disc, with each retailer's breakpoints (tau'L, tau'U, tauL, tauU) over it."""

    centre: Array
    radius: float
    breakpoints: Array
    elite: Array
    vectors: int
    """How many power-of-two vectors lie between TL and TU."""
    listed: bool
    """Whether they were listed one by one, as opposed to searched by branch and bound."""


class Neighbours(NamedTuple):
    """Local Search's neighbours: whose interval changes, by what factor, and with what result."""

    centre: Array
    sites: Array
    factors: Array
    locations: Array
    changes: Array


class Cells(NamedTuple):
    """The branch and bound's rectangles, and the lower bound of each."""

    kept: Array
    dropped: Array
    bounds: Array
    """For the kept cells, then the dropped ones."""


Geometry = Sweep | Disc | Neighbours | Cells


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    """The state of an algorithm after one action. A heuristic is a generator of these.

    The arrays are copied, so the heuristic may go on changing its own.

    >>> Step((1, 2), [1, 0.5], 99.0, "Halved the retailer's interval.").event
    <Event.MOVE: 'move'>
    """

    location: Array
    intervals: Array
    cost: float
    explanation: str = ""
    event: Event = Event.MOVE
    line: int | None = None
    """The line of pseudocode or source, from 1. The explorer finds it for a user's generator."""
    geometry: Geometry | None = None
    lower_bound: float | None = None
    watch: Mapping[str, Any] = field(default_factory=dict, kw_only=True)

    def __post_init__(self) -> None:
        try:
            object.__setattr__(self, "location", frozen(self.location))
            object.__setattr__(self, "intervals", frozen(self.intervals))
            object.__setattr__(self, "cost", float(self.cost))
            if not isinstance(self.explanation, str):
                object.__setattr__(self, "explanation", str(self.explanation))
            if not isinstance(self.event, Event):
                object.__setattr__(self, "event", Event(self.event))
        except (TypeError, ValueError) as error:
            raise InputError(
                "Step takes a location, intervals and a cost, all numbers, then an explanation "
                f"and an Event ({error})."
            ) from None
