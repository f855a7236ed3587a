"""Kaplan-Meier curves for a report: steps, censoring marks, band and at-risk rows."""

from dataclasses import replace

from matplotlib.axes import Axes

from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import Curve
from kmlearn.explain import words
from kmlearn.explain.curve_panel import at_risk_rows, axis_for, curves_chart, group_curves
from kmlearn.explain.scene import Axis, time_axis
from kmlearn.explain.still_chart import draw_chart, plain_text

_PRINT_COLUMNS = 4000
_ROW_POINTS = 12


def draw_report(source: Cohort | Curve, ax: Axes | None, *, band: bool = True, at_risk: bool = True) -> Axes:
    curves = group_curves(source) if isinstance(source, Cohort) else {"": source}
    if isinstance(source, Curve) and source.start:
        x = time_axis(source.last_time, source.cohort.unit, source.start)
    else:
        x = axis_for(source if isinstance(source, Cohort) else source.cohort)
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots(figsize=(7, 4 + 0.17 * len(curves)), layout="constrained")

    chart = curves_chart(curves, x, band=band, columns=_PRINT_COLUMNS)
    if ax.has_data():
        # Keep what the user has already drawn in view.
        low, high = ax.get_xlim()
        x = time_axis(
            max(high, x.high) / 1.02, next(iter(curves.values())).cohort.unit, max(0, min(low, x.low))
        )
    earlier = len(ax.lines)
    # A legend in place of labels on the curves: a report has room for whole names.
    draw_chart(
        ax, replace(chart, x=x, marks={key: mark for key, mark in chart.marks.items() if key != "names"})
    )
    if len(curves) > 1:
        legend = ax.legend(ax.lines[earlier:], ["group"] * len(curves), frameon=False, loc="upper right")
        for text, name in zip(legend.get_texts(), curves, strict=True):
            text.set(text=words.clipped(name, 60), **plain_text(12))
    if at_risk:
        _draw_at_risk(ax, curves, x)
    return ax


def _draw_at_risk(ax: Axes, curves: dict[str, Curve], x: Axis) -> None:
    def write(text: str, at: float, line: int, meaning: str, align: str, dx: float = 0) -> None:
        ax.annotate(
            text,
            (at, 0),
            (dx, -40 - _ROW_POINTS * line),
            xycoords=ax.get_xaxis_transform(),
            textcoords="offset points",
            ha=align,
            va="center",
            annotation_clip=False,
            **plain_text(12, meaning),
        )

    several = len(curves) > 1
    if several:
        write("Number at risk", x.low, 0, "ink", "left")
    for line, row in enumerate(at_risk_rows(curves, x), start=several):
        write(words.clipped(row.name, 24), x.low, line, row.colour, "right", dx=-14)
        for tick, count in zip(x.ticks, row.counts, strict=True):
            write(words.number(count), tick, line, row.colour, "center")
