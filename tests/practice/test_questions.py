"""What holds for every topic, and above all that a seed keeps its question."""

import hashlib
import re
from pathlib import Path

import pytest

import kmlearn as km
from kmlearn.practice.dice import Dice
from kmlearn.practice.mistakes import TITLES
from kmlearn.practice.questions import TOPICS
from tests.practice.by_hand import SEEDS, question

# Instructors have handed these out. If one changes, mend the code and not the number.
PINNED = {
    "coding": "8f3bd2c093a76ee4",
    "risk_set": "95e7dd81e7014f32",
    "survival_at": "021a7a9bd5d4f2ad",
    "table": "6fda97aeb6e7170f",
    "ties": "709191437dfe9f2a",
    "find_mistake": "d3819fcfc1d0c7a6",
    "median": "4603f2182858eab8",
    "greenwood": "f293db2da59ec1eb",
    "reading_claims": "77c17a7ab48044d3",
    "bias_direction": "4994c2c3894ae6ac",
    "dropout_claims": "5ccd2b8dff3b143c",
    "delayed_entry": "623bc700e4daac18",
    "life_table": "92e7e8325dbd3f0d",
    "logrank": "bd6de95e6036f65f",
    "logrank_claims": "64daed1b844946b1",
    "competing_risks": "a022668f28e3d5dc",
}


def fingerprint(topic):
    """The setting, the numbers and the answers, but not the wording, which may still be improved."""
    facts = []
    for asked in (question(topic, seed) for seed in [*SEEDS, 999_999_999]):
        setting = re.search(r"patient|pump|fan|job seeker|teacher", asked.text)[0]
        answers = [key[0] if asked.choices else key for key in asked._problem.key]
        facts += [setting, *re.findall(r"[0-9]+\+?", asked.text), *answers]
    return hashlib.sha256(" ".join(facts).encode()).hexdigest()[:16]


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
        problem = asked._problem
        assert asked.check([key[0] if asked.choices else key for key in problem.key]).correct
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
        assert not any(key in shown for key in asked._problem.key if "/" in key and not asked.choices)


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
