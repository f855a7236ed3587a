"""The script of a task. Every reply is read from the real explainer, after an answer that brings it about."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations
from typing import Any

from kmlearn.explainers.tasks import kinds, pointing, table
from kmlearn.explainers.tasks.task import Task
from kmlearn.scene.controls import Menu, Prose
from tools.script.markdown import ScriptError, bullets, labelled, plain
from tools.script.moves import Move, after, described, reachable_states
from tools.script.screen import control_words, controls_of, reply_of, screen_blocks

_CHECK = Move("checks", ("go_on",))
# Multiples of the right answer that are tried in search of the hint.
_OTHER_NUMBERS = (0.8, 1.2, 0.6, 1.4, 0.4, 0.2, 1.7, 2.0)
_OTHER_SKETCHES = {
    "a line that stays at 1": lambda share: 1.0,
    "a line that stays at 0": lambda share: 0.0,
    "a line that rises": lambda share: share,
}


@dataclass(frozen=True)
class Attempt:
    """What a student did, and the explainer after they checked it."""

    description: str
    explainer: Any

    @property
    def line(self) -> str:
        return f"*{plain(self.description)}* → {plain(reply_of(self.explainer.scene))}"


def tasks_script(explainer: Any) -> list[str]:
    blocks = []
    for number, task in enumerate(explainer.tasks):
        explainer.act("go_to_task", number)
        if explainer.scene.problem:
            raise ScriptError(f"The task {task.name} does not open: {explainer.scene.problem}")
        blocks += _task_script(explainer, task)
    return blocks


def _task_script(start: Any, task: Task) -> list[str]:
    controls, before = controls_of(start.scene), screen_blocks(start.scene)
    prompt = next(each for each in controls if isinstance(each, Prose) and each.style == "task")
    choices = [
        plain(choice)
        for menu in controls
        if isinstance(menu, Menu) and menu.style == "choices"
        for choice in menu.options.values()
    ]
    right = _right_attempt(start, task)
    if _outcome(right.explainer, task) != "right":
        raise ScriptError(f"The task {task.name} does not accept its own key: {right.line}")
    wrong = _wrong_states(start, task) if isinstance(task.kind, kinds.Goal) else _wrong_answers(start, task)
    shown = Attempt("asks to be shown", after(start, Move("", ("show_me",))))
    revealed = [block for block in screen_blocks(right.explainer.scene) if block not in before]
    return [
        f"### {plain(prompt.heading)} (`{task.name}`)",
        labelled("Prompt", task.prompt),
        *(["**Choices:**", bullets(choices)] if choices else []),
        *before,
        labelled("Controls", " · ".join(control_words(start.scene))),
        labelled("Key", f"The student {right.description}."),
        "**Replies**, when the student:",
        bullets(attempt.line for attempt in (*wrong, right, shown)),
        *(["**Once the task is done, the screen changes to show:**", *revealed] if revealed else []),
    ]


def _outcome(explainer: Any, task: Task) -> str | None:
    return explainer.progress.get(f"task {task.name}", {}).get("outcome")


def _gave_the_hint(attempt: Attempt, task: Task) -> bool:
    is_wrong = _outcome(attempt.explainer, task) == ("wrong" if task.predict else None)
    return is_wrong and kinds.say(task.hint, attempt.explainer) in reply_of(attempt.explainer.scene)


def _answered(start: Any, text: str, description: str = "") -> Attempt:
    return Attempt(description or f"answers “{text}”", after(start, Move("", ("enter", text)), _CHECK))


def _as_typed(value: Any) -> str:
    """Return a choice, a set of subjects or a number as a student would enter it."""
    if isinstance(value, str):
        return value
    if isinstance(value, set | frozenset):
        return " ".join(map(str, sorted(value)))
    return f"{value:.4f}".rstrip("0").rstrip(".")


def _sketched(start: Any, kind: Any, curve: Any, description: str) -> Attempt:
    heights = [curve(min(time, curve.last_time)) for time in kind.times(kind.TYPED)]
    text = " ".join(map(_as_typed, heights))
    return _answered(start, text, f"{description}, with the heights {text}")


def _right_attempt(start: Any, task: Task) -> Attempt:
    if isinstance(task.kind, pointing.Sketch):
        return _sketched(start, task.kind, task.kind.answer, "sketches the right curve")
    if not isinstance(task.kind, kinds.Goal):
        return _answered(start, _as_typed(task.kind.answer))
    solved = after(start)
    if callable(task.solution):
        task.solution(solved)
        description = "reaches the state that is shown below"
    else:
        solved.update(**task.solution)
        settings = ", ".join(f"{name} = {_setting(value)}" for name, value in task.solution.items())
        description = f"reaches a state such as {settings}"
    return Attempt(description, after(solved, _CHECK))


def _setting(value: Any) -> str:
    if isinstance(value, dict):
        return f"({', '.join(f'{key}: {each}' for key, each in value.items())})"
    return str(value)


def _wrong_answers(start: Any, task: Task) -> list[Attempt]:
    """Return an attempt for each foreseen wrong answer, and one for the hint."""
    kind = task.kind
    if isinstance(kind, pointing.Sketch):
        foreseen = [
            _sketched(start, kind, curve, "sketches a wrong curve") for curve in kind.wrong_curves.values()
        ]
    elif isinstance(kind, table.FillIn):
        foreseen = [_answered(start, text) for text in _wrong_tables(kind)]
    elif isinstance(kind, pointing.Pick):
        foreseen = [_answered(start, _as_typed(kind.answer ^ {subject})) for subject in kind.wrong]
    else:
        foreseen = [_answered(start, _as_typed(value)) for value in kind.wrong]
    others = (_answered(start, *answer) for answer in _other_answers(start, kind))
    if isinstance(kind, pointing.Sketch):
        unforeseen = list(others)
    else:
        hinted = next((attempt for attempt in others if _gave_the_hint(attempt, task)), None)
        unforeseen = [hinted] if hinted else []
    if task.hint and not any(_gave_the_hint(attempt, task) for attempt in unforeseen):
        raise ScriptError(f"No answer to the task {task.name} was found that brings up its hint.")
    for attempt in foreseen:
        if _outcome(attempt.explainer, task) == "right" or (task.hint and _gave_the_hint(attempt, task)):
            raise ScriptError(f"A wrong answer to the task {task.name} misses its own reply: {attempt.line}")
    empty = _answered(start, "", "gives no answer")
    by_reply = {reply_of(attempt.explainer.scene): attempt for attempt in (empty, *foreseen, *unforeseen)}
    return list(by_reply.values())


def _as_fraction_typed(value: Fraction) -> str:
    """Write a simple fraction as it is, and any other as a decimal."""
    return str(value) if value.denominator < 10_000 else f"{float(value):.4f}"


def _wrong_tables(kind: table.FillIn) -> Iterator[str]:
    """Yield the table as each foreseen mistake fills it in, unless that mistake is in a cell that is given."""
    for diagnosis in kind.diagnoses:
        differing = {blank for blank, value in diagnosis.values.items() if value != kind.blanks[blank].right}
        if differing and differing <= set(kind.boxes):
            yield ";".join(
                _as_fraction_typed(diagnosis.values[blank]) if blank in differing else kind.key[blank]
                for blank in kind.boxes
            )


def _other_answers(start: Any, kind: Any) -> Iterator[tuple[str, str]]:
    """Yield wrong answers that the task does not foresee, each with its description."""
    if isinstance(kind, pointing.Sketch):
        for name, height in _OTHER_SKETCHES.items():
            heights = [height((index + 0.5) / kind.TYPED) for index in range(kind.TYPED)]
            yield " ".join(map(_as_typed, heights)), f"sketches {name}"
    elif isinstance(kind, pointing.Pick):
        subjects = range(1, len(start.scene.charts[0].row_names) + 1)
        for changed in (*combinations(subjects, 1), *combinations(subjects, 2)):
            if kind.wrong.keys().isdisjoint(changed) and (picked := kind.answer ^ set(changed)):
                yield _as_typed(picked), ""
    elif isinstance(kind, kinds.TypeNumber):
        known = [float(value) for value in (kind.answer, *kind.wrong)]
        scale = known[0] or max(map(abs, known)) or 1
        values = [float(f"{share * scale:.2g}") for share in _OTHER_NUMBERS]
        if max(known) <= 1:
            values = [value for value in values if value <= 1]
        # The farthest from every known answer is the least likely to be taken for one.
        for value in sorted(values, key=lambda value: -round(min(abs(value - each) for each in known), 6)):
            yield _as_typed(value), f"answers “{_as_typed(value)}”, which is not foreseen"


def _wrong_states(start: Any, task: Task) -> list[Attempt]:
    """Search with the task's own controls for each foreseen wrong state, and for one that gets the hint."""
    conditions = list(task.kind.wrong)
    hint = len(conditions)
    wanted = set(range(hint + 1 if task.hint else hint))
    found: dict[int, Attempt] = {}
    for state, moves in reachable_states(start):
        if state.scene.problem or task.kind.answer(state):
            continue
        case = next((number for number, holds in enumerate(conditions) if holds(state)), hint)
        if case not in found:
            found[case] = Attempt(described(moves), after(state, _CHECK))
        if wanted <= found.keys():
            return [found[case] for case in sorted(found)]
    missed = [
        "its hint" if case == hint else f"wrong state {case + 1}" for case in sorted(wanted - found.keys())
    ]
    raise ScriptError(
        f"The controls of the task {task.name} did not reach {' or '.join(missed)}. "
        "Remove a reply that no student can get, or give the task the control that leads to it."
    )
