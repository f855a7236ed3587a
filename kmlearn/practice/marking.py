"""The marker, for every topic and every task. It takes some blanks, and the wrong answers that are foreseen."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from kmlearn.core import words
from kmlearn.core.text import listing
from kmlearn.practice import answers
from kmlearn.practice.answer_texts import one_text_each
from kmlearn.practice.answers import Kind, Number, Typed, UnreadableError, Value
from kmlearn.practice.mistakes import likely
from kmlearn.practice.verdict import Verdict

RIGHT, NOT_RIGHT = "Right.", "Not right."
NEAR_MISS = (
    "Your answer is close, so check your rounding. Keep fractions, or four decimal places, until the last step. "
    "Also check that your formula is the exact one."
)
_MAX_REMARKS = 2
_MAX_NAMES_LENGTH = 70
_NEAR = Fraction(1, 100)


@dataclass(frozen=True)
class Blank:
    """One thing to fill in, and its right value.

    `rounded` holds the values that a student reaches by rounding correctly along the way. `follows` takes the
    student's numbers for the earlier blanks, and gives the values that follow from them here.
    """

    name: str
    kind: Kind
    right: Value
    rounded: Sequence[Fraction] = ()
    follows: Callable[[Sequence[Fraction]], Iterable[Fraction]] | None = None
    nudge: str = "Check your working, or ask for a hint."

    @property
    def label(self) -> str:
        """`name` fits within a sentence, and this stands beside a box."""
        return words.capital(self.name.removeprefix("the ")) if self.name.startswith("the ") else self.name

    def read(self, text: str) -> Typed:
        return self.kind.read(answers.without_separators(text, self.right))

    def accepts(self, typed: Typed) -> bool:
        return any(self.kind.matches(typed, value) for value in (self.right, *self.rounded))


@dataclass(frozen=True)
class Diagnosis:
    """A wrong answer that is foreseen: its `values` go by the position of the blank."""

    mistake: str | None
    values: Mapping[int, Value]
    explanation: str

    @property
    def remark(self) -> str:
        return likely(self.mistake, self.explanation) if self.mistake else self.explanation


def mark(answer: object, blanks: Sequence[Blank], diagnoses: Sequence[Diagnosis], praise: str) -> Verdict:
    """Mark an answer to the blanks. `praise` is said after a right answer."""
    try:
        texts = one_text_each(answer, [blank.kind for blank in blanks])
    except UnreadableError as error:
        return Verdict(None, None, str(error))
    entries: dict[int, Typed] = {}
    for i, (blank, text) in enumerate(zip(blanks, texts, strict=True)):
        try:
            if text:
                entries[i] = blank.read(text)
                known_wrong = [d.values[i] for d in diagnoses if i in d.values]
                refuse_rough(blank, entries[i], known_wrong)
                refuse_bare_percentage(blank, entries[i], known_wrong)
        except UnreadableError as error:
            has_slipped = any(not blanks[j].accepts(entries[j]) for j in entries if j < i)
            if isinstance(error, _TooRoughError) and has_slipped and _is_carried(i, blanks, entries):
                continue
            marks = tuple("unreadable" if j == i else "empty" for j in range(len(blanks)))
            return Verdict(None, None, f"For {blank.name}: {error}" if len(blanks) > 1 else str(error), marks)
    return _judge(entries, blanks, diagnoses, praise)


def _judge(
    entries: Mapping[int, Typed], blanks: Sequence[Blank], diagnoses: Sequence[Diagnosis], praise: str
) -> Verdict:
    marks = ["empty"] * len(blanks)
    found: list[Diagnosis] = []
    unexplained = []
    for i, typed in entries.items():
        blank, foreseen = blanks[i], any(i in known.values for known in found)
        # Going on rightly from one's own rounded entries is right.
        honest = "wrong" not in marks and any(
            blank.kind.matches(typed, value) for value in _following(i, blanks, entries)
        )
        if blank.accepts(typed) or honest:
            marks[i] = "right"
        elif (foreseen and blank.follows) or ("wrong" in marks and _is_carried(i, blanks, entries)):
            marks[i] = "carried"
        else:
            marks[i] = "wrong"
            if not foreseen and (diagnosis := _diagnose(i, entries, blanks, diagnoses)):
                found.append(diagnosis)
            else:
                unexplained.append(i)

    if "wrong" not in marks:
        if empty := marks.count("empty"):
            left = f"Right so far, with {words.counted(empty, 'blank')} still to fill in."
            return Verdict(None, None, left, tuple(marks))
        return Verdict(True, None, f"{RIGHT} {praise}".strip(), tuple(marks))

    remarks = list(dict.fromkeys(diagnosis.remark for diagnosis in found[:_MAX_REMARKS]))
    if len(blanks) == 1 and unexplained:
        remarks.append(_no_diagnosis(blanks[0], entries[0]))
    elif len(blanks) > 1 and (unexplained or len(found) > _MAX_REMARKS):
        names = [blank.name for blank, given in zip(blanks, marks, strict=True) if given == "wrong"]
        listed = listing(names if len(names) <= 4 else [*names[:3], "the others"])
        is_too_long = len(names) > 1 and len(listed) > _MAX_NAMES_LENGTH
        remarks.append(f"Look again at {'the boxes that are marked as wrong' if is_too_long else listed}.")
    if carried := marks.count("carried"):
        others = words.counted(carried, "other box", "other boxes")
        remarks.append(
            f"This mistake also changes {others}, marked “follows”. That does not count as another mistake."
        )
    mistake = next((diagnosis.mistake for diagnosis in found if diagnosis.mistake), None)
    # The replies to two blanks can give the same fact.
    sentences = dict.fromkeys(re.split(r"(?<=\.) ", " ".join([NOT_RIGHT, *remarks])))
    return Verdict(False, mistake, " ".join(sentences), tuple(marks))


def _following(i: int, blanks: Sequence[Blank], entries: Mapping[int, Typed]) -> Iterable[Fraction]:
    """What the student's own earlier entries lead to in this blank."""
    if (follows := blanks[i].follows) is None:
        return ()
    earlier = [entries[j].value if j in entries else blanks[j].right for j in range(i)]
    return follows([value for value in earlier if isinstance(value, Fraction)])


def _is_carried(i: int, blanks: Sequence[Blank], entries: Mapping[int, Typed]) -> bool:
    return any(_follows(blanks[i].kind, entries[i], value) for value in _following(i, blanks, entries))


def _follows(kind: Kind, typed: Typed, value: Fraction) -> bool:
    # The student may have written a rounded number down and gone on with the exact one.
    may_be_rounded = isinstance(kind, Number) and kind.least_places is not None
    near = max(_NEAR, abs(value) / 200)  # three significant figures are enough for a large number
    return kind.matches(typed, value) or (may_be_rounded and answers.is_within(typed, value, near))


def _diagnose(
    wrong: int, entries: Mapping[int, Typed], blanks: Sequence[Blank], diagnoses: Sequence[Diagnosis]
) -> Diagnosis | None:
    """The diagnosis that foresees most of what was written. If two fit equally, naming one is a guess."""

    def foreseen(diagnosis: Diagnosis) -> int:
        filled = [i for i in diagnosis.values if i in entries]
        if all(blanks[i].kind.matches(entries[i], diagnosis.values[i]) for i in filled):
            return len(filled)
        return 0

    fits = [(foreseen(diagnosis), diagnosis) for diagnosis in diagnoses if wrong in diagnosis.values]
    most = max((count for count, _ in fits), default=0)
    best = [diagnosis for count, diagnosis in fits if count == most]
    return best[0] if most and len(best) == 1 else None


def _no_diagnosis(blank: Blank, typed: Typed) -> str:
    if is_near_miss(blank, typed):
        return NEAR_MISS
    return f"Your answer does not match any of the usual mistakes. {blank.nudge}"


def is_near_miss(blank: Blank, typed: Typed) -> bool:
    """Whether a wrong answer is close enough to come from rounding too early."""
    may_be_rounded = isinstance(blank.kind, Number) and bool(blank.kind.least_places)
    return may_be_rounded and answers.is_within(typed, blank.right, _NEAR)


class _TooRoughError(UnreadableError):
    pass


def refuse_rough(blank: Blank, typed: Typed, known_wrong: Iterable[Value] = ()) -> None:
    """Raise UnreadableError for an answer with too few decimals to mark, such as 0.4 for 0.375.

    It is marked after all if a known mistake gives just that value.
    """
    kind = blank.kind
    if not (isinstance(kind, Number) and typed.places and typed.places < (kind.least_places or 0)):
        return
    explained = blank.accepts(typed) or any(kind.matches(typed, value) for value in known_wrong)
    if not explained and answers.is_within(typed, blank.right, answers.half_unit(typed.places)):
        raise _TooRoughError(
            "Your answer is near the right value, but it is not precise enough. Check your working, and give at least "
            "two decimal places."
        )


def refuse_bare_percentage(blank: Blank, typed: Typed, known_wrong: Iterable[Value] = ()) -> None:
    """Raise UnreadableError for a right proportion that was typed as a percentage with no sign, such as 59 for 0.59."""
    if not (isinstance(blank.right, Fraction) and isinstance(typed.value, Fraction)):
        return
    if not 0 < blank.right < 1 < typed.value or any(
        blank.kind.matches(typed, value) for value in known_wrong
    ):
        return
    if blank.accepts(Typed(typed.value / 100, (typed.places or 0) + 2)):
        raise UnreadableError("This number is 100 times too large. If it is a percentage, add the % sign.")
