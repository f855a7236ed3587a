"""Freeing widgets. ipywidgets keeps every widget alive until it is closed, whether or not it is shown."""

from collections.abc import Iterator
from typing import Any

from IPython.core.getipython import get_ipython
from ipywidgets import Widget

# Without a cell's id, equal text may be two cells that are both on the page.
_KEPT_FOR_EQUAL_TEXT = 8

_made_by_cell: dict[str, list[tuple[str, Widget]]] = {}


def close_all(*roots: object) -> None:
    """Close widgets and all that they hold. Closing only a container would leave its parts alive."""
    found: dict[int, Widget] = {}
    waiting = list(roots)
    while waiting:
        for widget in _widgets_in(waiting.pop()):
            if id(widget) not in found:
                found[id(widget)] = widget
                waiting += parts_of(widget)
    for widget in found.values():
        widget.close()


def parts_of(widget: Widget) -> list[object]:
    return [getattr(widget, key) for key in widget.keys]


def _widgets_in(value: object) -> Iterator[Widget]:
    if isinstance(value, Widget):
        yield value
    elif isinstance(value, list | tuple | dict):
        for item in value.values() if isinstance(value, dict) else value:
            yield from _widgets_in(item)


def replace_earlier_runs(widget: Widget) -> None:
    """Close the explainers that earlier runs of the current cell made, unless a variable still holds them."""
    shell: Any = get_ipython()
    if not hasattr(shell, "kernel"):
        return
    request = shell.kernel.get_parent()
    if request.get("header", {}).get("msg_type") != "execute_request":
        return
    run, cell_id = request["header"]["msg_id"], request.get("metadata", {}).get("cellId")
    made = _made_by_cell.setdefault(cell_id or request["content"]["code"], [])
    earlier = [old for old_run, old in made if old_run != run]
    if stale := earlier if cell_id else earlier[:-_KEPT_FOR_EQUAL_TEXT]:
        held = _held_by_variables(shell.user_ns)
        for old in stale:
            if id(old) not in held:
                old.close()
    made[:] = [entry for entry in made if entry[1].comm is not None] + [(run, widget)]


def _held_by_variables(variables: dict[str, object]) -> set[int]:
    """Widgets in a variable, in a short list or dict there, or inside a box there."""
    waiting = [value for name, value in variables.items() if name != "Out" and not name.startswith("_")]
    held: set[int] = set()
    while waiting:
        value = waiting.pop()
        if id(value) in held:
            continue
        if isinstance(value, Widget):
            held.add(id(value))
            waiting += getattr(value, "children", ())
        elif isinstance(value, list | tuple | dict) and len(value) <= 1000:
            waiting += [
                item
                for item in (value.values() if isinstance(value, dict) else value)
                if isinstance(item, Widget)
            ]
    return held
