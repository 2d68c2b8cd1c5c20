"""`piimr study`: the published experiments."""

import argparse
import sys
import warnings
from typing import Any

from ..core.errors import InputError
from ..core.geometry.metrics import METRICS
from ..core.text import plural
from ..core.wording import worded_for
from ..experiments.study import SIZES, study
from .arguments import flag, given, metric

OPTIONS = ("sizes", "instances", "metric", "seed", "workers", "trust")


def add_command(commands: Any) -> None:
    runs = commands.add_parser("study", help="repeat the published experiments")
    runs.add_argument("--sizes", type=int, nargs="+", metavar="N", help=f"default: {SIZES}")
    runs.add_argument("--instances", type=int, help="for each size; default: 500")
    runs.add_argument("--metric", type=metric, help=f"{', '.join(METRICS)}, or a number p")
    runs.add_argument("--seed", type=int, help="chooses the instances; default: 0")
    runs.add_argument("--workers", type=int, help="default: one for each core")
    runs.add_argument(
        "--trust", action="store_true", help="resume a file that another version of piimr began"
    )
    where = runs.add_mutually_exclusive_group()
    where.add_argument("--out", metavar="FILE", help="a CSV file to write, or to resume from")
    where.add_argument("--all", metavar="DIR", help="run every experiment that the notebooks show")
    runs.set_defaults(run=_run)


def _run(args: argparse.Namespace) -> None:
    with worded_for("terminal", {name: flag(name) for name in OPTIONS}):
        _study(args)


def _study(args: argparse.Namespace) -> None:
    from ..experiments.designs import run_all
    from ..experiments.summaries import errors, gaps

    options = given(args, OPTIONS)
    if args.all:
        if args.metric:
            problem = "--all sets each experiment's metric itself"
            raise InputError(problem, "leave out --metric", argument="metric")
        run_all(args.all, **options)
        return
    with warnings.catch_warnings():
        warnings.showwarning = lambda message, *_, **__: print("piimr:", message, file=sys.stderr)
        results = study(**options, out=args.out)
    print("Gap to the relaxed bound, in %")
    print(gaps(results, published=args.metric in (None, "sqeuclidean")).to_string(), end="\n\n")
    print(errors(results).to_string())
    failed = results[results.error != ""]
    if len(failed):
        print(f"\n{plural(len(failed), 'run')} failed. The first: {failed.error.iloc[0]}")
