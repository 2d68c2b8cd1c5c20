"""What can be seen on a small screen: the sites, the inset, the intervals and the charts."""

import re

import numpy as np
import pages
import pytest

import piimr
from piimr.scene.primitives.marks import Mark, Panel, Scene
from piimr.widgets import exports

EARLY = piimr.example("stops-early")
IS_ON_THE_MAP = "([x, y]) => document.elementFromPoint(x, y).matches('.piimr-map')"
PICTURE = "(canvas) => canvas.toDataURL()"


@pytest.fixture(scope="module")
def perturb():
    """The demo's first lesson, with the published probe distance of 0.1."""
    view = piimr.explore(EARLY, piimr.perturb)
    yield view.scene
    view.close()


def shown(page, folder, scene, step=0):
    element = exports.element(scene, step, scene.optional, "")
    (folder / "scene.html").write_bytes(exports.page("", element))
    page.goto((folder / "scene.html").as_uri())
    return pages.MapOnPage(page.locator("[data-paints]"), scene.panels[0].window)


def test_a_sweep_that_is_too_small_to_see_is_magnified(page, tmp_path, perturb, expect):
    user = shown(page, tmp_path, perturb)
    inset = page.locator(".piimr-inset")
    user.surface.wait_for()
    expect(inset).to_have_count(0)

    page.get_by_label("Step", exact=True).fill("30")
    caption = inset.inner_text()
    before = inset.locator("canvas").evaluate(PICTURE)
    page.get_by_label("Step", exact=True).fill("31")
    expect(page.locator(".piimr-count")).to_contain_text("Step 31 ")
    assert inset.locator("canvas").evaluate(PICTURE) != before
    assert all(page.evaluate(IS_ON_THE_MAP, user.pixel(site)) for site in EARLY.locations)

    starts, windows = perturb.panels[0].focus
    low, high = windows[np.searchsorted(starts, 30, "right") - 1]
    on_map = user.pixel(high)[0] - user.pixel(low)[0]
    times = float(re.fullmatch(r"Magnified (\d+) times", caption)[1])
    assert times == pytest.approx(inset.bounding_box()["width"] / on_map, rel=0.06)

    inset.click()
    expect(page.get_by_role("button", name="Follow")).to_have_attribute("aria-pressed", "true")
    expect(inset).to_have_count(0)


def test_on_a_full_map_nothing_hides_a_site_and_a_note_points_to_follow(page, tmp_path, expect):
    sites = np.mgrid[0:160:17j, 0:100:11j].reshape(2, -1).T
    marks = [Mark("retailers", sites), Mark("probes", (55, 55))]
    focus = np.array([0]), np.array([[(54.9, 54.9), (55.1, 55.1)]])
    panel = Panel(marks, [(-2, -2), (162, 102)], stretch=np.ones(2), focus=focus)
    chart = Panel([], [(0, 0), (1, 1)])
    user = shown(page, tmp_path, Scene([panel, chart]))
    expect(page.get_by_text("Too small to see here: press Follow")).to_be_visible()
    box = user.surface.bounding_box()
    pixels = [pages.pixel_of(site, box, panel.window) for site in sites]
    assert page.evaluate(f"(pixels) => pixels.every({IS_ON_THE_MAP})", pixels)
    for button in page.locator(".piimr-tools button").all():
        place = button.bounding_box()
        assert place["y"] + place["height"] <= box["y"]


def test_each_chart_swaps_with_the_map_and_back(page, tmp_path, perturb, expect):
    user = shown(page, tmp_path, perturb, step=2)
    large = page.locator(".piimr-stage > .piimr-panel")
    home = user.surface.bounding_box()
    titles = page.locator(".piimr-beside .piimr-title").all_inner_texts()
    assert len(titles) == 2

    for title in titles:
        user.surface.press("s")
        expect(large.locator(".piimr-title")).to_have_text(title)
        assert large.locator(".piimr-surface").bounding_box()["height"] > 0.95 * home["height"]
    page.keyboard.press("s")
    expect(large.locator(".piimr-map")).to_be_visible()
    assert user.surface.bounding_box() == home

    page.locator(".piimr-beside .piimr-surface").first.click()
    expect(large.locator(".piimr-title")).to_have_text(titles[0])
    user.surface.click()
    expect(large.locator(".piimr-map")).to_be_visible()

    # A click on the chart of the cost goes to a step, also while the chart is large.
    page.locator(".piimr-beside .piimr-swap").last.click()
    expect(large.locator(".piimr-title")).to_have_text(titles[1])
    large.locator(".piimr-surface").click()
    expect(page.locator(".piimr-count")).to_contain_text(re.compile(r"Step [34]\d of"))
    page.keyboard.press("s")
    expect(large.locator(".piimr-map")).to_be_visible()


def test_each_interval_is_one_item(page, tmp_path, perturb, expect):
    shown(page, tmp_path, perturb, step=perturb.length - 1)
    names = {0.5: "1/2", 1: "1", 2: "2"}
    intervals = piimr.perturb(EARLY).intervals
    wanted = [f"T{site} = {names[interval]}" for site, interval in enumerate(intervals)]
    expect(page.locator(".piimr-chip")).to_have_text(wanted)
    assert ", ".join(wanted) in perturb.words(perturb.length - 1)
