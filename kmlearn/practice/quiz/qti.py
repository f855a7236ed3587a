"""Write question banks as a QTI 1.2 package, as Canvas imports it. Each topic is one bank."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from kmlearn.practice.answers import LETTERS, shown_letter
from kmlearn.practice.quiz.items import AnswerBox, Item, Span, decimal
from kmlearn.scene import markup

_QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
_PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
_RESPONSE = "response1"


def can_carry(item: Item) -> bool:
    """Say whether Canvas can mark this item. It marks several blanks only as exact text, with no tolerance."""
    return len(item.boxes) <= 1


def qti_package(banks: Mapping[str, Sequence[Item]]) -> bytes:
    """The zip file for these banks, which are keyed by topic."""
    manifest, files = Element("manifest", identifier="kmlearn", xmlns=_PACKAGE), {}
    SubElement(manifest, "organizations")
    resources = SubElement(manifest, "resources")

    def add(name: str, kind: str, content: bytes) -> None:
        files[name] = content
        resource = SubElement(resources, "resource", identifier=name.replace(".", "_"), type=kind, href=name)
        SubElement(resource, "file", href=name)

    for topic, items in banks.items():
        root = Element("questestinterop", xmlns=_QTI)
        bank = SubElement(root, "objectbank", ident=f"kmlearn_{topic}")
        _metadata(bank, bank_title=f"kmlearn {topic}")
        for item in items:
            name = item.name.replace(" ", "_")
            bank.append(_item(item, name))
            if figure := item.figure:
                add(f"{name}.png", "webcontent", figure)
        add(f"{topic}.xml", "imsqti_xmlv1p2", _written(root))
    package = io.BytesIO()
    with zipfile.ZipFile(package, "w") as archive:
        for name, content in {"imsmanifest.xml": _written(manifest), **files}.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return package.getvalue()


def _written(root: Element) -> bytes:
    indent(root)
    return tostring(root, "utf-8", xml_declaration=True)


def _metadata(parent: Element, **fields: str) -> None:
    metadata = SubElement(parent, "qtimetadata")
    for label, entry in fields.items():
        field = SubElement(metadata, "qtimetadatafield")
        SubElement(field, "fieldlabel").text, SubElement(field, "fieldentry").text = label, entry


def _material(parent: Element, html: str) -> None:
    SubElement(SubElement(parent, "material"), "mattext", texttype="text/html").text = html


def _item(item: Item, name: str) -> Element:
    element = Element("item", ident=f"kmlearn_{name}", title=item.name)
    kind = "multiple_choice_question" if item.options else "numerical_question"
    _metadata(SubElement(element, "itemmetadata"), question_type=kind, points_possible="1")
    shown, marking = SubElement(element, "presentation"), SubElement(element, "resprocessing")
    _material(shown, f"<div>{item.html(f'{name}.png')}</div>")
    SubElement(
        SubElement(marking, "outcomes"),
        "decvar",
        maxvalue="100",
        minvalue="0",
        varname="SCORE",
        vartype="Decimal",
    )

    _add_feedback(element, _add_condition(marking), "general_fb", item.working)
    if item.options:
        _add_options(element, shown, marking, item)
    else:
        _add_box(element, shown, marking, item.boxes[0])
    return element


def _add_options(element: Element, shown: Element, marking: Element, item: Item) -> None:
    response = SubElement(shown, "response_lid", ident=_RESPONSE, rcardinality="Single")
    choices = SubElement(response, "render_choice")
    for number, option in enumerate(item.options, 1):
        # The working refers to the letter.
        letter = f"{shown_letter(LETTERS[number - 1])} " if item.question.choices else ""
        _material(
            SubElement(choices, "response_label", ident=str(number)), markup.escape(letter + option.text)
        )
        chosen = _add_condition(marking, _test("varequal", str(number)))
        _add_feedback(element, chosen, f"{number}_fb", markup.parts_html([option.feedback]))
    right = 1 + [option.is_right for option in item.options].index(True)
    _give_the_mark(_add_condition(marking, _test("varequal", str(right))))


def _add_box(element: Element, shown: Element, marking: Element, box: AnswerBox) -> None:
    response = SubElement(shown, "response_str", ident=_RESPONSE, rcardinality="Single")
    SubElement(SubElement(response, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")
    # The key goes first, in the form that Canvas reads as an exact answer, so that the student is shown it.
    key, exact = Span(box.key, box.key), Element("or")
    exact.append(_test("varequal", decimal(box.key)))
    SubElement(exact, "and").extend(_range_tests(key))
    _give_the_mark(_add_condition(marking, exact))
    for span in box.right:
        if span != key:
            _give_the_mark(_add_condition(marking, *_range_tests(span)))
    # Canvas gives full marks to every number that a question lists, so the mistakes go in one message.
    usual = [
        f"If your answer was about {decimal(round(span.middle, 3))}: {span.feedback}" for span in box.wrong
    ]
    _add_feedback(element, _add_condition(marking), "general_incorrect_fb", markup.parts_html(usual))


def _test(tag: str, value: str) -> Element:
    test = Element(tag, respident=_RESPONSE)
    test.text = value
    return test


def _range_tests(span: Span) -> list[Element]:
    return [_test("vargte", decimal(span.low)), _test("varlte", decimal(span.high))]


def _add_condition(marking: Element, *tests: Element) -> Element:
    """Add a rule for the answers that pass all these tests. With no tests, it is for any answer."""
    condition = SubElement(marking, "respcondition", {"continue": "Yes"})
    SubElement(condition, "conditionvar").extend(tests or [Element("other")])
    return condition


def _give_the_mark(condition: Element) -> None:
    condition.set("continue", "No")
    SubElement(condition, "setvar", action="Set", varname="SCORE").text = "100"


def _add_feedback(element: Element, condition: Element, name: str, html: str) -> None:
    SubElement(condition, "displayfeedback", feedbacktype="Response", linkrefid=name)
    _material(SubElement(SubElement(element, "itemfeedback", ident=name), "flow_mat"), html)
