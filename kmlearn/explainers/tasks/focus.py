"""A scene cut down to what one task needs."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from kmlearn.core.errors import DataError, check_choice, quote
from kmlearn.explainers.tasks.released_labels import keys_of_released_labels
from kmlearn.explainers.tasks.task import Task
from kmlearn.scene import shapes
from kmlearn.scene.controls import Button, Control, ControlRow, Prose, control_key
from kmlearn.scene.curve_panel import steps_alt
from kmlearn.scene.model import Chart, Controls, Handles, Labels, Line, Mark, Scene


def focused(scene: Scene, task: Task, is_done: bool) -> Scene:
    """The scene with only the charts, marks, words and tables that the task shows now."""
    parts = task.shows | task.reveals if is_done else task.shows
    charts = [_focused_chart(chart, task, is_done) for chart in chosen_charts(scene, task)]
    scene = replace(scene, charts=charts, prompt="")
    if "words" not in parts:
        scene = replace(scene, sentence="", formulas=())
    if not parts:  # cautions go with any numbers that are shown, in words or in tables
        scene = replace(scene, results=())
    if "tables" not in parts:
        scene = replace(scene, tables=(), side_charts=())
    return scene


def chosen_charts(scene: Scene, task: Task) -> Sequence[Chart]:
    if task.charts is None:
        return scene.charts
    count = len(scene.charts)
    if not all(-count <= position < count for position in task.charts):
        raise DataError(f"charts cannot be {list(task.charts)}. This view has {count}, counted from 0.")
    charts = [scene.charts[position] for position in task.charts]
    # An upper chart may borrow the time axis of the lowest. Without that chart, it needs the axis itself.
    if charts and charts[-1].x == scene.charts[-1].x.bare():
        charts[-1] = replace(charts[-1], x=scene.charts[-1].x)
    return charts


def needed_keys(task: Task, controls: Controls, explainer_names: Collection[str]) -> set[str]:
    """The keys of the controls that a task names, by key or by the words that a control has or once had."""
    keys_by_name = {
        label: control_key(control)
        for control in _all_controls(controls)
        if (label := getattr(control, "label", ""))
    }
    keys_by_name |= keys_of_released_labels(explainer_names)
    return {keys_by_name.get(name, name) for name in task.controls}


def needed_rows(controls: Controls, keys: Collection[str]) -> list[ControlRow]:
    """The explainer's rows of controls, with only those that have these keys."""
    rows = []
    for row in (*controls.top, *controls.under, *controls.more):
        kept = [control for control in row.controls if control_key(control) in keys]
        if any(control_key(control) == "next" for control in kept):
            kept += [control for control in row.controls if isinstance(control, Prose)]  # the count of steps
        if kept:
            rows.append(ControlRow([_plain(control) for control in kept]))
    return rows


def check_names(task: Task, scene: Scene, controls: Controls, explainer_names: Collection[str] = ()) -> None:
    """Refuse a misspelt name, which would leave a control out, or an answer on the screen."""
    known = [*dict.fromkeys(filter(None, map(control_key, _all_controls(controls)))), "drag"]
    for key in sorted(needed_keys(task, controls, explainer_names) - set(known)):
        listed = ", ".join(map(repr, known))
        raise DataError(f"This view has no control {quote(key)} for a task to use. Choose one of {listed}.")
    marks = [key for chart in scene.charts for key in chart.marks]
    for key in task.hides:
        check_choice("A mark to hide", key, marks)
    for key in task.omits:
        check_choice("A mark to omit", key, [*marks, "names"])


def _all_controls(controls: Controls) -> list[Control]:
    return [control for row in (*controls.top, *controls.under, *controls.more) for control in row.controls]


def _plain(control: Control) -> Control:
    """Only the task's own button stands out."""
    return replace(control, style="plain") if isinstance(control, Button) else control


def _focused_chart(chart: Chart, task: Task, is_done: bool) -> Chart:
    hidden = set() if is_done else chart.marks.keys() & task.hides
    left_out = {*hidden, *task.omits}
    if is_done or "drag" not in task.controls:
        left_out |= {"knob", *(key for key, mark in chart.marks.items() if isinstance(mark, Handles))}
    marks = {key: mark for key, mark in chart.marks.items() if key not in left_out}
    curves = [mark for key, mark in marks.items() if isinstance(mark, Line) and (mark.name or key == "curve")]
    if "names" in task.omits:
        marks |= {key: replace(mark, name="") for key, mark in marks.items() if isinstance(mark, Line)}
        if curves:  # the usual words would give the value that the name gave
            curves = [replace(curve, name="") for curve in curves]
            chart = replace(chart, alt=" ".join(map(steps_alt, curves)))
    chart = replace(chart, marks={**_highlights(chart, task), **marks}, prompt="")
    # The words for timelines give only the data, which a student who cannot see the chart needs.
    if not hidden or chart.row_names:
        return chart
    if not chart.marks:  # with nothing at all in it, a chart seems not to have loaded
        middle_x, middle_y = chart.x.low + chart.x.span / 2, chart.y.low + chart.y.span / 2
        notice = Labels([middle_x], [middle_y], ["Hidden until you answer"], "muted", "middle", dy=-10)
        chart = replace(chart, marks={"notice": notice})
    return replace(chart, alt=" ".join([*map(steps_alt, curves), "The rest is hidden until you answer."]))


def _highlights(chart: Chart, task: Task) -> dict[str, Mark]:
    """A line at the time that the task asks about, or shading over each of its intervals."""
    marks: dict[str, Mark] = {}
    for number, (first, last) in enumerate(task.highlights):
        key = f"highlight {number}" if number else "highlight"
        start, end = max(first, chart.x.low), min(last, chart.x.high)
        if start == end:
            marks[key] = shapes.upright(start, chart.y, "ink", 1.5)
        elif start < end:
            marks[key] = shapes.boxes(start, end, chart.y.low, chart.y.high, "goal", 0.15)
    return marks
