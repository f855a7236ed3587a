"""Lesson 14: the hazard ratio and other measures of an effect, proportional hazards, power and confounding."""

import math
from collections.abc import Mapping
from typing import Any

from kmlearn.data.datasets import dataset
from kmlearn.explainers.course.comparing import trial_in_whole_months
from kmlearn.explainers.tasks.table import Cell, table_to_fill
from kmlearn.explainers.tasks.target import Target
from kmlearn.explainers.tasks.task import Task
from kmlearn.simulate.trials import CONTROL_HAZARD

_TRIALS = {"view": "power", "effect": "proportional", "hazard_ratio": 0.5, "n": 50, "rho": 0, "seed": 0}
_POWER, _CURVES = [0], [1]
_DIFFERENCES = ("area", "gap", "cursor")
_WRONG_KEY = "You used the log key of your calculator. Use the ln key."


def _treated_survival(hazard_ratio: float) -> float:
    """Give the true survival of the simulated treated arm at 20 months."""
    return math.exp(-hazard_ratio * CONTROL_HAZARD * 20)


def half_the_hazard() -> dict[str, Task]:
    guess = Task(
        "In the control arm, 80% of the patients die by month 20, so S(20) = 0.20. A treatment halves the hazard "
        "of death at every time. Where do you think the treated arm's true curve is at month 20?",
        round(_treated_survival(0.5), 2),
        wrong={
            0.6: (
                "hazard_ratio_as_risk_ratio",
                "You halved the proportion who die, from 80% to 40%. But the treatment halves the hazard.",
            ),
            0.4: (
                "hazard_ratio_as_risk_ratio",
                "You may have doubled the survival of the control arm. That comes near the answer here only by chance, "
                "because half the hazard does not mean twice the survival.",
            ),
        },
        why="The treated arm has S(20) = 0.45, so 55% of its patients die by month 20. "
        "If the treatment had halved the deaths, only 40% would die. "
        "The treatment keeps more patients alive in the early months, and these patients are then still "
        "at risk of dying in the later months.",
        start=_TRIALS,
        hides=("treated truth", "treated trial"),
        charts=_CURVES,
        at_time=20,
        within=0.07,
        label="Or type your guess of S(20)",
        predict=True,
    )
    return {"guess": guess}


def half_the_risk() -> dict[str, Task]:
    halve = Task(
        "In the control arm, 80% of the patients die by month 20. Find a hazard ratio with which only about 40% "
        "of the treated patients die by month 20. The smooth treated curve must pass through the shaded goal.",
        Target(
            "The treated arm's true S(20)",
            lambda lab: _treated_survival(lab.hazard_ratio),
            at_least=0.56,
            at_most=0.64,
            at_time=20,
        ),
        wrong={
            lambda lab: (
                lab.hazard_ratio > 1
            ): "A hazard ratio above 1 means that the treated patients die faster than the control patients.",
            lambda lab: lab.hazard_ratio == 0.5: (
                "hazard_ratio_as_risk_ratio",
                "A hazard ratio of 0.5 halves the hazard, but it does not halve the proportion who die.",
            ),
        },
        hint="A smaller hazard ratio raises the treated curve, and a larger hazard ratio lowers it.",
        why="To halve the proportion who die by month 20, this treatment needs a hazard ratio of about 0.3. "
        "So a ratio of hazards and a ratio of proportions are different numbers.",
        start=_TRIALS | {"hazard_ratio": 1},
        solution={"hazard_ratio": 0.3},
        controls="hazard_ratio",
        charts=_CURVES,
    )
    return {"halve": halve}


def _interval_by_hand(start: Mapping[str, Any]) -> Task:
    log_ratio, variance = math.log(0.24), 1 / 19.25 + 1 / 10.75
    error = math.sqrt(variance)

    def limit(sign: int) -> Cell:
        margin = sign * 1.96 * error
        return Cell(
            math.exp(log_ratio + margin),
            within=0.011,
            wrong={
                log_ratio + margin: "That is a limit for ln(HR). Convert it back with exp.",
                0.24 + margin: "You started from the HR. Start from ln(HR), and convert back with exp.",
                math.exp(log_ratio + sign * error): "You used one standard error. Use 1.96 standard errors.",
            },
            follows=lambda row, above: math.exp(row["ln(HR)"] + sign * 1.96 * row["SE"]),
        )

    log_cell = Cell(
        log_ratio,
        within=0.011,
        shown="−1.427",
        wrong={math.log10(0.24): _WRONG_KEY},
    )
    error_cell = Cell(error, wrong={variance: "That is 1/19.25 + 1/10.75. Now take its square root."})
    return Task(
        "The hazard ratio by hand is 0.24, and the two expected numbers are 19.25 and 10.75. Find ln(HR) and its "
        "standard error (SE). Then find the lower and the upper limit of the 95% confidence interval of the HR.",
        table_to_fill(
            ["HR", "ln(HR)", "SE", "Lower", "Upper"], [["0.24", log_cell, error_cell, limit(-1), limit(1)]]
        ),
        why="The standard error is √(1/19.25 + 1/10.75) = 0.381. The limits for ln(HR) are −1.427 ± 1.96 × 0.381, "
        "which are −2.17 and −0.68. So the interval is exp(−2.17) = 0.11 to exp(−0.68) = 0.51. Even at its upper "
        "limit, 6-MP about halves the hazard.\n\nA paper would report Cox's estimate, which is 0.21, with an interval "
        "of 0.09 to 0.47.",
        start=start,
        charts=[],
    )


def effect_size() -> dict[str, Task]:
    begin = {"cohort": dataset("leukaemia"), "view": "size", "time": 7}
    return {
        "ratio": Task(
            "In the leukaemia trial, the 6-MP arm has O = 9 and E = 19.25. The placebo arm has O = 21 and E = 10.75. "
            "Estimate the hazard ratio of 6-MP compared with placebo, to two decimal places.",
            (9 / 19.25) / (21 / 10.75),
            wrong={
                (21 / 10.75) / (9 / 19.25): (
                    "groups_swapped",
                    "You compared placebo with 6-MP. Put the O/E of the 6-MP arm on top.",
                ),
                9
                / 21: "You divided the numbers of relapses. That ignores the longer time for which the children "
                "on 6-MP were at risk. Divide each O by its E first.",
                9 / 19.25: "You have O/E for the 6-MP arm. Now divide it by O/E for the placebo arm.",
            },
            hint="Work out O/E for each arm. Then divide the value for 6-MP by the value for placebo.",
            why="The estimate is (9/19.25)/(21/10.75) ≈ 0.24. When an effect is this large, the estimate by hand "
            "tends to be too near 1. Cox's estimate is 0.21. Some programs give 0.22, because they treat tied times "
            "differently.",
            start=begin,
            omits=_DIFFERENCES,
            within=0.012,
        ),
        "interval": _interval_by_hand(begin),
        "simple": Task(
            "At week 7, the estimate Ŝ(7) is 0.81 on 6-MP and 0.57 on placebo. Work out the relative risk of a "
            "relapse by week 7, for 6-MP compared with placebo, to two decimal places.",
            0.19 / 0.43,
            wrong={
                0.81 / 0.57: ("complement", "You divided the two values of Ŝ(7). The risk is 1 − Ŝ(7)."),
                0.43 / 0.19: (
                    "groups_swapped",
                    "You compared placebo with 6-MP. Put the risk on 6-MP on top.",
                ),
                0.24: "The number 0.24 is the difference between the two risks, and also the hazard ratio by hand. "
                "For the relative risk, divide one risk by the other risk.",
            },
            hint="The risk of a relapse by week 7 is 1 − Ŝ(7). Divide the risk on 6-MP by the risk on placebo.",
            why="The risks are 0.19 and 0.43, so the relative risk is 0.19/0.43 ≈ 0.44. "
            "This is nearer to 1 than Cox's hazard ratio, which is 0.21.",
            start=begin,
            omits=_DIFFERENCES,
            highlight=7,
            within=0.015,
        ),
        "meaning": Task(
            "Cox's hazard ratio for 6-MP compared with placebo is 0.21. "
            "What does this say about the children on 6-MP?",
            "The rate of relapse is 21% of the placebo rate",
            wrong={
                "The risk of relapse by week 23 is 21% of the placebo risk": (
                    "hazard_ratio_as_risk_ratio",
                    "Read the curves at week 23. The risk of a relapse is about 0.55 on 6-MP and 1 on placebo, "
                    "so the relative risk is 0.55.",
                ),
                "The rate of relapse is 21% lower than the placebo rate": "A rate that is 21% lower would be "
                "a hazard ratio of 0.79. A hazard ratio of 0.21 is a rate that is 79% lower.",
            },
            why="A hazard ratio compares the rates of relapse among the children who have not yet relapsed. "
            "It does not compare the proportions who have relapsed by some time.",
            start=begin,
            omits=_DIFFERENCES,
            highlight=23,
        ),
        "area": Task(
            "The shaded area between the two curves, up to week 7, is 1.6. What does this number mean?",
            "On average, 1.6 more weeks in remission by week 7",
            wrong={
                "The median remission is 1.6 weeks longer on 6-MP": "The difference between the medians is a "
                "horizontal distance at the height 0.5. It is not an area.",
                "By week 7, 1.6 times as many children are in remission": "That would be a ratio of the heights of "
                "the curves. An area is a height multiplied by a time, so its unit is weeks.",
            },
            why="The area under each curve is that arm's restricted mean. So the area between the curves is the "
            "difference in the restricted mean. During the first 7 weeks, a child on 6-MP has 1.6 more weeks in "
            "remission, on average. The area says nothing about the weeks after week 7.",
            start=begin,
            omits="gap",
        ),
    }


def proportional_hazards() -> dict[str, Task]:
    return {
        "lower": Task(
            "This is the log-log plot of the leukaemia trial. You know that the children on 6-MP stayed in remission "
            "for longer. Both curves rise as time passes. What do you think a lower curve means on this plot?",
            "Fewer relapses so far",
            wrong={
                "More relapses so far": "That is true of an ordinary survival curve. But here the lower curve "
                "belongs to 6-MP, which is the better treatment.",
                "Fewer children at risk": "The 6-MP curve is the lower one, but that arm has more children at risk.",
            },
            why="A log-log curve rises at each event. So the group that does better has the lower curve. The four "
            "vertical lines mark weeks 8, 12, 16 and 22, which the explanation below uses.",
            start={"cohort": dataset("leukaemia"), "view": "log_log"},
            highlight=[(math.log(week + 0.4),) * 2 for week in (8, 12, 16, 22)],  # just after each step
            predict=True,
        ),
        "distance": Task(
            "This is the log-log plot of a simulated trial. At the vertical line, the drug curve is at −1.8 and "
            "the placebo curve is at −0.6. Estimate the hazard ratio of drug compared with placebo.",
            math.exp(-1.2),
            wrong={
                -1.2: "You have the vertical distance, which is ln(HR). Now work out exp(−1.2).",
                math.exp(1.2): (
                    "groups_swapped",
                    "You compared placebo with drug. Subtract the placebo value from the drug value.",
                ),
                3: "You divided the two values. On this plot, the difference between the values is ln(HR).",
            },
            hint="The drug value minus the placebo value is ln(HR).",
            why="The distance is −1.8 − (−0.6) = −1.2, so HR = exp(−1.2) ≈ 0.30. The distance is about the same all "
            "along the plot, so one hazard ratio describes the whole trial well.",
            start={"cohort": trial_in_whole_months("proportional", 0.3, 400, 0), "view": "log_log"},
            highlight=math.log(8.5),  # between two steps, where each curve has one height
            within=0.02,
        ),
        "judge": Task(
            "This is the log-log plot of another simulated trial, with 400 patients in each arm. The curves meet "
            "at the end. What does the plot tell you about the hazard ratio of drug compared with placebo?",
            "It is above 1 at first, and below 1 later",
            wrong={
                "It is below 1 at first, and above 1 later": (
                    "groups_swapped",
                    "On a log-log plot, the higher curve belongs to the arm with more deaths so far. "
                    "Which curve is higher on the left?",
                ),
                "It stays about the same for the whole trial": "A constant hazard ratio gives a constant vertical "
                "distance. Here the distance starts large, and shrinks to 0.",
            },
            why="The drug curve starts well above the placebo curve, so the drug arm has the higher hazard at first. "
            "The height of a curve shows the cumulative hazard. By the end, the placebo curve has caught up, which it "
            "can do only by gaining hazard faster. So the drug arm had the lower hazard later. The hazards are not "
            "proportional, so a single hazard ratio would mislead.",
            start={"cohort": trial_in_whole_months("crossing", 0.3, 400, 0), "view": "log_log"},
        ),
    }


def _size_of_a_trial() -> Task:
    numerator, log_ratio = 4 * 2.8**2, math.log(0.7)
    deaths = numerator / log_ratio**2
    deaths_cell = Cell(
        math.ceil(deaths),
        within=4,
        wrong={
            numerator / 0.7**2: "You squared the HR. First take its natural logarithm, ln 0.7.",
            numerator / -log_ratio: "You did not square ln 0.7.",
            numerator / math.log10(0.7) ** 2: _WRONG_KEY,
        },
    )
    in_both_arms, if_all_die, multiplied = deaths / 0.8, deaths / 2, deaths * 0.8 / 2
    patients_cell = Cell(
        math.ceil(in_both_arms / 2),
        within=3,
        wrong={
            in_both_arms: "That is the number of patients in both arms together. Divide it by 2.",
            if_all_die: "That would be enough only if every patient died. "
            "Also divide by 0.8, which is the proportion who die.",
            multiplied: "You multiplied by 0.8. You need more patients than deaths, so divide by 0.8.",
        },
        follows=lambda row, above: row["Deaths in total"] / 0.8 / 2,
    )
    return Task(
        "You are planning a trial, and you expect a hazard ratio of 0.7. Use the formula 4 × 2.8²/(ln(HR))² to find "
        "the number of deaths that gives a power of 0.8. You expect 80% of the patients to die during the trial. How "
        "many patients do you need in each of the two arms?",
        table_to_fill(
            ["HR", "Deaths in total", "Patients in each arm"], [["0.7", deaths_cell, patients_cell]]
        ),
        why="Because ln 0.7 = −0.357, the formula gives about 247 deaths. You need 247/0.8 ≈ 309 patients, which is "
        "155 in each arm.\n\nThe computer has now run 1,000 trials of this size. The bar shows that about 8 in 10 of "
        "them found the effect, as you planned.",
        start=_TRIALS | {"hazard_ratio": 0.7},
        then={"n": 155},
        hides="power",
        charts=_POWER,
    )


def power() -> dict[str, Task]:
    aml = {"cohort": dataset("aml"), "view": "size", "time": 20}
    return {
        "size": _size_of_a_trial(),
        "false_alarm": Task(
            "Now the treatment does nothing, so the two true curves are the same. With 50 patients in each arm, "
            "about 5% of trials give p < 0.05. What proportion give p < 0.05 with 500 patients in each arm?",
            "About 5%",
            wrong={
                "About 0.5%": "A larger trial has less random error, but the test allows for the size of the trial. "
                "Think about what p < 0.05 means when the null hypothesis is true.",
                "About 50%": "A larger trial has more power to find a real effect. "
                "But here there is no effect to find.",
            },
            why="When the null hypothesis is true, about 5% of trials give p < 0.05, in small and in large trials. "
            "These results are false positives. More patients raise the power, but do not change this 5%.",
            start=_TRIALS | {"hazard_ratio": 1},
            then={"n": 500},
            charts=_POWER + _CURVES,
        ),
        "crossing": Task(
            "With 500 patients in each arm and a constant hazard ratio of 0.5, almost every trial gives p < 0.05. "
            "Here the hazard ratio is 2 for four months, and then 0.5. How often does the log-rank test give p < "
            "0.05 now?",
            "In about 1 of 10 trials",
            wrong={
                "In about 5 of 10 trials": "The power is lower than that. "
                "Think about what the early deaths and the late deaths each add to O − E.",
                "In about 9 of 10 trials": "The true curves do differ, but the test uses only the final total of O − "
                "E.",
            },
            why="The early harm raises the treated arm's total of O − E, and the late benefit brings it back to nearly "
            "0, as you saw in lesson 8. So even a large trial has very little power against this effect.",
            start=_TRIALS | {"n": 500, "effect": "crossing"},
            predict=True,
            charts=_CURVES,
        ),
        "large_p": Task(
            "A real trial in 23 patients with leukaemia tested whether chemotherapy should be maintained (continued) "
            "during remission. The hazard ratio for relapse is 0.40, with a 95% confidence interval of 0.15 to "
            "1.09. What can you say about the treatment?",
            "It may help a lot, or it may not help at all",
            wrong={
                "It may help a little, but it cannot help a lot": (
                    "interval_with_1_means_no_effect",
                    "The confidence interval contains 1, but it also contains 0.2. "
                    "A hazard ratio of 0.2 would be a very large benefit.",
                ),
                "It certainly helps, but it may help only a little": "The estimate is 0.40, but the confidence "
                "interval contains 1. So the data also fit a treatment that does nothing.",
            },
            why="The data fit anything from a hazard that is 85% lower to a hazard that is 9% higher. "
            "This trial was too small to say whether the treatment works.",
            start=aml,
            omits=_DIFFERENCES,
        ),
        "tail": Task(
            "In the same trial, one curve reaches 0 at week 45, and the other curve stays at 0.18 until week 161. "
            "What can you say about the long gap in the shaded period?",
            "It comes from 1 patient, so it shows little",
            wrong={
                "It comes from 11 patients, so the effect is large": (
                    "tail_gap_means_large_effect",
                    "The length of the gap depends on how long the last patient was followed. "
                    "How many patients are at risk in the shaded period?",
                ),
                "It shows that about 18% of the patients are cured": (
                    "flat_tail_means_cure",
                    "A curve stays flat whenever there is no event, even if only one patient is still followed.",
                ),
            },
            why="After week 48, only one patient is still at risk. The gap lasts for most of the time axis, but it "
            "comes from that one patient. Judge an effect by an estimate and its confidence interval.",
            start=aml,
            omits=_DIFFERENCES,
            highlight=(48, 161),
        ),
    }


def confounding() -> dict[str, Task]:
    pooled = {"view": "strata", "stratified": False}
    return {
        "reversal": Task(
            "In this invented study, patients on the new drug die sooner. But doctors gave the new drug to 14 of 17 "
            "severely ill patients, and to only 3 of 17 mildly ill patients. Could the new drug still be the better "
            "drug for severely ill patients, and also for mildly ill patients?",
            "Yes, it could be better for both kinds",
            wrong={
                "No, it must be worse for both kinds": "Before you answered, the chart had all the patients together. "
                "There, the curve of the new drug came mostly from severely ill patients. The other curve came mostly "
                "from mildly ill patients.",
                "No, it could be better for only one kind": "A drug can be better for each kind of patient and "
                "still look worse overall, if it is given mostly to the patients with the higher risk.",
            },
            why="The two charts now compare patients who are equally ill, and the new drug is better in both charts. "
            "The hazard ratio is 1.79 for all patients together. It is 0.16 when we compare only equally ill patients, "
            "and that is called the stratified hazard ratio.",
            start=pooled,
            then={"stratified": True},
            predict=True,
        ),
        "larger": Task(
            "Imagine a study that is 100 times as large as this one, in which doctors choose the drugs in the same "
            "way. All patients together give a hazard ratio near 1.8, with a very narrow confidence interval. What "
            "does the narrow interval show?",
            "There is little random error",
            wrong={
                "There is little confounding": (
                    "narrow_interval_means_no_bias",
                    "The severely ill patients still get the new drug more often. "
                    "A confidence interval does not allow for that.",
                ),
                "The new drug causes harm": (
                    "larger_study_cures_bias",
                    "The larger study makes the same unfair comparison as the small study, only more precisely.",
                ),
            },
            why="A confidence interval measures only random error. More patients reduce random error, but they do "
            "not reduce confounding. So a large study can give a precise answer that is wrong.",
            start=pooled,
        ),
    }
