"""Controls for every edit that the mouse can make on the timelines, and a box for a typed list."""

from typing import Protocol

import ipywidgets as ipw

from kmlearn.core.cohort import Cohort
from kmlearn.core.errors import DataError, quote
from kmlearn.data.typed_list import as_typed, parse
from kmlearn.widgets.controls import Controls, row

MOST_TYPED = 200


class Editable(Protocol):
    @property
    def cohort(self) -> Cohort: ...
    def toggle(self, i: int) -> None: ...
    def move(self, i: int, time: float) -> None: ...
    def add(self, time: float, event: bool = True) -> None: ...
    def remove(self, i: int) -> None: ...
    def undo(self) -> None: ...
    def _retype(self, cohort: Cohort) -> None: ...


class CohortEditor:
    def __init__(self, owner: Editable, controls: Controls) -> None:
        self._owner = owner
        self._listed: Cohort | None = None
        self._subject, self._time = controls.text("Subject number"), controls.text("New time")
        self._subject.value = "1"
        self._list = controls.text("Or type a list", self._retype, long=True)
        self._list.placeholder = "such as 3 5 8+, then Enter"
        button = controls.button
        self.box = ipw.VBox(
            [
                row(
                    self._subject,
                    button("Switch event or censored", lambda: owner.toggle(self._row())),
                    button("Remove", lambda: owner.remove(self._row())),
                    self._time,
                    button("Move there", lambda: owner.move(self._row(), self._new_subject().time[0])),
                    button("Add there", self._add),
                ),
                row(self._list),
            ]
        )

    def follow(self) -> None:
        """Show the cohort as a list, if a list can say all of it. Text that was refused stays to be mended."""
        cohort = self._owner.cohort
        if cohort is not self._listed:
            self._listed = cohort
            fits = len(cohort) <= MOST_TYPED and not (cohort.has_entry or cohort.has_counts)
            self._list.value = as_typed(cohort) if fits else ""

    def _retype(self, text: str) -> None:
        self._owner._retype(parse(text, unit=self._owner.cohort.unit))

    def _add(self) -> None:
        subject = self._new_subject()
        self._owner.add(subject.time[0], bool(subject.event[0]))

    def _row(self) -> int:
        text, rows = self._subject.value.strip(), len(self._owner.cohort)
        if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= rows):
            raise DataError(f"There is no subject number {quote(text)}. Type a number from 1 to {rows}.")
        return int(text) - 1

    def _new_subject(self) -> Cohort:
        text = self._time.value
        problem = DataError(f"The new time cannot be {quote(text)}. Type one time, 0 or more, such as 7.5.")
        try:
            typed = parse(text)
        except DataError:
            raise problem from None
        if len(typed) != 1:
            raise problem
        return typed
