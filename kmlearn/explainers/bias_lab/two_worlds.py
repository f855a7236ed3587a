"""The view of two worlds that have exactly the same records, but different true curves."""

from dataclasses import replace

import numpy as np

from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.explainers.bias_lab.common import GRID, HEIGHT, Situation, corners, gap
from kmlearn.explainers.bias_lab.hidden import hidden_marks
from kmlearn.explainers.timeline_panel import KEY_EVENT
from kmlearn.scene.model import Chart, Line, Scene
from kmlearn.simulate.losses import Leaving

HAZARD_MULTIPLIER = 5  # after dropout, in world B
PATIENTS = 12


def scene(situation: Situation) -> Scene:
    scenario, study = situation.scenario, situation.study
    loss = scenario.loss if isinstance(scenario.loss, Leaving) else Leaving(0, 0)

    def truth_b(t: Array) -> Array:
        return scenario.large_study.total(
            lambda health, t: loss.truth_if_leavers_differ(health, t, HAZARD_MULTIPLIER), t
        )

    estimate = situation.estimate("kaplan_meier")
    lines = {
        "truth": replace(situation.truth_line(), name="truth in A"),
        "truth in B": Line(GRID, truth_b(GRID), "series-4", 2, "dashed", name="truth in B"),
        "estimate": Line(*corners(estimate), "estimate", 2.5, name="both estimates"),
    }
    a, b = situation.truth, float(truth_b(np.array(situation.time)))
    numbers = f"truth {words.decimals(a)} in world A and {words.decimals(b)} in world B"
    chart = situation.chart(lines, f"At {situation.when}: {numbers}.")

    left_at = study.records.time
    worlds = {
        "World A: same hazard after dropout": study.true_time,
        f"World B: {HAZARD_MULTIPLIER} times the hazard after dropout": left_at
        + (study.true_time - left_at) / HAZARD_MULTIPLIER,
    }
    rows = np.argsort(left_at[:PATIENTS])
    panels: list[Chart] = []
    for title, true_time in worlds.items():
        timelines, marks = hidden_marks(study, rows, true_time, 0.4, {"sick": "at-risk", "well": "at-risk"})
        alt = f"{title}. The study records only the solid lines, which are the same in both worlds."
        x = timelines.x if panels else timelines.x.bare()
        key = [] if panels else [KEY_EVENT, ("○ dropout", "censored"), ("◆ unseen event", "muted")]
        panels.append(Chart(x, timelines.y, marks, alt, HEIGHT // 2 - 15, title, key=key))
    if gap(a, b):
        outcome = (
            f"But the true survival at {situation.when} is {words.decimals(a)} in world A "
            f"and {words.decimals(b)} in world B."
        )
    else:
        outcome = f"By {situation.when}, too few patients have dropped out for the two true curves to differ."
    sentence = (
        "The solid lines show what the study records, and they are the same in both worlds. The dashed lines show "
        "what happens after dropout, which the study never sees. So every estimate and every test gives the same "
        f"result in both worlds. {outcome}"
    )
    story = f"This is what happens in world A. {situation.with_story(sentence)}"
    return Scene(situation.summary(numbers), story, [chart], side_charts=panels, results=())
