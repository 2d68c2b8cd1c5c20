"""`read`: from a file or a DataFrame to an Instance."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ..errors import InputError, choice, number
from ..geometry.metrics import LARGEST
from ..model.instance import PER_YEAR, Instance
from ..text import listed
from .json_format import instance_from_json
from .tables.decoding import decode
from .tables.headers import FIELDS
from .tables.layout import Layout, find_layout
from .tables.sheets import MOST_BYTES, Sheet, check_size, frame_sheet, text_sheets, workbook_sheets
from .tables.sites import DEFAULTS, Sites
from .tables.table import read_table
from .tables.totals import drop_totals
from .tables.values import numeric_columns

AMOUNTS = ("demand", *DEFAULTS, "base_period")
SETTINGS = ("metric", "period", "decimal", "encoding")


def read(
    path: Any,
    columns: Mapping[str, str | int | None] | None = None,
    supplier: str | None = None,
    sheet: str | int | None = None,
    **values: Any,
) -> Instance:
    """Read an instance from .json, or a table of sites from .csv, .tsv, .xlsx or a DataFrame.

    A table has one row for each site. Only coordinates and demand are required; `instance.notes`
    lists everything that was assumed or dropped.

    Parameters
    ----------
    columns : settles what the headers leave open, as in {"demand": "Pallets"}. A number counts
        columns from 1, and None ignores the column.
    supplier : the name of the supplier's row, if the table has several or marks none.
    sheet : a sheet's name, or its position counted from 0.
    values : for blank or missing cells, `demand`, `order_cost`, `trip_cost`, `distance_cost`,
        `holding_cost`, and the DC's `dc_order_cost` and so on; also `metric`, `base_period`,
        `period`, `decimal` ("." or ",") and `encoding`.

    >>> import pandas as pd
    >>> read(pd.DataFrame({"Lat": [48.9, 52.5], "Lng": [2.4, 13.4], "Volume": [70, 90]}))
    <Instance: 2 retailers, great-circle distance>
    """
    return Source(path, sheet, values.pop("encoding", None)).instance(columns, supplier, values)


class Source:
    """A file that has been opened, and can be understood in more than one way."""

    def __init__(
        self, source: Any, sheet: str | int | None = None, encoding: str | None = None
    ) -> None:
        self.sheet = sheet
        self.used: dict[str, int] = {}
        """The column that each field was last read from."""
        self.json: str | None = None
        self._notes: list[str] = []
        self.sheets: list[Sheet] = []
        if hasattr(source, "itertuples"):
            self.sheets = [frame_sheet(source)]
            return
        content = _content(source)
        if content.startswith(b"PK\x03\x04"):
            self.sheets = workbook_sheets(content)
        elif content.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError(
                "The workbook is old .xls or has a password: save it as plain XLSX or CSV."
            )
        else:
            text = decode(content, encoding, self._notes)
            named_json = (
                isinstance(source, str | os.PathLike) and Path(source).suffix.lower() == ".json"
            )
            if named_json or text[:1000].lstrip().startswith("{"):
                self.json = text
            else:
                self.sheets = text_sheets(text)

    def layout(self, columns: Mapping[str, Any]) -> Layout:
        """The sheet or separator that gives the best header."""
        chosen = dict(columns)
        layouts = [find_layout(sheet, chosen) for sheet in self._wanted_sheets()]
        best = max(layouts, key=_preference)
        tables = [each for each in layouts if each.sheet.name and each.score[0]]
        tables = [each for each in tables if "demand" in each.found] or tables
        if len(tables) > 1:
            names = [repr(each.sheet.name) for each in tables]
            raise InputError(
                f"The sheets {listed(names)} each hold sites: pick one with sheet={names[0]}."
            )
        return tables[0] if tables else best

    def _wanted_sheets(self) -> list[Sheet]:
        names = [sheet.name for sheet in self.sheets if sheet.name]
        if self.sheet is None:
            return [sheet for sheet in self.sheets if not sheet.hidden] or self.sheets
        wanted = str(self.sheet).strip().casefold()
        for keys in (
            [name.strip().casefold() for name in names],
            list(map(str, range(len(names)))),
        ):
            if wanted in keys:
                return [self.sheets[keys.index(wanted)]]
        remedy = f"choose from {listed(names, 30)}" if names else "only a workbook has sheets"
        raise InputError(f"sheet is {self.sheet!r}: {remedy}.")

    def instance(self, columns: Any, supplier: Any, values: Mapping[str, Any]) -> Instance:
        given, chosen = _checked_values(values), _checked_columns(columns)
        decimal = given.pop("decimal", None)
        if self.json is not None:
            if chosen or supplier is not None or self.sheet is not None:
                raise InputError(
                    "columns, supplier and sheet are for site tables: JSON needs none."
                )
            return instance_from_json(self.json, given)
        notes, layout = list(self._notes), self.layout(chosen)
        if layout.sheet.name and len(self.sheets) > 1:
            notes.append(f"Read the sheet {layout.sheet.name!r}.")
        table = read_table(layout, chosen, notes)
        self.used = table.columns
        if not table.rows:
            raise InputError("The table has a header but no sites: add one row for each.")
        amounts = numeric_columns(table, decimal, notes)
        drop_totals(table, amounts, notes)
        return Sites(table, amounts, given, notes).instance(supplier)


def _preference(layout: Layout) -> tuple[Any, ...]:
    """Split at spaces, any sentence can look like a header, so that is the last resort."""
    placed, fields = layout.score
    return placed, len(layout.header) > 1 and layout.sheet.separator != " ", fields


def _content(source: Any) -> bytes:
    if isinstance(source, bytes | memoryview):
        content = bytes(source)
    elif isinstance(source, str | os.PathLike):
        try:
            path = Path(os.path.expanduser(source))
            check_size(path.stat().st_size)
            with path.open("rb") as file:
                content = file.read(MOST_BYTES + 1)
        except OSError as error:
            raise InputError(f"Cannot read {source}: {error.strerror}. Check the path.") from None
    else:
        raise InputError(f"path is a {type(source).__name__}: give a file's path or a DataFrame.")
    check_size(len(content))
    return content


def _checked_values(values: Mapping[str, Any]) -> dict[str, Any]:
    given = {name: value for name, value in values.items() if value is not None}
    for name, value in given.items():
        if choice("The argument", name, AMOUNTS + SETTINGS) in AMOUNTS:
            given[name] = number(name, value, 0, LARGEST)
        elif name in ("period", "decimal"):
            choice(name, value, PER_YEAR if name == "period" else (".", ","))
    return given


def _checked_columns(columns: Any) -> dict[str, Any]:
    if not isinstance(columns, Mapping | None):
        raise InputError(f'columns is {columns!r}: give a dict such as {{"demand": "Pallets"}}.')
    return {
        choice("A key of columns", field, FIELDS): header
        for field, header in (columns or {}).items()
    }
