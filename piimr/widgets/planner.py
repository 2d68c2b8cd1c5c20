"""From an uploaded table to a plan: check it, solve, try sites, ask what if, export."""

import tempfile
import warnings
from pathlib import Path

import ipywidgets as w
from PIL import Image

from ..algorithms.optimum import solve
from ..arrays import Array
from ..errors import InputError
from ..io.remedies import worded_for
from ..model.instance import Instance
from ..report.export import SUFFIXES
from ..report.plan import Plan
from ..scene.maps import best_name, near_optimal_map
from ..scene.marks import Scene
from ..scene.words import paragraph
from ..text import money, percent, place
from . import side
from .board import Board
from .canvas import View, button, row, set_visible, tipped
from .table_form import TableForm
from .what_if import what_if

__all__ = ["Planner", "planner", "what_if"]


def planner() -> "Planner":
    """An upload form with the plan beneath it. It opens on the bundled list of stores."""
    return Planner()


class Planner(View):
    """`instance` and `plan` are those of the last table that could be read."""

    instance: Instance
    plan: Plan

    def __init__(self) -> None:
        super().__init__()
        self.board: Board | None = None
        self.problem, self.report = w.HTML(), w.HTML()
        self.site = w.Text(
            description="Try a site", placeholder="a name, or lat, lon", continuous_update=False
        )
        tipped(self.site, "A site's name, or two coordinates (lat, lon or x, y); or click the map")
        self.site.observe(self._named, "value")
        self.format = tipped(w.Dropdown(options=SUFFIXES, description="Plan as"), "The file type")
        save = button("Download", "Save the plan through your browser", self._download)
        self._map = w.VBox()
        self._answer = w.VBox([row(self.site, self.format, save), self._map, self.report])
        self.form = TableForm(self._read)
        self.children = [self.form, self.problem, self._answer]
        self._read()

    def _read(self) -> None:
        try:
            self.instance = self.form.instance()
        except InputError as error:
            self.problem.value = side.alert(str(error))
            set_visible(self._answer, False)
            return
        with worded_for("form"):
            self.plan = Plan(solve(self.instance))
            self.problem.value, self.report.value = "", side.panel(self.plan._repr_html_())
        set_visible(self._answer, True)
        if self.board is None:
            self.board = Board(self._draw, handles={"site": None}, click="site")
            self._map.children = [self.board]
        else:
            self.board.move("site", None)

    def _draw(self, site: Array | None) -> Scene:
        solution, words = self.plan.solution, ""
        page, best = near_optimal_map(solution)
        page.add("DC", solution.location, drag="site" if site is None else None)
        if site is not None:
            page.add("your site", site, drag="site")
            cost, where = self.plan.cost_at(site), place(site, self.instance.space.geographic)
            excess = f"{percent(cost, solution.cost)} above the {best_name(best)}"
            words = f"A DC at {where} costs {money(cost)}: {excess}."
        title = f"Within 1% and 5% of the {best_name(best)}"
        panel = page.panel(title, solution.intervals, hull=False)
        hint = "Click the map to price a site, and drag it about."
        return Scene([panel], [paragraph(words)], hint=hint)

    def _named(self, _: object) -> None:
        assert self.board is not None
        try:
            site = self.plan.locate(self.site.value) if self.site.value.strip() else None
        except InputError as error:
            self.board.refuse(str(error))
        else:
            self.board.move("site", site)

    def _download(self) -> None:
        assert self.board is not None
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", UserWarning)
            path = Path(folder) / f"plan{self.format.value}"
            self.plan.save(path)
            self.board.canvas.download(path.name, path.read_bytes())
        said = (note.message for note in notes if note.category is UserWarning)
        self.board.message.value = "".join(side.alert(str(message)) for message in said)

    def as_html(self) -> str:
        """The map, as `Player.as_html` gives it, and the plan."""
        return (self.board.as_html() if self.board else "") + self.report.value

    def still(self) -> Image.Image | None:
        return self.board.still() if self.board else None
