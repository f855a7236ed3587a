import numpy as np
import pytest
from pytest import approx

import kmlearn as km
from kmlearn.simulate import trials
from kmlearn.simulate.withdrawals import table_if_withdrawn_at


@pytest.mark.parametrize("rho", [0, 1])
def test_the_batch_equals_the_public_test_trial_by_trial(rho):
    effect = trials.effect("crossing", 0.5)
    batch = trials.repeat_trial(effect, 15, 8, seed=1, rho=rho)
    for trial in range(8):
        test = km.logrank(trials.one_trial(effect, 15, 1, trial), rho)
        assert batch.p_values[trial] == approx(test.p_value)
        assert batch.running[trial, -1] == approx(test.observed[1] - test.expected[1])


def test_the_size_is_near_5_percent_under_equal_curves():
    assert trials.repeat_trial(trials.effect("proportional", 1), 100, 4000, seed=1).power == approx(
        0.05, abs=0.01
    )


def test_proportional_hazards_raise_the_curve_to_a_power():
    arms = trials.one_trial(trials.effect("proportional", 0.5), 100_000, seed=1).by_group()
    assert km.kaplan_meier(arms["control"])(12) == approx(np.exp(-0.96), abs=0.005)
    assert km.kaplan_meier(arms["treated"])(12) == approx(np.exp(-0.96) ** 0.5, abs=0.005)


def test_power_falls_with_a_late_effect_and_crossing_curves_cancel():
    runs = [
        trials.repeat_trial(trials.effect(shape, 0.5), 50, 500, 1)
        for shape in ("proportional", "late", "crossing")
    ]
    assert runs[0].power > 0.75 > runs[1].power > 0.12 > runs[2].power
    mean = runs[2].running.mean(axis=0)
    assert mean.max() > 5 > 1 > abs(mean[-1])


def test_early_withdrawals_make_the_life_table_too_high():
    # At the start: 700 are followed and 280 have the event. At the end: 1000 are, and 400 do.
    assert table_if_withdrawn_at(0).survival[0] == approx(1 - 280 / 850)
    assert table_if_withdrawn_at(1).survival[0] == approx(1 - 400 / 850)
