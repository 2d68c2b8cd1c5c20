"""What a class relies on: saving, coming back to a notebook, and the presenter's remote."""

import nbformat
import pages
from browsers import wait_until

import piimr

SOURCE = 'import piimr\npiimr.explore(piimr.example("sweep-escapes"), step=5, angle=15)'
SET_SOURCE = """([index, source]) =>
    jupyterapp.shell.currentWidget.model.cells.get(index).sharedModel.setSource(source)"""
WHOLE_LINES = """(code) => [...code.children].filter((line) => {
    const { left, top, bottom } = line.getBoundingClientRect();
    const shows = (y) => line.contains(document.elementFromPoint(left + 9, y));
    return shows(top + 2) && shows(bottom - 2);
}).length"""


def test_jupyter_keeps_its_keys_and_the_view_keeps_its_own(page, lab, expect):
    path = lab[1] / "keys.ipynb"
    pages.write_notebook(path, SOURCE, "answer = 0")
    pages.open_notebook(page, lab[0], path.name)
    view = pages.show_first(page, "explore").locator(".piimr-player")
    places = (
        view.locator(".piimr-map"),
        view.locator(".piimr-says"),
        view.get_by_role("button", name="Show Python"),
        view.get_by_label("Seed"),
        pages.slider(view, "λ").get_by_role("slider"),
    )
    for number, place in enumerate(places, 1):
        answer = f"answer = {number}"
        page.evaluate(SET_SOURCE, [1, answer])
        place.click()
        page.keyboard.press("Control+s")
        wait_until(lambda answer=answer: answer in path.read_text("utf-8"), f"{answer} to be saved")

    readout = pages.slider(view, "λ").locator(".widget-readout")
    pages.type_into(view, "λ", "0,5")
    expect(readout).to_have_text("0.5")
    pages.type_into(view, "λ", "half")
    expect(view).to_contain_text("type a number")
    pages.slider(view, "λ").get_by_role("slider").press("ArrowUp")
    expect(readout).not_to_have_text("0.5")

    view.locator(".piimr-says").click()
    for key in ("Home", "0", "0", "ArrowRight"):  # Jupyter's own "0 0" would restart the kernel.
        page.keyboard.press(key)
    expect(view.locator(".piimr-count")).to_contain_text("Step 1 of")
    page.keyboard.press("Shift+Enter")
    expect(page.locator(".jp-InputPrompt").first).to_have_text("[3]:")
    expect(page.locator(".jp-Cell.jp-mod-active")).to_contain_text("answer")
    expect(page.locator(".jp-Dialog")).to_have_count(0)


def test_a_reopened_notebook_shows_still_pictures_until_it_runs(page, lab, expect):
    path = lab[1] / "reopened.ipynb"
    pages.write_notebook(path, SOURCE)
    pages.open_notebook(page, lab[0], path.name)
    cell = pages.show_first(page, "explore")
    expect(cell.locator(".piimr-still")).to_be_attached()
    expect(cell.locator(".piimr-still")).to_be_hidden()
    pages.command(page, "docmanager:save")
    assert len(nbformat.read(path, 4).cells[0].outputs) == 2

    pages.open_notebook(page, lab[0], path.name, run=False)  # This ends the old kernel.
    expect(cell.get_by_text("Error displaying widget")).to_be_attached()
    expect(cell.locator(".piimr-still")).to_be_visible()
    assert "Run All Cells" in cell.inner_text() and "Error" not in cell.inner_text()

    pages.command(page, "notebook:run-all-cells")
    expect(cell.locator(".piimr-map")).to_be_visible()
    expect(cell.locator(".piimr-still")).to_be_hidden()


def use_the_remote(page, expect):
    """From step 0, without a click."""
    for key, step in (("PageDown", 1), ("Shift+PageDown", 11), ("PageUp", 10), ("ArrowLeft", 9)):
        page.keyboard.press(key)
        expect(page.locator(".piimr-count")).to_contain_text(f"Step {step} of")
    page.keyboard.press("Home")


def test_the_remote_steps_through_the_demo_and_all_the_code_is_whole(page, expect, tmp_path):
    with pages.served(tmp_path, "demo") as address:
        page.goto(address)
        picture = page.locator(".piimr-map")
        expect(picture).to_be_focused()
        use_the_remote(page, expect)

        page.get_by_label("Lesson").focus()
        page.get_by_label("Lesson").select_option("Perturb: a sweep escapes")
        readout = pages.slider(page, "λ").locator(".widget-readout")
        expect(readout).to_have_text("5")
        expect(picture).to_be_focused()
        use_the_remote(page, expect)

        for name in ("more", "detail chart", "cost chart", "more"):  # They take the most room.
            page.get_by_role("button", name=name, exact=True).click()
        for width, height in ((1280, 720), (1024, 768)):
            page.set_viewport_size({"width": width, "height": height})
            for key in ("End", "Home", "Shift+PageDown"):
                page.keyboard.press(key)
                assert page.locator(".piimr-code").evaluate(WHOLE_LINES) == 7
            assert page.evaluate("document.documentElement.scrollHeight") <= height

        pages.slider(page, "λ").locator(".noUi-base").click(position={"x": 5, "y": 2})
        expect(readout).not_to_have_text("5")
        expect(page.locator(".piimr-count")).not_to_contain_text("Step 10 of")
        expect(picture).to_be_focused()
        page.keyboard.press("Home")
        use_the_remote(page, expect)


def test_the_remote_steps_through_a_saved_player(page, expect, tmp_path):
    view = piimr.explore(piimr.example("sweep-escapes"))
    view.save(tmp_path / "run.html")
    view.close()
    page.goto((tmp_path / "run.html").as_uri())
    expect(page.locator(".piimr-about")).to_contain_text("sweep-escapes")
    expect(page.locator(".piimr-map")).to_be_focused()
    page.get_by_label("Speed").focus()
    page.get_by_label("Speed").select_option("3/s")
    expect(page.locator(".piimr-map")).to_be_focused()
    use_the_remote(page, expect)
