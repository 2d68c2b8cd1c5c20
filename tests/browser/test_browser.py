"""What changes in the page when a person uses the workbook."""

import ast
import io
import re

import numpy as np
import pages
from PIL import Image

import piimr

FIVE = piimr.example("sweep-escapes")
SOME_FRAMES_DECODE_LATE = """() => {
    const decode = window.createImageBitmap.bind(window);
    let count = 0;
    window.createImageBitmap = async (blob) => {
        if (++count % 10 === 0) await new Promise((resume) => setTimeout(resume, 400));
        return decode(blob);
    };
}"""


def pixels(view):
    return np.asarray(
        Image.open(io.BytesIO(view.locator("canvas").screenshot())).convert("L"), float
    )


def fits(page, view):
    box = view.bounding_box()
    inside = view.evaluate("(view) => view.scrollWidth <= view.clientWidth + 1")
    return (
        inside
        and box["x"] + box["width"] <= 1366
        and page.evaluate("document.body.scrollWidth <= 1366")
    )


def test_lab_opens_on_the_first_notebook_with_its_picture(page, lab, expect):
    page.goto(f"{lab[0]}/?token={pages.TOKEN}")
    expect(page.locator(".jp-Notebook h1").first).to_contain_text("Where should")
    expect(page.locator(".jp-OutputArea img").first).to_be_in_viewport()


def test_the_perturb_lesson(page, lab, expect):
    pages.open_notebook(page, lab[0], "notebooks/04_perturb.ipynb")
    view = pages.show_first(page, "piimr.explore(five").locator(".piimr-player")
    says, step = (
        view.locator(".piimr-says"),
        pages.slider(view, "Step ").last.locator(".widget-readout"),
    )
    steps = piimr.perturb(FIVE, 5, 15).steps
    expect(says).to_have_text(steps[0].explanation)
    assert fits(page, view) and view.bounding_box()["height"] < 650
    first = pixels(view)

    view.get_by_role("button", name="▶").click()
    expect(view.locator(".piimr-lit")).to_contain_text("Weber point")
    page.keyboard.press("ArrowRight")
    expect(says).to_have_text(steps[2].explanation)

    canvas = view.locator("canvas")
    expect(canvas).to_have_attribute("aria-label", re.compile("step 2 "))
    painted = int(canvas.get_attribute("data-paints"))
    page.evaluate(SOME_FRAMES_DECODE_LATE)
    view.get_by_role("button", name="Play").click()
    expect(says).to_have_text(steps[-1].explanation)
    expect(view.get_by_role("button", name="Play")).to_be_visible()
    expect(canvas).to_have_attribute("data-paints", str(painted + len(steps) - 3))
    assert (abs(pixels(view) - first) > 60).sum() > 500

    pages.slider(view, "λ").get_by_role("slider").press("Home")
    expect(says).to_have_text(piimr.perturb(FIVE, 0.005, 15).explanation)

    box = canvas.bounding_box()
    canvas.click(position={"x": 0.15 * box["width"], "y": 0.5 * box["height"]})
    view.get_by_role("button", name="Show Python").click()
    expect(view.locator("code")).to_contain_text("start=(")
    start = ast.literal_eval(re.search(r"start=(\(.*?\))", view.locator("code").inner_text())[1])
    assert 30 < start[0] < 50 and 35 < start[1] < 60  # Left of the map's middle.
    page.keyboard.press("Home")
    expect(step).to_have_text("0")
    expect(says).to_have_text(piimr.perturb(FIVE, start=start).steps[0].explanation)

    pages.command(page, "apputils:change-theme", {"theme": "JupyterLab Dark"})
    corner = "(canvas) => canvas.getContext('2d').getImageData(1, 1, 1, 1).data[0] < 40"
    page.wait_for_function(corner, arg=canvas.element_handle())
    pages.command(page, "apputils:change-theme", {"theme": "JupyterLab Light"})


def test_a_step_looks_the_same_whether_or_not_it_was_drawn_ahead(page, lab, expect):
    pages.write_notebook(lab[1] / "ahead.ipynb", "import piimr\npiimr.explore()")
    pages.open_notebook(page, lab[0], "ahead.ipynb")
    canvas, seen = page.locator("canvas[data-paints]"), []
    for key, step in [("Right", 1), ("Right", 2), ("Left", 1), ("Right", 2)]:
        canvas.press(f"Arrow{key}")
        expect(canvas).to_have_attribute("aria-label", re.compile(f"step {step} "))
        seen.append(canvas.evaluate("(canvas) => canvas.toDataURL()"))
        page.wait_for_timeout(300)  # Leave time to draw ahead.
    assert seen[0] == seen[2] != seen[1] == seen[3]


def test_running_a_cell_again_closes_its_explorer(page, lab, expect):
    count = "from ipywidgets.widgets.widget import _instances\nprint('widgets:', len(_instances))"
    pages.write_notebook(lab[1] / "again.ipynb", "import piimr\npiimr.explore()", count)
    pages.open_notebook(page, lab[0], "again.ipynb")
    output = page.locator(".jp-OutputArea-output", has_text="widgets:")
    first = output.inner_text()
    pages.command(page, "notebook:run-all-cells")
    expect(page.locator(".jp-InputPrompt", has_text="[4]")).to_be_attached()
    expect(output).to_have_text(first)


def test_upload_correct_and_download(page, lab, expect, tmp_path):
    table = tmp_path / "mine.csv"
    table.write_text("Shop;lat;lon;Pallets\n$5 store$;48,1;11,6;900\n<b>x</b>;52,5;13,4;700\n")
    pages.open_notebook(page, lab[0], "notebooks/10_your_data.ipynb")
    view = pages.show_first(page, "form = planner()")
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


def test_the_demo(page, expect, tmp_path):
    with pages.served(tmp_path, "demo") as address:
        page.goto(address)
        view = page.locator(".piimr-player")
        view.locator("canvas[data-paints]").wait_for()
        size = view.locator(".piimr-says").evaluate(
            "(p) => parseFloat(getComputedStyle(p).fontSize)"
        )
        assert fits(page, view) and size >= 17
        page.get_by_label("Lesson").select_option("Circle: a larger R finds more")
        expect(view.locator(".piimr-code")).to_contain_text("RestrictedEnumeration")
        view.locator("canvas[data-paints]").wait_for()
        view.get_by_role("button", name="Play").click()
        expect(view.locator(".piimr-says")).to_contain_text("elite solutions")


def test_the_saved_player_works_offline(page, expect, tmp_path):
    view = piimr.explore(FIVE, piimr.local_search)
    view.save(tmp_path / "run.html")
    view.close()
    page.context.set_offline(True)
    page.goto((tmp_path / "run.html").as_uri())
    page.get_by_role("button", name="Play").click()
    expect(page.locator(".piimr-says")).to_have_text(piimr.local_search(FIVE).explanation)
    assert (
        page.locator("img").evaluate("async (img) => (await img.decode(), img.naturalWidth)") > 600
    )
