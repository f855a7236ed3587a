from datetime import date

import numpy as np
import pandas as pd
import pytest

import kmlearn as km
from kmlearn.core import edits


@pytest.mark.parametrize(
    "kind", [list, tuple, np.array, pd.Series, iter, lambda x: pd.Series(x, dtype="Int64")]
)
def test_any_kind_of_column_works(kind):
    assert km.Cohort(kind([3, 5, 8]), kind([1, 0, 1])) == km.parse("3 5+ 8")


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"time": [1, -2]}, "row 2 is negative.*correct it"),
        ({"time": [1, None]}, "row 2 is missing.*Fill it in"),
        ({"time": [1, 2, np.nan]}, "row 3 is missing"),
        ({"time": pd.Series([1, None], dtype="Int64")}, "row 2 is missing"),
        ({"time": np.ma.array([1, 2], mask=[0, 1])}, "row 2 is missing"),
        ({"time": [1, np.inf]}, "row 2 is infinite.*mark it censored"),
        ({"time": [1, 10**400]}, "row 2 is above the limit"),
        ({"time": [1, "8+"]}, r"row 2 is '8\+'.*km.parse"),
        ({"time": "3 5 8"}, "km.parse"),
        ({"time": [date(2020, 1, 1)]}, "Subtract the start"),
        ({"time": pd.to_timedelta([1, 2], "D")}, "dates or durations"),
        ({"time": [True, False], "event": [1, 1]}, "Check the order"),
        ({"time": [[1, 2], [3, 4]]}, "one value for each row"),
        ({"time": {1, 2}}, "has no rows"),
        ({"time": []}, "empty"),
        ({"time": [1], "count": [0]}, "empty"),
        ({"time": [1, 2, 3], "event": [1, 0]}, "3 rows but event has 2, so row 3"),
        ({"time": [1, 2], "event": [1, 2]}, "row 2 is 2.*event_value=2"),
        ({"time": [1, 2], "event": ["dead", "alive"]}, "row 1 is 'dead'.*event_value="),
        ({"time": [1, 2], "event": [1, None]}, "row 2 is missing"),
        ({"time": [1, 2], "event": [1, 0.5]}, "row 2 is 0.5"),
        ({"time": [5, 2], "entry": [0, 3]}, r"row 2 \(3\) is after its time \(2\)"),
        ({"time": [1, 2], "count": [1, 1.5]}, "row 2 is 1.5.*whole"),
        ({"time": [1, 2], "group": ["a", None]}, "group in row 2 is missing"),
        ({"time": [1, 2], "event": [1, 1], "cause": ["a", None]}, "Row 2 is an event"),
    ],
)
def test_bad_input_names_the_row_and_the_way_out(columns, message):
    with pytest.raises(km.DataError, match=message):
        km.Cohort(**columns)


def test_series_in_another_order_are_not_paired_by_position():
    frame = pd.DataFrame({"time": [3, 5, 8], "event": [1, 1, 0]})
    with pytest.raises(km.DataError, match="different indexes"):
        km.Cohort(frame.time, frame.event[::-1])


def test_it_neither_changes_nor_follows_the_arrays_it_was_given():
    time, event = np.array([0.1 + 0.2, 0.3]), np.array([True, False])
    cohort = km.Cohort(time, event)
    assert time[0] != time[1]
    time[0], event[0] = 9, False
    assert (cohort.time[0], cohort.event[0]) == (0.3, True)


def test_groups_are_text_in_natural_order():
    cohort = km.Cohort([1, 2, 3, 4], group=[10, 2.0, "b", "A"], unit="days")
    assert cohort.groups == ["2", "10", "A", "b"]
    assert cohort.by_group()["10"] == km.Cohort([1], group=["10"], unit="days")


def test_edits_keep_the_other_columns():
    def cohort(time, cause, label=("x", "y")):
        return km.Cohort(time, entry=[1, 2, 1][: len(time)], cause=cause, label=label, unit="days")

    before = cohort([3, 5], ["a", None])
    assert edits.toggled(before, 0) == cohort([3, 5], [None, None])
    assert edits.toggled(before, 1) == cohort([3, 5], ["a", "event"])
    assert edits.moved(before, 1, 4.5) == cohort([3, 4.5], ["a", None])
    assert edits.added(before, 9, event=False) == cohort([3, 5, 9], ["a", None, None], ("x", "y", ""))
    assert edits.removed(before, 1) == cohort([3], ["a"], ["x"])
