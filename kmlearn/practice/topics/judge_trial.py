"""Ask whether a comparison of two groups is fair: from who dropped out, or from the groups at the start."""

from kmlearn.core import words
from kmlearn.practice.dice import Dice
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Setting, Settings
from kmlearn.practice.statements import Statement, decide
from kmlearn.practice.topics.judge_effect import draw_trial, ratio_as_printed
from kmlearn.scene.model import Table

_RAISES_A = Statement(
    "It probably raises curve A compared with curve B.",
    "group A loses mostly those with a high risk, and group B mostly those with a low risk",
)
_RAISES_B = Statement(
    "It probably raises curve B compared with curve A.",
    "group B loses mostly those with a high risk, and group A mostly those with a low risk",
)
_RAISES_NEITHER = Statement(
    "It shows no sign of raising one curve more than the other.",
    "both groups lose the same kind of subject in similar numbers",
)

# The keys say whether the interval is narrow, and whether the groups differed at the start.
_PRECISION_AND_BIAS = {
    (narrow, confounded): Statement(
        f"The estimate is {'precise' if narrow else 'imprecise'}. "
        f"The table {'gives a clear' if confounded else 'gives no'} reason to suspect confounding.",
        f"the interval is {'narrow' if narrow else 'wide'}, and the groups have "
        f"{'very different' if confounded else 'similar'} proportions with a high risk",
    )
    for narrow in (True, False)
    for confounded in (True, False)
}


def judge_trial(dice: Dice, settings: Settings) -> Problem:
    return dice.pick((_dropout, _dropout, _precision_and_bias))(dice, dice.pick(settings))


def _dropout(dice: Dice, setting: Setting) -> Problem:
    true_one, size = dice.pick((_RAISES_A, _RAISES_B, _RAISES_NEITHER)), 100 * dice.between(2, 6)
    many, few = (size * dice.between(low, high) // 100 for low, high in ((20, 28), (2, 5)))
    shift = dice.between(1, 3)
    # Each group's dropouts with a high risk and with a low risk. The two groups always lose the same number.
    if true_one == _RAISES_NEITHER:
        lost = {"A": (many, few), "B": (many - shift, few + shift)}
        if dice.between(0, 1):
            lost = {name: (low, high) for name, (high, low) in lost.items()}
        way = "high" if lost["A"][0] > lost["A"][1] else "low"
        reason = (
            f"Both groups lost the same kind of {setting.noun}, in similar numbers. So both curves are probably too "
            f"{way}, but the table gives no reason to think that one is affected more."
        )
    else:
        raised, lowered = "AB" if true_one == _RAISES_A else "BA"
        lost = {raised: (many, few), lowered: (few + shift, many - shift)}
        reason = (
            f"Group {raised} lost mostly {setting.plural} with a high risk, so its curve is too high. Group {lowered} "
            "lost mostly those with a low risk, so its curve is too low. Equal totals do not make dropout harmless."
        )
    rows = [
        ["With a high risk", *(str(lost[name][0]) for name in "AB")],
        ["With a low risk", *(str(lost[name][1]) for name in "AB")],
        ["Total", *(str(sum(lost[name])) for name in "AB")],
    ]
    if true_one == _RAISES_NEITHER:
        mistakes = {}
    else:
        mistakes = dict.fromkeys((_RAISES_A, _RAISES_B), "direction_reversed")
        mistakes[_RAISES_NEITHER] = "equal_dropout_is_harmless"
    return decide(
        [
            f"A randomised trial follows two groups of {size} {setting.plural} {setting.span}. At the start, half of "
            "each group had a high risk of the event, and half had a low risk.",
            Table(["Left the study early", "Group A", "Group B"], rows, words_first=True),
        ],
        "The paper compares the two Kaplan-Meier curves. What does the dropout do to this comparison?",
        [_RAISES_A, _RAISES_B, _RAISES_NEITHER],
        true_one,
        facts=" ".join(
            f"Group {name} lost {lost[name][0]} with a high risk and {lost[name][1]} with a low risk."
            for name in "AB"
        ),
        reason=reason,
        hints=[
            "Do not stop at the totals. Look at which kind of subject each group lost.",
            "A group that loses mostly those with a high risk gets a curve that is too high. "
            "A group that loses mostly those with a low risk gets a curve that is too low.",
        ],
        mistakes=mistakes,
    )


def _precision_and_bias(dice: Dice, setting: Setting) -> Problem:
    narrow, confounded = dice.pick(list(_PRECISION_AND_BIAS))
    while True:
        size = 1000 * dice.between(3, 9) if narrow else dice.pick((20, 25))
        trial = draw_trial(dice, size, dice.between(25, 35), dice.between(60, 78), setting.units)
        ratio, lower, upper = ratio_as_printed(trial)
        if 0.5 <= ratio <= 0.8 and (narrow or upper >= 1.3):
            break
    # Multiples of 20% are whole numbers of subjects in every size of group.
    in_b = dice.pick((60, 80) if confounded else (20, 40, 60))
    in_a = in_b - 40 if confounded else in_b
    interval = f"{lower:.2f} to {upper:.2f}"
    precision = (
        "The interval is narrow, so there is little random error."
        if narrow
        else "The interval is wide, so there is a lot of random error."
    )
    bias = (
        f"Group A started with far fewer high-risk {setting.plural}, and that alone would lower its hazard. "
        "A confidence interval does not allow for this confounding."
        if confounded
        else "The groups started with the same proportion at high risk, so the table shows no confounding. "
        "They could still differ in ways that were not recorded."
    )
    rows = [["Number", *[words.number(size)] * 2], ["High risk at the start", f"{in_a}%", f"{in_b}%"]]
    return decide(
        [
            f"A study follows {setting.plural} {setting.span}. It is not randomised. Group A got a new method, "
            "and group B got the usual method.",
            Table(["", "Group A", "Group B"], rows, words_first=True),
            f"The hazard ratio of A against B is {ratio:.2f}, with a 95% confidence interval of {interval}. It makes "
            "no allowance for any other difference between the groups.",
        ],
        "Which statement about this hazard ratio is true?",
        list(_PRECISION_AND_BIAS.values()),
        _PRECISION_AND_BIAS[narrow, confounded],
        facts=f"The confidence interval is {interval}. At the start, {in_a}% of group A and {in_b}% of group B had a "
        "high risk.",
        reason=f"{precision} {bias}",
        hints=[
            "Precision and bias are separate questions. The width of the interval shows only the precision.",
            "There can be confounding if the groups already had different risks before the methods were used.",
        ],
        mistakes=(
            {_PRECISION_AND_BIAS[True, False]: "narrow_interval_means_no_bias"}
            if narrow and confounded
            else {}
        ),
    )
