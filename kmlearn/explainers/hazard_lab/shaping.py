"""Draw a hazard that the student shapes, with the cumulative hazard and the survival that follow from it."""

import math

import numpy as np

from kmlearn.core import words
from kmlearn.core.curve import Curve
from kmlearn.core.hazard import hazard_of
from kmlearn.scene import shapes
from kmlearn.scene.axes import axis_over, share_axis, time_axis
from kmlearn.scene.curve_panel import CurveDrawing
from kmlearn.scene.model import Band, Chart, Handles, Line, Mark, Points, Scene
from kmlearn.simulate.hazards import HIGHEST, KNOTS, YEARS, Hazard

X, GRID = time_axis(YEARS, "years"), np.linspace(0, YEARS, 201)


def at_knots(hazard: Hazard) -> list[float]:
    """Give the hazard at each whole year, cut off at the top of the chart."""
    return np.minimum(hazard.rate(KNOTS), HIGHEST).tolist()


def _hazard_chart(hazard: Hazard, begin: float, end: float) -> Chart:
    y, under = axis_over(0, HIGHEST, "Hazard h(t), per year", 4, 0.06), np.linspace(begin, end, 101)
    heights = at_knots(hazard)
    marks: dict[str, Mark] = {
        "area": Band(under, np.zeros(len(under)), np.minimum(hazard.rate(under), y.high), "event"),
        "hazard": Line(GRID, np.minimum(hazard.rate(GRID), y.high), "event", 2.5),
        "knobs": Points(KNOTS, heights, "event", "square", hollow=True, size=90),
        "heights": Handles(KNOTS, heights, "y", live=True, diameter=26),
    }
    listed = ", ".join(words.decimals(height, 2) for height in heights)
    alt = f"At years 0 to {YEARS}, the chart shows a hazard of {listed}."
    return Chart(X.bare(), y, marks, alt, 140, prompt="Drag a square up or down to change the hazard.")


def _rate_words(hazard: Hazard, time: float) -> str:
    rate = float(hazard.rate(np.array(time)))
    if rate > 1000:
        return "At time 0 this hazard is infinite, but the area under the hazard is still finite."
    said = f"At {words.moment(time, 'years')} the hazard is {words.decimals(rate, 2)} events per person-year."
    if rate <= 1:
        return said
    chance = words.percent(1 - math.exp(-rate))
    return (
        f"{said} A hazard is a rate, so it can be greater than 1. "
        f"If the hazard stayed at this level for a year, the probability of the event in that year would be {chance}."
    )


def scene(hazard: Hazard, sample: Curve, time: float) -> Scene:
    """Show the hazard, the cumulative hazard and the survival curve, with the estimates from a sample."""
    area, t, size = float(hazard.cumulative(np.array(time))), words.number(time), f"{len(sample.cohort):,}"
    estimate, truth = hazard_of(sample), hazard.cumulative(GRID)
    high = axis_over(
        0, max(2, math.ceil(truth[-1]), *estimate.hazard[-1:]), "Cumulative hazard H(t)", 3, 0.06
    )
    sums: dict[str, Mark] = {
        "cursor": shapes.upright(time, high, "ink"),
        "Nelson-Aalen": Line(
            *shapes.staircase(estimate.time, estimate.hazard, 0, 0, sample.last_time),
            "estimate",
            name="Nelson-Aalen",
        ),
        "cumulative": Line(GRID, truth, "truth", name="truth"),
    }
    curves: dict[str, Mark] = {
        "curve": CurveDrawing(sample, X).line(width=2, name="Kaplan-Meier"),
        "truth": Line(GRID, np.exp(-truth), "truth", name="truth"),
        **shapes.cursor(time, share_axis()),
    }
    numbers = f"H({t}) {words.equals(area)}, S({t}) {words.equals(math.exp(-area))}"
    return Scene(
        f"HazardLab({numbers})",
        f"{_rate_words(hazard, time)} The shaded area is the cumulative hazard H({t}). The smooth lines show the "
        f"truth. The lines with steps are estimates from a simulated sample of {size} subjects, so they have random "
        "error.",
        [
            _hazard_chart(hazard, 0, time),
            Chart(X.bare(), high, sums, "The true cumulative hazard, and its estimate.", 90),
            Chart(X, share_axis(), curves, f"The true survival curve, and its estimate. {numbers}.", 140),
        ],
        [[f"H({t}) {words.equals(area)}, so S({t}) = exp(−H) {words.equals(math.exp(-area))}"]],
        results=(),
    )


def conditional_scene(hazard: Hazard, time: float, given: float) -> Scene:
    """Show the survival of the subjects who have already survived for `given` years."""
    time, already = max(time, given), words.moment(given, "years")
    before, by_then = (math.exp(-float(hazard.cumulative(np.array(t)))) for t in (given, time))
    later, t, g = np.linspace(given, YEARS, 101), words.number(time), words.number(given)
    marks: dict[str, Mark] = {
        "truth": Line(GRID, np.exp(-hazard.cumulative(GRID)), "truth", name="all subjects"),
        "conditional": Line(
            later, np.exp(-hazard.cumulative(later)) / before, "series-0", 2.5, name=f"alive at {g}"
        ),
        **shapes.cursor(time, share_axis()),
    }
    numbers = (
        f"S({t})/S({g}) ≈ {words.chance(by_then)}/{words.chance(before)} {words.equals(by_then / before)}"
    )
    return Scene(
        f"HazardLab({numbers})",
        f"Of the subjects who survive past {already}, {words.percent(by_then / before)} also survive past "
        f"{words.moment(time, 'years')}. This conditional survival depends only on the shaded area, "
        "because these subjects have already survived the earlier hazard.",
        [
            _hazard_chart(hazard, given, time),
            Chart(
                X,
                share_axis(),
                marks,
                f"The survival curve of all subjects, and that of the subjects who survive past {already}.",
                220,
            ),
        ],
        [[numbers]],
        results=(),
    )
