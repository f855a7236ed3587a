"""Questions of judgement, where the student picks one claim and every claim has its own explanation."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from kmlearn.core.cohort import Cohort
from kmlearn.practice.answers import LETTERS, Choice, shown_letter
from kmlearn.practice.dice import Dice
from kmlearn.practice.marking import Blank, Diagnosis
from kmlearn.practice.problem import Problem
from kmlearn.scene.model import Table


@dataclass(frozen=True)
class Claim:
    """One choice, and what to tell the student who picks it.

    `formerly` is its text in an earlier release, if that was different. A stored answer may have those words.
    """

    text: str
    explanation: str
    mistake: str | None = None
    holds: bool = False
    formerly: str = ""


def length_picker(*facts: object) -> Callable[[str, str], str]:
    """Make a function that picks the short or the long wording of a claim, so that length gives nothing away.

    It has its own dice, which depend on some facts about the question. So it cannot change a released draw.
    """
    dice = Dice(f"wording/{facts}")
    return lambda short, long: dice.pick((short, long))


def choose(
    given: Sequence[str | Table],
    ask: str,
    claims: Sequence[Claim],
    hints: Sequence[str],
    cohort: Cohort | None = None,
) -> Problem:
    """Make a multiple-choice question. Exactly one of the claims must hold."""
    lettered = dict(zip(LETTERS, claims, strict=False))
    ((right, best),) = ((letter, claim) for letter, claim in lettered.items() if claim.holds)
    others = {letter: claim for letter, claim in lettered.items() if not claim.holds}
    kind = Choice([claim.text for claim in claims], [claim.formerly for claim in claims])
    return Problem(
        given=given,
        ask=ask,
        blanks=[Blank("Answer", kind, right)],
        key=[f"{shown_letter(right)} {best.text}"],
        diagnoses=[
            Diagnosis(claim.mistake, {0: letter}, claim.explanation) for letter, claim in others.items()
        ],
        hints=hints,
        working=[
            f"Answer {shown_letter(right)} is right. {best.explanation}",
            *(
                f"Answer {shown_letter(letter)} is wrong. {claim.explanation}"
                for letter, claim in others.items()
            ),
        ],
        praise=best.explanation,
        cohort=cohort,
    )
