"""The curve at its edges, and against a plain loop over fractions."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import kmlearn as km
from kmlearn.core.weights import weights
from tests.core import by_hand


def curve_of(text):
    return km.kaplan_meier(km.parse(text))


def test_the_median_of_1_to_n_is_not_flipped_by_rounding():
    for n in [*range(2, 400, 2), 100_000]:
        curve = km.kaplan_meier(km.Cohort(np.arange(1, n + 1)))
        assert (curve.median(), curve.median(rule="midpoint")) == (n / 2, n / 2 + 0.5)


def test_a_curve_a_hair_above_one_half_has_not_reached_it():
    cohort = km.Cohort([1, 2], count=[10**9, 10**9 + 1])
    assert km.kaplan_meier(cohort).median() == 2


def test_times_that_differ_by_rounding_are_one_time():
    curve = km.kaplan_meier(km.Cohort([0.1 + 0.2, 0.3, 1, 2], [1, 0, 1, 1]))
    assert curve.at_risk.tolist() == [4, 2, 1]
    assert curve.survival == approx([0.75, 0.375, 0])


def test_rounding_does_not_matter_in_a_question_or_an_entry():
    curve = km.kaplan_meier(km.Cohort([0.1 + 0.2, 1]))
    assert curve(0.3) == 0.5
    assert km.kaplan_meier(km.Cohort([0.3, 1])).risk_table([0.1 + 0.2]).at_risk.tolist() == [2]
    assert km.kaplan_meier(km.Cohort([0.1 + 0.2, 1, 1], entry=[0, 0, 0.3])).at_risk[0] == 2
    assert km.kaplan_meier(km.Cohort(np.array([0.1, 1], np.float32)))(0.1) == 0.5


def test_times_that_really_differ_are_kept_apart():
    assert len(km.kaplan_meier(km.Cohort([1e-12, 2e-12, 1_700_000_000, 1_700_000_001])).time) == 4


def test_an_event_at_zero_counts():
    curve = curve_of("0 0+ 2 2+ 5")
    assert curve.at_risk.tolist() == [5, 3, 1]
    assert curve.survival == approx([0.8, 0.533333, 0], abs=1e-6)
    assert (curve(-1), curve(0)) == (1, 0.8)
    assert km.kaplan_meier(km.Cohort([-0.0, 0, 1])).events.tolist() == [2, 1]


def test_nothing_is_known_past_the_last_follow_up():
    curve = curve_of("1 2+ 3+")
    assert curve(3) == approx(2 / 3)
    assert np.isnan(curve(50))
    assert np.isnan(curve(np.nan))
    assert curve.median() is None
    with pytest.raises(km.DataError, match=r"follow-up ends at 3.*Give 3 or less"):
        curve.restricted_mean(4)


@pytest.mark.filterwarnings("error")
def test_all_censored():
    curve = curve_of("1+ 2+ 3+")
    assert curve.steps() == []
    assert curve([0, 3]).tolist() == [1, 1]
    assert (curve.median(), curve.quantile_interval(0.5), curve.restricted_mean(3)) == (None, (None, None), 3)
    assert curve.interval_at(2) == (1, 1)


def test_a_median_does_not_need_half_to_have_the_event():
    assert curve_of("1+ 1+ 1+ 1+ 2 3 4+").median() == 3


@pytest.mark.parametrize("method", ["plain", "log", "log-log"])
def test_once_zero_always_zero(method):
    curve = km.kaplan_meier(km.Cohort([1, 5, 6], entry=[0, 2, 2]))
    assert curve.survival.tolist() == curve.std_err.tolist() == [0, 0, 0]
    assert curve(1000) == 0
    assert np.isnan(curve.interval(method=method)).all()
    assert "not defined" in repr(curve)


def test_entry_at_an_event_time():
    cohort = km.Cohort([2, 4, 5], [1, 1, 0], entry=[0, 0, 2])
    assert km.kaplan_meier(cohort)(2) == 0.5
    assert km.kaplan_meier(cohort, entry_ties="include")(2) == approx(2 / 3)


def test_entry_equal_to_time_is_never_at_risk():
    cohort = km.Cohort([2, 9, 5], [1, 1, 0], entry=[0, 9, 0])
    with pytest.warns(UserWarning, match="entry equals time: row 2") as caught:
        curve = km.kaplan_meier(cohort)
    assert caught[0].filename == __file__
    assert (curve.time.tolist(), curve.last_time) == ([2], 5)
    assert km.kaplan_meier(cohort, entry_ties="include").time.tolist() == [2, 9]


def test_the_at_risk_row_may_rise():
    table = km.kaplan_meier(km.dataset("late_entry")).risk_table([0, 1, 1.2, 2, 3, 5])
    assert table.at_risk.tolist() == [3, 3, 4, 5, 2, 0]
    assert table["events_before"].tolist() == [0, 0, 0, 0, 1, 3]
    assert table["censored_before"].tolist() == [0, 0, 0, 0, 2, 2]


def test_huge_counts_overflow_nothing():
    curve = km.kaplan_meier(km.Cohort([1, 2], [1, 0], count=np.array([10**12, 3 * 10**12])))
    assert (curve(1), curve.std_err[0]) == approx((0.75, (0.75 * 0.25 / 4e12) ** 0.5), rel=1e-9)


def test_results_are_frozen():
    curve = curve_of("1 2")
    with pytest.raises(ValueError, match="read-only"):
        curve.survival[0] = 1
    with pytest.raises(AttributeError):
        curve.time = None


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda curve: curve.interval(95), "level cannot be 95"),
        (lambda curve: curve.interval(method="loglog"), "Choose one of 'log-log'"),
        (lambda curve: curve.quantile(50), "between 0 and 1"),
        (lambda curve: curve.quantile(10**400), "between 0 and 1"),
        (lambda curve: curve.restricted_mean(10**400), "Give a number"),
        (lambda curve: curve.median("mean"), "rule cannot be"),
        (lambda curve: curve("3"), "Give a number"),
        (lambda curve: curve.mean_residual_life(2, tau=1), "tau cannot be 1"),
        (lambda curve: km.kaplan_meier(curve.cohort, start=9), "earlier start"),
        (lambda curve: km.kaplan_meier([1, 2]), "Expected a Cohort"),
    ],
)
def test_bad_arguments_name_the_way_out(call, message):
    with pytest.raises(km.DataError, match=message):
        call(curve_of("1 2 3+"))


@given(by_hand.subjects(delayed=True) | by_hand.subjects(), st.booleans())
def test_it_equals_a_plain_loop(rows, include):
    curve = km.kaplan_meier(by_hand.cohort_of(rows), entry_ties="include" if include else "exclude")
    expected = by_hand.table(rows, include)
    assert [(s.time, s.at_risk, s.events, float(s.survival)) for s in curve.steps()] == [
        (t, n, d, approx(float(s))) for t, n, d, s in expected
    ]
    assert curve.survival == approx([float(line[3]) for line in expected])
    assert curve.median() == next((t for t, _, _, s in expected if s <= Fraction(1, 2)), None)
    for step in curve.steps(censorings=True):
        assert step.at_risk_rows.tolist() == by_hand.at_risk(rows, step.time, include)
    assert curve.risk_table(range(11)).at_risk.tolist() == [
        len(by_hand.at_risk(rows, t, include)) for t in range(11)
    ]


@given(by_hand.subjects())
def test_the_product_equals_the_redistributed_weights(rows):
    curve, final = km.kaplan_meier(by_hand.cohort_of(rows)), by_hand.redistributed(rows)
    steps = curve.steps(censorings=True)
    for step, weight in zip(steps, weights(steps), strict=False):
        spent = sum(final[i] for i, (_, time, event) in enumerate(rows) if event and time <= step.time)
        assert float(step.survival) == approx(float(1 - spent))
        assert all(float(weight) == approx(float(final[i])) for i in step.event_rows)


@given(by_hand.subjects(delayed=True), st.data())
def test_counts_equal_repeated_rows(rows, data):
    counts = [data.draw(st.integers(1, 4)) for _ in rows]
    repeated = [row for row, count in zip(rows, counts, strict=True) for _ in range(count)]
    short, long = (
        km.kaplan_meier(c) for c in (by_hand.cohort_of(rows, count=counts), by_hand.cohort_of(repeated))
    )
    assert short.to_frame().equals(long.to_frame())
