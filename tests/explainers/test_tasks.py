"""Tasks as an instructor writes them, and as a student goes through them."""

import json
import random

import pytest

import kmlearn as km
from kmlearn import syllabus
from kmlearn.explainers import EXPLAINERS, course
from kmlearn.explainers.tasks.pointing import Sketch
from kmlearn.scene.controls import Button, Slider
from kmlearn.scene.model import Handles
from tests.explainers.driving import (
    HOSTILE,
    controls,
    drag,
    embedded,
    enter,
    go_on,
    mark,
    markup_of,
    outcome,
    plain,
    press,
    random_move,
    reply,
    touch,
    typed,
)


def own_tasks():
    return [
        km.Task("Guess S(5).", 1 / 3, at_time=5, predict=True, start={"step": 0}, then={"step": -1}),
        km.Task("Who is at risk at 5?", {2, 3}, wrong={1: "Gone at 3."}),
        km.Task("Go to the end.", lambda shown: shown.step == 3, solution={"step": 3}, controls=["Next"]),
    ]


def labels(explainer):
    return [button.label for button in controls(explainer, Button)]


def test_a_prediction_is_final_and_is_drawn_over_the_answer_on_another_visit_too():
    first = plain.StepThrough("3 5 8+", tasks=own_tasks())
    assert "0.333" not in first.text + repr(first) + first.scene.alt + first.svg()
    touch(first, (2, 0.9), (7, 0.6))
    press(first, "That is my guess")
    typed(first, "1/3")
    second = plain.StepThrough("3 5 8+", tasks=own_tasks())
    second.resume(json.loads(json.dumps(first.progress)))
    press(first, "Next task")
    for explainer in (first, second):
        press(explainer, "Previous")
        assert reply(explainer) == "You said 0.6. The answer is 0.333."
        assert (mark(explainer, "your point").y, explainer.step) == ([0.6], 3)
    second.resume({})
    assert (second.step, reply(second)) == (0, "")


def test_a_guess_that_was_kept_stays_answered_after_its_choice_is_reworded():
    task = km.Task("Guess.", "Yes", wrong={"No, never": "Think again."}, predict=True, name="guess")
    explainer = plain.StepThrough(tasks=[task])
    explainer.resume({"task guess": {"given": "No", "outcome": "wrong"}})
    assert reply(explainer) == "You said “No”. The answer is “Yes”."


@pytest.mark.parametrize("kept", [None, 3, {"given": 1, "outcome": "right"}, {"given": "1", "outcome": "x"}])
def test_progress_that_cannot_be_read_leaves_the_task_open(kept):
    explainer = plain.StepThrough("3 5 8+", tasks=own_tasks())
    explainer.resume({f"task {explainer.tasks[0].name}": kept})
    assert ("That is my guess" in labels(explainer), explainer.step) == (True, 0)


def test_picking_skipping_and_playing_freely():
    explainer = plain.StepThrough("3 5 8+", tasks=own_tasks())
    press(explainer, "Skip")
    for level in (0, -1.3, -2):
        touch(explainer, (1, level))
    press(explainer, "Check")
    assert reply(explainer) == "Gone at 3."
    touch(explainer, (1, 0.2))
    press(explainer, "Check")
    assert outcome(explainer, 1) == "right"
    press(explainer, "Next task")
    assert labels(explainer) == ["Next", "Check", "Show me", "Previous", "Play freely"]
    assert not any(
        isinstance(each, Handles) for chart in explainer.scene.charts for each in chart.marks.values()
    )
    press(explainer, "Play freely")
    explainer.toggle(0)
    assert explainer.scene.tables
    press(explainer, "Back to the tasks")
    assert explainer.cohort == km.parse("3 5 8+")


def test_a_sketch_in_two_strokes_is_named_as_a_known_mistake():
    explainer = plain.StepThrough(tasks="shortcuts/sketch")
    touch(explainer, (0, 1), (4, 0.9), (9, 0.55))
    go_on(explainer)
    assert (outcome(explainer), reply(explainer)) == (
        None,
        "Your sketch is not finished. Draw it all the way across, to 22.",
    )
    touch(explainer, (22, 0.1), (16, 0.15), (9, 0.5))
    go_on(explainer)
    assert "seems to count subjects 2, 3, 5 and 7 as events" in reply(explainer)


@pytest.mark.parametrize("answer", ["", "about half", "1/0", "9" * 5000, "40", *HOSTILE])
def test_an_unreadable_guess_is_not_committed_and_stays_text(answer):
    explainer = plain.StepThrough("3 5 8+", tasks=own_tasks())
    typed(explainer, answer)
    go_on(explainer)
    assert (outcome(explainer), bool(reply(explainer)), "<img" in markup_of(explainer)) == (None, True, False)


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: km.Task("", 1), "prompt"),
        (lambda: km.Task("?", [1]), "answer cannot be"),
        (lambda: km.Task("?", "Yes"), "needs others"),
        (lambda: km.Task("?", {0}), "counted from 1"),
        (lambda: km.Task("?", bool), "needs a solution"),
        (lambda: km.Task("?", 1, wrong={"2": "No."}), "another number"),
        (lambda: km.Task("?", 1, start={"steps": 1}), "Choose one of"),
        (lambda: km.Task("?", 1, controls=["Onward"]), "'next'"),
        (lambda: km.Task("?", 1, hides=["kurve"]), "'curve'"),
        (lambda: km.Task("?", {11}), "timeline for subject 11"),
        (lambda: "power", "is for km.LogRankLab"),
        (lambda: "produkt", "Choose one of"),
        (lambda: 3, "Give a km.Task"),
    ],
)
def test_a_task_that_cannot_work_is_refused(make, said):
    with pytest.raises(km.DataError, match=said):
        plain.StepThrough(tasks=make())


@pytest.mark.parametrize("name", EXPLAINERS)
def test_without_tasks_an_explainer_is_free(name):
    explainer = getattr(plain, name)()
    assert (explainer.tasks, explainer.scene.controls.is_task) == ((), False)


def test_a_widget_takes_tasks_and_follows_them():
    widget, steps = km.StepThrough("3 5 8+", step=2), []
    widget.observe(lambda change: steps.append(change["new"]), "step")
    widget.tasks = own_tasks()
    assert (steps, len(widget.tasks), "Guess S(5)." in widget.text) == ([0], 3, True)
    widget.close()


@pytest.mark.parametrize("title", course.SETS)
def test_a_random_walk_through_a_set_raises_nothing(title):
    explainer, dice = getattr(plain, syllabus.explainer_of_task(title))(tasks=title), random.Random(title)
    for _ in range(30):
        if not explainer.scene.controls.is_task:
            press(explainer, "Back to the tasks")
        if any(chart.touch for chart in explainer.scene.charts):
            explainer.act("touch", [(dice.uniform(-0.2, 1.2), dice.uniform(-0.2, 1.2)) for _ in range(3)])
        random_move(explainer, dice)
        assert "nan" not in explainer.text.split()


def test_choosing_who_leaves_by_pointer_and_by_keys():
    lab = plain.BiasLab(view="by_hand")
    drag(lab, "ends", 0, 3, is_click=True)
    drag(lab, "ends", 1, 2.1)
    enter(lab, "Patient", 3)
    enter(lab, "Followed until", 2)
    # Three of the nine who stay have the event by 12 months. Weighted, those three count twice.
    assert "true survival is 0.500, and the estimate is 0.667" in lab.text
    assert "3 sick patients had dropped out, and 67% of their blocks went to healthy" in lab.text
    lab.weighted = True
    assert "the estimate is the same" in lab.text
    drag(lab, "ends", 0, 2, is_click=True)
    drag(lab, "ends", 1, 29)
    assert (lab.leaves, controls(lab, Slider)[0].value) == (((3, 2),), 5)
    with pytest.raises(km.DataError, match="patient 1 drops out"):
        lab.leaves = {1: 3}


def test_intervals_arrive_one_at_a_time_before_the_sum():
    lab = plain.BiasLab("sick_leave", n=2000)
    lab.act("look_at", "repeat")
    assert "true value is inside 0 of 1 interval" in lab.text
    press(lab, "Ten more")
    assert len(mark(lab, "misses' estimates").x) == 11
    press(lab, "All 1,000")
    assert "1,000 studies of 2,000" in lab.text


@pytest.mark.parametrize(
    ("scenario", "said"),
    [
        ("sick_leave", "with a higher risk are censored sooner"),
        ("delayed_entry", "never sees an event"),
        ("competing_event", "patients who died"),
    ],
)
def test_a_wrong_guess_gets_a_reason(scenario, said):
    lab = plain.BiasLab(scenario, revealed=False)
    press(lab, "Too low")
    assert said in lab.text


def test_a_mistake_made_twice_is_listed_kept_and_linked_to_its_task():
    practice = plain.Practice("life_table")
    for listed in (False, True):
        wrong = next(d for d in practice.question.problem.diagnoses if d.mistake == "withdrawals_in_full")
        answer = [str(wrong.values.get(i, "")) for i in range(len(practice.question.problem.blanks))]
        practice.check(answer), practice.check(answer)
        assert ("Work on it" in labels(practice)) == listed
        practice.next()
    elsewhere, later = plain.Practice("median"), plain.Practice("life_table")
    for each in (elsewhere, later):
        each.resume(json.loads(json.dumps(practice.progress)))
    assert "Work on it" not in labels(elsewhere) + labels(later)
    wrong = next(d for d in later.question.problem.diagnoses if d.mistake == "withdrawals_in_full")
    later.check([str(wrong.values.get(i, "")) for i in range(len(later.question.problem.blanks))])
    press(later, "Work on it")
    assert "3 relapse and 4 withdraw" in embedded(later)[0].text


def test_a_right_sketch_is_right_where_a_mistake_gives_the_same_heights():
    # Counting subject 3 as safe to the end differs only at 10, which is after the last height typed.
    sketch = Sketch(km.kaplan_meier(km.parse("2 4 6+ 10")))
    assert sketch.judge("1 0.75 0.5 0.5 0.5", None, [])[0]
