"""Over many seeds, an answer worked out here passes, and each mistake worked out here is named."""

import math
import re
import statistics
from fractions import Fraction
from itertools import combinations

import pytest

from tests.practice import by_hand
from tests.practice.by_hand import SEEDS, question, records

ALWAYS = ["censored_stay_at_risk", "censored_dropped", "censoring_as_event", "complement", "last_factor"]
FURTHER = {
    "survival_at": [],
    "ties": ["censored_leave_first", "ties_as_one"],
    "delayed_entry": ["entry_ignored", "censored_as_survivors"],
}


def assert_named(asked, answer, mistake):
    verdict = asked.check(answer)
    assert (verdict.correct, verdict.mistake) == (False, mistake), (asked, answer, verdict)
    return verdict


def assert_right(asked, answer):
    verdict = asked.check(answer)
    assert (verdict.correct, verdict.mistake) == (True, None), (asked, answer, verdict)


@pytest.mark.parametrize("topic", FURTHER)
def test_survival(topic):
    for seed in SEEDS:
        asked = question(topic, seed)
        data, t = records(asked), asked.time
        assert [
            (e, t, bool(d))
            for e, t, d in zip(asked.cohort.entry, asked.cohort.time, asked.cohort.event, strict=True)
        ] == data
        right = by_hand.survival(data, t)
        for answer in (right, f"{float(right):.2f}", f"{float(right):.1%}"):
            assert_right(asked, answer)
        wrong = {mistake: by_hand.survival(data, t, mistake) for mistake in ALWAYS + FURTHER[topic]}
        for mistake in ("risk_set_after", "codes_swapped", "event_at_t_left_out"):
            value = by_hand.survival(data, t, mistake)
            if value is not None and (value != right or mistake != "event_at_t_left_out"):
                wrong[mistake] = value
        assert all(abs(a - b) >= Fraction(1, 50) for a, b in combinations([right, *wrong.values()], 2))
        for mistake, value in wrong.items():
            assert_named(asked, value if seed % 2 else f"{float(value):.2f}", mistake)


def test_an_answer_that_matches_nothing_gets_no_diagnosis():
    for seed in range(20):
        asked = question("survival_at", seed)
        names = [None, *ALWAYS, "risk_set_after", "codes_swapped", "event_at_t_left_out"]
        known = [by_hand.survival(records(asked), asked.time, mistake) for mistake in names]
        for guess in range(1, 1000, 37):
            if all(value is None or abs(guess / 1000 - value) > 0.05 for value in known):
                assert_named(asked, guess / 1000, None)


def test_rounding_each_factor_to_two_decimals_passes():
    for seed in SEEDS:
        asked, product = question("ties", seed), 1
        for t, n, d in by_hand.counts(records(asked)):
            if t <= asked.time:
                product *= Fraction(int(Fraction(100 * (n - d), n) + Fraction(1, 2)), 100)
        assert_right(asked, f"{float(product):.4f}")


def test_risk_set():
    for seed in SEEDS:
        asked = question("risk_set", seed)
        data = {number: record[1:] for number, record in enumerate(records(asked), start=1)}
        t = asked.time
        right = {number for number, (time, _) in data.items() if time >= t}
        censored = {number for number, (_, event) in data.items() if not event}
        at_t = {number for number, (time, _) in data.items() if time == t}
        assert_right(asked, right)
        assert_right(asked, ", ".join(map(str, sorted(right, reverse=True))))
        assert_named(asked, right | censored, "censored_stay_at_risk")
        assert_named(asked, right - censored, "censored_dropped")
        assert_named(asked, right - at_t, "risk_set_after")
        assert_named(asked, right | (data.keys() - censored), "events_stay_at_risk")
        if at_t & censored:
            assert_named(asked, right - (at_t & censored), "censored_leave_first")


def test_table():
    names = [*ALWAYS, "censored_leave_first", "risk_set_after", "ties_as_one", "censored_as_survivors"]
    for seed in SEEDS:
        asked = question("table", seed)
        data = records(asked)
        assert_right(asked, [[n, d, f"{float(s):.2f}"] for n, d, s in by_hand.table(data)])
        for mistake in names:
            verdict = assert_named(asked, by_hand.table(data, mistake), mistake)
            # After the first, only a dᵢ is wrong again: it follows from nothing above it.
            assert all(i % 3 == 1 for i in [i for i, mark in enumerate(verdict.marks) if mark == "wrong"][1:])


@pytest.mark.parametrize("column", [0, 1, 2])
def test_a_slip_carried_down_a_table_is_marked_once(column):
    for seed in range(60):
        asked = question("table", seed)
        rows, s, extra = [], 1, 0
        for i, (_, n, d) in enumerate(by_hand.counts(records(asked))):
            extra += 7 * (i == 0 and column == 0)
            d += 1 * (i == 0 and column == 1)
            s = round(s * (1 - d / (n + extra)) - 0.06 * (i == 0 and column == 2), 3)
            rows.append([n + extra, d, s])
        marks = asked.check(rows).marks
        assert marks.count("wrong") == 1 and marks[column] == "wrong"
        assert "carried" in marks


def test_two_separate_slips_are_both_marked():
    asked = question("table", 0)
    rows = [[9, 2, "0.7"], [6, 1, "0.583"], [5, 2, "0.1"]]
    verdict = assert_named(asked, rows, None)
    assert verdict.marks[2::3] == ("wrong", "carried", "wrong")
    assert "Ŝ(4) and Ŝ(23)" in verdict.message


def test_median():
    answers = []
    for seed in SEEDS:
        asked = question("median", seed)
        data = records(asked)
        answers.append(right := by_hand.median(data))
        assert_right(asked, right)
        assert_named(asked, statistics.median(time for _, time, _ in data), "median_of_times")
        for mistake in ("censored_dropped", "censoring_as_event"):
            assert_named(asked, by_hand.median(data, mistake), mistake)
        if (swapped := by_hand.median(data, "codes_swapped")) != "not reached":
            assert_named(asked, swapped, "codes_swapped")
        if right == "not reached":
            assert_named(asked, data[-1][1], "last_time_as_median")
        else:
            assert_named(asked, by_hand.median(data, "censored_stay_at_risk"), "censored_stay_at_risk")
    assert 0.2 < answers.count("not reached") / len(answers) < 0.5


def test_greenwood():
    for seed in SEEDS:
        asked = question("greenwood", seed)
        data = records(asked)
        s = float(by_hand.survival(data, asked.time))
        terms = [d / (n * (n - d)) for t, n, d in by_hand.counts(data) if t <= asked.time]
        assert_right(asked, f"{s * math.sqrt(sum(terms)):.3f}")
        assert_right(asked, round(s, 3) * math.sqrt(sum(round(term, 3) for term in terms)))
        assert_named(asked, s * s * sum(terms), "variance_for_error")
        assert_named(asked, math.sqrt(sum(terms)), "greenwood_without_s")
        assert_named(asked, s * math.sqrt(terms[-1]), "greenwood_last_term")
        assert_named(asked, math.sqrt(s * (1 - s) / len(data)), "binomial_error")


def test_life_table():
    def row(effective):
        q = Fraction(d) / effective
        return [effective, q, 1 - q, before * (1 - q)]

    for seed in SEEDS:
        asked = question("life_table", seed)
        (n0, d0, w0), (n, d, w) = (
            map(int, found) for found in re.findall(r"\) +(\d+) +(\d+) +(\d+)", asked.text)
        )
        assert n == n0 - d0 - w0
        before = 1 - d0 / (n0 - Fraction(w0, 2))
        effective, q, p, s = row(n - Fraction(w, 2))
        assert_right(asked, [effective, q, p, s])
        assert_right(asked, [effective, *(f"{float(value):.3f}" for value in (q, p, s))])
        for answer, mistake in [
            (row(n), "withdrawals_in_full"),
            (row(n - w), "withdrawals_left_out"),
            ([effective, p, q, before * q], "p_and_q_swapped"),
            ([effective, q, p, p], "last_factor"),
            ([effective, q, p, 1 - s], "complement"),
        ]:
            assert assert_named(asked, answer, mistake).marks.count("wrong") == 1


def test_logrank():
    def expected(mistake=None):
        total = 0
        for t, n, d in by_hand.counts(data, mistake):
            # A stand-in event at t makes group A's table have a row there. It is taken out again.
            n_a = {row[0]: row[1] for row in by_hand.counts([*a, (0, t, True)], mistake)}[t]
            total += Fraction(d * (n_a - (mistake != "risk_set_after")), n)
        return total

    for seed in SEEDS:
        asked = question("logrank", seed)
        data, groups = records(asked), re.search(r"Group(.*)", asked.text)[1].split()
        a = [record for record, group in zip(data, groups, strict=True) if group == "A"]
        events = sum(event for _, _, event in data)
        assert_right(asked, expected())
        assert_right(asked, f"{float(expected()):.2f}")
        for mistake in ("censored_stay_at_risk", "censored_dropped", "risk_set_after"):
            assert_named(asked, f"{float(expected(mistake)):.2f}", mistake)
        assert_named(asked, sum(event for _, _, event in a), "observed_for_expected")
        assert_named(asked, events - expected(), "other_group")
        assert_named(asked, Fraction(events * len(a), len(data)), "shares_from_start")


def test_coding():
    for seed in SEEDS:
        asked = question("coding", seed)
        opening, *stories = asked.text.splitlines()[:5]
        close = int(re.search(r"closes at \w+ (\d+)", opening)[1])
        spans = [[*map(int, re.findall(r"at \w+ (\d+)", story)), close][:2] for story in stories]
        rows = [
            (start, end, int("still" not in story))
            for (start, end), story in zip(spans, stories, strict=True)
        ]
        assert_right(asked, [(end - start, event) for start, end, event in rows])
        for answer, mistake in [
            ([(end - start, 1 - event) for start, end, event in rows], "codes_swapped"),
            ([(end - start, 1) for start, end, _ in rows], "censoring_as_event"),
            ([(end, event) for _, end, event in rows], "calendar_time"),
        ]:
            assert "carried" not in assert_named(asked, answer, mistake).marks
        to_close = [((end if event else close) - start, event) for start, end, event in rows]
        assert_named(asked, to_close, "followed_to_close")


def test_find_mistake():
    planted = set()
    for seed in SEEDS:
        asked = question("find_mistake", seed)
        data = records(asked)
        shown = [
            tuple(map(int, row)) for row in re.findall(r"^ *(\d+) +(\d+) +(\d+) +[\d.]+$", asked.text, re.M)
        ]
        first = next(row[0] for row in shown if row not in by_hand.counts(data))
        right = by_hand.survival(data, asked.time)
        assert_right(asked, [first, right])
        for t, _, _ in shown:
            if t != first:
                verdict = assert_named(asked, [t, right], None)
                assert ("is correct" in verdict.message) == (t < first)
        names = [*ALWAYS[:3], "censored_leave_first", "risk_set_after", "ties_as_one"]
        author = next(name for name in names if by_hand.counts(data, name)[: len(shown)] == shown)
        planted.add(author)
        for mistake in {*ALWAYS, author}:
            assert_named(asked, [first, by_hand.survival(data, asked.time, mistake)], mistake)
    assert len(planted) == 6


def test_the_first_faulty_table_is_that_of_the_ten_patients():
    asked = question("find_mistake", 0)
    assert "3  5  7  8  10  12+  13  15+  16  18+" in asked.text
    assert re.search(r"13 +5 +1 +0.4\n16 +4 +1 +0.3\n", asked.text)
    assert_right(asked, "13 3/16")
    verdict = assert_named(asked, [13, 0.3], "censored_stay_at_risk")
    assert "Your estimate is the author's wrong value" in verdict.message
    assert "The author kept patient 6 in the risk set after censoring at 12" in str(asked.solution)
