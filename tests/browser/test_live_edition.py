"""The live edition in Chromium, from a plain server under a sub-path, with the outside blocked."""

import json
import os
import re
import shutil
import subprocess
import sys

import lite
import pages
import pytest
from helpers import ROOT
from jupyterlite_pyodide_kernel.constants import PYODIDE_CDN_URL
from workbooks import code, text, write

import piimr
from piimr.lessons.site.building import write_site
from piimr.lessons.site.pyodide import PACKAGES
from piimr.scene.maps.projection import Chart

FIVE = piimr.example("sweep-escapes")
FIRST = """import piimr
from piimr.lessons import check

five = piimr.example("sweep-escapes")
piimr.explore(five, piimr.perturb, step=5, angle=15)"""
TYPED = """def best_site(instance):
    costs = []
    for site in instance.locations:
        costs.append(instance.cost(site))
    return instance.locations[costs.index(min(costs))]

piimr.explore(five, best_site, frame=2)"""
ENDLESS = """def endless(instance, start=None, step=5, angle=15):
    while True:
        pass
"""
SLOW = 300_000
"""Milliseconds to wait for Python to start on a busy machine."""


@pytest.fixture(scope="module")
def address(browser, tmp_path_factory):
    """A site that is built by a piimr laid out as its wheel is, with no checkout beside it."""
    pyodide, folder = lite.pyodide_folder(), tmp_path_factory.mktemp("live")
    shutil.copytree(ROOT / "piimr", folder / "piimr")
    for part in ("notebooks", "data"):
        shutil.copytree(ROOT / part, folder / "piimr/workbook" / part)
    write(folder / "book/notebooks/a.ipynb", text("# A\n[More](extras/b.ipynb)"), code(FIRST))
    write(folder / "book/notebooks/extras/b.ipynb", text("# B\n[Ours](../../data/ours.json)"))
    (folder / "book/data").mkdir()
    FIVE.save(folder / "book/data/ours.json")
    command = [sys.executable, "-m", "piimr", "site", "site", "--from=book", "--live"]
    env = os.environ | {"PYTHONPATH": str(folder)}
    subprocess.run([*command, f"--pyodide={pyodide}"], cwd=folder, env=env, check=True)
    assert not any(b".ipynb" in path.read_bytes() for path in folder.glob("site/**/piimr-*.whl"))
    with lite.served(folder / "site") as address:
        yield address


@pytest.fixture(scope="module")
def live(browser, address):
    """A tablet's page, after a student has followed the link and run all cells."""
    context = browser.new_context(viewport={"width": 820, "height": 1180}, has_touch=True)
    refused = lite.block_outside(context)
    page = context.new_page()
    page.set_default_timeout(SLOW)
    page.goto(f"{address}/a.html")
    page.get_by_role("link", name="Open it live").tap()
    lite.run_all(page)
    page.locator("[data-paints]").wait_for()
    page.set_default_timeout(60_000)
    yield page
    context.close()
    assert refused == []


def last_view(page):
    view = page.locator(".jp-CodeCell").last.locator(".piimr-player")
    view.locator("[data-paints]").first.scroll_into_view_if_needed()
    return view


def test_lambda_and_the_radius_are_changed(live, expect):
    for algorithm, label, option in [("perturb", "λ", "step"), ("circle", "Radius R", "radius")]:
        lite.run_cell(live, f"piimr.explore(five, piimr.{algorithm}, frame=9999)")
        view = last_view(live)
        pages.type_into(view, label, 20)
        view.get_by_role("button", name="Show Python").click()
        expect(view.locator("code")).to_contain_text(f"{option}=20")
        run = getattr(piimr, algorithm)(FIVE, **{option: 20})
        expect(view.locator(".piimr-count")).to_contain_text(f"of {len(run.steps) - 1}")


def test_a_retailer_is_dragged_by_mouse_and_by_finger(live, expect):
    lite.run_cell(live, "piimr.explore(five, piimr.perturb)")
    view = last_view(live)
    board = pages.MapOnPage(view, Chart(FIVE).window())
    box = board.surface.bounding_box()
    assert box["width"] > 400 and box["x"] + box["width"] <= live.viewport_size["width"]

    def expect_moved(pattern):
        expect(view.locator(".piimr-says")).not_to_have_text(said)
        view.get_by_role("button", name="Show Python").tap()
        expect(view.locator("code")).to_contain_text(re.compile(pattern))

    said = view.locator(".piimr-says").inner_text()
    board.drag(FIVE.locations[1], (80.5, 80.5))
    expect_moved(r"'move', 1, \(80\.\d+, 80\.")

    said = view.locator(".piimr-says").inner_text()
    touch = live.context.new_cdp_session(live)
    start, end = board.pixel(FIVE.locations[2]), board.pixel((30.5, 40.5))
    for kind, pixels in [("touchStart", [start]), ("touchMove", [end]), ("touchEnd", [])]:
        fingers = [{"x": x, "y": y} for x, y in pixels]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    expect_moved(r"'move', 2, \(30\.\d+, 40\.")


def test_a_typed_function_is_debugged(live, expect):
    lite.run_cell(live, TYPED)
    view = last_view(live)
    expect(view).to_contain_text("costs.append(instance.cost(site))")
    expect(view.locator(".piimr-count")).to_contain_text(f"of {len(FIVE.locations)}")


def test_an_exercise_is_failed_and_passed(live):
    cells = json.loads(next(ROOT.glob("notebooks/04_*.ipynb")).read_bytes())["cells"]
    sources = ["".join(cell["source"]) for cell in cells]
    answer = next(source for source in sources if source.startswith("# Answer 4.1"))
    wrong = "check('4.1', lambda instance, start, step, angle: start)"
    assert lite.run_cell(live, wrong).startswith("Not yet.")
    lite.run_cell(live, "import numpy as np\nfrom piimr.lessons import folded")
    assert lite.run_cell(live, answer).startswith("Right.")


def test_an_endless_loop_is_stopped(live, expect):
    lite.run_cell(live, ENDLESS + "piimr.explore(five, endless, stop_after=1)")
    expect(last_view(live)).to_contain_text(re.compile(r"Stopped .* 1 s"))
    assert "stopped" in lite.run_cell(live, "check('4.1', endless)")


def test_files_are_read_and_saved(live):
    source = "piimr.read('../data/ours.json').save('mine.json')\npiimr.read('mine.json') == five"
    assert lite.run_cell(live, source) == "True"
    saved = "jupyterapp.serviceManager.contents.get('notebooks/mine.json')"
    assert live.evaluate(saved)["size"] > 0


def test_edits_survive_a_reload_and_links_lead_on(live, expect):
    live.locator(".jp-CodeCell .cm-content").first.click()
    live.keyboard.press("Control+Home")
    live.keyboard.type("# My own note\n")
    live.wait_for_function(f"!{lite.BOOK}.model.dirty")
    live.reload(timeout=SLOW)
    expect(live.locator(".jp-CodeCell").first).to_contain_text("# My own note", timeout=SLOW)
    expect(live.locator(".jp-Notebook")).not_to_contain_text("model not found")
    with live.context.expect_page() as opened:
        live.get_by_role("link", name="More").click()
    expect(opened.value.get_by_role("link", name="Ours")).to_be_visible(timeout=SLOW)
    opened.value.close()


def test_by_default_python_comes_from_pyodides_host_and_nothing_else_does(browser, tmp_path):
    """The small Pyodide answers for that host, with "not found" for the packages that it lacks."""
    pyodide, asked = lite.pyodide_folder(), []

    def answer(route):
        path = pyodide / route.request.url.rpartition("/")[2]
        asked.append(path.name.split("-")[0])
        reply = {"path": path} if path.exists() else {"status": 404}
        route.fulfill(headers={"Access-Control-Allow-Origin": "*"}, **reply)

    write(tmp_path / "book/a.ipynb", code(FIRST))
    write_site(tmp_path / "site", tmp_path / "book", live=True)
    with lite.served(tmp_path / "site") as address, browser.new_context() as context:
        refused = lite.block_outside(context)
        context.route(f"{PYODIDE_CDN_URL}/*", answer)
        page = context.new_page()
        page.set_default_timeout(SLOW)
        page.goto(f"{address}/live/notebooks/index.html?path=notebooks/a.ipynb")
        lite.run_all(page)
        page.locator("[data-paints]").wait_for()
    assert refused == [] and set(PACKAGES) <= set(asked)
