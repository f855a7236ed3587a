"""Lesson 13: immortal time bias, and the two analyses that avoid it."""

from typing import Any

from kmlearn.core.curve import kaplan_meier
from kmlearn.explainers.tasks.table import Cell, table_to_fill
from kmlearn.explainers.tasks.target import Target
from kmlearn.explainers.tasks.task import Task
from kmlearn.simulate.study import UNIT
from kmlearn.simulate.useless_treatment import one_study

# With this seed, the first ten patients have waits that are long enough to see on a phone.
_STUDY = {"data": "useless", "analysis": "naive", "wait": 6, "n": 400, "seed": 630, "repeat": False}
_TIMELINES, _CURVES = [0], [1]


def _treated_at_12_months(lab: Any) -> float:
    """Estimate the survival at 12 months of the patients who were ever treated."""
    cohort = one_study(lab.wait, lab.n, lab.seed).spells("naive", 0).cohort(UNIT)
    return float(kaplan_meier(cohort.by_group()["treated"])(12))


def immortal_time() -> dict[str, Task]:
    return {
        "guess": Task(
            "Of 400 patients, about half are offered a useless treatment. They must first wait, for 6 months on "
            "average, and some die while they wait. This curve is for all the patients who were never treated. Where "
            "will the curve of the treated patients be?",
            "Well above this curve",
            wrong={
                "Close to this curve": (
                    "grouped_by_the_future",
                    "That would be right if the two groups were fixed at time 0.",
                ),
                "Well below this curve": "Think about the patients who die while they are waiting. "
                "They never get the treatment, so their deaths are counted in the untreated group.",
            },
            why="To be treated, a patient must survive the wait. A patient who dies during the wait is counted as "
            "untreated. So the early deaths collect in the untreated group, and the useless treatment seems to work.",
            start=_STUDY,
            hides="treated",
            charts=_CURVES,
            predict=True,
        ),
        "who": Task(
            "Each line is one patient, and a square marks the treatment. Look at month 3, the dashed line. Select "
            "every patient who is counted as treated at month 3, but has not yet had the treatment.",
            {8, 9, 10},
            wrong={
                1: "Patient 1 had the treatment before month 3, so it is right to count this patient as treated.",
                **{
                    patient: f"Patient {patient} never had the treatment, and is counted as untreated."
                    for patient in range(2, 8)
                },
            },
            hint="Look for every line that has its square to the right of the dashed line.",
            why="At month 3, patients 8, 9 and 10 are still waiting. They are counted as treated only because of "
            "what happens later. If one of them had died at month 3, that death would have counted as untreated. "
            "The waits are now shaded.",
            start=_STUDY,
            hides="immortal",
            charts=_TIMELINES,
            highlight=3,
        ),
        "wait": Task(
            "The treatment still does nothing, and the true survival at 12 months is 0.38 for every patient. "
            "Change the average wait until the treated patients seem to have a survival of 0.59 to 0.66 at 12 months.",
            Target(
                "The treated patients' Ŝ(12)", _treated_at_12_months, at_least=0.59, at_most=0.66, at_time=12
            ),
            wrong={
                lambda lab: lab.wait < 2: "With a shorter wait, fewer patients die while they are waiting. "
                "So the two curves move closer together.",
                lambda lab: lab.wait > 9: "This wait is too long. The treated curve is now above the goal.",
            },
            hint="A longer wait keeps more of the early deaths out of the treated group. Try a longer wait.",
            why="A longer wait moves more of the early deaths into the untreated group, so the false benefit grows. "
            "You improved the treated curve without changing how long any patient lives.",
            start=_STUDY | {"wait": 2},
            solution={"wait": 8},
            controls="wait",
            charts=_CURVES,
        ),
    }


def more_patients() -> dict[str, Task]:
    larger = Task(
        "The average wait is 6 months again, and the treatment still does nothing. With 400 patients, there is a "
        "wide gap between the curves. What will happen to that gap in a study of 2,000 patients?",
        "It will stay about as wide",
        wrong={
            "It will almost disappear": (
                "larger_study_cures_bias",
                "More patients reduce random error. But this gap comes from the way in which the groups are formed.",
            ),
            "It will become much wider": "The proportion of the patients who die while they are waiting does not "
            "depend on the size of the study.",
        },
        why="The picture now shows 2,000 patients. The curves are smoother, but the gap remains. The gap is a bias, "
        "so a larger study only makes the wrong answer look more certain.",
        start=_STUDY,
        then={"n": 2000},
        charts=_CURVES,
    )
    return {"larger": larger}


def mending() -> dict[str, Task]:
    still_followed = "is still followed after month 6, so the landmark analysis keeps this patient."
    not_yet_treated = "has not yet had the treatment at month 2.2, and so is in the untreated risk set."
    return {
        "left_out": Task(
            "The dashed line is a landmark at month 6. Select every patient who is left out of the landmark analysis.",
            {5, 7},
            wrong={patient: f"Patient {patient} {still_followed}" for patient in (1, 2, 3, 4, 6, 8, 9, 10)},
            hint="Look for every line that ends before the landmark.",
            why="Patients 5 and 7 died before the landmark, so they are in neither group. "
            "For the other patients, only the time after the landmark is counted.",
            start=_STUDY,
            then={"analysis": "landmark", "landmark": 6},
            hides="immortal",
            charts=_TIMELINES,
            highlight=6,
        ),
        "landmark": Task(
            "Patient 10 gets the treatment at month 9. "
            "In a landmark analysis at month 6, the dashed line, which group is patient 10 in?",
            "The untreated group",
            wrong={
                "The treated group": (
                    "grouped_by_the_future",
                    "At month 6, nobody knew that patient 10 would live long enough to be treated. "
                    "A landmark analysis uses only what is known at the landmark.",
                ),
                "Neither of the two groups": (
                    "waiting_time_dropped",
                    "To leave out the patients who are treated later, you must look into the future. "
                    "You would remove only patients who survived, so the untreated group would look too bad.",
                ),
            },
            why="Patient 10 has not had the treatment by month 6, and so stays in the untreated group for the whole "
            "analysis. Nothing that happens after the landmark can change a patient's group.",
            start=_STUDY,
            then={"analysis": "landmark", "landmark": 6},
            hides="immortal",
            charts=_TIMELINES,
            highlight=6,
        ),
        "moving": Task(
            "Now use time-varying exposure. Patient 5 dies at month 2.2, the dashed line. Select every patient who "
            "is in the untreated risk set at that time.",
            {2, 3, 4, 5, 6, 8, 9, 10},
            wrong={
                1: "Patient 1 had the treatment before month 2.2, and so has moved to the treated risk set.",
                5: ("risk_set_after", "Patient 5 is in the risk set at the time of their own death."),
                7: ("events_stay_at_risk", "Patient 7 died before month 2.2, and so is in neither risk set."),
                **{
                    patient: ("grouped_by_the_future", f"Patient {patient} {not_yet_treated}")
                    for patient in (8, 9, 10)
                },
            },
            hint="Select every patient who is still followed at month 2.2 and has not had the treatment by then.",
            why="Eight patients are followed and untreated at month 2.2. They include patients 8, 9 and 10, who are "
            "treated later. Each of these three lines now changes colour at the time of the treatment.",
            start=_STUDY,
            then={"analysis": "moving"},
            hides="immortal",
            charts=_TIMELINES,
            highlight=2.2,
        ),
        "time_at_risk": Task(
            "Patient 8 gets the treatment at month 4, and dies at month 7.2. With time-varying exposure, "
            "what does this patient add to each group?",
            table_to_fill(
                ["Group", "Months at risk", "Deaths"],
                [
                    [
                        "untreated",
                        Cell(4, wrong={0: ("waiting_time_dropped", "The wait counts as untreated time.")}),
                        0,
                    ],
                    [
                        "treated",
                        Cell(
                            3.2,
                            wrong={7.2: ("grouped_by_the_future", "Treated time begins at the treatment.")},
                            within=0.05,
                        ),
                        1,
                    ],
                ],
            ),
            why="The 4 months of waiting count as untreated time, and they end without a death. "
            "The next 7.2 − 4 = 3.2 months count as treated time, and so does the death.",
            start=_STUDY,
            then={"analysis": "moving"},
            hides="immortal",
            charts=_TIMELINES,
        ),
        "gap": Task(
            "These are all 400 simulated patients, grouped by whether they were ever treated. The treatment does "
            "nothing. What will happen to the gap between the curves if we use time-varying exposure instead?",
            "It will almost disappear",
            wrong={
                "It will stay about as wide": "The gap comes from counting the wait as treated time. "
                "Time-varying exposure does not do that.",
                "It will change its direction": "The wait is now counted as untreated time, but that is fair, "
                "because the patients really were untreated then.",
            },
            why="The picture now uses time-varying exposure. The two curves are close together, as they should be "
            "for a treatment that does nothing. The small gap that remains is random error.\n\nIn this analysis, "
            "patients move from one group to the other. Each curve estimates what survival would be with the hazard of "
            "that group from time 0 onwards. Curves that are close together mean that the two hazards are similar.",
            start=_STUDY,
            then={"analysis": "moving"},
            charts=_CURVES,
            predict=True,
        ),
        "stanford": Task(
            "These are the Stanford patients, analysed with time-varying exposure. The hazard ratio for a transplant "
            "is 1.14, with a 95% confidence interval of 0.63 to 2.05. What is the whole range of effects on the hazard "
            "that fit these data?",
            "From 37% lower to about twice as high",
            wrong={
                "From 63% lower to about twice as high": "A hazard ratio of 0.63 leaves 63% of the hazard. "
                "How much lower is that?",
                "From no change at all to 14% higher": "The estimate is 1.14, but it has a large random error. "
                "Look at both ends of the confidence interval.",
                "Only no change, as the interval contains 1": (
                    "interval_with_1_means_no_effect",
                    "The confidence interval contains 1, but it also contains 0.7 and 2. "
                    "These values would be an important benefit and a serious harm.",
                ),
            },
            why="The data fit a hazard that is 37% lower after a transplant, and they also fit a hazard that is "
            "twice as high. So this study cannot tell us whether a transplant helps or harms.",
            start={"data": "stanford", "analysis": "moving"},
            charts=_CURVES,
        ),
    }


def two_biases() -> dict[str, Task]:
    question = "Which bias could explain this result, even if"
    return {
        "screening": Task(
            "A hospital measures survival from the day of diagnosis. Patients whose cancer was found by screening "
            f"survive for 2 years longer than patients whose cancer was found from its symptoms. {question} "
            "screening saves no lives?",
            "Lead-time bias",
            wrong={
                "Immortal time bias": "Each patient's group is known on the day of diagnosis, which is time 0. So "
                "no patient must survive a wait to join a group. "
                "Is time 0 at the same stage of the cancer in both groups?",
                "Neither of these biases": "Suppose that screening finds each cancer 2 years earlier, and that "
                "each patient dies on the same day as before. What happens to survival from diagnosis?",
            },
            why="Screening moves time 0 earlier. If it finds each cancer 2 years earlier, survival from diagnosis "
            "becomes 2 years longer, although no patient dies later.",
            charts=[],
        ),
        "cycles": Task(
            "Another hospital measures survival from the first day of a six-month treatment. Patients who completed "
            f"the treatment survive for longer than patients who did not complete it. {question} the treatment "
            "does nothing?",
            "Immortal time bias",
            wrong={
                "Lead-time bias": "Time 0 is the first day of the treatment in both groups, so neither group starts "
                "earlier. When do we find out which group a patient is in?",
                "Neither of these biases": (
                    "grouped_by_the_future",
                    "Think of a patient who dies in month 3. Which group must that patient be in?",
                ),
            },
            why="To complete the treatment, a patient must survive for six months. So every death in the first six "
            "months is counted in the other group. A landmark analysis at six months would avoid this bias.",
            charts=[],
        ),
    }
