"""hazard, immortal_time and read_output, answered from their text alone."""

import math
import re
from fractions import Fraction
from itertools import pairwise

import pytest

import kmlearn as km
from kmlearn.scene.model import Table
from tests.practice.by_hand import records, survival


def worked(asked):
    ask, rows = (
        asked.problem.ask,
        next((part.rows for part in asked.problem.given if isinstance(part, Table)), []),
    )
    numbers = [float(number) for number in re.findall(r"\d+(?:\.\d+)?", ask)]
    if asked.choices:
        return next(
            choice
            for choice in asked.choices
            if re.search(r"survival S|no event by|have joined by then", choice)
        )
    if asked.topic == "read_output":
        if "chi-square" in ask:
            return rows[0][-1]
        row, following = next((a, b) for a, b in pairwise(rows) if int(b[0]) > numbers[0])
        return int(row[1]) - int(row[2]) - int(following[1]) if "censored" in ask else row[3]
    if not rows:
        return round(math.exp(-numbers[0] * numbers[1]) if "constant" in ask else numbers[3] / numbers[1], 2)
    times = [int(cell.rstrip("+")) for cell in rows[-1][1:]]
    events = [time for time, cell in zip(times, rows[-1][1:], strict=True) if "+" not in cell]
    if asked.topic == "hazard":
        terms = (Fraction(1, sum(time >= t for time in times)) for t in events if numbers and t <= numbers[0])
        return round(float(sum(terms)), 2) if numbers else round(len(events) / sum(times), 3)
    off_until = [
        time if cell == "never" else int(cell) for time, cell in zip(times, rows[0][1:], strict=True)
    ]
    return sum(end >= numbers[0] for end in off_until) if numbers else sum(off_until)


@pytest.mark.parametrize("topic", ["hazard", "immortal_time", "read_output"])
def test_the_working_passes_and_no_known_mistake_does(topic):
    for seed in range(100):
        asked = km.question(topic, seed)
        assert asked.check(worked(asked)).correct, seed
        for known in asked.problem.diagnoses:
            value = known.values[0]
            verdict = asked.check(value if asked.choices else round(float(value), 3))
            assert (verdict.correct, verdict.mistake) == (False, known.mistake), seed


def test_the_textbooks_form_of_the_statistic_is_right_too():
    asked = next(
        each for seed in range(30) if "chi-square" in (each := km.question("read_output", seed)).text
    )
    simple = sum(float(row[4]) for row in asked.problem.given[1].rows)
    assert "Many books" in asked.check(round(simple, 2)).message
    assert asked.check(round(simple, 2)).correct


def test_the_cumulative_hazard_names_its_estimator_and_recognises_the_other():
    asked = km.question("hazard", 4)
    assert "Nelson-Aalen" in asked.problem.ask
    t = int(re.search(r"H\((\d+)\)", asked.problem.ask)[1])
    verdict = asked.check(round(-math.log(survival(records(asked), t)), 2))
    assert (verdict.correct, verdict.mistake) == (False, "minus_log_for_nelson_aalen")
    assert "also a valid estimate" in verdict.message
