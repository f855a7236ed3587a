"""The tasks of lesson 3: reading a curve, and judging how far to trust it."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from kmlearn.core import words
from kmlearn.core.curve import curve_of
from kmlearn.data.datasets import dataset
from kmlearn.data.typed_list import parse
from kmlearn.explainers.course.shared import EIGHT, treated
from kmlearn.explainers.tasks.table import Cell, Numbers, table_to_fill
from kmlearn.explainers.tasks.target import Target
from kmlearn.explainers.tasks.task import Task

# The median is 12, and each likely wrong answer (4, 8 and 20) is far enough from it for a finger.
_NINE = parse("1 2+ 3 3+ 4+ 8 12 16+ 20+", unit="months")
_POINTER = ("across", "interval", "point", "cursor")
_UNCERTAINTY = ("band", "interval")


def how_sure() -> dict[str, Task]:
    cohort = treated()
    return {
        "guess": Task(
            "The curve estimates that 63% of children on 6-MP are still in remission at 20 weeks. The trial had "
            "only 21 children, so the true proportion among all such children may be different. "
            "What is the lowest true proportion that would still fit these data reasonably well? "
            "Mark your guess on the dashed line.",
            curve_of(cohort).interval_at(20)[0],
            why="The purple band shows the range of true proportions that fit these data. At 20 weeks it goes from "
            "0.37 to 0.80. So the true proportion could be well below one half, although the estimate is 0.63. "
            "This range is called a 95% confidence interval, and this lesson shows you how to calculate a simple form "
            "of it.",
            start={"cohort": cohort, "view": "time", "time": 20},
            hides=(*_UNCERTAINTY, "cursor"),
            predict=True,
            at_time=20,
            within=0.07,
            label="Or type a guess from 0 to 1",
        )
    }


def reading() -> dict[str, Task]:
    curve, begin = curve_of(_NINE), {"cohort": _NINE, "view": "time"}
    return {
        "guess": Task(
            "In a study of 9 patients, 4 died and 5 were censored. So fewer than half of the patients were seen to "
            "die. Can the Kaplan-Meier curve fall below one half?",
            "Yes, if some patients were censored early",
            wrong={
                "No, censored patients keep it at 5/9 or above": (
                    "median_needs_half",
                    "The value 5/9 assumes that all 5 censored patients survived to the end of the study.",
                ),
                "Yes, because every curve must finish at 0": "A curve falls to 0 only if every patient who is "
                "still at risk has the event.",
            },
            why="Three patients were censored in the first 4 months. Few patients were at risk after that, so each "
            f"later death made a deep step. The curve ends at {words.decimals(curve(20), 2)}.",
            start=begin | {"time": 20},
            hides=("curve", "censored", "band", *_POINTER),
            predict=True,
        ),
        "median": Task(
            "The median survival time is the first time at which the curve is at 0.5 or below. "
            "Mark the median of these 9 patients on the dashed line.",
            curve.median(),
            wrong={
                4: (
                    "median_of_times",
                    "The middle one of the 9 recorded times is 4 months. But five of those times are censored, so "
                    "those patients lived longer than their recorded times. Use the curve instead.",
                ),
                8: f"At 8 months the curve falls to {words.decimals(curve(8), 2)}, which is still above 0.5.",
                20: (
                    "last_time_as_median",
                    "Follow-up ends at 20 months. The curve fell below 0.5 before that time.",
                ),
            },
            hint="Start at 0.5 on the vertical axis. Follow the dashed line to the right until you meet the curve.",
            why="At 12 months the curve steps down from 0.57 to 0.38, so it passes 0.5 there. "
            "We estimate that half of such patients die within about 12 months.",
            start=begin,
            then={"view": "quantile"},
            hides=("band", *_POINTER),
            at_height=0.5,
            within=1.2,
            label="Or type the median, in months",
        ),
        "risk": Task(
            "Use the curve to estimate the probability that a patient dies within the first 10 months.",
            1 - curve(10),
            wrong={
                curve(10): (
                    "complement",
                    "That is Ŝ(10), the probability of surviving past 10 months. The question asks about dying.",
                ),
                3 / 9: (
                    "censored_as_survivors",
                    "It is true that 3 of the 9 patients were seen to die by month 10. But 3 other patients were "
                    "censored before then, and some of them may have died too. Use the curve instead.",
                ),
            },
            hint="Read Ŝ(10), which is the height of the curve at 10 months. Then subtract Ŝ(10) from 1.",
            why="The curve gives Ŝ(10) = 0.57, so the probability of dying by 10 months is 1 − 0.57 = 0.43. "
            "The chart now shows 1 − Ŝ(t), which starts at 0 and rises.",
            start=begin | {"time": 10},
            then={"scale": "failure"},
            hides=_UNCERTAINTY,
            within=0.04,
            label="Probability of dying",
        ),
        "interval": _undecided_week(),
    }


def _undecided_week() -> Task:
    placebo = dataset("leukaemia").by_group()["placebo"]
    curve = curve_of(placebo)

    def limits(reader: Any) -> str:
        return " to ".join(words.decimals(limit, 2) for limit in curve.interval_at(reader.time))

    def band_at_the_line(reader: Any) -> str:
        week = words.number(reader.time)
        if not np.isfinite(curve.interval_at(reader.time)).all():
            return f"At week {week}, there is no band."
        return f"At week {week}, the band goes from {limits(reader)}."

    return Task(
        "These 21 children took a placebo. At week 16, the whole purple band is below 0.5. So we can be confident that "
        "fewer than half of such children are still in remission then. Move the vertical line to a week at which we "
        "cannot tell whether more or fewer than half are in remission.",
        Target(
            "The value in the band that is nearest to 0.5",
            lambda reader: float(np.clip(0.5, *curve.interval_at(reader.time))),
            at_least=0.5,
            at_most=0.5,
            axis="y",
            sentence=band_at_the_line,
        ),
        wrong={
            lambda reader: (
                reader.time < 4
            ): "At this time the whole band is above 0.5. So the data do tell us that "
            "more than half of such children are in remission. Try a later week.",
            lambda reader: reader.time < 23: lambda reader: (
                f"At this time the band goes from {limits(reader)}, which is all below 0.5. So the data do tell us "
                "that fewer than half of such children are in remission. Try an earlier week."
            ),
        },
        hint="All 21 children had relapsed by this time, so there is no band here. Try an earlier week.",
        why="From week 4 until just before week 11, the band contains 0.5. At those times, true values above 0.5 "
        "and true values below 0.5 both fit the data. The median is the time at which the true curve reaches 0.5, so "
        "it could be anywhere from 4 to 11 weeks.",
        start={"cohort": placebo, "view": "time", "time": 16},
        solution={"time": 7},
        controls=("drag", "time"),
    )


def _sum_so_far(row: Numbers, above: Numbers) -> Any:
    return above["Sum so far"] + row["Term"]


def confidence() -> dict[str, Task]:
    lung = {"cohort": dataset("lung"), "view": "time", "time": 365}
    second, third = Fraction(1, 7 * 6), Fraction(1, 4 * 3)
    squared = "Multiply nᵢ by nᵢ − dᵢ. You multiplied nᵢ by itself."
    too_simple = "You divided dᵢ by nᵢ only. Divide it by nᵢ × (nᵢ − dᵢ), as in the first row."
    not_added = (
        "greenwood_last_term",
        "That is the term of this row alone. Add it to the sum in the row above.",
    )
    one_error = "You used one standard error. A 95% confidence interval uses 1.96 standard errors."
    return {
        "terms": Task(
            "Complete the sum in Greenwood's formula for these 9 patients, up to 8 months. Each term is "
            "dᵢ / (nᵢ × (nᵢ − dᵢ)). You can type a fraction, a calculation, or a number with three decimal places.",
            table_to_fill(
                ["Month", "nᵢ", "dᵢ", "Term", "Sum so far"],
                [
                    ["1", "9", "1", "1/(9 × 8)", "0.014"],
                    [
                        "3",
                        "7",
                        "1",
                        Cell(
                            second,
                            wrong={
                                Fraction(
                                    1, 49
                                ): "You divided by 7 × 7. Here nᵢ − dᵢ is 6, so divide by 7 × 6.",
                                1 / 7: too_simple,
                            },
                            shown="1/42",
                        ),
                        Cell(Fraction(1, 72) + second, wrong={second: not_added}, follows=_sum_so_far),
                    ],
                    [
                        "8",
                        "4",
                        "1",
                        Cell(third, wrong={Fraction(1, 16): squared, 1 / 4: too_simple}, shown="1/12"),
                        Cell(Fraction(1, 72) + second + third, wrong={third: not_added}, follows=_sum_so_far),
                    ],
                ],
            ),
            why="The sum is 1/72 + 1/42 + 1/12 = 0.121. The last term is the largest, because only 4 patients were "
            "at risk at month 8. The estimate Ŝ(8) is 0.571, so its standard error is 0.571 × √0.121 = 0.199.",
            start={"cohort": _NINE, "view": "greenwood", "time": 8},
            charts=[],
        ),
        "limits": Task(
            "In a study of 228 patients with advanced lung cancer, the estimate of survival past 365 days is 0.409. "
            "Its standard error is 0.036. Calculate the plain 95% confidence interval.",
            table_to_fill(
                ["Estimate", "Lower limit", "Upper limit"],
                [
                    [
                        "0.409",
                        Cell(0.409 - 1.96 * 0.036, wrong={0.373: one_error}, within=0.005),
                        Cell(0.409 + 1.96 * 0.036, wrong={0.445: one_error}, within=0.005),
                    ]
                ],
            ),
            why="First, 1.96 × 0.036 = 0.071. So the limits are 0.409 − 0.071 = 0.338 and 0.409 + 0.071 = 0.480. "
            "In a study as large as this one, the plain interval and the log-log interval are almost the same.",
            start=lung,
            hides=_UNCERTAINTY,
        ),
        "meaning": Task(
            "The 95% confidence interval for survival past 365 days goes from 0.34 to 0.48. What does the 95% mean?",
            "In 95% of such studies, the study's own interval contains the true S(365)",
            wrong={
                "In 95% of such studies, the band contains the whole true curve": "The 95% is about one time only. The "
                "chance that the band contains the true curve at every time is lower than 95%.",
                "In 95% of such studies, the estimate of S(365) is between 0.34 and 0.48": "Other studies give "
                "estimates that are spread around the true value. They are not spread around our estimate, which has "
                "its own random error.",
                "For 95% of patients, their own chance of survival is between 0.34 and 0.48": "The "
                "interval is about the proportion of "
                "all such patients who survive. One patient can have a much higher or a much lower chance.",
            },
            why="Each study gives a different interval, and about 95% of these intervals contain the true value. "
            "We cannot know whether our own interval is one of them.",
            start=lung,
        ),
    }


def tail() -> dict[str, Task]:
    fans = dataset("fans")
    begin = {"cohort": fans, "view": "time", "time": 10_000}
    return {
        "not_reached": Task(
            "The longest follow-up of these 70 fans was 11,500 hours. "
            "What should a report say about the median time to failure?",
            "It is not reached during this follow-up",
            wrong={
                "It is 11,500 hours, the longest time": (
                    "last_time_as_median",
                    f"At 11,500 hours the curve is still at {words.decimals(curve_of(fans)(11_500), 2)}. "
                    "The median is the time at which the curve falls to 0.5.",
                ),
                "It is missing, because the analysis has failed": (
                    "not_reached_is_a_bug",
                    "The analysis is correct. The curve stays above 0.5, which tells you something about the median.",
                ),
            },
            why="The curve never falls to 0.5, so the report should say that the median was not reached. "
            "We estimate that more than half of such fans still work after 11,500 hours. That estimate is uncertain, "
            "because very few fans were followed for so long. The lower edge of the band falls below 0.5 at 8,750 "
            "hours, so the true median could be as short as that.",
            start=begin,
            then={"view": "quantile"},
            hides=_POINTER,
        ),
        "flat": Task(
            "No fan failed after 10,000 hours, so the curve is flat in the brown stripe. "
            "What does this flat part tell you about old fans?",
            "Old fans may still fail as often as new fans",
            wrong={
                "A fan that lasts 10,000 hours will not fail": (
                    "flat_tail_means_cure",
                    "Read the number at risk at 10,000 hours. No fan failed after that time, "
                    "but how many fans were we still watching?",
                ),
                "Old fans probably fail less often than new fans": (
                    "tail_trusted",
                    "To show that, we would have to watch many old fans. Read the number at risk at 10,000 hours.",
                ),
            },
            why="Only 4 fans were at risk at 10,000 hours. Even if old fans fail as often as new fans, we could "
            "easily see no failure among 4 fans. "
            "One failure among them would have taken the curve from 0.71 down to 0.53. If fewer than 4 were still at "
            "risk, the fall would have been even larger.",
            start=begin,
            hides=_POINTER,
            highlight=(10_000, 11_500),
            # The chart of a phone has no room for a count under 10,000 hours.
            table=[["Hours", "8000", "10,000", "11,500"], ["Fans at risk", 15, 4, 1]],
        ),
    }


def errors_and_areas() -> dict[str, Task]:
    curve, terms = curve_of(EIGHT), (1 / (8 * 7), 1 / (7 * 6), 1 / (3 * 2))
    return {
        "greenwood": Task(
            "The table shows the first three deaths in a study of 8 patients. The estimate Ŝ(9) is 0.5. "
            "Use Greenwood's formula to find its standard error.",
            float(curve.std_err_at(9)),
            wrong={
                math.sqrt(sum(terms)): (
                    "greenwood_without_s",
                    "That is the square root of the sum. You still need to multiply it by Ŝ(9).",
                ),
                0.5**2 * sum(terms): (
                    "variance_for_error",
                    "That is the variance of Ŝ(9). The standard error is the square root of the variance.",
                ),
                0.5 * math.sqrt(terms[-1]): (
                    "greenwood_last_term",
                    "You used only the term for month 9. Add the terms for months 2 and 3 too.",
                ),
                math.sqrt(0.5 * 0.5 / 8): (
                    "binomial_error",
                    "That is the usual standard error of a proportion. It assumes that all 8 patients were followed "
                    "for 9 months, but 3 of them were censored earlier.",
                ),
            },
            hint="Calculate dᵢ / (nᵢ × (nᵢ − dᵢ)) for each row, and add the three terms. "
            "Take the square root of the sum, and multiply it by Ŝ(9).",
            why="The sum is 1/(8 × 7) + 1/(7 × 6) + 1/(3 × 2) = 0.208. So the standard error is 0.5 × √0.208 = 0.228.",
            start={"cohort": EIGHT, "view": "greenwood", "time": 9},
            table=[["Month", "At risk, nᵢ", "Deaths, dᵢ"], [2, 8, 1], [3, 7, 1], [9, 3, 1]],
            charts=[],
            label="Standard error",
        ),
        "mean": Task(
            "This curve starts at 1. It falls to 0.875 at month 2, to 0.75 at month 3, and to 0.5 at month 9. "
            "Calculate the restricted mean survival time up to 10 months.",
            curve.restricted_mean(10),
            wrong={
                10
                * 0.5: "You used the height 0.5 for all 10 months. The curve was higher than that until month 9.",
                10
                - curve.restricted_mean(
                    10
                ): "That is the area above the curve, which is the average time lost. "
                "The restricted mean is the area under the curve.",
                curve.restricted_mean(
                    9
                ): "You stopped at month 9. Add the rectangle from month 9 to month 10.",
            },
            hint="Divide the area under the curve into four rectangles. "
            "Multiply the width of each rectangle by its height, and add the results.",
            why="The area is 2 × 1 + 1 × 0.875 + 6 × 0.75 + 1 × 0.5 = 7.875. "
            "On average, such patients are alive for about 7.9 of the first 10 months.",
            start={"cohort": EIGHT, "view": "mean", "time": 10},
            hides="area",
            within=0.03,
            label="Restricted mean, in months",
        ),
        "residual": Task(
            "Imagine 100 patients with this curve. The blue area is 1.75, so between month 9 and month 14 they live "
            "for 100 × 1.75 = 175 months in total. How many of the 100 survive past month 9? On average, how long "
            "does one of these survivors live between month 9 and month 14?",
            table_to_fill(
                ["Total months", "Survivors", "Months for each"],
                [
                    [
                        "175",
                        Cell(
                            50,
                            wrong={75: "That is the number just before month 9. Use the bottom of the step."},
                        ),
                        Cell(
                            curve.mean_residual_life(9),
                            wrong={
                                1.75: "You divided by all 100 patients. Divide by the number of survivors.",
                                12.5: "You counted from month 0. Count only the months after month 9.",
                            },
                            follows=lambda row, above: 175 / row["Survivors"],
                        ),
                    ]
                ],
            ),
            why="The curve gives Ŝ(9) = 0.5. So half of the 100 patients, or 50, are alive after month 9. The average "
            "is 175/50 = 3.5 months. That is the blue area, 1.75, divided by Ŝ(9). This is called the mean residual "
            "life at month 9, where “residual” means remaining. Here it is counted only up to month 14.",
            start={"cohort": EIGHT, "view": "residual", "time": 9},
            hides="cursor",  # while a mark is hidden, the chart's description does not give the result
            highlight=9,
        ),
    }
