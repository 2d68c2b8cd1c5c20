"""marimo itself; and stand-ins for VS Code, Colab's frames, a Mac and an old Safari."""

import os
import re
import sys

import pages
import pytest
import stand_ins
from browsers import free_port, wait_until

import piimr
from piimr.scene.maps.projection import Chart
from piimr.scene.primitives.payload import packed

FIVE = piimr.example("sweep-escapes")
LIGHT_PAPER, DARK_PAPER = "rgb(255, 255, 255)", "rgb(17, 17, 17)"
DARK_INK, LIGHT_INK = "rgb(26, 26, 26)", "rgb(242, 242, 242)"
BARE = '<div id="view"></div>'


@pytest.fixture(scope="module")
def view():
    made = piimr.explore(FIVE, step=5, angle=15)
    yield made
    made.close()


def expect_theme(expect, frame, dark):
    paper, ink = (DARK_PAPER, LIGHT_INK) if dark else (LIGHT_PAPER, DARK_INK)
    expect(frame.locator(".piimr-map")).to_have_css("background-color", paper)
    expect(frame.get_by_role("button", name="Zoom in")).to_have_css("color", ink)


def test_in_vs_code_the_colours_suit_the_real_background(new_page, tmp_path, view, expect):
    page = new_page(color_scheme="dark")
    frame = stand_ins.Host(page, tmp_path, stand_ins.VS_CODE, view, framed=True).frame
    expect_theme(expect, frame, dark=False)
    # Many users take the white away with a style sheet.
    frame.add_style_tag(content="div.cell-output-ipywidget-background {background: 0 !important}")
    expect_theme(expect, frame, dark=True)


@pytest.mark.parametrize(
    ("style", "dark"),
    [
        ("background: oklch(0.2 0.02 250)", True),
        ("background: rgb(0 0 0 / 5%)", False),
        ("background: none; color: #ddd", True),
    ],
)
def test_any_background_is_understood(page, tmp_path, view, expect, style, dark):
    frame = stand_ins.Host(page, tmp_path, f'<div style="{style}">{BARE}</div>', view).frame
    expect_theme(expect, frame, dark)


def test_in_a_frame_that_fits_its_content_the_map_has_its_full_height(page, tmp_path, view):
    frame = stand_ins.Host(page, tmp_path, BARE, view, framed=True).frame
    page.evaluate("document.querySelector('iframe').height = 20000")
    frame.locator("[data-paints]").wait_for()
    assert 340 < frame.locator(".piimr-map").bounding_box()["height"] < 450


def test_vs_code_gets_the_download(page, tmp_path, view):
    host = stand_ins.Host(page, tmp_path, stand_ins.VS_CODE, view, framed=True)
    view.offer("a.txt", b"content")
    host.talk_until(lambda: host.frame.evaluate("window.saved"))
    assert host.frame.evaluate("window.saved") == ["a.txt", "content"]


@pytest.mark.parametrize(
    ("platform", "modifier", "remove"),
    [("MacIntel", "Cmd", "Backspace"), ("Win32", "Ctrl", "Delete")],
)
def test_the_help_names_this_computers_keys(
    page, tmp_path, view, expect, monkeypatch, platform, modifier, remove
):
    page.add_init_script(f"Object.defineProperty(navigator, 'platform', {{value: '{platform}'}})")
    host = stand_ins.Host(page, tmp_path, BARE, view)
    page.get_by_role("button", name="Keys").click()
    expect(page.locator(".piimr-tip")).to_contain_text(re.compile(f"{remove}:.*{modifier}-Z"))
    said = page.locator(".piimr-scene").inner_text()
    assert set(re.findall("Ctrl|Cmd", said)) == {modifier} and said.count("-wheel zooms") == 1

    pressed = []
    monkeypatch.setattr(view, "pressed", lambda name, item: pressed.append(name))
    page.locator(".piimr-map").press("Backspace")
    page.locator(".piimr-map").press("Meta+z")
    host.talk_until(lambda: len(pressed) == 2)
    assert pressed == ["delete", "undo"]


def expect_still_picture(expect, page, reason):
    expect(page.locator(".piimr-alert")).to_contain_text(reason)
    expect(page.locator(".piimr-alert")).to_be_visible()
    expect(page.locator(".piimr-still")).to_be_visible()
    page.wait_for_function("document.querySelector('.piimr-still').naturalWidth >= 780")
    expect(page.locator(".piimr-scene")).to_have_count(0)


def test_an_old_browser_shows_the_still_picture_and_says_why(new_page, tmp_path, expect):
    view = piimr.explore(FIVE, step=5, angle=15)
    view.save(tmp_path / "run.html")
    page = new_page()
    page.add_init_script("delete window.DecompressionStream")  # As in Safari before 16.4.
    page.goto((tmp_path / "run.html").as_uri())
    expect_still_picture(expect, page, "has no DecompressionStream. The player needs Chrome 105")

    view.canvas.payload = packed(view.scene, for_file=True)  # A large scene is compressed too.
    host = stand_ins.Host(page, tmp_path, BARE, view)
    host.talk_until(page.locator(".piimr-still").count)
    expect_still_picture(expect, page, "has no DecompressionStream")
    view.close()

    page = new_page(java_script_enabled=False)
    page.goto((tmp_path / "run.html").as_uri())
    expect(page.locator(".piimr-still")).to_be_visible()
    expect(page.get_by_text("The player needs JavaScript")).to_be_visible()


MARIMO_APP = """import marimo
app = marimo.App(width="full")

@app.cell
def _():
    import piimr
    piimr.explore(piimr.example("sweep-escapes"), step=5, angle=15)
"""


def test_marimo_shows_the_live_map(page, tmp_path, expect, require_module):
    require_module("marimo")
    (tmp_path / "app.py").write_text(MARIMO_APP, encoding="utf-8")
    port = free_port()
    command = [sys.executable, "-m", "marimo", "run", "app.py", "--headless", f"--port={port}"]
    env = os.environ | {"MARIMO_SKIP_UPDATE_CHECK": "1"}
    env |= {f"XDG_{kind}_HOME": str(tmp_path) for kind in ("CONFIG", "CACHE", "STATE")}
    with pages.serving([*command, "--host=127.0.0.1"], port, tmp_path, env) as address:
        page.goto(address)
        user = pages.MapOnPage(page.locator("[data-paints]"), Chart(FIVE).window())
        expect_theme(expect, page, dark=False)
        expect(page.get_by_text("without its controls")).to_be_visible()
        assert user.surface.bounding_box()["height"] > 350
        user.surface.press("ArrowRight")
        expect(page.locator(".piimr-count")).to_contain_text("Step 1 of")
        user.drag(FIVE.locations[1], (60, 80))
        expect(page.locator(".piimr-count")).to_have_text(re.compile(r"Step (\d+) of \1$"))

        def has_moved():
            user.hover((60.2, 80))
            user.hover((60, 80))
            return "Retailer 1" in page.locator(".piimr-tip").inner_text()

        wait_until(has_moved, "the retailer in its new place")
        page.screenshot(path=tmp_path / "marimo.png")  # To look at after a change.
