"""Rows and columns as they were found, before any column has a meaning."""

from __future__ import annotations

import itertools
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, wraps
from typing import Any, TypeVar

import numpy as np

from kmlearn.core.arrays import Array
from kmlearn.core.errors import quote
from kmlearn.core.text import MOST_LISTED, inflected, short_listing, squashed
from kmlearn.data.cells import Cell, is_absent, is_value, tidy
from kmlearn.data.messages import Ambiguity, Answer

NumberedCells = tuple[int, list[Cell]]  # its line number, and its cells
Coded = tuple[list[Cell], Array]  # the distinct cells, and which of them each row holds

_Fact = TypeVar("_Fact")

_MOST_SKIPPED = 50


def coded(cells: Iterable[Cell]) -> Coded:
    positions: dict[Cell, int] = defaultdict(itertools.count().__next__)
    codes = np.fromiter(map(positions.__getitem__, cells), np.int32)
    return list(positions), codes


@dataclass(frozen=True)
class Column:
    """Each distinct cell is held once, so that it is also interpreted once."""

    table: RawTable
    position: int
    values: list[Cell]
    codes: Array

    @property
    def name(self) -> str:
        return self.table.header[self.position]

    @property
    def title(self) -> str:
        return self.table.title(self.position)

    @property
    def bare_title(self) -> str:
        return self.title.strip("'\"")

    def rows_where(self, test: Callable[[Cell], bool]) -> Array:
        return np.fromiter(map(test, self.values), bool, len(self.values))[self.codes]

    def cell(self, row: int) -> Cell:
        return self.values[self.codes[row]]

    def cite(self, value: int) -> str:
        """The first place where a value stands: "'time' on line 4 is 'soon'"."""
        return self.cite_row(int(np.argmax(self.codes == value)))

    def cite_row(self, row: int) -> str:
        return f"{self.title} on {self.table.places([row])} is {quote(tidy(self.cell(row)))}"

    def examples(self) -> list[Cell]:
        return list(itertools.islice((value for value in self.values if not is_absent(value)), 50))


@dataclass(frozen=True)
class RawTable:
    """`load` gives a column's cells. `lines` number the rows as an editor or a spreadsheet does."""

    header: Sequence[str]
    load: Callable[[int], Coded]
    lines: Array
    first_rows: Sequence[Sequence[Cell]]
    line_word: str = "row"
    separator: str | None = None
    titles: str = ""
    notes: tuple[str, ...] = ()
    simfit: bool = False
    is_saved: bool = False
    is_list: bool = False
    known_roles: Mapping[str, int] = field(default_factory=dict)  # those that the format itself settles
    worked_out: tuple[str, ...] = ()  # the roles whose columns are not in the file
    units: Mapping[int, str] = field(default_factory=dict)  # of columns, from a row under the header
    facts: dict[object, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    def __len__(self) -> int:
        return len(self.lines)

    @property
    def has_header(self) -> bool:
        return any(self.header)

    @cached_property
    def _uses(self) -> Counter[str]:
        return Counter(self.header)

    def column(self, position: int) -> Column:
        return Column(self, position, *self.load(position))

    def title(self, position: int) -> str:
        """How a message names the column."""
        choice = self.choice(position)
        return quote(choice) if isinstance(choice, str) else f"column {choice}"

    def choice(self, position: int) -> str | int:
        """The argument that picks the column: its name, unless that is blank or shared."""
        name = self.header[position]
        return name if 0 < len(name) <= 100 and self._uses[name] == 1 else position + 1

    def answers(self, role: str, positions: Iterable[int]) -> list[Answer]:
        return [Answer(self.title(position), {role: self.choice(position)}) for position in positions]

    def find(self, role: str, wanted: str | int) -> int:
        """The column with this name, or else at this position counted from 1."""
        everywhere = range(len(self.header))
        if isinstance(wanted, str) and wanted:
            found = [i for i in everywhere if self.header[i] == wanted] or [
                i for i in everywhere if squashed(self.header[i]) == squashed(wanted) != ""
            ]
            if len(found) > 1:
                problem = f"{len(found)} columns are named {quote(wanted)}. Which is meant?"
                raise Ambiguity(problem, self.answers(role, found) if role != "where" else ())
            if found:
                return found[0]
        for position in everywhere:
            if str(position + 1) == str(wanted):
                return position
        raise Ambiguity(
            f"There is no column {quote(wanted)} for {role}. "
            f"The columns are {short_listing([self.title(i) for i in everywhere])}.",
            self.answers(role, everywhere) if role != "where" else (),
        )

    def holds_values(self, position: int) -> bool:
        return any(is_value(row[position]) for row in self.first_rows)

    def places(self, rows: Array | Sequence[int]) -> str:
        lines = np.unique(self.lines[rows])  # a layout may make several rows of one line
        numbers = [str(line) for line in lines[:MOST_LISTED]]
        return f"{inflected(self.line_word, len(lines))} {short_listing(numbers, len(lines))}"

    def refusal(self, problem: str, wrong: Array, *otherwise: Answer) -> Ambiguity:
        """A few wrong rows can be left out. Many point to a wrong reading, which `otherwise` would mend."""
        rows = np.flatnonzero(wrong)
        lines = np.unique(self.lines[rows]).tolist()
        if len(rows) > max(1, len(self) / 4) or len(rows) == len(self):
            return Ambiguity(problem, otherwise)
        leave_out = Answer(f"Leave out {self.places(rows)}", {"skip_lines": lines})
        return Ambiguity(problem, [leave_out] * (len(lines) <= _MOST_SKIPPED))

    def noting(self, *notes: str) -> RawTable:
        return replace(self, notes=(*self.notes, *filter(None, notes))) if any(notes) else self

    def keeping(self, kept: Array, note: str) -> RawTable:
        """Some of the rows, by mask or by position. No row goes without a note that says so."""
        load = cache(lambda position: compacted(*self.load(position), kept))
        return replace(self, load=load, lines=self.lines[kept]).noting(note)

    def adding(self, **columns: tuple[str, Coded]) -> RawTable:
        """With columns that a layout has worked out, each with its role and name, after the file's own."""
        width, names = len(self.header), [name for name, _ in columns.values()]
        cells = [compacted(values, codes, slice(None)) for _, (values, codes) in columns.values()]
        return replace(
            self,
            header=[*self.header, *names],
            load=lambda position: self.load(position) if position < width else cells[position - width],
            first_rows=[[*row, *[""] * len(names)] for row in self.first_rows],
            worked_out=tuple(columns),
            known_roles={**self.known_roles, **{role: width + i for i, role in enumerate(columns)}},
        )


def once_per_column(judge: Callable[[RawTable, int], _Fact]) -> Callable[[RawTable, int], _Fact]:
    """Every answer that is tried looks at the same columns again. What is found stays with the table."""

    @wraps(judge)
    def remembering(table: RawTable, position: int) -> _Fact:
        if (judge, position) not in table.facts:
            table.facts[judge, position] = judge(table, position)
        fact: _Fact = table.facts[judge, position]
        return fact

    return remembering


def compacted(values: list[Cell], codes: Array, rows: Array | slice) -> Coded:
    used, codes = np.unique(codes[rows], return_inverse=True)
    return [values[code] for code in used.tolist()], codes
