"""Dropout in a trial. The ratios and the tipping points are R's: see tests/simulate/test_dropout_trial.py."""

import pytest

import kmlearn as km
from tests.explainers.driving import plain

ANSWERS = {
    # The drug arm keeps its healthy patients and the control arm its sick ones, so the ratio is 0.74.
    "useless_drug/guess": "An HR clearly below 1",
    # A third of trials of 100 an arm find the false benefit, and 87% of trials of 400 an arm do.
    "useless_drug/larger": "Much more often",
    # The arms are the same in every way, and each curve has the limit 0.399 at 24 months where the truth is 0.303.
    "fair_or_not/alike": "Both curves too high, and an HR near 1",
    # Losing its sick patients raises the control arm's curve towards the drug arm's.
    "fair_or_not/hide": "Sick patients leave the control arm",
    # The sick drop out at 0.2 a month, so within months. The healthy drop out at 0.04 a month. A third leave each arm.
    "reading_the_marks/warning": "The drug arm's censorings come earlier",
    "reading_the_marks/unseen": "It may be too high, and it may be too low",
    # R's survdiff first gives p ≥ 0.05 with 14 changes.
    "how_much/lung": 14,
    # With all 12 changed, p is 0.0027.
    "how_much/leukaemia": "Those censorings cannot explain the benefit",
    "keep_following/plan": "Keep following all who stop their treatment",
}


def test_the_dropout_that_is_said_to_hide_the_benefit_does_so():
    lab = plain.TrialLab(tasks="fair_or_not/hide")
    assert lab._comparison.hazard_ratio_interval()[1] < 1
    lab.act("show_me")
    assert 0.9 < lab._comparison.hazard_ratio < 1.1


def test_the_useless_drug_has_the_tipping_point_that_the_lesson_quotes():
    lab = plain.TrialLab(tasks="reading_the_marks")
    tipping = km.tipping_point(lab._comparison.test.follow_up.cohort, "active drug", before=30)
    assert (tipping.count, tipping.of) == (26, 128)
    assert tipping.p_values[25:27] == pytest.approx([0.04918646, 0.05509286])  # R's survdiff
