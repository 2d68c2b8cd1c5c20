"""A slider that stops at round numbers."""

import math
from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any, ClassVar
from weakref import WeakValueDictionary

import ipywidgets as w

from ..core.errors import InputError
from ..core.text import clipped


class Stops(w.SelectionSlider):
    """A slider over round numbers. Any other number that is set or typed becomes a stop too.

    >>> slider = Stops(5, [1, 10], "Size")
    >>> slider.value = 7
    >>> [stop for _, stop in slider.options]
    [1, 7, 10]
    """

    options: Any
    value: Any
    by_model: ClassVar[WeakValueDictionary[str, "Stops"]] = WeakValueDictionary()

    def __init__(self, value: float, stops: Iterable[float], description: str) -> None:
        self._stops = list(stops)
        self._host_is_inexact = False
        super().__init__(options=self._with(value), value=value, description=description)
        self.add_class(f"piimr-stops-{self.model_id}")  # For typing.js.
        self.by_model[self.model_id] = self

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """Take a change from the browser. Colab sends an index such as 5.000000000000001."""
        index = sync_data.get("index")
        if isinstance(index, float):
            self._host_is_inexact = True
            sync_data = sync_data | {"index": round(index)}
        super().set_state(sync_data)
        # Such a host shows no number until it has the whole index. It gets every later index too,
        # since an answer that arrives late in a drag moves its slider back.
        if index is not None and self._host_is_inexact:
            self.send_state("index")

    def take(self, text: str) -> None:
        """Go to a typed number. If that is beyond an end, go to the end and raise an InputError."""
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not math.isnan(number):
            within = min(max(number, self.min), self.max)
            is_whole = all(isinstance(stop, Integral) for stop in self._stops)
            self.value = round(within) if is_whole else within
        if not self.min <= number <= self.max:
            problem = f"“{self.description}” cannot be {clipped(text.strip(), 40)!r}"
            remedy = f"type a number from {short(self.min)} to {short(self.max)}"
            raise InputError(problem, remedy)

    def _with(self, value: float) -> list[tuple[str, float]]:
        """The options: each stop and this value, with its label."""
        stops = {short(stop): stop for stop in (*self._stops, value)}
        return sorted(stops.items(), key=lambda option: option[1])

    def __setattr__(self, name: str, value: Any) -> None:
        if name == "value" and self._needs_a_new_stop(value):
            self._add_stop(value)
        else:
            super().__setattr__(name, value)

    def _needs_a_new_stop(self, value: Any) -> bool:
        if self.comm is None:  # The slider is not yet made, or it is closed.
            return False
        return isinstance(value, Real) and value not in dict(self.options).values()

    def _add_stop(self, value: float) -> None:
        stop = float(value) if value % 1 else int(value)
        with self.hold_sync():
            # Without this flag, ipywidgets would go to the first of the new options.
            self._initializing_traits_ = True
            self.options = self._with(stop)
            self._initializing_traits_ = False
            super().__setattr__("value", value)
            self.label = self.options[self.index][0]  # The index may be the same as before.

    @property
    def min(self) -> float:
        return self.options[0][1]

    @property
    def max(self) -> float:
        return self.options[-1][1]


def short(value: float) -> str:
    """A number as a slider shows it."""
    if isinstance(value, int):
        return f"{value:,}"
    digits = 7 if 0.9 < value < 1.1 else 4  # A factor such as 0.99995 must not read as 1.
    return f"{value:.{digits}g}"
