"""The sheets of a workbook beside the retailers': each is read, or named in a remark."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...core.errors import InputError
from ...core.wording import by_place
from ..remedies import by_editing, give
from .distance_tables import holds_distances, says_distances
from .headers import key
from .layout import Layout, find_layout
from .roles import DC_ROLES, roles_of
from .sheets import Sheet, text_of
from .side_tables import read_side_table
from .table import Remarks, Table
from .vocabulary import ROLES

LIKE_DISTANCES = "which looks like a table of distances"


def role_of(sheet: Sheet) -> str | None:
    """The role that a sheet's name gives its sites, unless they are retailers."""
    role = ROLES.get(key(sheet.name))
    return None if role == "retailer" else role


@dataclass
class OtherSheets:
    """Adds the suppliers, candidates and DCs of other sheets to the retailers' table."""

    table: Table
    given: Mapping[str, Any]
    is_network: bool
    distances: Sheet | None = None
    """The sheet of distances that a network is to use."""

    def read(self, sheets: list[Sheet]) -> None:
        layouts = [find_layout(sheet, self._chosen_on(sheet)) for sheet in sheets]
        others = []
        for layout in layouts:
            is_named_for_a_role = role_of(layout.sheet) is not None and not layout.sheet.hidden
            if is_named_for_a_role and _has_sites(layout):
                self._try_to_add(layout)
            else:
                others.append(layout)
        names = [text_of(name) for name in self.table.column("name")]
        for layout in others:
            if holds_distances(layout, names):
                self._take_distances(layout)
            else:
                self._leave(layout)

    def _chosen_on(self, sheet: Sheet) -> dict[str, str]:
        """What the user said of a column holds for any with the same header."""
        cells = {text_of(cell) for row in sheet.head() for cell in row}
        said = {field: self.table.headers.get(field) for field in self.table.chosen}
        return {field: header for field, header in said.items() if header and header in cells}

    def _try_to_add(self, layout: Layout) -> None:
        try:
            with by_editing():
                self._add(layout)
        except InputError as error:
            refusal = InputError(
                f"Could not read the {_name(layout)}. {error.problem}",
                error.remedy,
                row=error.row,
                column=error.column,
            )
            if self.is_network:
                raise refusal from None
            self.table.remarks.warnings.append(str(refusal))

    def _add(self, layout: Layout) -> None:
        sheet = layout.sheet
        own = Remarks()
        given = {**self.given, "columns": self._chosen_on(sheet)}
        points = self.table.points()
        retailers = points[np.isfinite(points).all(axis=1)]
        other = read_side_table(layout, ROLES[key(sheet.name)], given, own, retailers)
        if ("lat" in other.values) != ("lat" in self.table.values):
            raise InputError("One sheet has lat and lon, and another x and y", "use one kind")
        self.table.extend(other, sheet.name)
        where = f"In the {_name(layout)}: "
        self.table.remarks.notes.append(f"Read the {_name(layout)} too.")
        self.table.remarks.notes += [where + note for note in own.notes]
        self.table.remarks.warnings += [where + warning for warning in own.warnings]

    def _take_distances(self, layout: Layout) -> None:
        """Use the sheet, if it is the only one that says it holds distances from listed sites."""
        has_dcs = any(role in DC_ROLES for role in roles_of(self.table))
        is_usable = self.is_network and has_dcs and not layout.sheet.hidden
        if is_usable and self.distances is None and says_distances(layout):
            self.distances = layout.sheet
            self.table.remarks.notes.append(f"Took the distances from the {_name(layout)}.")
            return
        call = by_place("call read_network", "add --dcs auto", "plan several DCs")
        self.table.remarks.warnings.append(
            f"Did not use the {_name(layout)}, {LIKE_DISTANCES}. To use it, "
            f"make it the one visible sheet called distances, list candidate sites, and {call}."
        )

    def _leave(self, layout: Layout) -> None:
        if _has_sites(layout):
            self.table.remarks.warnings.append(
                f"Did not read the {_name(layout)}, which has sites too. To plan for it instead, "
                f"{give(sheet=layout.sheet.name)}. To add it, show it and call it suppliers, "
                "candidates or existing, or copy its rows over."
            )
        elif role_of(layout.sheet) and any(map(any, layout.first_rows)):
            self.table.remarks.warnings.append(
                f"Did not read the {_name(layout)}, since no coordinates or towns were found in "
                "it. To use it, head their columns lat and lon, x and y, or town."
            )
        elif any(layout.header):
            self.table.remarks.notes.append(
                f"Did not read the {_name(layout)}, which has no sites."
            )


def _has_sites(layout: Layout) -> bool:
    return layout.is_placed and any(map(any, layout.first_rows))


def _name(layout: Layout) -> str:
    kind = "hidden sheet" if layout.sheet.hidden else "sheet"
    return f"{kind} {layout.sheet.name!r}"
