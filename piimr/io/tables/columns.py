"""One column for each field, chosen by its header and its values."""

from ...core.errors import InputError
from ...core.text import listed
from ..remedies import give_no_column
from . import advice, headers
from .distance_tables import holds_distances, not_a_list_of_sites
from .evidence import Column, columns_of
from .headers import LIMITS, PAIRS, PLACES, Chosen, key
from .layout import Layout
from .names import is_site_code, name_column
from .roles import holds_roles
from .sheets import Row
from .table import Remarks
from .vocabulary import ADDRESS_NAMES, MAKERS

WAYS_TO_PLACE = [("lat", "lon"), ("x", "y"), *((pair,) for pair in PAIRS)]


class Choice:
    """The column of each field, in `fields`, for rows that are as long as the header.

    Besides the fields of `read`, it may hold a "date" and a "code", which tell order lines from
    sites, and the columns of `summed`, which are added to demand.
    """

    def __init__(self, layout: Layout, rows: list[Row], chosen: Chosen, remarks: Remarks) -> None:
        self.fields: dict[str, Column] = {}
        self.summed: list[str] = []
        self._layout = layout
        self._rows = rows
        self._chosen = chosen
        self._remarks = remarks
        self._columns = columns_of(layout.header, rows)
        _check_chosen(layout.header, chosen)
        is_sure_of_sites = layout.has_coordinates or "town" in chosen
        if not is_sure_of_sites and holds_distances(layout):
            raise not_a_list_of_sites()
        if not layout.is_placed:
            raise advice.no_places(layout, self.unused())
        self._choose_places()
        self._choose_numbers()
        self._choose_role()
        self._choose_name()

    def unused(self) -> list[Column]:
        """The table's columns that give no field."""
        used = {column.index for column in self.fields.values()}
        return [self._columns[index] for index in self._layout.span if index not in used]

    def _headed(self, field: str) -> list[Column]:
        return [self._columns[index] for index in self._layout.found.get(field, [])]

    def _choose_places(self) -> None:
        """Use one way to give the coordinates: the user's choice, else latitude and longitude."""
        ways = [way for way in WAYS_TO_PLACE if all(map(self._headed, way))]
        way = max(ways, key=lambda way: not self._chosen.keys().isdisjoint(way), default=())
        for field in way:
            self._choose(field, self._headed(field))
        self._choose_address()

    def _choose_address(self) -> None:
        found = {field: self._layout.found.get(field, []) for field in ADDRESS_NAMES}
        lat = self.fields.get("lat")
        if lat and any(row[lat.index] == "" for row in self._rows):
            found |= headers.address_columns(self._layout.header, self._chosen)
        for field, indices in found.items():
            columns = [self._columns[index] for index in indices]
            if len(columns) > 1:  # "Location" may hold "Store 1", and "Address" the town.
                columns = [column for column in columns if column.fits(field)] or columns
            if columns:
                self.fields[field] = columns[0]

    def _choose_numbers(self) -> None:
        if len(headers.parts_of(self._chosen.get("demand"))) > 1:
            self._choose_sum()
        for field in headers.FIELDS:
            if field in (*PLACES, *ADDRESS_NAMES, "name", "role") or field in self.fields:
                continue
            self._choose(field, self._headed(field) or self._hinted(field))

    def _choose_sum(self) -> None:
        first, *others = dict.fromkeys(self._headed("demand"))
        self.summed = [f"demand {column.index + 1}" for column in others]
        self.fields |= {"demand": first, **dict(zip(self.summed, others, strict=True))}

    def _hinted(self, field: str) -> list[Column]:
        if field in self._chosen:
            return []
        return [column for column in self.unused() if column.kind == field and column.fits(field)]

    def _choose(self, field: str, columns: list[Column]) -> None:
        """Of several columns, take the one with the field's own name, or the only one that fits."""
        likely = columns
        if len(columns) > 1 and field not in self._chosen:
            own = [
                column for column in columns if column.texts and key(column.header) == key(field)
            ]
            likely = own or [column for column in columns if column.fits(field)] or columns
            if len(likely) == 1:
                self._remarks.notes.append(
                    f"{listed(columns, 4)} could each be {field}: took {likely[0]}."
                )
        if len(likely) == 1:
            self.fields[field] = likely[0]
        elif likely and field not in LIMITS:  # Two rents are both left unused, and are warned of.
            raise advice.several_columns(field, likely)

    def _choose_role(self) -> None:
        headed = self._headed("role")
        if "role" in self._chosen:
            if headed:
                self.fields["role"] = headed[0]
            return
        names = self._headed("name")[:1]
        others = [column for column in self.unused() if column not in (*headed, *names)]
        for column in (*headed, *others):
            marks = {row[column.index] for row in self._rows}
            if holds_roles(column.header, marks, is_headed=column in headed):
                self.fields["role"] = column
                if column not in headed:
                    self._tell_of_guessed_role(column, marks)
                return

    def _tell_of_guessed_role(self, column: Column, marks: set[object]) -> None:
        is_doubtful = any(key(mark) in MAKERS for mark in marks)
        remarks = self._remarks.warnings if is_doubtful else self._remarks.notes
        remarks.append(
            f"Took the column {column} for the sites' roles, by its values; if it is not, "
            f"{give_no_column(self._layout.header, 'role', column.index)}."
        )

    def _choose_name(self) -> None:
        headed = self._headed("name")
        dated = [column for column in self.unused() if column.holds_dates and column not in headed]
        if "name" in self._chosen:
            name = headed[0] if headed else None
        else:
            places = [self.fields[f] for f in (*PLACES, *ADDRESS_NAMES) if f in self.fields]
            others = [column for column in self.unused() if column not in (*headed, *dated)]
            name = name_column(headed, others, places, is_dated=bool(dated))
        if name:
            self.fields["name"] = name
        codes = [column for column in self.unused() if is_site_code(column.header)]
        if dated:
            self.fields["date"] = dated[0]
        if codes:
            self.fields["code"] = codes[0]


def _check_chosen(header: list[str], chosen: Chosen) -> None:
    for field, choice in chosen.items():
        for name in headers.parts_of(choice):
            if not headers.columns_named(header, name):
                problem = (
                    f"columns names {name!r} for {field}, but the headers are "
                    f"{headers.shown(header)}"
                )
                raise InputError(problem, "name one of them", argument="columns")
