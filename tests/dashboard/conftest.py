"""A real server and a real browser. The helpers that go with them are in driving.py."""

import os
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.dashboard.driving import settle
from tests.dashboard.server import Server

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
BEYOND_LOOPBACK = re.compile(r"^https?://(?!127\.0\.0\.1:)")
WAIT_MS = 120_000


@pytest.fixture(scope="session")
def chromium_path():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no chromium on PATH")
    return path


@pytest.fixture(scope="module")
def browser(chromium_path):
    """By module, because Playwright's event loop would upset later tests that run their own."""
    expect.set_options(timeout=WAIT_MS)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium_path, args=QUIET)


@pytest.fixture(scope="session")
def server(chromium_path, tmp_path_factory):
    """Shared by the tests: each browser has its own desk, but saved names are common to all."""
    with Server(tmp_path_factory.mktemp("server")) as running:
        yield running


@pytest.fixture
def visit(browser):
    """`visit(url)` opens a page in a new laptop-sized browser that can reach only loopback."""
    contexts = []

    def open_url(url, color_scheme="light"):
        size = {"width": 1366, "height": 768}
        context = browser.new_context(
            viewport=size, color_scheme=color_scheme, reduced_motion="reduce"
        )
        contexts.append(context)
        context.set_default_timeout(WAIT_MS)
        context.route(BEYOND_LOOPBACK, lambda route: route.abort())
        page = context.new_page()
        page.goto(url)
        page.get_by_test_id("stSidebarUserContent").wait_for()
        settle(page)
        return page

    yield open_url
    for context in contexts:
        context.close()
