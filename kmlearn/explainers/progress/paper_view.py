"""What Progress shows of a review or a test."""

from collections.abc import Sequence
from dataclasses import replace

from kmlearn import syllabus
from kmlearn.core import words
from kmlearn.core.text import inflected, listing
from kmlearn.explainers.answer_controls import Reply, reply_prose
from kmlearn.explainers.practice import view as drill_view
from kmlearn.explainers.progress.paper import QuestionPaper
from kmlearn.practice.drill import Drill
from kmlearn.practice.history import History
from kmlearn.practice.verdict import Verdict
from kmlearn.scene.controls import MARK_WORDS, Button, ControlRow, Link, Prose, Tone, note, row

_MARKS: dict[bool | None, tuple[str, Tone]] = {
    True: ("✓ Right", "right"),
    False: ("✗ Not right", "wrong"),
    None: ("No mark", "neutral"),
}


def question_row(paper: QuestionPaper, drill: Drill) -> ControlRow:
    return row(drill_view.question_prose(drill, f"Question {paper.at + 1} of {len(paper)}"))


def working_rows(drill: Drill) -> list[ControlRow]:
    lesson = syllabus.LESSON_OF_TOPIC[drill.question.topic]
    return [
        row(Prose(drill.question.solution.splitlines(), heading="Solution")),
        row(Link(f"This is taught in lesson {lesson.number}: {lesson.title}", lesson.file)),
    ]


def review_rows(paper: QuestionPaper, drill: Drill, checked: Sequence[str]) -> list[ControlRow]:
    """The boxes, the reply and the buttons. Once the question is done, the main button goes on."""
    label = "Next question" if paper.at + 1 < len(paper) else "Finish"
    if drill.verdict or drill.solution_shown:
        buttons = [Button(label, ("review_next",), "check")]
    else:
        buttons = [
            Button("Check", ("check",), "check"),
            Button("Hint", ("hint",)),
            Button(label if drill.counted else "Skip", ("review_next",)),
        ]
    if not drill.solution_shown:
        buttons.append(Button("Solution", ("show_solution",)))
    reply = None if drill.verdict is None else Reply.to(drill.verdict)
    boxes = drill_view.answer_rows(drill, paper.boxes(paper.at), checked)
    return [*boxes, row(reply_prose(reply)), row(*buttons)]


def review_result(paper: QuestionPaper, history: History) -> str:
    first_answers = [
        next((answer for answer in history.answers(topic) if answer.seed == draft.seed), None)
        for topic, draft in zip(paper.topics, paper.drafts, strict=True)
    ]
    right = sum(answer.outcome == "right" and not answer.is_hinted for answer in first_answers if answer)
    total = words.counted(len(paper), "question")
    return f"You answered {right} of {total} correctly, at the first try and without a hint."


def test_rows(paper: QuestionPaper, drill: Drill) -> list[ControlRow]:
    """The boxes and the buttons of a question that is not marked yet."""
    is_last = paper.at + 1 == len(paper)
    buttons = [Button("Next question", ("test_go_to", paper.at + 1), "check")]
    if is_last:
        buttons = [Button("Finish the test", ("test_finish",), "check")]
    if paper.at:
        buttons.append(Button("Previous", ("test_go_to", paper.at - 1), "quiet"))
    if not is_last:
        buttons.append(Button("Finish now", ("test_finish",), "quiet"))
    return [*drill_view.answer_rows(drill, paper.boxes(paper.at), ()), row(*buttons)]


def incomplete_rows(incomplete: Sequence[int]) -> list[ControlRow]:
    """Ask whether to mark a test in which some answers are missing or cannot be read."""
    numbers = listing([str(position + 1) for position in incomplete])
    which = f"Question {numbers} has" if len(incomplete) == 1 else f"Questions {numbers} have"
    said = (
        f"{which} no answer, or an empty box, or an answer that cannot be read. "
        "Such a question cannot be marked as right."
    )
    return [
        row(Prose([said], heading="Your test is not complete")),
        row(
            Button(f"Go to question {incomplete[0] + 1}", ("test_go_to", incomplete[0]), "primary"),
            Button("Mark it anyway", ("test_mark",)),
        ),
    ]


def score(paper: QuestionPaper, verdicts: Sequence[Verdict]) -> str:
    """Give the mark, and name the lessons of the questions that were not answered correctly."""
    said = f"You got {sum(map(bool, verdicts))} of {words.counted(len(verdicts), 'question')} right."
    lessons = {
        syllabus.LESSON_OF_TOPIC[topic].number
        for topic, verdict in zip(paper.topics, verdicts, strict=True)
        if not verdict.correct
    }
    if lessons:
        numbers = listing([str(number) for number in sorted(lessons)])
        noun = inflected("lesson", len(lessons))
        said += f" Read the working of the questions that you did not get right, and then revise {noun} {numbers}."
    if any(verdict.correct is None for verdict in verdicts):
        said += " A question with no mark does not change your skills."
    return said


def mark_rows(paper: QuestionPaper, verdicts: Sequence[Verdict]) -> list[ControlRow]:
    rows = []
    for position, (topic, verdict) in enumerate(zip(paper.topics, verdicts, strict=True)):
        heading = f"{position + 1}. {syllabus.SKILL_OF_TOPIC[topic].title}"
        working = Button("See the working", ("test_go_to", position), "quiet")
        rows.append(row(Prose([], "entry", heading, *_MARKS[verdict.correct]), working))
    return rows


def marked_rows(paper: QuestionPaper, drill: Drill) -> list[ControlRow]:
    """The student's answer to one question of a marked test, with the reply and the working."""
    assert drill.verdict is not None
    problem, texts = drill.question.problem, paper.boxes(paper.at)
    rows = [row(Prose(problem.lettered_choices))] if problem.choices else []
    if any(texts):
        reply = reply_prose(Reply.to(drill.verdict))
        if drill.verdict.correct is None:  # its usual heading invites another try
            reply = replace(reply, heading="No mark.")
        rows += [row(_given_answer(drill, texts)), row(reply)]
    else:
        rows.append(row(note("You did not answer this question.")))
    buttons = [Button("Back to your marks", ("test_see_marks",))]
    if paper.at + 1 < len(paper):
        buttons.insert(0, Button("Next question", ("test_go_to", paper.at + 1), "primary"))
    return [*rows, *working_rows(drill), row(*buttons)]


def _given_answer(drill: Drill, texts: Sequence[str]) -> Prose:
    problem = drill.question.problem
    marks = drill.verdict.marks if drill.verdict is not None and drill.verdict.marks else [""] * len(texts)
    signs = {"wrong": " ✗", "carried": f" {MARK_WORDS['carried']}"} if len(texts) > 1 else {}
    cells = [
        (words.clipped(text, 200) or "–") + signs.get(mark, "")
        for text, mark in zip(texts, marks, strict=True)
    ]
    if len(cells) == 1 or problem.choices:
        return Prose(cells, heading="Your answer")
    in_grid = problem.grid_cells
    others = [f"{blank.label}: {cell}" for blank, cell in zip(problem.blanks, cells, strict=True)][in_grid:]
    return Prose([*([problem.grid.filled(cells)] if problem.grid else []), *others], heading="Your answer")
