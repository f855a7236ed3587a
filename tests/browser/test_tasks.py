"""Tasks in Jupyter."""

import nbformat
import pytest
from playwright.sync_api import expect

from tests.browser import tasks
from tests.browser.jupyter import button, ready_explainer, watch_errors
from tests.web.site import LAPTOP, PHONE


@pytest.mark.parametrize(
    ("how", "front", "device"), [("mouse", "lab", LAPTOP), ("keys", "lab", LAPTOP), ("touch", "voila", PHONE)]
)
def test_a_task_of_each_kind(server, browser, how, front, device):
    with browser.new_context(**device) as context:
        page = context.new_page()
        server.run(page, server.write(tasks.CODE), front)
        root, errors = ready_explainer(page), watch_errors(page)
        tasks.do_every_kind(page, root, how)
        assert errors == []


def test_text_that_would_give_the_answer_away_opens_when_the_task_is_done(server, browser):
    fold = '<details class="after-tasks">\n<summary>After the task</summary>\n\nThe reason.\n\n</details>'
    code = 'import kmlearn as km\nkm.StepThrough(tasks="first_look/censored")'
    with browser.new_context(**LAPTOP) as context:
        page = context.new_page()
        server.run(page, server.write(code, nbformat.v4.new_markdown_cell(fold)))
        root, reason = ready_explainer(page), page.locator("details.after-tasks p")
        expect(reason).to_have_text("The reason.")
        expect(reason).to_be_hidden()
        button(root, "Show me").click()
        expect(reason).to_be_visible()
