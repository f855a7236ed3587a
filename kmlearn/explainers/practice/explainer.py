"""Practice: questions with a tutor's replies, and a tally that brings weak topics back."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from kmlearn.core.arrays import Array
from kmlearn.explainers import traits
from kmlearn.explainers.answer_controls import Reply, reply_prose
from kmlearn.explainers.base import FRESH_SEEDS, Explainer, action, when_set
from kmlearn.explainers.practice import view as drill_view
from kmlearn.explainers.step_through.explainer import StepThrough
from kmlearn.explainers.tasks.task import Task
from kmlearn.practice.drill import Draft, Drill
from kmlearn.practice.history import History
from kmlearn.practice.mastery import recurring_mistakes
from kmlearn.practice.problem import Question
from kmlearn.practice.questions import TOPICS, check_seed, check_topics
from kmlearn.practice.verdict import Verdict
from kmlearn.scene.controls import (
    Button,
    Control,
    ControlRow,
    Embedded,
    Menu,
    note,
    row,
)
from kmlearn.scene.model import Controls, Scene

_ANSWERED_BEFORE = (
    "You have answered this question before, so it does not count towards your skills. "
    "Select Next question to get a new one."
)


def _topics(name: str, value: object) -> tuple[str, ...]:
    """With no choice made, all of them, beginning with the faulty table of the ten patients."""
    return check_topics(["find_mistake", *TOPICS] if value is None else value)


def _seed(name: str, value: object) -> int:
    return FRESH_SEEDS.randrange(1_000_000) if value is None else check_seed(value)


class Practice(Explainer):
    """Questions with a tutor's replies, and a tally that brings weak topics back.

    >>> practice = Practice()
    >>> practice.check([13, "3/16"]).correct
    True
    >>> practice
    Practice(find_mistake, seed 0; 1 of 1 right first time)
    """

    topics = traits.Trait[tuple[str, ...]](
        None, _topics, "str or list of str", "What to ask about. By default, all."
    )
    seed = traits.Trait[int](
        0, _seed, "int or None", "The same seed gives the same questions. None draws a fresh one."
    )
    _drill: Drill
    _only = ""
    _has_resumed = False
    _checked: tuple[str, ...] = ()  # what the boxes held when they were last marked
    _worked: StepThrough | None = None
    _remedy: Explainer | None = None

    def __init__(self, topics: str | Iterable[str] | None = None, seed: int | None = 0) -> None:
        super().__init__(topics=topics, seed=seed)

    @property
    def tasks(self) -> tuple[Task, ...]:
        """Always empty: it asks questions of its own."""
        return ()

    @property
    def question(self) -> Question:
        """The question on show."""
        return self._drill.question

    @action
    def check(self, answer: object) -> Verdict:
        """Mark an answer, as `question.check` does, and count it in the tally.

        Parameters
        ----------
        answer : number, str or list
            One answer, or a list with one for each blank.

        Returns
        -------
        Verdict
            With `.correct`, `.mistake` and `.message`.
        """
        self._drill, self._checked = self._drill.answered(answer), ()
        assert self._drill.verdict is not None
        return self._drill.verdict

    @action
    def hint(self) -> None:
        """Show one more hint."""
        self._drill = self._drill.hinted()

    @action
    def show_solution(self) -> None:
        """Show the worked solution. Before an answer, this counts as a miss."""
        self._drill = self._drill.solved()
        if self._worked is None and self.question.cohort is not None:
            self._worked = StepThrough(self.question.cohort)

    @action
    def next(self) -> None:
        """Go on to another question. A topic that was missed comes back sooner."""
        self._ask(self._drill.next(self.seed, self._only))

    @property
    def scene_in_full(self) -> Scene:
        return drill_view.still_scene(self._drill)

    @property
    def arguments(self) -> dict[str, Any]:
        topic = self.question.topic
        return {
            "topics": [topic, *(other for other in self.topics if other != topic)],
            "seed": self.question.seed,
        }

    @property
    def asks(self) -> str:
        return f"{self.question.topic} {self.question.seed}"

    @property
    def has_progress(self) -> bool:
        return True

    @property
    def progress(self) -> dict[str, Any]:
        return {**self._drill.history.entries, **self._draft_entry}

    def resume(self, progress: Mapping[str, Any]) -> None:
        with self.changing():
            self._drill = self._drill.resumed(History(progress))
            # A seed other than 0 was chosen by somebody, and so its question stays on show.
            if not self._has_resumed and self.seed == 0 and self._drill.is_repeat:
                self._go_to_a_draft()
            self._has_resumed = True
            self._take_up_the_draft()

    def _draft_on(self, topic: str) -> Draft | None:
        return Draft.read(self._drill.history.entries.get(f"draft question {topic}"))

    @property
    def _draft_entry(self) -> dict[str, Any]:
        """The unfinished work on this question. A topic keeps one draft, and so drafts cannot pile up."""
        drill, key = self._drill, f"draft question {self.question.topic}"
        draft = Draft(self.question.seed, self._in_the_boxes, drill.hints_shown)
        if draft.is_begun and not (drill.verdict or drill.solution_shown):
            return {key: draft.kept}
        earlier = self._draft_on(self.question.topic)
        return {key: None} if earlier and earlier.seed == draft.seed else {}

    def _go_to_a_draft(self) -> None:
        for topic in self.topics:
            if draft := self._draft_on(topic):
                self._drill = self._drill.moved_to(topic, draft.seed, self.seed)
                return

    def _take_up_the_draft(self) -> None:
        draft = self._draft_on(self.question.topic)
        if draft and draft.seed == self.question.seed:
            self._typed = {f"blank {i}": text for i, text in enumerate(draft.boxes)}
            self._drill = self._drill.with_hints(draft.hints)

    def _ask(self, drill: Drill) -> None:
        if hasattr(self, "_drill"):
            drill = replace(drill, history=drill.history.with_entries(self._draft_entry))
        self._drill, self._worked, self._remedy, self._typed = drill, None, None, {}
        if self._has_resumed:
            self._take_up_the_draft()

    @when_set("seed")
    def _ask_afresh(self) -> None:
        self._ask(self._drill.reseeded(self.seed))

    @when_set("topics")
    def _begin(self) -> None:
        self._only = ""
        history = self._drill.history if hasattr(self, "_drill") else None
        self._ask(Drill.begin(self.topics, self.seed, history))

    @action
    def _keep_to(self, topic: str) -> None:
        self._only = topic
        if topic not in ("", self.question.topic):
            self.next()

    @action
    def _check_typed(self) -> None:
        self.check(self._in_the_boxes)
        self._checked = self._in_the_boxes

    @property
    def _in_the_boxes(self) -> tuple[str, ...]:
        return tuple(self._typed.get(f"blank {i}") or "" for i in range(len(self.question.problem.blanks)))

    @action
    def _work_on(self, mistake: str) -> None:
        self._remedy = drill_view.remedy_for(mistake)

    def _touched(self, x: Array, y: Array) -> None:
        self._typed["blank 0"] = f"{max(0, round(x[-1]))}"

    def _settle(self) -> None:
        if not hasattr(self, "_drill"):
            self._begin()

    def _scene(self) -> Scene:
        return drill_view.scene(self._drill, self._typed.get("blank 0", ""))

    def _controls(self) -> Controls:
        drill = self._drill
        # In a mix, the student has to work out which method to use, and the topic would say it.
        is_mixed = len(self.topics) > 1 and not self._only
        top = [row(drill_view.question_prose(drill, "Question" if is_mixed else self.question.title))]
        if drill.is_repeat and self._has_resumed:
            top.append(row(note(_ANSWERED_BEFORE)))
        if len(self.topics) > 1:
            titles = {"": "A mix, with my weak topics first"} | {
                name: TOPICS[name].title for name in self.topics
            }
            top.insert(0, row(Menu("Topic", ("keep_to",), self._only, titles)))
        reply = None if drill.verdict is None else Reply.to(drill.verdict)
        score, topics = drill_view.score(drill), "this topic" if len(self.topics) == 1 else "these topics"
        buttons = row(
            Button("Check", ("check_typed",), "check"),
            Button("Hint", ("hint",)),
            Button("Solution", ("show_solution",)),
            Button("Next question", ("next",)),
            Button("Shuffle the questions", ("set", "seed", None), "quiet"),
            note(score and f"Your answers on {topics}: {score}."),
        )
        more: list[Control] = [drill_view.solution(drill)] if drill.solution_shown else []
        if self._worked:
            more.append(Embedded(self._worked))
        if not is_mixed or drill.verdict is not None or drill.solution_shown:
            more.append(note(drill_view.origin(drill)))
        return Controls(
            top,
            [
                *drill_view.answer_rows(drill, self._in_the_boxes, self._checked),
                row(reply_prose(reply)),
                buttons,
            ],
            [*(row(control) for control in (*more, *drill_view.tally(drill))), *self._recurring_rows()],
        )

    def _recurring_rows(self) -> list[ControlRow]:
        """The mistake that was just made, if it was made before. Any other would seem to be advice on this question."""
        rows, verdict = [], self._drill.verdict
        if verdict is not None and verdict.mistake:
            times = {each.name: each.times for each in recurring_mistakes(self._drill.history)}
            if count := times.get(verdict.mistake):
                said = f"You have now made this kind of mistake {count} times, in tasks or in practice."
                rows.append(row(note(said), Button("Work on it", ("work_on", verdict.mistake), "quiet")))
        return rows + ([row(Embedded(self._remedy))] if self._remedy else [])
