"""Lesson 16: checking the claims of a paper against its figure."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any

from kmlearn.data.datasets import dataset
from kmlearn.explainers.tasks.table import Cell, table_to_fill
from kmlearn.explainers.tasks.task import Task
from kmlearn.practice.dice import Dice
from kmlearn.practice.topics.papers import FLAWED, Flaw, study_for


def _real_figure() -> dict[str, Any]:
    return {"cohort": dataset("veteran"), "view": "published"}


def _invented_figure(flaw: Flaw, version: int) -> dict[str, Any]:
    """Give the settings that show an invented trial with this flaw. The tasks quote its numbers."""
    study = study_for(FLAWED[flaw], Dice(f"lesson/{version}"), "months")
    return {"cohort": study.cohort, "view": "published"}


def _followed(row: Mapping[str, Fraction], above: Mapping[str, Fraction]) -> Fraction:
    return row["At risk"] / row["300 × Ŝ"]


def first_paper() -> dict[str, Task]:
    return {
        "guess": Task(
            "In this real trial, the median survival is 103 days with the standard treatment, and 52 days with the "
            "test treatment. The shading lies between these two times. What do you expect for the hazard ratio of "
            "standard against test?",
            "About 1",
            wrong={
                "About 0.5": (
                    "hazard_ratio_as_risk_ratio",
                    "A median that is twice as long often goes with a hazard that is half as large. But a median "
                    "describes only one point on each curve.",
                ),
                "About 2": "A ratio of 2 would mean that patients die twice as fast with the standard treatment.",
            },
            why="The hazard ratio is 0.98, with a 95% confidence interval of 0.69 to 1.40. The medians suggest a "
            "large benefit, and the hazard ratio suggests none. So one number from a paper's summary is not enough.",
            start=_real_figure(),
            highlight=(52, 103),
            predict=True,
        )
    }


_UPSIDE_DOWN = "Your ratio is upside down. Divide the number at risk by 300 × Ŝ."


def checking_claims() -> dict[str, Task]:
    uneven = _invented_figure("dropout", 2)
    return {
        "followed": Task(
            "Each arm began with 300 patients. With no censoring, 300 × Ŝ of them would be at risk at month 10. "
            "Read the real number at risk under the chart, and divide it by 300 × Ŝ. A low ratio means a lot of "
            "censoring.",
            table_to_fill(
                ["Arm", "Ŝ(10)", "300 × Ŝ", "At risk", "Ratio"],
                [
                    [
                        "new",
                        "0.71",
                        213,
                        148,
                        Cell(
                            Fraction(148, 213),
                            follows=_followed,
                            wrong={
                                Fraction(213, 148): _UPSIDE_DOWN,
                                Fraction(
                                    148, 300
                                ): "You divided by 300. That counts patients who had the event "
                                "as if they had been censored. Divide by 300 × Ŝ.",
                            },
                        ),
                    ],
                    [
                        "usual",
                        "0.67",
                        201,
                        199,
                        Cell(Fraction(199, 201), follows=_followed, wrong={Fraction(201, 199): _UPSIDE_DOWN}),
                    ],
                ],
            ),
            why="In the usual arm, almost every patient who has had no relapse is still followed at 10 months. In "
            "the new arm, the ratio suggests that only about 70% of such patients are still followed. The two rows "
            "that count the censored patients show the same thing.",
            start=uneven,
            highlight=10,
        ),
        "uneven": Task(
            "The same trial reports HR 0.71 (0.56 to 0.90). You ask the authors about the patients who were censored "
            "early in the new arm. Which answer would make you doubt the benefit most?",
            "They had a high risk of relapse",
            wrong={
                "They had a low risk of relapse": (
                    "direction_reversed",
                    "The new arm would then keep its patients with a high risk, so its curve would be too low. "
                    "The true benefit would be even larger than the paper says.",
                ),
                "They had an average risk of relapse": (
                    "dropout_is_always_harmful",
                    "The censoring would then be non-informative, and it would cause no bias.",
                ),
            },
            why="If the new arm lost its patients with a high risk, its curve is too high. A reader of the figure "
            "can see a reason for doubt, but cannot prove a bias.\n\nWe simulated this trial, so we know more. The new "
            "treatment has no effect, and the patients who dropped out of its arm did have a high risk.",
            start=uneven,
        ),
        "tail": Task(
            "Another paper claims a large benefit at 24 months, where Ŝ is 0.53 in the new arm and 0.32 in the usual "
            "arm. In the new arm, 4 patients are at risk. If 2 of them relapsed, what would Ŝ become in that arm?",
            Fraction(53, 100) * Fraction(2, 4),
            wrong={
                0.03: "You subtracted 2/4. Each event removes a part of the present height, so multiply.",
                0.5: ("last_factor", "That is the new factor, 1 − 2/4. Multiply the estimate so far by it."),
                0.3975: "That is the estimate after one relapse. Now allow for the second relapse.",
                0.298: (
                    "events_stay_at_risk",
                    "You used 3/4 twice. After the first relapse, only 3 patients are at risk.",
                ),
            },
            hint="With d events among n patients at risk, the estimate is multiplied by 1 − d/n.",
            why="0.53 × (1 − 2/4) = 0.265, which is below the usual arm's 0.32. So two patients could reverse the "
            "result. In this simulated trial the two treatments are equally good, and the gap arose by chance.",
            label="Ŝ after the 2 relapses",
            start=_invented_figure("tail", 2),
            highlight=24,
        ),
        "competing": Task(
            "Another paper says that 59% of the usual arm relapse by 24 months. By then, 122 of its 300 patients had "
            "relapsed, 119 had died without a relapse, 7 had dropped out, and 52 were still followed. What is the "
            "largest possible proportion who relapsed by 24 months?",
            Fraction(129, 300),
            wrong={
                122
                / 300: "That is the lowest possible value. The patients who dropped out may have relapsed too.",
                248 / 300: (
                    "competing_event_as_censoring",
                    "You included the 119 patients who died. A patient who has died cannot relapse.",
                ),
                0.59: (
                    "competing_event_as_censoring",
                    "That is the paper's value, 1 − Ŝ(24). Check it against the counts.",
                ),
            },
            hint="For which patients do you not know whether they relapsed by 24 months? Suppose that they all did.",
            why="At most (122 + 7)/300 = 43% relapsed, so 59% is impossible. The authors censored the deaths and "
            "reported 1 − Ŝ(24). They should have reported the cumulative incidence.",
            label="Proportion",
            start=_invented_figure("competing", 1),
            highlight=24,
        ),
        "interval": Task(
            "A fourth paper reports HR 0.73 (0.42 to 1.26) for new against usual. It concludes that the new "
            "treatment does not work. Take the end of the confidence interval that is best for the new treatment. "
            "How much lower is the hazard there, in percent?",
            58,
            wrong={
                27: "That is the estimate itself, 1 − 0.73. Use the end of the interval with the largest benefit.",
                42: "A ratio of 0.42 means that the hazard is 42% of the usual hazard. How much lower is that?",
                0.58: "You have the right amount. Type it as a whole number, without the % sign.",
                26: "The upper end, 1.26, means a hazard that is 26% higher. Use the other end.",
                0: (
                    "interval_with_1_means_no_effect",
                    "The interval contains 1, so the treatment may have no effect. But the interval contains "
                    "many other values too.",
                ),
            },
            hint="A hazard ratio of 0.9 would mean a hazard that is 10% lower.",
            why="The data fit a hazard that is 58% lower, and they also fit a hazard that is 26% higher. So the "
            "trial is too small to say whether the treatment works. In this simulated trial, it does work.",
            label="Percentage (without %)",
            start=_invented_figure("interval", 2),
        ),
    }


def real_trial() -> dict[str, Task]:
    return {
        "conclusion": Task(
            "This is the real trial again. The medians are 103 and 52 days, and the hazard ratio is 0.98 "
            "(0.69 to 1.40). Which conclusion would you write?",
            "No clear difference, but an important one is still possible",
            wrong={
                "No clear difference, so an important one can be ruled out": (
                    "interval_with_1_means_no_effect",
                    "The interval allows a hazard that is 31% lower or 40% higher. Either would matter to a patient.",
                ),
                "The standard treatment doubles the time of survival": "That is true only of the two "
                "medians in this sample, which lie where the curves are far apart. Later the curves cross.",
                "The test treatment is better in the long term": (
                    "tail_gap_means_large_effect",
                    "At 400 days, only 2 and 4 patients are at risk. The gap in the tail could easily be random error.",
                ),
            },
            why="The comparison is fair, but it is not precise enough to show a difference, or to rule out an "
            "important one. The table below goes through every check.",
            start=_real_figure(),
        )
    }
