"""A reading that keeps whatever it found out, so that the loader can offer the next choice."""

from contextlib import suppress
from dataclasses import dataclass, field

from kmlearn.core.errors import DataError
from kmlearn.data.meaning.advice import interpret_or_advise
from kmlearn.data.meaning.interpret import Reading
from kmlearn.data.meaning.roles import choose_roles
from kmlearn.data.meaning.status import spellings
from kmlearn.data.messages import Ambiguity, Answer
from kmlearn.data.options import Options
from kmlearn.data.raw_table import RawTable
from kmlearn.data.read import open_table


@dataclass(frozen=True)
class Preview:
    """There is a `reading`, or else a `problem` and perhaps `answers` to it."""

    table: RawTable | None
    roles: dict[str, int] = field(default_factory=dict)
    statuses: tuple[str, ...] = ()
    reading: Reading | None = None
    problem: str = ""
    answers: tuple[Answer, ...] = ()


def preview(source: object, options: Options) -> Preview:
    """Raises DataError only if the source holds no table, and no choice could help."""
    try:
        table, options = open_table(source, options)
    except Ambiguity as ambiguity:
        return Preview(None, problem=ambiguity.problem, answers=ambiguity.answers)
    try:
        reading = interpret_or_advise(table, options)
    except DataError as error:
        roles = {}
        with suppress(DataError):
            roles = choose_roles(table, options)[0]
        problem, answers = (
            (error.problem, error.answers) if isinstance(error, Ambiguity) else (str(error), ())
        )
        return Preview(table, roles, _statuses(table, roles), None, problem, answers)
    own = {role: position for role, position in reading.roles.items() if position < len(table.header)}
    return Preview(table, own, _statuses(table, own), reading)


def _statuses(table: RawTable, roles: dict[str, int]) -> tuple[str, ...]:
    with suppress(DataError):
        if "event" in roles:
            return tuple(filter(None, spellings(table.column(roles["event"])).values()))
    return ()
