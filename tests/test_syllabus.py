"""The table of lessons agrees with the notebooks, the tasks, the topics and the list of mistakes."""

import pytest

from kmlearn import syllabus
from kmlearn.explainers import course
from kmlearn.practice.mistakes import TITLES
from kmlearn.practice.questions import TOPICS
from tests.course.written import tasks_in
from tests.test_lessons import LESSONS as NOTEBOOKS
from tests.test_lessons import cells


def test_there_is_a_row_for_each_notebook_in_number_order():
    assert [lesson.file for lesson in syllabus.LESSONS] == [path.stem for path in NOTEBOOKS]
    assert all(lesson.file.startswith(f"{lesson.number:02}_") for lesson in syllabus.LESSONS)


def test_the_lessons_of_a_part_are_together():
    parts = [lesson.part for lesson in syllabus.LESSONS]
    assert parts == sorted(parts, key=syllabus.PARTS.index)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_has_the_title_and_the_sets_of_its_row(path):
    lesson = syllabus.LESSON_OF_FILE[path.stem]
    heading = cells(path, "markdown")[0].source.splitlines()[0]
    assert heading in (f"# {lesson.number}. {lesson.title}", f"# {lesson.title}")
    sets = [task.name.partition("/")[0] for task in tasks_in(path)]
    assert list(dict.fromkeys(sets)) == list(lesson.task_sets)


def test_every_topic_is_taught_in_one_lesson():
    assert sorted(topic for lesson in syllabus.LESSONS for topic in lesson.topics) == sorted(TOPICS)


def test_every_mistake_that_a_question_can_name_has_one_task():
    only_in_code = {"sorted_input_assumed", "tied_time_repeated", "t_ignored"}
    remedied = [name for lesson in syllabus.LESSONS for names in lesson.remedies.values() for name in names]
    assert sorted(remedied) == sorted(TITLES.keys() - only_in_code)


@pytest.mark.parametrize("lesson", syllabus.LESSONS, ids=lambda lesson: lesson.file)
def test_remedies_and_skills_name_the_lessons_own_tasks(lesson):
    tasks = {task.name for name in lesson.task_sets for task in course.tasks_named(name)}
    assert lesson.remedies.keys() <= tasks
    for skill in lesson.skills:
        assert set(skill.tasks) <= tasks
        assert not any(task.predict for name in skill.tasks for task in course.tasks_named(name))
        assert set(skill.topics) <= TOPICS.keys()
