"""Ask the student to fill in a whole Kaplan-Meier table."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations

from kmlearn.core import words
from kmlearn.practice import mistakes
from kmlearn.practice.answers import COUNT
from kmlearn.practice.dice import Dice
from kmlearn.practice.explanations import explain
from kmlearn.practice.marking import Blank, Diagnosis
from kmlearn.practice.pencil import Row
from kmlearn.practice.problem import Grid, Problem
from kmlearn.practice.sample import CLEAR_GAP, Sample, draw_tied
from kmlearn.practice.settings import Settings
from kmlearn.practice.working import next_products, product_lines, survival_blank

_IN_COUNTS = (
    "censored_stay_at_risk",
    "censored_dropped",
    "censored_leave_first",
    "risk_set_after",
    "ties_as_one",
)
_IN_PRODUCT = ("censoring_as_event", "censored_as_survivors", "last_factor", "complement")
LOOKED_FOR = (*_IN_COUNTS, *_IN_PRODUCT)
_ACROSS = 3  # nᵢ, dᵢ and S


def table(dice: Dice, settings: Settings) -> Problem:
    setting = dice.pick(settings)
    while True:
        size = dice.between(8, 10)
        sample = Sample(setting, draw_tied(dice, size, size - 5))
        if _is_clear(sample):
            break
    return ask_table(sample, LOOKED_FOR)


def entries_with(mistake: str, sample: Sample) -> tuple[object, ...]:
    """List everything that a student with this mistake would write in the table."""
    right = [sample.survival(row.time) for row in sample.rows]
    if mistake in _IN_COUNTS:
        return (*mistakes.table_with(mistake, sample.subjects), *right)
    return (*sample.rows, *(_survivals(mistake, sample) if mistake else right))


def ask_table(sample: Sample, looked_for: Iterable[str]) -> Problem:
    rows, last = sample.rows, sample.rows[-1].time
    blanks = []
    for i, row in enumerate(rows):
        blanks += [
            Blank(f"nᵢ at {row.time}", COUNT, Fraction(row.n), follows=partial(_next_n, rows, i)),
            Blank(f"dᵢ at {row.time}", COUNT, Fraction(row.d)),
            replace(survival_blank(sample, row.time), follows=_next_survival),
        ]
    diagnoses = [_diagnosis(mistake, sample) for mistake in looked_for]
    if any(diagnosis.mistake == "last_factor" for diagnosis in diagnoses):
        diagnoses += _factor_in_one_row(sample)
    second = rows[1].time
    left = sample.named(i for i, subject in enumerate(sample.subjects) if subject.time < second)
    return Problem(
        given=sample.presented,
        ask="Fill in the Kaplan-Meier table. For each event time tᵢ, give the number at risk nᵢ, "
        "the number of events dᵢ, and the estimate of S(tᵢ).",
        blanks=blanks,
        key=[
            cell
            for row in rows
            for cell in (str(row.n), str(row.d), words.in_full(sample.survival(row.time)))
        ],
        diagnoses=diagnoses,
        hints=[
            "To find nᵢ, count every time that is tᵢ or longer, with or without a +. "
            "To find dᵢ, count the times that equal tᵢ and have no +.",
            "To find Ŝ, multiply the Ŝ of the row above by 1 − dᵢ/nᵢ. Before the first row, Ŝ is 1.",
            f"At {sample.moment(second)}, the risk set contains every {sample.setting.noun} except {left}. "
            f"So nᵢ = {rows[1].n} in that row.",
        ],
        working=product_lines(sample, last),
        praise="You counted every risk set correctly, and every estimate is correct.",
        grid=Grid(["tᵢ", "nᵢ", "dᵢ", "Ŝ(tᵢ)"], [str(row.time) for row in rows]),
        cohort=sample.cohort,
        can_be_drawn=True,
    )


def _survivals(mistake: str, sample: Sample) -> list[Fraction]:
    values = (mistakes.survival_with(mistake, sample.subjects, row.time) for row in sample.rows)
    return [value for value in values if value is not None]


def _is_clear(sample: Sample) -> bool:
    """Check that each mistake gives a different table, and that none of them gives an impossible count."""
    counts = [sample.rows, *(mistakes.table_with(mistake, sample.subjects) for mistake in _IN_COUNTS)]
    if any(row.n < row.d for rows in counts for row in rows) or len(set(map(tuple, counts))) < len(counts):
        return False
    columns = [[sample.survival(row.time) for row in sample.rows]]
    columns += [_survivals(mistake, sample) for mistake in _IN_PRODUCT]
    return all(
        max(abs(a - b) for a, b in zip(one, other, strict=True)) >= CLEAR_GAP
        for one, other in combinations(columns, 2)
    )


def _diagnosis(mistake: str, sample: Sample) -> Diagnosis:
    values: dict[int, Fraction] = {}
    if mistake not in mistakes.WRONG_REPORTS:
        wrong = {row.time: row for row in mistakes.table_with(mistake, sample.subjects)}
        for i, row in enumerate(sample.rows):
            values |= {_ACROSS * i: Fraction(wrong[row.time].n), _ACROSS * i + 1: Fraction(wrong[row.time].d)}
    time = sample.rows[-1].time
    if mistake in _IN_PRODUCT:
        survivals = _survivals(mistake, sample)
        values |= {_ACROSS * i + 2: value for i, value in enumerate(survivals)}
        # The reply is about the first wrong row, because that is the one that is marked as wrong.
        pairs = zip(sample.rows, survivals, strict=False)
        time = next((row.time for row, value in pairs if value != sample.survival(row.time)), time)
    return Diagnosis(mistake, values, explain(mistake, sample, time))


def _factor_in_one_row(sample: Sample) -> list[Diagnosis]:
    """Foresee a student who multiplies in the first rows, and then gives a later row's factor alone."""
    return [
        Diagnosis("last_factor", {_ACROSS * i + 2: factor}, explain("last_factor", sample, row.time))
        for i, row in enumerate(sample.rows)
        if i >= 2 and (factor := 1 - Fraction(row.d, row.n)) != sample.survival(row.time)
    ]


def _next_n(rows: Sequence[Row], i: int, earlier: Sequence[Fraction]) -> list[Fraction]:
    """Find the nᵢ that follows from the student's previous nᵢ, with either the right events or their own."""
    if i == 0:
        return []
    n, d, _ = earlier[-_ACROSS:]
    censored = rows[i - 1].n - rows[i - 1].d - rows[i].n
    return [n - censored - events for events in (d, rows[i - 1].d)]


def _next_survival(earlier: Sequence[Fraction]) -> list[Fraction]:
    previous, n, d = [Fraction(1), *earlier][-_ACROSS:]
    return next_products(previous, 1 - d / n) if n else []
