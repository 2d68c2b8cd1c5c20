"""`piimr solve`: from a file to a plan."""

import argparse
import sys
import warnings
from typing import Any

from ..core.errors import InputError
from ..core.model.lots import POLICIES
from ..core.wording import worded_for
from ..core.writing import suffix_of
from ..debugging.recording.heuristic import Heuristic
from ..heuristics.catalogue import ALGORITHMS
from ..network.solver import solve_network
from ..report.export import SUFFIXES, plan_json
from ..report.plan import Plan
from . import network_flags, table
from .arguments import flag, given, number, refuse_to_overwrite

TUNING = {
    "policy": (str, f"solve: {', '.join(POLICIES)}"),
    "tolerance": (float, "solve: the relative gap to prove"),
    "time_limit": (float, "solve: seconds"),
    "step": (float, "perturb: the probe distance, lambda"),
    "angle": (float, "perturb: delta, in degrees"),
    "radius": (float, "circle: R"),
    "max_iter": (int, "circle: the iteration limit"),
    "seed": (int, "heuristics and networks: fixes the random start"),
}
"""The type and the help of each flag that tunes an algorithm."""
NETWORK_TUNING = {"tolerance", "time_limit", "seed"}
PICTURES = (".png", ".svg", ".pdf", ".jpg")
LABELS = {name: flag(name) for name in [*TUNING, *network_flags.NAMES, "road_factor", "within"]}
"""What a message calls each argument of the solvers."""


def add_command(commands: Any) -> None:
    """Add `solve` and its flags."""
    solve = commands.add_parser("solve", help="solve an instance or a table of sites")
    solve.add_argument(
        "file",
        metavar="FILE",
        help="an instance (.json), or sites as CSV, Excel, ODS, GeoJSON, VRPLIB or TSPLIB",
    )
    solve.add_argument("--json", action="store_true", help="print the solution as JSON")
    solve.add_argument("--out", metavar="FILE", help=f"save the plan as {', '.join(SUFFIXES)}")
    solve.add_argument("--plot", metavar="FILE", help=f"save the map as {', '.join(PICTURES)}")
    solve.add_argument("--algorithm", type=_underscored, choices=ALGORITHMS, default="solve")
    for name, (kind, text) in TUNING.items():
        solve.add_argument(flag(name), type=kind, help=text)
    amount: dict[str, Any] = {"type": number, "metavar": "NUMBER"}
    solve.add_argument("--road-factor", **amount, default=1.0, help="multiplies every distance")
    solve.add_argument(
        "--within", **amount, nargs="+", help="give the demand within these distances"
    )
    network_flags.add_flags(solve)
    table.add_flags(solve)
    solve.set_defaults(run=_solve)


def _solve(args: argparse.Namespace) -> None:
    _check_outputs(args)
    with worded_for("terminal", LABELS):
        is_network = bool(given(args, network_flags.NAMES))
        plan = _network_plan(args) if is_network else _one_dc_plan(args)
        if args.plot:
            from ..plot.saving import save_map  # Matplotlib is slow to import.

            save_map(plan.solution, args.plot)
        if args.out:
            _save(plan, args.out)
        print(plan_json(plan._report) if args.json else plan)


def _check_outputs(args: argparse.Namespace) -> None:
    """Refuse a bad name for an output before any time is spent on solving."""
    inputs = [args.file, *network_flags.possible_files(args)]
    for argument, suffixes in [("out", SUFFIXES), ("plot", PICTURES)]:
        path = getattr(args, argument)
        if path:
            refuse_to_overwrite(argument, path, inputs)
            suffix_of(path, suffixes)


def _save(plan: Plan, path: str) -> None:
    with warnings.catch_warnings(record=True, action="always", category=UserWarning) as caught:
        plan.save(path)
    for warning in caught or []:
        print("piimr: warning:", warning.message, file=sys.stderr)


def _one_dc_plan(args: argparse.Namespace) -> Plan:
    algorithm = ALGORITHMS[args.algorithm]
    heuristic = Heuristic(algorithm)
    options = given(args, TUNING)
    seed = options.pop("seed", 0)
    unused = sorted(set(options) - set(heuristic.parameters))
    if unused:
        problem = f"{args.algorithm} takes no {flag(unused[0])}"
        raise InputError(problem, "check --algorithm", argument=unused[0])
    instance = table.read_table(args)
    options = heuristic.options(instance, options, seed)
    return Plan.by_road(instance, args.road_factor, algorithm, within=args.within, **options)


def _network_plan(args: argparse.Namespace) -> Plan:
    tuning = given(args, TUNING)
    unused = set(tuning) - NETWORK_TUNING
    if args.algorithm != "solve":
        unused.add("algorithm")
    if unused:
        network_flag = flag(min(given(args, network_flags.NAMES)))
        problem = f"{flag(min(unused))} does not go with {network_flag}"
        raise InputError(problem, "leave out one of them", argument=min(unused))
    options = network_flags.network_options(args) | tuning
    instance = options.pop("instance")
    return Plan.by_road(instance, args.road_factor, solve_network, within=args.within, **options)


def _underscored(text: str) -> str:
    return text.replace("-", "_")
