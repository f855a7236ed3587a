"""A RawTable made into a Cohort, with an account of how it was read."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.cohort import NO_CAUSE, Cohort
from kmlearn.core.errors import DataError
from kmlearn.core.rounding import just_after
from kmlearn.core.text import inflected
from kmlearn.data.cells import tidy
from kmlearn.data.meaning.dates import time_between
from kmlearn.data.meaning.headers import kind_of, unit_named, unit_of
from kmlearn.data.meaning.layouts import arranged
from kmlearn.data.meaning.layouts.subjects import by_subject
from kmlearn.data.meaning.names import is_unnamed, read_groups, read_names
from kmlearn.data.meaning.numbers import read_numbers
from kmlearn.data.meaning.roles import Suspicion, choose_roles
from kmlearn.data.meaning.rows import complete, selected
from kmlearn.data.meaning.status import read_status
from kmlearn.data.meaning.status_cautions import against_words, marks_leaving, same_as_group
from kmlearn.data.messages import Ambiguity, Answer, Message, joined
from kmlearn.data.options import Options
from kmlearn.data.raw_table import RawTable


@dataclass(frozen=True)
class Reading:
    """The cohort, and the choices that led to it: each role's column, and the event's values."""

    cohort: Cohort
    roles: dict[str, int]
    event_values: list[str]
    note: str
    layout: str
    suspicion: Suspicion | None


def interpret(table: RawTable, options: Options) -> Reading:
    table, options, layout = arranged(selected(table, options), options)
    roles, suspicion = choose_roles(table, options)
    table = complete(table, roles, options).noting(suspicion.caution if suspicion else "")
    return _Reader(table, roles, options).reading(options.layout or layout, suspicion)


class _Reader:
    def __init__(self, table: RawTable, roles: dict[str, int], options: Options) -> None:
        self.table, self.roles, self.options = table, roles, options
        self.columns = {role: table.column(position) for role, position in roles.items()}
        self.parts: list[str] = []
        self.notes: list[str] = []
        self.event_values: list[str] = []
        self.overrun = np.zeros(len(table), bool)

    def reading(self, layout: str, suspicion: Suspicion | None) -> Reading:
        time, marked, unit = self.time()
        for role in ("entry", "count", "group"):
            if role in self.columns and role not in self.table.worked_out:
                self.parts.append(f"{role} = {self.columns[role].bare_title}")
        entry = self.entry(time, unit)
        event, cause = self.outcome(marked)
        if self.overrun.any():
            event, cause = event & ~self.overrun, None if cause is None else np.where(self.overrun, "", cause)
        given: dict[str, Any] = {"cause": cause, "entry": entry, "count": self.count()}
        if "group" in self.columns:
            given["group"], notes = read_groups(self.columns["group"])
            self.notes += notes
            if "event" in self.columns:
                self.notes += same_as_group(self.columns["event"], self.columns["group"], event)
        if "label" in self.columns:
            given["label"] = read_names(self.columns["label"])
        is_age = "time" in self.columns and kind_of(self.columns["time"].name) == "exit_age"
        rows = Cohort(time, event, **given, unit=self.unit(unit), clock="Age" if is_age else None)
        if (label := self.columns.get("label")) and len(rows) < len(self.table):
            label = self.table.keeping(given["count"] > 0, "").column(label.position)  # as the cohort did
        cohort, merging = by_subject(rows, label, self.options)
        self.notes += filter(None, [merging])
        note = self.account(cohort.event, cohort.count)
        layout = "merged" if len(cohort) < len(rows) and layout == "rows" else layout
        vars(cohort)["note"] = str(note)  # nobody else has it yet, and a copy would check every row again
        return Reading(cohort, self.roles, self.event_values, note, layout, suspicion)

    def time(self) -> tuple[Array, Array, str | None]:
        if column := self.columns.get("time"):
            if self.options.closing_date is not None:
                dates = Message({"start_date": ...}, " and ", {"end_date": ...})
                raise DataError(Message("A closing date needs columns of dates. Name them with ", dates, "."))
            numbers = read_numbers(column, self.options.decimal, marks=True)
            self.parts += [f"time = {column.bare_title}"] * ("time" not in self.table.worked_out)
            return (
                numbers.values,
                numbers.marked,
                numbers.unit or self.table.units.get(column.position) or unit_of(column.name),
            )
        start, end = self.columns["start_date"], self.columns["end_date"]
        span = time_between(start, end, self.options)
        time, unit, self.overrun = span.time, span.unit, span.overrun
        if unit and self.options.unit and unit_named(str(self.options.unit)) != unit:
            raise DataError(
                Message(
                    "Dates give a time in days, and ",
                    {"unit": self.options.unit},
                    " would only rename it. "
                    "Leave it out, and convert with cohort.replace(time=cohort.time / 365.25, unit='years').",
                )
            )
        self.parts.append(f"time = {end.bare_title} minus {start.bare_title}{f', in {unit}' if unit else ''}")
        self.notes += span.notes
        return time, np.zeros(len(time), bool), unit

    def outcome(self, marked: Array) -> tuple[Array, Array | None]:
        if "event" not in self.columns:
            if self.options.gives_codes:
                problem = "A status value is given, but no column is named as a status. Which is it?"
                raise Ambiguity(problem, self.table.answers("event", range(len(self.table.header))))
            self.parts.append("+ marks a censored time" if marked.any() else "with no status, all are events")
            return ~marked, None
        column = self.columns["event"]
        status = read_status(column, self.options)
        if marked.any() and (clash := marked == status.event).any():
            row = int(np.argmax(clash & marked if (clash & marked).any() else clash))
            raise Ambiguity(
                f"{self.columns['time'].cite_row(row)}, but {column.cite_row(row)}. The + marks and the "
                "status disagree: correct one of them, or go by the marks.",
                [Answer("Go by the + marks", {"event": False})],
            )
        self.parts += [status.account] * ("event" not in self.table.worked_out)
        self.notes += status.notes
        if not self.options.gives_codes:
            self.notes += against_words(column, status.event) or marks_leaving(column, status.event_values)
        self.event_values = status.event_values
        return status.event, self.named_causes(status.event) if "cause" in self.columns else status.cause

    def named_causes(self, event: Array) -> Array | None:
        column = self.columns["cause"]
        causes = np.where(column.rows_where(is_unnamed), "", read_names(column))
        if any(name.strip().casefold() in NO_CAUSE for name in set(causes[event].tolist())):
            self.notes.append(f"{column.title} was not used, because some events have none.")
            return None
        return causes

    def entry(self, time: Array, unit: str | None) -> Array | None:
        if not (column := self.columns.get("entry")):
            return None
        numbers = read_numbers(column, self.options.decimal)
        without = [Answer("Do without entry times", {"entry": False})]
        if unit and (own := numbers.unit or unit_of(column.name) or unit) != unit:
            raise Ambiguity(
                f"{column.title} is in {own}, but the time is in {unit}. Give both in one unit.", without
            )
        if (late := numbers.values > just_after(time)).any():
            row = int(late.argmax())
            raise self.table.refusal(
                f"{column.cite_row(row)}, which is after its time ({time[row]:g}). Both must be on one "
                "clock: time is when follow-up ends, not how long it lasted.",
                late,
                *without,
            )
        return numbers.values

    def count(self) -> Array | None:
        if not (column := self.columns.get("count")):
            return None
        count = read_numbers(column, self.options.decimal).values
        if (broken := count % 1 != 0).any():
            raise Ambiguity(
                f"{column.cite_row(int(broken.argmax()))}, but a count of subjects is a whole number.",
                [Answer("A row is one subject", {"count": False})],
            )
        if (empty := np.flatnonzero(count == 0)).size:
            self.notes.append(f"Left out for a count of 0: {self.table.places(empty)}.")
        return count

    def unit(self, found: str | None) -> str | None:
        if column := self.columns.get("unit"):
            units = [unit_named(tidy(cell)) for cell in column.values]
            if other := next((index for index, unit in enumerate(units) if unit != units[0]), None):
                raise DataError(f"{column.cite(0)}, but {column.cite(other)}. Give every time in one unit.")
            found = units[0]
        return found if self.options.unit is None else self.options.unit

    def account(self, event: Array, count: Array) -> str:
        size, events = count.sum(), count[event].sum()
        tally = f"{events:,.0f} {inflected('event', events)}, {size - events:,.0f} censored"
        summary = f"{'; '.join(self.parts)}: {tally}." if self.parts else f"{tally}."
        return joined(" ", [summary, *self.notes, *self.table.notes])
