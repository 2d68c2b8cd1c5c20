"""A line of progress for a proof that takes long."""

import sys
import time
from collections.abc import Iterator

from ..model.steps import Step

PATIENCE = 2.0
"""Seconds before the line appears."""
WIDTH = 50


def with_progress(steps: Iterator[Step]) -> Iterator[Step]:
    """The same steps. If they are slow, one line shows the time and the gap until they end."""
    began = time.monotonic()
    is_shown = False
    try:
        for step in steps:
            yield step
            seconds = time.monotonic() - began
            if seconds > PATIENCE and step.lower_bound:
                gap = step.cost / step.lower_bound - 1
                _show(f"Solving: {seconds:.0f} s, gap {gap:.1e}")
                is_shown = True
    finally:
        if is_shown:
            _show("")


def _show(text: str) -> None:
    """Write over the line that was shown before."""
    print(f"\r{text:{WIDTH}}", end="\r", file=sys.stderr, flush=True)
