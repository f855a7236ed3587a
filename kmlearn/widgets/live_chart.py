"""A Chart drawn by bqplot. Marks are made once, and only what differs is sent to the page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import bqplot
import numpy as np
from ipywidgets import Layout, Widget

from kmlearn.explain.scene import Axis, Band, Chart, Handles, Labels, Line, Mark, Points
from kmlearn.widgets.lifetime import close_all
from kmlearn.widgets.page import SCALE

CLICK_SHARE = 0.01  # bqplot loses a click if the mouse moves a pixel, so a very short drag counts as one


@dataclass(frozen=True)
class Drag:
    """Handle number `index` of the mark `key` is now at `value`, or was only clicked."""

    key: str
    index: int
    value: float
    is_click: bool = False


class LiveChart:
    def __init__(self, on_drag: Callable[[Drag], None]) -> None:
        self._on_drag = on_drag
        # Stacked figures line up only without padding.
        self._scales = {name: bqplot.LinearScale(min=0, max=1, allow_padding=False) for name in "xy"}
        self._axes = {
            "x": bqplot.Axis(scale=self._scales["x"], grid_lines="none", label_offset=f"{32 * SCALE}px"),
            "y": bqplot.Axis(scale=self._scales["y"], side="left", label_offset=f"{42 * SCALE}px"),
        }
        self.figure = bqplot.Figure(layout=Layout(width="auto"), display_toolbar=False, padding_y=0)
        self.figure.add_class("km-chart")
        self._marks: dict[tuple[str, type], bqplot.Mark] = {}
        self._sent: dict[Widget, dict[str, object]] = {}
        self._held: bqplot.Mark | None = None

    def show(self, chart: Chart) -> None:
        self._chart = chart
        axes = {"x": chart.x, "y": chart.y}
        for name, axis in axes.items():
            self._send(self._scales[name], {"min": axis.low, "max": axis.high})
            self._send(self._axes[name], _axis_traits(axis))
        marks = wanted = [self._drawn(key, mark) for key, mark in chart.all_marks.items()]
        if self._held is not None:
            # Another order would make the page draw the handle anew, under a mouse that still holds the old one.
            marks = list(dict.fromkeys([*self.figure.marks, *wanted]))
        for mark in marks:
            mark.visible = mark in wanted
        self._send(self.figure.layout, {"height": f"{chart.height * SCALE}px"})
        self._send(
            self.figure,
            {
                "marks": marks,
                "axes": [self._axes[name] for name, axis in axes.items() if axis.ticks],
                "fig_margin": {side: pixels * SCALE for side, pixels in chart.margins.items()},
            },
        )

    def close(self) -> None:
        close_all(self.figure, self._axes, self._marks)

    def _drawn(self, key: str, mark: Mark) -> bqplot.Mark:
        kind, traits = _mark_traits(mark)
        if (key, type(mark)) not in self._marks:
            drawn = self._marks[key, type(mark)] = kind(scales=self._scales, enable_hover=False, **traits)
            self._sent[drawn] = {name: _fingerprint(value) for name, value in traits.items()}
            if isinstance(mark, Handles):
                self._listen(key, drawn)
        drawn = self._marks[key, type(mark)]
        if drawn is not self._held:
            self._send(drawn, traits)
        return drawn

    def _send(self, widget: Widget, traits: dict[str, Any]) -> None:
        sent = self._sent.setdefault(widget, {})
        changed = {
            name: now for name, value in traits.items() if (now := _fingerprint(value)) != sent.get(name)
        }
        if changed:
            sent.update(changed)
            with widget.hold_sync():
                for name in changed:
                    setattr(widget, name, traits[name])

    def _listen(self, key: str, drawn: bqplot.Scatter) -> None:
        def grabbed(*_: object) -> None:
            self._held = drawn if drawn.update_on_move else None

        def moving(change: dict[str, Any]) -> None:
            # Unlike drag messages, changes of a trait wait for the kernel, so they cannot pile up.
            if self._held is drawn and change["old"].shape == change["new"].shape:
                index = int(np.argmax(np.abs(change["new"] - change["old"])))
                self._on_drag(Drag(key, index, float(change["new"][index])))

        def released(_: object, message: dict[str, Any]) -> None:
            self._held = None
            self._sent[drawn].update(x=None, y=None)  # the page moved the handle, so it must be put back
            handles = self._chart.marks.get(key)
            if not isinstance(handles, Handles) or message["index"] >= np.size(handles.x):
                return
            index, value = message["index"], float(message["point"][handles.along])
            moved = abs(value - np.asarray(getattr(handles, handles.along))[index])
            is_click = not handles.live and moved < CLICK_SHARE * getattr(self._chart, handles.along).span
            self._on_drag(Drag(key, index, value, is_click))
            drawn.send_state(["x", "y"])

        drawn.on_drag_start(grabbed)
        drawn.observe(moving, "x" if drawn.restrict_x else "y")
        drawn.on_drag_end(released)


def _fingerprint(value: object) -> object:
    return value.tobytes() if isinstance(value, np.ndarray) else value  # NaN must equal NaN here


def _colour(meaning: str) -> str:
    return f"var(--km-{meaning})"


def _axis_traits(axis: Axis) -> dict[str, Any]:
    return {"tick_values": np.array(axis.ticks, float), "tick_format": ".12~g", "label": axis.title}


def _mark_traits(mark: Mark) -> tuple[type[bqplot.Mark], dict[str, Any]]:
    x = np.array(mark.x, float)
    y = np.array([mark.low, mark.high] if isinstance(mark, Band) else mark.y, float)
    traits: dict[str, Any] = {"x": x, "y": y}
    match mark:
        case Line():
            # bqplot logs an error for a line that ends with the pen lifted.
            drawn = slice(np.flatnonzero(np.isfinite(x + y)).max(initial=-1) + 1)
            traits |= {"x": x[drawn], "y": y[drawn]} if drawn.stop > 1 else {"x": x[:0], "y": y[:0]}
            traits |= {"colors": [_colour(mark.colour)], "opacities": [mark.opacity], "line_style": mark.dash}
            return bqplot.Lines, traits | {"stroke_width": mark.width * SCALE}
        case Band():
            traits |= {
                "fill": "between",
                "fill_colors": [_colour(mark.colour)],
                "fill_opacities": [mark.opacity],
            }
            return bqplot.Lines, traits | {"stroke_width": 0}
        case Points():
            traits |= {
                "colors": [_colour("paper" if mark.hollow else mark.colour)],
                "opacities": [mark.opacity],
            }
            traits |= {"stroke": _colour(mark.colour), "stroke_width": (1.8 if mark.size > 30 else 1) * SCALE}
            traits |= {"marker": mark.shape, "default_size": round(mark.size * SCALE**2), "apply_clip": False}
            return bqplot.Scatter, traits
        case Labels():
            traits |= {
                "text": np.array(mark.text, str),
                "colors": [_colour(name) for name in mark.colours or ["ink"]],
            }
            traits |= {
                "x_offset": round(mark.dx * SCALE),
                "y_offset": round(mark.dy * SCALE),
                "align": mark.align,
            }
            return bqplot.Label, traits | {
                "default_size": mark.size * SCALE,
                "font_weight": "normal",
                "apply_clip": False,
            }
        case Handles():
            traits |= {
                "colors": [_colour("handle")],
                "opacities": [0.001 if mark.live else 0.07],
                "apply_clip": False,
            }
            traits |= {"enable_move": True, f"restrict_{mark.along}": True, "update_on_move": mark.live}
            # A speck with a thick outline: bqplot swells a marker that is taken, and a click can leave it so.
            return bqplot.Scatter, traits | {
                "marker": "square",
                "default_size": 1,
                "stroke_width": mark.diameter * SCALE,
            }
