"""A study small enough for pencil and paper: how it is drawn, and how it is put to the student."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import Curve, curve_of
from kmlearn.core.risk_sets import count_risk_sets
from kmlearn.core.text import inflected, listing
from kmlearn.practice.dice import Dice
from kmlearn.practice.pencil import Row, Subject, product, until
from kmlearn.practice.settings import Setting
from kmlearn.scene.model import Table

LAST_TIME = 30
# Wide enough that two values never look alike at two decimals.
CLEAR_GAP = Fraction(2, 100)


@dataclass(frozen=True)
class Sample:
    setting: Setting
    subjects: Sequence[Subject]

    @cached_property
    def cohort(self) -> Cohort:
        time, event, entry = zip(*self.subjects, strict=True)
        label = words.capital(self.setting.noun)
        return Cohort(time, event, entry=entry if any(entry) else None, label=label, unit=self.setting.units)

    @cached_property
    def curve(self) -> Curve:
        return curve_of(self.cohort)

    @cached_property
    def rows(self) -> list[Row]:
        """The right table, as the core counts it. Most samples are turned down, so no Cohort is made yet."""
        time, event, entry = np.array(self.subjects, dtype=float).T.copy()
        sets = count_risk_sets(time, event > 0, joins=entry if entry.any() else None)
        columns = (sets.time.tolist(), sets.at_risk.tolist(), sets.events.tolist())
        return [Row(as_time(t), n, d) for t, n, d in zip(*columns, strict=True) if d]

    def survival(self, t: float) -> Fraction:
        return product(until(self.rows, t))

    @property
    def is_clear_of_half(self) -> bool:
        """Programs differ on the median where S is exactly a half, and rounding can tip it when near."""
        return all(are_apart([self.survival(row.time), Fraction(1, 2)]) for row in self.rows)

    def moment(self, t: float | Fraction) -> str:
        return words.duration(float(t), self.setting.units)

    def named(self, positions: Iterable[int]) -> str:
        """Such as "pumps 2 and 5"."""
        numbers = [str(position + 1) for position in sorted(positions)]
        return f"{inflected(self.setting.noun, len(numbers))} {listing(numbers)}"

    @property
    def typed_times(self) -> list[str]:
        return [f"{subject.time}{'' if subject.event else '+'}" for subject in self.subjects]

    @property
    def presented(self) -> list[str | Table]:
        """The story, and a table with a column for each subject."""
        setting, size = self.setting, len(self.subjects)
        rows = [["Exit" if self.cohort.has_entry else "Time", *self.typed_times]]
        if self.cohort.has_entry:
            rows.insert(0, ["Entry", *(str(subject.entry) for subject in self.subjects)])
        header = [words.capital(setting.noun), *(str(position + 1) for position in range(size))]
        return [
            setting.opening_for_times(size),
            Table(header, rows, words_first=True),
        ]


def as_time(time: float) -> Any:
    """Drawn times are whole. An instructor's own need not be."""
    return int(time) if time % 1 == 0 else time


def in_order(subjects: Iterable[Subject]) -> list[Subject]:
    """By time, and at a tie the events first."""
    return sorted(subjects, key=lambda subject: (subject.time, not subject.event, subject.entry))


def draw_untied(dice: Dice, size: int, censored: int) -> list[Subject]:
    times = dice.several(range(2, LAST_TIME + 1), size)
    return in_order(Subject(time, i >= censored) for i, time in enumerate(times))


def draw_tied(dice: Dice, size: int, censored: int) -> list[Subject]:
    """One or two events, and one or two censorings, fall on the time of another event."""
    tied = [True] * dice.between(1, 2) + [False] * dice.between(1, 2)
    subjects = draw_untied(dice, size - len(tied), censored - tied.count(False))
    early = [subject.time for subject in subjects if subject.event][:4]
    return in_order([*subjects, *(Subject(dice.pick(early), event) for event in tied)])


def are_apart(values: Iterable[Fraction], gap: Fraction = CLEAR_GAP) -> bool:
    return all(high - low >= gap for low, high in pairwise(sorted(values)))
