"""What Practice shows of a drill. Nothing here gives an answer away before it is asked for."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from kmlearn import syllabus
from kmlearn.explainers import explainer_class
from kmlearn.explainers.answer_controls import box_rows
from kmlearn.explainers.base import Explainer
from kmlearn.explainers.tasks.kinds import read_number
from kmlearn.practice.answers import UnreadableError
from kmlearn.practice.drill import Drill
from kmlearn.practice.questions import TOPICS
from kmlearn.scene import shapes
from kmlearn.scene.controls import MARK_WORDS, ControlRow, Menu, Prose, TextBox, note, row
from kmlearn.scene.model import Scene, Table


def scene(drill: Drill, typed: str = "") -> Scene:
    """The question's figure and the hints, and any chart of the truth once the question is solved.

    `typed` is the text of its first box, which may be a time to draw.
    """
    asked = drill.question
    summary = f"Practice({asked.topic}, seed {asked.seed}; {score(drill) or 'none answered yet'})"
    charts = [asked.problem.figure] if asked.problem.figure else []
    if asked.problem.is_clicked:
        marks = dict(charts[0].marks)
        with suppress(UnreadableError):
            if 0 <= (time := read_number(typed)) <= charts[0].x.high:
                marks["yours"] = shapes.upright(time, charts[0].y, "yours", 2)
        charts = [replace(charts[0], marks=marks, touch="tap")]
    remarks = _remarks(drill)
    if asked.problem.truth and (drill.solution_shown or drill.verdict):
        charts.append(asked.problem.truth)
        remarks.insert(0, "A second chart, above the choices, now shows the true curves.")
    return Scene(summary, "\n".join(remarks), charts, results=())


def still_scene(drill: Drill) -> Scene:
    """The scene with the whole question in its words, for a picture, which has no controls to hold it."""
    asked = drill.question
    tables, lines = [], [asked.heading]
    for part in asked.problem.given:
        if isinstance(part, str):
            lines.append(part)
        else:
            tables.append(replace(part, caption="\n".join(filter(None, [*lines, part.caption]))))
            lines = []
    lines += [asked.problem.ask, *asked.problem.lettered_choices]
    if drill.verdict is not None:
        lines.append(drill.verdict.message)
    lines += _hints(drill)
    if drill.solution_shown:
        lines.append(asked.solution)
    return replace(scene(drill), sentence="\n".join(lines), tables=tables)


def _hints(drill: Drill) -> list[str]:
    hints = drill.question.hints
    return [f"Hint {i + 1} of {len(hints)}: {hint}" for i, hint in enumerate(hints[: drill.hints_shown])]


def _remarks(drill: Drill) -> list[str]:
    """The hints so far, or else what to do next. The reply to an answer stands beside the answer."""
    if drill.hints_shown or drill.verdict is not None:
        return _hints(drill)
    if drill.solution_shown:
        return ["The solution is below. You will soon get another question on this topic."]
    if len(drill.question.problem.blanks) == 1:
        return []
    if drill.question.choices:
        return ["Choose one answer from each list. Then press Check."]
    return ["Fill in the boxes, and then press Check. You can check part of your answer at any time."]


def question_prose(drill: Drill, heading: str) -> Prose:
    problem = drill.question.problem
    return Prose([*problem.given, problem.ask], "prose", heading)


def origin(drill: Drill) -> str:
    """Name the question's topic and its seed, by which an instructor can find it again."""
    asked = drill.question
    return f"To find this question again, note its topic, “{asked.title}”, and its version, {asked.seed}."


def answer_rows(drill: Drill, texts: Sequence[str], checked: Sequence[str]) -> list[ControlRow]:
    """The boxes or the lists of choices. `checked` is what the boxes held when they were last marked."""
    problem = drill.question.problem
    # A lone box needs no mark, because the reply says it. A box loses its mark when its text changes.
    marks = drill.verdict.marks if drill.verdict is not None and len(texts) > 1 else ()
    marked = {i: mark for i, mark in enumerate(marks) if checked and checked[i] == texts[i]}
    if problem.choices:
        return _choice_rows(drill, texts, marked)
    boxes = [
        TextBox(blank.label, ("type", f"blank {i}"), text, mark=marked.get(i, ""))
        for i, (blank, text) in enumerate(zip(problem.blanks, texts, strict=True))
    ]
    if len(boxes) == 1 and not drill.verdict:  # it has no mark to show that it needs work
        boxes = [replace(boxes[0], wants_focus=True)]
    needs_advice = len(boxes) == 1 and "decimal places" not in problem.ask
    advice = [row(note(problem.blanks[0].kind.advice))] if needs_advice else []
    return [*advice, *box_rows(boxes, problem.grid)]


def _choice_rows(drill: Drill, texts: Sequence[str], marked: Mapping[int, str]) -> list[ControlRow]:
    rows = []
    for i, each in enumerate(drill.question.problem.choice_lists):
        options = dict(zip(each.choices, each.lettered, strict=True))
        if each.ask:
            rows.append(row(Prose([], heading=each.ask, aside=MARK_WORDS.get(marked.get(i, ""), ""))))
        rows.append(
            ControlRow([Menu("", ("type", f"blank {i}"), texts[i], options, "choices")], is_answer=True)
        )
    return rows


def remedy_for(mistake: str) -> Explainer:
    """An explainer with the task that puts this mistake right."""
    task = syllabus.TASK_FOR_MISTAKE[mistake]
    return explainer_class(syllabus.explainer_of_task(task))(tasks=task)


def solution(drill: Drill) -> Prose:
    lines, cohort = drill.question.solution.splitlines(), drill.question.cohort
    if cohort is not None:
        pooled = ", with both groups together" if cohort.groups else ""
        lines.append(f"Below, you can build the Kaplan-Meier curve of these data one step at a time{pooled}.")
    return Prose(lines, heading="Solution")


def score(drill: Drill) -> str:
    records = drill.records.values()
    tried = sum(record.tried for record in records)
    return f"{sum(record.right for record in records)} of {tried} right first time" if tried else ""


def tally(drill: Drill) -> list[Prose]:
    rows = [
        [TOPICS[topic].title, f"{record.right} of {record.tried}", "soon" if record.missed_last else "later"]
        for topic, record in drill.records.items()
        if record.tried
    ]
    if not rows or len(drill.records) == 1:
        return []
    return [Prose([Table(["Topic", "Right first time", "Comes back"], rows, words_first=True)])]
