"""Your own data."""

from fractions import Fraction as F

import pytest

import kmlearn as km
from kmlearn.explainers import course
from tests.explainers.driving import choose, go_on, outcome, plain, reply, text, typed

ANSWERS = {
    # Swapped codes give deaths at 12, 15 and 18 months: a curve that falls 1, 4/5, 8/15, 0, and raises no error.
    "status_codes/guess": "Draw a believable curve that is wrong",
    # Eight failed by 9 months and two did not.
    "status_codes/count": F(2, 10),
    # The three at the close of follow-up have 0. The patients with 1 are at 3, 6, 11, 15 and 19 months.
    "status_codes/censor": 5,
    # 1 + 2 + 1 + 1 + 2 deaths. The estimate is 10/13 × 8/9 × 6/7 = 0.586 at 11 months, and 2/3 of that at 14.
    "results_sentence/median": "13;7;14",
    # R's survfit(conf.type = "log-log") has 0.586 (0.267 to 0.806) from 11 months until 14.
    "results_sentence/interval": "0.586;0.267;0.806",
    # R's survdiff(Surv(time, status) ~ x, aml) has p = 0.0653.
    "results_sentence/comparison": "Maintenance may delay relapse, but the gap could be chance",
}
WRONG_MOVES = {
    "status_codes/swapped": [
        {"options": {"time": "Months", "event": "Outcome", "event_value": 1}},
        {},
        {"options": {"time": "Months", "event": False}},
    ]
}

# R's summary(survfit(conf.type = "log-log")): time, at risk, events, estimate, lower and upper limit.
CLINIC_IN_R = [
    (2, 13, 1, 0.923, 0.566, 0.989),
    (4, 12, 2, 0.769, 0.442, 0.919),
    (7, 9, 1, 0.684, 0.359, 0.868),
    (11, 7, 1, 0.586, 0.267, 0.806),
    (14, 6, 2, 0.391, 0.126, 0.653),
]


def test_the_table_and_the_curve_of_the_sentence_are_those_of_r():
    (task,) = course.tasks_named("results_sentence/interval")
    assert task.table.rows == [
        [str(time), str(n), str(d), f"{estimate:.2f}", f"{lower:.2f} to {upper:.2f}"]
        for time, n, d, estimate, lower, upper in CLINIC_IN_R
    ]
    curve = km.kaplan_meier(plain.DataLoader(tasks=task).cohort)
    assert [curve(row[0]) for row in CLINIC_IN_R] == pytest.approx([row[3] for row in CLINIC_IN_R], abs=5e-4)


@pytest.mark.parametrize(
    ("given", "said"),
    [("59%;27%;81%", "is flat"), ("0.59;0.27;0.81", "is flat"), ("0.39;0.13;0.65", "row for month 14")],
)
def test_the_sentence_takes_percentages_and_names_the_wrong_row(given, said):
    loader = plain.DataLoader(tasks="results_sentence/interval")
    typed(loader, given)
    go_on(loader)
    assert said in reply(loader)


def test_the_codes_are_put_right_with_the_menus():
    loader = plain.DataLoader(tasks="status_codes/swapped")
    choose(loader, "Status", "Outcome")
    assert "the program counts 6 deaths" in text(loader)
    choose(loader, "The event is", "0")
    go_on(loader)
    assert outcome(loader) == "right"
