"""Noticing a run that goes around the same states until its end."""

from collections.abc import Hashable
from typing import NamedTuple


class Cycle(NamedTuple):
    """The place at which a cycle first closes, and how many states it has."""

    closes_at: int
    period: int


class CycleWatch:
    """Sees the states of a run one by one. A single return to a state is no cycle."""

    def __init__(self) -> None:
        self._last_seen: dict[int, int] = {}
        self._count = 0
        self._period = 0
        self._repeats = 0
        """How many of the latest states were each the same as the state one period earlier."""

    def see(self, state: Hashable) -> None:
        """Take note of the next state."""
        key = hash(state)
        period = self._count - self._last_seen.get(key, self._count)
        self._repeats = self._repeats + 1 if period == self._period else 1
        self._period = period
        self._last_seen[key] = self._count
        self._count += 1

    @property
    def cycle(self) -> Cycle | None:
        """The cycle that ends the run, if it goes around twice and fills half of the run."""
        fills_half = 2 * (self._repeats + self._period) >= self._count
        if self._period < 2 or self._repeats < self._period or not fills_half:
            return None
        return Cycle(self._count - self._repeats, self._period)
