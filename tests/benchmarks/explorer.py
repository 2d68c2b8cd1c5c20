"""The explorer in real JupyterLab and Chromium, beside `interact` drawing the same scene.

    python tests/benchmarks/explorer.py [opening] [speed] [changes] [own] [several] [large] [memory]

With no argument it runs them all. Each time runs from a key press or a move of the mouse to
the first animation frame after the new picture is drawn. A frame rate includes rasterising too.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

import piimr
from piimr.debugging.running.subjects import random_start
from piimr.network.problem import Problem
from piimr.scene.maps.projection import Chart

sys.path.insert(0, str(Path(__file__).parent.parent / "support"))
import pages

INTERACT = """
import ipywidgets, matplotlib.pyplot as plt
from piimr.plot.sheet import Sheet
scene = piimr.explore(piimr.random_instance(50)).scene

@ipywidgets.interact(step=ipywidgets.IntSlider(0, max=scene.length - 1))
def draw(step):
    Sheet(scene, figure=plt.figure()).compose(step)
    plt.show()
"""
LONG_RUN = """
import numpy as np
def wander(instance):
    places = 50 + np.random.default_rng(0).normal(size=(50_000, 2)) * np.linspace([9], [1], 50_000)
    intervals = instance.best_intervals(places)
    for step in zip(places, intervals, instance.cost(places, intervals)):
        yield piimr.Step(*step)
piimr.explore(piimr.random_instance(50), wander, frame=25_000)
"""
SAFETY_STOCK = """
import numpy as np
def safety_stock(instance, lengths, intervals):
    spread = 0.3 * np.append(np.linalg.norm(instance.demand), instance.demand)
    return 1.65 * instance.holding_cost * spread * np.sqrt(intervals + lengths / 500)
piimr.explore(piimr.random_instance(10).replace(extra_cost=safety_stock))
"""
FIRST_CELL = 'import piimr\npiimr.explore(piimr.example("sweep-escapes"))'
TIME_THE_CELL = """async () => {
    const began = performance.now();
    const ran = jupyterapp.commands.execute("notebook:run-cell").then(() => performance.now());
    while (!document.querySelector("[data-paints]")) await new Promise(requestAnimationFrame);
    return [performance.now() - began, (await ran) - began];
}"""
WATCH = """() => {
    window.seen = { paints: [], scenes: [], tips: [] };
    if (window.watching) return;
    window.watching = true;
    const mark = (kind) => requestAnimationFrame(() => window.seen[kind].push(performance.now()));
    for (const type of ["keydown", "pointermove"]) {
        window.addEventListener(type, () => (window.began = performance.now()), true);
    }
    const loaded = (event) => event.target.src?.startsWith("data:image/png") && mark("paints");
    document.addEventListener("load", loaded, true);
    const attributeFilter = ["data-paints", "data-scenes", "style"];
    new MutationObserver((changes) => changes.forEach(({ attributeName, target }) => {
        if (attributeName !== "style") mark(attributeName.slice(5));
        else if (target.matches(".piimr-tip")) mark("tips");
    })).observe(document.body, { subtree: true, attributeFilter });
}"""
FIRST = "(kind) => window.seen[kind].find((time) => time > window.began) - window.began"
RIGHT, LEFT = ["ArrowRight"], ["ArrowLeft"]


class Bench:
    """One notebook with one kernel, whose only cell is replaced for each measurement."""

    def __init__(self, page, address, folder):
        self.page, self.interact = page, None
        self.address, self.folder = address, folder
        self.map = page.locator(".piimr-map")
        self.start()

    def start(self):
        source = "import os, piimr\nprint('pid', os.getpid())"
        pages.write_notebook(self.folder / "bench.ipynb", source)
        pages.open_notebook(self.page, self.address, "bench.ipynb")
        self.pid = int(self.page.locator(".jp-OutputArea-output pre").inner_text().split()[1])

    def run(self, source, ready="[data-paints]", rest=0.5):
        cell = "window.jupyterapp.shell.currentWidget.model.cells.get(0).sharedModel"
        self.page.evaluate(f"(source) => {cell}.setSource(source)", source)
        pages.command(self.page, "notebook:run-all-cells")
        self.page.locator(ready).first.scroll_into_view_if_needed()
        time.sleep(rest)

    def explore(self, n, algorithm="perturb"):
        self.run(f"piimr.explore(piimr.random_instance({n}), piimr.{algorithm})")

    def handle(self, label):
        return pages.slider(self.page, label).last.get_by_role("slider")

    def measure(self, name, target, actions, kind="paints"):
        times = []
        for action in actions:
            self.page.evaluate(WATCH)
            action()
            times.append(self.page.wait_for_function(FIRST, arg=kind, polling=60).json_value())
        median, slow = np.quantile(times, [0.5, 0.9])
        ratio = (
            f", {self.interact / median:.0f} times faster than interact" if self.interact else ""
        )
        goal = f" (target {target} ms)" if target else ""
        print(f"{name}: {median:.0f} ms{goal}, 90% within {slow:.0f} ms{ratio}", flush=True)
        return median

    def keys(self, name, target, element, keys, kind="paints"):
        element.focus()
        presses = [lambda key=key: self.page.keyboard.press(key) for key in keys]
        return self.measure(name, target, presses, kind)

    def moves(self, name, target, pixels, kind):
        moves = [lambda pixel=pixel: self.page.mouse.move(*pixel) for pixel in pixels]
        return self.measure(name, target, moves, kind)

    def looking(self, case, target):
        """What never needs the kernel, measured while it is paused."""
        with pages.kernel_paused(self.pid):
            self.keys(f"{case}, a step", target, self.map, (RIGHT * 3 + LEFT * 2) * 2)
            self.keys(f"{case}, a scrub", target, self.map, ["End", "Home", "Shift+PageDown"] * 3)
            self.keys(f"{case}, a zoom", target, self.map, "++--" * 2)
            box = self.map.bounding_box()
            pixels = [(box["x"] + x, box["y"] + 200) for x in range(100, 400, 30)]
            self.moves(f"{case}, a hover", target, pixels, "tips")
            self.page.get_by_label("Speed").select_option("100/s")
            self.page.evaluate(WATCH)
            self.map.press(" ")
            time.sleep(0.7)
            shown = self.page.evaluate("window.seen.paints")
            print(f"{case}, playing: {np.median(np.diff(shown)):.0f} ms from frame to frame")

    def dragging(self):
        instance = piimr.random_instance(50)
        view = pages.MapOnPage(self.page.locator(".piimr-player"), Chart(instance).window())
        site, mouse = instance.locations[1], self.page.mouse
        way = [view.pixel(site + share * (50 - site)) for share in np.linspace(0.1, 0.9, 16)]
        view.hover(site)
        mouse.down()
        self.moves("a dragged site, its new run and landscape", 100, way[:8], "scenes")
        self.moves("a dragged site, following the pointer", 16, way[8:], "paints")
        mouse.move(*way[0], steps=60)
        mouse.up()
        released = self.page.evaluate("performance.now()")
        time.sleep(1)
        late = [t for t in self.page.evaluate("window.seen.scenes") if t > released]
        print(f"a fast drag: {len(late)} scenes after it is let go (target 2 at most: no queue)")


def opening(bench):
    """The import and the first explorer, each time in a fresh kernel."""
    pages.write_notebook(bench.folder / "first.ipynb", FIRST_CELL)
    times = []
    for _ in range(5):
        pages.open_notebook(bench.page, bench.address, "first.ipynb", run=False)
        time.sleep(2)  # JupyterLab has its own questions for a new kernel.
        times.append(bench.page.evaluate(TIME_THE_CELL))
    picture, cell = np.median(times, axis=0)
    print(f"import and first explorer: {picture:.0f} ms to the live picture (target 500 ms)")
    print(f"the same cell, with its still picture: {cell:.0f} ms")
    bench.start()


def speed(bench):
    bench.run(INTERACT, ready=".widget-output img")
    bench.interact = bench.keys("a step with interact", None, bench.handle("step"), RIGHT * 8)
    print("A step, scrub, zoom or hover at n = 50 has the target of 40 times faster.")
    for n in (50, 500):
        bench.explore(n)
        bench.looking(f"n = {n}", 16)


def changes(bench):
    there_and_back = RIGHT * 3 + LEFT * 3
    for algorithm, targets in (("perturb", {"λ": 60, "δ": 60}), ("circle", {"Radius R": 150})):
        bench.explore(50, algorithm)
        if algorithm == "perturb":
            bench.dragging()
        for label, target in targets.items():
            bench.keys(
                f"a change of {label}", target, bench.handle(label), there_and_back, "scenes"
            )
        seed = bench.page.get_by_label("Seed")
        bench.keys(f"a new instance, {algorithm}", 200, seed, ["ArrowUp"] * 5, "scenes")
    with tempfile.TemporaryDirectory() as folder:
        piimr.explore(piimr.random_instance(50), piimr.circle).save(path := Path(folder) / "a.html")
        print(f"the saved player for Circle: {path.stat().st_size / 1e3:.0f} kB (target 500 kB)")


def own(bench):
    """A dragged site with safety stock, beside the published model."""
    instance = piimr.random_instance(10)
    site = instance.locations[1]
    times = []
    for model, source in (
        ("the published model", "piimr.explore(piimr.random_instance(10))"),
        ("safety stock", SAFETY_STOCK),
    ):
        bench.run(source)
        view = pages.MapOnPage(bench.page.locator(".piimr-player"), Chart(instance).window())
        way = [view.pixel(site + share * (50 - site)) for share in np.linspace(0.1, 0.9, 12)]
        view.hover(site)
        bench.page.mouse.down()
        times.append(bench.moves(f"n = 10, a drag's new run, {model}", None, way, "scenes"))
        bench.page.mouse.up()
    print(f"safety stock takes {times[1] / times[0]:.1f} times as long (target 3)")


def several(bench):
    """Cooper's alternation with 3 DCs runs again as a site is dragged. The bound waits."""
    bench.run("piimr.explore(piimr.random_instance(50), dcs=3)")
    instance = piimr.random_instance(50)
    view = pages.MapOnPage(bench.page.locator(".piimr-player"), Chart(instance).window())
    start = random_start(Problem(instance, 3), seed=0)
    # A ring of the start lies on a retailer, and would be dragged in its place.
    site = max(instance.locations[1:], key=lambda site: np.hypot(*(start - site).T).min())
    way = [view.pixel(site + share * (50 - site)) for share in np.linspace(0.1, 0.9, 12)]
    view.hover(site)
    bench.page.mouse.down()
    bench.moves("3 DCs, a dragged site, Cooper's new run", 200, way, "scenes")
    assert "when you let go" in bench.page.locator(".piimr-player").inner_text()
    began = time.perf_counter()
    bench.page.mouse.up()
    bench.page.get_by_text("the proven bound of").wait_for()
    print(f"3 DCs, the bound after the drag: {1000 * (time.perf_counter() - began):.0f} ms")


def large(bench):
    bench.explore(5000)
    bench.looking("n = 5,000", 33)
    bench.run(LONG_RUN)
    bench.looking("50,000 steps", 33)


def memory(bench):
    bench.explore(50)
    before = psutil.Process(bench.pid).memory_info().rss
    for _ in range(30):
        bench.run("piimr.explore(piimr.random_instance(50))", rest=0)
    added = (psutil.Process(bench.pid).memory_info().rss - before) / 1e6
    print(f"thirty re-runs of a cell: {added:+.0f} MB (target 50 MB)")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (opening, speed, changes, own, several, large, memory)}
    with (
        tempfile.TemporaryDirectory() as temporary,
        sync_playwright() as playwright,
        pages.served(Path(temporary), "lab", "book") as served,
    ):
        tab = pages.launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        tab.set_default_timeout(120_000)
        session = Bench(tab, served, Path(temporary) / "book")
        for name in sys.argv[1:] or parts:
            parts[name](session)
