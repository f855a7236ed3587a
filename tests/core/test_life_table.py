import numpy as np
import pytest
from hypothesis import given
from pytest import approx

import kmlearn as km
from tests.core import by_hand


def test_an_interval_holds_its_start_and_not_its_end():
    table = km.life_table(km.Cohort([0.1 + 0.2, 0.6, 0.7 - 0.1, 0.9]), [0, 0.3, 0.6, np.inf])
    assert (table.entering.tolist(), table.events.tolist()) == ([4, 4, 3], [0, 1, 3])


def test_counts_as_a_textbook_prints_them():
    table = km.life_table(edges=[0, 1, 2], events=[2, 3], withdrawn=[4, 0], entering=12)
    assert (table.entering.tolist(), table.effective.tolist()) == ([12, 6], [10, 6])
    assert (*table.q, *table.p, *table.survival) == approx((0.2, 0.5, 0.8, 0.5, 0.8, 0.4))
    assert table.std_err[1] == approx(0.4 * (2 / 80 + 3 / 18) ** 0.5)


def test_an_empty_interval_is_unknown_unless_survival_is_zero():
    assert np.isnan(km.life_table(km.parse("1 2+"), [0, 5, 10]).survival[1])
    assert km.life_table(km.parse("1 2"), [0, 5, 10]).survival.tolist() == [0, 0]


def test_a_later_first_edge_is_conditional():
    assert km.life_table(km.parse("1 6 7 12"), [5, 10]).survival == approx([1 / 3])


@given(by_hand.subjects())
def test_narrow_intervals_give_kaplan_meier(rows):
    rows = [(0, time + (0 if event else 0.5), event) for _, time, event in rows]
    table = km.life_table(by_hand.cohort_of(rows), np.arange(0, 10.5, 0.5))
    assert table.survival[table.events > 0] == approx([float(line[3]) for line in by_hand.table(rows)])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cohort": km.parse("1"), "edges": [0]}, "at least two edges"),
        ({"cohort": km.parse("1"), "edges": [0, 2, 2]}, "Edge 3 is not above"),
        ({"cohort": km.parse("1"), "edges": [5, 6]}, "Nobody is followed"),
        ({"cohort": km.dataset("late_entry"), "edges": [0, 5]}, "Row 3 enters at 1.*kaplan_meier"),
        ({"cohort": km.parse("1"), "edges": [0, 5], "events": [1]}, "not a mixture"),
        ({"edges": [0, 1, 2], "events": [1]}, "2 intervals"),
        ({"edges": [0, 1, 2], "events": [3, 3], "entering": 5}, "By interval 2 more have left"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(km.DataError, match=message):
        km.life_table(**arguments)
