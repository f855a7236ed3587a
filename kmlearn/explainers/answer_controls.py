"""The controls that tasks and Practice share: a reply to an answer, and boxes to fill in."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from kmlearn.practice.marking import NOT_RIGHT, RIGHT
from kmlearn.practice.problem import Grid
from kmlearn.practice.verdict import Verdict
from kmlearn.scene.controls import Control, ControlRow, Prose, TextBox, Tone, note

ReplyKind = Literal["right", "wrong", "guessed wrong", "not marked", "shown"]

# A word, a sign and a colour, so that nobody depends on the colour alone.
_LOOKS: dict[ReplyKind, tuple[str, str, Tone]] = {
    "right": (RIGHT, "✓", "right"),
    "wrong": (NOT_RIGHT, "✗", "wrong"),
    "guessed wrong": ("The answer is different from your guess.", "≠", "partly"),
    "not marked": ("Not marked yet.", "?", "neutral"),
    "shown": ("Solution.", "→", "neutral"),
}


@dataclass(frozen=True)
class Reply:
    """What a student is told about an answer."""

    kind: ReplyKind
    text: str = ""

    @classmethod
    def to(cls, verdict: Verdict) -> "Reply":
        if verdict.correct is None:
            return cls("not marked", verdict.message)
        kind: ReplyKind = "right" if verdict.correct else "wrong"
        return cls(kind, verdict.message.removeprefix(_LOOKS[kind][0]).strip())

    def __str__(self) -> str:
        return f"{_LOOKS[self.kind][0]} {self.text}".strip()


def reply_prose(reply: Reply | None) -> Prose:
    """With no reply it is empty. It stays in the page, so that a screen reader announces the next reply."""
    if reply is None:
        return Prose([], "reply")
    word, sign, tone = _LOOKS[reply.kind]
    return Prose(list(filter(None, reply.text.split("\n\n"))), "reply", f"{sign} {word}", tone=tone)


def box_rows(cells: Sequence[TextBox | str], grid: Grid | None = None) -> list[ControlRow]:
    """Lay answer boxes out, as a table where there is a grid. Any past the grid's end get a row each.

    A cell that is a string is given to the student. The first box that needs work asks for the focus.
    """
    controls: list[Control] = [note(cell) if isinstance(cell, str) else cell for cell in cells]
    for i, cell in enumerate(cells):
        if isinstance(cell, TextBox) and (not cell.value or cell.mark in ("wrong", "unreadable")):
            controls[i] = replace(cell, wants_focus=True)
            break
    rows = []
    if grid is not None:
        across, table = len(grid.header) - 1, list[Control]()
        for name in grid.rows:
            table += [note(name), *controls[:across]]
            controls = controls[across:]
        rows.append(ControlRow(table, is_answer=True, header=tuple(grid.header)))
    return rows + [ControlRow([control], is_answer=True) for control in controls]
