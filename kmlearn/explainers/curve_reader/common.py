"""Draw what all views of the curve reader have: the curve, its tail, the counts under it and its key figures."""

from collections.abc import Mapping, Sequence

from kmlearn.core import words
from kmlearn.core.cautions import FEW_AT_RISK
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import curve_of
from kmlearn.core.incidence import incidence_of
from kmlearn.core.intervals import IntervalMethod
from kmlearn.core.risk_sets import FollowUp
from kmlearn.scene.axes import share_axis, time_axis
from kmlearn.scene.curve_panel import CurveDrawing, axis_for, count_row, curve_alt, first_shown, with_counts
from kmlearn.scene.model import Axis, Band, Chart, Formula, Mark, Scene, Table
from kmlearn.scene.result_tables import given_words, is_undercut, quantile_interval_words, quantile_words

HEIGHT = 240
SURVIVAL_AXIS = share_axis("Estimated survival Ŝ(t)")


def _axis_to_next_tick(cohort: Cohort) -> Axis:
    """Make a time axis that ends on a tick, so that the counts under the ticks cover the whole follow-up."""
    axis, end = axis_for(cohort), float(cohort.time.max())
    if len(axis.ticks) < 2 or axis.ticks[-1] >= end:
        return axis
    next_tick = 2 * axis.ticks[-1] - axis.ticks[-2]
    return time_axis(float(f"{next_tick:.12g}"), cohort.unit, first_shown(cohort, end), cohort.clock)


class CurvePlot:
    """A cohort's curve on its time axis, with the marks, phrases and table that every view uses."""

    def __init__(self, cohort: Cohort) -> None:
        self.cohort, self.curve, self.x = cohort, curve_of(cohort), _axis_to_next_tick(cohort)
        self.drawing = CurveDrawing(self.curve, self.x)
        sets = self.curve.sets.at_exits()
        self.thin_from = float(sets.time[sets.at_risk >= FEW_AT_RISK].max(initial=self.drawing.begin))
        self.follow_up = self.curve.median_follow_up()
        self.incidence = incidence_of(FollowUp(cohort), cohort.event, "") if cohort.competing.any() else None

    def when(self, time: float) -> str:
        return words.moment(time, self.cohort.unit)

    def long(self, time: float) -> str:
        return words.duration(time, self.cohort.unit)

    def reading(self, until: float, claim: str, instead: str = "") -> str:
        """Return the claim, unless a caution applies to the curve at or before the time `until`."""
        if until < self.curve.undercut_from:
            return claim
        return (
            instead
            or "The formula gives this number, but the number may be misleading. Read the caution first."
        )

    @property
    def given(self) -> str:
        return given_words(self.curve)

    def at_risk(self, time: float) -> int:
        return int(self.curve.risk_table([time])["at_risk"][0])

    def tail_warning(self, time: float) -> str:
        """Write a warning if few subjects are at risk at this time, and otherwise nothing."""
        left = self.at_risk(time)
        if not (0 < left < FEW_AT_RISK and self.curve(time) > 0):
            return ""
        return (
            f" Be careful, because the number at risk at {words.moment(time, self.cohort.unit)} is only {left}. "
            "With so few, a single event changes the estimate a lot."
        )

    def curve_marks(self, drawing: CurveDrawing | None = None) -> dict[str, Mark]:
        drawing = drawing or self.drawing
        return {"curve": drawing.line(), "censored": drawing.censoring_marks()}

    def key_figures(self, method: IntervalMethod) -> Table:
        curve, cohort = self.curve, self.cohort
        is_not_reached = curve.median() is None and not is_undercut(curve)
        rows = [("Median", "not reached" if is_not_reached else quantile_words(curve))]
        if not is_undercut(curve):
            rows.append(
                ("95% confidence interval of the median", quantile_interval_words(curve, method=method))
            )
        rows.append(("Follow-up ends at", self.long(curve.last_time)))
        # On a clock such as age, the reverse curve is no length of follow-up. With no censoring, it has no steps.
        if not (cohort.has_entry or cohort.event.all()):
            rows.append(
                (
                    "Median follow-up",
                    "not reached" if self.follow_up is None else self.long(self.follow_up),
                )
            )
        pooled = f". The {len(cohort.groups)} groups are analysed together." if len(cohort.groups) > 1 else ""
        return Table(["The whole curve", ""], rows, words.describe(cohort) + pooled, words_first=True)

    def scene(
        self,
        numbers: str,
        sentence: str,
        y: Axis,
        marks: Mapping[str, Mark],
        formulas: Sequence[Formula],
        table: Table,
        more_key: Sequence[tuple[str, str]] = (),
    ) -> Scene:
        end = self.curve.last_time
        key = []
        if self.thin_from < end:
            marks = {"tail": Band([self.thin_from, end], [y.low] * 2, [y.high] * 2, "faded", 0.2), **marks}
            key.append((f"grey area: fewer than {FEW_AT_RISK} at risk", "muted"))
        alt = f"{curve_alt(self.curve)} The chart marks this result: {numbers}."
        chart = Chart(self.x, y, marks, alt, HEIGHT, key=[*key, *more_key])
        counts = self.curve.risk_table(self.x.ticks)
        rows = [
            count_row("at risk", "at-risk", counts["at_risk"]),
            count_row("events before", "event", counts["events_before"]),
            count_row("censored before", "censored", counts["censored_before"]),
        ]
        summary = f"CurveReader({words.describe(self.cohort)}; {numbers})"
        return Scene(
            summary,
            sentence,
            [with_counts(chart, rows)],
            formulas,
            [table],
            results=[self.curve],
        )
