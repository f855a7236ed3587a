"""Lesson 5: stratifying and weighting, and the dropout that neither can correct."""

import math
from fractions import Fraction
from functools import partial
from typing import Any

from kmlearn.core import words
from kmlearn.core.sensitivity import sensitivity
from kmlearn.core.step_function import read_steps
from kmlearn.data.datasets import dataset
from kmlearn.explainers.course.dropout import BY_HAND, DROPOUT_CONTROLS, TIME_HANDLES, dropout_in
from kmlearn.explainers.tasks.table import Cell, Numbers, table_to_fill
from kmlearn.explainers.tasks.target import Target
from kmlearn.explainers.tasks.task import Task
from kmlearn.simulate.catalogue import scenario

_REMEDY_TABS = {"views": ("study", "classes", "analyses", "by_hand")}
_LIMIT_TABS = {"views": ("study", "analyses", "bounds", "worlds")}
_YEAR = 365  # days
# For each class of the trial that is weighted and stratified: its name, and the numbers at the start, at risk and dead.
_CLASSES = (("Sick", 30, 10, 5), ("Healthy", 60, 40, 4))
_TABLE_OF_CLASSES: list[tuple[str | int, ...]] = [("Class", "At start", "At risk", "Deaths"), *_CLASSES]


def remedies() -> dict[str, Task]:
    sick_leave = scenario("sick_leave")
    sick, healthy = (
        round(math.exp(-12 * sick_leave.parameters[f"{kind}_hazard"]), 3) for kind in ("sick", "well")
    )
    large = _REMEDY_TABS | {
        "scenario": "sick_leave",
        "view": "classes",
        "n": 5000,
        "time": 12,
        "revealed": True,
    }
    three_drop_out = _REMEDY_TABS | BY_HAND | {"leaves": {1: 2, 3: 2, 5: 2}}
    return {
        "guess": Task(
            "The upper curve is the true survival of healthy patients, and the lower curve is that of sick patients. "
            "Many sick patients drop out. Among the sick patients, chance alone decides who drops out. "
            "We draw a Kaplan-Meier curve for the sick patients only. Where will it be?",
            "Close to their true curve",
            wrong={
                "Far above their true curve": (
                    "dropout_is_always_harmful",
                    "The estimate would be too high if healthy patients stood for the sick patients who dropped out. "
                    "But this curve has no healthy patients in it.",
                ),
                "Far below their true curve": (
                    "dropout_is_always_harmful",
                    "That would happen only if the sick patients who dropped out had a lower risk than the sick "
                    "patients who stayed.",
                ),
            },
            why="The coloured lines are the Kaplan-Meier curves of the two classes. A sick patient who drops out has "
            "the same risk as a sick patient who stays. So within each class, the censoring is non-informative.",
            start=large,
            hides=("sick", "well"),
            predict=True,
        ),
        "stratify": Task(
            f"The probability of surviving past 12 months is {sick} for a sick patient and {healthy} for a healthy "
            "patient. At the start of the trial, 40% of the patients were sick. "
            "What proportion of all the patients survive past 12 months?",
            round(0.4 * sick + 0.6 * healthy, 3),
            wrong={
                (sick + healthy) / 2: "That simple average treats the two classes as equally large. "
                "But 40% of the patients were sick, and 60% were healthy.",
                0.6 * sick
                + 0.4 * healthy: "You swapped the proportions. Multiply the survival of sick patients "
                "by 0.4, and the survival of healthy patients by 0.6.",
                sick
                * healthy: "You multiplied the two probabilities. But each patient is in only one class, "
                "so find the survivors of each class and add them.",
            },
            hint="Imagine 100 patients, of whom 40 are sick and 60 are healthy. How many of each class survive?",
            why=f"The proportion is 0.4 × {sick} + 0.6 × {healthy} = {words.decimals(0.4 * sick + 0.6 * healthy)}, "
            "which is the true value. This method is called stratifying. In a very large study, one Kaplan-Meier "
            f"curve for all the patients would give {words.decimals(sick_leave.limit(12))}.",
            start=large,
            then={"view": "analyses", "analyses": ("kaplan_meier", "stratified")},
            within=0.006,
            label="Proportion",
        ),
        "weight": Task(
            "Three of the six sick patients drop out. Kaplan-Meier divides their blocks among all the other "
            "patients, as in the picture. Suppose that we give their blocks only to the three other sick patients. How "
            "many blocks does each remaining sick patient then hold, including their own?",
            2,
            wrong={
                1: "Each remaining sick patient keeps their own block, and also gets more. Count both parts.",
                3: "Three sick patients remain, and together they must hold six blocks. How many is that for each?",
                4 / 3: "That divides the blocks among all nine remaining patients, as Kaplan-Meier does. "
                "Divide them among the three remaining sick patients only.",
                1
                / 2: "That is the proportion of the sick patients who remain. Each must hold more than one block.",
            },
            hint="How many sick patients were there at the start, and how many remain to stand for them?",
            why="Three patients stand for six, so each holds 6/3 = 2 blocks. We say that each has a weight of 2. This "
            "method is called weighting. The blocks of the healthy patients now have no slices from sick patients, and "
            "the estimate at 12 months is equal to the true value.",
            start=three_drop_out,
            then={"weighted": True},
            label="Number of blocks",
        ),
        "nobody_left": Task(
            "The estimate now uses weighting, but weighting can fail. Tap diamonds to make more patients drop out, "
            "until there is no estimate at 12 months. No more than six patients may drop out in total.",
            [lambda lab: math.isnan(dropout_in(lab).estimate), lambda lab: len(lab.leaves) <= 6],
            wrong={
                lambda lab: (
                    len(lab.leaves) > 6
                ): "More than six patients have dropped out. You can make weighting "
                "fail with fewer. Select Start again, and think about one class at a time."
            },
            hint=lambda lab: (
                "There is still an estimate at 12 months, so weighting has not failed yet. A block can go only to a "
                "patient of the same class. What happens if a patient drops out when no such patient remains?"
            ),
            why=lambda lab: (
                f"{dropout_in(lab).reading()} Weighting lets the remaining patients of a class stand for the "
                "patients who dropped out. When the last patient of a class drops out, no patient is left to do that. "
                "If the last patient of a class dies instead, there is no problem, because we then know that the curve "
                "of that class is 0."
            ),
            start=three_drop_out | {"weighted": True},
            solution={"leaves": dict.fromkeys(range(1, 7), 2)},
            controls=DROPOUT_CONTROLS,
            omits=TIME_HANDLES,
        ),
    }


def _weighted_row(name: str, at_start: int, followed: int, deaths: int) -> list[str | Cell]:
    weight = Fraction(at_start, followed)
    inverted = (
        "In the column “Weight”, you gave the proportion who are still followed. Divide 1 by that proportion."
    )
    some_left = f"Only {followed} of these {at_start} patients are still followed, so the weight is above 1."
    unweighted = (
        "In a weighted column, you copied the number from the first table. Multiply it by the weight."
    )
    return [
        name,
        Cell(weight, wrong={1 / weight: inverted, 1: some_left}),
        *(
            Cell(weight * count, wrong={count: unweighted}, follows=partial(_times_weight, count))
            for count in (followed, deaths)
        ),
    ]


def _times_weight(count: int, row: Numbers, _above: Numbers) -> Fraction:
    return Fraction(row["Weight"] * count)


def _stratum_row(name: str, at_start: int, followed: int, deaths: int) -> list[str | Cell]:
    """Make the boxes for one class of a trial that began with 90 patients, of whom 50 are still at risk."""
    survival, proportion = 1 - Fraction(deaths, followed), Fraction(at_start, 90)
    by_start = "You divided the deaths by the number at the start. Divide them by the number at risk."
    at_risk = (
        "That is the proportion of the risk set, which dropout has changed. Use the numbers at the start."
    )
    return [
        name,
        Cell(survival, wrong={1 - Fraction(deaths, at_start): ("censored_stay_at_risk", by_start)}),
        Cell(proportion, wrong={Fraction(followed, 50): at_risk}),
        Cell(survival * proportion, follows=lambda row, above: row["Ŝ(12)"] * row["Proportion"]),
    ]


def weighting() -> dict[str, Task]:
    start = _REMEDY_TABS | {"scenario": "sick_leave", "view": "analyses"}
    start_with_remedies = start | {"analyses": ("kaplan_meier", "stratified", "weighted")}
    return {
        "weights": Task(
            "In another trial, patients of both classes drop out at month 4. No patient dies before month 12. The "
            "table gives the numbers at risk and the deaths at month 12. For each class, find the weight, the weighted "
            "number at risk and the weighted number of deaths.",
            table_to_fill(
                ["Class", "Weight", "Weighted at risk", "Weighted deaths"],
                [_weighted_row(*each) for each in _CLASSES],
            ),
            why="The weights are 30/10 = 3 and 60/40 = 1.5. We can use the numbers at the start only because no "
            "patient died before the dropouts. After weighting, the risk set has 30 sick patients and "
            "60 healthy patients, as it would have had with no dropout.",
            table=_TABLE_OF_CLASSES,
            charts=[],
            start=start_with_remedies,
        ),
        "estimate": Task(
            "Here is the same trial at month 12, with its weights. No patient died before month 12. "
            "What is the weighted estimate of the probability of surviving past 12 months?",
            Fraction(69, 90),
            wrong={
                41
                / 50: "That is the ordinary Kaplan-Meier estimate, 1 − 9/50. Multiply each count by its weight first.",
                21 / 90: ("complement", "That is the weighted proportion who die. Subtract it from 1."),
                29 / 50: "You weighted the deaths, but not the numbers at risk. Weight both.",
                81 / 90: "You weighted the numbers at risk, but not the deaths. Weight both.",
            },
            hint="Add the weighted deaths of the two classes, and add their weighted numbers at risk. "
            "Then use 1 − deaths / number at risk.",
            why="There are 15 + 6 = 21 weighted deaths among 30 + 60 = 90 at risk, so the estimate is "
            "1 − 21/90 = 0.767. Without weights it is 1 − 9/50 = 0.82. That is higher, because a larger proportion "
            "of the sick patients dropped out.",
            table=[
                ["Class", "Weight", "At risk", "Deaths"],
                ["Sick", 3, 10, 5],
                ["Healthy", 1.5, 40, 4],
            ],
            charts=[],
            start=start_with_remedies,
            label="Weighted estimate",
        ),
        "stratified": Task(
            "Now stratify the same trial. No patient died before month 12. For each class, find its Kaplan-Meier "
            "estimate Ŝ(12), and its proportion of the patients at the start. Then multiply these two numbers.",
            table_to_fill(
                ["Class", "Ŝ(12)", "Proportion", "Product"],
                [_stratum_row(*each) for each in _CLASSES],
            ),
            why="The products are 0.5 × 1/3 = 0.167 and 0.9 × 2/3 = 0.6. The stratified estimate is their sum, "
            "which is 0.767. Weighting gave the same estimate.",
            table=_TABLE_OF_CLASSES,
            charts=[],
            start=start_with_remedies,
        ),
    }


def _survival_at_one_year(lab: Any) -> float:
    """Return the survival at one year if censored patients have k times the hazard of the others."""
    assumed = sensitivity(lab.cohort)
    return float(read_steps(assumed.time, assumed.survival(lab.k), _YEAR, 1, math.inf))


def beyond_repair() -> dict[str, Task]:
    study = _LIMIT_TABS | {"time": 12, "revealed": True}
    just_before_death = study | {"scenario": "leave_before_event", "view": "analyses", "n": 5000}
    with_shortcut = ("kaplan_meier", "censored_as_events")
    lung = {"cohort": dataset("lung"), "time": _YEAR, "k": 1}
    return {
        "unrecorded": Task(
            "In this trial, 30% of the sick patients and 30% of the healthy patients drop out just before they die. "
            "The Kaplan-Meier curve is too high. What will happen if we stratify by health at the start?",
            "Most of the bias will remain",
            wrong={
                "Most of the bias will disappear": (
                    "remedy_overrated",
                    "Stratifying works only if the censoring is non-informative within each class. Does a sick "
                    "patient who drops out here have the same risk as a sick patient who stays?",
                ),
                "The estimate will become too low": "The study misses deaths in both classes, so the curve of each "
                "class is too high. An average of two curves that are too high cannot be too low.",
            },
            why="The stratified curve is still too high. These patients drop out because they suddenly become worse, "
            "and the trial did not record that change. Stratifying and weighting can use only the facts that "
            "were recorded.",
            start=just_before_death | {"analyses": ("kaplan_meier",)},
            then={"analyses": ("kaplan_meier", "stratified")},
        ),
        "shortcut": Task(
            "In the same trial, we try a shortcut: we count every censoring as a death. This gives the curve "
            "marked “as events”, which lies on the true curve. A colleague uses the shortcut in a trial where "
            "patients drop out because they move away. What will the colleague's curve be?",
            "Too low",
            wrong={
                "About right": (
                    "censoring_as_event",
                    "The shortcut works here only because each patient who drops out really dies at once. "
                    "Does a patient who moves away die at once?",
                ),
                "Too high": "The shortcut records a death for a patient who is still alive. "
                "Does an extra death raise a survival curve, or lower it?",
            },
            why="The picture now shows the colleague's trial. The shortcut is far too low, and Kaplan-Meier is right. "
            "The shortcut worked in the first trial only because its assumption happened to be true there. "
            "With real data, you cannot see the true curve, and the recorded times do not show which kind of trial "
            "you have.",
            start=just_before_death | {"analyses": with_shortcut},
            then={"scenario": "random_loss", "analyses": with_shortcut},
        ),
        "worlds": Task(
            "The same patients are shown in two possible worlds. A study records the solid lines. It never sees the "
            "dashed lines, which run from dropout to death. What would help you to judge which world you are in?",
            "Asking why patients dropped out",
            wrong={
                "Running a much larger study": (
                    "data_can_test_independence",
                    "A larger study gives more solid lines, but the solid lines are the same in both worlds.",
                ),
                "Studying the recorded times more closely": (
                    "data_can_test_independence",
                    "The recorded times are the same in both worlds, so any analysis of them gives the same result in "
                    "both.",
                ),
            },
            why="The two worlds differ only in what happens after dropout, and the recorded times say nothing about "
            "that. You need other information, such as the reasons for dropout or a national register of deaths.",
            start=study | {"scenario": "random_loss", "view": "worlds"},
            charts=[],
            shows="tables",
        ),
        "worst_case": Task(
            "A real study followed 228 patients with lung cancer. In the first year, 121 patients died and 42 were "
            "censored. In the worst case, what proportion of the 228 patients survived past one year?",
            Fraction(65, 228),
            wrong={
                107 / 228: "That is the best case, in which all 42 censored patients survived the year.",
                65 / 186: (
                    "censored_dropped",
                    "You left out the 42 censored patients. In the worst case they count as deaths, "
                    "so they stay in the total of 228.",
                ),
                163 / 228: (
                    "complement",
                    "That is the proportion who died in the worst case. Subtract it from 1.",
                ),
            },
            hint="In the worst case, every censored patient died just after being censored.",
            why="In the worst case, 121 + 42 = 163 patients died, so 65/228 = 0.285 survived. In the best case, "
            "107/228 = 0.469 survived. The Kaplan-Meier estimate, 0.409, lies between these two values.",
            start=lung,
            hides=("between", "best case", "worst case"),
            omits="supposed",
            label="Proportion",
        ),
        "bounds": Task(
            "A report says that more than one third of these patients survive past 365 days. Suppose that censored "
            "patients have k times the hazard of the other patients. Change k until the thick pink curve is just below "
            "one third at 365 days, between the two gold lines.",
            Target(
                "The estimate at 365 days", _survival_at_one_year, at_least=0.31, at_most=1 / 3, at_time=_YEAR
            ),
            wrong={
                lambda lab: lab.k < 1: (
                    "direction_reversed",
                    "A k below 1 gives the censored patients a lower risk of death, so it raises the curve.",
                ),
                lambda lab: (
                    lab.k == 1
                ): "With k = 1, you get the Kaplan-Meier estimate. Try another value of k.",
                lambda lab: (
                    _survival_at_one_year(lab) > 1 / 3
                ): "With this k, the estimate is still above one third. Try a larger k.",
            },
            hint="With this k, the estimate is below the marked range. "
            "A smaller k is enough to take it below one third.",
            why="The estimate is 0.346 with k = 3, and 0.330 with k = 4. So the estimate supports the report, unless "
            "the censored patients die about 4 times as fast as the others, or faster.\n\nThis calculation considers "
            "dropout, but not random error. Because of random error, the report could also be wrong with a smaller "
            "k.\n\nThe data cannot say which k is likely.",
            start=lung,
            solution={"k": 4},
            controls="k",
        ),
        "conclusion": Task(
            "A doctor knows why these patients were censored. She thinks that their hazard was higher than the hazard "
            "of the other patients, but at most twice as high. If she is right, what happens to the estimate at 365 "
            "days when we allow for the dropout?",
            "It falls, but it stays above one third",
            wrong={
                "It falls, and it can go below one third": "The doctor says that k is between 1 and 2. "
                "Find those two values of k in the table.",
                "It rises, so it stays above one third": (
                    "direction_reversed",
                    "A higher hazard after censoring means that more of the censored patients died.",
                ),
            },
            why="With k = 2, the estimate is 0.371. To take it below one third, k must be about 4, which the doctor "
            "thinks is too large. So dropout alone is unlikely to take the estimate below one third. But 0.371 is only "
            "a little above one third, and the estimate also has random error, so the evidence for the report is "
            "weaker than it seemed.\n\nThis is how you conclude from a sensitivity analysis. Find the k that changes "
            "the conclusion, and then ask whether that k is believable.",
            start=lung,
            then={"k": 2},
            table=[["k", "1", "2", "3", "4"], ["Estimate", "0.409", "0.371", "0.346", "0.330"]],
        ),
    }
