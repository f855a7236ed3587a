"""Which column is the time, or which two dates give it."""

import numpy as np

from kmlearn.core.text import short_listing
from kmlearn.data.cells import is_absent, is_value
from kmlearn.data.meaning.headers import (
    STATUS_KINDS,
    TIME_KINDS,
    columns_named,
    loose_kind_of,
    speaks_of_time,
)
from kmlearn.data.meaning.numbers import numbers_in
from kmlearn.data.meaning.roles.candidates import (
    date_pairs,
    is_flag,
    is_no_time,
    likely_statuses,
    likely_times,
)
from kmlearn.data.meaning.roles.casting import Casting
from kmlearn.data.meaning.roles.visits import Visits, named_visits, unnamed_visits
from kmlearn.data.meaning.status_words import code_of
from kmlearn.data.messages import Ambiguity, Answer, Message
from kmlearn.data.raw_table import RawTable

_LEAST_TO_COMPARE = 5  # different values


def choose_time(casting: Casting) -> None:
    if "time" in casting.roles:
        return
    by_dates = casting.options.time is False or bool({"start_date", "end_date"} & set(casting.roles))
    timed = casting.free(*TIME_KINDS)
    starts = casting.free("start_date") + casting.dated(casting.free("entry"))
    ends = casting.free("end_date") + casting.dated(timed)
    # Dates with sure names come before a time with a loose one, such as "period".
    by_dates |= bool(casting.sure(starts) and casting.sure(ends)) and not casting.sure(casting.undated(timed))
    if not by_dates and (times := casting.undated(timed)):
        return _one_of(casting, times)
    if by_dates or (starts and ends):
        return _dates(casting, starts, ends)
    if len(free := casting.free()) == 1 and casting.kinds[free[0]] is None:
        return casting.take("time", "the time", free)
    # The surely named time was a date with no start, so a looser name may count after all.
    loose = [i for i in free if timed and loose_kind_of(casting.table.header[i]) in TIME_KINDS]
    if times := likely_times(casting.table, casting.undated(loose)):
        return _one_of(casting, times)
    raise _no_time(casting)


def _one_of(casting: Casting, times: list[int]) -> None:
    if len(times) > 1 and "event" in casting.roles:
        times = [i for i in times if casting.roles["event"] in casting.pairs.partners(i)] or times
    if len(times) > 1:
        times = _in_the_finest_unit(casting, _without_visit_times(casting, _usable(casting, times)))
    if not casting.sure(times):
        times = _with_rivals(casting, times)
    casting.take("time", "the time", sorted(times, key=lambda i: _is_unlikely(casting.table, i)))


def _usable(casting: Casting, times: list[int]) -> list[int]:
    """A lone survivor needs a status of its own, or else it may be paired with that of a spoilt time."""
    usable = [i for i in times if not is_no_time(casting.table, i)]
    return usable if len(usable) > 1 or any(map(casting.pairs.partners, usable)) else times


def _is_unlikely(table: RawTable, position: int) -> bool:
    """Most subjects lack it, or it is an age, as "years_to_birth" is."""
    is_sparse = 2 * sum(is_absent(row[position]) for row in table.first_rows) > len(table.first_rows)
    return is_sparse or bool(columns_named("birth", [table.header[position]]))


def _with_rivals(casting: Casting, times: list[int]) -> list[int]:
    """A day or a period is the time in a table of counts or of visits. Elsewhere it may be a covariate."""
    table, occasions = casting.table, columns_named("occasion", casting.table.header)
    if not set(times) & set(occasions) or table.worked_out or named_visits(casting):
        return times
    rivals = likely_times(table, [i for i in casting.free() if casting.kinds[i] is None])
    return sorted(times + rivals, key=lambda i: (i in occasions) + 2 * (not speaks_of_time(table.header[i])))


def _without_visit_times(casting: Casting, times: list[int]) -> list[int]:
    """Where each of a subject's rows repeats their outcome, a time that changes needs a status that does."""
    statuses = [casting.roles["event"]] if "event" in casting.roles else casting.free(*STATUS_KINDS)
    visits = named_visits(casting) or unnamed_visits(casting, times, statuses)
    if not visits or not any(map(visits.is_steady, times)):
        return times
    if casting.is_open("label"):
        casting.roles["label"] = visits.position
    has_spells = not statuses or not all(map(visits.is_steady, statuses))
    return [i for i in times if visits.is_steady(i) or (has_spells and not _is_a_start(casting, visits, i))]


def _is_a_start(casting: Casting, visits: Visits, position: int) -> bool:
    times = numbers_in(casting.table, position)
    return visits.starts_at_zero(position) or any(
        np.array_equal(times, numbers_in(casting.table, entry)) for entry in casting.free("entry")
    )


def _in_the_finest_unit(casting: Casting, times: list[int]) -> list[int]:
    """The same follow-up may stand twice, as in months and in whole years."""
    if len(times) > 5:
        return times
    numbers = {i: numbers_in(casting.table, i) for i in times}

    def is_coarser(one: int, other: int) -> bool:
        coarse, fine = numbers[one], numbers[other]
        if not np.array_equal(known := ~np.isnan(fine), ~np.isnan(coarse)):
            return False
        coarse, fine = coarse[known], fine[known]
        keeps_the_order = (np.diff(coarse[np.lexsort((coarse, fine))]) >= 0).all()
        is_rounded = _LEAST_TO_COMPARE <= len(np.unique(coarse)) <= len(np.unique(fine))
        return bool(keeps_the_order and is_rounded and fine.sum() > 4 * coarse.sum() > 0)

    return [i for i in times if not any(is_coarser(i, other) for other in times)]


def _dates(casting: Casting, starts: list[int], ends: list[int]) -> None:
    for role, what, found in (("start_date", "start", starts), ("end_date", "end", ends)):
        free = casting.free()
        if role not in casting.roles:
            unused = [i for i in found if i in free]
            casting.take(role, f"the date on which follow-up {what}s", casting.sure(unused) or unused)
        if role not in casting.roles:
            raise casting.ask(role, f"On which date does follow-up {what}?", casting.dated(free) or free)


def _no_time(casting: Casting) -> Ambiguity:
    table, free = casting.table, casting.free()
    bounds = [i for i in columns_named("bound", table.header) if likely_times(table, [i])]
    if len(bounds) == 2:
        titles = " and ".join(map(table.title, bounds))
        problem = (
            f"{titles} look like the ends of an interval, but Kaplan-Meier needs one time for each subject."
        )
        return Ambiguity(Message(problem, " If you have one, name it with ", {"time": ...}, "."))
    spans = date_pairs(table, free)
    dated = {position for span in spans for position in span}
    undated = [i for i in free if i not in dated]
    likely = likely_times(
        table, [i for i in undated if casting.kinds[i] in (None, "event_flag")], is_last_resort=not spans
    )
    likely = likely or ([] if spans else likely_times(table, undated) or free)
    gapped = [span for span in spans if any(map(is_absent, table.column(span[1]).values))]
    answers = [
        *(_between(table, *span) for span in spans if span not in gapped),
        *table.answers("time", likely),
        *(_between(table, *span) for span in gapped),
    ]
    if table.has_header:
        problem = f"None of the columns {short_listing([table.title(i) for i in free])} is named as a time."
        is_a_guess = not any(speaks_of_time(table.header[i]) for i in likely)
        otherwise = " If none gives each subject's follow-up, add a column that does." * is_a_guess
        return Ambiguity(f"{problem}{otherwise} Which holds the time?", answers)
    problem = f"The {len(free)} columns have no names. Which holds the time?"
    return Ambiguity(problem, _usual_orders(casting) + answers)


def _between(table: RawTable, start: int, end: int) -> Answer:
    dates = {"start_date": table.choice(start), "end_date": table.choice(end)}
    return Answer(f"From {table.title(start)} to {table.title(end)}", dates)


def _usual_orders(casting: Casting) -> list[Answer]:
    table, free, answers = casting.table, casting.free(), []
    statuses, times = likely_statuses(table, free), likely_times(table, free)
    is_coded = len(free) > 1 and set(map(code_of, table.column(free[1]).values)) - {""} <= {"0", "1"}
    time_leads = not casting.roles and (not times or free[0] in times)
    if len(free) == 3 and time_leads and is_coded and (numbers_in(table, free[2]) % 1 == 0).all():
        answers.append(Answer("SIMFIT: time, code, frequency", {"layout": "simfit"}))
    if time_leads and (
        is_coded or (len(free) > 1 and (is_flag(table, free[1]) or statuses[:1] == free[1:2]))
    ):
        answers.append(
            Answer(
                f"Time first, then {'1 for an event' if is_coded else 'the status'}",
                {"time": free[0] + 1, "event": free[1] + 1},
            )
        )
    has_flag = any(is_flag(table, i) for i in statuses)
    if table.separator and not has_flag and all(is_value(cell) for cell in table.first_rows[0]):
        answers.append(Answer("It is a list of times", {"layout": "list"}))
    return answers
