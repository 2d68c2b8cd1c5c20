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
from ...report.plan import Plan
from .. import messages
from ..building_blocks import button, row, set_visible, tipped
from ..view import View
from .plan_board import PlanBoard
from .plan_settings import PlanSettings, worded_for_the_form
from .table_form import TableForm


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
        Both are those of the last table that could be read and solved.
    form : TableForm
    settings : PlanSettings
    """

    instance: Instance
    plan: Plan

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

        self._make_plan()
        self.board = PlanBoard(self.plan)
        self._answer = w.VBox([self.warnings, self.opening, self.board, self._tools(), self.report])
        self.children = [self.form, self.settings, self.problem, self._answer]
        self._describe()
        self._compare()

    def _tools(self) -> w.HBox:
        """The row of controls under the map."""
        self.site = w.Text(
            description="Try a site", placeholder="a name, or lat, lon", continuous_update=False
        )
        tipped(self.site, "A site's or a town's name, or two coordinates (lat, lon or x, y)")
        self.site.observe(self._site_typed, "value")
        self.format = tipped(w.Dropdown(options=SUFFIXES, description="Plan as"), "The file type")
        save = button("Download", "Save the plan through your browser", self._download)
        tip = "Solve simpler plans too, and try other values of each assumed cost"
        self.compare = button("Add savings and guesses to the report", tip, self._compare)
        return row(self.site, self.format, save, self.compare)

    def _table_changed(self) -> None:
        self._tables = {}
        self._by_count = None
        self._solve()

    def _make_plan(self) -> None:
        several = self.settings.several.value
        if several not in self._tables:
            read = self.form.network() if several else {"instance": self.form.instance()}
            self._tables[several] = read
        table = self._tables[several]
        self.settings.fit(table["instance"], len(table.get("existing", ())))
        self.plan = self.settings.plan(**table)
        self.instance = table["instance"]

    def _solve(self) -> None:
        """Find and show the plan. The old one is dimmed meanwhile, and hidden if that fails."""
        self.problem.value = ""
        self.settings.status.value = "Solving…"
        self._answer.add_class("piimr-stale")
        has_plan = False
        try:
            self._make_plan()
            self.site.value = ""
            self.board.show(self.plan)
            self._describe()
            has_plan = True
        except InputError as error:
            self.problem.value = messages.alert(str(error))
        finally:
            self.settings.status.value = ""
            set_visible(self._answer, has_plan)
            self._answer.remove_class("piimr-stale")
        if not has_plan:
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
            with worded_for_the_form():
                site = self.plan.locate(self.site.value) if self.site.value.strip() else None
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
        return self.warnings.value + self.opening.value + self.board.as_html() + self.report.value

    def still(self) -> Image.Image:
        return self.board.still()
