"""Working an explainer's controls as a host would, and reading what it shows."""

import html
import math
import re
from types import SimpleNamespace

import numpy as np

from kmlearn.explainers import EXPLAINERS, explainer_class
from kmlearn.scene import markup
from kmlearn.scene.controls import Button, Checkbox, Drag, Embedded, Menu, Prose, Slider, TextBox
from kmlearn.scene.model import Handles

HOSTILE = ["<img src=x onerror=alert(1)>", "$x^$", "=1+1"]
plain = SimpleNamespace(**{name: explainer_class(name) for name in EXPLAINERS})


def controls(explainer, kind=object):
    areas = explainer.scene.controls
    rows = (*areas.top, *areas.under, *areas.more)
    return [control for row in rows for control in row.controls if isinstance(control, kind)]


def control(explainer, label):
    """The control whose label starts so."""
    return next(each for each in controls(explainer) if getattr(each, "label", "").startswith(label))


def enter(explainer, label, value):
    explainer.act(*control(explainer, label).action, value)


def choose(explainer, label, words):
    menu = next(menu for menu in controls(explainer, Menu) if menu.label == label)
    explainer.act(*menu.action, next(value for value, said in menu.options.items() if said == words))


def press(explainer, label):
    explainer.act(*next(button for button in controls(explainer, Button) if button.label == label).action)


def unfold(explainer):
    for button in controls(explainer, Button):
        if button.style == "fold":
            explainer.act(*button.action)


def embedded(explainer):
    return [inner.explainer for inner in controls(explainer, Embedded)]


def markup_of(explainer, area=None):
    boxes = markup.scene_html(explainer.scene)
    return (
        boxes[area]
        if area
        else " ".join([*boxes.values(), *map(markup.prose_html, controls(explainer, Prose))])
    )


def text(explainer, area=None):
    """The text shown in "sentence", "formulas", "tables", "problem" or "alt"; by default, all of it."""
    spaced = re.sub(r"</(td|th|div|caption|p)>", " ", markup_of(explainer, area))
    return html.unescape(re.sub(r"<[^>]*>", "", spaced)).strip()


def mark(explainer, key):
    found = next(chart.marks[key] for chart in explainer.scene.charts if key in chart.marks)
    return SimpleNamespace(**{name: np.asarray(value) for name, value in vars(found).items()})


def drag(explainer, key, index, value, is_click=False):
    explainer.act("drag", Drag(key, index, value, is_click))


def random_move(explainer, dice):
    handles = [
        (key, mark, chart)
        for chart in explainer.scene.charts
        for key, mark in chart.marks.items()
        if isinstance(mark, Handles)
    ]
    if handles and dice.random() < 0.25:
        key, mark, chart = dice.choice(handles)
        axis, index = getattr(chart, mark.along), dice.randrange(np.size(mark.x))
        value = axis.low + dice.uniform(-0.2, 1.2) * axis.span
        return drag(explainer, key, index, value, is_click=not mark.live and dice.random() < 0.5)
    usable = controls(explainer, Button | Checkbox | Slider | TextBox | Menu)
    chosen = dice.choice(
        [each for each in usable if each.label != "Shuffle the questions" and each.action[0] != "fold"]
    )
    match chosen:
        case Button():
            return explainer.act(*chosen.action)
        case Checkbox():
            values = [not chosen.value]
        case Slider(reach=(low, high, step)):
            values = [low, high, low + dice.randint(0, math.floor((high - low) / step)) * step]
        case TextBox():
            values = ["", "1", "2", "0", "-1", "3 5 8+", "0.5", "1e400", *HOSTILE]
        case Menu():
            values = list(chosen.options)
    return explainer.act(*chosen.action, dice.choice(values))


def typed(explainer, answer):
    explainer.act("enter", str(answer))


def go_on(explainer):
    explainer.act("go_on")


def reply(explainer):
    return " ".join(
        part for prose in controls(explainer, Prose) if prose.style == "reply" for part in prose.parts
    )


def outcome(explainer, number=0):
    return explainer.progress.get(f"task {explainer.tasks[number].name}", {}).get("outcome")


def touch(explainer, *places):
    """Each place is in the units of the chart that asks for a touch."""
    chart = next(chart for chart in explainer.scene.charts if chart.touch)
    explainer.act(
        "touch", [((x - chart.x.low) / chart.x.span, (y - chart.y.low) / chart.y.span) for x, y in places]
    )


def reply_kind(explainer):
    """The tone of the reply on show: "right", "wrong", "partly", "neutral", or "" if there is none."""
    return next(prose.tone for prose in controls(explainer, Prose) if prose.style == "reply")
