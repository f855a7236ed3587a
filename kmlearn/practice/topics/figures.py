"""Ask the student to read a figure like a journal's: one curve or two, with the numbers at risk under them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

import numpy as np

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import Curve, curve_of
from kmlearn.practice.answers import COUNT, Number
from kmlearn.practice.choices import Claim, choose
from kmlearn.practice.dice import Dice
from kmlearn.practice.numeric import Wrong, one_number
from kmlearn.practice.problem import Problem
from kmlearn.practice.settings import Setting, Settings
from kmlearn.scene.curve_panel import CurveDrawing, at_risk_rows, curves_chart, steps_alt, with_counts
from kmlearn.scene.model import Axis, Chart, Points

END = 36
TICKS = (0, 6, 12, 18, 24, 30, 36)
MIN_AT_RISK = 10
_RINGS = "Each small ring on a curve marks a censored time."
# A reading by eye is allowed this far off, and the known mistakes are kept clear of it.
HEIGHT = Number("Give a number from 0 to 1.", 1, Fraction(1, 20), is_chance=True)
GAP = Number("Give the difference as a decimal, such as 0.25.", 1, Fraction(1, 20))
WHEN = Number("Tap or click the figure at your answer, or type a time.", 0, Fraction(1))


def _arm(dice: Dice, setting: Setting, early: int, late: int) -> Curve:
    """Draw one group's curve.

    `early` and `late` are the chances of the event in one unit of time, in thousandths: in the first third of the
    study, and after it.
    """
    records = []
    for _ in range(dice.between(40, 70)):
        seen_until = dice.between(4, END)
        chances = ((t, early if t <= END // 3 else late) for t in range(1, seen_until + 1))
        at = next((t for t, chance in chances if dice.between(1, 1000) <= chance), None)
        records.append((at or seen_until, at is not None))
    return curve_of(Cohort(*zip(*records, strict=True), unit=setting.units))


def journal_figure(curves: Mapping[str, Curve], setting: Setting) -> Chart:
    """Draw the curves as a journal would, with the numbers at risk under them."""
    x = Axis(-0.7, END + 0.7, TICKS, f"Time ({setting.units})")
    chart = curves_chart(curves, x, height=250)
    alt = " ".join(steps_alt(CurveDrawing(curve, x).line(name=name)) for name, curve in curves.items())
    y = replace(chart.y, ticks=tuple(tenth / 10 for tenth in range(11)))
    marks = {
        key: replace(mark, size=28) if isinstance(mark, Points) else mark for key, mark in chart.marks.items()
    }
    return with_counts(replace(chart, y=y, marks=marks, alt=alt), at_risk_rows(curves, x))


def at_risk(curve: Curve, time: float) -> int:
    return int(curve.risk_table([time])["at_risk"][0])


def _level_ticks(*curves: Curve) -> list[int]:
    """List the ticks at which no curve has a large step, because a step could be read at either end."""
    return [
        t
        for t in TICKS[1:-1]
        if all(at_risk(c, t) >= MIN_AT_RISK and c(t - 0.5) - c(t) < 0.03 for c in curves)
    ]


def _clear_median(curve: Curve) -> float | None:
    """Give the median, or None unless the curve passes clearly through one half."""
    median = curve.median()
    return median if median and curve(median - 1.5) > 0.525 and curve(median + 0.5) < 0.485 else None


def _asked(
    ask: str, name: str, kind: Number, right: float, wrong: Wrong, steps: Sequence[str]
) -> Problem | None:
    if (problem := one_number(ask, name, kind, right, wrong, steps)) is None or kind is COUNT:
        return problem
    return replace(
        problem,
        praise=f"{problem.praise} An answer that you read from a figure does not have to be exact.",
        is_clicked=kind is WHEN,
    )


def _height(dice: Dice, curve: Curve, setting: Setting) -> Problem | None:
    if not (ticks := _level_ticks(curve)):
        return None
    t, size = dice.pick(ticks), curve.cohort.size
    when, left = words.duration(t, setting.units), at_risk(curve, t)
    wrong = {
        "complement": (
            1 - curve(t),
            "That is 1 − Ŝ, the estimated proportion that has had the event. Ŝ is the height of the curve.",
        ),
        "at_risk_as_survivors": (
            left / size,
            f"You divided the {left} still at risk by the {size} at the start. That treats the censored "
            f"{setting.plural} as if they had had the event. Read the height of the curve instead.",
        ),
    }
    steps = [
        "The estimate of S is the height of the curve. You do not need the numbers at risk.",
        f"Find {when} on the time axis, and go up to the curve. Then go left to the vertical axis.",
        f"The height of the curve at {when} is about {words.decimals(curve(t), 2)}.",
    ]
    return _asked(f"Read the estimate of S({t}) from the figure.", f"Ŝ({t})", HEIGHT, curve(t), wrong, steps)


def _median(dice: Dice, curve: Curve, setting: Setting) -> Problem | None:
    if (median := _clear_median(curve)) is None:
        return None
    wrong = {
        "median_of_times": (
            float(np.median(curve.cohort.time)),
            f"By that time, half of the {setting.plural} have left the risk set. But some of them were censored, "
            "and did not have the event. Find where the curve falls to 0.5.",
        ),
        "last_time_as_median": (
            curve.last_time,
            "That is the time at which follow-up ends. The curve falls to 0.5 before then.",
        ),
    }
    steps = [
        "The median is the first time at which the curve is at 0.5 or below.",
        "Find 0.5 on the vertical axis, and go right until you meet the curve. Then go down to the time axis.",
        f"The curve falls below 0.5 at {words.duration(median, setting.units)}, so that is the median.",
    ]
    return _asked(f"What is the median time to {setting.event}?", "Median", WHEN, median, wrong, steps)


def _number_at_risk(dice: Dice, curve: Curve, setting: Setting) -> Problem | None:
    t, size = dice.pick(TICKS[2:5]), curve.cohort.size
    if not (left := at_risk(curve, t)):
        return None
    when = words.duration(t, setting.units)
    wrong = {
        "survivors_as_at_risk": (
            round(size * curve(t)),
            f"That is {size} × Ŝ({t}). It includes {setting.plural} that were censored earlier, and they are "
            "no longer at risk.",
        )
    }
    steps = [
        "The height of the curve cannot tell you this, because the curve does not drop at a censored time.",
        "Read the row of numbers at risk, under the time axis.",
        f"The number at risk under {when} is {left}.",
    ]
    ask = f"How many {setting.plural} are at risk just before {when}?"
    return _asked(ask, "Number", COUNT, left, wrong, steps)


def _trusted_range(dice: Dice, curve: Curve, setting: Setting) -> Problem | None:
    last = max(t for t in TICKS if at_risk(curve, t) >= MIN_AT_RISK)
    wrong = {
        "tail_trusted": (
            curve.last_time,
            f"The curve does continue to {words.duration(curve.last_time, setting.units)}, but the number at risk "
            f"there is only {at_risk(curve, curve.last_time)}.",
        )
    }
    steps = [
        "When few are at risk, the curve is imprecise. The numbers at risk are printed under the time axis.",
        f"Go along the row of numbers at risk. Find the last number that is {MIN_AT_RISK} or more, and read its time.",
        f"At {words.duration(last, setting.units)} the number at risk is {at_risk(curve, last)}. At {last + 6} "
        f"{setting.units} it is only {at_risk(curve, last + 6)}. So the answer is {last}.",
    ]
    ask = (
        f"An editor trusts a curve only while at least {MIN_AT_RISK} {setting.plural} are at risk. The figure prints "
        f"the number at risk every 6 {setting.units}. What is the last of these times at which the printed number "
        f"is {MIN_AT_RISK} or more?"
    )
    return _asked(ask, "Time", WHEN, last, wrong, steps)


def read_curve(dice: Dice, settings: Settings) -> Problem:
    setting, ask = dice.pick(settings), dice.pick((_height, _median, _number_at_risk, _trusted_range))
    while True:
        chance = dice.between(20, 50)
        curve = _arm(dice, setting, chance, chance)
        if problem := ask(dice, curve, setting):
            given = f"{setting.opening(curve.cohort.size)} {_RINGS}"
            return replace(problem, given=[given], figure=journal_figure({"": curve}, setting))


def _gap(dice: Dice, a: Curve, b: Curve, setting: Setting) -> Problem | None:
    if not (ticks := _level_ticks(a, b)):
        return None
    t = dice.pick(ticks)
    higher, lower = ("A", "B") if a(t) > b(t) else ("B", "A")
    gap, high = abs(a(t) - b(t)), max(a(t), b(t))
    wrong = {
        "groups_swapped": (
            -gap,
            f"You subtracted in the wrong order. Group {higher}'s curve is the higher one, so the answer is positive.",
        ),
        "one_curve_read": (
            high,
            f"That is the height of group {higher}'s curve. Subtract the height of group {lower}'s curve.",
        ),
    }
    steps = [
        "The difference in Ŝ is the vertical distance between the two curves.",
        f"Read the height of each curve at {words.duration(t, setting.units)}. Subtract the lower from the higher.",
        f"The heights are about {words.decimals(high, 2)} and {words.decimals(high - gap, 2)}. "
        f"The difference is about {words.decimals(gap, 2)}.",
    ]
    ask = (
        f"At {words.duration(t, setting.units)}, how much higher is the estimate of S in group {higher} "
        f"than in group {lower}?"
    )
    return _asked(ask, "Difference", GAP, gap, wrong, steps) if gap > 0.12 else None


def _shorter_median(dice: Dice, a: Curve, b: Curve, setting: Setting) -> Problem | None:
    first, second = _clear_median(a), _clear_median(b)
    if first is None or second is None:
        return None
    name = "A" if first < second else "B"
    wrong = {
        "groups_swapped": (
            max(first, second),
            "That is the median of the other group. The group with earlier events has the lower curve.",
        )
    }
    steps = [
        "The group with earlier events has the lower curve. That curve falls to 0.5 first.",
        "Find 0.5 on the vertical axis, and go right until you meet the first curve. Then go down to the time axis.",
        f"Group {name}'s curve falls to 0.5 first, at {words.duration(min(first, second), setting.units)}.",
    ]
    ask = (
        f"One group has a shorter median time to {setting.event} than the other. What is that shorter median?"
    )
    return _asked(ask, "Median", WHEN, min(first, second), wrong, steps)


def _claim(dice: Dice, a: Curve, b: Curve, setting: Setting) -> Problem | None:
    early, late = a(12) - b(12), a(24) - b(24)
    if not (min(abs(early), abs(late)) > 0.12 and min(at_risk(a, 24), at_risk(b, 24)) >= 5):
        return None
    heights = " ".join(
        f"At {t} {setting.units}, Ŝ is {words.decimals(a(t), 2)} in group A and {words.decimals(b(t), 2)} in group B."
        for t in (12, 24)
    )
    claims = [
        Claim(
            f"Group {first} at 12 {setting.units}, and group {then} at 24 {setting.units}.",
            f"The group with the higher curve has the lower risk of the event. {heights}",
            "groups_swapped" if (first == "A") != (early > 0) and (then == "A") != (late > 0) else None,
            holds=(first == "A") == (early > 0) and (then == "A") == (late > 0),
            formerly=f"Group {first} has the smaller chance of the event by 12 {setting.units}, and group "
            f"{then} by 24.",
        )
        for first in "AB"
        for then in "AB"
    ]
    hints = [
        "A higher curve means that a smaller proportion has had the event so far.",
        f"See which curve is higher at 12 {setting.units}. Then look again at 24 {setting.units}.",
    ]
    ask = (
        f"The risk of {setting.event} by time t is 1 − Ŝ(t). "
        "Each choice names two times. Which group has the lower estimated risk at each of those times?"
    )
    return choose([], ask, claims, hints)


def compare_curves(dice: Dice, settings: Settings) -> Problem:
    setting, ask = dice.pick(settings), dice.pick((_gap, _shorter_median, _claim))
    chances = dice.shuffled(
        [(12, 120), (55, 5)] if ask is _claim and dice.between(0, 1) else [(28, 28), (62, 62)]
    )
    while True:
        a, b = (_arm(dice, setting, *each) for each in chances)
        if problem := ask(dice, a, b, setting):
            given = f"A study follows two groups of {setting.plural} {setting.span}. {_RINGS}"
            return replace(problem, given=[given], figure=journal_figure({"A": a, "B": b}, setting))
