"""What runs in the page's worker. Each public method of `Host` answers the message of that name, as JSON."""

import json
import time
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from kmlearn.core.errors import DataError
from kmlearn.explainers.base import FRESH_SEEDS, Explainer
from kmlearn.practice import saved_progress
from kmlearn.web.cells import Failure, Notebook, Output
from kmlearn.web.files import WorkingFolder
from kmlearn.web.fresh_start import FreshStart
from kmlearn.web.view import View, root_html

# The build lists them in a file of this name, beside this one.
MODULES_TO_PREPARE = "modules_to_prepare.txt"
_PREPARING_SECONDS = 0.03

Reply = dict[str, Any]
Room = tuple[float, float | None]


def outputs_html(outputs: list[Output], cell: int, draw: Callable[[Explainer, str], str]) -> str:
    """Join the outputs of a cell. `draw` writes an explainer, which is named by its cell and its place there."""
    return "".join(
        output if isinstance(output, str) else draw(output, f"{cell}.{i}") for i, output in enumerate(outputs)
    )


class Host:
    def __init__(self, on_progress: Callable[[float | None], object], folder: str) -> None:
        self._on_progress, self._folder_name = on_progress, folder
        self._begin_lesson()
        self._fresh_start = FreshStart(folder)
        listed = Path(__file__).with_name(MODULES_TO_PREPARE)
        self._unprepared = iter(listed.read_text(encoding="utf-8").split() if listed.exists() else ())

    def _begin_lesson(self) -> None:
        self._folder, self._notebook = WorkingFolder(self._folder_name), Notebook()
        self._views: dict[str, View] = {}
        self._drawn: dict[str, tuple[Room, object]] = {}  # the room of each, and the scene that the page has
        self._known: dict[str, object] = {}  # the progress that each was last in step with

    def answer(self, message: str, content: memoryview | None = None) -> bytes:
        """Answer one message. `content` holds the bytes of an uploaded file.

        The reply names any missing module, so that the worker can fetch it and ask again.
        It is given as bytes, because Pyodide hands a string to JavaScript one character at a time.
        """
        return json.dumps(self._reply_to(json.loads(message), content)).encode()

    def _reply_to(self, arguments: dict[str, Any], content: memoryview | None) -> Reply:
        if content is not None:
            arguments["value"].append(bytes(content))
        try:
            reply: Reply = getattr(self, arguments.pop("do"))(**arguments)
        except DataError as error:
            return {"problem": str(error)}
        except ModuleNotFoundError as error:
            return {"problem": str(error), "missing": error.name}
        return reply

    def prepare(self) -> Reply:
        """Import a few more of the lessons' modules. It returns soon, since a student may be waiting."""
        end = time.monotonic() + _PREPARING_SECONDS
        for name in self._unprepared:
            # A module may need a package that has not been downloaded, or may not be part of the site.
            with suppress(ImportError):
                import_module(name)
            if time.monotonic() > end:
                return {"more": True}
        return {"more": False}

    def forget(self) -> Reply:
        """Forget the lesson: its variables, explainers and files. With a problem, only a new Python can forget it."""
        if self._notebook.has_altered_a_library:
            return {"problem": "The lesson's code has changed a library."}
        self._fresh_start.restore()
        self._begin_lesson()
        return {}

    def run(self, cell: int, code: str, room: Room) -> Reply:
        """Run a cell and return its output. If it fails, the cell's explainers stay as they were."""
        files = self._folder.stamps()
        try:
            outputs = self._notebook.run(code, cell)
        except Failure as failure:
            missing = failure.__cause__.name if isinstance(failure.__cause__, ModuleNotFoundError) else None
            html = failure.html + self._folder.downloads_html(files)
            return {"problem": str(failure), "html": html, "missing": missing}
        self._views = {name: view for name, view in self._views.items() if not name.startswith(f"{cell}.")}
        html = outputs_html(outputs, cell, lambda explainer, name: self._show(explainer, name, room))
        return {"html": html + self._folder.downloads_html(files), "views": self._changed()}

    def open(self, link: str, room: Room) -> Reply:
        from kmlearn.web.links import open_link

        return {"html": self._show(open_link(link), "0.0", room)}

    def link(self, name: str) -> Reply:
        from kmlearn.web.links import link_to

        return {"link": link_to(self._views[name].explainer)}

    def use(
        self,
        name: str,
        room: Room,
        progress: dict[str, Any],
        key: str = "",
        value: Any = None,
        fresh_seed: float = 0,
    ) -> Reply:
        """Use the control of that key, or with no key only redraw. The reply has the progress that changed."""
        view = self._views[name]
        if progress != self._known.get(name):
            view.explainer.resume(progress)
        before = view.explainer.progress
        FRESH_SEEDS.seed(fresh_seed)
        view.use(key, value)
        made = {key: value for key, value in view.explainer.progress.items() if value != before.get(key)}
        self._known[name], self._drawn[name] = saved_progress.changed(progress, made), (room, None)
        return {"views": self._changed(), "progress": made}

    def _show(self, explainer: Explainer, name: str, room: Room) -> str:
        explainer.on_progress, explainer.keep_upload = self._on_progress, self._folder.keep_upload
        self._views[name], self._drawn[name], self._known[name] = (
            View(explainer, name),
            (room, explainer.scene),
            None,
        )
        return root_html(self._views[name].html(*room), data_name=name)

    def _changed(self) -> dict[str, str]:
        """Redraw every explainer that has changed, since code in one cell can change the explainer of another."""
        changed = {}
        for name, view in self._views.items():
            room, scene = self._drawn[name]
            if scene is not view.explainer.scene:
                changed[name], self._drawn[name] = view.html(*room), (room, view.explainer.scene)
        return changed
