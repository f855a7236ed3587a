"""The picture of a step-through: timelines over the curve, and the table beside them."""

from dataclasses import dataclass

import numpy as np

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import Curve
from kmlearn.explainers import block_panel
from kmlearn.explainers.step_through import step_words
from kmlearn.explainers.step_through.stops import Stops, Switches
from kmlearn.explainers.timeline_panel import KEY_CENSORED, KEY_EVENT, MAX_IN_FULL, MAX_NAMED, Timelines
from kmlearn.scene import shapes
from kmlearn.scene.axes import nice_step, share_axis
from kmlearn.scene.curve_panel import CurveDrawing, complement, unchanged
from kmlearn.scene.model import Axis, Chart, Mark, Points, Scene, Table, window

CURVE_HEIGHT, TABLE_ROWS = 215, 14

_KEY_AT_RISK = (("━ at risk", "at-risk"), ("━ not at risk", "muted"))

# The colour, dash and label of each wrong curve. Tasks name these marks by their keys.
_WRONG_CURVES = {
    "censored dropped": ("series-1", "dashed", "censored times removed"),
    "censored as events": ("series-2", "dash_dotted", "censored times as events"),
}


def snapped(cohort: Cohort, row: int, time: float, x: Axis) -> float:
    """Round the time to which an end was dragged, and keep it on the axis and after the subject's entry."""
    step = nice_step(x.span / 150)
    if x.span >= 8 and not (cohort.time % 1).any():
        step = max(step, 1)
    entry = cohort.entry[row]
    earliest = np.floor(entry / step + 1e-9) + 1 if entry else 0
    return float(f"{max(earliest, min(round(time / step), np.floor(x.high / step))) * step:.12g}")


@dataclass(frozen=True)
class StepView:
    """Draws one step. `ghost` is the curve as it was before the last edit."""

    stops: Stops
    position: int
    x: Axis
    switches: Switches
    ghost: Curve | None = None

    def scene(self, remark: str = "", edit: str = "") -> Scene:
        """Make the scene. A sentence about an edit replaces the step's sentence, and a remark goes before it."""
        stops, position = self.stops, self.position
        sentence = edit or f"{remark} {step_words.sentence(stops, position, self.switches)}".strip()
        formulas = step_words.formulas(stops, position, self.switches)
        first = f"Press Next to go to {words.moment(stops.times[-1 if stops.last == 0 else 1], stops.cohort.unit)}."
        return Scene(
            self._summary(),
            sentence,
            [self._timelines(), self._curve()],
            formulas if self.switches.table else [],
            [self._table()] if self.switches.table else [],
            results=[stops.curve],
            prompt=first if position == 0 < stops.last else "",
        )

    @property
    def _now(self) -> float:
        return float(self.stops.times[self.position])

    def _summary(self) -> str:
        stops, position = self.stops, self.position
        numbers = f"n = {words.number(stops.at_risk[position])}, d = {words.number(stops.events[position])}"
        numbers += f", S = {words.in_full(stops.survival(position))}"
        return (
            f"StepThrough({words.describe(stops.cohort)}; step {position} of {stops.last}: "
            f"t = {words.number(self._now)}, {'waiting for a prediction' if self.switches.asking else numbers})"
        )

    def _timelines(self) -> Chart:
        stops, cohort, rows, now = self.stops, self.stops.cohort, self.stops.drawn_rows, self._now
        asking = self.switches.asking
        lines = Timelines(cohort.entry[rows], cohort.time[rows], self.x)
        event, at_risk = cohort.event[rows], stops.follow_up.rows_at_risk(now)[rows] & (not asking)
        leaving = at_risk & (lines.end == now) & (self.position > 0)
        plain = at_risk | asking
        cursor = max(now, self.x.low)
        marks: dict[str, Mark] = {
            "others": lines.lines(~at_risk, "muted" if asking else "faded", 2),
            "at risk": lines.lines(at_risk, "at-risk"),
            "cursor": shapes.upright(cursor, lines.y),
            "counted": lines.dots(at_risk & ~leaving, cursor, "at-risk"),
            "other events": lines.events(event & ~plain, "faded"),
            "other censorings": lines.censorings(~event & ~plain, "faded"),
            "events": lines.events(event & plain),
            "censorings": lines.censorings(~event & plain),
            "failing": lines.events(event & leaving, size=190 * lines.weight**2 + 20),
            "leaving": lines.censorings(~event & leaving, size=170),
            "notes": lines.notes(self._notes()),
        }
        if len(cohort) <= MAX_IN_FULL:
            marks["ends"] = lines.handles()
            title, prompt = (
                "",
                "Drag a diamond or a ring to move it. Tap one to turn it into the other.",
            )
        else:
            part = "All" if len(rows) == len(cohort) else f"{len(rows)} of the"
            title, prompt = f"{part} {len(cohort):,} timelines, sorted by the time at which they end", ""
        key = [KEY_EVENT, KEY_CENSORED] if asking else [*_KEY_AT_RISK, KEY_EVENT, KEY_CENSORED]
        return Chart(
            self.x.bare(),
            lines.y,
            marks,
            self._timelines_alt(),
            lines.height,
            title,
            prompt,
            key=key,
            row_names=lines.names([words.row_name(cohort, row) for row in rows]),
        )

    def _timelines_alt(self) -> str:
        cohort = self.stops.cohort
        alt = f"Timelines of {words.describe(cohort)}. The vertical line is at {words.moment(self._now, cohort.unit)}."
        if len(cohort) > MAX_NAMED:
            return alt
        spans = [
            f"Subject {words.row_name(cohort, row)} is followed from {words.number(cohort.entry[row])} and "
            f"{'has the event' if cohort.event[row] else 'is censored'} at {words.number(cohort.time[row])}."
            for row in range(len(cohort))
        ]
        return " ".join([alt, *spans])

    def _notes(self) -> list[str]:
        """Write beside each timeline how many subjects it stands for, and the weight of each subject."""
        stops, cohort, now = self.stops, self.stops.cohort, self._now
        notes = []
        for row in range(len(cohort) if len(cohort) <= MAX_NAMED else 0):
            note = f"×{words.number(cohort.count[row])} " if cohort.count[row] > 1 else ""
            if (
                self.switches.weights
                and not (cohort.has_entry or self.switches.asking)
                and stops.takes_part[row]
            ):
                time = cohort.time[row]
                if self.position == 0 or time > now:
                    note += words.short(stops.weight(now, after=self.position > 0))
                elif cohort.event[row] or time == stops.curve.last_time:
                    note += words.short(stops.weight(time, after=False))
                else:
                    note += "passed on →"
            notes.append(note.strip())
        return notes

    def _curve(self) -> Chart:
        stops, switches, now = self.stops, self.switches, self._now
        scale, name = (complement, "1 − Ŝ") if switches.failure else (unchanged, "Ŝ")
        y = share_axis(
            "Probability of the event, 1 − Ŝ(t)" if switches.failure else "Estimated survival, Ŝ(t)"
        )
        finished = self.position == stops.last and not switches.asking
        hidden = switches.asking or self.position == 0
        until = np.inf if finished else np.nextafter(now, -1) if hidden else now

        def drawing(curve: Curve, until: float = until) -> CurveDrawing:
            return CurveDrawing(curve, self.x, until, scale)

        marks: dict[str, Mark] = {"cursor": shapes.upright(max(now, self.x.low), y)}
        has_blocks = switches.blocks and stops.has_blocks and not switches.failure
        if has_blocks:
            marks |= self._blocks(until if hidden else now)
        if switches.band:
            marks["band"] = drawing(stops.curve).band()
        if self.ghost is not None:
            old = drawing(self.ghost)
            was = words.chance(float(scale(self.ghost(np.array(old.end)))))
            marks["ghost"] = old.line("muted", "dotted", 2, f"before the edit: {was}")
        if switches.wrong_curves:
            for wrong, curve in stops.wrong_curves.items():
                colour, dash, label = _WRONG_CURVES[wrong]
                marks[wrong] = drawing(curve).line(colour, dash, 1.5, label)
        value = stops.survival(self.position - switches.asking)
        shown = 1 - value if switches.failure else value
        marks["curve"] = drawing(stops.curve).line(
            name="" if switches.asking else f"{name} {words.equals(shown)}"
        )
        marks["censored"] = drawing(stops.curve).censoring_marks()
        marks["now"] = Points([max(now, self.x.low)], [float(shown)], "estimate", size=30)
        alt = (
            f"The curve of {name}, drawn up to the vertical line. Its latest value is {words.chance(shown)}."
        )
        return Chart(self.x, y, marks, alt, block_panel.HEIGHT if has_blocks else CURVE_HEIGHT)

    def _blocks(self, now: float) -> dict[str, Mark]:
        cohort = self.stops.cohort
        colours = np.where(cohort.time > now, "at-risk", np.where(cohort.event, "event", "censored")).tolist()
        names = [words.clipped(words.row_name(cohort, row), 3) for row in range(len(cohort))]
        return block_panel.Stack(cohort.time, cohort.event, now).marks(self.x, colours, names)

    def _table(self) -> Table:
        stops, switches = self.stops, self.switches
        header = ["tᵢ", "nᵢ", "dᵢ", "cᵢ"]
        if stops.cohort.has_entry:
            header.append("Enter")
        header += ["Factor", "Ŝ"]
        if switches.failure:
            header.append("1 − Ŝ")
        if switches.band:
            header.append("95% CI")
        positions = window(self.position + 1, self.position, TABLE_ROWS)
        rows = [self._row(position) for position in positions]
        if switches.asking:
            rows[-1] = [rows[-1][0], *["?"] * (len(header) - 1)]
        colours = {"nᵢ": "at-risk", "dᵢ": "event", "cᵢ": "censored", "Ŝ": "estimate"}
        widths = [{"Ŝ": 14, "Factor": 7, "95% CI": 14}.get(heading, 4) for heading in header]
        return Table(header, rows, self._caption(positions.start), len(rows) - 1, colours, widths=widths)

    def _caption(self, hidden_rows: int) -> str:
        parts = [
            "In the table, tᵢ is the time, nᵢ is the number at risk, and dᵢ is the number of events. "
            "cᵢ counts the censorings from this time until the next row."
        ]
        if self.stops.cohort.has_entry:
            parts.append("“Enter” counts the subjects who join the risk set before the next row.")
        if self.switches.band:
            parts.append("CI is the confidence interval for survival.")
        if hidden_rows:
            parts.append(f"The table leaves out {words.counted(hidden_rows, 'earlier row')}.")
        return " ".join(parts)

    def _row(self, position: int) -> list[str]:
        stops, switches = self.stops, self.switches
        time = stops.times[position]
        n = stops.at_risk[position]
        d = stops.events[position]
        value = stops.survival(position)
        counts = [time, n, d, stops.censored[position]]
        if stops.cohort.has_entry:
            counts.append(stops.entering[position])
        factor = f"{words.number(n - d)}/{words.number(n)}" if d else "1"
        crowded = switches.band or switches.failure
        row = [*map(words.number, counts), factor, words.chance(value) if crowded else words.in_full(value)]
        if switches.failure:
            row.append(words.chance(1 - value))
        if switches.band:
            row.append(words.span(*stops.curve.interval_at(time)) if position else "")
        return row
