"""Which rows are read. Any that is left out is named in a note."""

from contextlib import suppress

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.errors import DataError, quote
from kmlearn.core.text import inflected, short_listing, squashed
from kmlearn.data.cells import is_absent, is_filled, tidy, word_set
from kmlearn.data.meaning.headers import kind_of
from kmlearn.data.meaning.names import is_unnamed
from kmlearn.data.meaning.status import as_argument, codes_given, known_status, lacks_status
from kmlearn.data.meaning.status_words import code_of
from kmlearn.data.meaning.vocabulary import TOTAL_WORDS
from kmlearn.data.messages import Ambiguity, Answer, Message, joined
from kmlearn.data.options import Options
from kmlearn.data.raw_table import Column, RawTable

_TOTALS = word_set(TOTAL_WORDS)
_NEEDED = ("time", "start_date", "end_date", "event", "entry", "count", "group")
_CLOSING = Message(
    "If a blank means no event by the close of the study, give a closing date (", {"closing_date": ...}, ")."
)
_NO_END_DATE = "Caution: the censored need the date last seen, and leaving them out biases the curve."
_NO_TIME = "Caution: if those with no time never had the event, leaving them out biases the curve."


def selected(table: RawTable, options: Options) -> RawTable:
    """The rows that `where` asks for. Several endpoints in one table would count each subject twice."""
    table = _without_skipped(table, options)
    where = dict(options.where or {})
    chosen = set()
    for name, wanted in where.items():
        column, codes = table.column(table.find("where", name)), codes_given(wanted)
        if unmatched := codes - set(map(code_of, column.values)):
            raise DataError(
                f"No row has {quote(min(unmatched))} under {column.title}. "
                f"Choose from {short_listing([quote(text) for text in _texts(column)])}."
            )
        kept = column.rows_where(lambda cell, codes=codes: code_of(cell) in codes)  # type: ignore[misc]
        if not kept.any():
            raise DataError(f"where gives no value for {column.title}. Give at least one.")
        values = short_listing([quote(text) for text in _texts(column) if code_of(text) in codes])
        table = table.keeping(kept, f"Kept {kept.sum():,} of {len(kept):,} rows: {column.title} is {values}.")
        chosen.add(column.position)
    for position, name in enumerate(table.header):
        if kind_of(name) == "endpoint" and position not in chosen and not _has_role(table, position, options):
            texts = _texts(table.column(position))
            if len(set(map(code_of, texts))) > 1:
                raise Ambiguity(
                    f"{table.title(position)} holds several endpoints, so a subject may have several rows. "
                    "Which is to be read?",
                    [
                        Answer(quote(text), {"where": where | {table.choice(position): as_argument(text)}})
                        for text in texts[:50]
                    ],
                )
    return table


def _without_skipped(table: RawTable, options: Options) -> RawTable:
    lines = [] if options.skip_lines is None else list(options.skip_lines)
    if not lines:
        return table
    if unknown := set(lines) - set(table.lines.tolist()):
        raise DataError(f"There are no data on {table.line_word} {min(unknown)}, so it cannot be left out.")
    if (skipped := np.isin(table.lines, lines)).all():
        raise DataError("That would leave out every row. Keep at least one.")
    return table.keeping(~skipped, f"Left out as asked: {table.places(np.flatnonzero(skipped))}.")


def _has_role(table: RawTable, position: int, options: Options) -> bool:
    roles = filter(options.names, ("event", "group", "time", "end_date"))
    return any(table.find(role, getattr(options, role)) == position for role in roles)


def _texts(column: Column) -> list[str]:
    return list(dict.fromkeys(map(tidy, column.values)))


def complete(table: RawTable, roles: dict[str, int], options: Options) -> RawTable:
    """The rows that have every value needed."""

    def lacking(role: str, column: Column) -> Array:
        if role == "event":
            return lacks_status(column, options)
        return column.rows_where(is_unnamed if role == "group" else is_absent)

    gaps = {
        role: rows
        for role in _NEEDED
        if role in roles and (rows := lacking(role, table.column(roles[role]))).any()
    }
    if not gaps:
        return table
    missing = np.logical_or.reduce(list(gaps.values()))
    places = table.places(np.flatnonzero(missing))
    titles = " or ".join(table.title(roles[role]) for role in gaps)
    bias, is_ruinous = _bias(table, roles, options, missing)
    answers = [Answer("Leave those rows out", {"drop_missing": True})] * (
        not missing.all() and not is_ruinous
    )
    if "event" in gaps and _marks_events_only(table.column(roles["event"])):
        answers.insert(0, Answer("A blank status means censored", {"censored_value": ""}))
    if "group" in gaps:
        answers.insert(len(answers) * (len(gaps) > 1), Answer("Do without groups", {"group": False}))
    if missing.all():
        raise Ambiguity(f"Every row lacks {titles}. Fill them in, or choose another column.", answers)
    if not options.drop_missing:
        advice = "Fill in what is missing" + (
            ", or choose another column." if is_ruinous else ", or leave it out."
        )
        closing = [_CLOSING] * ("end_date" in gaps and options.closing_date is None)
        raise Ambiguity(
            joined(" ", filter(None, [f"{titles} is missing on {places}.", advice, bias, *closing])), answers
        )
    count = len(np.unique(table.lines[missing]))
    note = f"Left out {count:,} {inflected('row', count)} with no {titles}: {places}."
    return table.keeping(~missing, note).noting(bias)


def _bias(table: RawTable, roles: dict[str, int], options: Options, missing: Array) -> tuple[str, bool]:
    """A caution if the rows that lack a value are mostly of one status, and whether they are all that have it."""
    no_end = "end_date" in roles and table.column(roles["end_date"]).rows_where(is_absent).any()
    if "event" not in roles:
        no_time = "time" in roles and table.column(roles["time"]).rows_where(is_absent).any()
        return _NO_END_DATE if no_end else _NO_TIME * bool(no_time), bool(no_end)
    with suppress(DataError):  # a status in doubt is asked about next
        known, event = known_status(table.column(roles["event"]), options)
        for having, what in ((known & ~event, "censored"), (event, "events")):
            lost, kept, size = having[missing].sum(), having[~missing].sum(), missing.sum()
            if lost >= 2 / 3 * size and lost * (~missing).sum() > kept * size:
                share = f"{lost:,} of the {size:,} rows" if lost < size else "the rows"
                which = f"{share} that lack a value are {what}"
                if size == 1:
                    which = f"the row that lacks a value is {'an event' if what == 'events' else what}"
                rest = ", and no other row is" * (not kept)
                return f"Caution: {which}{rest}. Leaving out rows of one status biases the curve.", not kept
    return _NO_END_DATE * bool(no_end), False


def _marks_events_only(status: Column) -> bool:
    codes = set(map(code_of, status.values))
    return "" in codes and len(codes) == 2 and not any(map(is_absent, codes - {""}))


def without_totals(table: RawTable) -> RawTable:
    """Leave out last rows that begin with a word such as Total, which no other row has."""
    position = next((i for i in range(len(table.header)) if is_filled(table.first_rows[0][i])), 0)
    if kind_of(table.header[position]) == "group":
        return table
    column, kept = table.column(position), np.ones(len(table), bool)
    for row in range(len(table) - 1, 0, -1):
        if squashed(tidy(column.cell(row))) not in _TOTALS or (column.codes == column.codes[row]).sum() > 1:
            break
        kept[row] = False
    if kept.all():
        return table
    return table.keeping(kept, f"Left out as a summary of the rows: {table.places(np.flatnonzero(~kept))}.")
