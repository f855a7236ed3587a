"""Show a result as one arm's earliest censorings are turned into events, one at a time."""

import numpy as np

from kmlearn.core import words
from kmlearn.core.curve import curve_of
from kmlearn.core.tipping import LEVEL, TippingPoint, with_changes
from kmlearn.scene import shapes
from kmlearn.scene.axes import axis_over, share_axis
from kmlearn.scene.curve_panel import CurveDrawing, axis_for, curve_alt, group_curves, group_styles
from kmlearn.scene.model import Axis, Chart, Line, Mark, Points, Scene

CURVES_HEIGHT, P_HEIGHT = 170, 90
_HIGHEST_P = 0.15


def scene(tipping: TippingPoint, changed: int) -> Scene:
    cohort = tipping.test.follow_up.cohort
    numbers = f"{changed:,} of {tipping.of:,} changed: {words.p_value(tipping.p_values[changed])}"
    return Scene(
        f"TrialLab({words.describe(cohort)}; {numbers})",
        f"{_what_was_changed(tipping, changed)} {_what_it_shows(tipping, changed)}\n"
        "This what-if makes an extreme assumption. "
        "It is not an estimate of what really happened to the censored patients.",
        [_curves(tipping, changed), _p_values(tipping, changed, numbers)],
        results=[cohort, tipping],
    )


def _curves(tipping: TippingPoint, changed: int) -> Chart:
    cohort = tipping.test.follow_up.cohort
    x, curves = axis_for(cohort), group_curves(with_changes(tipping, changed))
    recorded = curve_of(cohort.select(cohort.group == tipping.group))
    marks: dict[str, Mark] = {"recorded": CurveDrawing(recorded, x).line("muted", "dotted", 1.5)}
    for i, (name, style) in enumerate(group_styles(list(curves)).items()):
        marks[f"curve {i}"] = CurveDrawing(curves[name], x).line(*style, 2, name)
    alt = " ".join(curve_alt(curve, name) for name, curve in curves.items())
    return Chart(x, share_axis(), marks, alt, CURVES_HEIGHT, key=[("···· before the changes", "muted")])


def _p_values(tipping: TippingPoint, changed: int, numbers: str) -> Chart:
    x = axis_over(0, max(tipping.of, 8), "Number of censorings changed into events")
    y = Axis(-0.01, _HIGHEST_P + 0.01, (0, LEVEL, 0.1, _HIGHEST_P), "p-value")
    steps = shapes.thinned(np.arange(changed + 1))
    on_chart = np.where(tipping.p_values[steps] <= _HIGHEST_P, tipping.p_values[steps], np.nan)
    marks: dict[str, Mark] = {
        "level": Line([x.low, x.high], [LEVEL, LEVEL], "ink", 1, "dashed", guide=True),
        "p": Line(steps, on_chart, "estimate", 2),
        "now": Points([changed], [min(tipping.p_values[changed], _HIGHEST_P)], "estimate"),
    }
    return Chart(x, y, marks, f"The log-rank p-value after each change. With {numbers}.", P_HEIGHT, numbers)


def _what_was_changed(tipping: TippingPoint, changed: int) -> str:
    cohort, arm = tipping.test.follow_up.cohort, words.clipped(tipping.group, 30)
    before = "" if tipping.before is None else f" before {words.moment(tipping.before, cohort.unit)}"
    censored = (
        f"In the group “{arm}”, {words.counted(tipping.of, 'patient was', 'patients were')} censored{before}."
    )
    if changed == 0:
        return f"{censored} With the data as recorded, {words.p_value(tipping.p_values[0])}."
    who = "the first of them had" if changed == 1 else f"the first {changed:,} of them each had"
    return f"{censored} If {who} the event at the time of censoring, then {words.p_value(tipping.p_values[changed])}."


def _what_it_shows(tipping: TippingPoint, changed: int) -> str:
    if tipping.test.cautions:
        return "Read the caution before you draw any conclusion from this p-value."
    if tipping.count == 0:
        return "The recorded result is not statistically significant, so it has no tipping point."
    if tipping.count is not None and changed >= tipping.count:
        changes = words.counted(tipping.count, "change")
        return f"The p-value first reaches 0.05 after {changes}, so that is the tipping point."
    test = tipping.test
    if (test.observed - test.expected)[test.groups.index(tipping.group)] > 0:
        return (
            "This group already has more events than expected, so giving it more events does not test the result. "
            "To test the result, choose the other group."
        )
    if changed == tipping.of:
        return "No censoring is left to change, and the result is still significant. So it never tips."
    return (
        "The result is still statistically significant."
        if changed
        else "This result is statistically significant."
    )
