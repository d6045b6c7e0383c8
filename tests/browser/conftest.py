import os
import shutil
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import sync_playwright


@pytest.fixture(scope="module")
def browser():
    names = [os.environ.get("RKDV_BROWSER", "chromium"), "chromium-browser", "google-chrome"]
    executable = next(filter(None, map(shutil.which, names)), None)
    if executable is None:
        give_up = pytest.fail if os.environ.get("RKDV_REQUIRE_BROWSER") else pytest.skip
        give_up("no Chromium on PATH; install it, or set RKDV_BROWSER to its executable")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable)


@pytest.fixture
def page(browser):
    """A page that fails its test by asking for anything from another machine."""
    page, outside = browser.new_page(viewport={"width": 1280, "height": 900}), []

    def is_outside(url):
        return urlsplit(url).scheme.startswith("http") and urlsplit(url).hostname != "127.0.0.1"

    page.route(is_outside, lambda route: (outside.append(route.request.url), route.abort()))
    page.set_default_timeout(120_000)
    yield page
    page.close()
    assert not outside
