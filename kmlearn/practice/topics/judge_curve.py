"""Ask what one curve shows: whether its median is reached, how far its flat end can be trusted, and its interval."""

from kmlearn.core import words
from kmlearn.practice.dice import Dice
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Setting, Settings
from kmlearn.practice.statements import Statement, decide
from kmlearn.practice.topics.arms import changing, curve_of_arm, draw_arm, figure_of, steady
from kmlearn.practice.topics.figures import END, at_risk
from kmlearn.scene.model import Table

_FLAT_FROM = 24

# The keys say whether the median is reached, and whether many are at risk on the flat end.
_MEDIAN_AND_END = {
    (reached, many): Statement(
        f"The median is {'reached' if reached else 'not reached'}. "
        f"The flat end is {'good' if many else 'weak'} evidence that the risk has become low.",
        f"the curve {'falls to 0.5 or below' if reached else 'stays above 0.5'}, and "
        f"{'many' if many else 'only a few'} are at risk during its flat end",
    )
    for reached in (True, False)
    for many in (True, False)
}

_ABOVE = Statement(
    "Yes. There is good evidence that it is true.", "the whole confidence interval is above 0.5"
)
_BELOW = Statement(
    "No. There is good evidence that it is false.", "the whole confidence interval is below 0.5"
)
_UNSURE = Statement("The study is too imprecise to decide this.", "the confidence interval contains 0.5")


def judge_curve(dice: Dice, settings: Settings) -> Problem:
    return dice.pick((_median_and_end, _median_and_end, _more_than_half))(dice, dice.pick(settings))


def _median_and_end(dice: Dice, setting: Setting) -> Problem:
    reached, many = dice.pick(list(_MEDIAN_AND_END))
    while True:
        size = 10 * dice.between(40, 60) if many else dice.between(40, 90)
        hazard = dice.between(34, 44) if reached else dice.between(12, 22)
        censoring = steady(dice.between(4, 10) if many else dice.between(55, 80))
        curve = curve_of_arm(
            draw_arm(dice, size, changing(hazard, _FLAT_FROM - 1, 0), censoring), setting.units
        )
        level, left = round(curve(END), 2), at_risk(curve, _FLAT_FROM)
        has_late_event = curve(_FLAT_FROM - 4) > curve(END)
        if (
            (0.25 <= level <= 0.44 if reached else level >= 0.56)
            and has_late_event
            and (many or 3 <= left <= 6)
        ):
            break
    events = curve.cohort.total_events
    median = (
        "The curve falls below 0.5, so the median is reached."
        if reached
        else "The curve never falls to 0.5, so the median is not reached."
    )
    end = (
        "With so many at risk, we would have seen events if the risk were still high. So the flat end is good "
        f"evidence of a low risk, although it says nothing about the time after {END} {setting.units}."
        if many
        else "With so few at risk, it is easy to see no event by chance, so the flat end is weak evidence."
    )
    mistakes = {}
    if not many:
        mistakes[_MEDIAN_AND_END[reached, True]] = "flat_tail_means_cure"
    if reached and 2 * events < size:
        mistakes[_MEDIAN_AND_END[False, many]] = "median_needs_half"
    return decide(
        [f"{setting.opening(size)} The event was seen in {events} of them."],
        f"The Kaplan-Meier curve is flat from {_FLAT_FROM} to {END} {setting.units}. Which statement is true?",
        list(_MEDIAN_AND_END.values()),
        _MEDIAN_AND_END[reached, many],
        facts=f"The curve ends at {words.decimals(curve(END), 2)}, and {left} {setting.plural} are at risk at "
        f"{_FLAT_FROM} {setting.units}.",
        reason=f"{median} {end}",
        hints=[
            "The median is reached if the curve falls to 0.5 or below. The number of events does not decide this.",
            f"Read the number at risk at {_FLAT_FROM} {setting.units}. If the risk had stayed high, would you be "
            "surprised to see no event among that number?",
        ],
        mistakes=mistakes,
        figure=figure_of({"": curve}, setting),
    )


def _more_than_half(dice: Dice, setting: Setting) -> Problem:
    true_one, t = dice.pick((_ABOVE, _BELOW, _UNSURE)), dice.pick((12, 18, 24))
    while True:
        size = dice.pick((30, 40, 60, 200, 400, 600))
        arm = draw_arm(dice, size, steady(dice.between(420, 1000) // t), steady(dice.between(5, 20)))
        curve = curve_of_arm(arm, setting.units)
        index = int(curve.time.searchsorted(t, "right")) - 1
        lower, upper = (round(float(limit[index]), 2) for limit in curve.interval())
        estimate = round(curve(t), 2)
        is_clear = {_ABOVE: lower >= 0.52, _BELOW: upper <= 0.48, _UNSURE: lower <= 0.46 and upper >= 0.54}
        # The estimate is always a little to one side of 0.5, so that it cannot decide the question by itself.
        if is_clear[true_one] and (0.37 <= estimate <= 0.45 or 0.55 <= estimate <= 0.63):
            break
    interval = f"{lower:.2f} to {upper:.2f}"
    reasons = {
        _ABOVE: "The whole interval is above 0.5, so there is good evidence that the true value is above one half.",
        _BELOW: "The whole interval is below 0.5, so there is good evidence that the true value is below one half.",
        _UNSURE: "The interval contains 0.5, so the true value could be above or below one half.",
    }
    wrong_side = {_ABOVE: _BELOW, _BELOW: _ABOVE}
    return decide(
        [
            setting.opening(size),
            Table([f"Estimate of S({t})", "95% confidence interval"], [[f"{estimate:.2f}", interval]]),
            f"A report says: “More than half of all such {setting.plural} are still {setting.free} after "
            f"{t} {setting.units}.”",
        ],
        "Does the study support this claim?",
        list(reasons),
        true_one,
        facts=f"The 95% confidence interval for S({t}) is {interval}.",
        reason=reasons[true_one],
        hints=[
            f"The claim is that the true value of S({t}) is above 0.5.",
            "The estimate has random error, so look at the whole confidence interval. Does it contain 0.5?",
        ],
        mistakes={wrong_side[true_one]: "complement"} if true_one in wrong_side else {},
    )
