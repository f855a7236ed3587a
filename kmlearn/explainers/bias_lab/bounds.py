"""The view of the best case, the worst case, and the assumptions about censored subjects that lie between them."""

import math

import numpy as np

from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import curve_of
from kmlearn.core.sensitivity import sensitivity
from kmlearn.core.step_function import read_steps
from kmlearn.explainers.bias_lab.common import HEIGHT, Situation
from kmlearn.scene import shapes
from kmlearn.scene.axes import share_axis
from kmlearn.scene.curve_panel import axis_for
from kmlearn.scene.model import Band, Chart, Line, Mark, Scene, Table


def scene(cohort: Cohort, time: float, k: float, situation: Situation | None = None) -> Scene:
    """Draw the bounds. With no `situation` the cohort is real, so there is no true curve to draw."""
    beliefs, curve = sensitivity(cohort), curve_of(cohort)
    x, y = axis_for(cohort) if situation is None else situation.x, share_axis()
    supposed = beliefs.survival(k)

    def corners(values: Array) -> tuple[Array, Array]:
        return shapes.staircase(
            beliefs.time, values, 1, 0, min(curve.last_time, x.ticks[-1] if situation else np.inf)
        )

    k_is = f"k = {words.number(k)}"
    upper = Line(*corners(beliefs.best), "muted", 1.2, name="best case")
    lower = Line(*corners(beliefs.worst), "muted", 1.2, "dotted", name="worst case")
    marks: dict[str, Mark] = {
        "between": Band(upper.x, lower.y, upper.y, "faded", 0.3),
        "best case": upper,
        "worst case": lower,
        **({"truth": situation.truth_line()} if situation else {}),
        "Kaplan-Meier": Line(*corners(curve(beliefs.time)), "estimate", 2, name="Kaplan-Meier"),
        "supposed": Line(*corners(supposed), "series-2", 3, "dashed", name=k_is),
    }
    worst, best = beliefs.bounds_at(time)
    value = float(
        read_steps(beliefs.time, supposed, time, 1, np.inf if supposed[-1] == 0 else curve.last_time)
    )
    figures = {"Best case": best, "Kaplan-Meier": curve(time), f"If {k_is}": value, "Worst case": worst}
    figures |= {"Truth": situation.truth} if situation else {}
    when = words.moment(time, cohort.unit)
    table = Table(
        ["Assumption", f"Survival at {when}"],
        [(name, words.decimals(s)) for name, s in figures.items()],
        words_first=True,
    )
    numbers = f"bounds {words.decimals(worst)} to {words.decimals(best)}, {words.decimals(value)} if {k_is}"
    chart = Chart(
        x,
        y,
        marks | shapes.cursor(time, y),
        f"The estimate, between the best case and the worst case. At {when}: {numbers}.",
        HEIGHT,
    )
    sentence = _sentence(cohort, "patient" if situation else "subject", when, (worst, best), k, value)
    if situation is None:
        pooled = words.pooled(cohort)
        return Scene(
            f"BiasLab({words.describe(cohort)}; at {when}: {numbers})",
            f"{sentence} {pooled}".strip(),
            [chart],
            tables=[table],
            results=[curve],
        )
    return Scene(
        situation.summary(numbers), situation.with_story(sentence), [chart], tables=[table], results=[curve]
    )


def _sentence(
    cohort: Cohort, noun: str, when: str, bounds: tuple[float, float], k: float, value: float
) -> str:
    worst, best = bounds
    if worst == best:
        return f"No {noun} is censored before {when}, so the result at that time needs no assumption about censoring."
    parts = [
        f"What proportion of these {cohort.size:,} {noun}s have had no event by {when}? In the worst case, every "
        f"censored {noun} had the event just after being censored, and the answer is {words.decimals(worst)}. "
        f"In the best case, no censored {noun} has had the event, and the answer is {words.decimals(best)}."
    ]
    if cohort.competing.any():
        parts.append(f"A {noun} with a competing event can never have the event.")
    if math.isnan(value):
        return " ".join(
            [*parts, f"No {noun} is followed for that long, so there is no hazard to multiply by k."]
        )
    followed = f"the {noun}s who are still followed"
    if k == 1:
        method = "the cumulative incidence" if cohort.competing.any() else "Kaplan-Meier"
        assumption = f"have the same hazard as {followed}, as {method} assumes"
    elif k == math.inf:
        assumption = "have the event at the next time at which an event is recorded"
    else:
        assumption = f"have k = {words.number(k)} times the hazard of {followed}"
    parts.append(
        f"Suppose that censored {noun}s {assumption}. Then the answer is about {words.decimals(value)}."
    )
    if k == math.inf and value > worst + 1e-9:
        parts.append(
            f"That is above the worst case, because for some censored {noun}s the next recorded event "
            "comes after this time."
        )
    parts.append("The data cannot tell you which value of k is right.")
    return " ".join(parts)
