"""Stratifying, weighting, the bounds and the sensitivity analysis."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import kmlearn as km
from kmlearn.core import analyses
from kmlearn.core.observation import close_study, what_is_known
from kmlearn.core.sensitivity import sensitivity
from tests.core import by_hand


def records(sick, well):
    cohort = km.parse(f"{sick} {well}")
    return analyses.Records(np.array(cohort.time), cohort.event, np.arange(len(cohort)) < len(sick.split()))


def test_weights_mind_ties():
    # Sick: 3/4 after time 1, then 0. Well: 1/2 after time 2. So S(2) = (4 × 0 + 2 × 1/2)/6.
    data = records("1 1+ 1+ 2", "2 3+")
    for analysis in (analyses.weighted, analyses.stratified):
        assert analysis(data).at(np.array([1.0, 2.0]))[0] == approx([5 / 6, 1 / 6])


def test_a_class_with_nobody_left():
    data, times = records("1 2+", "3 4+"), np.array([2.0, 3.0])
    assert analyses.stratified(data).at(times)[0] == approx([0.75, np.nan], nan_ok=True)
    weighted = analyses.weighted(data)
    assert weighted.at(times)[0] == approx([0.75, 0.375])
    assert weighted.classes_until == 2


@given(by_hand.subjects(), st.data())
def test_weighting_equals_averaged_curves_while_both_classes_are_followed(rows, data):
    sick = np.array([data.draw(st.booleans()) for _ in rows])
    cohort, times = by_hand.cohort_of(rows, group=sick), np.arange(10.0)
    expected = sum(
        part.size / cohort.size * km.kaplan_meier(part)(times) for part in cohort.by_group().values()
    )
    given_records, known = analyses.Records(np.array(cohort.time), cohort.event, sick), ~np.isnan(expected)
    assert analyses.stratified(given_records).at(times)[0] == approx(expected, nan_ok=True)
    assert analyses.weighted(given_records).at(times)[0][known] == approx(expected[known])


def test_sensitivity_by_hand():
    # At 13, three of four stay. The one who left at 12 gets past with chance (3/4)^2.
    beliefs = sensitivity(km.dataset("ten_patients"))
    assert beliefs.survival(2)[6] == approx((3 + 9 / 16) / 10)
    assert beliefs.bounds_at(13) == approx((0.3, 0.4))
    assert beliefs.bounds_at(12) == approx((0.5, 0.5))


@given(by_hand.subjects())
def test_k_runs_from_the_best_case_through_kaplan_meier_to_the_worst(rows):
    beliefs, size = sensitivity(by_hand.cohort_of(rows)), len(rows)
    for t, _, _, survival in by_hand.table(rows):
        i = beliefs.time.tolist().index(t)
        best = sum(time > t or not event for _, time, event in rows) / size
        worst = sum(time > t or (time == t and not event) for _, time, event in rows) / size
        assert [beliefs.survival(k)[i] for k in (0, 1, math.inf)] == approx([best, float(survival), worst])
        assert beliefs.bounds_at(t) == approx((worst, best))


def test_bounds_refuse_delayed_entry():
    with pytest.raises(km.DataError, match="delayed entry"):
        sensitivity(km.dataset("late_entry"))


def test_closing_a_study():
    closed = close_study(km.parse("9 30 6+ 10 1"), np.array([0, 2, 3, 14, 24]), 24)
    assert closed.in_study.tolist() == [True, True, True, True, False]
    assert closed.time[:4].tolist() == [9, 22, 6, 10]
    assert closed.event.tolist() == [True, False, False, True, False]


@pytest.mark.parametrize(
    ("time", "known"),
    [
        (3, [(3, 3), (0, 6), (0, 6), None, (3, 3)]),
        (12, [(12, 12), (12, 12), (6, 12), (12, 12), (12, 12)]),
        (20, [(18, math.inf), (20, 20), (18, math.inf), (20, 20), None]),
    ],
)
def test_kinds_of_incomplete_data(time, known):
    assert list(what_is_known(time, [18, 6, 12]).values()) == known
