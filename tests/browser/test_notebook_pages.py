"""Boards, the planner, and the life of a widget, in JupyterLab."""

import re

import pages

import piimr
from piimr.scene.maps.site_map import Map, near_optimal_map


def test_lab_opens_on_the_first_notebook_with_its_picture(new_page, lab, expect):
    page = new_page()
    page.goto(f"{lab[0]}/?token={pages.TOKEN}")
    expect(page.locator(".jp-Notebook h1").first).to_contain_text("Where should")
    expect(page.locator(".jp-OutputArea img").first).to_be_in_viewport()


def test_the_dc_is_dragged_on_its_board(page, lab, expect):
    source = "from piimr.lessons import move_the_dc\nmove_the_dc(piimr.example('three-shops'))"
    pages.write_notebook(lab[1] / "board.ipynb", "import piimr\n" + source)
    pages.open_notebook(page, lab[0], "board.ipynb")
    view, shops = pages.show_first(page, "move_the_dc"), piimr.example("three-shops")
    board = pages.MapOnPage(view, Map(shops, margin=0.13).window)
    board.drag(shops.space.box.mean(axis=0), (75.5, 30.5), release=False)
    expect(view.locator(".piimr-says")).to_contain_text("A DC at (75.")
    page.mouse.up()
    assert "(75." in view.locator(".piimr-says").inner_text()


def test_two_views_a_reload_and_a_second_run_of_the_cell(page, lab, expect):
    count = "from ipywidgets.widgets.widget import _instances\nprint('widgets:', len(_instances))"
    source = "import piimr\nview = piimr.explore()\ndisplay(view, view)"
    pages.write_notebook(lab[1] / "again.ipynb", count + "\n" + source, count)
    pages.open_notebook(page, lab[0], "again.ipynb")
    pages.show_first(page, "display(view")
    counts, maps = page.locator(".piimr-count"), page.locator(".piimr-map")
    expect(counts).to_have_count(2)
    maps.last.press("Shift+PageDown")
    expect(counts.first).to_contain_text("Step 10 ")

    downloads = []
    page.on("download", lambda download: downloads.append(download.suggested_filename))
    first = page.locator(".piimr-player").first
    first.locator("select").last.select_option("Instance as JSON")
    with page.expect_download() as download:
        first.get_by_role("button", name="Save").click()
    expect(first).to_contain_text("download piimr-perturb.json")
    saved = lab[1] / "saved.json"
    download.value.save_as(saved)
    assert piimr.read(saved) == piimr.random_instance(5)

    pages.command(page, "docmanager:save")
    assert downloads == ["piimr-perturb.json"]
    page.reload()
    expect(counts.first).to_contain_text("Step 10 ")
    pages.slider(first, "δ").get_by_role("slider").press("End")
    expect(counts.first).to_contain_text(
        f"of {len(piimr.perturb(piimr.read(saved), angle=360).steps) - 1}"
    )

    pages.command(page, "notebook:run-all-cells")
    widgets = "() => window.jupyterapp.shell.currentWidget.model.toJSON().cells.map((cell) => "
    widgets += "String(cell.outputs[0].text))"
    before, after = page.evaluate(widgets)
    assert before == after != "widgets: 0\n"


def test_upload_correct_and_download(page, lab, expect, tmp_path):
    table = tmp_path / "mine.csv"
    table.write_text("Shop;lat;lon;Pallets\n$5 store$;48,1;11,6;900\n<b>x</b>;52,5;13,4;700\n")
    source = "from piimr.lessons import planner\nform = planner()\nform"
    pages.write_notebook(lab[1] / "planner.ipynb", source)
    pages.open_notebook(page, lab[0], "planner.ipynb")
    view = pages.show_first(page, "form = planner()")
    page_map, _ = near_optimal_map(best := piimr.solve(piimr.example("stores")))
    board = pages.MapOnPage(view, page_map.window, page_map.chart.stretch)
    board.drag(best.location, (-5.5, 38.5))
    expect(view).to_contain_text(re.compile(r"A DC at 38\.\d+°N, 5\.\d+°W costs"))
    with page.expect_file_chooser() as chooser:
        view.get_by_role("button", name="Upload").click()
    chooser.value.set_files(table)
    expect(view.locator(".piimr-alert")).to_contain_text("No column is headed demand")
    view.get_by_label("Pallets is").select_option("demand")
    expect(view.get_by_role("cell", name="<b>x</b>", exact=True)).to_be_visible()
    expect(view.get_by_role("cell", name="$5 store$", exact=True)).to_be_visible()
    with page.expect_download() as download:
        view.get_by_role("button", name="Download").click()
    assert "$5 store$,retailer,11.6,48.1,900" in download.value.path().read_text("utf-8-sig")


def test_dollars_in_a_report_are_not_typeset(page, lab, expect):
    source = (
        "import piimr\ni = piimr.example('three-shops').replace(names=['a', '$5 store$', 'c', 'd'])"
    )
    maths = "from IPython.display import HTML\nHTML('$x$')"
    pages.write_notebook(lab[1] / "text.ipynb", source + "\npiimr.Plan(piimr.solve(i))", maths)
    pages.open_notebook(page, lab[0], "text.ipynb")
    expect(page.locator("mjx-container")).to_have_count(1)
    expect(page.get_by_role("cell", name="$5 store$", exact=True)).to_be_attached()


STEPPED_BOARD = """
import numpy as np
from piimr.scene.primitives.marks import Mark, Panel, Scene, moving
from piimr.scene.primitives.styles import RED, dots
from piimr.scene.primitives.words import Words, series
from piimr.widgets.board import Board

def draw(knobs):
    handles = Mark("knobs", knobs, dots("circle", 30, RED), drag="knobs", along="x")
    walker = moving("walker", np.array([(1, 0), (10, 0), (100, 0)]), dots("up", 9, RED))
    chart = Panel([handles, walker], [(1, 0), (100, 2)], x_ticks=[(10, "ten")], log_x=True)
    template = '<b data-changes>{at}</b> <button data-layer="walker">switch</button> '
    template += '<i data-needs="walker">{knobs}</i>'
    fields = {"at": series("aab"), "knobs": str(knobs.round().tolist())}
    return Scene([chart], [Words(template, fields)], length=3)

Board(draw, handles={"knobs": [(2, 1), (10, 1)]})"""


def test_a_board_may_have_steps_a_log_axis_several_handles_and_switches(page, lab, expect):
    pages.write_notebook(lab[1] / "own.ipynb", STEPPED_BOARD)
    pages.open_notebook(page, lab[0], "own.ipynb")
    view = pages.show_first(page, "knobs").locator(".piimr-player")
    expect(view.locator(".piimr-changed")).to_have_text("b")
    box = view.locator(".piimr-surface").bounding_box()
    left, width, y = box["x"] + 44, box["width"] - 56, box["y"] + box["height"] / 2
    page.mouse.move(left + width / 2, y)
    page.mouse.down()
    page.mouse.move(left + width * 0.75, y - 100, steps=3)
    page.mouse.up()
    expect(view.locator("i")).to_have_text("[[2.0, 1.0], [32.0, 1.0]]")
    view.get_by_role("button", name="switch").click()
    expect(view.locator("i")).to_be_hidden()
