"""Replies, goals, tables, the focus and the keys of controls, as data for a view to draw."""

import json
from dataclasses import replace
from fractions import Fraction as F
from pathlib import Path

import pytest

import kmlearn as km
from kmlearn.explainers import course
from kmlearn.explainers.tasks.released_labels import keys_of_released_labels
from kmlearn.explainers.tasks.table import Cell, question_to_fill, table_to_fill
from kmlearn.explainers.tasks.target import Target
from kmlearn.scene.controls import Button, ControlRow, Prose, TextBox, control_key
from tests.explainers.driving import (
    controls,
    go_on,
    mark,
    outcome,
    plain,
    press,
    reply,
    reply_kind,
    typed,
    unfold,
)

RELEASED = json.loads(
    (Path(__file__).parents[1] / "released/stored/60f8872/controls.json").read_text("utf-8")
)


def with_task(*arguments, **options):
    return plain.StepThrough("2 3 5+ 9", tasks=[km.Task("Do it.", *arguments, **options)])


def prose(explainer, style):
    return next(each for each in controls(explainer, Prose) if each.style == style)


def test_each_kind_of_reply_has_its_own_word_sign_and_tone():
    looks = []
    for answer in ("two", "1", "2", None):
        explainer = with_task(2)
        typed(explainer, answer)
        press(explainer, "Check" if answer else "Show me")
        looks.append((prose(explainer, "reply").heading, reply_kind(explainer)))
    assert looks == [
        ("? Not marked yet.", "neutral"),
        ("✗ Not right.", "wrong"),
        ("✓ Right.", "right"),
        ("→ Solution.", "neutral"),
    ]


def test_a_wrong_guess_is_told_from_a_right_one_without_being_called_a_mistake():
    explainer = with_task(2, predict=True)
    typed(explainer, 1)
    go_on(explainer)
    assert prose(explainer, "reply").heading == "≠ The answer is different from your guess."
    assert reply_kind(explainer) == "partly"


def test_a_goal_that_is_opened_again_says_that_its_picture_may_not_be_the_students_own():
    first, second = (with_task(lambda shown: shown.step > 0, solution={"step": 3}) for _ in range(2))
    first.step = 1
    go_on(first)
    second.resume(first.progress)
    assert (reply(first), second.step) == ("", 3)
    assert "may not be the same as yours" in reply(second)


def test_a_chart_says_that_it_is_empty_on_purpose():
    lab = plain.HazardLab(tasks="hazard_shapes/halving")
    assert ">Hidden until you answer<" in lab.svg()
    press(lab, "Show me")
    assert "Hidden until" not in lab.svg()


def test_the_band_task_describes_the_band_at_the_line():
    reader = plain.CurveReader(tasks="reading/interval")
    # R's survfit, with conf.type = "log-log", gives 0.0357 to 0.321 at 16 weeks, and 0.338 to 0.749 at 7.
    assert prose(reader, "goal").parts == ["At week 16, the band goes from 0.04 to 0.32."]
    reader.time = 7
    assert prose(reader, "goal").parts == ["✓ At week 7, the band goes from 0.34 to 0.75."]
    reader.time = 23
    assert prose(reader, "goal").parts == ["At week 23, there is no band."]


def test_after_the_last_task_the_main_button_leads_on_and_the_reply_stays():
    explainer = with_task(2, why="Because.")
    press(explainer, "Show me")
    (main,) = (button for button in controls(explainer, Button) if button.style == "check")
    assert (main.label, main.leads_on) == ("Continue the lesson", True)
    press(explainer, main.label)
    assert reply(explainer) == "The answer is 2. Because."
    press(explainer, "Play freely")
    assert not explainer.scene.controls.is_task


def test_named_mistakes_are_kept_with_the_result_and_come_back_on_another_visit():
    first, second = (with_task(3, wrong={2: ("risk_set_after", "Count before."), 1: "No."}) for _ in range(2))
    for answer in (2, 1, 2, 3):
        typed(first, answer)
        go_on(first)
    assert list(filter(None, first.progress.values())) == [
        {"given": "3", "outcome": "right", "mistakes": ["risk_set_after"]}
    ]
    second.resume(json.loads(json.dumps(first.progress)))
    assert list(second.progress.values()) == list(filter(None, first.progress.values()))
    with pytest.raises(km.DataError, match="A mistake's name cannot be 'risk_set_afterwards'"):
        km.Task("?", 3, wrong={2: ("risk_set_afterwards", "No.")})


def test_a_goal_is_drawn_and_a_live_number_says_how_near_it_is():
    lab = plain.BiasLab(tasks="cause_the_bias/up")
    assert prose(lab, "goal").parts == [
        "The estimate at 12 months is now 0.5, which is 0.15 below the goal. The goal is 0.65 or more."
    ]
    band = mark(lab, "goal 0")
    assert (band.low.min(), band.x.min() < 12 < band.x.max()) == (0.65, True)
    # With patient 1 gone, 6 of the other 11 live past 12 months. With three gone, 6 of 9 do.
    lab.leaves = {1: 2}
    assert (
        "now 0.545, which is 0.105 below the goal. The goal is 0.65 or more." in prose(lab, "goal").parts[0]
    )
    assert prose(lab, "goal").tone == "neutral"
    lab.leaves = {1: 2, 2: 2, 3: 2}
    assert prose(lab, "goal").parts[0].startswith("✓ The estimate at 12 months is now 0.667.")
    assert prose(lab, "goal").tone == "right"


def test_a_goal_with_no_value_is_not_reached():
    target = Target("The step", lambda shown: float("nan"), at_most=10, axis="x")
    explainer = with_task(target, solution={"step": 1})
    go_on(explainer)
    assert (outcome(explainer), prose(explainer, "goal").parts) == (
        None,
        ["The step has no value now. The goal is 10 or less."],
    )
    assert "nan" not in explainer.svg()


def test_a_task_chooses_its_charts_marks_an_interval_and_shows_its_own_table():
    explainer = with_task(2, charts=[0], highlight=(3, 5), table=[["Time", "At risk"], [2.5, 3]])
    (chart,) = explainer.scene.charts
    assert chart.row_names and chart.x.ticks
    assert (mark(explainer, "highlight").x.min(), mark(explainer, "highlight").x.max()) == (3, 5)
    assert prose(explainer, "task").parts[1].rows == [["2.5", "3"]]
    assert "At risk" in explainer.text
    assert with_task(2, charts=[]).scene.charts == []
    with pytest.raises(km.DataError, match="This view has 2"):
        with_task(2, charts=[2])


def test_a_task_can_shade_several_intervals():
    explainer = with_task(2, charts=[0], highlight=[(0, 2), (4, 5)])
    spans = [
        (mark(explainer, key).x.min(), mark(explainer, key).x.max()) for key in ("highlight", "highlight 1")
    ]
    assert spans == [(0, 2), (4, 5)]


def test_what_a_task_omits_stays_out_once_it_is_done():
    explainer = with_task(2, charts=[1], omits=["cursor", "names"], hides="now")
    explainer.act("show_me")
    (chart,) = explainer.scene.charts
    assert ("cursor" in chart.marks, "now" in chart.marks, chart.marks["curve"].name) == (False, True, "")
    with pytest.raises(km.DataError, match=r"A mark to omit.*'cursor'"):
        with_task(2, omits="curser")


def times_the_factor(row, above):
    return above["S"] * (1 - row["d"] / row["n"])


def table_of_four():
    return table_to_fill(
        ["Time", "n", "d", "S"],
        [
            ["2", "4", "1", "3/4"],
            ["3", 3, "1", Cell(F(1, 2), follows=times_the_factor)],
            [
                "9",
                Cell(1, wrong={2: ("censored_stay_at_risk", "One left at 5.")}),
                "1",
                Cell(0.0, follows=times_the_factor),
            ],
        ],
    )


def fill(explainer, *texts):
    for box, text in zip(controls(explainer, TextBox), texts, strict=True):
        explainer.act(*box.action, text)


def marks(explainer):
    return [box.mark for box in controls(explainer, TextBox)]


def focus(explainer):
    return [i for i, box in enumerate(controls(explainer, TextBox)) if box.wants_focus]


def test_a_table_is_laid_out_as_one_and_marked_cell_by_cell():
    explainer = with_task(table_of_four())
    (table,) = (row for row in explainer.scene.controls.under if row.header)
    kinds = "".join("b" if isinstance(cell, TextBox) else "-" for cell in table.controls)
    assert (table.header, kinds, focus(explainer)) == (
        ("Time", "n", "d", "S"),
        "---- -b-b -b-b".replace(" ", ""),
        [0],
    )
    fill(explainer, "3", "3/4 × 2/3", "", "")
    go_on(explainer)
    assert (reply_kind(explainer), marks(explainer)[:2], focus(explainer)) == ("neutral", ["right"] * 2, [2])
    fill(explainer, "3", "3/4 × 2/3", "2", "0.25")
    go_on(explainer)
    assert (marks(explainer), focus(explainer)) == (["right", "right", "wrong", "carried"], [2])
    assert "One left at 5." in reply(explainer)
    fill(explainer, "3", "3/4 × 2/3", "1", "0")
    assert marks(explainer) == ["right", "right", "", ""]
    go_on(explainer)
    assert next(filter(None, explainer.progress.values()))["mistakes"] == ["censored_stay_at_risk"]
    assert outcome(explainer) == "right"


@pytest.mark.parametrize(
    "texts", [("0", "1", "0", "1"), ("3;0.5", "1", "0", ""), ("x", "", "", ""), ("",) * 4]
)
def test_awkward_entries_in_a_table_get_a_reply_and_do_not_pass(texts):
    explainer = with_task(table_of_four())
    fill(explainer, *texts)
    go_on(explainer)
    assert (outcome(explainer), bool(reply(explainer))) == (None, True)


def test_a_table_gives_its_answers_only_once_it_is_done():
    explainer = with_task(table_of_four())
    assert "0.5" not in explainer.text and "____" in explainer.text
    press(explainer, "Show me")
    assert prose(explainer, "prose").parts[0].rows[1] == ["3", "3", "1", "0.5"]


def test_the_table_of_a_question_can_be_half_done():
    explainer = with_task(question_to_fill(km.question("table", 0), rows_given=1, columns_given=["dᵢ"]))
    fill(explainer, "6", "7/9 × 5/6", "5", "0.39")
    go_on(explainer)
    assert outcome(explainer) == "right"


@pytest.mark.parametrize(("topic", "rows"), [("logrank_table", 4), ("incidence_table", 5)])
def test_a_question_that_is_half_done_keeps_its_worked_rows(topic, rows):
    question = km.question(topic, 0)
    explainer = with_task(question_to_fill(question))
    (table,) = (row for row in explainer.scene.controls.under if row.header)
    assert len(table.controls) == rows * len(table.header)
    fill(explainer, *question.problem.key)
    go_on(explainer)
    assert (outcome(explainer), len(prose(explainer, "prose").parts[0].rows)) == ("right", rows)


@pytest.mark.parametrize(
    ("make", "said"),
    [
        (lambda: table_to_fill(["t", "n"], [["2"]]), "one cell for each heading"),
        (lambda: table_to_fill(["t", "n"], [["2", "4"]]), "no box"),
        (lambda: table_to_fill(["t", "S"], [["2", Cell(0.5, wrong={0.5004: "No."})]]), "cannot be told"),
        (lambda: question_to_fill(km.question("median")), "has no table"),
        (lambda: question_to_fill(km.question("table"), columns_given=["x"]), "no column 'x'"),
        (lambda: Target("It", len), "needs at_least"),
    ],
)
def test_a_table_or_goal_that_cannot_work_is_refused(make, said):
    with pytest.raises(km.DataError, match=said):
        make()


def test_practice_lays_its_table_out_as_one_and_drops_the_mark_of_a_changed_box():
    practice = plain.Practice("table")
    (table,) = (row for row in practice.scene.controls.under if row.header)
    assert (len(table.header), len(table.controls)) == (4, 12)
    fill(practice, "9", "1", *[""] * 7)
    press(practice, "Check")
    assert (marks(practice)[:2], focus(practice), reply_kind(practice)) == (["right", "wrong"], [1], "wrong")
    fill(practice, "9", "2", *[""] * 7)
    assert marks(practice)[:2] == ["right", ""]


def test_a_sketch_can_be_typed_in_five_boxes():
    explainer = plain.StepThrough(tasks="shortcuts/sketch")
    fill(explainer, "1", "7/8 × 6/7", "0.6", "", "")
    go_on(explainer)
    assert (outcome(explainer), focus(explainer)) == (None, [3])
    fill(explainer, "1", "7/8 × 6/7", "0.6", "0.4", "0.4")
    go_on(explainer)
    assert outcome(explainer) == "right"


def reworded(explainer_class):
    """The explainer with other words on every control."""

    def reword(rows):
        return [
            ControlRow(
                [
                    replace(each, label="Other words") if hasattr(each, "label") else each
                    for each in row.controls
                ]
            )
            for row in rows
        ]

    class Reworded(explainer_class):
        def _controls(self):
            own = super()._controls()
            return replace(own, top=reword(own.top), under=reword(own.under), more=reword(own.more))

    return Reworded


@pytest.mark.parametrize("state", RELEASED, ids=lambda state: state["explainer"])
def test_released_words_find_their_controls_after_every_control_is_reworded(state):
    task = km.Task("Do it.", 1, controls=state["controls"])
    explainer = reworded(getattr(plain, state["explainer"]))(**state["settings"], tasks=[task])
    shown = [each for each in controls(explainer) if getattr(each, "label", "") == "Other words"]
    assert len(shown) >= len(set(state["controls"]))


@pytest.mark.parametrize("state", RELEASED, ids=lambda state: state["explainer"])
def test_no_two_controls_of_a_view_share_a_key(state):
    explainer = getattr(plain, state["explainer"])(**state["settings"])
    unfold(explainer)
    keys = [key for key in map(control_key, controls(explainer)) if key not in ("", "fold")]
    assert len(keys) == len(set(keys))


@pytest.mark.parametrize("name", course.SETS)
def test_the_courses_tasks_name_controls_by_their_keys(name):
    for task in course.tasks_named(name):
        labels = keys_of_released_labels([course.explainer_for(task.name)])
        assert not [each for each in task.controls if each in labels or " " in each or not each.islower()]


@pytest.mark.parametrize("part", ["words", "tables"])
def test_cautions_go_with_any_numbers_that_a_task_shows(part):
    cohort = km.Cohort([2, 5, 7], [1, 1, 0], entry=[0, 3, 3])  # the only one at risk at 2 has the event
    explainer = plain.StepThrough(cohort, step=-1, tasks=[km.Task("Do it.", 1, shows=part)])
    assert explainer.scene.cautions


def test_a_solved_column_has_even_decimals_and_each_is_rounded_from_the_exact_answer():
    rows = [
        ["a", 4, Cell(F(6, 8), shown="6/8"), F(9, 10)],
        ["b", 12, Cell(F(2, 3), shown="2/3"), F(63, 80)],
        ["c", 7, "1/2", F(2, 3)],
    ]
    (solved,) = table_to_fill(["Row", "n", "Factor", "S"], rows).tables(is_done=True)
    assert [list(row) for row in solved.rows] == [
        ["a", "4", "6/8", "0.9000"],
        ["b", "12", "2/3", "0.7875"],
        ["c", "7", "1/2", "0.6667"],
    ]


def test_the_same_mistake_in_two_boxes_is_explained_once():
    cells = [Cell(right, wrong={right + 1: "One too many."}) for right in (3, 5)]
    explainer = with_task(table_to_fill(["Row", "n", "d"], [["a", *cells]]))
    fill(explainer, "4", "6")
    go_on(explainer)
    assert reply(explainer).count("One too many.") == 1
