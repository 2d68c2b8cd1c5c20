"""A user's values in the browser. A saved page shows that none of it needs the kernel."""

from functools import partial

import pages
from metaheuristics import anneal, swarm

import piimr

FIVE = piimr.example("stops-early")
PIXELS = "(map) => [...map.querySelectorAll('canvas')].map((each) => each.toDataURL()).join()"


def opened(page, view, folder):
    view.save(folder / "run.html")
    view.close()
    page.goto((folder / "run.html").as_uri())
    page.locator("[data-paints]").wait_for()


def test_a_step_marks_what_it_changes_and_a_key_plots_a_number(page, expect, tmp_path):
    view = piimr.explore(FIVE, anneal, start=(50, 60), rounds=3_000, cooling=0.5 ** (1 / 998))
    opened(page, view, tmp_path)
    temperature, cost = (
        page.locator(f'[data-layer="plot of {k}"]') for k in ("temperature", "cost")
    )
    expect(temperature).to_have_text("temperature–")
    page.get_by_label("Step", exact=True).fill("999")
    expect(temperature.locator(".piimr-changed")).to_have_text(f"{0.01 * FIVE.cost((50, 60)):.7g}")
    expect(page.locator('[data-layer="plot of reach"] .piimr-changed')).to_have_count(0)
    expect(page.locator(".piimr-lit")).to_be_in_viewport(ratio=0.9)

    title = page.locator(".piimr-beside .piimr-title").first
    temperature.press("Enter")
    expect(title).to_have_text("temperature")
    cost.click()
    expect(title).to_have_text("cost")
    expect(temperature).to_have_attribute("aria-pressed", "false")
    cost.click()
    expect(title).to_have_text("Intervals, by site")


def test_points_are_drawn_and_taken_away(page, expect, tmp_path):
    opened(page, piimr.explore(FIVE, swarm, rounds=2), tmp_path)
    surface, pictures = page.locator(".piimr-map"), []
    for way, count in (("dots", 1), ("outline", 2), ("dots", 1), ("outline", 0)):
        pictures.append(surface.evaluate(PIXELS))
        page.locator(f'[data-layer="{way} of particles"]').click()
        expect(page.locator(".piimr-legend button", has_text="particles")).to_have_count(count)
    assert len(set(pictures)) == 4 and surface.evaluate(PIXELS) == pictures[0]


def test_a_race_jumps_to_the_difference_and_switches_to_seconds(page, expect, tmp_path):
    versions = {k: partial(anneal, rounds=80, cooling=c) for k, c in (("a", 0.99), ("b", 0.5))}
    view = piimr.race(FIVE, versions)
    view.jump("difference")
    step, chart = view.slider.value, page.locator(".piimr-beside .piimr-surface")
    opened(page, view, tmp_path)
    page.get_by_role("button", name="difference", exact=True).click()
    expect(page.locator(".piimr-count")).to_contain_text(f"Step {step} of")
    before = chart.evaluate(PIXELS)
    page.get_by_text("Plot against seconds").click()
    expect(page.get_by_text("Plot against seconds")).to_have_attribute("aria-pressed", "true")
    assert step > 0 and chart.evaluate(PIXELS) != before


WAITING = """
import os, time, piimr
def patient(instance, start, rounds=3, cooling=0.9995, reach=8.0):
    trial = best = start
    while not os.path.exists("enough"):
        time.sleep(0.05)
        cost = instance.cost(trial := trial + 0.01)
    return best
piimr.explore(piimr.example("stops-early"), patient, stop_after=None)
"""


def test_progress_shows_while_recording_and_then_the_whole_view_fits(page, lab, expect):
    address, folder = lab
    pages.write_notebook(folder / "waiting.ipynb", WAITING)
    pages.open_notebook(page, address, "waiting.ipynb", run=False)
    page.evaluate("() => void window.jupyterapp.commands.execute('notebook:run-all-cells')")
    try:
        expect(page.get_by_text("Recording patient")).to_contain_text("the best")
    finally:
        (folder / "enough").touch()
    view = pages.show_first(page, "def patient").locator(".piimr")
    expect(page.get_by_text("Recording patient")).to_have_count(0)
    expect(view.locator(".piimr-values")).to_contain_text("trial")
    assert view.locator(".piimr-map").bounding_box()["width"] >= 540
    assert view.bounding_box()["height"] <= 648
