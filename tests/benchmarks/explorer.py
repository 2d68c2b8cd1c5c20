"""The explorer in real JupyterLab and Chromium, beside `interact` drawing the same scene.

    python tests/benchmarks/explorer.py

Each time runs from a key press to the first animation frame after the new picture is drawn.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from playwright.sync_api import sync_playwright

sys.path.insert(0, str(Path(__file__).parent.parent))
import pages

INTERACT = """
import ipywidgets, matplotlib.pyplot as plt, piimr
from piimr.plot.scene import Scene
show = piimr.explore(piimr.random_instance(50)).show

@ipywidgets.interact(step=ipywidgets.IntSlider(0, max=show.length - 1))
def draw(step):
    Scene(figure=plt.figure()).compose(show, step)
    plt.show()
"""
WATCH = """() => {
    window.pressed = 0; window.shown = [];
    const mark = () => requestAnimationFrame(() => window.shown.push(performance.now()));
    document.addEventListener("keydown", () => (window.pressed = performance.now()), true);
    const loaded = (event) => event.target.src?.startsWith("data:image/png") && mark();
    document.addEventListener("load", loaded, true);
    const paints = { subtree: true, attributeFilter: ["data-paints"] };
    new MutationObserver(mark).observe(document.body, paints);
}"""


class Bench:
    def __init__(self, page, address, folder):
        self.page, self.address, self.folder, self.count = page, address, folder, 0

    def open(self, source, ready="canvas[data-paints]"):
        self.count += 1
        pages.write_notebook(self.folder / f"{self.count}.ipynb", source)
        pages.open_notebook(self.page, self.address, f"{self.count}.ipynb")
        self.page.locator(ready).first.wait_for()
        time.sleep(2)
        self.page.evaluate(WATCH)

    def handle(self, label):
        return pages.slider(self.page, label).last.get_by_role("slider")

    def latency(self, name, target, keys):
        times = []
        target.focus()
        for key in keys:
            self.page.evaluate("window.shown = []")
            self.page.keyboard.press(key)
            self.page.wait_for_function("window.shown.length", polling=250)
            times.append(self.page.evaluate("window.shown[0] - window.pressed"))
        print(
            f"{name}: median {np.median(times):.0f} ms, 90% within {np.quantile(times, 0.9):.0f} ms"
        )
        return np.median(times)

    def play(self, name):
        self.page.locator("canvas").press("Home")
        time.sleep(1)
        self.page.evaluate("window.shown = []")
        self.page.get_by_role("button", name="Play").click()
        self.page.get_by_role("button", name="Pause").wait_for()
        self.page.get_by_role("button", name="Play").wait_for()
        time.sleep(0.5)
        shown, steps = (
            self.page.evaluate("window.shown"),
            self.handle("Step ").get_attribute("aria-valuemax"),
        )
        rate = 1000 * (len(shown) - 1) / (shown[-1] - shown[0])
        print(f"{name}: {len(shown)} of {float(steps):.0f} frames, at {rate:.1f} a second")

    def drag(self, label):
        box, mouse = (
            pages.slider(self.page, label).locator(".slider").bounding_box(),
            self.page.mouse,
        )
        self.handle(label).hover()
        mouse.down()
        for share in np.tile(np.linspace(0, 1, 40), 3):
            mouse.move(box["x"] + share * box["width"], box["y"])
        mouse.up()
        released = self.page.evaluate("performance.now()")
        time.sleep(4)
        late = [t - released for t in self.page.evaluate("window.shown") if t > released]
        print(f"dragging {label}: {len(late)} frames after release, by {max([0, *late]):.0f} ms")

    def reruns(self):
        self.open(
            "import os, piimr\nprint('pid', os.getpid())\npiimr.explore(piimr.random_instance(50))"
        )
        kernel = psutil.Process(
            int(self.page.locator(".jp-OutputArea-output pre").inner_text().split()[1])
        )
        before = kernel.memory_info().rss
        for _ in range(30):
            pages.command(self.page, "notebook:run-all-cells")
            self.page.locator("canvas[data-paints]").wait_for()
        print(f"thirty re-runs of a cell: {(kernel.memory_info().rss - before) / 1e6:+.0f} MB")


def main(bench):
    page, right = bench.page, ["ArrowRight"]
    left_right, back_and_forth = ["ArrowLeft", *right], right * 5 + ["ArrowLeft"] * 5
    bench.open(INTERACT, ready=".widget-output img")
    theirs = bench.latency("a step with interact", bench.handle("step"), right * 30)

    bench.open("import piimr\npiimr.explore(piimr.random_instance(50))")
    ours = bench.latency("a step of Perturb", page.locator("canvas"), right * 30)
    print(f"  {theirs / ours:.1f} times faster than interact")
    bench.latency("a step that changes direction", page.locator("canvas"), left_right * 15)
    bench.play("playing Perturb")
    for label in ("λ", "δ"):
        bench.latency(f"a change of {label}", bench.handle(label), back_and_forth)
    bench.drag("δ")
    for label in ("λ", "δ"):
        bench.handle(label).press("Home")
        time.sleep(1)
    bench.latency(
        "a change of λ at the smallest λ and δ", bench.handle("λ"), [*right, "ArrowLeft"] * 3
    )

    for name in ("perturb", "circle", "local_search", "solve"):
        bench.open(f"import piimr\npiimr.explore(piimr.random_instance(50), piimr.{name})")
        if name != "perturb":
            bench.latency(f"a step of {name}", page.locator("canvas"), right * 30)
            bench.play(f"playing {name}")
        if name == "circle":
            bench.latency("a change of R", bench.handle("Radius"), back_and_forth)
        bench.latency(f"a new instance, n = 50, {name}", bench.handle("Retailers"), back_and_forth)
        bench.handle("Retailers").press("End")
        time.sleep(3)
        bench.latency(
            f"a new instance, n = 500, {name}", bench.handle("Retailers"), ["ArrowLeft"] * 3
        )
    bench.reruns()


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as temporary,
        sync_playwright() as playwright,
        pages.served(Path(temporary), "lab", "book") as served,
    ):
        tab = pages.launch(playwright).new_page(viewport={"width": 1366, "height": 768})
        main(Bench(tab, served, Path(temporary) / "book"))
