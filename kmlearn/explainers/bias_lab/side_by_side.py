"""The view that compares several analyses of the same study."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from kmlearn.core import words
from kmlearn.core.analyses import Estimate
from kmlearn.core.text import listing
from kmlearn.explainers.bias_lab.common import HORIZON, Situation, direction, style
from kmlearn.scene.model import Mark, Scene, Table

_BY_CLASS = {"stratified", "weighted"}
_LUCKY_SHORTCUTS = {
    "censored_dropped": (
        "Leaving out the censored patients works because early and late events are equally likely to be missed."
    ),
    "censored_as_events": (
        "Counting each censoring as an event works because the event really follows at once."
    ),
}


def scene(situation: Situation, analyses: Sequence[str]) -> Scene:
    scenario, truth = situation.scenario, situation.truth_line()
    marks: dict[str, Mark] = {"truth": truth}
    rows, values = [["Truth", "", words.decimals(situation.truth)]], []
    verdicts: dict[str, list[str]] = {}
    for analysis in analyses:
        look, (estimate, limit) = style(scenario.analyses, analysis), _estimate_and_limit(situation, analysis)
        marks[analysis] = look.line(estimate, 3 if analysis == "weighted" else 2)
        value = situation.value(estimate)
        verdict = direction(limit, situation.truth)
        cells = [words.decimals(number).replace(words.UNDEFINED, "no estimate") for number in (value, limit)]
        rows.append([look.name, cells[0], cells[1] if math.isnan(limit) else f"{cells[1]}, {verdict}"])
        values.append(f"{look.tag} {cells[0]}")
        verdicts.setdefault(verdict, []).append(look.name)
    table = Table(
        ["Analysis", "This study", "Very large study"],
        rows,
        f"At {situation.when}",
        words_first=True,
    )
    numbers = ", ".join([f"truth {words.decimals(situation.truth)}", *values])
    chart = situation.chart(marks, f"The curve of each analysis. At {situation.when}: {numbers}.")
    if not analyses:
        sentence = "Only the true curve is drawn."
    else:
        parts = [
            _which_are_right(verdicts.get("right", []), situation.when),
            _about_lucky_shortcuts(situation, analyses),
            _about_classes(situation, analyses),
        ]
        sentence = " ".join(filter(None, parts))
    return Scene(
        situation.summary(numbers),
        situation.with_story(sentence),
        [chart],
        tables=[table],
        results=situation.curves(analyses),
        prompt="" if analyses else "Select an analysis to add its curve.",
    )


def _estimate_and_limit(situation: Situation, analysis: str) -> tuple[Estimate, float]:
    """Return this study's estimate, and the value that a very large study finds."""
    estimate, limit = situation.estimate(analysis), situation.limit(analysis)
    if analysis != "weighted":
        return estimate, limit
    # Once one class has no patient left, the weighted curve would go on with the other class alone.
    estimate = replace(estimate, known_until=np.minimum(estimate.known_until, estimate.classes_until))
    return estimate, math.nan if math.isnan(situation.limit("stratified")) else limit


def _which_are_right(names: Sequence[str], when: str) -> str:
    subject = listing([f"“{name}”" for name in names]) or "none of the analyses shown"
    return f"In a very large study, {subject} would find the true value at {when}."


def _about_lucky_shortcuts(situation: Situation, analyses: Sequence[str]) -> str:
    """Warn that a shortcut is right only because patients drop out just before the event."""
    reasons = [reason for analysis, reason in _LUCKY_SHORTCUTS.items() if analysis in analyses]
    unbiased = direction(situation.limit(), situation.truth) == "right"
    if situation.scenario.loss.noticed == 1 or unbiased or not reasons:
        return ""
    return (
        "Do not take this as a rule. In this invented study, every censored patient drops out at the moment of the "
        f"event. {' '.join(reasons)} Real data cannot show you that this is so. "
        "If patients drop out at random, such a shortcut gives a curve that is too low."
    )


def _about_classes(situation: Situation, analyses: Sequence[str]) -> str:
    if not _BY_CLASS & set(analyses):
        return ""
    study, until = situation.study, float(situation.estimate("stratified").known_until[0])
    if until < HORIZON:
        gone = "sick" if study.records.time[study.sick].max(initial=-1) == until else "healthy"
        return (
            f"In this study, no {gone} patient is followed past {words.decimals(until, 1)} {study.unit}. "
            f"After that time, neither stratifying nor weighting can represent the {gone} patients, "
            "so neither method gives an estimate."
        )
    if situation.scenario.loss.noticed < 1:
        return (
            "Stratifying or weighting by health does not remove the bias. Even within one class, the patients who drop "
            "out have a higher risk than the patients who stay."
        )
    return "Stratifying and weighting give the same curve, for as long as both classes have patients who are followed."
