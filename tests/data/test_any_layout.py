"""Well-formed tables whose names and cells are drawn at random, so that the layouts meet each other."""

import random

import pytest

import kmlearn as km
from kmlearn.data.messages import Ambiguity
from kmlearn.data.options import with_choice
from tests.data.layout_files import table

DATES = [f"2020-{month:02}-15" for month in range(1, 13)]
NUMBERS, FLAGS, FEW, WORDS = range(1, 40), [0, 1], [0, 1, 2, 3], ["dead", "alive"]
USUAL = {
    **dict.fromkeys(
        ["time", "stop", "period", "OS_MONTHS", "days_to_death", "days_to_last_contact"], NUMBERS
    ),
    **dict.fromkeys(["status", "censored", "cens", "OS_STATUS", "x", "eye", "start"], FLAGS),
    **dict.fromkeys(["id", "count", "n", "dead", "lost", "cause", "n.risk", ""], FEW),
    **dict.fromkeys(["start_date", "end_date", "date of death", "last contact"], DATES),
    **dict.fromkeys(["vital_status", "outcome", "group"], WORDS),
}
OPTIONS = [
    *({"layout": name} for name in ("rows", "merged", "counts", "survivors", "two_times", "prism")),
    *({role: value} for role in ("time", "event", "label", "count", "group") for value in (2, 3, False)),
    {"first_event": True},
    {"drop_missing": True},
    {"closing_date": "2020-09-01"},
    {"skip_lines": [3]},
    {"event_value": 1},
]


def drawn(seed):
    draw = random.Random(seed)
    names = draw.choice([[], ["time"], ["time", "status"], ["id", "time", "status"], ["start_date"]])
    names = [*names, *draw.sample(list(USUAL), draw.randint(1, 4))]
    size, columns = draw.choice([1, 3, 6, 30]), []
    for name in names:
        cells = list(USUAL[name] if draw.random() < 0.85 else draw.choice([*USUAL.values(), [0], [""]]))
        column = draw.choices(cells + [""] * (draw.random() < 0.15), k=size)
        columns.append(
            sorted(column, key=str, reverse=draw.random() < 0.5) if draw.random() < 0.3 else column
        )
    options = {
        name: value for each in draw.sample(OPTIONS, draw.randint(0, 2)) for name, value in each.items()
    }
    return table(",".join(names), zip(*columns, strict=True)), options


@pytest.mark.parametrize("batch", range(6))
def test_the_first_advice_ends_in_a_cohort_or_a_message_and_never_goes_round(batch):
    for seed in range(batch * 100, batch * 100 + 100):
        text, options = drawn(seed)
        tried = []
        while options not in tried:
            tried.append(options)
            try:
                assert km.read(text, **options).size > 0
            except km.DataError as error:
                if isinstance(error, Ambiguity) and error.answers:
                    options = with_choice(options, error.answers[0].arguments)
                    continue
            break
        else:
            pytest.fail(f"{text} leads back to {options}")
