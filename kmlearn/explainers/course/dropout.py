"""Lesson 4: causing a bias by dropout, and telling bias from random error."""

import math
from functools import cache
from typing import Any

from kmlearn.core import words
from kmlearn.explainers.bias_lab.by_hand import SICK, Dropout
from kmlearn.explainers.bias_lab.common import FIRST_SEED, Situation
from kmlearn.explainers.tasks.target import Target
from kmlearn.explainers.tasks.task import Task
from kmlearn.simulate.catalogue import scenario
from kmlearn.simulate.scenario import Scenario

BY_HAND = {"scenario": "sick_leave", "view": "by_hand", "time": 12}
DROPOUT_CONTROLS = ("drag", "patient", "followed_until")
TIME_HANDLES = ("knob", "time")  # a task reads the curve at its own time, so the line is not to be dragged
LARGE_STUDY = {"n": 20_000, "seed": FIRST_SEED, "revealed": True}
_FIRST_TABS = {"views": ("study", "hidden", "by_hand")}
_LARGE_BIAS, _SMALL_BIAS = 0.15, 0.03
_TRUTH = Dropout((), False, 12).truth
_HEALTHY_RATE = 0.15  # of dropout, in the task that looks for an equal rate
_SEED = 29  # of the first 40 studies with random dropout, one interval is too high and one is too low


def large_study_estimate(chosen: Scenario, time: float) -> float:
    """Return the estimate that the lab draws for LARGE_STUDY. It differs a little from the scenario's limit."""
    situation = Situation(chosen, chosen.sample(LARGE_STUDY["n"], LARGE_STUDY["seed"]), time)
    return situation.value(situation.estimate(chosen.analyses[0]))


def dropout_in(lab: Any) -> Dropout:
    """Return the lab's twelve patients, read at 12 months."""
    return Dropout(lab.leaves, lab.weighted, 12)


def _reading(lab: Any) -> str:
    return dropout_in(lab).reading()


def _explained(lab: Any) -> str:
    return f"{_reading(lab)} {dropout_in(lab).handed_over()}"


def _how_to_raise(lab: Any) -> str:
    advice = f"{_reading(lab)} The study must miss more of the deaths before 12 months."
    if (dropout_in(lab).gone & ~SICK).any():
        return f"{advice} A healthy patient who drops out does not help, so tap that patient's ring."
    return advice


def _early_dropouts(lab: Any) -> int:
    return sum(month <= 6 for _, month in lab.leaves)


def _estimate_target(at_least: float = -math.inf, at_most: float = math.inf) -> Target:
    return Target(
        "The estimate at 12 months",
        lambda lab: dropout_in(lab).estimate,
        at_least=at_least,
        at_most=at_most,
        at_time=12,
    )


def cause_the_bias() -> dict[str, Task]:
    sick_leave = scenario("sick_leave")
    truth = sick_leave.truth(12)
    no_dropout = {
        lambda lab: not dropout_in(lab).gone.any(): "No patient has dropped out before 12 months. "
        "Tap the diamond at the end of a patient's line, and that patient will drop out at month 2."
    }
    return {
        "guess": Task(
            "This is the true survival curve in a trial of 20,000 patients. Sick patients drop out much faster than "
            "healthy patients. Where will the Kaplan-Meier estimate be at 12 months? Mark your guess on the "
            "dashed line.",
            large_study_estimate(sick_leave, 12),
            wrong={
                truth: (
                    "dropout_is_harmless",
                    "Your guess is close to the true value. "
                    "Kaplan-Meier would find that value if the patients who dropped out "
                    "had the same risk of death as the patients who stayed.",
                )
            },
            why=f"The true value is {words.decimals(truth)}, so the estimate is too high, even with 20,000 "
            "patients. The next tasks show how this happens.",
            start=_FIRST_TABS | LARGE_STUDY | {"scenario": "sick_leave", "view": "study", "time": 12},
            hides=("estimate", "gap", "cursor"),
            predict=True,
            at_time=12,
            within=0.055,
            label="Or type your guess",
        ),
        "up": Task(
            "Each diamond is a death. Tap one or more diamonds to make those patients drop out early. "
            "Tap a ring to undo a dropout. "
            f"Make the estimate at 12 months at least {_LARGE_BIAS} above the truth.",
            _estimate_target(at_least=_TRUTH + _LARGE_BIAS),
            wrong=no_dropout
            | {
                lambda lab: dropout_in(lab).bias < -1e-9: (
                    "direction_reversed",
                    lambda lab: (
                        f"{_explained(lab)} To raise the estimate, the patients who drop out must be more likely to "
                        "die before 12 months than the patients who stay. Which patients are those?"
                    ),
                )
            },
            hint=_how_to_raise,
            why=lambda lab: (
                f"{_explained(lab)} Kaplan-Meier assumes that a patient who drops out does as well as the "
                "patients who stay. But the sick patients really died before 12 months, and the healthy patients "
                "did not. So the estimate counts too few deaths by 12 months."
            ),
            start=_FIRST_TABS | BY_HAND,
            solution={"leaves": {1: 2, 2: 2, 3: 2}},
            controls=DROPOUT_CONTROLS,
            omits=TIME_HANDLES,
        ),
        "down": Task(
            "Now choose other patients to drop out. "
            f"Make the estimate at 12 months at least {_LARGE_BIAS} below the truth.",
            _estimate_target(at_most=_TRUTH - _LARGE_BIAS),
            wrong=no_dropout
            | {
                lambda lab: dropout_in(lab).bias > 1e-9: (
                    "direction_reversed",
                    lambda lab: (
                        f"{_explained(lab)} Hiding early deaths raises the estimate. To lower the estimate, "
                        "choose patients who would have survived past 12 months."
                    ),
                )
            },
            hint=lambda lab: (
                f"{_reading(lab)} More healthy patients must drop out, and they must do so before the sick "
                "patients die."
            ),
            why=lambda lab: (
                f"{_explained(lab)} The healthy patients really survived past 12 months. But parts of their "
                "blocks went to sick patients, who died sooner. So the estimate counts too many deaths by 12 months."
            ),
            start=_FIRST_TABS | BY_HAND,
            solution={"leaves": {7: 2, 8: 2, 9: 2}},
            controls=DROPOUT_CONTROLS,
            omits=TIME_HANDLES,
        ),
        "harmless": Task(
            "Make four patients drop out by month 6, but keep the estimate close to the truth.",
            [
                Target("The number of dropouts", _early_dropouts, at_least=4),
                _estimate_target(at_least=_TRUTH - _SMALL_BIAS, at_most=_TRUTH + _SMALL_BIAS),
            ],
            wrong={
                lambda lab: _early_dropouts(lab) < 4: lambda lab: (
                    f"You need four dropouts by month 6, and so far you have {_early_dropouts(lab)}."
                ),
                lambda lab: dropout_in(lab).bias > 0: lambda lab: (
                    f"{_reading(lab)} The patients who dropped out are sicker than the patients who stayed. "
                    "Choose fewer sick patients, or more healthy patients."
                ),
                lambda lab: dropout_in(lab).bias < 0: lambda lab: (
                    f"{_reading(lab)} The patients who dropped out are healthier than the patients who stayed. "
                    "Choose fewer healthy patients, or more sick patients."
                ),
            },
            hint=_reading,
            why=lambda lab: (
                f"{_reading(lab)} The dropouts are "
                f"{words.counted((dropout_in(lab).gone & SICK).sum(), 'sick patient')} and "
                f"{words.counted((dropout_in(lab).gone & ~SICK).sum(), 'healthy patient')}. So a study can lose "
                "many patients and still be right. What matters is whether the patients who drop out have the "
                "same risk as the patients who stay."
            ),
            start=_FIRST_TABS | BY_HAND,
            solution={"leaves": {2: 2, 5: 2, 8: 2, 11: 2}},
            controls=DROPOUT_CONTROLS,
            omits=TIME_HANDLES,
        ),
    }


@cache
def _mean_estimate(sick_rate: float, n: int, seed: int) -> float:
    """Return the mean estimate at 12 months of the 1,000 studies that the lab draws."""
    studies = scenario("sick_leave", sick_rate=sick_rate, well_rate=_HEALTHY_RATE).repeat(n, 1000, [12], seed)
    return float(studies.mean[0])


def _mean_in(lab: Any) -> float:
    return _mean_estimate(lab.strength, lab.n, lab.seed)


def _about_equal_rates(lab: Any) -> str:
    remaining = "" if math.isclose(lab.strength, _HEALTHY_RATE) else "With your rate, a small bias remains. "
    return (
        f"{remaining}The bias is zero only when both rates are {_HEALTHY_RATE}. Many patients still drop out then, "
        "but the risk set keeps the right mix of sick and healthy patients. If no sick patient dropped out, the "
        "estimate would be too low."
    )


def noise_and_bias() -> dict[str, Task]:
    repeats = {
        "views": ("study", "hidden", "repeat", "by_hand"),
        "view": "repeat",
        "time": 12,
        "revealed": True,
    }
    truth = scenario("sick_leave").truth(12)

    def with_healthy_dropout(lab: Any) -> None:
        lab.act("use_scenario", scenario("sick_leave", sick_rate=0.4, well_rate=_HEALTHY_RATE))
        lab.update(**repeats, n=200, studies=1000)

    return {
        "noise": Task(
            "In this study, patients drop out at random, whatever their health. The horizontal line is the study's "
            "95% confidence interval. Suppose that we run 40 studies like this one. How many of their intervals do "
            "you expect to miss the true value?",
            2,
            wrong={
                0: "Even with no bias, some intervals miss by chance. "
                "How often should a 95% confidence interval miss?",
                5: "You expect 5% of the intervals to miss. What is 5% of 40?",
                38: "That is how many intervals you expect to contain the true value. How many are left?",
                40: (
                    "dropout_is_always_harmful",
                    "Dropout at random causes no bias, so 95% of the intervals should still contain the true value.",
                ),
            },
            hint="Dropout at random causes no bias. So about 95% of the intervals contain the true value.",
            why="You expect 5% of 40, which is 2. The picture now shows 40 studies. One interval is too high and one "
            "is too low. Another 40 studies might have a few more misses, or none. These misses are random error, "
            "because the estimates lie on both sides of the true value.",
            start=repeats | {"scenario": "random_loss", "n": 200, "studies": 1, "seed": _SEED},
            then={"studies": 40},
            label="Number of intervals",
        ),
        "larger": Task(
            "Now sick patients drop out much faster than healthy patients. Here are 40 studies of 50 patients each. "
            "If each study had 2,000 patients, how many of the intervals would contain the true value?",
            "Almost none of them",
            wrong={
                "About 95% of them": (
                    "larger_study_cures_bias",
                    "Larger studies give estimates that are closer to the centre of these dots. "
                    "Look at the picture. Is that centre at the true value?",
                ),
                "About as many as now": "Many of these intervals contain the true value only because they are wide. "
                "What happens to the width of an interval when a study has more patients?",
            },
            why="The picture now shows 40 studies of 2,000 patients, and all 40 intervals miss. The axis is now "
            "enlarged. The intervals are narrow, but they are centred on the wrong value. More patients reduce "
            "the random error, but they do not reduce the bias.",
            start=repeats | {"scenario": "sick_leave", "n": 50, "studies": 40},
            then={"n": 2000},
        ),
        "thousand": Task(
            "Each thin curve is one study. The thick purple curve is the mean of 1,000 studies, and the band contains "
            "95% of their estimates. Healthy patients drop out at a rate of "
            f"{_HEALTHY_RATE} a month. Which dropout rate of sick patients would remove the bias? "
            "Decide first, and then move the slider to that rate.",
            Target("The mean estimate at 12 months", _mean_in, at_least=0.45, at_most=0.52, at_time=12),
            wrong={
                lambda lab: _mean_in(lab) < truth: "Now healthy patients drop out faster than sick patients. "
                "So the risk set has too many sick patients, and the estimate is too low."
            },
            hint="Sick patients still drop out faster than healthy patients. So the risk set has too few sick "
            "patients, and the estimate is too high.",
            why=_about_equal_rates,
            start=with_healthy_dropout,
            solution={"strength": _HEALTHY_RATE},
            controls="strength",
        ),
    }
