"""The question banks, parsed here by the rules of Moodle's and Canvas's importers, against `Question.check`."""

import base64
import html
import re
import zipfile
from decimal import ROUND_HALF_UP, Decimal
from fractions import Fraction
from xml.etree import ElementTree

import pytest

import kmlearn as km
from kmlearn.cli import main
from kmlearn.practice.mistakes import TITLES
from kmlearn.practice.questions import TOPICS

VERSIONS = 6
PLAIN_NUMBER = r"-?\d+(?:\.\d+)?"


def written(folder, name, *options):
    assert (
        main(["quiz", "--versions", str(VERSIONS), "--seed", "1040", "-o", str(folder / name), *options]) == 0
    )
    return folder / name


def asked(name):
    topic, seed = name.split()
    return km.question(topic, int(seed))


def words_of(markup):
    return html.unescape(re.sub("<.*?>", "", markup))


def check_choices(question, choices):
    """Each is (words, whether it is keyed, feedback)."""
    assert sum(keyed for _, keyed, _ in choices) == 1
    for text, keyed, feedback in choices:
        verdict = question.check(text.removeprefix("Judgement: ").split(" Evidence: "))
        assert verdict.correct == keyed
        assert feedback
        assert verdict.mistake is None or TITLES[verdict.mistake] in feedback


def as_typed(value, places):
    value = Fraction(value)
    return (Decimal(value.numerator) / value.denominator).quantize(Decimal(10) ** -places, ROUND_HALF_UP)


def is_within(value, ranges):
    return any(low <= value <= high for low, high in ranges)


def check_ranges(question, ranges):
    """For each blank, `ranges` has every (low, high) that gets the mark. The first is the key that is shown."""
    blanks = question.problem.blanks
    places = [getattr(blank.kind, "least_places", None) for blank in blanks]

    def typed(i, value, more):
        return as_typed(value, 4).normalize() if places[i] is None else as_typed(value, places[i] + more)

    def passes(values, more):
        return all(is_within(typed(i, value, more), ranges[i]) for i, value in values.items())

    right = {i: blank.right for i, blank in enumerate(blanks)}
    for more in (0, 1, 2):
        assert question.check([f"{typed(i, value, more):f}" for i, value in right.items()]).correct
        assert passes(right, more)
        assert not any(passes(known.values, more) for known in question.problem.diagnoses)
    in_the_working = {Decimal(number) for number in re.findall(PLAIN_NUMBER, question.solution)}
    for i, each in enumerate(ranges):
        low, high = each[0]
        assert low == high and low in in_the_working, (question.heading, low)
        for end in {end for ends in each for end in ends}:
            answer = [f"{end.normalize():f}" if j == i else "" for j in range(len(blanks))]
            assert question.check(answer).marks[i] == "right", (question.heading, answer)


def cloze_gaps(text):
    """Each gap's alternatives, as (is right, value, tolerance, feedback)."""
    one = rf"(=|%0%)({PLAIN_NUMBER}):({PLAIN_NUMBER})(?:#(.*))?"
    gaps = [
        [re.fullmatch(one, each).groups() for each in gap.split("~")]
        for gap in re.findall(r"\{1:NUMERICAL:(.*?)\}", text)
    ]
    return [
        [(mark == "=", value, within, html.unescape(said or "")) for mark, value, within, said in gap]
        for gap in gaps
    ]


def answers_of(element):
    return [
        (
            each.get("fraction") == "100",
            each.findtext("text"),
            each.findtext("tolerance"),
            each.findtext("feedback/text"),
        )
        for each in element.iter("answer")
    ]


def gaps_of(element):
    if element.get("type") == "cloze":
        return cloze_gaps(element.findtext("questiontext/text"))
    return [answers_of(element)[:-1]]  # the last answer is *, for any other number


def moodle_marks(gap, typed):
    """Whether Moodle gives the mark, and its feedback. It goes by the first answer that matches."""
    for is_right, value, within, said in gap:
        if abs(Decimal(typed) - Decimal(value)) <= Decimal(within):
            return is_right, words_of(said)
    return False, ""


def moodle_bank(folder, topic, seed, versions=1):
    path = folder / f"{topic}.xml"
    options = f"{topic} --format moodle --seed {seed} --versions {versions}".split()
    assert main(["quiz", *options, "-o", str(path)]) == 0
    _category, *questions = ElementTree.parse(path).getroot()
    return questions


def test_moodle(tmp_path, capsys):
    names, category = [], None
    for element in ElementTree.parse(written(tmp_path, "q.xml", "--format", "moodle")).getroot():
        if (kind := element.get("type")) == "category":
            category = element.findtext("category/text")
            continue
        names.append(element.findtext("name/text"))
        question, text = asked(names[-1]), element.findtext("questiontext/text")
        assert category == f"top/kmlearn/{question.topic}"
        assert words_of(element.findtext("generalfeedback/text")) == question.solution.replace(
            "\n", ""
        ).replace("ᵢ", "i")
        figures = [base64.b64decode(file.text)[1:4] for file in element.iter("file")]
        assert (
            figures == [b"PNG"] * text.count("@@PLUGINFILE@@/figure.png") == [b"PNG"] * bool(question.svg())
        )
        check_styles(text)
        if kind == "multichoice":
            check_choices(
                question,
                [(words_of(text), keyed, words_of(said)) for keyed, text, _, said in answers_of(element)],
            )
            continue
        gaps = gaps_of(element)
        assert all(re.fullmatch(PLAIN_NUMBER, number) for gap in gaps for each in gap for number in each[1:3])
        check_ranges(
            question,
            [
                [(Decimal(v) - Decimal(t), Decimal(v) + Decimal(t)) for keyed, v, t, _ in gap if keyed]
                for gap in gaps
            ],
        )
        check_feedback(question, gaps)
        assert "decimal comma only if" in text or not any("." in gap[0][1] for gap in gaps)
        assert ("Every box is worth the same" in text) == (kind == "cloze")
    assert len(set(names)) == VERSIONS * len(TOPICS)
    assert "survival_at 1042" in names
    assert "default mark is 1 for each box" in capsys.readouterr().out


def check_styles(text):
    assert all("max-width:100%" in tag for tag in re.findall("<img[^>]*>", text))
    assert all("padding" in tag for tag in re.findall(r"<t[dh]\b[^>]*>", text))
    assert all("font-size:1em" in tag for tag in re.findall("<caption[^>]*>", text))


def check_feedback(question, gaps):
    """Each box that a known mistake gets wrong has feedback, and it names that mistake."""
    for known in question.problem.diagnoses:
        marked = [moodle_marks(gaps[i], as_typed(value, 4)) for i, value in known.values.items()]
        feedback = [said for is_right, said in marked if not is_right]
        assert feedback and all(feedback), (question.heading, known)
        if known.mistake and question.topic != "coding":  # coding has a test of its own
            assert any(TITLES[known.mistake] in said for said in feedback), (question.heading, known)


def test_moodle_shows_the_answer_with_which_the_working_ends(tmp_path):
    (element,) = moodle_bank(tmp_path, "survival_at", 73001)
    assert answers_of(element)[0][:3] == (True, "0.519", "0")


def test_a_number_between_the_two_chi_squares_is_wrong(tmp_path):
    ((gap,),) = map(gaps_of, moodle_bank(tmp_path, "read_output", 73001))
    assert [moodle_marks(gap, typed)[0] for typed in ("5.24", "5.6", "6.05")] == [True, False, True]


def test_each_wrong_box_of_coding_gets_what_check_says(tmp_path):
    for element in moodle_bank(tmp_path, "coding", 500, versions=10):
        question, gaps = asked(element.findtext("name/text")), gaps_of(element)
        for known in question.problem.diagnoses:
            for i, value in known.values.items():
                verdict = question.check(
                    [value if j == i else key for j, key in enumerate(question.problem.key)]
                )
                is_right, said = moodle_marks(gaps[i], str(value))
                assert not is_right and TITLES[verdict.mistake or known.mistake] in said


def test_a_number_that_two_mistakes_give_names_both(tmp_path):
    (gaps,) = map(gaps_of, moodle_bank(tmp_path, "table", 81006))
    # In the third row, 1 − events/n is 1 − 4/9 = 0.556, and 1 − S is 1 − 7/16 = 0.5625.
    is_right, said = moodle_marks(gaps[8], "0.56")
    assert not is_right and TITLES["censored_as_survivors"] in said and TITLES["complement"] in said


def test_versions_differ_in_their_answers(tmp_path):
    keys = [answers_of(element)[0][1] for element in moodle_bank(tmp_path, "survival_at", 7300, versions=20)]
    assert len({as_typed(key, 2) for key in keys}) == 20


def test_a_topic_with_few_answers_still_fills_its_bank(tmp_path):
    assert len(moodle_bank(tmp_path, "median", 1, versions=35)) == 35


def test_qti(tmp_path, capsys):
    package = zipfile.ZipFile(written(tmp_path, "q.zip", "--format", "qti"))
    assert (
        "cannot carry coding, table, find_mistake, life_table, logrank_table and incidence_table"
        in capsys.readouterr().err
    )
    listed = [
        file.get("href")
        for file in ElementTree.fromstring(package.read("imsmanifest.xml")).findall(".//{*}file")
    ]
    assert sorted(package.namelist()) == sorted([*listed, "imsmanifest.xml"])
    items = [
        item
        for name in listed
        if name.endswith(".xml")
        for item in ElementTree.fromstring(package.read(name)).findall(".//{*}item")
    ]
    assert len({item.get("ident") for item in items}) == VERSIONS * (len(TOPICS) - 6)
    for item in items:
        question = asked(item.get("title"))
        said = {
            each.get("ident"): words_of(each.findtext(".//{*}mattext"))
            for each in item.findall("{*}itemfeedback")
        }
        figures = re.findall('src="(.*?)"', item.findtext("{*}presentation//{*}mattext"))
        assert [name in listed for name in figures] == [True] * bool(question.svg())
        assert said["general_fb"] == question.solution.replace("\n", "").replace("ᵢ", "i")
        check_styles(item.findtext("{*}presentation//{*}mattext"))
        scoring = [
            rule[0] for rule in item.findall(".//{*}respcondition") if rule.findtext("{*}setvar") == "100"
        ]
        if labels := item.findall(".//{*}render_choice/{*}response_label"):
            texts = {
                label.get("ident"): re.sub(r"^\([a-e]\) ", "", words_of(label.findtext(".//{*}mattext")))
                for label in labels
            }
            check_choices(
                question,
                [
                    (text, [key] == [rule[0].text for rule in scoring], said[f"{key}_fb"])
                    for key, text in texts.items()
                ],
            )
        else:
            ranges = [
                tuple(Decimal(rule.findtext(f".//{{*}}{test}")) for test in ("vargte", "varlte"))
                for rule in scoring
            ]
            assert Decimal(scoring[0].findtext("{*}or/{*}varequal")) == ranges[0][0]
            check_ranges(question, [ranges])
            assert all(
                TITLES[known.mistake] in said["general_incorrect_fb"] for known in question.problem.diagnoses
            )


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("table --format qti", "cannot carry table"),
        ("--format qti -o q.xml", "not the name of a zip"),
        ("--format moodle --versions 500", "limit is 2,000"),
        ("medians --format moodle", "Choose one of"),
    ],
)
def test_what_is_refused(options, said, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["quiz", *options.split()]) == 1
    assert (said in capsys.readouterr().err, list(tmp_path.iterdir())) == (True, [])
