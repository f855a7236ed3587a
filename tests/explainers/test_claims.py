"""Sentences that were false for some data, and how often a claim is made of pure noise."""

import re

import numpy as np
import pytest
from matplotlib.text import Text

import kmlearn as km
from tests.explainers.driving import plain

SIX_MP = km.dataset("leukaemia").by_group()["6-MP"]
CLAIMS = {
    "an interval leaves out its end": (
        lambda: plain.LifeTableLab(km.dataset("ten_patients"), width=1, step=13),
        "Ŝ(just before 13) = 0.5 × 1 = 0.5",
        "(13)",
    ),
    "exact values": (lambda: plain.LifeTableLab(step=1), "= 1 × 0.8 = 0.8", "≈"),
    "rounded values": (lambda: plain.LifeTableLab(step=2), "≈ 0.8 × 0.769 ≈ 0.615", "= 0.615"),
    "a row past the follow-up": (lambda: plain.LifeTableLab(step=4), "Follow-up ends at 35", "(40)"),
    "an open interval": (
        lambda: plain.LifeTableLab(km.life_table(SIX_MP, [0, 10, np.inf]), step=2),
        "gives no estimate",
        "0.4",
    ),
    "no hazard ratio": (
        lambda: plain.LogRankLab(km.dataset("aml"), view="log_log"),
        "minus the height",
        "hazard ratio",
    ),
    "two events": (
        lambda: plain.LogRankLab({"a": "1 2+", "b": "2 3+ 3+"}, view="log_log"),
        "“b” is +",
        ", and +",
    ),
    # ln(ln 2 / ln(4/3)) = 0.88 at time 2, and ln(ln 2 / ln 4) = −0.69 at time 4.
    "a distance that shrinks": (
        lambda: plain.LogRankLab({"a": "1 1 5+ 5+", "b": "2 3 4 5+"}, view="log_log"),
        "is +0.88 at t = 2 (where ln(time) is 0.7), and −0.69 at t = 4",
        "runs from",
    ),
    "the stratified test expects enough events": (
        lambda: plain.LogRankLab(view="strata", stratified=True),
        "only 3 patients on one of the drugs",
        "Fewer than 5",
    ),
    "survival at time 0 is certain": (lambda: plain.LogRankLab(view="size", time=0), "0.21", "not certain"),
    "noise": (
        lambda: plain.LogRankLab(km.dataset("breastfeeding"), view="log_log"),
        "no clear sign",
        "cross",
    ),
    "R's two medians": (
        lambda: plain.CurveReader("1 2 3+ 4+", view="quantile"),
        "the first time in its short summary",
        "R reports the midpoint.",
    ),
    "a rising curve": (
        lambda: plain.CurveReader(time=30, scale="failure"),
        "changes the estimate a lot",
        "curve's height",
    ),
    "no interval": (lambda: plain.CurveReader("4 4", view="quantile"), "not defined", "interval starts"),
    "late entry": (
        lambda: plain.CurveReader(km.Cohort([7, 9], [1, 0], entry=[5, 6]), time=8),
        "50% of subjects have had no event by t = 8, among the subjects who reach t = 5 without the event",
        "Caution",
    ),
    "nobody that long": (
        lambda: plain.BiasLab("administrative", time=30),
        "No study of any size",
        "would find",
    ),
    "nor in a class": (
        lambda: plain.BiasLab("late_sick_enrolment", view="analyses", analyses=["stratified"], time=18),
        "none of the analyses",
        ", right",
    ),
    "more than 11": (plain.StudyClock, "11+ means more than 11", "24    11 "),
    "a competing event is no loss": (
        lambda: plain.StudyClock(km.Cohort([1, 9], cause=["x", "y"]).for_cause("y")),
        "1 patient is censored because another kind",
        "dropp",
    ),
    "a visible bias": (lambda: plain.BiasLab("late_sick_enrolment", revealed=False), "at 24 months", "at 12"),
    "limit and sample": (
        lambda: plain.BiasLab("late_sick_enrolment", time=24),
        "a bias of +0.037",
        "too low",
    ),
    "a verdict on the limit": (
        lambda: plain.BiasLab("sick_leave", view="analyses", analyses=["stratified"], n=2000, time=24),
        "no estimate      0.303, right",
        "none",
    ),
    "the curve of the sick": (
        lambda: plain.BiasLab("sick_leave", view="classes"),
        "0.165  0.165",
        "too high",
    ),
    "k = ∞": (
        lambda: plain.BiasLab(cohort=km.dataset("lung"), time=365, k=np.inf),
        "0.289. That is above",
        "nan",
    ),
    "k = ∞ at an event": (lambda: plain.BiasLab(cohort="1+ 2 3", time=2, k=np.inf), "about 0.333", "above"),
}


@pytest.mark.parametrize("name", CLAIMS)
def test_what_is_said(name):
    make, true, false = CLAIMS[name]
    text = make().text
    assert true in text
    assert false not in text


@pytest.mark.parametrize(
    "make",
    [
        plain.StepThrough,
        plain.StudyClock,
        plain.LifeTableLab,
        plain.LogRankLab,
        lambda: plain.StudyClock(view="kinds"),
        lambda: plain.BiasLab(revealed=False),
        lambda: plain.BiasLab(view="analyses", analyses=[]),
    ],
)
def test_a_still_picture_asks_for_nothing_that_it_cannot_take(make):
    explainer, orders = make(), re.compile(r"\b(Press|Select|Click|Drag|Slide|Tick) ")
    assert orders.search(explainer.text)
    assert not orders.search(" ".join(text.get_text() for text in explainer.picture().findobj(Text)))


def test_slides_have_a_title(tmp_path):
    plain.StepThrough("3 5+").save_slides(tmp_path / "steps.pdf")
    assert b"/Title (The Kaplan-Meier estimate)" in (tmp_path / "steps.pdf").read_bytes()


def test_an_axis_of_ages_says_so():
    men = km.dataset("channing").by_group()["men"]
    assert "Age (months)" in [text.get_text() for text in plain.StepThrough(men).picture().findobj(Text)]
    assert km.read("age at entry,age at exit,died\n60,70,1").clock == "Age"


def trials(count, treated, n=60):
    """Seeded trials with a control hazard of 1, light censoring, and the treated times that `treated` gives."""
    dice = np.random.default_rng(2026)
    for _ in range(count):
        time, leaves = (
            np.append(dice.exponential(size=n), treated(dice.exponential(size=n))),
            dice.uniform(0, 6, 2 * n),
        )
        yield km.Cohort(np.minimum(time, leaves), time <= leaves, group=["a"] * n + ["b"] * n)


def share_saying(words, lab, cohorts):
    said = []
    for lab.cohort in cohorts:
        lab.step = -1
        said.append(words in lab.text)
    return np.mean(said)


# Over 200 trials, a true rate of 5% passes 9% about once in 170 seeds.
@pytest.mark.parametrize(
    ("view", "words", "treated", "n", "most"),
    [
        ("steps", "evidence", lambda t: t, 60, 0.09),
        ("steps", "evidence", lambda t: t, 4, 0),
        ("log_log", "evidence", lambda t: t / 0.6, 60, 0.09),
        ("log_log", "cross", lambda t: t, 60, 0.03),
    ],
)
def test_noise_is_seldom_called_a_finding(view, words, treated, n, most):
    assert share_saying(words, plain.LogRankLab(view=view), trials(200, treated, n)) <= most


def test_a_real_difference_and_a_real_crossing_are_found():
    assert share_saying("evidence", plain.LogRankLab(), trials(20, lambda t: 2 * t)) >= 0.8
    assert (
        share_saying("the curves cross", plain.LogRankLab(view="log_log"), trials(20, lambda t: t**3, 150))
        >= 0.8
    )


def test_the_noise_in_a_mean_of_studies_is_not_called_bias():
    def alarms(scenario):
        lab = plain.BiasLab(scenario, view="repeat", n=20, time=6)
        return sum(bool(re.search("too (high|low)", lab.text)) for lab.seed in range(25))

    assert alarms("none") <= 1
    assert alarms("leave_before_event") == 25
