"""The view of one study beside the truth, and the guess that comes before it."""

import math
from dataclasses import replace

import numpy as np

from kmlearn.core import words
from kmlearn.explainers.bias_lab.common import GRID, TIME_STEP, Situation, direction, gap, style
from kmlearn.scene.model import Band, Mark, Scene
from kmlearn.simulate.losses import Loss
from kmlearn.simulate.scenario import Scenario

_SMALLEST_VISIBLE_BIAS, _LATER_TIME = 0.02, 24
_METHODS = {
    "kaplan_meier": "The study uses the Kaplan-Meier estimate.",
    "entry_ignored": "The study ignores the delay, and counts each patient as at risk from diagnosis.",
    "one_minus_km": "The study censors the other deaths, and estimates the risk as 1 − Kaplan-Meier.",
}


def question_scene(situation: Situation) -> Scene:
    chart = situation.chart(
        {"truth": situation.truth_line()}, "The true curve. The estimate is still hidden."
    )
    scenario = situation.scenario
    sick, healthy = (words.number(scenario.parameters[name]) for name in ("sick_hazard", "well_hazard"))
    per = words.per(scenario.unit)
    question = (
        f"The hazard, which is the rate of events, is {sick} {per} for sick patients and {healthy} {per} for "
        f"healthy patients. {_METHODS[scenario.analyses[0]]} In a very large study, will the estimate at "
        f"{situation.when} be too high, too low or about right?"
    )
    return Scene(
        situation.summary("waiting for a guess"),
        situation.with_story(question),
        [chart],
        prompt="Select your guess.",
        results=(),
    )


def time_to_ask(situation: Situation) -> float:
    """Choose the time to ask about. It is a later time if the bias can be seen only then."""
    later = replace(situation, time=_LATER_TIME)
    return (
        _LATER_TIME
        if _is_slight(situation) and abs(later.limit() - later.truth) >= _SMALLEST_VISIBLE_BIAS
        else situation.time
    )


def _is_slight(situation: Situation) -> bool:
    return (
        direction(situation.limit(), situation.truth) != "right"
        and abs(situation.limit() - situation.truth) < _SMALLEST_VISIBLE_BIAS
    )


def guess_words(situation: Situation, guess: str) -> str:
    """Say whether a guess is right, and give the reason."""
    answer = direction(situation.limit(), situation.truth)
    if answer == "no estimate":
        return f"No patient is followed for {situation.when}, so there is no estimate to guess."
    found = f"In a very large study, the estimate is {'equal to the truth' if answer == 'right' else answer}."
    if _is_slight(situation) and guess in ("right", answer):
        return (
            f"Your guess is right. {found} But the bias is so small that “about right” is also a good answer."
        )
    verdict = "Your guess is right." if guess == answer else "Your guess is not right."
    return f"{verdict} {found} {_reason(situation.scenario, answer)}"


def _reason(scenario: Scenario, side: str) -> str:
    if type(scenario.loss) is Loss:
        return "The study sees every event, so censoring cannot bias the estimate."
    if scenario.is_risk or "entry_ignored" in scenario.analyses:
        if side == "right":
            return "Up to that time, too few patients are affected to cause a bias."
        if scenario.is_risk:
            return "Kaplan-Meier treats the patients who died as if they could still have the event."
        return (
            "The study counts the time before entry as time at risk, but it never sees an event in that time."
        )
    finding = {
        "too high": "Here the patients with a higher risk are censored sooner, so the curve falls too slowly.",
        "too low": "Here the patients with a lower risk are censored sooner, so the curve falls too fast.",
        "right": "Here the censoring has not broken that assumption.",
    }
    return (
        "Kaplan-Meier assumes that censored patients have the same risk of the event as the patients who are "
        f"still followed. {finding[side]}"
    )


def scene(situation: Situation) -> Scene:
    scenario = situation.scenario
    estimate = situation.estimate(scenario.analyses[0])
    value, look = situation.value(estimate), style(scenario.analyses, scenario.analyses[0])
    line = look.line(estimate)
    x, y = np.asarray(line.x), np.asarray(line.y)
    # The true curve bends between the estimate's corners, so the shading needs points on the long steps too.
    between = GRID[x.max(initial=0) > GRID]
    places = x.searchsorted(between, "right")
    is_long = x[places] - x[places - 1] > TIME_STEP
    between, places = between[is_long], places[is_long]
    x, y = np.insert(x, places, between), np.insert(y, places, y[places - 1])
    marks: dict[str, Mark] = {
        "gap": Band(x, y, scenario.truth(x), look.colour),
        "truth": situation.truth_line(),
        "estimate": line,
    }
    numbers = f"estimate {words.decimals(value)}, truth {words.decimals(situation.truth)}"
    chart = situation.chart(marks, f"The estimate and the true curve. At {situation.when}: {numbers}.")
    return Scene(
        situation.summary(numbers),
        situation.with_story(_sentence(situation, value)),
        [chart],
        results=situation.curves(scenario.analyses[:1]),
    )


def _sentence(situation: Situation, value: float) -> str:
    """Say how much of this study's error is bias, which a very large study would have too."""
    truth, limit = situation.truth, situation.limit()
    parts = [f"At {situation.when}, the true value is {words.decimals(truth)}."]
    if math.isnan(limit):
        parts.append("No study of any size follows a patient for that long.")
    elif direction(limit, truth) == "right":
        parts.append("A very large study would find the true value.")
    else:
        parts.append(
            f"A very large study would find {words.decimals(limit)}, "
            f"so the estimate has a bias of {words.signed(gap(limit, truth))}."
        )
    if not math.isnan(value):
        parts.append(f"This study of {situation.n} patients estimates {words.decimals(value)}.")
        if not math.isnan(limit) and gap(value, limit):
            parts.append(
                f"The difference between {words.decimals(value)} and {words.decimals(limit)} is due to chance."
            )
    elif not math.isnan(limit):
        parts.append(
            f"This study of {situation.n} patients has no estimate, because it follows no patient that long."
        )
    return " ".join(parts)
