"""The view of an explainer, carried between the kernel and the page by one anywidget."""

from __future__ import annotations

import threading
import time
import uuid
from typing import TYPE_CHECKING, Any, ClassVar
from weakref import WeakSet

from anywidget import AnyWidget
from traitlets import Bool, Float, Unicode

from kmlearn.explainers.base import Explainer
from kmlearn.scene import markup
from kmlearn.scene.layout import Drawing, on_a_projector
from kmlearn.web.html import tag
from kmlearn.web.view import View, root_html, svg_picture
from kmlearn.widgets import assets, front_end
from kmlearn.widgets.keeping import Keeper
from kmlearn.widgets.parts import Parts

if TYPE_CHECKING:
    from kmlearn.widgets.live_chart import LiveChart

SLOW_AFTER_SECONDS = 0.3
PROGRESS_STEP = 0.02
# A lower plot, such as one interval on an axis, stays SVG. With bqplot, each of its marks would cost a message.
_LEAST_HEIGHT_FOR_BQPLOT = 50


class Carrier(AnyWidget):
    """The state that static/notebook.js shows. `answered` is the id of the last report that has been dealt with."""

    _esm = assets.script()
    _css = assets.style_sheet()

    root = Unicode(root_html("")).tag(sync=True)
    html = Unicode().tag(sync=True)
    scale = Float(1).tag(sync=True)
    answered = Unicode().tag(sync=True)
    comm_id = Unicode().tag(sync=True)
    presenting = Bool().tag(sync=True)
    bqplot_version = Unicode().tag(sync=True)


class CommView:
    """Draws an explainer into its carrier, and passes the page's reports to the explainer.

    The charts are first drawn as SVG, which needs no import. A page that can load bqplot then asks for its figures.
    """

    # The explainer's width, and the window's width and height. Until the page reports them, the last ones serve.
    _last_room: ClassVar[tuple[float, ...]] = (1000, 1366, 768)
    _about_progress: ClassVar[WeakSet[CommView]] = WeakSet()

    def __init__(self, explainer: Explainer, parts: Parts) -> None:
        self._explainer, self._parts = explainer, parts
        self._room, self._scale = self._last_room, 1.0
        self._uses_bqplot = False
        self._charts: dict[str, LiveChart] = {}
        self._file_id, self._file_parts = "", list[bytes]()
        self._work_began: float | None = None
        self._progress_shown: float | None = None
        # JupyterLab delivers the page's messages on another thread, while a cell may be changing the explainer.
        self._drawing = threading.RLock()
        self._view = View(
            explainer, f"explainer {id(self)}", draw_picture=self._picture, is_in_a_notebook=True
        )
        self._keeper = Keeper(explainer)
        self._is_presenting = front_end.is_presenting()
        comm_id = uuid.uuid4().hex
        self.carrier = parts.make(
            Carrier,
            model_id=comm_id,
            comm_id=comm_id,
            html=self._html(),
            scale=self._scale,
            presenting=self._is_presenting,
            bqplot_version=front_end.bqplot_scripts(),
        )
        self.carrier.on_msg(self._receive)
        if explainer.is_about_progress:
            self._about_progress.add(self)

    def draw(self) -> None:
        """Send the present scene to the page."""
        with self._drawing, self.carrier.hold_sync():
            if self.carrier.comm is not None:
                html = self._html()
                self.carrier.scale, self.carrier.html = self._scale, html

    def close(self) -> None:
        self._about_progress.discard(self)
        with self._drawing:
            self._parts.close_all()

    def show_progress(self, fraction: float | None) -> None:
        """Tell the page how much of a slow change is done. None means that the change has ended."""
        if fraction is None:
            if self._progress_shown is not None:
                self.carrier.send({"working": None})
            self._work_began = self._progress_shown = None
            return
        self._work_began = self._work_began or time.monotonic()
        is_slow = time.monotonic() - self._work_began > SLOW_AFTER_SECONDS
        if is_slow and (
            self._progress_shown is None or abs(fraction - self._progress_shown) >= PROGRESS_STEP
        ):
            self._progress_shown = fraction
            self.carrier.send({"working": fraction})

    def _html(self) -> str:
        width, *window = self._room
        height = None
        if self._is_presenting:
            self._scale, height = on_a_projector(self._explainer.scene, *window)
        html = self._view.html(width / self._scale, height)
        if problem := self._keeper.problem:
            return tag("div", "km-problem", markup.parts_html([problem]), role="alert") + html
        return html

    def _keep_progress(self) -> None:
        """Save this explainer's progress, and take up what other explainers and kernels have saved."""
        problem = self._keeper.problem
        if self._keeper.exchange():
            for view in [each for each in self._about_progress if each is not self]:
                view._keeper.exchange()
        if problem or self._keeper.problem:
            self.draw()

    def _picture(self, place: str, drawing: Drawing) -> str:
        """The chart as SVG, or an empty place that static/figures.js fills with its bqplot figure."""
        if not self._uses_bqplot or drawing.frame.chart.height < _LEAST_HEIGHT_FOR_BQPLOT:
            return svg_picture(place, drawing)
        if place not in self._charts:
            from kmlearn.widgets.live_chart import LiveChart

            self._charts[place] = LiveChart(self._parts)
        figure = self._charts[place].show(drawing, self._scale)
        height = f"height:{drawing.height * self._scale:.0f}px"
        return tag("div", "km-picture", style=height, data_figure=figure.model_id)

    def _receive(self, _: object, message: dict[str, Any], buffers: list[memoryview]) -> None:
        match message["do"]:
            case "use":
                self._use(message)
            case "catch_up":
                self._keep_progress()
            case "take_file_part":
                if message["id"] != self._file_id:
                    self._file_id, self._file_parts = message["id"], []
                self._file_parts += map(bytes, buffers)
            case "draw_with_bqplot" if message["wanted"] != self._uses_bqplot:
                self._uses_bqplot = message["wanted"]
                self.draw()

    def _use(self, report: dict[str, Any]) -> None:
        """Act on a report. The page waits for the answer, so it gets one even if a user's observer fails."""
        value = report.get("value")
        if report["id"] == self._file_id:
            value = [*report["value"], b"".join(self._file_parts)]
            self._file_id, self._file_parts = "", []
        room = tuple(report["room"])
        is_resized = room[0] > 0 and room != self._room
        if is_resized:
            CommView._last_room = self._room = room
        scene = self._explainer.scene
        with self.carrier.hold_sync():
            try:
                if key := report.get("key"):
                    self._keep_progress()
                    self._view.use(key, value)
                    self._keep_progress()
                # A new scene has been drawn already. A change in an embedded explainer gives no new scene.
                if self._explainer.scene is scene and (key or is_resized):
                    self.draw()
            finally:
                self.carrier.answered = report["id"]
