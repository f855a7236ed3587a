"""Draw some patients' timelines, coloured by the group in which each part counts, above the resulting curves."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np

from kmlearn.core import words
from kmlearn.core.comparison import compare
from kmlearn.core.errors import DataError
from kmlearn.core.result import Result
from kmlearn.core.waiting import Waiting
from kmlearn.explainers.timeline_panel import KEY_CENSORED, KEY_EVENT, Timelines
from kmlearn.scene import palette, shapes
from kmlearn.scene.axes import share_axis, time_axis
from kmlearn.scene.curve_panel import CurveDrawing, curve_alt, group_curves
from kmlearn.scene.effect_table import ratio_words
from kmlearn.scene.model import Axis, Chart, Labels, Mark, Scene, Table

ANALYSES = {"naive": "Ever treated", "landmark": "Landmark", "moving": "Time-varying exposure"}
PATIENTS = 10
_STYLES = {"treated": palette.series(0), "untreated": palette.series(1)}


@dataclass(frozen=True)
class Analysed:
    """One study, and the analysis that divides its follow-up between the treated and the untreated group."""

    patients: Waiting
    unit: str
    end: float
    analysis: str
    landmark: float
    spreads_timelines: bool = False  # for data whose first patients all have short times

    @property
    def _x(self) -> Axis:
        return time_axis(self.end, self.unit)

    def scene(self, story: str, false_positives: Mapping[str, float] | None = None) -> Scene:
        spells, marks, alt = (
            self.patients.spells(self.analysis, self.landmark),
            dict[str, Mark](),
            "No patient is still followed after the landmark, so there is no curve.",
        )
        found = "The treated and the untreated group cannot be compared in these data."
        numbers = "no comparison"
        results: list[Result] = []
        if spells.counted.any():
            cohort = spells.cohort(self.unit)
            curves = group_curves(cohort)
            results.append(cohort)
            for name, curve in curves.items():
                marks[name] = CurveDrawing(curve, replace(self._x, low=float(cohort.entry.min()))).line(
                    *_STYLES[name], 2.5, name
                )
            alt = " ".join(curve_alt(curve, name) for name, curve in curves.items())
            with suppress(DataError):
                comparison = compare(cohort)
                numbers = f"{ratio_words(comparison)}, {words.p_value(comparison.p_value)}"
                found = f"Treated compared with untreated: {numbers}"
                results.append(comparison.test)
        if self.analysis == "landmark":
            marks |= shapes.cursor(self.landmark, share_axis())
            marks["landmark name"] = Labels([self.landmark], [0.15], ["landmark"], dx=6)
        tables = []
        if false_positives:
            rows = [[ANALYSES[name], words.percent(rate)] for name, rate in false_positives.items()]
            caption = "The treatment does nothing, so every study with p < 0.05 is a false positive."
            tables.append(Table(["Analysis", "Studies with p < 0.05"], rows, caption, words_first=True))
        return Scene(
            f"ImmortalTimeLab({self.analysis}, {len(self.patients.time):,} patients: {numbers})",
            f"{story}\n{self._sentence()}",
            [self._timelines(), Chart(self._x, share_axis(), marks, alt, 220)],
            [[found]],
            tables,
            results=results,
        )

    def _sentence(self) -> str:
        patients, treated = self.patients, np.isfinite(self.patients.wait)
        total_wait = float(patients.wait[treated].sum())
        waited = words.duration(round(total_wait), self.unit)
        if self.analysis == "landmark":
            followed = patients.time > self.landmark
            treated_later = followed & treated & (patients.wait > self.landmark)
            return (
                f"The landmark is at {words.moment(self.landmark, self.unit)}. The analysis keeps the "
                f"{words.counted(followed.sum(), 'patient')} still followed after the landmark, and leaves out "
                f"{words.counted((~followed).sum(), 'patient')}. Only treatment by the landmark counts, so the "
                f"untreated group includes {words.counted(treated_later.sum(), 'patient')} treated later."
            )
        if total_wait == 0:
            return "No treated patient had to wait, so there is no immortal time."
        if self.analysis == "naive":
            return (
                f"The {words.counted(treated.sum(), 'treated patient')} waited for {waited} in total. This analysis "
                "counts the wait, which is shaded, as time in the treated group. But the treated group can have no "
                "deaths during the wait, because a patient who dies while waiting is counted as untreated."
            )
        return (
            "Every patient starts in the untreated risk set, and moves to the treated risk set at the time of "
            f"treatment. So the wait, {waited} in total, counts as untreated time. The start of the treated curve "
            "can be imprecise, because few patients have been treated by then. Each curve estimates what survival "
            "would be with the hazard of that group from time 0 onwards."
        )

    def _timelines(self) -> Chart:
        drawn, title = np.arange(PATIENTS), f"The first {PATIENTS} patients"
        if self.spreads_timelines:
            by_time = np.argsort(self.patients.time, kind="stable")
            drawn = by_time[np.linspace(0, len(by_time) - 1, PATIENTS + 2)[1:-1].round().astype(int)]
            title = f"{PATIENTS} of the patients"
        few = Waiting(*(column[drawn] for column in vars(self.patients).values()))
        whole, spells = (
            Timelines(np.zeros(PATIENTS), few.time, self._x),
            few.spells(self.analysis, self.landmark),
        )
        marks: dict[str, Mark] = {"left out": whole.lines(np.ones(PATIENTS, bool), "faded", 1.5)}
        if self.analysis == "naive":
            levels, waits = whole.levels[np.isfinite(few.wait)], few.wait[np.isfinite(few.wait)]
            marks["immortal"] = shapes.boxes(
                0, np.minimum(waits, self.end), levels - 0.45, levels + 0.45, "event", 0.25
            )
        for part in range(0, len(spells.time), PATIENTS):
            rows = slice(part, part + PATIENTS)
            lines = Timelines(spells.entry[rows], spells.time[rows], self._x)
            for name, (colour, _) in _STYLES.items():
                which = spells.counted[rows] & (spells.treated[rows] == (name == "treated"))
                marks[f"{name} lines {part // PATIENTS}"] = lines.lines(
                    which, colour, 4 if name == "treated" else 2
                )
        marks |= {
            "treatments": whole.dots(np.isfinite(few.wait), few.wait, "ink", 45, shape="square"),
            "events": whole.events(few.event),
            "censorings": whole.censorings(~few.event),
        }
        if self.analysis == "landmark":
            marks["landmark"] = shapes.upright(self.landmark, whole.y, "ink")
        meanings = {name: f"counted as {name}" for name in _STYLES}
        if self.analysis == "naive":
            meanings = {"treated": "ever treated", "untreated": "never treated"}
        key = [
            *((f"━ {meanings[name]}", colour) for name, (colour, _) in _STYLES.items()),
            ("■ treatment", "ink"),
            KEY_EVENT,
            KEY_CENSORED,
        ]
        if self.analysis == "landmark":
            key += [("━ not counted", "muted"), ("dashed: landmark", "ink")]
        stories = [
            f"{row}: {'untreated' if wait > time else f'treated at {wait:.1f}'}, "
            f"{'event' if event else 'censored'} at {time:.1f}"
            for row, (time, event, wait) in enumerate(zip(few.time, few.event, few.wait, strict=True), 1)
        ]
        names = whole.names([str(row + 1) for row in range(PATIENTS)])
        alt = f"{title}. {'; '.join(stories)}."
        return Chart(
            self._x.bare(),
            whole.y,
            marks,
            alt,
            160,
            title,
            key=key,
            row_names=names,
        )
