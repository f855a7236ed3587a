"""Ask how large an effect is: from a hazard ratio with its interval, and in relative and absolute terms."""

from kmlearn.core import words
from kmlearn.core.comparison import Comparison, compare
from kmlearn.practice.dice import Dice
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Setting, Settings, with_unwanted_event
from kmlearn.practice.statements import Statement, decide
from kmlearn.practice.topics.arms import draw_arm, p_as_printed, steady, two_groups
from kmlearn.scene.model import Table

_TIME = 24

# The keys say whether the interval excludes 1, and whether it reaches down to an important effect.
_INTERVAL = {
    (True, True): Statement(
        "There is evidence of an effect, and the effect could be important.",
        "the whole interval is below 1 and includes important values",
    ),
    (True, False): Statement(
        "There is evidence of an effect, but an important effect is unlikely.",
        "the whole interval is below 1 and includes no important value",
    ),
    (False, True): Statement(
        "There is no clear evidence of an effect, but there could be an important one.",
        "the interval contains 1 and also includes important values",
    ),
    (False, False): Statement(
        "There is no clear evidence of an effect, and an important effect is unlikely.",
        "the interval contains 1 and includes no important value",
    ),
}

# The keys are the trials with the larger relative effect, and with the larger absolute effect.
_TWO_TRIALS = {
    (relative, absolute): Statement(
        f"The relative effect is larger in trial {relative}. The absolute effect is larger in trial {absolute}.",
        f"trial {relative} has the HR that is further below 1, and trial {absolute} has the larger difference in Ŝ",
    )
    for relative in (1, 2)
    for absolute in (1, 2)
}


def judge_effect(dice: Dice, settings: Settings) -> Problem:
    return dice.pick((_interval, _interval, _two_trials))(dice, dice.pick(with_unwanted_event(settings)))


def draw_trial(dice: Dice, size: int, hazard: int, percent_ratio: int, unit: str) -> Comparison:
    """Draw and compare two groups of this size. Group B has `hazard` events in a thousand in each unit of time."""
    a, b = (draw_arm(dice, size, steady(rate), steady(6)) for rate in (hazard * percent_ratio // 100, hazard))
    return compare(two_groups(a, b, unit), time=_TIME)


def ratio_as_printed(trial: Comparison) -> tuple[float, float, float]:
    """Give the hazard ratio and the limits of its interval, to two decimals."""
    lower, upper = trial.hazard_ratio_interval()
    return round(trial.hazard_ratio, 2), round(lower, 2), round(upper, 2)


def _interval(dice: Dice, setting: Setting) -> Problem:
    excludes_1, could_matter = dice.pick(list(_INTERVAL))
    threshold = dice.pick((0.75, 0.8))
    while True:
        size = 10 * dice.between(4, 20) if could_matter else 100 * dice.between(10, 40)
        percent_ratio = dice.between(55, 90) if could_matter else dice.between(86, 102)
        trial = draw_trial(dice, size, dice.between(30, 45), percent_ratio, setting.units)
        ratio, lower, upper = ratio_as_printed(trial)
        top_fits = upper <= 0.97 if excludes_1 else upper >= 1.03
        bottom_fits = lower <= threshold - 0.075 if could_matter else lower >= threshold + 0.025
        if ratio < 1 and top_fits and bottom_fits:
            break
    interval = f"{lower:.2f} to {upper:.2f}"
    evidence = (
        "The whole interval is below 1, so there is evidence of an effect."
        if excludes_1
        else "The interval contains 1, so there is no clear evidence of an effect."
    )
    importance = (
        f"The interval includes values below {threshold:.2f}, so an important effect is possible."
        if could_matter
        else f"The whole interval is above {threshold:.2f}, so an important effect is unlikely."
    )
    mistakes = {
        (False, True): {_INTERVAL[False, False]: "interval_with_1_means_no_effect"},
        (True, False): {_INTERVAL[True, True]: "small_p_means_large_effect"},
    }
    p = p_as_printed(trial.p_value)
    return decide(
        [
            f"A randomised trial follows {words.number(2 * size)} {setting.plural} {setting.span}. Group A gets a new "
            "method that is meant to lower the hazard, and group B gets the usual method.",
            Table(
                ["HR, A against B", "95% confidence interval", "Log-rank test"],
                [[f"{ratio:.2f}", interval, p]],
            ),
            f"Before the trial, the team decided that a hazard ratio (HR) of {threshold:.2f} or lower would be an "
            "important effect.",
        ],
        "Which conclusion is best?",
        list(_INTERVAL.values()),
        _INTERVAL[excludes_1, could_matter],
        facts=f"The 95% confidence interval for the HR is {interval}.",
        reason=f"{evidence} {importance}",
        hints=[
            "The confidence interval shows which values of the true HR agree with the data. "
            "An HR of 1 means no effect.",
            f"Ask two questions. Does the interval contain 1? Does it include values of {threshold:.2f} or lower?",
        ],
        mistakes=mistakes.get((excludes_1, could_matter), {}),
    )


def _two_trials(dice: Dice, setting: Setting) -> Problem:
    relative, absolute = dice.pick(list(_TWO_TRIALS))
    while True:
        ratios, heights = {}, {}
        for number in (1, 2):
            hazard = dice.between(25, 45) if number == absolute else dice.between(4, 10)
            percent_ratio = dice.between(45, 60) if number == relative else dice.between(68, 80)
            trial = draw_trial(dice, 1000, hazard, percent_ratio, setting.units)
            ratios[number] = round(100 * trial.hazard_ratio)
            heights[number] = [round(100 * curve(_TIME)) for curve in trial.curves]
        gaps = {number: a - b for number, (a, b) in heights.items()}
        other_relative, other_absolute = 3 - relative, 3 - absolute
        if (
            ratios[relative] + 10 <= ratios[other_relative] <= 90
            and gaps[absolute] >= gaps[other_absolute] + 4 > 4
        ):
            break
    rows = [
        ["HR, A against B", *(f"{ratios[number] / 100:.2f}" for number in (1, 2))],
        [f"Ŝ({_TIME}) in group A", *(f"{heights[number][0] / 100:.2f}" for number in (1, 2))],
        [f"Ŝ({_TIME}) in group B", *(f"{heights[number][1] / 100:.2f}" for number in (1, 2))],
    ]
    facts = " ".join(
        f"In trial {number}, the HR is {ratios[number] / 100:.2f}, and the difference in Ŝ({_TIME}) is "
        f"{a / 100:.2f} − {b / 100:.2f} = {(a - b) / 100:.2f}."
        for number, (a, b) in heights.items()
    )
    return decide(
        [
            f"Two large trials follow {setting.plural} {setting.span}. Each trial compares a new method (group A) "
            "with the usual method (group B).",
            Table(["", "Trial 1", "Trial 2"], rows, words_first=True),
        ],
        f"Measure the relative effect by the hazard ratio (HR), and the absolute effect by the difference in "
        f"Ŝ({_TIME}). An HR that is further below 1 is a larger effect. Which statement is true of these estimates?",
        list(_TWO_TRIALS.values()),
        _TWO_TRIALS[relative, absolute],
        facts=facts,
        reason=f"Trial {relative} has the HR that is further below 1, and trial {absolute} has the larger difference. "
        "When the event is less common, the same HR usually makes a smaller absolute difference.",
        hints=[
            "An HR of 1 means no effect. The further the HR is below 1, the larger the relative effect is.",
            f"For each trial, subtract Ŝ({_TIME}) in group B from Ŝ({_TIME}) in group A.",
        ],
        mistakes={},
    )
