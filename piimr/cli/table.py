"""The flags that say how to read a table."""

import argparse
import re
from typing import Any

from ..errors import InputError
from ..io.reading import AMOUNTS, SETTINGS, read
from ..model.instance import Instance
from .arguments import flag, given, metric, number


def add_flags(parser: argparse.ArgumentParser) -> None:
    table = parser.add_argument_group("reading a table (the amounts fill blank or missing cells)")
    table.add_argument("--columns", nargs="+", action="extend", default=[], metavar="FIELD=HEADER")
    table.add_argument("--supplier", metavar="NAME")
    table.add_argument("--sheet", metavar="NAME")
    for name in AMOUNTS:
        table.add_argument(flag(name), type=number, metavar="NUMBER")
    for name in SETTINGS:
        table.add_argument(flag(name), type=metric if name == "metric" else str)


def read_table(args: argparse.Namespace) -> Instance:
    values = given(args, AMOUNTS + SETTINGS)
    return read(args.file, _columns(args.columns), args.supplier, args.sheet, **values)


def with_flags(message: str) -> str:
    """A remedy that names Python's arguments, rewritten for the command line."""

    def columns(match: re.Match[str]) -> str:
        pairs = re.findall(r'"(\w+)": (?:"(.*?)"|(\d+)|None)', match[1])
        return " ".join(
            ["--columns", *(f'"{field}={text}{number}"' for field, text, number in pairs)]
        )

    message = re.sub(r"columns=\{(.*?)\}", columns, message)
    names = "|".join(["supplier", "sheet", *AMOUNTS, *SETTINGS])
    return re.sub(rf"(?<= )({names})=([\w\"']?)", lambda m: f"{flag(m[1])} {m[2]}".strip(), message)


def _columns(pairs: list[str]) -> dict[str, Any]:
    if faulty := [pair for pair in pairs if "=" not in pair]:
        raise InputError(f"--columns has {faulty[0]!r}: write it as demand=Pallets.")
    split = (pair.split("=", 1) for pair in pairs)
    return {field: int(text) if text.isdecimal() else text or None for field, text in split}
