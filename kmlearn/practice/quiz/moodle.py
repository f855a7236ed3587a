"""Write question banks as Moodle XML. A topic is a category, and several boxes make a cloze question."""

import base64
import html
from collections.abc import Mapping, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from kmlearn.practice.quiz.items import AnswerBox, Item, Span, decimal, with_table_styles
from kmlearn.scene import markup

_FIGURE = "figure.png"
_UNKNOWN_MISTAKE = (
    "Your answer does not match any of the usual mistakes. Compare your steps with the working."
)


class _NumericalAnswer(NamedTuple):
    value: str
    tolerance: str
    is_right: bool
    feedback: str


def moodle_xml(banks: Mapping[str, Sequence[Item]]) -> bytes:
    """The XML file for these banks, which are keyed by topic."""
    quiz = Element("quiz")
    for topic, items in banks.items():
        # With $course$ in front, Moodle 5 would put them in a new shared bank, and not in the one that is open.
        _add_text(SubElement(quiz, "question", type="category"), "category", f"top/kmlearn/{topic}")
        quiz.extend(map(_question, items))
    indent(quiz)
    return tostring(quiz, "utf-8", xml_declaration=True)


def _add_text(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = text
    return element


def _add_answer(question: Element, text: str, is_right: bool, feedback: str, **attributes: str) -> Element:
    answer = _add_text(question, "answer", text, fraction="100" if is_right else "0", **attributes)
    _add_text(answer, "feedback", markup.escape(feedback), format="html")
    return answer


def _question(item: Item) -> Element:
    body = item.html(f"@@PLUGINFILE@@/{_FIGURE}")
    if item.options:
        kind = "multichoice"
    elif len(item.boxes) == 1:
        kind = "numerical"
    else:
        kind, body = "cloze", body + _gaps(item)
    question = Element("question", type=kind)
    _add_text(question, "name", item.name)
    asked = _add_text(question, "questiontext", body, format="html")
    if figure := item.figure:
        file = SubElement(asked, "file", name=_FIGURE, path="/", encoding="base64")
        file.text = base64.b64encode(figure).decode()
    _add_text(question, "generalfeedback", item.working, format="html")

    if kind == "multichoice":
        # The options are in a fair order already, and the working may refer to their letters.
        for tag, value in (("single", "true"), ("shuffleanswers", "false"), ("answernumbering", "abc")):
            SubElement(question, tag).text = value
        for option in item.options:
            _add_answer(question, markup.escape(option.text), option.is_right, option.feedback, format="html")
    elif kind == "numerical":
        for each in _numerical_answers(item.boxes[0]):
            answer = _add_answer(question, each.value, each.is_right, each.feedback)
            SubElement(answer, "tolerance").text = each.tolerance
        _add_answer(question, "*", False, _UNKNOWN_MISTAKE)
    return question


def _numerical_answers(box: AnswerBox) -> list[_NumericalAnswer]:
    """List a box's answers in the order that Moodle needs.

    Moodle shows the first right answer as "the correct answer", so the key itself goes first. It marks by the
    first answer that matches, so the right ranges go before the wrong ones.
    """
    key = Span(box.key, box.key)
    right = dict.fromkeys([key, *box.right])
    return [
        _NumericalAnswer(decimal(span.middle), decimal(span.high - span.middle), span in right, span.feedback)
        for span in (*right, *box.wrong)
    ]


def _gaps(item: Item) -> str:
    """The boxes of a cloze question: first those in its table, and then the others, each on its own line."""
    problem, table = item.question.problem, ""
    in_table, others = item.boxes[: problem.grid_cells], item.boxes[problem.grid_cells :]
    if problem.grid:
        empty = with_table_styles(markup.table_html(problem.grid.filled(["\0"] * len(in_table))))
        table, *after_each_gap = empty.split("\0")
        table += "".join(_gap(box) + after for box, after in zip(in_table, after_each_gap, strict=True))
    return table + "".join(f"<p>{markup.escape(box.label)} {_gap(box)}</p>" for box in others)


def _gap(box: AnswerBox) -> str:
    alternatives = []
    for answer in _numerical_answers(box):
        if answer.is_right:
            alternatives.append(f"={answer.value}:{answer.tolerance}")
        else:
            # The importer decodes entities once, and ends the feedback at a ~ or a }.
            said = html.escape(markup.escape(answer.feedback)).replace("~", "&#126;").replace("}", "&#125;")
            alternatives.append(f"%0%{answer.value}:{answer.tolerance}#{said}")
    return f"{{1:NUMERICAL:{'~'.join(alternatives)}}}"
