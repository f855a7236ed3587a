"""Signs that the status was not read as the study meant it."""

from contextlib import suppress

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.errors import DataError
from kmlearn.core.text import squashed
from kmlearn.data.cells import word_set
from kmlearn.data.meaning.roles.candidates import says_who_died
from kmlearn.data.meaning.status import as_argument, known_status
from kmlearn.data.meaning.status_words import YES, meaning_of
from kmlearn.data.meaning.vocabulary import LEAVING_HINTS
from kmlearn.data.messages import Message
from kmlearn.data.options import Options
from kmlearn.data.raw_table import Column


def same_as_group(status: Column, group: Column, event: Array) -> list[str]:
    events, sizes = np.bincount(group.codes, event), np.bincount(group.codes)
    if 0 < event.sum() < len(event) and sizes.min() >= 10 and ((events == 0) | (events == sizes)).all():
        return [f"Caution: {status.title} never differs within a group. Check that it is the outcome."]
    return []


def marks_leaving(status: Column, event_values: list[str]) -> list[str]:
    is_hinted = any(hint in squashed(status.name) for hint in word_set(LEAVING_HINTS))
    if not (is_hinted and event_values and meaning_of(event_values[0]) in (None, YES)):
        return []
    fact = f"{status.title} was read as the event. If it marks those who left the study"
    return [Message(f"Caution: {fact}, pass ", {"censored_value": as_argument(event_values[0])}, ".")]


def against_words(status: Column, event: Array) -> list[str]:
    """Some write 1 for a death under "censored", and a column that says "dead" gives that away."""
    table = status.table
    for position in range(len(table.header)):
        if position == status.position or not says_who_died(table, position):
            continue
        with suppress(DataError):
            known, died = known_status(table.column(position), Options())
            if (event != died)[known].all():
                fact = f"{status.title} was read as the opposite of {table.title(position)} on every row"
                return [
                    Message(
                        f"Caution: {fact}. To go by the words, pass ", {"event": table.choice(position)}, "."
                    )
                ]
    return []
