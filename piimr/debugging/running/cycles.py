"""Noticing a run that goes around the same states until its end."""

from array import array
from collections.abc import Hashable

import numpy as np

from .flags import Flag


class CycleWatch:
    """Sees the moves of a run one by one. To stay at a state, or to return once, is no cycle."""

    def __init__(self) -> None:
        self._moves = array("q")
        """For each move, the number of its step and then the hash of its state."""

    def see(self, number: int, state: Hashable) -> None:
        """Take note of the state at the step with this number."""
        self._moves.extend((number, hash(state)))

    def flags(self) -> list[Flag]:
        """A flag for a cycle that ends the run, goes around twice and fills half of its moves."""
        numbers, states = np.array(self._moves).reshape(-1, 2).T
        # The last quarter lies in the second lap or later, so it has also come one lap earlier.
        length = max(len(states) // 4, 2)
        earlier = states[:-1].tobytes().rfind(states[-length:].tobytes())
        period = len(states) - length - earlier // states.itemsize
        if earlier < 0 or period < 2:
            return []
        differing = np.flatnonzero(states[period:] != states[:-period])
        first = differing[-1] + 1 if len(differing) else 0
        if len(states) - first < max(2 * period, len(states) / 2):
            return []
        message = (
            f"The solution is as in step {numbers[first]:,}. From here to its end, the run goes "
            f"around the same {period:,} moves."
        )
        return [Flag(int(numbers[first + period]), "repeated state", message)]
