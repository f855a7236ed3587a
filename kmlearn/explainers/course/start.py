"""The tasks of lesson 0, which teach a student to read the picture before doing any arithmetic."""

from kmlearn.core import words
from kmlearn.core.curve import curve_of
from kmlearn.data.datasets import dataset
from kmlearn.explainers.course.shared import STEPPING
from kmlearn.explainers.tasks.task import Task

TEN = dataset("ten_patients")
S = curve_of(TEN)


def first_guess() -> dict[str, Task]:
    guess = Task(
        "Each line is one patient. A diamond marks a death, and a ring marks a patient last seen alive. "
        "What proportion survive past 16 months? Mark your guess on the dashed line in the lower chart.",
        S(16),
        wrong={
            0.1: (
                "censoring_as_event",
                "That guess counts only patient 10 as a survivor. But patients 6 and 8 were alive when they were "
                "last seen, so they may have survived past 16 months too.",
            ),
            0.3: (
                "censored_as_survivors",
                "That guess counts all three patients with a ring as survivors. But patients 6 and 8 were last "
                "seen before 16 months, so they may have died before 16 months.",
            ),
        },
        why="One of the 10 patients certainly survived past 16 months, and two more may have survived. So, among these "
        "ten patients, the proportion is between 1/10 and 3/10. The Kaplan-Meier method gives one estimate in this "
        f"range, which is about {words.percent(S(16))}. The purple line now shows this estimate at each time, and the "
        "small purple dot is the estimate at 16 months.",
        start={"cohort": TEN, "step": 0, "show_table": False},
        then={"step": 9},
        hides=("curve", "now", "cursor"),
        highlight=16,
        predict=True,
        at_time=16,
        within=0.075,
        label="Or type a guess from 0 to 1",
    )
    return {"guess": guess}


def first_look() -> dict[str, Task]:
    begin = {"cohort": TEN, "show_table": False}
    return {
        "ring": Task(
            "Select Next to move forward in time, and watch the curve. Each time, you move to the end of one "
            "patient's line. Stop the first time that the curve does not fall, and then select Check.",
            lambda shown: shown.step == 6,
            wrong={
                lambda shown: (
                    shown.step == 0
                ): "You are still at the start. Select Next, and watch the curve.",
                lambda shown: shown.step < 6: "The curve fell at this time, because a patient died. "
                "Select Next again.",
            },
            hint="You have gone too far. Select Back until you reach the first line that ends in a ring.",
            why="Patient 6 was alive when last seen, at 12 months. The curve stays level there, because the curve "
            "falls only when a patient dies.\n\nThe grey lines are the patients who are no longer at risk. A blue dot "
            "marks each patient who is still followed after this time.",
            start=begin | {"step": 0},
            solution={"step": 6},
            controls=STEPPING,
        ),
        "censored": Task(
            "The line of patient 8 ends in a ring at 15 months. What do we know about how long patient 8 lived?",
            "More than 15 months",
            wrong={
                "Exactly 15 months": (
                    "censoring_as_event",
                    "A death at 15 months would be marked with a diamond. A ring means that the patient was alive "
                    "when last seen.",
                ),
                "We know nothing about it": (
                    "censored_dropped",
                    "We do not know when patient 8 died, but we do know something. The doctors saw the patient "
                    "alive at 15 months.",
                ),
            },
            why="Patient 8 was alive at 15 months, and we do not know what happened afterwards. We say that the "
            "patient is censored at 15 months, and we write the time as 15+.",
            start=begin | {"step": 8},
            charts=[0],
        ),
        "read": Task(
            "The height of the curve is the estimated proportion of patients who are still alive. "
            "Read the height at the dashed line. About what proportion of patients survive past 9 months?",
            S(9),
            wrong={
                1 - S(9): (
                    "complement",
                    "That is the proportion who have died by 9 months. The proportion who are still alive is "
                    "the height of the curve, measured up from 0.",
                ),
                S(10): (
                    "next_row_read",
                    "That is the height of the curve after the death at 10 months. At 9 months, that death has "
                    "not happened yet.",
                ),
            },
            hint="Find 9 months on the bottom axis, and go up to the curve. Then go left to the vertical axis, "
            "and read a number between 0 and 1.",
            why="The height of the curve at 9 months is 0.6. Four of the ten patients have died by then, and no "
            "patient has been censored yet. So 6 of the 10 patients are still alive.",
            start=begin | {"step": -1},
            omits=("cursor", "now", "names"),
            charts=[1],
            highlight=9,
            within=0.04,
            label="Proportion, from 0 to 1",
        ),
    }
