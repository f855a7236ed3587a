import pytest

import kmlearn as km
from kmlearn.practice.questions import TOPICS
from kmlearn.scene.controls import Menu, Prose, TextBox
from tests.explainers.driving import (
    control,
    controls,
    embedded,
    enter,
    plain,
    press,
    reply,
    text,
)


def answer(practice, *answers):
    for box, typed in zip(controls(practice, TextBox), answers, strict=True):
        practice.act(*box.action, typed)
    press(practice, "Check")


def is_blank(practice):
    return not any(box.value for box in controls(practice, TextBox | Menu))


def pictured(practice):
    return " ".join(label.get_text() for label in practice.picture().texts)


def test_it_opens_on_the_faulty_table_and_gives_nothing_away():
    practice = plain.Practice()
    assert repr(practice) == "Practice(find_mistake, seed 0; none answered yet)"
    assert set(practice.topics) == set(TOPICS)
    sent = repr(practice.scene)
    for shown in (sent, pictured(practice)):
        assert "The author has made a mistake" in shown and "12+" in shown
        assert not any(secret in shown for secret in ("3/16", "0.1875", "are kept in the risk set"))


def test_a_mix_names_the_topic_only_after_the_answer():
    mixed, alone = plain.Practice(["median", "ties"], seed=3), plain.Practice("median", seed=3)
    assert "The median" not in text(mixed) and "“The median”, and its version, 3." in text(alone)
    press(mixed, "Solution")
    assert "“The median”, and its version, 3." in text(mixed)


def test_the_advice_on_how_to_answer_comes_before_the_box():
    advice, box, *_ = (row.controls[0] for row in plain.Practice("median").scene.controls.under)
    assert "not reached" in advice.parts[0] and isinstance(box, TextBox)


def test_wrongly_and_then_rightly():
    practice = plain.Practice()
    answer(practice, "13", "0.3")
    assert "Your estimate is the author's wrong value" in reply(practice)
    assert [box.mark for box in controls(practice, TextBox)] == ["right", "wrong"]
    answer(practice, "13", "18,75 %")
    assert "✓ Right." in text(practice)
    assert "✗" not in text(practice)
    assert "Find the mistake 0 of 1 soon" in text(practice)


def test_an_empty_or_unreadable_answer_is_not_counted():
    practice = plain.Practice("survival_at")
    press(practice, "Check")
    assert "No answer yet" in reply(practice)
    answer(practice, "<b>dunno</b>")
    assert "'<b>dunno</b>' cannot be read" in reply(practice)
    assert "none answered yet" in repr(practice)


def answer_menus(practice):
    return [row.controls[0] for row in practice.scene.controls.under if row.is_answer]


@pytest.mark.parametrize("topic", TOPICS)
def test_every_topic_can_be_answered_in_the_page(topic):
    practice = plain.Practice(topic, seed=3)
    key = practice.question.problem.key
    if practice.question.choices:
        assert is_blank(practice) and not controls(practice, TextBox)
        for menu, choice in zip(answer_menus(practice), key, strict=True):
            (value,) = (value for value, shown in menu.options.items() if shown == choice)
            practice.act(*menu.action, value)
        press(practice, "Check")
    else:
        answer(practice, *key)
    assert repr(practice) == f"Practice({topic}, seed 3; 1 of 1 right first time)"
    press(practice, "Next question")
    assert practice.question.text == km.question(topic, 4).text
    assert is_blank(practice)


def test_hints_come_one_at_a_time():
    practice = plain.Practice("median")
    for presses in (0, 1, 2, 3, 3):
        assert text(practice, "sentence").count("Hint") == presses
        press(practice, "Hint")
    press(practice, "Next question")
    assert "Hint" not in text(practice, "sentence")


def test_the_solution_opens_the_data_in_the_step_through():
    practice = plain.Practice("delayed_entry")
    assert embedded(practice) == []
    press(practice, "Solution")
    press(practice, "Solution")
    (opened,) = embedded(practice)
    assert opened.cohort == practice.question.cohort
    last_line = practice.question.solution.splitlines()[-1]
    assert last_line in text(practice) and last_line in pictured(practice)
    press(practice, "Next question")
    assert embedded(practice) == []


def test_a_missed_topic_comes_back():
    practice, topics = plain.Practice(["bias_direction", "coding", "risk_set", "median", "table"]), []
    practice.show_solution()
    for _ in range(3):
        practice.next()
        topics.append(practice.question.topic)
    assert topics == ["coding", "risk_set", "bias_direction"]


def test_one_topic_can_be_picked_from_the_menu():
    practice = plain.Practice()
    enter(practice, "Topic", "life_table")
    press(practice, "Next question")
    assert (practice.question.topic, practice.question.seed) == ("life_table", 1)
    practice.topics = ["coding", "median"]
    assert practice.question.topic == "coding" and control(practice, "Topic").value == ""


def test_fresh_numbers_keep_the_topic_and_the_tally(monkeypatch):
    monkeypatch.setattr("kmlearn.explainers.base.FRESH_SEEDS.randrange", lambda limit: 4321)
    assert plain.Practice("coding", seed=None).question.seed == 4321
    practice = plain.Practice()
    practice.check([13, 3 / 16])
    press(practice, "Shuffle the questions")
    assert repr(practice) == "Practice(find_mistake, seed 4321; 1 of 1 right first time)"


@pytest.mark.parametrize(
    ("trait", "value", "message"),
    [
        ("topics", "medians", "Choose one of"),
        ("topics", [], "at least one"),
        ("seed", -1, "seed cannot be -1"),
    ],
)
def test_a_bad_setting_is_refused_and_the_question_stays(trait, value, message):
    with pytest.raises(km.DataError, match=message):
        plain.Practice(**{trait: value})
    practice = plain.Practice("coding", 5)
    with pytest.raises(km.DataError, match=message):
        setattr(practice, trait, value)
    assert (practice.topics, practice.question.seed) == (("coding",), 5)


def test_a_question_that_was_answered_before_does_not_change_the_score():
    first, later = plain.Practice("risk_set", seed=5), plain.Practice("risk_set", seed=5)
    press(first, "Solution")
    later.resume(first.progress)
    assert later.check(later.question.problem.key[0]).correct
    again = plain.Practice("risk_set", seed=5)
    again.resume(later.progress)
    assert "0 of 1 right first time" in text(later) and "0 of 1 right first time" in text(again)


def test_each_part_of_a_question_with_two_lists_is_marked():
    practice = plain.Practice("appraise", seed=900)
    judgements, places = practice.question.problem.choice_lists
    right_judgement, right_place = (key.partition(" ")[2] for key in practice.question.problem.key)
    practice.act("type", "blank 0", next(each for each in judgements.choices if each != right_judgement))
    practice.act("type", "blank 1", right_place)
    press(practice, "Check")
    marks = {prose.heading: prose.aside for prose in controls(practice, Prose)}
    assert (marks[judgements.ask], marks[places.ask]) == ("✗ wrong", "✓ right")
