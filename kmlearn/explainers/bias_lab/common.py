"""The axes, the true curve and the names of the analyses, which all the views of BiasLab use."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from kmlearn.core import words
from kmlearn.core.analyses import ANALYSES, Estimate
from kmlearn.core.arrays import Array
from kmlearn.core.curve import Curve, curve_of
from kmlearn.scene import shapes
from kmlearn.scene.axes import share_axis, time_axis
from kmlearn.scene.model import Axis, Chart, Line, Mark
from kmlearn.simulate.scenario import Scenario
from kmlearn.simulate.study import Study

HORIZON, TIME_STEP, HEIGHT = 30, 0.5, 275
FIRST_SEED = 26  # its estimate is near the limit, so that a student does not take random error for bias
GRID = np.arange(0, HORIZON + TIME_STEP, TIME_STEP)
# These have an answer past the end of follow-up, though a wrong one.
_SHORTCUTS = ("censored_dropped", "censored_as_events", "censored_as_survivors")
CLASS_COLOURS = {"sick": "series-2", "well": "series-3"}
CLASS_NAMES = {"sick": "sick", "well": "healthy"}  # as a student reads them


@dataclass(frozen=True)
class Style:
    """How an analysis is shown: its name, the short label on its curve, and its line."""

    name: str
    tag: str
    colour: str
    dash: str = "solid"

    def line(self, estimate: Estimate, width: float = 2.5) -> Line:
        return Line(*corners(estimate), self.colour, width, self.dash, name=self.tag)


STYLES = {
    "kaplan_meier": Style("Kaplan-Meier", "Kaplan-Meier", "estimate"),
    "censored_dropped": Style("Censored patients left out", "left out", "series-1", "dashed"),
    "censored_as_events": Style("Censoring counted as an event", "as events", "series-2", "dash_dotted"),
    "censored_as_survivors": Style("Censoring counted as survival", "as survivors", "series-5", "dotted"),
    "stratified": Style("Stratified", "stratified", "series-3"),
    "weighted": Style("Weighted", "weighted", "series-0", "dotted"),
    "entry_ignored": Style("Entry ignored", "entry ignored", "series-1", "dashed"),
    "one_minus_km": Style("1 − Kaplan-Meier", "1 − KM", "estimate"),
    "cumulative_incidence": Style("Cumulative incidence", "incidence", "series-3", "dashed"),
}


def style(offered: Sequence[str], analysis: str) -> Style:
    """Return the style of an analysis, among those that a scenario offers."""
    if analysis == "kaplan_meier" and "entry_ignored" in offered:
        return Style("At risk from entry", "from entry", "estimate")
    return STYLES[analysis]


def gap(value: float, truth: float) -> float:
    """Subtract the two numbers as they are printed, so that the sentence adds up."""
    return round(float(words.decimals(value)) - float(words.decimals(truth)), 3)


def direction(value: float, truth: float) -> str:
    """Say whether a value is "too high", "too low" or "right", or that there is "no estimate"."""
    if math.isnan(value):
        return "no estimate"
    if abs(value - truth) < 0.0005 or not gap(value, truth):
        return "right"
    return "too high" if value > truth else "too low"


@dataclass(frozen=True)
class Situation:
    """A scenario, one study of it, and the time at which it is read."""

    scenario: Scenario
    study: Study
    time: float

    @property
    def when(self) -> str:
        return words.moment(self.time, self.scenario.unit)

    @property
    def n(self) -> str:
        return f"{len(self.study.sick):,}"

    @cached_property
    def truth(self) -> float:
        return self.scenario.truth(self.time)

    @property
    def x(self) -> Axis:
        return time_axis(HORIZON, self.scenario.unit)

    @property
    def y(self) -> Axis:
        return share_axis("Risk of the event" if self.scenario.is_risk else "Survival S(t)")

    def limit(self, analysis: str | None = None) -> float:
        """Return the estimate of a very large study, or NaN if no study follows a patient for this long."""
        large, now = self.scenario.large_study, np.array(self.time)
        followed = [
            self.time == 0 or large.loss.followed(health, now) > 0 for health in large.population.classes
        ]
        needed = all if analysis == "stratified" else any
        return (
            self.scenario.limit(self.time, analysis)
            if needed(followed) or analysis in _SHORTCUTS
            else math.nan
        )

    def curves(self, drawn: Sequence[str]) -> list[Curve]:
        """Return this study's own Kaplan-Meier curve, if it is among the analyses drawn and can have a caution."""
        is_drawn = {"kaplan_meier", "one_minus_km"} & set(drawn) and self.study.seen.any()
        records = self.study.records
        can_have_a_caution = records.entry is not None or records.competing is not None
        return [curve_of(self.study.cohort)] if is_drawn and can_have_a_caution else []

    def estimate(self, analysis: str) -> Estimate:
        return ANALYSES[analysis](self.study.records)

    def value(self, estimate: Estimate) -> float:
        return float(estimate.at(np.array([self.time]))[0][0])

    def truth_line(self) -> Line:
        return Line(GRID, self.scenario.truth(GRID), "truth", 2, name="truth")

    def chart(self, marks: Mapping[str, Mark], alt: str) -> Chart:
        return Chart(self.x, self.y, {**marks, **shapes.cursor(self.time, self.y)}, alt, HEIGHT)

    def summary(self, detail: str) -> str:
        return f"BiasLab({self.scenario.name}, n = {self.n}, at {self.when}: {detail})"

    def with_story(self, sentence: str) -> str:
        return f"{self.scenario.story}\n{sentence}"


def corners(estimate: Estimate) -> tuple[Array, Array]:
    """Return the corners of an estimate's steps, as far as it is known."""
    end = min(float(estimate.known_until[0]), HORIZON)
    if end < 0:
        return np.array([]), np.array([])
    return shapes.staircase(estimate.time, estimate.value, estimate.first, 0, end, columns=300)
