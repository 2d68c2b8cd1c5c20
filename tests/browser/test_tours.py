"""One short tour in Firefox, WebKit and Notebook 7, and the saved player in all three engines."""

import time

import numpy as np
import pages
import pytest
from browsers import wait_until

import piimr
from piimr.scene.maps.projection import Chart

FIVE = piimr.example("sweep-escapes")
RUN = piimr.perturb(FIVE, 5, 15)
SOURCE = 'import piimr\npiimr.explore(piimr.example("sweep-escapes"), step=5, angle=15)'
RECORD_ERRORS = """() => {
    window.errors = [];
    addEventListener("error", (event) => errors.push(event.message));
    addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));
    console.error = (...parts) => errors.push(parts.join(" "));
}"""
COLOURED_PIXELS = """() => {
    const canvas = document.querySelector(".piimr-map canvas");
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let k = 0; k < data.length; k += 4) count += Math.abs(data[k] - data[k + 2]) > 100;
    return count;
}"""


class Tourist:
    """Uses a view with a real mouse and real keys, and reads the page with JavaScript."""

    def __init__(self, browser):
        self.browser = browser

    def wait_for(self, function, argument=None):
        return wait_until(lambda: self.browser.run(function, argument), f"{function} {argument}")

    def text(self, selector):
        function = "(selector) => document.querySelector(selector)?.textContent ?? ''"
        return self.browser.run(function, selector)

    def expect(self, selector, words):
        wait_until(lambda: words in self.text(selector), f"{words!r} in {selector}")

    def box(self, selector):
        return self.browser.run(
            """(selector) => {
                const node = document.querySelector(selector);
                node.scrollIntoView({ block: "nearest" });
                return node.getBoundingClientRect().toJSON();
            }""",
            selector,
        )

    def click(self, selector):
        box = self.box(selector)
        self.browser.drag((box["x"] + box["width"] / 2, box["y"] + box["height"] / 2))

    def pixel(self, point):
        return np.array(pages.pixel_of(point, self.box(".piimr-map"), Chart(FIVE).window()))

    def expect_tip(self, point, words):
        """Hover where a point is on the whole map. It hovers again, as a new scene may be due."""

        def shows():
            self.browser.move(self.pixel(point) + 1)
            self.browser.move(self.pixel(point))
            return words in self.text(".piimr-tip")

        wait_until(shows, f"the tip {words!r}")


def look_around(user):
    """All that works with no kernel: paint, hover, step, zoom, pan past the edge, and swap."""
    browser = user.browser
    user.wait_for("() => document.querySelector('[data-paints]') !== null")
    assert browser.run(COLOURED_PIXELS) > 500
    user.expect_tip(FIVE.locations[3], "Retailer 3")

    user.click("[title='One step forward']")
    user.expect(".piimr-count", "Step 1 of")
    browser.press("ArrowRight")  # The focus is on the button.
    user.expect(".piimr-says", RUN.steps[2].explanation)

    middle = Chart(FIVE).window().mean(axis=0)
    user.click("[title='Zoom out']")
    user.expect_tip((middle + FIVE.locations[3]) / 2, "Retailer 3")
    browser.press("0")
    user.expect_tip(FIVE.locations[3], "Retailer 3")

    box = user.box(".piimr-map")
    start = np.array([box["x"] + 50, box["y"] + box["height"] / 2])
    past_the_edge = np.array([box["right"] + 150, start[1]])
    browser.drag(start, start + 10, past_the_edge - 100, past_the_edge)
    assert browser.run("() => getSelection().type") != "Range"
    home_x = user.pixel(FIVE.locations[3])[0]
    per_pixel = 1 / (user.pixel(FIVE.locations[3] + 1)[0] - home_x)
    user.expect_tip(FIVE.locations[3], "(")
    x = float(user.text(".piimr-tip")[1:].split(",")[0])
    assert x == pytest.approx(FIVE.locations[3, 0] - (past_the_edge - start)[0] * per_pixel, abs=1)

    for key in ("0", "0", "s"):  # Jupyter's own "0 0" would restart the kernel.
        browser.press(key)
    user.wait_for("() => document.querySelector('.piimr-beside .piimr-map') !== null")
    user.click(".piimr-stage > .piimr-panel .piimr-swap")
    user.expect_tip(FIVE.locations[3], "Retailer 3")


def edit_and_save(user):
    """What needs the kernel: drag, remove, undo and save."""
    browser = user.browser
    home, target = FIVE.locations[1], np.array([60, 80])
    browser.drag(user.pixel(home), user.pixel(home) + 10, user.pixel(target))
    user.expect_tip(target, "Retailer 1")
    browser.press("Control+z")
    user.expect_tip(home, "Retailer 1")

    browser.drag(user.pixel(FIVE.locations[5]))
    user.expect(".piimr-beside", "Retailer 5")
    browser.press("Backspace")
    user.expect_tip(FIVE.locations[5], "costs about")
    user.click(".piimr-row button[title^='Take back']")
    user.expect_tip(FIVE.locations[5], "Retailer 5")
    for keys in ("Shift+ArrowDown", "0", "0"):  # The focus is on an ipywidgets button.
        browser.press(keys)

    browser.run(
        """() => {
            const menu = [...document.querySelectorAll(".piimr-row select")].pop();
            menu.selectedIndex = [...menu.options].findIndex((each) => /JSON/.test(each.text));
            menu.dispatchEvent(new Event("change", { bubbles: true }));
        }"""
    )
    user.click("button[title='Download this file']")
    user.expect(".piimr-player", "download piimr-perturb.json")
    path = browser.downloads / "piimr-perturb.json"

    def has_arrived():
        browser.run("() => true")  # Playwright hears of a download only while it is called.
        return path.exists() and path.read_bytes().rstrip().endswith(b"}")

    wait_until(has_arrived, path)
    assert piimr.read(path) == FIVE


@pytest.fixture
def notebook_address(request, tmp_path, require_module):
    """A notebook with one explorer, in the host that the test's parameter names."""
    if request.param == "JupyterLab":
        address, folder = request.getfixturevalue("lab")
        name = f"tour{time.monotonic_ns()}"
        pages.write_notebook(folder / f"{name}.ipynb", SOURCE, "'the next cell'")
        yield f"{address}/lab/workspaces/{name}/tree/{name}.ipynb?token={pages.TOKEN}"
    else:
        require_module("notebook")
        pages.write_notebook(tmp_path / "tour.ipynb", SOURCE, "'the next cell'")
        with pages.notebook_7(tmp_path) as address:
            yield f"{address}/notebooks/tour.ipynb?token={pages.TOKEN}"


@pytest.mark.parametrize(
    ("engine", "notebook_address"),
    [("firefox", "JupyterLab"), ("webkit", "JupyterLab"), ("chromium", "Notebook 7")],
    indirect=True,
)
def test_a_tour_of_the_explorer(engine, notebook_address, tmp_path):
    user = Tourist(engine)
    engine.open(notebook_address)
    user.wait_for(pages.KERNEL_IS_READY)
    engine.run(RECORD_ERRORS)
    engine.run("() => { jupyterapp.commands.execute('notebook:run-cell') }")
    look_around(user)
    edit_and_save(user)

    engine.press("Control+s")
    user.wait_for("() => !jupyterapp.shell.currentWidget.context.model.dirty")

    # The notebook has acted on none of the view's own keys.
    assert engine.run("() => jupyterapp.shell.currentWidget.content.widgets.length") == 2
    assert engine.run("() => document.querySelector('.jp-Dialog, .jp-mod-multiSelected')") is None
    assert engine.run("() => window.errors") == []
    engine.screenshot().save(tmp_path / "tour.png")  # To look at after a change.


@pytest.fixture(scope="module")
def saved_player(tmp_path_factory):
    path = tmp_path_factory.mktemp("saved") / "run.html"
    view = piimr.explore(FIVE, step=5, angle=15)
    view.save(path)
    view.close()
    recorder = f"</style><script>({RECORD_ERRORS})()</script>"
    path.write_bytes(path.read_bytes().replace(b"</style>", recorder.encode(), 1))
    return path.as_uri()


@pytest.mark.parametrize("engine", ["chromium", "firefox", "webkit"], indirect=True)
def test_a_tour_of_the_saved_player(engine, saved_player, tmp_path):
    engine.open(saved_player)
    look_around(Tourist(engine))
    assert engine.run("() => window.errors") == []
    engine.screenshot().save(tmp_path / "tour.png")
