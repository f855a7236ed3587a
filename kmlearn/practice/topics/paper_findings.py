"""Say what each check of an invented paper finds, and what the truth behind the paper was."""

from typing import NamedTuple

from kmlearn.core import words
from kmlearn.practice.settings import Setting
from kmlearn.practice.topics.invented_study import EARLY, LATE, TIMES, InventedStudy
from kmlearn.practice.topics.judge_effect import ratio_as_printed
from kmlearn.practice.topics.papers import Flaw, Paper


class Finding(NamedTuple):
    """What the paper shows in one place, and what that means if the flaw is there and if it is not."""

    facts: str
    if_flawed: str
    if_sound: str


def treatment_word(setting: Setting) -> str:
    return "treatment" if setting.noun == "patient" else "method"


def finding(check: Flaw, paper: Paper, study: InventedStudy, setting: Setting) -> str:
    """Say what one check finds in this paper, with its numbers."""
    found = _CHECKS[check](study, setting)
    return f"{found.facts} {found.if_flawed if check == paper.flaw else found.if_sound}".strip()


def _groups(study: InventedStudy, setting: Setting) -> Finding:
    return Finding(
        "",
        f"The groups were formed by something that happened after time 0. A {setting.noun} had to stay free of the "
        "event until the switch in order to be in the new group. That waiting time is immortal time, and it is "
        "why the new curve is flat at first.",
        "The groups were formed at random at time 0, so they do not depend on anything that happened later.",
    )


def _competing(study: InventedStudy, setting: Setting) -> Finding:
    count, total = study.competing_events, sum(study.sizes)
    if not count:
        return Finding("", "", "The abstract reports no competing event.")
    return Finding(
        f"The authors censored {count} of the {words.number(total)} {setting.plural} because of a competing event.",
        f"Kaplan-Meier assumes that these {setting.plural} could still have the event later, but they could not. "
        "So 1 − Ŝ(t) is higher than the real risk. The authors needed the cumulative incidence.",
        "That is too few to change the result by much.",
    )


def _dropout(study: InventedStudy, setting: Setting) -> Finding:
    new, usual = (f"{count} of {size}" for count, size in zip(study.censored_early, study.sizes, strict=True))
    return Finding(
        f"Before {EARLY} {setting.units}, {new} were censored in the new group, and {usual} in the usual group.",
        "The abstract does not explain this large difference. If the censoring was related to the risk of the "
        "event, the comparison is biased. A reader cannot tell from the figure whether it was.",
        "Both proportions are small, and they are close to each other. So this censoring cannot change the result by "
        "much.",
    )


def _axis(study: InventedStudy, setting: Setting) -> Finding:
    return Finding(
        "",
        f"The vertical axis does not start at 0, so a small gap looks large. {_late_estimates(study)} The "
        f"difference is only {study.gap_at(LATE)} percentage points. The authors regard a gap as large "
        "only if it is 10 points or more. With so many at risk, random error is far too small to hide a gap of 10 "
        "points.",
        "The vertical axis starts at 0, so it does not make the gap look larger than it is.",
    )


def _tail(study: InventedStudy, setting: Setting) -> Finding:
    new, usual = study.at_risk_late
    return Finding(
        f"At {LATE} {setting.units}, {new} are at risk in the new group, and {usual} in the usual group.",
        "With so few at risk, one event moves a curve a long way. Earlier, while many were at risk, the curves "
        "were close together. So the late gap could easily be random error.",
        "That is enough to estimate both curves at that time.",
    )


def _crossing(study: InventedStudy, setting: Setting) -> Finding:
    behind, ahead = (words.number(TIMES[i]) for i in (study.gaps.argmin(), study.gaps.argmax()))
    return Finding(
        "",
        f"The curves cross. The new curve is {-study.gaps.min():.0f} percentage points lower at {behind} "
        f"{setting.units}, and {study.gaps.max():.0f} points higher at {ahead} {setting.units}. The hazard ratio is "
        "near 1 only because it averages an early harm and a later benefit.",
        "Neither curve is clearly higher at one time and clearly lower at another time.",
    )


def _interval(study: InventedStudy, setting: Setting) -> Finding:
    _, lower, upper = ratio_as_printed(study.comparison)
    if upper < 1:
        if_sound = "The whole interval is below 1, and random error alone would rarely give such a result."
    else:
        if_sound = "This interval is narrow, and all its values are near 1."
    return Finding(
        f"The 95% confidence interval for the hazard ratio is {lower:.2f} to {upper:.2f}.",
        f"It contains 1, but it also contains a hazard that is {round(100 * (1 - lower))}% lower, and a hazard that "
        f"is {round(100 * (upper - 1))}% higher. The lower hazard would give a large gap between the curves. "
        "So the study has not shown that the gap is small.",
        if_sound,
    )


_CHECKS = {
    "groups": _groups,
    "competing": _competing,
    "dropout": _dropout,
    "axis": _axis,
    "tail": _tail,
    "crossing": _crossing,
    "interval": _interval,
}


def _late_estimates(study: InventedStudy) -> str:
    new, usual = (round(100 * curve(LATE)) / 100 for curve in study.curves)
    return f"Ŝ({LATE}) is {new:.2f} in the new group and {usual:.2f} in the usual group."


def support(paper: Paper, study: InventedStudy, setting: Setting) -> str:
    """Say why a sound paper supports its conclusion."""
    if paper.conclusion == "large gap":
        evidence = f"{_late_estimates(study)} {finding('tail', paper, study, setting)}"
    elif paper.conclusion == "risk":
        evidence = (
            f"In the usual group, 1 − Ŝ({LATE}) is {1 - study.curves[1](LATE):.2f}. "
            f"{finding('competing', paper, study, setting)}"
        )
    elif paper.conclusion == "no difference":
        evidence = f"{finding('interval', paper, study, setting)} The two curves are close at every time."
    else:
        evidence = finding("interval", paper, study, setting)
    return f"The groups were randomised, and few {setting.plural} dropped out of either group. {evidence}"


def truth(paper: Paper, study: InventedStudy, setting: Setting) -> str:
    """Say what the simulation really did, which no reader of a real paper could know."""
    new, usual = (heights[TIMES.searchsorted(LATE)] for heights in study.design.true_curves())
    treatment = f"the new {treatment_word(setting)}"
    no_effect = f"In truth, {treatment} has no effect."
    if paper.flaw == "groups":
        ratio, lower, upper = ratio_as_printed(study.comparison_from_each_switch)
        return (
            f"{no_effect} A fair analysis counts each {setting.noun} in the usual group until the switch. "
            f"It gives HR {ratio:.2f} ({lower:.2f} to {upper:.2f})."
        )
    if paper.flaw == "dropout":
        if study.censored_early[0] > study.censored_early[1]:
            return f"{no_effect} High-risk {setting.plural} dropped out of the new group, so its curve is too high."
        return (
            f"{no_effect} Low-risk {setting.plural} dropped out of the usual group, so its curve is too low."
        )
    if paper.flaw == "tail":
        return f"{no_effect} The gap at {LATE} {setting.units} arose by chance."
    if paper.flaw == "crossing":
        return f"In truth, {treatment} raises the hazard in the first 6 {setting.units}, and lowers it after that."
    if paper.conclusion == "risk":
        return (
            f"In the population from which we simulated these {setting.plural}, the risk by {LATE} {setting.units} "
            f"with the usual {treatment_word(setting)} is {round(100 * (1 - usual))}%."
        )
    if new == usual:
        return no_effect
    return (
        f"In truth, {treatment} lowers the hazard. The true S({LATE}) is {new:.2f} in the new group and "
        f"{usual:.2f} in the usual group."
    )
