"""From an uploaded table to a plan: check it, solve, try sites, ask what if, export."""

import tempfile
import warnings
from pathlib import Path
from typing import Any

import ipywidgets as w
from PIL import Image

from ...core.errors import InputError
from ...core.model.instance import Instance
from ...network.result import Network
from ...report.counts import PlansByCount
from ...report.display import html_findings, html_opening
from ...report.export import SUFFIXES
from ...report.places import listed_sites, point_of
from ...report.plan import Plan
from .. import messages
from ..building_blocks import button, row, set_visible
from ..view import View
from .plan_board import PlanBoard
from .plan_settings import PlanSettings, worded_for_the_form
from .table_form import TableForm
from .units import Units


def planner() -> "Planner":
    """An upload form with the plan beneath it. It opens on the bundled list of stores.

    Returns
    -------
    Planner
        A widget with the table's `instance` and its `plan`, for one DC or for several.

    Examples
    --------
    >>> form = planner()
    >>> form.settings.several.value = True
    >>> len(form.plan.solution.locations)
    3
    >>> form.close()
    """
    return Planner()


class Planner(View):
    """What `planner` returns.

    Attributes
    ----------
    instance : Instance
    plan : Plan
        Both are for what the form holds now. While it shows an error, they raise InputError.
    form : TableForm
    settings : PlanSettings
    """

    def __init__(self) -> None:
        super().__init__()
        self.problem = w.HTML()
        self.warnings = w.HTML()
        self.opening = w.HTML()
        self.report = w.HTML()
        self.form = TableForm(self._table_changed)
        self.settings = PlanSettings(self._solve)
        self._tables: dict[bool, dict[str, Any]] = {}
        """The table as it was read for one DC (False) and for several (True)."""
        self._by_count: PlansByCount | None = None
        self._by_count_settings: object = None
        """The settings for which the plans of `_by_count` were found."""

        self._plan: Plan | None = self._new_plan()
        self.board = PlanBoard(self.plan)
        self._answer = w.VBox([self.warnings, self.opening, self.board, self._tools(), self.report])
        self.children = [self.form, self.settings, self.problem, self._answer]
        self._describe()
        self._compare()

    @property
    def plan(self) -> Plan:
        if self._plan is None:
            raise self._no_plan()
        return self._plan

    @property
    def instance(self) -> Instance:
        if self.settings.several.value not in self._tables:
            raise self._no_plan()
        return self._table(self.settings.several.value)["instance"]

    def _no_plan(self) -> InputError:
        problem = f"The form has no plan for {self.form.file.value}"
        return InputError(problem, "correct the error that it shows, and run this cell again")

    def _tools(self) -> w.HBox:
        """The row of controls under the map."""
        self.site = w.Text(
            description="Try a site", placeholder="a name, or lat, lon", continuous_update=False
        )
        self.site.observe(self._site_typed, "value")
        self.format = w.Dropdown(options=SUFFIXES, description="Plan as")
        save = button("Download", "Save the plan through your browser", self._download)
        tip = "Solve simpler plans too, and try other values of each assumed cost"
        self.compare = button("Add savings and guesses to the report", tip, self._compare)
        return row(self.site, self.format, save, self.compare)

    def _table_changed(self) -> None:
        self._tables = {}
        self._by_count = None
        self._solve()

    def _table(self, several: bool) -> dict[str, Any]:
        if several not in self._tables:
            read = self.form.network() if several else {"instance": self.form.instance()}
            self._tables[several] = read
        return self._tables[several]

    def _new_plan(self) -> Plan:
        units = Units(self.form.period.value or "year")  # For a table that cannot be read yet.
        try:
            table = self._table(self.settings.several.value)
            units = Units.of(table["instance"])
        finally:
            self.form.show_units(units)
            self.settings.show_units(units)
        self.settings.fit(table["instance"], len(table.get("existing", ())))
        return self.settings.plan(**table)

    def _solve(self) -> None:
        """Find and show the plan. The old one is dimmed meanwhile, and hidden if that fails."""
        self.problem.value = ""
        self.settings.status.value = "Solving…"
        self._answer.add_class("piimr-stale")
        self._plan = None
        try:
            self._plan = self._new_plan()
            self.site.value = ""
            self.board.show(self.plan)
            self._describe()
        except InputError as error:
            self.problem.value = messages.alert(str(error))
        finally:
            self.settings.status.value = ""
            set_visible(self._answer, self._plan is not None)
            self._answer.remove_class("piimr-stale")
        if self._plan is None:
            return
        if self.settings.several.value:
            self._chart_other_counts()
        elif not isinstance(self.plan.solution, Network):
            self._compare()

    def _describe(self) -> None:
        """The report without the savings and guesses, which are slow to find for a network."""
        with worded_for_the_form():
            self.warnings.value = "".join(map(messages.alert, self.plan.warnings))
            self.opening.value = messages.panel(html_opening(self.plan._report))
            self.report.value = messages.panel(html_findings(self.plan._report, compare=False))
        set_visible(self.compare, isinstance(self.plan.solution, Network))

    def _compare(self) -> None:
        waiting = "Solving the simpler plans, and trying other costs…"
        self.board.message.value = messages.hint(waiting)
        with worded_for_the_form():
            self.report.value = messages.panel(html_findings(self.plan._report, compare=True))
        self.board.message.value = ""
        set_visible(self.compare, False)

    def _chart_other_counts(self) -> None:
        network = self.plan.solution
        dc_cost = network.problem.dc_cost
        differs_by_site = not isinstance(dc_cost, float)
        settings = self.settings.limits_state(), dict(dc_cost) if differs_by_site else None
        if self._by_count is None or settings != self._by_count_settings:
            self._by_count = PlansByCount(network.problem)
            self._by_count_settings = settings

        self.board.message.value = messages.hint("Solving for other numbers of DCs…")
        own_count = len(network.locations)
        counts = [count for count in self._by_count.counts_near(own_count) if count != own_count]
        others = {}
        for count in counts:
            other = self._by_count.exactly(count, 0 if differs_by_site else dc_cost)
            if other is not None:
                others[count] = other
        self.board.compare_with(others, sorted(self._by_count.over_the_limits & set(counts)))

    def _site_typed(self, _: object) -> None:
        try:
            site = None
            if self.site.value.strip():
                sites = listed_sites(self._table(several=True))
                site = point_of(self.instance, self.site.value, sites)
            self.board.try_site(site)
        except InputError as error:
            self.board.refuse(str(error))

    def _download(self) -> None:
        self.board.message.value = messages.hint("Writing the plan…")
        name = f"plan{self.format.value}"
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", UserWarning)
            with worded_for_the_form():
                self.plan.save(Path(folder) / name)
            content = (Path(folder) / name).read_bytes()
        doubts = [str(note.message) for note in notes if note.category is UserWarning]
        alerts = "".join(map(messages.alert, doubts))
        self.board.offer(name, content, owner=self, method="plan.save", notes=alerts)

    def as_html(self) -> str:
        """The warnings, what was read, the map as `Player.as_html` gives it, and the plan."""
        if self._plan is None:
            return self.problem.value
        return self.warnings.value + self.opening.value + self.board.as_html() + self.report.value

    def still(self) -> Image.Image:
        return self.board.still()
