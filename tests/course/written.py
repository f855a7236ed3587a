"""The answers to the course's tasks, gathered from the file that each lesson has in `lessons/`.

A lesson's file can hold these dictionaries, each by the name of the task, and any tests of its own.

ANSWERS      what a student types or chooses. Work it out from the question and its data, never from the task's key.
WRONG_MOVES  for a state to reach: a move that meets each wrong state in turn, and then one that gets the hint.
"""

import re
from importlib import import_module
from pathlib import Path

from kmlearn.explainers import course, explainer_class
from tests.test_lessons import cells

_LESSONS = [
    import_module(f"tests.course.lessons.{path.stem}")
    for path in sorted((Path(__file__).parent / "lessons").glob("test_*.py"))
]


def _gathered(name):
    entries = [entry for lesson in _LESSONS for entry in getattr(lesson, name, {}).items()]
    assert len(dict(entries)) == len(entries), f"A task is in {name} of two lessons."
    return dict(entries)


ANSWERS, WRONG_MOVES = _gathered("ANSWERS"), _gathered("WRONG_MOVES")
TASKS = {task.name: task for title in course.SETS for task in course.tasks_named(title)}


def opened(name):
    return explainer_class(course.explainer_for(name))(tasks=name)


def tasks_in(path):
    code = "\n".join(cell.source for cell in cells(path, "code"))
    arguments = " ".join(re.findall(r'tasks=(\[.*?\]|".*?")', code, re.DOTALL))
    return [task for name in re.findall('"(.*?)"', arguments) for task in course.tasks_named(name)]
