"""Which column plays which role, and which status is the event."""

import pickle

import pytest

from kmlearn import DataError, cumulative_incidence
from kmlearn.data.meaning.headers import TIME_KINDS, kind_of, unit_of
from kmlearn.data.messages import Ambiguity
from kmlearn.data.read import read


def status(name, values, **options):
    rows = "".join(f"{time};{value}\n" for time, value in enumerate(values.split(","), start=1))
    return read(f"time;{name}\n{rows}", **options)


@pytest.mark.parametrize(
    ("name", "unit"),
    [
        ("futime", None),
        ("AVAL", None),
        ("OS_MONTHS", "months"),
        ("OS.time", None),
        ("Survival months", "months"),
        ("srv_time_mon", "months"),
        ("Follow-up, years", "years"),
        ("timeInDays", "days"),
        ("days_to_death", "days"),
        ("Time to failure (h)", "hours"),
        ("time_d", "days"),
        ("Time (1000 h)", None),
        ("Überlebenszeit [Monate]", "months"),
        ("Durée de suivi (jours)", "days"),
        ("存活月數", "months"),
        ("生存时间(天)", "days"),
    ],
)
def test_names_of_times(name, unit):
    assert kind_of(name) in TIME_KINDS
    assert unit_of(name) == unit


@pytest.mark.parametrize(
    "name", ["Age (years)", "age_years", "year", "Marital status", "ph.ecog", "diagtime", "weight", "月"]
)
def test_covariates_are_not_mistaken(name):
    assert kind_of(name) is None


@pytest.mark.parametrize(
    ("name", "values", "events"),
    [
        ("status", "1,0,1", [1, 0, 1]),
        ("status", "2,1,2", [1, 0, 1]),
        ("status", "1.0,0.0,1", [1, 0, 1]),
        ("status", "TRUE,FALSE,true", [1, 0, 1]),
        ("status", "Dead,ALIVE,died,lost to follow-up", [1, 0, 1, 0]),
        ("status", "dead,dead", [1, 1]),
        ("status", "0,0", [0, 0]),
        ("event", "1,1", [1, 1]),
        ("died", "Y,n", [1, 0]),
        ("CNSR", "0,1,2,0", [1, 0, 0, 1]),
        ("censored", "yes,no", [0, 1]),
        ("censored", "1,0", [0, 1]),
        ("alive", "True,False", [0, 1]),
        ("censor", "dead,alive", [1, 0]),
        ("State", "F,S", [1, 0]),
        ("OS_STATUS", "1:DECEASED,0:LIVING", [1, 0]),
        ("Vital status recode (study cutoff used)", "Alive,Dead", [0, 1]),
        ("Status (0=dead, 1=alive)", "0,1", [1, 0]),
        ("Status (1 = dead)", "1,2", [1, 0]),
        ("censor (1=censored)", "1,0", [0, 1]),
        ("Died (1=yes, 2=no)", "1,2", [1, 0]),
        ("Status (0/1)", "1,0", [1, 0]),
    ],
)
def test_codings(name, values, events):
    assert status(name, values).event.tolist() == events


@pytest.mark.parametrize(
    ("above", "below"),
    [("Status: 0 = died; 1 = censored", ""), ("", "Note: 0 = died, 1 = alive"), ("", "0 = died")],
)
def test_a_key_beside_the_table_is_followed(above, below):
    cohort = read(f"{above}\ntime,status\n3,0\n5,1\n{below}")
    assert cohort.event.tolist() == [1, 0]
    assert "key" in cohort.note


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("censor", "1,0"),
        ("cens", "yes,no"),
        ("Vital status", "1,0"),
        ("died", "1,2"),
        ("censored", "1,2"),
        ("status", "1,1"),
        ("status", "0,1,2"),
        ("status", "-1,1"),
        ("status", "dead,relapse,alive"),
        ("status", "dead,daed,alive"),
        ("status", "dead,dead?,alive"),
        ("Status (0 dead 1 alive)", "0,1"),
        ("Status (0=DOD, 1=NED)", "0,1"),
    ],
)
def test_doubtful_codings_are_asked(name, values):
    with pytest.raises(DataError, match="event_value="):
        status(name, values)
    first = values.split(",")[0]
    expected = [value == first for value in values.split(",")]
    assert status(name, values, event_value=first).event.tolist() == expected


def test_one_two_says_so_and_can_be_reversed():
    assert "R takes 1 as censored and 2 as the event" in status("status", "1,2").note
    assert status("status", "1,2", event_value=1).event.tolist() == [1, 0]
    assert status("status", "1,1", event_value=2).event.tolist() == [0, 0]


@pytest.mark.parametrize(("values", "wanted"), [("dead,alive", "deda"), ("0,1", 2), ("dead,dead", 1)])
def test_an_event_value_that_is_not_there_is_refused(values, wanted):
    with pytest.raises(DataError, match="is not in this column"):
        status("status", values, event_value=wanted)


def test_competing_causes():
    cohort = status("status", "2,1,0,2", event_value=2)
    assert cohort.event.tolist() == [1, 0, 0, 1]
    assert cohort.cause.tolist() == ["2", "1", "", "2"]
    assert cumulative_incidence(cohort, 2)(4) == pytest.approx(1 / 4 + 1 / 2)
    assert status("status", "2,1,0,2", event_value=[1, 2]).event.tolist() == [1, 1, 0, 1]
    assert status("status", "1,2,3", event_value=1).cause is None
    assert status("status", "1,2,3", event_value=1, censored_value=2).cause.tolist() == ["1", "", "3"]
    assert status("cause", "heart,,stroke", censored_value="").cause.tolist() == ["heart", "", "stroke"]


def test_a_status_under_an_unknown_name_is_not_taken_for_all_events():
    with pytest.raises(DataError, match="event='rel' or event=False"):
        status("rel", "1,0")
    assert status("rel", "1,0", event="rel").event.tolist() == [1, 0]
    assert status("rel", "1,0", event=False).event.tolist() == [1, 1]
    with pytest.raises(DataError, match="event_value="):
        status("pfs_cens_x", "1,0", event="pfs_cens_x")
    assert "every time is an event" in read("id,time\na,3\nb,5\n").note


def test_r_lung():
    text = '"","inst","time","status","age","sex","wt.loss"\n"1",3,306,2,74,1,NA\n"3",NA,1010,1,56,2,15\n'
    cohort = read(text)
    assert (cohort.time.tolist(), cohort.event.tolist(), cohort.group) == ([306, 1010], [1, 0], None)
    assert read(text, group="SEX").groups == ["1", "2"]


def test_two_endpoints_side_by_side():
    text = "id,ptime,pstat,futime,death\n1,30,1,40,0\n2,25,0,25,1\n"
    with pytest.raises(DataError, match="time='ptime' or time='futime'"):
        read(text)
    assert [read(text, time=time).event.tolist() for time in ("ptime", "futime")] == [[1, 0], [0, 1]]
    with pytest.raises(DataError, match="event='death' or event='rel'"):
        read(text.replace("pstat", "rel"), time="ptime")
    assert read(text, time="futime", event="death").event.tolist() == [0, 1]


def test_adtte_with_several_parameters():
    text = (
        "USUBJID,TRTP,PARAMCD,STARTDT,ADT,AVAL,AVALU,CNSR\n"
        "S1,Drug,OS,01JAN2020,09JAN2020,9,DAYS,0\nS1,Drug,PFS,01JAN2020,,,DAYS,0\n"
        "S2,Placebo,OS,01JAN2020,07JAN2020,7,DAYS,2\nS2,Placebo,PFS,01JAN2020,02JAN2020,2,DAYS,0\n"
    )
    with pytest.raises(DataError, match=r"where=\{'PARAMCD': 'OS'\}"):
        read(text)
    cohort = read(text, where={"PARAMCD": "OS"})
    assert (cohort.time.tolist(), cohort.event.tolist(), cohort.unit) == ([9, 7], [1, 0], "days")
    assert cohort.groups == ["Drug", "Placebo"]
    assert "were read: 2 of 4 rows" in cohort.note
    with pytest.raises(DataError, match="Choose from 'OS' and 'PFS'"):
        read(text, where={"PARAMCD": "DFS"})


def test_reliability_export_with_counts():
    cohort = read("Number in State,State F or S,State End Time (hr)\n3,F,450\n10,S,460\n0,F,470\n")
    assert (cohort.size, cohort.total_events, cohort.unit) == (13, 3, "hours")
    assert "count of 0 hold nobody, and were left out (line 4)" in cohort.note


def test_entry():
    assert read("start,stop,event\n2,5,1\n").entry.tolist() == [2]
    assert read("age at entry,age at exit,died\n60,72,1\n").entry.tolist() == [60]
    assert not read("age at entry,time,died\n60,720,1\n").has_entry
    assert read("start,end,event\n2001,2005,1\n", start_date="start", end_date="end").time.tolist() == [4]


def test_letter_case_in_groups():
    cohort = read("time,event,group\n1,1,Placebo\n2,1,PLACEBO \n3,1,AA\n4,1,Aa\n")
    assert cohort.group.tolist() == ["Placebo", "Placebo", "AA", "Aa"]
    assert "taken as one group" in cohort.note
    assert "kept apart" in cohort.note


def test_a_repeated_subject_is_pointed_out():
    assert "Caution: The label '7' is on 2 rows" in repr(read("id,time,event\n7,3,1\n7,5,0\n"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("time,time,event\n3,4,1\n", "time=1 or time=2"),
        ("PFS months,OS status\n3,1\n4,0\n", "different endpoints"),
        ("x,y,event\n3,4,1\n", "time='x' or time='y'"),
        ("time,event,N\n3,1,2\n", "count='N' or count=False"),
        ("time,event,count\n3,1,2.5\n", "line 2 .* whole number"),
        ("time,event,TRTP,TRTA\n3,1,a,b\n", "group='TRTP' or group='TRTA' or group=False"),
        ("time,event,trt\n3,1,1\n4,1,NA\n", "group=False or drop_missing=True"),
        ("entry,duration,event\n2,5,1\n", "entry='entry' or entry=False"),
        ("entry,time,event\n9,5,1\n", "line 2 .* after their follow-up ends"),
        ("entry (days),time (years),event\n1,5,1\n", "one unit"),
        ("start,end,event\n2001,2005,1\n", "calendar years"),
        ("time,censor\n3,1\n4,0\n", "event_value=0 or event_value=1"),
    ],
)
def test_a_doubt_offers_answers_that_settle_it(text, message):
    with pytest.raises(Ambiguity, match=message) as raised:
        read(text)
    assert str(pickle.loads(pickle.dumps(raised.value))) == str(raised.value)
    for answer in raised.value.answers:
        assert len(read(text, **answer.arguments)) >= 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"time": "age"}, "no column 'age'.*'time' and 'event'"),
        ({"time": 0}, "no column 0"),
        ({"time": [3]}, "time cannot be"),
        ({"time": "event", "event": "event"}, "both the time and the status"),
        ({"event_value": 1, "censored_value": 1}, "Choose one"),
        ({"event_value": []}, "empty"),
        ({"layout": "wide"}, "layout cannot be"),
        ({"layout": "simfit"}, "three columns"),
        ({"encoding": "base64"}, "encoding cannot be"),
        ({"separator": ""}, "one character"),
        ({"header": 9}, "header is 9"),
        ({"sheet": 1}, "not a workbook"),
        ({"where": "OS"}, "where takes"),
        ({"drop_missing": "no"}, "True or False"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(DataError, match=message):
        read("time,event\n3,1\n", **options)
