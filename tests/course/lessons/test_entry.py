"""Delayed entry. A subject is at risk at t if entry < t ≤ time."""

from fractions import Fraction as F

from tests.explainers.driving import mark, plain

ANSWERS = {
    "entry_ignored/guess": 0.7,
    # The patient enters at month 8 and dies at month 20.
    "entry_ignored/remedy": "From month 8 to month 20",
    "late_entry/risk_set": "1 2 3 6",
    "late_entry/grows": F(9, 16),
    # R's survfit on the men of Channing House has n = 1 and d = 1 at 781 months.
    "late_entry/zero": "The whole risk set at that age died",
    # The risk sets are patients 1 2 3 at 4 months, 2 3 4 5 7 at 7 months, and 4 5 6 at 11 months.
    "entry_table/alone": "3; 1; 2/3; 0.667; 5; 1; 4/5; 8/15; 3; 1; 2/3; 16/45",
    # The risk sets are patients 2 3 4 5 at 5 years, and 3 4 5 at 6 years.
    "later_start/factors": F(3, 4) * F(2, 3),
    "later_start/meaning": "That a man alive at 70 lives past 90",
}


def test_the_task_about_781_months_is_at_781_months_and_no_caution_answers_it():
    explainer = plain.StepThrough(tasks="late_entry/zero")
    assert (mark(explainer, "now").x, mark(explainer, "now").y) == (781, 0)
    assert set(mark(explainer, "highlight").x) == {781}
    assert "only" not in explainer.text


def test_the_estimate_for_men_alive_at_70_agrees_with_r():
    # R's survfit with start.time = 840 gives 0.2227073 at 1080 months.
    explainer = plain.StepThrough(tasks="later_start/meaning")
    assert "the curve is at 0.22." in explainer.text
    assert mark(explainer, "now").x == 1080
