"""StudyClock, CurveReader, LifeTableLab and LogRankLab."""

import pytest

import kmlearn as km
from tests.explainers.driving import (
    drag,
    enter,
    mark,
    plain,
    press,
    text,
)


def test_closing_earlier_turns_events_into_censorings():
    clock = plain.StudyClock()
    assert "4 5 19 14 1 event" in text(clock, "tables")
    drag(clock, "date", 3, 15.2)
    assert "4 5 15 10+ 0 study closed" in text(clock, "tables")
    assert text(clock, "tables").endswith("never joined")


def test_sliding_to_time_zero_changes_the_picture_and_not_the_table():
    clock = plain.StudyClock()
    table = text(clock, "tables")
    enter(clock, "Slide", 1)
    assert (set(mark(clock, "enrolled").x), mark(clock, "events").x.tolist()) == ({0}, [9, 14, 4, 5])
    assert text(clock, "tables") == table


def test_dragging_a_visit_past_the_event():
    clock = plain.StudyClock(view="kinds")
    drag(clock, "visits", 3, 10)
    assert clock.visits == (10, 12, 18)
    assert "Left censoring: the checks begin at the first visit. by 10" in text(clock, "tables")
    assert "event-free patients at the first visit. not in the data" in text(clock, "tables")


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"time": 13}, "Ŝ(13) ≈ 0.690, 95% confidence interval 0.432 to 0.849"),
        ({"time": 13, "scale": "failure"}, "1 − Ŝ(13) ≈ 0.310, 95% confidence interval 0.151 to 0.568"),
        ({"time": 7, "scale": "hazard"}, f"Ĥ(7) ≈ {3 / 21 + 1 / 17:.3f}"),
        ({"time": 36}, "say nothing about later times"),
        ({"view": "quantile", "method": "log"}, "95% confidence interval: 16 to not reached"),
        ({"view": "quantile", "p": 0.75}, "not reached, so its estimate is longer than 35 weeks"),
        ({"view": "mean", "time": 30}, "21.05 weeks"),
        ({"view": "greenwood", "time": 13}, "0.1068"),
        ({"view": "intervals", "time": 6}, "plain 0.707 to 1.007 0.707 to 1"),
        (
            {"cohort": km.dataset("ten_patients"), "view": "quantile"},
            "is 11.5 months. The program R reports the midpoint.",
        ),
        ({"cohort": km.dataset("haemophilia"), "view": "residual", "time": 10}, "= 12.5 months"),
        (
            {"cohort": km.dataset("headache"), "view": "greenwood", "time": 1.7},
            "equals the usual standard error of a proportion",
        ),
        ({"cohort": km.dataset("headache"), "time": 4.1}, "95% confidence interval not defined"),
        ({"cohort": km.dataset("lung")}, "Median follow-up 588 days"),
    ],
)
def test_readings(settings, expected):
    assert expected in text(plain.CurveReader(**settings))


def test_the_reader_marks_the_thin_tail_and_counts_under_the_plot():
    reader = plain.CurveReader()
    assert mark(reader, "tail").x.tolist() == [17, 35]
    assert list(reader.scene.charts[0].counts[0].counts) == ["21", "21", "15", "11", "8", "5", "4", "1"]


def test_the_life_table_row_by_row():
    lab = plain.LifeTableLab()
    press(lab, "Next")
    press(lab, "Next")
    assert "q = 3 / (15 − 4/2) = 3/13" in text(lab, "formulas")
    assert text(lab, "tables").endswith("[10, 20) 15 3 4 13 0.231 0.769 0.615 0.116")


def test_narrow_intervals_meet_kaplan_meier():
    lab = plain.LifeTableLab(km.dataset("ten_patients"), width=5, step=-1)
    assert "equals the Kaplan-Meier" not in text(lab, "sentence")
    enter(lab, "Interval width", 0.5)
    assert "equals the Kaplan-Meier" in text(lab, "sentence")


def test_a_life_table_from_counts():
    table = km.life_table(edges=[0, 1, float("inf")], events=[2, 6], withdrawn=[4, 0])
    assert "[0, 1) 12 2 4 10 0.200 0.800 0.800" in text(plain.LifeTableLab(table, step=2), "tables")


@pytest.mark.parametrize(
    ("share", "words"), [(0, "overestimates"), (0.5, "within 0.01"), (1, "underestimates")]
)
def test_where_the_withdrawals_fall(share, words):
    assert words in text(plain.LifeTableLab(view="withdrawals", withdrawal_time=share), "sentence")


def test_the_logrank_lab_adds_up_to_the_test():
    lab = plain.LogRankLab(step=1)
    assert "6-MP 0 21 21 1.000 placebo 2 19 21 1.000" in text(lab, "tables")
    press(lab, "Show all")
    assert "6-MP 9 19.251 −10.251 6.257" in text(lab, "tables")
    assert "chi-square 16.79 on 1 degree of freedom, p = 0.000042" in text(lab, "sentence")
    enter(lab, "Weights", 1)
    assert "chi-square 14.46" in text(lab, "sentence")


def test_the_logrank_lab_explains():
    assert "compares groups" in text(plain.LogRankLab("3 5 8+"), "sentence")
    assert "mostly cancels" in text(plain.LogRankLab(view="power", effect="crossing"), "sentence")
    assert "cancels" not in text(plain.LogRankLab(view="power"), "sentence")


def test_ties_are_blamed_for_the_gap_only_when_they_are_its_cause():
    assert "exactly the same time" not in text(plain.LifeTableLab(width=20, step=-1), "sentence")
    assert "exactly the same time" in text(plain.LifeTableLab(width=0.5, step=-1), "sentence")
