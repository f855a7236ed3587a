"""Life tables. A withdrawal counts as at risk for half of its interval."""

from fractions import Fraction as F

import pytest

from kmlearn import kaplan_meier
from kmlearn.explainers import explainer_class

ANSWERS = {
    # The effective numbers are 200 − 10, 142 − 10 and 89 − 9.
    "registry/guess": F(190 - 38, 190) * F(132 - 33, 132) * F(80 - 12, 80),
    # 21 enter, 2 withdraw and 4 relapse.
    "actuarial/guess": f"4/{21 - 2 // 2}",
    "actuarial/row": "13;3/13;10/13;8/13",
    # With no withdrawals the Kaplan-Meier factors cancel to (n − d)/n, and with no relapses both methods give 1.
    "actuarial/narrow": "One with relapses and withdrawals",
    # If all 300 withdraw at once, 280 of the other 700 die, and 1 − 280/850 = 0.67 is above the true 0.6.
    "actuarial/early": "It is too high",
    "life_table_by_hand/table": "90;18/90;72/90;0.72;60;18/60;42/60;0.504",
    # The mean of the numbers alive at the two ends of each interval, times 10 years.
    "life_table_by_hand/years_lived": f"{(200 + 100) * 5};{(100 + 30) * 5};{30 * 5}",
    # Of the 100 people who reach 80, 70 die at 85 and 30 die at 95.
    "life_table_by_hand/expectancy": F(70 * 5 + 30 * 15, 100),
    "life_table_by_hand/current": "Their average length of life, if death rates stay as in 2020",
}


def test_the_invented_registry_has_the_counts_that_the_lesson_prints():
    table = explainer_class("LifeTableLab")(tasks="registry").table
    assert table.entering.tolist() == [200, 142, 89, 59]
    assert (table.events[:3].tolist(), table.withdrawn[:3].tolist()) == ([38, 33, 12], [20, 20, 18])


def test_the_two_methods_part_visibly_only_in_the_interval_with_both_relapses_and_withdrawals():
    lab = explainer_class("LifeTableLab")(tasks="actuarial/narrow")
    # 16/20 survive the first interval. In the third, the factors are 1 − 3/(12 − 6/2) and 3/6.
    assert lab.table.survival[:3] == pytest.approx([0.8, 0.8, 0.8 * 6 / 9])
    assert kaplan_meier(lab.cohort)([10, 20, 30]) == pytest.approx([0.8, 0.8, 0.8 * 3 / 6])
