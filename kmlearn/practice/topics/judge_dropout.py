"""Ask what some numbers show about dropout: the direction of its bias, its best and worst case, and bias or noise."""

from kmlearn.core import words
from kmlearn.core.text import listing
from kmlearn.practice.dice import Dice
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Setting, Settings, with_unwanted_event
from kmlearn.practice.statements import Statement, decide
from kmlearn.scene.model import Table

_TOO_HIGH = Statement("It will tend to be too high.", "the group with the higher event rate drops out faster")
_TOO_LOW = Statement("It will tend to be too low.", "the group with the lower event rate drops out faster")
_UNBIASED = Statement(
    "It will not be biased.", "the two groups have the same event rate, or the same dropout rate"
)

_SURELY_TRUE = Statement(
    "It is true, whatever happened to the dropouts.", "even the worst case is above one half"
)
_SURELY_FALSE = Statement(
    "It is false, whatever happened to the dropouts.", "even the best case is below one half"
)
_DEPENDS = Statement(
    "It depends on what happened to the dropouts.",
    "the worst case is below one half and the best case is above one half",
)

_CLOSE = Statement(
    "The estimate will be close to the true value.", "the estimates are centred on the true value"
)
_STILL_HIGH = Statement(
    "The estimate will still be too high.", "the estimates are centred above the true value"
)
_STILL_LOW = Statement(
    "The estimate will still be too low.", "the estimates are centred below the true value"
)


def judge_dropout(dice: Dice, settings: Settings) -> Problem:
    return dice.pick((_direction, _best_and_worst_case, _larger_study))(
        dice, dice.pick(with_unwanted_event(settings))
    )


def _direction(dice: Dice, setting: Setting) -> Problem:
    true_one = dice.pick((_TOO_HIGH, _TOO_LOW, _UNBIASED))
    events, dropouts = [dice.between(1, 3), dice.between(8, 14)], [dice.between(1, 3), dice.between(8, 14)]
    if true_one == _TOO_LOW:
        dropouts.reverse()
        reason = (
            "The group with the lower event rate drops out faster. So the later risk sets have too many "
            f"{setting.plural} with a high risk, and the curve falls too fast."
        )
    elif true_one == _TOO_HIGH:
        reason = (
            "The group with the higher event rate drops out faster. So the later risk sets have too few "
            f"{setting.plural} with a high risk, and the curve falls too slowly."
        )
    elif dice.between(0, 1):
        dropouts[0] = dropouts[1]
        reason = (
            "Both groups drop out at the same rate. So dropout is unrelated to risk, although it is heavy."
        )
    else:
        events = [dice.pick(events)] * 2
        reason = (
            "Both groups have the same event rate. So the dropouts have the same risk as those that stay."
        )
    (events_a, dropouts_a), (events_b, dropouts_b) = dice.shuffled(list(zip(events, dropouts, strict=True)))
    table = Table(
        ["", "Group A", "Group B"],
        [
            ["Have the event", f"{events_a}%", f"{events_b}%"],
            ["Drop out", f"{dropouts_a}%", f"{dropouts_b}%"],
        ],
        f"In each {setting.unit}, out of those at risk",
        words_first=True,
    )
    if true_one == _UNBIASED:
        mistakes = dict.fromkeys((_TOO_HIGH, _TOO_LOW), "dropout_is_always_harmful")
    else:
        mistakes = {
            _TOO_HIGH: "direction_reversed",
            _TOO_LOW: "direction_reversed",
            _UNBIASED: "dropout_is_harmless",
        }
    return decide(
        [
            f"{setting.opening(200 * dice.between(2, 9))} Half of them are in group A, and half are in group B. "
            "Within each group, dropout is unrelated to risk.",
            table,
        ],
        "An analyst draws one Kaplan-Meier curve for both groups together. What is true of this curve?",
        [_TOO_HIGH, _TOO_LOW, _UNBIASED],
        true_one,
        facts=f"In each {setting.unit}, {events_a}% of group A have the event and {dropouts_a}% drop out. "
        f"In group B, {events_b}% have the event and {dropouts_b}% drop out.",
        reason=reason,
        hints=[
            "Dropout causes bias only if those that drop out have a different risk from those that stay.",
            "Does one group drop out faster? If it does, is its event rate higher, lower, or the same?",
        ],
        mistakes=mistakes,
    )


def _best_and_worst_case(dice: Dice, setting: Setting) -> Problem:
    true_one, size, t = (
        dice.pick((_SURELY_TRUE, _SURELY_FALSE, _DEPENDS)),
        dice.pick((100, 200, 400)),
        dice.pick((12, 18, 24)),
    )
    while True:
        worst = dice.between(15, 65)  # in percent
        best = worst + dice.between(10, 28)
        if {_SURELY_TRUE: worst >= 53, _SURELY_FALSE: best <= 47, _DEPENDS: worst <= 46 and best >= 54}[
            true_one
        ]:
            break
    free, dropouts, events = (percent * size // 100 for percent in (worst, best - worst, 100 - best))
    reasons = {
        _SURELY_TRUE: "Even the worst case is above one half, so the claim is true.",
        _SURELY_FALSE: "Even the best case is below one half, so the claim is false.",
        _DEPENDS: "One half lies between the worst case and the best case, so these data cannot decide the claim.",
    }
    rows = [
        ["Had the event", str(events)],
        ["Dropped out before any event", str(dropouts)],
        ["Were followed throughout, with no event", str(free)],
    ]
    return decide(
        [
            f"{setting.opening(size)} Nobody knows why some of them dropped out.",
            Table([f"In the first {t} {setting.units}", "Number"], rows, words_first=True),
            f"A report says: “More than half of these {size} {setting.plural} were still {setting.free} after "
            f"{t} {setting.units}.”",
        ],
        "What can you say about this claim?",
        list(reasons),
        true_one,
        facts=f"In the worst case, every dropout had the event, and {free}/{size} = {worst}% had no event. In the best "
        f"case, no dropout had the event, and ({free} + {dropouts})/{size} = {best}% had no event.",
        reason=reasons[true_one],
        hints=[
            "Work out the proportion with no event in two extreme cases, and compare each with one half.",
            "In one case, every dropout had the event. In the other case, no dropout had it.",
        ],
        mistakes=(
            {_SURELY_TRUE: "censored_as_survivors", _SURELY_FALSE: "censoring_as_event"}
            if true_one == _DEPENDS
            else {_DEPENDS: "dropout_is_always_harmful"}
        ),
    )


def _larger_study(dice: Dice, setting: Setting) -> Problem:
    true_one, t = dice.pick((_CLOSE, _STILL_HIGH, _STILL_LOW)), dice.pick((12, 18, 24))
    truth, bias = (
        dice.between(35, 65),
        {_CLOSE: 0, _STILL_HIGH: 1, _STILL_LOW: -1}[true_one] * dice.between(10, 15),
    )
    errors = dice.shuffled([sign * dice.between(1, 7) for sign in (1, -1) for _ in range(4)])
    estimates = [truth + bias + error for error in errors]  # in hundredths, as `truth` and `bias` are
    above, mean = sum(estimate > truth for estimate in estimates), sum(estimates) / len(estimates)
    if true_one == _CLOSE:
        reason = "The errors go in both directions, as random errors do. A larger study makes random error smaller."
        mistakes = dict.fromkeys((_STILL_HIGH, _STILL_LOW), "dropout_is_always_harmful")
    else:
        reason = (
            "Every error goes in the same direction, so there is a bias. A larger study does not remove bias."
        )
        mistakes = {_CLOSE: "larger_study_cures_bias"}
    return decide(
        [
            f"A computer simulates 8 studies of 200 {setting.plural} each. In every study, about "
            f"{5 * dice.between(7, 9)}% drop out, for the same reasons. The true value of S({t}) is "
            f"{truth / 100:.2f}.",
            f"The 8 Kaplan-Meier estimates of S({t}) are {listing([f'{each / 100:.2f}' for each in estimates])}.",
        ],
        f"The computer now simulates the same study with 20,000 {setting.plural}. What do you expect?",
        [_CLOSE, _STILL_HIGH, _STILL_LOW],
        true_one,
        facts=f"Of the 8 estimates, {above} are above the true value of {truth / 100:.2f}, and {8 - above} are below "
        f"it. Their mean is {words.decimals(mean / 100, 2)}.",
        reason=reason,
        hints=[
            "A larger study reduces random error, but it does not reduce bias.",
            "Count how many of the estimates are above the true value, and how many are below it.",
        ],
        mistakes=mistakes,
    )
