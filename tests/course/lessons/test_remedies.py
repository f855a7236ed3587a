"""What can be done. 40% are sick, with a hazard of 0.15 a month, and the rest have a hazard of 0.03."""

from fractions import Fraction as F
from math import exp

from tests.explainers.driving import go_on, plain, reply, typed

ANSWERS = {
    # Among the sick, leaving is independent of dying, which is all that Kaplan-Meier needs.
    "remedies/guess": "Close to their true curve",
    "remedies/stratify": round(0.4 * exp(-1.8) + 0.6 * exp(-0.36), 3),
    "remedies/weight": 2,
    # 10 of 30 sick patients and 40 of 60 healthy patients are still followed. They have 5 and 4 deaths.
    "weighting/weights": "3;30;15;1.5;60;6",
    "weighting/estimate": 1 - F(3 * 5 + 6, 3 * 10 + 60),
    "weighting/stratified": "5/10;30/90;1/6;36/40;60/90;0.6",
    # A patient who moves away is still alive, so a death at that time is too early.
    "beyond_repair/shortcut": "Too low",
    "beyond_repair/worst_case": F(228 - 121 - 42, 228),
    # 30% of the deaths are hidden in each class, so each class's curve is too high, and so is their average.
    "beyond_repair/unrecorded": "Most of the bias will remain",
    # The two worlds give the same records at any size of study, so only knowledge from outside can separate them.
    "beyond_repair/worlds": "Asking why patients dropped out",
    # A larger k lowers the estimate, and it is still above one third with k = 3.
    "beyond_repair/conclusion": "It falls, but it stays above one third",
}
WRONG_MOVES = {
    "remedies/nobody_left": [{"leaves": dict.fromkeys(range(1, 8), 2)}, {"leaves": {1: 2}}],
    "beyond_repair/bounds": [{"k": 0.5}, {}, {"k": 3}, {"k": 10}],
}


def test_the_table_of_k_has_the_estimates_that_the_task_before_it_shows():
    (task,) = plain.BiasLab(tasks="beyond_repair/conclusion").tasks
    lab = plain.BiasLab(tasks="beyond_repair/bounds")
    (target,) = lab.tasks[0].kind.targets
    for k, written in zip(task.table.header[1:], task.table.rows[0][1:], strict=True):
        lab.k = int(k)
        assert f"{target.measure(lab):.3f}" == written


def test_a_large_number_that_follows_from_a_slip_may_have_three_significant_figures():
    lab = plain.BiasLab(tasks="weighting/weights")
    typed(lab, "3;30;15;2/3;26.7;2.67")  # 40 × 2/3 is 26.667
    go_on(lab)
    assert "changes 2 other boxes" in reply(lab)
