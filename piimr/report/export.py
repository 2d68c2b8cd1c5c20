"""A plan as CSV, XLSX or GeoJSON. Names stay text, whatever they look like."""

import csv
import io
import json
from typing import Any

import numpy as np

from ..geometry.globe import wrapped
from ..io.cells import guarded
from ..io.writing import PathLike, suffix_of, write_whole
from ..model.solution import Solution

SUFFIXES = (".csv", ".xlsx", ".geojson")
Facts = list[tuple[str, str]]
MOST_CHARACTERS = 32_000
"""In one cell of a spreadsheet."""


def save_plan(path: PathLike, solution: Solution, columns: dict[str, Any], facts: Facts) -> None:
    suffix = suffix_of(path, SUFFIXES)
    values = (c.tolist() if isinstance(c, np.ndarray) else c for c in columns.values())
    rows = [list(columns), *map(list, zip(*values, strict=True))]
    if suffix == ".geojson":
        write_whole(path, _geojson(solution, rows, facts))
    else:
        write_whole(path, _csv(rows, facts) if suffix == ".csv" else _xlsx(rows, facts))


def _csv(rows: list[list[Any]], facts: Facts) -> bytes:
    """One plain table; the summary and the notes are in the last cell of the DC's row."""
    summary = " | ".join(f"{label}: {text}" for label, text in facts)
    text = io.StringIO()
    writer = csv.writer(text)
    for number, (name, *rest) in enumerate(rows):
        writer.writerow([guarded(name), *rest, {0: "notes", 1: summary}.get(number, "")])
    return text.getvalue().encode("utf-8-sig", "replace")  # The mark tells Excel that it is UTF-8.


def _xlsx(rows: list[list[Any]], facts: Facts) -> bytes:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    def cell(sheet: Any, value: Any, bold: bool) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, ILLEGAL_CHARACTERS_RE.sub(" ", value))
        text.data_type = "s"
        if bold:
            text.font = Font(bold=True)
        return text

    book = Workbook(write_only=True)
    sites, summary = book.create_sheet("Sites"), book.create_sheet("Summary")
    sites.freeze_panes = "B2"
    for letter in "ABCDEFGHIJKLMN":
        sites.column_dimensions[letter].width = 28 if letter == "A" else 15
    summary.column_dimensions["A"].width, summary.column_dimensions["B"].width = 14, 110
    for number, row in enumerate(rows):
        sites.append([cell(sites, value, number == 0) for value in row])
    for label, text in facts:
        for start in range(0, len(text), MOST_CHARACTERS):
            part = text[start : start + MOST_CHARACTERS]
            summary.append([cell(summary, label, True), cell(summary, part, False)])
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _geojson(solution: Solution, rows: list[list[Any]], facts: Facts) -> bytes:
    instance, notes = solution.instance, list(solution.instance.notes)
    geographic = instance.space.geographic
    if not geographic:
        notes.append("The coordinates are the table's own x and y, not longitude and latitude.")

    def feature(x: float, y: float, properties: dict[str, Any]) -> dict[str, Any]:
        point = [float(wrapped(np.array(x))) if geographic else x, y]
        geometry = {"type": "Point", "coordinates": point}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    features = [feature(row[2], row[3], dict(zip(rows[0], row, strict=True))) for row in rows[1:]]
    if instance.has_supplier:
        x, y = instance.locations[0].tolist()
        features.append(feature(x, y, {"name": instance.name(0), "role": "supplier"}))
    summary = {label: text for label, text in facts if label != "Note"}
    about = {"cost": solution.cost, "lower_bound": solution.lower_bound, "summary": summary}
    collection = {"type": "FeatureCollection", "features": features, **about, "notes": notes}
    return json.dumps(collection, ensure_ascii=False).encode("utf-8", "replace")
