"""The studies that the notebooks show. `piimr study --all data/results` runs and stores them."""

import gzip
import itertools
import shutil
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ..core.algorithms.optimum import solve
from ..core.errors import InputError, choice
from ..core.model.instance import Instance
from ..core.model.steps import Step
from ..core.model.table10 import RANGES
from ..core.writing import PathLike, write_whole
from ..heuristics.baselines import gravity_first, intervals_first, location_first
from ..heuristics.circle import circle
from ..heuristics.local_search import local_search
from ..heuristics.perturb import perturb
from ..io.bundled import DATA
from .study import PUBLISHED, study

HEURISTICS = ["Perturb", "Circle", "Local Search"]
BASELINES = [gravity_first, location_first, intervals_first]
Part = tuple[dict[str, Any], dict[str, Any]]
"""Columns that label a part of an experiment, and its arguments for `study`."""


def circle_by_share(instance: Instance, share: float, start: Any, seed: int) -> Iterator[Step]:
    """Circle with R as a share of the largest distance between sites."""
    return circle.steps(instance, share * instance.space.diameter, start=start, seed=seed)


def _baselines_with(distance_factor: float, skew: float) -> Part:
    """The baselines, on instances with other distance costs and less even demand."""
    ranges: dict[str, Any] = {"skew": skew}
    for name in ("distance_cost", "dc_distance_cost"):
        ranges[name] = np.multiply(RANGES[name], distance_factor)
    labels = {"distance_factor": distance_factor, "skew": skew}
    return labels, {"sizes": (5, 50), "instances": 100, "algorithms": BASELINES, "ranges": ranges}


_WITH_OPTIMA = {each.title: each for each in PUBLISHED} | {
    "Optimum": solve,
    "Free base": partial(solve, policy="free-base"),
}
_COLD = {
    "Perturb": partial(perturb, start=None),
    "Circle": partial(circle, start=None),
    "Local Search": partial(local_search, start=None),
    "Local Search, random vector": partial(local_search, random_vector=True),
}
_PERTURBS = {
    f"λ = {step:g}, δ = {angle}°": partial(perturb, step=step, angle=angle)
    for step, angle in itertools.product([0.01, 0.1, 1, 5, 20], [1, 5, 30])
}
_CIRCLES = {f"R = {r:.0%}": partial(circle_by_share, share=r) for r in (0.02, 0.05, 0.1, 0.2, 0.4)}

EXPERIMENTS: dict[str, list[Part]] = {
    "table11": [({}, {"algorithms": _WITH_OPTIMA})],
    "metrics": [
        ({"metric": metric}, {"algorithms": _WITH_OPTIMA, "metric": metric})
        for metric in ("euclidean", "manhattan")
    ],
    "cold-starts": [({}, {"algorithms": _COLD})],
    "perturb-tuning": [({}, {"algorithms": _PERTURBS, "instances": 200})],
    "circle-tuning": [({}, {"algorithms": _CIRCLES, "instances": 200})],
    "together": [
        _baselines_with(factor, skew)
        for factor, skew in itertools.product([0.01, 0.1, 1, 10], [0, 1, 2])
    ],
}


def run_all(folder: PathLike, **options: Any) -> None:
    """Write one compressed CSV for each experiment. An interrupted call resumes."""
    drafts = Path(folder) / ".piimr-unfinished"
    try:
        drafts.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        problem = f"Cannot use {folder} ({error.strerror})"
        raise InputError(problem, "name another folder", file=str(folder)) from None
    for name, parts in EXPERIMENTS.items():
        tables = [
            study(**arguments | options, out=drafts / f"{name}-{index}.csv")
            .loc[:, :"start_excess"]  # EXPERIMENTS has the recipes, and curves are large.
            .assign(**labels)
            for index, (labels, arguments) in enumerate(parts)
        ]
        text = pd.concat(tables).to_csv(index=False, float_format="%.12g", lineterminator="\n")
        write_whole(Path(folder) / f"{name}.csv.gz", gzip.compress(text.encode(), mtime=0))
    shutil.rmtree(drafts)


def stored(name: str) -> pd.DataFrame:
    """The bundled results of an experiment, which `piimr study --all` wrote.

    Parameters
    ----------
    name : str
        "table11", "metrics", "cold-starts", "perturb-tuning", "circle-tuning" or "together".

    Returns
    -------
    pandas.DataFrame
        A row for each run, as `study` gives.

    Raises
    ------
    InputError
        If there is no such experiment.

    Examples
    --------
    >>> stored("table11").n.unique().tolist()
    [5, 20, 35, 50]
    """
    path = DATA / "results" / f"{choice('The experiment', name, EXPERIMENTS)}.csv.gz"
    return pd.read_csv(path, dtype={"error": str}).fillna({"error": ""})
