"""Find a place for a curve's name near its end, clear of every curve and of all other text. All is in pixels."""

import math
from dataclasses import dataclass

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.scene.lettering import SIZE, text_width

_CELL = 3
_FURTHEST = 110  # a name further from its curve than this is better off in the key
_NEAR = 20  # most names find a place as near as this
_GAP, _BESIDE = 8, 15


@dataclass(frozen=True)
class Text:
    """Text whose `align` edge is at x, and whose middle is at y."""

    x: float
    y: float
    text: str
    colour: str = "ink"
    align: str = "start"
    size: float = SIZE

    @property
    def width(self) -> float:
        return text_width(self.text, self.size)

    @property
    def left(self) -> float:
        return self.x - self.width * {"start": 0, "middle": 0.5, "end": 1}[self.align]

    @property
    def right(self) -> float:
        return self.left + self.width

    def moved(self, across: float = 0, down: float = 0) -> "Text":
        return Text(self.x + across, self.y + down, self.text, self.colour, self.align, self.size)


class Ground:
    """A map of a plot and its right margin, which knows where something has been drawn."""

    def __init__(self, width: float, height: float) -> None:
        self._taken = np.zeros((int(height // _CELL), int(width // _CELL)), bool)
        self._crossed = self._taken.copy()

    def add_line(self, x: Array, y: Array, guide: bool = False) -> None:
        """Record where a line is drawn. A name may cross a guide, but only if no better place is free."""
        dx, dy = x[1:] - x[:-1], y[1:] - y[:-1]
        drawn = np.isfinite(dx + dy).nonzero()[0]
        samples = np.minimum(_length(dx[drawn], dy[drawn]) / _CELL, 2000).astype(int) + 2
        segment = drawn.repeat(samples)
        first_sample = (samples.cumsum() - samples).repeat(samples)
        share = (np.arange(len(segment)) - first_sample) / (samples - 1).repeat(samples)
        along_x, along_y = x[segment] + share * dx[segment], y[segment] + share * dy[segment]
        self._mark(self._crossed if guide else self._taken, along_x, along_y)

    def add_points(self, x: Array, y: Array, radius: float) -> None:
        around = np.array([-1, 0, 1]) * radius
        self._mark(
            self._taken, (x[:, None] + around.repeat(3)).ravel(), (y[:, None] + np.tile(around, 3)).ravel()
        )

    def add_text(self, text: Text) -> None:
        top, bottom, left, right = (
            max(0, int(edge // _CELL))
            for edge in (text.y - text.size / 2, text.y + text.size / 2, text.left - 4, text.right + 4)
        )
        self._taken[top : bottom + 1, left : right + 1] = True

    def place(
        self, name: str, colour: str, x: float, y: float
    ) -> tuple[Text, tuple[float, float] | None] | None:
        """Put a name in the nearest free place to (x, y). Also give the end of a pointer to it, if it needs one."""
        found = self._best_place(name, x, y, _NEAR) or self._best_place(name, x, y, _FURTHEST)
        if found is None:
            return None
        text = Text(*found, name, colour)
        self.add_text(text)
        if text.left > x:
            tip = text.left - 2, text.y
        else:
            tip = float(min(x, text.right - 0.12 * text.width)), float(min(max(y, text.y - 7), text.y + 7))
        if math.hypot(tip[0] - x, 1.5 * (tip[1] - y)) <= _BESIDE:
            return text, None
        self.add_line(np.array([x, tip[0]]), np.array([y, tip[1]]), guide=True)
        return text, tip

    def _best_place(self, name: str, x: float, y: float, furthest: int) -> tuple[float, float] | None:
        """Find the left edge and the middle of a name's best place, searching only that far from (x, y)."""
        down, across = 6, int((text_width(name) + 6) // _CELL) + 1
        reach = furthest // _CELL + 2
        top, first = max(0, int(y // _CELL) - reach - down), max(0, int(x // _CELL) - reach - across)
        near = np.s_[
            top : max(0, int(y // _CELL) + reach + down), first : max(0, int(x // _CELL) + reach + across)
        ]
        if down > self._taken[near].shape[0] or across > self._taken[near].shape[1]:
            return None
        blocked, crossed = (_any_within(cells[near], down, across) for cells in (self._taken, self._crossed))
        left = (first + np.arange(blocked.shape[1])) * _CELL + 3.0
        middle = (top + np.arange(blocked.shape[0])[:, None] + down / 2) * _CELL
        # Straight on from the end is where a reader looks first.
        straight_on = _length(left - x - _GAP, 1.3 * (middle - y))
        nearest_x = np.minimum(np.maximum(x, left), left + text_width(name))
        cost = np.minimum(straight_on, 14 + _length(1.5 * (nearest_x - x), middle - y)) + 10 * crossed
        cost[blocked] = np.inf
        row, column = divmod(int(cost.argmin()), cost.shape[1])
        if not cost[row, column] <= furthest:
            return None
        return float(left[column]), float(middle[row, 0])

    @staticmethod
    def _mark(cells: Array, x: Array, y: Array) -> None:
        inside = (x >= 0) & (x < cells.shape[1] * _CELL) & (y >= 0) & (y < cells.shape[0] * _CELL)
        cells[(y[inside] / _CELL).astype(int), (x[inside] / _CELL).astype(int)] = True


def _length(dx: Array, dy: Array) -> Array:
    return np.sqrt(dx * dx + dy * dy)  # np.hypot is several times slower in a browser


def _any_within(cells: Array, down: int, across: int) -> Array:
    """Say, for each place of a box of that size, whether the box would cover a cell that is set."""
    return _any_in_run(_any_in_run(cells, down).T, across).T


def _any_in_run(cells: Array, length: int) -> Array:
    """Say, for each run of that many rows, which columns have a cell that is set. The run doubles at each step."""
    covered = 1
    while covered < length:
        step = min(covered, length - covered)
        cells, covered = cells[:-step] | cells[step:], covered + step
    return cells
