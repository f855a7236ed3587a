"""The part of an explainer that runs in the page: its styles, its keys and its Play timer."""

import os
from importlib.resources import files

from anywidget import AnyWidget
from traitlets import Bool

from kmlearn.explain.palette import COLOURS

PRESENTING = os.environ.get("KMLEARN_PRESENT") == "1"
SCALE = 1.25 if PRESENTING else 1.0


def _styles() -> str:
    light, dark = (
        " ".join(f"--km-{name}: {pair[theme]};" for name, pair in COLOURS.items()) for theme in (0, 1)
    )
    return (
        f":root {{ {light} --km-scale: {SCALE}; }}\n"
        f'body[data-jp-theme-light="false"] {{ {dark} }}\n'
        + files("kmlearn.widgets").joinpath("page.css").read_text(encoding="utf-8")
    )


class Page(AnyWidget):
    """Sends "next", "back", "first", "last" or "tick" as a custom message."""

    _esm = files("kmlearn.widgets").joinpath("page.js").read_text(encoding="utf-8")
    _css = _styles()

    presenting = Bool(PRESENTING).tag(sync=True)
    can_go_back = Bool(False).tag(sync=True)
    can_go_on = Bool(False).tag(sync=True)
    playing = Bool(False).tag(sync=True)
