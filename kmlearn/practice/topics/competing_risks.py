"""Ask what 1 minus the Kaplan-Meier estimate means when a competing event can come first."""

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import curve_of
from kmlearn.core.incidence import cumulative_incidence
from kmlearn.practice.choices import Claim, choose, length_picker
from kmlearn.practice.dice import Dice
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Settings


def competing_risks(dice: Dice, settings: Settings) -> Problem:
    setting, size = dice.pick(settings), dice.pick((20, 50, 100, 200))
    while True:
        others, events = (size // 10 * dice.between(2, 4) + dice.between(0, size // 20) for _ in range(2))
        rest = size - others - events
        if len({others, events, rest}) == 3:
            break
    first, second = dice.between(3, 9), dice.between(12, 20)
    t = second + dice.between(2, 6)
    study = Cohort([first, second, t], count=[others, events, rest], cause=["other", "event", None])
    risk = words.chance(cumulative_incidence(study, "event")(t))
    naive = words.chance(1 - curve_of(study.for_cause("event"))(t))
    plural = setting.plural
    story = (
        f"In the first {first} {setting.units}, {others} {plural} {setting.competing_event}. After that, {events} "
        f"{plural} {setting.had_event}. The other {rest} were all followed for {t} {setting.units}, and had "
        "neither event."
    )
    analyst = (
        f"An analyst treats the first {others} {plural} as censored, and reports one minus the Kaplan-Meier "
        f"estimate: 1 − KM = {events}/{size - others}, or {naive}."
    )
    truth = (
        f"We know the outcome of all {size} {plural}, and {events} of them {setting.had_event}. So the probability "
        f"is {events}/{size}, or {risk}. This is the cumulative incidence."
    )
    as_censoring = (
        f"To censor the {others} {plural} is to assume that they can still have the event later. They cannot, "
        f"because they had a competing event. 1 − KM counts later events for them anyway, so {naive} is too high."
    )
    if dice.between(0, 1):
        ask = f"What is the best estimate of the probability of {setting.event} by {t} {setting.units}?"
        counts = [(events, size), (events, size - others), (events + others, size), (size - events, size)]
        # The choices show no fractions, because the right fraction has the most in common with the others.
        places = 3 if len({words.decimals(top / bottom) for top, bottom in counts}) == len(counts) else 5
        replies = [
            (truth, None),
            (as_censoring, "competing_event_as_censoring"),
            (
                f"That is {events + others}/{size}, which counts both kinds of event. "
                f"The question asks only about {setting.event}.",
                None,
            ),
            (
                f"That is {size - events}/{size}, the proportion that did not have this event. "
                "The question asks for the probability of having it.",
                "complement",
            ),
        ]
        claims = [
            Claim(
                words.decimals(top / bottom, places),
                reply,
                mistake,
                holds=(top, bottom) == (events, size),
                formerly=f"{top}/{bottom}, or {words.chance(top / bottom)}.",
            )
            for (top, bottom), (reply, mistake) in zip(counts, replies, strict=True)
        ]
    else:
        ask = f"Is {naive} a fair estimate of the probability of {setting.event} by {t} {setting.units}?"
        short_or_long = length_picker(size, others, events, t)
        claims = [
            Claim(
                short_or_long(
                    f"No, it is too high, because the {others} had a competing event first.",
                    f"No, it is too high, because the {others} that were censored had a competing event first.",
                ),
                f"{as_censoring} {truth}",
                holds=True,
                formerly=f"No, it is too high: the {others} can no longer have the event.",
            ),
            Claim(
                short_or_long(
                    f"Yes, it is fair, because the {others} left the study before this event.",
                    f"Yes, it is fair, because the {others} that were censored left the study before this event.",
                ),
                as_censoring,
                "competing_event_as_censoring",
                formerly=f"Yes: the {others} left the study, as the censored do.",
            ),
            Claim(
                short_or_long(
                    "Yes, it is fair if the two kinds of event are not related.",
                    "Yes, it is fair if the risk of this event is not related to the risk of the competing event.",
                ),
                "If the two risks are unrelated, 1 − KM describes an imaginary world in which the competing event "
                "never happens. But in this study the competing event does happen.",
                "competing_event_as_censoring",
                formerly="Yes, as long as the two kinds of event are unrelated.",
            ),
            Claim(
                short_or_long(
                    f"No, it is too low, because it misses the later events of the {others}.",
                    f"No, it is too low, because it misses the later events of the {others} that were censored.",
                ),
                f"The {others} {plural} cannot have the event later, so there are no events to miss. "
                "In fact 1 − KM counts events for them that cannot happen.",
                "competing_event_as_censoring",
                formerly=f"No, it is too low: it misses the later events of the {others}.",
            ),
        ]
    return choose(
        [f"{setting.opening(size)} {story}", analyst],
        ask,
        dice.shuffled(claims),
        [
            f"A censored {setting.noun} can still have the event later. Is that true of these {others} {plural}?",
            f"The outcome of every {setting.noun} is known. Out of all {size}, how many {setting.had_event}?",
        ],
    )
