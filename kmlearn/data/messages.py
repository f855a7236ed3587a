"""Messages that name arguments of `read`. Python, the command line and the loader each spell those in their own way."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

from kmlearn.core.errors import DataError
from kmlearn.core.text import MOST_LISTED

Arguments = Mapping[str, Any]  # a value of ... names the argument alone


def as_keywords(arguments: Arguments) -> str:
    return ", ".join(f"{name}={'' if value is ... else repr(value)}" for name, value in arguments.items())


class Message(str):
    """Text with the arguments spelt as in Python, which keeps its parts so that it can be spelt otherwise.

    >>> Message("Leave out ", {"sheet": ...}, ".")
    'Leave out sheet=.'
    """

    parts: tuple[str | Arguments, ...]

    def __new__(cls, *parts: str | Arguments) -> Self:
        message = super().__new__(cls, "".join(spelt(part, as_keywords) for part in parts))
        message.parts = parts
        return message


def spelt(text: str | Arguments, spell: Callable[[Arguments], str]) -> str:
    if isinstance(text, Message):
        return "".join(spelt(part, spell) for part in text.parts)
    return text if isinstance(text, str) else spell(text)


def joined(joint: str, parts: Iterable[str | Arguments]) -> Message:
    return Message(*[piece for part in parts for piece in (joint, part)][1:])


@dataclass(frozen=True)
class Answer:
    """`words` go on a button, and `arguments` to `read`."""

    words: str
    arguments: Arguments


class Ambiguity(DataError):
    """A refusal that the user can settle: what is in doubt, and the arguments that would answer it."""

    def __init__(self, problem: str, answers: Sequence[Answer] = ()) -> None:
        self.problem, self.answers = problem, tuple(answers)
        ways: list[str | Arguments] = [answer.arguments for answer in answers]
        if len(ways) > MOST_LISTED:
            ways[MOST_LISTED - 2 : -1] = ["…"]
        super().__init__(Message(problem, " Pass ", joined(" or ", ways), ".") if ways else problem)


class BadCell(DataError):
    """A slip in a column that is otherwise what it should be, so the column may well be the right one."""
