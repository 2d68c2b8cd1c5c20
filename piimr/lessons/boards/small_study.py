"""A small study of the heuristics, with controls for its size."""

from functools import cache
from typing import Any

import ipywidgets as w
import pandas as pd

from ...core.algorithms.optimum import solve
from ...core.errors import InputError
from ...experiments.study import PUBLISHED, SIZES, study
from ...experiments.summaries import errors
from ...scene import cost_charts
from ...scene.primitives.marks import Scene
from ...scene.primitives.words import paragraph
from ...widgets.board import Board
from ...widgets.building_blocks import tipped


def small_study() -> Board:
    """Run the experiment of the source's Table 11, with as many instances as you choose.

    Returns
    -------
    Board

    Examples
    --------
    >>> board = small_study()
    >>> board.text()[:26]
    'Runs that find the optimum'
    >>> board.close()
    """

    heuristics = PUBLISHED[1:]  # The first one solves only the relaxation.
    methods = {each.title: each for each in heuristics} | {"Optimum": solve}

    @cache
    def rows(n: int, instances: int) -> Any:
        is_small = n * instances < 1000  # Starting more processes would take longer than the work.
        workers = 1 if is_small else None
        return study([n], instances, methods, workers=workers, progress=False)

    def draw(instances: int, **ticked: bool) -> Scene:
        sizes = [int(name) for name, is_ticked in ticked.items() if is_ticked]
        if not sizes:
            raise InputError("Tick at least one size.")
        results = pd.concat([rows(n, instances) for n in sizes], ignore_index=True)
        found = errors(results, each_size=False)["finds the optimum, %"]
        shares = ", ".join(f"{name} {share:.0f}%" for name, share in found.items())
        words = paragraph(f"Runs that find the optimum: {shares}.")
        return Scene([cost_charts.gaps(results, "gap", "Gap to the relaxed bound, %")], [words])

    tip = "Include instances with this many retailers"
    controls: dict[str, Any] = {
        str(n): tipped(w.Checkbox(n <= 20, description=f"n = {n}", indent=False), tip)
        for n in SIZES
    }
    count = w.IntSlider(
        10, min=2, max=100, continuous_update=False, description="Instances of each size"
    )
    return Board(draw, controls | {"instances": tipped(count, "More instances take longer")})
