"""Charts laid out for the width that they have. The drawers only draw what this has placed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.scene import shapes
from kmlearn.scene.labels import Ground, Text
from kmlearn.scene.lettering import shortened, text_width, wrapped
from kmlearn.scene.model import Axis, Band, Chart, Handles, Labels, Line, Points, Scene
from kmlearn.scene.palette import DASH_SYMBOLS

Shape = Line | Band | Points | Handles

_LINE = 16
_NARROW = 520  # a chart this narrow has no margin to spare for names
_LEAST_PLOT = 282
_LEAST_BESIDE = 760
_MAX_NAMES_WHEN_NARROW = 3

_APART = 4  # pixels between two curves that a reader can tell apart


@dataclass(frozen=True)
class Frame:
    """Where a chart's plot is, in pixels from the chart's top left."""

    chart: Chart
    left: float
    top: float
    width: float
    height: float

    def across(self, x: ArrayLike) -> Any:
        return self.left + (np.asarray(x, float) - self.chart.x.low) / self.chart.x.span * self.width

    def down(self, y: ArrayLike) -> Any:
        return self.top + (self.chart.y.high - np.asarray(y, float)) / self.chart.y.span * self.height

    def values_at(self, across: ArrayLike, down: ArrayLike) -> tuple[Array, Array]:
        x, y = self.chart.x, self.chart.y
        return (
            x.low + (np.asarray(across, float) - self.left) / self.width * x.span,
            y.high - (np.asarray(down, float) - self.top) / self.height * y.span,
        )


@dataclass(frozen=True)
class Drawing:
    """`shapes` are in the data's units, and text is in pixels. `labels` is the text that belongs to marks."""

    frame: Frame
    width: float
    height: float
    shapes: dict[str, Shape]
    margin_text: list[Text]
    labels: list[Text]


@dataclass(frozen=True)
class Layout:
    """`side_width` is 0 if tables and side charts go under the words, and not beside the charts."""

    charts: list[Drawing]
    side_charts: list[Drawing]
    side_width: int


def lay_out(scene: Scene, width: float, *, live: bool = False, height: float | None = None) -> Layout:
    """A `live` scene has its handles and prompts. With a `height`, the charts grow to fill it."""
    side = 0
    has_task = live and scene.controls.is_task
    if width >= _LEAST_BESIDE and scene.charts and (scene.tables or scene.side_charts or has_task):
        # By the headings alone, so that the charts keep their width as rows are added.
        columns = max((len(table.header) for table in scene.tables), default=7)
        side = 380 if has_task else min(max(52 * columns, 310), 400)
    stretch = 1.0
    if height and scene.charts:
        plots = sum(chart.height for chart in scene.charts)
        margins = sum(drawing.height for drawing in _stack(scene.charts, width - side, live, 1)) - plots
        stretch = min(max((height - margins) / plots, 0.75), 2)
    return Layout(
        _stack(scene.charts, width - side, live, stretch),
        _stack(scene.side_charts, side or width, live, stretch),
        side,
    )


def on_a_projector(scene: Scene, width: float, height: float) -> tuple[float, float]:
    """How much to enlarge a scene for a screen of that size, and the height that its charts can then fill."""
    scale = max(1.25, round(min(width / 1093, height / 614), 2))
    rows = 0 if scene.controls.is_task else len(scene.controls.top) + len(scene.controls.under)
    return scale, height / scale - 170 - 32 * rows


def _stack(charts: Sequence[Chart], width: float, live: bool, stretch: float) -> list[Drawing]:
    """Charts one above another share their margins, so that their axes line up."""
    right = 10 if width < _NARROW else 124 if any(chart.counts for chart in charts) else 92
    ticks = [text_width(words.number(tick)) for chart in charts for tick in chart.y.ticks]
    names = [text_width(name[:40], 11) for chart in charts for _, name, _ in chart.row_names]
    left = 5 + max(12, *ticks, min(max(names, default=0), 66, max(27, width - right - _LEAST_PLOT - 5)))
    return [
        draw_chart(
            Frame(chart, round(left), 0, width - round(left) - right, round(chart.height * stretch)),
            width,
            live,
        )
        for chart in charts
    ]


def draw_chart(frame: Frame, width: float, live: bool) -> Drawing:
    """Place one chart's text and shapes around a plot of a given position and size."""
    chart = frame.chart
    labels = _beside_marks(frame, width)
    names, pointers, key = _names(frame, width, labels)
    header = _header(chart, key, width, live)
    top = max((text.y for text in header), default=-6) + 12
    footer = _footer(frame, width)
    below = max((text.y for text in footer), default=frame.height - 5) + 9

    def lowered(texts: list[Text]) -> list[Text]:
        return [text.moved(down=top) for text in texts]

    drawn = {name: mark for name, mark in chart.marks.items() if not isinstance(mark, Labels)}
    drawn = {name: mark for name, mark in drawn.items() if live or not isinstance(mark, Handles)}
    return Drawing(
        replace(frame, top=top),
        width,
        top + below,
        {**_rules(frame), "name pointers": pointers, **drawn},
        [*header, *lowered([*_left_margin(frame), *footer])],
        lowered([*labels, *names]),
    )


def _rules(frame: Frame) -> dict[str, Line]:
    return _grid_and_axis(frame.chart.x, frame.chart.y, tuple(_ticks_that_fit(frame)), frame.height)


@lru_cache(32)  # they stay the same while a slider moves
def _grid_and_axis(x: Axis, y: Axis, shown: tuple[int, ...], height: float) -> dict[str, Line]:
    rules = {"grid": Line(*shapes.segments(x.low, x.high, y.ticks, y.ticks), "grid", 1)} if y.ticks else {}
    if x.ticks:
        ticks, pixel = np.array(x.ticks)[list(shown)], y.span / height
        foot = y.low + pixel
        base, marks = (
            shapes.segments(x.low, x.high, foot, foot),
            shapes.segments(ticks, ticks, foot, foot + 4 * pixel),
        )
        rules["axis"] = Line(*shapes.joined([base, marks]), "muted", 1)
    return rules


def _header(chart: Chart, names: list[tuple[str, str]], width: float, live: bool) -> list[Text]:
    """The titles and the key, run together in as many lines as they need."""
    title = chart.prompt if live and chart.prompt else chart.title
    entries = [
        (chart.y.title, "ink"),
        *((line, "muted") for line in wrapped(title, width - 4)),
        *chart.key,
        *names,
    ]
    texts: list[Text] = []
    x, y = 2.0, _LINE / 2 + 2
    for entry, colour in entries:
        if text := shortened(entry, width - 4):
            if x + text_width(text) > width - 2:
                x, y = 2, y + _LINE
            texts.append(Text(x, y, text, colour))
            x = texts[-1].right + 12
    return texts


def _left_margin(frame: Frame) -> list[Text]:
    chart, edge = frame.chart, frame.left - 4
    ticks = zip(frame.down(chart.y.ticks).tolist(), chart.y.ticks, strict=True)
    rows = zip(frame.down([level for level, _, _ in chart.row_names]).tolist(), chart.row_names, strict=True)
    texts = [Text(edge, y, words.number(tick), "muted", "end") for y, tick in ticks]
    texts += [Text(edge, y, shortened(name, edge, 11), colour, "end", 11) for y, (_, name, colour) in rows]
    for every in range(1, len(texts)):
        if np.abs(np.diff([text.y for text in texts[::every]])).min() >= texts[0].size + 1:
            return texts[::every]
    return texts[:1]


def _ticks_that_fit(frame: Frame) -> list[int]:
    """Every tick, or every second or fifth, so that those left are round too."""
    x, rows = frame.chart.x, frame.chart.counts
    if len(x.ticks) < 2:
        return list(range(len(x.ticks)))
    step = x.ticks[1] - x.ticks[0]
    widest = max(
        map(text_width, [*map(words.number, x.ticks), *(count for row in rows for count in row.counts)])
    )
    apart = step / x.span * frame.width
    every = next((every for every in (1, 2, 4, 5) if every * apart >= 1.5 * widest + 14), len(x.ticks))
    return [i for i, tick in enumerate(x.ticks) if round(tick / step) % every == 0]


def _footer(frame: Frame, width: float) -> list[Text]:
    """The ticks, the title of the axis, and the rows of counts."""
    chart, shown, y = frame.chart, _ticks_that_fit(frame), frame.height + 10
    across = frame.across(chart.x.ticks).tolist()

    def under_ticks(texts: Sequence[str], colour: str) -> list[Text]:
        places = [Text(across[i], y, texts[i], colour, "middle") for i in shown]
        return [_kept_inside(text, width) for text in places]

    texts = under_ticks([words.number(tick) for tick in chart.x.ticks], "muted")
    if chart.x.title:
        for line in wrapped(chart.x.title, width - 4):
            y += _LINE
            texts.append(_kept_inside(Text(frame.left + frame.width / 2, y, line, "ink", "middle"), width))
    ends = [text.right for row in chart.counts for text in under_ticks(row.counts, row.colour)]
    for row in chart.counts:
        y += _LINE
        at = 2 if width < _NARROW else max(frame.left + frame.width, *ends) + 8
        texts.append(Text(at, y, shortened(row.name, width - at - 2), row.colour))
        y += (_LINE - 1) * (width < _NARROW)
        texts += under_ticks(row.counts, row.colour)
    return texts


def _kept_inside(text: Text, width: float) -> Text:
    shift = max(0, 1 - text.left) - max(0, text.right + 1 - width)
    return text.moved(across=shift) if shift else text


def _beside_marks(frame: Frame, width: float) -> list[Text]:
    texts = []
    for mark in frame.chart.marks.values():
        if isinstance(mark, Labels):
            places = zip(
                frame.across(mark.x).tolist(),
                frame.down(mark.y).tolist(),
                mark.text,
                mark.colours,
                strict=True,
            )
            for x, y, label, colour in places:
                label = shortened(label, width - 2, mark.size)
                text = Text(x + mark.dx, y + mark.dy, label, colour, mark.align, mark.size)
                if text.right > width and mark.dx:
                    text = replace(text, x=x - mark.dx, align="end")
                texts.append(_kept_inside(text, width))
    return texts


def _names(frame: Frame, width: float, labels: list[Text]) -> tuple[list[Text], Line, list[tuple[str, str]]]:
    """The curves' names, the pointers to those that had to move away, and key entries for any with no room."""
    marks = list(frame.chart.marks.values())
    named = [
        (mark, end) for mark in marks if isinstance(mark, Line) and mark.name and (end := shapes.end_of(mark))
    ]
    texts, pointers, key = [], [], []
    ground = _ground(frame, width, labels) if named else None
    for line, (x, y) in sorted(named, key=lambda pair: -pair[1][1]):
        end = frame.across(x) - frame.left, min(max(frame.down(y), 0), frame.height)
        crowded = width < _NARROW and len(named) > _MAX_NAMES_WHEN_NARROW
        found = ground.place(shortened(line.name, 170), line.colour, *end) if ground and not crowded else None
        if not found or _is_beyond_another(frame, found[0], line, [other for other, _ in named]):
            key.append((f"{DASH_SYMBOLS[line.dash]} {line.name}", line.colour))
            continue
        text, tip = found
        texts.append(text.moved(across=frame.left))
        if tip:
            pointers.append(frame.values_at(np.array([end[0], tip[0]]) + frame.left, [end[1], tip[1]]))
    return texts, Line(*shapes.joined(pointers), "muted", 0.7, guide=True), key


def _is_beyond_another(frame: Frame, name: Text, own: Line, lines: Sequence[Line]) -> bool:
    """Say whether another curve runs between a name and its own curve, so that a reader would confuse them."""
    across = frame.left + name.left + name.width / 2

    def height_of(line: Line) -> float:
        x = frame.across(line.x)
        if not (x[0] <= across <= x[-1] and (np.diff(x) >= 0).all()):
            return np.nan
        return float(np.interp(across, x, frame.down(line.y)))

    top, bottom = sorted((height_of(own), name.y))
    return any(top + _APART < height_of(line) < bottom - _APART for line in lines if line is not own)


def _ground(frame: Frame, width: float, labels: list[Text]) -> Ground:
    ground = Ground(width - frame.left, frame.height)
    marks = frame.chart.marks.values()
    for guide in (False, True):
        if lines := [(mark.x, mark.y) for mark in marks if isinstance(mark, Line) and mark.guide == guide]:
            x, y = shapes.joined(lines)
            ground.add_line(frame.across(x) - frame.left, frame.down(y), guide)
    for mark in marks:
        if isinstance(mark, Points):
            ground.add_points(frame.across(mark.x) - frame.left, frame.down(mark.y), mark.size**0.5 / 2)
    for text in labels:
        ground.add_text(text.moved(across=-frame.left))
    return ground
