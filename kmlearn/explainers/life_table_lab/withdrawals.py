"""Show the error in counting each withdrawal as a half, when the withdrawals really come early or late."""

from functools import cache

import numpy as np

from kmlearn.core import words
from kmlearn.explainers.life_table_lab.rows import HEIGHT, row_formula
from kmlearn.scene import shapes
from kmlearn.scene.axes import axis_over
from kmlearn.scene.model import Chart, Line, Mark, Points, Scene, Table
from kmlearn.simulate.withdrawals import ENTERING, TRUE_SURVIVAL, WITHDRAWN, table_if_withdrawn_at

_TIMES = np.linspace(0, 1, 21)


@cache
def _estimates() -> list[float]:
    return [float(table_if_withdrawn_at(time).survival[0]) for time in _TIMES]


def scene(time: float) -> Scene:
    table = table_if_withdrawn_at(time)
    estimate = float(table.survival[0])
    x = axis_over(0, 1, "Time of the withdrawals (0 = start, 1 = end)", 5)
    y = axis_over(0.5, 0.7, "Probability of surviving the interval", 4)
    marks: dict[str, Mark] = {
        "truth": Line([0, 1], [TRUE_SURVIVAL] * 2, "truth", name="truth"),
        "rule": Line(_TIMES, _estimates(), "series-1", 2, "dashed", name="life table"),
        "now": Points([time], [estimate], "series-1", "square"),
        **shapes.cursor(time, y),
    }
    numbers = f"estimate {words.decimals(estimate)}, truth {words.decimals(TRUE_SURVIVAL)}"
    figures = [
        ("Patients who enter", words.number(ENTERING)),
        ("Patients who withdraw", words.number(WITHDRAWN)),
        ("Events seen", words.number(table.events[0])),
        ("Estimated survival", words.decimals(estimate)),
        ("True survival", words.decimals(TRUE_SURVIVAL)),
    ]
    if abs(estimate - TRUE_SURVIVAL) < 0.01:
        verdict = (
            "The life table assumes that withdrawals happen in the middle of the interval, on average. "
            "Here the estimate is within 0.01 of the truth."
        )
    elif estimate > TRUE_SURVIVAL:
        verdict = (
            "The life table counts more time at risk than these patients had, so it overestimates survival."
        )
    else:
        verdict = (
            "The life table counts less time at risk than these patients had, so it underestimates survival."
        )
    sentence = (
        f"In this invented interval, the risk of the event stays the same from start to end. Of the {ENTERING} "
        f"patients, {WITHDRAWN} withdraw when {words.percent(time)} of the interval has passed. {verdict}"
    )
    chart = Chart(
        x,
        y,
        marks,
        f"The estimate is lower when the withdrawals come later. It is now {words.decimals(estimate)}, "
        f"and the true survival is {words.decimals(TRUE_SURVIVAL)}.",
        HEIGHT,
    )
    summary = f"LifeTableLab(withdrawals {words.percent(time)} of the way through: {numbers})"
    return Scene(
        summary,
        sentence,
        [chart],
        [row_formula(table, 0)],
        [Table(["In this interval", "Expected value"], figures, words_first=True)],
        results=(),
    )
