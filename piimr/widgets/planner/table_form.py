"""The form that uploads a table, shows how each column was understood, and takes corrections."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import ipywidgets as w

from ...core.errors import InputError
from ...core.model.instance import PER_YEAR, Instance
from ...core.wording import worded_for
from ...io.bundled import DATA
from ...io.reading import checked
from ...io.remedies import BLANKS, DECIMALS, IGNORED, LABELS, SUM, menu_label
from ...io.source import Source
from ...io.tables.costs import DEFAULTS, default_costs
from ...io.tables.headers import FIELDS
from ..building_blocks import discard, row, set_visible
from .units import Units
from .upload import Upload

BASES = ("week", "day", "month", "quarter", "year")
AUTOMATIC = ("automatic", "")
"""With the value None, a menu would show no choice at all."""
MAX_MENUS = 60


class TableForm(w.VBox):
    """Calls `changed` after each edit. `columns` has a menu for each column of the table."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed = changed
        self._quiet = False
        self.columns: list[w.Dropdown] = []
        self._chosen: dict[str, Any] = {}
        self._content: Any = DATA / "stores.csv"
        self._source: Source | None = None
        self.upload = Upload(self.load)
        self.file = w.Label("stores.csv, the bundled example")
        self.sheet = _menu("sheet", [])
        self.supplier = text_box(LABELS["supplier"], "its name")
        self.decimal = _menu("decimal", [(example, mark) for mark, example in DECIMALS.items()])
        self.period = _menu("period", [(period, period) for period in PER_YEAR])
        self.base = w.Dropdown(
            options=[(f"a {base}", base) for base in BASES], description=LABELS["base_period"]
        )
        self.country = text_box(LABELS["country"], "such as GB")
        self.encoding = text_box(LABELS["encoding"], "such as cp1250")
        self.sum = w.Checkbox(description=SUM, indent=False)
        self.amounts = {name: text_box(name, "") for name in ("demand", *DEFAULTS)}
        settings = self.supplier, self.decimal, self.period, self.base, self.country, self.encoding
        for control in (self.sheet, self.sum, *settings, *self.amounts.values()):
            control.observe(self._edited, "value")
        self._columns_row = row()
        missing = w.Accordion([row(*self.amounts.values())], selected_index=None)
        missing.set_title(0, BLANKS)
        first = row(self.upload, self.file, self.sheet)
        super().__init__([first, self._columns_row, row(*settings), missing])

    def load(self, name: str, content: bytes | InputError) -> None:
        """Start again with another file, or with the reason why it did not arrive."""
        self.file.value = name
        self._content = content
        self._source = None
        self._chosen = {}
        with self._quietly():
            self.supplier.value = self.country.value = self.encoding.value = ""
            self.sheet.value = self.decimal.value = self.period.value = ""
            self.sum.value = False
        self._changed()

    def show_units(self, units: Units) -> None:
        """Write the unit beside each box for an amount, and the default in it."""
        defaults = default_costs("year", units.length, units.metric)
        for name, box in self.amounts.items():
            box.description = units.label(name, name)
            box.placeholder = f"{defaults[name]:g}" if name in defaults else ""

    def instance(self) -> Instance:
        """The table as the form now describes it, for one DC."""
        return self._read(lambda source, given: source.instance(given, dc_sites="omit"))

    def network(self) -> dict[str, Any]:
        """The same as `read_network` gives it: with every supplier, candidate and existing DC."""
        return self._read(Source.network)

    @contextmanager
    def _quietly(self) -> Iterator[None]:
        """The form's own changes to its controls are no edits."""
        self._quiet = True
        try:
            yield
        finally:
            self._quiet = False

    def _read(self, reader: Callable[[Source, dict[str, Any]], Any]) -> Any:
        labels = {name: f"“{label}”" for name, label in LABELS.items()}
        with self._quietly(), worded_for("form", labels):
            if self._source is None:
                self._source = self._open()
            source = self._source
            amounts = {name: number_in(box) for name, box in self.amounts.items()}
            given = checked(amounts | self._settings() if source.sheets else amounts)
            given["holding_period"] = "year"
            if not source.sheets:
                return reader(source, given)
            layout = source.layout(given)
            # If the table is refused before its columns are chosen, the headers' guesses show.
            likely = {index: field for field, found in layout.found.items() for index in found}
            try:
                return reader(source, given)
            finally:
                self._show_columns(layout.header, _fields_by_column(source.used) or likely)

    def _settings(self) -> dict[str, Any]:
        menus = {"sheet": self.sheet, "decimal": self.decimal, "period": self.period}
        boxes = {"supplier": self.supplier, "country": self.country}
        return (
            {"columns": self._chosen, "base_period": self.base.value}
            | {name: menu.value or None for name, menu in menus.items()}
            | {name: box.value.strip() or None for name, box in boxes.items()}
        )

    def _open(self) -> Source:
        self._show_columns([], {})
        set_visible(self.sheet, False)
        if isinstance(self._content, InputError):
            raise self._content
        source = Source(self._content, self.encoding.value.strip() or None, self.file.value)
        names = [sheet.name for sheet in source.sheets if sheet.name]
        self.sheet.options = [AUTOMATIC, *((name, name) for name in names)]
        set_visible(self.sheet, len(names) > 1)
        return source

    def _show_columns(self, header: list[str], fields: dict[int, str]) -> None:
        labels = [menu_label(header, index) for index in range(min(len(header), MAX_MENUS))]
        if labels != [menu.description for menu in self.columns]:
            old = self.columns
            self.columns = [w.Dropdown(options=[IGNORED, *FIELDS], description=d) for d in labels]
            self._columns_row.children = [*self.columns, self.sum]
            for menu in old:
                discard(menu)
            for menu in self.columns:
                menu.observe(self._edited, "value")
        for index, menu in enumerate(self.columns):
            menu.value = fields.get(index, IGNORED)
        set_visible(self.sum, bool(labels))

    def _edited(self, change: Any) -> None:
        if self._quiet:
            return
        if change.owner in (self.sheet, self.encoding):
            self._chosen = {}
        if change.owner is self.encoding:
            self._source = None
        if change.owner in self.columns:
            self._choose(self.columns.index(change.owner) + 1, change.old, change.new)
        if change.owner is self.sum or (self.sum.value and change.owner in self.columns):
            self._choose_demand()
        self._changed()

    def _showing(self, field: str) -> list[int]:
        """The columns, counted from 1, whose menus show a field."""
        return [number for number, menu in enumerate(self.columns, 1) if menu.value == field]

    def _choose(self, column: int, old: str, new: str) -> None:
        """Record one correction. The other fields stay the reader's to choose, and to warn of."""
        keeps_old = old == "name" and new == "town"  # A column of towns may give the names too.
        if old != IGNORED and not keeps_old:
            self._chosen[old] = next(iter(self._showing(old)), None)
        if new != IGNORED:
            self._chosen[new] = column

    def _choose_demand(self) -> None:
        columns = self._showing("demand")
        if columns:
            self._chosen["demand"] = columns if self.sum.value else columns[0]


def _fields_by_column(used: dict[str, int]) -> dict[int, str]:
    """What each column's menu shows. A summed column's field is "demand" and a number."""
    fields = [(index, name.split()[0]) for name, index in used.items()]
    named_first = sorted(fields, key=lambda pair: pair[1] != "name")
    return {index: field for index, field in named_first if field in FIELDS}


def text_box(label: str, hint: str) -> w.Text:
    """A short box, which shows `hint` while it is blank."""
    box = w.Text(description=label, placeholder=hint, continuous_update=False)
    return box.add_class("piimr-brief")


def _menu(name: str, options: list[tuple[str, str]]) -> w.Dropdown:
    return w.Dropdown(options=[AUTOMATIC, *options], description=LABELS[name])


def number_in(box: w.Text) -> float | None:
    """The number that is typed in a box; None if it is blank."""
    try:
        return float(box.value) if box.value.strip() else None
    except ValueError:
        problem = f"“{box.description}” is {box.value!r}"
        raise InputError(problem, "type a plain number such as 1234.5") from None
