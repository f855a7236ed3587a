"""Show Greenwood's formula term by term, and three ways to make a confidence interval from it."""

import math

import numpy as np

from kmlearn.core import intervals, product_limit, words
from kmlearn.core.intervals import IntervalMethod
from kmlearn.core.rounding import just_after
from kmlearn.core.text import listing
from kmlearn.explainers.curve_reader.common import SURVIVAL_AXIS, CurvePlot
from kmlearn.scene import palette, shapes
from kmlearn.scene.model import Axis, Formula, Line, Mark, Scene, Table, window

TABLE_ROWS = 12


def _small(value: float) -> str:
    return words.decimals(value, 4) if value >= 0.001 or not value else words.number(float(f"{value:.3g}"))


def greenwood(plot: CurvePlot, time: float, method: IntervalMethod) -> Scene:
    curve, y = plot.curve, SURVIVAL_AXIS
    now = min(time, curve.last_time)
    count = int(curve.time.searchsorted(just_after(now), "right"))
    n, d = curve.at_risk[:count], curve.events[:count]
    terms = product_limit.greenwood_terms(n, d)
    sums, value, error = terms.cumsum(), curve(now), curve.std_err_at(now)
    shown = window(count, count - 1, TABLE_ROWS)
    rows = [
        [
            *map(words.number, (curve.time[i], n[i], d[i])),
            *((_small(terms[i]), _small(sums[i])) if n[i] > d[i] else ("none", "")),
        ]
        for i in shown
    ]
    caption = "Each term is dᵢ / (nᵢ (nᵢ − dᵢ))."
    if shown.start:
        caption += f" The sum includes {words.counted(shown.start, 'earlier row')}."
    table = Table(
        ["tᵢ", "nᵢ", "dᵢ", "Term", "Sum so far"],
        rows,
        caption,
        len(rows) - 1,
        {"nᵢ": "at-risk", "dᵢ": "event"},
        widths=[6, 6, 6, 10, 10],
    )
    numbers = f"standard error of Ŝ({words.number(now)}) {words.sign(error)} {_small(error) if error else 0}"
    formulas: list[Formula] = [[words.capital(numbers)]]
    if count == 0:
        sentence = "No event has happened yet, so the sum in Greenwood's formula has no terms."
    elif value == 0:
        sentence = (
            "Ŝ has reached 0. The last term would divide by zero, so the formula gives no standard error. "
            "It is shown as 0."
        )
    else:
        formulas.append(
            [
                f"Ŝ × √(sum of the terms) {words.sign(value, sums[-1])} {words.decimals(value, 4)} × "
                f"√{_small(sums[-1])}"
            ]
        )
        sentence = _against_binomial(plot, count, value)
    marks = {
        "band": plot.drawing.band(curve.interval(method=method)),
        **plot.curve_marks(),
        **shapes.cursor(time, y),
    }
    return plot.scene(numbers, sentence, y, marks, formulas, table)


def _against_binomial(plot: CurvePlot, count: int, value: float) -> str:
    curve, size = plot.curve, plot.cohort.size
    sentence = (
        "Each event time adds one term to the sum in Greenwood's formula. "
        "An event adds more to the sum when fewer subjects are at risk."
    )
    if plot.cohort.has_entry:
        return sentence
    error = math.sqrt(value * (1 - value) / size)
    binomial = f"√(Ŝ(1 − Ŝ)/{words.number(size)}) {words.sign(error)} {_small(error)}"
    if not (curve.censoring_times < curve.time[count - 1]).any():
        return (
            f"{sentence} No subject was censored before these events, "
            f"so the result equals the usual standard error of a proportion, {binomial}."
        )
    return (
        f"{sentence} The usual standard error of a proportion is {binomial}. That is too small here, "
        "because it assumes that the censored subjects were followed for the whole time."
    )


def three_intervals(plot: CurvePlot, time: float) -> Scene:
    curve, x, now = plot.curve, plot.x, min(time, plot.curve.last_time)
    limits = {
        name: intervals.unclipped_interval(curve.survival, curve.std_err, 0.95, name)
        for name in intervals.METHODS
    }
    y = Axis(-0.25, 1.3, SURVIVAL_AXIS.ticks, SURVIVAL_AXIS.title)
    marks: dict[str, Mark] = {"0 and 1": Line(*shapes.segments(x.low, x.high, [0, 1], [0, 1]), "ink", 1)}
    rows, outside, key = [], [], []
    for i, (name, pair) in enumerate(limits.items()):
        colour, dash = palette.series(i)
        edges = [plot.drawing.corners(np.clip(limit, y.low, y.high)) for limit in pair]
        marks[name] = Line(*shapes.joined(edges), colour, 1.5, dash)
        key.append((f"{palette.DASH_SYMBOLS[dash]} {name}", colour))
        lower, upper = intervals.unclipped_interval(
            np.array(curve(now)), np.array(curve.std_err_at(now)), 0.95, name
        )
        rows.append(
            [name, words.span(float(lower), float(upper)), words.span(*curve.interval_at(now, method=name))]
        )
        if lower < 0 or upper > 1:
            outside.append(name)
    marks["curve"] = plot.drawing.line()
    numbers = f"Ŝ({words.number(now)}) {words.equals(curve(now))}"
    if outside:
        which = f"{listing(outside)} {'interval goes' if len(outside) == 1 else 'intervals go'}"
        found = (
            f"At {plot.when(now)} the {which} outside the range from 0 to 1. We report only the part inside."
        )
    elif curve(now) == 0:
        found = "Ŝ has reached 0, so none of the three confidence intervals is defined here."
    else:
        found = f"At {plot.when(now)} all three confidence intervals stay between 0 and 1."
    sentence = (
        f"{found} The plain interval is Ŝ ± 1.96 × the standard error. The log and log-log intervals do the same "
        "calculation on another scale. This course uses the log-log interval, because it always stays between 0 and 1. "
        "In a small study, it also tends to contain the true value more reliably than the plain interval does."
    )
    table = Table(
        ["Method", "From the formula", "Reported"],
        rows,
        f"95% confidence intervals at {plot.when(now)}",
        words_first=True,
    )
    summary = f"{numbers}; " + ", ".join(f"{name} {raw}" for name, raw, _ in rows)
    return plot.scene(summary, sentence, y, marks | shapes.cursor(time, y), [[numbers]], table, key)
