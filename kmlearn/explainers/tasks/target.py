"""A goal that is a number in a range. It is drawn on the chart, and a live sentence says how near it is."""

import math
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

from kmlearn.core import words
from kmlearn.core.errors import DataError, check_choice
from kmlearn.scene import shapes
from kmlearn.scene.model import Chart, Line, Mark

_ROUNDING_ERROR = 1e-9
_HALF_WIDTH = 0.06  # of a goal at one time, as a proportion of the time axis


@dataclass(frozen=True)
class Target:
    """A number that the student must bring into a range. Give it, or a list of them, as a task's answer.

    Parameters
    ----------
    name : str
        Begins the live sentence, as in "The estimate at 12 months".
    measure : function of the explainer
        The number now. It may be NaN, where there is none.
    at_least, at_most : float
        The ends of the range. Give one or both.
    axis : {"y", "x"}
        The axis of the chart on which the range is shaded. By default it is not drawn.
    at_time : float
        The range is shaded on the y axis, at this time only.
    chart : int
        Which of the task's charts it is drawn on. By default, the last.
    sentence : function of the explainer
        Gives the live sentence, for a goal that the student does not think of as raising or lowering a number.
    """

    name: str
    measure: Callable[[Any], float]
    _: KW_ONLY
    at_least: float = -math.inf
    at_most: float = math.inf
    axis: Literal["x", "y"] | None = None
    at_time: float | None = None
    chart: int = -1
    sentence: Callable[[Any], str] | None = None

    def __post_init__(self) -> None:
        if self.at_least > self.at_most or (math.isinf(self.at_least) and math.isinf(self.at_most)):
            raise DataError("A Target needs at_least, at_most or both, and at_least cannot be the larger.")
        if self.axis is not None:
            check_choice("axis", self.axis, ("x", "y"))

    def __call__(self, explainer: Any) -> bool:
        """Whether the number is in the range now."""
        return self._contains(self.measure(explainer))

    def _contains(self, value: float) -> bool:
        return bool(self.at_least - _ROUNDING_ERROR <= value <= self.at_most + _ROUNDING_ERROR)

    def progress(self, explainer: Any) -> str:
        """The number now, the goal, and how far apart they are."""
        if self.sentence is not None:
            return f"✓ {self.sentence(explainer)}" if self(explainer) else self.sentence(explainer)
        value, goal = float(self.measure(explainer)), f"The goal is {self._range_in_words()}"
        if not math.isfinite(value):
            return f"{self.name} has no value now. {goal}."
        now = f"{self.name} is now {_written(value)}"
        if self._contains(value):
            return f"✓ {now}. {goal}, so this goal is met."
        if value < self.at_least:
            side, distance = "below", self.at_least - value
        else:
            side, distance = "above", value - self.at_most
        amount = _written(distance) if distance >= 0.001 else "just"
        return f"{now}, which is {amount} {side} the goal. {goal}."

    def _range_in_words(self) -> str:
        if math.isinf(self.at_most):
            return f"{_written(self.at_least)} or more"
        if math.isinf(self.at_least):
            return f"{_written(self.at_most)} or less"
        if self.at_least == self.at_most:
            return _written(self.at_least)
        return f"between {_written(self.at_least)} and {_written(self.at_most)}"

    def drawn(self, charts: Sequence[Chart], key: str) -> Sequence[Chart]:
        """The charts, with the range shaded behind the marks of one of them."""
        if self.axis is None and self.at_time is None:
            return charts
        if not -len(charts) <= self.chart < len(charts):
            raise DataError(f"The goal is drawn on chart {self.chart}, but the task shows no such chart.")
        changed, chart = list(charts), charts[self.chart]
        marks = {**self._marks(chart, key), **chart.marks}
        alt = f"{chart.alt} The goal, {self._range_in_words()}, is shaded."
        changed[self.chart] = replace(chart, marks=marks, alt=alt)
        return changed

    def _marks(self, chart: Chart, key: str) -> dict[str, Mark]:
        x, y = chart.x, chart.y
        edges = [edge for edge in (self.at_least, self.at_most) if math.isfinite(edge)]
        if self.axis == "x":
            left, right, low, high = max(self.at_least, x.low), min(self.at_most, x.high), y.low, y.high
            outline = shapes.segments(edges, edges, low, high)
        else:
            left, right, low, high = x.low, x.high, max(self.at_least, y.low), min(self.at_most, y.high)
            if self.at_time is not None:
                reach = _HALF_WIDTH * x.span
                left, right = max(left, self.at_time - reach), min(right, self.at_time + reach)
            outline = shapes.segments(left, right, edges, edges)
        marks: dict[str, Mark] = {key: shapes.boxes(left, right, low, high, "goal", 0.2)}
        if self.at_time is not None:  # the shading is wide enough to see, but only this time counts
            marks[f"{key} time"] = Line([self.at_time] * 2, [low, high], "goal", 2, guide=True)
        return marks | {
            f"{key} edge": Line(*outline, "goal", 2, name="goal" if self.at_least < self.at_most else ""),
        }


def _written(value: float) -> str:
    """To three decimal places at most."""
    return words.decimals(value).rstrip("0").rstrip(".")
