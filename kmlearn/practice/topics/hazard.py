"""Ask about rates, the cumulative hazard, conditional survival, and what a hazard ratio means."""

import math
from dataclasses import replace
from fractions import Fraction

from kmlearn.core import words
from kmlearn.practice.answers import CHANCE, Number
from kmlearn.practice.choices import Claim, choose, length_picker
from kmlearn.practice.dice import Dice
from kmlearn.practice.marking import Diagnosis
from kmlearn.practice.numeric import Wrong, one_number
from kmlearn.practice.pencil import product
from kmlearn.practice.problem import Problem
from kmlearn.practice.sample import Sample, draw_untied
from kmlearn.practice.settings import Setting, Settings

_RATE = Number("Give a fraction, or a number to three decimal places.", 3)
_SUM = Number("Give your answer to two decimal places.", 2, Fraction(1, 100))


def hazard(dice: Dice, settings: Settings) -> Problem:
    setting, ask = dice.pick(settings), dice.pick((_rate, _nelson_aalen, _survival, _conditional, _ratio))
    while not (problem := ask(dice, setting)):
        pass
    return problem


def _with_data(problem: Problem | None, sample: Sample) -> Problem | None:
    return problem and replace(problem, given=sample.presented, cohort=sample.cohort)


def _rate(dice: Dice, setting: Setting) -> Problem | None:
    sample = Sample(setting, draw_untied(dice, size := dice.between(5, 7), 2))
    events, times = size - 2, [subject.time for subject in sample.subjects]
    total, of_events = sum(times), sum(subject.time for subject in sample.subjects if subject.event)
    wrong: Wrong = {
        "subjects_for_time_at_risk": (
            Fraction(events, size),
            f"{events}/{size} is the proportion of {setting.plural} with an event. A hazard is a rate, so divide "
            f"by the total number of {setting.units} at risk.",
        ),
        "full_time_for_all": (
            Fraction(events, size * max(times)),
            f"Only one {setting.noun} was at risk for the whole {sample.moment(max(times))}. "
            f"Use the time of each {setting.noun}, and add these times.",
        ),
        "censored_dropped": (
            Fraction(events, of_events),
            f"The censored {setting.plural} were also at risk until they were censored. Add their times too.",
        ),
        "censoring_as_event": (
            Fraction(size, total),
            f"Only {events} of the {size} times are events. The times with a + are censored.",
        ),
    }
    rate = words.decimals(events / total)
    steps = [
        "To estimate a constant hazard, divide the number of events by the total time at risk.",
        "The total time at risk is the sum of all the times, with or without a +.",
        f"There are {events} events, and the times add up to {sample.moment(total)}. "
        f"So the hazard is {events}/{total} ≈ {rate} events per {setting.unit} at risk.",
    ]
    ask = (
        f"Assume that the hazard is constant. Estimate it, in events per {setting.unit} at risk. "
        "Give three decimal places."
    )
    problem = one_number(ask, "Hazard", _RATE, Fraction(events, total), wrong, steps)
    return _with_data(problem and replace(problem, key=[rate]), sample)


def _nelson_aalen(dice: Dice, setting: Setting) -> Problem | None:
    sample = Sample(setting, draw_untied(dice, size := dice.between(7, 9), 3))
    rows = sample.rows[: dice.between(3, 4)]
    t, total = rows[-1].time, sum(1 - row.factor for row in rows)
    wrong: Wrong = {
        "hazards_over_first_n": (
            Fraction(len(rows), size),
            f"You divided each event by {size}. Divide by the number at risk at that time instead. "
            f"At {sample.moment(t)}, that number is only {rows[-1].n}.",
        ),
        "hazard_as_probability": (
            1 - product(rows),
            f"That is 1 − Ŝ({t}), the probability of the event by {sample.moment(t)}. The cumulative hazard is "
            "not a probability. It is the sum of the fractions dᵢ/nᵢ.",
        ),
    }
    terms = " + ".join(f"{row.d}/{row.n}" for row in rows)
    steps = [
        "At each event time, divide the number of events dᵢ by the number at risk nᵢ. "
        "The Nelson-Aalen estimate is the sum of these fractions.",
        f"There are {len(rows)} event times up to and including {sample.moment(t)}. "
        "Count the number at risk at each of them.",
        f"The Nelson-Aalen estimate is Ĥ({t}) = {terms} ≈ {words.decimals(float(total))}.",
    ]
    ask = f"Find the Nelson-Aalen estimate of the cumulative hazard H({t}). Give two decimal places."
    problem = one_number(ask, f"H({t})", _SUM, total, wrong, steps)
    if problem and product(rows) > 0:
        # This is added after the draw, because the mistakes that decide a released draw cannot change.
        minus_log = -math.log(product(rows))
        other_estimate = Diagnosis(
            "minus_log_for_nelson_aalen",
            {0: Fraction(minus_log).limit_denominator(10**6)},
            f"You found −ln Ŝ({t}) ≈ {words.decimals(minus_log)} from the Kaplan-Meier estimate. That is also a "
            f"valid estimate of H({t}), but this question asks for the Nelson-Aalen estimate, the sum of dᵢ/nᵢ.",
        )
        problem = replace(problem, diagnoses=[*problem.diagnoses, other_estimate])
    return _with_data(problem, sample)


def _survival(dice: Dice, setting: Setting) -> Problem | None:
    rate, t = Fraction(dice.between(2, 12), 100), dice.between(4, 24)
    area, s = rate * t, math.exp(-rate * t)
    if not Fraction(2, 5) <= area < 1:
        return None
    shown, h = words.number(float(rate)), words.number(float(area))
    wrong: Wrong = {
        "hazard_as_probability": (
            1 - area,
            f"You used H({t}) = {h} as the probability of the event, but a cumulative hazard is not a "
            f"probability. The hazard acts only on the {setting.plural} that are still at risk, so use S = exp(−H).",
        ),
        "complement": (
            1 - s,
            f"That is the probability of the event by {t} {setting.units}. S({t}) is the probability of no event.",
        ),
    }
    steps = [
        "Use S(t) = exp(−H(t)). The cumulative hazard H(t) is the area under the hazard up to time t.",
        f"The hazard is constant, so H({t}) = {shown} × {t}.",
        f"H({t}) = {h}, so S({t}) = exp(−{h}) ≈ {words.decimals(s)}.",
    ]
    ask = (
        f"A study follows {setting.plural} {setting.span}. The hazard is constant, at {shown} per {setting.unit}. "
        f"What is S({t}), the probability that a {setting.noun} is still {setting.free} after {t} {setting.units}?"
    )
    return one_number(ask, f"S({t})", CHANCE, s, wrong, steps)


def _conditional(dice: Dice, setting: Setting) -> Problem | None:
    early, late = dice.pick(((6, 12), (6, 24), (12, 24), (12, 36)))
    first = Fraction(dice.between(40, 80), 100)
    second = first - Fraction(dice.between(10, 30), 100)
    a, b = words.number(float(first)), words.number(float(second))
    wrong: Wrong = {
        "condition_ignored": (
            second,
            f"{b} is the probability for a {setting.noun} at the start. This {setting.noun} has already gone "
            f"{early} {setting.units} without the event, so divide by S({early}).",
        ),
        "complement": (
            1 - second / first,
            f"That is the probability of the event between {early} and {late} {setting.units}. "
            "The question asks for the probability of no event.",
        ),
    }
    steps = [
        "This is a conditional probability. Divide the later value of S by the earlier value.",
        f"Out of 100 {setting.plural}, about {100 * first} are still {setting.free} after {early} {setting.units}. "
        f"About {100 * second} of those {100 * first} are still {setting.free} after {late} {setting.units}.",
        f"The probability is S({late})/S({early}) = {b}/{a} ≈ {words.decimals(float(second / first))}.",
    ]
    ask = (
        f"S({early}) = {a} and S({late}) = {b}. A {setting.noun} is still {setting.free} after {early} "
        f"{setting.units}. What is the probability that this {setting.noun} is still {setting.free} after {late} "
        f"{setting.units}?"
    )
    return one_number(ask, "Probability", CHANCE, second / first, wrong, steps)


def _ratio(dice: Dice, setting: Setting) -> Problem | None:
    tenths, t = dice.between(2, 6), dice.pick((12, 18, 24, 36))
    s = tenths**2 / 100
    survival_in_a, half_the_risk = f"{tenths / 10:g}", f"{(1 - s) / 2:g}"
    short_or_long = length_picker(tenths, t, setting.span)
    claims = [
        Claim(
            short_or_long(
                f"Group A has a probability of survival S({t}) of {survival_in_a}.",
                f"Group A has a probability of {survival_in_a} of having no event by {t} {setting.units}.",
            ),
            f"With a hazard ratio of 0.5, S in group A is S in group B to the power 0.5, which is its square root. "
            f"So S({t}) in group A is √{s:g} = {survival_in_a}.",
            holds=True,
            formerly=f"S({t}) in group A is {survival_in_a}.",
        ),
        Claim(
            short_or_long(
                f"At time {t}, the risk 1 − S({t}) in group A is {half_the_risk}.",
                f"By {t} {setting.units}, the probability of the event in group A is {half_the_risk}.",
            ),
            "That is half of group B's risk. But a hazard ratio is not a relative risk. In group A more "
            f"{setting.plural} stay at risk, so group A has more than half of group B's risk.",
            "hazard_ratio_as_risk_ratio",
            formerly=f"The chance of the event by {t} in group A is {half_the_risk}.",
        ),
        Claim(
            short_or_long(
                "In group A, the median time is 2 times that of group B.",
                "In group A, the median time to the event is 2 times that of group B.",
            ),
            "That would be true if the hazards were constant over time. We are not told that they are, "
            "and for other hazards the ratio of the medians can be different.",
            "hazard_ratio_as_risk_ratio",
            formerly="Group A's median is twice group B's, whatever the shape.",
        ),
        Claim(
            short_or_long(
                f"The two survival curves can cross later than {t} {setting.units}.",
                f"The survival curves of groups A and B can cross after {t} {setting.units}.",
            ),
            "At every time, group A's cumulative hazard is half of group B's. So group A's survival curve is "
            "never below group B's, and the curves cannot cross.",
            formerly="The two curves may cross later on.",
        ),
    ]
    given = (
        f"Two groups of {setting.plural} are followed {setting.span}. At every time, "
        f"the hazard in group A is half of the hazard in group B. In group B, S({t}) = {s:g}."
    )
    return choose(
        [given],
        "Which statement must be true?",
        dice.shuffled(claims),
        [
            "If the hazard is halved at every time, the cumulative hazard H is halved too.",
            "S = exp(−H). So when H is halved, S is replaced by its square root.",
        ],
    )
