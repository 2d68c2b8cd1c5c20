"""An opened file: its format, the sheet that holds the sites, and the steps that read them."""

import os
from collections.abc import Mapping
from typing import Any

from ..core.errors import InputError, bad_argument
from ..core.model.instance import Instance
from ..core.text import listed
from .distance_cells import distances_in
from .formats import refuse_other_formats
from .json_format import instance_from_json, parse_json
from .remedies import give
from .tables.costs import per_period
from .tables.decoding import decode
from .tables.distance_tables import holds_distances
from .tables.geojson import geojson_sheet, is_geojson
from .tables.layout import Layout, find_layout
from .tables.order_lines import sum_order_lines
from .tables.other_sheets import OtherSheets, role_of
from .tables.roles import DcSites
from .tables.routing import routing_sheet
from .tables.rows import read_table
from .tables.sheets import MAX_BYTES, SPACES, Sheet, check_size, frame_sheet, text_sheets
from .tables.sites import Sites
from .tables.table import Remarks
from .tables.understanding import understand
from .tables.workbooks import workbook_sheets

WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
"""The first bytes of an XLSX or ODS file, and of an XLS file."""


class Source:
    """A file that has been opened, and can be understood in more than one way.

    Its methods take `given`: the arguments of `read` that are not None, already checked.
    It may also hold `holding_period`, if the given holding costs are not per the table's period.

    Attributes
    ----------
    sheets : list of Sheet
        A workbook's sheets, or a text split at each separator that it may use.
    json : object
        The value of a JSON file.
    notes : list of str
        What was assumed in opening the file.
    used : dict
        The column that each field was last read from.
    """

    def __init__(self, source: Any, encoding: str | None = None, name: str = "") -> None:
        self.sheets: list[Sheet] = []
        self.json: Any = None
        self.notes: list[str] = []
        self.used: dict[str, int] = {}
        if hasattr(source, "itertuples"):
            self.sheets = [frame_sheet(source)]
        elif isinstance(source, str | os.PathLike):
            self._open(_content_of(source), encoding, os.fspath(source))
        elif isinstance(source, bytes | memoryview):
            self._open(bytes(source), encoding, name)
        else:
            problem = f"path is a {type(source).__name__}"
            raise InputError(problem, "give a file's path or a DataFrame", argument="path")

    def _open(self, content: bytes, encoding: str | None, name: str) -> None:
        check_size(len(content))
        refuse_other_formats(content, name or "FILE")
        if content.startswith(WORKBOOK_STARTS):
            self.sheets = workbook_sheets(content)
            return
        text = decode(content, encoding, self.notes)
        if name.lower().endswith("json") or text[:1000].lstrip().startswith("{"):
            self.json = parse_json(text)
            self.sheets = [geojson_sheet(self.json)] if is_geojson(self.json) else []
        elif sheet := routing_sheet(text):
            self.sheets = [sheet]
        else:
            self.sheets = text_sheets(text)

    def instance(self, given: Mapping[str, Any], dc_sites: DcSites = "refuse") -> Instance:
        """The problem of one DC. `dc_sites` may be "omit", to leave out candidates and DCs."""
        if self.sheets:
            sites, _ = self._sites(given, dc_sites)
            return sites.instance()
        if given.get("columns") or "supplier" in given or "sheet" in given:
            problem = "columns, supplier and sheet are for site tables, and this file is JSON"
            raise InputError(problem, "leave them out")
        unused = ("columns", "decimal", "encoding", "country")
        changes = {name: value for name, value in given.items() if name not in unused}
        period = changes.get("period") or instance_from_json(self.json, {}).period
        return instance_from_json(self.json, per_period(changes, period))

    def network(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """The arguments of `solve_network`."""
        if not self.sheets:
            return {"instance": self.instance(given)}
        sites, distances = self._sites(given, "keep")
        network = sites.network()
        if distances:
            name = f"The sheet {distances.name!r}"
            network["distances"] = distances_in(distances, network["instance"], name)
        return network

    def layout(self, given: Mapping[str, Any], role: str | None = None) -> Layout:
        """The sheet of the retailers or of another role, or the separator that fits best."""
        sheets = self.wanted_sheets(given.get("sheet"))
        layouts = [find_layout(sheet, given.get("columns", {})) for sheet in sheets]
        if len(layouts) == 1 or not sheets[0].name:
            return max(layouts, key=_fit)
        layouts = [each for each in layouts if not holds_distances(each)] or layouts
        tables = [each for each in layouts if each.is_placed]
        if not tables:
            return max(layouts, key=_fit)
        best = max(_claim(each, role) for each in tables)
        tables = [each for each in tables if _claim(each, role) == best]
        if len(tables) > 1:
            names = [each.sheet.name for each in tables]
            raise InputError(
                f"The sheets {listed(list(map(repr, names)))} each hold sites",
                f"for the first, {give(sheet=names[0])}",
                argument="sheet",
            )
        return tables[0]

    def wanted_sheets(self, sheet: str | int | None) -> list[Sheet]:
        """The sheet of this name or position. With None, all that are visible."""
        if sheet is None:
            return [each for each in self.sheets if not each.hidden] or self.sheets
        sheets = [each for each in self.sheets if each.name]
        by_position = {str(position): each for position, each in enumerate(sheets)}
        by_name = {each.name.strip().casefold(): each for each in sheets}
        if wanted := (by_position | by_name).get(str(sheet).strip().casefold()):
            return [wanted]
        names = listed([each.name for each in sheets], 30)
        remedy = f"choose from {names}" if sheets else "only a workbook has sheets"
        raise bad_argument("sheet", sheet, remedy)

    def first_remarks(self, layout: Layout) -> Remarks:
        """What was assumed in opening the file and in choosing its sheet."""
        remarks = Remarks(list(self.notes))
        if layout.sheet.name and len(self.sheets) > 1:
            remarks.notes.append(f"Read the sheet {layout.sheet.name!r}.")
        return remarks

    def _sites(self, given: Mapping[str, Any], dc_sites: DcSites) -> tuple[Sites, Sheet | None]:
        """The sites of every sheet that is read, and the sheet of distances between them."""
        self.used = {}
        layout = self.layout(given)
        remarks = self.first_remarks(layout)
        given = {**layout.sheet.settings, **given}
        fills_demand = given.get("demand", 0) > 0
        table = read_table(layout, given.get("columns", {}), remarks, fills_demand)
        self.used = dict(table.columns)
        is_network = dc_sites == "keep"
        understand(table, given, is_network=is_network)
        sum_order_lines(table)
        units = {"period": table.period, "length_unit": table.length_unit}
        others = OtherSheets(table, given | units, is_network)
        others.read([each for each in self.sheets if each.name and each is not layout.sheet])
        return Sites(table, given, dc_sites), others.distances


def _claim(layout: Layout, role: str | None) -> tuple[bool, ...]:
    """How strongly a sheet claims to list the sites of a role, where None is the retailers'."""
    has_role = role_of(layout.sheet) == role
    if role is not None:
        return has_role, role_of(layout.sheet) == "depot"
    return has_role, "demand" in layout.found, layout.has_amounts, layout.has_coordinates


def _fit(layout: Layout) -> tuple[Any, ...]:
    """How well a separator fits. Split at spaces, any sentence can look like a header."""
    is_split = len(layout.header) > 1 and layout.sheet.separator not in SPACES
    fields = len(layout.found) if layout.is_placed else 0
    is_one_column = layout.is_placed and len(layout.header) == 1
    return (
        layout.has_coordinates,
        is_split or is_one_column,
        layout.is_aligned,
        fields,
        layout.evenness,
        len(layout.found),
    )


def _content_of(source: str | os.PathLike[str]) -> bytes:
    try:
        with open(os.path.expanduser(source), "rb") as file:
            return file.read(MAX_BYTES + 1)  # One byte more shows that it is too large.
    except OSError as error:
        problem = f"Cannot read {source} ({error.strerror})"
        raise InputError(problem, "check the path", file=os.fspath(source)) from None
