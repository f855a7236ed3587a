"""Every task of the course, done rightly, not at all, and in each known wrong way."""

import re

import pytest

from kmlearn.explainers.tasks import kinds, pointing, table
from tests.course.written import ANSWERS, TASKS, WRONG_MOVES, opened, tasks_in
from tests.explainers.driving import go_on, mark, outcome, reply, touch, typed
from tests.test_lessons import LESSONS, cells, prose


def change(explainer, move):
    move(explainer) if callable(move) else explainer.update(**move)


def test_every_task_has_its_answer_or_its_wrong_moves_written_out():
    states_to_reach = {name for name, task in TASKS.items() if isinstance(task.kind, kinds.Goal)}
    advice = "Write them in the lesson's file in tests/course/lessons/."
    assert ANSWERS.keys() == TASKS.keys() - states_to_reach, advice
    assert WRONG_MOVES.keys() == states_to_reach, advice


@pytest.mark.parametrize("name", TASKS)
def test_doing_nothing_fails_and_the_intended_solution_passes(name):
    explainer, task = opened(name), TASKS[name]
    go_on(explainer)
    assert (outcome(explainer), bool(reply(explainer))) == (None, True)
    if isinstance(task.kind, kinds.Goal):
        change(explainer, task.solution)
    else:
        typed(explainer, ANSWERS[name])
    go_on(explainer)
    assert (outcome(explainer), explainer.scene.problem) == ("right", "")
    assert kinds.say(task.why, explainer).replace("\n\n", " ") in reply(explainer)


def wrong_answers(kind):
    if isinstance(kind, table.FillIn):
        return []  # the script fills the table in with each foreseen mistake
    if isinstance(kind, pointing.Pick):
        return [(" ".join(map(str, kind.answer ^ {who})), said) for who, said in kind.wrong.items()]
    if isinstance(kind, pointing.Sketch):
        sketches = ("1 0.5 0.25 0 0", "1 0.625 0.375 0.25 0.125", "1 0.75 0.625 0.5 0.5")
        return list(zip(sketches, kind.wrong.values(), strict=True))
    return [(value if isinstance(value, str) else f"{value:.3f}", said) for value, said in kind.wrong.items()]


@pytest.mark.parametrize("name", TASKS)
def test_each_wrong_move_gets_its_own_reply(name):
    task = TASKS[name]
    is_goal = isinstance(task.kind, kinds.Goal)
    replies = [*task.kind.wrong.values(), task.hint]
    for move, said in zip(WRONG_MOVES[name], replies, strict=True) if is_goal else wrong_answers(task.kind):
        explainer = opened(name)
        (change if is_goal else typed)(explainer, move)
        go_on(explainer)
        assert outcome(explainer) == ("wrong" if task.predict else None)
        assert "" != kinds.say(said, explainer) in reply(explainer)


@pytest.mark.parametrize("name", TASKS)
def test_being_shown_gives_a_reason_that_was_not_on_the_screen(name):
    explainer = opened(name)
    before = f"{explainer.text} {explainer!r} {explainer.scene.alt}"
    explainer.act("show_me")
    assert (outcome(explainer), explainer.scene.problem) == ("shown", "")
    assert reply(explainer) not in before


@pytest.mark.parametrize("name", ["first_guess/guess", "immortal_time/who"])
def test_timelines_are_described_in_words_even_when_a_mark_is_hidden(name):
    assert re.search("event at (3|10.4)", opened(name).scene.charts[0].alt)


def test_a_curve_that_must_be_read_is_described_by_its_steps():
    assert "0.60 at 8" in opened("first_look/read").scene.alt


def test_the_lessons_show_every_task_once_and_in_its_order():
    assert [task.name for path in LESSONS for task in tasks_in(path)] == list(TASKS)


@pytest.mark.parametrize("path", LESSONS[:11] + LESSONS[12:], ids=lambda path: path.stem)
def test_a_teaching_lesson_opens_with_a_prediction_and_has_three_more_tasks(path):
    code = [cell.source for cell in cells(path, "code")]
    tasks = tasks_in(path)
    assert "tasks=" in code[0]
    assert tasks[0].predict
    assert sum(not task.predict for task in tasks) >= 3
    assert "Try this" not in prose(path)


@pytest.mark.parametrize(
    ("name", "time", "height"),
    [("next_step/guess", 9, 1 / 2), ("product_limit/multiply", 13, 3 / 8), ("late_entry/grows", 5, 9 / 16)],
)
def test_the_cursor_is_at_the_step_that_is_asked_about_and_then_the_step_is_drawn(name, time, height):
    explainer = opened(name)
    assert (mark(explainer, "now").x, mark(explainer, "now").y > height) == (time, True)
    explainer.act("show_me")
    assert (mark(explainer, "now").x, mark(explainer, "now").y) == (time, height)


def test_a_smooth_sketch_through_the_steps_is_not_blamed_for_a_mistake():
    explainer = opened("shortcuts/sketch")
    touch(explainer, (0, 1), (9, 0.6), (22, 0.4))
    go_on(explainer)
    assert outcome(explainer) == "right"
