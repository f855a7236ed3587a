import math
import re

import pytest

import kmlearn as km
from kmlearn.core.curve import curve_of
from kmlearn.scene.controls import Menu
from kmlearn.scene.shapes import end_of
from kmlearn.simulate.catalogue import RECIPES
from tests.explainers.driving import (
    control,
    controls,
    drag,
    enter,
    mark,
    plain,
    press,
    text,
)


@pytest.mark.parametrize("name", RECIPES)
def test_the_sentence_matches_the_numbers_and_never_calls_noise_bias(name):
    lab, scenario = plain.BiasLab(name, n=50), km.scenario(name)
    for lab.seed in range(12):
        cohort = scenario.sample(50, lab.seed).cohort
        estimate = km.kaplan_meier(cohort.replace(entry=None))(12)
        sentence = text(lab, "sentence")
        shown = float(re.search(r"estimates (\d\.\d+)", sentence)[1])
        assert shown == pytest.approx(1 - estimate if name == "competing_event" else estimate, abs=5.1e-4)
        stated = re.search(r"a bias of (\S+)\.", sentence)
        if name in ("none", "administrative", "random_loss"):
            assert "bias" not in sentence
        else:
            bias = scenario.limit(12) - scenario.truth(12)
            assert float(stated[1].replace("−", "-")) == pytest.approx(bias, abs=0.001)


def test_without_censoring_the_estimate_is_the_share_alive():
    lab = plain.BiasLab("sick_leave", seed=1)
    enter(lab, "Censoring", False)
    share = (km.scenario("sick_leave").sample(200, 1).true_time > 12).mean()
    assert f"estimates {share:.3f}" in text(lab, "sentence")
    assert "bias" not in text(lab, "sentence")


def test_a_new_scenario_asks_for_a_guess_once():
    lab = plain.BiasLab()
    enter(lab, "Scenario", "well_leave")
    assert (lab.strength, "0.338" in text(lab)) == (0.2, False)
    press(lab, "Too high")
    assert "not right. In a very large study, the estimate is too low" in text(lab, "sentence")
    enter(lab, "Scenario", "random_loss")
    assert lab.revealed


def test_an_instructors_own_rates_are_kept():
    own = km.scenario("sick_leave", sick_rate=0.8, sick_share=0.5)
    lab = plain.BiasLab(own)
    assert control(lab, "Dropout rate").value == 0.8
    assert f"would find {own.limit(12):.3f}" in text(lab, "sentence")


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("sick_leave", "too slowly"),
        ("well_leave", "too fast"),
        ("random_loss", "hazard in the risk set is right"),
    ],
)
def test_the_mix_of_the_risk_set_explains_the_bias(name, words):
    lab = plain.BiasLab(name, view="hidden")
    alive = 0.4 * math.exp(-1.8) / 0.484725
    assert f"{alive:.0%} of those patients are sick" in text(lab, "sentence")
    assert words in text(lab, "sentence")


def test_repeats_say_how_many_studies_have_nobody_left():
    lab = plain.BiasLab("administrative", view="repeat", n=20, seed=1)
    drag(lab, "time", 0, 26.1)
    repeats = km.scenario("administrative").repeat(20, 1000, [26], seed=1)
    assert f"In {repeats.nobody_left[0]} of the 1,000 studies, no patient" in text(lab, "sentence")
    assert f"Mean of the estimates {repeats.mean[0]:.3f}" in text(lab, "tables")


def test_only_what_fits_the_scenario_is_offered():
    lab = plain.BiasLab("sick_leave", view="bounds")
    lab.scenario = "competing_event"
    assert (lab.view, lab.analyses) == ("study", ("one_minus_km", "cumulative_incidence"))
    for name, value in [("view", "bounds"), ("analysis", "weighted"), ("time", 99), ("strength", 99)]:
        with pytest.raises(km.DataError):
            setattr(lab, name, value)


def test_a_class_with_nobody_left_is_named():
    lab = plain.BiasLab("late_sick_enrolment", view="analyses", n=500, time=24)
    assert "no sick patient is followed past" in text(lab, "sentence")
    sick = km.scenario("late_sick_enrolment").sample(500, lab.seed).cohort.by_group()["sick"]
    assert end_of(mark(lab, "stratified"))[0] == pytest.approx(sick.time.max())


def test_bounds_on_real_data_draw_no_truth():
    lab = plain.BiasLab(km.dataset("ten_patients"), time=13, k=2)
    assert "Best case 0.400 Kaplan-Meier 0.375 If k = 2 0.356 Worst case 0.300" in text(lab, "tables")
    assert "ruth" not in text(lab)


def test_two_worlds_share_their_records():
    lab = plain.BiasLab(view="worlds")
    a, b = (chart.marks for chart in lab.scene.side_charts)
    assert all((a[key].x == b[key].x).all() for key in ("events", "censorings"))
    assert a["hidden events"].x.tolist() != b["hidden events"].x.tolist()
    assert mark(lab, "truth in B").y[-1] < mark(lab, "truth").y[-1]


def test_the_menu_keeps_the_ticks_where_the_same_analyses_are_offered():
    lab = plain.BiasLab("sick_leave", view="analyses", analyses=["kaplan_meier", "weighted"])
    enter(lab, "Scenario", "well_leave")
    assert lab.analyses == ("kaplan_meier", "weighted")
    enter(lab, "Scenario", "delayed_entry")
    assert lab.analyses == ("entry_ignored", "kaplan_meier")


def test_the_stratified_curve_ends_where_a_class_has_no_curve():
    lab = plain.BiasLab("sick_leave", view="analyses", analyses=["kaplan_meier", "stratified"])
    early = []
    for lab.seed in range(10):
        sick = km.scenario("sick_leave").sample(200, lab.seed).cohort.by_group()["sick"]
        last = sick.time.argmax()
        early.append(not sick.event[last] and sick.time[last] < 30)
        assert end_of(mark(lab, "stratified"))[0] == pytest.approx(sick.time[last] if early[-1] else 30)
    assert any(early) and not all(early)


def test_a_shortcut_that_happens_to_be_right_is_explained():
    lab = plain.BiasLab("leave_before_event", view="analyses")
    assert "left out” and “Censoring counted as an event” would find" in text(lab, "sentence")
    assert "Do not take this as a rule" in text(lab, "sentence")
    lab.analyses = ["kaplan_meier", "censored_as_events"]
    assert "follows at once" in text(lab, "sentence") and "Leaving out" not in text(lab, "sentence")
    lab.time = 0
    assert "works because" not in text(lab, "sentence")
    lab.time, lab.censoring = 12, False
    assert "works because" not in text(lab, "sentence")
    assert "works because" not in text(plain.BiasLab("sick_leave", view="analyses"), "sentence")


@pytest.mark.parametrize(
    ("guess", "reply"), [("About right", "is right"), ("Too high", "is right"), ("Too low", "is not right")]
)
def test_a_bias_too_small_to_see_is_about_right(guess, reply):
    lab = plain.BiasLab("late_sick_enrolment", revealed=False, time=12)
    press(lab, guess)
    assert f"{reply}. In a very large study, the estimate is too high" in lab.text


def test_a_setting_that_cannot_be_used_gets_a_warning():
    with pytest.warns(UserWarning, match="view is not used"):
        assert plain.BiasLab(cohort="3 5 8+", view="study").view == "bounds"
    with pytest.warns(UserWarning, match="width is not used"):
        plain.LifeTableLab(km.life_table(edges=[0, 1], events=[2]), width=5)


def test_views_limits_the_tabs_but_any_view_can_still_be_set():
    def tabs(lab):
        return [list(menu.options) for menu in controls(lab, Menu) if menu.key == "view"]

    assert len(tabs(plain.BiasLab())[0]) == 8
    lab = plain.BiasLab("sick_leave", views=["hidden", "study", "worlds"])
    assert tabs(lab) == [["study", "hidden"]]
    lab.view = "bounds"
    assert tabs(lab) == [["study", "hidden", "bounds"]]
    with pytest.raises(km.DataError, match="views"):
        lab.views = ["no such view"]


def test_a_story_gives_each_rate_as_a_percentage():
    # 1 − exp(−0.2) = 0.181
    story = km.scenario("sick_leave", well_rate=0, unit="weeks").story
    assert "Each week, about 18% of the sick patients" in story
    assert "none of the healthy patients" in story


def test_weighting_gives_no_estimate_once_a_class_has_no_patient_left():
    # Sick patients join from month 18 and the study closes at month 36, so none is followed past 18 months.
    lab = plain.BiasLab("late_sick_enrolment", view="analyses", analyses=["weighted"], time=24)
    assert list(lab.scene.tables[0].rows[-1]) == ["Weighted", "no estimate", "no estimate"]
    assert lab.scene.charts[0].marks["weighted"].x.max() <= 18


def test_the_buttons_for_a_guess_come_after_the_question():
    (after_the_words,) = plain.BiasLab(revealed=False).scene.controls.more
    assert after_the_words.controls[0].label == "Too high"


@pytest.mark.parametrize("name", RECIPES)
def test_a_study_shows_every_caution_of_its_curve(name):
    lab = plain.BiasLab(name, view="study", n=20)
    assert lab.scene.cautions == curve_of(km.scenario(name).sample(20, lab.seed).cohort).cautions


def test_a_guess_about_a_new_scenario_is_followed_by_the_estimate():
    lab = plain.BiasLab("random_loss", views=["study", "hidden"], view="hidden")
    lab.act("choose", "sick_leave")
    assert (lab.revealed, lab.view) == (False, "study")
