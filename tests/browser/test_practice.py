from playwright.sync_api import expect

from tests.browser.jupyter import button


def test_wrongly_then_rightly_then_a_choice(show, page):
    practice = show('km.Practice(["find_mistake", "bias_direction"])')
    reply = practice.locator(".km-reply").first
    expect(practice).not_to_contain_text("3/16")

    practice.get_by_label("First wrong").fill("13")
    practice.get_by_label("Ŝ(16)").press_sequentially("0.3")
    page.keyboard.press("Enter")
    expect(reply).to_contain_text("Your estimate is the author's wrong value")

    practice.get_by_label("Ŝ(16)").fill("3/16")
    button(practice, "Check").click()
    expect(reply).to_contain_text("Right.")
    expect(practice).to_contain_text("0 of 1 right first time")

    button(practice, "Solution").click()
    worked = practice.locator(".km-explainer")
    button(worked, "Next").click()
    expect(worked).to_contain_text("Step 1 of 10")

    button(practice, "Next question").click()
    expect(worked).to_have_count(0)
    expect(practice).to_contain_text("The smoothest-running fans")
    expect(practice.get_by_role("radio", checked=True)).to_have_count(0)
    practice.get_by_label("(c) About right").check()
    button(practice, "Check").click()
    expect(reply).to_contain_text("dropout is taken to be harmless")
    practice.get_by_label("(b) Too low").check()
    button(practice, "Check").click()
    expect(reply).to_contain_text("Right.")

    # The next choice has the same words, and must not keep the last answer.
    practice.get_by_label("Topic").select_option(label="The direction of bias")
    button(practice, "Next question").click()
    expect(practice).to_contain_text("its version, 1.")
    expect(practice.get_by_role("radio", checked=True)).to_have_count(0)
