from playwright.sync_api import expect

from tests.browser.jupyter import button, centre, drag, handles


def tick(explainer, label):
    """Where a number stands on the first axis that has it."""
    return centre(explainer.locator("text").get_by_text(label, exact=True).first)


def test_bias_lab(show, page):
    lab = show("km.BiasLab()")
    sentence = lab.locator(".km-sentence")
    expect(sentence).to_contain_text("would find the true value")
    lab.get_by_label("Scenario").select_option(label="Sick patients drop out")
    button(lab, "Too high").click()
    expect(sentence).to_contain_text("would find 0.576, so the estimate has a bias of +0.091")

    slider = lab.get_by_role("slider", name="Dropout rate (sick)")
    slider.press("ArrowRight")
    expect(sentence).to_contain_text("(a rate of 0.21)")
    lab.get_by_label("Censoring", exact=True).uncheck()
    expect(sentence).to_contain_text("would find the true value")
    lab.get_by_label("Censoring", exact=True).check()

    # These sliders have other steps and ranges, and the page must not answer with the old value.
    for scenario, story in [
        ("Sick patients join late", "sick patients start to join at month 18"),
        ("Sick patients drop out", "(a rate of 0.2)"),
    ]:
        lab.get_by_label("Scenario").select_option(label=scenario)
        page.wait_for_timeout(1000)
        expect(sentence).to_contain_text(story)

    grip = centre(handles(lab).nth(12))
    drag(page, grip, (tick(lab, "20")[0], grip[1]))
    expect(sentence).to_contain_text("At 20 months")
    button(lab, "Repeat the study").click()
    button(lab, "All 1,000").click()
    lab.get_by_label("Number of patients").select_option(label="20,000")
    expect(page.locator(".km-status").get_by_role("progressbar")).to_be_visible()
    expect(lab.locator(".km-table")).to_contain_text("contain the true value0%", timeout=90_000)


def test_a_drag_skips_the_positions_that_the_kernel_is_too_slow_for(show, page):
    lab = show(
        "import time, ipywidgets\n"
        "lab, count = km.BiasLab(), ipywidgets.Label('')\n"
        "lab.observe(lambda change: (time.sleep(1), setattr(count, 'value', count.value + '|')), 'strength')\n"
        "display(lab, count.add_class('redraws'))"
    )
    x, y = centre(lab.get_by_role("slider", name="Dropout rate"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + 140, y, steps=25)
    page.mouse.up()
    expect(lab.locator(".km-sentence")).to_contain_text("rate is 0.3 a month")
    assert len(page.locator(".redraws").inner_text()) < 12  # the drag passed through some twenty values


def test_a_time_between_the_sliders_steps_is_kept(show, page):
    reader = show("km.CurveReader(time=12.34)")
    page.wait_for_timeout(1000)
    expect(reader.locator(".km-formulas")).to_contain_text("Ŝ(12.34)")


def test_study_clock(show, page):
    clock = show("km.StudyClock()")
    expect(handles(clock).first).to_be_attached()
    grip = centre(handles(clock).nth(10))
    drag(page, grip, (tick(clock, "15")[0], grip[1]))
    expect(clock.locator(".km-sentence")).to_contain_text("closes at 15 months, with 7 patients and 2 events")
    button(clock, "Kinds of censoring and truncation").click()
    expect(clock.locator(".km-sentence")).to_contain_text("visits are at 6, 12 and 18")
    expect(clock).to_contain_text("The truth")
    grip = centre(handles(clock).nth(33))
    drag(page, grip, (tick(clock, "10")[0], grip[1]))
    expect(clock.locator(".km-table")).to_contain_text("not in the data")


def test_curve_reader(show, page):
    reader = show("km.CurveReader()")
    expect(handles(reader).first).to_be_attached()
    grip = centre(handles(reader).nth(10))
    drag(page, grip, (tick(reader, "25")[0], grip[1]))
    expect(reader.locator(".km-formulas")).to_contain_text(
        "Ŝ(25) ≈ 0.448, 95% confidence interval 0.188 to 0.680"
    )
    button(reader, "Median").click()
    expect(reader.locator(".km-formulas")).to_contain_text("The median is 23 weeks")
    page.wait_for_timeout(300)
    grip = centre(handles(reader).nth(5))
    drag(
        page,
        grip,
        (grip[0], tick(reader, "0.25")[1]),
        pause=100,
    )
    expect(reader.locator(".km-formulas")).to_contain_text(
        "The 75% quantile is not reached, so its estimate is longer than 35 weeks"
    )


def test_life_table_lab(show):
    lab = show("km.LifeTableLab()")
    button(lab, "Next").click()
    expect(lab.locator(".km-formulas")).to_contain_text("q = 4 / (21 − 2/2) = 4/20 = 0.2")
    lab.get_by_role("slider", name="Interval width").press("ArrowLeft")
    expect(lab).to_contain_text("Step 8 of 8")
    button(lab, "Early or late withdrawals").click()
    lab.get_by_role("slider", name="Time of the withdrawals").press("ArrowLeft")
    expect(lab.locator(".km-sentence")).to_contain_text("overestimates survival")


def test_logrank_lab(show):
    lab = show("km.LogRankLab()")
    button(lab, "Show all").click()
    expect(lab.locator(".km-sentence")).to_contain_text("chi-square 16.79")
    button(lab, "Simulate trials").click()
    lab.get_by_label("Effect").select_option(label="crossing curves")
    expect(lab.locator(".km-sentence")).to_contain_text("mostly cancels")
