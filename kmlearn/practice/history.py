"""What a student has done, read from the entries of their progress. docs/progress.md gives the format.

Each first answer has an entry of its own, and its key holds the moment at which it was given. So two tabs, two
kernels or two files never write the same key for different answers, and they combine by union.
An entry whose value is None is one that the host is to remove. An entry that cannot be read is passed over.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any, Literal, NamedTuple

from kmlearn.practice.questions import LARGEST_SEED

Outcome = Literal["right", "wrong", "shown"]

# Answers that are this far apart were given on different occasions.
OCCASION_GAP = timedelta(hours=1)
# For each topic. Older answers are added to the topic's tally, and their own entries are removed.
ANSWERS_KEPT = 40


def now() -> datetime:
    """The present moment, on the student's own clock."""
    return datetime.now().astimezone()


@dataclass(frozen=True)
class FirstAnswer:
    """The first answer to one question, and every named mistake that was made in that question."""

    topic: str
    seed: int
    time: datetime
    outcome: Outcome
    is_hinted: bool = False
    is_repeat: bool = False
    mistakes: tuple[str, ...] = ()

    @property
    def key(self) -> str:
        return f"answer {self.topic} {self.seed} {_written(self.time)}"

    @property
    def kept(self) -> dict[str, Any]:
        extras = {"hinted": self.is_hinted, "repeat": self.is_repeat, "mistakes": list(self.mistakes)}
        return {"outcome": self.outcome} | {name: value for name, value in extras.items() if value}

    @classmethod
    def read(cls, key: str, kept: object) -> FirstAnswer | None:
        match key.split(" "), kept:
            case ["answer", topic, seed, written], {
                "outcome": "right" | "wrong" | "shown" as outcome,
                **rest,
            }:
                if (time := _read_time(written)) and seed.isdecimal() and len(seed) < 10:
                    flags = bool(rest.get("hinted")), bool(rest.get("repeat"))
                    answer = cls(topic, int(seed), time, outcome, *flags, mistakes_in(kept))
                    return answer if answer.key == key else None
        return None


class Tally(NamedTuple):
    """How many questions on a topic were answered, and how many of them rightly at the first try."""

    tried: int = 0
    right: int = 0
    missed_last: bool = False

    def plus(self, answers: Sequence[FirstAnswer]) -> Tally:
        """Add these answers, except those to a question that had been answered before."""
        firsts = [answer for answer in answers if not answer.is_repeat]
        if not firsts:
            return self
        right = sum(answer.outcome == "right" for answer in firsts)
        return Tally(self.tried + len(firsts), self.right + right, firsts[-1].outcome != "right")


@dataclass(frozen=True)
class History:
    """It never changes: a new answer gives a new History."""

    entries: Mapping[str, Any] = field(default_factory=dict)

    def answers(self, topic: str) -> Sequence[FirstAnswer]:
        """The answers on a topic that still have their own entries, oldest first."""
        until = self._older(topic)[1]
        return [answer for answer in self._answers.get(topic, ()) if not until or answer.time > until]

    def tally(self, topic: str) -> Tally:
        return self._older(topic)[0].plus(self.answers(topic))

    def has_seen(self, topic: str, seed: int) -> bool:
        return self.first_unseen(topic, seed) != seed

    def first_unseen(self, topic: str, seed: int) -> int:
        """The first seed, from this one upwards, whose question has not been answered."""
        seen = {answer.seed for answer in self._answers.get(topic, ())}
        # A tally has no seeds. Practice counts upwards from 0, so those are taken to be the ones that it covers.
        seed = max(seed, self._older(topic)[0].tried) % (LARGEST_SEED + 1)
        while seed in seen:
            seed = (seed + 1) % (LARGEST_SEED + 1)
        return seed

    def new_answer(
        self, topic: str, seed: int, outcome: Outcome, is_hinted: bool = False, mistakes: tuple[str, ...] = ()
    ) -> FirstAnswer:
        """An answer that is given now. It comes after the topic's earlier answers, even if the clock was put back."""
        time = datetime.fromisoformat(_written(now()))
        if earlier := self.answers(topic):
            time = max(time, earlier[-1].time + timedelta(milliseconds=1))
        return FirstAnswer(topic, seed, time, outcome, is_hinted, self.has_seen(topic, seed), mistakes)

    def with_answer(self, answer: FirstAnswer) -> History:
        return History({**self.entries, answer.key: answer.kept})._shortened(answer.topic)

    def with_entries(self, entries: Mapping[str, Any]) -> History:
        return History({**self.entries, **entries})

    @cached_property
    def _answers(self) -> dict[str, list[FirstAnswer]]:
        found = [FirstAnswer.read(key, kept) for key, kept in self.entries.items()]
        by_topic: dict[str, list[FirstAnswer]] = {}
        for answer in sorted(filter(None, found), key=lambda answer: (answer.time, answer.seed)):
            by_topic.setdefault(answer.topic, []).append(answer)
        return by_topic

    def _older(self, topic: str) -> tuple[Tally, datetime | None]:
        """The tally of the answers that have no entries, and the time of the last of them. Version 1 had no times."""
        match self.entries.get(f"tally {topic}"):
            case {"tried": int(tried), "right": int(right), "missed_last": bool(missed), **rest} if (
                0 <= right <= tried
            ):
                return Tally(tried, right, missed), _read_time(rest.get("until"))
        return Tally(), None

    def _shortened(self, topic: str) -> History:
        if not (answers := self.answers(topic)):
            return self
        # However long this occasion is, one earlier answer stays: without it a secure skill would become shaky.
        recent = sum(answers[-1].time - answer.time < OCCASION_GAP for answer in answers) + 1
        old = answers[: -max(ANSWERS_KEPT, recent)]
        if not old:
            return self
        until = old[-1].time
        tally = self._older(topic)[0].plus(old)._asdict() | {"until": _written(until)}
        removed = dict.fromkeys(answer.key for answer in self._answers[topic] if answer.time <= until)
        return self.with_entries({**removed, f"tally {topic}": tally})


def mistakes_in(kept: object) -> tuple[str, ...]:
    """The names of the mistakes in the entry of an answer, a task or a draft."""
    names = kept.get("mistakes") if isinstance(kept, dict) else None
    return tuple(dict.fromkeys(map(str, names))) if isinstance(names, list) else ()


def _written(time: datetime) -> str:
    return time.isoformat(timespec="milliseconds")


def _read_time(text: object) -> datetime | None:
    try:
        time = datetime.fromisoformat(str(text))
    except ValueError:
        return None
    return time if time.tzinfo and 2000 < time.year < 9000 else None
