"""Ask about a median that is not reached, a median that is reached with few events, and a flat tail."""

from collections.abc import Callable

from kmlearn.core import words
from kmlearn.practice.choices import Claim, choose
from kmlearn.practice.dice import Dice
from kmlearn.practice.mistakes import median_of_times
from kmlearn.practice.problem import Problem
from kmlearn.practice.sample import Sample, draw_untied
from kmlearn.practice.settings import Settings

_MEDIAN = "The median is the first time at which the estimate of S(t) is 0.5 or less."


def reading_claims(dice: Dice, settings: Settings) -> Problem:
    return dice.pick((_not_reached, _few_events, _flat_tail))(dice, settings)


def _draw(dice: Dice, settings: Settings, fits: Callable[[Sample], bool]) -> Sample:
    """Draw a sample in which fewer than half have the event, and the last time is censored."""
    setting = dice.pick(settings)
    while True:
        size = dice.between(9, 11)
        sample = Sample(setting, draw_untied(dice, size, size - dice.between(3, 4)))
        if not sample.subjects[-1].event and sample.is_clear_of_half and fits(sample):
            return sample


def _not_reached(dice: Dice, settings: Settings) -> Problem:
    sample = _draw(dice, settings, lambda sample: sample.curve.median() is None)
    end, middle = sample.curve.last_time, median_of_times(sample.subjects)
    lowest, until = words.chance(sample.survival(end)), sample.moment(end)
    claims = [
        Claim(
            f"Report that the estimated median is longer than {until}.",
            f"When follow-up ends, the curve is still at {lowest}. If it ever falls to 0.5, that happens later.",
            holds=True,
            formerly=f"The estimated median is longer than {until}.",
        ),
        Claim(
            "Report that the program or the data must have an error.",
            f"There is no error. The median is the time at which the curve falls to 0.5, and this curve ends at "
            f"{lowest}. That is common when there are few events.",
            "not_reached_is_a_bug",
            formerly="The program or the data must hold an error.",
        ),
        Claim(
            f"Report a median of {sample.moment(middle)}, the middle listed time.",
            "Most of the listed times are censored. For each of those, the real time to the event is longer "
            "than the listed time. So the middle of the list is too short.",
            "median_of_times",
            formerly=f"Report {sample.moment(middle)}, the middle of the listed times.",
        ),
        Claim(
            f"Report a median of {until}, the longest listed time.",
            f"At {until} the curve is at {lowest}, and not at 0.5. That time tells us only when follow-up ended.",
            "last_time_as_median",
            formerly=f"Report {until}, the longest time, as the median.",
        ),
    ]
    return choose(
        [
            *sample.presented,
            f"The Kaplan-Meier curve ends at {lowest}, and a program says “median not reached”.",
        ],
        "What should you report?",
        dice.shuffled(claims),
        [_MEDIAN, f"The curve has not fallen to 0.5 by {until}. What does that tell you about the median?"],
        sample.cohort,
    )


def _few_events(dice: Dice, settings: Settings) -> Problem:
    sample = _draw(dice, settings, lambda sample: sample.curve.median() is not None)
    median, events, size = sample.curve.median(), sample.cohort.total_events, len(sample.subjects)
    assert median is not None
    at_median, shown = words.chance(sample.survival(median)), sample.moment(median)
    seen = sum(row.d for row in sample.rows if row.time <= median)
    plural, t = sample.setting.plural, words.number(median)
    claims = [
        Claim(
            f"The curve falls below 0.5 at {shown}, so that is the median.",
            f"The estimate of S({t}) is {at_median}. Censoring makes the risk set smaller, so each later event "
            "makes the curve drop further. With so few events, however, the median is imprecise.",
            holds=True,
            formerly=f"It is sound: the curve falls below 0.5 at {shown}.",
        ),
        Claim(
            f"A median needs events in half of the {size}, so there is no median.",
            f"The median comes from the curve, and not from the number of events. This curve falls to {at_median}, "
            f"because it allows for events that the censored {plural} may have had after they left.",
            "median_needs_half",
            formerly=f"It is wrong: a median needs events in half of the {size}.",
        ),
        Claim(
            f"Ŝ({t}) is 1 − {seen}/{size}, which is above 0.5, so the median must be later.",
            f"The formula 1 − {seen}/{size} assumes that no censored {sample.setting.noun} had the event by "
            f"{shown}. We do not know that.",
            "censored_as_survivors",
            formerly=f"It is wrong: S({t}) is 1 − {seen}/{size}, above 0.5.",
        ),
        Claim(
            f"Censored times are not events, so the median should use just the {events} events.",
            f"We know that each censored {sample.setting.noun} had no event up to the time of censoring. "
            "If we leave them out, we lose that information and the median is biased.",
            "censored_dropped",
            formerly=f"It is wrong: it should use only the {events} times with an event.",
        ),
    ]
    return choose(
        [
            *sample.presented,
            f"Only {events} of the {size} {plural} had the event, but a program gives a median of {shown}.",
        ],
        "Which statement about the Kaplan-Meier estimate of the median is true?",
        dice.shuffled(claims),
        [_MEDIAN, f"Work out the Kaplan-Meier estimate of S({t}) yourself, and compare it with 0.5."],
        sample.cohort,
    )


def _flat_tail(dice: Dice, settings: Settings) -> Problem:
    sample = _draw(
        dice,
        settings,
        lambda sample: 2 <= _left(sample) <= 3 and sample.curve.last_time - sample.rows[-1].time >= 8,
    )
    setting, last, end = sample.setting, sample.rows[-1].time, sample.curve.last_time
    level, left = sample.survival(last), _left(sample)
    few = f"{left} {setting.plural}"
    percent = words.percent(float(level))
    claims = [
        Claim(
            f"There are too few {setting.plural} left to show that the risk has ended.",
            f"Only {few} were followed after {sample.moment(last)}. The curve is flat whenever no event is seen, "
            "and with so few at risk that can easily happen by chance.",
            holds=True,
            formerly=f"It rests on too few {setting.plural} to show that the risk has gone.",
        ),
        Claim(
            f"About {percent} of {setting.plural} like these will never have the event.",
            f"The flat part is based on only {few}, and we know nothing about the time after {sample.moment(end)}.",
            "flat_tail_means_cure",
            formerly=f"About {percent} of such {setting.plural} will stay "
            f"{setting.formerly_free or setting.free} for ever.",
        ),
        Claim(
            f"After {sample.moment(last)}, there is no more chance of {setting.event}.",
            f"Seeing no event among {few} is weak evidence. Just one event there would have made the curve lose "
            f"at least {'half' if left == 2 else 'a third'} of its height.",
            "flat_tail_means_cure",
            formerly=f"After {sample.moment(last)} there is no more chance of {setting.event}.",
        ),
        Claim(
            f"The curve is drawn wrongly, because it should drop to 0 at {sample.moment(end)}.",
            f"The last time, {words.number(end)}+, is censored. Only an event makes the curve drop.",
            "censoring_as_event",
            formerly=f"It is drawn wrongly, and should fall to 0 at {sample.moment(end)}.",
        ),
    ]
    return choose(
        [
            *sample.presented,
            f"The Kaplan-Meier curve stays flat at {words.chance(level)} from {last} to {sample.moment(end)}.",
        ],
        "What can you conclude about this flat part at the end of the curve?",
        dice.shuffled(claims),
        [
            "A Kaplan-Meier curve drops only when an event is seen.",
            f"How many {setting.plural} are still at risk after {sample.moment(last)}?",
        ],
        sample.cohort,
    )


def _left(sample: Sample) -> int:
    """Count the subjects who are still followed after the last event."""
    return sample.rows[-1].n - sample.rows[-1].d
