"""Labels as a browser sets them, in a wide font and a narrow one."""

import subprocess

import pytest
from playwright.sync_api import expect

from kmlearn.scene.layout import lay_out
from tests.browser.jupyter import ready_explainer, wait_for_bqplot
from tests.explainers.states import STATES
from tests.scene.test_layout import made

FONTS = ("DejaVu Sans", "Liberation Sans")

# A text's box includes its font's leading, so the top and bottom quarters do not count.
FAULTS = """([selector, font]) => [...document.querySelectorAll(selector)].flatMap((chart, position) => {
    const texts = [...chart.querySelectorAll("text")].filter((text) => !text.closest("g[aria-hidden]"));
    texts.forEach((text) => text.style.setProperty("font-family", font, "important"));
    const edge = chart.getBoundingClientRect();
    const boxes = texts.map((text) => {
        const { left, right, top, bottom, height } = text.getBoundingClientRect();
        return { left, right, top: top + height / 4, bottom: bottom - height / 4, words: text.textContent };
    }).filter((box) => box.right > box.left);
    const faults = boxes.length ? [] : ["no text"];
    boxes.forEach((a, i) => {
        const room = Math.min(a.left - edge.left, edge.right - a.right, a.top - edge.top, edge.bottom - a.bottom);
        if (room < -1) faults.push(`${a.words} is clipped`);
        for (const b of boxes.slice(0, i)) {
            const apart = a.right <= b.left || b.right <= a.left || a.bottom <= b.top || b.bottom <= a.top;
            if (!apart) faults.push(`${a.words} is on ${b.words}`);
        }
    });
    return faults.map((fault) => `${font}, chart ${position}: ${fault}`);
})"""


def faults(page, selector):
    return [fault for font in FONTS for fault in page.evaluate(FAULTS, [selector, font])]


@pytest.fixture(autouse=True, scope="module")
def both_fonts():
    try:
        installed = subprocess.run(["fc-list"], capture_output=True, text=True).stdout
    except OSError:
        installed = ""
    if not all(font in installed for font in FONTS):
        pytest.skip(f"These tests need the fonts {' and '.join(FONTS)}.")


@pytest.mark.parametrize("width", [348, 720, 1100])
def test_in_the_svg(fresh_page, width):
    fresh_page.set_content("".join(made(state).svg(width) for state in STATES))
    assert faults(fresh_page, "svg") == []


def test_in_jupyter_on_a_phone_and_then_a_laptop(server, fresh_page):
    page, states = fresh_page, STATES[::2]
    page.set_viewport_size({"width": 390, "height": 844})
    server.run(page, server.write("import kmlearn as km", *(f"km.{state}" for state in states)), "voila")
    ready_explainer(page, len(states) - 1)
    for width, beside in (
        (390, 0),
        (1366, sum(lay_out(made(state).scene, 1000).side_width > 0 for state in states)),
    ):
        page.set_viewport_size({"width": width, "height": 844})
        expect(page.locator(".km-beside")).to_have_count(beside, timeout=60_000)
        wait_for_bqplot(page)
        for chart in page.locator(".km-charts .km-chart:has(.bqplot)").all():
            chart.scroll_into_view_if_needed()  # bqplot redraws only what is in view
            wide_enough = "(chart) => chart.querySelector('.plotarea_background').width.baseVal.value >= 280"
            page.wait_for_function(wide_enough, arg=chart.element_handle())
            page.wait_for_timeout(300)
        assert faults(page, ".km-chart") == []
