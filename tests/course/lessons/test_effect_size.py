"""The size of an effect, proportional hazards, power and confounding."""

import numpy as np
import pytest

import kmlearn as km
from tests.explainers.driving import go_on, plain, reply, reply_kind, typed

ANSWERS = {
    # Half the hazard takes the square root of S, which is 0.2.
    "half_the_hazard/guess": 0.45,
    "effect_size/ratio": 0.24,
    # By hand: ln 0.24 = −1.427, √(0.0519 + 0.0930) = 0.381, and exp(−1.427 ∓ 0.746) is 0.114 and 0.506.
    "effect_size/interval": "-1.43;0.38;0.11;0.51",
    "effect_size/simple": 0.44,
    # R's survfit gives risks by week 23 of 0.552 and 1, whose ratio is not a fifth.
    "effect_size/meaning": "The rate of relapse is 21% of the placebo rate",
    # Up to week 7, the areas under the curves are 144/21 and 111/21 weeks.
    "effect_size/area": "On average, 1.6 more weeks in remission by week 7",
    # The cumulative hazard rises at each event, and so does its logarithm.
    "proportional_hazards/lower": "Fewer relapses so far",
    "proportional_hazards/distance": 0.3,
    # The true hazard ratio is 1/0.3 for four months, and then 0.3.
    "proportional_hazards/judge": "It is above 1 at first, and below 1 later",
    # 31.36/0.1272 is 246.5 deaths, and 247/0.8/2 is 154.4 patients.
    "power/size": "247;155",
    "power/false_alarm": "About 5%",
    "power/crossing": "In about 1 of 10 trials",
    # R's coxph on aml gives 0.400 (0.147 to 1.092).
    "power/large_p": "It may help a lot, or it may not help at all",
    # The two longest times in aml are 48 and 161+.
    "power/tail": "It comes from 1 patient, so it shows little",
    # The median is 6 months on the new drug and 2 on the old if severely ill, and 22 and 17 if mildly ill.
    "confounding/reversal": "Yes, it could be better for both kinds",
    "confounding/larger": "There is little random error",
}
WRONG_MOVES = {
    "half_the_risk/halve": [{"hazard_ratio": 2}, {"hazard_ratio": 0.5}, {"hazard_ratio": 0.2}],
}


def test_a_trial_of_the_planned_size_has_the_planned_power():
    lab = plain.LogRankLab(tasks="power/size")
    lab.act("show_me")
    assert (lab.n, round(lab._trials.power, 1)) == (155, 0.8)


def test_a_near_guess_is_still_called_near_at_the_next_sitting():
    lab, later = (plain.LogRankLab(tasks="half_the_hazard") for _ in range(2))
    typed(lab, "0.5")
    go_on(lab)
    later.resume(lab.progress)
    assert "close enough, but it is not exact" in reply(later)


def test_the_log_log_plot_has_the_values_that_the_task_quotes():
    arms = plain.LogRankLab(tasks="proportional_hazards/distance").cohort.by_group()
    heights = {name: round(np.log(-np.log(km.kaplan_meier(arm)(8))), 1) for name, arm in arms.items()}
    assert heights == {"drug": -1.8, "placebo": -0.6}


@pytest.mark.parametrize(
    ("guess", "kind", "said"),
    [
        ("0.4", "partly", "does not mean twice the survival"),  # twice the control arm's 0.2
        ("0.5", "right", "close enough, but it is not exact. The answer is 0.45."),
        ("0.447", "right", "You said 0.447. The treated arm"),  # the square root of 0.2
    ],
)
def test_a_near_guess_does_not_confirm_a_wrong_rule(guess, kind, said):
    lab = plain.LogRankLab(tasks="half_the_hazard")
    typed(lab, guess)
    go_on(lab)
    assert reply_kind(lab) == kind and said in reply(lab)
