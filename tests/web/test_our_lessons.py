"""The course's own notebooks follow the rules that docs/site.md gives to a lesson's author."""

import re
from html import unescape
from itertools import pairwise
from urllib.parse import unquote, urlsplit

import pytest

from kmlearn import syllabus
from kmlearn.commands.lessons import originals
from kmlearn.web.cells import Notebook
from kmlearn.web.publish import thumbnails
from kmlearn.web.publish.course import read_course
from kmlearn.web.publish.prose import prose_html

COURSE = read_course(originals())
every_page = pytest.mark.parametrize("lesson", COURSE.pages, ids=lambda lesson: lesson.path.stem)


def texts(lesson):
    return [cell.source for cell in lesson.cells if not cell.is_code]


def page_html(lesson):
    return "".join(prose_html(text, lesson.path.parent, {}) for text in texts(lesson))


def test_the_contents_are_in_number_order_and_in_the_parts_of_the_syllabus():
    shown = [(part, lesson.path.stem) for part, lessons in COURSE.parts.items() for lesson in lessons]
    assert shown == [(lesson.part, lesson.file) for lesson in syllabus.LESSONS]
    assert [lesson.path.name for lesson in COURSE.lessons[1:] if not lesson.question] == []
    assert COURSE.glossary.title == "Glossary"


def test_each_lesson_chooses_a_picture_of_its_own_that_is_not_blank(as_a_page_host):
    assert [lesson.path.name for lesson in COURSE.lessons if not lesson.picture] == []
    # A blank chart is refused, with the lesson's name.
    charts = [thumbnails.chosen_chart(lesson, Notebook()) for lesson in COURSE.lessons]
    assert len(set(map(thumbnails.thumbnail, charts))) == len(charts)


@every_page
def test_every_formula_is_typeset(lesson):
    html = page_html(lesson)
    outside_code = re.sub(r"<code.*?</code>", "", html, flags=re.DOTALL)
    # The converter passes on a command that it does not know, and a formula that fails is shown as code.
    assert re.findall(r".{0,30}(?:\$|\\[A-Za-z]|<mi>&amp;).{0,30}", outside_code) == []
    assert re.findall(r'class="math [^>]*>\s*<code>.*', html) == []


@every_page
def test_each_fold_has_the_blank_lines_that_markdown_needs_and_ends_in_its_own_cell(lesson):
    for text in texts(lesson):
        folds = re.findall(
            r"<details[^>]*>\s*<summary>[^\n]+</summary>\n\n.+?\n\n</details>", text, re.DOTALL
        )
        assert len(folds) == text.count("<details") == text.count("</details>"), text


@every_page
def test_a_fold_for_after_the_tasks_comes_straight_after_a_cell_of_tasks(lesson):
    for before, cell in pairwise(lesson.cells):
        if 'class="after-tasks"' in cell.source:
            assert before.is_code and "tasks=" in before.source


@every_page
def test_every_link_leads_somewhere(lesson):
    html, pages = page_html(lesson), {page.address: page for page in COURSE.pages}
    for address in re.findall(r'<a href="(.*?)"', html):
        link = urlsplit(unescape(address))
        if link.scheme:
            assert (link.scheme, "." in link.netloc) == ("https", True), address
        else:
            target = pages[link.path or lesson.address]
            assert not link.fragment or f'id="{unquote(link.fragment)}"' in page_html(target), address
    without_links = re.sub(r"<(a|math|code)\b.*?</\1>", "", html, flags=re.DOTALL)
    assert re.findall(r"https?://\S+", without_links) == [], "Write an address as [words](address)."
