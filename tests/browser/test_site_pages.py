"""The pages of `piimr site`, opened from files: a real lesson, and a made-up one."""

import os
import subprocess
import sys
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import pytest
from workbooks import code, files_in, text, write

from piimr.io.bundled import WORKBOOK
from piimr.io.workbook_copy import copy_workbook

REAL = next((WORKBOOK / "notebooks").glob("01_*.ipynb")).stem
MADE_UP = "02 made up"
PAGES = ["index", "glossary", REAL, MADE_UP]
NASTY = "<b>$5 and $6</b> é"
PROSE = rf"""# Café <i>test</i>

[Back]({REAL}.ipynb#Exercises), [stores](../data/stores.csv), [gone](gone.csv), $\nonsense$,
[a word](../docs/glossary.md#The-problem).

| Symbol | {"Wide" * 30} |
|---|---|
| $\tau'_i$ | `$x$` |

$$\sum_{{i=0}}^n \sqrt{{\frac{{2 S_i}}{{h_i}}}} {"+ x_i^2" * 30} \tag{{1}}$$
"""
CELLS = [
    text(PROSE),
    code(f"import sys, ipywidgets, piimr\nprint({NASTY!r}, sys.executable)\n{NASTY!r}"),
    code('five = piimr.example("sweep-escapes")\npiimr.explore(five, piimr.perturb)'),
    code("piimr.race(five, [piimr.perturb, piimr.local_search])"),
    code("from piimr.lessons import planner\nplanner()"),
    code("ipywidgets.HBox([ipywidgets.IntSlider(), ipywidgets.Checkbox()])"),
    code("1 / 0", metadata={"tags": ["raises-exception"]}),
]
PICTURE = "(view) => [...view.querySelectorAll('.piimr-map canvas')].map((c) => c.toDataURL())"


@pytest.fixture(scope="module")
def built(browser, tmp_path_factory):
    """The site's folder and what the command said, with no UTF-8 locale."""
    folder = tmp_path_factory.mktemp("site")
    copy_workbook(book := folder / "book")
    for path in (book / "notebooks").rglob("*.ipynb"):
        if path.stem != REAL:
            path.unlink()
    write(book / "notebooks" / f"{MADE_UP}.ipynb", *CELLS)
    before = files_in(book)
    env = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0", "MPLBACKEND": "Agg"}
    command = [sys.executable, "-m", "piimr", "site", "pages", "--from", "book"]
    done = subprocess.run(command, cwd=folder, env=os.environ | env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert files_in(book) == before
    return folder / "pages", done.stderr


@pytest.fixture
def visit(built, new_page, expect):
    """Opens a page. The test fails if a request fails, or leaves the folder."""
    requests, failures = [], []

    def open_page(name, *size, **options):
        page = new_page(*size, offline=True, **options)
        page.on("request", lambda request: requests.append(request.url))
        page.on("requestfailed", lambda request: failures.append(request.url))
        page.goto((built[0] / f"{name}.html").as_uri())
        expect(page.locator(".piimr-player:not(:has([data-paints]))")).to_have_count(0)
        page.evaluate("document.fonts.ready")
        return page

    yield open_page
    assert requests and not failures
    assert [url for url in requests if not url.startswith((built[0].as_uri(), "data:"))] == []


def test_the_command_shows_progress_and_names_what_it_could_not_use(built):
    folder, said = built
    assert f"[2/2] {MADE_UP}.ipynb" in said and "gone.csv" in said and r"$\nonsense$" in said
    with_script = [name for name, held in files_in(folder).items() if b"class Player" in held]
    assert [Path(name).suffix for name in with_script] == [".js"]


def test_links_lead_somewhere_and_nothing_overflows_a_phone(visit, built):
    pages = {name: visit(name, 390, 800) for name in PAGES}
    for page in pages.values():
        page.evaluate("document.querySelectorAll('details').forEach((fold) => fold.open = true)")
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        for link in map(urlsplit, page.evaluate("[...document.links].map((a) => a.href)")):
            target = Path(url2pathname(link.path))
            assert link.scheme == "https" or (target.is_file() and built[0] in target.parents)
            assert (
                not link.fragment or pages[target.stem].locator(f"[id='{link.fragment}']").count()
            )
    for wide in (".formula", ".prose .scrolls"):
        assert (
            pages[MADE_UP].locator(wide).evaluate("(box) => (box.scrollLeft = 50, box.scrollLeft)")
        )
    assert pages[REAL].locator("img").first.evaluate("(image) => image.naturalWidth") > 1000

    page = pages["index"]
    for name in ("Café test", "← Previous", "Next →"):
        page.get_by_role("link", name=name, exact=True).click()
        page.wait_for_load_state()
    assert page.title() == "Café test"


def test_mathematics_is_typeset_and_text_stays_text(visit, expect):
    page = visit(MADE_UP)
    assert page.evaluate("[...document.fonts].map((font) => font.status)") == ["loaded"]

    def box(selector):
        return page.locator(selector).first.bounding_box()

    letter = box(".formula msubsup > mi")["height"]
    assert box("munderover > mo")["height"] > 2.5 * letter
    assert box("mfrac > :last-child")["y"] > box("mfrac > :first-child")["y"] + letter
    assert box("td msubsup > :nth-child(2)")["y"] > box("td msubsup > :nth-child(3)")["y"]
    expect(page.locator(".prose code")).to_have_text([r"$\nonsense$", "$x$"])
    plain = [f"{NASTY} {sys.executable}", repr(NASTY), "ZeroDivisionError: division by zero"]
    expect(page.locator(".output > pre")).to_have_text(plain)


def test_players_step_play_zoom_and_say_what_needs_python(visit, expect):
    page = visit(MADE_UP)
    explorer, race, plan = page.locator(".piimr-player").all()
    for view in (explorer, race):
        count, slider = view.locator(".piimr-count"), view.get_by_label("Step", exact=True)
        slider.fill("0")
        view.get_by_role("button", name="One step forward").click()
        expect(count).to_contain_text("Step 1 of")
        view.get_by_label("Speed").select_option("1000/s")
        view.get_by_role("button", name="Play").click()
        expect(count).to_contain_text(f"Step {slider.get_attribute('max')} of")
    for view in (explorer, race, plan):
        before = view.evaluate(PICTURE)
        view.get_by_role("button", name="Zoom in").click()
        page.evaluate("new Promise(requestAnimationFrame)")
        assert view.evaluate(PICTURE) != before
    plan.locator(".piimr-map").press("]")
    expect(plan.locator(".piimr-tip")).to_be_visible()
    expect(explorer.locator(".piimr-scene > .piimr-hint")).to_contain_text("need Python")
    expect(page.locator(".output > .needs-python")).to_contain_text(["a form", "A control"])
    expect(page.locator(".output", has=page.locator(".needs-python")).first).to_contain_text(
        "Madrid"
    )


def test_answers_are_folded_and_the_look_suits_the_dark_and_paper(visit, expect):
    page = visit(REAL, color_scheme="dark")
    seen = page.inner_text("main")
    assert "Having your answer checked needs Python" in seen and "$" not in seen
    assert not any(words in seen for words in ("Not tried yet", "Right.", "with folded"))
    page.get_by_text("Show answer 1").first.click()
    assert all(words in page.inner_text("main") for words in ("Right.", "with folded"))

    root, keyword = page.locator("html"), page.locator(".highlight .kn").first
    expect(root).to_have_css("background-color", "rgb(17, 17, 17)")
    dark = keyword.evaluate("(word) => getComputedStyle(word).color")
    page.emulate_media(media="print")
    expect(root).to_have_css("background-color", "rgb(255, 255, 255)")
    expect(keyword).not_to_have_css("color", dark)
    expect(page.locator(".piimr-scene").first).to_be_hidden()
    expect(page.locator(".piimr-still").first).to_be_visible()


def test_one_finger_scrolls_past_a_map(visit):
    page = visit(MADE_UP, 390, 800, has_touch=True, is_mobile=True)
    surface = page.locator(".piimr-map").first
    surface.evaluate("(map) => map.scrollIntoView({ block: 'center' })")
    top, touch = page.evaluate("scrollY"), page.context.new_cdp_session(page)
    for kind, y in [("touchStart", 480), ("touchMove", 400), ("touchMove", 320), ("touchEnd", 0)]:
        fingers = [{"x": 195, "y": y}] if y else []
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    page.wait_for_function("(top) => scrollY > top + 50", arg=top)
