"""Building blocks of charts: staircases, segments, rules and cursors."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from kmlearn.core.arrays import Array
from kmlearn.scene.model import Axis, Band, Handles, Line, Mark, Points

COLUMNS = 500  # about one for each pixel across a chart
GRIPS = 22
_NOTHING, _PEN_UP = np.array([]), np.array([np.nan])


def thinned(x: Array, columns: int = COLUMNS) -> Array:
    """Choose which of the sorted x are worth drawing: all if they are few, and otherwise the last in each column."""
    if len(x) <= columns or x[-1] == x[0]:
        return np.arange(len(x))
    return np.unique(x.searchsorted(np.linspace(x[0], x[-1], columns), "right") - 1)


def staircase(
    time: Array, values: Array, first: float, begin: float, end: float, columns: int = COLUMNS
) -> tuple[Array, Array]:
    """Give the corners of a right-continuous step function from `begin` to `end`. It starts at `first`.

    >>> x, y = staircase(np.array([2.0, 9.0]), np.array([0.5, 0.0]), 1, 0, 5)
    >>> x.tolist(), y.tolist()
    ([0.0, 2.0, 2.0, 5.0], [1.0, 1.0, 0.5, 0.5])
    """
    start, stop = time.searchsorted(begin), time.searchsorted(end, "right")
    shown = start + thinned(time[start:stop], columns)
    levels = np.concatenate([[values[start - 1] if start else first], values[shown]])
    return np.concatenate([[begin], time[shown].repeat(2), [end]]), levels.repeat(2)


def segments(x_from: ArrayLike, x_to: ArrayLike, y_from: ArrayLike, y_to: ArrayLike) -> tuple[Array, Array]:
    """Join separate straight segments into the x and y of one Line."""
    # Each row has a segment's two ends, and then NaN to lift the pen.
    x, y = np.full((2, np.broadcast(x_from, x_to, y_from, y_to).size, 3), np.nan)
    x[:, 0], x[:, 1], y[:, 0], y[:, 1] = x_from, x_to, y_from, y_to
    return x.ravel(), y.ravel()


def boxes(
    left: ArrayLike, right: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, opacity: float
) -> Band:
    """Join filled rectangles into one Band that has no thickness between them."""
    x0, x1, y0, y1 = np.broadcast_arrays(*map(np.atleast_1d, (left, right, low, high)))
    x, top = np.column_stack([x0, x0, x1, x1]), np.column_stack([y0, y1, y1, y0])
    return Band(x.ravel(), y0.repeat(4), top.ravel(), colour, opacity)


def joined(curves: Sequence[tuple[ArrayLike, ArrayLike]]) -> tuple[Array, Array]:
    """Join several curves into the x and y of one Line."""
    x, y = [_NOTHING], [_NOTHING]
    for curve_x, curve_y in curves:
        x += [np.asarray(curve_x), _PEN_UP]
        y += [np.asarray(curve_y), _PEN_UP]
    return np.concatenate(x), np.concatenate(y)


def upright(x: float, y: Axis, colour: str = "muted", width: float = 1) -> Line:
    """Make a dashed line across the whole height of a chart."""
    return Line([x, x], [y.low, y.high], colour, width, "dashed", guide=True)


def end_of(line: Line) -> tuple[float, float] | None:
    """Find the last point of a line that is drawn."""
    x, y = np.asarray(line.x, dtype=float), np.asarray(line.y, dtype=float)
    drawn = np.flatnonzero(np.isfinite(x + y))
    return (x[drawn[-1]], y[drawn[-1]]) if drawn.size else None


def cursor(time: float, y: Axis) -> dict[str, Mark]:
    """Make an upright line that can be dragged anywhere along its length, with a knob at its foot to show that."""
    return {
        "cursor": upright(time, y, "ink"),
        "knob": knob(time, y.low + 0.05 * y.span),
        "time": Handles(np.full(GRIPS, time), along(y), live=True),
    }


def along(axis: Axis) -> Array:
    """Give the places of handles that together cover a line across a chart."""
    return np.linspace(axis.low, axis.high, GRIPS)


def knob(x: float, y: float) -> Points:
    return Points([x], [y], "ink", "square", hollow=True, size=110)
