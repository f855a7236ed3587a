"""A table that the student fills in. It is marked cell by cell, by the same marker as Practice."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from functools import partial
from numbers import Real
from typing import Any, TypeGuard

from kmlearn.core import words
from kmlearn.core.errors import DataError, quote
from kmlearn.explainers.answer_controls import Reply, box_rows
from kmlearn.explainers.tasks.kinds import AnswerKind, Judgement, as_fraction, split_wrong, written
from kmlearn.practice.answers import ANY_NUMBER, Typed, UnreadableError, number_for_key, tidied
from kmlearn.practice.marking import Blank, Diagnosis, mark
from kmlearn.practice.problem import Grid, Question
from kmlearn.scene.controls import ControlRow, TextBox
from kmlearn.scene.model import Chart, Table

Numbers = Mapping[str, Any]  # the numbers of one row, by their column's heading

_PLAIN_NUMBER = re.compile(r"\d+(\.\d+)?")


@dataclass(frozen=True)
class Cell:
    """A box of a table, where a bare number does not say enough.

    Parameters
    ----------
    answer : number
    wrong : dict
        A reply to each wrong number, as in a Task. The replies are strings.
    follows : function of (row, above)
        Works this cell out from the cells to its left and from the row above, which are dicts by heading. With
        it, a slip is marked wrong once, and a cell that follows from the student's own rounding is right.
    within : float
        How near the number must be, in place of the rule for rounding.
    shown : str
        How the solved table writes the answer, such as "6/8". By default, it is a decimal.
    """

    answer: float | Fraction
    _: KW_ONLY
    wrong: Mapping[Any, str | tuple[str, str]] = field(default_factory=dict)
    follows: Callable[[Numbers, Numbers], float | Fraction] | None = None
    within: float | None = None
    shown: str = ""


class FillIn(AnswerKind):
    """A table to fill in. Make one with `table_to_fill` or `question_to_fill`, and give it as a task's answer.

    `cells` are those after each row's name, row by row. Each is the position of its blank, or else the text that
    is given. `key` is the right answer to each blank. The student's answer is the boxes' texts, joined by ";".
    """

    def __init__(
        self,
        grid: Grid,
        cells: Sequence[int | str],
        blanks: Sequence[Blank],
        key: Sequence[str],
        diagnoses: Sequence[Diagnosis],
    ) -> None:
        super().__init__({})
        self.grid, self.cells, self.blanks, self.key, self.diagnoses = grid, cells, blanks, key, diagnoses
        self.boxes = [cell for cell in cells if isinstance(cell, int)]
        if not self.boxes:
            raise DataError("The table has no box to fill in. Give at least one cell as a number.")

    @property
    def answer(self) -> str:
        return ";".join(self.key[blank] for blank in self.boxes)

    def entry_rows(self, given: str, marks: Sequence[str], explainer: Any) -> list[ControlRow]:
        texts, shown = box_texts(given, len(self.boxes)), list[TextBox | str]()
        for cell in self.cells:
            if isinstance(cell, str):
                shown.append(cell)
                continue
            box = self.boxes.index(cell)
            label, box_mark = self.blanks[cell].label, marks[box] if marks else ""
            shown.append(TextBox(label, ("enter_in_box", box), texts[box], mark=box_mark))
        return box_rows(shown, self.grid)

    def with_box(self, given: str, box: int, text: str) -> str:
        return with_box_text(box_texts(given, len(self.boxes)), box, text)

    def judge(self, given: str, explainer: Any, charts: Sequence[Chart]) -> Judgement:
        typed = dict(zip(self.boxes, box_texts(given, len(self.boxes)), strict=True))
        if not any(typed.values()):
            raise UnreadableError("Fill in the boxes of the table first.")
        texts = [typed.get(blank, right) for blank, right in enumerate(self.key)]
        verdict = mark(texts, self.blanks, self.diagnoses, "")
        marks = tuple(verdict.marks[blank] for blank in self.boxes) if verdict.marks else ()
        mistakes = (verdict.mistake,) if verdict.mistake else ()
        return Judgement(verdict.correct, Reply.to(verdict).text, mistakes, marks)

    @property
    def solved(self) -> str:
        return "The table now shows the right answers."

    def tables(self, is_done: bool) -> list[Table]:
        in_boxes = self.key if is_done else ["____"] * len(self.key)
        texts = [cell if isinstance(cell, str) else in_boxes[cell] for cell in self.cells]
        width = len(self.grid.header) - 1
        in_grid = len(self.grid.rows) * width
        if is_done:
            for first in range(width):
                column = slice(first, in_grid, width)
                texts[column] = self._with_even_decimals(self.cells[column], texts[column])
        tables = [self.grid.filled(texts)]
        if labels := [self.blanks[cell].label for cell in self.cells[in_grid:] if isinstance(cell, int)]:
            tables.append(Table(labels, [texts[in_grid:]]))
        return tables

    def _with_even_decimals(self, cells: Sequence[int | str], texts: Sequence[str]) -> list[str]:
        """Write a column's answers with as many decimals as its longest number has.

        A given cell stays as it is, because its author may have rounded it.
        """
        numbers = [text for text in texts if _PLAIN_NUMBER.fullmatch(text)]
        places = max((len(text.partition(".")[2]) for text in numbers), default=0)
        even = list(texts)
        for row, cell in enumerate(cells):
            right = self.blanks[cell].right if isinstance(cell, int) else None
            if isinstance(right, Fraction) and texts[row] in numbers:
                even[row] = words.decimals(float(right), places)
        return even


def box_texts(given: str, count: int) -> list[str]:
    """The text of each of several boxes."""
    texts = [text.strip() for text in given.split(";")][:count]
    return texts + [""] * (count - len(texts))


def with_box_text(texts: Sequence[str], box: int, text: str) -> str:
    """The whole answer, with new text in one box. A ";" would end the box early, so it cannot stay."""
    return ";".join(text.replace(";", " ") if i == box else old for i, old in enumerate(texts))


def question_to_fill(
    question: Question, *, rows_given: int = 0, columns_given: Collection[str] = ()
) -> FillIn:
    """The table of a practice question, with its first rows, or some of its columns, already filled in.

    It is marked as in Practice, with the same named mistakes.
    """
    problem = question.problem
    if (grid := problem.grid) is None:
        raise DataError(f"A question on {question.topic} has no table to fill in.")
    headings = grid.header[1:]
    for heading in set(columns_given) - set(headings):
        raise DataError(f"The table has no column {quote(heading)}. It has: {', '.join(headings)}.")
    # A question that is half done has its first rows in a table of their own.
    done = [row for part in problem.given if _has_header(part, grid.header) for row in part.rows]
    cells: list[int | str] = [cell for row in done for cell in row[1:]]
    for blank, right in enumerate(problem.key):
        row, column = divmod(blank, len(headings))
        is_given = row < len(grid.rows) and (
            len(done) + row < rows_given or headings[column] in columns_given
        )
        # A key such as "7/9 ≈ 0.778" is too wide for a cell, so only its last part is given.
        cells.append(right.split()[-1] if is_given else blank)
    whole = Grid(grid.header, [*(row[0] for row in done), *grid.rows])
    return FillIn(whole, cells, problem.blanks, problem.key, problem.diagnoses)


def _has_header(part: str | Table, header: Sequence[str]) -> TypeGuard[Table]:
    return isinstance(part, Table) and list(part.header) == list(header)


def table_to_fill(header: Sequence[str], rows: Sequence[Sequence[str | float | Fraction | Cell]]) -> FillIn:
    """A table of your own. A string is given to the student, and a number or a Cell is a box.

    The first cell of each row is a string, which names the row.
    """
    if any(len(row) != len(header) or not isinstance(row[0], str) for row in rows):
        raise DataError("Each row needs one cell for each heading, and its first cell must be a string.")
    if len(set(header)) < len(header):
        raise DataError("Two columns have the same heading. Give each column its own.")
    layout: list[
        dict[str, int | str]
    ] = []  # for each row, each column's given text or the position of its blank
    blanks, key, diagnoses = list[Blank](), list[str](), list[Diagnosis]()
    for row in rows:
        above, this_row = layout[-1] if layout else {}, dict[str, int | str]()
        for heading, entry in zip(header, row, strict=True):
            if isinstance(entry, str):
                this_row[heading] = entry
                continue
            cell = entry if isinstance(entry, Cell) else Cell(entry)
            follows = partial(_following, cell.follows, dict(this_row), above) if cell.follows else None
            blank = _blank(f"“{heading}” in {_row_words(header[0], str(row[0]))}", cell, follows)
            this_row[heading] = len(blanks)
            diagnoses += _diagnoses(cell, blank, len(blanks))
            key.append(cell.shown or written(float(cell.answer)))
            blanks.append(blank)
        layout.append(this_row)
    cells = [row[heading] for row in layout for heading in header[1:]]
    return FillIn(Grid(header, [str(row[0]) for row in rows]), cells, blanks, key, diagnoses)


def sentence_to_fill(cells: Mapping[str, Cell]) -> FillIn:
    """One row of boxes, for the blanks of a sentence. Each key is the letter that marks a blank in the prompt."""
    blanks, diagnoses = list[Blank](), list[Diagnosis]()
    for letter, cell in cells.items():
        blanks.append(_blank(f"Blank {letter}", cell, None))
        diagnoses += _diagnoses(cell, blanks[-1], len(blanks) - 1)
    key = [written(float(cell.answer)) for cell in cells.values()]
    return FillIn(Grid(["Blank", *cells], ["Number"]), range(len(blanks)), blanks, key, diagnoses)


def _blank(
    name: str, cell: Cell, follows: Callable[[Sequence[Fraction]], Iterable[Fraction]] | None
) -> Blank:
    if not all(isinstance(number, Real) for number in (cell.answer, *cell.wrong)):
        raise DataError(f"For {name}, the answer and each key of wrong must be a number.")
    kind = number_for_key(cell.answer, cell.within, is_count=isinstance(cell.answer, int))
    return Blank(name, kind, as_fraction(cell.answer), follows=follows, nudge="Check your working.")


def _diagnoses(cell: Cell, blank: Blank, position: int) -> list[Diagnosis]:
    replies, mistakes = split_wrong(cell.wrong)
    for number in replies:
        if blank.accepts(Typed(as_fraction(number), places=3)):
            raise DataError(f"For {blank.name}, the wrong answer {number} cannot be told from the right one.")
    return [
        Diagnosis(mistakes.get(number), {position: as_fraction(number)}, str(reply))
        for number, reply in replies.items()
    ]


def _following(
    follows: Callable[[Numbers, Numbers], float | Fraction],
    row: Mapping[str, int | str],
    above: Mapping[str, int | str],
    earlier: Sequence[Fraction],
) -> list[Fraction]:
    """What a cell comes to, from the student's own `earlier` answers. Nothing, if they cannot be worked with."""
    try:
        return [as_fraction(follows(_numbers(row, earlier), _numbers(above, earlier)))]
    except (ArithmeticError, ValueError):
        return []


def _numbers(row: Mapping[str, int | str], earlier: Sequence[Fraction]) -> Numbers:
    numbers: dict[str, Any] = {}
    for heading, cell in row.items():
        with suppress(UnreadableError):  # a given cell may be words
            numbers[heading] = earlier[cell] if isinstance(cell, int) else ANY_NUMBER.read(tidied(cell)).value
    return numbers


def _row_words(heading: str, name: str) -> str:
    """Name a row. A number comes with its heading, since "the row for 3" sounds like the third row."""
    return f"the row where “{heading}” is {name}" if heading and name[:1].isdigit() else f"the row for {name}"
