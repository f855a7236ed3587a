"""The controls that ask how a table is to be read."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from kmlearn.core import words
from kmlearn.core.errors import DataError
from kmlearn.core.text import listing
from kmlearn.data.options import LAYOUTS
from kmlearn.data.preview import Preview
from kmlearn.explainers.data_loader.view import headings
from kmlearn.scene.controls import Button, ControlRow, Menu, Prose, row

ROLE_WORDS = {
    "time": "Time",
    "event": "Status",
    "group": "Group",
    "entry": "Entry",
    "count": "Count",
    "label": "Label",
    "start_date": "Start date",
    "end_date": "End date",
}
AUTOMATIC, NONE, FIRST_EVENT = "automatic", "none", "first_event"
_MOST_BUTTONS = 6


def question_rows(preview: Preview) -> list[ControlRow]:
    """What the reader could not settle, with a button for each answer."""
    labels = [(i, words.clipped(answer.words, 70)) for i, answer in enumerate(preview.answers)]
    buttons = [Button(label, ("answer", i), "primary") for i, label in labels[:_MOST_BUTTONS]]
    rest: dict[int | None, str] = {None: "another…"}
    rest.update(labels[_MOST_BUTTONS:])
    others = [Menu("or", ("answer",), None, rest)]
    answers = row(*buttons, *others * (len(labels) > _MOST_BUTTONS))
    return [row(Prose([preview.problem], "problem")), answers] if preview.problem else []


def column_menu(preview: Preview, options: Mapping[str, Any], role: str) -> Menu:
    """A column's value is its position, counted from 0."""
    names, wanted = headings(preview), options.get(role)
    found = (
        names[preview.roles[role]] if role in preview.roles else "none" if preview.roles else "not settled"
    )
    if preview.reading and role in preview.reading.roles.keys() - preview.roles.keys():
        found = "from the layout"
    choices: dict[int | str, str] = {AUTOMATIC: "automatic" if role in options else f"{found} (automatic)"}
    if role not in ("time", "start_date", "end_date"):
        choices[NONE] = "none"
    value: int | str = AUTOMATIC
    if wanted is not None and preview.table is not None:
        with suppress(DataError):
            value = NONE if wanted is False else preview.table.find(role, wanted)
    choices.update(enumerate(names))
    return Menu(ROLE_WORDS[role], ("choose_column", role), value if value in choices else AUTOMATIC, choices)


def layout_menu(preview: Preview, options: Mapping[str, Any]) -> Menu:
    chosen = FIRST_EVENT if options.get("first_event") else options.get("layout", AUTOMATIC)
    found = LAYOUTS[preview.reading.layout] if preview.reading else "not settled"
    first = f"{found} (automatic)" if chosen == AUTOMATIC else AUTOMATIC
    choices = {AUTOMATIC: first, **LAYOUTS, FIRST_EVENT: "each subject's first event"}
    return Menu("Layout", ("choose_layout",), chosen, choices)


def status_menu(preview: Preview, options: Mapping[str, Any]) -> Menu:
    """A status's value is its text, and None leaves the choice to the reader."""
    events = preview.reading.event_values if preview.reading else []
    found = words.clipped(listing(events) or "none", 24) if preview.reading else "not settled"
    first, value = f"{found} (automatic)", None
    if "event_value" in options or "censored_value" in options:
        first = found if preview.reading and len(events) != 1 else "automatic"
        value = events[0] if len(events) == 1 and events[0] in preview.statuses else None
    choices = dict([(None, first), *((text, words.clipped(text, 24)) for text in preview.statuses)])
    return Menu("The event is", ("choose_status",), value, choices)
