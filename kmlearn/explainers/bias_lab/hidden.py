"""The view of what a study did not see, and of how that changed the mix of patients in the risk set."""

import math
from collections.abc import Mapping

import numpy as np

from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.explainers.bias_lab.common import CLASS_COLOURS, CLASS_NAMES, GRID, HEIGHT, HORIZON, Situation
from kmlearn.explainers.timeline_panel import KEY_CENSORED, KEY_EVENT, Timelines
from kmlearn.scene import shapes
from kmlearn.scene.axes import axis_over, share_axis, time_axis
from kmlearn.scene.model import Chart, Line, Mark, Scene
from kmlearn.scene.palette import DASH_SYMBOLS
from kmlearn.simulate.losses import CompetingEvent, LateEntry, Loss
from kmlearn.simulate.study import Study

PATIENTS = 36


def hidden_marks(
    study: Study, rows: Array, true_time: Array, scale: float = 1, colours: Mapping[str, str] = CLASS_COLOURS
) -> tuple[Timelines, dict[str, Mark]]:
    """Draw a solid line for the time that was observed, and a dashed line from there to the event."""
    records, x = study.records, time_axis(HORIZON, study.unit)
    seen, event, sick = study.seen[rows], records.event[rows], study.sick[rows]
    entry = np.zeros(len(rows)) if records.entry is None else records.entry[rows]
    observed = Timelines(entry, records.time[rows], x)
    unseen = Timelines(np.where(seen, observed.end, 0), true_time[rows], x)
    hidden = ~(seen & event) & (records.competing is None)
    marks: dict[str, Mark] = {}
    for name, members in (("sick", sick), ("well", ~sick)):
        marks[f"{name} unseen"] = unseen.lines(members & hidden, colours[name], 2, "dashed")
        marks[name] = observed.lines(members & seen, colours[name], 5 * scale)
    marks["hidden events"] = unseen.events(hidden, "muted", 110 * scale)
    marks["events"] = observed.events(seen & event, size=130 * scale)
    marks["censorings"] = observed.censorings(seen & ~event, size=130 * scale)
    return observed, marks


def scene(situation: Situation) -> Scene:
    large = situation.scenario.large_study
    shares = {
        "all with no event": Line(GRID, large.sick_share(GRID, Loss()), "truth", 2, "dashed"),
        "the risk set": Line(GRID, large.sick_share(GRID, large.loss), "at-risk", 2.5),
    }
    at_risk, alive = (
        float(large.sick_share(np.array(situation.time), loss)) for loss in (large.loss, Loss())
    )
    numbers = (
        f"sick patients are {words.percent(at_risk)} of the risk set "
        f"and {words.percent(alive)} of all patients with no event"
    )
    y = share_axis("Proportion who are sick")
    marks: dict[str, Mark] = {"cursor": shapes.upright(situation.time, y, "ink"), **shares}
    key = [(f"{DASH_SYMBOLS[line.dash]} among {name}", line.colour) for name, line in shares.items()]
    x = axis_over(0, HORIZON, situation.x.title, 4, 0.02)
    mix = Chart(
        x, y, marks, f"At {situation.when}, {numbers}.", HEIGHT - 30, "In a very large study", key=key
    )
    sentence = situation.with_story(_sentence(situation, at_risk, alive))
    return Scene(situation.summary(numbers), sentence, [_timelines(situation)], side_charts=[mix], results=())


def _timelines(situation: Situation) -> Chart:
    study = situation.study
    rows = np.lexsort((study.true_time[:PATIENTS], ~study.sick[:PATIENTS]))
    sick = study.sick[rows]
    lines, marks = hidden_marks(study, rows, study.true_time)
    blocks = {
        name: lines.levels[members] for name, members in (("sick", sick), ("well", ~sick)) if members.any()
    }
    names = [(levels.mean(), CLASS_NAMES[name], CLASS_COLOURS[name]) for name, levels in blocks.items()]
    key = [
        ("━ observed", "ink"),
        KEY_EVENT,
        KEY_CENSORED,
        ("╌ not observed", "ink"),
        ("◆ unseen event", "muted"),
    ]
    if situation.scenario.is_risk:
        key = [*key[:2], ("○ other death", "censored")]
    marks["cursor"] = shapes.upright(situation.time, lines.y, "ink")
    lost = ~(study.seen & study.records.event)[rows] & (lines.end <= HORIZON)
    alt = (
        f"Timelines of {len(rows)} patients. By {words.duration(HORIZON, study.unit)}, "
        f"{(lost & sick).sum()} of the {sick.sum()} sick patients and "
        f"{(lost & ~sick).sum()} of the {(~sick).sum()} healthy patients are censored or were never seen."
    )
    return Chart(
        situation.x, lines.y, marks, alt, HEIGHT, f"The first {len(rows)} patients", key=key, row_names=names
    )


def _sentence(situation: Situation, at_risk: float, alive: float) -> str:
    loss = situation.scenario.loss
    if math.isnan(at_risk):
        return f"No patient is followed for {situation.when}, so there is no risk set at that time."
    mix = (
        f"Think of all the patients who have had no event by {situation.when}, whether the study sees them or not. "
        f"In a very large study, {words.percent(alive)} of those patients are sick. "
        f"In the risk set at that time, {words.percent(at_risk)} of the patients are sick."
    )
    if isinstance(loss, LateEntry) and loss.period:
        return (
            "Each solid line starts when the patient enters the study. A dashed line is a patient whom the study "
            "never sees. If we ignore entry, we count patients as at risk before they enter, although the study "
            "could not have recorded their events at that time."
        )
    if loss.noticed < 1:
        return (
            f"{mix} So the risk set has the right mix of patients. "
            f"But the study misses {words.percent(1 - loss.noticed)} of the events, so the curve falls too slowly."
        )
    if isinstance(loss, CompetingEvent) and loss.sick_rate:
        return (
            "Nothing is hidden here, because the event can never happen after a death from another cause. "
            "Kaplan-Meier treats that death as a censoring, as if the event could still happen later."
        )
    hazards = situation.scenario.parameters
    if abs(at_risk - alive) < 1e-9 or hazards["sick_hazard"] == hazards["well_hazard"]:
        return f"{mix} So the average hazard in the risk set is right."
    is_lower = (at_risk < alive) == (hazards["sick_hazard"] > hazards["well_hazard"])
    return (
        f"{mix} So the average hazard in the risk set is too {'low' if is_lower else 'high'}, "
        f"and the curve falls too {'slowly' if is_lower else 'fast'}. This is the cause of the bias."
    )
