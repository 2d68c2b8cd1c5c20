"""A progress bar for a proof that takes long."""

import time
from collections.abc import Iterator

from ..model.outlets import show_progress
from ..model.steps import Step

PATIENCE = 2.0
"""Seconds before the bar appears."""


@show_progress.register(Iterator)
def _with_bar(steps: Iterator[Step]) -> Iterator[Step]:
    """The same steps. The bar, and the import that it needs, wait until the proof is slow."""
    began = time.monotonic()
    for step in steps:
        yield step
        if time.monotonic() - began > PATIENCE:
            break
    else:  # The steps ended in time.
        return

    from tqdm import tqdm

    with tqdm(bar_format="Proving the optimum: {elapsed}{postfix}", leave=False) as bar:
        for step in steps:
            yield step
            if step.lower_bound:
                bar.set_postfix_str(f"gap {step.cost / step.lower_bound - 1:.1e}")
