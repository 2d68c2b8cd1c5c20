"""A plan as CSV, XLSX, GeoJSON or JSON. Names stay text, whatever they look like."""

import csv
import io
import json
import warnings
from typing import Any

import numpy as np

from ..core.geometry.globe import wrapped
from ..core.text import clipped
from ..core.writing import PathLike, suffix_of, write_whole
from ..io.spreadsheet_text import MAX_CHARACTERS, for_xml, guarded
from .report import Facts, Report

SUFFIXES = (".csv", ".xlsx", ".geojson")
PLANAR = (
    "GeoJSON is defined for longitude and latitude only, but these coordinates are the table's own "
    "x and y: a map will put them in the wrong place. Save the plan as .csv or .xlsx instead."
)
MAX_FACT = 2000
"""The most characters of one fact in a CSV file, where all the facts share one cell."""


def save_plan(path: PathLike, report: Report) -> None:
    """Write a report in the format that its path names."""
    suffix = suffix_of(path, SUFFIXES)
    columns = map(_plain, report.columns.values())
    rows = [list(report.columns), *map(list, zip(*columns, strict=True))]
    if suffix == ".csv":
        write_whole(path, _csv(rows, report.facts()))
    elif suffix == ".xlsx":
        write_whole(path, _xlsx(rows, report.facts()))
    else:
        write_whole(path, _geojson(report, rows))
        if not report.instance.space.geographic:
            warnings.warn(PLANAR, stacklevel=3)


def plan_json(report: Report) -> str:
    """The figures of a report, for other programs."""
    coverage = report.coverage(report.within).items()
    answer = {
        "warnings": report.warnings(),
        "read": _by_label(report.what_was_read()),
        **report.answer(),
        "towns": [town._asdict() | {"distance": km} for town, km in report.towns],
        "totals": report.totals,
        "savings": report.savings,
        "coverage": [{"within": limit, "share": share} for limit, share in coverage],
        "sensitivity": [trial._asdict() for trial in report.trials],
        "largest_delivery": report.deliveries.max(),
        "road_factor": report.road_factor,
        "notes": report.notes(),
    }
    return json.dumps(answer, default=_plain)


def _by_label(facts: Facts) -> dict[str, str]:
    """Facts as a dict. Those that share a label are joined, so that none is lost."""
    texts: dict[str, str] = {}
    for label, text in facts:
        texts[label] = f"{texts[label]}; {text}" if label in texts else text
    return texts


def _plain(values: Any) -> list[Any]:
    """A column as a list, with None where an array has no number."""
    if not isinstance(values, np.ndarray):
        return values
    return (np.where(np.isnan(values), np.array(None), values)).tolist()


def _csv(rows: list[list[Any]], facts: Facts) -> bytes:
    """One plain table; the summary and the notes are in the last cell of the first DC's row."""
    summary = " | ".join(clipped(f"{label}: {text}", MAX_FACT) for label, text in facts)
    header, first, *rest = rows
    text = io.StringIO()
    writer = csv.writer(text)
    for row in [[*header, "notes"], [*first, summary], *([*row, None] for row in rest)]:
        writer.writerow(map(_csv_cell, row))
    return text.getvalue().encode("utf-8-sig", "replace")  # The mark tells Excel that it is UTF-8.


def _csv_cell(value: Any) -> Any:
    return clipped(guarded(value), MAX_CHARACTERS) if isinstance(value, str) else value


def _xlsx(rows: list[list[Any]], facts: Facts) -> bytes:
    from openpyxl import Workbook
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    header, *body = rows
    sites = book.create_sheet("Sites")
    sites.freeze_panes = "B2"
    for column in range(1, len(header) + 1):
        sites.column_dimensions[get_column_letter(column)].width = 28 if column == 1 else 15
    sites.append([_xlsx_cell(sites, value, bold=True) for value in header])
    for row in body:
        sites.append([_xlsx_cell(sites, value) for value in row])

    summary = book.create_sheet("Summary")
    summary.column_dimensions["A"].width = 14
    summary.column_dimensions["B"].width = 110
    for label, text in facts:
        for start in range(0, len(text), MAX_CHARACTERS):
            part = text[start : start + MAX_CHARACTERS]
            label_cell = _xlsx_cell(summary, label, bold=True, wrap=True)
            summary.append([label_cell, _xlsx_cell(summary, part, wrap=True)])
    # People start with the warnings and what was read. Programs still find the sites first.
    book.active = 1
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def _xlsx_cell(sheet: Any, value: Any, bold: bool = False, wrap: bool = False) -> Any:
    """A number as it is, or a cell of text that no spreadsheet will take for a formula."""
    if not isinstance(value, str):
        return value
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Alignment, Font

    cell = WriteOnlyCell(sheet, for_xml(clipped(value, MAX_CHARACTERS)))
    cell.data_type = "s"
    if wrap:
        cell.alignment = Alignment(wrap_text=True, vertical="top")
    if bold:
        cell.font = Font(bold=True)
    return cell


def _geojson(report: Report, rows: list[list[Any]]) -> bytes:
    geographic = report.instance.space.geographic

    def feature(x: float, y: float, properties: dict[str, Any]) -> dict[str, Any]:
        point = [float(wrapped(np.array(x))) if geographic else x, y]
        geometry = {"type": "Point", "coordinates": point}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    header, *body = rows
    features = [feature(row[2], row[3], dict(zip(header, row, strict=True))) for row in body]
    for name, (x, y) in report.suppliers():
        features.append(feature(float(x), float(y), {"name": name, "role": "supplier"}))
    if_planar = [] if geographic else [PLANAR]
    collection = {
        "type": "FeatureCollection",
        "warnings": if_planar + report.warnings(),
        "read": _by_label(report.what_was_read()),
        "features": features,
        "cost": report.result.cost,
        "lower_bound": report.result.lower_bound,
        "summary": _by_label(report.summary(report.compare)),
        "notes": report.notes() + if_planar,
    }
    return json.dumps(collection, ensure_ascii=False).encode("utf-8", "replace")
