"""The roles given out so far, and the columns that are left."""

from functools import cached_property

from kmlearn.core.errors import DataError
from kmlearn.core.text import short_listing
from kmlearn.data.cells import is_filled
from kmlearn.data.meaning.dates import holds_dates
from kmlearn.data.meaning.headers import STATUS_KINDS, TIME_KINDS, kind_of, kinds_of
from kmlearn.data.meaning.roles.candidates import is_flag
from kmlearn.data.meaning.roles.pairs import Pairs
from kmlearn.data.messages import Ambiguity, Answer
from kmlearn.data.options import ROLES, Options
from kmlearn.data.raw_table import RawTable

_NONE = {
    "entry": "None: all enter at 0",
    "count": "None: a row is one subject",
    "group": "None: one curve",
}


class Casting:
    def __init__(self, table: RawTable, options: Options) -> None:
        self.table, self.options = table, options
        self.kinds = _kinds(table)
        self.roles: dict[str, int] = {}
        for role in filter(options.names, ROLES):
            position = table.find(role, getattr(options, role))
            other = next((other for other, taken in self.roles.items() if taken == position), None)
            if other and role not in ("group", "label"):
                raise DataError(f"{table.title(position)} cannot be both {other} and {role}. Change one.")
            self.roles[role] = position
        for role, position in table.known_roles.items():
            if self.is_open(role) and position not in self.roles.values():
                self.roles[role] = position
        if self.roles.get("event") != table.known_roles.get("event"):
            self.roles.pop("cause", None)  # the causes belong to that status alone

    @cached_property
    def pairs(self) -> Pairs:
        return Pairs(self.table.header, self.kinds)

    def is_open(self, role: str) -> bool:
        return getattr(self.options, role, None) is None and role not in self.roles

    def free(self, *kinds: str) -> list[int]:
        """Columns with no role yet: those of these kinds, or else all that hold something."""
        untaken = [i for i in range(len(self.kinds)) if i not in self.roles.values()]
        if kinds:
            return [i for i in untaken if self.kinds[i] in kinds]
        rows = self.table.first_rows
        return [i for i in untaken if self.table.header[i] or any(is_filled(row[i]) for row in rows)]

    def sure(self, positions: list[int]) -> list[int]:
        """Those whose names are not loose ones."""
        return [i for i in positions if kind_of(self.table.header[i])]

    def dated(self, positions: list[int]) -> list[int]:
        return [i for i in positions if holds_dates(self.table.column(i))]

    def undated(self, positions: list[int]) -> list[int]:
        return [i for i in positions if not holds_dates(self.table.column(i))]

    def ask(self, role: str, problem: str, positions: list[int]) -> Ambiguity:
        none = [Answer(_NONE[role], {role: False})] if role in _NONE else []
        return Ambiguity(problem, [*self.table.answers(role, positions), *none])

    def take(self, role: str, what: str, positions: list[int]) -> None:
        if len(positions) > 1:
            titles = short_listing([self.table.title(i) for i in positions])
            raise self.ask(role, f"{titles} could each be {what}. Which is it?", positions)
        if positions:
            self.roles[role] = positions[0]


def _kinds(table: RawTable) -> list[str | None]:
    """By name, unless the cells belie it: "fin" may be financial aid, and "OS" an operating system."""
    kinds = kinds_of(table.header)
    timed = [i for i, kind in enumerate(kinds) if kind in TIME_KINDS]
    flags = [i for i in timed if is_flag(table, i)]
    has_status = bool(set(kinds) & set(STATUS_KINDS))
    is_alone = flags == timed and (has_status or len(kinds) == 1 or len(table) < 20)
    for i in timed:
        is_loose = kind_of(table.header[i]) is None
        if (i in flags and (is_loose or not is_alone)) or (is_loose and not table.holds_values(i)):
            kinds[i] = None
    return kinds
