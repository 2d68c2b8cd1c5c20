"""Telling a loop that has stalled from a heuristic that holds on to its best so far."""

from collections.abc import Mapping
from types import FrameType
from typing import Any

import numpy as np

from ...core.model.steps import Step
from ..running.metering import Metered


class Stall(Step):
    """A yielded step for which the heuristic did nothing but work out the step before again."""


class StallWatch:
    """Listens between a generator's steps, until it asks about anything but its last step."""

    def __init__(self, instance: Metered) -> None:
        self.instance = instance
        self._last: Step | None = None
        self._calls = 0
        self._evaluations = 0

    def listen(self, last: Step) -> None:
        """Begin again after a step."""
        self._last = last
        self._calls = 0
        self._evaluations = self.instance.lots.evaluations
        self.instance.listen(self._heard)

    def has_stalled(self, watch: Mapping[str, Any]) -> bool:
        """Whether it has since asked only about that step, and changed no local but a counter."""
        if self._last is None or not self._calls or not self.instance.listener:
            return False
        if self._evaluations != self.instance.lots.evaluations:
            return False
        before = self._last.watch
        return not any(_is_progress(before.get(name, now), now) for name, now in watch.items())

    def _heard(self, frame: FrameType, location: Any, intervals: Any, costs: Any) -> None:
        assert self._last is not None
        self._calls += 1
        if costs is not None:
            self._evaluations += 1
        is_same_place = np.asarray(location, float).tobytes() == self._last.location.tobytes()
        is_same = is_same_place and (
            intervals is None or np.array_equal(intervals, self._last.intervals)
        )
        if not is_same:
            self.instance.listen(None)


def _is_progress(before: Any, now: Any) -> bool:
    """Whether a local has changed, other than a counter or a history that grows."""
    if isinstance(now, int | np.integer):
        return False
    if np.ndim(now) == np.ndim(before) == 1 and len(now) > len(before):
        return False
    return not np.array_equal(before, now)
