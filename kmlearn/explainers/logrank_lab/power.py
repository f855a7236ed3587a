"""Show repeated trials with a known effect, and how often the log-rank test finds the effect."""

import numpy as np

from kmlearn.core import words
from kmlearn.explainers.logrank_lab.steps import CURVES_HEIGHT, SUM_HEIGHT, name_of_test
from kmlearn.scene import shapes
from kmlearn.scene.axes import axis_over, share_axis, time_axis
from kmlearn.scene.curve_panel import CurveDrawing, group_curves, group_styles
from kmlearn.scene.model import Axis, Chart, Line, Mark, Scene, Table
from kmlearn.simulate.study import UNIT
from kmlearn.simulate.trials import FOLLOW_UP, GRID, LEVEL, NO_EFFECT, Effect, Trials, one_trial

FAINT_CURVES = 20
POWER_HEIGHT = 40
# As in the trials that come with the kit, the treated arm is the first group.
_STYLES = group_styles(["treated", "control"])
X = time_axis(FOLLOW_UP, UNIT)


def scene(treatment: Effect, n: int, seed: int, rho: float, trials: Trials) -> Scene:
    arms = {"control": NO_EFFECT, "treated": treatment}
    count, mean = len(trials.p_values), trials.running.mean(axis=0)
    furthest = mean[np.abs(mean).argmax()]
    has_effect = treatment.late != 1
    figures = [
        (f"{'Power' if has_effect else 'False positives'} (p < {LEVEL})", words.percent(trials.power)),
        (
            "Average O − E of the treated arm, at the time when it is furthest from 0",
            words.signed(furthest, 1),
        ),
        ("Average O − E of the treated arm, at the end", words.signed(mean[-1], 1)),
    ]
    table = Table([f"{count:,} trials with {n:,} patients in each arm", ""], figures, words_first=True)
    sentence = (
        f"{_story(treatment)} The {name_of_test(rho)} gives p < {LEVEL} "
        f"in {words.percent(trials.power)} of the {count:,} simulated trials."
    )
    if not has_effect:
        sentence += " Each of these results is a false positive, because the treatment does nothing."
    elif abs(mean[-1]) < abs(furthest) / 4 and treatment.early != 1 and treatment.change:
        sentence += (
            f" On average, the running total of O − E reaches {words.signed(furthest, 1)} and then returns towards 0. "
            "The late difference mostly cancels the early difference, although the true curves are not the same."
        )
    summary = (
        f"LogRankLab({count:,} trials with {n:,} patients in each arm, hazard ratio {_ratios(treatment)}: "
        f"p < {LEVEL} in {words.percent(trials.power)})"
    )
    charts = [_power(trials), _curves(arms, n, seed), _sums(trials)]
    formulas = []
    if treatment.early == treatment.late:
        formulas.append(
            [f"S(t) in the treated arm = S(t) in the control arm to the power {words.number(treatment.late)}"]
        )
    return Scene(summary, sentence, charts, formulas, [table], [_log_log(arms)], results=())


def _ratios(treatment: Effect) -> str:
    early, late = (words.number(round(ratio, 2)) for ratio in (treatment.early, treatment.late))
    return (
        late
        if treatment.early == treatment.late
        else f"{early} until month {treatment.change:g} and {late} after it"
    )


def _story(treatment: Effect) -> str:
    if treatment.late == 1:
        return "The two arms have the same survival function."
    return f"The true hazard ratio of the treated arm to the control arm is {_ratios(treatment)}."


def _power(trials: Trials) -> Chart:
    name = f"Proportion of {len(trials.p_values):,} trials with p < {LEVEL}"
    x = Axis(-0.02, 1.02, (0, 0.2, 0.4, 0.6, 0.8, 1), name)
    marks: dict[str, Mark] = {"power": shapes.boxes(0, trials.power, 0.25, 0.75, "estimate", 0.8)}
    return Chart(x, Axis(0, 1), marks, f"{name}: {words.decimals(trials.power, 2)}.", POWER_HEIGHT)


def _curves(arms: dict[str, Effect], n: int, seed: int) -> Chart:
    y, sample = share_axis(), group_curves(one_trial(arms["treated"], n, seed))
    marks: dict[str, Mark] = {}
    for name, arm in arms.items():
        colour, dash = _STYLES[name]
        marks[f"{name} trial"] = CurveDrawing(sample[name], X).line(colour, dash, 1)
        marks[f"{name} truth"] = Line(
            GRID, np.exp(-arm.cumulative_hazard(GRID)), colour, 2.5, dash, name=name
        )
    ends = ", ".join(
        f"{name} {words.decimals(np.exp(-arm.cumulative_hazard(GRID))[-1])}" for name, arm in arms.items()
    )
    title = "The true curves (smooth) and one trial (steps)"
    return Chart(
        X.bare(),
        y,
        marks,
        f"{title}. True survival at {FOLLOW_UP} months: {ends}.",
        CURVES_HEIGHT + 20,
        title,
    )


def _sums(trials: Trials) -> Chart:
    some, colour = trials.running[:FAINT_CURVES], _STYLES["treated"][0]
    y = axis_over(some.min(), some.max(), "O − E so far", 4)
    marks: dict[str, Mark] = {
        "zero": Line([X.low, X.high], [0, 0], "muted", 1, guide=True),
        "some": Line(*shapes.joined([(GRID, sums) for sums in some]), colour, 1, opacity=0.3, guide=True),
        "mean": Line(GRID, trials.running.mean(axis=0), colour, 3, name="treated, on average"),
    }
    return Chart(
        X,
        y,
        marks,
        "The treated arm's running total of O − E, in some of the trials and on average.",
        SUM_HEIGHT,
    )


def _log_log(arms: dict[str, Effect]) -> Chart:
    times = GRID[1:]
    x, y = axis_over(np.log(times[0]), np.log(times[-1]), "ln(time)", 5), axis_over(-5, 2.5, "ln(−ln S)", 4)
    lines = {}
    for name, arm in arms.items():
        heights, (colour, dash) = np.log(arm.cumulative_hazard(times)), _STYLES[name]
        inside = (y.low <= heights) & (heights <= y.high)
        lines[name] = Line(np.log(times[inside]), heights[inside], colour, 2, dash, name=name)
    shape = "parallel" if arms["treated"].early == arms["treated"].late else "not parallel"
    return Chart(
        x, y, lines, f"On the log-log scale the true curves are {shape}.", 190, f"Log-log plot: {shape}"
    )
