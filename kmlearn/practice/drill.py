"""A run of practice: the question in hand, the tally by topic, and which topic is due next."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from kmlearn.practice.history import FirstAnswer, History, Outcome, Tally
from kmlearn.practice.problem import Question
from kmlearn.practice.questions import LARGEST_SEED, question
from kmlearn.practice.verdict import Verdict

# In questions. A missed topic comes back with two others in between, so that it has to be recalled.
_SOON = 3
_MAX_BOX_LENGTH = 2000
_SEEDS = LARGEST_SEED + 1


@dataclass(frozen=True)
class TopicRecord:
    """How one topic is going. A question counts once, by its first answer that could be marked."""

    due: int
    asked: int = 0
    tried: int = 0
    right: int = 0
    missed_last: bool = False

    def resumed(self, tally: Tally, turn: int) -> TopicRecord:
        """Take up the tally from other visits. A topic that was missed then is due at once."""
        due = min(self.due, turn) if tally.missed_last and not self.tried else self.due
        return TopicRecord(due, self.asked, *tally)


@dataclass(frozen=True)
class Draft:
    """Unfinished work on a question: the text of each box, and how many hints were shown."""

    seed: int
    boxes: tuple[str, ...] = ()
    hints: int = 0

    @property
    def is_begun(self) -> bool:
        return any(self.boxes) or self.hints > 0

    @property
    def kept(self) -> dict[str, Any]:
        return {
            "seed": self.seed,
            "boxes": [text[:_MAX_BOX_LENGTH] for text in self.boxes],
            "hints": self.hints,
        }

    @classmethod
    def read(cls, kept: object) -> Draft | None:
        match kept:
            case {"seed": int(seed), "boxes": list(boxes), "hints": int(hints)} if 0 <= seed < _SEEDS:
                return cls(seed, tuple(map(str, boxes)), hints)
        return None


@dataclass(frozen=True)
class Drill:
    """The state of a run of practice. It never changes: each move gives a new Drill."""

    records: Mapping[str, TopicRecord]
    turn: int
    question: Question
    verdict: Verdict | None = None
    hints_shown: int = 0
    solution_shown: bool = False
    counted: bool = False
    history: History = field(default_factory=History)
    answer: FirstAnswer | None = None  # the history's record of this question

    @classmethod
    def begin(cls, topics: tuple[str, ...], seed: int, history: History | None = None) -> Drill:
        records = {topic: TopicRecord(due=turn) for turn, topic in enumerate(topics)}
        return _ask(records, 0, topics[0], seed, history or History())

    @property
    def is_repeat(self) -> bool:
        """Whether this question had been answered before it was asked this time."""
        if self.counted:
            return bool(self.answer and self.answer.is_repeat)
        return self.history.has_seen(self.question.topic, self.question.seed)

    def next(self, seed: int, topic: str | None = None) -> Drill:
        """Ask a question that has not been answered before, by default on the topic that has been due for longest.

        A missed topic wins a tie.
        """
        records = self.records
        topic = topic or min(records, key=lambda name: (records[name].due, not records[name].missed_last))
        unseen = self.history.first_unseen(topic, (seed + records[topic].asked) % _SEEDS)
        return self.moved_to(topic, unseen, seed)

    def moved_to(self, topic: str, version: int, seed: int) -> Drill:
        """Ask this version of a topic. Later questions on the topic go on from there."""
        records = {**self.records, topic: replace(self.records[topic], asked=(version - seed) % _SEEDS)}
        return _ask(records, self.turn + 1, topic, seed, self.history)

    def reseeded(self, seed: int) -> Drill:
        """The same topic and tally, with every topic's questions counted from another seed."""
        records = {topic: replace(record, asked=0) for topic, record in self.records.items()}
        return _ask(records, self.turn, self.question.topic, seed, self.history)

    def resumed(self, history: History) -> Drill:
        records = {topic: old.resumed(history.tally(topic), self.turn) for topic, old in self.records.items()}
        # An answer that the student has since deleted must not be written again.
        answer = self.answer if self.answer and self.answer.key in history.entries else None
        return replace(self, records=records, history=history, answer=answer)

    def answered(self, answer: object) -> Drill:
        verdict = self.question.check(answer)
        drill = replace(self, verdict=verdict)
        if verdict.correct is not None:
            drill = drill._count("right" if verdict.correct else "wrong")
        if verdict.mistake and drill.answer and verdict.mistake not in drill.answer.mistakes:
            return drill._record(replace(drill.answer, mistakes=(*drill.answer.mistakes, verdict.mistake)))
        return drill

    def hinted(self) -> Drill:
        return self.with_hints(self.hints_shown + 1)

    def with_hints(self, count: int) -> Drill:
        """Show at least that many hints."""
        return replace(self, hints_shown=min(max(count, self.hints_shown), len(self.question.hints)))

    def solved(self) -> Drill:
        """Show the solution. Asking for it before answering counts as a miss."""
        return replace(self, solution_shown=True)._count("shown")

    def _count(self, outcome: Outcome) -> Drill:
        if self.counted:
            return self
        topic, topics, right = self.question.topic, len(self.records), outcome == "right"
        old, due = self.records[topic], self.turn + (2 * topics if right else min(_SOON, topics))
        answer = self.history.new_answer(topic, self.question.seed, outcome, self.hints_shown > 0)
        record = TopicRecord(due, old.asked, old.tried + 1, old.right + right, missed_last=not right)
        if answer.is_repeat:  # it is not a first try, so it changes neither the score nor the order
            record = old
        return replace(self, records={**self.records, topic: record}, counted=True)._record(answer)

    def _record(self, answer: FirstAnswer) -> Drill:
        return replace(self, answer=answer, history=self.history.with_answer(answer))


def _ask(records: Mapping[str, TopicRecord], turn: int, topic: str, seed: int, history: History) -> Drill:
    old = records[topic]
    asked = question(topic, (seed + old.asked) % _SEEDS)
    record = replace(old, asked=old.asked + 1, due=turn + len(records))
    return Drill({**records, topic: record}, turn, asked, history=history)
