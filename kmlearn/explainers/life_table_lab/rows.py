"""Draw the life table row by row, over the Kaplan-Meier curve of the same data."""

import math
from dataclasses import dataclass

import numpy as np

from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import Curve
from kmlearn.core.errors import DataError
from kmlearn.core.life_table import LifeTable
from kmlearn.core.rounding import just_after, just_before
from kmlearn.scene import shapes
from kmlearn.scene.axes import nice_step, share_axis, time_axis
from kmlearn.scene.curve_panel import CurveDrawing
from kmlearn.scene.model import Band, Chart, Formula, Line, Mark, Points, Scene, Table, window

HEIGHT, TABLE_ROWS, MAX_INTERVALS = 280, 11, 1000
MAX_RINGS, MAX_SQUARES = 40, 20  # any more would cover the lines that are being compared


def widths_for(cohort: Cohort) -> list[float]:
    """List round widths, which give from a few hundred intervals down to a single interval."""
    last = float(cohort.time.max()) or 1.0
    widths = [nice_step(last / 400)]
    while widths[-1] <= last:
        widths.append(nice_step(widths[-1] * 1.5))
    return [float(f"{width:.12g}") for width in widths]


def even_edges(cohort: Cohort, width: float) -> Array:
    """Give the edges of equal intervals that cover all of the follow-up."""
    last = just_after(float(cohort.time.max()))
    if last >= width * MAX_INTERVALS:
        raise DataError(
            f"A width of {width:g} makes more than {MAX_INTERVALS:,} intervals. Choose a larger width."
        )
    return np.arange(math.floor(last / width) + 2) * width


@dataclass(frozen=True)
class LifeTableView:
    """The scene of a life table whose first `rows` are worked out. A table made from counts has no `curve`."""

    table: LifeTable
    rows: int
    curve: Curve | None

    def scene(self) -> Scene:
        table, i = self.table, self.rows - 1
        so_far = f"{_name(table, i)} {_value(table.survival[i])}" if self.rows else "Ŝ = 1"
        size = (
            f"{words.counted(table.entering[0], 'subject')} in {words.counted(len(table.events), 'interval')}"
        )
        summary = f"LifeTableLab({size}; row {self.rows}: {so_far})"
        return Scene(
            summary,
            self._sentence(),
            [self._chart(so_far)],
            self._formulas(),
            [self._table()],
            results=[table],
            prompt="" if self.rows else "Press Next to work out the first row.",
        )

    def _chart(self, so_far: str) -> Chart:
        table, y = self.table, share_axis("Estimated survival, Ŝ(t)")
        edges = table.edges[np.isfinite(table.edges)]
        end = max(edges[-1], self.curve.last_time * 1.2 if self.curve else 0)
        x = time_axis(float(end), self.curve.cohort.unit if self.curve else None, float(edges[0]))
        reached = edges[: self.rows + 1]
        values = np.append(1, table.survival)[: len(reached)]
        inside = (reached <= x.high) & np.isfinite(values)
        ruled = edges if len(edges) <= 60 else edges[:0]
        current = np.minimum(table.edges[max(0, self.rows - 1) : self.rows + 1][[0, -1]], x.high)
        marks: dict[str, Mark] = {
            "current": Band(current, [y.low] * 2, [y.high] * 2, "highlight", 1),
            "edges": Line(*shapes.segments(ruled, ruled, y.low, y.high), "faded", 1, guide=True),
        }
        if self.curve is not None:
            marks["curve"] = CurveDrawing(self.curve, x).line(width=2, name="Kaplan-Meier")
            marks["censored"] = Points([], [], "censored")
            if table.withdrawn.sum() <= MAX_RINGS:
                marks["censored"] = CurveDrawing(self.curve, x).censoring_marks()
        marks["table"] = Line(reached[inside], values[inside], "series-1", 2, "dashed", name="life table")
        dotted = inside & (len(edges) <= MAX_SQUARES)
        marks["points"] = Points(reached[dotted], values[dotted], "series-1", "square", size=40)
        return Chart(
            x,
            y,
            marks,
            f"The life table's estimate of survival at the end of each interval so far. {so_far}.",
            HEIGHT,
        )

    def _table(self) -> Table:
        table, shown = self.table, window(self.rows, self.rows - 1, TABLE_ROWS)
        rows = [
            [
                f"[{words.number(table.edges[i])}, {words.number(table.edges[i + 1])})",
                *(
                    words.number(column[i])
                    for column in (table.entering, table.events, table.withdrawn, table.effective)
                ),
                *(
                    words.decimals(column[i]).replace(words.UNDEFINED, "none")
                    for column in (table.q, table.p, table.survival, table.std_err)
                ),
            ]
            for i in shown
        ]
        caption = (
            "n subjects are at risk at the start of the interval, d have the event and w withdraw. n′ is the "
            "effective number at risk. q is the probability of the event, and p is 1 − q. Ŝ is the estimate of "
            "survival just before the interval ends, and SE is its standard error."
        )
        if shown.start:
            caption += f" The table starts at row {shown.start + 1}."
        colours = {"n": "at-risk", "d": "event", "w": "censored", "Ŝ": "series-1"}
        header = ["Interval", "n", "d", "w", "n′", "q", "p", "Ŝ", "SE"]
        return Table(header, rows, caption, len(rows) - 1, colours)

    def _formulas(self) -> list[Formula]:
        table, i = self.table, self.rows - 1
        if self.rows == 0 or math.isnan(table.q[i]):
            return [
                ["q = ", ("d", "event"), " / (", ("n", "at-risk"), " − ", ("w", "censored"), "/2)"],
                ["p = 1 − q, and Ŝ is the product of the values of p so far"],
            ]
        before = table.survival[i - 1] if i else 1
        product = (
            f"{_name(table, i)} {words.sign(before, table.p[i])} {words.chance(before)} × {words.chance(table.p[i])} "
            f"{words.equals(table.survival[i])}"
        )
        return [row_formula(table, i), [f"p = 1 − q {words.equals(table.p[i])}, so {product}"]]

    def _sentence(self) -> str:
        table, i = self.table, self.rows - 1
        if self.rows == 0:
            return (
                f"The table starts with {words.counted(table.entering[0], 'subject')}. A life table uses only the "
                "number of events and the number of withdrawals in each interval. It does not use their exact times."
            )
        if table.entering[i] == 0:
            return (
                "No subjects enter this interval, so we cannot estimate the probability of the event in it."
            )
        start, end = words.number(table.edges[i]), words.number(table.edges[i + 1])
        interval = f"from {start} to {end}" if math.isfinite(table.edges[i + 1]) else f"from {start} onwards"
        sentence = (
            f"{words.counted(table.entering[i], 'subject enters', 'subjects enter')} the interval {interval}. "
            f"The interval has {words.counted(table.events[i], 'event')} and "
            f"{words.counted(table.withdrawn[i], 'withdrawal')}."
        )
        if math.isnan(table.q[i]):
            sentence += " This interval has no end, so it gives no estimate."
        elif table.withdrawn[i]:
            sentence += (
                " Each withdrawal counts as a half, "
                f"so the effective number at risk is {words.number(table.effective[i])}."
            )
        if self.curve is not None and just_before(table.edges[i + 1]) > self.curve.known_until:
            sentence += (
                f" Follow-up ends at {words.number(self.curve.last_time)}, so the data say nothing about the "
                "rest of this interval."
            )
        return f"{sentence} {self._against_curve()}".strip() if self.rows == len(table.events) else sentence

    def _against_curve(self) -> str:
        """Say how near the finished table is to the Kaplan-Meier curve."""
        table, curve = self.table, self.curve
        if curve is None:
            return (
                "We cannot draw a Kaplan-Meier curve, because these data have only counts and no exact times."
            )
        # An interval leaves out its end, so it is compared with the curve just before that.
        before_edge = np.append(1, curve.survival)[just_after(curve.time).searchsorted(table.edges[1:])]
        # Past the last follow-up there is no curve to compare with.
        gaps = np.abs(table.survival - before_edge)[table.edges[1:] <= curve.known_until]
        exits = curve.sets.at_exits().time
        if not gaps.size:
            sentence = "We cannot compare the table with the curve, because no interval ends before the follow-up ends."
        elif gaps.max() < 1e-12:
            sentence = "Just before the end of each interval, the table equals the Kaplan-Meier estimate."
        else:
            within = words.chance(math.ceil(gaps.max() * 1000) / 1000)
            sentence = (
                "Just before the end of each interval, "
                f"the table is within {within} of the Kaplan-Meier estimate."
            )
            if len(exits) == np.count_nonzero(table.events + table.withdrawn):
                sentence += (
                    " The difference comes from events and withdrawals that happen at exactly the same time. "
                    "Narrower intervals cannot separate them."
                )
        if len(curve.time) > np.count_nonzero(table.events):
            sentence += (
                " The table does not say when events happen within an interval, "
                "so the dashed line is only a guess between its points."
            )
        return sentence


def row_formula(table: LifeTable, i: int) -> Formula:
    """Write the calculation of q for row `i`, with its numbers."""
    d, n, w = (words.number(column[i]) for column in (table.events, table.entering, table.withdrawn))
    return [
        "q = ",
        (d, "event"),
        " / (",
        (n, "at-risk"),
        " − ",
        (w, "censored"),
        f"/2) = {d}/{words.number(table.effective[i])} {words.equals(table.q[i])}",
    ]


def _name(table: LifeTable, i: int) -> str:
    """Name the estimate in row `i`. An interval leaves out its end, so an event exactly there is not yet counted."""
    end = table.edges[i + 1]
    return f"Ŝ(just before {words.number(end)})" if math.isfinite(end) else "Ŝ in the last interval"


def _value(survival: float) -> str:
    return "is not estimated" if math.isnan(survival) else words.equals(survival)
