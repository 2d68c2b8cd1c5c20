"""The legend keeps the layers that are off at first behind "more"."""

import piimr


def test_more_opens_the_other_layers_the_charts_and_the_colours(page, expect, tmp_path):
    layers = ["retailers", "DC", "path", "zoom"]
    view = piimr.explore(piimr.example("sweep-escapes"), piimr.perturb, layers=layers)
    view.save(tmp_path / "run.html")
    page.goto((tmp_path / "run.html").as_uri())
    legend = page.locator(".piimr-stage > .piimr-legend")
    entries = legend.locator("button:visible")
    charts = page.locator(".piimr-beside .piimr-panel:visible")
    expect(entries).to_have_text(["DC", "DC's path", "retailer", "more"])
    expect(charts).to_have_count(0)

    more = legend.get_by_role("button", name="more")
    more.press("Enter")
    for name in ("convex hull", "cost chart", "intervals"):
        legend.get_by_role("button", name=name, exact=True).click()
    expect(charts).to_have_count(1)
    zoom = legend.get_by_role("button", name="zoom")
    expect(zoom).to_have_attribute("aria-pressed", "true")
    page.get_by_title("Show the whole map").click()
    expect(zoom).to_have_attribute("aria-pressed", "false")

    # What is on stays in the legend, and so does an entry that the user switches off again.
    more.click()
    legend.get_by_role("button", name="convex hull").click()
    expect(entries.filter(has_text="convex hull")).to_have_attribute("aria-pressed", "false")
    expect(entries.filter(has_text="T = 1/2")).to_have_count(1)
    expect(entries.filter(has_text="an interval changes")).to_have_count(0)
