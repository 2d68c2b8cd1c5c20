"""XLSX, XLS and ODS workbooks, whose values python-calamine reads."""

import io
import sys
import zipfile
from collections.abc import Iterator
from typing import Any

from ...core.errors import InputError
from .sheets import HEAD, Row, Sheet, cell_of, check_rows, check_size
from .xlsx import Details, xlsx_details

WIDE = 100
"""A row that is empty beyond this many cells is cut there."""
VALUES_ONLY = (
    "Read the workbook's values without their formats: hidden rows count, 25% is 0.25, and a "
    "cell with an error is blank."
)


def workbook_sheets(content: bytes) -> list[Sheet]:
    """Every worksheet, the hidden ones too."""
    if sys.platform == "emscripten":  # Pyodide's python-calamine is too old.
        raise InputError("A workbook cannot be read in the browser", "save it as CSV")
    import python_calamine as calamine

    try:
        details = _details(content)
        is_ods = content.startswith(b"PK") and not details  # It cannot tell of its merged cells.
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = []
        for about in book.sheets_metadata:
            if about.typ == calamine.SheetTypeEnum.WorkSheet:
                grid = book.get_sheet_by_name(about.name, load_merged_cells=not is_ods)
                sheet = _sheet(grid, details.get(about.name))
                sheet.hidden = about.visible != calamine.SheetVisibleEnum.Visible
                sheet.merged = () if is_ods else grid.merged_cell_ranges
                sheets.append(sheet)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # A damaged file can raise nearly anything, even a panic.
        raise InputError(
            f"The file is not a whole XLSX, .xls or .ods workbook ({str(error)[:200]}), or it has "
            "a password",
            "save it again as plain XLSX or CSV",
        ) from error
    if not sheets:
        raise InputError("The workbook has no worksheet", "add one with a row for each site")
    return sheets


def _details(content: bytes) -> dict[str, Details]:
    """The details of an XLSX file's sheets. An XLS or ODS file gives none."""
    if not content.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_size(sum(part.file_size for part in archive.infolist()), "Unzipped, the file")
        is_ods = "content.xml" in archive.namelist()
        return {} if is_ods else xlsx_details(archive)


def _sheet(grid: Any, details: Details | None) -> Sheet:
    known = details or Details()
    check_rows(grid.height - HEAD)

    def rows() -> Iterator[Row]:
        if grid.start is None:
            return
        # python-calamine may leave out the empty columns on the left.
        indent = [""] * grid.start[1]
        for number, values in enumerate(grid.iter_rows()):
            row = indent + values if len(values) <= grid.end[1] else values
            if row.count("") == len(row):
                row = []
            elif row[WIDE:].count("") == len(row) - WIDE:  # One far cell makes every row as long.
                row = row[:WIDE]
            row = list(map(cell_of, row))
            for column, shown in known.shown.get(number, {}).items():
                row += [""] * (column + 1 - len(row))
                row[column] = shown(row[column])
            yield row

    return Sheet(
        rows,
        grid.name,
        hidden_rows=frozenset(known.hidden_rows),
        unsaved=frozenset(known.unsaved),
        notes=() if details else (VALUES_ONLY,),
    )
