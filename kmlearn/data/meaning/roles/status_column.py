"""Which column says whether the event happened."""

import numpy as np

from kmlearn.core.errors import DataError
from kmlearn.core.text import squashed
from kmlearn.data.cells import is_absent, tidy
from kmlearn.data.meaning.headers import STATUS_KINDS, TIME_KINDS, kind_of, unit_of
from kmlearn.data.meaning.roles.candidates import (
    beginning,
    is_hinted_status,
    is_surely_a_status,
    likely_statuses,
    says_who_died,
)
from kmlearn.data.meaning.roles.casting import Casting
from kmlearn.data.meaning.roles.visits import named_visits
from kmlearn.data.meaning.status import known_status
from kmlearn.data.meaning.status_words import code_of
from kmlearn.data.meaning.vocabulary import ENDPOINTS
from kmlearn.data.messages import Ambiguity, Answer
from kmlearn.data.raw_table import RawTable

_ALL_EVENTS = Answer("None: every time is an event", {"event": False})
_BEFORE_ALL_EVENTS = 5  # so that it is still in view in a long list


def choose_status(casting: Casting) -> None:
    if not casting.is_open("event"):
        return
    found = casting.undated(casting.free(*STATUS_KINDS))  # "Death" may hold a date
    paired = _own_statuses(casting)
    if len(paired) == 1 and (len(found) != 1 or found == paired or casting.free(*TIME_KINDS)):
        casting.roles["event"] = paired[0]
    elif found:
        _one_of(casting, found)
    elif not _has_marks(casting):
        _check_there_is_none(casting)


def _own_statuses(casting: Casting) -> list[int]:
    partners = casting.pairs.partners(casting.roles["time"]) if "time" in casting.roles else set()
    found = [i for i in casting.free() if i in partners and casting.kinds[i] not in TIME_KINDS]
    return likely_statuses(casting.table, found)


def _not_for_other_times(casting: Casting, positions: list[int]) -> list[int]:
    """Those that could be a status, and do not go with a time that was not chosen."""
    header, own = casting.table.header, casting.roles.get("time")
    times = [
        i
        for i in casting.free()
        if casting.kinds[i] in TIME_KINDS or "time" in header[i].casefold() or unit_of(header[i])
    ]
    taken = set().union(*map(casting.pairs.partners, times))
    if own is not None:
        theirs = {beginning(header[i]) for i in times} - {beginning(header[own]), None}
        taken |= {
            i for i in set(positions) - set(times) if not casting.kinds[i] and beginning(header[i]) in theirs
        }
    return likely_statuses(casting.table, [i for i in positions if i not in taken], own)


def _one_of(casting: Casting, found: list[int]) -> None:
    is_settled = False
    if len(found) > 1:
        # A cause beside a status adds detail.
        found = [i for i in found if squashed(casting.table.header[i]) != "cause"] or found
        found = _not_for_other_times(casting, found) or found
        in_step = _in_step_with_the_time(casting, found)
        is_settled, found = len(in_step) == 1 < len(found), in_step
    casting.take("event", "the status", found[:1] if len(found) > 1 and _agree(casting, found) else found)
    if "time" in casting.roles and not is_settled:
        _check_endpoint(casting, casting.roles["time"], found[0])


def _in_step_with_the_time(casting: Casting, statuses: list[int]) -> list[int]:
    """Over a subject's rows, a status changes only if its time does."""
    if "time" not in casting.roles or not (visits := named_visits(casting)):
        return statuses
    is_steady = visits.is_steady(casting.roles["time"])
    return [
        i for i in statuses if visits.is_steady(i) == is_steady and not visits.numbers_them(i)
    ] or statuses


def _agree(casting: Casting, statuses: list[int]) -> bool:
    """Whether each can be read with no question, and all name the same events."""
    options = casting.options
    if options.gives_codes:
        return False
    try:
        first, *others = (known_status(casting.table.column(i), options) for i in statuses)
    except DataError:
        return False
    return all(np.array_equal(first, other) for other in others)


def _check_endpoint(casting: Casting, time: int, status: int) -> None:
    """With two times there may be two statuses, and the one with a known name may be the other's."""
    table, free = casting.table, casting.free()
    names = [squashed(table.header[i]) for i in (time, status)]
    if sum(any(name.startswith(endpoint) for name in names) for endpoint in ENDPOINTS) > 1:
        problem = f"{table.title(time)} and {table.title(status)} name different endpoints."
        raise casting.ask("event", f"{problem} Which is the status?", [*likely_statuses(table, free), status])
    others = casting.free(*TIME_KINDS) if casting.options.time is not None else []
    if all(casting.pairs.partners(other).intersection(free) for other in others):
        return  # any other time has a status of its own
    unnamed = [i for i in free if casting.kinds[i] is None and kind_of(table.header[i]) is None]
    flags = [
        i for i in unnamed if {code_of(row[i]) for row in table.first_rows} - {""} <= {"0", "1", "yes", "no"}
    ]
    if flags := _not_for_other_times(casting, flags):
        problem = (
            f"The table has several times. Which column is the status that goes with {table.title(time)}?"
        )
        words = _not_for_other_times(casting, [i for i in unnamed if says_who_died(table, i)])
        raise casting.ask("event", problem, _in_step_with_the_time(casting, [status, *words, *flags]))


def _check_there_is_none(casting: Casting) -> None:
    table, time = casting.table, casting.roles.get("time")
    unknown = [i for i in casting.free() if casting.kinds[i] not in ("label", "group", "entry", "count")]
    has_row_names = not table.header[0] and 0 in unknown and len(table.column(0).values) == len(table) > 2
    if not (unknown := unknown[has_row_names:]) and time is not None:
        return
    likely = _not_for_other_times(casting, unknown)
    if not likely and _lacks_end_dates(casting):
        return  # the blanks are asked about next
    answers = table.answers("event", likely)
    if not any(is_surely_a_status(table, i) for i in likely):
        ahead = [i for i in likely if _is_plausible(table, i)][:_BEFORE_ALL_EVENTS]
        behind = [i for i in likely if i not in ahead]
        answers = [*table.answers("event", ahead), _ALL_EVENTS, *table.answers("event", behind)]
    raise Ambiguity("No column is named as a status. Which says whether the event happened?", answers)


def _is_plausible(table: RawTable, position: int) -> bool:
    """It is likelier that all are events than that a column of many unknown words is the status."""
    codes = set(map(code_of, table.column(position).values))
    return is_hinted_status(table, position) or len(codes) <= 3 or "0" in codes


def _lacks_end_dates(casting: Casting) -> bool:
    if "end_date" not in casting.roles or casting.options.drop_missing:
        return False
    return any(map(is_absent, casting.table.column(casting.roles["end_date"]).values))


def _has_marks(casting: Casting) -> bool:
    cells = casting.table.column(casting.roles["time"]).values if "time" in casting.roles else []
    return any(isinstance(cell, str) and tidy(cell).endswith("+") for cell in cells)
