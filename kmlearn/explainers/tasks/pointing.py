"""The kinds of answer that are given on the picture. A touch only writes the text that could have been typed."""

import re
from collections.abc import Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from numbers import Integral
from typing import Any

import numpy as np

from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.core.curve import Curve, curve_of
from kmlearn.core.errors import DataError
from kmlearn.core.text import listing
from kmlearn.explainers.answer_controls import box_rows
from kmlearn.explainers.tasks.kinds import (
    ENTER,
    AnswerKind,
    Judgement,
    TypeNumber,
    WrongAnswers,
    read_number,
    say,
)
from kmlearn.explainers.tasks.table import box_texts, with_box_text
from kmlearn.practice.answer_texts import MAX_ANSWER_LENGTH
from kmlearn.practice.answers import UnreadableError
from kmlearn.practice.problem import Grid
from kmlearn.scene import shapes
from kmlearn.scene.axes import on_grid, picking_step
from kmlearn.scene.controls import ControlRow, TextBox, note, row
from kmlearn.scene.model import Axis, Chart, Line, Mark, Points

_HEIGHT_FOR_A_FINGER = 270  # in pixels, of a chart on which the student marks a height

_EXACT_WITHIN = 0.01  # of the length of the axis


def _with_last(charts: Sequence[Chart], marks: Mapping[str, Mark], **changes: Any) -> list[Chart]:
    """The charts, with these marks added to the last, which is always the one with the curve."""
    if not charts:
        raise DataError("This task is done on a chart, and there is none. Give it another start.")
    return [*charts[:-1], replace(charts[-1], marks={**charts[-1].marks, **marks}, **changes)]


class Pick(AnswerKind):
    """Some of the subjects, picked by their timelines in the first chart."""

    def __init__(self, answer: Set[Any], wrong: WrongAnswers, label: str) -> None:
        if not answer or not all(
            isinstance(number, Integral) and int(number) > 0 for number in (*answer, *wrong)
        ):
            raise DataError("Give subjects by their numbers, counted from 1, as in {7, 8, 9}.")
        super().__init__(wrong)
        self.answer, self.label = {int(number) for number in answer}, label or "Your selection"

    def _timelines(self, charts: Sequence[Chart]) -> Chart:
        if not charts or len(charts[0].row_names) < max(self.answer):
            raise DataError(
                f"This task needs a picture with a named timeline for subject {max(self.answer)}."
            )
        return charts[0]

    def _picked(self, given: str, chart: Chart) -> set[int]:
        items, size = re.sub(r"[,;]|\band\b", " ", given[:MAX_ANSWER_LENGTH]).split(), len(chart.row_names)
        if not items or not set(items) <= {str(number + 1) for number in range(size)}:
            raise UnreadableError(
                f"Select their lines in the chart, or type their numbers, from 1 to {size}."
            )
        return set(map(int, items))

    def entry_rows(self, given: str, marks: Sequence[str], explainer: Any) -> list[ControlRow]:
        return box_rows([TextBox(self.label, ENTER, given, "long", "select lines, or type their numbers")])

    def judge(self, given: str, explainer: Any, charts: Sequence[Chart]) -> Judgement:
        misplaced = sorted(self._picked(given, self._timelines(charts)) ^ self.answer)
        replies = dict.fromkeys(say(self.wrong[who], explainer) for who in misplaced if who in self.wrong)
        mistakes = dict.fromkeys(self.mistakes[who] for who in misplaced if who in self.mistakes)
        return Judgement(not misplaced, " ".join(list(replies)[:2]), tuple(mistakes))

    def quoted(self, given: str) -> str:
        return f"You selected {words.clipped(given, 80)}."

    @property
    def solved(self) -> str:
        return f"The answer is {listing([str(number) for number in sorted(self.answer)])}."

    def drawn(self, charts: Sequence[Chart], given: str, is_done: bool) -> Sequence[Chart]:
        chart, levels = self._timelines(charts), np.array([])
        with suppress(UnreadableError):
            levels = 1.0 - np.array(sorted(self._picked(given, chart)))
        picked = shapes.boxes(chart.x.low, chart.x.high, levels - 0.42, levels + 0.42, "at-risk", 0.22)
        # A finger needs more room than the eye does.
        height = max(chart.height, min(28 * len(chart.row_names), 360))
        marks = {"picked": picked, **chart.marks}
        return [replace(chart, marks=marks, height=height, touch="" if is_done else "tap"), *charts[1:]]

    def touched(self, given: str, chart: Chart, x: Array, y: Array) -> str:
        picked = {int(np.clip(round(-y[-1]), 0, len(chart.row_names) - 1)) + 1}
        with suppress(UnreadableError):
            picked ^= self._picked(given, chart)
        return " ".join(map(str, sorted(picked)))


class Place(TypeNumber):
    """A number that is marked on the last chart: a height at `time`, or else a time at `height`."""

    def __init__(
        self,
        answer: float | Fraction,
        wrong: WrongAnswers,
        within: float | None,
        label: str,
        time: float | None,
        height: float | None,
    ) -> None:
        usual_label = "Or type the time" if time is None else "Or type the height of your mark"
        super().__init__(answer, wrong, within, label or usual_label)
        self.time, self.height = time, height

    def tolerance(self, charts: Sequence[Chart]) -> float:
        return 0.03 * self._axis(charts).span if self.within is None else self.within

    def _axis(self, charts: Sequence[Chart]) -> Axis:
        return charts[-1].x if self.time is None else charts[-1].y

    def judge(self, given: str, explainer: Any, charts: Sequence[Chart]) -> Judgement:
        if not given.strip():
            raise UnreadableError("First mark a point on the dashed line in the chart, or type a number.")
        axis = self._axis(charts)
        if not axis.low <= (value := read_number(self._without_separators(given))) <= axis.high:
            low, high = (words.number(tick) for tick in (axis.ticks[0], axis.ticks[-1]))
            raise UnreadableError(f"That number is outside the chart. Its axis goes from {low} to {high}.")
        judgement = super().judge(given, explainer, charts)
        if judgement.is_right and abs(value - self.answer) > _EXACT_WITHIN * axis.span:
            # A wrong rule can give a number that is near, and it must not seem to be confirmed.
            return Judgement(True, f"That is close enough, but it is not exact. {self.solved}")
        return judgement

    def drawn(self, charts: Sequence[Chart], given: str, is_done: bool) -> Sequence[Chart]:
        chart, value = _with_last(charts, {})[-1], np.nan
        with suppress(UnreadableError):
            value = read_number(self._without_separators(given))
        if self.time is None:
            level = self.height or 0
            rail, x, y = (
                Line([chart.x.low, chart.x.high], [level] * 2, "yours", 1, "dashed", guide=True),
                value,
                level,
            )
        else:
            rail, x, y = shapes.upright(self.time, chart.y, "yours"), self.time, value
        marks: dict[str, Mark] = {"rail": rail}
        if chart.x.low <= x <= chart.x.high and chart.y.low <= y <= chart.y.high:
            marks["your point"] = Points([x], [y], "yours", size=130)
            marks["yours"] = Line([x, x], [y, y], "yours", name=f"you: {words.number(round(value, 3))}")
        height = chart.height if self.time is None else max(chart.height, _HEIGHT_FOR_A_FINGER)
        return _with_last(charts, marks, touch="" if is_done else "point", height=height)

    def touched(self, given: str, chart: Chart, x: Array, y: Array) -> str:
        if self.time is not None:
            return f"{on_grid(y[-1], picking_step(chart.y.span) / 2, chart.y.ticks[0], chart.y.ticks[-1]):g}"
        return f"{on_grid(x[-1], picking_step(chart.x.span), chart.x.ticks[0], chart.x.high):g}"


class Sketch(AnswerKind):
    """A curve that is drawn on the last chart, or typed as a few heights.

    A drawing is kept as DRAWN heights at evenly spaced times, with ? where nothing has been drawn.
    """

    TYPED, DRAWN = 5, 50
    _TOLERANCE = 0.07  # in the mean distance between two curves

    def __init__(self, answer: Curve) -> None:
        super().__init__({})
        self.answer, cohort = answer, answer.cohort
        self.wrong_curves: dict[str, Curve] = {}  # by the name of the mistake
        if cohort.event.all():
            return
        censored = words.subjects(cohort, np.flatnonzero(~cohort.event))
        self.wrong = {
            "censored_dropped": f"Your sketch seems to leave out {censored}. "
            "But they are at risk until they are censored, so they count until then.",
            "censoring_as_event": f"Your sketch seems to count {censored} as events. "
            "But the curve stays level at a censored time.",
            "censored_as_survivors": f"Your sketch seems to treat {censored} as if they never had the event. "
            "But they may have had the event after they were censored, when nobody was watching.",
        }
        self.mistakes = {name: name for name in self.wrong}
        mistaken_cohorts = {
            "censored_dropped": cohort.select(cohort.event) if cohort.event.any() else cohort,
            "censoring_as_event": cohort.replace(event=None, cause=None),
            "censored_as_survivors": cohort.replace(
                time=np.where(cohort.event, cohort.time, answer.last_time)
            ),
        }
        self.wrong_curves = {name: curve_of(each) for name, each in mistaken_cohorts.items()}

    def times(self, count: int) -> Array:
        """The middle of each of `count` equal intervals of follow-up. For the boxes, it is rounded if there is room."""
        length = (self.answer.last_time - self.answer.start) / count
        middles = self.answer.start + (np.arange(count) + 0.5) * length
        return middles.round() if count == self.TYPED and length > 4 else middles

    def _items(self, given: str) -> list[str]:
        """The text of each height. Those from the boxes are joined by ";", and any others by spaces."""
        if given.count(";") == self.TYPED - 1:
            return box_texts(given, self.TYPED)
        return re.split(r"[,;]?\s+|;", given.strip()[: 10 * self.DRAWN])

    def _typed_items(self, given: str) -> list[str]:
        items = self._items(given)
        return items if len(items) == self.TYPED else [""] * self.TYPED

    def _heights(self, given: str) -> Array:
        items = self._items(given)
        if len(items) not in (self.TYPED, self.DRAWN) or not all(items):
            raise UnreadableError("Draw on the chart from left to right, or type a height in every box.")
        heights = np.array([np.nan if item == "?" else read_number(item) for item in items])
        if ((heights < 0) | (heights > 1)).any():
            raise UnreadableError("Each height must be between 0 and 1.")
        return heights

    def entry_rows(self, given: str, marks: Sequence[str], explainer: Any) -> list[ControlRow]:
        times = [words.number(float(f"{time:.3g}")) for time in self.times(self.TYPED)]
        boxes = [
            TextBox(f"The height at {time}", ("enter_in_box", box), text)
            for box, (time, text) in enumerate(zip(times, self._typed_items(given), strict=True))
        ]
        advice = row(note("Draw on the chart, or type the height of the curve at these times."))
        return [advice, *box_rows(boxes, Grid(["Time", *times], ["Height"]))]

    def with_box(self, given: str, box: int, text: str) -> str:
        return with_box_text(self._typed_items(given), box, text)

    def judge(self, given: str, explainer: Any, charts: Sequence[Chart]) -> Judgement:
        heights = self._heights(given)
        if np.isnan(heights).mean() > 0.2:
            last = words.number(self.answer.last_time)
            raise UnreadableError(f"Your sketch is not finished. Draw it all the way across, to {last}.")

        def distance(curve: Curve) -> float:
            return float(
                np.nanmean(np.abs(curve(np.minimum(self.times(len(heights)), curve.last_time)) - heights))
            )

        error = distance(self.answer)
        for mistake, curve in sorted(self.wrong_curves.items(), key=lambda pair: distance(pair[1])):
            # A mistake is named only if it fits much better than the right curve does.
            if distance(curve) < min(self._TOLERANCE, 0.6 * error):
                return self._foreseen(mistake)
        if error <= self._TOLERANCE:
            return Judgement(True)
        if np.nanmax(heights - np.fmin.accumulate(heights)) > 0.15:
            return Judgement(False, "Your curve rises, but the proportion without the event can never rise.")
        return Judgement(False)

    def drawn(self, charts: Sequence[Chart], given: str, is_done: bool) -> Sequence[Chart]:
        marks = {}
        with suppress(UnreadableError):
            heights = self._heights(given)
            marks["yours"] = Line(self.times(len(heights)), heights, "yours", 3, name="your sketch")
        return _with_last(charts, marks, touch="" if is_done else "stroke")

    def touched(self, given: str, chart: Chart, x: Array, y: Array) -> str:
        """A stroke replaces the part that it passes over."""
        times, heights = self.times(self.DRAWN), np.full(self.DRAWN, np.nan)
        if len(self._items(given)) == self.DRAWN:
            with suppress(UnreadableError):
                heights = self._heights(given)
        order, reach = np.argsort(x, kind="stable"), (times[1] - times[0]) / 2
        under = (x.min() - reach <= times) & (times <= x.max() + reach)
        heights[under] = np.interp(times[under], x[order], y[order]).clip(0, 1)
        return " ".join("?" if np.isnan(height) else f"{height:.3f}" for height in heights)
