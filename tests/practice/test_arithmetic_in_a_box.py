"""A box takes a short calculation, and tasks and Practice round it by one rule."""

import math
import random
from fractions import Fraction as F

import pytest

import kmlearn as km
from kmlearn.explainers.tasks.table import table_to_fill
from kmlearn.practice.answers import ANY_NUMBER, CHANCE, UnreadableError, tidied
from kmlearn.practice.marking import Blank, mark
from tests.explainers.driving import go_on, plain, reply_kind, typed


def value(text):
    return ANY_NUMBER.read(tidied(text)).value


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("1/8 + 1/7", F(15, 56)),
        ("5/10 × 3/4", F(3, 8)),
        ("5/10 x 3/4", F(3, 8)),
        ("(7/8)(6/7)", F(3, 4)),
        ("1 − 3/21", F(6, 7)),
        ("3/8 ÷ 1/2", F(3, 4)),
        ("2/(2 + 3 + 6*4)", F(2, 29)),
        ("24 - 8 - 1 months", 15),
        ("40% · 0,5 + 60%", F(4, 5)),
        ("(9 - 12)²/12", F(3, 4)),
        ("-2^2", -4),
        ("2^-2", F(1, 4)),
        ("S(9) = 1 - 1/4", F(3, 4)),
    ],
)
def test_a_calculation_is_worked_out_exactly(text, expected):
    assert value(text) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [("exp(-1)", 0.3678794), ("e^-1", 0.3678794), ("-ln(1/2)", 0.6931472), ("3*√(1/4) + sqrt(2)", 2.9142136)],
)
def test_roots_and_logarithms(text, expected):
    assert math.isclose(value(text), expected, rel_tol=1e-6)


@pytest.mark.parametrize(
    "text",
    [
        *(
            "3/4/1/2",
            "1/8(7)",
            "1/(8)(7)",
            "1 1/2",
            "2²3",
            "1e3",
            "1 +",
            "(1",
            "1)",
            "1/(2-2)",
            "ln(0)",
            "√(-1)",
        ),
        *("9^9^9", "((9^99)^99)^99", "(-8)^0.5", "(" * 199 + "1" + ")" * 199, "-" * 399 + "1", "abs(1)"),
    ],
)
def test_what_is_ambiguous_or_has_no_value_is_not_read(text):
    with pytest.raises(UnreadableError, match="cannot be read"):
        value(text)


def test_random_sums_of_products_agree_with_fractions():
    dice = random.Random(0)
    for _ in range(200):
        terms = [
            [(dice.randint(0, 30), dice.randint(1, 30)) for _ in range(dice.randint(1, 3))] for _ in range(3)
        ]
        first, second, third = (" × ".join(f"{top}/{bottom}" for top, bottom in term) for term in terms)
        a, b, c = (math.prod(F(*pair) for pair in term) for term in terms)
        assert value(f"{first} − {second} + {third}") == a - b + c


def in_a_task(key, answer, **options):
    explainer = plain.StepThrough("3 5", tasks=[km.Task("What is it?", key, **options)])
    typed(explainer, answer)
    go_on(explainer)
    return {"right": True, "wrong": False, "partly": False, "neutral": None}[reply_kind(explainer)]


@pytest.mark.parametrize(
    ("answer", "is_right"),
    [
        *((answer, True) for answer in ("3/16", "0.19", "0.188", "0.187", "19%", "3/8 × 1/2", "0.38*0.5")),
        *((answer, False) for answer in ("0.184", "0.18", "0.192", "19/100", "0.3")),
        *((answer, None) for answer in ("0.2", "a fifth")),
    ],
)
def test_three_sixteenths_is_marked_alike_in_a_task_and_in_practice(answer, is_right):
    assert in_a_task(3 / 16, answer) is is_right
    assert mark(answer, [Blank("S", CHANCE, F(3, 16))], [], "").correct is is_right


@pytest.mark.parametrize(
    ("key", "answer", "is_right"),
    [
        (0.33, "1/3", True),  # the author has rounded the key
        (0.333, "1/3", True),
        (F(33, 100), "1/3", False),
        (16, "16.004", False),
        (11_500, "11,500", True),
    ],
)
def test_the_key_of_a_task_is_as_exact_as_it_is_written(key, answer, is_right):
    assert in_a_task(key, answer) is is_right


def test_within_replaces_the_rule_but_lets_no_known_mistake_pass():
    assert in_a_task(3 / 16, "0.184", within=0.005) is True
    assert in_a_task(3 / 16, "0.184", within=0.005, wrong={0.183: "No."}) is False


def test_a_rough_prediction_is_still_final():
    assert in_a_task(3 / 16, "0.2", predict=True) is False


@pytest.mark.parametrize(("key", "is_right"), [(1500, True), (1.5, True), (15, False)])
def test_a_box_of_a_table_reads_a_comma_as_a_box_on_its_own_does(key, is_right):
    table = table_to_fill(["Ages", "Years lived"], [["70 to 80", key]])
    assert table.judge("1,500", None, []).is_right is is_right
    assert in_a_task(key, "1,500") is is_right


@pytest.mark.parametrize(("answer", "is_right"), [("59", None), ("59%", True), ("41", False)])
def test_a_right_percentage_with_no_sign_is_not_marked_as_wrong(answer, is_right):
    table = table_to_fill(["Blank", "Value"], [["A", F(586, 1000)]])
    assert table.judge(answer, None, []).is_right is is_right
    assert in_a_task(F(586, 1000), answer) is is_right
