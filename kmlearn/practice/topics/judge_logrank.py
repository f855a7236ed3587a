"""Ask what a log-rank p-value shows, given the two curves that it came from."""

from kmlearn.core import words
from kmlearn.core.curve import Curve
from kmlearn.core.logrank import logrank
from kmlearn.practice.dice import Dice
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Settings
from kmlearn.practice.statements import Statement, decide
from kmlearn.practice.topics.arms import (
    ArmRecord,
    changing,
    curve_of_arm,
    draw_arm,
    figure_of,
    p_as_printed,
    steady,
    two_groups,
)
from kmlearn.practice.topics.figures import END

_DIFFER = Statement("The test gives good evidence that the true curves differ.", "p is below 0.05")
_CROSS = Statement(
    "The test finds no difference, but it can miss one here because the curves are far apart and then cross.",
    "one curve is clearly higher at first and clearly lower later, with p above 0.05",
)
_FEW = Statement(
    "The test finds no difference, but it has little power here because events are few.",
    "there are only a few events, with p above 0.05",
)
_CLOSE = Statement(
    "The test finds no difference, and a large difference is unlikely with these data.",
    "there are many events, the curves stay close together, and p is above 0.05",
)
_REASONS = {
    _DIFFER: "Since p is below 0.05, such a difference would be rare if the true curves were equal.",
    _CROSS: "The curves are far apart, but they cross. One group has more events than expected early on, and fewer "
    "later. These differences cancel in the test, so p is large.",
    _FEW: "With so few events, the test would often miss even a large difference. "
    "So the large p-value does not show that the groups are alike.",
    _CLOSE: "There are many events, and the curves stay close together. That, and not the p-value alone, "
    "makes a large difference unlikely. A small difference is still possible. "
    "Curves that are this close often cross by chance, and such a crossing means nothing.",
}
_EARLY, _LATE = 12, 30


def judge_logrank(dice: Dice, settings: Settings) -> Problem:
    setting, true_one = dice.pick(settings), dice.pick(list(_REASONS))
    while True:
        arms = dice.shuffled(_draw_arms(dice, true_one))
        a, b = (curve_of_arm(arm, setting.units) for arm in arms)
        if _looks_clear(true_one, a, b):
            p = logrank(two_groups(arms[0], arms[1], setting.units)).p_value
            if round(p, 3) <= 0.02 if true_one == _DIFFER else round(p, 3) >= 0.15:
                break
    events = a.cohort.total_events + b.cohort.total_events
    heights = " ".join(
        f"At {t} {setting.units}, Ŝ is {words.decimals(a(t), 2)} in group A and {words.decimals(b(t), 2)} in group B."
        for t in (_EARLY, _LATE)
    )
    return decide(
        [
            f"A study follows two groups of {setting.plural} {setting.span}. There are {events} events in total."
        ],
        f"The log-rank test gives {p_as_printed(p)}. Use a significance level of 5%. Which conclusion is best?",
        list(_REASONS),
        true_one,
        facts=f"The test gives {p_as_printed(p)}, from {events} events. {heights}",
        reason=_REASONS[true_one],
        hints=[
            "First compare p with 0.05.",
            "A large p-value can have three causes: the curves cross, there are few events, or the groups really are "
            "similar. Look at the figure and at the number of events.",
        ],
        mistakes={_CLOSE: "large_p_means_equal"} if true_one in (_CROSS, _FEW) else {},
        figure=figure_of({"A": a, "B": b}, setting),
    )


def _draw_arms(dice: Dice, true_one: Statement) -> list[list[ArmRecord]]:
    hazard = dice.between(20, 32)
    size, rates = {
        _DIFFER: (dice.between(60, 200), (steady(hazard), steady(hazard * dice.between(17, 24) // 10))),
        _CROSS: (dice.between(100, 200), (changing(2 * hazard, _EARLY, 3), changing(8, _EARLY, 2 * hazard))),
        _FEW: (dice.between(9, 14), (steady(hazard // 3), steady(hazard))),
        _CLOSE: (dice.between(500, 800), (steady(hazard), steady(hazard))),
    }[true_one]
    return [draw_arm(dice, size, rate, steady(8)) for rate in rates]


def _looks_clear(true_one: Statement, a: Curve, b: Curve) -> bool:
    """Check that the figure fits the true statement plainly, and fits no other."""
    gaps = (a(range(END + 1)) - b(range(END + 1))).round(2)
    if true_one == _CROSS:
        return bool(gaps[_EARLY] * gaps[_LATE] < 0 and min(abs(gaps[[_EARLY, _LATE]])) >= 0.12)
    if true_one == _CLOSE:
        return bool(max(abs(gaps)) <= 0.03)
    never_cross = min(gaps) >= 0 or max(gaps) <= 0
    events = [curve.cohort.total_events for curve in (a, b)]
    has_right_size = true_one == _DIFFER or (min(events) >= 2 and sum(events) <= 10)
    return bool(never_cross and has_right_size and abs(gaps[_LATE]) >= 0.15)
