"""Controls that set an explainer's traits and follow them. Each has a label in words."""

import math
from collections.abc import Callable, Mapping
from contextlib import ExitStack
from functools import partial
from typing import Any, Protocol

import ipywidgets as ipw

from kmlearn.explain.markup import escape


class Owner(Protocol):
    def _attempt(self, action: Callable[[], object]) -> None: ...


def row(*children: ipw.Widget) -> ipw.HBox:
    """Controls side by side, wrapping on a narrow page."""
    return ipw.HBox(children).add_class("km-row")


def note(text: str = "") -> ipw.HTML:
    return ipw.HTML(escape(text)).add_class("km-note")


def set_class(widget: ipw.DOMWidget, name: str, present: bool) -> None:
    (widget.add_class if present else widget.remove_class)(name)


def show(widget: ipw.DOMWidget, visible: bool) -> None:
    set_class(widget, "km-hidden", not visible)


def folds(sections: Mapping[str, ipw.Widget]) -> ipw.VBox:
    """Sections that are folded away until their heading is pressed. Unlike an Accordion, by keyboard too."""

    def toggle(section: ipw.DOMWidget, heading: ipw.Button) -> None:
        opening = "km-hidden" in section._dom_classes
        show(section, opening)
        set_class(heading, "km-open", opening)

    headings = [ipw.Button(description=title).add_class("km-fold") for title in sections]
    for heading, section in zip(headings, sections.values(), strict=True):
        show(section, False)
        heading.on_click(partial(toggle, section))
    return ipw.VBox([row(*headings), *sections.values()])


def make_slider(label: str, low: float, high: float, step: float) -> ipw.FloatSlider:
    # The page sends the next position only when the kernel has drawn the last, so none pile up.
    return ipw.FloatSlider(description=label, min=low, max=high, step=step, readout_format="")


def set_range(slider: ipw.FloatSlider, low: float, high: float, step: float, value: float | None) -> None:
    """The page rounds a value to the step and sends it back, so the step is made fine enough to hold it."""
    if (slider.min, slider.max) == (low, high):
        step = min(step, slider.step)
    for _ in range(4):
        if value is not None and abs(math.remainder(value - low, step)) > 1e-6 * step:
            step /= 10
    if (slider.min, slider.max, slider.step) != (low, high, step):
        slider.max = max(high, slider.max)  # min may never pass max, not even in between
        slider.min, slider.max, slider.step = low, high, step


class Controls:
    """Makes controls for one explainer. A DataError in their actions shows in the explainer."""

    def __init__(self, owner: Owner) -> None:
        self._owner = owner
        self._bound: list[tuple[ipw.ValueWidget, str]] = []
        self._conditions: list[tuple[ipw.DOMWidget, Callable[[], bool]]] = []
        self._following = False

    def follow(self, adjust: Callable[[], None]) -> None:
        """Bring the controls into line with the state, without their taking it for the user's doing."""
        with ExitStack() as held:
            self._following = True
            held.callback(setattr, self, "_following", False)
            # A new range and its value must reach the page together, or it answers with the old value.
            for control, _ in self._bound:
                held.enter_context(control.hold_sync())
            adjust()
            for widget, wanted in self._conditions:
                show(widget, wanted())
            for control, trait in self._bound:
                value = getattr(self._owner, trait)
                if value is not None and value in getattr(control, "_options_values", [value]):
                    control.value = value

    def when(self, wanted: Callable[[], bool], widget: Any) -> Any:
        """Show a widget only in the states in which it means something."""
        self._conditions.append((widget, wanted))
        return widget

    def on_change(self, control: Any, action: Callable[[Any], object]) -> Any:
        def changed(change: dict[str, Any]) -> None:
            if not self._following:
                self._owner._attempt(lambda: action(change["new"]))

        control.observe(changed, "value")
        return control

    def bind(self, control: Any, trait: str) -> Any:
        self._bound.append((control, trait))
        return self.on_change(control, partial(setattr, self._owner, trait))

    def button(self, label: str, action: Callable[[], object], primary: bool = False) -> ipw.Button:
        button = ipw.Button(description=label, button_style="primary" if primary else "")
        button.on_click(lambda _: self._owner._attempt(action))
        return button

    def checkbox(self, label: str, trait: str) -> ipw.Checkbox:
        return self.bind(ipw.Checkbox(description=label, indent=False), trait)

    def dropdown(self, label: str, trait: str, options: Mapping[Any, str]) -> ipw.Dropdown:
        """`options` maps each value of the trait to its words."""
        return self.bind(ipw.Dropdown(description=label, options=labelled(options)), trait)

    def tabs(self, trait: str, options: Mapping[Any, str]) -> ipw.ToggleButtons:
        return self.bind(ipw.ToggleButtons(options=labelled(options)), trait)

    def slider(
        self, label: str, trait: str, low: float = 0, high: float = 1, step: float = 0.01
    ) -> ipw.FloatSlider:
        return self.bind(make_slider(label, low, high, step), trait)

    def stops(self, label: str, trait: str) -> ipw.SelectionSlider:
        """A slider over uneven values, which `set_options` gives it."""
        return self.bind(ipw.SelectionSlider(description=label, options=[1]).add_class("km-stops"), trait)

    def text(self, label: str, action: Callable[[str], object] | None = None, long: bool = False) -> ipw.Text:
        """With an action, it runs on Enter or on leaving the box."""
        box = ipw.Text(description=label, continuous_update=False).add_class(
            "km-long" if long else "km-short"
        )
        return box if action is None else self.on_change(box, action)


def labelled(options: Mapping[Any, str]) -> tuple[tuple[str, Any], ...]:
    return tuple((words, value) for value, words in options.items())


def set_options(control: ipw.Dropdown, options: Mapping[Any, str]) -> None:
    if control.options != labelled(options):
        with control.hold_sync():
            control.options = labelled(options)
