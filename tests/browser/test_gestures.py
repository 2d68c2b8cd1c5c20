"""Each gesture, in real JupyterLab and in Voila."""

import ast
import re

import numpy as np
import pages
import pytest
from browsers import wait_until

import piimr
from piimr.scene.maps.projection import Chart

FIVE = piimr.example("sweep-escapes")
RUN = piimr.perturb(FIVE, 5, 15)
SOURCE = """import os, piimr
print("pid", os.getpid())
piimr.explore(piimr.example("sweep-escapes"), step=5, angle=15)"""
INK = """(map) => [...map.querySelectorAll("canvas")].map((canvas) => canvas.toDataURL()).join()"""

IS_AT_REST = """(map) => {
    const paints = map.closest("[data-paints]").dataset.paints;
    map.quietFrames = paints === map.lastPaints ? map.quietFrames + 1 : 0;
    map.lastPaints = paints;
    if (map.quietFrames < 2) return false;
    delete map.lastPaints;
    return true;
}"""


@pytest.fixture
def in_lab(page, lab):
    address, folder = lab
    pages.write_notebook(folder / "gestures.ipynb", SOURCE)
    pages.open_notebook(page, address, "gestures.ipynb")
    return pages.show_first(page, "explore").locator(".piimr-player")


@pytest.fixture
def in_voila(page, expect, tmp_path):
    with pages.served(tmp_path, "demo") as address:
        page.goto(address)
        page.locator("[data-paints]").wait_for()
        page.get_by_label("Lesson").select_option("Perturb: a sweep escapes")
        expect(page.locator(".piimr-count")).to_have_text(f"Step 0 of {len(RUN.steps) - 1}")
        page.get_by_role("button", name="Show the whole map").click()
        yield page.locator(".piimr-player")


class User(pages.MapOnPage):
    def __init__(self, view, expect):
        super().__init__(view, Chart(FIVE).window())
        self.expect = expect
        self.says, self.tip = view.locator(".piimr-says"), view.locator(".piimr-tip")

    def press(self, name):
        self.view.get_by_role("button", name=name, exact=True).click()

    def option(self, name, pattern=""):
        """An argument in Show Python, once Python has caught up and it matches."""
        code = self.view.locator("code")
        found = None

        def matches():
            nonlocal found
            self.press("Show Python")
            line = "".join(code.all_inner_texts())
            if not line:
                return False
            words = ast.parse(line).body[0].value.keywords
            found = {word.arg: ast.literal_eval(word.value) for word in words}.get(name)
            return re.search(pattern, repr(found))

        wait_until(matches, f"{name} to match {pattern}")
        return found

    def picture(self):
        """The map's pixels, once two frames have gone by with no painting."""
        self.page.wait_for_function(IS_AT_REST, arg=self.surface.element_handle())
        return self.surface.evaluate(INK)


def test_every_gesture_in_jupyterlab(in_lab, page, expect):
    user = User(in_lab, expect)
    for part in (layout, stepping, hovering, layers, zooming, rings, dragging, editing, keyboard):
        part(user, page, expect)


def test_the_demo_in_voila(in_voila, page, expect):
    user = User(in_voila, expect)
    for part in (layout, stepping, rings, keyboard):
        part(user, page, expect)


def layout(user, page, expect):
    whole, own = user.view.bounding_box(), user.surface.bounding_box()
    assert own["width"] >= 540 and whole["x"] + whole["width"] <= 1366
    if "/lab/" in page.url:
        panel = page.locator(".jp-WindowedPanel-outer").bounding_box()
        assert whole["height"] <= panel["height"] and page.locator(".jp-FileBrowser").is_visible()
        user.press("Full screen")
        page.wait_for_function("document.fullscreenElement")
        own = user.surface.bounding_box()
        user.press("Full screen")
        page.wait_for_function("!document.fullscreenElement")
    else:
        assert whole["y"] + whole["height"] <= 768
        assert user.says.evaluate("(p) => parseFloat(getComputedStyle(p).fontSize)") >= 17
    assert own["width"] * own["height"] >= 0.4 * 1366 * 768


def stepping(user, page, expect):
    def step_about():
        user.press("One step forward")
        expect(user.view.locator(".piimr-lit")).to_contain_text("Weber point")
        page.keyboard.press("ArrowRight")
        expect(user.says).to_have_text(RUN.steps[2].explanation)
        user.press("sweep")
        expect(user.says).to_contain_text("Sweep 24 probes")
        user.view.get_by_label("Speed").select_option("100/s")
        user.press("Play")
        expect(user.says).to_have_text(RUN.explanation)
        expect(user.view.get_by_role("button", name="Play")).to_be_visible()

    if "/lab/" in page.url:
        pid = page.locator(".jp-OutputArea-output pre").first.inner_text().split()[1]
        with pages.kernel_paused(int(pid)):
            step_about()
    else:
        step_about()
    curve = user.view.locator(".piimr-surface").last
    if curve.is_hidden():  # The demo opens with few layers.
        for name in ("more", "cost chart", "more"):
            user.press(name)
    box = curve.bounding_box()
    curve.click(position={"x": 0.55 * box["width"], "y": box["height"] / 2})
    assert 17 < user.option("frame", r"^(1|2)\d$") < 27


def hovering(user, page, expect):
    user.surface.press("Home")
    expect(user.says).to_have_text(RUN.steps[0].explanation)
    intervals = user.view.locator(".piimr-surface").nth(1)
    unlit = intervals.evaluate(INK)
    user.hover(FIVE.locations[3])
    expect(user.tip).to_contain_text(f"Retailer 3 Demand {FIVE.demand[2]:,.2f}".rstrip("0"))
    page.wait_for_function(
        f"([panel, old]) => ({INK})(panel) !== old", arg=[intervals.element_handle(), unlit]
    )
    user.hover((45, 50))
    expect(user.tip).to_contain_text("costs about")
    x, y, cost = (
        float(n.replace(",", "")) for n in re.findall(r"\d[\d,.]*\d", user.tip.inner_text())
    )
    assert (x, y) == pytest.approx((45, 50), abs=0.3)
    assert cost == pytest.approx(FIVE.cost((x, y)), rel=1e-3)
    user.surface.press("End")
    user.hover(RUN.steps[-2].geometry.probes[0])
    expect(user.tip).to_contain_text("The probe at 0°")
    page.mouse.move(0, 0)


def layers(user, page, expect):
    before, side = user.picture(), user.view.locator(".piimr-beside")
    user.press("optimum")
    expect(side).not_to_contain_text("optimum", use_inner_text=True)
    assert user.picture() != before and user.option("layers", "cost")["optimum"] is False
    user.press("optimum")
    expect(side).to_contain_text("above the optimum", use_inner_text=True)
    assert user.picture() == before


def zooming(user, page, expect):
    def place():
        page.mouse.move(*user.pixel(np.array([40, 70])), steps=2)
        expect(user.tip).to_contain_text("(")
        return np.array(ast.literal_eval(user.tip.inner_text().splitlines()[0]))

    home = user.picture()
    user.hover((60, 60))
    page.keyboard.down("Control")
    page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    assert user.picture() != home
    assert place() == pytest.approx(60 + np.array([-20, 10]) * np.exp(-0.4), abs=0.5)
    user.press("Show the whole map")
    user.drag((30, 30), (40, 30))
    assert place() == pytest.approx([30, 70], abs=0.5)
    user.press("Follow")
    expect(user.view.get_by_role("button", name="Follow")).to_have_attribute("aria-pressed", "true")
    user.picture()
    assert np.hypot(*place() - RUN.location) < 8
    user.press("Show the whole map")
    assert user.picture() == home
    plain_wheel = (
        "(map) => map.dispatchEvent(new WheelEvent('wheel', {deltaY: 9, cancelable: true}))"
    )
    assert user.surface.evaluate(plain_wheel) and user.picture() == home


def rings(user, page, expect):
    user.surface.press("Home")
    user.press("sweep")
    centre = next(step.location for step in RUN.steps if step.geometry)
    user.drag(centre - (0, 5), centre - (0, 9.5))
    step = user.option("step", r"^9\.")
    expect(pages.slider(user.view, "λ").locator(".widget-readout")).to_have_text(str(step))


def dragging(user, page, expect):
    user.drag(RUN.steps[0].location, (45.5, 45.5))
    assert user.option("start", r"\(45\.\d+, 45\.")
    said = user.says.inner_text()
    user.drag(FIVE.locations[1], (100.5, 80.5), release=False)
    expect(user.says).not_to_have_text(said)  # The run follows before the retailer is let go.
    page.mouse.up()
    ((_, _, point),) = user.option("edits", r"'move', 1, \(100\.\d+, 80\.")
    moved = FIVE.replace(locations=[FIVE.locations[0], point, *FIVE.locations[2:]])
    run = piimr.perturb(moved, user.option("step"), 15, user.option("start"))
    expect(user.says).to_have_text(run.explanation)
    user.drag(FIVE.locations[0], (40.5, 60.5))
    user.option("edits", r"'move', 0, \(40\.")


def editing(user, page, expect):
    user.press("Add retailer")
    user.click((80.5, 25.5))
    expect(user.view).to_contain_text("Retailer 6: setup cost")
    user.view.get_by_label("Demand").fill("999")
    page.keyboard.press("Enter")
    user.option("edits", r"'add', \(80\..*'demand', 6, 999")
    user.press("Remove")
    user.option("edits", r"'remove', 6\)\]")
    user.press("Undo")
    user.option("edits", r"999\.0\)\]")
    user.press("Reset")
    user.option("edits", "None")
    user.option("start", "None")


def keyboard(user, page, expect):
    for _ in range(3):  # The start, the ring, the supplier.
        user.surface.press("]")
    expect(user.tip).to_have_text("Supplier")
    user.surface.press("Shift+ArrowRight")
    ((_, _, (x, y)),) = user.option("edits", "'move', 0")
    assert 0.5 < x - FIVE.locations[0, 0] < 3 and y == pytest.approx(FIVE.locations[0, 1], abs=0.1)
    user.surface.press("Control+z")
    user.option("edits", "None")
    user.surface.press("]")
    user.surface.press("Delete")
    user.option("edits", "'remove', 1")


def test_a_zoom_gets_a_finer_ground_and_the_theme_is_followed(page, lab, expect):
    source = "import piimr\npiimr.explore(piimr.example('sweep-escapes'), frame=999)"
    pages.write_notebook(lab[1] / "zoom.ipynb", source)
    pages.open_notebook(page, lab[0], "zoom.ipynb")
    view = pages.show_first(page, "explore")
    user = User(view, expect)
    user.press("Follow")
    bands = """(map) => {
        const canvas = map.querySelector("canvas"), { width, height } = canvas;
        const row = canvas.getContext("2d").getImageData(0, height / 2, width, 1).data;
        const counts = {};
        row.forEach((alpha, k) => k % 4 === 3 && (counts[alpha] = 1 + (counts[alpha] ?? 0)));
        return Object.values(counts).filter((count) => count > 10).length >= 6;
    }"""
    expect(view.get_by_role("button", name="Follow")).to_have_attribute("aria-pressed", "true")
    page.wait_for_function(bands, arg=user.surface.element_handle())
    box = user.surface.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + 60)
    page.mouse.move(box["x"] + 30, box["y"] + 60)
    x, _ = ast.literal_eval(user.tip.inner_text().splitlines()[0])
    assert 0.1 < piimr.perturb(FIVE).location[0] - x < 0.3  # A sweep at 0.1 fills the map.

    pages.command(page, "apputils:change-theme", {"theme": "JupyterLab Dark"})
    expect(user.surface).to_have_css("background-color", "rgb(17, 17, 17)")
    pages.command(page, "apputils:change-theme", {"theme": "JupyterLab Light"})
    expect(user.surface).to_have_css("background-color", "rgb(255, 255, 255)")
    page.wait_for_function(bands, arg=user.surface.element_handle())
