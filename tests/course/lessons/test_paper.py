"""Reading a paper."""

from fractions import Fraction as F

import pytest

import kmlearn as km
from kmlearn.practice.dice import Dice
from kmlearn.practice.topics.papers import FLAWED, study_for
from tests.explainers.driving import plain

ANSWERS = {
    # R's coxph gives 0.9824 for standard against test.
    "first_paper/guess": "About 1",
    # 300 × 0.71 = 213 and 300 × 0.67 = 201. The figure has 148 and 199 at risk at 10 months.
    "checking_claims/followed": "213; 148; 0.69; 201; 199; 0.99",
    "checking_claims/uneven": "They had a high risk of relapse",
    "checking_claims/tail": F(53, 100) * F(3, 4) * F(2, 3),
    # Only the 7 who dropped out could be added to the 122.
    "checking_claims/competing": F(122 + 7, 300),
    "checking_claims/interval": 100 - 42,
    "real_trial/conclusion": "No clear difference, but an important one is still possible",
}


def data_of(name):
    return plain.TrialLab(tasks=name).cohort


def at(cohort, time):
    """For each group: its size, its estimate to two decimals, and its number at risk."""
    return [
        (group.size, round(km.kaplan_meier(group)(time), 2), (group.time >= time).sum())
        for group in cohort.by_group().values()
    ]


@pytest.mark.parametrize(
    ("name", "quoted"),
    [
        ("first_paper/guess", [0.98, 0.69, 1.40]),  # as R's coxph gives
        ("checking_claims/uneven", [0.71, 0.56, 0.90]),
        ("checking_claims/interval", [0.73, 0.42, 1.26]),
    ],
)
def test_a_quoted_hazard_ratio_is_that_of_the_figure(name, quoted):
    comparison = km.compare(data_of(name))
    assert [
        round(each, 2) for each in (comparison.hazard_ratio, *comparison.hazard_ratio_interval())
    ] == quoted


def test_the_quoted_estimates_and_counts_are_those_of_the_figures():
    assert at(data_of("checking_claims/followed"), 10) == [(300, 0.71, 148), (300, 0.67, 199)]
    assert at(data_of("checking_claims/tail"), 24) == [(100, 0.53, 4), (100, 0.32, 2)]
    assert at(data_of("real_trial/conclusion"), 365) == [(69, 0.07, 4), (68, 0.11, 6)]  # as R's survfit gives

    study = study_for(FLAWED["competing"], Dice("lesson/1"), "months")
    assert study.cohort == data_of("checking_claims/competing")
    assert at(study.cohort, 24)[1] == (300, 0.41, 52)
    outcomes = [outcome for time, outcome in study.endings[1] if time < 24]
    assert [outcomes.count(each) for each in ("event", "competing", "censored")] == [122, 119, 7]
