"""The rule that makes a skill untried, shaky or secure, and the mistakes that a student keeps making."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Literal, NamedTuple

from kmlearn import syllabus
from kmlearn.practice import history as records
from kmlearn.practice.history import OCCASION_GAP, FirstAnswer, History, mistakes_in
from kmlearn.syllabus import Skill

State = Literal["untried", "shaky", "secure"]

RULE = (
    f"To make a skill secure, answer {syllabus.NEEDED} new questions on it correctly in a row "
    f"({syllabus.NEEDED_WITH_CHOICES} if they are multiple-choice). At least one hour must pass between the first of "
    "these answers and the last, so come back later to finish.",
    "Only your first answer to a question counts. A right answer after a hint is not counted. If you answer "
    "wrongly, or look at the solution before you answer, the count starts again.",
    "The tasks in the lessons always have the same numbers, so they cannot make a skill secure. "
    "A wrong prediction never counts against you.",
)


@dataclass(frozen=True)
class Standing:
    """Where a student stands with one skill.

    `answers` are all the answers on its topics, oldest first. `counted` are the ones that count towards secure.
    """

    skill: Skill
    is_tried: bool
    answers: Sequence[FirstAnswer]
    counted: Sequence[FirstAnswer]
    missed_last: bool

    @property
    def has_enough(self) -> bool:
        return len(self.counted) >= self.skill.needed

    @property
    def has_two_occasions(self) -> bool:
        return bool(self.counted) and self.counted[-1].time - self.counted[0].time >= OCCASION_GAP

    @property
    def wait(self) -> timedelta:
        """How long it is until an answer would be on a second occasion. It is zero if there is no need to wait."""
        if not self.counted or self.has_two_occasions:
            return timedelta(0)
        return max(self.counted[0].time + OCCASION_GAP - records.now(), timedelta(0))

    @property
    def state(self) -> State:
        if self.has_enough and self.has_two_occasions:
            return "secure"
        return "shaky" if self.is_tried else "untried"


def standing(skill: Skill, history: History) -> Standing:
    """Apply the rule to one skill."""
    answers = [answer for topic in skill.topics for answer in history.answers(topic)]
    answers.sort(key=lambda answer: answer.time)
    counted, seen = list[FirstAnswer](), set[tuple[str, int]]()
    # Version 1 kept only a tally of each topic.
    missed_last = not answers and any(history.tally(topic).missed_last for topic in skill.topics)
    for answer in answers:
        # Two devices may each have taken the same question for a new one.
        if answer.is_repeat or (answer.topic, answer.seed) in seen:
            continue
        seen.add((answer.topic, answer.seed))
        missed_last = answer.outcome != "right"
        if missed_last:
            counted = []
        elif not answer.is_hinted:
            counted.append(answer)
    has_practised = any(history.tally(topic).tried for topic in skill.topics)
    has_done_a_task = any(_work_on_task(task, history) for task in skill.tasks)
    return Standing(skill, has_practised or has_done_a_task, answers, counted, missed_last)


def _work_on_task(task: str, history: History) -> object:
    return history.entries.get(f"task {task}") or history.entries.get(f"draft task {task}")


class Recurring(NamedTuple):
    """A mistake, the number of tasks and questions in which it was made, and the topics of those questions."""

    name: str
    times: int
    topics: frozenset[str]


class _Made(NamedTuple):
    mistake: str
    skill: Skill | None
    answer: FirstAnswer | None = None
    times: int = 1


def recurring_mistakes(history: History) -> list[Recurring]:
    """The mistakes that were made more than once, commonest first.

    A mistake no longer counts once the skill in which it was made has become secure without it.
    """
    secure_since = {
        skill: found.counted[0].time
        for skill in syllabus.SKILLS
        if (found := standing(skill, history)).state == "secure"
    }
    by_name: dict[str, list[_Made]] = {}
    for made in _mistakes_made(history):
        since = secure_since.get(made.skill) if made.skill else None
        is_put_right = since and (made.answer is None or made.answer.time < since)
        if made.mistake in syllabus.TASK_FOR_MISTAKE and not is_put_right:
            by_name.setdefault(made.mistake, []).append(made)
    found_mistakes = [
        Recurring(
            name,
            sum(made.times for made in occasions),
            frozenset(made.answer.topic for made in occasions if made.answer),
        )
        for name, occasions in by_name.items()
    ]
    recurring = [mistake for mistake in found_mistakes if mistake.times > 1]
    return sorted(recurring, key=lambda mistake: (-mistake.times, mistake.name))


def _mistakes_made(history: History) -> Iterator[_Made]:
    for topic, skill in syllabus.SKILL_OF_TOPIC.items():
        for answer in history.answers(topic):
            yield from (_Made(name, skill, answer) for name in answer.mistakes)
    tasks = {key.partition("task ")[2] for key in history.entries if key.startswith(("task ", "draft task "))}
    for task in tasks:
        kept = _work_on_task(task, history)
        # Only a prediction can end as "wrong", and that costs nothing.
        if isinstance(kept, dict) and kept.get("outcome") != "wrong":
            for name in mistakes_in(kept):
                yield _Made(name, syllabus.SKILL_OF_TASK.get(task) or _skill_that_puts_right(name))
    for name in syllabus.TASK_FOR_MISTAKE:
        # Version 1 kept only a count of each mistake.
        if isinstance(count := history.entries.get(f"mistake {name}"), int) and count > 0:
            yield _Made(name, _skill_that_puts_right(name), times=count)


def _skill_that_puts_right(mistake: str) -> Skill | None:
    """The skill of the mistake's own task. If that task has none, it is the first skill from that lesson onwards."""
    if (task := syllabus.TASK_FOR_MISTAKE.get(mistake)) is None:
        return None
    later = syllabus.LESSONS[syllabus.lesson_of_task(task).number :]
    return syllabus.SKILL_OF_TASK.get(task) or next(skill for lesson in later for skill in lesson.skills)
