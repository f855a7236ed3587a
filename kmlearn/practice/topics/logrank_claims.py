"""Ask what a large log-rank p-value shows, when the curves cross and when the study is small."""

from fractions import Fraction

from kmlearn.core import words
from kmlearn.core.logrank import logrank
from kmlearn.practice.choices import Claim, choose, length_picker
from kmlearn.practice.dice import Dice
from kmlearn.practice.pencil import Subject, Subjects, is_followed
from kmlearn.practice.problem import Problem
from kmlearn.practice.sample import Sample, in_order
from kmlearn.practice.settings import Settings
from kmlearn.practice.topics.logrank import expected_events
from kmlearn.scene.model import Table


def logrank_claims(dice: Dice, settings: Settings) -> Problem:
    setting, crossing = dice.pick(settings), dice.between(1, 3) > 1
    while True:
        a, b = _draw_crossing(dice) if crossing else _draw_apart(dice)
        # O near E makes p large, and is decided in fractions.
        excess = sum(subject.event for subject in a) - expected_events(a, b, is_followed)
        if abs(excess) <= (Fraction(4, 5) if crossing else Fraction(3, 2)):
            break
    one, other = Sample(setting, a), Sample(setting, b)
    cohort = Sample(setting, [*a, *b]).cohort.replace(group=["A"] * len(a) + ["B"] * len(b))
    test = logrank(cohort)
    p, times = words.p_value(test.p_value), (10, 20, 30)
    heights = [[words.decimals(float(group.survival(t)), 2) for t in times] for group in (one, other)]
    table = Table(
        ["Group", "Times", *(f"Ŝ({t})" for t in times)],
        [
            [name, ", ".join(group.typed_times), *row]
            for name, group, row in zip("AB", (one, other), heights, strict=True)
        ],
        words_first=True,
    )
    short_or_long = length_picker(*a, *b)
    if crossing:
        right = Claim(
            short_or_long(
                "The groups may still differ, because the curves cross.",
                "The groups may still differ, because the test can miss curves that cross.",
            ),
            "Group A has more events than expected early in the study, and fewer than expected later. The test "
            f"adds these differences, so they cancel: group A has O = {words.number(test.observed[0])} and "
            f"E = {words.decimals(test.expected[0], 2)}.",
            holds=True,
            formerly="Little: the curves cross, and the test can miss that.",
        )
        evidence = (
            f"At 10 {setting.units}, Ŝ is {heights[0][0]} in group A and {heights[1][0]} in group B. "
            f"By 30 {setting.units}, group A's curve is the higher one."
        )
    else:
        right = Claim(
            short_or_long(
                "The groups may still differ, because there are few events.",
                "The groups may still differ, because so few events give the test little power.",
            ),
            f"With only {cohort.total_events} events, the test has little power: it would often miss even a large "
            "difference. So a large p-value does not show that the groups are the same.",
            holds=True,
            formerly="Little: so few events could hide a large difference.",
        )
        evidence = (
            f"At 30 {setting.units}, Ŝ is {heights[0][2]} in group A and {heights[1][2]} in group B. "
            "That difference may be real."
        )
    percent = words.percent(test.p_value)
    claims = [
        right,
        Claim(
            short_or_long(
                "We can say that the curves are the same, because p is large.",
                "We can say that the curves are the same, because the test is not significant.",
            ),
            "A large p-value says only that the total number of events in each group is close to the expected number, "
            f"compared with its random error. {evidence}",
            "large_p_means_equal",
            formerly="The two groups have the same survival curve.",
        ),
        Claim(
            short_or_long(
                f"The probability that the two curves are equal is {percent}.",
                f"The probability that the two groups have the same true survival curve is {percent}.",
            ),
            "The p-value is calculated by assuming that the true curves are equal. It is the probability of a "
            "result at least as extreme as this one. It is not the probability that the curves are equal.",
            "large_p_means_equal",
            formerly=f"The chance that the curves are equal is {percent}.",
        ),
        Claim(
            short_or_long(
                "We can ignore the result, because the test cannot use censored times.",
                "We can ignore the result, because the log-rank test does not work with censoring.",
            ),
            f"The log-rank test is designed for censored data. Each of the {cohort.size - cohort.total_events} "
            f"censored {setting.plural} counts in every risk set until the time of censoring.",
            formerly="Little: the test does not work with censored times.",
        ),
    ]
    return choose(
        [setting.opening_for_times(cohort.size), table],
        f"The log-rank test gives {p}. Which conclusion is correct, with the correct reason?",
        dice.shuffled(claims),
        [
            "The test adds up the observed minus the expected events, over the whole of follow-up.",
            f"Compare the two groups at 10 {setting.units}, and again at 30. Then count the events.",
        ],
        cohort,
    )


def _group(dice: Dice, size: int, *periods: tuple[range, int]) -> Subjects:
    """Draw a group with the given number of events in each period. The others are censored after 30."""
    events = [Subject(time, True) for period, how_many in periods for time in dice.several(period, how_many)]
    return in_order([*events, *(Subject(dice.between(31, 36), False) for _ in range(size - len(events)))])


def _draw_crossing(dice: Dice) -> tuple[Subjects, Subjects]:
    size, early = dice.between(8, 10), dice.between(4, 5)
    return _group(dice, size, (range(1, 10), early)), _group(
        dice, size, (range(12, 30), early + dice.between(1, 2))
    )


def _draw_apart(dice: Dice) -> tuple[Subjects, Subjects]:
    """Draw two small groups whose curves never cross, because each of B's events comes after one of A's."""
    size = dice.between(5, 7)
    a = _group(dice, size, (range(2, 10), 1), (range(11, 15), 1), (range(21, 25), 1))
    return a, _group(dice, size, (range(15, 20), 1), (range(25, 30), dice.between(0, 1)))
