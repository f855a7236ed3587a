"""An explainer that can be given tasks, and then shows them one at a time."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, Literal

from kmlearn.core.arrays import Array
from kmlearn.core.errors import DataError, check_choice, quote
from kmlearn.explainers import course, traits
from kmlearn.explainers.answer_controls import Reply, ReplyKind, reply_prose
from kmlearn.explainers.base import Explainer, action, when_set
from kmlearn.explainers.state import State
from kmlearn.explainers.tasks import focus
from kmlearn.explainers.tasks.kinds import Judgement, say
from kmlearn.explainers.tasks.task import Change, Task
from kmlearn.practice.answers import UnreadableError
from kmlearn.practice.history import mistakes_in
from kmlearn.practice.marking import NEAR_MISS
from kmlearn.scene.controls import Button, Prose, row
from kmlearn.scene.model import Controls, Scene, Table

Outcome = Literal["right", "wrong", "shown"]

_MAX_GIVEN_LENGTH = 2000
# Only the result of a task is kept, and not the state that the student reached.
_SOLVED_EARLIER = (
    "You solved this task earlier. The picture shows one solution, which may not be the same as yours."
)


@dataclass(frozen=True)
class Turn:
    """A student's work on one task.

    `outcome` is None until the task is done. `marks` has one for each box of a table.
    `mistakes` names each known mistake that was made on the way.
    """

    number: int
    given: str = ""
    outcome: Outcome | None = None
    reply: Reply | None = None
    marks: tuple[str, ...] = ()
    mistakes: tuple[str, ...] = ()

    @property
    def kept(self) -> dict[str, Any] | None:
        """What a host keeps of it. There is nothing to keep of a task that has not been begun."""
        extras = {"outcome": self.outcome, "mistakes": list(self.mistakes)}
        kept = {"given": self.given} | {name: value for name, value in extras.items() if value}
        return kept if any(kept.values()) else None

    @classmethod
    def resumed(cls, number: int, kept: object) -> "Turn | None":
        """The finished task that a host kept, or None if what it kept cannot be read."""
        match kept:
            case {"given": str(given), "outcome": "right" | "wrong" | "shown" as outcome}:
                return cls(number, given[:_MAX_GIVEN_LENGTH], outcome, mistakes=mistakes_in(kept))
        return None

    @classmethod
    def drafted(cls, number: int, kept: object) -> "Turn | None":
        """The unfinished task that a host kept, or None if what it kept cannot be read."""
        match kept:
            case {"given": str(given)}:
                return cls(number, given[:_MAX_GIVEN_LENGTH], mistakes=mistakes_in(kept))
        return None


def _as_tasks(name: str, value: Any) -> tuple[Task, ...]:
    found: list[Task] = []
    for each in value if isinstance(value, list | tuple) else [value]:
        if not isinstance(each, Task | str):
            raise DataError(
                f"A task cannot be {quote(each)}. Give a km.Task, or the name of one of the course's sets."
            )
        found += course.tasks_named(each) if isinstance(each, str) else [each]
    return tuple(found)


class Tutored(Explainer):
    tasks = traits.Trait[tuple[Task, ...]](
        (),
        _as_tasks,
        "list of Task, or str",
        "What the student is to do, in order. A str names some of the course's own.",
    )
    _turn = Turn(0)
    _finished: Mapping[int, Turn] = {}
    _drafts: Mapping[int, Turn] = {}
    _has_resumed = False
    _untasked: State  # each task begins from this
    _is_free = False

    def __init__(self, **settings: Any) -> None:
        tasks = settings.pop("tasks", ())
        super().__init__(**settings)
        if checked := _as_tasks("tasks", tasks):
            self.tasks = checked

    @property
    def scene_in_full(self) -> Scene:
        if not (task := self._task):
            return self.scene
        turn = self._turn
        said = (f"{self._heading}. {task.prompt}", str(turn.reply or ""), self.scene.sentence)
        tables = [*_given_tables(task), *task.kind.tables(bool(turn.outcome)), *self.scene.tables]
        return replace(self.scene, sentence="\n".join(filter(None, said)), tables=tables)

    @property
    def arguments(self) -> dict[str, Any]:
        return {name: value for name, value in super().arguments.items() if name != "tasks"}

    @property
    def asks(self) -> str:
        return f"task {self._turn.number}" if self._task else ""

    @property
    def has_progress(self) -> bool:
        return bool(self.tasks)

    @property
    def progress(self) -> dict[str, Any]:
        # A draft has a key of its own, so that a tab that is behind can never write over a finished task.
        drafts = {
            f"draft task {self.tasks[number].name}": None if number in self._finished else turn.kept
            for number, turn in self._with_this_draft().items()
        }
        return drafts | {f"task {self.tasks[n].name}": turn.kept for n, turn in self._finished.items()}

    def resume(self, progress: Mapping[str, Any]) -> None:
        """The first time, go to the first unfinished task. Later, stay: the student may be using this one."""
        finished, drafts = dict[int, Turn](), dict[int, Turn]()
        for number, task in enumerate(self.tasks):
            if turn := Turn.resumed(number, progress.get(f"task {task.name}")):
                finished[number] = turn
            elif turn := Turn.drafted(number, progress.get(f"draft task {task.name}")):
                drafts[number] = turn
        now, before, is_first = self._turn, self._finished, not self._has_resumed
        self._finished, self._drafts, self._has_resumed = finished, drafts, True
        if not self._task:
            return
        number = now.number
        while is_first and number in finished and number < len(self.tasks) - 1:
            number += 1
        draft = drafts.get(number, Turn(number))
        if number != now.number or (number in before) != (number in finished):
            self._open_task(number)
        elif not now.outcome and draft.kept != now.kept:
            with self.changing():
                self._turn = draft

    def _with_this_draft(self) -> Mapping[int, Turn]:
        turn = self._turn
        if not self._task or turn.outcome or not (turn.kept or turn.number in self._drafts):
            return self._drafts
        return {**self._drafts, turn.number: Turn(turn.number, turn.given, mistakes=turn.mistakes)}

    def act(self, name: str, *arguments: Any) -> None:
        # A reply is about the state that was checked.
        if not self._turn.outcome and name not in ("enter", "enter_in_box", "type"):
            self._turn = replace(self._turn, reply=None)
        super().act(name, *arguments)

    @property
    def _task(self) -> Task | None:
        return self.tasks[self._turn.number] if self.tasks and not self._is_free else None

    @property
    def _heading(self) -> str:
        count = f"{self._turn.number + 1} of {len(self.tasks)}"
        name = "Predict" if self.tasks[self._turn.number].predict else "Task"
        return f"{name} · {count}" if len(self.tasks) > 1 else name

    @property
    def _class_names(self) -> list[str]:
        return [kind.__name__ for kind in type(self).__mro__]

    def _is_unfolded(self, title: str) -> bool:
        return self._task is not None or super()._is_unfolded(title)

    @when_set("tasks")
    def _begin_the_tasks(self) -> None:
        for task in self.tasks:
            course.check_fits(task, self._class_names)
            for change in (task.start, task.then, task.solution):
                for name in change if isinstance(change, Mapping) else ():
                    check_choice(f"A task's setting of {type(self).__name__}", name, self.traits)
        self._settle()
        self._finished, self._drafts, self._untasked = {}, {}, self.state
        if self.tasks:
            self._open_task(0)

    def _apply(self, change: Change) -> None:
        if callable(change):
            change(self)
        elif change:
            self.update(**change)
        self._settle()

    @action
    def _go_to_task(self, number: int) -> None:
        if not 0 <= number < len(self.tasks):
            return self._leave_the_tasks()
        self._drafts = self._with_this_draft()
        self._open_task(number)

    @action
    def _open_task(self, number: int) -> None:
        self.put_back(self._untasked, except_for=Tutored)
        self._typed, self._is_free = {}, False
        self._turn, task = self._drafts.get(number, Turn(number)), self.tasks[number]
        self._apply(task.start)
        if task.controls or task.hides or task.omits:
            focus.check_names(task, self._scene(), self._controls(), self._class_names)
        if (earlier := self._finished.get(number)) and earlier.outcome:
            self._turn = earlier
            self._apply(task.solution)
            reply = ""
            if earlier.outcome == "wrong":
                with suppress(UnreadableError):  # the task has been rewritten since, but it stays answered
                    reply = self._reply_to_wrong(task, self._judged(task))
            elif earlier.outcome == "right" and task.solution is not None:
                reply = _SOLVED_EARLIER
            elif earlier.outcome == "right":
                with suppress(UnreadableError):
                    judgement = self._judged(task)
                    reply = say(judgement.reply, self) if judgement.is_right else ""
            self._finish(earlier.outcome, reply)

    @action
    def _leave_the_tasks(self) -> None:
        self._drafts, self._is_free = self._with_this_draft(), True

    @action
    def _enter(self, text: str) -> None:
        # The reply stays: a box reports as the mouse goes down on a button, which must not move.
        if not self._turn.outcome:
            self._drafts = self._with_this_draft()  # so that emptying the box removes the draft
            self._turn = replace(self._turn, given=str(text or "")[:_MAX_GIVEN_LENGTH])

    @action
    def _enter_in_box(self, box: int, text: str) -> None:
        turn = self._turn
        if not self._task or turn.outcome:
            return
        given = self._task.kind.with_box(turn.given, box, str(text or ""))
        if len(given) > _MAX_GIVEN_LENGTH:
            raise DataError("That is too long for an answer. Type a number or a short calculation.")
        if given != turn.given:
            # The box's mark was about the text that it had before.
            marks = tuple("" if i == box else mark for i, mark in enumerate(turn.marks))
            self._turn = replace(turn, given=given, marks=marks)

    def _touched(self, x: Array, y: Array) -> None:
        if self._task:
            chart = next(chart for chart in self.scene.charts if chart.touch)
            given = self._task.kind.touched(self._turn.given, chart, x, y)
            self._drafts = self._with_this_draft()
            self._turn = replace(self._turn, given=given, reply=None)

    def _judged(self, task: Task) -> Judgement:
        return task.kind.judge(self._turn.given, self, focus.chosen_charts(self._scene(), task))

    def _reply_to_wrong(self, task: Task, judgement: Judgement) -> str:
        reply = say(judgement.reply or task.hint, self)
        return f"{NEAR_MISS} {reply}".strip() if judgement.is_near_miss else reply

    @action
    def _go_on(self) -> None:
        """Check the answer, or go to the next task if this one is done."""
        if not (task := self._task):
            return
        if self._turn.outcome:
            return self._go_to_task(self._turn.number + 1)
        try:
            judgement = self._judged(task)
        except UnreadableError as error:
            judgement = Judgement(None, str(error))
        mistakes = tuple(dict.fromkeys([*self._turn.mistakes, *judgement.mistakes]))
        self._turn = replace(self._turn, marks=judgement.marks, mistakes=mistakes)
        if judgement.is_right is None:
            self._turn = replace(self._turn, reply=Reply("not marked", say(judgement.reply, self)))
        elif judgement.is_right:
            self._finish("right", say(judgement.reply, self))
        elif task.predict:
            self._finish("wrong", self._reply_to_wrong(task, judgement))
        else:
            reply = Reply("wrong", self._reply_to_wrong(task, judgement) or "Try again.")
            self._turn = replace(self._turn, reply=reply)

    @action
    def _show_me(self) -> None:
        turn = self._turn
        if self._task and not turn.outcome:
            shown = Turn(turn.number, outcome="shown", mistakes=turn.mistakes)
            self._finished = {**self._finished, turn.number: shown}
            self._go_to_task(turn.number)

    @action
    def _read_on(self) -> None:
        """Nothing changes here: the host moves the page on, and the last reply stays to be read again."""

    @action
    def _advance(self) -> None:
        """For a clicker, which can only go on."""
        (self._go_on if self._turn.outcome else self._show_me)()

    def _finish(self, outcome: Outcome, reply: str = "") -> None:
        turn, task = self._turn, self.tasks[self._turn.number]
        self._drafts = self._with_this_draft()
        self._apply(task.then)
        recalled = task.kind.quoted(turn.given) if task.predict and outcome != "shown" else ""
        answer = "" if outcome == "right" else task.kind.solved
        said = " ".join(filter(None, (recalled, reply, answer, say(task.why, self))))
        kind: ReplyKind = "guessed wrong" if outcome == "wrong" else outcome  # only a guess can end as wrong
        self._turn = replace(turn, reply=Reply(kind, said), outcome=outcome)
        self._finished = {**self._finished, turn.number: self._turn}

    def _whole_scene(self) -> Scene:
        scene = super()._whole_scene()
        if not self.tasks:
            return scene
        if not (task := self._task):
            back = row(Button("Back to the tasks", ("go_to_task", self._turn.number), "quiet"))
            return replace(scene, controls=replace(scene.controls, more=[back, *scene.controls.more]))
        turn = self._turn
        scene = focus.focused(scene, task, bool(turn.outcome))
        charts = task.kind.drawn(scene.charts, turn.given, bool(turn.outcome))
        summary = scene.summary if turn.outcome else f"{type(self).__name__}({self._heading}: {task.prompt})"
        return replace(scene, charts=charts, summary=summary, controls=self._task_controls(task, scene))

    def _refused(self, problem: str) -> Scene:
        return replace(self._whole_scene(), problem=problem) if self.tasks else super()._refused(problem)

    def _task_controls(self, task: Task, scene: Scene) -> Controls:
        turn, own = self._turn, scene.controls
        prompt = Prose([*task.prompt.split("\n\n"), *_given_tables(task)], "task", self._heading)
        ending = [row(reply_prose(turn.reply)), row(*self._main_buttons(task))]
        # These come last, so that on a phone they do not stand between Check and a table that the task shows.
        ways_out = [row(*self._ways_out())]
        if turn.outcome:
            # The picture now stays as it is, so that what was said of it stays true.
            solved = [row(Prose([table])) for table in task.kind.tables(is_done=True)]
            return Controls([row(prompt)], [*solved, *ending], ways_out, is_task=True)
        keys = focus.needed_keys(task, own, self._class_names)
        return Controls(
            [row(prompt)],
            [*focus.needed_rows(own, keys), *task.kind.entry_rows(turn.given, turn.marks, self), *ending],
            ways_out,
            can_go_back="next" in keys and own.can_go_back,
            can_go_on="next" in keys and own.can_go_on,
            playing=own.playing,
            is_task=True,
        )

    @property
    def _is_last_task(self) -> bool:
        return self._turn.number == len(self.tasks) - 1

    def _main_buttons(self, task: Task) -> list[Button]:
        if self._turn.outcome and self._is_last_task:
            return [Button("Continue the lesson", ("read_on",), "check", leads_on=True)]
        if self._turn.outcome:
            return [Button("Next task", ("go_on",), "check")]
        buttons = [
            Button("That is my guess" if task.predict else "Check", ("go_on",), "check"),
            Button("Show me", ("show_me",), "quiet"),
        ]
        if "drag" in task.controls:
            buttons.append(Button("Start again", ("go_to_task", self._turn.number), "quiet"))
        return buttons

    def _ways_out(self) -> list[Button]:
        turn, buttons = self._turn, []
        if turn.number > 0:
            buttons.append(Button("Previous", ("go_to_task", turn.number - 1), "quiet"))
        if not turn.outcome and not self._is_last_task:
            buttons.append(Button("Skip", ("go_to_task", turn.number + 1), "quiet"))
        return [*buttons, Button("Play freely", ("leave_the_tasks",), "quiet")]


def _given_tables(task: Task) -> list[Table]:
    return [task.table] if task.table else []
