"""Lesson 8: the log-rank test, worked by hand, and what its p-value does and does not show."""

import math
from fractions import Fraction

import numpy as np

from kmlearn.core.cohort import Cohort
from kmlearn.data.datasets import dataset
from kmlearn.data.typed_list import parse
from kmlearn.explainers.tasks.table import Cell, table_to_fill
from kmlearn.explainers.tasks.task import Task
from kmlearn.simulate import trials


def _trial_of(**arms: str) -> Cohort:
    """Make a trial from the times of each arm, in months."""
    group = [name for name, times in arms.items() for _ in times.split()]
    return parse(" ".join(arms.values()), unit="months").replace(group=group)


_SMALL_TRIAL = _trial_of(A="3 5+ 8 9+ 12+ 14+", B="1 3 4 10+")


def trial_in_whole_months(shape: str, hazard_ratio: float, n: int, seed: int) -> Cohort:
    """Simulate a trial of a drug against a placebo, with n patients in each arm who are seen once a month."""
    trial = trials.one_trial(trials.effect(shape, hazard_ratio), n, seed)
    group = np.where(np.asarray(trial.group) == "treated", "drug", "placebo")
    return Cohort(np.ceil(trial.time), trial.event, group=group, unit=trial.unit)


def gap_by_chance() -> dict[str, Task]:
    arms = _trial_of(drug="4 7 9+ 12 15 18+ 20+ 20+", placebo="2 5 6 8 11 14+ 17 20+")
    guess = Task(
        "This invented trial has 8 patients in each arm, and the drug looks better than the placebo. Suppose that "
        "the drug does nothing. How often would chance alone give a gap this large or larger? "
        "Count a gap in either direction.",
        "In about 1 of 3 trials",
        wrong={
            "In about 1 of 30 trials": "Chance does this much more often. With only 8 patients in an arm, "
            "each event moves the curve by 1/8 or more.",
            "In about 1 of 300 trials": "Chance does this far more often. With only 8 patients in an arm, "
            "each event moves the curve by 1/8 or more.",
        },
        why="Suppose that you put these same 16 patients into two arms at random, many times. About one time in "
        "three, the difference is at least this large. It is hard to judge chance by eye, so we need a test.",
        start={"cohort": arms, "view": "steps", "step": 0},
        charts=[0],
        predict=True,
    )
    return {"guess": guess}


def expected_events() -> dict[str, Task]:
    begin = {"cohort": dataset("leukaemia"), "view": "steps", "rho": 0}
    return {
        "guess": Task(
            "In week 1, each arm has 21 children at risk, and 2 of the 42 children relapse. Suppose that 6-MP does "
            "nothing. On average, how many of the 2 relapses would you expect in the 6-MP arm?",
            1,
            wrong={
                0: (
                    "observed_for_expected",
                    "The 6-MP arm did have 0 relapses in week 1. But if the drug does nothing, "
                    "a child on 6-MP is as likely to relapse as a child on placebo.",
                ),
                2: "Only half of the children at risk are on 6-MP, so that arm is not expected to have both relapses.",
            },
            why="Half of the children at risk are on 6-MP, so we expect half of the relapses there: 2 × 21/42 = 1. "
            "The observed number is 0, so observed minus expected is 0 − 1 = −1.",
            start=begin | {"step": 0},
            then={"step": 1},
            charts=[0],
            highlight=1,
            predict=True,
        ),
        "expected": Task(
            "In week 5, there are 21 children at risk on 6-MP and 14 at risk on placebo. Two children relapse, both "
            "on placebo. If the drug does nothing, how many of the 2 relapses are expected in the 6-MP arm?",
            2 * 21 / 35,
            wrong={
                1: (
                    "shares_from_start",
                    "You used 21/42, the proportion on 6-MP at the start. By week 5 only 35 children are at risk.",
                ),
                2 * 14 / 35: (
                    "other_group",
                    "You found the expected number for the placebo arm. Use the 21 children on 6-MP.",
                ),
                0: (
                    "observed_for_expected",
                    "The observed number is 0. The expected number depends only on the numbers at risk "
                    "and on the total number of relapses.",
                ),
                21
                / 35: "You found the proportion of the risk set that is on 6-MP. Multiply it by the 2 relapses.",
            },
            hint="Find the proportion of all the children at risk who are on 6-MP. Multiply it by the 2 relapses. "
            "The answer does not have to be a whole number.",
            why="Of the 35 children at risk, 21 are on 6-MP. So the expected number is 2 × 21/35 = 1.2. "
            "An expected number is an average over many trials, so it does not have to be a whole number.",
            start=begin | {"step": 5},
            charts=[0],
            highlight=5,
        ),
        "sum": Task(
            "This chart adds up the observed relapses (O) minus the expected relapses (E) in the 6-MP arm, week "
            "after week. The total falls to about −10. How would the line usually look if the drug did nothing?",
            "It would move up and down near 0",
            wrong={
                "It would stay at exactly 0 every week": "Each relapse happens in one arm or in the other arm. "
                "So the observed number is usually a little above or a little below the expected number.",
                "It would rise steadily to about +10": "A steady rise means more relapses than expected, "
                "week after week. That would be the sign of a harmful drug.",
            },
            why="If the drug did nothing, some weeks would add to the total and other weeks would subtract from it. "
            "The total could drift a few relapses away from 0, but it would very seldom reach −10. "
            "The log-rank test asks whether the final total is further from 0 than chance would explain.",
            start=begin | {"step": -1},
            charts=[1],
        ),
    }


def _row_to_fill(time: int, n_a: int, n: int, with_censored: tuple[int, int]) -> list[str | Cell]:
    """Make the boxes of a row with one event. `with_censored` are nA and n if censored patients are kept at risk."""

    def count(right: int, too_many: int) -> Cell:
        reply = f"A patient who was censored before month {time} is no longer at risk at month {time}."
        return Cell(right, wrong={too_many: ("censored_stay_at_risk", reply)} if too_many != right else {})

    proportion = Fraction(n_a, n)
    expected = Cell(
        proportion,
        wrong={
            1 - proportion: ("other_group", "You used the proportion of the risk set in arm B. Use nA/n."),
            Fraction(6, 10): (
                "shares_from_start",
                "You used 6/10, the proportion in arm A at the start. Use nA/n from the same row.",
            ),
        },
        follows=lambda row, _: row["nA"] / row["n"],
    )
    variance = Cell(
        proportion * (1 - proportion),
        follows=lambda row, _: row["nA"] / row["n"] * (1 - row["nA"] / row["n"]),
    )
    return [str(time), count(n_a, with_censored[0]), count(n, with_censored[1]), "1", expected, variance]


def logrank_by_hand() -> dict[str, Task]:
    small_trial = {"cohort": _SMALL_TRIAL, "view": "steps", "rho": 0, "step": 0}
    chi_square = (2 - 3.448) ** 2 / 0.993
    return {
        "variance": Task(
            "In week 8 of the leukaemia trial, 16 children are at risk on 6-MP and 12 on placebo. Four children "
            "relapse. Arm A is the 6-MP arm. "
            "Work out the variance v for this row of the table, to three decimal places.",
            4 * 16 / 28 * 12 / 28 * 24 / 27,
            wrong={
                4 * 16 / 28 * 12 / 28: (
                    "variance_without_tie_factor",
                    "There are 4 relapses in the same week, so you also need the last factor, (n − d)/(n − 1).",
                ),
                4
                * 16
                / 28: "You found the expected number e. Multiply e by (1 − nA/n) and by (n − d)/(n − 1).",
                16 / 28 * 12 / 28: "You found the variance for a single relapse. In this row, d is 4.",
            },
            hint="Use v = d × (nA/n) × (1 − nA/n) × (n − d)/(n − 1). The number n counts both arms together.",
            why="Here nA = 16, n = 28 and d = 4. So v = 4 × 16/28 × 12/28 × 24/27 ≈ 0.871.",
            start={"cohort": dataset("leukaemia"), "view": "steps", "rho": 0, "step": 8},
            charts=[0],
            highlight=8,
        ),
        "table": Task(
            "Finish the table for these times, in months. You can type fractions.\n\n"
            "Arm A: 3, 5+, 8, 9+, 12+, 14+\n\nArm B: 1, 3, 4, 10+",
            table_to_fill(
                ["t", "nA", "n", "d", "e", "v"],
                [
                    ["1", "6", "10", "1", "0.600", "0.240"],
                    ["3", "6", "9", "2", "1.333", "0.389"],
                    _row_to_fill(4, 5, 7, with_censored=(5, 7)),
                    _row_to_fill(8, 4, 5, with_censored=(5, 6)),
                ],
            ),
            why="At month 4, e = 5/7 ≈ 0.714 and v = 5/7 × 2/7 ≈ 0.204. The patient censored at month 5 is not in "
            "the next risk set. So at month 8, e = 4/5 = 0.8 and v = 4/5 × 1/5 = 0.16.",
            start=small_trial,
            charts=[],
        ),
        "chi_square": Task(
            "In this trial, arm A has 2 events. The column e of your table adds up to E = 3.448, and the column v "
            "adds up to V = 0.993. Work out the chi-square statistic, to two decimal places.",
            round(chi_square, 2),
            wrong={
                math.sqrt(chi_square): (
                    "z_for_chi_square",
                    "You have the square root of the answer. Square O − E, and divide the result by V.",
                ),
                (2 - 3.448) ** 2 / 3.448: "You divided by E. Divide by V instead.",
                2 * chi_square: (
                    "chi_square_doubled",
                    "You added (O − E)²/V for both arms. The value for one arm is already the whole statistic.",
                ),
            },
            hint="The statistic is (O − E)²/V, where O is the number of events in arm A.",
            why="The statistic is (2 − 3.448)²/0.993 ≈ 2.11. This is less than 3.84, so the p-value is above 0.05. "
            "The difference between the arms is not statistically significant.",
            start=small_trial,
            charts=[0],
            within=0.02,
        ),
    }


def other_statistics() -> dict[str, Task]:
    term_a, term_b = (2 - 3.448) ** 2 / 3.448, (3 - 1.552) ** 2 / 1.552
    return {
        "simple": Task(
            "In this trial, arm A has O = 2 and E = 3.448. Arm B has O = 3 and E = 1.552. "
            "Work out the simpler statistic that many books use, to two decimal places.",
            round(term_a + term_b, 2),
            wrong={
                term_a: ("one_term_of_chi_square", "You have the term for arm A. Add the term for arm B."),
                term_b: ("one_term_of_chi_square", "You have the term for arm B. Add the term for arm A."),
                2.11: "You gave (O − E)²/V. This question asks for the statistic that does not use V.",
            },
            hint="Work out (O − E)²/E for each arm, and add the two results.",
            why="The two terms are 0.608 for arm A and 1.351 for arm B, and their sum is 1.96. "
            "This is a little smaller than (O − E)²/V, which is 2.11 for the same data.",
            start={"cohort": _SMALL_TRIAL, "view": "steps", "rho": 0, "step": 0},
            charts=[0],
            within=0.02,
        ),
        "weights": Task(
            "In this simulated trial, the log-rank test gives a chi-square of 14.9. Look at when the two curves "
            "separate. What will the test with Peto's weights give?",
            "A clearly smaller chi-square",
            wrong={
                "A clearly larger chi-square": "Peto's weights are largest at the early times. "
                "Do these two curves differ at the early times?",
                "Almost the same chi-square": "The weights fall from 1 to about a quarter during this trial, "
                "so it matters whether the difference comes early or late.",
            },
            why="The curves separate only after month 8, when Peto's weights have already fallen to about a half. "
            "So the times that show the difference count for less, and the chi-square falls from 14.9 to 6.5.",
            start={
                "cohort": trial_in_whole_months("late", 0.3, 100, 2),
                "view": "steps",
                "rho": 0,
                "step": 0,
            },
            charts=[0],
        ),
    }


def large_p_value() -> dict[str, Task]:
    crossing = Task(
        "This simulated trial has 400 patients in each arm. The lower chart adds up O − E for the drug arm. "
        "The log-rank p-value is far above 0.05. What is the best explanation?",
        "The drug harms at first and helps later",
        wrong={
            "The two arms have the same true curve": (
                "large_p_means_equal",
                "A large p-value does not show that the true curves are the same. "
                "Look at the wide gap between the curves at month 4.",
            ),
            "The trial has too few events to tell": "This trial has hundreds of events. "
            "Look at how the total of O − E first rises and then falls.",
        },
        why="In the first 4 months, the drug arm has more deaths than expected, so the total of O − E rises. "
        "Later the drug arm has fewer deaths than expected, so the total falls again. The test uses only "
        "the final total, which is near 0. Always look at the curves as well as at the p-value.",
        start={
            "cohort": trial_in_whole_months("crossing", 0.4, 400, 2),
            "view": "steps",
            "rho": 0,
            "step": -1,
        },
    )
    return {"crossing": crossing}
