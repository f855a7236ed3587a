"""The kinds of answer that need no picture: a choice, a typed number, and a state to reach."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from numbers import Real
from typing import Any, NamedTuple

from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.core.errors import DataError, check_choice
from kmlearn.explainers.answer_controls import box_rows
from kmlearn.explainers.tasks.target import Target
from kmlearn.practice import marking
from kmlearn.practice.answer_texts import MAX_ANSWER_LENGTH
from kmlearn.practice.answers import (
    ANY_NUMBER,
    Typed,
    UnreadableError,
    number_for_key,
    tidied,
    without_separators,
)
from kmlearn.practice.mistakes import TITLES
from kmlearn.scene.controls import ControlRow, Menu, Prose, TextBox
from kmlearn.scene.model import Chart, Table

Text = str | Callable[[Any], str]  # words, or a function of the explainer that gives them
WrongAnswers = Mapping[Any, Text | tuple[str, Text]]  # a reply, or the name of a mistake and a reply

ENTER = ("enter",)


class Judgement(NamedTuple):
    """`is_right` is None if the answer is unfinished. `reply` is empty if there is nothing particular to say."""

    is_right: bool | None
    reply: Text = ""
    mistakes: tuple[str, ...] = ()
    marks: tuple[str, ...] = ()  # for each box, where there are several
    is_near_miss: bool = False


def say(text: Text, explainer: Any) -> str:
    return str(text(explainer) if callable(text) else text)


def split_wrong(wrong: WrongAnswers) -> tuple[dict[Any, Text], dict[Any, str]]:
    """The reply to each wrong answer, and the name of the mistake for those that have one."""
    replies, mistakes = dict[Any, Text](), dict[Any, str]()
    for answer, reply in wrong.items():
        if not isinstance(reply, tuple):
            replies[answer] = reply
        elif len(reply) == 2:
            mistakes[answer], replies[answer] = check_choice("A mistake's name", reply[0], TITLES), reply[1]
        else:
            raise DataError("A reply in wrong is a string, or a pair: the name of a mistake, and a string.")
    return replies, mistakes


def _read_typed(text: str) -> Typed:
    if not text.strip():
        raise UnreadableError(ANY_NUMBER.advice)
    # A + after a time says that it is censored.
    return ANY_NUMBER.read(tidied(text).removesuffix("+"))


def read_number(text: str) -> float:
    if len(text) > MAX_ANSWER_LENGTH:
        raise UnreadableError(f"That is too long for an answer. {ANY_NUMBER.advice}")
    return float(_read_typed(text).value)  # type: ignore[arg-type]


def written(value: float) -> str:
    """A right answer, as the student is shown it."""
    return words.chance(value) if 0 < value < 1 else words.number(value)


class AnswerKind:
    """How one kind of answer is entered, judged and drawn.

    What the student has `given` is always one string, so that it can be kept between visits as it is.
    """

    def __init__(self, wrong: WrongAnswers) -> None:
        self.wrong, self.mistakes = split_wrong(wrong)

    def entry_rows(self, given: str, marks: Sequence[str], explainer: Any) -> list[ControlRow]:
        """The controls in which the answer is entered."""
        raise NotImplementedError

    def judge(self, given: str, explainer: Any, charts: Sequence[Chart]) -> Judgement:
        """Mark the answer. One that cannot be read raises UnreadableError, and is not wrong."""
        raise NotImplementedError

    def quoted(self, given: str) -> str:
        """A sentence that recalls a prediction."""
        return ""

    @property
    def solved(self) -> str:
        """A sentence that gives the answer."""
        return ""

    def tables(self, is_done: bool) -> list[Table]:
        """Any table that the student fills in: empty before the task is done, and complete after."""
        return []

    def drawn(self, charts: Sequence[Chart], given: str, is_done: bool) -> Sequence[Chart]:
        """The charts, with the student's answer or the goal drawn on them."""
        return charts

    def touched(self, given: str, chart: Chart, x: Array, y: Array) -> str:
        """The answer after the pointer has gone along this path."""
        return given

    def with_box(self, given: str, box: int, text: str) -> str:
        """The answer after this text is typed in one of several boxes."""
        return given

    def _foreseen(self, wrong_answer: Any) -> Judgement:
        mistake = self.mistakes.get(wrong_answer)
        return Judgement(False, self.wrong[wrong_answer], (mistake,) if mistake else ())


class Goal(AnswerKind):
    """A state to reach. Each condition is a Target or a function of the explainer, and all of them must hold."""

    def __init__(self, conditions: Sequence[Callable[[Any], object]], wrong: WrongAnswers) -> None:
        if not all(map(callable, wrong)):
            raise DataError("Where the answer is a function of the explainer, each key of wrong is one too.")
        super().__init__(wrong)
        self.conditions = conditions
        self.targets = [condition for condition in conditions if isinstance(condition, Target)]

    def answer(self, explainer: Any) -> bool:
        return all(condition(explainer) for condition in self.conditions)

    def entry_rows(self, given: str, marks: Sequence[str], explainer: Any) -> list[ControlRow]:
        if not self.targets:
            return []
        is_reached = self.answer(explainer)
        lines = [target.progress(explainer) for target in self.targets]
        if not is_reached and all(target(explainer) for target in self.targets):
            lines.append("But another part of the task is not met yet. Read the task again.")
        return [ControlRow([Prose(lines, "goal", tone="right" if is_reached else "neutral")])]

    def judge(self, given: str, explainer: Any, charts: Sequence[Chart]) -> Judgement:
        if self.answer(explainer):
            return Judgement(True)
        for is_wrong_state in self.wrong:
            if is_wrong_state(explainer):
                return self._foreseen(is_wrong_state)
        return Judgement(False)

    def drawn(self, charts: Sequence[Chart], given: str, is_done: bool) -> Sequence[Chart]:
        for number, target in enumerate(self.targets):
            charts = target.drawn(charts, f"goal {number}")
        return charts


class Choose(AnswerKind):
    def __init__(self, answer: str, wrong: WrongAnswers) -> None:
        if not wrong or answer in wrong or not all(isinstance(choice, str) for choice in wrong):
            raise DataError(
                "A choice needs others beside it. Give them as wrong={'its words': 'your reply'}."
            )
        super().__init__(wrong)
        self.answer = answer

    def entry_rows(self, given: str, marks: Sequence[str], explainer: Any) -> list[ControlRow]:
        # In the order of the alphabet, which says nothing of the answer.
        choices = {choice: choice for choice in sorted([self.answer, *self.wrong])}
        return [ControlRow([Menu("", ENTER, given, choices, "choices")], is_answer=True)]

    def judge(self, given: str, explainer: Any, charts: Sequence[Chart]) -> Judgement:
        if given == self.answer:
            return Judgement(True)
        if given not in self.wrong:
            raise UnreadableError("Choose one of the answers first.")
        return self._foreseen(given)

    def quoted(self, given: str) -> str:
        return f"You said “{given}”."

    @property
    def solved(self) -> str:
        return f"The answer is “{self.answer}”."


class TypeNumber(AnswerKind):
    """A number, which is read and rounded by the same rules as in Practice."""

    def __init__(
        self,
        answer: float | Fraction,
        wrong: WrongAnswers,
        within: float | None,
        label: str,
        is_guess: bool = False,
    ) -> None:
        if answer in wrong or not all(isinstance(value, Real) for value in wrong):
            raise DataError("Where the answer is a number, each key of wrong is another number.")
        super().__init__(wrong)
        self._key, self.answer = answer, float(answer)
        self.within, self.label, self.is_guess = within, label or "Your answer", is_guess

    def entry_rows(self, given: str, marks: Sequence[str], explainer: Any) -> list[ControlRow]:
        return box_rows([TextBox(self.label, ENTER, given, wants_focus=True)])

    def tolerance(self, charts: Sequence[Chart]) -> float | None:
        """How far from a known number an answer may be. None leaves that to the rule for rounding."""
        return self.within

    def judge(self, given: str, explainer: Any, charts: Sequence[Chart]) -> Judgement:
        given = self._without_separators(given)
        value, typed = read_number(given), _read_typed(given)
        known, within = [*self.wrong, self._key], self.tolerance(charts)
        are_counts = all(number % 1 == 0 for number in known)
        blanks = {
            number: marking.Blank(
                "the answer", number_for_key(number, within, are_counts), as_fraction(number)
            )
            for number in known
        }
        matching = [number for number in known if blanks[number].accepts(typed)]
        if not matching and self.is_guess:
            return Judgement(False)
        if not matching:
            marking.refuse_rough(blanks[self._key], typed)
            marking.refuse_bare_percentage(blanks[self._key], typed)
            return Judgement(False, is_near_miss=marking.is_near_miss(blanks[self._key], typed))
        # The nearest, so that no tolerance lets a known mistake pass.
        nearest = min(matching, key=lambda number: abs(number - value))
        return Judgement(True) if nearest == self._key else self._foreseen(nearest)

    def _without_separators(self, given: str) -> str:
        return without_separators(given, as_fraction(self.answer))

    def quoted(self, given: str) -> str:
        return f"You said {words.clipped(given, 30)}."

    @property
    def solved(self) -> str:
        return f"The answer is {written(self.answer)}."


def as_fraction(number: Any) -> Fraction:
    return number if isinstance(number, Fraction) else Fraction(float(number))
