"""Lesson 9: competing events, and the cumulative incidence table."""

from fractions import Fraction

from kmlearn.core import words
from kmlearn.explainers.course.dropout import LARGE_STUDY, large_study_estimate
from kmlearn.explainers.course.incidence_table import Outcomes, incidence_table
from kmlearn.explainers.tasks.target import Target
from kmlearn.explainers.tasks.task import Task
from kmlearn.simulate.catalogue import scenario

_LAB = LARGE_STUDY | {
    "scenario": "competing_event",
    "views": ("study", "analyses", "ten_patients"),
    "time": 24,
}
_TEN_PATIENTS = _LAB | {"view": "ten_patients"}
_BOTH_ANALYSES = _LAB | {"view": "analyses", "analyses": ("one_minus_km", "cumulative_incidence")}


def competing_risks() -> dict[str, Task]:
    competing = scenario("competing_event")
    truth, limit = competing.truth(24), competing.limit(24)
    return {
        "guess": Task(
            "This curve is the true risk that the disease has progressed by each time. Many patients die before it "
            "progresses. A study censors those deaths, and reports 1 − Kaplan-Meier as the risk. What will the study "
            "report at 24 months? Mark your guess on the dashed line.",
            large_study_estimate(competing, 24),
            wrong={
                truth: (
                    "competing_event_as_censoring",
                    "That is close to the true risk. But 1 − Kaplan-Meier does not find the true risk here.",
                )
            },
            why=f"The true risk is {words.decimals(truth)}, so 1 − Kaplan-Meier (“1 − KM” in the picture) is much "
            "too high. "
            "In the next tasks, you will find the reason with only ten patients.",
            start=_LAB | {"view": "study"},
            hides=("estimate", "gap", "cursor"),
            predict=True,
            at_time=24,
            within=0.06,
            label="Or type your guess",
        ),
        "by_hand": Task(
            "Here are ten patients, and none of them drops out. A new patient like these asks, “What is the "
            "probability that my disease will progress within 24 months?” Estimate it from these ten patients.",
            Fraction(2, 10),
            wrong={
                2 / 5: (
                    "competing_event_as_censoring",
                    "You counted only the five patients who did not die. But the new patient might also die first, "
                    "so all ten patients belong in the total.",
                ),
                7 / 10: (
                    "either_event_for_incidence",
                    "You counted the deaths too, which gives the probability of either event. "
                    "Count only the progressions.",
                ),
            },
            hint="We know what happened to every patient, so you can count. In how many did the disease progress?",
            why="The disease progressed in 2 of the 10 patients, so the risk is 2/10 = 0.2. "
            "No patient dropped out, so we needed no special method.",
            start=_TEN_PATIENTS,
            label="Probability",
        ),
        "deaths_censored": Task(
            "Now treat the five deaths as censored, and treat progression as the event. Work out the Kaplan-Meier "
            "estimate Ŝ(24) for these ten patients. What is 1 − Ŝ(24)?",
            Fraction(2, 5),
            wrong={
                2 / 10: (
                    "censored_stay_at_risk",
                    "That is the risk that you counted. Kaplan-Meier removes censored patients from the risk set. "
                    "How many patients are at risk at month 14?",
                ),
                3 / 5: ("complement", "That is Ŝ(24). Now subtract it from 1."),
                7 / 10: (
                    "censoring_as_event",
                    "You counted the deaths as events. Here the curve steps down only at months 14 and 19.",
                ),
            },
            hint="The curve steps down at months 14 and 19. At each step, multiply by 1 − 1/n, "
            "where n is the number at risk.",
            why="Five patients are at risk at month 14, and four at month 19. So Ŝ(24) = 4/5 × 3/4 = 0.6, and "
            "1 − Ŝ(24) = 0.4. That would be 4 progressions among 10 patients, but there were only 2.",
            start=_TEN_PATIENTS,
            label="1 − Ŝ(24)",
        ),
        "analysis": Task(
            "In the study in this picture, 2 of the 10 patients had a progression. But 1 − Kaplan-Meier gives 0.4, as "
            "if 4 had. What does the method wrongly assume about a patient who has died?",
            "The disease can still progress",
            wrong={
                "The disease can never progress": (
                    "competing_event_as_censoring",
                    "That is true of a patient who has died, but the method does not assume it. "
                    "What does Kaplan-Meier assume about the future of any censored patient?",
                ),
                "The disease progressed at the death": (
                    "censoring_as_event",
                    "Then the method would count all five deaths as progressions, and it would give 7/10.",
                ),
            },
            why="Kaplan-Meier assumes that a censored patient has the same future as the patients who are still "
            "followed. The disease progressed in 2 of the 5 patients who were still followed. So the method assumes "
            "that it also progressed in 2 of the 5 patients who had died, which is impossible.",
            start=_TEN_PATIENTS,
        ),
        "agree": Task(
            "Here is the study of the first task again. "
            "The curve marked “incidence” comes from a new method, which you will learn below. "
            "That curve is very close to the true risk. The curve of 1 − Kaplan-Meier is much higher. "
            "In which kind of study would the two methods nearly agree?",
            "One with few deaths before progression",
            wrong={
                "One with many more patients": (
                    "larger_study_cures_bias",
                    "This study already has 20,000 patients. "
                    "More patients reduce random error, but this gap is a bias.",
                ),
                "One with few dropouts before progression": "No patient drops out of this study, and the gap is still "
                "there. Which patients does 1 − Kaplan-Meier treat wrongly?",
                "One with longer follow-up": "Look at the picture. The gap grows as time goes on.",
            },
            why="The picture now shows a study in which few patients die before progression. The two methods "
            "differ only in how they treat those deaths, so the two curves are now close together.",
            start=_BOTH_ANALYSES,
            then={"strength": 0.002},
        ),
        "other_deaths": Task(
            "The slider sets the rate of deaths before progression. At a rate of 0.05, about 5% of the remaining "
            "patients die each month. Change the rate until the true risk at 24 months is about half of what 1 − "
            "Kaplan-Meier reports. Decide first which way the slider must go.",
            Target(
                "The true risk at 24 months",
                lambda lab: scenario("competing_event", rate=lab.strength).truth(24),
                at_least=0.31,
                at_most=0.39,
                at_time=24,
            ),
            wrong={
                lambda lab: lab.strength < 0.05: (
                    "With fewer other deaths, more patients live long enough for the disease to progress. "
                    "So the true risk rises."
                ),
                lambda lab: (
                    lab.strength < 0.1
                ): "The true risk is still too high. It falls if more patients die "
                "before the disease can progress.",
            },
            hint="The true risk is now less than half of 1 − Kaplan-Meier. Lower the rate a little.",
            why="The true risk fell, because more patients died before the disease could progress. But "
            f"1 − Kaplan-Meier stayed near {words.decimals(limit, 1)}. Notice also that a lower risk of progression "
            "is not always good news. Here the risk is lower only because more patients die.",
            start=_BOTH_ANALYSES,
            solution={"strength": 0.11},
            controls="strength",
        ),
    }


def _table_task(patients: Outcomes, rows_given: int, instruction: str, why: str) -> Task:
    outcomes = {
        "Relapse (d₁)": patients.relapses,
        "Death (d₂)": patients.deaths,
        "Censored": patients.censored,
    }
    data = [[name, ", ".join(map(str, months))] for name, months in outcomes.items()]
    return Task(
        instruction,
        incidence_table(patients, rows_given),
        why=why,
        table=[["What happened", "Months"], *data],
        charts=[],
        start=_BOTH_ANALYSES,
    )


def incidence_by_hand() -> dict[str, Task]:
    return {
        "half_done": _table_task(
            Outcomes(relapses=(10, 17, 25), deaths=(13, 19), censored=(5, 6, 20, 23, 26)),
            2,
            "Ten patients are followed after surgery. S(t) is the probability of neither event, and F(t) is the "
            "cumulative incidence of relapse. The first two rows are done. Fill in the other three.",
            "At month 17, F rises by 0.75 × 1/6 = 0.125. At month 19 there is a death, so S falls and F stays the "
            "same. At month 25, only 2 patients are at risk, so F rises by 0.5 × 1/2 = 0.25. The estimated "
            "probability of a relapse by 25 months is 0.5.",
        ),
        "alone": _table_task(
            Outcomes(relapses=(7, 15, 23), deaths=(14, 18), censored=(2, 4, 8, 10, 24)),
            0,
            "Here are ten other patients. Fill in the whole table for the cumulative incidence of relapse, F(t). "
            "You can type fractions, or decimals with three places.",
            "F rises by 1 × 1/8 at month 7, by 0.7 × 1/4 at month 15, and by 0.35 × 1/2 at month 23. At the two "
            "deaths, S falls and F stays the same. The estimated probability of a relapse by 23 months is 0.475.",
        ),
    }
