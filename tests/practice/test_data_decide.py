"""The topics in which the data decide. Here each statement is judged from its words and from what the student sees."""

import re
from collections import defaultdict

import numpy as np
import pytest

from kmlearn.scene.model import Table
from tests.practice.by_hand import question
from tests.practice.test_figures import height

SEEDS = range(100)


def numbers(text):
    return [float(each.replace(",", "")) for each in re.findall(r"\d[\d,]*(?:\.\d+)?", text)]


def table_of(asked):
    """The numbers in each row of the question's table."""
    (table,) = (part for part in asked.problem.given if isinstance(part, Table))
    return [numbers(" ".join(row[1:] if table.words_first else row)) for row in table.rows]


def at_risk(figure, time):
    return [int(row.counts[figure.x.ticks.index(time)]) for row in figure.counts]


def clearly(yes, no):
    """No question may be a borderline case."""
    assert yes != no
    return yes


def judge_curve(asked, statement):
    if figure := asked.problem.figure:
        assert height(figure, 0, 24) == height(figure, 0, 36)
        reached = clearly(height(figure, 0, 36) < 0.46, height(figure, 0, 36) > 0.54)
        many = clearly(at_risk(figure, 24)[0] >= 80, at_risk(figure, 24)[0] <= 6)
        return ("is reached" in statement, "good evidence" in statement) == (reached, many)
    ((estimate, lower, upper),) = table_of(asked)
    assert lower < estimate < upper
    return statement.startswith("Yes" if lower > 0.5 else "No" if upper < 0.5 else "The study")


def judge_dropout(asked, statement):
    if "20,000" in asked.text:
        truth, estimates = numbers(asked.problem.given[0])[-1], np.array(numbers(asked.problem.given[1])[2:])
        bias = estimates.mean() - truth
        is_biased = clearly(len(set(estimates > truth)) == 1, abs(bias) < 0.035)
        return ("close" if not is_biased else "too high" if bias > 0 else "too low") in statement
    if "A report" in asked.text:
        (events,), (dropouts,), (free,) = table_of(asked)
        size = numbers(asked.text)[0]
        assert events + dropouts + free == size
        outcomes = {(free + lucky) / size > 0.5 for lucky in range(int(dropouts) + 1)}
        return (
            "depends" if len(outcomes) == 2 else "is true" if True in outcomes else "is false"
        ) in statement
    # What Kaplan-Meier gives in a very large study, against the truth.
    events, dropouts = np.array(table_of(asked)) / 100
    followed, estimate = np.ones(2), 1.0
    for _ in range(24):
        estimate *= 1 - followed @ events / followed.sum()
        followed *= (1 - events) * (1 - dropouts)
    bias = estimate - np.mean((1 - events) ** 24)
    is_biased = clearly(abs(bias) > 0.02, abs(bias) < 1e-9)
    return ("not be biased" if not is_biased else "too high" if bias > 0 else "too low") in statement


def judge_logrank(asked, statement):
    figure, events = asked.problem.figure, numbers(asked.problem.given[0])[0]
    p = numbers(asked.problem.ask)[0]
    gaps = np.array([height(figure, 0, t) - height(figure, 1, t) for t in range(37)])
    if "good evidence" in statement:
        return p < 0.05
    if "cross" in statement:
        return p > 0.05 and clearly(gaps.min() < -0.1 < 0.1 < gaps.max(), min(-gaps.min(), gaps.max()) < 0.04)
    if "few" in statement:
        return p > 0.05 and clearly(events <= 10, events >= 60)
    return p > 0.05 and events > 300 and abs(gaps).max() < 0.05


def judge_effect(asked, statement):
    if "Two large trials" in asked.text:
        ratios, a, b = np.array(table_of(asked))
        assert np.log(a) / np.log(b) == pytest.approx(ratios, abs=0.15)
        return numbers(statement) == [1 + ratios.argmin(), 1 + (a - b).argmax()]
    ((ratio, lower, upper, p),) = table_of(asked)
    assert lower < ratio < upper and (p < 0.05) == (upper < 1)
    important = numbers(asked.problem.given[-1])[0]
    return ("is evidence" in statement, "unlikely" in statement) == (upper < 1, lower > important)


def judge_immortal_time(asked, statement):
    if "Two analyses" in asked.text:
        starts, deadlines = table_of(asked)
        flawed = [number for number in (1, 2) if deadlines[number - 1] > starts[number - 1]]
        return flawed == {"Both": [1, 2], "Neither": []}.get(statement.split()[0], numbers(statement))
    (joined, end), (landmark,) = numbers(asked.problem.given[1]), numbers(asked.problem.ask)
    assert joined < end and landmark not in (joined, end)
    return ("neither" if end < landmark else "programme" if joined < landmark else "comparison") in statement


def judge_trial(asked, statement):
    if "Left the study early" in asked.text:
        high, low, total = np.array(table_of(asked))
        assert total[0] == total[1] and (high + low == total).all()
        # The proportion at high risk among those who stay. The group with less of it gets the higher curve.
        size = numbers(asked.text)[0]
        a, b = (size / 2 - high) / (size - total)
        differ = clearly(abs(a - b) > 0.15, abs(a - b) < 0.03)
        return ("no sign" if not differ else "raises curve A" if a < b else "raises curve B") in statement
    _, (a, b) = table_of(asked)
    *_, lower, upper = numbers(asked.problem.given[-1])
    narrow = clearly(upper / lower < 1.25, upper / lower > 3)
    return ("is precise" in statement, "a clear reason" in statement) == (
        narrow,
        clearly(b - a >= 30, a == b),
    )


JUDGES = [judge_curve, judge_dropout, judge_logrank, judge_effect, judge_immortal_time, judge_trial]


@pytest.mark.parametrize("is_true", JUDGES, ids=lambda judge: judge.__name__)
def test_the_data_decide_and_every_statement_is_sometimes_true(is_true):
    outcomes = defaultdict(set)
    for asked in (question(is_true.__name__, seed) for seed in SEEDS):
        for statement in asked.choices:
            assert asked.check(statement).correct == is_true(asked, statement), (asked.seed, statement)
            outcomes[statement].add(asked.check(statement).correct)
    assert all(seen == {True, False} for seen in outcomes.values())


@pytest.mark.parametrize(
    ("topic", "right", "chosen", "mistake"),
    [
        ("judge_trial", "raises curve A", "no sign", "equal_dropout_is_harmless"),
        (
            "judge_trial",
            "is precise. The table gives a",
            "is precise. The table gives no",
            "narrow_interval_means_no_bias",
        ),
        ("judge_effect", "there could be", "effect, and an important", "interval_with_1_means_no_effect"),
        ("judge_effect", "but an important", "could be important", "small_p_means_large_effect"),
        ("judge_logrank", "little power", "is unlikely", "large_p_means_equal"),
        ("judge_dropout", "still be too high", "close to", "larger_study_cures_bias"),
        ("judge_immortal_time", "Analysis 1", "Neither", "grouped_by_the_future"),
        (
            "judge_curve",
            "is reached. The flat end is weak",
            "is reached. The flat end is good",
            "flat_tail_means_cure",
        ),
    ],
)
def test_a_usual_wrong_choice_is_named(topic, right, chosen, mistake):
    asked = next(each for seed in SEEDS if right in (each := question(topic, seed)).problem.key[0])
    (choice,) = (choice for choice in asked.choices if chosen in choice)
    assert asked.check(choice).mistake == mistake
