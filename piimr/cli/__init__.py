"""The `piimr` command: lab, demo, site, solve and study."""

import argparse
import sys
from typing import NoReturn

from .. import __version__
from ..core.errors import InputError
from ..core.wording import worded_for
from . import launch, site, solve, study
from .streams import choose_encodings, quiet_at_a_closed_pipe

BAD_INPUT = 2
INTERRUPTED = 130
"""The exit codes, which are those that shells and argparse use."""


class Parser(argparse.ArgumentParser):
    """Reports a wrong flag in one line, like any other bad input."""

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help).")


def main(argv: list[str] | None = None) -> int:
    """Run the command, and return its exit code."""
    choose_encodings()
    parser = _parser()
    try:
        args, extra = parser.parse_known_args(argv)
        if args.command == "lab":
            return launch.lab(args.folder, not args.no_answers, extra + _server_options(args))
        if args.command == "demo":
            return launch.demo(extra + _server_options(args))
        if extra:
            parser.error(f"unrecognized arguments: {' '.join(extra)}")
        with worded_for("terminal"), quiet_at_a_closed_pipe():
            args.run(args)
    except (InputError, OSError) as error:
        one_line = " ".join(str(error).split())
        print(f"piimr: {one_line}", file=sys.stderr)
        return BAD_INPUT
    except KeyboardInterrupt:
        print("piimr: interrupted.", file=sys.stderr)
        return INTERRUPTED
    return 0


def _parser() -> Parser:
    parser = Parser(prog="piimr", description="Site a distribution centre and plan its orders.")
    parser.add_argument("--version", action="version", version=f"piimr {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    lab = commands.add_parser("lab", help="copy the workbook to a folder and open it in JupyterLab")
    lab.add_argument("folder", nargs="?", default=launch.FOLDER, metavar="DIR")
    lab.add_argument("--no-answers", action="store_true", help="leave the answer cells out")
    demo = commands.add_parser("demo", help="serve the explorer for a classroom")
    for server in (lab, demo):
        server.add_argument("--port", type=int)
        server.add_argument("--no-browser", action="store_true")

    site.add_command(commands)
    solve.add_command(commands)
    study.add_command(commands)
    return parser


def _server_options(args: argparse.Namespace) -> list[str]:
    """The flags to pass on to JupyterLab or Voila."""
    options = []
    if args.port is not None:
        options.append(f"--port={args.port}")
    if args.no_browser:
        options.append("--no-browser")
    return options
