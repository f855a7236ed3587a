import re

import numpy as np
import pytest

import kmlearn as km
from kmlearn.explainers import block_panel
from tests.explainers.driving import (
    control,
    drag,
    enter,
    mark,
    plain,
    press,
    text,
    unfold,
)


def test_a_step_shows_its_product_its_row_and_why_n_changed():
    explainer = plain.StepThrough()
    for _ in range(7):
        press(explainer, "Next")
    assert text(explainer, "formulas").startswith("Ŝ(13) = 5/10 × (1 − 1/4) = 3/8 = 0.375")
    assert text(explainer, "tables").endswith("12 5 0 1 1 5/10 = 0.5 13 4 1 0 3/4 3/8 = 0.375")
    assert "was 5 at the previous step and is now 4, because subject 6 was censored" in text(
        explainer, "sentence"
    )
    assert (len(mark(explainer, "counted").x), mark(explainer, "failing").x.tolist()) == (3, [13])
    assert (mark(explainer, "curve").x[-1], mark(explainer, "curve").y[-1]) == (13, 0.375)


def test_it_stops_at_censorings_unless_told_not_to():
    explainer = plain.StepThrough(step=6)
    assert "the curve stays level, but the risk set loses 1 subject" in text(explainer, "sentence")
    explainer.stop_at_censorings = False
    assert (explainer.step, explainer.last_step) == (5, 7)
    press(explainer, "Next")
    assert "subject 5 had the event and subject 6 was censored" in text(explainer, "sentence")
    press(explainer, "Show all")
    assert mark(explainer, "curve").x[-1] == 18


def test_without_censoring_the_product_cancels():
    assert "11/12 × 10/11 × 8/10 = 8/12" in text(
        plain.StepThrough(km.dataset("haemophilia"), step=3), "formulas"
    )
    assert "No subject is censored" not in text(plain.StepThrough(step=3))


def test_the_curve_starts_at_1_with_an_event_at_0():
    explainer = plain.StepThrough("0 0+ 2 2+ 5")
    assert set(mark(explainer, "curve").y) == {1}
    explainer.next()
    assert (mark(explainer, "curve").y[0], mark(explainer, "curve").y[-1]) == (1, 0.8)
    assert "censored at an event time still counts" in text(explainer, "sentence")


@pytest.mark.parametrize("stops", [True, False])
def test_a_flat_curve_says_why(stops):
    assert "only an event can lower it" in text(
        plain.StepThrough("1+ 2+", stop_at_censorings=stops), "sentence"
    )


def test_delayed_entry():
    explainer = plain.StepThrough(km.dataset("late_entry"), step=1)
    assert "was 3 at the previous step and is now 5, because subjects 3 and 4 entered" in text(
        explainer, "sentence"
    )
    assert mark(explainer, "at risk").x[::3].tolist() == [0, 0, 1, 1.5, 0]


def test_a_click_toggles_and_says_that_this_is_informative():
    explainer = plain.StepThrough(step=-1)
    drag(explainer, "ends", 2, 7.1, is_click=True)
    assert not explainer.cohort.event[2]
    assert "informative censoring" in text(explainer, "sentence")
    assert "Ŝ(7), which went from 0.7 to 0.8" in text(explainer, "sentence")
    assert mark(explainer, "ghost").y[-1] == pytest.approx(3 / 16)
    assert mark(explainer, "ends").x[2] == 7


@pytest.mark.parametrize(("to", "lands"), [(10.8, 11), (-40, 0), (500, 19)])
def test_a_drag_snaps_and_stays_on_the_axis(to, lands):
    explainer = plain.StepThrough()
    drag(explainer, "ends", 5, to)
    assert explainer.cohort.time[5] == mark(explainer, "ends").x[5] == lands


def test_every_edit_works_from_the_controls_and_can_be_undone():
    explainer = plain.StepThrough("3 5 8+")
    unfold(explainer)
    enter(explainer, "Subject number", "2")
    enter(explainer, "New time", "6.5")
    history = ["3 5 8+"]
    for label, result in [
        ("Switch between event and censored", "3 5+ 8+"),
        ("Move to this time", "3 6.5+ 8+"),
        ("Add a subject at this time", "3 6.5+ 8+ 6.5"),
        ("Remove the subject", "3 8+ 6.5"),
    ]:
        press(explainer, label)
        assert (explainer.cohort, control(explainer, "Or type").value) == (km.parse(result), result)
        history.append(result)
    enter(explainer, "Or type", "1 2+")
    assert explainer.cohort == km.parse("1 2+")
    for earlier in reversed(history):
        press(explainer, "Undo edit")
        assert explainer.cohort == km.parse(earlier)
    explainer.act("undo")
    assert text(explainer, "problem") == "There is no edit to undo."


def test_bad_typing_shows_in_the_widget_and_changes_nothing():
    explainer = plain.StepThrough(step=4)
    unfold(explainer)
    before = repr(explainer)
    enter(explainer, "Or type", "3 5 eight")
    assert "Item 3 in the list is 'eight'" in text(explainer, "problem")
    assert (repr(explainer), control(explainer, "Or type").value) == (before, "3 5 eight")
    press(explainer, "Next")
    assert text(explainer, "problem") == ""


@pytest.mark.parametrize(
    "change",
    [
        lambda e: e.move(0, -1),
        lambda e: e.toggle(10),
        lambda e: setattr(e, "start", 99),
        lambda e: setattr(e, "cohort", "x"),
    ],
)
def test_a_refused_change_from_code_raises_and_changes_nothing(change):
    explainer = plain.StepThrough(step=4)
    with pytest.raises(km.DataError):
        change(explainer)
    assert (explainer.cohort, explainer.start, explainer.step) == (km.dataset("ten_patients"), None, 4)


def test_predicting_hides_n_and_d_until_they_are_given():
    explainer = plain.StepThrough(step=6)
    explainer.predict = True
    press(explainer, "Next")
    assert "3/8" not in text(explainer) + repr(explainer)
    assert (len(mark(explainer, "counted").x), mark(explainer, "curve").y[-1]) == (0, 0.5)
    for n, d, reply in [("", "", "Type a whole number"), ("5", "1", "less than 5"), ("4", "1", "Right.")]:
        enter(explainer, "Number at risk", n)
        enter(explainer, "Number of events", d)
        press(explainer, "Check")
        assert reply in text(explainer, "sentence")
    assert "3/8" in text(explainer, "formulas")


def test_the_switches():
    explainer = plain.StepThrough(step=7, show_weights=True, show_wrong_curves=True, show_band=True)
    assert mark(explainer, "notes").text.tolist()[4:8] == ["1/10", "passed on →", "1/8", "1/8"]
    assert mark(explainer, "censored dropped").y[-1] == pytest.approx(1 / 7)
    assert mark(explainer, "censored as events").y[-1] == pytest.approx(3 / 10)
    explainer.show_failure = True
    assert mark(explainer, "curve").y[-1] == 0.625
    assert np.nanmax([mark(explainer, "band").low, mark(explainer, "band").high]) == pytest.approx(
        1 - km.kaplan_meier(explainer.cohort).interval_at(13)[0]
    )


def test_play_runs_to_the_end_and_stops():
    explainer = plain.StepThrough("1 2 3")
    press(explainer, "Play")
    for expected in (1, 2):
        assert (explainer.step, explainer.scene.controls.playing) == (expected, True)
        explainer.act("tick")
    assert (explainer.step, explainer.scene.controls.playing) == (3, False)


def test_a_large_cohort_is_condensed():
    explainer = plain.StepThrough(km.scenario("random_loss").sample(10_000, 1).cohort, step=7000)
    assert len(mark(explainer, "curve").x) < 1100
    assert len(mark(explainer, "at risk").x) + len(mark(explainer, "others").x) <= 300
    assert len(text(explainer)) < 2500
    assert "× … ×" in text(explainer, "formulas")
    with pytest.raises(km.DataError, match="at most 100,000"):
        plain.StepThrough(km.Cohort(np.arange(100_001)))


def test_slides_have_one_page_a_step(tmp_path):
    explainer = plain.StepThrough("3 5+", step=1)
    explainer.save_slides(tmp_path / "steps.pdf")
    assert len(re.findall(rb"/Type /Page\b", (tmp_path / "steps.pdf").read_bytes())) == 3
    assert explainer.step == 1


def test_an_edit_stays_where_it_is_and_the_original_data_are_one_press_away():
    explainer = plain.StepThrough("3 5 8 9", step=1)
    explainer.toggle(2)
    assert explainer.step == 1
    assert "Up to the vertical line, the curve has not changed" in explainer.text
    explainer.move(0, 2)
    press(explainer, "Original data")
    assert explainer.cohort == km.parse("3 5 8 9")
    press(explainer, "Undo edit")
    assert explainer.cohort == km.parse("2 5 8+ 9")


def test_counts_stay_unreduced_until_a_censoring_breaks_them():
    rows = plain.StepThrough(step=-1).scene.tables[0].rows
    assert [row[-1].split()[0] for row in rows[1:8]] == [
        "9/10",
        "8/10",
        "7/10",
        "6/10",
        "5/10",
        "5/10",
        "3/8",
    ]


def block_areas(explainer):
    shares = [mark for key, mark in explainer.scene.charts[-1].marks.items() if key.startswith("share ")]
    return [(share.x[::4], share.low[::4], share.high[1::4]) for share in shares]


@pytest.mark.parametrize("seed", range(30))
def test_the_blocks_tile_the_height_from_0_to_1_and_each_step_is_those_left_behind(seed):
    dice = np.random.default_rng(seed)
    cohort = km.Cohort(dice.integers(1, 8, 9), dice.random(9) < 0.6)
    explainer = plain.StepThrough(cohort, show_blocks=True, step=int(dice.integers(1, 8)))
    now = mark(explainer, "now").x[0]
    x, low, high = np.concatenate(block_areas(explainer), axis=1)
    real = np.flatnonzero(high - low > 1e-12)
    order = real[np.argsort(low[real])]
    assert [0, *high[order]] == pytest.approx([*low[order], 1])
    assert [(top - bottom).sum() for _, bottom, top in block_areas(explainer)] == pytest.approx([1 / 9] * 9)
    before, width = 1.0, block_panel.WIDTH * explainer.scene.charts[-1].x.span
    for time in np.unique(cohort.time[cohort.time < now]):
        after = before * (1 - (cohort.event & (cohort.time == time)).sum() / (cohort.time >= time).sum())
        # Fallen blocks stand on the left of their step.
        assert (high - low)[np.isclose(x, time - width)].sum() == pytest.approx(before - after)
        before = after
