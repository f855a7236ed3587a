"""What Progress shows of the student's record: the skills, the recurring mistakes, and the summary to print."""

import math
from collections.abc import Collection, Sequence
from datetime import date

from kmlearn import syllabus
from kmlearn.core import words
from kmlearn.core.text import listing
from kmlearn.practice import history as records
from kmlearn.practice.history import History
from kmlearn.practice.mastery import RULE, Recurring, Standing, State
from kmlearn.practice.mistakes import TITLES
from kmlearn.scene.controls import Button, Control, ControlRow, Link, Prose, Tone, row
from kmlearn.scene.model import Table

# A word, a sign and a colour, so that nobody depends on the colour alone.
_LOOKS: dict[State, tuple[str, Tone]] = {
    "secure": ("● Secure", "right"),
    "shaky": ("◐ Not yet secure", "partly"),
    "untried": ("○ Untried", "neutral"),
}
_GROUPS = _TO_REVISE, _TO_PRACTISE, _UNTRIED, _SECURE = (
    "Skills to revise first",
    "Skills to keep practising",
    "Skills that you have not tried",
    "Skills that are secure",
)
_MONTHS = "January February March April May June July August September October November December"
NO_CERTIFICATE = (
    "This is your own record, and it is not a certificate. Nobody has checked who answered the questions, "
    "or what help they had."
)


def counts(standings: Sequence[Standing]) -> dict[State, int]:
    return {state: sum(standing.state == state for standing in standings) for state in _LOOKS}


def overview(standings: Sequence[Standing]) -> str:
    found = counts(standings)
    if found["untried"] == len(standings):
        return f"You have not tried any of these {len(standings)} skills yet."
    if found["secure"] == len(standings):
        return "Every skill is secure."
    names = {"secure": "secure", "shaky": "not yet secure", "untried": "untried"}
    parts = [
        f"{count} {'is' if count == 1 else 'are'} {names[state]}" for state, count in found.items() if count
    ]
    return f"Of the {words.counted(len(standings), 'skill')}, {listing(parts)}."


def what_is_left(standing: Standing) -> str:
    """Say what the student must still do to make the skill secure."""
    if standing.state == "secure":
        return f"You last practised this on {_day(standing.answers[-1].time.date())}."
    have, needed = len(standing.counted), standing.skill.needed
    if not have:
        why = (
            "At the last question, your first try was wrong, or you looked at the solution first. "
            if standing.missed_last
            else ""
        )
        return f"{why}You need {needed} right answers in a row."
    if not standing.has_enough:
        return f"You have {have} of the {needed} right answers in a row that you need."
    if minutes := math.ceil(standing.wait.total_seconds() / 60):
        return (
            f"You have {have} right answers in a row. To show that you remember, "
            f"wait at least {words.counted(minutes, 'minute')} and then answer one more question."
        )
    return f"You have {have} right answers in a row. One more right answer makes this skill secure."


def skill_row(standing: Standing) -> ControlRow:
    skill, lesson = standing.skill, syllabus.LESSON_OF_SKILL[standing.skill]
    word, tone = _LOOKS[standing.state]
    said = [what_is_left(standing)] if standing.is_tried else []
    return row(
        Prose(said, "entry", skill.title, word, tone),
        Link(f"Lesson {lesson.number}", lesson.file, skill.tasks[0].partition("/")[0]),
        Button("Practise", ("practise", skill.name), "quiet"),
    )


def skill_rows(standings: Sequence[Standing]) -> list[ControlRow]:
    """The skills in groups, with those that most need work first. Each group is in the order of the course."""
    rows = []
    for heading in _GROUPS:
        if group := [standing for standing in standings if _group_of(standing) == heading]:
            rows += [row(Prose([], heading=heading)), *map(skill_row, group)]
    return rows


def _group_of(standing: Standing) -> str:
    if standing.state == "shaky":
        return _TO_REVISE if standing.missed_last else _TO_PRACTISE
    return _SECURE if standing.state == "secure" else _UNTRIED


def mistake_row(mistake: Recurring, lessons: Collection[syllabus.Lesson]) -> ControlRow:
    task = syllabus.TASK_FOR_MISTAKE[mistake.name]
    lesson = syllabus.lesson_of_task(task)
    controls: list[Control] = [Prose([], "entry", _sentence(mistake), f"{mistake.times} times", "wrong")]
    if lesson in lessons:
        controls.append(Link(f"Lesson {lesson.number}", lesson.file, task.partition("/")[0]))
    return row(*controls, Button("Work on it", ("work_on", mistake.name), "quiet"))


def skills_table(standings: Sequence[Standing], history: History) -> Table:
    rows = []
    for standing in standings:
        tallies = [history.tally(topic) for topic in standing.skill.topics]
        tried, right = sum(tally.tried for tally in tallies), sum(tally.right for tally in tallies)
        lesson = syllabus.LESSON_OF_SKILL[standing.skill]
        score = f"{right} of {tried}" if tried else "–"
        rows.append([f"{standing.skill.title} (lesson {lesson.number})", _LOOKS[standing.state][0], score])
    return Table(["Skill", "State", "Right first time"], rows, words_first=True)


def mistake_lines(mistakes: Sequence[Recurring]) -> list[str]:
    lines = []
    for mistake in mistakes:
        lesson = syllabus.lesson_of_task(syllabus.TASK_FOR_MISTAKE[mistake.name])
        lines.append(
            f"{_sentence(mistake)} You made this mistake {mistake.times} times. See lesson {lesson.number}."
        )
    return lines


def summary(standings: Sequence[Standing], mistakes: Sequence[Recurring], history: History) -> list[Prose]:
    """The page to print."""
    opening: list[str | Table] = [NO_CERTIFICATE, overview(standings), skills_table(standings, history)]
    parts = [Prose(opening, heading="Your progress in survival analysis", aside=_day(records.now().date()))]
    if missed := [standing.skill.title + "." for standing in standings if _group_of(standing) == _TO_REVISE]:
        parts.append(Prose([" ".join(missed)], heading=_TO_REVISE))
    if mistakes:
        parts.append(Prose(mistake_lines(mistakes), heading="Mistakes to revise"))
    return [*parts, Prose(RULE, heading="What the states mean")]


def _sentence(mistake: Recurring) -> str:
    # Without the opening words, the title of a mistake could be read as a rule to learn.
    return f"Mistake: in your answers, {TITLES[mistake.name]}."


def _day(day: date) -> str:
    """Write a date in English, whatever the language of the machine."""
    return f"{day.day} {_MONTHS.split()[day.month - 1]} {day.year}"
