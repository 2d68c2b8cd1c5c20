"""`piimr site`: the workbook as static pages, and as live notebooks."""

import argparse
from pathlib import Path
from typing import Any

from ..core.errors import InputError


def add_command(commands: Any) -> None:
    """Add `site` to the command line's subcommands."""
    site = commands.add_parser("site", help="write the workbook as web pages that need no Python")
    site.add_argument(
        "folder", type=_path, metavar="DIR", help="for a course's web space or a USB stick"
    )
    site.add_argument(
        "--from",
        dest="workbook",
        type=_path,
        metavar="WORKBOOK",
        help="your own copy of the workbook, such as piimr-workbook; its notebooks are run there",
    )
    site.add_argument("--no-answers", action="store_true", help="leave the answer cells out")
    site.add_argument("--live", action="store_true", help="add notebooks that run in the browser")
    site.add_argument(
        "--pyodide",
        type=_path,
        metavar="FOLDER",
        help="with --live, serve this copy of Python for browsers, so that no internet is needed",
    )
    site.set_defaults(run=_site)


def _path(text: str) -> Path:
    return Path(text).expanduser()


def _site(args: argparse.Namespace) -> None:
    from ..lessons.site.building import write_site
    from ..lessons.site.links import CONTENTS

    folder = args.folder
    if args.pyodide and not args.live:
        raise InputError("--pyodide is for the live edition", "add --live")
    files = write_site(
        folder, args.workbook, answers=not args.no_answers, live=args.live, pyodide=args.pyodide
    )
    megabytes = sum(map(len, files.values())) / 1e6
    print(f"Wrote {len(files)} files, {megabytes:.1f} MB. Open {folder / CONTENTS} in a browser.")
    if args.live:
        print(
            "The live notebooks need a web host. To try them here, run "
            f'python -m http.server --bind 127.0.0.1 --directory "{folder}"'
        )
