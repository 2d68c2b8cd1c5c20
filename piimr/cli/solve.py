"""`piimr solve`: from a file to a plan."""

import argparse
import json
from pathlib import Path
from typing import Any

from ..algorithms.catalogue import ALGORITHMS
from ..debugging.heuristic import Heuristic
from ..errors import InputError
from ..io.writing import suffix_of
from ..model.lots import POLICIES
from ..report.export import SUFFIXES
from ..report.plan import Plan
from . import table
from .arguments import flag, given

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


def add_command(commands: Any) -> None:
    solve = commands.add_parser("solve", help="solve an instance or a table of sites")
    solve.add_argument("file", metavar="FILE", help=".json, .csv, .tsv or .xlsx")
    solve.add_argument("--json", action="store_true", help="print the solution as JSON")
    solve.add_argument("--out", metavar="FILE", help=f"save the plan as {', '.join(SUFFIXES)}")
    solve.add_argument("--plot", metavar="FILE", help="save the map as .png, .svg or .pdf")
    solve.add_argument("--algorithm", type=_underscored, choices=ALGORITHMS, default="solve")
    for name, (kind, text) in TUNING.items():
        solve.add_argument(flag(name), type=kind, help=text)
    table.add_flags(solve)
    solve.set_defaults(run=_solve)


def _solve(args: argparse.Namespace) -> None:
    algorithm, options = ALGORITHMS[args.algorithm], given(args, TUNING)
    heuristic = Heuristic(algorithm)
    if unused := set(options) - set(heuristic.parameters) - {"seed"}:
        raise InputError(f"{args.algorithm} takes no {flag(min(unused))}: check --algorithm.")
    if args.out:
        suffix_of(args.out, SUFFIXES)
        if Path(args.out).resolve() == Path(args.file).resolve():
            raise InputError("--out would overwrite the table itself: name another file.")
    instance = table.read_table(args)
    seed = options.pop("seed", 0)
    solution = algorithm(instance, **heuristic.options(instance, options, seed))
    plan = Plan(solution)
    if args.plot:
        from ..plot.saving import save_map

        save_map(solution, args.plot)
    if args.out:
        plan.save(args.out)
    if args.json:
        fields = "location", "intervals", "cost", "lower_bound", "base_period"
        answer = {field: getattr(solution, field) for field in fields} | {"notes": instance.notes}
        print(json.dumps(answer, default=lambda array: array.tolist()))
    else:
        print(plan)


def _underscored(text: str) -> str:
    return text.replace("-", "_")
