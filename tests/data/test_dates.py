from datetime import date

import pytest

from kmlearn import DataError
from kmlearn.data.read import read


def between(*pairs, **options):
    return read("start_date;end_date;died\n" + "".join(f"{a};{b};yes\n" for a, b in pairs), **options)


@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y-%m-%d", "%Y/%m/%d", "%Y%m%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%y", "%m/%d/%y"),
        *("%d%b%Y", "%d-%b-%y", "%B %d, %Y", "%A, %d %B %Y", "%Y年%m月%d日", "%Y-%m-%dT00:00:00Z"),
        *("%m/%d/%Y 12:00 AM", "%d%b%Y:00:00:00"),
    ],
)
def test_spellings(spelling):
    pairs = [(date(2020, 2, 20), date(2020, 3, 4)), (date(2020, 12, 30), date(2021, 1, 2))]
    cohort = between(*((a.strftime(spelling), b.strftime(spelling)) for a, b in pairs))
    assert (cohort.time.tolist(), cohort.unit) == ([13, 3], "days")


@pytest.mark.parametrize(
    ("start", "end", "days"),
    [
        ("1. März 2021", "2. Mai 2021", 62),
        ("1er février 2021", "3 de marzo de 2021", 30),
        ("1st March 2021", "2021-03-03", 2),
        ("110/02/10", "110/03/10", 28),
        ("31/12/99", "01/01/00", 1),
        ("44237", "44240", 3),
        ("2021-03-01 06:00", "2021-03-02 6:00 pm", 1.5),
        ("2021-03-01T00:00+06:00", "2021-03-01T00:00-06:00", 0.5),
    ],
)
def test_other_calendars_and_clocks(start, end, days):
    assert between((start, end)).time.tolist() == [days]


def test_day_or_month_first_is_asked():
    pair = ("01/02/2021", "01/03/2021")
    with pytest.raises(DataError, match=r"line 2 .*date_order='dmy' or date_order='mdy'"):
        between(pair)
    assert between(pair, date_order="dmy").time.tolist() == [28]
    assert between(pair, date_order="mdy").time.tolist() == [1]
    assert between(pair, ("01/02/2021", "13/02/2021")).time.tolist() == [28, 12]


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([("13/01/2021", "14/01/2021"), ("01/13/2021", "01/14/2021")], "same way"),
        ([("2021-02-01", "2021-02-30")], "line 2 is '2021-02-30', which is not a date"),
        ([("2021-02-01", "soon")], "'soon', which is not a date"),
        ([("2021-02-02", "2021-02-01")], "which is later"),
        ([("2021-02-02", "2021-02-03"), ("2021-02-02", "")], "missing on line 3.*biases the curve"),
        ([("21/02/10", "24/02/11")], "date_order='ymd'"),
        ([("13022021", "14022021")], "not a known form of date"),
    ],
)
def test_refusals(pairs, message):
    with pytest.raises(DataError, match=message):
        between(*pairs)


def test_a_unit_does_not_rename_days():
    with pytest.raises(DataError, match="only rename"):
        between(("2021-02-01", "2021-03-01"), unit="months")


def test_dates_under_other_names():
    assert read("entry,exit,status\n2021-02-01,2021-02-05,dead\n").time.tolist() == [4]
    text = "a,b,status\n2021-02-01,2021-02-05,dead\n"
    with pytest.raises(DataError, match="start_date='a', end_date='b'"):
        read(text)
    assert read(text, start_date="a", end_date="b").time.tolist() == [4]
