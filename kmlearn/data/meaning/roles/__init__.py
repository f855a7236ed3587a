"""Which column is the time, which the status, and so on."""

from dataclasses import dataclass

import numpy as np

from kmlearn.core.cohort import MOST_GROUPS
from kmlearn.core.errors import DataError
from kmlearn.data.cells import tidy
from kmlearn.data.meaning.headers import unit_named
from kmlearn.data.meaning.names import read_names
from kmlearn.data.meaning.roles.candidates import counts_rows
from kmlearn.data.meaning.roles.casting import Casting
from kmlearn.data.meaning.roles.entry_column import choose_entry, unnamed_entry
from kmlearn.data.meaning.roles.status_column import choose_status
from kmlearn.data.meaning.roles.time_column import choose_time
from kmlearn.data.meaning.roles.visits import check_not_a_visit_time, unnamed_visits
from kmlearn.data.messages import Ambiguity, Answer, Message
from kmlearn.data.options import Options
from kmlearn.data.raw_table import RawTable

_MOST_BESIDE_A_COUNT = 6  # columns with no role


@dataclass(frozen=True)
class Suspicion:
    """A column that was given no role, but whose cells suggest one."""

    caution: Message
    answer: Answer


def choose_roles(table: RawTable, options: Options) -> tuple[dict[str, int], Suspicion | None]:
    """The position of the column for each role that has one."""
    casting = Casting(table, options)
    for step in (
        _check_not_added_up,
        choose_time,
        choose_status,
        check_not_a_visit_time,
        choose_entry,
        _count,
        _group,
        _extras,
    ):
        step(casting)
    return casting.roles, _suspicion(casting)


def _check_not_added_up(casting: Casting) -> None:
    tallies = casting.free("tally") if casting.free("censored_flag", "either_way") else []
    signs = casting.free("at_risk") or tallies
    if casting.is_open("event") and signs and not _has_a_row_for_each_subject(casting):
        raise DataError(
            f"The column {casting.table.title(signs[0])} shows that this is a table of results. Give a "
            "row for each subject, or rows of time, status and count, with the censored in rows apart."
        )


def _has_a_row_for_each_subject(casting: Casting) -> bool:
    """The portals give each case its own row, with the number at risk beside it."""
    table = casting.table
    return not casting.free("tally") and any(
        len(table.column(i).values) == len(table) and not table.holds_values(i) for i in casting.free("label")
    )


def _count(casting: Casting) -> None:
    if not casting.is_open("count"):
        return
    table = casting.table
    casting.take("count", "the number of subjects in a row", casting.free("count"))
    perhaps = [
        i for i in casting.free("perhaps_count") if table.holds_values(i) and not counts_rows(table, i)
    ]
    if perhaps and "count" not in casting.roles:
        problem = f"Does {table.title(perhaps[0])} say how many subjects each row stands for?"
        answers = casting.ask("count", problem, perhaps).answers
        # Subjects can share a row only if little is known of them.
        is_detailed = len(casting.free()) > _MOST_BESIDE_A_COUNT
        raise Ambiguity(problem, [answers[-1], *answers[:-1]] if is_detailed else answers)


def _group(casting: Casting) -> None:
    if not casting.is_open("group"):
        return
    table, found = casting.table, casting.free("group")
    names = [read_names(table.column(i)) for i in found] if len(found) > 1 else []
    is_one = all(np.array_equal(names[0], other) for other in names)  # as planned, and as treated
    casting.take("group", "the group", found[:1] if is_one else found)
    if found and len(table.column(found[0]).values) > MOST_GROUPS:
        problem = f"{table.title(found[0])} has more than {MOST_GROUPS} values. Is it the group?"
        raise casting.ask("group", problem, found)


def _extras(casting: Casting) -> None:
    if casting.is_open("label"):
        casting.take("label", "the label", casting.free("label")[:1])
    for position in casting.free("unit"):
        if all(unit_named(tidy(cell)) for cell in casting.table.column(position).values):
            casting.roles["unit"] = position


def _suspicion(casting: Casting) -> Suspicion | None:
    table, roles = casting.table, casting.roles
    if "time" not in roles or "count" in roles:
        return None
    if "event" in roles and (visits := unnamed_visits(casting, [roles["time"]], [roles["event"]])):
        title, option = table.title(visits.position), {"label": table.choice(visits.position)}
        fact = f"the rows look like several for each {title}. If those are one subject"
        words = f"a subject for each {title}"
    elif (entry := unnamed_entry(casting)) is not None:
        title, option = table.title(entry), {"entry": table.choice(entry)}
        fact = f"{title} is before {table.title(roles['time'])} on every row. If subjects entered only then"
        words = f"entry at {title}"
    else:
        return None
    return Suspicion(Message(f"Caution: {fact}, pass ", option, "."), Answer(words, option))
