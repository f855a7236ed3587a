"""The view of many repeated studies. Their spread shows the random error, and their mean shows the bias."""

import math

import numpy as np

from kmlearn.core import words
from kmlearn.explainers.bias_lab.common import Situation, direction, gap, style
from kmlearn.scene import shapes
from kmlearn.scene.model import Band, Line, Mark, Scene, Table
from kmlearn.simulate.repeats import Repeats

FAINT_CURVES = 30
_STANDARD_ERRORS = 3


def scene(situation: Situation, repeats: Repeats, analysis: str) -> Scene:
    times, estimates, mean = repeats.times, repeats.estimates, repeats.mean
    studies = len(estimates)
    most_have_one = repeats.nobody_left <= studies / 2
    low, high = np.nanquantile(estimates[:, most_have_one], [0.025, 0.975], axis=0).reshape(2, -1)
    look = style(situation.scenario.analyses, analysis)
    faint = shapes.joined([(times, row) for row in estimates[:FAINT_CURVES]])
    marks: dict[str, Mark] = {
        "all": Band(times[most_have_one], low, high, look.colour, 0.18),
        "some": Line(*faint, look.colour, 1, opacity=0.3, guide=True),
        "truth": situation.truth_line(),
        "mean": Line(times[most_have_one], mean[most_have_one], look.colour, 3, look.dash, name="mean"),
    }
    at = int(times.searchsorted(situation.time))
    known = not math.isnan(mean[at])
    figures = {
        "True value": words.decimals(situation.truth),
        "Mean of the estimates": words.decimals(mean[at]),
        "Mean − true value": words.signed(gap(mean[at], situation.truth)) if known else words.UNDEFINED,
        "Standard deviation of the estimates": words.decimals(repeats.spread[at]),
        "Confidence intervals that contain the true value": words.percent(repeats.coverage[at]),
        "Studies with no estimate": f"{repeats.nobody_left[at]:,}",
    }
    caption = f"{studies:,} studies of {situation.n} patients. At each time, the band contains 95% of their estimates."
    table = Table(
        [look.name, f"at {situation.when}"],
        list(figures.items()),
        caption,
        words_first=True,
    )
    chart = situation.chart(marks, f"The true curve, and the mean curve of {caption}")
    _, shown_mean, bias, spread, coverage, _ = figures.values()
    summary = situation.summary(
        f"{studies:,} studies, mean {shown_mean}, mean − truth {bias}, spread {spread}, coverage {coverage}"
    )
    return Scene(
        summary,
        situation.with_story(_sentence(situation, repeats, at, analysis)),
        [chart],
        tables=[table],
        results=(),
    )


def _sentence(situation: Situation, repeats: Repeats, at: int, analysis: str) -> str:
    studies, missing = len(repeats.estimates), int(repeats.nobody_left[at])
    whom = "no patient in one of the two classes" if analysis == "stratified" else "no patient"
    if missing == studies:
        return f"No study has an estimate at {situation.when}, because {whom} is followed for that long."
    mean, truth = repeats.mean[at], situation.truth
    limit, side = situation.limit(analysis), direction(mean, truth)
    # The mean of a thousand studies has its own random error, so a small difference is no sign of bias.
    standard_error = repeats.spread[at] / math.sqrt(studies - missing)
    difference = words.decimals(abs(gap(mean, truth)))
    if side == "right":
        found = "is within 0.001 of the true value"
    elif abs(mean - truth) > _STANDARD_ERRORS * standard_error:
        found = f"is {side} by {difference}"
    else:
        found = f"differs from the true value by {difference}, which is small enough to be chance"
    parts = [f"At {situation.when}, the mean of the estimates {found}."]
    if direction(limit, truth) == "right":
        parts.append("With more patients in each study, the estimates would come closer to the true value.")
    elif not math.isnan(limit):
        parts.append(
            f"With more patients in each study, the estimates would come closer to {words.decimals(limit)}, "
            f"but the true value is {words.decimals(truth)}."
        )
    if missing:
        parts.append(
            f"In {missing:,} of the {studies:,} studies, {whom} is followed for that long, so there is no estimate. "
            "Leaving out a study with no estimate can itself change the mean."
        )
    if gone := int(repeats.class_gone[at]):
        parts.append(
            f"In {gone:,} of the studies, one class has no patient who is still followed, "
            "so weighting cannot represent that class."
        )
    return " ".join(parts)
