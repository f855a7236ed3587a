"""The view of twelve patients whose true times are known. The student chooses who drops out, and when."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.core.errors import DataError, check_number, check_whole, quote
from kmlearn.explainers import block_panel
from kmlearn.explainers.bias_lab.common import CLASS_COLOURS, CLASS_NAMES, HORIZON, TIME_STEP, direction, gap
from kmlearn.explainers.timeline_panel import Timelines
from kmlearn.scene import shapes
from kmlearn.scene.axes import on_grid, share_axis, time_axis
from kmlearn.scene.model import Chart, Line, Mark, Scene
from kmlearn.simulate.study import UNIT

TRUE_TIMES = np.array([3.0, 5, 6, 8, 9, 11, 14, 17, 20, 23, 25, 27])
SICK = np.arange(12) < 6
X = time_axis(HORIZON, UNIT)
EARLY = 2.0  # the month of dropout for a patient who is tapped, and not dragged
_CURVES_HEIGHT = 240  # so that a task with both charts fits on a phone
_NAMES = [str(row + 1) for row in range(len(TRUE_TIMES))]
_COLOURS = [CLASS_COLOURS["sick" if sick else "well"] for sick in SICK]

Leaves = tuple[tuple[int, float], ...]


def class_of(row: int) -> str:
    return CLASS_NAMES["sick" if SICK[row] else "well"]


def as_leaves(name: str, value: Any) -> Leaves:
    """Check the month in which each patient drops out, and return the pairs in order."""
    try:
        months = dict(value)
    except (TypeError, ValueError):
        raise DataError(
            f"{name} cannot be {quote(value)}. Give each patient's month, as in {{3: 2}}."
        ) from None
    for patient, month in months.items():
        true_time = TRUE_TIMES[check_whole("A patient", patient, 1, len(TRUE_TIMES)) - 1]
        check_number(
            f"The month in which patient {patient} drops out", month, TIME_STEP, true_time - TIME_STEP
        )
    return tuple(sorted((int(patient), float(month)) for patient, month in months.items()))


def followed_until(leaves: Leaves, patient: int, month: float) -> Mapping[int, float]:
    """Change when one patient drops out. A patient who is followed until the event does not drop out."""
    others, month = (
        {who: when for who, when in leaves if who != patient},
        on_grid(month, TIME_STEP, TIME_STEP, HORIZON),
    )
    return others | ({patient: month} if month < TRUE_TIMES[patient - 1] else {})


@dataclass(frozen=True)
class Dropout:
    """The twelve patients after some have dropped out, read at the time `now`."""

    leaves: Leaves
    is_weighted: bool
    now: float

    @cached_property
    def time(self) -> Array:
        return np.array([dict(self.leaves).get(row + 1, true) for row, true in enumerate(TRUE_TIMES)])

    @property
    def event(self) -> Array:
        return self.time == TRUE_TIMES

    @property
    def gone(self) -> Array:
        return ~self.event & (self.time <= self.now)

    def stack(self, now: float) -> block_panel.Stack:
        return block_panel.Stack(self.time, self.event, now, SICK if self.is_weighted else None)

    @property
    def known_until(self) -> float:
        """The time at which the estimate ends, because no patient can take the block of a patient who drops out."""
        stranded = ~self.event & self.stack(np.inf).held.any(axis=0)
        return float(self.time[stranded].min(initial=np.inf))

    @property
    def estimate(self) -> float:
        return self.stack(self.now).height if self.now <= self.known_until else np.nan

    @property
    def truth(self) -> float:
        return float((self.now < TRUE_TIMES).mean())

    @property
    def bias(self) -> float:
        return self.estimate - self.truth

    def reading(self) -> str:
        """Compare the estimate with the true value, in words."""
        when = words.moment(self.now, UNIT)
        if np.isnan(self.estimate):
            whom = "one class has no patient who is" if self.is_weighted else "no patient is"
            end = words.moment(self.known_until, UNIT)
            return f"After {end}, {whom} still followed, so there is no estimate at {when}."
        truth, side = words.decimals(self.truth), direction(self.estimate, self.truth)
        if side == "right":
            return f"At {when}, the true survival is {truth}, and the estimate is the same."
        return (
            f"At {when}, the true survival is {truth}, and the estimate is {words.decimals(self.estimate)}. "
            f"So the estimate is {side} by {words.decimals(abs(gap(self.estimate, self.truth)))}."
        )

    def handed_over(self) -> str:
        """Say how much of the blocks of the patients who dropped out went to the other class."""
        held, sentences = self.stack(self.now).held, list[str]()
        for name, other, members in (("sick", "healthy", SICK), ("healthy", "sick", ~SICK)):
            if count := int((dropped_out := self.gone & members).sum()):
                proportion = held[dropped_out][:, ~members].sum() / held[dropped_out].sum()
                blocks = "that patient's block" if count == 1 else "their blocks"
                who = words.counted(count, f"{name} patient")
                sentences.append(
                    f"{'Also' if sentences else 'By then'}, {who} had dropped out, and "
                    f"{words.percent(proportion) if proportion else 'none'} of {blocks} went to {other} patients."
                )
        return " ".join(sentences) or "No patient has dropped out by then."


def scene(dropout: Dropout) -> Scene:
    numbers = f"estimate {words.decimals(dropout.estimate)}, truth {words.decimals(dropout.truth)}"
    return Scene(
        f"BiasLab(by hand, {len(dropout.leaves)} drop out, at {words.moment(dropout.now, UNIT)}: {numbers})",
        f"{dropout.reading()} {dropout.handed_over()}",
        [_timelines(dropout), _curves(dropout, numbers)],
        results=(),
    )


def _timelines(dropout: Dropout) -> Chart:
    seen, unseen = Timelines(np.zeros(len(SICK)), dropout.time, X), Timelines(dropout.time, TRUE_TIMES, X)
    left = ~dropout.event
    marks: dict[str, Mark] = {
        "cursor": shapes.upright(dropout.now, seen.y),
        "unseen": unseen.lines(left, "faded", 2, "dashed"),
        "unseen events": unseen.events(left, "faded"),
        "sick": seen.lines(SICK, CLASS_COLOURS["sick"]),
        "well": seen.lines(~SICK, CLASS_COLOURS["well"]),
        "events": seen.events(~left),
        "censorings": seen.censorings(left),
        "ends": seen.handles(),
    }
    lines = []
    for row, (true_time, time) in enumerate(zip(TRUE_TIMES, dropout.time, strict=True)):
        ending = f", but drops out at {time:g}" if time < true_time else ""
        lines.append(
            f"Patient {row + 1} is {class_of(row)} and has the event at month {true_time:g}{ending}."
        )
    key = [
        *((f"━ {CLASS_NAMES[name]}", colour) for name, colour in CLASS_COLOURS.items()),
        ("◆ death", "event"),
        ("○ dropout", "censored"),
    ]
    prompt = "Tap a diamond to make that patient drop out."
    return Chart(X.bare(), seen.y, marks, " ".join(lines), 200, "", prompt, key, seen.names(_NAMES))


def _curves(dropout: Dropout, numbers: str) -> Chart:
    y, times = share_axis(), np.unique(dropout.time[dropout.event])
    heights = np.array([dropout.stack(time).height for time in times])
    truth = 1 - np.arange(1, len(SICK) + 1) / len(SICK)
    name = "weighted" if dropout.is_weighted else "estimate"
    # With no estimate, a stack of blocks would still seem to show one.
    blocks = {} if np.isnan(dropout.estimate) else dropout.stack(dropout.now).marks(X, _COLOURS, _NAMES)
    marks: dict[str, Mark] = {
        **blocks,
        "truth": Line(*shapes.staircase(TRUE_TIMES, truth, 1, 0, HORIZON), "truth", 2, name="truth"),
        "estimate": Line(
            *shapes.staircase(times, heights, 1, 0, min(dropout.known_until, HORIZON)),
            "estimate",
            3,
            name=name,
        ),
        **shapes.cursor(dropout.now, y),
    }
    return Chart(X, y, marks, f"The true curve, the estimate and its blocks: {numbers}.", _CURVES_HEIGHT)
