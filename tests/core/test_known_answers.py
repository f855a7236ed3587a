"""Worked examples and real data, with the answers written out."""

from fractions import Fraction as F

import numpy as np
import pytest
from pytest import approx

import kmlearn as km

SIX_MP = km.dataset("leukaemia").by_group()["6-MP"]


def test_ten_patients():
    curve = km.kaplan_meier(km.dataset("ten_patients"))
    assert curve.time.tolist() == [3, 5, 7, 8, 10, 13, 16]
    assert curve.at_risk.tolist() == [10, 9, 8, 7, 6, 4, 2]
    assert [step.survival for step in curve.steps()] == [
        F(9, 10),
        F(4, 5),
        F(7, 10),
        F(3, 5),
        F(1, 2),
        F(3, 8),
        F(3, 16),
    ]
    assert (curve.median(), curve.median(rule="midpoint")) == (10, 11.5)


def test_steps_know_who_is_involved():
    steps = km.kaplan_meier(km.parse("5 3 5+ 8 4+")).steps(censorings=True)
    assert [step.time for step in steps] == [3, 4, 5, 8]
    tie = steps[2]
    assert (tie.at_risk_rows.tolist(), tie.event_rows.tolist(), tie.censored_rows.tolist()) == (
        [0, 2, 3],
        [0],
        [2],
    )
    assert (tie.previous, tie.factor, tie.survival) == (F(4, 5), F(2, 3), F(8, 15))


def test_fractions_give_way_to_decimals_when_they_grow_long():
    curve = km.kaplan_meier(km.dataset("lung"))
    steps = curve.steps()
    assert steps[0].survival == F(227, 228)
    assert isinstance(steps[-1].survival, float)
    assert [float(step.survival) for step in steps] == approx(curve.survival)


def test_haemophilia_telescopes():
    curve = km.kaplan_meier(km.dataset("haemophilia"))
    assert [step.survival for step in curve.steps()] == [F(k, 12) for k in (11, 10, 8, 7, 6, 4, 3, 2, 1, 0)]
    assert curve.median() == 10
    assert curve.restricted_mean(32) == curve.restricted_mean(100) == approx(169 / 12)
    assert curve.mean_residual_life(10) == approx(12.5)
    assert curve.mean_residual_life(10, tau=20) == approx((5 + 5 + 6 + 10 + 10 + 10) / 6)
    assert np.isnan(curve.mean_residual_life(32))


def test_headache_has_the_binomial_error():
    curve = km.kaplan_meier(km.dataset("headache"))
    assert curve.time.tolist() == [1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8, 1.9, 2.0, 2.2, 2.3, 2.7, 3.0, 4.1]
    assert curve.survival == approx(
        np.array([95, 90, 85, 75, 70, 60, 45, 35, 30, 25, 20, 15, 10, 5, 0]) / 100
    )
    errors = [487, 671, 798, 968, 1025, 1095, 1112, 1067, 1025, 968, 894, 798, 671, 487, 0]
    assert curve.std_err == approx(np.array(errors) / 10_000, abs=5e-5)


def test_late_entry():
    curve = km.kaplan_meier(km.dataset("late_entry"))
    assert (curve.time.tolist(), curve.at_risk.tolist()) == ([2, 3, 4], [5, 2, 1])
    assert curve.survival == approx([0.8, 0.4, 0])


@pytest.mark.parametrize(
    ("t", "n", "d", "s", "error", "plain", "log", "log_log"),
    [
        (6, 21, 3, 0.8571429, 0.0763604, (0.707479, 1), (0.719817, 1), (0.619718, 0.951552)),
        (13, 12, 1, 0.6901961, 0.1068147, (0.480843, 0.899549), (0.509613, 0.934769), (0.431610, 0.849066)),
        (23, 6, 1, 0.4481793, 0.1345915, (0.184385, 0.711974), (0.248788, 0.807372), (0.188052, 0.680143)),
    ],
)
def test_leukaemia_table(t, n, d, s, error, plain, log, log_log):
    curve = km.kaplan_meier(SIX_MP)
    i = curve.time.tolist().index(t)
    assert (curve.at_risk[i], curve.events[i]) == (n, d)
    assert (curve(t), curve.std_err_at(t)) == approx((s, error), abs=1e-7)
    for method, limits in {"plain": plain, "log": log, "log-log": log_log}.items():
        assert curve.interval_at(t, method=method) == approx(limits, abs=1e-6)


def test_leukaemia_summaries():
    curve = km.kaplan_meier(SIX_MP)
    assert len(curve.censoring_times) == 11
    assert (curve.median(), curve.quantile_interval(0.5)) == (23, (13, None))
    assert curve.quantile_interval(0.5, method="log") == (16, None)
    assert (curve.restricted_mean(30), curve.restricted_mean_std_err(30)) == approx((21.046499, 2.243802))
    assert km.kaplan_meier(km.dataset("leukaemia").by_group()["placebo"]).median() == 8
    table = km.life_table(SIX_MP, [0, 10, 20, 30, 40])
    assert table.effective.tolist() == [20, 13, 7, 2]
    assert table.survival == approx([0.8, 0.615385, 0.439560, 0.439560], abs=1e-6)


def test_leukaemia_logrank():
    test = km.logrank(km.dataset("leukaemia"))
    assert (test.groups, test.observed.tolist(), test.df) == (("6-MP", "placebo"), [9, 21], 1)
    assert test.expected == approx([19.2505, 10.7495], abs=1e-4)
    assert (test.variance[0, 0], test.statistic, test.p_value) == approx((6.256961, 16.79294, 4.168809e-05))
    assert km.logrank(km.dataset("leukaemia"), rho=1).statistic == approx(14.45715)


@pytest.mark.parametrize(
    ("name", "group", "statistic", "df"),
    [
        ("aml", None, 3.396389, 1),
        ("lung", None, 10.32674, 1),
        ("veteran", None, 0.008227343, 1),
        ("veteran", "cell_type", 25.4037, 3),
    ],
)
def test_logrank_on_real_trials(name, group, statistic, df):
    test = km.logrank(km.dataset(name, group=group))
    assert (test.statistic, test.df) == (approx(statistic), df)


def test_sizes_of_the_real_data():
    lung, fans = km.dataset("lung"), km.dataset("fans")
    assert (lung.size, lung.total_events, fans.size, fans.total_events) == (228, 165, 70, 12)
    assert km.dataset("breastfeeding").size == 927
    curve = km.kaplan_meier(lung)
    assert (curve.median(), curve.quantile_interval(0.5), curve.median_follow_up()) == (310, (284, 361), 588)


def test_channing():
    records = km.dataset("channing")
    assert (records.entry == records.time).sum() == 4
    home = records.select(records.time > records.entry).by_group()
    men = km.kaplan_meier(home["men"])
    assert (men.time[1], men.at_risk[1], men.survival[1]) == (781, 1, 0)
    assert km.kaplan_meier(home["men"], start=816)([900, 960, 1020]) == approx(
        [0.805, 0.638, 0.454], abs=5e-4
    )
    assert km.kaplan_meier(home["women"], start=816)([960, 1080]) == approx([0.740808, 0.293995], abs=1e-6)
    assert km.kaplan_meier(home["women"].replace(entry=None))([960, 1080]) == approx(
        [0.886704, 0.405183], abs=1e-6
    )


def test_mgus():
    cohort, months = km.dataset("mgus"), [120, 240, 360]
    assert km.cumulative_incidence(cohort, "progression")(months) == approx(
        [0.063722, 0.099814, 0.134042], abs=1e-6
    )
    assert 1 - km.kaplan_meier(cohort.for_cause("progression"))(months) == approx(
        [0.095222, 0.209562, 0.424837], abs=1e-6
    )


@pytest.mark.parametrize("none", [None, "none", 0, np.nan])
def test_two_causes(none):
    causes = ["A", "B", "A", none, "B", "A", none, "B", "A", none]
    cohort = km.Cohort([1, 2, 3, 3, 4, 5, 6, 7, 8, 9], cause=causes)
    assert km.cumulative_incidence(cohort, "A")(8) == approx(0.472222, abs=1e-6)
    assert km.cumulative_incidence(cohort, "B")(8) == approx(0.372222, abs=1e-6)
    assert 1 - km.kaplan_meier(cohort.for_cause("A"))(8) == approx(0.685)
    assert km.cumulative_incidence(cohort.for_cause("A"), "A")(8) == approx(0.472222, abs=1e-6)
