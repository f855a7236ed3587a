"""The tasks of lesson 12: rates in data, the cumulative hazard, and how the hazard decides survival."""

import math
from fractions import Fraction
from typing import Any

import numpy as np

from kmlearn.core import words
from kmlearn.explainers.course.shared import EIGHT
from kmlearn.explainers.tasks.table import Cell, Numbers, table_to_fill
from kmlearn.explainers.tasks.target import Target
from kmlearn.explainers.tasks.task import Task
from kmlearn.simulate.hazards import through

_TIMELINES = (0,)
_HAZARD_AND_SURVIVAL = (0, 2)
_HAZARD_MARKS = ("area", "hazard")
_SURVIVAL_MARKS = ("curve", "truth")


def steady_rate() -> dict[str, Task]:
    return {
        "guess": Task(
            "Patients with a serious illness die at a constant rate. Each day, 1 in 365 of the patients who are still "
            "alive die. Doctors call this a rate of 1 per year. What proportion of the patients survive past 1 year? "
            "Mark your guess on the dashed line.",
            math.exp(-1),
            wrong={
                0: (
                    "hazard_as_probability",
                    "A rate of 1 per year is not a probability of 1. As patients die, fewer patients remain at risk, "
                    "so the same rate causes fewer and fewer deaths.",
                ),
                0.5: "The mean survival time is 1 year. But a few patients live very long and raise the mean, "
                "so fewer than half of the patients reach it.",
            },
            why="About 37% of the patients survive past 1 year. The black curve is the truth, and the purple curve is "
            "an estimate from a simulated study. This lesson shows where the 37% comes from.",
            start={"view": "shape", "heights": [1] * 6, "time": 1, "n": 500},
            charts=[2],
            hides=_SURVIVAL_MARKS,
            predict=True,
            at_time=1,
            within=0.06,
            label="Or type your guess, from 0 to 1",
        )
    }


def hazard_in_data() -> dict[str, Task]:
    begin = {"cohort": EIGHT, "view": "data"}
    return {
        "guess": Task(
            "Two of these patients died between months 0 and 4. Two more died between months 8 and 12. "
            "Which of these two shaded periods was more dangerous for a patient who was alive at its start?",
            "The later period was more dangerous",
            wrong={
                "The earlier period was more dangerous": "The earlier period had more patients at risk, "
                "but it did not have more deaths.",
                "The two periods were equally dangerous": "The two periods had the same number of deaths, "
                "but they did not have the same number of patients at risk.",
            },
            why="In the earlier period, 2 of 8 patients died. In the later period, 2 of only 3 patients died. "
            "To measure danger, we must compare the deaths with how many patients were at risk, and for how long.",
            start=begin | {"time": 14},
            charts=_TIMELINES,
            omits="cursor",
            highlight=[(0, 4), (8, 12)],
            predict=True,
        ),
        "rate": Task(
            "The blue lines show each patient's time at risk during the first 4 months. Divide the number of deaths "
            "in these months by the total time at risk. What is the rate, in deaths per person-month?",
            2 / (2 + 3 + 6 * 4),
            wrong={
                2 / 8: (
                    "subjects_for_time_at_risk",
                    "That is the proportion of patients who died. For a rate, divide by the total months at risk.",
                ),
                2 / 32: (
                    "full_time_for_all",
                    "You counted 4 months for all 8 patients. But two patients died earlier, at months 2 and 3. "
                    "A patient is not at risk after death.",
                ),
                2
                / 4: "You divided by 4 months. Each of the 8 patients adds some time at risk, so add up their times.",
                29 / 2: "You divided the time by the deaths. Divide the deaths by the time.",
            },
            hint="Add up the lengths of the 8 blue lines, and divide the number of deaths by that total. "
            "You can type a fraction.",
            why="Two patients were at risk for 2 and 3 months, and the other six for 4 months each. The total is "
            "2 + 3 + 24 = 29 person-months. So the rate is 2/29 = 0.069 deaths per person-month.",
            start=begin | {"time": 4},
            charts=_TIMELINES,
            within=0.002,
            label="Deaths per person-month",
        ),
        "person_years": Task(
            "In another study, 50 patients were at risk for a total of 480 person-months, and 6 patients died. "
            "Papers usually give a rate per 100 person-years. What is the rate in that unit?",
            15,
            wrong={
                12: (
                    "subjects_for_time_at_risk",
                    "That is the number of deaths per 100 patients. Divide by the time at risk instead.",
                ),
                1.25: "That is the rate per 100 person-months. First change the 480 months into years.",
                0.15: "That is the rate per person-year. Multiply it by 100.",
            },
            hint="Divide 480 by 12 to get the person-years. Divide the deaths by that number, and multiply by 100.",
            why="The time at risk is 480/12 = 40 person-years. The rate is 6/40 = 0.15 deaths per person-year, "
            "which is 15 deaths per 100 person-years.",
            start=begin,
            charts=[],
            label="Deaths per 100 person-years",
        ),
        "sum": _nelson_aalen_table(),
    }


def _step(row: Numbers, above: Numbers) -> Any:
    return 1 / row["nᵢ"]


def _sum_so_far(row: Numbers, above: Numbers) -> Any:
    return above["Ĥ"] + row["dᵢ/nᵢ"]


def _nelson_aalen_table() -> Task:
    at_3 = Fraction(1, 8) + Fraction(1, 7)
    first_n = (
        "hazards_over_first_n",
        "The study began with 8 patients. Count only the patients who are still at risk at this time.",
    )
    censored = (
        "censored_stay_at_risk",
        "Three patients were censored before month 9, so they are not at risk.",
    )
    minus_log = (
        "minus_log_for_nelson_aalen",
        "That is −ln Ŝ(9), which is another estimate of the cumulative hazard. Here, add up the steps dᵢ/nᵢ.",
    )
    return Task(
        "Complete the table of the Nelson-Aalen estimate Ĥ for these eight patients, up to month 9. You can type a "
        "calculation in a box.",
        table_to_fill(
            ["Month", "nᵢ", "dᵢ/nᵢ", "Ĥ"],
            [
                ["2", "8", "1/8", "0.125"],
                [
                    "3",
                    Cell(7, wrong={8: first_n}),
                    Cell(Fraction(1, 7), follows=_step),
                    Cell(at_3, follows=_sum_so_far),
                ],
                [
                    "9",
                    Cell(3, wrong={8: first_n, 6: censored}),
                    Cell(Fraction(1, 3), follows=_step),
                    Cell(at_3 + Fraction(1, 3), wrong={math.log(2): minus_log}, follows=_sum_so_far),
                ],
            ],
        ),
        why="Ĥ(9) = 1/8 + 1/7 + 1/3 = 0.601. This estimates a cumulative hazard, so it is not a probability. The "
        "estimate uses the same dᵢ and nᵢ as the Kaplan-Meier estimate, but it adds where Kaplan-Meier multiplies.",
        start={"cohort": EIGHT, "view": "data", "time": 9},
        charts=_TIMELINES,
    )


def _survival(lab: Any, year: float) -> float:
    """Give the true survival at a year, under the hazard that the student has shaped."""
    return math.exp(-float(through(lab.heights).cumulative(np.array(year))))


def _fall_in_third_year(lab: Any) -> float:
    return _survival(lab, 2) - _survival(lab, 3)


def _fall_in_words(lab: Any) -> str:
    fall = _fall_in_third_year(lab)
    if fall == 0:
        return "From year 2 to year 3, the curve is flat."
    amount = f"by {words.decimals(fall)}" if fall >= 0.001 else "a little"
    return f"From year 2 to year 3, the curve still falls {amount}."


def hazard_shapes() -> dict[str, Task]:
    shaping = {"view": "shape", "n": 2000, "time": 3}
    return {
        "area": Task(
            "The hazard is constant, at 0.25 deaths per person-year. "
            "What is S(3), the probability of surviving past 3 years? You will need a calculator.",
            math.exp(-0.75),
            wrong={
                0.25: (
                    "hazard_as_probability",
                    "You subtracted H(3) = 0.75 from 1. A cumulative hazard is not a probability, so use S = exp(−H).",
                ),
                0.75: "That is the cumulative hazard H(3). Now use S = exp(−H).",
                0.75**3: (
                    "hazard_as_probability",
                    "You used 0.25 as the probability of dying in each year. "
                    "Hazard × time is close to a probability only when the time is very short. Use S = exp(−H).",
                ),
                math.exp(-0.25): "That is S(1). The cumulative hazard must cover all 3 years.",
                1 - math.exp(-0.75): ("complement", "That is the probability of dying within 3 years."),
            },
            hint="First find H(3), which is the shaded area. Then calculate exp(−H).",
            why="The shaded area is H(3) = 0.25 × 3 = 0.75. So S(3) = exp(−0.75) = 0.472.",
            start=shaping | {"heights": [0.25] * 6},
            charts=_HAZARD_AND_SURVIVAL,
            hides=_SURVIVAL_MARKS,
            omits="knobs",
            label="S(3)",
        ),
        "halving": Task(
            "This survival curve is at 1/2 after one year, at 1/4 after two years, and at 1/8 after three years. "
            "So the curve becomes flatter. What does the hazard do?",
            "It stays the same",
            wrong={
                "It falls with time": "Fewer patients die each year, but fewer patients are at risk too. "
                "Of the patients who are alive at the start of a year, what proportion die in that year?",
                "It rises with time": "The proportion who have died keeps rising. But the hazard is only about the "
                "patients who are still alive. What proportion of those patients die in each year?",
            },
            why="In every year, half of the patients who are still alive die. So the hazard is constant. It is "
            "0.69 per year, because exp(−0.69) = 1/2. The curve becomes flatter only because fewer patients "
            "remain.",
            start=shaping | {"heights": [math.log(2)] * 6},
            charts=_HAZARD_AND_SURVIVAL,
            hides=(*_HAZARD_MARKS, "curve"),
            omits=("knobs", "cursor"),
        ),
        "bathtub": Task(
            "After a major operation, survival at years 1 to 5 is 0.56, 0.48, 0.37, 0.21 and 0.07. "
            "Which shape does the hazard have?",
            "High, then low, then high again",
            wrong={
                "High at first, then lower and lower": "Look at the last year. Survival falls from 0.21 to 0.07, "
                "so two thirds of the patients who remain die in that year.",
                "Low at first, then higher and higher": "Compare the first two years. In the first year, 44% of the "
                "patients die. In the second year, only about 14% of the remaining patients die.",
            },
            why="Of the patients who are alive at the start of each year, about 44%, 14%, 23%, 43% and 67% die in "
            "that year. The operation is dangerous, then the survivors recover, and later their risk rises again. "
            "This shape is called a bathtub hazard, because it is high at both ends.",
            start=shaping | {"shape": "bathtub", "time": 5},
            charts=_HAZARD_AND_SURVIVAL,
            hides=(*_HAZARD_MARKS, "curve"),
            omits=("knobs", "cursor"),
        ),
        "flat": Task(
            "Drag the squares up or down to change the hazard. Make the survival curve flat from year 2 to year 3. "
            "Keep S(5) between 0.05 and 0.2.",
            [
                Target("S(2) − S(3)", _fall_in_third_year, at_least=0, at_most=0, sentence=_fall_in_words),
                Target("S(5)", lambda lab: _survival(lab, 5), at_least=0.05, at_most=0.2, at_time=5),
            ],
            wrong={
                lambda lab: any(lab.heights[2:4]): "Survival falls whenever the hazard is above 0. "
                "Look at the hazard at year 2 and at year 3."
            },
            hint="The curve is now flat from year 2 to year 3. S(5) depends on the total area under the hazard, so "
            "change the hazard in the other years. A larger area gives a lower S(5).",
            why="While the hazard is 0, the area H does not grow, so S = exp(−H) does not fall. "
            "S(5) depends only on the total area, so many different hazards give the same S(5).",
            start=shaping | {"heights": [0.4] * 6, "time": 5},
            solution={"heights": (0.8, 0.8, 0, 0, 0.8, 0.8)},
            controls=("drag", "year", "hazard"),
            charts=_HAZARD_AND_SURVIVAL,
            hides="curve",
            omits=("cursor", "knob", "time", "names"),
            highlight=(2, 3),
        ),
        "conditional": Task(
            "For these patients, S(1) = 0.53 and S(3) = 0.33. One patient has already survived past year 1. "
            "What is the probability that this patient survives past year 3?",
            0.33 / 0.53,
            wrong={
                0.33: (
                    "condition_ignored",
                    "That is the probability for a patient at time 0. This patient has survived the first year.",
                ),
                0.8: (
                    "condition_ignored",
                    "You subtracted the fall of 0.20 from 1. But those 20 deaths in every 100 patients happen among "
                    "only the 53 patients who survive past year 1.",
                ),
                0.33
                * 0.53: "You multiplied by S(1). S(3) already includes surviving the first year, so divide by S(1).",
            },
            hint="Imagine 100 patients. Of these, 53 survive past year 1, and 33 of those 53 survive past year 3.",
            why="The conditional survival is S(3)/S(1) = 0.33/0.53 = 0.62. "
            "The new curve shows the patients who are alive at year 1, so it starts again from 1.",
            start={"view": "conditional", "shape": "falling", "given": 1, "time": 3},
            charts=[1],
            hides="conditional",
            highlight=(1, 3),
            within=0.012,
            label="Probability",
        ),
    }
