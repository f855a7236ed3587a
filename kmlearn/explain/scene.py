"""What an explainer shows, as plain data. The live widget and the still picture are both drawn from it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from kmlearn.explain import words

# Pixels. Stacked charts share them, so their axes line up; curve labels go in the right margin.
MARGIN_LEFT, MARGIN_RIGHT = 62, 112


@dataclass(frozen=True)
class Line:
    """A polyline. NaN lifts the pen, so one Line can hold many segments or curves."""

    x: ArrayLike
    y: ArrayLike
    colour: str
    width: float = 2
    dash: str = "solid"
    opacity: float = 1


@dataclass(frozen=True)
class Band:
    x: ArrayLike
    low: ArrayLike
    high: ArrayLike
    colour: str
    opacity: float = 0.22


@dataclass(frozen=True)
class Points:
    """Markers. `size` is an area in square pixels; `shape` is circle, diamond or square."""

    x: ArrayLike
    y: ArrayLike
    colour: str
    shape: str = "circle"
    hollow: bool = False
    size: float = 60
    opacity: float = 1


@dataclass(frozen=True)
class Labels:
    """Plain text at data positions, moved by (dx, dy) pixels; dy counts downwards."""

    x: ArrayLike
    y: ArrayLike
    text: Sequence[str]
    colour: str | Sequence[str] = "ink"
    align: str = "start"
    dx: int = 0
    dy: int = 0
    size: int = 12

    @property
    def colours(self) -> list[str]:
        return [self.colour] * len(self.text) if isinstance(self.colour, str) else list(self.colour)


@dataclass(frozen=True)
class Handles:
    """Places that can be dragged `along` "x" or "y". A still picture leaves them out.

    A `live` handle reports while it moves. Any other reports when it is let go, and can be clicked.
    """

    x: ArrayLike
    y: ArrayLike
    along: str = "x"
    live: bool = False
    diameter: float = 18


Mark = Line | Band | Points | Labels | Handles


@dataclass(frozen=True)
class Axis:
    """An axis with no ticks is not drawn."""

    low: float
    high: float
    ticks: tuple[float, ...] = ()
    title: str = ""

    @property
    def span(self) -> float:
        return self.high - self.low

    @property
    def tick_labels(self) -> list[str]:
        return [words.number(tick) for tick in self.ticks]

    def bare(self) -> Axis:
        """The same range, for a chart that borrows the axis of the one below it."""
        return Axis(self.low, self.high)


def nice_step(rough: float) -> float:
    """The smallest of 1, 2, 5, 10, 20, ... that is at least `rough`."""
    power = 10.0 ** math.floor(math.log10(max(rough, 1e-300)))
    return next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= rough * (1 - 1e-9))


def picking_step(span: float) -> float:
    """The step of a slider or a drag over a span. Whole numbers, such as day 365, stay within reach."""
    step = nice_step(span / 100)
    return min(step, 1) if span <= 2000 else step


def on_grid(value: float, step: float, low: float, high: float) -> float:
    """The nearest multiple of `step`, kept between `low` and `high`."""
    return min(max(float(f"{round(value / step) * step:.12g}"), low), high)


def axis_over(low: float, high: float, title: str = "", most_ticks: int = 8, pad: float = 0.03) -> Axis:
    """An axis with round ticks, and a little room so that markers at the ends are whole."""
    if high - low <= max(1e-9 * abs(high), 1e-200):
        high = low + max(1, abs(low) / 10)
    step, room = nice_step((high - low) / most_ticks), (high - low) * pad
    multiples = range(math.ceil(low / step - 1e-9), math.floor((high + room) / step + 1e-9) + 1)
    return Axis(low - room, high + room, tuple(float(f"{k * step:.12g}") for k in multiples), title)


def time_axis(end: float, unit: str | None, begin: float = 0) -> Axis:
    return axis_over(begin, end, f"Time ({words.clipped(unit, 30)})" if unit else "Time", 9, pad=0.02)


def share_axis(title: str = "Survival S(t)") -> Axis:
    return Axis(-0.04, 1.05, (0, 0.25, 0.5, 0.75, 1), title)


@dataclass(frozen=True)
class Chart:
    """Marks are drawn in order. Their keys let a live chart change only those that differ."""

    x: Axis
    y: Axis
    marks: Mapping[str, Mark]
    alt: str
    height: int = 240
    title: str = ""
    margin_right: int = MARGIN_RIGHT

    @property
    def margins(self) -> dict[str, int]:
        top, bottom = 22 if self.title else 6, 40 if self.x.ticks else 2
        return {"top": top, "bottom": bottom, "left": MARGIN_LEFT, "right": self.margin_right}

    @property
    def all_marks(self) -> dict[str, Mark]:
        title = Labels([self.x.low], [self.y.high], [self.title], "muted", dy=-11)
        return {**self.marks, "title": title} if self.title else dict(self.marks)


@dataclass(frozen=True)
class Table:
    """Cells are finished text. `current` is the row to highlight; `colours` go by column heading."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    current: int | None = None
    colours: Mapping[str, str] | None = None
    words_first: bool = False
    widths: Sequence[int] = ()  # in characters, so that columns stay put as rows are added


def window(rows: int, current: int, most: int) -> range:
    """At most `most` consecutive rows, the last of which is `current` once that has moved far enough."""
    first = max(0, min(current + 1, rows) - most)
    return range(first, min(rows, first + most))


# A line of a formula: plain pieces, and (text, meaning) for the pieces that take a colour or are "cancelled".
Formula = Sequence[str | tuple[str, str]]


def formula_text(formula: Formula) -> str:
    return "".join(piece if isinstance(piece, str) else piece[0] for piece in formula)


@dataclass(frozen=True)
class Scene:
    """`summary` is the widget's repr. All text is plain: whoever draws it escapes it."""

    summary: str
    sentence: str
    charts: Sequence[Chart] = ()
    formulas: Sequence[Formula] = ()
    tables: Sequence[Table] = ()
    side_charts: Sequence[Chart] = ()
