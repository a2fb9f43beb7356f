"""Fixtures for tests in Chromium. They share one browser, and one server on the embedded backend."""

import shutil

import pytest

# Playwright and the service are imported inside the fixtures, so that the other tests start without them.

_CHROMIUMS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
_LIGHTER = "chromium-headless-shell"
"""The same engine for a quarter less work, but it reads no profile."""


def chromium(*preferred):
    from tests.service.programs import missing

    return next(filter(None, map(shutil.which, (*preferred, *_CHROMIUMS))), None) or missing("Chromium")


@pytest.fixture(scope="session")
def browser():
    from playwright.sync_api import expect, sync_playwright

    program = chromium(_LIGHTER)
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program)
        yield browser
        browser.close()


@pytest.fixture
def web_site(shared_site):
    """A running site, for tests that need only one backend."""
    return shared_site("embedded")


@pytest.fixture
def course(web_site):
    """A new `Classroom` on that site."""
    from tests.service.classroom import Classroom

    return Classroom(web_site)


@pytest.fixture
def visit(browser, shared_site, request):
    """`visit(path, person)` opens a page in a new profile: see `Visits.open`. A console error fails the test."""
    from tests.browser.visits import Visits

    # A test's own site is set up first, so that it outlives the pages that are still loading from it.
    for name in ("embedded_site", "full_site", "own_site"):
        if name in request.fixturenames:
            request.getfixturevalue(name)
    visits = Visits(browser, lambda: shared_site("embedded"))
    yield visits.open
    assert visits.close() == []
