"""Reading what a student typed, and deciding whether it stands for a value. Nothing is ever evaluated."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Protocol

from kmlearn.core.errors import quote
from kmlearn.core.text import narrow
from kmlearn.practice.arithmetic import CalculationError, calculate

NOT_REACHED = "not reached"
LETTERS = "ABCDE"

Value = Fraction | frozenset[int] | str

_UNIT_AND_FULL_STOP = re.compile(r"( ?(year|month|week|day|hour|minute)s?)?\.?$")
_FLOAT_ERROR = Fraction(1, 10**9)
_UNREACHED = re.compile(
    r"((it )?(is|was|has) )?(not|never) (yet )?(been )?(reached|attained|defined|estimable)\b"
    r"|(unreached|undefined|none|no median|nr|ne|na|n/a|inf|infinity|∞)$"
)
_LONGER_THAN = re.compile(
    r"(?:>|(?:longer|more|greater|later) than|over|beyond|after) ?(.+)|([0-9]+) ?\+(?: \w+)?"
)


class UnreadableError(Exception):
    """The answer cannot be marked, so it is not wrong. The message says what to type."""


@dataclass(frozen=True)
class Typed:
    """`places` is how many decimals were typed. It is None for what is exact, such as a fraction."""

    value: Value
    places: int | None = None


class Kind(Protocol):
    """What may be written in a blank."""

    @property
    def advice(self) -> str: ...

    def read(self, text: str) -> Typed: ...

    def matches(self, typed: Typed, value: Value) -> bool: ...


def tidied(text: str) -> str:
    """Typed text in lower case, with single spaces and plain digits.

    >>> tidied(" Not   Reached "), tidied("３／８"), tidied("⅜")
    ('not reached', '3/8', '3/8')
    """
    if re.fullmatch(r"\s*[¼-¾⅐-⅞]\s*", text):
        text = unicodedata.normalize("NFKC", text)
    return " ".join(narrow(text).replace("⁄", "/").casefold().split())


def _unreadable(text: str, kind: Kind, reason: str = "") -> UnreadableError:
    sentences = [f"{quote(text)} cannot be read.", reason, kind.advice]
    if text.rstrip().endswith("+"):
        sentences.insert(1, "Leave out the + at the end, because this box takes only the number.")
    return UnreadableError(" ".join(filter(None, sentences)))


@dataclass(frozen=True)
class Number:
    """A number, or a calculation that gives one. This is the one rule for rounding, in tasks and in Practice.

    A count or a time is exact. With `least_places`, a decimal may be rounded to that many places or more, and may
    be `slack` out however many are typed, to allow for rounding along the way. A fraction must still be exact.
    `tolerance` is allowed to every answer, however it is written.
    """

    advice: str
    least_places: int | None = None
    slack: Fraction = Fraction(0)
    is_chance: bool = False
    tolerance: Fraction = Fraction(0)

    def read(self, text: str) -> Typed:
        last = re.split("[=≈]", text)[-1].strip()
        try:
            value, places = calculate(_UNIT_AND_FULL_STOP.sub("", last))
        except CalculationError as error:
            raise _unreadable(text, self, str(error)) from None
        if self.is_chance and not 0 <= value <= 1:
            raise UnreadableError(f"{quote(text)} is not between 0 and 1. For a percentage, add the % sign.")
        return Typed(value, places)

    def matches(self, typed: Typed, value: Value) -> bool:
        if is_within(typed, value, self.tolerance):
            return True
        if self.least_places is None or typed.places is None:
            return False
        # 0.5 may be 0.50 with its last zero left off.
        return is_within(typed, value, max(self.slack, half_unit(max(typed.places, self.least_places))))


def without_separators(text: str, right: object) -> str:
    """Remove the comma from a number such as 11,500 if the right answer is that large. Otherwise it is a point."""
    is_large = isinstance(right, Fraction) and abs(right) >= 1000
    return re.sub(r"(?<=\d),(?=\d{3}\b)", "", text) if is_large else text


def half_unit(places: int) -> Fraction:
    """The most that rounding to this many decimal places can change a number."""
    return Fraction(1, 2 * 10**places)


def is_within(typed: Typed, value: Value, distance: Fraction) -> bool:
    given = typed.value
    return isinstance(given, Fraction) and isinstance(value, Fraction) and abs(given - value) <= distance


CHANCE = Number("Give a fraction, a decimal or a percentage.", 2, Fraction(1, 1000), is_chance=True)
COUNT = Number("Give a number.")
TIME = Number("Give a time, as a number alone.")
ANY_NUMBER = Number("Give a number or a calculation, such as 7, 0.25, 3/8 or 1/8 + 1/7.")


def number_for_key(key: float | Fraction, within: float | None, is_count: bool) -> Number:
    """The rule for a number that the author of a task has written down as its answer.

    A Fraction is exact. A float such as 0.33 may itself have been rounded, so whatever rounds to it matches too.
    """
    if within is not None:
        return Number(ANY_NUMBER.advice, tolerance=Fraction(within) + _FLOAT_ERROR)
    if is_count:
        return Number(ANY_NUMBER.advice, tolerance=_FLOAT_ERROR)
    tolerance = _FLOAT_ERROR
    if not isinstance(key, Rational):
        places = -int(Decimal(repr(float(key))).as_tuple().exponent)
        tolerance += half_unit(max(places, 2))
    return Number(ANY_NUMBER.advice, CHANCE.least_places, CHANCE.slack, tolerance=tolerance)


@dataclass(frozen=True)
class Median:
    """A time, or any usual way of saying that the curve has not got to a half by `last_time`."""

    last_time: float
    advice = 'Give a time, or write "not reached".'

    def read(self, text: str) -> Typed:
        said = re.sub(r"^(the )?median( survival| time)*( is|:| =)? ?", "", text).strip(". ")
        if _UNREACHED.match(said):
            return Typed(NOT_REACHED)
        bound = _LONGER_THAN.fullmatch(said)
        typed = Number(self.advice).read((bound[1] or bound[2]) if bound else said)
        if bound and typed.value != self.last_time:
            raise UnreadableError(
                f"Say that the median is “longer than” a time only if follow-up ends at that time. {self.advice}"
            )
        return Typed(NOT_REACHED) if bound else typed

    def matches(self, typed: Typed, value: Value) -> bool:
        return typed.value == value


class EventCode:
    advice = "Write 1 for the event and 0 for censored."

    def read(self, text: str) -> Typed:
        codes = {"1": 1, "true": 1, "event": 1, "0": 0, "false": 0, "censored": 0}
        if text not in codes:
            raise _unreadable(text, self)
        return Typed(Fraction(codes[text]))

    def matches(self, typed: Typed, value: Value) -> bool:
        return typed.value == value


@dataclass(frozen=True)
class Members:
    """Some of the subjects, by their numbers."""

    noun: str
    size: int

    @property
    def advice(self) -> str:
        return f"List the {self.noun}s by their numbers, from 1 to {self.size}, with spaces between."

    def read(self, text: str) -> Typed:
        items = re.sub(rf"{self.noun}s?|\band\b|[,;{{}}()\[\]]|\.$", " ", text).split()
        if not items or not set(items) <= {str(number + 1) for number in range(self.size)}:
            raise _unreadable(text, self)
        if len(items) == 1:
            raise UnreadableError(f"Say which {self.noun}s they are, not how many there are. {self.advice}")
        return Typed(frozenset(map(int, items)))

    def matches(self, typed: Typed, value: Value) -> bool:
        return typed.value == value


def shown_letter(letter: str) -> str:
    """Write the letter of a choice as "(a)", so that it is not taken for a group named A."""
    return f"({letter.lower()})"


@dataclass(frozen=True)
class Choice:
    """A letter, or the words of a choice.

    A stored answer may have the words of an earlier release, so `former_wordings[i]` is read as choice i too.
    `ask` stands above the choices, in a question that has several lists of them.
    """

    choices: Sequence[str]
    former_wordings: Sequence[str] = ()
    ask: str = ""

    @property
    def lettered(self) -> list[str]:
        return [
            f"{shown_letter(letter)} {choice}" for letter, choice in zip(LETTERS, self.choices, strict=False)
        ]

    @property
    def advice(self) -> str:
        return f"Choose one of (a) to {shown_letter(LETTERS[len(self.choices) - 1])}."

    def read(self, text: str) -> Typed:
        for wordings in (self.choices, self.former_wordings):
            for letter, choice in zip(LETTERS, wordings, strict=False):
                if choice and text.strip("(). ") in (letter.casefold(), tidied(choice).strip("(). ")):
                    return Typed(letter)
        raise _unreadable(text, self)

    def matches(self, typed: Typed, value: Value) -> bool:
        return typed.value == value
