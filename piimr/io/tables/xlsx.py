"""What an XLSX file says about its cells and python-calamine does not pass on.

It gives a blank for an error and for a formula with no saved value, and a bare number for 25% and
for a code such as 007. Each would be misread in silence, so they are looked up in the sheet's XML.
"""

import posixpath
import re
import zipfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any
from xml.etree import ElementTree

from ...core.errors import InputError
from .sheets import Cell

MAX_CELLS = 30_000_000
"""In the rectangle around a sheet's values, for all of which python-calamine takes memory."""
_BUILT_IN_FORMATS = {"9": "0%", "10": "0.00%"}
_ONLY_SHOWN = re.compile(r"[_*].")
"""In a format, _% leaves a space as wide as that sign, and *% fills the cell with it."""
_CELL = re.compile(r"<(?:\w+:)?c\s([^>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_ADDRESS = re.compile(r"""\br=["']([A-Z]+)(\d{1,10})""")
_HIDDEN = re.compile(r"""<(?:\w+:)?row(?=[^>]*\shidden=["'][1t])[^>]*\sr=["'](\d{1,10})""")
_STYLE = re.compile(r"""\bs=["'](\d+)""")
_FORMULA = re.compile(r"\s*<(?:\w+:)?f\b")
_VALUE = re.compile(r"<(?:\w+:)?v>([^<]+)")

Format = Callable[[Any], Any]


@dataclass
class Details:
    """What one sheet says about its cells. Rows and columns count from 0."""

    hidden_rows: set[int] = field(default_factory=set)
    unsaved: set[Cell] = field(default_factory=set)
    shown: dict[int, dict[int, Format]] = field(default_factory=lambda: defaultdict(dict))
    """By row and column: from the value that was read to the one that the user sees."""


def xlsx_details(archive: zipfile.ZipFile) -> dict[str, Details]:
    """The details of each sheet, by its name."""
    paths = {name.lower().replace("\\", "/"): name for name in archive.namelist()}

    def part(path: str) -> bytes:
        return archive.read(paths[posixpath.normpath(posixpath.join("/xl", path.lower()))[1:]])

    book = ElementTree.fromstring(part("workbook.xml"))
    links = ElementTree.fromstring(part("_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    formats = _formats(part("styles.xml")) if "xl/styles.xml" in paths else {}
    is_stale = book.find("{*}calcPr[@fullCalcOnLoad='1']") is not None
    details = {}
    for sheet in book.iterfind(".//{*}sheet"):
        name = sheet.get("name", "")
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        details[name] = _scan(name, part(targets[link]).decode("latin-1"), formats, is_stale)
    return details


def _formats(xml: bytes) -> dict[str, Format]:
    """The styles that change what a number means, by their position."""
    styles = ElementTree.fromstring(xml)
    codes = _BUILT_IN_FORMATS | {
        each.get("numFmtId", ""): each.get("formatCode", "")
        for each in styles.iterfind("{*}numFmts/{*}numFmt")
    }
    used = [
        _ONLY_SHOWN.sub("", codes.get(style.get("numFmtId", ""), ""))
        for style in styles.iterfind("{*}cellXfs/{*}xf")
    ]
    return {
        str(position): partial(_formatted, code)
        for position, code in enumerate(used)
        if "%" in code or re.fullmatch("00+", code)
    }


def _formatted(code: str, value: Any) -> Any:
    """A number as a percentage, or with its leading zeros."""
    if not isinstance(value, float):
        return value
    if "%" in code:
        is_plain_text = "%" not in re.sub(r'"[^"]*"|\\.', "", code)  # As in 0"%".
        return f"{value if is_plain_text else 100 * value:g}%"
    return str(int(value)).zfill(len(code)) if value.is_integer() else value


def _instead(text: str, _: Any) -> str:
    """A format that shows this text, whatever value was read."""
    return text


def _scan(name: str, xml: str, formats: dict[str, Format], is_stale: bool) -> Details:
    """The details of one sheet. `is_stale`: the workbook asks to be calculated on opening."""
    details = Details({int(number) - 1 for number in _HIDDEN.findall(xml)})
    results: dict[Cell, str] = {}
    height = width = 0
    for cell in _CELL.finditer(xml):
        attributes, content = cell.groups()
        address = _ADDRESS.search(attributes)
        if not address:
            continue
        row, column = int(address[2]) - 1, _column(address[1])
        height = max(height, row + 1)
        width = max(width, column + 1)
        if 't="e"' in attributes and _saved_value(content):  # An error, such as #DIV/0!.
            details.shown[row][column] = partial(_instead, _saved_value(content))
        elif _FORMULA.match(content) and 't="str"' not in attributes:
            results[row, column] = _saved_value(content)
        style = _STYLE.search(attributes)
        if style and style[1] in formats:
            details.shown[row].setdefault(column, formats[style[1]])
    if height * width > MAX_CELLS:
        raise InputError(
            f"The sheet {name!r} reaches to row {height:,} and column {width:,}, over the limit "
            f"of {MAX_CELLS:,} cells",
            "delete the stray cells far from the table",
        )
    details.unsaved = _unsaved(results, is_stale)
    for row, column in details.unsaved:
        details.shown[row][column] = partial(_instead, "")
    return details


def _saved_value(content: str) -> str:
    saved = _VALUE.search(content)
    return saved[1] if saved else ""


def _unsaved(results: dict[Cell, str], is_stale: bool) -> set[Cell]:
    """The formulas with no result. Some programs save 0 for all, and mark the workbook stale."""
    are_placeholders = is_stale and set(results.values()) <= {"", "0"}
    return {cell for cell, result in results.items() if result == "" or are_placeholders}


@cache
def _column(letters: str) -> int:
    """A is 0, and AA is 26."""
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1])) - 1
