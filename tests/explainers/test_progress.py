"""km.Progress, as simulated students meet it. They use its controls, and keep their progress as JSON."""

import json
import random
import re

import pytest

import kmlearn as km
from kmlearn import syllabus
from kmlearn.explainers.progress.paper import QuestionPaper
from kmlearn.practice import saved_progress
from kmlearn.scene.controls import Button, Link, Menu, Prose, TextBox
from tests.explainers.driving import choose, controls, embedded, go_on, plain, press, text, typed

MISCONCEPTION = "censored_stay_at_risk"


pytestmark = pytest.mark.usefixtures("clock")


def stored(*explainers):
    entries = {key: value for explainer in explainers for key, value in explainer.progress.items()}
    return json.loads(json.dumps(saved_progress.changed({}, entries)))


def opened(entries, kind=plain.Progress, **settings):
    explainer = kind(**settings)
    explainer.resume(entries)
    return explainer


def labels(explainer):
    return [button.label for button in controls(explainer, Button)]


def questions_of(page):
    paper = page.progress[f"draft {page.view}"]
    return [km.question(each["topic"], each["seed"]) for each in paper["questions"]]


def fill_in(page, answers):
    if boxes := controls(page, TextBox):
        for box, answer in zip(boxes, answers, strict=True):
            page.act(*box.action, str(answer))
        return
    menus = [menu for menu in controls(page, Menu) if menu.style == "choices"]
    for menu, answer in zip(menus, answers, strict=True):
        page.act(
            *menu.action, next(value for value, shown in menu.options.items() if answer in (value, shown))
        )


def knows_it_all(question):
    return question.problem.key


def guesses(question):
    dice = random.Random(question.seed)
    if question.choices:
        return [dice.choice(each.choices) for each in question.problem.choice_lists]
    if question.topic == "risk_set":
        return [" ".join(dice.sample("123456", 4))]
    return [dice.choice("01") for _ in question.problem.key]


def asks_to_be_shown(question):
    return None


def keeps_the_censored_at_risk(question):
    answers = list(question.problem.key)
    for diagnosis in question.problem.diagnoses:
        if diagnosis.mistake == MISCONCEPTION:
            for blank, value in diagnosis.values.items():
                answers[blank] = " ".join(map(str, value)) if isinstance(value, frozenset) else value
            break
    return answers


def do_the_review(page, student):
    for question in questions_of(page):
        if answers := student(question):
            fill_in(page, answers)
            press(page, "Check")
        else:
            press(page, "Solution")
        page.act("review_next")


def do_the_test(page, student):
    questions = questions_of(page)
    for number, question in enumerate(questions, 1):
        assert not {"Hint", "Solution", "Check"} & set(labels(page))
        fill_in(page, student(question))
        assert not re.search("✓|✗", text(page))
        press(page, "Next question" if number < len(questions) else "Finish the test")


def after_two_sittings(student, clock):
    """In the morning and in the evening, the student selects Practise beside every skill."""
    entries = {}
    for _ in range(2):
        page = opened(entries)
        for skill in syllabus.SKILLS:
            page.act("practise", skill.name)
            do_the_review(page, student)
        entries = stored(page)
        clock.wait(hours=9)
    return opened(entries)


def secure(page):
    return {name for name, state in page.skills.items() if state == "secure"}


@pytest.mark.slow
def test_the_student_who_knows_it_all_is_secure_everywhere_in_one_day(clock):
    page = after_two_sittings(knows_it_all, clock)
    assert set(page.skills.values()) == {"secure"}
    assert "Every skill is secure." in text(page) and "Work on it" not in labels(page)


@pytest.mark.slow
@pytest.mark.parametrize("student", [guesses, asks_to_be_shown])
def test_guessing_and_asking_to_be_shown_earn_nothing(student, clock):
    assert set(after_two_sittings(student, clock).skills.values()) == {"shaky"}


@pytest.mark.slow
def test_the_student_with_one_misconception_is_sent_to_its_task(clock):
    page = after_two_sittings(keeps_the_censored_at_risk, clock)
    assert {page.skills[name] for name in ("risk_set", "estimate", "table")} == {"shaky"}
    assert {"coding", "direction", "life_table", "effect"} <= secure(page)
    assert labels(page).count("Work on it") == 1
    assert controls(page, Link)[0] == Link("Lesson 2", "02_product_limit", "product_limit")
    press(page, "Work on it")
    assert [task.name for task in embedded(page)[0].tasks] == ["product_limit/risk_set"]
    press(page, "Start a ten-minute review")
    first = questions_of(page)[0]
    assert first.check(keeps_the_censored_at_risk(first)).mistake == MISCONCEPTION


def test_one_test_tells_a_student_what_to_revise_and_shows_the_working():
    page = plain.Progress(view="test")
    press(page, "Start the test")
    questions = questions_of(page)
    assert [syllabus.SKILL_OF_TOPIC[each.topic] for each in questions] == list(syllabus.SKILLS)
    do_the_test(page, lambda each: ["1 2"] if each.topic == "risk_set" else knows_it_all(each))
    assert f"You got {len(questions) - 1} of {len(questions)} questions right." in text(page)
    assert "revise lesson 2." in text(page)
    page.act("test_go_to", 1)
    assert f"{questions[1].problem.key[0]}, so the number at risk is" in text(page) and "✗" in text(page)
    headings = [prose.heading for prose in controls(opened(stored(page)), Prose)]
    assert headings[1:4] == ["Skills to revise first", "Count a risk set", "Skills to keep practising"]


def test_a_test_can_leave_out_the_lessons_that_follow_the_practice():
    page = plain.Progress(view="test")
    choose(page, "Test me on", "Lessons 1 to 10")
    press(page, "Start the test")
    assert {syllabus.LESSON_OF_TOPIC[each.topic].number for each in questions_of(page)} == set(range(1, 11))


def test_a_test_of_one_part_outlasts_the_page_and_is_not_marked_unasked():
    page = plain.Progress(view="test")
    choose(page, "Test me on", f"Lessons 4, 5, 6: {syllabus.WHEN_CENSORING_MISLEADS}")
    press(page, "Start the test")
    questions = questions_of(page)
    assert {syllabus.LESSON_OF_TOPIC[each.topic].number for each in questions} == {4, 5, 6}
    fill_in(page, knows_it_all(questions[0]))
    press(page, "Next question")
    page = opened(stored(page))
    press(page, "Continue your test")
    assert "Question 2 of 4" in text(page)
    press(page, "Finish now")
    assert "Questions 2, 3 and 4 have no answer" in text(page)
    assert set(page.skills.values()) == {"untried"}
    press(page, "Mark it anyway")
    assert "You got 1 of 4" in text(page)
    assert "revise lessons 5 and 6." in text(page)  # the lessons of the questions that were left blank
    assert [name for name, state in page.skills.items() if state != "untried"] == ["direction"]


def test_a_review_asks_the_missed_first_then_the_long_unseen_and_the_recent_last(clock):
    page = plain.Progress()
    for name, wait in (("greenwood", 20), ("entry", 1)):
        for _ in range(2):
            page.act("practise", name)
            do_the_review(page, knows_it_all)
            clock.wait(days=wait)
    page.act("practise", "life_table")
    do_the_review(page, asks_to_be_shown)
    assert secure(page) == {"greenwood", "entry"}
    press(page, "Start another review")
    topics = [question.topic for question in questions_of(page)]
    assert topics[:3] == ["life_table", "greenwood", "delayed_entry"] and 4 <= len(topics) <= 7


def test_a_hint_is_not_forgotten_with_the_page():
    page = plain.Progress()
    page.act("practise", "risk_set")
    press(page, "Hint")
    page = opened(stored(page), view="review")
    do_the_review(page, knows_it_all)
    assert "You answered 2 of 3 questions correctly" in text(page)


def test_a_wrong_prediction_costs_nothing():
    card = plain.BiasLab(tasks="cause_the_bias")
    typed(card, f"{km.scenario('none').truth(12):.2f}")
    go_on(card)
    (guess,) = stored(card).values()
    assert (guess["outcome"], guess["mistakes"]) == ("wrong", ["dropout_is_harmless"])
    page = opened(stored(card) | {"mistake dropout_is_harmless": 1})
    assert set(page.skills.values()) == {"untried"} and "Work on it" not in labels(page)


def test_a_card_reopens_at_its_first_unfinished_task():
    card = plain.StepThrough(tasks="product_limit")
    for label in ("Show me", "Next task", "Skip", "Show me"):
        press(card, label)
    assert "Task · 2 of" in opened(stored(card), plain.StepThrough, tasks="product_limit").text


@pytest.mark.parametrize(
    ("kind", "settings"),
    [(plain.StepThrough, {"tasks": "product_tables"}), (plain.Practice, {"topics": "table"})],
)
def test_a_half_filled_table_is_still_there_and_goes_once_it_is_done(kind, settings):
    card = opened({}, kind, **settings)
    card.act(*controls(card, TextBox)[1].action, "271")
    card = opened(stored(card), kind, **settings)
    assert [box.value for box in controls(card, TextBox)][:3] == ["", "271", ""]
    press(card, "Show me" if card.tasks else "Solution")
    assert not any(key.startswith("draft") for key in stored(card))


def test_the_summary_lists_every_skill_and_says_that_it_is_no_certificate():
    summary = text(plain.Progress(view="summary"))
    assert "it is not a certificate" in summary and "4 March 2030" in summary
    assert all(skill.title in summary for skill in syllabus.SKILLS)


@pytest.mark.parametrize("lessons", [[0], [99], "two", [1.5], []])
def test_lessons_that_have_no_skill_are_refused(lessons):
    with pytest.raises(km.DataError, match="lesson"):
        plain.Progress(lessons=lessons)


def test_a_marked_test_shows_which_boxes_follow_from_a_slip():
    page = plain.Progress(view="test")
    page.resume({"draft test": QuestionPaper.of([("logrank_table", 1)]).kept})
    (question,) = questions_of(page)
    *others, expected, variance, _ = question.problem.key
    expected, variance = (float(re.findall(r"[\d.]+", each)[-1]) for each in (expected, variance))
    fill_in(page, [*others[:-1], 9, expected, variance, f"{(9 - expected) ** 2 / variance:.3f}"])
    press(page, "Finish the test")
    page.act("test_go_to", 0)
    assert "O: 9 ✗" in text(page) and re.search(r"Chi-square: [\d.]+ → follows", text(page))
