"""Show how five kinds of study would record the same event."""

import math
from collections.abc import Sequence

import numpy as np

from kmlearn.core import words
from kmlearn.core.observation import what_is_known
from kmlearn.core.text import listing
from kmlearn.explainers.study_clock.calendar import HEIGHT
from kmlearn.scene import shapes
from kmlearn.scene.axes import time_axis
from kmlearn.scene.model import Axis, Chart, Handles, Labels, Line, Mark, Points, Scene, Table

HORIZON, TIME_STEP = 24, 0.5

_HOW_THE_STUDY_WORKS = {
    "right censoring": "the study stops at the last visit.",
    "left censoring": "the checks begin at the first visit.",
    "interval censoring": "the patient is checked only at the visits.",
    "left truncation": "the study recruits event-free patients at the first visit.",
    "right truncation": "the study lists only the events up to the last visit.",
}


def _record(known: tuple[float, float] | None) -> str:
    """Say what a study records about the time of the event."""
    if known is None:
        return "not in the data"
    after, by = map(words.number, known)
    if known[0] == known[1]:
        return f"event at {by}"
    if known[1] == math.inf:
        return f"after {after}"
    return f"by {by}" if known[0] == 0 else f"between {after} and {by}"


def scene(time: float, visits: Sequence[float]) -> Scene:
    known = what_is_known(time, visits)
    x, y = time_axis(HORIZON, "months"), Axis(-5.6, 1.2)
    levels = dict(zip(known, -1.0 - np.arange(len(known)), strict=True))
    exact = [levels[kind] for kind, span in known.items() if span and span[0] == span[1]]
    ranges = np.array([(*span, levels[kind]) for kind, span in known.items() if span and span[0] < span[1]])
    after, by, level = ranges.T
    rows = list(levels.values())
    marks: dict[str, Mark] = {
        "visit lines": Line(*shapes.segments(visits, visits, y.low, 0.9), "faded", 1, "dashed"),
        "rows": Line(*shapes.segments(0, HORIZON, rows, rows), "faded", 1),
        "truth": Line([0, time], [0, 0], "truth", 3),
        "ranges": Line(*shapes.segments(after, np.minimum(by, x.high), level, level), "censored", 8),
        "true event": Points([time], [0], "event", "diamond", size=80),
        "exact": Points([time] * len(exact), exact, "event", "diamond", size=80),
        "visit marks": Points(visits, [0.9] * len(visits), "at-risk", "square", size=110),
        "kinds": Labels(
            [0] * (len(rows) + 1),
            [0, *rows],
            ["The truth", *(kind.capitalize() for kind in known)],
            dy=-14,
        ),
        "known": Labels(
            [HORIZON] * (len(rows) + 1),
            [0, *rows],
            [f"event at {words.number(time)}", *map(_record, known.values())],
            ["event", *["censored"] * len(rows)],
            "end",
            dy=-14,
        ),
        "visits": Handles(np.tile(visits, shapes.GRIPS), shapes.along(y).repeat(len(visits)), live=True),
        "event": Handles([time] * (len(exact) + 1), [0, *exact], live=True),
    }
    table = Table(
        ["How the study works", "Event"],
        [
            (f"{kind.capitalize()}: {_HOW_THE_STUDY_WORKS[kind]}", _record(span))
            for kind, span in known.items()
        ],
        words_first=True,
    )
    absent = [kind for kind, span in known.items() if span is None]
    sentence = (
        f"The patient's event happens at {words.moment(time, 'months')}, and the visits are at "
        f"{listing([words.number(visit) for visit in sorted(visits)])} months. Each row shows what one kind of study "
        "records. A thick bar means that the study knows only that the event is somewhere in that range."
    )
    if absent:
        sentence += f" With {absent[0]}, this patient is not in the data at all."
    sentence += (
        " The Kaplan-Meier estimate allows for right censoring. It also allows for left truncation, if we give it "
        "the times at which the patients entered the study. The other three kinds need other methods."
    )
    records = "; ".join(f"{kind}, {_record(span)}" for kind, span in known.items())
    chart = Chart(
        x,
        y,
        marks,
        f"The true time of the event, and what each kind of study records: {records}.",
        HEIGHT + 20,
        "Each row is a different kind of study",
        key=[("■ visits", "at-risk")],
    )
    prompt = (
        ""
        if absent
        else "Drag the diamond to before the first visit, or after the last visit, to see truncation."
    )
    return Scene(
        f"StudyClock(T = {words.number(time)}: {records})",
        sentence,
        [chart],
        tables=[table],
        prompt=prompt,
        results=(),
    )
