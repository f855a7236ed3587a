"""Ask for a whole log-rank table, from the risk sets to the chi-square statistic."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from kmlearn.core import words
from kmlearn.practice.answers import COUNT, Number
from kmlearn.practice.dice import Dice
from kmlearn.practice.explanations import explain, explain_risk_set
from kmlearn.practice.half_done import with_rows_given
from kmlearn.practice.marking import Blank, Diagnosis
from kmlearn.practice.mistakes import WRONG_RISK_SETS
from kmlearn.practice.pencil import Subject, Subjects, is_followed
from kmlearn.practice.problem import Grid, Problem
from kmlearn.practice.sample import Sample, are_apart, draw_untied, in_order
from kmlearn.practice.settings import Settings
from kmlearn.practice.working import rounded
from kmlearn.scene.model import Table

_SIZE = 10
_ROWS = 4
_COLUMNS = ("nA", "n", "d", "e", "v")
_N_A, _N, _D, _E, _V = range(len(_COLUMNS))
_CELLS = _ROWS * len(_COLUMNS)
_CRITICAL_VALUE = Fraction(384, 100)
_MISCOUNTS = ("censored_stay_at_risk", "censored_dropped", "risk_set_after")

_ADVICE = "Give a fraction, or a number to three decimal places."
_TERM = Number(_ADVICE, 2, Fraction(1, 1000))
_TOTAL = Number(_ADVICE, 2, Fraction(3, 1000))
_CHI_SQUARE = Number("Give your answer to two decimal places.", 2, Fraction(2, 100))
_VARIANCE_FORMULA = "v = d × (nA/n) × (1 − nA/n) × (n − d)/(n − 1)"


class _Row(NamedTuple):
    """The counts at one event time: at risk in group A, at risk in both groups, and events in both groups."""

    time: int
    n_a: int
    n: int
    d: int

    @property
    def expected(self) -> Fraction:
        return _expected(Fraction(self.n_a), Fraction(self.n), Fraction(self.d))

    @property
    def variance(self) -> Fraction:
        return _variance(Fraction(self.n_a), Fraction(self.n), Fraction(self.d))


def _expected(n_a: Fraction, n: Fraction, d: Fraction) -> Fraction:
    return d * n_a / n


def _variance(n_a: Fraction, n: Fraction, d: Fraction) -> Fraction:
    return d * (n_a / n) * (1 - n_a / n) * (n - d) / (n - 1)


class _Study(NamedTuple):
    """The two groups, and the right table for them."""

    a: Subjects
    b: Subjects
    rows: Sequence[_Row]

    @property
    def observed(self) -> int:
        return sum(subject.event for subject in self.a)

    @property
    def expected(self) -> Fraction:
        return sum((row.expected for row in self.rows), Fraction(0))

    @property
    def variance(self) -> Fraction:
        return sum((row.variance for row in self.rows), Fraction(0))

    @property
    def chi_square(self) -> Fraction:
        return (self.observed - self.expected) ** 2 / self.variance


def logrank_table(dice: Dice, settings: Settings) -> Problem:
    return _ask(dice, settings, given_rows=0)


def half_done_logrank_table(dice: Dice, settings: Settings) -> Problem:
    return with_rows_given(_ask(dice, settings, given_rows=2), 2)


def _count(a: Subjects, b: Subjects, at_risk: Callable[[Subject, int], bool] = is_followed) -> list[_Row]:
    """Count the risk sets and the events, for a student who decides in this way who is at risk."""
    times = [subject.time for subject in (*a, *b) if subject.event]
    return [
        _Row(t, sum(at_risk(s, t) for s in a), sum(at_risk(s, t) for s in (*a, *b)), times.count(t))
        for t in sorted(set(times))
    ]


def _draw(dice: Dice, given_rows: int) -> _Study:
    """Draw five events at four times. A half-done table has its tie in a row that is already worked."""
    is_significant = dice.between(1, 3) == 1
    while True:
        subjects = draw_untied(dice, _SIZE - 1, _SIZE - 1 - _ROWS)
        event_times = [subject.time for subject in subjects if subject.event]
        mixed = dice.shuffled([*subjects, Subject(dice.pick(event_times[: given_rows or _ROWS]), True)])
        in_a = dice.between(4, 6)
        a, b = in_order(mixed[:in_a]), in_order(mixed[in_a:])
        study = _Study(a, b, _count(a, b))
        if all(0 < row.n_a < row.n and row.n >= row.d + 2 for row in study.rows):
            chi_square = study.chi_square
            fits = (
                chi_square > Fraction(42, 10)
                if is_significant
                else Fraction(1, 2) < chi_square < Fraction(7, 2)
            )
            if fits and _mistakes_differ(study, given_rows):
                return study


def _mistakes_differ(study: _Study, given_rows: int) -> bool:
    """Check that each mistake in the counts, and in the column e, changes the rows that are asked in its own way."""
    counts = [study.rows, *(_count(study.a, study.b, WRONG_RISK_SETS[name]) for name in _MISCOUNTS)]
    if len({tuple(rows[given_rows:]) for rows in counts}) < len(counts):
        return False
    return any(
        are_apart([row.expected, *_wrong_expected(row, study).values()], Fraction(3, 100))
        for row in study.rows[given_rows:]
    )


def _wrong_expected(row: _Row, study: _Study) -> dict[str, Fraction]:
    return {"other_group": row.d - row.expected, "shares_from_start": Fraction(row.d * len(study.a), _SIZE)}


def _ask(dice: Dice, settings: Settings, given_rows: int) -> Problem:
    setting, study = dice.pick(settings), _draw(dice, given_rows)
    sample = Sample(setting, [*study.a, *study.b])
    groups = ["A"] * len(study.a) + ["B"] * len(study.b)
    story, data = sample.presented
    assert isinstance(data, Table)
    row, conclusion = study.rows[given_rows], _conclusion(study)
    row_keys = [
        key
        for each in study.rows
        for key in (*map(str, each[1:]), words.in_full(each.expected), words.in_full(each.variance))
    ]
    totals = [_decimals(study.expected), _decimals(study.variance), _decimals(study.chi_square, 2)]
    return Problem(
        given=[
            story,
            Table(data.header, [["Group", *groups], *data.rows], words_first=True),
            "The log-rank table has a row for each event time t. In that row, nA is the number at risk in group A, "
            "n is the number at risk in both groups together, and d is the number of events in both groups together. "
            "Then e is the expected number of events in group A, and v is the variance of that number of events.",
        ],
        ask="Fill in the log-rank table. Then give O, the observed number of events in group A, the totals E and V "
        "of the columns e and v, and the chi-square statistic (O − E)²/V. Keep three decimal places as you work.",
        blanks=[*_row_blanks(study), *_total_blanks(study)],
        key=[*row_keys, str(study.observed), *totals],
        diagnoses=[*_row_diagnoses(study, sample, given_rows), *_total_diagnoses(study)],
        hints=[
            "To find nA and n, count the times that are t or longer, with or without a +. "
            "To find d, count the times that equal t and have no +.",
            f"In each row, e = d × nA/n, and {_VARIANCE_FORMULA}. When d is 1, the last factor of v is 1.",
            _row_working(row, sample),
        ],
        working=[
            "The null hypothesis is that the two groups have the same survival curve. "
            f"In each row, e = d × nA/n, and {_VARIANCE_FORMULA}.",
            *(_row_working(each, sample) for each in study.rows),
            f"Group A has O = {words.counted(study.observed, 'observed event')}.",
            f"The sum of the column e is E = {' + '.join(str(each.expected) for each in study.rows)} "
            f"{words.sign(float(study.expected), places=3)} {totals[0]}.",
            f"The sum of the column v is V = {' + '.join(str(each.variance) for each in study.rows)} "
            f"{words.sign(float(study.variance), places=3)} {totals[1]}.",
            f"The chi-square statistic is (O − E)²/V ≈ ({study.observed} − {totals[0]})²/{totals[1]} ≈ {totals[2]}.",
            conclusion,
        ],
        praise=f"The chi-square statistic is {totals[2]}. {conclusion}",
        grid=Grid(["t", *_COLUMNS], [str(each.time) for each in study.rows]),
        cohort=sample.cohort.replace(group=groups),
    )


def _decimals(value: Fraction, places: int = 3) -> str:
    return words.decimals(float(value), places)


def _row_working(row: _Row, sample: Sample) -> str:
    time, n_a, n, d = row
    return (
        f"At {sample.moment(time)}, group A has {n_a} of the {n} at risk, and there {'is' if d == 1 else 'are'} "
        f"{words.counted(d, 'event')}. So e = {d} × {n_a}/{n} {words.equals(row.expected)}, and "
        f"v = {d} × {n_a}/{n} × {n - n_a}/{n} × {n - d}/{n - 1} {words.equals(row.variance)}."
    )


def _conclusion(study: _Study) -> str:
    p = words.p_value(math.erfc(math.sqrt(study.chi_square / 2)))
    if study.chi_square > _CRITICAL_VALUE:
        more = "more" if study.observed > study.expected else "fewer"
        size, verdict = (
            "larger",
            f"By the usual rule, we reject the null hypothesis. Group A has {more} events than expected.",
        )
    else:
        size, verdict = "smaller", "So we do not reject the null hypothesis. The groups may still differ."
    return (
        "With 1 degree of freedom, a statistic above 3.84 gives a p-value below 0.05. "
        f"This statistic is {size} than 3.84, and it gives {p}. {verdict} "
        "With only five events, the p-value is only a rough guide, so be careful if it is near 0.05."
    )


def _row_blanks(study: _Study) -> list[Blank]:
    blanks = []
    for i, row in enumerate(study.rows):
        blanks += [
            Blank(
                f"nA at {row.time}", COUNT, Fraction(row.n_a), follows=partial(_next_count, study, i, _N_A)
            ),
            Blank(f"n at {row.time}", COUNT, Fraction(row.n), follows=partial(_next_count, study, i, _N)),
            Blank(f"d at {row.time}", COUNT, Fraction(row.d)),
            Blank(f"e at {row.time}", _TERM, row.expected, _rounded_expected(row), _next_expected),
            Blank(f"v at {row.time}", _TERM, row.variance, _rounded_variance(row), _next_variance),
        ]
    return blanks


def _rounded_expected(row: _Row) -> list[Fraction]:
    """List the values of e for a student who first rounds nA/n to two or three decimals."""
    return [row.d * rounded(Fraction(row.n_a, row.n), places) for places in (2, 3)]


def _rounded_variance(row: _Row) -> list[Fraction]:
    """List the values of v for a student who first rounds nA/n to two or three decimals."""
    proportions = [rounded(Fraction(row.n_a, row.n), places) for places in (2, 3)]
    return [_variance(proportion * row.n, Fraction(row.n), Fraction(row.d)) for proportion in proportions]


def _total_blanks(study: _Study) -> list[Blank]:
    expected, variance, chi_square = [], [], []
    for places in (2, 3):
        expected.append(sum((rounded(row.expected, places) for row in study.rows), Fraction(0)))
        variance.append(sum((rounded(row.variance, places) for row in study.rows), Fraction(0)))
        chi_square.append((study.observed - expected[-1]) ** 2 / variance[-1])
        chi_square.append(
            (study.observed - rounded(study.expected, places)) ** 2 / rounded(study.variance, places)
        )
    return [
        Blank("O", COUNT, Fraction(study.observed)),
        Blank("E", _TOTAL, study.expected, expected, partial(_column_sum, _E)),
        Blank("V", _TOTAL, study.variance, variance, partial(_column_sum, _V)),
        Blank("the chi-square", _CHI_SQUARE, study.chi_square, chi_square, _next_chi_square),
    ]


def _next_count(study: _Study, i: int, column: int, earlier: Sequence[Fraction]) -> list[Fraction]:
    """Find the number at risk that follows from the student's own number in the row above."""
    if i == 0:
        return []
    above, here = (row[1 + column] for row in study.rows[i - 1 : i + 1])
    own = earlier[(i - 1) * len(_COLUMNS) : i * len(_COLUMNS)]
    following = own[column] - (above - here)
    if column == _N:  # the student may also have subtracted their own number of events
        return [following, following + study.rows[i - 1].d - own[_D]]
    return [following]


def _next_expected(earlier: Sequence[Fraction]) -> list[Fraction]:
    n_a, n, d = earlier[-3:]
    return [_expected(n_a, n, d)] if n else []


def _next_variance(earlier: Sequence[Fraction]) -> list[Fraction]:
    n_a, n, d, _ = earlier[-4:]
    return [_variance(n_a, n, d)] if n > 1 else []


def _column_sum(column: int, earlier: Sequence[Fraction]) -> list[Fraction]:
    return [sum(earlier[column : _CELLS : len(_COLUMNS)], Fraction(0))]


def _next_chi_square(earlier: Sequence[Fraction]) -> list[Fraction]:
    observed, expected, variance = earlier[-3:]
    return [(observed - expected) ** 2 / variance] if variance else []


def _count_cells(rows: Sequence[_Row]) -> dict[int, Fraction]:
    return {
        i * len(_COLUMNS) + column: Fraction(count)
        for i, row in enumerate(rows)
        for column, count in enumerate(row[1:])
    }


def _row_diagnoses(study: _Study, sample: Sample, given_rows: int) -> list[Diagnosis]:
    rows, found = study.rows, []
    for name in _MISCOUNTS:
        wrong = _count(study.a, study.b, WRONG_RISK_SETS[name])
        t = next(row.time for row in rows[given_rows:] if row not in wrong)
        found.append(Diagnosis(name, _count_cells(wrong), explain_risk_set(name, sample, t)))
    as_one = _count_cells([row._replace(d=1) for row in rows])
    found.append(Diagnosis("ties_as_one", as_one, explain("ties_as_one", sample, rows[-1].time)))

    explanations = {
        "other_group": "You used the proportion of the risk set that is in group B. For group A, e = d × nA/n.",
        "shares_from_start": f"You used {len(study.a)}/{_SIZE}, the proportion in group A at the start. "
        "The proportion changes as the risk set gets smaller, so use nA/n from each row.",
    }
    for name, explanation in explanations.items():
        cells = {i * len(_COLUMNS) + _E: _wrong_expected(row, study)[name] for i, row in enumerate(rows)}
        found.append(Diagnosis(name, cells, explanation))

    i, (time, n_a, n, d) = next((i, row) for i, row in enumerate(rows) if row.d > 1)
    explanation = (
        f"At {sample.moment(time)} there are {d} events, so v needs the factor (n − d)/(n − 1) = {n - d}/{n - 1}. "
        "You can leave that factor out only when d is 1."
    )
    without_factor = {i * len(_COLUMNS) + _V: Fraction(d * n_a * (n - n_a), n**2)}
    return [*found, Diagnosis("variance_without_tie_factor", without_factor, explanation)]


def _total_diagnoses(study: _Study) -> list[Diagnosis]:
    """List the known wrong totals, except any statistic that is too close to the right one or to an earlier one."""
    squared, events = (study.observed - study.expected) ** 2, sum(row.d for row in study.rows)
    candidates = [
        (
            "z_for_chi_square",
            Fraction(math.isqrt(int(study.chi_square * 10**8)), 10**4),
            "You gave the size of z = (O − E)/√V. The chi-square statistic is the square of z.",
        ),
        (
            None,
            squared / study.expected,
            "You divided (O − E)² by E. Divide it by the variance V.",
        ),
        (
            None,
            squared / study.expected + squared / (events - study.expected),
            "You added (O − E)²/E for the two groups. Many books use that simpler statistic, "
            "but this question asks for (O − E)²/V.",
        ),
    ]
    found, taken = [], [study.chi_square]
    for name, value, explanation in candidates:
        if are_apart([*taken, value], Fraction(15, 100)):
            found.append(Diagnosis(name, {_CELLS + 3: value}, explanation))
            taken.append(value)
    both_groups = f"There are {events} events in both groups together. O counts only the events in group A."
    if events != study.observed:
        found.append(Diagnosis(None, {_CELLS: Fraction(events)}, both_groups))
    return found
