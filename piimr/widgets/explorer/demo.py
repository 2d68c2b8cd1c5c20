"""The explorer alone, in large type, with a menu of the teaching instances."""

import ipywidgets as w

from ...heuristics.catalogue import ALGORITHMS
from ...io.examples import example, lessons
from ..building_blocks import row, tipped
from .explore import explore

GROUND = ["retailers", "supplier", "names", "hull", "land", "countries"]
LAYERS = [*GROUND, "start", "path", "DC", "optimum"]
"""What every lesson opens with. It adds its own `layers`."""


def demo() -> w.VBox:
    """A page with a menu of lessons above the explorer."""
    titles = [(lesson["title"], lesson) for lesson in lessons()]
    menu = tipped(w.Dropdown(options=titles, description="Lesson"), "An instance and an algorithm")
    point = w.Label()
    page = w.VBox([row(menu.add_class("piimr-wide"), point)])
    page.add_class("piimr").add_class("piimr-large")

    def open_lesson(_: object = None) -> None:
        top, *old = page.children
        lesson = menu.value
        point.value = lesson["try"]
        instance = example(lesson["example"])
        algorithm = ALGORITHMS[lesson["algorithm"]]
        view = explore(instance, algorithm, layers=LAYERS + lesson["layers"], **lesson["options"])
        page.children = [top, view]
        for each in old:
            each.close()

    menu.observe(open_lesson, "value")
    open_lesson()
    return page
