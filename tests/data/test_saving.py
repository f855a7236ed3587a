import csv
import io

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from kmlearn import Cohort, dataset
from kmlearn.data.datasets import DATASETS
from kmlearn.data.read import read
from kmlearn.data.write import table_csv

# Files in this form are on students' disks. Never change this text: add to it.
VERSION_1 = """\
label,entry,time,event,count,group,cause,unit
'NA,0,0.30000000000000004,1,1,'A,relapse,months
' x ,1.5,123400000000000,0,2,'a,death,months
01,0,1.234,0,1,'+,,months
'=1+1,0,8,1,1,"b, ""c""\",relapse,months
''=x,0,1e-07,0,1,'n/a,,months
,0,12,0,1,組,,months
"""
COHORT = Cohort(
    [0.1 + 0.2, 1.234e14, 1.234, 8, 1e-7, 12],
    entry=[0, 1.5, 0, 0, 0, 0],
    count=[1, 2, 1, 1, 1, 1],
    group=["A", "a", "+", 'b, "c"', "n/a", "組"],
    cause=["relapse", "death", None, "relapse", None, None],
    label=["NA", " x ", "01", "=1+1", "'=x", ""],
    unit="months",
).for_cause("relapse")


def test_version_1_is_read():
    assert read(VERSION_1) == COHORT


def test_version_1_is_written(tmp_path):
    COHORT.to_csv(path := tmp_path / "saved.csv")
    assert path.read_bytes().decode() == VERSION_1
    assert Cohort([3, 5], [1, 0]).to_csv() == "time,event\n3,1\n5,0\n"


@pytest.mark.parametrize("name", DATASETS)
def test_bundled_sets_come_back(name):
    assert read(dataset(name).to_csv()) == dataset(name)


TRICKY = ["NA", "na", "Total", "time", "dead", "1.0", "'", "a\n3,1,1,1,1,1,1,1", "a\r", "\0", "Drug", "DRUG"]
TRICKY += ["-", "#", "x;=1", "a  b", "\ufeff", "０", "days", "Source: me", "20210213", "\x1a", "\u3000"]
names = st.sampled_from(TRICKY) | st.text(st.characters(codec="utf-8"), min_size=1, max_size=6)
times = st.floats(0, 1e15) | st.sampled_from([0, 1.234, 2001, 20210213])


@st.composite
def cohorts(draw):
    rows = draw(st.integers(1, 4))

    def column(values):
        return st.lists(values, min_size=rows, max_size=rows)

    time = np.array(draw(column(times)))
    cohort = Cohort(
        time,
        entry=draw(st.none() | column(st.floats(0, 1)).map(lambda shares: time * shares)),
        count=draw(st.none() | column(st.integers(1, 10**9))),
        group=draw(st.none() | column(names)),
        cause=draw(st.none() | column(names | st.none())),
        label=draw(st.none() | column(names | st.just(""))),
        unit=draw(st.none() | names),
    )
    return cohort.replace(event=cohort.event & draw(column(st.booleans())))


@settings(derandomize=True, deadline=None, max_examples=150)
@given(cohorts())
def test_any_cohort_comes_back_whole_and_runs_no_formula(cohort):
    text = cohort.to_csv()
    assert read(text.encode()) == cohort
    cells = [cell for row in csv.reader(io.StringIO(text, newline="")) for cell in row]
    assert not any(cell.lstrip().startswith(("=", "+", "-", "@")) for cell in cells)


def test_result_tables_run_no_formula_and_keep_their_numbers():
    columns = {"group": np.array(["=1+1", "@a", "b"], object), "bias": np.array([-0.5, np.nan, 2.0])}
    assert table_csv(columns) == "group,bias\n'=1+1,-0.5\n'@a,\nb,2\n"
