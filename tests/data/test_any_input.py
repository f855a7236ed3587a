"""Whatever comes in, a cohort or a DataError comes out."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kmlearn import Cohort, DataError, parse
from kmlearn.data.read import read
from kmlearn.data.typed_list import as_typed

quick = settings(derandomize=True, deadline=None, max_examples=120)

NAMES = "time,event,status,censor,CNSR,entry,count,group,id,cause,unit,start date,end date,PARAMCD,x,,n"
WORDS = "0 1 2 3 3.5 3,5 1,234 12+ -1 1e999 NA dead alive yes Total days + . ² ٣ 死亡 2021-02-13 01/02/03"
CELLS = [*WORDS.split(), "", " ", '"', "'", "31/02/2021", "3 days", "a note: here", "\0", "9" * 30, "1 3"]
OPTIONS = {
    "time": [1, "x", False],
    "event": [2, "time", False],
    "event_value": [1, "dead", [1, 2], ""],
    "censored_value": [0, ""],
    "group": [1, False],
    "start_date": [1],
    "drop_missing": [True],
    "header": [False, 1, 2],
    "layout": ["list", "simfit"],
    "decimal": [",", "."],
    "date_order": ["ymd"],
    "separator": [" ", ","],
    "where": [{1: 1}],
}


@st.composite
def tables(draw):
    header = draw(st.lists(st.sampled_from(NAMES.split(",")), max_size=3))
    header = draw(st.sampled_from([[], ["time"], ["time", "event"], ["start date", "end date"]])) + header
    cell = st.sampled_from("01") | st.sampled_from(CELLS)
    row = st.lists(cell, min_size=len(header), max_size=len(header)) | st.lists(cell, max_size=4)
    separator = draw(st.sampled_from(",;\t "))
    return "\n".join(map(separator.join, [header, *draw(st.lists(row, max_size=4))]))


choices = [(name, value) for name, values in OPTIONS.items() for value in values]
options = st.lists(st.sampled_from(choices), max_size=2).map(dict)


def assert_cohort_or_message(reader, source, **arguments):
    try:
        cohort = reader(source, **arguments)
    except DataError as error:
        assert 0 < len(str(error)) < 2000
    else:
        assert isinstance(cohort, Cohort)
        assert cohort.size > 0


@quick
@given(tables(), options)
def test_tables(text, arguments):
    assert_cohort_or_message(read, text.encode(), **arguments)


@quick
@given(st.sampled_from([b"", b"time,event\n", b"PK\x03\x04", b"\xff\xfe"]), st.binary(max_size=40))
def test_bytes(start, rest):
    assert_cohort_or_message(read, start + rest)


@quick
@given(st.text(max_size=20) | st.text("0123456789+-.,;e \n（）＋", max_size=20))
def test_text(text):
    assert_cohort_or_message(parse, text)
    assert_cohort_or_message(read, text + "\n")


@quick
@given(st.lists(st.tuples(st.integers(0, 10**6), st.booleans()), min_size=1, max_size=8))
def test_a_typed_list_comes_back(pairs):
    cohort = Cohort([hundredths / 100 for hundredths, _ in pairs], [event for _, event in pairs])
    assert parse(as_typed(cohort)) == cohort
    assert read(as_typed(cohort).encode()) == cohort


@pytest.mark.parametrize(
    ("text", "message"),
    [("3,5 8,2", "one number or two"), ("1,200", "one number or two"), ("3 x", "Item 2"), ("", "empty")],
)
def test_a_doubtful_list_is_refused(text, message):
    with pytest.raises(DataError, match=message):
        parse(text)
