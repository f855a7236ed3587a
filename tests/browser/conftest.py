import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser import jupyter

REWRITE_CELL = """(code) => {
    const cell = jupyterapp.shell.currentWidget.content.widgets[0].model;
    cell.outputs.clear();
    cell.sharedModel.setSource(code);
}"""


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
def fresh_page(browser):
    """A laptop's window with nothing in it. The test fails if the page logs an error."""
    context = browser.new_context(viewport=jupyter.LAPTOP)
    opened = context.new_page()
    errors = jupyter.watch_errors(opened)
    yield opened
    seen = list(errors)
    context.close()
    assert seen == []


@pytest.fixture(scope="session")
def lab(browser, server):
    """JupyterLab takes longer to load than most tests take to run, so they share one notebook."""
    opened = browser.new_page(viewport=jupyter.LAPTOP)
    errors = jupyter.watch_errors(opened)
    server.run(opened, server.write("pass"))
    return opened, errors


@pytest.fixture
def page(lab):
    opened, errors = lab
    errors.clear()
    yield opened
    assert errors == []


@pytest.fixture
def show(page):
    """show("km.StepThrough()") runs that cell in JupyterLab and returns the explainer's locator."""

    def run(code):
        page.evaluate(REWRITE_CELL, f"import kmlearn as km\n{code}")
        expect(page.locator(".km-explainer")).to_have_count(0)
        jupyter.run_all_cells(page)
        explainer = jupyter.ready_explainer(page)
        page.wait_for_timeout(500)  # bqplot lays its marks out a moment later
        return explainer

    return run
