"""Lesson 15: dropout that differs between the arms of a trial, and how much of it a result can bear."""

from kmlearn.data.datasets import dataset
from kmlearn.explainers.tasks.task import Task

_NO_DROPOUT = {
    "view": "trial",
    "hazard_ratio": 1,
    "n": 400,
    "seed": 2,
    "drug_dropout": "none",
    "control_dropout": "none",
}
_DIFFERENT_REASONS = {"drug_dropout": "sick", "control_dropout": "healthy"}


def useless_drug() -> dict[str, Task]:
    return {
        "guess": Task(
            "This drug does nothing. The chart shows a trial with no dropout. In a second trial, a third of each "
            "arm drop out. The dropouts from the drug arm are mostly sick. The dropouts from the control arm are "
            "mostly healthy. Which hazard ratio (HR) of drug against control will the second trial find?",
            "An HR clearly below 1",
            wrong={
                "An HR that is close to 1": (
                    "equal_dropout_is_harmless",
                    "Both arms lose the same number of patients, but they do not lose the same kind of patient.",
                ),
                "An HR clearly above 1": (
                    "direction_reversed",
                    "The drug arm loses its sick patients, so the trial sees fewer deaths in that arm, and not more.",
                ),
            },
            why="The chart now shows the second trial. The drug arm keeps its healthy patients, so its curve is too "
            "high. The control arm keeps its sick patients, so its curve is too low. The trial finds an HR of 0.74, "
            "and its confidence interval does not contain 1. A useless drug seems to work.",
            start=_NO_DROPOUT,
            then=_DIFFERENT_REASONS,
            predict=True,
        ),
        "larger": Task(
            "This trial has the same dropout, but only 50 patients in each arm. About one such trial in five finds a "
            "significant benefit, although the drug does nothing. How often will trials with 400 patients in each "
            "arm find a significant benefit?",
            "Much more often",
            wrong={
                "Much less often": (
                    "larger_study_cures_bias",
                    "More patients reduce the random error, but they do not reduce the bias.",
                ),
                "About as often": "The confidence interval becomes narrower as the trial grows. A narrow interval "
                "around a biased estimate is less likely to contain 1.",
            },
            why="Almost nine in ten of the large trials find a benefit that does not exist. On average, trials of "
            "every size estimate an HR near 0.74. A large trial has a narrow confidence "
            "interval, which seldom reaches 1.",
            start=_NO_DROPOUT | _DIFFERENT_REASONS | {"n": 50},
            then={"view": "repeat"},
            predict=True,
        ),
    }


def fair_or_not() -> dict[str, Task]:
    return {
        "alike": Task(
            "The chart shows the useless drug again, with no dropout. In a second trial, a third of each arm drop out. "
            "In both arms, the dropouts are mostly sick. What will the second trial find?",
            "Both curves too high, and an HR near 1",
            wrong={
                "Both curves about right, and an HR near 1": (
                    "dropout_is_harmless",
                    "Each arm loses its sick patients, so the dropout is informative in each arm.",
                ),
                "Both curves too high, and an HR far below 1": (
                    "dropout_is_always_harmful",
                    "The two arms lose the same kind of patient, so neither arm gains more than the other.",
                ),
            },
            why="The chart now shows the second trial. Both curves lie above the true curve, so the trial makes the "
            "disease look less dangerous than it is. But the two curves are too high by about the same amount, so here "
            "the comparison of the arms is still fair.",
            start=_NO_DROPOUT,
            then={"drug_dropout": "sick", "control_dropout": "sick"},
            predict=True,
        ),
        "hide": Task(
            "Now the drug really helps: its true HR is 0.8. The chart shows a trial with no dropout. Which kind of "
            "dropout would hide the benefit, so that the trial finds an HR near 1?",
            "Sick patients leave the control arm",
            wrong={
                "Sick patients leave the drug arm": (
                    "direction_reversed",
                    "The trial would then miss deaths in the drug arm, so the drug would look even better than it is.",
                ),
                "Healthy patients leave the control arm": (
                    "direction_reversed",
                    "The control arm would then keep its sick patients, and look worse than it is. So the drug would "
                    "look even better.",
                ),
                "Patients leave both arms at random": (
                    "dropout_is_always_harmful",
                    "Dropout at random makes the confidence interval wider, but it causes no bias.",
                ),
            },
            why="The chart now shows that trial. When sick patients drop out of the control arm, the trial does not "
            "see their deaths, so the control arm looks about as good as the drug arm. This can happen when control "
            "patients who become worse leave a trial to look for another treatment. So dropout can also hide a benefit "
            "that is real.",
            start=_NO_DROPOUT | {"hazard_ratio": 0.8},
            then={"control_dropout": "sick"},
        ),
    }


def reading_the_marks() -> dict[str, Task]:
    published = _NO_DROPOUT | _DIFFERENT_REASONS | {"view": "published"}
    return {
        "warning": Task(
            "This is the trial of the useless drug, as its paper would show it. The last two rows count the "
            "patients who were censored before each time. What in this figure should make you ask "
            "why patients dropped out?",
            "The drug arm's censorings come earlier",
            wrong={
                "The control arm has far more censorings": "Before month 30, the drug arm has 128 and the control arm "
                "has 132, so the totals are similar. Compare the two rows at month 5.",
                "The control arm's curve is the lower one": "A drug that works would also make the control curve "
                "lower, so that is not a warning. Look at the last two rows.",
            },
            why="Before month 5, the drug arm lost 76 patients and the control arm lost 48. Yet by the end of the "
            "trial, the two arms had lost similar numbers. When the timing differs like this, the reasons for "
            "dropping out may differ too.",
            start=published,
        ),
        "unseen": Task(
            "You have noticed the early censoring in the drug arm. You have only this figure, and you do not know the "
            "true curves. What can you say about the drug arm's curve?",
            "It may be too high, and it may be too low",
            wrong={
                "It may be too high, but it cannot be too low": (
                    "data_can_test_independence",
                    "The curve would be too low if the censored patients were the healthy ones. The figure does not "
                    "say whether a censored patient was sick or healthy.",
                ),
                "It may be too low, but it cannot be too high": (
                    "data_can_test_independence",
                    "The curve would be too high if the censored patients were the sick ones. The figure does not "
                    "say whether a censored patient was sick or healthy.",
                ),
            },
            why="The figure shows when patients were censored, but it does not show why. So you should look in the "
            "paper for the reasons, and test how much the result depends on the censored patients.",
            start=published,
        ),
    }


def how_much() -> dict[str, Task]:
    return {
        "lung": Task(
            "In this lung cancer study, women survived longer than men, and 37 women were censored. Use the slider or "
            "the buttons to change their censorings into deaths, earliest first. Watch the p-value above the lower "
            "chart. What is the tipping point?",
            14,
            wrong={
                13: "After 13 changes, the p-value is still below 0.05, so the result is still significant.",
                15: "After 15 changes, the result is not significant. But fewer changes are enough.",
                37: "That is the number of all the censored women. Fewer changes are enough.",
            },
            hint="The tipping point is a number of changes. Find the smallest number of changes that gives a p-value "
            "of 0.05 or more.",
            why="If the first 14 of the 37 censored women had all died at the moment when they were last seen, the "
            "difference would no longer be significant.",
            start={"cohort": dataset("lung"), "view": "tipping", "group": "women", "changed": 0},
            then={"changed": 14},
            controls=("one_fewer", "one_more", "changed"),
            label="Tipping point",
        ),
        "leukaemia": Task(
            "In the leukaemia trial, 12 children on the drug 6-MP were censored. Use the slider to change their "
            "censorings into relapses, and watch the p-value. What do these changes show?",
            "Those censorings cannot explain the benefit",
            wrong={
                "Those censorings were all non-informative": (
                    "data_can_test_independence",
                    "The test does not find out why the children were censored. It asks only whether the reason "
                    "could change the conclusion.",
                ),
                "A few hidden relapses would explain the benefit": "Change all 12 of the censorings. Does the p-value "
                "ever reach 0.05?",
            },
            why="Even if all 12 children had relapsed at the moment of censoring, the p-value would be 0.0027. This "
            "result has no tipping point, so those censorings cannot explain the whole benefit. They could still "
            "change its size.",
            start={"cohort": dataset("leukaemia"), "view": "tipping", "group": "6-MP", "changed": 0},
            then={"changed": 12},
            controls="changed",
        ),
    }


def keep_following() -> dict[str, Task]:
    return {
        "plan": Task(
            "This is the useless drug again, with the dropout that made it seem to work. You are planning its next "
            "trial. You expect that many sick patients will again stop taking the drug, and that many healthy control "
            "patients will stop their treatment too. Which plan do you think removes the bias?",
            "Keep following all who stop their treatment",
            wrong={
                "Replace all who stop with newly recruited patients": (
                    "larger_study_cures_bias",
                    "The new patients would drop out in the same way, so the bias would stay.",
                ),
                "Leave out all who stop their treatment": (
                    "censored_dropped",
                    "That removes the sick patients from the drug arm and the healthy patients from the control arm. "
                    "So the arms are still not comparable.",
                ),
            },
            why="A patient can stop the treatment and still be followed. Here are the same 800 patients when the "
            "trial follows all of them, and so records every death. The two curves come together, and the confidence "
            "interval contains the true HR of 1.",
            start=_NO_DROPOUT | _DIFFERENT_REASONS,
            then=_NO_DROPOUT,
            predict=True,
        )
    }
