"""Ask the student to read what R prints: the summary of a survfit, and a survdiff."""

from dataclasses import replace
from fractions import Fraction

from kmlearn.core import words
from kmlearn.core.logrank import logrank
from kmlearn.practice.answers import CHANCE, COUNT, Number
from kmlearn.practice.dice import Dice
from kmlearn.practice.numeric import Wrong, one_number
from kmlearn.practice.pencil import Subject
from kmlearn.practice.problem import Problem
from kmlearn.practice.sample import Sample, draw_tied
from kmlearn.practice.settings import Setting, Settings
from kmlearn.scene.model import Table

_CHI_SQUARE = Number("Give your answer to two decimal places.", 1, Fraction(15, 100))


def read_output(dice: Dice, settings: Settings) -> Problem:
    setting, ask = dice.pick(settings), dice.pick((_survival, _censored, _chi_square))
    while not (problem := ask(dice, setting)):
        pass
    return problem


def _summary(dice: Dice, setting: Setting) -> tuple[Sample, list[str | Table]]:
    while True:
        sample = Sample(setting, draw_tied(dice, dice.between(12, 15), dice.between(6, 7)))
        if sample.rows[-1].factor:
            break
    curve = sample.curve
    columns = (curve.survival, curve.std_err, *curve.interval(method="log"))  # R's default
    rows = [
        [*map(str, row), *(f"{column[i]:.3f}" for column in columns)] for i, row in enumerate(sample.rows)
    ]
    header = ["time", "n.risk", "n.event", "survival", "std.err", "lower 95% CI", "upper 95% CI"]
    return sample, [
        f"{setting.opening(len(sample.subjects))} The statistics program R prints this Kaplan-Meier table. "
        f"Times are in {setting.units}.",
        Table(header, rows, "summary(survfit(Surv(time, event) ~ 1))"),
    ]


def _survival(dice: Dice, setting: Setting) -> Problem | None:
    sample, given = _summary(dice, setting)
    i = dice.between(1, len(sample.rows) - 2)
    row, following = sample.rows[i : i + 2]
    if following.time - row.time < 3:
        return None
    t, s = following.time - 1, sample.survival(row.time)
    wrong: Wrong = {
        "next_row_read": (
            sample.survival(following.time),
            f"You read the row for {following.time}. That row is nearer to {t}, but the curve does not drop until "
            f"{following.time}. Use the row before it.",
        ),
        "complement": (1 - s, "The column “survival” already gives Ŝ, so do not subtract it from 1."),
        "last_factor": (
            row.factor,
            "That is 1 − n.event/n.risk for one row alone. Ŝ is the product of these factors, "
            "and R gives it in the column “survival”.",
        ),
    }
    steps = [
        "R prints a row only for a time at which the curve drops. Between two rows, the curve is flat.",
        f"Find the last row with a time of {t} or less, and read the column “survival”.",
        f"The last row at or before {t} is the row for {row.time}. So Ŝ({t}) ≈ {words.decimals(float(s))}.",
    ]
    problem = one_number(f"What is the estimate of S({t})?", f"Ŝ({t})", CHANCE, s, wrong, steps)
    return problem and replace(problem, given=given, cohort=sample.cohort)


def _censored(dice: Dice, setting: Setting) -> Problem | None:
    sample, given = _summary(dice, setting)
    i = dice.between(0, len(sample.rows) - 2)
    row, following = sample.rows[i : i + 2]
    gone = row.n - following.n
    if gone == row.d:
        return None
    wrong: Wrong = {
        "events_as_censored": (
            gone,
            f"The number at risk falls by {gone}, but that includes the {words.counted(row.d, 'event')} at "
            f"{sample.moment(row.time)}. Subtract the events.",
        )
    }
    steps = [
        f"A censored {setting.noun} has no row in this table. It only makes the next number at risk, n.risk, smaller.",
        f"Start with n.risk at time {row.time}. Subtract n.event at that time, and then subtract the next n.risk.",
        f"The number censored is {row.n} − {row.d} − {following.n} = {gone - row.d}.",
    ]
    problem = one_number(
        f"How many {setting.plural} were censored at time {row.time} or later, but before time {following.time}?",
        "Number",
        COUNT,
        gone - row.d,
        wrong,
        steps,
    )
    return problem and replace(problem, given=given, cohort=sample.cohort)


def _chi_square(dice: Dice, setting: Setting) -> Problem | None:
    size = dice.between(14, 24)
    arms = [
        [Subject(dice.between(1, longest), dice.between(1, 4) > 1) for _ in range(size)]
        for longest in (36, 22)
    ]
    if not all(any(subject.event for subject in arm) for arm in arms):
        return None
    test = logrank(Sample(setting, [*arms[0], *arms[1]]).cohort.replace(group=["A"] * size + ["B"] * size))
    terms = ((test.observed - test.expected) ** 2 / test.expected).round(2)
    exact, simple = round(test.statistic, 2), round(float(terms.sum()), 2)
    if not (3 < exact < 9.9 and 0.35 < exact - simple < 0.9 and terms.min() > 0.9):
        return None
    rows = [
        [f"group={name}", str(size), f"{o:.0f}", f"{e:.1f}", f"{term:.2f}", f"{exact:.2f}"]
        for name, o, e, term in zip("AB", test.observed, test.expected, terms, strict=True)
    ]
    wrong: Wrong = {
        "one_term_of_chi_square": (
            terms[0],
            "That is (O − E)²/E for group A alone. Add the values for both groups, or read the last column.",
        ),
        "chi_square_doubled": (
            2 * exact,
            "You added the two rows of the last column. Each of those rows already gives the whole statistic.",
        ),
    }
    steps = [
        "There are two usual forms of the log-rank statistic. You may give either of them.",
        "One form is (O − E)²/V, in the last column. The other form is the sum of (O − E)²/E over both groups.",
        f"R reports (O − E)²/V = {exact:.2f}. Many books add up (O − E)²/E instead, which gives {simple:.2f}.",
    ]
    ask = "What is the chi-square statistic of the log-rank test?"
    problem = one_number(ask, "Chi-square", _CHI_SQUARE, exact, wrong, steps)
    if problem is None:
        return None
    table = Table(
        ["", "N", "Observed", "Expected", "(O-E)^2/E", "(O-E)^2/V"],
        rows,
        "survdiff(Surv(time, event) ~ group)",
        words_first=True,
    )
    either = replace(problem.blanks[0], rounded=[Fraction(f"{simple:.2f}")])
    return replace(
        problem,
        given=[f"{setting.opening(2 * size)} The statistics program R prints this log-rank table.", table],
        blanks=[either],
    )
