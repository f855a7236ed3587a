"""Show a trial as its paper would: the curves, every censoring mark, and the counts. The truth is not in view."""

from kmlearn.core import words
from kmlearn.core.comparison import Comparison
from kmlearn.core.curve import Curve
from kmlearn.scene import shapes
from kmlearn.scene.axes import share_axis
from kmlearn.scene.curve_panel import (
    CurveDrawing,
    axis_for,
    count_row,
    curve_alt,
    group_curves,
    group_styles,
    with_counts,
)
from kmlearn.scene.effect_table import ratio_words
from kmlearn.scene.model import Chart, Line, Mark, Scene

HEIGHT = 200
_MARK_REACH = 0.018


def scene(comparison: Comparison) -> Scene:
    cohort = comparison.test.follow_up.cohort
    x, curves = axis_for(cohort), group_curves(cohort)
    marks: dict[str, Mark] = {}
    at_risk, censored = [], []
    for i, (name, (colour, _)) in enumerate(group_styles(list(curves)).items()):
        marks[f"censored {i}"] = _censoring_marks(curves[name], colour)
        marks[f"curve {i}"] = CurveDrawing(curves[name], x).line(colour, "solid", 1.5, name)
        table = curves[name].risk_table(x.ticks)
        at_risk.append(count_row(f"at risk: {name}", colour, table["at_risk"]))
        censored.append(count_row(f"censored: {name}", colour, table["censored_before"]))
    alt = " ".join(curve_alt(curve, name) for name, curve in curves.items())
    chart = Chart(x, share_axis(), marks, alt, HEIGHT, key=[("short strokes: censored patients", "muted")])
    found = f"{ratio_words(comparison)}, {words.p_value(comparison.p_value)}"
    return Scene(
        f"TrialLab({words.describe(cohort)}; as published: {found})",
        "The last two rows count the patients who were censored before each time. So a reader of the paper can see "
        "how many patients were censored in each arm, and when. "
        "No reader can see whether those patients were sick or healthy, or what happened to them afterwards.",
        [with_counts(chart, [*at_risk, *censored])],
        [[found]],
        results=[cohort, comparison.test],
    )


def _censoring_marks(curve: Curve, colour: str) -> Line:
    """Make a short upright stroke at each censoring, as journals do. Strokes in one pixel column are drawn once."""
    times = curve.censoring_times[shapes.thinned(curve.censoring_times)]
    return Line(
        *shapes.segments(times, times, curve(times) - _MARK_REACH, curve(times) + _MARK_REACH), colour, 1
    )
