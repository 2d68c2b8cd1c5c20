"""The `piimr` command: lab, demo, solve and study."""

import argparse
import io
import json
import os
import re
import sys
from fractions import Fraction
from pathlib import Path
from typing import Any, NoReturn

from . import launch
from .algorithms.catalogue import ALGORITHMS
from .debugging.heuristic import Heuristic
from .errors import InputError
from .experiments.study import SIZES, study
from .geometry.metrics import METRICS
from .io.reading import AMOUNTS, SETTINGS, read
from .io.writing import suffix_of
from .model.lots import POLICIES
from .report.export import SUFFIXES
from .report.plan import Plan

TUNING = {
    "policy": (str, f"solve: {', '.join(POLICIES)}"),
    "tolerance": (float, "solve: the relative gap to prove"),
    "time_limit": (float, "solve: seconds"),
    "step": (float, "perturb: lambda"),
    "angle": (float, "perturb: delta, in degrees"),
    "radius": (float, "circle: R"),
    "max_iter": (int, "circle: the iteration limit"),
    "seed": (int, "heuristics: fixes the random start"),
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help).")


def main(argv: list[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A name must not crash a narrow console.
            stream.reconfigure(errors="backslashreplace")
    parser = _parser()
    try:
        args, extra = parser.parse_known_args(argv)
        if args.command == "lab":
            return launch.lab(args.folder, extra + _server_options(args))
        if args.command == "demo":
            return launch.demo(extra + _server_options(args))
        if extra:
            parser.error(f"unrecognized arguments: {' '.join(extra)}")
        (_solve if args.command == "solve" else _study)(args)
    except BrokenPipeError:  # The reader, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except (InputError, OSError) as error:
        print("piimr:", *_with_flags(str(error)).split(), file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("piimr: interrupted.", file=sys.stderr)
        return 130
    return 0


def _parser() -> Parser:
    parser = Parser(prog="piimr", description="Site a distribution centre and plan its orders.")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser("lab", help="copy the workbook to a folder and open it in JupyterLab")
    lab.add_argument("folder", nargs="?", default=launch.FOLDER, metavar="DIR")
    for server in (lab, commands.add_parser("demo", help="serve the explorer for a classroom")):
        server.add_argument("--port", type=int)
        server.add_argument("--no-browser", action="store_true")

    solve = commands.add_parser("solve", help="solve an instance or a table of sites")
    solve.add_argument("file", metavar="FILE", help=".json, .csv, .tsv or .xlsx")
    solve.add_argument("--json", action="store_true", help="print the solution as JSON")
    solve.add_argument("--out", metavar="FILE", help=f"save the plan as {', '.join(SUFFIXES)}")
    solve.add_argument("--plot", metavar="FILE", help="save the map as .png, .svg or .pdf")
    solve.add_argument("--algorithm", type=_underscored, choices=ALGORITHMS, default="solve")
    for name, (kind, text) in TUNING.items():
        solve.add_argument(_flag(name), type=kind, help=text)
    table = solve.add_argument_group("reading a table (the amounts fill blank or missing cells)")
    table.add_argument("--columns", nargs="+", action="extend", default=[], metavar="FIELD=HEADER")
    table.add_argument("--supplier", metavar="NAME")
    table.add_argument("--sheet", metavar="NAME")
    for name in AMOUNTS:
        table.add_argument(_flag(name), type=number, metavar="NUMBER")
    for name in SETTINGS:
        table.add_argument(_flag(name), type=metric if name == "metric" else str)

    runs = commands.add_parser("study", help="repeat the published experiments")
    runs.add_argument("--sizes", type=int, nargs="+", metavar="N", help=f"default: {SIZES}")
    runs.add_argument("--instances", type=int, help="for each size; default: 500")
    runs.add_argument("--metric", type=metric, help=f"{', '.join(METRICS)}, or a number p")
    runs.add_argument("--seed", type=int, help="of the first instance")
    runs.add_argument("--workers", type=int, help="default: one for each core")
    where = runs.add_mutually_exclusive_group()
    where.add_argument("--out", metavar="FILE", help="a CSV file to write, or to resume from")
    where.add_argument("--all", metavar="DIR", help="run every experiment of notebook 08")
    return parser


def _with_flags(message: str) -> str:
    """A remedy that names Python's arguments, rewritten for the command line."""

    def columns(match: re.Match[str]) -> str:
        pairs = re.findall(r'"(\w+)": (?:"(.*?)"|(\d+)|None)', match[1])
        return " ".join(
            ["--columns", *(f'"{field}={text}{number}"' for field, text, number in pairs)]
        )

    message = re.sub(r"columns=\{(.*?)\}", columns, message)
    names = "|".join(["supplier", "sheet", *AMOUNTS, *SETTINGS])
    return re.sub(
        rf"(?<= )({names})=([\w\"']?)", lambda m: f"{_flag(m[1])} {m[2]}".strip(), message
    )


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _underscored(text: str) -> str:
    return text.replace("-", "_")


def number(text: str) -> float:
    """A decimal, or a fraction such as 1/52."""
    try:
        return float(Fraction(text)) if "/" in text else float(text)
    except (ZeroDivisionError, OverflowError):
        raise ValueError(text) from None


def metric(text: str) -> str | float:
    try:
        return float(text)
    except ValueError:
        return text


def _given(args: argparse.Namespace, names: Any) -> dict[str, Any]:
    return {name: getattr(args, name) for name in names if getattr(args, name) is not None}


def _server_options(args: argparse.Namespace) -> list[str]:
    return [f"--port={args.port}"] * (args.port is not None) + ["--no-browser"] * args.no_browser


def _columns(pairs: list[str]) -> dict[str, Any]:
    if faulty := [pair for pair in pairs if "=" not in pair]:
        raise InputError(f"--columns has {faulty[0]!r}: write it as demand=Pallets.")
    split = (pair.split("=", 1) for pair in pairs)
    return {field: int(text) if text.isdecimal() else text or None for field, text in split}


def _solve(args: argparse.Namespace) -> None:
    algorithm, options = ALGORITHMS[args.algorithm], _given(args, TUNING)
    heuristic = Heuristic(algorithm)
    if unused := set(options) - set(heuristic.parameters) - {"seed"}:
        raise InputError(f"{args.algorithm} takes no {_flag(min(unused))}: check --algorithm.")
    if args.out:
        suffix_of(args.out, SUFFIXES)
        if Path(args.out).resolve() == Path(args.file).resolve():
            raise InputError("--out would overwrite the table itself: name another file.")
    values = _given(args, AMOUNTS + SETTINGS)
    instance = read(args.file, _columns(args.columns), args.supplier, args.sheet, **values)
    seed = options.pop("seed", 0)
    solution = algorithm(instance, **heuristic.options(instance, options, seed))
    plan = Plan(solution)
    if args.plot:
        from .plot.saving import save_map

        save_map(solution, args.plot)
    if args.out:
        plan.save(args.out)
    if args.json:
        fields = "location", "intervals", "cost", "lower_bound", "base_period"
        answer = {field: getattr(solution, field) for field in fields} | {"notes": instance.notes}
        print(json.dumps(answer, default=lambda array: array.tolist()))
    else:
        print(plan)


def _study(args: argparse.Namespace) -> None:
    from .experiments.designs import run_all
    from .experiments.summaries import errors, gaps

    options = _given(args, ["sizes", "instances", "metric", "seed", "workers"])
    if args.all:
        if args.metric:
            raise InputError("--all sets each experiment's metric itself: leave out --metric.")
        run_all(args.all, **options)
        return
    results = study(**options, out=args.out)
    print("Gap to the relaxed bound, in %")
    print(gaps(results, published=args.metric in (None, "sqeuclidean")).to_string(), end="\n\n")
    print(errors(results).to_string())
    if len(failed := results[results.error != ""]):
        print(f"\n{len(failed):,} runs failed. The first: {failed.error.iloc[0]}")
