"""TrialLab: its sentences follow the mathematics, and its tipping point follows the data."""

import re

import pytest

import kmlearn as km
from tests.explainers.driving import plain, press
from tests.explainers.test_every_explainer import COHORTS, RAW


@pytest.mark.parametrize(
    ("drug", "control", "curves", "ratio"),
    [
        ("random", "none", "Neither curve is biased", "HR of 1.00, so the comparison of the arms is fair"),
        (
            "sick",
            "sick",
            "Both curves tend to be too high",
            "HR of 1.00, so the comparison of the arms is fair",
        ),
        (
            "sick",
            "random",
            "tends to be too high, and .* about right",
            "0.79, so dropout makes the drug look better",
        ),
        (
            "sick",
            "healthy",
            "tends to be too high, and .* too low",
            "0.74, so dropout makes the drug look better",
        ),
        (
            "healthy",
            "sick",
            "tends to be too low, and .* too high",
            "1.35, so dropout makes the drug look worse",
        ),
    ],
)
def test_what_is_said_of_a_useless_drug(drug, control, curves, ratio):
    for seed in (0, 5):  # by chance these two trials find a benefit and a harm, even with no dropout
        text = plain.TrialLab(drug_dropout=drug, control_dropout=control, seed=seed).text
        assert re.search(curves, text)
        assert ratio in text


def test_repeating_shows_progress_and_a_false_benefit_that_grows():
    lab, progress = plain.TrialLab(drug_dropout="sick", control_dropout="healthy"), []
    lab.on_progress = progress.append
    lab.view = "repeat"
    done = [value for value in progress if value is not None]
    assert (done == sorted(done), done[-1], len(done) > 20) == (True, 1, True)
    benefits = [int(row[1].rstrip("%")) for row in lab.scene.tables[0].rows]
    assert benefits == sorted(benefits)
    assert [benefits[1], benefits[3]] == pytest.approx([32, 87], abs=4)


def test_changing_one_at_a_time_finds_the_tipping_point():
    lab = plain.TrialLab(km.dataset("lung"), changed=13)
    assert "still statistically significant" in lab.text
    assert "14" not in lab.text
    press(lab, "One more")
    assert "then p = 0.055. The p-value first reaches 0.05 after 14 changes" in lab.text
    lab.group = "men"
    assert lab.changed == 0
    lab.changed = 1000
    assert lab.changed == 26  # 138 men, of whom 112 died


def test_changing_the_group_that_did_worse_is_not_passed_off_as_a_test_of_the_result():
    lab = plain.TrialLab(km.dataset("lung"), group="men", changed=26)
    assert "choose the other group" in lab.text
    assert "never tips" not in lab.text


def test_those_censored_by_the_end_of_a_simulated_trial_are_no_suspects():
    assert "0 patients were censored before 30 months" in plain.TrialLab(view="tipping").text


@pytest.mark.parametrize("name", COHORTS)
def test_awkward_data_are_shown_or_refused_in_plain_words(name):
    cohort = COHORTS[name]
    doubled = cohort.select([*range(len(cohort))] * 2).replace(
        group=["a"] * len(cohort) + ["b"] * len(cohort)
    )
    try:
        lab = plain.TrialLab(doubled, changed=2)
    except km.DataError as error:
        assert re.search("there are none|cannot be compared", str(error))
        return
    for view in ("tipping", "published"):
        lab.view = view
        assert not RAW.search(lab.text + lab.scene.alt)
        assert lab.svg(390)
    with pytest.raises(km.DataError, match="With real data"):
        lab.view = "repeat"
    with pytest.raises(km.DataError, match="two arms"):
        lab.cohort = cohort.replace(group=None)
