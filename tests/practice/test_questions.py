"""What holds for every topic, and above all that a seed keeps its question."""

import hashlib
import json
import re
from pathlib import Path

import pytest

import kmlearn as km
from kmlearn.practice.dice import Dice
from kmlearn.practice.explanations import explain
from kmlearn.practice.mistakes import TITLES
from kmlearn.practice.pencil import Subject
from kmlearn.practice.questions import TOPICS
from kmlearn.practice.sample import Sample
from kmlearn.practice.settings import SETTINGS
from kmlearn.practice.worksheet import written
from tests.practice.by_hand import SEEDS, question

# Instructors have handed these out. If one changes, mend the code and not the number.
PINNED = {
    "coding": "81971502dd5483b3",
    "risk_set": "1744729fe91bc085",
    "survival_at": "1bf2f2824e870930",
    "table": "b4ffc5e0145bd819",
    "ties": "9f57248170510747",
    "find_mistake": "6a833bb9837fe158",
    "median": "4b7f00421e63ee8d",
    "greenwood": "e1da21b688e1c56b",
    "reading_claims": "d59223da7c27571a",
    "bias_direction": "e938633b7d7e8842",
    "dropout_claims": "cd452756d45a4c74",
    "delayed_entry": "0d7866515557d99f",
    "life_table": "2a23dc41bdc0488e",
    "logrank": "20c46a66c5cd564f",
    "logrank_claims": "a857388d415c5318",
    "competing_risks": "09041691788c243b",
    "read_curve": "0ce15e6c0be83a5c",
    "compare_curves": "00c3477f79abac32",
    "read_output": "94c6cf30797a295e",
    "hazard": "eb755d81c7a85c97",
    "immortal_time": "be684e4fd689b905",
    "logrank_table": "c190ef5763ccb8ee",
    "incidence_table": "c8ccdfcdf20cb94f",
    "judge_curve": "d2153ce4241320fd",
    "judge_dropout": "a36566036ea0669e",
    "judge_logrank": "7898f4e1a9424ecc",
    "judge_immortal_time": "cd24aa7fba399aeb",
    "judge_effect": "9c4f00e81803afda",
    "judge_trial": "58049ccfee3548b3",
    "appraise": "3472057c69bcb0df",
}


def fingerprint(topic):
    """The setting, the data, the numbers in the story and the answers, but not the wording, which may improve."""
    facts = []
    for asked in (question(topic, seed) for seed in [*range(100), 999_999_999]):
        problem = asked.problem
        story = " ".join(part for part in [*problem.given, problem.ask] if isinstance(part, str))
        tables = [row[1:] for part in problem.given if not isinstance(part, str) for row in part.rows]
        # A sentence may gain or lose a 1, as in "1 − S", and the figures' question now says "every 6 months".
        numbers = sorted(set(re.findall(r"[0-9]+(?:\.[0-9]+)?", story)) - {"0", "1", "6"})
        drawn = problem.figure and [list(row.counts) for row in problem.figure.counts]
        answers = [written(blank.right) for blank in problem.blanks]
        setting = re.search(r"patient|pump|fan|job seeker|teacher", asked.text)[0]
        facts += [setting, numbers, tables, drawn, answers]
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()[:16]


@pytest.mark.parametrize("topic", TOPICS)
def test_a_seed_keeps_its_question(topic):
    assert fingerprint(topic) == PINNED[topic]


def test_the_dice_are_sha256():
    # From `printf 'key/0' | sha256sum`.
    assert Dice("key").between(0, 2**64 - 1) == 0x9CE0D05CC319B370


@pytest.mark.parametrize("topic", TOPICS)
def test_the_key_passes_and_every_sentence_is_finished(topic):
    for seed in SEEDS:
        asked = question(topic, seed)
        problem = asked.problem
        assert asked.check([key.split()[0] if asked.choices else key for key in problem.key]).correct
        assert len(asked.hints) >= 2
        remarks = [diagnosis.remark for diagnosis in problem.diagnoses]
        prose = "\n".join([*asked.hints, asked.solution, problem.ask, problem.praise, *remarks])
        assert not re.search(r"  | [.,]|\.\.|[{}]|\bnan\b|None|np\.|Fraction|\d{7}|\.0\b", prose), prose


@pytest.mark.parametrize("topic", TOPICS)
def test_showing_a_question_gives_nothing_away(topic):
    for asked in (question(topic, seed) for seed in range(20)):
        shown = repr(asked) + asked._repr_html_()
        assert asked.text in shown
        assert not any(secret in shown for secret in [*asked.hints, *asked.solution.splitlines()])
        assert not any(key in shown for key in asked.problem.key if "/" in key and not asked.choices)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("survival", 0), "Choose one of 'coding', 'risk_set'"),
        ((["ties"], 0), "topic cannot be"),
        (("ties", -1), "from 0 to 999,999,999"),
        (("ties", 1.5), "whole number"),
        (("ties", "7"), "seed cannot be '7'"),
    ],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(km.DataError, match=message):
        km.question(*arguments)


def test_the_manual_lists_every_topic_and_mistake():
    manual = (Path(__file__).parents[2] / "docs" / "practice.md").read_text(encoding="utf-8")
    assert [name for name in [*TOPICS, *TITLES] if f"`{name}`" not in manual] == []
    assert all(topic in km.question.__doc__ for topic in TOPICS)


def test_a_reply_lists_times_in_the_order_of_the_subjects_that_it_names():
    # Subjects 1 and 3 are censored at 9 and 4, and subject 4 at the time that is asked about.
    pairs = [(9, False), (2, True), (4, False), (12, False), (12, True), (15, True)]
    sample = Sample(SETTINGS[0], [Subject(time, event) for time, event in pairs])
    assert "1 and 3 in the risk set after censoring at 9 and 4 " in explain(
        "censored_stay_at_risk", sample, 12
    )
    assert "1 and 3 had no event up to 12 " in explain("censored_as_survivors", sample, 12)


@pytest.mark.parametrize("seed", range(10))
def test_a_factor_in_place_of_the_last_estimate_of_a_table_is_named(seed):
    asked = question("table", seed)
    *earlier, n, d, _ = asked.problem.key
    if n != d:  # otherwise the factor is 0, and so is the estimate
        assert asked.check([*earlier, n, d, f"1 - {d}/{n}"]).mistake == "last_factor"
