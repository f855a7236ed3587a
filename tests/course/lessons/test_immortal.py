"""Immortal time. The answers are read from the first ten patients of the tasks' study."""

import numpy as np

from kmlearn.simulate.useless_treatment import one_study
from tests.explainers.driving import plain

ANSWERS = {
    # Every death during the wait is counted as untreated, and the time that survivors waited is counted as treated.
    "immortal_time/guess": "Well above this curve",
    "immortal_time/who": "8 9 10",
    "more_patients/larger": "It will stay about as wide",
    "mending/left_out": "5 7",
    "mending/landmark": "The untreated group",
    "mending/moving": "2 3 4 5 6 8 9 10",
    "mending/time_at_risk": "4;0;3.2;1",
    "mending/gap": "It will almost disappear",
    # R's coxph on the heart data gives 1.14 (0.63 to 2.05).
    "mending/stanford": "From 37% lower to about twice as high",
    # Screening moves time 0. Completing a treatment is known only after time 0.
    "two_biases/screening": "Lead-time bias",
    "two_biases/cycles": "Immortal time bias",
}
WRONG_MOVES = {"immortal_time/wait": [{"wait": 0}, {"wait": 12}, {"wait": 4}]}


def test_the_first_ten_patients_are_those_that_the_tasks_describe():
    lab = plain.ImmortalTimeLab(tasks="mending")
    study, never = one_study(lab.wait, lab.n, lab.seed), np.inf
    assert study.time[:10].round(1).tolist() == [10.4, 17.3, 10.3, 7.6, 2.2, 10.7, 1.2, 7.2, 24, 24]
    assert study.wait[:10].round(1).tolist() == [1.3, never, never, never, never, never, never, 4, 7.4, 9.2]
    assert study.event[:10].tolist() == [True] * 8 + [False] * 2
