"""Tasks in the real view, with Python in this process: how they look, where the focus goes, and whether they fit."""

import pytest
from playwright.sync_api import expect

import kmlearn as km
from kmlearn import syllabus
from kmlearn.explainers import course
from kmlearn.explainers.tasks.table import question_to_fill
from tests.browser.jupyter import button
from tests.explainers.driving import plain
from tests.web.site import LAPTOP, PHONE
from tools.task_page import TaskPage

TASKS = {task.name: task for name in course.SETS for task in course.tasks_named(name)}


@pytest.fixture(scope="module")
def phone(browser):
    with browser.new_context(**PHONE) as context:
        yield TaskPage(context)


@pytest.fixture
def laptop(browser):
    with browser.new_context(**LAPTOP) as context:
        yield TaskPage(context)


@pytest.mark.parametrize("name", TASKS)
def test_on_a_phone_a_task_is_in_view_at_once_and_a_finger_can_do_it(phone, name):
    phone.show(getattr(plain, syllabus.explainer_of_task(name))(tasks=name))
    assert phone.fit(TASKS[name]).problems == [], f"Look at it: python -m tools.look_at_tasks {name} FOLDER"


@pytest.mark.parametrize(
    ("task", "problem"),
    [
        (km.Task("Many words. " * 150, 1), "too tall"),
        (km.Task("Mark it.", 0.5, at_time=4, within=0.01), "dashed line"),
        (km.Task("Read it.", 1, table=[["Heading"] * 12]), "too wide"),
        (km.Task("Slide.", lambda shown: shown.time == 5, solution={"time": 5}, controls="time"), "slider"),
    ],
)
def test_a_task_that_does_not_suit_a_phone_is_found(phone, task, problem):
    phone.show(plain.CurveReader("3 5 8+ 40", tasks=[task]))
    assert problem in " ".join(phone.fit(task).problems)


def test_the_focus_goes_from_box_to_box_and_right_and_wrong_look_different(laptop):
    table = km.Task("Fill it in.", question_to_fill(km.question("table", 0), rows_given=2))
    laptop.show(plain.StepThrough(tasks=[km.Task("Type 3.", 3), table]))
    page, keys = laptop.page, laptop.page.keyboard
    boxes, reply = page.get_by_role("textbox"), page.locator(".km-reply")

    def colour():
        return reply.evaluate("(reply) => getComputedStyle(reply).borderLeftColor")

    boxes.fill("4")
    button(page, "Check").click()
    expect(reply).to_contain_text("✗ Not right.")
    expect(boxes).to_be_focused()
    wrong_colour = colour()
    boxes.fill("1 + 2")
    keys.press("Enter")
    expect(reply).to_contain_text("✓ Right.")
    assert colour() != wrong_colour

    keys.press("Enter")
    expect(page.get_by_role("table").get_by_role("textbox")).to_have_count(3)
    expect(boxes.first).to_be_focused()
    for text in ("5", "1", "0.52"):
        keys.type(text)
        keys.press("Enter")
    expect(page.locator(".km-mark")).to_have_text(["✓ right", "✗ wrong", "→ follows"])
    expect(boxes.nth(1)).to_be_focused()


def test_after_the_last_task_the_main_button_goes_on_with_the_lesson(laptop):
    laptop.show(plain.StepThrough(tasks=[km.Task("Type 3.", 3)]))
    page = laptop.page
    page.evaluate("""document.querySelector("main").insertAdjacentHTML(
        "beforeend", "<p style='margin-top: 400px'>What follows</p><div style='height: 2000px'></div>")""")
    button(page, "Show me").click()
    expect(page.get_by_text("What follows")).not_to_be_in_viewport()
    button(page, "Continue the lesson").click()
    expect(page.get_by_text("What follows")).to_be_in_viewport()


def test_an_old_reply_is_hidden_while_a_new_answer_is_slow_to_be_marked(laptop):
    laptop.show(plain.StepThrough(tasks=[km.Task("Type 3.", 3)]))
    page, reply = laptop.page, laptop.page.locator(".km-reply")
    page.get_by_role("textbox").fill("4")
    button(page, "Check").click()
    expect(reply).to_contain_text("Not right")
    page.wait_for_function("!view.isBusy")
    page.evaluate("() => { view.send = () => new Promise((answer) => (window.answer = answer)); }")
    button(page, "Check").click()
    expect(reply).to_be_hidden()
    page.evaluate("delete view.send; answer()")
    expect(reply).to_be_visible()


def test_a_phone_does_not_open_its_keyboard_over_a_new_question(phone):
    phone.show(plain.StepThrough(tasks=[km.Task("First.", 3), km.Task("Second.", 3)]))
    button(phone.page, "Skip").tap()
    expect(phone.page.locator(".km-task")).to_contain_text("Second.")
    phone.page.wait_for_function("!view.isBusy")
    expect(phone.page.get_by_role("textbox")).not_to_be_focused()


def test_a_new_question_is_scrolled_into_view(phone):
    phone.show(plain.Practice("appraise", seed=900))
    page = phone.page
    first_line = page.locator(".km-top .km-prose > :first-child")
    button(page, "Next question").scroll_into_view_if_needed()
    expect(first_line).not_to_be_in_viewport()
    button(page, "Next question").tap()
    expect(page.locator(".km-explainer")).to_contain_text("its version, 901.")
    expect(first_line).to_be_in_viewport()


def test_a_table_of_subjects_is_not_cut_off_on_a_phone(phone):
    for topic in ("median", "survival_at", "delayed_entry"):
        seed = max(range(30), key=lambda seed: km.question(topic, seed).cohort.size)
        phone.show(plain.Practice(topic, seed=seed))
        question = phone.page.locator(".km-top .km-prose")
        assert question.evaluate("(box) => box.scrollWidth <= box.clientWidth"), topic
        times = question.locator("tbody tr:last-child td:not(:first-child)").all_inner_texts()
        assert [float(time.rstrip("+")) for time in times] == km.question(topic, seed).cohort.time.tolist()
