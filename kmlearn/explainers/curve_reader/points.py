"""Read the curve at a chosen time, or find the time at which it falls to a chosen level."""

import math
from dataclasses import replace

import numpy as np

from kmlearn.core import words
from kmlearn.core.curve import QuantileRule
from kmlearn.core.hazard import hazard_of
from kmlearn.core.intervals import IntervalMethod
from kmlearn.explainers.curve_reader.common import SURVIVAL_AXIS, CurvePlot
from kmlearn.scene import shapes
from kmlearn.scene.axes import axis_over, share_axis
from kmlearn.scene.curve_panel import complement
from kmlearn.scene.model import Handles, Line, Mark, Points, Scene
from kmlearn.scene.result_tables import is_undercut, quantile_interval_words, quantile_words


def at_time(plot: CurvePlot, time: float, scale: str, method: IntervalMethod) -> Scene:
    if scale == "hazard":
        return _hazard_at_time(plot, time, method)
    curve, failure = plot.curve, scale == "failure"
    drawing = replace(plot.drawing, scale=complement) if failure else plot.drawing
    y = share_axis("Probability of the event, 1 − Ŝ(t)") if failure else SURVIVAL_AXIS
    value, *limits = drawing.scale(np.array([curve(time), *curve.interval_at(time, method=method)]))
    lower, upper = sorted(limits)
    marks: dict[str, Mark] = {
        "band": drawing.band(curve.interval(method=method)),
        **plot.curve_marks(drawing),
    }
    name = f"1 − Ŝ({words.number(time)})" if failure else f"Ŝ({words.number(time)})"
    if math.isnan(value):
        numbers, sentence = f"{name} is unknown", _past_the_end(plot)
    else:
        marks |= _pointer(plot, time, value, lower, upper)
        numbers = f"{name} {words.equals(value)}, 95% confidence interval {words.span(lower, upper)}"
        outcome = "have had the event" if failure else "have had no event"
        claim = (
            f"An estimated {words.percent(value)} of subjects {outcome} by {plot.when(time)}{plot.given}."
            f"{_about_interval(plot, time)}"
        )
        if time < plot.cohort.entry.min():
            claim = f"No subject has entered the study by {plot.when(time)}, so the data say nothing about that period."
        sentence = plot.reading(time, claim, _true_risk(plot, time))
    return plot.scene(
        numbers, sentence, y, marks | shapes.cursor(time, y), [[numbers]], plot.key_figures(method)
    )


def _true_risk(plot: CurvePlot, time: float) -> str:
    """Give the cumulative incidence, if competing events are the only reason for a caution."""
    risk = plot.incidence
    if risk is None or risk.cautions:
        return ""
    return (
        "These data have competing events, so this curve does not show the proportion with or without the event. "
        "When we allow for the competing events, an estimated "
        f"{words.percent(risk(min(time, plot.curve.last_time)))} of subjects have had the event by "
        f"{plot.when(time)}{plot.given}."
    )


def _hazard_at_time(plot: CurvePlot, time: float, method: IntervalMethod) -> Scene:
    hazard, drawing = hazard_of(plot.curve), plot.drawing
    y = axis_over(0, float(hazard.hazard.max(initial=0)), "Cumulative hazard Ĥ(t)", 5)
    censored = np.asarray(drawing.censoring_marks().x)
    marks: dict[str, Mark] = {
        "curve": Line(
            *shapes.staircase(hazard.time, hazard.hazard, 0, drawing.begin, drawing.end), "estimate", 2.5
        ),
        "censored": replace(drawing.censoring_marks(), y=hazard(censored)),
    }
    value, name = hazard(time), f"Ĥ({words.number(time)})"
    if math.isnan(value):
        numbers, sentence = f"{name} is unknown", _past_the_end(plot)
    else:
        marks |= _pointer(plot, time, value, value, value)
        numbers = f"{name} {words.equals(value)}"
        sentence = (
            "Ĥ is the Nelson-Aalen estimate of the cumulative hazard, which adds up dᵢ/nᵢ at the event times. "
            "Ĥ is not a probability, and it can be greater than 1. Where Ĥ rises steeply, the hazard is high. "
            f"At this time exp(−Ĥ) {words.equals(math.exp(-value))}, "
            f"and the Kaplan-Meier estimate is Ŝ {words.equals(plot.curve(time))}."
        )
    return plot.scene(
        numbers, sentence, y, marks | shapes.cursor(time, y), [[numbers]], plot.key_figures(method)
    )


def _pointer(plot: CurvePlot, time: float, value: float, lower: float, upper: float) -> dict[str, Mark]:
    return {
        "across": Line([plot.x.low, time], [value, value], "muted", 1, "dotted"),
        "interval": Line([time, time], [lower, upper], "estimate", 5, opacity=0.6),
        "point": Points([time], [value], "estimate"),
    }


def _past_the_end(plot: CurvePlot) -> str:
    return f"Follow-up ends at {plot.when(plot.curve.last_time)}. The data say nothing about later times."


def _about_interval(plot: CurvePlot, time: float) -> str:
    value = plot.curve(time)
    if value == 0:
        return " The estimate has reached 0, so the confidence interval is not defined."
    if value == 1 and time == 0:
        return " At time 0, survival is exactly 1."
    if value == 1:
        return (
            " No event has happened yet, so the formula gives a confidence interval with no width. "
            "The true survival can still be below 1."
        )
    return plot.tail_warning(time)


def at_level(plot: CurvePlot, p: float, rule: QuantileRule, method: IntervalMethod) -> Scene:
    curve, x, y, level = plot.curve, plot.x, SURVIVAL_AXIS, 1 - p
    name = "the median" if p == 0.5 else f"the {words.number(round(100 * p, 6))}% quantile"
    time, (lower, upper) = curve.quantile(p, rule), curve.quantile_interval(p, method=method)
    marks: dict[str, Mark] = {
        "band": plot.drawing.band(curve.interval(method=method)),
        **plot.curve_marks(),
    }
    marks["level"] = Line([x.low, x.high], [level, level], "ink", 1, "dashed")
    if lower is not None:
        marks["interval"] = Line(
            [lower, x.high if upper is None else upper], [level] * 2, "estimate", 5, opacity=0.6
        )
    if time is not None:
        marks["down"] = Line([time, time], [level, y.low], "muted", 1, "dotted")
        marks["point"] = Points([time], [level], "estimate")
    marks["knob"] = shapes.knob(x.low + 0.04 * x.span, level)
    marks["p"] = Handles(shapes.along(x), np.full(shapes.GRIPS, level), "y", live=True)
    if is_undercut(curve, p):
        numbers = f"{name} is not given"
        first = curve.quantile(p)
        found = f"never falls to {words.chance(level)}"
        if first is not None:
            found = f"falls to {words.chance(level)} or below at {plot.when(first)}"
        sentence = f"The curve {found}, but that does not give an estimate of {name}. The caution says why."
        interval = []
    else:
        numbers, sentence = f"{name} is {quantile_words(curve, p, rule)}", _level_sentence(plot, p, lower)
        if p != 0.5:
            sentence = (
                "A quantile is the time by which a given proportion have had the event. The dashed line is at the "
                f"proportion without the event, which is 1 − {words.chance(p)} {words.equals(level)}. {sentence}"
            )
        if lower is not None and lower == curve.time[0] > 0:
            sentence += (
                " The band has no width before the first event, so the lower limit is not reliable. "
                "The true value could be earlier."
            )
        interval = [[f"95% confidence interval: {quantile_interval_words(curve, p, method)}"]]
    return plot.scene(
        numbers, sentence, y, marks, [[words.capital(numbers)], *interval], plot.key_figures(method)
    )


def _level_sentence(plot: CurvePlot, p: float, lower: float | None) -> str:
    curve, level = plot.curve, words.chance(1 - p)
    first, midpoint = curve.quantile(p), curve.quantile(p, "midpoint")
    if first is None or midpoint is None:
        return (
            f"The curve ends at {words.chance(curve(curve.last_time))}, so it never falls to {level}. "
            "This is a result, and it does not mean that the analysis has failed. "
            f"If the band reaches the dashed line, a true value below {plot.long(curve.last_time)} also fits the data."
        )
    if first != midpoint:
        # R's print() ends a flat stretch at the next event, and its quantile() at the last follow-up.
        in_r = (
            "The program R reports the midpoint."
            if first < curve.time[-1] or p != 0.5
            else "The program R reports the midpoint in its quantiles, and the first time in its short summary."
        )
        return (
            f"The curve is flat at exactly {level}, and books have two rules for this case. The curve first reaches "
            f"that level at {plot.when(first)}. The midpoint of the flat part is {plot.long(midpoint)}. {in_r}"
        )
    interval = (
        " The confidence interval starts where the lower edge of the band reaches the dashed line. "
        "It ends where the upper edge reaches the line, if that happens."
    )
    return (
        f"The curve first falls to {level} or below at {plot.when(first)}{plot.given}."
        f"{'' if lower is None else interval}{plot.tail_warning(first)}"
    )
