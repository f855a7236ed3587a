import pytest
from playwright.sync_api import sync_playwright

from tests.browser import jupyter


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        chromium = jupyter.launch_chromium(playwright)
        if chromium is None:
            pytest.skip(jupyter.NO_CHROMIUM)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def server(browser, tmp_path_factory):
    started = jupyter.Server(tmp_path_factory.mktemp("jupyter"))
    yield started
    started.stop()


@pytest.fixture
def page(browser):
    """A laptop's window. The test fails if the page logs an error."""
    context = browser.new_context(viewport=jupyter.LAPTOP)
    opened = context.new_page()
    errors = jupyter.watch_errors(opened)
    yield opened
    seen = list(errors)
    context.close()
    assert seen == []


@pytest.fixture
def show(server, page):
    """show("km.StepThrough()") runs that cell in JupyterLab and returns the explainer's locator."""

    def run(code, front="lab"):
        server.run(page, server.write(f"import kmlearn as km\n{code}"), front)
        return jupyter.ready_explainer(page)

    yield run
    page.goto("about:blank")
    server.stop_kernels()
