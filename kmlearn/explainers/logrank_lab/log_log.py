"""Draw ln(−ln Ŝ) against ln t. Under proportional hazards, the true curves are a constant distance apart."""

import numpy as np

from kmlearn.core import words
from kmlearn.core.arrays import Array, ratio
from kmlearn.core.curve import Curve
from kmlearn.core.proportional import MIN_EVENTS, drift_p_value
from kmlearn.explainers.logrank_lab.steps import CURVES_HEIGHT, SUM_HEIGHT, GroupCurves
from kmlearn.scene import shapes
from kmlearn.scene.axes import axis_over
from kmlearn.scene.curve_panel import group_styles
from kmlearn.scene.model import Chart, Line, Mark, Scene

HEIGHT = CURVES_HEIGHT + SUM_HEIGHT
_FEW_EVENTS = 5


def _log_log(survival: Array) -> Array:
    return np.log(-np.log(np.where((survival > 0) & (survival < 1), survival, np.nan)))


def scene(groups: GroupCurves) -> Scene:
    lines = {}
    for name, (colour, dash) in group_styles(list(groups.curves)).items():
        curve = groups.curves[name]
        usable = (curve.time > 0) & (curve.survival > 0)
        if usable.any():
            x, y = np.log(curve.time[usable]), _log_log(curve.survival[usable])
            end = np.log(curve.time[curve.survival == 0].min(initial=curve.last_time))
            lines[name] = Line(*shapes.staircase(x, y, y[0], x[0], end), colour, 2, dash, name=name)
    all_x, all_y = (
        np.concatenate([getattr(line, name) for line in lines.values()] or [[0.0]]) for name in "xy"
    )
    x_axis = axis_over(all_x.min(), all_x.max(), "ln(time)")
    y_axis = axis_over(all_y.min(), all_y.max(), "ln(−ln Ŝ)", 6)
    marks: dict[str, Mark] = {f"curve {i}": line for i, line in enumerate(lines.values())}
    distance = _distance(groups)
    sentence = (
        "If the hazards are proportional, the vertical distance between the true curves is the same at every time. "
        f"On this plot, a higher curve means lower survival. {distance}"
    )
    chart = Chart(x_axis, y_axis, marks, f"The curves on the log-log scale. {distance}", HEIGHT)
    formula = ["Under proportional hazards, the distance is ln(HR)"]
    return Scene(
        f"LogRankLab({words.describe(groups.cohort)}; log-log. {distance})",
        sentence,
        [chart],
        [formula],
        results=groups.results,
    )


def _events_by(curve: Curve, times: Array) -> Array:
    return np.append(0, curve.events.cumsum())[curve.time.searchsorted(times, "right")]


def _distance(groups: GroupCurves) -> str:
    if len(groups.curves) < 2:
        return "There is no second curve to compare."
    (first, a), (second, b), *_ = groups.curves.items()
    times = np.union1d(a.time, b.time)
    times = times[(times > 0) & np.isfinite(_log_log(a(times)) - _log_log(b(times)))]
    if not times.size:
        return (
            "A curve can be drawn on this plot only while its estimate is below 1 and above 0. "
            "There is no time at which that is true of both of the first two groups."
        )
    # The first few events make the distance jump about, so it is read after them, if there are enough.
    settled = times[(_events_by(a, times) >= _FEW_EVENTS) & (_events_by(b, times) >= _FEW_EVENTS)]
    readings = [
        f"{words.signed(float(_log_log(a(time)) - _log_log(b(time))), 2)} at {words.moment(time, groups.cohort.unit)} "
        f"(where ln(time) is {words.decimals(float(np.log(time)), 1)})"
        for time in np.unique([settled[0] if settled.size > 1 else times[0], times[-1]])
    ]
    height = (
        f"The height of the curve “{words.clipped(first, 30)}” minus the height of the curve "
        f"“{words.clipped(second, 30)}” is {', and '.join(readings)}."
    )
    if groups.test is None or groups.has_cautions:
        return height
    terms, pair = groups.test.terms, [groups.test.groups.index(name) for name in (first, second)]
    p_value = drift_p_value(terms.at_risk[pair], terms.events[pair])
    if p_value is None:
        return f"{height} With fewer than {MIN_EVENTS} events, we cannot test whether the distance changes."
    if p_value >= 0.05:
        return (
            f"{height} Such distances have a large random error where there are few events or few subjects at risk. A "
            "test finds no clear sign that the distance grows or shrinks over time. This does not prove that the "
            "hazards are proportional."
        )
    sentence = (
        f"{height} The distance changes over time by more than chance would explain, "
        "which is evidence against proportional hazards."
    )
    lead = ratio(a(times) - b(times), np.hypot(a.std_err_at(times), b.std_err_at(times)))
    if min(-lead.min(), lead.max()) > 1.96:
        sentence += " Each group has clearly higher survival for part of the time, so the curves cross."
    return sentence
