"""The core: the model, its geometry, the proof, and the parts that algorithms are made of.

It needs only NumPy, and SciPy for maps of the globe. The names here are those that the files of
`piimr.heuristics` are written with. Start reading at `piimr/heuristics/perturb.py`.
"""

from .algorithms.algorithm import Algorithm, algorithm
from .algorithms.alternation import LOCATE, SIZE_LOTS, START, alternate
from .algorithms.declaration import Control, Ring, Watched
from .algorithms.enumeration import Box, restricted_enumeration
from .algorithms.interval_bounds import interval_bounds
from .algorithms.moves import (
    State,
    cheaper,
    optimise_intervals,
    optimise_location,
    pick_start,
    random_generator,
)
from .algorithms.optimum import solve
from .algorithms.pseudocode import Action, Line
from .algorithms.sentences import Facts
from .arrays import Array, chunks, directions
from .errors import InputError, number, whole
from .geometry.metrics import LARGEST
from .model.instance import Instance
from .model.steps import Disc, Event, Neighbours, Sweep
from .text import money, plural
from .wording import named

__all__ = [
    "LARGEST",
    "LOCATE",
    "SIZE_LOTS",
    "START",
    "Action",
    "Algorithm",
    "Array",
    "Box",
    "Control",
    "Disc",
    "Event",
    "Facts",
    "InputError",
    "Instance",
    "Line",
    "Neighbours",
    "Ring",
    "State",
    "Sweep",
    "Watched",
    "algorithm",
    "alternate",
    "cheaper",
    "chunks",
    "directions",
    "interval_bounds",
    "money",
    "named",
    "number",
    "optimise_intervals",
    "optimise_location",
    "pick_start",
    "plural",
    "random_generator",
    "restricted_enumeration",
    "solve",
    "whole",
]
