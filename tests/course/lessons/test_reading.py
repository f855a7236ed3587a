"""Reading the curve.

The nine patients' times are 1 2+ 3 3+ 4+ 8 12 16+ 20+, and the eight patients' times are 2 3 5+ 6+ 7+ 9 11 14+.
"""

from fractions import Fraction as F

import pytest

import kmlearn as km
from tests.explainers.driving import go_on, outcome, plain

ANSWERS = {
    # R's survfit, with conf.type = "log-log", gives 0.368 to 0.805 at 20 weeks.
    "how_sure/guess": 0.368,
    "reading/guess": "Yes, if some patients were censored early",
    # The curve is 8/9 × 6/7 × 3/4 = 4/7 from month 8, and 4/7 × 2/3 = 8/21 from month 12.
    "reading/median": 12,
    "reading/risk": 1 - F(4, 7),
    "confidence/terms": "1/42;0.038;1/12;0.121",
    "confidence/limits": "0.34;0.48",
    "confidence/meaning": "In 95% of such studies, the study's own interval contains the true S(365)",
    # R's survfit on genfan is still 0.707 at the last time, 11,500 hours.
    "tail/not_reached": "It is not reached during this follow-up",
    # R has 4 of the 70 fans at risk at 10,000 hours.
    "tail/flat": "Old fans may still fail as often as new fans",
    "errors_and_areas/greenwood": round((5 / 24) ** 0.5 / 2, 3),
    "errors_and_areas/mean": 2 + F(7, 8) + 6 * F(3, 4) + F(1, 2),
    "errors_and_areas/residual": f"50;{(2 * F(1, 2) + 3 * F(1, 4)) * 2}",
}
WRONG_MOVES = {"reading/interval": [{"time": 3}, {"time": 11}, {"time": 24}]}


@pytest.mark.parametrize(("week", "expected"), [(3.5, None), (4, "right"), (10.5, "right"), (11, None)])
def test_the_undecided_weeks_are_the_confidence_interval_of_the_median(week, expected):
    reader = plain.CurveReader(tasks="reading/interval")  # R gives 4 to 11 weeks for the placebo arm
    reader.time = week
    go_on(reader)
    assert outcome(reader) == expected


def test_the_counts_under_the_chart_cover_the_whole_follow_up():
    chart = plain.CurveReader(km.dataset("fans")).scene.charts[0]
    assert (chart.x.ticks[-2:], list(chart.counts[0].counts[-2:])) == ((10_000, 12_000), ["4", "0"])


def test_a_further_view_has_a_tab_only_while_it_is_open():
    def tabs(**settings):
        return set(plain.CurveReader(**settings).scene.controls.top[0].controls[0].options)

    assert tabs() == {"time", "quantile", "mean", "greenwood"}
    assert tabs(view="residual") == tabs() | {"residual"}


def test_a_screen_reader_is_not_told_the_mean_residual_life():
    assert "3.5" not in plain.CurveReader(tasks="errors_and_areas/residual").scene.alt


@pytest.mark.parametrize(("p", "is_warned"), [(0.01, True), (0.25, True), (0.5, False)])
def test_a_lower_limit_at_the_first_event_has_a_warning(p, is_warned):
    # The first relapse on 6-MP is at week 6. R's log-log lower limits are 6, 6 and 13 weeks.
    assert ("could be earlier" in plain.CurveReader(view="quantile", p=p).scene.sentence) == is_warned


@pytest.mark.parametrize(("time", "is_uncertain"), [(0, False), (3, True)])
def test_survival_before_the_first_event_is_certain_only_at_time_0(time, is_uncertain):
    assert ("can still be below 1" in plain.CurveReader(time=time).scene.sentence) == is_uncertain
