"""A list of questions that a student works through: a review, or a test."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

from kmlearn.practice.answers import UnreadableError, tidied
from kmlearn.practice.drill import Draft
from kmlearn.practice.problem import Question
from kmlearn.practice.questions import TOPICS, question

MAX_QUESTIONS = 40

drawn = lru_cache(2 * MAX_QUESTIONS)(question)


@dataclass(frozen=True)
class QuestionPaper:
    """The topic of each question and the work on it so far. `at` is the position of the question on show."""

    topics: tuple[str, ...]
    drafts: tuple[Draft, ...]
    at: int = 0

    @classmethod
    def of(cls, questions: Iterable[tuple[str, int]]) -> QuestionPaper:
        topics, seeds = zip(*questions, strict=True)
        return cls(topics, tuple(map(Draft, seeds)))

    @classmethod
    def read(cls, kept: object) -> QuestionPaper | None:
        """The unfinished paper that a host kept, or None if what it kept cannot be read."""
        match kept:
            case {"questions": list(questions), "at": int(at)} if 0 <= at < len(questions) <= MAX_QUESTIONS:
                drafts = tuple(filter(None, map(Draft.read, questions)))
                if len(drafts) == len(questions):
                    topics = tuple(str(each.get("topic")) for each in questions)
                    return cls(topics, drafts, at) if TOPICS.keys() >= set(topics) else None
        return None

    @property
    def kept(self) -> dict[str, Any]:
        pairs = zip(self.topics, self.drafts, strict=True)
        return {"at": self.at, "questions": [{"topic": topic, **draft.kept} for topic, draft in pairs]}

    def __len__(self) -> int:
        return len(self.topics)

    def question(self, position: int) -> Question:
        return drawn(self.topics[position], self.drafts[position].seed)

    def boxes(self, position: int) -> tuple[str, ...]:
        """The text of each box of a question."""
        count = len(self.question(position).problem.blanks)
        return (*self.drafts[position].boxes, *[""] * count)[:count]

    def is_complete(self, position: int) -> bool:
        """Whether every box of a question holds something that can be read. It says nothing of right or wrong."""
        if not any(self.drafts[position].boxes):
            return False
        texts = [tidied(text) for text in self.boxes(position)]
        if not all(texts):
            return False
        try:
            for blank, text in zip(self.question(position).problem.blanks, texts, strict=True):
                blank.read(text)
        except UnreadableError:
            return False
        return True

    def with_text(self, box: int, text: str) -> QuestionPaper:
        boxes = tuple(text if i == box else old for i, old in enumerate(self.boxes(self.at)))
        return self._with_draft(replace(self.drafts[self.at], boxes=boxes))

    def with_hints(self, count: int) -> QuestionPaper:
        return self._with_draft(replace(self.drafts[self.at], hints=count))

    def _with_draft(self, draft: Draft) -> QuestionPaper:
        return replace(self, drafts=(*self.drafts[: self.at], draft, *self.drafts[self.at + 1 :]))
