"""Make questions in which the data decide. The statements stay the same, and any of them can be the true one."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from kmlearn.practice.answers import LETTERS, shown_letter
from kmlearn.practice.choices import Claim, choose
from kmlearn.practice.problem import Problem
from kmlearn.scene.model import Chart, Table


class Statement(NamedTuple):
    """`condition` gives one case in which the statement is true. It completes "such as one in which"."""

    text: str
    condition: str


def decide(
    given: Sequence[str | Table],
    ask: str,
    statements: Sequence[Statement],
    true_one: Statement,
    *,
    facts: str,
    reason: str,
    hints: Sequence[str],
    mistakes: Mapping[Statement, str],
    figure: Chart | None = None,
) -> Problem:
    """Make a question that asks which statement is true of these data.

    `facts` quotes the numbers that decide it, and `reason` says why they do. `mistakes` names the mistake of a
    student who picks a statement when it is false. It may include the true one, which is then passed over.
    """
    claims = [
        Claim(each.text, f"{facts} {reason}", holds=True)
        if each == true_one
        else Claim(each.text, f"{_why_not(each, true_one)} {facts}", mistakes.get(each))
        for each in statements
    ]
    letters = dict(zip(statements, map(shown_letter, LETTERS), strict=False))
    working = [
        f"{facts} {reason} So answer {letters[true_one]} is right.",
        *(
            f"Answer {letters[each]} fits a different case, such as one in which {each.condition}."
            for each in statements
            if each != true_one
        ),
    ]
    return replace(choose(given, ask, claims, hints), working=working, figure=figure)


def _why_not(chosen: Statement, true_one: Statement) -> str:
    """Say when a false statement would be true. If it has two sentences, and one of them is true, say which."""
    sentences = zip(("first", "second"), chosen.text.split(". "), true_one.text.split(". "), strict=False)
    for position, sentence, true_sentence in sentences:
        if sentence == true_sentence:
            return f"Only the {position} sentence of your choice is right."
    return (
        f"That answer fits a different case, such as one in which {chosen.condition}. Now look at this case."
    )
