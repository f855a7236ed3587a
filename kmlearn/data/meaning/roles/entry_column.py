"""Which column says when each subject came under observation."""

import numpy as np

from kmlearn.core.text import squashed
from kmlearn.data.cells import tidy
from kmlearn.data.meaning.headers import columns_named
from kmlearn.data.meaning.numbers import as_number, numbers_in
from kmlearn.data.meaning.roles.candidates import holds_years, likely_times
from kmlearn.data.meaning.roles.casting import Casting
from kmlearn.data.messages import Ambiguity, Answer

_BEYOND_CHANCE = (
    10  # rows that would end before they began, if the two columns had nothing to do with each other
)


def choose_entry(casting: Casting) -> None:
    if not casting.is_open("entry") or "time" not in casting.roles:
        return
    table, time = casting.table, casting.roles["time"]
    names = [squashed(name) for name in table.header]
    # Age at entry is a covariate, unless the time is an age as well.
    by_age = casting.kinds[time] == "exit_age" or names[time] == "age"
    found = casting.undated(casting.free("entry", "entry_age") if by_age else casting.free("entry"))
    if (stops := columns_named("stop", table.header)) and time not in stops:
        found = [i for i in found if "start" not in names[i]]  # it goes with the stop
    may_be_a_duration = not by_age and casting.kinds[time] != "clock"
    if may_be_a_duration and (
        found := [i for i in found if "year" not in names[i] or not holds_years(table, i)]
    ):
        problem = (
            f"{table.title(found[0])} looks like a time of entry, but {table.title(time)} may "
            "be a duration. Are they on one clock, so that subjects enter late?"
        )
        raise casting.ask("entry", problem, found)
    casting.take("entry", "the time of entry", found)
    if found:
        _check_not_calendar(casting, found[0], time)


def _check_not_calendar(casting: Casting, entry: int, time: int) -> None:
    table = casting.table
    starts = [tidy(cell) for cell in table.column(entry).examples()]
    if starts and all(len(start) in (4, 5) and start.isdecimal() and int(start) >= 1900 for start in starts):
        first, last = table.choice(entry), table.choice(time)
        raise Ambiguity(
            f"{table.title(entry)} may hold calendar years or day numbers. Is the time the "
            "difference between the two columns, or do subjects enter late?",
            [
                Answer("The difference", {"time": False, "start_date": first, "end_date": last}),
                Answer("They enter late", {"entry": first}),
            ],
        )


def unnamed_entry(casting: Casting) -> int | None:
    """The column just before the time, if it has no known name and is always the earlier of the two."""
    table, time = casting.table, casting.roles.get("time")
    if not time or not casting.is_open("entry") or time - 1 not in casting.free() or casting.kinds[time - 1]:
        return None
    if len(table) <= _BEYOND_CHANCE or not all(
        0 <= as_number(row[time - 1]) < as_number(row[time]) for row in table.first_rows
    ):
        return None
    starts, ends = numbers_in(table, time - 1), numbers_in(table, time)
    if not (starts < ends).all() or not likely_times(table, [time - 1]):
        return None
    by_chance = np.searchsorted(np.sort(ends), starts, "right").mean()
    return time - 1 if by_chance >= max(_BEYOND_CHANCE, len(table) / 50) else None
