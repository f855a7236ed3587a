"""Progress: each skill's state, the student's recurring mistakes, a review, a test, and a summary to print."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from kmlearn import syllabus
from kmlearn.core import words
from kmlearn.core.arrays import Array
from kmlearn.core.errors import DataError, check_whole
from kmlearn.core.text import inflected
from kmlearn.explainers import traits
from kmlearn.explainers.base import Explainer, action
from kmlearn.explainers.practice import view as drill_view
from kmlearn.explainers.progress import paper_view, plan, record_view
from kmlearn.explainers.progress.paper import QuestionPaper
from kmlearn.practice import mastery, saved_progress
from kmlearn.practice.drill import Drill
from kmlearn.practice.history import History
from kmlearn.practice.mastery import Recurring, Standing
from kmlearn.practice.verdict import Verdict
from kmlearn.scene.controls import Button, ControlRow, Embedded, Menu, Prose, Upload, note, row
from kmlearn.scene.model import Controls, Scene

VIEWS = {"skills": "Skills", "review": "Review", "test": "Test yourself", "summary": "Summary"}
_MAX_MISTAKES = 5
# Lesson 11 offers a test of the lessons before it.
_SO_FAR, _LAST_BEFORE_PRACTICE = "so far", 10
_ABOUT_REVIEW = (
    "A review is about ten minutes of new questions on the skills that you have tried. It begins with the skills "
    "that are not yet secure, and with any that you have not practised for two weeks. Each answer is checked at once."
)
_ABOUT_TEST = (
    "A test has new questions and no hints. You can go back and change an answer, and nothing is marked until you "
    "finish. Then you see the working for every question. Your answers count towards your skills."
)
_HOW_TO_TYPE = (
    "If an answer is not a whole number, give a fraction or three decimal places, "
    "unless the question asks for fewer."
)
_NOT_KEPT = (
    "Nothing is saved here, so this page knows only the answers that you give in it. To keep your progress from "
    "every lesson, start Jupyter with the command kmlearn."
)


def _lessons(name: str, value: Any) -> tuple[int, ...]:
    given = value if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    numbers = sorted({check_whole("A lesson's number", each, 0, len(syllabus.LESSONS) - 1) for each in given})
    if not any(syllabus.LESSONS[number].skills for number in numbers):
        raise DataError("None of those lessons has a skill. Give the numbers of others, such as [1, 2, 3].")
    return tuple(numbers)


class Progress(Explainer):
    """What a student has learned and what to revise, with a review, a test and a summary to print."""

    view = traits.choice("skills", VIEWS, "The tab on show.")
    lessons = traits.Trait[tuple[int, ...] | None](
        None, _lessons, "list of int", "The numbers of the lessons to cover. By default, all.", optional=True
    )
    is_about_progress = True
    _history = History()
    _remedy: tuple[str, Explainer] | None = None  # a mistake, and its task
    _review: QuestionPaper | None = None
    _drill: Drill | None = None  # the review's question in hand. There is none once the review is over.
    _checked: tuple[str, ...] = ()
    _part = ""
    _test: QuestionPaper | None = None
    _verdicts: tuple[Verdict, ...] = ()  # there are none until the test is marked
    _is_at_the_end = False  # of the test: its marks are on show, or else the warning that it is not complete
    _progress_file: str | None = None  # None on the site, whose own pages save and load progress
    _news = ""

    @property
    def tasks(self) -> tuple[()]:
        """Always empty: it asks questions of its own."""
        return ()

    @property
    def skills(self) -> dict[str, str]:
        """The state of each skill, by the skill's name."""
        return {standing.skill.name: standing.state for standing in self._standings}

    # What a host keeps.

    @property
    def has_progress(self) -> bool:
        return True

    @property
    def progress(self) -> dict[str, Any]:
        return {
            **self._history.entries,
            "draft review": self._review.kept if self._review and self._drill else None,
            "draft test": self._test.kept if self._test and not self._verdicts else None,
        }

    def resume(self, progress: Mapping[str, Any]) -> None:
        with self.changing():
            self._history = History(progress)
            review = QuestionPaper.read(progress.get("draft review"))
            if review:
                self._show_review(review)
            elif self._drill:
                self._review = self._drill = None
            test = QuestionPaper.read(progress.get("draft test"))
            if test != self._test and (test or not self._verdicts):
                self._test, self._verdicts, self._is_at_the_end = test, (), False

    def note_notebook(self, progress_file: str) -> None:
        with self.changing():
            self._progress_file = progress_file

    @action
    def _load(self, name: str, size: int, content: bytes) -> None:
        try:
            saved_progress.check_size(size)
            theirs = saved_progress.parsed(content)["explainers"]
        except DataError as error:
            raise DataError(
                f"That file could not be loaded. Your progress has not changed. {error}"
            ) from None
        ours = self.progress
        self.resume(saved_progress.changed(ours, saved_progress.news_in(theirs, ours)))
        self._news = "The progress in that file has been added to yours."

    # The skills.

    @property
    def _lessons_covered(self) -> list[syllabus.Lesson]:
        return [each for each in syllabus.LESSONS if self.lessons is None or each.number in self.lessons]

    @property
    def _standings(self) -> list[Standing]:
        return self._cached("standings", _standings_in, self.lessons, self._history)

    @property
    def _mistakes(self) -> list[Recurring]:
        return self._cached("mistakes", mastery.recurring_mistakes, self._history)[:_MAX_MISTAKES]

    @action
    def _work_on(self, mistake: str) -> None:
        is_open = self._remedy is not None and self._remedy[0] == mistake
        self._remedy = None if is_open else (mistake, drill_view.remedy_for(mistake))

    # A review.

    @action
    def _start_review(self) -> None:
        self.view = "review"
        self._show_review(plan.review(self._standings, self._history))

    @action
    def _practise(self, name: str) -> None:
        self.view = "review"
        standing = next(each for each in self._standings if each.skill.name == name)
        self._show_review(plan.practice_of(standing, self._history))

    def _show_review(self, paper: QuestionPaper) -> None:
        topic, draft, drill = paper.topics[paper.at], paper.drafts[paper.at], self._drill
        if drill is None or (drill.question.topic, drill.question.seed) != (topic, draft.seed):
            drill, self._checked = Drill.begin((topic,), draft.seed), ()
        self._review, self._drill = paper, drill.resumed(self._history).with_hints(draft.hints)

    @action
    def _check(self) -> None:
        if self._review and self._drill:
            self._checked = self._review.boxes(self._review.at)
            self._take(self._drill.resumed(self._history).answered(self._checked))

    @action
    def _show_solution(self) -> None:
        if self._drill:
            self._take(self._drill.resumed(self._history).solved())

    def _take(self, drill: Drill) -> None:
        self._drill, self._history = drill, drill.history

    @action
    def _hint(self) -> None:
        if self._review and self._drill:
            self._show_review(self._review.with_hints(self._drill.hinted().hints_shown))

    @action
    def _review_next(self) -> None:
        if self._review and self._review.at + 1 < len(self._review):
            self._show_review(replace(self._review, at=self._review.at + 1))
        else:
            self._drill = None

    @action
    def _stop_review(self) -> None:
        self._review = self._drill = None

    # A test.

    @property
    def _parts(self) -> dict[str, str]:
        numbers = defaultdict(list)
        for lesson in self._lessons_covered:
            if lesson.skills:
                numbers[lesson.part].append(str(lesson.number))
        parts = {
            part: f"{words.capital(inflected('lesson', len(each)))} {', '.join(each)}: {part}"
            for part, each in numbers.items()
        }
        if self.lessons is not None:
            return {"": "All the lessons"} | parts
        return {"": "The whole course", _SO_FAR: f"Lessons 1 to {_LAST_BEFORE_PRACTICE}"} | parts

    @property
    def _test_topics(self) -> list[str]:
        if self._part == _SO_FAR:
            so_far = [
                each
                for each in self._standings
                if syllabus.LESSON_OF_SKILL[each.skill].number <= _LAST_BEFORE_PRACTICE
            ]
            return plan.topics_of_test(so_far or self._standings, self._history, is_whole_course=True)
        in_part = [
            each for each in self._standings if syllabus.LESSON_OF_SKILL[each.skill].part == self._part
        ]
        return plan.topics_of_test(in_part or self._standings, self._history, is_whole_course=not in_part)

    @action
    def _choose_part(self, part: str) -> None:
        self._part = part

    @action
    def _start_test(self) -> None:
        self._clear_test()
        self._test = plan.test_on(self._test_topics, self._history)

    @action
    def _clear_test(self) -> None:
        self._test, self._verdicts, self._is_at_the_end = None, (), False

    @action
    def _test_go_to(self, position: int) -> None:
        if self._test and position < len(self._test):
            self._test, self._is_at_the_end = replace(self._test, at=position), False

    @property
    def _incomplete(self) -> list[int]:
        return [i for i in range(len(self._test)) if not self._test.is_complete(i)] if self._test else []

    @action
    def _test_finish(self) -> None:
        self._is_at_the_end = True
        if not self._incomplete:
            self._test_mark()

    @action
    def _test_mark(self) -> None:
        if not (paper := self._test) or self._verdicts:
            return
        verdicts = []
        for position, topic in enumerate(paper.topics):
            drill = Drill.begin((topic,), paper.drafts[position].seed, self._history)
            drill = drill.answered(paper.boxes(position))
            assert drill.verdict is not None
            verdicts.append(drill.verdict)
            self._history = drill.history
        self._verdicts, self._is_at_the_end = tuple(verdicts), True

    @action
    def _test_see_marks(self) -> None:
        self._is_at_the_end = True

    # The question on show, in either of them.

    @action
    def _type(self, name: str, text: Any) -> None:
        box = int(name.removeprefix("blank "))
        if self.view == "review" and self._review and self._drill:
            self._review = self._review.with_text(box, str(text or ""))
        elif self.view == "test" and self._test and not self._verdicts:
            self._test = self._test.with_text(box, str(text or ""))

    def _touched(self, x: Array, y: Array) -> None:
        self._type("blank 0", f"{max(0, round(x[-1]))}")

    @property
    def _on_show(self) -> tuple[QuestionPaper, Drill] | None:
        if self.view == "review" and self._review and self._drill:
            return self._review, self._drill
        if self.view == "test" and (paper := self._test) and not self._is_at_the_end:
            verdict = self._verdicts[paper.at] if self._verdicts else None
            return paper, Drill({}, 0, paper.question(paper.at), verdict, solution_shown=bool(self._verdicts))
        return None

    # The scene.

    def _scene(self) -> Scene:
        counts = ", ".join(f"{count} {state}" for state, count in record_view.counts(self._standings).items())
        scene = Scene(f"Progress({counts})", "", results=())
        if not (on_show := self._on_show):
            return scene
        paper, drill = on_show
        asked = drill_view.scene(drill, paper.boxes(paper.at)[0])
        has_remarks = self.view == "review" and not drill.solution_shown
        return replace(scene, charts=asked.charts, sentence=asked.sentence if has_remarks else "")

    @property
    def scene_in_full(self) -> Scene:
        if on_show := self._on_show:
            return replace(drill_view.still_scene(on_show[1]), summary=self.scene.summary)
        lines = [record_view.overview(self._standings), *record_view.mistake_lines(self._mistakes)]
        table = record_view.skills_table(self._standings, self._history)
        return replace(self.scene, sentence="\n".join(lines), tables=[table])

    def _controls(self) -> Controls:
        tabs = row(self._tabs(VIEWS))
        if on_show := self._on_show:
            return self._question_controls(tabs, *on_show)
        if self.view == "summary":
            page = record_view.summary(self._standings, self._mistakes, self._history)
            printing = Button("Print this summary", ("print",), "primary", prints=True)
            return Controls([tabs, row(printing)], [row(part) for part in page])
        rows = {"skills": self._skills_rows, "review": self._review_rows, "test": self._test_rows}[self.view]
        return Controls([tabs], rows())

    @action
    def _print(self) -> None:
        """Nothing changes here: the page does the printing."""

    def _question_controls(self, tabs: ControlRow, paper: QuestionPaper, drill: Drill) -> Controls:
        top = [tabs, paper_view.question_row(paper, drill)]
        if self.view == "test":
            rows = paper_view.marked_rows if self._verdicts else paper_view.test_rows
            return Controls(top, rows(paper, drill))
        more = paper_view.working_rows(drill) if drill.solution_shown else []
        more.append(row(Button("Stop this review", ("stop_review",), "quiet")))
        return Controls(top, paper_view.review_rows(paper, drill, self._checked), more)

    def _skills_rows(self) -> list[ControlRow]:
        rows = [row(Prose([_NOT_KEPT], "problem"))] if self._progress_file == "" else []
        rows.append(row(Prose(mastery.RULE[:1], heading=record_view.overview(self._standings))))
        if self._test and not self._verdicts:
            rows.append(row(Button("Continue your test", ("set", "view", "test"), "primary")))
        elif self._drill:
            rows.append(row(Button("Continue your review", ("set", "view", "review"), "primary")))
        elif any(standing.is_tried for standing in self._standings):
            rows.append(row(Button("Start a ten-minute review", ("start_review",), "primary")))
        else:
            rows.append(row(Button("Take a test to see what you know", ("set", "view", "test"), "primary")))
        if self._mistakes:
            rows.append(row(Prose([], heading="Mistakes that you have made more than once")))
        for mistake in self._mistakes:
            rows.append(record_view.mistake_row(mistake, self._lessons_covered))
            if self._remedy and self._remedy[0] == mistake.name:
                rows.append(row(Embedded(self._remedy[1])))
        rows += [
            *record_view.skill_rows(self._standings),
            row(Prose(mastery.RULE[1:], heading="Which answers count")),
        ]
        if self._progress_file is not None:
            rows += self._folds({"Save or load your progress": self._file_rows})
        return rows

    def _file_rows(self) -> list[ControlRow]:
        saved = saved_progress.blank() | {"explainers": saved_progress.changed({}, self.progress)}
        said = (
            "To move your progress between Jupyter and the course's website, download it from one "
            "and load it in the other."
        )
        if self._progress_file:
            said = f"Your progress is saved in {self._progress_file}, and it is not sent to anybody. {said}"
        return [
            row(
                Prose([f"{said} Binder deletes your files when you leave, so download your progress first."])
            ),
            row(
                Prose([saved_progress.written(saved)], "download", saved_progress.FILE_NAME),
                Upload("Load from a file", ("load",)),
                note(self._news),
            ),
        ]

    def _review_rows(self) -> list[ControlRow]:
        if not (paper := self._review):
            said = [_ABOUT_REVIEW]
            if not any(standing.is_tried for standing in self._standings):
                said.append("You have not tried a skill yet, so this review asks about the first lessons.")
            return [row(Prose(said)), row(Button("Start a review", ("start_review",), "primary"))]
        asked = {syllabus.SKILL_OF_TOPIC[topic] for topic in paper.topics}
        return [
            row(Prose([paper_view.review_result(paper, self._history)], heading="You have finished")),
            *(record_view.skill_row(standing) for standing in self._standings if standing.skill in asked),
            row(Button("Start another review", ("start_review",), "primary")),
        ]

    def _test_rows(self) -> list[ControlRow]:
        if self._test and self._verdicts:
            return [
                row(Prose([paper_view.score(self._test, self._verdicts)], heading="Your marks")),
                row(Button("Take another test", ("clear_test",))),
                *paper_view.mark_rows(self._test, self._verdicts),
            ]
        if self._test:
            leave = row(Button("Discard this test", ("clear_test",), "quiet"))
            return [*paper_view.incomplete_rows(self._incomplete), leave]
        topics = self._test_topics
        minutes = 5 * round(plan.minutes_for(topics) / 5)
        size = f"This test has {words.counted(len(topics), 'question')}. Allow about {minutes} minutes."
        return [
            row(Prose([_ABOUT_TEST, _HOW_TO_TYPE])),
            row(Menu("Test me on", ("choose_part",), self._part, self._parts)),
            row(Button("Start the test", ("start_test",), "primary"), note(size)),
        ]


def _standings_in(lessons: tuple[int, ...] | None, history: History) -> list[Standing]:
    covered = [lesson for lesson in syllabus.LESSONS if lessons is None or lesson.number in lessons]
    return [mastery.standing(skill, history) for lesson in covered for skill in lesson.skills]
