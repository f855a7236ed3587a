"""Sentences that say how an edit changed the data, and how that changed the curve."""

import numpy as np

from kmlearn.core import words
from kmlearn.core.cohort import Cohort
from kmlearn.core.curve import Curve

UNDONE = "The last edit is undone."
RESTORED = "The original data are back."


def _who(cohort: Cohort, row: int) -> str:
    return words.subjects(cohort, [row])


def _when(cohort: Cohort, row: int) -> str:
    return words.moment(cohort.time[row], cohort.unit)


def toggled(before: Cohort, row: int) -> str:
    where = f"at {_when(before, row)} ({_who(before, row)})"
    if not before.event[row]:
        return f"The censoring {where} is now an event."
    return (
        f"The event {where} is now a censoring. When subjects drop out just as their events are about to happen, "
        "the estimate becomes too high. This is one kind of informative censoring."
    )


def moved(before: Cohort, after: Cohort, row: int) -> str:
    kind = "event" if before.event[row] else "censoring"
    return f"The {kind} of {_who(before, row)} moved from {_when(before, row)} to {_when(after, row)}."


def added(after: Cohort) -> str:
    row = len(after) - 1
    outcome = "has the event" if after.event[row] else "is censored"
    return f"You added {_who(after, row)}, who {outcome} at {_when(after, row)}."


def removed(before: Cohort, row: int) -> str:
    return f"You removed {_who(before, row)}, whose follow-up ended at {_when(before, row)}."


def replaced(after: Cohort) -> str:
    return f"The data now have {words.describe(after)}."


def effect(before: Curve, after: Curve, until: float) -> str:
    """Say where the two curves first differ and where they differ most, up to the time that is shown."""
    times = np.union1d(before.time, after.time)
    times = times[times <= until]
    gaps = np.nan_to_num(np.abs(after(times) - before(times)))
    unit = after.cohort.unit
    if not (gaps > 1e-12).any():
        if until < np.inf:
            return "Up to the vertical line, the curve has not changed."
        if before.last_time == after.last_time:
            return "The curve has not changed."
        end = words.moment(after.last_time, unit)
        return f"The curve has the same steps as before, but follow-up now ends at {end}."
    first, widest = times[np.argmax(gaps > 1e-12)], times[np.argmax(gaps > gaps.max() - 1e-12)]
    largest = "The largest change so far" if until < np.inf else "The largest change"
    return (
        f"The new curve first differs from the old curve at {words.moment(first, unit)}. {largest} is in "
        f"Ŝ({words.number(widest)}), which went from {words.chance(before(widest))} to {words.chance(after(widest))}."
    )
