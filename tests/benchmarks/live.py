"""The live edition from a local server, beside JupyterLab, both in Chromium.

    .ci/pyodide FOLDER
    python tests/benchmarks/live.py FOLDER

The first picture is timed from following the link, with an empty cache, to the explorer's map.
"""

import sys
import tempfile
import time
from pathlib import Path

from explorer import LEFT, RIGHT, Bench
from playwright.sync_api import sync_playwright

from piimr.lessons.site.building import write_site

sys.path.insert(0, str(Path(__file__).parent.parent / "support"))
import lite
import pages

SOURCE = "import piimr\npiimr.explore(piimr.random_instance(50), piimr.perturb)"


class OpenBench(Bench):
    """A page that shows the explorer already."""

    def __init__(self, page):
        self.page, self.interact = page, None

    def change_of_lambda(self, host):
        keys = (RIGHT * 3 + LEFT * 3) * 3
        return self.keys(f"a change of λ in {host}", None, self.handle("λ"), keys, "scenes")


def new_page(browser):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(300_000)
    return page


def in_the_live_edition(browser, folder, pyodide):
    (folder / "lesson").mkdir()
    pages.write_notebook(folder / "lesson/bench.ipynb", SOURCE)
    write_site(folder / "site", folder / "lesson", live=True, pyodide=pyodide)
    with lite.served(folder / "site") as address, new_page(browser) as page:
        page.goto(f"{address}/bench.html")
        began = time.perf_counter()
        page.get_by_role("link", name="Open it live").click()
        lite.run_all(page)
        page.locator("[data-paints]").wait_for()
        print(f"the first picture: {time.perf_counter() - began:.1f} s (target 15 s)")
        return OpenBench(page).change_of_lambda("the live edition")


def in_jupyterlab(browser, folder):
    with pages.served(folder, "lab", "book") as address, new_page(browser) as page:
        pages.write_notebook(folder / "book/bench.ipynb", SOURCE)
        pages.open_notebook(page, address, "bench.ipynb")
        page.locator("[data-paints]").wait_for()
        return OpenBench(page).change_of_lambda("JupyterLab")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        chromium = pages.launch(playwright)
        live = in_the_live_edition(chromium, Path(temporary), Path(sys.argv[1]))
        ratio = live / in_jupyterlab(chromium, Path(temporary))
        print(f"a change of λ: {ratio:.1f} times JupyterLab's (target 3)")
