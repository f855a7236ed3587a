"""Ask where somebody else's Kaplan-Meier table first goes wrong, and what its last value should be."""

from dataclasses import replace
from fractions import Fraction

from kmlearn.core import words
from kmlearn.data.datasets import dataset
from kmlearn.practice import mistakes
from kmlearn.practice.answers import TIME
from kmlearn.practice.dice import Dice
from kmlearn.practice.explanations import explain, survival_diagnoses, wrong_survivals
from kmlearn.practice.marking import Blank, Diagnosis
from kmlearn.practice.pencil import Row, Subject, product, until
from kmlearn.practice.problem import Problem
from kmlearn.practice.sample import Sample, are_apart, draw_tied
from kmlearn.practice.settings import Settings
from kmlearn.practice.topics.survival import ALWAYS
from kmlearn.practice.working import survival_blank, survival_lines
from kmlearn.scene.model import Table

_PLANTED = (
    "censored_stay_at_risk",
    "censored_dropped",
    "censoring_as_event",
    "censored_leave_first",
    "risk_set_after",
    "ties_as_one",
)


def ten_patients(dice: Dice, settings: Settings) -> Problem:
    """Ask about the wrong table that some published introductions print for the ten patients."""
    cohort = dataset("ten_patients")
    subjects = [
        Subject(int(time), bool(event)) for time, event in zip(cohort.time, cohort.event, strict=True)
    ]
    setting = replace(settings[0], span="until death") if settings[0].noun == "patient" else settings[0]
    return _ask(Sample(setting, subjects), "censored_stay_at_risk")


def find_mistake(dice: Dice, settings: Settings) -> Problem:
    setting, planted = dice.pick(settings), dice.pick(_PLANTED)
    while True:
        sample = Sample(setting, draw_tied(dice, dice.between(8, 10), dice.between(3, 4)))
        shown = mistakes.table_with(planted, sample.subjects)
        if 4 <= len(shown) <= 6 and all(row.d <= row.n for row in shown):
            right = sample.survival(sample.rows[-1].time)
            if right > 0 and are_apart([right, *_wrong_endings(sample, planted).values()]):
                return _ask(sample, planted)


def _wrong_endings(sample: Sample, planted: str) -> dict[str, Fraction]:
    return wrong_survivals(sample, sample.rows[-1].time, (*ALWAYS, planted))


def _ask(sample: Sample, planted: str) -> Problem:
    last = sample.rows[-1].time
    shown = until(mistakes.table_with(planted, sample.subjects), last)
    first = next(row.time for row in shown if row not in sample.rows)
    cells = [
        [str(row.time), str(row.n), str(row.d), words.chance(product(shown[: i + 1]))]
        for i, row in enumerate(shown)
    ]
    found = f"The mistake is that {mistakes.TITLES[planted]}. {explain(planted, sample, last, 'The author')}"
    return Problem(
        given=[
            *sample.presented,
            Table(["tᵢ", "nᵢ", "dᵢ", "Ŝ(tᵢ)"], cells, "A Kaplan-Meier table for these data"),
        ],
        ask="In this table, nᵢ is the number at risk and dᵢ is the number of events at time tᵢ. The author has "
        "made a mistake. Which row is the first with a mistake? Give its time tᵢ. What is the correct estimate of "
        f"S({last})?",
        blanks=[Blank("the first wrong tᵢ", TIME, Fraction(first)), survival_blank(sample, last)],
        key=[str(first), words.in_full(sample.survival(last))],
        diagnoses=[
            *(_other_row(row, first) for row in shown if row.time != first),
            *(
                _copied(each) if each.mistake == planted else each
                for each in survival_diagnoses(sample, last, _wrong_endings(sample, planted), blank=1)
            ),
        ],
        hints=[
            "The author has multiplied correctly. Check nᵢ and dᵢ against the data, one row at a time.",
            "nᵢ should count every time that is tᵢ or longer, with or without a +. "
            "dᵢ should count the times that equal tᵢ and have no +.",
            f"The author's mistake is that {mistakes.TITLES[planted]}.",
        ],
        working=[f"The first wrong row is at {sample.moment(first)}. {found}", *survival_lines(sample, last)],
        praise=found,
        cohort=sample.cohort,
        time=last,
    )


def _copied(diagnosis: Diagnosis) -> Diagnosis:
    """Say that the student has given the author's own wrong estimate."""
    explanation = (
        "Your estimate is the author's wrong value. Correct nᵢ and dᵢ in every row, and then multiply again."
    )
    return replace(diagnosis, explanation=explanation)


def _other_row(row: Row, first: int) -> Diagnosis:
    explanation = (
        f"The row at {row.time} is correct: nᵢ = {row.n} and dᵢ = {row.d} agree with the data. "
        "The first mistake is in a later row."
        if row.time < first
        else f"There is already a mistake in a row before the one at {row.time}."
    )
    return Diagnosis(None, {0: Fraction(row.time)}, explanation)
