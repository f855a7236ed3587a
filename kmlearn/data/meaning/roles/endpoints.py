"""Which status goes with which time, in a table that has several."""

from kmlearn.data.meaning.headers import STATUS_KINDS, TIME_KINDS, bare_name, stem_of, unit_of
from kmlearn.data.meaning.roles.candidates import begin_alike, likely_statuses
from kmlearn.data.meaning.roles.casting import Casting


def is_pair(casting: Casting, time: int, status: int) -> bool:
    """OS_STATUS goes with OS_MONTHS, PFI with PFI.time, and recur with the rtime beside it."""
    name = casting.table.header[time]
    other, stem = casting.table.header[status], stem_of(name)
    if stem == stem_of(other) != "" and (stem != bare_name(name) or stem != bare_name(other)):
        return True
    return abs(status - time) == 1 and status - time == _side_of_each_status(casting, time, status)


def _side_of_each_status(casting: Casting, time: int, status: int) -> int | None:
    """1 if every time has a named status just after it, or -1 if just before."""
    kinds, header = casting.kinds, casting.table.header
    if kinds[time] not in TIME_KINDS or kinds[status] not in STATUS_KINDS:
        return None
    times = [i for i, kind in enumerate(kinds) if kind in TIME_KINDS]
    statuses = [i for i, kind in enumerate(kinds) if kind in STATUS_KINDS]
    # Names come first: in "ptime, death, futime, pstat" the order misleads.
    is_against_names = any(
        stem_of(header[one]) == stem_of(header[other]) != "" and other - one != status - time
        for one in times[:10]
        for other in statuses[:10]
    )
    is_even = len(times) > 1 and statuses == [i + status - time for i in times]
    return status - time if is_even and not is_against_names else None


def own_statuses(casting: Casting) -> list[int]:
    if "time" not in casting.roles:
        return []
    found = [i for i in casting.free() if is_pair(casting, casting.roles["time"], i)]
    return likely_statuses(casting.table, [i for i in found if casting.kinds[i] not in TIME_KINDS])


def not_for_other_times(casting: Casting, positions: list[int]) -> list[int]:
    """Those that could be a status, and do not go with a time that was not chosen."""
    header = casting.table.header
    times = [
        i
        for i in casting.free()
        if casting.kinds[i] in TIME_KINDS or "time" in header[i].casefold() or unit_of(header[i])
    ]
    table, own = casting.table, casting.roles.get("time")

    def goes_with(time: int, status: int) -> bool:
        is_nearer = (
            own is not None and begin_alike(table, time, status) and not begin_alike(table, own, status)
        )
        return time != status and (
            is_pair(casting, time, status) or (is_nearer and not casting.kinds[status])
        )

    return [
        i for i in likely_statuses(table, positions, own) if not any(goes_with(time, i) for time in times)
    ]
