"""Browser tests are skipped where there is no browser, unless PIIMR_REQUIRE_BROWSER is set."""

import os

import pages
import pytest


def unavailable(reason):
    if os.environ.get("PIIMR_REQUIRE_BROWSER"):
        pytest.fail(reason)
    pytest.skip(reason)


@pytest.fixture(scope="module")
def browser():
    try:
        from playwright.sync_api import Error, expect, sync_playwright
    except ImportError:
        unavailable("no Playwright: install piimr's test extra")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        try:
            chromium = pages.launch(playwright)
        except Error:
            unavailable(
                "no browser: put Chromium on the PATH, or run `playwright install chromium`"
            )
        yield chromium
        chromium.close()


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.set_default_timeout(60_000)
    yield page
    page.close()


@pytest.fixture(scope="module")
def expect(browser):
    from playwright.sync_api import expect

    return expect


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """JupyterLab's address, and the folder that it serves."""
    folder = tmp_path_factory.mktemp("lab")
    with pages.served(folder, "lab", "book") as address:
        yield address, folder / "book"
