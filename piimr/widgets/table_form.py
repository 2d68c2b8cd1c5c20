"""The form that uploads a table, shows how each column was understood, and takes corrections."""

from collections.abc import Callable
from typing import Any

import ipywidgets as w

from ..errors import InputError
from ..io.bundled import DATA
from ..io.reading import Source
from ..io.tables.headers import FIELDS
from ..io.tables.sites import DEFAULTS
from ..model.instance import PER_YEAR, Instance
from .canvas import discard, row, set_visible

IGNORED = "(ignored)"
BASES = {"a week": 52, "a day": 365, "a month": 12, "a year": 1}


class TableForm(w.VBox):
    """Calls `changed` after each edit. `columns` has a menu for each column of the table."""

    def __init__(self, changed: Callable[[], None]) -> None:
        self._changed, self._quiet = changed, False
        self.columns: list[w.Dropdown] = []
        self._chosen: dict[str, Any] = {}
        self._content: Any = DATA / "stores.csv"
        self._source: Source | None = None
        self.upload = w.FileUpload(accept=".csv,.tsv,.txt,.xlsx,.json", tooltip="A table of sites")
        self.upload.observe(self._uploaded, "value")
        self.file = w.Label("stores.csv, the bundled example")
        self.sheet = w.Dropdown(description="Sheet", tooltip="The sheet that holds the sites")
        self.sheet.observe(self._resheeted, "value")

        def text(name: str, hint: Any, tip: str) -> w.Text:
            box = w.Text(
                description=name, placeholder=f"{hint}", tooltip=tip, continuous_update=False
            )
            return box.add_class("piimr-brief")

        def menu(name: str, options: Any, tip: str) -> w.Dropdown:
            return w.Dropdown(
                options=[("automatic", None), *options], description=name, tooltip=tip
            )

        self.supplier = text(
            "Supplier", "its name", "Picks one of several suppliers, or a row to be it"
        )
        self.decimal = menu(
            "Decimal mark", [("1.5", "."), ("1,5", ",")], "For numbers such as 1,234"
        )
        self.period = menu("Demand is per", [(p, p) for p in PER_YEAR], "Holding cost is too")
        self.base = w.Dropdown(
            options=BASES, description="Base period", tooltip="Intervals are this times 2ᵛ"
        )
        self.amounts = {
            name: text(
                name,
                f"{DEFAULTS[name]:g}" if name in DEFAULTS else "",
                "Fills blank or missing cells",
            )
            for name in ("demand", *DEFAULTS)
        }
        settings = self.supplier, self.decimal, self.period, self.base
        for control in (*settings, *self.amounts.values()):
            control.observe(self._edited, "value")
        self._columns_row = row()
        missing = w.Accordion(
            [row(*self.amounts.values())], titles=["Values for blank or missing cells"]
        )
        super().__init__(
            [row(self.upload, self.file, self.sheet), self._columns_row, row(*settings), missing]
        )

    def load(self, name: str, content: bytes) -> None:
        """Start afresh with another file."""
        self.file.value, self._content, self._source, self._chosen = name, content, None, {}
        self._quiet = True
        self.supplier.value, self.decimal.value, self.sheet.options = "", None, ()
        self._quiet = False
        self._changed()

    def _uploaded(self, _: object) -> None:
        if self.upload.value:
            self.load(self.upload.value[0]["name"], bytes(self.upload.value[0]["content"]))

    def _edited(self, _: object) -> None:
        if not self._quiet:
            self._changed()

    def _resheeted(self, _: object) -> None:
        if not self._quiet:
            self._chosen = {}
            self._changed()

    def instance(self) -> Instance:
        """The table as the form now describes it."""
        self._quiet = True
        try:
            return self._instance()
        finally:
            self._quiet = False

    def _instance(self) -> Instance:
        if self._source is None:
            self._show_columns([], {})
            self._source = Source(self._content)
            names = [sheet.name for sheet in self._source.sheets if sheet.name]
            self.sheet.options = [("automatic", None), *((name, name) for name in names)]
            set_visible(self.sheet, len(names) > 1)
        source, values = (
            self._source,
            {name: _number(name, box) for name, box in self.amounts.items()},
        )
        if source.json is not None:
            return source.instance(None, None, values)
        source.sheet = self.sheet.value
        layout = source.layout(self._chosen)
        self._show_columns(
            layout.header, {i: f for f, found in layout.found.items() for i in found}
        )
        values |= {"decimal": self.decimal.value, "period": self.period.value}
        instance = source.instance(
            self._chosen, self.supplier.value.strip() or None, values | {"base_period": 1}
        )
        self._show_columns(layout.header, {index: field for field, index in source.used.items()})
        return instance.replace(base_period=PER_YEAR[instance.period or "year"] / self.base.value)

    def _show_columns(self, header: list[str], fields: dict[int, str]) -> None:
        names = [text[:24] or f"column {index + 1}" for index, text in enumerate(header[:60])]
        if names != [menu.description.removesuffix(" is") for menu in self.columns]:
            old, options = self.columns, [IGNORED, *FIELDS]
            self.columns = [
                w.Dropdown(
                    options=options, description=f"{name} is", tooltip="What this column holds"
                )
                for name in names
            ]
            self._columns_row.children = self.columns
            for menu in old:
                discard(menu)
            for menu in self.columns:
                menu.observe(self._corrected, "value")
        for index, menu in enumerate(self.columns):
            menu.value = fields.get(index, IGNORED)

    def _corrected(self, change: Any) -> None:
        """From now on the menus say it all: a field that no menu shows has no column."""
        if self._quiet:
            return
        shown = [(menu.value, number) for number, menu in enumerate(self.columns, 1)]
        latest = change.new, self.columns.index(change.owner) + 1
        self._chosen = dict.fromkeys(FIELDS) | dict([*shown, latest])
        self._chosen.pop(IGNORED, None)
        self._changed()


def _number(name: str, box: w.Text) -> float | None:
    try:
        return float(box.value) if box.value.strip() else None
    except ValueError:
        raise InputError(f"{name} is {box.value!r}: type a plain number such as 1234.5.") from None
