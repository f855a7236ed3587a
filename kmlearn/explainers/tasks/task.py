"""A task, as an instructor writes it."""

import hashlib
from collections.abc import Callable, Collection, Mapping, Sequence
from fractions import Fraction
from numbers import Integral, Real
from typing import Any, Literal, get_args

from kmlearn.core import words
from kmlearn.core.curve import Curve
from kmlearn.core.errors import DataError, check_choice, check_number, quote
from kmlearn.explainers.tasks.kinds import AnswerKind, Choose, Goal, Text, TypeNumber, WrongAnswers
from kmlearn.explainers.tasks.pointing import Pick, Place, Sketch
from kmlearn.explainers.tasks.table import FillIn
from kmlearn.scene.model import Table

Change = Mapping[str, Any] | Callable[[Any], object] | None
Part = Literal["words", "tables"]


class Task:
    """Something for a student to do in an explainer, with a check and a tutor's replies.

    Give a list of tasks to an explainer as its `tasks`. Any reply can be a function of the explainer, so that it can
    quote the numbers on the screen.

    Parameters
    ----------
    prompt : str
        What to do. An empty line starts a new paragraph.
    answer : number, str, set, curve or function
        It decides the kind of task. A number is typed, a str is chosen, a set of subjects (counted from 1) is
        selected, and a `km.kaplan_meier` curve is sketched. A function of the explainer is a state to reach.
    wrong : dict
        A reply to each wrong number, choice or subject, or to each function that is true of a wrong state. To
        name the mistake too, give a pair, such as ("last_factor", "Multiply it by the earlier factors.").
    why : str
        The explanation that is shown once the task is done.
    hint : str
        The reply to any other wrong answer.
    start, then, solution : dict or function
        Settings, or a function that changes the explainer: as the task begins, once it is done, and to reach
        the state that is asked for.
    controls : list of str
        The keys of the controls that it needs, such as "next" or "time". "drag" is the handles in the picture.
        An unknown key gets the list.
    shows, reveals : list of {"words", "tables"}
        What goes with the picture from the start, and what joins it once the task is done.
    hides : list of str
        Marks that would give the answer away, such as "curve". An unknown one gets the list.
    omits : list of str
        Marks that have nothing to do with the task. They stay out of the charts even once it is done.
        "names" is the words beside the curves.
    charts : list of int
        Which of the explainer's charts to show, counted from 0. By default, all of them.
    highlight : float, (float, float) or a list of such pairs
        A time to mark with a line, or one or more intervals of time to shade, on every chart.
    table : list of lists
        Data to show under the prompt. The first row holds the headings.
    predict : bool
        The first answer is final, and is then shown over the right one.
    at_time, at_height : float
        The number is placed on the chart: as a height at this time, or as a time at this height.
    within : float
        How near a number must be. By default a whole number is exact, and any other may be rounded to two decimal
        places or more. A number that is placed on the chart may be out by 3% of its axis.
    label : str
        The words beside the answer box.
    name : str
        The name under which a site keeps the result. By default, it follows from the prompt.

    Returns
    -------
    Task
        It keeps nothing of a student's work, so several explainers can share it.

    Examples
    --------
    >>> import kmlearn as km
    >>> task = km.Task("How many are at risk at 5?", 2, wrong={1: "Count the subject whose event is at 5."})
    >>> task
    Task('How many are at risk at 5?')
    >>> explainer = km.StepThrough("3 5 8+", tasks=[task])
    >>> print(explainer.text)
    Task. How many are at risk at 5?
    """

    def __init__(
        self,
        prompt: str,
        answer: Any,
        *,
        wrong: WrongAnswers | None = None,
        why: Text = "",
        hint: Text = "",
        start: Change = None,
        then: Change = None,
        solution: Change = None,
        controls: Collection[str] = (),
        shows: Part | Collection[Part] = (),
        reveals: Part | Collection[Part] = (),
        hides: Collection[str] = (),
        omits: Collection[str] = (),
        charts: Sequence[int] | None = None,
        highlight: float | tuple[float, float] | Sequence[tuple[float, float]] | None = None,
        table: Sequence[Sequence[str | float]] | None = None,
        predict: bool = False,
        at_time: float | None = None,
        at_height: float | None = None,
        within: float | None = None,
        label: str = "",
        name: str = "",
    ) -> None:
        if not (isinstance(prompt, str) and prompt.strip()):
            raise DataError(f"A task's prompt cannot be {quote(prompt)}. Say in words what to do.")
        if not isinstance(wrong or {}, Mapping):
            raise DataError("wrong is a dict with a reply to each wrong answer, as in {3: 'Count again.'}.")
        for part, change in {"start": start, "then": then, "solution": solution}.items():
            if not (change is None or callable(change) or isinstance(change, Mapping)):
                raise DataError(
                    f"{part} is a dict of settings, as in {{'step': 3}}, or a function of the explainer."
                )
        self.prompt, self.why, self.hint, self.predict = prompt, why, hint, predict
        self.start, self.then, self.solution = start, then, solution
        self.controls, self.hides, self.omits = _listed(controls), _listed(hides), _listed(omits)
        self.shows, self.reveals = _as_parts(shows), _as_parts(reveals)
        self.charts = None if charts is None else _as_positions(charts)
        self.highlights = [] if highlight is None else _as_intervals(highlight)
        self.table = None if table is None else _as_table(table)
        self.name = name or _usual_name(prompt, start)
        if isinstance(answer, Real) and not isinstance(answer, bool):
            self.kind = _number_kind(answer, wrong or {}, at_time, at_height, within, label, predict)
        else:
            self.kind = _other_kind(answer, wrong or {}, label)
        if isinstance(self.kind, FillIn) and hint:
            raise DataError("A table takes no hint, because its reply says which cells to look at again.")
        if isinstance(self.kind, Goal) and (solution is None or predict):
            raise DataError(
                "A state to reach cannot be a prediction, and needs a solution, such as {'step': 3}."
            )

    def __repr__(self) -> str:
        return f"Task({words.clipped(self.prompt, 200)!r})"


def _listed(names: Collection[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _as_parts(parts: Collection[str]) -> set[str]:
    return {check_choice("A part", part, get_args(Part)) for part in _listed(parts)}


def _as_positions(charts: object) -> tuple[int, ...]:
    if not (isinstance(charts, list | tuple) and all(isinstance(each, Integral) for each in charts)):
        raise DataError(f"charts cannot be {quote(charts)}. Give a list of positions, such as [0].")
    return tuple(map(int, charts))


def _as_intervals(highlight: object) -> list[tuple[float, float]]:
    if isinstance(highlight, list | tuple) and all(isinstance(each, list | tuple) for each in highlight):
        return [_as_interval(each) for each in highlight]
    return [_as_interval(highlight)]


def _as_interval(highlight: object) -> tuple[float, float]:
    ends = (
        highlight if isinstance(highlight, list | tuple) and len(highlight) == 2 else (highlight, highlight)
    )
    start, end = sorted(check_number("highlight", time) for time in ends)
    return start, end


def _as_table(rows: Sequence[Sequence[str | float]]) -> Table:
    are_lists = isinstance(rows, list | tuple) and all(isinstance(row, list | tuple) for row in rows)
    if not are_lists or len({len(row) for row in rows}) != 1:
        raise DataError("table is a list of rows that are equally long. The first row holds the headings.")
    header, *body = (
        [words.number(cell) if isinstance(cell, float) else str(cell) for cell in row] for row in rows
    )
    return Table(header, body)


def _usual_name(prompt: str, start: Change) -> str:
    """Students' saved progress is kept under this name, so the recipe must not change."""
    settings = start if isinstance(start, Mapping) else ""
    return hashlib.sha256(f"{prompt} {settings}".encode()).hexdigest()[:12]


def _number_kind(
    answer: Any,
    wrong: WrongAnswers,
    at_time: float | None,
    at_height: float | None,
    within: float | None,
    label: str,
    predict: bool,
) -> AnswerKind:
    checked = check_number("The answer", float(answer), -1e15)
    key = answer if isinstance(answer, Fraction) else checked
    tolerance = None if within is None else check_number("within", within)
    if at_time is None and at_height is None:
        return TypeNumber(key, wrong, tolerance, label, is_guess=predict)
    if at_time is not None and at_height is not None:
        raise DataError("Give at_time or at_height, but not both.")
    return Place(key, wrong, tolerance, label, at_time, at_height)


def _other_kind(answer: Any, wrong: WrongAnswers, label: str) -> AnswerKind:
    if isinstance(answer, str):
        return Choose(answer, wrong)
    if isinstance(answer, set | frozenset):
        return Pick(answer, wrong, label)
    if isinstance(answer, Curve):
        return Sketch(answer)
    if isinstance(answer, FillIn):
        if wrong:
            raise DataError(
                "The wrong answers of a table go in its cells, as in Cell(3, wrong={4: 'Count again.'})."
            )
        return answer
    conditions = answer if isinstance(answer, list | tuple) else [answer]
    if conditions and all(map(callable, conditions)):
        return Goal(conditions, wrong)
    raise DataError(
        f"A task's answer cannot be {quote(answer)}. Give a number, the words of a choice, a set of subjects, "
        "a curve, or a function of the explainer."
    )
